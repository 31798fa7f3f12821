"""The chart and figures that stay in view while the plant is designed, and their changes since an earlier answer."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple
import numpy as np
from ..assess import Assessment
from ..core import Chart, Column, FlowUnit, Style, Table, Trace, _, exceedance_axis, in_unit, pgettext, rounded
from ..curves.duration import EXCEEDANCE_PCT
from ..plant.fixing import sizes_of
from ..plant.result import PlantResult
from ..verdict.grade import Grade
from .plant.money import uses_indicative_costs
from .plant.overview import design_flow_axis, energy_figures, machine_name, penstock_name
from .text import number_text

MIN_DESIGN_OVER_MEAN_FLOW = 0.002
Change = tuple[str, str, str]  # a figure's name, its earlier text or "" if that is the same, and its present text


def design_chart(assessment: Assessment, plant: PlantResult) -> Chart:
    """Return the chart of the available flow's duration curve, with the water used and a line at the design flow."""
    available, design_m3s = plant.supply.available, plant.scheme.design_flow_m3s
    available_m3s = available.exceeded(available.flow_m3s)
    used_m3s = plant.turbine_m3s(available_m3s)
    traces = [
        Trace(_("Water used"), EXCEEDANCE_PCT, np.zeros_like(used_m3s), Style.BAND, used_m3s),
        Trace(_("Available"), EXCEEDANCE_PCT, available_m3s),
        Trace(_("Design flow"), np.array([0.0, 100]), np.full(2, design_m3s), Style.DASHED),
    ]
    caption, curve = "", assessment.estimate.curve
    if plant.supply.mean_reserved_m3s:
        traces.append(Trace(_("Stream"), EXCEEDANCE_PCT, curve.flow_m3s, Style.FAINT))
        caption = _("The available flow is the stream's, less the environmental flow and other abstractions.")
    y = design_flow_axis(curve.at(10), design_m3s)
    chart = Chart(_("Water for the plant"), exceedance_axis(), y, tuple(traces), caption)
    return flag_suspect_chart(assessment, in_unit(chart, assessment.flow_unit))


def design_flow_at_m3s(assessment: Assessment, level: float) -> float:
    """Return a flow `level` in the chart's unit (L/s or m3/s) as a design flow in m3/s: positive, to three digits."""
    min_m3s = MIN_DESIGN_OVER_MEAN_FLOW * assessment.estimate.mean_flow_m3s
    return rounded(max(level / assessment.flow_unit.per_m3s, min_m3s, 1e-5), 3)


def flag_suspect_chart(assessment: Assessment, chart: Chart) -> Chart:
    """Return the chart, with a mark in its title if the verdict says that the inputs need checking."""
    flagged = _("{title} (check the inputs)").format(title=chart.title)
    return replace(chart, title=flagged) if assessment.verdict.grade is Grade.CHECK else chart


def flag_suspect_figure(assessment: Assessment, figure: str) -> str:
    return _("{figure}?").format(figure=figure) if assessment.verdict.grade is Grade.CHECK else figure


def plant_at_a_glance(assessment: Assessment | None) -> list[tuple[str, str]]:
    """Return the turbine, design flow, rated power and annual energy as names and texts, or dashes with no plant."""
    names = _("Turbine"), _("Design flow"), _("Rated power"), _("Annual energy")
    if not assessment or not (plant := assessment.plant):
        return [(name, "–") for name in names]
    turbine = machine_name(plant.scheme, with_jets=False) or _("Not chosen")
    flow, power = assessment.flow_unit.text(plant.scheme.design_flow_m3s), f"{number_text(plant.scheme.rated_kw)} kW"
    energy_name, mwh, _unit, _band = energy_figures(plant)[0]
    figures = zip((*names[:3], energy_name), (turbine, flow, power, f"{number_text(mwh)} MWh"), strict=True)
    return [(name, flag_suspect_figure(assessment, figure)) for name, figure in figures]


def _payback_text(years: float | None) -> str:
    return _("never") if years is None else _("{count} years").format(count=number_text(years, 2))


def costs_at_a_glance(assessment: Assessment | None) -> list[tuple[str, str]]:
    """Return the investment, cost per kWh, payback, and household tariff or NPV as names and texts, or dashes."""
    names = [_("Investment"), _("Cost of energy"), _("Simple payback"), _("Net present value")]
    figures = ["–"] * len(names)
    if not assessment or not (plant := assessment.plant) or not plant.bill:
        return list(zip(names, figures, strict=True))
    currency = plant.terms.money.currency
    names[0] = _("Investment, indicative") if uses_indicative_costs(plant) else names[0]
    figures[0] = f"{number_text(float(plant.bill.total))} {currency}"
    if plant.terms.money.grant_pct:
        names[1:3] = _("Cost of energy, before the grant"), _("Payback, after the grant")
    if cost_per_kwh := plant.cost_per_kwh:
        figures[1] = f"{number_text(cost_per_kwh, 2)} {currency}/kWh"
    if appraisal := plant.appraisal:
        figures[2] = _payback_text(appraisal.expected.payback_years)
        figures[3] = f"{number_text(appraisal.expected.npv)} {currency}"
    if (tariff := plant.household_tariff) is not None:
        names[3], figures[3] = _("Household tariff, a month"), f"{number_text(tariff)} {currency}"
    return [(name, flag_suspect_figure(assessment, figure)) for name, figure in zip(names, figures, strict=True)]


