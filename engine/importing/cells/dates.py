"""The dates of a whole column, with the order of day and month settled from all of them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
import numpy as np
from ...core import Indices, Step, Times, _
from ..common import Cells, Kind, Request, cell_text
from ..common.options import DATE_ORDERS
from .bikram_sambat import convert_if_nepali
from .date_cells import MAX_SERIAL, MIN_SERIAL, NO_CLOCK, DateForm, full_year, parse_date, parse_number_date
from .vocabulary import any_of, fold

NO_TIME = np.datetime64("NaT", "s")
LEAP_YEAR = 2000  # stands in for an unknown year, so that 29 February exists
MIN_YEAR, MAX_YEAR = 1700, 2200  # of a number that is taken for a year
MIN_RESTART_DROP = 6  # a count of days or months that falls by this much has started again
FORM, SECONDS = 0, 4  # columns of the array of parsed dates
_NOT_A_DATE = (DateForm.NONE, 0, 0, 0, NO_CLOCK)
_AMBIGUOUS_FORMS = (DateForm.YEAR_LAST, DateForm.TWO_DIGIT, DateForm.DAY_MONTH)
YEARLESS_FORMS = (DateForm.MONTH_NAME, DateForm.DAY_MONTH)
_DAY, _MONTH = rf"(?:{any_of('dates.day_in_format')})", rf"(?:{any_of('dates.month_in_format')})"
_STATED_ORDER = {
    "dmy": re.compile(rf"\b{_DAY}[-/.]{_MONTH}[-/.][yajt]"),  # dd/mm/yyyy or jj.mm.aaaa
    "mdy": re.compile(rf"\b{_MONTH}[-/.]{_DAY}[-/.][yajt]"),  # m/d/yy
    "ymd": re.compile(rf"\b(yy|aa)[-/.]{_MONTH}[-/.]{_DAY}"),  # yy-mm-dd
}
# These thresholds are judgements.
_MIN_MONTH_CHANGE_SHARE = 0.6  # of the rows, for the number in Jan-21 to be a year
_MIN_COMPLETENESS = 0.7  # of a record, for its order to be chosen without a question
_MAX_OTHER_ORDER_SHARE = 0.02  # of the dates; so few are taken for typing errors


@dataclass(frozen=True, eq=False)
class Dates:
    times: Times  # to the second; NaT where there is no such date
    step: Step | None = None  # where the layout itself shows it
    clock: bool = False  # whether times of day are written


def calendar_dates(year: Indices, month: Indices, day: Indices | int = 1) -> Times:
    """Return midnight on each of these days, and NaT for one that does not exist, such as 30 February."""
    # pandas.to_datetime makes dates from parts in nanoseconds, and so has none before 1677.
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.asarray(day - 1).astype("timedelta64[D]")
    exists = (year >= 1000) & (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return np.where(exists, days.astype("datetime64[s]"), NO_TIME)


def day_of_month(days: Times) -> Indices:
    """Return the day of the month, from 1 to 31, of each date, which must be a datetime64 in days."""
    return np.asarray(days - days.astype("datetime64[M]"), np.int64) + 1


def gaps_days(times: Times) -> Indices:
    return np.diff(times.astype("datetime64[D]")).astype(np.int64)


def are_month_boundaries(times: Times) -> bool:
    """Return whether four or more days are all the first of their month, or all the last."""
    days = np.unique(times.astype("datetime64[D]"))
    return len(days) > 3 and any((day_of_month(days + np.timedelta64(shift, "D")) == 1).all() for shift in (0, 1))


def ordinal_dates(year: Indices, day_of_year: Indices) -> Times:
    """Return midnight on each of these days of the year, counted from 1, and NaT for one past the year's end."""
    new_year = calendar_dates(year, np.ones_like(year))
    times = new_year + (day_of_year - 1).astype("timedelta64[D]")
    return np.where(times.astype("datetime64[Y]") == new_year.astype("datetime64[Y]"), times, NO_TIME)


def parse_date_cells(cells: Cells) -> Indices:
    """Return a row of five integers for each cell: `DateForm` (0 if no date), three numbers, second of day or -1."""
    parsed = (parse_date(cell) or parse_number_date(cell) or _NOT_A_DATE for cell in cells)
    return np.fromiter(chain.from_iterable(parsed), np.int64, 5 * len(cells)).reshape(-1, 5)


