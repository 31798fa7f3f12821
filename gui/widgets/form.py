"""The form of every step, which passes its values to `commit` as they are typed, and shows each field's error."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, cast
from pydantic import ValidationError
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QWidget
from engine.core import CUBIC_METRES, FlowUnit, InputError, Model, _
from engine.study.validation_errors import to_input_error
from ..state.history import undo_group
from .containers import CollapsibleSection
from .editors import CheckBoxEditor, Editor, create_editor
from .fields import Field
from .input import InputWidget, reveal_and_focus
from .primitives import PlainLabel, column, make_frame, row

FORM_WIDTH = 720  # in a wider form the units would stand too far from their fields
NARROW_LABEL_WIDTH = 150  # a form with such labels is narrow, so its help and errors take its whole width
ERROR_DELAY_MS = 900  # before an error is shown, since "0." may be the start of "0.5"
Values = dict[str, Any]
Commit = Callable[[Values], None]  # may raise `ValidationError` or `InputError`


class Form(InputWidget):
    checked = Signal()

    def __init__(
        self,
        fields: Sequence[Field],
        values: Mapping[str, Any] | Model | None,
        commit: Commit,
        *,
        flow_unit: FlowUnit = CUBIC_METRES,
        label_width: int = 130,
        with_help: bool = True,
        fold_title: str = "",
        as_typed: bool = True,
    ) -> None:
        super().__init__()
        self._commit, self._hidden = commit, set[str]()
        self.editors = {field.key: cast(Editor, (field.editor or create_editor)(field, flow_unit)) for field in fields}
        self._places: dict[str, tuple[QGridLayout, int]] = {}  # each field's grid, and its first row there
        self.errors: dict[str | None, PlainLabel] = {key: PlainLabel(role="error") for key in (None, *self.editors)}
        self._timer = QTimer(self, singleShot=True, interval=ERROR_DELAY_MS)
        self._timer.timeout.connect(self._show_errors)
        groups: dict[str, list[Editor]] = {"": []}
        for editor in self.editors.values():
            advanced = (fold_title or _("Advanced settings")) if editor.field.label.advanced else ""
            groups.setdefault(editor.field.fold or advanced, []).append(editor)
        grids = {title: make_frame(self._build_grid(group, label_width, with_help)) for title, group in groups.items()}
        self.folds = {title: CollapsibleSection(title, grid) for title, grid in grids.items() if title}
        self.setLayout(column(grids[""], *self.folds.values(), self.errors[None], spacing=4))
        self.set_values(values)
        for editor in self.editors.values():
            (editor.edited if as_typed else editor.finished).connect(self._commit_edit)
            editor.finished.connect(self._show_errors)

    def _build_grid(self, editors: list[Editor], label_width: int, with_help: bool) -> QGridLayout:
        """Return a grid with four rows for each editor: the field, its error, its help, and a gap."""
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(1, 1)
        for editor in editors:
            label = editor.field.label
            grid_row = grid.rowCount()
            self._places[editor.field.key] = grid, grid_row
            unit_in_title = editor.wide and label.unit and not editor.unit
            title = PlainLabel(f"{_(label.title)} ({_(label.unit)})" if unit_in_title else _(label.title))
            start = 0 if editor.wide or isinstance(editor, CheckBoxEditor) or label_width <= NARROW_LABEL_WIDTH else 1
            if isinstance(editor, CheckBoxEditor):
                title.mousePressEvent = lambda event, box=editor.box: box.click()  # type: ignore[method-assign,misc]
                grid.addLayout(row(editor, (title, 1), spacing=4), grid_row, 0, 1, 3)
            elif editor.wide:
                heading = row((title, 1), editor.unit) if editor.unit else title
                grid.addLayout(column(heading, editor, spacing=2), grid_row, 0, 1, 3)
            else:
                title.setFixedWidth(label_width)
                grid.addWidget(title, grid_row, 0)
                grid.addWidget(editor, grid_row, 1, 1, 1 if editor.unit else 2, Qt.AlignmentFlag.AlignVCenter)
                if editor.unit:
                    grid.addWidget(editor.unit, grid_row, 2)
            grid.addWidget(self.errors[editor.field.key], grid_row + 1, start, 1, -1)
            if with_help and label.help:
                grid.addWidget(PlainLabel(_(label.help), "quiet"), grid_row + 2, start, 1, -1)
            grid.setRowMinimumHeight(grid_row + 3, 10 if with_help else 6)
            for part in (title, editor):
                part.setToolTip(_(label.help))
        return grid

    @property
    def is_expanded(self) -> bool:
        return any(fold.is_expanded for fold in self.folds.values())

    def set_expanded(self, shown: bool) -> None:
        for fold in self.folds.values():
            fold.set_expanded(shown)

    def add_below(self, key: str, note: QWidget) -> None:
        grid, grid_row = self._places[key]
        note.setContentsMargins(0, 0, 0, grid.rowMinimumHeight(grid_row + 3))
        grid.addWidget(note, grid_row + 3, 0, 1, -1)

    def hide_unused(self, unused: set[str]) -> None:
        """Hide the fields with these keys and show the others. One with an error stays, to be corrected."""
        hidden = unused - set(self._messages)
        changed, self._hidden = hidden ^ self._hidden, hidden
        for key in changed & set(self._places):
            grid, grid_row = self._places[key]
            grid.setRowMinimumHeight(grid_row + 3, 0 if key in hidden else 6)
            for number in range(3):
                if (item := grid.itemAtPosition(grid_row, number)) and (widget := item.widget()):
                    widget.setVisible(key not in hidden)

    def set_values(self, values: Mapping[str, Any] | Model | None) -> None:
        by_key = dict(values or {})
        for key, editor in self.editors.items():
            editor.set_value(by_key.get(key, editor.field.default))
        self._messages: dict[str | None, str] = {}  # the errors by key; None is the whole form
        self._committed = self._read_editors()[0]  # the last values that `commit` accepted
        self._before_gesture: Values | None = None  # those values when the present typing began
        self._show_errors()

    def enter(self, key: str, value: Any) -> None:
        """Set a field's value and commit it, as if the user had typed it."""
        self.editors[key].set_value(value)
        self.check()

    def _commit_edit(self) -> None:
        """Commit an editor's change. If it is invalid, commit again the values from before this run of typing."""
        gesture = cast(Editor, self.sender()).gesture
        if gesture is not self.gesture or self._before_gesture is None:
            self._before_gesture = self._committed
        self.gesture = gesture
        with undo_group(gesture):
            self.check()
            if self._messages and self._committed != self._before_gesture:
                # "1,234" is refused, and the 1.23 that was committed on the way must not stay in the study.
                with suppress(ValidationError, InputError):
                    self._commit(before := self._before_gesture)
                    self._committed = before

    def _read_editors(self) -> tuple[Values, dict[str | None, str]]:
        """Return the values that can be read, and the error messages of the others, both by key."""
        values, messages = Values(), dict[str | None, str]()
        for key, editor in self.editors.items():
            try:
                values[key] = editor.value()
            except InputError as error:
                messages[key] = str(error)
        return values, messages

    def check(self) -> None:
        """Commit the editors' values, and keep any error to be shown after a pause in the typing."""
        values, self._messages = self._read_editors()
        if not self._messages:
            try:
                self._commit(values)
                self._committed = values
            except ValidationError as error:
                self._attach_error(to_input_error(error, Model), [str(key) for key in error.errors()[0]["loc"]])
            except InputError as error:
                self._attach_error(error, (error.key or "").split("."))
        if self._messages:
            self._timer.start()
        else:
            self._show_errors()
        self.checked.emit()

    def _attach_error(self, error: InputError, key_path: Sequence[str]) -> None:
        names = (name.partition("[")[0] for name in reversed(key_path))
        key = next((name for name in names if name in self.editors), None)
        self._messages[key] = str(error)
        if key and self.editors[key].field.label.unit == CUBIC_METRES.symbol and any(map(str.isdigit, str(error))):
            self._messages[key] += " " + _("That limit is in m³/s.")

    def _show_errors(self) -> None:
        for key, label in self.errors.items():
            label.set_text(self._messages.get(key, ""))

    def problem(self) -> str:
        """Return the first error message, after its field's title if it has one, or an empty string if all is valid."""
        key, message = next(iter(self._messages.items()), (None, ""))
        return f"{_(self.editors[key].field.label.title)}: {message}" if key else message

    def reveal(self) -> None:
        self._show_errors()
        reveal_and_focus(self.editors.get(next(iter(self._messages), None) or "", self))


def without_empty(values: Values) -> Values:
    """Return the values that are not None, so that a model reports the others as missing."""
    return {key: value for key, value in values.items() if value is not None}
