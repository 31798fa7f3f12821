"""The main window and its menus, which join the steps to the files, undo, recovery and language."""

from functools import partial
from importlib import import_module
from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QIcon, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar
from engine.runtime.language import LANGUAGES, _
from engine.study import Study
from ..help.window import find_help_window
from ..state.preferences import apply_saved_language, choose_language, chosen_language
from ..state.step_order import STEP_NAMES
from ..steps.common.page import Page
from ..widgets import dialogs
from ..widgets.primitives import HELP_KEYS, REDO_KEYS, UNDO_KEYS, Action, dispose_widget
from ..widgets.theme import ICON
from ..widgets.view_state import ViewState
from .recovery import Recovery
from .step_window import StepFrame, StepWindow
from .study_files import StudyFiles
from .undo import Undo

PREFERRED_SIZE = QSize(1360, 800)


class Wizard(StepWindow):
    def __init__(self) -> None:
        super().__init__()
        apply_saved_language()
        self.files, self.recovery, self.undo = StudyFiles(self), Recovery(self), Undo(self)
        self._build_frame()
        self.setWindowIcon(QIcon(str(ICON)))
        self.load(Study(), None, STEP_NAMES[0])

    def _build_frame(self) -> None:
        self.frame = StepFrame(self)
        self.step_list, self.input_error = self.frame.step_list, self.frame.input_error
        self.setCentralWidget(self.frame)
        self.recovery.failure_changed.connect(self.frame.autosave_warning.setVisible)
        self.menus = MenuBar(self)
        self.setMenuBar(self.menus)

    def _make_page(self, step: str) -> Page:
        """Return a new page for this step. Its module is imported only now, so that the window opens quickly."""
        page_class = getattr(import_module(f"gui.steps.{step}.page"), f"{step.title()}Page")
        page: Page = page_class(self.session, self.files) if step == STEP_NAMES[0] else page_class(self.session)
        page.save_requested.connect(self.files.save)
        return page

    def _refresh(self) -> None:
        super()._refresh()
        self.recovery.schedule_autosave()

    def show_to_fit(self) -> None:
        available = self.screen().availableSize()
        self.resize(PREFERRED_SIZE.boundedTo(available))
        if available.height() < PREFERRED_SIZE.height() + 40 or available.width() < PREFERRED_SIZE.width():
            self.showMaximized()
        else:
            self.show()

    def switch_language(self, code: str | None) -> None:
        """Change the language and rebuild every page from the study, unless a field holds invalid input."""
        if self.validate_inputs():
            self.runner.finish()
            choose_language(code)
            help_window = find_help_window(self)
            self.rebuild_pages(STEP_NAMES, self.step, ViewState.of(self.page), self._retranslate)
            if help_window:
                was_open = help_window.isVisible()
                dispose_widget(help_window)
                if was_open:
                    self.show_help(help_window.viewer.address)
        self.menus.check_current_language()

    def _retranslate(self) -> None:
        self.session.follow_language()
        dispose_widget(self.takeCentralWidget())
        self.menus.setEnabled(False)  # or its shortcuts would clash with the new ones until it is freed
        self._build_frame()
        self.frame.show()
        self.menus.show()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.runner.finish()  # a report that is being written, so that the user hears if it fails
        event.setAccepted(self.files.confirm_discard())
        if event.isAccepted():
            self.runner.drop_stoppable()
            self.recovery.clear()
            if help_window := find_help_window(self):
                help_window.close()


class MenuBar(QMenuBar):
    def __init__(self, window: Wizard) -> None:
        super().__init__()
        self._window = window
        keys = QKeySequence.StandardKey
        menu = self.addMenu(_("&File"))
        _add_action(menu, _("&New study"), window.files.new, keys.New)
        _add_action(menu, _("&Open…"), window.files.browse, keys.Open)
        _add_action(menu, _("&Save"), window.files.save, keys.Save)
        _add_action(menu, _("Save &as…"), partial(window.files.save, ask_name=True), keys.SaveAs)
        self.quit = _add_action(menu, _("&Quit"), window.close, keys.Quit)
        menu = self.addMenu(_("E&dit"))  # Alt+E exports the report
        self.undo = _add_action(menu, _("&Undo"), window.undo.undo, *UNDO_KEYS)
        self.redo = _add_action(menu, _("&Redo"), window.undo.redo, *REDO_KEYS)
        menu.aboutToShow.connect(self._update_edit_actions)
        for action in (self.undo, self.redo):  # their shortcuts must also work on unfinished typing
            menu.aboutToHide.connect(partial(action.setEnabled, True))
        menu = self.addMenu(_("&Language"))
        group = QActionGroup(self)
        self.languages: dict[str | None, QAction] = {}
        for code, name in [(None, _("Same as the system")), *LANGUAGES.items()]:
            self.languages[code] = group.addAction(_add_action(menu, name, partial(window.switch_language, code)))
            self.languages[code].setCheckable(True)
        self.check_current_language()
        menu = self.addMenu(_("&Help"))
        _add_action(menu, _("Help for this &step"), window.show_help, *HELP_KEYS)
        _add_action(menu, _("The &manual"), partial(window.show_help, "what-do-you-have.md"))
        _add_action(menu, _("&About Headrace"), lambda: dialogs.show_about(window))

    def check_current_language(self) -> None:
        self.languages[chosen_language()].setChecked(True)

    def _update_edit_actions(self) -> None:
        self._window.finish_typing()
        history = self._window.undo.history
        self.undo.setEnabled(bool(history.undo_stack or self._window.page.faulty_input()))
        self.redo.setEnabled(bool(history.redo_stack))


def _add_action(menu: QMenu, text: str, slot: Action, *keys: QKeySequence.StandardKey | str) -> QAction:
    action = menu.addAction(text)
    action.setShortcuts([QKeySequence(key) for key in keys])
    action.triggered.connect(lambda: slot())
    return action
