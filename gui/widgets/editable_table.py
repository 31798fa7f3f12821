"""A table like a spreadsheet: Tab goes right, Enter goes down to where Tab began, Paste fills, and Delete clears."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast
from pydantic import ValidationError
from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QStyleOptionViewItem, QWidget
from engine.core import InputError, Label, Model, _
from engine.study.validation_errors import to_input_error
from .primitives import ENTER_KEYS, LineEdit
from .table import RIGHT, ROOT_INDEX, BaseTableView, GridModel, Index, Role
from .theme import colours
from .typed_values import editable_number, parse_number

CellTexts = dict[tuple[int, int], str]  # by row and column


@dataclass(frozen=True)
class TypedRow:
    """A row whose values should make a `model`. It is false while it is empty."""

    model: type[Model]
    values: dict[str, Any] = field(default_factory=dict)
    unparsed: dict[str, tuple[str, InputError]] = field(default_factory=dict)  # each text and its error, by key

    @cached_property
    def validated(self) -> Model | InputError | None:
        """The row as its model, or its first error, or None if it is empty."""
        for key, (_text, error) in self.unparsed.items():
            return InputError(str(error), key)
        given = {key: value for key, value in self.values.items() if value is not None}
        try:
            return self.model.model_validate(given) if given else None
        except ValidationError as error:
            return to_input_error(error, self.model)

    def __bool__(self) -> bool:
        return self.validated is not None


class TypedRowsModel(GridModel):
    """Editable rows with a column for each label, and an empty last row. An invalid cell keeps its text."""

    edited = Signal()
    _rows: list[TypedRow]

    def __init__(self, labels: dict[str, Label], new_row: Callable[[], TypedRow]) -> None:
        super().__init__([new_row()], ())
        self._new_row, self._keys = new_row, list(labels)
        self._set_labels(labels)

    def _set_labels(self, labels: dict[str, Label]) -> None:
        self._labels = labels
        self._headings = [f"{_(one.title)} ({one.unit})" if one.unit else _(one.title) for one in labels.values()]

    @property
    def valid_rows(self) -> tuple[Any, ...]:
        return tuple(row.validated for row in self._rows if not isinstance(row.validated, InputError | None))

    def first_error(self) -> tuple[Index, str] | None:
        """Return the first invalid cell and a message that names it, or None if all are valid."""
        for number, row in enumerate(self._rows):
            if isinstance(error := row.validated, InputError):
                if error.key not in self._labels:  # the cells disagree, and no single one is at fault
                    return self.index(number, 0), _("Row {row}").format(row=number + 1) + f": {error}"
                place = _("Row {row}, {column}").format(row=number + 1, column=_(self._labels[error.key].title))
                return self.index(number, self._keys.index(error.key)), f"{place}: {error}"
        return None

    def reset_rows(self, *rows: TypedRow) -> None:
        self.beginResetModel()
        self._rows = [*rows, self._new_row()]
        self.endResetModel()

    def type_in(self, texts: CellTexts) -> None:
        """Enter these texts, given by row and column, as one edit. A cell that cannot be edited keeps its value."""
        row_count = max((line + 2 for (line, _section), text in texts.items() if text), default=0)
        if row_count > len(self._rows):
            self.beginInsertRows(ROOT_INDEX, len(self._rows), row_count - 1)
            self._rows += [self._new_row() for _line in range(len(self._rows), row_count)]
            self.endInsertRows()
        for (line, section), text in texts.items():
            index = self.index(line, section)
            if index.isValid() and not self.is_calculated(index) and text != self.data(index, Role.EditRole):
                self._rows[line] = self._with_text(self._rows[line], self._keys[section], text)
        self.dataChanged.emit(self.index(0, 0), self.index(len(self._rows) - 1, len(self._labels) - 1))
        self.edited.emit()

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if (text := str(value).strip()) != self.data(index, Role.EditRole):
            self.type_in({(index.row(), index.column()): text})
        return True

    def _with_text(self, row: TypedRow, key: str, text: str) -> TypedRow:
        """Return a copy of the row with this text parsed into one column, or kept with its error."""
        unparsed = {other: entry for other, entry in row.unparsed.items() if other != key}
        try:
            return TypedRow(row.model, row.values | {key: self._parse(key, text) if text else None}, unparsed)
        except InputError as error:
            return TypedRow(row.model, row.values | {key: None}, unparsed | {key: (text, error)})

    def _parse(self, key: str, text: str) -> Any:
        return parse_number(text, self._labels[key].unit)

    def _shown_value(self, row: TypedRow, key: str) -> Any:
        if key in row.unparsed:
            return row.unparsed[key][0]
        return "" if row.values.get(key) is None else row.values[key]

    def is_calculated(self, index: Index) -> bool:
        return False

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags if self.is_calculated(index) else flags | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, key = self._rows[index.row()], self._keys[index.column()]
        if role in (Role.DisplayRole, Role.EditRole, Role.UserRole):
            value = self._shown_value(row, key)
            return value if isinstance(value, str) or role == Role.UserRole else editable_number(value)
        if role == Role.BackgroundRole and isinstance(row.validated, InputError):
            return QColor(colours().warm) if row.validated.key in ("", key) else None
        return RIGHT if role == Role.TextAlignmentRole else None


class _CellDelegate(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return LineEdit(parent)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """End the editing at a key that leaves the cell, and pass that key on to the table."""
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and isinstance(editor, LineEdit):
            is_bare_key = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier and not editor.hasSelectedText()
            at_end = is_bare_key and event.key() == Qt.Key.Key_Right and editor.cursorPosition() == len(editor.text())
            is_paste = event.matches(QKeySequence.StandardKey.Paste)
            pastes_block = is_paste and re.search("[\t\n]", QApplication.clipboard().text().strip())
            if event.key() in ENTER_KEYS or at_end or pastes_block:
                self.commitData.emit(editor)
                self.closeEditor.emit(editor)
                cast(EditableTableView, self.parent()).keyPressEvent(event)
                return True
        return super().eventFilter(editor, event)


class EditableTableView(BaseTableView):
    sheet_pasted = Signal(str)  # cells that do not fit the columns, to be read as a file is

    def __init__(self, rows: TypedRowsModel | None = None, **properties: Any) -> None:
        super().__init__(**properties)
        self.setItemDelegate(_CellDelegate(self))
        self._tabbed_from: int | None = None
        self.setModel(rows)

    def set_cells(self, texts: CellTexts) -> None:
        cast(TypedRowsModel, self.model()).type_in(texts)

    def fits(self, texts: CellTexts) -> bool:
        """Return whether a pasted block holds plain values that suit these columns."""
        raise NotImplementedError

    def finish_typing(self) -> None:
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)

    def currentChanged(self, current: Index, previous: Index) -> None:
        """Forget where a run of Tab presses began, once the user leaves its row or goes back."""
        super().currentChanged(current, previous)
        if current.row() != previous.row() or current.column() <= (self._tabbed_from or 0):
            self._tabbed_from = None

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        """Close a cell's editor and move on as Excel does after Tab or Enter."""
        if hint == QStyledItemDelegate.EndEditHint.EditNextItem and self._tabbed_from is None:
            self._tabbed_from = self.currentIndex().column()
        super().closeEditor(editor, hint)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tabbed_from = None
        super().mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        current = self.currentIndex()
        if event.matches(QKeySequence.StandardKey.Paste):
            self._paste(QApplication.clipboard().text())
        elif event.matches(QKeySequence.StandardKey.Delete) or event.key() == Qt.Key.Key_Backspace:
            self.set_cells({(index.row(), index.column()): "" for index in self.selectedIndexes()})
        elif event.key() in ENTER_KEYS and current.flags() & Qt.ItemFlag.ItemIsEditable:
            step = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            row = min(max(current.row() + step, 0), self.model().rowCount() - 1)
            target = self.model().index(row, self.column_after_enter(row))
            self.selectionModel().setCurrentIndex(target, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        else:
            super().keyPressEvent(event)

    def column_after_enter(self, row: int) -> int:
        """Return the column that Enter moves to: the one where a run of Tabs began, or else the current one."""
        return self.currentIndex().column() if self._tabbed_from is None else self._tabbed_from

    def _paste(self, text: str) -> None:
        """Paste one value into all selected cells, or a block from the selection's corner, or emit `sheet_pasted`."""
        rows, columns = self.selected_block()
        current = self.currentIndex()
        top, left = (rows[0], columns[0]) if rows else (max(current.row(), 0), max(current.column(), 0))
        lines = [re.split("[\t;]", line) for line in text.rstrip().splitlines()]
        texts = {(top + r, left + c): cell.strip() for r, line in enumerate(lines) for c, cell in enumerate(line)}
        if len(texts) == 1:
            self.set_cells(texts | {(index.row(), index.column()): text.strip() for index in self.selectedIndexes()})
        elif texts and left + max(map(len, lines)) <= self.model().columnCount() and self.fits(texts):
            self.set_cells(texts)
        elif texts:
            self.sheet_pasted.emit(text)
