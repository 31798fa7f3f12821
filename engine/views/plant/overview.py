"""The plant as a whole, the water that it takes, and the other plants that were tried."""

from collections.abc import Callable
import numpy as np
from ...assess import Assessment
from ...core import CUBIC_METRES, FlowUnit, Joined, _, ngettext
from ...core.chart_axes import exceedance_axis, flow_axis
from ...core.tables_and_charts import FLOW, Axis, Cell, Chart, Column, Style, Table, Trace, in_unit
from ...curves.duration import EXCEEDANCE_PCT
from ...plant.penstock.catalogue import MATERIALS
from ...plant.penstock.hydraulics import LumpedLoss, Penstock
from ...plant.result import Alternative, PlantResult
from ...plant.scheme import Scheme
from ...study.plant import MATERIAL_TITLES
from ..duration_curves import curves_table
from ..figures import Figure, figures_table, money_axis, monthly_table, table_from_rows
from ..text import number_text

MAX_FLOW_MULTIPLE = 4  # of the chosen design flow, past which the charts would squeeze it into their corner


def machine_name(scheme: Scheme, with_jets: bool = True) -> str | None:
    """Return the turbine's type as text, with its units and jets if there are several, or None if it has no type."""
    if not scheme.turbine:
        return None
    name, units, jets = str(scheme.turbine.title), scheme.machine.units, scheme.jets or 1
    if units > 1:
        name = _("{units} × {turbine}").format(units=units, turbine=name)
    if with_jets and jets > 1:
        name = ngettext("{turbine}, {jets} jet", "{turbine}, {jets} jets", jets).format(turbine=name, jets=jets)
    return name


def penstock_name(pipe: Penstock | LumpedLoss) -> str | None:
    """Return the penstock's size in mm and its material, or None if only its head loss is known."""
    if not isinstance(pipe, Penstock):
        return None
    walls_m = 2 * pipe.wall_m if MATERIALS[pipe.material].is_plastic else 0  # Plastic is sold by its outside size.
    size_mm = 1000 * (pipe.diameter_m + walls_m)
    return _("{size:,.0f} mm {material}").format(size=size_mm, material=_(MATERIAL_TITLES[pipe.material]))


def plant_name(plant: PlantResult) -> str:
    scheme = plant.scheme
    return str(Joined([machine_name(scheme), penstock_name(scheme.pipe), f"{number_text(scheme.rated_kw)} kW"], "; "))


def energy_figures(plant: PlantResult) -> list[tuple[str, float, str, tuple[float, float] | None]]:
    """Return (name, MWh, unit, 90% range) of the annual energy, after that which is used where the rest is dumped."""
    energy = plant.energy
    if plant.used_mwh is None:
        return [(_("Annual energy"), energy.mean_mwh, "MWh", energy.band_mwh)]
    used = _("Annual energy used"), plant.used_mwh, "MWh", energy.used_band_mwh
    return [used, (_("Annual energy, with the dumped surplus"), energy.mean_mwh, "MWh", energy.band_mwh)]


def headline_figures(plant: PlantResult) -> list[Figure]:
    """Return (name, value, unit) rows of turbine, penstock, design flow, head, power, energy and capacity factor."""
    scheme, energy, pipe_spec = plant.scheme, plant.energy, plant.penstock_spec
    by_outside = pipe_spec and MATERIALS[pipe_spec.pipe.material].is_plastic
    penstock_title = _("Penstock, by outside diameter") if by_outside else _("Penstock, by inner diameter")
    return [
        (_("Turbine"), machine_name(scheme), ""),
        (penstock_title, penstock_name(scheme.pipe), ""),
        (_("Penstock design head, with surge"), pipe_spec.pressure_m if pipe_spec else None, "m"),
        (_("Design flow"), scheme.design_flow_m3s, FLOW),
        (_("Net head"), scheme.net_head_m, "m"),
        (_("Rated power"), scheme.rated_kw, "kW"),
        (_("Firm power, 95% of the time"), energy.firm_kw, "kW"),
        *energy_figures(plant),
        (_("Energy generated in a dry year, P90"), energy.dry_year_mwh.get(90), "MWh"),
        (_("Capacity factor"), 100 * energy.capacity_factor, "%"),
    ]


def flat_optimum_sentence(plant: PlantResult, unit: FlowUnit) -> str:
    """Return a sentence with the range of design flows that pay almost equally well, or an empty text."""
    if not (flat := plant.choice.flat):
        return ""
    text = _("Design flows from {low} to {high} do about as well.")
    return text.format(low=unit.text(flat.low_m3s), high=unit.text(flat.high_m3s))


