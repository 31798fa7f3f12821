"""New, Open and Save, none of which discards work without asking. They import on first use, for a quick start."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, cast
from engine.core import InputError, _, language
from engine.study import Study
from ..state.preferences import add_recent_study
from ..widgets.dialogs import Button, ask, file_to_save, files_to_open, show_warning
from .step_window import StepWindow

if TYPE_CHECKING:
    from ..steps.flows.page import FlowsPage


class StudyFiles:
    def __init__(self, window: StepWindow) -> None:
        self._window = window
        self._show_error = partial(show_warning, window)
        self._examples: TemporaryDirectory[str] | None = None  # kept as long as the window, to show their sheets

    def new(self) -> None:
        if self.confirm_discard():
            self._window.load(Study(), None, "site")

    def new_with_known_flow(self) -> None:
        if self.confirm_discard():
            self._window.load(Study(), None, "flows")
            cast("FlowsPage", self._window.page).show_known_flow_form()

    def browse(self) -> None:
        if paths := files_to_open(self._window, _("Open a study"), _("Headrace studies") + " (*.headrace *.toml)"):
            self.open(paths[0])

    def open(self, path: Path) -> None:
        """Read this study in the background and show its Site step, after offering to save any unsaved work."""
        from engine.storage import SUFFIX, open_study

        def show_study(study: Study) -> None:
            add_recent_study(path)
            self._window.load(study, path if path.suffix.lower() == SUFFIX else None, "site")
            self._window.session.folder = path.absolute().parent

        self._load_in_background(lambda: open_study(path), show_study)

    def open_example(self) -> None:
        from engine.example import write_example
        from engine.storage import open_study

        self._examples = self._examples or TemporaryDirectory(prefix="headrace-example-", ignore_cleanup_errors=True)
        folder = Path(self._examples.name, language())  # its sheets differ by language
        show_study = partial(self._window.load, path=None, step="curve")
        self._load_in_background(lambda: open_study(write_example(folder)), show_study)

    def _load_in_background(self, read: Callable[[], Study], show: Callable[[Study], None]) -> None:
        """Run `read` as a task and pass its study to `show`, once the user agrees to discard any unsaved work."""
        window = self._window
        if not self.confirm_discard():
            return
        confirmed_study = window.session.study

        def show_if_confirmed(study: Study) -> None:
            if window.session.study is confirmed_study or self.confirm_discard():  # the user may have gone on typing
                show(study)

        window.runner.start("open", _("Opening…"), lambda progress: read(), show_if_confirmed, self._show_error)

    def save(self, ask_name: bool = False) -> bool:
        """Save the study, asking for a path if it has none or `ask_name` is set. Return whether it was saved."""
        from engine.storage import SUFFIX, save_study

        if not self._window.validate_inputs():
            return False
        session = self._window.session
        path = None if ask_name else session.path
        name = session.study.site.name or _("Study")
        path = path or file_to_save(self._window, _("Save the study"), name, {SUFFIX: _("Headrace study")})
        if not path:
            return False
        try:
            save_study(session.study, path)
        except InputError as error:
            self._show_error(error)
            return False
        add_recent_study(path)
        session.mark_saved(path)
        return True

    def confirm_discard(self) -> bool:
        if not self._window.has_unsaved_work():
            return True
        question = _("This study has changes that are not saved. Save them first?")
        answer = ask(self._window, question, Button.Save | Button.Discard | Button.Cancel)
        return self.save() if answer == Button.Save else answer == Button.Discard
