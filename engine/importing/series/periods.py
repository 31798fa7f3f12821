"""The period that each value covers: as its unit or heading names it, or as its repetition down the rows shows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
import numpy as np
from ...core import SECONDS_PER_DAY, Indices, Step, Times, _
from ..cells import MEAN_MONTH_DAYS, MILLIMETRES, MM_PER_DAY, Unit, day_of_month, gaps_days, unit_choices, unit_labels
from ..cells.vocabulary import MEAN, RUNNING, known_words, plain_words
from ..common import Kind, Question, Request
from .column_unit import record_unit
from .columns import ValueColumn
from .running_totals import is_running_total
from .time_step import days_in_month, detect_step, monthly_totals_in_daily_rows, spread_over_days
from .times_of_day import stamps_end_days
from .values import DatedValues

_STEP_DAYS = {Step.MONTH: MEAN_MONTH_DAYS, Step.TEN_DAY: 10}
_PERIOD_NAMES = {7: "week", MEAN_MONTH_DAYS: "month"}
_PERIOD_TOLERANCE = 0.1  # months have 28 to 31 days
_DURATION = re.compile(  # a length of time, such as "72 h" or "last week", but not a time of day such as "since 9 h"
    r"(?<!since )(?<!desde )(?<!at )(?<!las )\b(?:(?P<count>[1-9]\d{0,2})|last|past|ultim[ao]) "
    r"(?:(?P<hours>h|hrs?|hours?|horas?|heures?|jam)|(?P<weeks>weeks?|semanas?)|days?|dias?|jours?|hari)\b"
)
_PERIOD_WORDS = {  # words such as "weekly", by the days of their period
    12 * MEAN_MONTH_DAYS: known_words("time_steps.year"),
    MEAN_MONTH_DAYS: known_words("time_steps.month"),
    10: known_words("time_steps.dekad"),
    7: known_words("time_steps.week"),
    5: known_words("time_steps.pentad"),
    1: known_words("time_steps.day"),
    1 / 24: known_words("time_steps.hour"),
}
_CYCLE_HOURS = (*range(15 * 24, 0, -24), 12, 6, 3, 1)
_MIN_CHANGES = 3  # fewer may fall between periods by chance, unless a heading names the period
_MAX_STRAY_CHANGES = 0.2  # the share that typing errors may put inside a period
_MAX_MEAN_MM_PER_DAY = {Kind.RAIN: 30, Kind.PET: 10}  # as the mean of a record


def settle_periods(
    column: ValueColumn, dated: DatedValues, step: Step | None, unit: Unit, request: Request
) -> tuple[DatedValues, Step | None, Unit]:
    """Return the values with repeated totals counted once, and dates, step and unit fitted to each value's period."""
    if step is not Step.SPOT and (totals := _collapse_repeated_totals(column, dated, unit, request)):
        return *totals, replace(unit, period_days=0)
    if step is Step.DAY and (months := monthly_totals_in_daily_rows(dated, request)):
        dated, step = months, Step.MONTH
    if step is Step.DAY and stamps_end_days(column, dated.times, request):
        dated = replace(dated, times=dated.times - np.timedelta64(1, "D"))
    if unit.period_days:
        dated, unit = _apply_unit_period(dated, step, unit, request)
    elif request.kind.adds_up and not request.options.unit and not unit.per_seconds:
        _ask_if_overlapping(column, dated, unit, request)
    return dated, step, unit


def _periods_named(text: str) -> list[float]:
    """Return the length in days of each period that a text speaks of, as "weekly" or "72 h" do."""
    words = plain_words(text)
    worded = [days for days, pattern in _PERIOD_WORDS.items() if pattern.search(words)]
    return list(dict.fromkeys([*map(_duration_days, _DURATION.finditer(words)), *worded]))


def _are_same_period(days: float, period_days: float) -> bool:
    """Return whether two lengths of time agree within 10%."""
    return abs(days / period_days - 1) <= _PERIOD_TOLERANCE


def _as_rate(unit: Unit, days: float) -> Unit:
    """Return the unit with a period in its symbol, as the option `unit` spells it: "mm/week" or "mm/72 h"."""
    counted = f"{days:.0f} days" if days > 1 and days % 1 == 0 else f"{24 * days:.0f} h"
    return replace(unit, symbol=f"{unit.symbol}/{_PERIOD_NAMES.get(days, counted)}")


def _period_question(prompt: str, days: float, unit: Unit, request: Request, words: str = "") -> Question:
    """Return the question of whether each value is a total for `days` days or for its own row, with units to choose."""
    rate = _as_rate(unit, days)
    prompt = prompt.format(words=words, rate=rate.symbol, unit=unit.symbol)
    return request.question("unit", prompt, unit_labels([rate, unit]) | unit_choices(request.kind))