def performance_line(assessment: Assessment, plant: PlantResult) -> str:
    """Return a line with the capacity factor, days with demand met, payback and range of near-best design flows."""
    figures = [(_("Capacity factor"), f"{plant.energy.capacity_factor:.0%}")]
    if plant.balance:
        figures.append((_("Days with demand met"), f"{plant.balance.days_met_whole_pct}%"))
    if plant.appraisal:
        figures.append((_("Simple payback"), _payback_text(plant.appraisal.expected.payback_years)))
    if flat := plant.choice.flat:
        low, high = map(assessment.flow_unit.text, (flat.low_m3s, flat.high_m3s))
        figures.append((_("Flat optimum"), _("{low} to {high}").format(low=low, high=high)))
    return " · ".join(f"{name}: {flag_suspect_figure(assessment, figure)}" for name, figure in figures)


class _Figure(NamedTuple):
    text: str | None = None
    limits: str | None = None  # the 90% range
    is_headline: bool = False  # shown even if it has not changed


def answer_changes(now: Assessment, earlier: Assessment | None) -> list[Change]:
    """Return the verdict, the headline figures, and each other figure that reads differently in the earlier answer."""
    earlier = earlier or now

    def change(name: str, before: str | None, after: str | None) -> Change:
        before_text = flag_suspect_figure(earlier, before) if before else "–"
        return name, "" if before == after else before_text, flag_suspect_figure(now, after) if after else "–"

    old_grade, grade = earlier.verdict.grade.word, now.verdict.grade.word
    changes = [(_("Verdict"), "" if old_grade == grade else old_grade, grade)]
    old_figures, figures = _figures(earlier, now.flow_unit), _figures(now, now.flow_unit)
    for name in figures | old_figures:
        old, new = old_figures.get(name, _Figure()), figures.get(name, _Figure())
        if old != new or new.is_headline:
            changes.append(change(name, old.text, new.text))
        if old.limits != new.limits or (new.limits and new.is_headline):
            changes.append(change(pgettext("90% range", "Range"), old.limits, new.limits))
    return changes


def is_resized(now: Assessment, earlier: Assessment | None) -> bool:
    """Return whether both answers have a plant, and the two differ in their machine, design flow or any size."""
    old, new = earlier and earlier.plant, now.plant
    return bool(old and new and sizes_of(old.scheme) != sizes_of(new.scheme))


def changes_table(now: Assessment, earlier: Assessment) -> Table:
    """Return the table of the main figures before and now, whose title says whether the plant was resized."""
    title = _("Resized since the earlier study") if is_resized(now, earlier) else _("Changes since the earlier study")
    rows = tuple((name, before or _("the same"), after) for name, before, after in answer_changes(now, earlier))
    return Table(title, (Column(_("Figure")), Column(_("Before")), Column(_("Now"))), rows)


def _figures(answer: Assessment, unit: FlowUnit) -> dict[str, _Figure]:
    """Return the answer's flows in this unit, and any plant's sizes, power, energy and cost, by their short names."""
    estimate, curve = answer.estimate, answer.estimate.curve
    q95_band = None if curve.low_m3s is None or curve.high_m3s is None else (curve.low_m3s[94], curve.high_m3s[94])
    figures = {_("Mean flow"): _ranged(estimate.mean_flow_m3s, estimate.mean_band_m3s, unit.text, is_headline=True)}
    figures["Q95"] = _ranged(curve.at(95), q95_band, unit.text, is_headline=False)
    if not (plant := answer.plant):
        return figures
    scheme, name, mwh, band_mwh = plant.scheme, _("Per year"), plant.energy.mean_mwh, plant.energy.band_mwh
    if plant.used_mwh is not None:
        name, mwh, band_mwh = _("Used per year"), plant.used_mwh, plant.energy.used_band_mwh
    bill, walls_m = plant.bill, scheme.settings.flood_wall_m if scheme.settings.sizes_headworks else None
    return figures | {
        _("Turbine"): _Figure(machine_name(scheme)),
        pgettext("short", "Design flow"): _Figure(unit.text(scheme.design_flow_m3s)),
        pgettext("short", "Penstock"): _Figure(penstock_name(scheme.pipe)),
        pgettext("short", "Rated power"): _Figure(f"{number_text(scheme.rated_kw)} kW", is_headline=True),
        name: _ranged(mwh, band_mwh, lambda value: f"{number_text(value)} MWh", is_headline=True),
        _("Days met"): _Figure(f"{plant.balance.days_met_whole_pct}%" if plant.balance else None),
        _("Flood walls"): _Figure(f"{number_text(walls_m)} m" if walls_m else None),
        _("Investment"): _Figure(f"{number_text(float(bill.total))} {bill.money.currency}" if bill else None),
    }


def _ranged(value: float, band: tuple[float, float] | None, text: Callable[[float], str], is_headline: bool) -> _Figure:
    """Return a figure with any 90% range. `text` gives a number and then its unit, which the range has only once."""
    limits = band and _("{low} to {high}").format(low=text(band[0]).rpartition(" ")[0], high=text(band[1]))
    return _Figure(text(value), limits, is_headline)
