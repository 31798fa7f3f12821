"""The user's own sheet, with the cells that were read marked."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from engine.i18n import _
from engine.importing.grid import Sheet, column_letter
from engine.importing.interpretation import Interpretation, Mark

from ..theme import colours
from ..widgets.editors import Choices
from ..widgets.parts import Text, button, column, row
from ..widgets.table import LEFT, RIGHT, TOP, Grid, Index, Role
from .attempt import Attempt

WIDEST_COLUMN = 140


class _Model(QAbstractTableModel):
    def __init__(self, sheet: Sheet, found: Interpretation | None) -> None:
        super().__init__()
        self._sheet, self._found = sheet, found

    def rowCount(self, parent: Index = TOP) -> int:
        return self._sheet.row_count

    def columnCount(self, parent: Index = TOP) -> int:
        return self._sheet.column_count

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        place = index.row(), index.column()
        if role == Role.DisplayRole:
            return self._sheet.text(*place)
        if role == Role.TextAlignmentRole:
            return RIGHT if isinstance(self._sheet.cells[place], float | int) else LEFT
        if role == Role.BackgroundRole and self._found and (mark := self._found.mark(self._sheet.name, *place)):
            return QColor(colours().warm if mark is Mark.DATE else colours().tint)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        return column_letter(section) if orientation == Qt.Orientation.Horizontal else section + 1


class SheetView(QWidget):
    block_chosen = Signal(dict)  # the reading options that name it

    def __init__(self, attempt: Attempt) -> None:
        super().__init__()
        found = dict(enumerate(attempt.interpretations))
        self._sheets = [
            (document, sheet, found.get(number))
            for number, document in enumerate(attempt.documents)
            for sheet in document.sheets
        ]
        self.names, self.grid = Choices(), Grid()
        for document, sheet, _found in self._sheets:
            self.names.addItem(" – ".join(filter(None, (document.name or _("Pasted cells"), sheet.name))))
        self.names.setAccessibleName(_("Sheet"))
        self.grid.setSelectionMode(Grid.SelectionMode.ContiguousSelection)
        self.grid.horizontalHeader().setMaximumSectionSize(WIDEST_COLUMN)
        self.use_block = button(_("Read only the selected cells"), self._choose_block, "link")
        self.use_block.setToolTip(_("First select the table, with its dates and headings."))
        key = (Text(_("dates"), "dates", wrap=False), Text(_("values"), "values", wrap=False))
        self.setLayout(column(row((self.names, 1), *key, self.use_block), (self.grid, 1), spacing=4))
        if self._sheets:
            self.names.setCurrentIndex(self._most_telling(attempt))
            self._show(self.names.currentIndex())
        self.names.currentIndexChanged.connect(self._show)

    def _most_telling(self, attempt: Attempt) -> int:
        """A sheet of the file that failed, or else the first that was read."""
        ranks = [
            (found is None, sheet.name in found.marks if found else sheet.name == attempt.options.sheet)
            for _document, sheet, found in self._sheets
        ]
        return ranks.index(max(ranks))

    def _show(self, number: int) -> None:
        _document, sheet, found = self._sheets[number]
        self._model = _Model(sheet, found)
        self.grid.setModel(self._model)
        self.grid.selectionModel().selectionChanged.connect(self._offer_block)
        self._offer_block()
        if found and sheet.name in found.marks:
            first_row = int(np.argmax((found.marks[sheet.name] == Mark.VALUE).any(axis=1)))
            self.grid.scrollTo(self._model.index(max(first_row - 3, 0), 0), Grid.ScrollHint.PositionAtTop)
        self.grid.ensurePolished()
        self.grid.resizeColumnsToContents()

    def _offer_block(self) -> None:
        rows, columns = self.grid.selected_block()
        self.use_block.setEnabled(len(rows) * len(columns) > 1)

    def _choose_block(self) -> None:
        rows, columns = self.grid.selected_block()
        document, sheet, _found = self._sheets[self.names.currentIndex()]
        cells = f"{column_letter(columns[0])}{rows[0] + 1}:{column_letter(columns[-1])}{rows[-1] + 1}"
        self.block_chosen.emit({"cells": cells, "sheet": sheet.name if len(document.sheets) > 1 else None})