def _ask_if_overlapping(column: ValueColumn, dated: DatedValues, unit: Unit, request: Request) -> None:
    """Raise `Question` if each total is headed as covering more time than its row, and so overlaps the next."""
    named = _periods_named(column.heading)
    if duration := _DURATION.search(plain_words(column.heading)):
        days, words = _duration_days(duration), duration[0]
    elif named and column.width == 1 and 1 < min(named) <= MEAN_MONTH_DAYS:
        days, words = min(named), column.name
    else:
        return
    gaps = np.diff(np.unique(dated.present.times)) / np.timedelta64(1, "D")
    if not len(gaps) or days <= 1.5 * np.median(gaps):
        return
    if duration or not is_running_total(dated[np.argsort(dated.times)], column, bool(np.median(gaps) < 1)):
        prompt = _(
            "By the words “{words}”, each total overlaps the next. A column of each row's own total is better. "
            "Else {rate} keeps the amount but flattens storms, and {unit} is right only if they do not overlap. "
            "In which unit are the values?"
        )
        raise _period_question(prompt, days, unit, request, words)


def ask_if_daily_means(column: ValueColumn, unit: Unit, request: Request) -> None:
    """Raise `Question` for monthly rain in mm under a heading such as "Mean daily rain", unless a unit is given."""
    is_daily_mean = _periods_named(column.heading) == [1] and MEAN.search(plain_words(column.heading))
    if is_daily_mean and request.kind is Kind.RAIN and unit == MILLIMETRES and not request.options.unit:
        prompt = _("The heading says daily means, but the rows are months. Are they monthly totals or mm a day?")
        raise request.question("unit", prompt, unit_labels([MILLIMETRES, MM_PER_DAY]))


def refuse_monthly_means(column: ValueColumn, dated: DatedValues, request: Request) -> None:
    """Raise `InputError` if gaugings are wanted, and the column is a monthly list headed as monthly means."""
    is_monthly_mean = _periods_named(column.heading) == [MEAN_MONTH_DAYS] and MEAN.search(plain_words(column.heading))
    if request.kind is Kind.GAUGINGS and is_monthly_mean and detect_step(dated, column.block.dates.step) is Step.MONTH:
        raise request.error(_("These are monthly means, not gaugings. Give the file as a flow record."))


def _duration_days(duration: re.Match[str]) -> float:
    """Return the days in a matched duration such as "72 h"."""
    count = int(duration["count"] or 1)
    if duration["hours"]:
        return count * (1 / 24)
    return 7 * count if duration["weeks"] else count


def _apply_unit_period(dated: DatedValues, step: Step | None, unit: Unit, request: Request) -> tuple[DatedValues, Unit]:
    """Return the values and unit, as mm/day or m³/s if the user gave one such as mm/week that does not fit the step.

    Raise `Question` if such a unit is the file's.
    """
    days = np.unique(dated.times.astype("datetime64[D]"))
    row_days = float(np.median(gaps_days(days))) if len(days) > 1 else 1
    if step is not None and _are_same_period(_STEP_DAYS.get(step, row_days), unit.period_days):
        return dated, unit
    rate = _as_rate(unit, unit.period_days)
    if request.options.unit is None:
        prompt = _(
            "The unit is {rate}, but the rows are not that far apart. "
            "Are the values rates in {rate}, or each row's own total in {unit}?"
        )
        raise _period_question(prompt, unit.period_days, unit, request)
    record_unit(rate, request)
    message = _("The values are rates in {unit}, and were divided by the days of that period.")
    request.note(message.format(unit=rate.symbol))
    per_day = dated.values / (days_in_month(dated.times) if unit.period_days == MEAN_MONTH_DAYS else unit.period_days)
    if unit.per_step:
        return replace(dated, values=per_day / SECONDS_PER_DAY), replace(rate, per_step=False)
    return replace(dated, values=per_day), replace(rate, per_seconds=SECONDS_PER_DAY)


@dataclass(frozen=True, eq=False)
class _Periods:
    """A division of the calendar, as the period that each row falls in."""

    days: float  # their usual length
    starts: Times  # of the period of each row
    ends: Times


