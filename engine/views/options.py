"""The table and the chart that compare a study's options."""

import math
from collections.abc import Sequence
import numpy as np
from ..assess import OptionResult
from ..core import Severity, _
from ..core.tables_and_charts import AS_GIVEN, Axis, Cell, Chart, Column, Style, Table, Trace
from ..verdict.grade import Grade
from .figures import table_from_rows, without_empty_columns

MAX_LABEL_LENGTH = 24


def options_table(options: Sequence[OptionResult]) -> Table | None:
    """Return the table with a row for each option and the chosen scheme, or None if the study has no options."""
    if not options:
        return None
    rows = [_figures(result, options) for result in options]
    caption = _("The cost for each kWh is that of the energy which is used or sold, over the project's life.")
    return without_empty_columns(table_from_rows(_("The options side by side"), rows, caption))


def options_chart(options: Sequence[OptionResult]) -> Chart | None:
    """Return the bar chart of each option's cost per kWh or, if one has no cost, energy. Return None with no plant."""
    plants = [result.assessment.plant if result.assessment else None for result in options]
    if not any(plants):
        return None
    if all(plant.is_costed and plant.cost_per_kwh for plant in plants if plant) and len(_currencies(options)) == 1:
        axis = Axis(_("Cost of energy"), f"{_currencies(options).pop()}/kWh")
        values = np.array([plant and plant.cost_per_kwh for plant in plants], float)
    else:
        axis = Axis(_("Annual energy"), "MWh")
        values = np.array([plant and plant.energy.mean_mwh for plant in plants], float)
    names = [option_title(result, MAX_LABEL_LENGTH) + "?" * _is_suspect(result) for result in options]
    bars = Trace(axis.title, np.arange(float(len(names))), values, Style.BARS)
    caption = _("A question mark follows an option with a serious warning.") * any(map(_is_suspect, options))
    return Chart(axis.title, Axis(_("Option"), categories=tuple(names)), axis, (bars,), caption)


def option_title(result: OptionResult, max_length: int = 100) -> str:
    """Return the option's name on one line, cut to this length, with a mark if it is the chosen scheme."""
    name = " ".join(result.name.split()) or _("Main scheme")
    name = name if len(name) <= max_length else f"{name[: max_length - 1]}…"
    return _("{name} (chosen)").format(name=name) if result.is_chosen else name


def _currencies(options: Sequence[OptionResult]) -> set[str]:
    """Return the currencies of the options' plants."""
    plants = (result.assessment.plant for result in options if result.assessment)
    return {plant.terms.money.currency for plant in plants if plant}


def _is_suspect(result: OptionResult) -> bool:
    """Return whether the option has a plant, but also a serious warning or the verdict `check`."""
    return bool(result.assessment and result.assessment.plant and remark(result))


def remark(result: OptionResult) -> str:
    """Return why the option has no plant, or else its first serious warning or its `check` verdict, or else ""."""
    if result.problem or not (found := result.assessment):
        return str(result.problem)
    if not found.plant:
        return found.plan.why_none or _("It has no head. Give one, or place its powerhouse below its intake.")
    serious = (notice.text for notice in found.notices if notice.severity is Severity.SERIOUS)
    return next(serious, found.verdict.text if found.verdict.grade is Grade.CHECK else "")


def _figures(result: OptionResult, options: Sequence[OptionResult]) -> dict[Column, Cell]:
    """Return the cells of one option's row, with None for what it lacks."""
    study, found, currencies = result.study, result.assessment, _currencies(options)
    settings, plant = study.plant if study else None, found.plant if found else None
    bill, balance = plant.bill if plant and plant.is_costed else None, plant.balance if plant else None
    currency = currencies.pop() if len(currencies) == 1 else ""
    return {
        Column(_("Option")): option_title(result),
        Column(_("Area"), "km²", AS_GIVEN): study.site.area_km2 if study else None,
        Column(_("Gross head"), "m", AS_GIVEN): settings.gross_head_m if settings else None,
        Column(_("Canal"), "m"): settings.canal.length_m if settings and settings.canal else None,
        Column(_("Penstock"), "m"): settings.penstock_length_m if settings else None,
        Column(_("Line"), "km", AS_GIVEN): settings.line.length_km if settings and settings.line else None,
        Column(_("Rated power"), "kW"): plant.scheme.rated_kw if plant else None,
        Column(_("Annual energy"), "MWh"): plant.energy.mean_mwh if plant else None,
        Column(_("Days with demand met"), "%"): math.floor(100 * balance.days_met_share + 1e-6) if balance else None,
        Column(_("Investment"), currency): float(bill.total) if bill else None,
        Column(_("Cost of energy"), f"{currency}/kWh"): plant.cost_per_kwh if plant and bill else None,
        Column(_("Currency")): bill.money.currency if bill and not currency else None,
        Column(_("Verdict")): result.verdict.grade.word,
        Column(_("What to know")): remark(result) or None,
    }
