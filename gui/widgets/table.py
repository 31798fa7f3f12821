"""The base of all table views, and the panel that shows any of the engine's tables."""

import csv
import io
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any
from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QPushButton, QTableView, QWidget
from engine.core import Cell, Table, _
from engine.views.text import cell_text
from .primitives import PlainLabel, button, column, row

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT_INDEX = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
MAX_COLUMN_WIDTH = 420


class BaseTableView(QTableView):
    """A table view whose Ctrl+C copies each cell's `UserRole` value, or else its text, for a spreadsheet."""

    def __init__(self, **properties: Any) -> None:
        super().__init__(wordWrap=False, **properties)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setMinimumSectionSize(16)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setResizeContentsPrecision(100)
        self.horizontalHeader().setMaximumSectionSize(MAX_COLUMN_WIDTH)
        self.horizontalHeader().setHighlightSections(False)

    def copy_button(self) -> QPushButton:
        return copy_button(self._copy_all)

    def _copy_all(self) -> None:
        self.copy(range(self.model().rowCount()), range(self.model().columnCount()), with_headings=True)

    def selected_block(self) -> tuple[range, range]:
        """Return the rows and columns of the rectangle round the selection."""
        selection = self.selectionModel().selection()
        if not (ranges := [selection.at(number) for number in range(selection.count())]):
            return range(0), range(0)
        rows = range(min(block.top() for block in ranges), max(block.bottom() for block in ranges) + 1)
        return rows, range(min(block.left() for block in ranges), max(block.right() for block in ranges) + 1)

    def copy(self, rows: range, columns: range, with_headings: bool = False) -> None:
        """Copy this block of cells to the clipboard as tab-separated text, with the numbers' full values."""
        model = self.model()
        lines = [[model.headerData(section, Qt.Orientation.Horizontal) for section in columns]] if with_headings else []
        for line in rows:
            cells = [model.index(line, section) for section in columns]
            lines.append([cell.data() if (value := cell.data(Role.UserRole)) is None else value for cell in cells])
        copy_rows(lines)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy(*self.selected_block())
        else:
            super().keyPressEvent(event)


def copy_button(copy: Callable[[], None]) -> QPushButton:
    return button(_("Copy"), copy, "link", toolTip=_("Copy the whole table, to paste it into Excel."))


def copy_rows(lines: Iterable[Iterable[Cell]]) -> None:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(map(_clipboard_text, line) for line in lines)
    QApplication.clipboard().setText(text.getvalue())


def wrap_headings(grid: BaseTableView, lines: int) -> None:
    header = grid.horizontalHeader()
    header.setDefaultAlignment(Qt.AlignmentFlag(Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap.value))
    header.setFixedHeight(lines * grid.fontMetrics().height() + 8)


def _clipboard_text(cell: Cell) -> str:
    """Return the cell as text: a number with the system's decimal mark, or text that cannot start a formula."""
    if isinstance(cell, float | int):
        return "" if math.isnan(cell) else f"{cell:.10g}".replace(".", QLocale().decimalPoint())
    text = str(cell or "")
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


class GridModel(QAbstractTableModel):
    """Numbered rows under headings. A subclass gives each cell's `data`."""

    def __init__(self, rows: Sequence[Any], headings: Sequence[str], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._rows, self._headings = rows, headings

    def rowCount(self, parent: Index = ROOT_INDEX) -> int:
        return len(self._rows)

    def columnCount(self, parent: Index = ROOT_INDEX) -> int:
        return len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        return self._headings[section] if orientation == Qt.Orientation.Horizontal else section + 1


class TableModel(GridModel):
    def __init__(self, table: Table, parent: QWidget) -> None:
        super().__init__((), (), parent)
        self.set_table(table)

    def set_table(self, table: Table) -> None:
        self.layoutAboutToBeChanged.emit()
        self.table, self._rows = table, table.rows
        self._headings = [table_column.heading for table_column in table.columns]
        samples = ([cells[section] for cells in table.rows[:400]] for section in range(len(table.columns)))
        self._alignments = [RIGHT if any(isinstance(cell, float | int) for cell in one) else LEFT for one in samples]
        for index in self.persistentIndexList():
            self.changePersistentIndex(index, self.index(index.row(), index.column()))
        self.layoutChanged.emit()

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.table.rows[index.row()][index.column()]
        if role == Role.DisplayRole or (role == Role.ToolTipRole and isinstance(cell, str) and "<" not in cell):
            return cell_text(cell, self.table.columns[index.column()])
        if role == Role.UserRole and isinstance(cell, float | int):
            return float(cell)
        return self._alignments[index.column()] if role == Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole and orientation == Qt.Orientation.Horizontal:
            return self._alignments[section].value | Qt.TextFlag.TextWordWrap.value
        return super().headerData(section, orientation, role)


class TablePanel(QWidget):
    def __init__(self, table: Table) -> None:
        super().__init__()
        self.table = table
        self.grid = BaseTableView(accessibleName=table.title, showGrid=False, alternatingRowColors=True)
        self.grid.setModel(TableModel(table, self))
        self.grid.verticalHeader().hide()
        self.grid.ensurePolished()
        self.grid.resizeColumnsToContents()
        header = self.grid.horizontalHeader()
        self.widths = [header.sectionSize(section) for section in range(header.count())]
        self.natural_width = sum(self.widths) + 24  # in pixels, to show every column in full
        header.setStretchLastSection(True)
        self.copy = self.grid.copy_button()
        heading = row((PlainLabel(table.title, "strong"), 1), self.copy)
        caption = [PlainLabel(table.caption, "quiet")] if table.caption else []
        self.setLayout(column(heading, (self.grid, 1), *caption, spacing=4))

    def resizeEvent(self, event: object) -> None:
        spare = max(self.width() - self.natural_width, 0) // len(self.widths)
        for section, width in enumerate(self.widths):
            self.grid.setColumnWidth(section, width + spare)
