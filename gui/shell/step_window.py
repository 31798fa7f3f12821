"""A window that holds the session, shows one step's page at a time, and decides where the user may go."""

from collections.abc import Iterable
from pathlib import Path
from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QGraphicsOpacityEffect, QLineEdit, QMainWindow, QProgressBar, QStackedWidget, QWidget
from engine.core import _
from engine.study import Study
from engine.study.moves import MEASURED_TABLES
from ..help.window import show_help
from ..state.baseline import Baseline
from ..state.session import Session
from ..state.step_order import STEP_NAMES, STEPS, serious_notices, step_for_key
from ..state.tasks import TaskRunner
from ..steps.common.page import Page
from ..widgets.primitives import Action, PlainLabel, button, column, dispose_widget, make_frame, row
from ..widgets.view_state import ViewState
from .step_list import AnswerPanel, PlantEdit, StepList

PAUSE_MS = 1500  # in the typing, after which the answer is calculated again


class StepWindow(QMainWindow):
    loaded = Signal()  # a new session, before any page is made for it
    frame: "StepFrame"  # the subclass builds it

    def __init__(self) -> None:
        super().__init__()
        self.runner = TaskRunner(self)
        self.step = STEP_NAMES[0]
        self.pages: dict[str, Page] = {}
        self._error_timer = QTimer(self, interval=250)
        self._error_timer.timeout.connect(self._clear_input_error)
        self._recalculate_timer = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._recalculate_timer.timeout.connect(self._recalculate_if_possible)

    def _make_page(self, step: str) -> Page:
        """Return a new page for this step. A subclass provides it."""
        raise NotImplementedError

    def load(self, study: Study, path: Path | None, step: str, unsaved: bool = False) -> None:
        self.runner.drop_stoppable()
        self._discard_pages(STEP_NAMES)
        self.session = Session(self.runner, study, path, unsaved)
        self.baseline = Baseline(self.session)
        self.loaded.emit()
        self.session.changed.connect(self._refresh)
        self.session.edited.connect(self._refresh_flows_page)
        self.session.switching.connect(lambda: self.page.hide())
        self.session.switched.connect(lambda: self.rebuild_pages(STEP_NAMES, self.step, ViewState.of(self.page)))
        self.go_to(step)

    def _refresh_flows_page(self, tables: set[str]) -> None:
        if tables & {"terrain", "method"} and tables & set(MEASURED_TABLES):
            self.renew_page("flows")

    def edit_plant(self, edit: PlantEdit) -> None:
        """Apply this edit to the study's plant and show it in the Scheme step's fields, unless any input is invalid."""
        if self.validate_inputs() and (plant := self.session.study.plant):
            self.session.edit(plant=edit(plant))
            self.renew_page("scheme")
            self.renew_page("costs")

    def renew_page(self, step: str) -> None:
        """Build this step's page again from the study: at once if it is in view, or else when it is next shown."""
        if self.step == step:
            self.rebuild_pages({step}, step, ViewState.of(self.page))
        else:
            self._discard_pages({step})

    def _discard_pages(self, steps: Iterable[str]) -> None:
        for page in [self.pages.pop(step) for step in steps if step in self.pages]:
            dispose_widget(page)
            self.runner.drop_within(page)

    def rebuild_pages(self, steps: Iterable[str], step: str, view: ViewState, then: Action = lambda: None) -> None:
        self.page.hide()  # or a page of results would begin a run that nobody waits for
        self._discard_pages(steps)
        then()
        self._show_step(step)
        self.page.restore_view(view)
        self.validate_inputs(STEP_NAMES[: STEP_NAMES.index(step)])

    def show_help(self, address: str = "") -> None:
        show_help(self, address or self.step)

    @property
    def page(self) -> Page:
        return self.pages[self.step]

    def go_to(self, step: str) -> None:
        if self.validate_inputs(STEP_NAMES[: STEP_NAMES.index(step)]):
            self._show_step(step)

    def show_field(self, key: str) -> None:
        if step := step_for_key(key):
            self.go_to(step.name)
            if self.step == step.name:
                self.page.show_field(key)

    def validate_inputs(self, steps: tuple[str, ...] = STEP_NAMES) -> bool:
        """Return whether all input on these steps is valid. If not, show the first invalid field and its error."""
        self.finish_typing()
        for step in steps:
            if step in self.pages and (faulty := self.pages[step].faulty_input()):
                problem = faulty.problem()
                self._show_step(step)
                faulty.reveal()
                self.frame.input_error.setText(problem)
                self._error_timer.start()
                return False
        return True

    def has_unsaved_work(self) -> bool:
        self.finish_typing()
        return self.session.unsaved or any(page.faulty_input() for page in self.pages.values())

    def finish_typing(self) -> None:
        """Commit the text being typed, by taking the focus from its editor, as a shortcut or a menu does not."""
        if isinstance(box := self.focusWidget(), QLineEdit):
            box.clearFocus()
            if box.isVisible():
                box.setFocus()

    def go_next(self) -> None:
        if self.validate_inputs((self.step,)):
            self.go_to(STEP_NAMES[STEP_NAMES.index(self.step) + 1])

    def _show_step(self, step: str) -> None:
        """Show this step's page without validating any input, and create the page if it does not exist."""
        if step not in self.pages:
            page = self.pages[step] = self._make_page(step)
            page.step_requested.connect(self.go_to)
            page.field_requested.connect(self.show_field)
            self.frame.stack.addWidget(page)
        self.step = step
        self.frame.show_step(step, self.page)
        self.page.enter()
        if step != STEP_NAMES[0] and self.focusWidget() is self.frame.step_list.buttons[STEP_NAMES[0]]:
            self.frame.next.setFocus()  # it fell there from the hidden page, and Enter would go back
        self._refresh()

    def _clear_input_error(self) -> None:
        if not self.page.faulty_input():
            self.frame.input_error.clear()
            self._error_timer.stop()

    def _refresh(self) -> None:
        """Update the window's title, the list of steps and the warning, and restart the timer for recalculation."""
        session, input_steps = self.session, STEP_NAMES[:-1]
        faulty_inputs = (self.pages[step].faulty_input() for step in input_steps if step in self.pages)
        if self.step not in input_steps and any(faulty_inputs):  # A form that a failed run had hidden is back.
            self.validate_inputs(input_steps)
        name = session.path.stem if session.path else session.study.site.name or _("New study")
        self.setWindowTitle(f"{name}[*] – Headrace")
        self.setWindowModified(session.unsaved)
        self.frame.step_list.show_state(session, self.step)
        self.frame.step_list.answer.follow(session, self.baseline.answer)
        self.frame.show_notice(self._notice_to_show(), is_stale=not session.answer)
        self._recalculate_timer.start()

    def _notice_to_show(self) -> str:
        notice, answer = serious_notices(self.session).get(self.step), self.session.last_answer
        if not notice or not answer or self.step in ("curve", "scheme", "costs"):
            return ""
        return "" if self.step in ("rain", "flows") and notice in answer.records.notices else notice.text

    def _recalculate_if_possible(self) -> None:
        is_under_way = self.session.last_answer or self.session.path  # A new study waits for a step of results.
        if is_under_way and self.isVisible() and not self.session.failure and not self.page.faulty_input():
            self.session.calculate()
            self.session.compare_options()


