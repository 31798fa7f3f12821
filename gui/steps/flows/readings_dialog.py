"""The dialog in which a gauging is calculated from its field readings."""

import datetime as dt
from collections.abc import Callable
from functools import partial
from pathlib import Path
from pydantic import ValidationError
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QPushButton, QTabWidget, QWidget
from engine.core import InputError, Label, _
from engine.gauging.field_sheets import DATE, STAGE, FieldSheet, read_sheet
from engine.importing.common.grid import Document
from engine.importing.common.options import ReadOptions
from engine.importing.read import open_document, pasted_document
from engine.study import GAUGING_TECHNIQUES, Gauging, to_input_error
from ...help.window import help_button
from ...state.tasks import TaskRunner
from ...widgets import dialogs, primitives
from ...widgets.fields import Field
from ...widgets.form import Commit, Form, Values
from ...widgets.primitives import LineEdit, PlainLabel, WidgetSlot, button, column, row, set_shortcuts
from ..common.blank_sheets import save_readings_sheet
from ..common.file_import.panel import FileDropMixin, ask_for_files
from ..common.file_import.preview import problem_box
from .readings_panel import ReadingsPanel


class ReadingsDialog(FileDropMixin, QDialog):
    """A dialog with a tab for each gauging technique. Each tab keeps what was typed into it."""

    gauging_accepted = Signal(Gauging)

    def __init__(self, parent: QWidget, runner: TaskRunner, gauging_values: Values) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Calculate from readings"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._runner = runner
        self._keys = {key: gauging_values.get(key) for key in ("date", "stage_m", "left_out")}  # all but the readings
        date_field = Field("date", Label(DATE.title, blank=_("YYYY-MM-DD hh:mm")), dt.datetime)
        stage_field = Field("stage_m", Label(STAGE.title, STAGE.unit, blank=_("if there is a staff gauge")))
        self.date_form = Form([date_field], self._keys, self._keys.update, label_width=100)
        self.stage_form = Form([stage_field], self._keys, self._keys.update, label_width=90)
        self.tabs, self.question, self.error = QTabWidget(), WidgetSlot(visible=False), PlainLabel(role="error")
        self.panels = {key: ReadingsPanel(key) for key in GAUGING_TECHNIQUES}
        for key, panel in self.panels.items():
            self.tabs.addTab(panel, _(panel.technique.title))
            if gauging_values.get(key):
                panel.load(gauging_values[key])
                panel.reset_history()
                self.tabs.setCurrentWidget(panel)
            panel.sheet_pasted.connect(lambda text: self._start_reading(partial(pasted_document, text), ReadOptions()))
            panel.changed.connect(self._mark_as_edited)
        self.browse_button = button(_("Import readings…"), lambda: self.load_files(ask_for_files(self)))
        blank_button = button(_("Save a blank sheet…"), lambda: save_readings_sheet(self, self.panel.key), "link")
        self.use_button = button(_("Use this gauging"), self._accept_if_valid, "primary")
        header = row((self.date_form, 3), (self.stage_form, 3), None, blank_button, self.browse_button, spacing=16)
        self.undo_button = button(_("&Undo"), lambda: self.panel.step(back=True), "link")
        self.redo_button = button(_("&Redo"), lambda: self.panel.step(back=False), "link")
        set_shortcuts(self.undo_button, primitives.UNDO_KEYS)
        set_shortcuts(self.redo_button, primitives.REDO_KEYS)
        for box in (*self.date_form.findChildren(LineEdit), *self.stage_form.findChildren(LineEdit)):
            box.own_undo = True
        left_buttons = help_button(self, "gauging.md"), self.undo_button, self.redo_button
        footer = row(*left_buttons, (self.error, 99), None, button(_("Cancel"), self.reject), self.use_button)
        self.setLayout(column(header, self.question, (self.tabs, 1), footer, margins=(16, 10), spacing=6))
        self._is_unchanged = True
        self.date_form.checked.connect(lambda: self.error.set_text(""))
        self.tabs.currentChanged.connect(lambda: self._show_problem(None))
        self.finished.connect(lambda: runner.drop(self))
        self.setAcceptDrops(True)
        self.resize(QSize(1280, 650).boundedTo(self.screen().availableSize() - QSize(20, 50)))
        self.date_form.editors["date"].setFocus()

    @property
    def panel(self) -> ReadingsPanel:
        return list(self.panels.values())[self.tabs.currentIndex()]

    @property
    def _day(self) -> dt.date | None:
        return self._keys["date"].date() if self._keys["date"] and not self.date_form.problem() else None

    def _mark_as_edited(self) -> None:
        self._is_unchanged = False
        self.error.set_text("")

    def load_files(self, files: list[str]) -> None:
        if len(files) > 1:
            self._show_problem(InputError(_("The readings of one gauging come from one file.")))
        elif files:
            self._start_reading(partial(open_document, Path(files[0])), ReadOptions(), files[0])

    def _start_reading(self, open_sheet: Callable[[], Document], options: ReadOptions, file: str | None = None) -> None:
        """Read a field sheet in the background into the current technique's tab, or show its error or question."""
        panel = self.panel
        day = self._day

        def on_answer(values: Values) -> None:
            if any(values.values()):
                self._start_reading(open_sheet, options.changed(**values), file)

        done = partial(self._on_sheet_read, panel, {**dict(options), "file": file})
        start = partial(self._runner.start, done=done, failed=partial(self._show_problem, on_answer=on_answer))
        start(self, _("Reading…"), lambda progress: read_sheet(open_sheet(), panel.technique, options, day))

    def _on_sheet_read(self, panel: ReadingsPanel, source: Values, sheet: FieldSheet) -> None:
        """Load the sheet. Typed values stay where it gives none, unless it replaces an earlier file."""
        replaces_file = panel.readings.origin and next(iter(panel.grids), "origin") in sheet.keys
        readings = panel.technique() if replaces_file else panel.readings
        try:
            panel.load(readings.changed(**(source | sheet.keys)))
        except ValidationError as error:
            input_error = to_input_error(error, panel.technique)
            label = panel.technique.settings().get(input_error.key or "")
            self._show_problem(InputError(f"{_(label.title)}: {input_error}" if label else str(input_error)))
            return
        self._show_problem(None)
        if sheet.date and sheet.date.date() != self._day:
            self.date_form.enter("date", sheet.date)
        if sheet.stage_m is not None:
            self.stage_form.enter("stage_m", sheet.stage_m)

    def _show_problem(self, error: InputError | None, on_answer: Commit | None = None) -> None:
        box = problem_box(error, on_answer) if error else None
        self.question.show_or_hide(box)
        if box:
            box.setFocus()

    def _accept_if_valid(self) -> None:
        panel = self.panel
        panel.finish_typing()
        problem = self.date_form.problem() or self.stage_form.problem()
        if not problem and self._day is None:
            problem = _("Give the date of the gauging.")
            self.date_form.editors["date"].setFocus()
        if problem or panel.discharge is None:
            self.error.set_text(problem or panel.remark.text())
            return
        try:
            gauging = Gauging.model_validate(self._keys | {panel.key: panel.readings.trimmed_for_saving()})
        except ValidationError as error:
            invalid = to_input_error(error, Gauging)
            self.error.set_text(f"{_(STAGE.title)}: {invalid}" if invalid.key == "stage_m" else str(invalid))
            return
        self.gauging_accepted.emit(gauging)
        self.accept()

    def reject(self) -> None:
        buttons = dialogs.Button.Discard | dialogs.Button.Cancel
        self.panel.finish_typing()
        if self._is_unchanged or dialogs.ask(self, _("Discard these readings?"), buttons) == dialogs.Button.Discard:
            super().reject()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Ignore Enter unless a button has the focus, so that ending a number does not press the default button."""
        if event.key() not in primitives.ENTER_KEYS or isinstance(self.focusWidget(), QPushButton):
            super().keyPressEvent(event)
