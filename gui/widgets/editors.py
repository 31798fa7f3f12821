"""One editor for each type that a study key can have."""

import datetime as dt
from dataclasses import replace
from typing import Any, Literal
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QCheckBox, QGridLayout, QWidget
from engine.core import FLOW, N_, FlowUnit, InputError, _, month_name
from engine.terrain.positions import parse_angle
from .combo_boxes import ComboBox, FlowUnitComboBox
from .fields import Field, nested_types
from .primitives import LineEdit, PlainLabel, row
from .typed_values import (
    editable_date,
    editable_number,
    parse_amount,
    parse_date,
    parse_flow_m3s,
    parse_number,
    parse_slope,
    resolve_by_range,
)

PLAUSIBLE_RANGES = {"mean_rain_mm": (50, 15_000)}  # to resolve an ambiguous number; nothing is refused


class Editor(QWidget):
    """The editor of one field. It emits `edited` at each of the user's changes, and `finished` after the last."""

    edited = Signal()
    finished = Signal()
    unit: QWidget | None = None

    def __init__(self, field: Field, control: QWidget) -> None:
        super().__init__()
        self.field, self.wide = field, field.wide
        self.gesture = object()  # all that is typed until it is finished is undone as one
        self.finished.connect(self._end_gesture)
        self.setFocusProxy(control)
        control.setAccessibleName(_(field.label.title))

    def value(self) -> Any:
        """Return the value in the unit that the study stores (m3/s for a flow), or raise `InputError` if unreadable."""
        raise NotImplementedError

    def set_value(self, value: Any) -> None:
        """Show this value of the study key, which is in the key's own unit."""
        raise NotImplementedError

    @property
    def is_filled(self) -> bool:
        try:
            return bool(self.value() != self.field.default)
        except InputError:
            return True

    def _unit_label(self) -> PlainLabel | None:
        return PlainLabel(_(self.field.label.unit), "quiet", wrap=False) if self.field.label.unit else None

    def _flow_unit_box(self, first: FlowUnit) -> FlowUnitComboBox | None:
        return FlowUnitComboBox(first, activated=self._emit_finished_edit) if self.field.label.unit == FLOW else None

    @property
    def _scale(self) -> float:
        """The factor from the study's unit to the shown one: 1000 for L/s, and otherwise 1."""
        return self.unit.unit.per_m3s if isinstance(self.unit, FlowUnitComboBox) else 1.0

    def _parse_number(self, text: str) -> float:
        if isinstance(self.unit, FlowUnitComboBox):
            return parse_flow_m3s(text, self.unit.unit)
        return parse_amount(text, _(self.field.label.unit) if self.field.label.unit else "")

    def _end_gesture(self) -> None:
        """End the present run of typing, so that the next edit is a new undo step."""
        self.gesture = object()

    def _emit_finished_edit(self) -> None:
        self.edited.emit()
        self.finished.emit()


class CheckBoxEditor(Editor):
    def __init__(self, field: Field) -> None:
        self.box = QCheckBox()
        super().__init__(field, self.box)
        self.setLayout(row(self.box))
        self.box.clicked.connect(self._emit_finished_edit)

    def value(self) -> bool:
        return self.box.isChecked()

    def set_value(self, value: Any) -> None:
        self.box.setChecked(bool(value))


class ComboBoxEditor(Editor):
    def __init__(self, field: Field, choices: dict[Any, str]) -> None:
        self._choices = ({None: field.label.blank} if field.default is None else {}) | choices
        self.box = ComboBox(*(_(text) for text in self._choices.values()))
        super().__init__(field, self.box)
        self.unit = self._unit_label()
        self.setLayout(row(self.box))
        self.box.activated.connect(self._emit_finished_edit)

    def value(self) -> Any:
        return list(self._choices)[self.box.currentIndex()]

    def set_value(self, value: Any) -> None:
        if value not in self._choices:
            self._choices[value] = str(value)
            self.box.addItem(str(value))
        self.box.setCurrentIndex(list(self._choices).index(value))


