"""The editable table of gaugings, with its model and its plot."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any
from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QSizePolicy, QWidget
from engine.core import N_, FlowUnit, Label, _, labels_of
from engine.gauging.bucket import Bucket
from engine.records.records import Climate
from engine.study.flows import DERIVED_KEYS, GAUGING_TECHNIQUES, Gauging
from engine.views.preview import given_gaugings_chart
from engine.views.records import rain_around_chart
from ...plots.chart import ChartView
from ...state.session import Draft
from ...widgets.combo_boxes import FlowUnitComboBox
from ...widgets.editable_table import CellTexts, EditableTableView, TypedRow, TypedRowsModel
from ...widgets.input import InputWidget, ensure_visible, reveal_and_focus
from ...widgets.primitives import PlainLabel, WidgetSlot, button, column, make_frame, row, scroll_area
from ...widgets.table import LEFT, Index, Role, wrap_headings
from ...widgets.theme import colours
from ...widgets.typed_values import editable_date, editable_number, parse_date, parse_flow_m3s
from ..common.file_import.panel import FileDropMixin, ask_for_files

COLUMN_KEYS = ("date", "flow_m3s", "error_pct", "stage_m", "readings", "left_out")
NUMERIC_KEYS = ("flow_m3s", "error_pct", "stage_m")
_gauging_row = partial(TypedRow, Gauging)
MIN_HEIGHT_FOR_RAIN = 300
MAX_PASTED_CELLS = 1000  # a larger block is read in the background


def _identity(row: TypedRow) -> tuple[Any, Any]:
    """Return the row's date and its flow in m3/s, by which an imported gauging is recognised."""
    return row.values.get("date"), row.values.get("flow_m3s")


def _technique(row: TypedRow) -> str | None:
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
        key = COLUMN_KEYS[index.column()]
        return key == "readings" or (key in DERIVED_KEYS and _technique(self._rows[index.row()]) is not None)

    def delete_rows(self, row_numbers: set[int]) -> None:
        self._set_rows([row for number, row in enumerate(self._rows) if number not in row_numbers])

    def set_unit(self, unit: FlowUnit) -> None:
        self.unit = unit
        self._set_labels(self._labels | {"flow_m3s": replace(self._labels["flow_m3s"], unit=unit.symbol)})
        self._set_rows(self._rows)

    def scale_flows(self, factor: float) -> None:
        for number, typed in enumerate(self._rows):
            if typed.values.get("flow_m3s") and not _technique(typed):
                self._rows[number] = replace(
                    typed, values=typed.values | {"flow_m3s": typed.values["flow_m3s"] * factor}
                )
        self._set_rows(self._rows)

    def _set_rows(self, rows: list[TypedRow]) -> None:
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
        return not self._with_text(_gauging_row(), key, text).unparsed


class GaugingsPlot(QWidget):
    def __init__(self) -> None:
        super().__init__(minimumWidth=250)
        self.flows, self.rain = WidgetSlot(), WidgetSlot()
        self._gaugings: Sequence[Gauging] = ()
        self._climate: Climate | None = None
        self.setLayout(column((self.flows, 3), (self.rain, 2), spacing=0))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def show_gaugings(self, gaugings: Sequence[Gauging], unit: FlowUnit) -> None:
        advice = _(
            "A gauging is one measurement of the stream's flow on a known day. Type each one into the table, "
            "paste them from Excel, drop a file here, or calculate one from its readings.\n\nA dozen, spread "
            "over the wet and the dry season, are ideal."
        )
        self._gaugings = gaugings
        if gaugings:
            self.flows.set_widget(ChartView(given_gaugings_chart(gaugings, unit)))
        else:
            self.flows.set_widget(scroll_area(make_frame(column(PlainLabel(advice), margins=(14, 12)), "card")))
        self.show_rain(self._climate)

    def show_rain(self, climate: Climate | None) -> None:
        """Plot the climate's rain round the gaugings' dates under their plot, or remove that chart for None."""
        self._climate = climate
        chart = rain_around_chart(climate, [gauging.date for gauging in self._gaugings]) if climate else None
        rain_view = ChartView(chart) if chart else None
        if rain_view and isinstance(flow_view := self.flows.current_widget, ChartView):
            rain_view.box.setLimits(xMin=None, xMax=None, minXRange=None)
            rain_view.box.setXRange(*flow_view.box.viewRange()[0], padding=0)
            rain_view.box.setXLink(flow_view.box)
        self.rain.set_widget(rain_view)
        self.resizeEvent(None)

    def resizeEvent(self, event: object) -> None:
        self.rain.setHidden(not self.rain.current_widget or self.height() < MIN_HEIGHT_FOR_RAIN)


class _GaugingsGrid(EditableTableView):
    def __init__(self, gaugings: GaugingsModel) -> None:
        super().__init__(gaugings, accessibleName=_("Gaugings"))
        self._gaugings = gaugings

    def fits(self, texts: CellTexts) -> bool:
        """Return whether pasted cells can go straight into the table, without the importer to identify them."""
        keys = {COLUMN_KEYS[section] for _line, section in texts}
        if len(texts) > MAX_PASTED_CELLS or ("date" in keys and keys - {"date", "flow_m3s"}):
            return False
        can_parse = self._gaugings.can_parse
        parsable = [can_parse(COLUMN_KEYS[section], text) for (_line, section), text in texts.items() if text]
        return any(parsable) if len(keys) == 1 else all(parsable)  # in a single column, bad cells are only marked

    def column_after_enter(self, line: int) -> int:
        return 0 if line == self._gaugings.rowCount() - 1 else super().column_after_enter(line)


