"""The window: the steps at the side, the page of one step, and the way on."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QCloseEvent, QIcon, QKeySequence
from PySide6.QtWidgets import QFrame, QLineEdit, QMainWindow, QStackedWidget, QWidget

from engine.i18n import _
from engine.study import Study

from . import dialogs
from .pages.page import Page
from .pages.start import StartPage
from .session import Session
from .steps import NAMES, STEPS, page_class
from .study_files import StudyFiles
from .tasks import Runner
from .theme import ICON
from .widgets.parts import Text, button, column, discard, row
from .widgets.step_list import StepList
from .widgets.task_bar import TaskBar

BEST_SIZE = QSize(1360, 800)


class Wizard(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.runner = Runner(self)
        self.files = StudyFiles(self)
        self.session = Session(self.runner, Study())
        self.pages: dict[str, Page] = {}
        self.step = NAMES[0]
        self.step_list = StepList(self.go_to)
        self.back = button(_("&Back"), lambda: self.go_to(NAMES[NAMES.index(self.step) - 1]))
        self.next = button(_("&Next"), self._go_on, "primary")
        self.obstacle = Text(role="error")
        self._title, self._purpose = Text(role="title", wrap=False), Text(role="quiet")
        self._watch = QTimer(self, interval=250)
        self._watch.timeout.connect(self._clear_obstacle)
        self._stack = QStackedWidget()
        self._lay_out()
        self._add_menus()
        self.setWindowIcon(QIcon(str(ICON)))
        self.load(Study(), None, NAMES[0])

    def _lay_out(self) -> None:
        foot = QFrame()
        foot.setObjectName("foot")
        foot.setLayout(row(TaskBar(self.runner), (self.obstacle, 1), self.back, self.next, margins=(20, 8)))
        for way in (self.back, self.next):
            way.setMinimumWidth(96)
        page = column(row(self._title, (self._purpose, 1), spacing=16), (self._stack, 1), margins=(20, 10))
        whole = QWidget()
        whole.setLayout(row(self.step_list, (column((page, 1), foot, spacing=0), 1), spacing=0))
        self.setCentralWidget(whole)

    def _add_menus(self) -> None:
        keys, menu = QKeySequence.StandardKey, self.menuBar().addMenu(_("&File"))
        for words, shortcut, action in (
            (_("&New study"), keys.New, self.files.new),
            (_("&Open…"), keys.Open, self.files.browse),
            (_("&Save"), keys.Save, self.files.save),
            (_("Save &as…"), keys.SaveAs, partial(self.files.save, ask_name=True)),
            (_("&Quit"), keys.Quit, self.close),
        ):
            menu.addAction(words, QKeySequence(shortcut), lambda action=action: action())
        self.menuBar().addMenu(_("&Help")).addAction(_("&About Headrace"), lambda: dialogs.show_about(self))

    def show_to_fit(self) -> None:
        room = self.screen().availableSize()
        self.resize(BEST_SIZE.boundedTo(room))
        if room.height() < BEST_SIZE.height() + 40 or room.width() < BEST_SIZE.width():
            self.showMaximized()
        else:
            self.show()

    def load(self, study: Study, path: Path | None, step: str) -> None:
        """Begin afresh with this study."""
        self.runner.drop_stoppable()
        while self.pages:
            discard(self.pages.popitem()[1])
        self.session = Session(self.runner, study, path)
        self.session.changed.connect(self._refresh)
        self.go_to(step)

    @property
    def page(self) -> Page:
        return self.pages[self.step]

    def go_to(self, step: str) -> None:
        """No step can be reached past one that holds something unusable."""
        if self.inputs_are_sound(NAMES[: NAMES.index(step)]):
            self._show(step)

    def inputs_are_sound(self, steps: tuple[str, ...] = NAMES) -> bool:
        """If they are not, the first that is at fault is shown."""
        self._finish_typing()
        for step in steps:
            if step in self.pages and (faulty := self.pages[step].faulty_input()):
                problem = faulty.problem()
                self._show(step)
                faulty.reveal()
                self.obstacle.setText(problem)
                self._watch.start()
                return False
        return True

    def has_unsaved_work(self) -> bool:
        self._finish_typing()
        return self.session.unsaved or any(page.faulty_input() for page in self.pages.values())

    def _finish_typing(self) -> None:
        """A table's cell is taken only when its editor loses the focus, which a shortcut or a menu leaves there."""
        if isinstance(box := self.focusWidget(), QLineEdit):
            box.clearFocus()
            if box.isVisible():
                box.setFocus()

    def _go_on(self) -> None:
        if self.inputs_are_sound((self.step,)) and not self.page.ask_for_more():
            self.go_to(NAMES[NAMES.index(self.step) + 1])

    def _show(self, step: str) -> None:
        if step not in self.pages:
            page = StartPage(self.session, self.files) if step == NAMES[0] else page_class(step)(self.session)
            page.step_wanted.connect(self.go_to)
            page.save_wanted.connect(self.files.save)
            self.pages[step] = page
            self._stack.addWidget(page)
        self.step, number = step, NAMES.index(step)
        self._stack.setCurrentWidget(self.page)
        self._title.setText(_(STEPS[number].title))
        self._purpose.setText(_(STEPS[number].purpose))
        self.back.setEnabled(number > 0)
        self.next.setEnabled(number < len(STEPS) - 1)
        self.obstacle.clear()
        self.page.enter()
        self._refresh()

    def _refresh(self) -> None:
        session = self.session
        name = session.path.stem if session.path else session.study.site.name or _("New study")
        self.setWindowTitle(f"{name}[*] – Headrace")
        self.setWindowModified(session.unsaved)
        self.step_list.show_state(session, self.step)

    def _clear_obstacle(self) -> None:
        if not self.page.faulty_input():
            self.obstacle.clear()
            self._watch.stop()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.may_discard())
        if event.isAccepted():
            self.runner.drop_stoppable()
