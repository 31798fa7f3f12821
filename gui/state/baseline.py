"""The answer of the study as it was opened, with which each later answer is compared."""

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING
from engine.core import InputError, Message, Progress
from engine.study import Study
from engine.study.options import chosen_name, listed_options, option_names, option_study
from .session import Session

if TYPE_CHECKING:
    from engine.assess import Assessment


class Baseline:
    def __init__(self, session: Session) -> None:
        self._session, self._study = session, session.study
        self._answers: dict[int | None, Assessment | None] = {}  # by the options' places as opened
        session.changed.connect(self._follow)

    @property
    def answer(self) -> "Assessment | None":
        """The chosen option's answer as it was opened, or None if that is not yet known or there was none."""
        return self._answers.get(self._opened_index)

    @property
    def _opened_index(self) -> int | None:
        """The chosen option's index in the study as it was opened, or None if it is new."""
        now, names = self._session.study, option_names(self._study)
        if chosen_name(now) in names:
            return names.index(chosen_name(now))
        index = now.chosen.place - 1
        was_renamed = index < len(names) and names[index] not in option_names(now)
        return index if was_renamed else None

    def _follow(self) -> None:
        """Keep an option's first answer or, if it was edited before that, calculate it in the background."""
        session, index = self._session, self._opened_index
        if index is None or not session.answer or index in self._answers or self in session.runner.tasks:
            return
        self._answers[index] = None
        with suppress(InputError):
            opened = option_study(self._study, listed_options(self._study)[index])
            if opened == option_study(session.study, None):
                self._answers[index] = session.answer
            elif opened != Study():
                del self._answers[index]  # until it is known, so that a dropped task is begun again
                title = Message("Calculating the study as it was opened…")
                session.runner.start(self, title, partial(_assess, opened), partial(self._take, index))

    def _take(self, index: int, answer: "Assessment | None") -> None:
        self._answers[index] = answer
        self._session.changed.emit()


def _assess(study: Study, progress: Progress) -> "Assessment | None":
    """Return the study's assessment, that of its flows if its plant fails, or None if those fail too."""
    from engine.assess import assess, replan  # not needed for the first window

    answer = None
    with suppress(InputError):
        answer = assess(study.changed(plant=None), progress)
        answer = replan(answer, study.plant)
    return answer
