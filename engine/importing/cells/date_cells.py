"""The date or the time in one cell, before the rest of its column settles the order of day and month."""

import datetime as dt
import re
from enum import IntEnum
from functools import lru_cache
from ...core import SECONDS_PER_DAY
from ..common import Cell
from .vocabulary import any_of, fold, nepali_month, parse_month_name

NO_CLOCK = -1
MIN_SERIAL, MAX_SERIAL = 2300, 80_000  # the numbers that are taken for a spreadsheet's count of days: 1906 to 2119
UNIX_EPOCH, _EXCEL_EPOCH = dt.datetime(1970, 1, 1), dt.datetime(1899, 12, 30)
_MIN_UNIX_S, _MAX_UNIX_S = 6e8, 1.85e9  # 1989 to 2028; a greater number could be a packed date and hour
_PACKED_YEARS = range(1800, 2101)
_MIN_NEPALI_YEAR = "2050"
_MAX_DATE_LENGTH, _MAX_LABEL_LENGTH = 79, 120


class DateForm(IntEnum):
    """The meaning of the three numbers of a `ParsedDate`."""

    NONE = 0
    NATIVE = 1  # year, month, day, as the spreadsheet understood them
    YEAR_FIRST = 2  # year, month, day
    YEAR_LAST = 3  # day and month in either order, then the year: 03/04/2021
    TWO_DIGIT = 4  # three numbers of two digits: 03/04/21
    MONTH = 5  # year, month, 1
    MONTH_NAME = 6  # 0, month, and a number that is a day or a year: Jan-21
    DAY_MONTH = 7  # day and month in either order, then 0: 03/04


ParsedDate = tuple[DateForm, int, int, int, int]  # the last is the time of day in seconds, or NO_CLOCK
_ParsedDay = tuple[DateForm, int, int, int]

_CLOCK = re.compile(  # 07:30, 7h30, 7:30:15.5 p.m. or 07:30Z, and any offset such as +05:45
    r"(?<![\d:+])(\d{1,2}) ?[:h] ?(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])(?:\.? ?m\.?)?(?![a-z]))?"
    r" ?(?:z|[a-z]{1,4}\.?)? ?(?:[+-]\d\d?(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_CLOCK_AFTER_YEAR = re.compile(  # 7.30, 7h or 7 am, as in 5/1/2020 7.30
    r"(?<=\d{4} )(\d{1,2})(?:\.(\d\d)(?:\.(\d\d))?| ?(?=[aph]))h? ?(?:([ap])\.?m\.?)?$", re.IGNORECASE
)
_TIME_ZONE = re.compile(  # what follows a time and its offset: [UTC-07:00], (Nepal Time), Asia/Jakarta, +0545 NPT
    r"(?:(?<=:\d\d)|(?<=[\dmzMZ])(?= ?[(\[])|(?<=[+-]\d{4}))"
    r"(?: ?[(\[][^)\]]*[)\]]| [A-Z][a-z]+/[\w/]+| (?![AP]M)[A-Z]{3,5})+$"
)
_PACKED_STAMP = re.compile(r"\d{8}[:_T ]\d{4}(\d\d)?")  # 20240131T0730
_EARTH_ENGINE_STAMP = re.compile(r"\{type=Date, value=(-?\d{1,13})\}")  # {type=Date, value=1622505600000}
_FOOTNOTE = re.compile(r"(?<=\d)(?:[ -]?[a-zA-Z]| ?\((?:[a-zA-Z]|\d)\)| ?\*+| bis)$")  # b, (2) or * after a date
_DATE_IN_LABEL = re.compile(  # 20210601 in X20210601_rain; also 2021.06 or 2021-06-01T0730
    r"(?<!\d)(?P<year>19\d\d|20\d\d)(?P<mark>[-._]?)(?P<month>0[1-9]|1[0-2])"
    r"(?:(?P=mark)(?P<day>0[1-9]|[12]\d|3[01])(?:T?(?P<hour>[01]\d|2[0-3])(?P<minute>[0-5]\d)?(?:00)?)?)?"
    r"(?!\d)"
)
_THREE_NUMBERS = re.compile(r"(\d{1,4}) ?[-/. _] ?(\d{1,2}) ?[-/. _]{1,2} ?(\d{1,4})\.?")  # 2024-01-31 or 31.1.24
_TWO_NUMBERS = re.compile(r"(\d{4})[-/m](\d{1,2})|(\d{1,2})[-/](\d{4})|(\d\d?)/(\d\d?)")  # 2024-01, 1/2024 or 31/1
_FILLER_WORDS = re.compile(  # all but the date in "monday the 1st of may" or "1o de mayo"
    rf"(?<=\d)(st|nd|rd|th|er|o)\b|\b({any_of('dates.filler')}|{any_of('dates.weekdays')})\b"
)
_LETTERS, _DIGITS = re.compile(r"[^\W\d_]+"), re.compile(r"\d+")


