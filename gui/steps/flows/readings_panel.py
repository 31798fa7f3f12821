"""The panel for one gauging technique, with its form, tables, diagram, plot and calculated flow."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import zip_longest
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QWidget
from engine.core import LITRES, Chart, InputError, _, flow_unit_for, in_unit, labels_of, rounded
from engine.gauging.readings import Discharge, Readings, Row
from engine.gauging.salt import MAX_MANUAL_READINGS, Salt
from engine.gauging.weirs import Weir
from engine.study.flows import GAUGING_TECHNIQUES
from engine.views.gauging import figures_text, readings_chart, result_text
from ...plots.chart import ChartView
from ...state.history import History
from ...widgets.editable_table import CellTexts, EditableTableView, TypedRow, TypedRowsModel
from ...widgets.fields import form_fields
from ...widgets.form import Commit, Form, Values
from ...widgets.notices import notice_list
from ...widgets.primitives import LayoutItem, PlainLabel, WidgetSlot, column, make_frame, row, scroll_area
from ...widgets.sketch import Sketch
from ...widgets.table import ROOT_INDEX, wrap_headings
from ...widgets.theme import colours
from ..common.drawings import DIAGRAMS

Cells = tuple[TypedRow, ...]
FORM_WIDTH, LABEL_WIDTH = 390, 150
SKETCH_HEIGHT = 145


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
        if cells != self.rows.cells:
            line, section = self.rows.first_difference(cells)
            self.rows.reset_rows(*cells)
            self.setCurrentIndex(self.rows.index(min(line, len(cells)), section))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Insert:
            self.rows.insert_row(max(self.currentIndex().row(), 0))
        else:
            super().keyPressEvent(event)


class SaltWaveChartView(ChartView):
    """The chart of a salt wave. Its start, end and background are lines to drag, whose values go to `on_marked`."""

    def __init__(self, chart: Chart, on_marked: Commit) -> None:
        super().__init__(chart)
        self._on_marked = on_marked
        self.lines = {key: self._add_line(key) for key in ("start_s", "end_s", "background_us_cm")}

    def _add_line(self, key: str) -> pg.InfiniteLine:
        is_vertical = key != "background_us_cm"
        colour = colours().caution
        pen = pg.mkPen(colour, width=2) if is_vertical else pg.mkPen(colour, style=Qt.PenStyle.DotLine)
        line = pg.InfiniteLine(angle=90 if is_vertical else 0, movable=True, pen=pen)
        line.setHoverPen(colour, width=5)
        line.setCursor(Qt.CursorShape.SizeHorCursor if is_vertical else Qt.CursorShape.SizeVerCursor)
        line.setZValue(11 if is_vertical else 10)
        line.sigPositionChangeFinished.connect(lambda: self._on_line_released(key))
        self.box.addItem(line, ignoreBounds=True)
        return line

    def _on_line_released(self, key: str) -> None:
        if key == "background_us_cm":
            self._on_marked({key: rounded(self.lines[key].value(), 4)})
        else:
            start_s, end_s = sorted(round(float(self.lines[end].value()), 1) for end in ("start_s", "end_s"))
            self._on_marked({"start_s": start_s, "end_s": end_s})

    def place_lines(self, readings: Salt, zoom: bool) -> None:
        """Move the lines to the salt wave's start, end and background. With `zoom`, also bring them into view."""
        wave = None
        with suppress(InputError):
            wave = readings.wave()
        if wave:
            start_s, end_s, background = float(wave.time_s[0]), float(wave.time_s[-1]), float(wave.background.mean())
        elif zoom:
            (left, right), (low, high) = self.box.viewRange()
            start_s, end_s, background = 0.75 * left + 0.25 * right, 0.25 * left + 0.75 * right, (low + high) / 2
        else:
            return
        for line, position in zip(self.lines.values(), (start_s, end_s, background), strict=True):
            line.setValue(position)
        if wave and zoom:
            duration_s, rise = end_s - start_s, float(wave.ec.max()) - background
            x_range = (start_s - duration_s, end_s + duration_s)
            self.box.setRange(xRange=x_range, yRange=(background - rise / 5, background + 1.1 * rise), padding=0)


