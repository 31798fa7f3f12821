"""The table into which the field readings of one gauging are typed or pasted."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView
from engine.core import InputError, labels_of
from engine.gauging.readings import Row
from ...widgets.editable_table import CellTexts, EditableTableView, TypedRow, TypedRowsModel
from ...widgets.table import ROOT_INDEX, wrap_headings

Cells = tuple[TypedRow, ...]


class ReadingsModel(TypedRowsModel):
    def __init__(self, model: type[Row], title: str) -> None:
        super().__init__(labels_of(model), partial(TypedRow, model))
        self._title = title

    def load(self, rows: Sequence[Row]) -> None:
        self.reset_rows(*(TypedRow(type(row), vars(row)) for row in rows))

    @property
    def cells(self) -> Cells:
        """Every row, except the empty ones at the end."""
        filled = (number for number in range(len(self._rows), 0, -1) if self._rows[number - 1])
        return tuple(self._rows[: next(filled, 0)])

    def readings(self) -> tuple[Row, ...]:
        """Return the rows that are not empty, or raise `InputError` at the first invalid one."""
        if error := self.first_error():
            raise InputError(f"{self._title}. {error[1]}")
        return self.valid_rows

    def insert_row(self, row: int) -> None:
        self.beginInsertRows(ROOT_INDEX, row, row)
        self._rows.insert(row, self._new_row())
        self.endInsertRows()
        self.edited.emit()

    def first_difference(self, cells: Cells) -> tuple[int, int]:
        """Return the row and the column of the first cell in which these rows differ from the table's, or 0, 0."""
        for line, (old, new) in enumerate(zip_longest(self._rows, cells, fillvalue=self._new_row())):
            for section, key in enumerate(self._keys):
                if self._shown_value(old, key) != self._shown_value(new, key):
                    return line, section
        return 0, 0


class ReadingsGrid(EditableTableView):
    """The view of a `ReadingsModel`, in which the Insert key adds a row."""

    def __init__(self, model: type[Row], title: str) -> None:
        self.rows = ReadingsModel(model, title)
        super().__init__(self.rows, accessibleName=title)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        wrap_headings(self, lines=3)
        count = self.rows.columnCount()
        headings = " ".join(self.rows.headerData(section, Qt.Orientation.Horizontal) for section in range(count))
        widest_word = max(map(self.fontMetrics().horizontalAdvance, headings.split()))  # a word cannot wrap
        padding = 8 if count > 3 else 16
        self.setMinimumWidth((widest_word + padding) * count + 24)

    def fits(self, texts: CellTexts) -> bool:
        """Return whether pasted cells can go straight into the table: they hold no letter but an exponent's E."""
        return not any(re.search(r"[^\W\deE]", text) for text in texts.values())

    def show_cells(self, cells: Cells) -> None:
        """Replace the cells, and move the cursor to the first one that changes."""
        if cells != self.rows.cells:
            line, section = self.rows.first_difference(cells)
            self.rows.reset_rows(*cells)
            self.setCurrentIndex(self.rows.index(min(line, len(cells)), section))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Insert:
            self.rows.insert_row(max(self.currentIndex().row(), 0))
        else:
            super().keyPressEvent(event)
