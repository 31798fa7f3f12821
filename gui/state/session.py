"""The open study and its results. An edit discards each result that it could change, so none is stale."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any
from PySide6.QtCore import QObject, Signal
from engine.core import Cancelled, InputError, Message, Progress
from engine.study import MAX_OPTIONS, NEW_PLANT_DEFAULTS, Gaugings, Study
from engine.study.moves import MEASURED_TABLES
from engine.study.options import option_study, with_options_kept
from .tasks import TaskRunner

if TYPE_CHECKING:
    from engine.assess import Assessment, OptionResult
    from engine.storage.sources import Rewording

_FLOWS, _OPTIONS, _IMPORT_NOTES = "flows", "options", "import notes"  # the keys of background tasks
Draft = tuple[tuple[dict[str, Any], dict[str, str]], ...]  # each row's values, and its texts that could not be read


class Session(QObject):
    changed = Signal()
    edited = Signal(object)  # the names of the tables, before any page hears of the change
    switching, switched = Signal(), Signal()  # before and after a change of option, which outdates every page's fields

    def __init__(self, runner: TaskRunner, study: Study, path: Path | None = None, unsaved: bool = False) -> None:
        super().__init__()
        self.runner, self.study, self.path = runner, study, path
        self.folder = path.parent if path else None  # where the study lies, even one that is not saved to `path`
        self.flows: Assessment | None = None  # without the plant
        self.assessment: Assessment | None = None
        self.last_answer: Assessment | None = None  # the last answer, to show greyed until there is a new one
        self.failure: InputError | None = None  # why there is no assessment
        self.draft: Draft | None = None  # the table of gaugings as it was typed, while a row is not fit for the study
        self.new_plant = NEW_PLANT_DEFAULTS  # the keys, but for a head, with which the map begins a plant
        self.page_memory: dict[str, Any] = {}  # what a page holds outside the study, so that it outlasts that page
        self.options: tuple[OptionResult, ...] = ()  # empty until `compare_options` has brought them up to date
        self._known: tuple[OptionResult, ...] = ()  # earlier results of the options, which may still hold
        self._saved = None if unsaved else study
        self._rewording: Rewording | None = None

    @property
    def inputs(self) -> tuple[Study, Draft | None, dict[str, Any]]:
        return self.study, self.draft, self.new_plant

    @property
    def unsaved(self) -> bool:
        return self.study != self._saved

    @property
    def answer(self) -> "Assessment | None":
        """The up-to-date assessment, which is of the flows alone if the plant failed, or None if there is none."""
        return self.assessment or self.flows

    @property
    def answer_to_show(self) -> "Assessment | None":
        """The current assessment, or else the stale one while no failure stands in the way of a new one."""
        return self.answer or (None if self.failure else self.last_answer)

    def mark_saved(self, path: Path) -> None:
        self._saved, self.path, self.folder = self.study, path, path.parent
        self.changed.emit()

    def edit(self, **tables: Any) -> None:
        edited = self.study.changed(**tables)
        study = with_options_kept(self.study, edited)
        left_behind = {name for name in MEASURED_TABLES if getattr(study, name) != getattr(edited, name)}
        self._set_study(study, self.draft, {*tables, "terrain", *left_behind} if left_behind else set(tables))

    def switch_option(self, study: Study) -> None:
        """Take this study, in which options were chosen, added, renamed or removed, as one edit."""
        if study != self.study:
            self.switching.emit()
            self._set_study(study, self.draft, edited={"option"})
            self.switched.emit()

    def set_new_plant(self, keys: dict[str, Any]) -> None:
        if keys != self.new_plant:
            self.new_plant = keys
            self.edited.emit({"plant"})
            self.changed.emit()

    def edit_site(self, keys: dict[str, Any]) -> None:
        self.edit(site=self.study.site.changed(**keys))

    def edit_gaugings(self, gaugings: Gaugings | None, draft: Draft | None) -> None:
        """Replace the study's gaugings, and keep `draft`, their table as typed while it has an invalid row."""
        self._set_study(self.study.changed(gaugings=gaugings), draft, edited={"gaugings"})

    def restore(self, study: Study, draft: Draft | None, new_plant: dict[str, Any] = NEW_PLANT_DEFAULTS) -> None:
        """Replace all the inputs, as for undo or redo, without emitting `edited`."""
        was_same, self.new_plant = self.new_plant == new_plant, new_plant
        self._set_study(study, draft, edited=set())
        if not was_same:
            self.changed.emit()

    def changed_tables(self, other: Study) -> set[str]:
        return {name for name, table in self.study if table != getattr(other, name)}

    def _set_study(self, study: Study, draft: Draft | None, edited: set[str]) -> None:
        """Take a new study and draft, discard the results that they change, and emit the signals."""
        tables = self.changed_tables(study)
        if not tables and draft == self.draft:
            return
        self.draft = draft
        self._known = self._known_results() if "chosen" in tables else self._known
        if tables:
            self.study, self.assessment = study, None
        if tables - {"plant", "flood", "option"}:
            self.runner.drop(_FLOWS)
            self.runner.drop(_IMPORT_NOTES)
            self.flows = None
        if "chosen" in tables and self._known:
            from engine.assess import known_flows

            self.flows = known_flows(option_study(study, None), self._known)
            self._translate_import_notes()
        if edited:
            self.edited.emit(edited)
        if tables:
            self._set_flows(self.flows)

    def follow_language(self) -> None:
        """Keep the results, whose text is translated when shown, and renew the import notes and any failure."""
        from engine.storage.sources import Rewording

        self._rewording, self._known = Rewording(), tuple(result for result in self._known if not result.problem)
        self._translate_import_notes()
        if self.failure:
            self._set_flows(self.flows)

    def _translate_import_notes(self) -> None:
        """Read the study's files again in the background, and put their notes, in the new language, in the results."""
        flows, rewording = self.flows, self._rewording
        if not (flows and rewording):
            return

        def take_notes(study: Study) -> None:
            if study == flows.study or not self.flows:
                return
            study = study.changed(flood=self.study.flood)
            self.flows = replace(self.flows, study=study)
            if self.assessment:
                self.assessment = replace(self.assessment, study=self._with_plant_and_options(study))
            self.last_answer = self.answer
            self.changed.emit()

        title = Message("Translating the import notes…")
        self.runner.start(_IMPORT_NOTES, title, lambda progress: rewording.of(flows.study), take_notes)

    def calculate(self) -> None:
        """Start to estimate the flows in the background, unless they are known or already being estimated."""
        from engine.assess import assess  # not needed for the first window

        if self.flows or _FLOWS in self.runner.tasks:
            return
        study, rewording = option_study(self.study, None).changed(plant=None), self._rewording

        def estimate_flows(progress: Progress) -> "Assessment":
            return assess(rewording.of(study) if rewording else study, progress)

        def take_flows(flows: "Assessment") -> None:
            self._set_flows(flows)
            if rewording is not self._rewording:  # the language changed during the run
                self._translate_import_notes()

        self.runner.start(_FLOWS, Message("Calculating the flows…"), estimate_flows, take_flows, self._set_failure)
        self._set_flows(None)

    def compare_options(self) -> None:
        """Bring `options` up to date once the flows are known: at once if no work is left, else in the background."""
        from engine.assess import assess_options

        if self.options or not (self.study.option and self.flows) or _OPTIONS in self.runner.tasks:
            return
        work = partial(assess_options, self.study, self._known_results())

        def take(options: "tuple[OptionResult, ...]", keep: bool = True) -> None:
            self.options, self._known = options, options if keep else self._known
            self.assessment = self.assessment and replace(self.assessment, options=options)
            self.changed.emit()

        def take_unfinished(error: InputError) -> None:
            take(work(partial(_stop_work, error)), keep=False)

        try:
            take(work(partial(_stop_work, Cancelled())))
        except Cancelled:
            self.runner.start(_OPTIONS, Message("Comparing the options…"), work, take, take_unfinished)

    def _known_results(self) -> "tuple[OptionResult, ...]":
        """Return the chosen scheme's results, if it has any, and then the latest that are kept of other options."""
        if not self.answer:
            return self._known
        from engine.assess import OptionResult

        alone = replace(self.answer, study=option_study(self.answer.study, None))  # with no warning on the others
        own = OptionResult(option_study(self.study, None), alone, self.failure.message if self.failure else "")
        return own, *[result for result in self._known if result.study != own.study][:MAX_OPTIONS]

    def _set_flows(self, flows: "Assessment | None") -> None:
        """Store this assessment of the flows, or None, plan the study's plant on it, and emit `changed`."""
        self.runner.drop(_OPTIONS)
        self.flows, self.options = flows, ()
        self.assessment = self.failure = None
        if flows:
            from engine.assess import replan, with_flood

            if flows.study.flood != self.study.flood:
                self.flows = flows = with_flood(flows, self.study.flood)
            alone = option_study(self.study, None) if self._known else None
            kept = next((one.assessment for one in self._known if one.study == alone and not one.problem), None)
            try:
                found = kept or replan(flows, self.study.plant)
                self.assessment = replace(found, study=self._with_plant_and_options(found.study), options=())
            except InputError as error:
                self.failure = error
            self.last_answer = self.answer
        self.changed.emit()

    def _with_plant_and_options(self, study: Study) -> Study:
        return study.changed(plant=self.study.plant, chosen=self.study.chosen, option=self.study.option)

    def _set_failure(self, error: InputError) -> None:
        self.failure = error
        self.changed.emit()


def _stop_work(error: Exception, share: float) -> None:
    """Raise this error in place of reporting progress, so that only results which are already known are used."""
    raise error
