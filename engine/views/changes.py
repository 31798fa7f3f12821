"""The answer's main figures, and how they differ from those of an earlier state of the study."""

from collections.abc import Callable
from typing import NamedTuple
from ..assess import Assessment
from ..core import FlowUnit, _, pgettext
from ..core.tables_and_charts import Column, Table
from ..plant.fixing import sizes_of
from .design import flag_suspect_figure
from .plant.overview import machine_name, penstock_name
from .text import number_text

Change = tuple[str, str, str]  # a figure's name, its earlier text or "" if that is the same, and its present text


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
        _("Days met"): _Figure(f"{int(100 * plant.balance.days_met_share + 1e-6)}%" if plant.balance else None),
        _("Flood walls"): _Figure(f"{number_text(walls_m)} m" if walls_m else None),
        _("Investment"): _Figure(f"{number_text(float(bill.total))} {bill.money.currency}" if bill else None),
    }


def _ranged(value: float, band: tuple[float, float] | None, text: Callable[[float], str], is_headline: bool) -> _Figure:
    """Return a figure with any 90% range. `text` gives a number and then its unit, which the range has only once."""
    limits = band and _("{low} to {high}").format(low=text(band[0]).rpartition(" ")[0], high=text(band[1]))
    return _Figure(text(value), limits, is_headline)