def dumped_sentence(plant: PlantResult) -> str:
    """Return the sentence that says which figures include energy that nobody uses, or an empty text if none does."""
    return "" if plant.used_mwh is None else _("The capacity factor and each year's energy count the dumped surplus.")


def plant_table(plant: PlantResult, unit: FlowUnit) -> Table:
    """Return the table of the plant's turbine, penstock, flows, heads, power, energy, efficiency and availability."""
    scheme, gross_m = plant.scheme, plant.scheme.settings.gross_head_m
    figures: list[Figure] = [
        *headline_figures(plant),
        (_("Gross head"), gross_m, "m"),
        (_("Fall of the canal"), gross_m - scheme.static_head_m or None, "m"),
        (_("Head loss at design flow"), scheme.static_head_m - scheme.net_head_m, "m"),
        (_("Environmental flow"), plant.supply.mean_residual_m3s, FLOW),
        (_("Minimum turbine flow"), scheme.min_flow_m3s, FLOW),
        (_("Overall efficiency at design flow"), 100 * float(scheme.full_load.efficiency), "%"),
        (_("Availability"), scheme.settings.availability_pct, "%"),
    ]
    caption = f"{flat_optimum_sentence(plant, unit)} {dumped_sentence(plant)}".strip()
    return figures_table(_("The plant"), figures, unit, caption)


def water_use_chart(assessment: Assessment, plant: PlantResult) -> Chart:
    """Return the chart of the flow duration curve, with the turbine's water shaded above what it may not take."""
    supply, curve = plant.supply, assessment.estimate.curve
    reserved_m3s = np.minimum(curve.flow_m3s, supply.mean_reserved_m3s)
    used_m3s = plant.turbine_m3s(curve.flow_m3s - reserved_m3s)
    full_load_m3s = supply.mean_reserved_m3s + plant.scheme.design_flow_m3s
    full_load_name = _("Design flow")
    if supply.abstraction_m3s.any():
        full_load_name = _("Design flow + environmental flow + other uses")
    elif supply.residual_m3s.any():
        full_load_name = _("Design flow + environmental flow")
    traces = [
        Trace(_("Water used"), EXCEEDANCE_PCT, reserved_m3s, Style.BAND, reserved_m3s + used_m3s),
        Trace(_("Flow in the stream"), EXCEEDANCE_PCT, curve.flow_m3s),
        Trace(full_load_name, np.array([0.0, 100]), np.full(2, full_load_m3s), Style.DASHED),
    ]
    caption = _("The shaded water goes through the turbine.")
    if curve.low_m3s is not None and curve.high_m3s is not None:  # drawn as two edges, which hide nothing
        traces += [Trace(_("90% range"), EXCEEDANCE_PCT, y, Style.DASHED) for y in (curve.low_m3s, curve.high_m3s)]
        caption += " " + _("The two dashed curves enclose the 90% range of the long-term flow.")
    if supply.seasonal:
        caption += " " + _("The flow that the plant may not take varies by month, and is drawn at its mean.")
    y_axis = design_flow_axis(curve.at(10), full_load_m3s)
    chart = Chart(_("Flow duration curve and design flow"), exceedance_axis(), y_axis, tuple(traces), caption)
    return in_unit(chart, assessment.flow_unit)


def design_flow_axis(q10_m3s: float, design_m3s: float) -> Axis:
    """Return a linear axis of flow that ends just above Q10 and the design flow, so that floods flatten nothing."""
    return Axis(_("Flow"), FLOW, limits=(0, 1.1 * max(q10_m3s, 1.3 * design_m3s)))


def left_in_stream_chart(plant: PlantResult, unit: FlowUnit) -> Chart:
    """Return the chart of the stream's duration curve without the plant, and of the flow that the plant leaves."""
    before, left = map(plant.supply.stream.exceeded, (plant.supply.stream.flow_m3s, plant.left_in_stream_m3s))
    traces = Trace(_("Without the plant"), EXCEEDANCE_PCT, before), Trace(_("Left"), EXCEEDANCE_PCT, left, Style.DASHED)
    caption = _("Between the intake and the tailrace, while the plant takes all that it may.")
    return in_unit(Chart(_("Flow left in the stream"), exceedance_axis(), flow_axis(), traces, caption), unit)


def left_in_stream_table(plant: PlantResult, unit: FlowUnit) -> Table:
    chart = left_in_stream_chart(plant, CUBIC_METRES)
    return curves_table(chart.title, {trace.name: trace.y for trace in chart.traces}, unit)


