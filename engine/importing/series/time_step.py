"""Conversion of dated values to a regular series: the time step, and totals that cover more than one step."""

from dataclasses import replace
import numpy as np
from ...core import SECONDS_PER_DAY, Array, Indices, Mask, Series, Step, Times, _, ngettext
from ..cells import Unit, are_month_boundaries, day_of_month, gaps_days
from ..common import Kind, Request
from .merging import dates_text, without_duplicates
from .values import UNTIL_LAST_READING, DatedValues

_MAX_UNREAD_DAYS = 62
_MIN_MONTHS = 4
_ONE_DAY = np.timedelta64(1, "D")


def days_in_month(times: Times) -> Array:
    """Return the length in days, from 28 to 31, of the month in which each time falls."""
    months = times.astype("datetime64[M]")
    return np.asarray((months + np.timedelta64(1, "M")).astype("datetime64[D]") - months).astype(np.float64)


def detect_step(dated: DatedValues, stated: Step | None) -> Step | None:
    """Return the step that the layout states, or else the one that the dates show. None means sub-daily."""
    import pandas as pd

    if stated is not None:
        return stated
    values = dated.to_pandas()
    moments = pd.DatetimeIndex(values.dropna().index.unique())
    if moments.normalize().nunique() < 0.8 * len(moments):
        return None
    days = pd.DatetimeIndex(values.index).normalize().unique().sort_values()
    if len(days) < 2:
        return Step.DAY
    gap = np.median(gaps_days(days.to_numpy()))
    day, last = days.day, days.is_month_end
    ten_day_stamps = np.isin(day, (1, 11, 21)), np.isin(day, (10, 20)) | last, np.isin(day, (5, 15, 25))
    if 9 <= gap <= 11 and any(stamped.mean() > 0.95 for stamped in ten_day_stamps):
        return Step.TEN_DAY
    regular = ((day == np.median(day)) | last).mean() > 0.9
    monthly = gap >= 28 and regular and days.to_period("M").nunique() > 0.95 * len(days)
    return Step.MONTH if monthly else Step.DAY


def monthly_totals_in_daily_rows(dated: DatedValues, request: Request) -> DatedValues | None:
    """Return the monthly totals of a daily list with values only on each month's first or last day; else None."""
    present = dated.present
    wet = present[present.values > 0]
    month_count = len(np.unique(present.times.astype("datetime64[M]")))
    if not request.kind.adds_up or month_count < _MIN_MONTHS or len(dated.times) < 20 * month_count:
        return None
    if not are_month_boundaries(wet.times) or len(wet.times) <= month_count / 2:
        return None
    on_last_day = day_of_month(wet.times.astype("datetime64[D]"))[0] != 1
    ends = present.times.astype("datetime64[D]") + np.timedelta64(int(on_last_day), "D")
    request.note(_("There is a row for each day but only one value for each month, which was read as the month's."))
    return present[day_of_month(ends) == 1]