def resolve_dates(
    parsed: Indices, cells: Cells, context: str, years_for_months: Callable[[Indices], Indices], request: Request
) -> Dates:
    """Return the timestamp of each cell in a column, NaT where there is none. Ask if day and month are in doubt.

    `parsed` is from `parse_date_cells`. `context` may state the order. `years_for_months` supplies missing years.
    """
    parsed = _resolve_month_year_pairs(parsed)
    form, seconds = parsed[:, FORM], parsed[:, SECONDS]
    order = _choose_order(parsed, cells, context, request) if np.isin(form, _AMBIGUOUS_FORMS).any() else ""
    year, month, day = _year_month_day(parsed, order)
    is_yearless = np.isin(form, YEARLESS_FORMS)
    if is_yearless.mean() > 0.5:
        year[is_yearless] = years_for_months(month[is_yearless])
    times = _undo_excel_swap(calendar_dates(year, month, day), parsed, request)
    if DateForm.MONTH not in form:
        times = convert_if_nepali(times, year, month, day, request)
    if any(sheet.from_1904 for sheet in request.document.sheets):
        is_serial = np.array([isinstance(cell, int | float) and MIN_SERIAL <= cell <= MAX_SERIAL for cell in cells])
        if is_serial.any():
            note = _("The workbook counts its days from 1904, and the dates that are plain numbers were read so.")
            request.note(note)
        times = np.where(is_serial, times + (np.datetime64("1904-01-01") - np.datetime64("1899-12-30")), times)
    is_monthly = (form[form != DateForm.NONE] == DateForm.MONTH).all()
    times = times + np.maximum(seconds, 0).astype("timedelta64[s]")
    return Dates(times, step=Step.MONTH if is_monthly else None, clock=bool((seconds != NO_CLOCK).any()))


def _four_digit_years(years: Indices) -> Indices:
    """Return the years with each one below 100 put in the latest century that does not make it a future year."""
    return np.where(years < 100, np.array([full_year(year) for year in range(100)])[years % 100], years)


def _resolve_month_year_pairs(parsed: Indices) -> Indices:
    """Return the rows of (form, three numbers, seconds) with Jan-21 or 01/98 as year, month, 1, unless 21 is a day."""
    is_pair = parsed[:, FORM] == DateForm.DAY_MONTH
    if ((parsed[is_pair, 2] > 31) | (parsed[is_pair, 2] == 0)).any():
        parsed = np.where(is_pair[:, None], parsed[:, [FORM, 3, 1, 2, SECONDS]], parsed)
        parsed[is_pair, FORM] = DateForm.MONTH_NAME
    is_named = parsed[:, FORM] == DateForm.MONTH_NAME
    month, number = parsed[is_named, 2], parsed[is_named, 3]
    only_month_changes = (np.diff(month) != 0) & (np.diff(number) == 0)
    is_monthly = len(month) > 2 and only_month_changes.mean() > _MIN_MONTH_CHANGE_SHARE
    if is_monthly or ((number > 31) | (number == 0)).any():
        parsed = parsed.copy()
        parsed[is_named, FORM], parsed[is_named, 1], parsed[is_named, 3] = DateForm.MONTH, _four_digit_years(number), 1
    return parsed


def _year_month_day(parsed: Indices, order: str) -> tuple[Indices, Indices, Indices]:
    """Return the years, months and days of parsed dates, reading the ambiguous ones in an order such as "dmy"."""
    form, first, second, third, _seconds = parsed.T
    year_last = np.isin(form, (DateForm.YEAR_LAST, DateForm.DAY_MONTH) if order == "ymd" else _AMBIGUOUS_FORMS)
    year = np.where(year_last, third, first)
    month = np.where(year_last & (order == "mdy"), first, second)
    day = np.where(year_last, second if order == "mdy" else first, third)
    return np.where(form == DateForm.TWO_DIGIT, _four_digit_years(year), year), month, day


