"""The result of every layout: a table whose cells have dates, before any of them is parsed as a number."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
import numpy as np
from ...core import Indices
from ..cells import Dates
from ..common import Cells, Request, Sheet, cell_text, column_letter

MAX_TITLE_ROWS = 400  # a table begins within this many rows of the top
_MAX_LEGEND_ROWS = 300
_MAX_NUMBERS_IN_TEXT_ROW = 4
_MAX_HEADING_ROWS = _MAX_HEADING_WORDS = 3


@dataclass(frozen=True, eq=False)
class Scan:
    """A sheet being searched. `cells` are its own, but empty outside the range that the user gave."""

    sheet: Sheet
    cells: Cells
    request: Request

    def heading(self, row: int, column: int) -> str:
        """Return the text of a cell, or "" for a row above the first."""
        return cell_text(self.cells[row, column]) if row >= 0 else ""

    def lines(self, rows: range | Indices, columns: slice = slice(None)) -> list[str]:
        """Return a line of text for each of these rows, leaving out those that are empty or hold many numbers."""
        lines = []
        for row in rows[-_MAX_LEGEND_ROWS:]:
            texts = [cell_text(cell) for cell in self.sheet.cells[row, columns] if cell != ""]
            if texts and sum(not text.strip("0123456789.,- ") for text in texts) <= _MAX_NUMBERS_IN_TEXT_ROW:
                lines.append(" ".join(texts))
        return lines


@dataclass(frozen=True, eq=False)
class Field:
    """One quantity: a column of a list, or the twelve or thirty-one columns of a cross table."""

    heading: str  # a line for each row of headings
    columns: Indices


@dataclass(frozen=True, eq=False)
class Block:
    """A table on a sheet, with a date for each of its values."""

    scan: Scan
    layout: str  # its name, for the user
    rows: Indices
    fields: list[Field]
    title: list[str]  # the lines above it
    date_columns: list[int]  # the columns that hold dates or their parts
    read_dates: Callable[[], Dates]  # called only once the block is chosen, because it may raise a question
    labels: dict[int, str] = field(default_factory=dict)  # headings of columns that may hold, say, a row's station
    dated_heading_cells: list[tuple[int, Indices]] = field(default_factory=list)  # each a row and its columns

    @cached_property
    def dates(self) -> Dates:
        """The timestamp of each value cell, as a grid of the table's rows by the columns of one quantity."""
        return self.read_dates()

    @cached_property
    def date_headings(self) -> list[str]:
        """The short texts just above the columns of dates."""
        above = range(max(self.rows[0] - _MAX_HEADING_ROWS, 0), self.rows[0])
        texts = (self.scan.heading(row, column) for column in self.date_columns for row in above)
        return [text for text in texts if 0 < len(text.split()) <= _MAX_HEADING_WORDS and "=" not in text]

    @property
    def columns(self) -> range:
        """The sheet's columns, counted from 0, from the table's first of dates or values to its last."""
        used = [*self.date_columns, *(int(column) for quantity in self.fields for column in quantity.columns)]
        return range(min(used), max(used) + 1)

    @property
    def address(self) -> str:
        """The range of the table with its last row of headings, such as B5:N40."""
        first, last = column_letter(self.columns[0]), column_letter(self.columns[-1])
        return f"{first}{max(self.rows[0], 1)}:{last}{self.rows[-1] + 1}"


def rows_outside(scan: Scan, blocks: list[Block]) -> Indices:
    """Return the indices, from 0, of the rows of a sheet that belong to none of these tables."""
    is_outside = np.ones(len(scan.cells), bool)
    for block in blocks:
        is_outside[block.rows] = False
    return np.flatnonzero(is_outside)


def legend_lines(scan: Scan, blocks: list[Block]) -> list[str]:
    """Return the lines of text above, between and below the tables of a sheet."""
    rows = rows_outside(scan, blocks)
    return scan.lines(rows[:_MAX_LEGEND_ROWS]) + scan.lines(rows[_MAX_LEGEND_ROWS:])
