"""A file as sheets of cells, before anything is known of their meaning, and the limits on their size."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TypeVar
import numpy as np
from numpy.typing import NDArray
from ...core import Mask, _

Cell = str | float | int | dt.datetime | dt.date | dt.time | dt.timedelta  # an empty cell is ""
Cells = NDArray[np.object_]
Position = tuple[int, int]  # a row and a column, counted from 0
UNCALCULATED = "#FORMULA"  # stands for a formula with no stored result, which is missing like Excel's own errors
_GOLDEN_RATIO_STEP = 0.6180339887
_T = TypeVar("_T", bound=np.generic)
MAX_ROWS = 3_000_000
MAX_CELLS = 40_000_000
MAX_BYTES = 500_000_000  # of a file, and of a workbook once it is unpacked
MAX_HEADING_LINES = 200  # the lines of a text file in which headings are put over their columns


def cell_text(cell: Cell) -> str:
    """Return a cell's text, as a spreadsheet would show it."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return f"{cell:.12g}"
    if isinstance(cell, dt.datetime):
        return cell.isoformat(" ", "minutes")
    return str(cell)


def column_letter(column: int) -> str:
    """Return the letters that a spreadsheet gives to a column counted from 0: A for 0, AA for 26."""
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_index(letters: str) -> int:
    """Return the column, counted from 0, that a spreadsheet's letters name: 0 for A, 26 for AA."""
    return sum(26**place * (ord(letter) - ord("A") + 1) for place, letter in enumerate(reversed(letters.upper()))) - 1


def cell_address(row: int, column: int) -> str:
    """Return the address, such as B3, of a row and a column counted from 0."""
    return f"{column_letter(column)}{row + 1}"


def cells_of(rows: Sequence[Sequence[Cell]], min_shape: tuple[int, int] = (0, 0)) -> Cells:
    """Return the rows as a 2-D array of at least `min_shape`, padded with empty cells."""
    widths = np.zeros(max(len(rows), min_shape[0]), np.int64)
    widths[: len(rows)] = np.fromiter(map(len, rows), np.int64, len(rows))
    width = int(widths.max(initial=min_shape[1]))
    check_extent(len(widths), width)
    cells = np.full((len(widths), width), "", dtype=object)
    cells[np.arange(width) < widths[:, None]] = np.fromiter(chain.from_iterable(rows), object, int(widths.sum()))
    return cells


def sample_cells(cells: Cells, size: int = 200) -> list[Cell]:
    """Return up to `size` filled cells from all along a column, in order."""
    filled = cells[cells != ""]
    if len(filled) > size:
        # Steps of the golden ratio cannot keep in phase with a cycle in the rows, as equal steps can.
        filled = filled[np.unique((np.arange(size) * _GOLDEN_RATIO_STEP % 1 * len(filled)).astype(np.int64))]
    return list(filled)


def fill_down(values: NDArray[_T], known: Mask) -> NDArray[_T]:
    """Return the values with each unknown one replaced by the last known one above it, as under a merged cell."""
    return values[np.maximum.accumulate(np.where(known, np.arange(len(values)), 0))]


@dataclass(frozen=True, eq=False)
class Sheet:
    """A rectangle of cells. Rows and columns are counted from 0."""

    name: str
    cells: Cells
    separator: str = ""  # between the cells of a text file
    hidden: bool = False
    hidden_rows: tuple[int, ...] = ()
    strays: tuple[Position, ...] = ()  # the cells that were left out because they lie far from the rest
    uncalculated: tuple[Position, ...] = ()  # the formulas that have no stored result
    from_1904: bool = False  # whether the workbook counts its days from that year

    @property
    def row_count(self) -> int:
        return int(self.cells.shape[0])

    @property
    def column_count(self) -> int:
        return int(self.cells.shape[1])

    def text(self, row: int, column: int) -> str:
        """Return the text of a cell as a spreadsheet would show it. Rows and columns count from 0."""
        return cell_text(self.cells[row, column])


@dataclass(frozen=True, eq=False)
class Document:
    """A workbook, or a text file as one sheet with no name."""

    name: str
    sheets: tuple[Sheet, ...]


class Unreadable(Exception):
    """The reason why a file cannot be opened, with the remedy. It becomes an `InputError` that names the file."""


def check_bytes(size: int) -> None:
    """Raise `Unreadable` if a size in bytes is over the limit."""
    if size > MAX_BYTES:
        message = _("It holds {size:,} MB, over the limit of {limit:,} MB. Copy the table that you need to a new file.")
        raise Unreadable(message.format(size=math.ceil(size / 10**6), limit=MAX_BYTES // 10**6))


def check_extent(rows: int, columns: int) -> None:
    """Raise `Unreadable` if a sheet of this shape has too many rows or cells."""
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        message = _(
            "It is larger than the limit of {rows:,} rows or {cells:,} cells. "
            "Look for a stray entry far from the table, or copy the dates and values that you need to a new file."
        )
        raise Unreadable(message.format(rows=MAX_ROWS, cells=MAX_CELLS))
