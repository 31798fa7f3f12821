"""The plant and its energy. Each view is None where there is no plant."""

import numpy as np

from ..assess import Assessment
from ..curves.duration import EXCEEDANCE_PCT
from ..exhibits import FLOW, Axis, Chart, Column, Style, Table, Trace, in_unit
from ..i18n import _, month_name
from ..plant.penstock import Penstock
from ..plant.planning import PlantResult
from ..study.plant import MATERIAL_TITLES
from .figures import Figure, figures_table
from .flows import curve_caption, curve_traces, exceedance_axis, flow_axis, month_axis


def headline_figures(plant: PlantResult) -> list[Figure]:
    scheme, energy = plant.scheme, plant.energy
    low, high = energy.band_mwh or (None, None)
    return [
        (_("Turbine"), scheme.turbine.title if scheme.turbine else None, ""),
        (_("Design flow"), scheme.design_flow_m3s, FLOW),
        (_("Net head"), scheme.net_head_m, "m"),
        (_("Rated power"), scheme.rated_kw, "kW"),
        (_("Mean yearly energy"), energy.mean_mwh, "MWh"),
        (_("Mean yearly energy, low end of its range"), low, "MWh"),
        (_("Mean yearly energy, high end of its range"), high, "MWh"),
        (_("Load factor"), 100 * energy.load_factor, "%"),
    ]


def plant_table(assessment: Assessment) -> Table | None:
    if not assessment.plant:
        return None
    scheme, energy = assessment.plant.scheme, assessment.plant.energy
    design, gross_m = np.array(scheme.design_flow_m3s), scheme.settings.gross_head_m
    figures: list[Figure] = [
        *headline_figures(assessment.plant),
        (_("Hours run in a year"), round(energy.hours_run, -1), "h"),
        (_("Jets"), scheme.jets, ""),
        (_("Least flow through the turbine"), scheme.least_flow_m3s, FLOW),
        (_("Residual flow"), scheme.residual_flow_m3s, FLOW),
        (_("Gross head"), gross_m, "m"),
        (_("Head lost at design flow"), gross_m - scheme.net_head_m, "m"),
    ]
    if isinstance(scheme.pipe, Penstock):
        figures += [
            (_("Pipe material"), _(MATERIAL_TITLES[scheme.pipe.material]), ""),
            (_("Pipe length"), scheme.pipe.length_m, "m"),
            (_("Pipe's inner diameter"), 1000 * scheme.pipe.diameter_m, "mm"),
            (_("Speed in the pipe at design flow"), float(scheme.pipe.velocity_m_s(design)), "m/s"),
        ]
    if not scheme.settings.efficiency:
        figures += [
            (_("Turbine efficiency at design flow"), 100 * float(scheme.turbine_efficiency(design)), "%"),
            (_("Generator efficiency"), 100 * scheme.generator_efficiency, "%"),
        ]
    figures += [
        (_("Efficiency from water to wire at design flow"), 100 * float(scheme.efficiency(design)), "%"),
        (_("Availability"), scheme.settings.availability_pct, "%"),
    ]
    return figures_table(_("The plant"), figures, assessment.flow_unit, " ".join(assessment.plant.reasons))


def water_use_chart(assessment: Assessment) -> Chart | None:
    """The curve with the water that the turbine takes. Its top edge is the residual flow plus the design flow."""
    if not assessment.plant:
        return None
    scheme, curve = assessment.plant.scheme, assessment.estimate.curve
    left = np.minimum(curve.flow_m3s, scheme.residual_flow_m3s)
    full_m3s = scheme.residual_flow_m3s + scheme.design_flow_m3s
    taken = Trace(_("Water used"), EXCEEDANCE_PCT, left, Style.BAND, left + scheme.turbine_flow_m3s(curve.flow_m3s))
    name = _("Design flow above the residual flow") if scheme.residual_flow_m3s else _("Design flow")
    traces = (*curve_traces(assessment), taken, Trace(name, np.array([0.0, 100]), np.full(2, full_m3s), Style.DASHED))
    top = 1.1 * max(curve.at(10), 1.3 * full_m3s)  # floods would flatten the rest
    y = Axis(flow_axis().title, FLOW, limits=(0, top))
    chart = Chart(_("Flow duration curve and design flow"), exceedance_axis(), y, traces, curve_caption(assessment))
    return in_unit(chart, assessment.flow_unit)


def efficiency_chart(assessment: Assessment) -> Chart | None:
    if not assessment.plant or assessment.plant.scheme.settings.efficiency:
        return None
    scheme = assessment.plant.scheme
    flows = np.linspace(scheme.least_flow_m3s, scheme.design_flow_m3s, 41)
    traces = (
        Trace(_("Turbine"), flows, 100 * scheme.turbine_efficiency(flows)),
        Trace(_("From water to wire"), flows, 100 * scheme.efficiency(flows), Style.DASHED),
    )
    axes = Axis(_("Flow through the turbine"), FLOW), Axis(_("Efficiency"), "%", limits=(0, 100))
    return in_unit(Chart(_("Efficiency"), *axes, traces), assessment.flow_unit)


def monthly_energy_chart(assessment: Assessment) -> Chart | None:
    if not assessment.plant or (by_month := assessment.plant.energy.by_month_mwh) is None:
        return None
    trace = Trace(_("Energy"), np.arange(12.0), by_month, Style.BARS)
    return Chart(_("Mean energy by month"), month_axis(), Axis(_("Energy"), "MWh"), (trace,))


def monthly_energy_table(assessment: Assessment) -> Table | None:
    if not assessment.plant or not assessment.regime or (by_month := assessment.plant.energy.by_month_mwh) is None:
        return None
    columns = (Column(_("Month")), Column(_("Mean flow"), FLOW), Column(_("Energy"), "MWh"))
    rows = zip(map(month_name, range(1, 13)), assessment.regime.month_mean_m3s.tolist(), by_month.tolist(), strict=True)
    return in_unit(Table(_("Mean energy by month"), columns, tuple(rows)), assessment.flow_unit)


def _yearly_energy_mwh(assessment: Assessment) -> dict[str, float]:
    if not assessment.plant or not assessment.regime:
        return {}
    return {assessment.regime.year_name(year): mwh for year, mwh in assessment.plant.energy.by_year_mwh.items()}


def yearly_energy_chart(assessment: Assessment) -> Chart | None:
    if not (by_year := _yearly_energy_mwh(assessment)):
        return None
    trace = Trace(_("Energy"), np.arange(float(len(by_year))), np.array(list(by_year.values())), Style.BARS)
    axes = Axis(_("Water year"), categories=tuple(by_year)), Axis(_("Energy"), "MWh")
    return Chart(_("Energy by year"), *axes, (trace,), _("What the plant would have made in each past year."))


def yearly_energy_table(assessment: Assessment) -> Table | None:
    if not (by_year := _yearly_energy_mwh(assessment)):
        return None
    return Table(_("Energy by year"), (Column(_("Water year")), Column(_("Energy"), "MWh")), tuple(by_year.items()))
