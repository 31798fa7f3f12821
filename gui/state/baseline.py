"""The answer of the study as it was opened, with which each later answer is compared."""

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING
from engine.core import InputError, Message
from engine.study import Study
from engine.study.options import chosen_name, listed_options, option_names, option_study
from .session import Session

if TYPE_CHECKING:
    from engine.assess import Assessment, OptionResult


class Baseline:
    def __init__(self, session: Session) -> None:
        self._session, self._opened, self._latest = session, session.study, session.study
        self._answers: dict[int, Assessment | None] = {}  # by the options' places as opened
        self._new_names: set[str] = set()  # which edits have brought in, even if the opened study had them too
        session.edited.connect(self._note_new_names)
        session.changed.connect(self._follow)

    @property
    def answer(self) -> "Assessment | None":
        """The chosen option's answer as it was opened, or None if that is not yet known or there was none."""
        name, names = chosen_name(self._session.study), option_names(self._opened)
        return self._answers.get(names.index(name)) if name in set(names) - self._new_names else None

    def _note_new_names(self) -> None:
        self._new_names |= set(option_names(self._session.study)) - set(option_names(self._latest))

    def _follow(self) -> None:
        """Keep an option's first answer or, if it was edited before that, calculate it in the background."""
        session, tasks, self._latest = self._session, self._session.runner.tasks, self._session.study
        name, names = chosen_name(session.study), option_names(self._opened)
        if name not in names or names.index(name) in self._answers or not session.answer or self in tasks:
            return
        from engine.assess import assess_option  # not needed for the first window

        with suppress(InputError):
            opened = option_study(self._opened, listed_options(self._opened)[index := names.index(name)])
            if opened == option_study(session.study, None):
                self._answers[index] = session.answer
            elif opened != Study():
                title = Message("Calculating the study as it was opened…")
                session.runner.start(self, title, partial(assess_option, opened, None, []), partial(self._take, index))

    def _take(self, index: int, result: "OptionResult") -> None:
        self._answers[index] = result.assessment
        self._session.changed.emit()