def full_year(year: int) -> int:
    """Return the year in four digits. One of two digits is the latest that is not in the future."""
    return year if year >= 100 else year + (2000 if year <= dt.date.today().year % 100 else 1900)


def clock_seconds(cell: Cell) -> int | None:
    """Return the time of day in a cell, in seconds since midnight. Text must hold the time and nothing else."""
    if isinstance(cell, dt.timedelta):
        return round(cell.total_seconds())
    if isinstance(cell, dt.time | dt.datetime):
        return round(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6)
    return _parse_clock(cell.strip()) if isinstance(cell, str) else None


@lru_cache(maxsize=1 << 12)
def _parse_clock(text: str) -> int | None:
    """Return the seconds since midnight of a text such as 07:30, or None."""
    clock = _CLOCK.match(_TIME_ZONE.sub("", text))
    return _matched_seconds(clock) if clock else None


def _matched_seconds(clock: re.Match[str]) -> int | None:
    """Return the seconds since midnight of a matched time of day, or None if there is no such time."""
    hour, minute, second = (int(digits or 0) for digits in clock.group(1, 2, 3))
    if am_pm := clock[4]:
        hour = hour % 12 + (12 if am_pm in "pP" else 0)
    return hour * 3600 + minute * 60 + second if hour <= 24 and minute < 60 else None


def parse_date(cell: Cell) -> ParsedDate | None:
    """Return (form, three numbers of the date, seconds since midnight or -1), or None for a plain number or no date."""
    if isinstance(cell, str):
        return _parse_text(cell.strip().lstrip("'")) if 2 < len(cell) <= _MAX_DATE_LENGTH else None
    if isinstance(cell, dt.datetime):
        return _from_datetime(cell, has_clock=True)
    return (DateForm.NATIVE, cell.year, cell.month, cell.day, NO_CLOCK) if isinstance(cell, dt.date) else None


def _parse_text(text: str) -> ParsedDate | None:
    """Return the date in a text as (form, its three numbers, seconds since midnight or -1), or None if it has none."""
    # A logger's days and times each repeat, so the usual stamp is put together from two cached halves.
    first, _space, last = text.partition(" ")
    if ":" in last and (time := _parse_clock(last)) is not None and (date := _parse_day(first)):
        return (*date, time)
    if stamp := _EARTH_ENGINE_STAMP.fullmatch(text):
        moment = UNIX_EPOCH + dt.timedelta(milliseconds=int(stamp[1]))
        return _from_datetime(moment, has_clock=moment.time() != dt.time())
    if _PACKED_STAMP.fullmatch(text):
        return _parse_packed_digits(text[:8] + text[9:])
    seconds: int | None = NO_CLOCK
    if ":" in text and not text[-1].isdecimal():
        text = _TIME_ZONE.sub("", text)
    if clock := _CLOCK.search(text, max(text.find(":") - 3, 0)) or _CLOCK_AFTER_YEAR.search(text):
        text = text[: clock.start()].rstrip(" ,T-_:@")
        seconds = _matched_seconds(clock)
    if seconds is None:
        return None
    if clock and text.isdecimal() and len(text) == 8 and (packed := parse_number_date(text)):
        return (*packed[:4], seconds)
    if day := _parse_day(text):
        return (*day, seconds)
    day = _parse_day(text[: footnote.start()]) if (footnote := _FOOTNOTE.search(text)) else None
    is_whole = day and day[0] in (DateForm.YEAR_FIRST, DateForm.YEAR_LAST, DateForm.TWO_DIGIT)
    return (*day, seconds) if day and is_whole else None


def date_in_label(cell: Cell) -> tuple[str, str] | None:
    """Return the date inside a label such as X20210601_rain, in ISO form, and the rest of the label; or else None."""
    if not isinstance(cell, str) or len(cell) > _MAX_LABEL_LENGTH or " " in cell or not cell.strip("0123456789.,+-eE"):
        return None
    match = _DATE_IN_LABEL.search(cell)
    if not match or parse_date(cell):
        return None
    date = "-".join(filter(None, match.group("year", "month", "day")))
    clock = f" {match['hour']}:{match['minute'] or '00'}" if match["hour"] else ""
    rest = f"{cell[: match.start()].removeprefix('X')}_{cell[match.end() :]}"
    return date + clock, rest.strip("_.-")


def label_to_date(cell: Cell) -> Cell:
    """Return the ISO date inside a label such as X20210601_rain, or the cell itself if it is no such label."""
    return label[0] if (label := date_in_label(cell)) else cell