def regular_series(dated: DatedValues, step: Step, unit: Unit, stamps_start: bool, request: Request) -> list[Series]:
    """Return [series] in mm per step, m³/s or °C, or [daily, monthly] where a daily list has monthly stretches."""
    starts = step.start_of(step.number_of(dated.times)).astype("datetime64[s]")
    dated = without_duplicates(replace(dated, times=starts), request)
    days, gaps = dated.times.astype("datetime64[D]"), gaps_days(dated.times)
    if step is Step.MONTH and len(gaps) > 1 and gaps.min() >= 365:
        raise request.error(_("There is only one value for each year. Daily, ten-day or monthly values are needed."))
    if step is not Step.DAY:
        return [_convert_rates_and_volumes(Series.of(step, days, dated.values), unit, request)]
    if len(days) > 3 and np.isin(day_of_month(days), (1, 16)).all():
        request.note(_("Values for halves of months were joined into months."))
        lengths = np.where(day_of_month(days) == 1, 15, days_in_month(days) - 15).astype(np.int64)
        totals = unit.per_step or (request.kind.adds_up and not unit.per_seconds)
        daily = _convert_rates_and_volumes(spread_over_days(days, lengths, dated.values, totals), unit, request)
        return [daily.totals(Step.MONTH) if request.kind.adds_up else daily.means(Step.MONTH)]
    are_amounts = request.kind.adds_up or unit.per_step
    if are_amounts and (periods := _fixed_periods(dated, stamps_start, bool(unit.per_seconds) or unit.per_step)):
        firsts, lengths = periods
        message = _("Each value was spread evenly over about {days} days. The first covers {first} to {last}.")
        last_day = firsts[0] + (lengths[0] - 1) * _ONE_DAY
        request.note(message.format(days=int(np.median(lengths)), first=firsts[0], last=last_day))
        daily = spread_over_days(firsts, lengths, dated.values, totals=not unit.per_seconds)
        return [_convert_rates_and_volumes(daily, unit, request)]
    if unit.per_step and unit.period_days:  # too few rows, or too uneven, to show their period themselves
        dated = replace(dated, values=dated.values / unit.period_days)
    monthly = _lone_in_their_months(days) & request.kind.adds_up
    daily = _convert_rates_and_volumes(Series.of(step, days[~monthly], dated.values[~monthly]), unit, request)
    if request.kind.adds_up:
        daily = _with_unlisted_days(daily, dated[~monthly], request)
        daily = _spread_totals(daily, _with_days_covered(dated[~monthly]), request)
    months = _convert_rates_and_volumes(Series.of(Step.MONTH, days[monthly], dated.values[monthly]), unit, request)
    return [daily, months] if len(months) else [daily]


def _convert_rates_and_volumes(series: Series, unit: Unit, request: Request) -> Series:
    """Return a series with volumes converted to m3/s, and rates converted to mm in each step."""
    if unit.per_step and len(series):
        message = _("The values are volumes in {unit}, and were divided by the length of each step.")
        request.note(message.format(unit=unit.symbol))
        return series.with_values(series.values / (series.days * SECONDS_PER_DAY))
    if not unit.per_seconds or not len(series) or (series.step is Step.DAY and unit.per_seconds == SECONDS_PER_DAY):
        return series
    message = _("The values are rates in {unit}, and were multiplied by the length of each step.")
    request.note(message.format(unit=unit.symbol))
    return series.with_values(series.values * series.days * SECONDS_PER_DAY / unit.per_seconds)


