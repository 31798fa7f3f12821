"""The headings and titles of a list: a column of dated rows, which may start again several times on a sheet."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
import numpy as np
from ...core import Indices, _
from ..cells import Dates, is_number, parse_date, whole_number
from ..cells.units import OTHER_QUANTITY_UNIT, find_units
from ..cells.vocabulary import TOTAL, heading_meaning, plain_words
from ..common import Cell, Cells, Kind, cell_text
from .block import Block, Field, Scan
from .date_parts import ABSENT, SPAN_FLAG, DatePart, PartColumns, names_date, part_values
from .years import year_in_line

_MAX_HEADING_ROWS = 10
_MAX_TITLE_DATES = 3
_MAX_UNIT_LENGTH = 11
_MIN_CODE_HEADING = 1000  # a whole number from here on can be a heading: a year, or a station's code
_DateReader = Callable[[Indices, list[str]], Dates]  # takes a block's rows and its title


def list_blocks(
    scan: Scan, layout: str, rows: Indices, date_columns: list[int], columns: range, read_dates: _DateReader
) -> Iterator[Block]:
    """Yield a dated table for each run of these rows that has its own headings."""
    finder = _HeadingFinder(scan, date_columns, columns)
    starts = [
        index + 1
        for index in np.flatnonzero(np.diff(rows) > 1).tolist()
        if any(map(finder.starts_new_table, range(rows[index] + 1, rows[index + 1])[-_MAX_HEADING_ROWS:]))
    ]
    top = 0
    for start, end in pairwise([0, *starts, len(rows)]):
        body = rows[start:end]
        may_be_title = start == 0 and end <= _MAX_TITLE_DATES and starts
        if may_be_title and not any(map(finder.is_main_heading, range(body[0]))):
            continue
        heading_rows = finder.heading_rows(range(top, body[0]))
        title_end = heading_rows[0] if heading_rows else body[0]
        # Where tables stand side by side, each has the title over its own columns.
        title_columns = slice(columns.start, columns.stop if columns.stop < scan.cells.shape[1] else None)
        title = scan.lines(range(top, title_end), title_columns)
        top = body[-1] + 1
        if labels := {column: finder.heading(heading_rows, column) for column in finder.value_columns}:
            _refuse_split_decimals(scan, body, labels)
            near = range(title_end, body[0])[:_MAX_HEADING_ROWS]
            year = year_in_line(" ; ".join(scan.heading(row, column) for row in near for column in columns))
            is_only_year = year and year < SPAN_FLAG and not any(map(year_in_line, (*title, scan.sheet.name)))
            read = partial(read_dates, body, [*title, str(year)] if is_only_year else title)
            fields = [Field(heading, np.array([column])) for column, heading in labels.items()]
            yield Block(scan, layout, body, fields, title, date_columns=date_columns, read_dates=read, labels=labels)


def time_of_day(body: Cells, parts: PartColumns) -> Indices:
    """Return each row's seconds since midnight from the columns of hours and minutes, or -1 where it has no hour."""
    seconds = part_values(body[:, parts[DatePart.HOUR]], DatePart.HOUR)
    if DatePart.MINUTE not in parts:
        return seconds
    minutes = part_values(body[:, parts[DatePart.MINUTE]], DatePart.MINUTE).clip(0)
    return np.where(seconds == ABSENT, ABSENT, seconds + 60 * minutes)


