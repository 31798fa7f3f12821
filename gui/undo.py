"""Undo and redo of any edit to the study. The step on which it was made is shown again, as it then was."""

from typing import TYPE_CHECKING

from .history import History
from .pages.place import Place
from .steps import step_editing

if TYPE_CHECKING:
    from .wizard import Wizard

SHARED_TABLES = {"site", "method"}  # several steps edit these


class Undo:
    """One for each session."""

    def __init__(self, wizard: "Wizard") -> None:
        self._wizard, self._session = wizard, wizard.session
        self.history = History((self._session.study, self._session.draft))
        self._session.edited.connect(self._record)

    def _record(self, tables: set[str]) -> None:
        wizard = self._wizard
        # A file can finish being read after the user has gone back to another step.
        step = next(iter(_steps_editing(tables - SHARED_TABLES)), wizard.step)
        place = Place.of(wizard.pages[step]) if step in wizard.pages else Place()
        self.history.record((self._session.study, self._session.draft), (step, place))

    def undo(self) -> None:
        """Something unusable that never reached the study is taken back first."""
        wizard = self._wizard
        wizard.finish_typing()
        faulty = wizard.page.faulty_input()
        if faulty and faulty.gesture is not None and faulty.gesture is not self.history.gesture:
            wizard.remake({wizard.step}, wizard.step, Place.of(wizard.page))
        else:
            self._step(back=True)

    def redo(self) -> None:
        self._wizard.finish_typing()
        self._step(back=False)

    def _step(self, back: bool) -> None:
        if change := self.history.step(back):
            step, place = change.place
            study, draft = self.history.state
            steps = {step, *_steps_editing(self._session.differences(study) - {"site"})}
            self._wizard.remake(steps, step, place, lambda: self._session.restore(study, draft))


def _steps_editing(tables: set[str]) -> set[str]:
    return {step.name for table in tables if (step := step_editing(table))}
