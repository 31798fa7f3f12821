"""Undo and redo of any edit to the study, which also return to the step and view where it was made."""

from ..state.history import History
from ..state.step_order import step_for_key
from ..widgets.view_state import ViewState
from .step_window import StepWindow

SHARED_TABLES = {"site", "method", "plant"}  # several steps edit these


class Undo:
    def __init__(self, window: StepWindow) -> None:
        self._window = window
        window.loaded.connect(self._start_history)

    def _start_history(self) -> None:
        self._session = self._window.session
        self.history = History(self._session.inputs)
        self._session.edited.connect(self._record)

    def _record(self, tables: set[str]) -> None:
        window = self._window
        # A file can finish being read after the user has gone back to another step.
        step = "site" if "terrain" in tables else next(iter(_steps_editing(tables - SHARED_TABLES)), window.step)
        view = ViewState.of(window.pages[step]) if step in window.pages else ViewState()
        self.history.record(self._session.inputs, (step, view))

    def undo(self) -> None:
        """Revert invalid input that never reached the study, if there is any, and otherwise the last change."""
        window = self._window
        window.finish_typing()
        faulty = window.page.faulty_input()
        if faulty and faulty.gesture is not None and faulty.gesture is not self.history.gesture:
            window.renew_page(window.step)
        else:
            self._step(back=True)

    def redo(self) -> None:
        self._window.finish_typing()
        self._step(back=False)

    def _step(self, back: bool) -> None:
        if change := self.history.step(back):
            step, view = change.view
            study, draft, new_plant = self.history.state
            steps = {step, *_steps_editing(self._session.changed_tables(study) - {"site"})}
            self._window.rebuild_pages(steps, step, view, lambda: self._session.restore(study, draft, new_plant))


def _steps_editing(tables: set[str]) -> set[str]:
    return {step.name for table in tables if (step := step_for_key(table))}