@lru_cache(maxsize=1 << 12)
def _parse_day(text: str) -> _ParsedDay | None:
    """Return (form, three numbers) for a date with no time of day, or None. The form says which number is which."""
    if match := _THREE_NUMBERS.fullmatch(text):
        first, second, third = map(int, match.groups())
        first_digits, last_digits = len(match[1]), len(match[3])
        if first_digits == 4 and last_digits <= 2:
            return DateForm.YEAR_FIRST, first, second, third
        if first_digits <= 2 and last_digits != 3:
            return DateForm.YEAR_LAST if last_digits == 4 else DateForm.TWO_DIGIT, first, second, third
        return None
    if match := _TWO_NUMBERS.fullmatch(text.lower()):
        if match[5]:
            return DateForm.DAY_MONTH, int(match[5]), int(match[6]), 0
        year, month = int(match[1] or match[4]), int(match[2] or match[3])
        return (DateForm.MONTH, year, month, 1) if 1 <= month <= 12 else None
    return _parse_worded_day(text)


def _parse_worded_day(text: str) -> _ParsedDay | None:
    """Return (form, year, month, day) for a date with words, such as 1st of May 2020, or None.

    Jan-21 has the year 0. Three numbers after a weekday stay in their written order.
    """
    folded = _FILLER_WORDS.sub(" ", fold(text).replace("°", ""))
    words, digits = _LETTERS.findall(folded), _DIGITS.findall(folded)
    if folded != fold(text) and not words and _THREE_NUMBERS.fullmatch(rest := folded.strip(" ,")):
        return _parse_day(rest)
    if len(words) != 1:
        return None
    may_be_nepali = len(digits) == 2 and any(len(year) == 4 and year >= _MIN_NEPALI_YEAR for year in digits)
    month = parse_month_name(words[0]) or (nepali_month(words[0]) if may_be_nepali else None)
    if not month:
        return None
    numbers = [int(number) for number in digits]
    match [max(len(number), 2) for number in digits]:
        case [4]:
            return DateForm.MONTH, numbers[0], month, 1
        case [2]:
            return DateForm.MONTH_NAME, 0, month, numbers[0]
        case [4, 2]:
            return DateForm.YEAR_FIRST, numbers[0], month, numbers[1]
        case [2, 2] | [2, 4]:
            return DateForm.YEAR_FIRST, full_year(numbers[1]), month, numbers[0]
    return None


def parse_number_date(cell: Cell) -> ParsedDate | None:
    """Return the date that a number stands for, as (form, three numbers, seconds since midnight or -1), or None.

    It may be written as 20240131, 31012024, 202401, 2024031, Excel's 45322, or Unix seconds.
    """
    try:
        number = float(cell.replace(",", ".") if isinstance(cell, str) else cell)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return None
    if MIN_SERIAL <= number <= MAX_SERIAL:
        moment = _EXCEL_EPOCH + dt.timedelta(seconds=round(number * SECONDS_PER_DAY))
        return _from_datetime(moment, has_clock=number % 1 > 0)
    if _MIN_UNIX_S < number < _MAX_UNIX_S:
        return _from_datetime(UNIX_EPOCH + dt.timedelta(seconds=number), has_clock=True)
    return _parse_packed_digits(str(int(number))) if 1e5 < number < 1e14 and number.is_integer() else None


def _from_datetime(moment: dt.datetime, has_clock: bool) -> ParsedDate:
    """Return (`DateForm.NATIVE`, year, month, day, seconds since midnight), with -1 seconds unless `has_clock`."""
    seconds = (clock_seconds(moment) or 0) if has_clock else NO_CLOCK
    return DateForm.NATIVE, moment.year, moment.month, moment.day, seconds


def _parse_packed_digits(digits: str) -> ParsedDate | None:
    """Return (form, three date numbers, second of day or -1) for YYYYDDD, YYYYMM[DD[hhmmss]] or DDMMYYYY, or None."""
    year, month = int(digits[:4]), int(digits[4:6])
    if year in _PACKED_YEARS:
        if len(digits) == 7 and 1 <= int(digits[4:]) <= 366:
            return _from_datetime(dt.datetime(year, 1, 1) + dt.timedelta(int(digits[4:]) - 1), has_clock=False)
        if len(digits) == 6 and 1 <= month <= 12:
            return DateForm.MONTH, year, month, 1, NO_CLOCK
        if len(digits) % 2 == 0 and 1 <= month <= 12:
            clock = digits[8:].ljust(6, "0")
            seconds = int(clock[:2]) * 3600 + int(clock[2:4]) * 60 + int(clock[4:])
            return DateForm.YEAR_FIRST, year, month, int(digits[6:8]), seconds if digits[8:] else NO_CLOCK
    if len(digits) in (7, 8) and int(digits[-4:]) in _PACKED_YEARS:
        return DateForm.YEAR_LAST, int(digits[:-6]), int(digits[-6:-4]), int(digits[-4:]), NO_CLOCK
    return None
