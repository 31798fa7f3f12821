"""The columns that each hold one part of a date."""

import re
from collections.abc import Callable, Iterable
from enum import Enum
import numpy as np
from ...core import SECONDS_PER_DAY, Indices
from ..cells import heading_meaning, known_words, parse_month_name, plain_words, whole_number
from ..cells.date_cells import DateForm, clock_seconds, full_year, parse_date
from ..cells.dates import FORM, MAX_YEAR, MIN_YEAR
from ..common import Cell, Cells, cell_text, fill_down, sample_cells
from .block import MAX_TITLE_ROWS

ABSENT = -1
SPAN_FLAG = 10_000  # added to a year that is known to be the first of its table, as in the label 1990/91


# A dekad is a third of a month, or a half.
DatePart = Enum("DatePart", "DAY_OF_YEAR YEAR MONTH DEKAD PENTAD DAY HOUR MINUTE")


PartColumns = dict[DatePart, int]
_Parser = Callable[[Cell], int | None]

YEAR_WORDS = known_words("date_parts.year")
DATE_WORDS = known_words("dates.date")
_PART_WORDS = {
    DatePart.DAY_OF_YEAR: known_words("date_parts.day_of_year"),
    DatePart.YEAR: YEAR_WORDS,
    DatePart.MONTH: known_words("date_parts.month"),
    DatePart.DEKAD: known_words("date_parts.dekad"),
    DatePart.PENTAD: known_words("date_parts.pentad"),
    DatePart.DAY: known_words("date_parts.day"),
    DatePart.HOUR: known_words("date_parts.hour"),
    DatePart.MINUTE: known_words("date_parts.minute"),
}
_VALUE_HEADING = re.compile(  # "day of max", "rain days", "pp mm" or "mm day", which only seem to name part of a date
    r"max|min.+m|rain|chuva|lluvia|hujan|prec|^\w\w?\w?\w? m+$|change| va |^(mm|km|in|mj m 2) (day|dia|hari)$"
)
_YEAR_LABEL = re.compile(r"(?:[^\W\d]{1,5}\.?:? ?)?(\d{4})(?: ?[-/–] ?(\d{4}|\d\d))? ?\*?")  # WY 1990, 1990/91 or 1990*
_HOUR = re.compile(r"(\d{1,2})[.,]?((?<=[.,])[0-5]|[0-5]\d)? ?(?:h|hrs?|utc|wi[bt]a?)?")  # 7h, 7.3 or 0730 utc
_ORDINAL_SUFFIX = re.compile(r"(?<=\d)(st|nd|rd|th|er|[°º])$")  # st in 1st
_AVERAGE_WORDS = known_words("dates.month_average")
_NUMBERED_DEKAD = re.compile(r"(?:d|de[ck]\w*|das\w*) (i+|[123])|([123]) (?:st|nd|rd|a|er|e)\b.*")  # dek ii or 1 st
_DEKADS = {"i": 1, "ii": 2, "iii": 3, "1 10": 1, "11 20": 2} | {f"21 {last}": 3 for last in (28, 29, 30, 31, "end")}
_MAX_HEADING_WORDS = 4
_MIN_SHARE_WITH_HEADING, _MIN_SHARE_WITHOUT_HEADING = 0.5, 0.7  # of a column's cells that must hold the part
_MIN_NUMERIC_SHARE = 0.3  # of a column of years with no heading
_MIN_COUNTING_SHARE = 0.7


def parse_year(cell: Cell) -> int | None:
    """Return the four-digit year in a cell, or None. For a label such as 1990/91, return the first plus `SPAN_FLAG`."""
    year = whole_number(cell)
    if year is None and isinstance(cell, str):
        label = _YEAR_LABEL.fullmatch(cell.strip().replace(",", "").replace(".", ""))
        year = int(label[1]) if label else None
        if label and label[2]:
            return int(label[1]) + SPAN_FLAG if (int(label[1]) + 1 - int(label[2])) % 100 == 0 else None
    return year if year and MIN_YEAR <= year <= MAX_YEAR else None


def parse_dekad(cell: Cell) -> int | None:
    """Return which ten days of a month, from 1 to 3, a cell such as "II", "11-20", "D2" or "2nd" names, or None."""
    words = plain_words(cell_text(cell))
    if numbered := _NUMBERED_DEKAD.fullmatch(words):
        number = numbered[1] or numbered[2]
        return int(number) if number.isdecimal() else _DEKADS.get(number)
    return _DEKADS.get(words)


def _count_up_to(cell: Cell, last: int, first: int = 1) -> int | None:
    """Return the whole number in a cell if it lies from `first` to `last`, or else None."""
    number = whole_number(cell)
    return number if number is not None and first <= number <= last else None


def _parse_any_year(cell: Cell) -> int | None:
    """Return the four-digit year in a cell such as 98 or 1998, or None. 1990/91 gives 1990 plus `SPAN_FLAG`."""
    number = whole_number(cell)
    return parse_year(cell) or (None if number is None or 100 <= number < 1000 or number > 9999 else full_year(number))


def _parse_any_month(cell: Cell) -> int | None:
    """Return the month, from 1 to 12, in a cell such as 1, "Jan", "2020-01" or "Jan Average", or None."""
    if date := parse_date(cell):
        return date[2] if date[FORM] is DateForm.MONTH else None
    month = parse_month_name(cell) or _count_up_to(cell, 12)
    return month or parse_month_name(_AVERAGE_WORDS.sub("", plain_words(cell_text(cell))).strip())


