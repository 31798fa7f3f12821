"""Parsing numbers and dates as people type them. Ambiguous text is refused, with advice on how to type it."""

import datetime as dt
import re
import numpy as np
from PySide6.QtCore import QLocale
from engine.core import FlowUnit, InputError, _, language, month_name
from engine.importing.cells import date_cells
from engine.importing.cells.bikram_sambat import YEARS_AHEAD, to_gregorian
from engine.importing.cells.date_cells import DateForm, full_year
from engine.importing.cells.numbers import Token, classify_cell
from engine.importing.cells.units import find_units, without_units
from engine.importing.cells.vocabulary import fold
from engine.importing.common.reading import Kind

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[.,' ])\d{3}((?P=mark)\d{3})*((?!(?P=mark))[.,]\d*)?")
_ONE_MARK = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_ONE_IN = re.compile(r"1 ?(?::|/|in|en) ?(.+)")
_WITH_UNIT = re.compile(r"(.*?[\d.,]) ?([^\W\d].*)")
MIN_DATE_SERIAL = 20_000  # 1954: a smaller number in a date's place is likelier a flow in the wrong column
FIRST_SAMBAT_YEAR = 2050


def _is_ambiguous(text: str) -> bool:
    """Return whether a number's one mark may be a thousands separator: 1,234, or 1.234 if the system groups so."""
    match = _ONE_MARK.fullmatch(text)
    return match is not None and match[1] in (",", QLocale().groupSeparator())


def parse_number(typed: str, unit: str = "") -> float:
    """Return a typed number, which `unit` and no other may follow. Raises `InputError`."""
    text = " ".join(typed.replace("−", "-").split())
    if unit and fold(text[-len(unit) :]) == fold(unit):
        text = text[: -len(unit)].rstrip()
    if _is_ambiguous(text):
        raise _two_readings_error(text)
    if not _PLAIN.fullmatch(text):
        grouped = _GROUPED.fullmatch(text)
        if not grouped:
            raise InputError(_("Type a number with no unit, such as 12.5 or 12,5."))
        text = text.replace(grouped["mark"], "")
    return float(text.replace(",", "."))


def parse_amount(typed: str, unit: str) -> float:
    """Return a typed number other than m3/s. Such a one seldom has three decimals, so 1.400 may well mean 1400."""
    text = typed.strip().lower().removesuffix(unit.lower()).rstrip()
    if _ONE_MARK.fullmatch(text) and (text.endswith("00") or language() != "en"):
        raise _two_readings_error(text)
    return parse_number(typed, "%" if unit.startswith("%") and text.endswith("%") else unit)


def parse_slope(typed: str) -> float:
    """Return a slope in m/m that is typed as 0.002, 0.2%, 1:500, 1/500 or 1 in 500."""
    if match := _ONE_IN.fullmatch(typed.strip()):
        return 1 / max(resolve_by_range(match[1], "", 2, 50_000) or parse_number(match[1]), 1e-9)
    return parse_number(typed, "%") / 100 if "%" in typed else parse_number(typed, "m/m")


def _two_readings_error(text: str) -> InputError:
    message = _("{typed} can be read in two ways. Type {whole} for the large number, or {part} for the small one.")
    return InputError(message.format(typed=text, whole=re.sub("[.,]", "", text), part=f"{text}0"))


def resolve_by_range(typed: str, unit: str, low: float, high: float) -> float | None:
    """Return the one reading of a number such as 2,337 that lies from `low` to `high`, or else None."""
    text = typed.strip().lower().removesuffix(unit.lower()).rstrip()
    if not _ONE_MARK.fullmatch(text):
        return None
    readings = (float(re.sub("[.,]", mark, text)) for mark in ("", "."))
    possible = [number for number in readings if low <= number <= high]
    return possible[0] if len(possible) == 1 else None


def parse_flow_m3s(typed: str, usual: FlowUnit) -> float:
    """Return a typed flow in m3/s. It is in the usual unit unless another follows, as in "20 L/s"; "dry" is 0."""
    if classify_cell(typed) is Token.DRY and len(typed.strip()) > 1:
        return 0.0
    per_m3s = usual.per_m3s
    if match := _WITH_UNIT.fullmatch(typed.strip()):
        units = find_units(match[2], Kind.GAUGINGS)
        if len(units) == 1 and not units[0].per_step and not without_units(match[2], Kind.GAUGINGS):
            typed, per_m3s = match[1], 1 / units[0].factor
    return (parse_amount if per_m3s > 1 else parse_number)(typed, "") / per_m3s


def editable_number(value: float, digits: int = 12) -> str:
    """Return the number as text that `parse_number` reads back."""
    text = np.format_float_positional(float(value), digits, fractional=False, trim="-")
    is_queried = _is_ambiguous(text) or (_ONE_MARK.fullmatch(text) and language() != "en")
    return f"{text}0" if is_queried else text


def parse_date(typed: str) -> dt.datetime:
    """Return a typed date, with its time to the minute. Raises `InputError` if it is invalid or ambiguous."""
    advice = _("Type a date such as 30 April 2015, 2015-04-30 or 2015-04-30 14:30.")
    text = " ".join(typed.split())
    is_serial = text.isdecimal() and len(text) < 15 and int(text) >= MIN_DATE_SERIAL
    parsed = date_cells.parse_date(text) or (date_cells.parse_number_date(text) if is_serial else None)
    if not parsed or parsed[0] in (DateForm.MONTH, DateForm.MONTH_NAME, DateForm.DAY_MONTH):
        raise InputError(advice)
    form, first, second, third, seconds = parsed
    orders = [(first, second, third)]
    if form in (DateForm.YEAR_LAST, DateForm.TWO_DIGIT):
        orders = [(full_year(third), second, first), (full_year(third), first, second)]
        if form is DateForm.TWO_DIGIT and "-" in text:
            orders.append((full_year(first), second, third))
    days = list(dict.fromkeys(day for order in orders if (day := _calendar_date(*order))))
    if not days:
        raise InputError(_("There is no such date.") + " " + advice)
    if len(days) > 1:
        day_a, day_b = (f"{day.day} {month_name(day.month)} {day.year}" for day in days[:2])
        raise InputError(_("This date can be read in two ways. Type {one} or {other}.").format(one=day_a, other=day_b))
    return days[0] + dt.timedelta(seconds=max(seconds, 0) // 60 * 60)


def _calendar_date(year: int, month: int, day: int) -> dt.datetime | None:
    """Return the Gregorian date, or None if there is none. A year far ahead is taken as Nepal's Bikram Sambat."""
    if FIRST_SAMBAT_YEAR <= year <= dt.date.today().year + YEARS_AHEAD:
        converted: dt.datetime | None = to_gregorian(np.array([year]), np.array([month]), np.array([day]))[0].item()
        return converted
    try:
        return dt.datetime(year, month, day) if 1000 <= year < 9999 else None
    except ValueError:
        return None


def editable_date(time: dt.date) -> str:
    """Return the date as ISO text, with its time unless that is midnight."""
    return time.isoformat(" ", "minutes").removesuffix(" 00:00") if isinstance(time, dt.datetime) else str(time)