class _HeadingFinder:
    """The tests that tell the rows of headings of one list from its titles and its data."""

    def __init__(self, scan: Scan, date_columns: list[int], columns: range) -> None:
        self.scan, self.date_columns, self.columns = scan, date_columns, columns
        self.value_columns = [column for column in columns if column not in date_columns]

    def starts_new_table(self, row: int) -> bool:
        """Return whether a row amid dated rows is a new heading: a word such as "Date", with no values beside it."""
        if not self._names_date(row):
            return False
        others = self._other_cells(row)
        return not all(map(is_number, others)) or all((whole_number(cell) or 0) >= _MIN_CODE_HEADING for cell in others)

    def is_main_heading(self, row: int) -> bool:
        """Return whether a row has a word such as "Date" over the dates, and other cells of which none is a date."""
        others = self._other_cells(row)
        return self._names_date(row) and bool(others) and not any(map(parse_date, others))

    def heading_rows(self, above: range) -> list[int]:
        """Return the indices, from 0, of those rows above a list that hold its headings."""
        near = above[-_MAX_HEADING_ROWS:]
        filled = [row for row in near if any(plain_words(self.scan.heading(row, column)) for column in self.columns)]
        if filled and any(map(parse_date, self._filled_value_cells(filled[-1]))):
            return []  # a list of facts about the station runs right down to the values
        if main := list(filter(self.is_main_heading, filled)):
            top = main[-1]
            while top - 1 in main and self._count_filled(top - 1) >= self._count_filled(top):
                top -= 1
        elif worded := [row for row in filled if any(map(_is_words, self._filled_value_cells(row)))]:
            top = worded[-1]
        else:
            return []
        if top - 1 in filled and self._has_headings_above(top):
            top -= 1
        # A row of numbers below it holds column formats such as 14n, or the values of a mistyped date.
        return [top, *(row for row in filled if row > top and not all(map(is_number, self._filled_value_cells(row))))]

    def heading(self, rows: list[int], column: int) -> str:
        """Return a column's heading, with a line for each of these rows that has text for it."""
        text = self.scan.heading
        lines = [text(row, column) for row in rows]
        # A heading over several columns is written only in the first of them.
        while len(rows) > 1 and not lines[0] and column > max(self.date_columns) + 1 and text(rows[1], column):
            column -= 1
            lines[0] = text(rows[0], column)
        return "\n".join(line.replace("\n", " ") for line in lines if line)

    def _names_date(self, row: int) -> bool:
        texts = (self.scan.heading(row, column) for column in self.date_columns)
        return any(names_date(text) and not TOTAL.search(plain_words(text)) for text in texts)

    def _other_cells(self, row: int) -> list[Cell]:
        """Return the filled cells of a whole row of the sheet, apart from those in the columns of dates."""
        cells = enumerate(self.scan.cells[row])
        return [cell for column, cell in cells if cell != "" and column not in self.date_columns]

    def _filled_value_cells(self, row: int) -> list[Cell]:
        """Return the cells of a row that are not empty, in the list's columns other than those of dates."""
        return [cell for cell in self.scan.cells[row, self.value_columns] if cell != ""]

    def _count_filled(self, row: int) -> int:
        return sum(self.scan.cells[row, column] != "" for column in self.columns)

    def _has_headings_above(self, row: int) -> bool:
        """Return whether the row above holds headings too: those that group these, or the names for these units."""
        texts = list(filter(None, map(cell_text, self._filled_value_cells(row))))
        corner = self.scan.heading(row - 1, min(self.date_columns))
        count_above = self._count_filled(row - 1)
        if all(map(_is_unit, texts)) or len(set(texts)) < len(texts):
            return count_above > (1 if corner else 0)
        return not corner and not self.scan.heading(row - 1, self.columns[0]) and (count_above > 1 or len(texts) > 1)


def _is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell)) and not parse_date(cell)


def _is_unit(text: str) -> bool:
    if len(text) > _MAX_UNIT_LENGTH or heading_meaning(text):
        return False
    return bool(OTHER_QUANTITY_UNIT.search(text)) or any(find_units(text, kind) for kind in Kind)


def _refuse_split_decimals(scan: Scan, rows: Indices, labels: dict[int, str]) -> None:
    """Raise an error if commas both separate the cells and mark the decimals, so that 1,5 fell into two cells."""
    last = max((column for column, heading in labels.items() if heading), default=None)
    if scan.sheet.separator != "," or last is None or last + 1 not in labels:
        return
    for row in rows[scan.cells[rows, last + 1] != ""][:1]:
        whole, decimals = (cell_text(cell) for cell in scan.cells[row, last : last + 2])
        if whole.lstrip("-").isdecimal() and decimals.replace(".", "").isdecimal():
            message = _(
                "Row {row} has more cells than there are headings: a comma in a number seems to have split it in two. "
                "Save the file with semicolons between the cells, or as xlsx."
            )
            raise scan.request.error(message.format(row=row + 1))