def _parse_any_time(cell: Cell) -> int | None:
    """Return the seconds since midnight in a cell: 07:30, 7, 0730, "0730 UTC", 7.30, or Excel's fraction of a day."""
    if (seconds := clock_seconds(cell)) is not None:
        return seconds
    if isinstance(cell, float) and 0 < cell < 1:
        return round(cell * SECONDS_PER_DAY)
    time = _HOUR.fullmatch(cell_text(cell).lower())
    return int(time[1]) * 3600 + int((time[2] or "").ljust(2, "0")) * 60 if time and int(time[1]) <= 24 else None


_PARSERS: dict[DatePart, _Parser] = {
    DatePart.DAY_OF_YEAR: lambda cell: _count_up_to(cell, 366),
    DatePart.YEAR: _parse_any_year,
    DatePart.MONTH: _parse_any_month,
    DatePart.DEKAD: lambda cell: parse_dekad(cell) or _count_up_to(cell, 36),
    DatePart.PENTAD: lambda cell: _count_up_to(cell, 73),
    DatePart.DAY: lambda cell: _count_up_to(_ORDINAL_SUFFIX.sub("", cell) if isinstance(cell, str) else cell, 31),
    DatePart.HOUR: _parse_any_time,
    DatePart.MINUTE: lambda cell: _count_up_to(cell, 59, first=0),
}
_STRICT_PARSERS: dict[DatePart, _Parser] = {  # for cells that can be nothing else
    DatePart.YEAR: parse_year,
    DatePart.MONTH: parse_month_name,
    DatePart.DEKAD: parse_dekad,
    DatePart.HOUR: clock_seconds,
}


def parts_named(heading: str) -> list[DatePart]:
    """Return the parts of a date that a heading may name. One or two letters count only if they are all of it."""
    words = plain_words(heading.rpartition("\n")[2]) or plain_words(heading)
    if len(words.split()) > _MAX_HEADING_WORDS or _VALUE_HEADING.search(words):
        return []
    return [
        part
        for part, pattern in _PART_WORDS.items()
        if pattern.fullmatch(words) or any(len(word[0]) > 2 for word in pattern.finditer(words))
    ]


def names_date(heading: str) -> bool:
    return bool(DATE_WORDS.search(plain_words(heading)) or parts_named(heading))


def parsed_share(cells: list[Cell], parse: Callable[[Cell], object]) -> float:
    """Return the share of the cells, from 0 to 1, for which `parse` does not return None."""
    return sum(parse(cell) is not None for cell in cells) / max(len(cells), 1)


def has_digit(cell: Cell) -> bool:
    return any(map(str.isdigit, cell_text(cell)))


def find_part_columns(body: Cells, headings: dict[int, str], wanted: Iterable[DatePart]) -> PartColumns:
    """Return the index of the column that holds each wanted part of a date, known by its heading or its cells."""
    samples = {column: sample_cells(body[:, column]) for column in headings}
    parts: PartColumns = {}
    for part in wanted:
        free = [column for column in headings if column not in parts.values()]
        named = (column for column in free if part in parts_named(headings[column]))
        fit = [column for column in named if parsed_share(samples[column], _PARSERS[part]) >= _MIN_SHARE_WITH_HEADING]
        if part is DatePart.MINUTE:
            fit = [column for column in fit if column - 1 == parts.get(DatePart.HOUR)]
        if not fit and part in _STRICT_PARSERS:
            fit = [column for column in free if _is_unmistakably(part, samples[column], headings[column])]
        if fit:
            parts[part] = fit[0]
    return parts


def _is_unmistakably(part: DatePart, sample: list[Cell], heading: str) -> bool:
    """Return whether a column's cells show that it holds this part of a date, and its heading does not deny it."""
    if part is DatePart.HOUR and any(map(parse_date, sample)):
        return False
    if part in (DatePart.YEAR, DatePart.HOUR) and (heading_meaning(heading) or "max" in plain_words(heading)):
        return False
    cells = list(filter(has_digit, sample)) if part is DatePart.YEAR else sample
    is_numeric = len(cells) >= _MIN_NUMERIC_SHARE * len(sample)
    return is_numeric and parsed_share(cells, _STRICT_PARSERS[part]) >= _MIN_SHARE_WITHOUT_HEADING


def counting_column(body: Cells, columns: Iterable[int], part: DatePart) -> int | None:
    """Return the last of these columns whose numbers count up by ones through the days or the months, or None."""
    for column in sorted(columns, reverse=True):
        numbers = part_values(body[:MAX_TITLE_ROWS, column], part)
        numbers = numbers[numbers != ABSENT]
        if len(numbers) >= 3 and (np.diff(numbers) == 1).mean() >= _MIN_COUNTING_SHARE:
            return column
    return None


def part_values(cells: Cells, part: DatePart, filled_down: bool = False) -> Indices:
    """Return each cell's number as this part of a date, or -1 (`ABSENT`). Hours are in seconds since midnight."""
    parsed = {cell: _PARSERS[part](cell) for cell in set(cells)}
    if part is DatePart.YEAR and sum(parse_year(cell) is not None for cell in parsed) > 1:
        # Among full years, a single digit only numbers the column.
        parsed = {cell: year if len(cell_text(cell)) > 1 else None for cell, year in parsed.items()}
    values = np.array([ABSENT if (value := parsed[cell]) is None else value for cell in cells], np.int64)
    if not filled_down:
        return values
    is_written = values != ABSENT
    # A gap takes the number above it. A mistyped number is not a gap.
    is_written[~is_written] = [whole_number(cell) is not None for cell in cells[~is_written]]
    return fill_down(values, is_written)
