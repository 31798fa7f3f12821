"""The table and the chart that compare a study's options."""

from collections.abc import Sequence
import numpy as np
from ..assess import OptionResult
from ..core import AS_GIVEN, Axis, Cell, Chart, Column, Severity, Style, Table, Trace, _
from ..plant.fixing import is_fixed
from ..verdict.grade import Grade
from .figures import table_from_rows, without_empty_columns

AXIS_CHARACTERS = 100  # which all the labels of the chart share
# The cautions that spoil a comparison.
DOUBTFUL_CODES = {"intake_moved_without_new_area", "head_typed_before_move", "head_differs_from_map"}
DOUBTFUL_CODES |= {"penstock_shorter_than_head", "penstock_crosses_ridge", "canal_leaves_ground", "route_misses_point"}
DOUBTFUL_CODES |= {"lengths_do_not_fit_route", "area_differs_from_map", "confluence_nearby"}


def options_table(options: Sequence[OptionResult]) -> Table | None:
    """Return the table with a row for each option and the chosen scheme, or None if the study has no options."""
    if not options:
        return None
    rows = [_figures(title, result, options) for title, result in zip(_titles(options), options, strict=True)]
    caption = _("The cost of a kWh is that of the energy which is used or sold, over the project's life.")
    if len({result.plant.scheme.settings.sizes_headworks for result in options if result.plant}) > 1:
        advice = _("Those with no canal have lump sums for their works: say whom they supply, to price all alike.")
        caption += f" {advice}"
    remarked: dict[str, list[str]] = {}  # the numbers of the options to which each remark applies
    for number, result in enumerate(options, 1):
        for text in remarks(result, options):
            remarked.setdefault(text, []).append(str(number))
    notes = [_("* No. {numbers}: {remark}").format(numbers=", ".join(to), remark=text) for text, to in remarked.items()]
    caption = "\n".join([*notes, caption])
    return without_empty_columns(table_from_rows(_("The options side by side"), rows, caption))


def options_chart(options: Sequence[OptionResult]) -> Chart | None:
    """Return the bar chart of each option's cost per kWh or, if one has no cost, energy. Return None with no plant."""
    plants = [result.plant for result in options]
    if not any(plants):
        return None
    if (currency := _currency(options)) and all(plant.is_costed and plant.cost_per_kwh for plant in plants if plant):
        axis = Axis(_("Cost of energy"), f"{currency}/kWh")
        values = np.array([plant and plant.cost_per_kwh for plant in plants], float)
    else:
        axis = Axis(_("Annual energy"), "MWh")
        values = np.array([plant and plant.energy.mean_mwh for plant in plants], float)
    is_chosen, is_suspect = np.array([(result.is_chosen, bool(remarks(result, options))) for result in options]).T
    x, length = np.arange(float(len(options))), AXIS_CHARACTERS // len(options)
    traces = (
        Trace(_("Other options"), x, np.where(is_chosen, np.nan, values), Style.BARS),
        Trace(_("Chosen option"), x, np.where(is_chosen, values, np.nan), Style.BARS),
        Trace(_("With a warning"), x, np.where(is_suspect, values, np.nan), Style.CROSSES),
    )
    labels = tuple(title if len(title) <= length else f"{title[: length - 1]}…" for title in _titles(options))
    drawn = tuple(trace for trace in traces if np.isfinite(trace.y).any())
    return Chart(axis.title, Axis(_("Option"), categories=labels), axis, drawn)


def remarks(result: OptionResult, options: Sequence[OptionResult]) -> list[str]:
    """Return why the option has no plant, or else each sentence on what makes its figures unfit to compare."""
    if result.problem or not (found := result.assessment):
        return [str(result.problem)]
    if not (plant := found.plant):
        return [found.plan.why_none or _("It has no head. Give one, or place its powerhouse below its intake.")]
    texts = [one.text for one in found.notices if one.severity is Severity.SERIOUS or one.code in DOUBTFUL_CODES]
    if found.verdict.grade is Grade.CHECK and not any(one.severity is Severity.SERIOUS for one in found.notices):
        texts.append(found.verdict.text)
    if any(one.code == "demand_target_missed" for one in found.notices):
        texts.append(_("It misses the target of days with the demand met."))
    schemes = [other.plant.scheme for other in options if other.plant]
    if not plant.scheme.line and any(scheme.line for scheme in schemes):
        texts.append(_("It has no line, while another option pays for one."))
    if plant.scheme.settings.efficiency and not all(scheme.settings.efficiency for scheme in schemes):
        texts.append(_("Its overall efficiency is typed, while another option's is from the curves."))
    return texts


def _titles(options: Sequence[OptionResult]) -> list[str]:
    names = (" ".join(result.name.split()) or _("Main scheme") for result in options)
    return [f"{number}. {name}" for number, name in enumerate(names, 1)]


def _currency(options: Sequence[OptionResult]) -> str:
    currencies = {result.plant.terms.money.currency for result in options if result.plant}
    return currencies.pop() if len(currencies) == 1 else ""


def _figures(title: str, result: OptionResult, options: Sequence[OptionResult]) -> dict[Column, Cell]:
    study, plant, currency = result.study, result.plant, _currency(options)
    settings, balance = study.plant if study else None, plant.balance if plant else None
    scheme, bill = plant.scheme if plant else None, plant.bill if plant and plant.is_costed else None
    return {
        Column(_("Option")): _("{name} (chosen)").format(name=title) if result.is_chosen else title,
        Column(_("Area"), "km²", AS_GIVEN): study.site.area_km2 if study else None,
        Column(_("Gross head"), "m", AS_GIVEN): settings.gross_head_m if settings else None,
        Column(_("Canal"), "m"): settings.canal.length_m if settings and settings.canal else None,
        Column(_("Penstock"), "m"): settings.penstock_length_m if settings else None,
        Column(_("Line"), "km", 2): settings.line.length_km if settings and settings.line else None,
        Column(_("Fixed design flow"), "m³/s"): scheme.design_flow_m3s if scheme and is_fixed(scheme) else None,
        Column(_("Rated power"), "kW"): plant.scheme.rated_kw if plant else None,
        Column(_("Annual energy"), "MWh"): plant.energy.mean_mwh if plant else None,
        Column(_("Energy used"), "MWh"): plant.used_mwh if plant else None,
        Column(_("Days with demand met"), "%"): balance.days_met_whole_pct if balance else None,
        Column(_("Investment"), currency): float(bill.total) if bill else None,
        Column(_("Cost of a kWh"), currency): plant.cost_per_kwh if plant and bill else None,
        Column(_("Currency")): bill.money.currency if bill and not currency else None,
        Column(_("Verdict")): result.verdict.grade.word + (" *" if remarks(result, options) else ""),
    }