def _fixed_periods(dated: DatedValues, stamps_start: bool, rates: bool) -> tuple[Times, Indices] | None:
    """Return the first day and the length in days of each period, or None if the values are a gauge's own totals.

    Such periods are pentads, those that are stamped at their start, and those of mean rates or volumes.
    """
    days = dated.times.astype("datetime64[D]")
    gaps, day = gaps_days(days), day_of_month(days)
    if len(days) < 5 or (usual_days := int(np.median(gaps))) < 2:
        return None
    months = days.astype("datetime64[M]")
    days_left = np.asarray(months + np.timedelta64(1, "M") - days, np.int64)  # in the month, with this day
    pentad = np.minimum((day - 1) // 5, 5)
    # A pentad is dated by its first, its middle or its last day.
    conventions = day == 5 * pentad + 1, day == 5 * pentad + 3, np.where(pentad == 5, days_left == 1, day % 5 == 0)
    if usual_days == 5 and any(convention.all() for convention in conventions):
        return months + (5 * pentad).astype("timedelta64[D]"), np.where(pentad == 5, days_left + day - 26, 5)
    years = days.astype("datetime64[Y]")
    if usual_days in (5, 8, 16) and not (np.asarray(days - years, np.int64) % usual_days).any():  # from New Year
        days_left = np.asarray(years + np.timedelta64(1, "Y") - days, np.int64)
        return days, np.where(days_left <= usual_days + 1, days_left, usual_days)
    if stamps_start and _usual_gap_days(dated) > 1:
        return days, np.append(np.where(gaps < 1.5 * usual_days, gaps, usual_days), usual_days)
    if rates and _usual_gap_days(dated) > 1:
        lengths = _with_days_covered(dated).days
        return days - (lengths - 1) * _ONE_DAY, lengths
    return None


def spread_over_days(starts: Times, lengths: Indices, values: Array, totals: bool) -> Series:
    """Return a daily series that shares each total among its period's days, or repeats each mean on them."""
    within = np.arange(lengths.sum()) - (np.cumsum(lengths) - lengths).repeat(lengths)
    days = starts.astype("datetime64[D]").repeat(lengths) + within * _ONE_DAY
    return Series.of(Step.DAY, days, (values / lengths if totals else values).repeat(lengths))


def _lone_in_their_months(days: Times) -> Mask:
    """Return a mask of monthly dates amid daily ones: alone on a month's first or last day, three months running."""
    import pandas as pd

    dates, months = pd.DatetimeIndex(days), Step.MONTH.number_of(days)
    lone = ~dates.to_period("M").duplicated(keep=False) & (dates.is_month_start | dates.is_month_end)
    middle = months[lone & np.isin(months - 1, months[lone]) & np.isin(months + 1, months[lone])]
    in_run: Mask = lone & np.isin(months, np.concatenate([middle - 1, middle, middle + 1]))
    return in_run & ~in_run.all()


def _usual_gap_days(dated: DatedValues) -> int:
    """Return the regular number of days between readings, such as 7, or 1 if there is no regular gap."""
    gaps = gaps_days(dated.times)
    usual = int(np.median(gaps)) if len(gaps) > 4 else 1
    return usual if usual > 1 and (np.abs(gaps - usual) <= usual // 5).mean() >= 0.8 else 1


def _with_days_covered(dated: DatedValues) -> DatedValues:
    """Return the values with the days that each covers, where the gauge is read at a regular gap of some days."""
    usual, gaps = _usual_gap_days(dated), gaps_days(dated.times)
    return dated if usual == 1 else replace(dated, days=np.append(usual, np.where(gaps < 1.5 * usual, gaps, usual)))


def _with_unlisted_days(series: Series, dated: DatedValues, request: Request) -> Series:
    """Return the series with unlisted days as dry, if the user says that it lists only wet days. Ask if it may."""
    sparse = 10 <= len(dated.values) < 0.7 * len(series) and (gaps_days(dated.times) > 1).mean() > 0.2
    has_totals = _usual_gap_days(dated) > 1 or (dated.days != 1).any()
    if request.kind is not Kind.RAIN or not sparse or (dated.values == 0).any() or has_totals:
        return series
    if request.options.blank is None:
        prompt = _("The list has no zeros, and leaves out many days. Were those days dry, or was the gauge not read?")
        raise request.question("blank", prompt)
    request.record_choice("blank", request.options.blank)
    months = Step.MONTH.number_of(series.times)
    dry = ~np.isin(series.times, dated.times.astype("datetime64[D]")) & np.isin(months, months[series.present])
    return series.with_values(np.where(dry & (request.options.blank == "zero"), 0, series.values))


def _spread_totals(series: Series, dated: DatedValues, request: Request) -> Series:
    """Return the series with each total shared equally among its own day and the unread days that it covers."""
    totals = dated[(dated.days != 1) & ~np.isnan(dated.values)]
    if not len(totals.days):
        return series
    lead = int(totals.days.max())
    values = np.append(np.full(lead, np.nan), series.values)
    times = series.times[0] + np.arange(-lead, len(series)) * _ONE_DAY
    shared = []
    for end, days in zip(series.index_of(totals.times) + lead, totals.days, strict=True):
        earliest = max(end - _MAX_UNREAD_DAYS, lead) if days == UNTIL_LAST_READING else end - days + 1
        start = end
        while start > earliest and (np.isnan(values[start - 1]) or (days > 1 and values[start - 1] == 0)):
            start -= 1
        if start < end:
            values[start : end + 1] = values[end] / (end + 1 - start)
            shared.append(end)
    if shared:
        message = ngettext(
            "{count} total over several days was shared equally among them: {dates}.",
            "{count} totals over several days were each shared equally among those days: {dates}.",
            len(shared),
        )
        request.note(message.format(count=len(shared), dates=dates_text(times[shared])))
    return Series.of(Step.DAY, times, values)