class GaugingsTable(FileDropMixin, InputWidget):
    """The table with its tools. `open_readings` takes the number of the row whose readings are to be edited."""

    files_chosen = Signal(list)
    paste_requested = Signal()

    def __init__(self, model: GaugingsModel, settings: QWidget, open_readings: Callable[[int], None]) -> None:
        super().__init__(acceptDrops=True)
        self.model, self.grid, self.units = model, _GaugingsGrid(model), FlowUnitComboBox(model.unit)
        self.error, self.origin, self.plot = PlainLabel(role="error"), PlainLabel(role="quiet"), GaugingsPlot()
        self.sheet = WidgetSlot()  # holds the latest import
        self.sheet_button = button(_("See how it was read"), lambda: ensure_visible(self.sheet), "link", visible=False)
        self.relabel_button = button("", self._relabel_flows, "link")
        self.grid.horizontalHeader().setStretchLastSection(True)
        self.grid.ensurePolished()
        wrap_headings(self.grid, lines=2)
        for section, widest in enumerate(("2024-03-31 14:30", *["0,000.00000"] * 3, _(Bucket.title))):
            self.grid.setColumnWidth(section, self.fontMetrics().horizontalAdvance(widest) + 16)
        self.calculate_button = button(_("Calculate from readings…"), lambda: open_readings(model.rowCount() - 1))
        caption = _("Edit its readings…")
        self.edit_readings_button = button(caption, lambda: open_readings(self.grid.currentIndex().row()), "link")
        self.browse_button = button(_("Import a file…"), lambda: self.load_files(ask_for_files(self)))
        hint = _("Keep the gauging in the report, but do not use it. Clear the reason to use it.")
        self.leave_out_button = button(_("Leave out"), self._leave_out, "link", toolTip=hint)
        self.delete_button = button(_("Delete"), lambda: model.delete_rows(self._selected_rows()), "link")
        paste = button(_("Paste cells"), self.paste_requested.emit)
        self.copy_button = self.grid.copy_button()
        units_title = PlainLabel(_("Show in"), wrap=False)
        tools = row(self.browse_button, paste, self.calculate_button, None, units_title, self.units)
        row_buttons = row(self.edit_readings_button, self.leave_out_button, self.delete_button, None, self.copy_button)
        body = row((column((self.grid, 1), self.error, row_buttons, spacing=2), 3), (self.plot, 2), spacing=16)
        footer = column(row((self.origin, 1), self.sheet_button), settings, spacing=0)
        self.setLayout(column(tools, row(None, self.relabel_button), (body, 1), footer, spacing=4))
        self.grid.activated.connect(lambda cell: open_readings(cell.row()) if model.is_calculated(cell) else None)
        self.grid.sheet_pasted.connect(lambda: self.paste_requested.emit())
        self.grid.selectionModel().selectionChanged.connect(self._update_row_buttons)
        self.units.activated.connect(lambda: model.set_unit(self.units.unit))
        model.edited.connect(self._refresh)
        self._refresh()

    def load_files(self, files: list[str]) -> None:
        """Emit `files_chosen` with these paths, if there are any, so that the page imports them."""
        if files:
            self.files_chosen.emit(files)

    def _selected_rows(self) -> set[int]:
        return {index.row() for index in self.grid.selectedIndexes()}

    def _other_unit(self) -> FlowUnit:
        return next(unit for unit in self.units.UNITS if unit != self.model.unit)

    def _relabel_flows(self) -> None:
        """Switch to the other unit and keep the numbers, for flows that were typed under the wrong heading."""
        typed_unit, intended_unit = self.model.unit, self._other_unit()
        self.model.set_unit(intended_unit)
        self.model.scale_flows(typed_unit.per_m3s / intended_unit.per_m3s)

    def _refresh(self) -> None:
        caption = _("Wrong unit? Take these same numbers as {unit}")
        self.relabel_button.setText(caption.format(unit=self._other_unit().symbol))
        self.relabel_button.setVisible(any(gauging.technique is None for gauging in self.model.gaugings))
        self.error.set_text(self.problem())
        self.units.setCurrentIndex(self.units.UNITS.index(self.model.unit))
        self.plot.show_gaugings(self.model.gaugings, self.model.unit)
        self._update_row_buttons()

    def _update_row_buttons(self) -> None:
        rows = self._selected_rows()
        has_readings = len(rows) == 1 and any(self.model.row_values(min(rows)).get(key) for key in GAUGING_TECHNIQUES)
        self.edit_readings_button.setEnabled(has_readings)
        for tool in (self.leave_out_button, self.delete_button):
            tool.setEnabled(self.grid.selectionModel().hasSelection())

    def _leave_out(self) -> None:
        rows = self._selected_rows() - {self.model.rowCount() - 1}
        reasons = [self.model.index(number, COLUMN_KEYS.index("left_out")) for number in sorted(rows)]
        self.model.type_in({(cell.row(), cell.column()): _("no reason given") for cell in reasons if not cell.data()})
        if reasons:
            self.grid.setCurrentIndex(reasons[0])
            self.grid.edit(reasons[0])

    def problem(self) -> str:
        """Return the first invalid cell's row, column and error as a message, or an empty string."""
        error = self.model.first_error()
        return error[1] if error else ""

    def reveal(self) -> None:
        reveal_and_focus(self.grid)
        if error := self.model.first_error():
            self.grid.setCurrentIndex(error[0])