class StepFrame(QWidget):
    def __init__(self, window: StepWindow) -> None:
        super().__init__()
        self.step_list = StepList(window.go_to, AnswerPanel(window.show_field, window.edit_plant), window.show_help)
        self.stack = QStackedWidget()
        self.back = button(_("&Back"), lambda: window.go_to(STEP_NAMES[STEP_NAMES.index(window.step) - 1]))
        self.back.setMinimumWidth(96)
        self.next = button(_("&Next"), window.go_next, "primary", minimumWidth=96)
        self.input_error, self.notice = PlainLabel(role="error"), PlainLabel(role="error")
        no_autosave = _("No recovery copy of your work can be kept. Save the study often.")
        self.autosave_warning = PlainLabel(no_autosave, "caution", visible=False)
        self._title, self._subtitle = PlainLabel(role="title", wrap=False), PlainLabel(role="quiet")
        self._notice_box = make_frame(row(self.notice, margins=(12, 4)), "check", visible=False)
        self._fade = QGraphicsOpacityEffect(self._notice_box, opacity=0.4)
        self._notice_box.setGraphicsEffect(self._fade)
        footer_items = (TaskBar(window.runner), (self.input_error, 1), (self.autosave_warning, 1), self.back, self.next)
        footer = make_frame(row(*footer_items, margins=(16, 6)), "foot")
        heading = row(self._title, (self._subtitle, 1), spacing=16)
        page = column(heading, self._notice_box, (self.stack, 1), spacing=6, margins=(16, 6))
        self.setLayout(row((self.step_list, 3), (column((page, 1), footer, spacing=0), 14), spacing=0))

    def show_notice(self, text: str, is_stale: bool) -> None:
        self.notice.setText(text)
        self._notice_box.setVisible(bool(text))
        self._fade.setEnabled(is_stale)

    def show_step(self, step: str, page: QWidget) -> None:
        index = STEP_NAMES.index(step)
        self.stack.setCurrentWidget(page)
        self._title.setText(_(STEPS[index].title))
        self._subtitle.setText(_(STEPS[index].subtitle))
        self.back.setEnabled(index > 0)
        self.next.setEnabled(index < len(STEPS) - 1)
        self.input_error.clear()


class TaskBar(QWidget):
    def __init__(self, runner: TaskRunner) -> None:
        super().__init__(visible=False)
        self._runner = runner
        self._title = PlainLabel(wrap=False)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedWidth(180)
        self.cancel = button(_("Cancel"), runner.cancel, "link")
        self.setLayout(row(self._title, self._bar, self.cancel))
        runner.changed.connect(self._refresh)

    def _refresh(self) -> None:
        task = next(reversed(self._runner.tasks.values()), None)
        self.setVisible(task is not None)
        if task:
            self._title.setText(str(task.title))
            self._bar.setMaximum(0 if task.share is None else 100)
            self._bar.setValue(round(100 * (task.share or 0)))
            self.cancel.setVisible(task.stoppable)