def _choose_order(parsed: Indices, cells: Cells, context: str, request: Request) -> str:
    """Return the order of the dates, "dmy", "mdy" or "ymd": the user's, or the likeliest. Ask if none is clear."""
    form = parsed[:, FORM]
    is_ambiguous = np.isin(form, _AMBIGUOUS_FORMS)
    dates = {}
    for order in ("dmy", "mdy", "ymd") if (form[is_ambiguous] == DateForm.TWO_DIGIT).all() else ("dmy", "mdy"):
        year, month, day = _year_month_day(parsed, order)
        dates[order] = calendar_dates(np.where(form == DateForm.DAY_MONTH, LEAP_YEAR, year), month, day)
    valid = {order: ~np.isnat(times) & is_ambiguous for order, times in dates.items()}
    chosen: str | None = request.options.date_order
    if chosen not in dates:
        max_valid = max(mask.sum() for mask in valid.values())
        possible = {order: times for order, times in dates.items() if valid[order].sum() == max_valid}
        chosen = _likeliest_order(possible, context, request)
    if chosen is None:
        example = cells[np.argmax(is_ambiguous & (dates["dmy"] != dates["mdy"]))]
        prompt = _("In which order are the day and the month in a date such as {date}?").format(date=cell_text(example))
        raise request.question("date_order", prompt, {order: _(DATE_ORDERS[order]) for order in possible})
    only_in_other_order = valid["mdy" if chosen == "dmy" else "dmy"] & ~valid[chosen]
    is_overruled = request.options.date_order is not None and only_in_other_order.sum() <= 2
    if only_in_other_order.sum() > _MAX_OTHER_ORDER_SHARE * valid[chosen].sum() and not is_overruled:
        message = _(
            "The date {date} cannot be read with the {order}, as the others are. "
            "Write all the dates in one order, or correct the order that was chosen."
        )
        example = cell_text(cells[np.argmax(only_in_other_order)])
        raise request.error(message.format(date=example, order=_(DATE_ORDERS[chosen])), "date_order")
    request.record_choice("date_order", chosen, {order: _(DATE_ORDERS[order]) for order in dates})
    return chosen


def _likeliest_order(dates: dict[str, Times], context: str, request: Request) -> str | None:
    """Return the key of `dates`, such as "dmy", that `context` states or whose dates leave far fewer gaps, or None."""
    stated = [order for order in dates if _STATED_ORDER[order].search(fold(context))]
    if len(stated) == 1:
        return stated[0]
    if "ymd" in dates and len(dates) > 1:  # the year first is rare, so it must give the shortest record
        seconds = {order: times[~np.isnat(times)].astype(np.int64) for order, times in dates.items()}
        spans = {order: np.ptp(values) for order, values in seconds.items() if len(values)}
        if spans and spans.pop("ymd") >= min(spans.values()):
            dates = {order: times for order, times in dates.items() if order != "ymd"}
    first, *others = dates
    if all(np.array_equal(dates[first], dates[order], equal_nan=True) for order in others):
        return first
    if request.kind is Kind.GAUGINGS:
        return None
    (runner_up, _order), (best, order) = sorted((_completeness(times), order) for order, times in dates.items())[-2:]
    return order if best >= _MIN_COMPLETENESS and runner_up < best / 2 else None


def _completeness(times: Times) -> float:
    """Return the share, from 0 to 1, of the days, ten-day periods or months in a record's span that are present."""
    days = np.unique(times[~np.isnat(times)].astype("datetime64[D]"))
    if len(days) < 3:
        return 0.0
    numbers = set(day_of_month(days).tolist())
    step = Step.TEN_DAY if numbers <= {1, 11, 21} else Step.DAY
    if numbers == {1}:
        step = Step.MONTH
    return len(days) / (float(np.ptp(step.number_of(days))) + 1)


def _undo_excel_swap(times: Times, parsed: Indices, request: Request) -> Times:
    """Return the dates with day and month put back where Excel swapped them up to the 12th, leaving the rest text."""
    form, first, second, third, _seconds = parsed.T
    is_native, is_text = form == DateForm.NATIVE, np.isin(form, (DateForm.YEAR_LAST, DateForm.TWO_DIGIT))
    splits_at_12th = (third[is_native] <= 12).all() and (np.maximum(first, second)[is_text] > 12).all()
    if not (is_native.any() and is_text.any() and splits_at_12th):
        return times
    swapped = np.where(is_native, calendar_dates(first, month=third, day=second), times)
    exists = ~np.isnat(times)
    jumps, swapped_jumps = (np.abs(np.diff(dates[exists].astype(np.int64))).sum() for dates in (times, swapped))
    if swapped_jumps >= jumps:
        return times
    note = _("The spreadsheet had swapped day and month in the dates up to the 12th. They were put back in order.")
    request.note(note)
    return swapped