class LineEditor(Editor):
    """A line edit for text, a date or a number, or for several separated by semicolons."""

    def __init__(self, field: Field, flow_unit: FlowUnit) -> None:
        self.box = LineEdit()
        super().__init__(field, self.box)
        self._types = list(nested_types(field.annotation))
        self._shown: tuple[str, float, Any] | None = None
        self.unit = self._flow_unit_box(flow_unit) or self._unit_label()
        self.box.setPlaceholderText(_(field.label.blank) or self._format(field.default))
        self.setLayout(row(self.box))
        self.box.textEdited.connect(self.edited)
        self.box.editingFinished.connect(self._show_resolved)
        self.box.editingFinished.connect(self.finished)

    def _resolve_by_range(self, text: str) -> float | None:
        """Return the plausible reading of an ambiguous number such as 2,337, or None."""
        limits = PLAUSIBLE_RANGES.get(self.field.key)
        return resolve_by_range(text, self.field.label.unit, *limits) if limits else None

    def _show_resolved(self) -> None:
        if self._resolve_by_range(self.box.text()) is not None:
            self.set_value(self.value())

    def value(self) -> Any:
        """Return the parsed text (a tuple for a list, m3/s for a flow), or the field's default if the box is empty."""
        text = self.box.text().strip()
        if self._shown and self._shown[:2] == (text, self._scale):
            return self._shown[2]  # unchanged, since the round trip through text and units might round it
        if not text:
            return self.field.default
        return tuple(map(self._parse, text.split(";"))) if tuple in self._types else self._parse(text)

    def _parse(self, text: str) -> Any:
        """Return one typed item as the field's type: text, an angle in degrees, a date or a number."""
        if str in self._types:
            return text.strip()
        if self.field.key in ("latitude", "longitude"):
            return parse_angle(text, self.field.key == "latitude")
        if self.field.label.unit == "m/m":
            return parse_slope(text)
        if self.field.label.unit == "V" and text.lower().endswith("kv"):
            return 1000 * parse_number(text, "kV")
        if dt.datetime in self._types:
            return parse_date(text)
        if dt.date in self._types:
            return parse_date(text).date()
        number = self._resolve_by_range(text) or self._parse_number(text)
        return int(number) if int in self._types and number.is_integer() else number

    def set_value(self, value: Any) -> None:
        self.box.setText("" if value == self.field.default else self._format(value))
        self.box.setCursorPosition(0)
        self._shown = (self.box.text(), self._scale, value)

    def _format(self, value: Any) -> str:
        """Return a study value as text for the box, with a flow in the shown unit and a list joined by semicolons."""
        if isinstance(value, tuple | list):
            return "; ".join(map(self._format, value))
        if isinstance(value, dt.date):
            return editable_date(value)
        return editable_number(value * self._scale) if isinstance(value, float | int) else value or ""


class ProfileEditor(Editor):
    def __init__(self, field: Field, flow_unit: FlowUnit) -> None:
        is_hourly = field.length == 24
        self._names = [f"{hour}:00" for hour in range(24)] if is_hourly else list(map(month_name, range(1, 13)))
        self.boxes = [LineEdit() for _name in self._names]
        super().__init__(replace(field, wide=True), self.boxes[0])
        self.unit = self._flow_unit_box(flow_unit)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        for index, (box, name) in enumerate(zip(self.boxes, self._names, strict=True)):
            box_row, box_column = divmod(index, field.per_row)
            grid.addWidget(PlainLabel(name if is_hourly else name[:3], "quiet"), 2 * box_row, box_column)
            grid.addWidget(box, 2 * box_row + 1, box_column)
            box.setAccessibleName(name)
            box.textEdited.connect(self._distribute_paste)
            box.editingFinished.connect(self.finished)

    def _distribute_paste(self, text: str) -> None:
        """Fill all the boxes if a whole row or column of values was pasted or typed into one."""
        pasted = QApplication.clipboard().text()
        parts = pasted.replace(";", " ").split()
        was_pasted = "".join(pasted.split()) in "".join(text.split())
        if not (was_pasted and len(parts) == len(self.boxes)):  # a pasted row replaces what was in the box too
            parts = text.replace(";", " ").split()
        if len(parts) == len(self.boxes):
            for box, part in zip(self.boxes, parts, strict=True):
                box.setText(part)
        self.edited.emit()

    def value(self) -> Any:
        """Return a tuple of the 12 monthly or 24 hourly numbers (flows in m3/s), or the default if all are empty."""
        texts = [box.text().strip() for box in self.boxes]
        if not any(texts):
            return self.field.default
        empty = _("Each of the twelve months needs a value.") if len(texts) == 12 else _("Each hour needs a value.")
        numbers = []
        for name, text in zip(self._names, texts, strict=True):
            try:
                numbers.append(self._parse_number(text))
            except InputError as error:
                raise InputError(f"{name}: {error if text else empty}") from error
        return tuple(numbers)

    def set_value(self, value: Any) -> None:
        for index, box in enumerate(self.boxes):
            box.setText(editable_number(value[index] * self._scale) if value else "")
            box.setCursorPosition(0)


def create_editor(field: Field, flow_unit: FlowUnit) -> Editor:
    """Return the editor that suits a study key's type and label, showing flows in this unit."""
    types = list(nested_types(field.annotation))
    if (field.label.choices or Literal in types) and tuple not in types:
        literals = {value: str(value) for value in types if isinstance(value, str | int)}
        return ComboBoxEditor(field, field.label.choices or literals)
    if bool in types:
        yes_or_no = {True: N_("yes"), False: N_("no")}
        return ComboBoxEditor(field, yes_or_no) if type(None) in types else CheckBoxEditor(field)
    is_profile = tuple in types and field.length in (12, 24)
    return ProfileEditor(field, flow_unit) if is_profile else LineEditor(field, flow_unit)