def water_by_month_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of each month's mean flow, and of where it goes, or None without a series of flows."""
    supply, stream = plant.supply, plant.supply.stream
    if not supply.hydrology.flows:
        return None
    taken_m3s = plant.turbine_m3s(supply.available.flow_m3s)
    seepage_m3s = np.minimum(supply.available.flow_m3s, plant.scheme.seepage_m3s)
    means = {
        Column(_("Stream"), FLOW): stream.by_month(stream.flow_m3s),
        Column(_("Environmental flow"), FLOW): supply.residual_m3s,
        Column(_("Other abstractions"), FLOW): supply.abstraction_m3s,
        **({Column(_("Seepage"), FLOW): stream.by_month(seepage_m3s)} if seepage_m3s.any() else {}),
        Column(_("Turbine"), FLOW): stream.by_month(taken_m3s),
        Column(_("Left"), FLOW): stream.by_month(plant.left_in_stream_m3s),
    }
    return in_unit(monthly_table(_("Where the water goes, by month"), means), unit)


def _chart_by_flow(
    plant: PlantResult, unit: FlowUnit, title: str, y: Axis, value: Callable[[Alternative], float | None]
) -> Chart:

    def trace(name: str, plants: list[Alternative], style: Style) -> Trace:
        flows_m3s = np.array([option.scheme.design_flow_m3s for option in plants])
        return Trace(name, flows_m3s, np.array(list(map(value, plants)), float), style)

    max_m3s = MAX_FLOW_MULTIPLE * plant.scheme.design_flow_m3s
    tried = [option for option in plant.by_design_flow if option.scheme.design_flow_m3s <= max_m3s]
    traces = trace(_("Best at each flow"), tried, Style.LINE), trace(_("Chosen"), [plant.chosen], Style.POINTS)
    caption = _("Each design flow has its own best turbine and penstock, so the line may have steps.")
    caption = f"{caption} {flat_optimum_sentence(plant, unit)}".strip()
    return in_unit(Chart(title, Axis(_("Design flow"), FLOW), y, traces, caption), unit)


def energy_chart(plant: PlantResult, unit: FlowUnit) -> Chart:
    y = Axis(_("Annual energy"), "MWh")
    return _chart_by_flow(plant, unit, _("Energy by design flow"), y, lambda option: option.energy_mwh)


def capacity_factor_chart(plant: PlantResult, unit: FlowUnit) -> Chart:
    y = Axis(_("Capacity factor"), "%", limits=(0, 100))
    title = _("Capacity factor by design flow")
    return _chart_by_flow(plant, unit, title, y, lambda option: 100 * option.capacity_factor)


def npv_chart(plant: PlantResult, unit: FlowUnit) -> Chart | None:
    """Return the chart of net present value against design flow, or None without a price of energy."""
    if not (money := plant.basis.money):
        return None
    values = [option.returns.npv for option in (plant.chosen, *plant.by_design_flow) if option.returns]
    factor, y = money_axis(_("Net present value"), money.currency, np.array(values))
    title = _("NPV by design flow")
    return _chart_by_flow(plant, unit, title, y, lambda other: factor * other.returns.npv if other.returns else None)


def payback_chart(plant: PlantResult, unit: FlowUnit) -> Chart | None:
    """Return the chart of simple payback, in years, against design flow, or None if the chosen plant has none."""
    if not plant.appraisal or not (years := plant.appraisal.expected.payback_years):
        return None
    y = Axis(_("Simple payback"), _("years"), limits=(0, 3 * years))
    title = _("Simple payback by design flow")
    return _chart_by_flow(plant, unit, title, y, lambda other: other.returns.payback_years if other.returns else None)


def outcome_cells(plant: PlantResult, option: Alternative) -> dict[Column, Cell]:
    """Return an alternative's power and energy, and any share of days with the demand met, NPV and payback."""
    cells: dict[Column, Cell] = {Column("kW"): option.rated_kw, Column("MWh"): option.energy_mwh}
    if option.days_met_share is not None:
        cells[Column(_("Days with demand met"), "%")] = 100 * option.days_met_share
    if option.returns:
        cells[Column(_("NPV"), plant.terms.money.currency)] = option.returns.npv
        cells[Column(_("Payback"), _("years"))] = option.returns.payback_years
    return cells


def alternatives_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the chosen plant and the best alternatives, or None if no other was tried."""
    rows = []
    for option in (plant.chosen, *plant.runners_up):
        scheme = option.scheme
        name = machine_name(scheme) or _("{units} × any").format(units=scheme.machine.units)
        row: dict[Column, Cell] = {Column(_("Turbine")): name, Column(_("Penstock")): penstock_name(scheme.pipe)}
        row |= {Column(_("Flow"), FLOW): scheme.design_flow_m3s, Column(_("Days stopped")): round(option.days_stopped)}
        rows.append(row | outcome_cells(plant, option))
    caption = _("The chosen plant comes first, and then the best of other types, and with other units or jets.")
    return in_unit(table_from_rows(_("Alternatives"), rows, caption), unit) if plant.runners_up else None