class ReadingsPanel(QWidget):
    """The editor of `readings`. Their discharge, `discharge`, is None until they are complete and valid."""

    changed = Signal()
    sheet_pasted = Signal(str)

    def __init__(self, key: str) -> None:
        super().__init__()
        self.key, self.technique = key, GAUGING_TECHNIQUES[key]
        self.readings: Readings = self.technique()
        self.discharge: Discharge | None = None
        self._settings = self.readings  # the readings without their tables
        fields = form_fields(self.technique, *self.technique.settings())
        self.form = Form(fields, None, self._keep_settings, flow_unit=LITRES, label_width=LABEL_WIDTH, with_help=False)
        self.form.checked.connect(self._recalculate)
        titles = {key: _(labels_of(self.technique)[key].title) for key in self.technique.tables()}
        self.grids = {key: ReadingsGrid(model, titles[key]) for key, model in self.technique.tables().items()}
        tables: list[LayoutItem] = []
        for (name, grid), stretch in zip(self.grids.items(), (3, 2), strict=False):
            grid.rows.edited.connect(self._recalculate)
            grid.sheet_pasted.connect(self.sheet_pasted)
            tables += [row((PlainLabel(titles[name], "strong"), 1), grid.copy_button()), (grid, stretch)]
        self.plot, self._notices = WidgetSlot(), WidgetSlot(minimumHeight=100)
        self.sketch = Sketch(DIAGRAMS.get(key, DIAGRAMS["v-notch"]))
        self.sketch.setFixedHeight(SKETCH_HEIGHT)
        self.result = PlainLabel(role="figure")
        self.remark, self.origin = PlainLabel(role="quiet"), PlainLabel(role="quiet")
        advice = PlainLabel(_(self.technique.advice), "quiet")
        side = scroll_area(self.sketch, advice, self.form, self.origin, minimumWidth=305, maximumWidth=FORM_WIDTH)
        result_card = make_frame(column(self.result, self.remark, spacing=2, margins=(12, 8)), "card")
        self.plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        results = column(result_card, (self._notices, 1), (self.plot, 3))
        is_wide = max((grid.rows.columnCount() for grid in self.grids.values()), default=0) > 3
        middle = [(column(*tables, spacing=4), 5 if is_wide else 2)] if tables else []
        self.setLayout(row((side, 5), *middle, (results, 4), spacing=12))
        self.reset_history()
        self._recalculate()

    @property
    def _state(self) -> tuple[Readings, dict[str, Cells]]:
        """The settings and each table's cells, which is what undo restores."""
        return self._settings, {key: grid.rows.cells for key, grid in self.grids.items()}

    def reset_history(self) -> None:
        self.history = History(self._state)

    def finish_typing(self) -> None:
        for grid in self.grids.values():
            grid.finish_typing()

    def step(self, back: bool) -> None:
        """Undo one change if `back`, or else redo one. An invalid setting is undone first."""
        self.finish_typing()
        has_unrecorded_error = self.form.problem() and self.form.gesture is not self.history.gesture
        if not (back and has_unrecorded_error):
            self.history.step(back)
        self._settings, cells = self.history.state
        for key, grid in self.grids.items():
            grid.show_cells(cells[key])
        self.form.set_values(self._settings)
        self._recalculate()

    def load(self, readings: Readings) -> None:
        for key, grid in self.grids.items():
            grid.rows.load(getattr(readings, key))
        self._settings = readings.changed(**dict.fromkeys(self.grids, ()))
        self.form.set_values(readings)
        advanced_keys = {key for key, label in self.technique.settings().items() if label.advanced}
        self.form.set_expanded(bool(readings.model_dump(include=advanced_keys, exclude_defaults=True)))
        self.plot.set_widget(None)
        self._recalculate()

    def _keep_settings(self, values: Values) -> None:
        self._settings = self._settings.changed(**values)

    def _on_wave_marked(self, values: Values) -> None:
        """Enter the salt wave's dragged start and end (s) or background (µS/cm) in the form, and commit them."""
        for key, value in values.items():
            self.form.editors[key].set_value(value)
        self.form.check()

    def _recalculate(self) -> None:
        """Record the edit for undo, calculate the discharge from the readings, and show it or the first problem."""
        self.history.record(self._state)
        self.discharge = None
        problem = self.form.problem()
        settings = {key: getattr(self._settings, key) for key in self.technique.settings()}
        self.readings = self.readings.changed(**settings)
        try:
            self.readings = self._settings.changed(**{key: grid.rows.readings() for key, grid in self.grids.items()})
            self.discharge = None if problem else self.readings.compute_discharge()
        except InputError as error:
            problem = problem or str(error)
        self.result.setText(result_text(self.discharge) if self.discharge else _("No flow yet"))
        self.remark.setText(figures_text(self.discharge) if self.discharge else problem)
        self.origin.set_text(self.readings.origin)
        self._notices.set_widget(notice_list(self.discharge.notices) if self.discharge else None)
        self.form.hide_unused(self.readings.unused())
        if isinstance(self.readings, Weir):
            self.sketch.set_drawing(DIAGRAMS[self.readings.shape or "v-notch"])
        self._refresh_chart()
        self.changed.emit()

    def _refresh_chart(self) -> None:
        if (chart := readings_chart(self.readings)) is None:
            self.plot.set_widget(None)
            return
        chart = in_unit(chart, flow_unit_for(self.discharge.flow_m3s) if self.discharge else LITRES)
        is_salt, view = isinstance(self.readings, Salt), self.plot.current_widget
        if is_salt:
            chart = replace(chart, caption=_("Drag the lines to mark the wave. A double click shows all the readings."))
        keep_view = False
        if isinstance(view, ChartView):
            # The axes stay fixed while a wave is being marked, but follow one that is being typed.
            keep_view = is_salt and len(view.chart.traces[0].x) == len(chart.traces[0].x) > MAX_MANUAL_READINGS
            view.set_chart(chart, keep_view=keep_view)
        else:
            view = SaltWaveChartView(chart, self._on_wave_marked) if is_salt else ChartView(chart)
            self.plot.set_widget(view)
        if isinstance(view, SaltWaveChartView) and isinstance(self.readings, Salt):
            view.place_lines(self.readings, zoom=not keep_view)
