"""The study that is open, and the results that belong to exactly that study."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal

from engine.errors import InputError
from engine.i18n import _
from engine.study import Study

from .tasks import Runner

if TYPE_CHECKING:
    from engine.assess import Assessment

_FLOWS = "flows"


class Session(QObject):
    """An edit discards every result that it could change, so a result that is here is never stale."""

    changed = Signal()

    def __init__(self, runner: Runner, study: Study, path: Path | None = None) -> None:
        super().__init__()
        self.runner, self.study, self.path = runner, study, path
        self.flows: Assessment | None = None  # without the plant
        self.assessment: Assessment | None = None
        self.failure: InputError | None = None  # why there is no assessment
        self._saved = study

    @property
    def unsaved(self) -> bool:
        return self.study != self._saved

    def mark_saved(self, path: Path) -> None:
        self._saved, self.path = self.study, path
        self.changed.emit()

    def edit(self, **tables: Any) -> None:
        """Replace these tables of the study."""
        study = self.study.changed(**tables)
        if study == self.study:
            return
        self.study = study
        if set(tables) != {"plant"}:
            self.runner.drop(_FLOWS)
            self.flows = None
        self._plan(self.flows)

    def calculate(self) -> None:
        """Work out the flows in the background, unless they are known or on their way."""
        from engine.assess import assess  # not needed for the first window

        if self.flows or _FLOWS in self.runner.tasks:
            return
        study = self.study.changed(plant=None)
        title = _("Working out the flows…")
        self.runner.start(_FLOWS, title, lambda progress: assess(study, progress), self._plan, self._fail)
        self._plan(None)

    def _plan(self, flows: "Assessment | None") -> None:
        self.flows, self.assessment, self.failure = flows, None, None
        if flows:
            from engine.assess import replan

            try:
                self.assessment = replan(flows, self.study.plant)
            except InputError as error:
                self.failure = error
        self.changed.emit()

    def _fail(self, error: InputError) -> None:
        self.failure = error
        self.changed.emit()
