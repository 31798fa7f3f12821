"""The table model of the gaugings."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any
from PySide6.QtGui import QColor
from engine.core import N_, FlowUnit, Label, _, labels_of
from engine.study.flows import DERIVED_KEYS, GAUGING_TECHNIQUES, Gauging
from ...state.session import Draft
from ...widgets.editable_table import TypedRow, TypedRowsModel
from ...widgets.table import LEFT, Index, Role
from ...widgets.theme import colours
from ...widgets.typed_values import editable_date, editable_number, parse_date, parse_flow_m3s

COLUMN_KEYS = ("date", "flow_m3s", "error_pct", "stage_m", "readings", "left_out")
NUMERIC_KEYS = ("flow_m3s", "error_pct", "stage_m")
_gauging_row = partial(TypedRow, Gauging)


def _identity(row: TypedRow) -> tuple[Any, Any]:
    """Return the row's date and its flow in m3/s, by which an imported gauging is recognised."""
    return row.values.get("date"), row.values.get("flow_m3s")


def _technique(row: TypedRow) -> str | None:
    """Return the key of the technique whose readings the row holds, such as "bucket", or None."""
    return next((key for key in GAUGING_TECHNIQUES if row.values.get(key)), None)


class GaugingsModel(TypedRowsModel):
    def __init__(self, gaugings: Iterable[Gauging], unit: FlowUnit, draft: Draft | None = None) -> None:
        labels = labels_of(Gauging) | {"readings": Label(N_("Readings"))}
        super().__init__({key: labels[key] for key in COLUMN_KEYS}, _gauging_row)
        self.set_unit(unit)
        for values, unparsed_texts in draft or [(dict(gauging), {}) for gauging in gaugings]:
            row = _gauging_row(values)
            for key, text in unparsed_texts.items():
                row = self._with_text(row, key, text)
            self._rows.insert(-1, row)

    @property
    def draft(self) -> Draft | None:
        """Each row's values and unparsed texts, or None while every row is a valid gauging."""
        if not self.first_error():
            return None
        rows = filter(None, self._rows)
        return tuple((row.values, {key: text for key, (text, _error) in row.unparsed.items()}) for row in rows)

    @property
    def gaugings(self) -> tuple[Gauging, ...]:
        """The gaugings of the valid rows, in the table's order, including those marked as left out."""
        return self.valid_rows

    def replace_import(self, old: Iterable[Gauging], new: Iterable[Gauging]) -> None:
        """Replace the rows of one import with those of another, keeping the user's notes and adding no duplicates."""
        replaced = {(gauging.date, gauging.flow_m3s) for gauging in old}
        replaced -= {_identity(row) for row in self._rows if _technique(row)}
        old_rows = {_identity(row): row for row in self._rows if _identity(row) in replaced}
        old_values_by_date = {row.values["date"]: row.values for row in self._rows if _identity(row) in replaced}
        rows = [row for row in self._rows if _identity(row) not in replaced]
        kept = {_identity(row) for row in rows}
        for gauging in new:
            identity = gauging.date, gauging.flow_m3s
            if identity not in kept:
                stage = {} if gauging.stage_m is None else {"stage_m": gauging.stage_m}
                values = old_values_by_date.get(gauging.date, dict(gauging)) | {"flow_m3s": gauging.flow_m3s} | stage
                rows.append(old_rows.pop(identity, _gauging_row(values)))
        self._set_rows(rows)

    def row_values(self, number: int) -> dict[str, Any]:
        """Return this row's values by key, such as "date" and "flow_m3s", in the units that the keys name."""
        return self._rows[number].values

    def find_row(self, values: dict[str, Any]) -> int:
        """Return the index of the row that holds this very dict of values, or of the empty last row if none does."""
        return next((number for number, row in enumerate(self._rows) if row.values is values), len(self._rows) - 1)

    def set_row(self, number: int, gauging: Gauging) -> None:
        """Replace this row, which may be the empty last one, with the gauging."""
        self._set_rows([*self._rows[:number], _gauging_row(dict(gauging)), *self._rows[number + 1 :]])

    def is_calculated(self, index: Index) -> bool:
        """Return whether the cell follows from the readings, and so cannot be typed into."""
        key = COLUMN_KEYS[index.column()]
        return key == "readings" or (key in DERIVED_KEYS and _technique(self._rows[index.row()]) is not None)

    def delete_rows(self, row_numbers: set[int]) -> None:
        self._set_rows([row for number, row in enumerate(self._rows) if number not in row_numbers])

    def set_unit(self, unit: FlowUnit) -> None:
        """Show the flows in this unit and read typed ones in it, without changing the flows themselves."""
        self.unit = unit
        self._set_labels(self._labels | {"flow_m3s": replace(self._labels["flow_m3s"], unit=unit.symbol)})
        self._set_rows(self._rows)

    def scale_flows(self, factor: float) -> None:
        """Multiply every flow by the factor, except those that are calculated from readings."""
        for number, row in enumerate(self._rows):
            if row.values.get("flow_m3s") and not _technique(row):
                self._rows[number] = replace(row, values=row.values | {"flow_m3s": row.values["flow_m3s"] * factor})
        self._set_rows(self._rows)

    def _set_rows(self, rows: list[TypedRow]) -> None:
        """Replace all the rows with those of these that are not empty, and emit `edited`."""
        self.reset_rows(*filter(None, rows))
        self.edited.emit()

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        """Return a cell's data, with numbers rounded for display, a hint for a new date, and grey if left out."""
        row, key = self._rows[index.row()], COLUMN_KEYS[index.column()]
        hint = _("YYYY-MM-DD") if key == "date" and not row else ""
        if role == Role.DisplayRole:
            value = hint or self._shown_value(row, key)
            typed_digits = 7 if key == "stage_m" else 5
            digits = 3 if self.is_calculated(index) else typed_digits
            return value if isinstance(value, str) else editable_number(value, digits)
        if role == Role.ForegroundRole and (hint or row.values.get("left_out")):
            return QColor(colours().quiet)
        return LEFT if role == Role.TextAlignmentRole and key not in NUMERIC_KEYS else super().data(index, role)

    def _shown_value(self, row: TypedRow, key: str) -> Any:
        if key == "readings" and (technique := _technique(row)):
            return _(GAUGING_TECHNIQUES[technique].title)
        if key == "flow_m3s" and row.values.get(key):
            return row.values[key] * self.unit.per_m3s
        if key == "date" and row.values.get(key):
            return editable_date(row.values[key])
        return super()._shown_value(row, key)

    def _parse(self, key: str, text: str) -> Any:
        if key == "flow_m3s":
            return parse_flow_m3s(text, self.unit)
        if key == "date":
            return parse_date(text)
        return super()._parse(key, text) if key in NUMERIC_KEYS else text

    def can_parse(self, key: str, text: str) -> bool:
        """Return whether this text can be read as a value of this column."""
        return not self._with_text(_gauging_row(), key, text).unparsed
