"""A file as sheets of cells, before anything is known of their meaning."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

Cell = str | float | int | dt.datetime | dt.date | dt.time | dt.timedelta  # an empty cell is ""
Cells = NDArray[np.object_]


def text_of(cell: Cell) -> str:
    """A cell as a spreadsheet would show it."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return f"{cell:.12g}"
    if isinstance(cell, dt.datetime):
        return cell.isoformat(" ", "minutes")
    return str(cell)


def column_letter(column: int) -> str:
    """The name that a spreadsheet gives to a column counted from 0."""
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(frozen=True, eq=False)
class Sheet:
    """A rectangle of cells. Rows and columns are counted from 0."""

    name: str
    cells: Cells

    @classmethod
    def of(cls, name: str, rows: Sequence[Sequence[Cell]]) -> Self:
        """Pad ragged rows with empty cells."""
        cells = np.full((len(rows), max(map(len, rows), default=0)), "", dtype=object)
        for index, row in enumerate(rows):
            cells[index, : len(row)] = row
        return cls(name, cells)

    @property
    def row_count(self) -> int:
        return int(self.cells.shape[0])

    @property
    def column_count(self) -> int:
        return int(self.cells.shape[1])

    def text(self, row: int, column: int) -> str:
        return text_of(self.cells[row, column])


@dataclass(frozen=True, eq=False)
class Document:
    """A workbook, or a text file as one sheet with no name."""

    name: str
    sheets: tuple[Sheet, ...]