def _collapse_repeated_totals(
    column: ValueColumn, dated: DatedValues, unit: Unit, request: Request
) -> tuple[DatedValues, Step | None] | None:
    """Return one total for each period, and their step, if each is repeated down its period's rows; else None."""
    if not (request.kind.adds_up or unit.per_step) or unit.per_seconds:
        return None
    rows = dated.present[np.unique(dated.present.times, return_index=True)[1]]
    named_days = _periods_named(column.heading) or _periods_named(" ".join([*column.block.title, column.sheet]))
    periods = _repeating_periods(rows, [unit.period_days] if unit.period_days else named_days)
    if periods is None or not _are_period_totals(column, rows, periods, unit, named_days, request):
        return None
    request.note(_("Each period's total is repeated on all its rows, and was counted once."))
    starts, firsts = np.unique(periods.starts, return_index=True)
    totals = replace(rows[firsts], times=starts, values=np.asarray(rows.to_pandas().groupby(periods.starts).median()))
    lengths = periods.ends[firsts] - starts
    if periods.days < 1:
        return replace(totals, times=starts + lengths // 2), None
    if periods.days == MEAN_MONTH_DAYS:
        return totals, Step.MONTH
    if periods.days == 10 and np.isin(day_of_month(starts.astype("datetime64[D]")), (1, 11, 21)).all():
        return totals, Step.TEN_DAY
    days = spread_over_days(starts, lengths.astype("timedelta64[D]").astype(np.int64), totals.values, totals=True)
    ones = np.ones(len(days), np.int64)
    return DatedValues(days.times.astype("datetime64[s]"), days.values, rank=ones, days=ones), Step.DAY


def _are_period_totals(
    column: ValueColumn, rows: DatedValues, periods: _Periods, unit: Unit, named_days: list[float], request: Request
) -> bool:
    """Return whether the values are their periods' totals, and not each row's equal share of them."""
    words = plain_words(column.heading)
    is_named = any(_are_same_period(days, periods.days) for days in named_days)
    row_days = np.median(np.diff(rows.times)) / np.timedelta64(1, "D")
    too_large = rows.values.mean() / row_days > _MAX_MEAN_MM_PER_DAY.get(request.kind, np.inf)
    like_means = request.kind is Kind.PET and not too_large
    if unit.period_days:
        return _are_same_period(unit.period_days, periods.days)
    if not is_named and (like_means or RUNNING.search(words)):
        return False
    # A title such as "Monthly totals spread over the days" names a period too, so a title alone settles nothing.
    is_in_heading = is_named and bool(_periods_named(column.heading))
    if periods.days > MEAN_MONTH_DAYS:
        if not (is_in_heading or too_large):
            return False
        message = _("Each value is repeated for {count} months. Daily, ten-day or monthly values are needed.")
        raise request.error(message.format(count=round(periods.days / MEAN_MONTH_DAYS)))
    is_stated = (is_in_heading or (is_named and too_large)) and len(named_days) == 1 and not MEAN.search(words)
    if (is_stated and not like_means) or (too_large and periods.days == MEAN_MONTH_DAYS):
        return True
    if request.options.unit:
        return False
    prompt = _(
        "Each value is repeated down the rows of a period. "
        "Is it that period's total, in {rate}, or each row's own, in {unit}?"
    )
    raise _period_question(prompt, periods.days, unit, request)


def _repeating_periods(rows: DatedValues, named_days: list[float]) -> _Periods | None:
    """Return each row's period (start and end), for the longest periods within which values hardly change, or None."""
    changed = np.diff(rows.values) != 0
    if (~changed & (rows.values[1:] > 0)).sum() <= (rows.values > 0).sum() / 3:
        return None
    changes = np.flatnonzero(changed) + 1
    for periods in _candidate_periods(rows.times.astype("datetime64[s]"), changes):
        inside = periods.starts[1:] == periods.starts[:-1]
        is_named = any(_are_same_period(days, periods.days) for days in named_days)
        min_changes = _MIN_CHANGES if periods.days >= 5 else 3 * _MIN_CHANGES
        enough = len(changes) >= (1 if is_named else min_changes)
        if enough and inside.mean() > 0.4 and (changed & inside).sum() <= _MAX_STRAY_CHANGES * len(changes):
            return periods
    return None


def _candidate_periods(times: Times, changes: Indices) -> Iterator[_Periods]:
    """Yield each row's period (start and end) for each length from a year down to an hour, phased by `changes`."""
    months = times.astype("datetime64[M]")
    for count in (12, 6, 3, 1):
        starts = _cycle_starts(months.astype(np.int64), count, changes).astype("datetime64[M]")
        ends = starts + np.timedelta64(count, "M")
        yield _Periods(count * MEAN_MONTH_DAYS, starts.astype(times.dtype), ends.astype(times.dtype))
    one_day = np.timedelta64(1, "D")
    next_months = (months + np.timedelta64(1, "M")).astype(times.dtype)
    for hours in _CYCLE_HOURS:
        if (days := hours // 24) in (15, 10, 5):  # the last of each month takes what is left of it
            before = np.minimum((day_of_month(times.astype("datetime64[D]")) - 1) // days * days, 30 - days)
            starts = months.astype(times.dtype) + before * one_day
            ends = np.where(before == 30 - days, next_months, starts + days * one_day)
            yield _Periods(days, starts, ends)
        starts = _cycle_starts(times.astype(np.int64), 3600 * hours, changes).astype(times.dtype)
        yield _Periods(hours / 24, starts, starts + np.timedelta64(hours, "h"))


def _cycle_starts(moments: Indices, length: int, changes: Indices) -> Indices:
    """Return when each moment's cycle of `length` began, all in months or all in seconds since 1970.

    Cycles start where most of the moments with the indices `changes` fall.
    """
    phase = np.bincount(moments[changes] % length, minlength=1).argmax()
    return np.asarray(moments - (moments - phase) % length)
