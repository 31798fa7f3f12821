"""The answer of the study as it was opened, with which each later answer is compared."""

from contextlib import suppress
from typing import TYPE_CHECKING
from engine.core import InputError, Message, Progress
from engine.study import Study
from .session import Session

if TYPE_CHECKING:
    from engine.assess import Assessment


class Baseline:
    def __init__(self, session: Session) -> None:
        self._session, self._study = session, session.study
        self._is_wanted = session.study != Study()
        self.answer: Assessment | None = None  # None until it is known, and if the study had none
        session.changed.connect(self._follow)

    def _follow(self) -> None:
        """Keep the session's first answer or, if the study was edited before that, calculate it in the background."""
        session = self._session
        if not (self._is_wanted and session.answer) or self in session.runner.tasks:
            return
        if session.study == self._study:
            self.answer, self._is_wanted = session.answer, False
        else:
            session.runner.start(self, Message("Calculating the study as it was opened…"), self._assess, self._take)

    def _assess(self, progress: Progress) -> "Assessment | None":
        """Return the opened study's assessment, that of its flows if its plant fails, or None if those fail too."""
        from engine.assess import assess, replan  # not needed for the first window

        answer = None
        with suppress(InputError):
            answer = assess(self._study.changed(plant=None), progress)
            answer = replan(answer, self._study.plant)
        return answer

    def _take(self, answer: "Assessment | None") -> None:
        self.answer, self._is_wanted = answer, False
        self._session.changed.emit()
