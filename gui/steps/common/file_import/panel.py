"""The panel in which a record is dropped, chosen or pasted, and then previewed and corrected."""

import html
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from pydantic import ValidationError
from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget
from engine.core import InputError, _
from engine.importing.common.options import Source
from engine.study.validation_errors import to_input_error
from ....state.tasks import TaskRunner
from ....widgets import dialogs
from ....widgets.dialogs import show_warning
from ....widgets.fields import form_fields
from ....widgets.form import Commit, Form, Values
from ....widgets.input import InputWidget
from ....widgets.primitives import PlainLabel, WidgetSlot, button, column, make_frame, row
from .preview import ImportPreview, SheetImport


def ask_for_files(parent: QWidget) -> list[str]:
    return [str(path) for path in dialogs.files_to_open(parent, _("Choose one or more files"), _("All files") + " (*)")]


def local_files(mime_data: QMimeData) -> list[str]:
    return [str(Path(url.toLocalFile())) for url in mime_data.urls() if url.isLocalFile()]


class FileDropMixin:
    load_files: Callable[[list[str]], None]

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(local_files(event.mimeData())))

    def dropEvent(self, event: QDropEvent) -> None:
        self.load_files(local_files(event.mimeData()))


class ImportPanel(FileDropMixin, InputWidget):
    """The importer of one study table, whose keys it passes to `commit` after each successful change."""

    failed = Signal()

    def __init__(
        self, runner: TaskRunner, model: type[Source], source: Source | None, commit: Commit, prompt: str, *keys: str
    ) -> None:
        """Invite a file with `prompt`, and show a form for the model's settings with these keys."""
        super().__init__(acceptDrops=True, focusPolicy=Qt.FocusPolicy.ClickFocus)
        self._runner, self._model, self._commit = runner, model, commit
        fields = form_fields(model, *keys) if keys else []
        self._settings = {field.key: getattr(source, field.key, field.default) for field in fields}
        saved = SheetImport(source.files, options=source.options, reading=source.data) if source else SheetImport()
        self.imported = self._last_valid = saved
        self.browse_button = button(_("Choose a file…"), lambda: self.load_files(ask_for_files(self)), "primary")
        self.settings = Form(fields, source, self._commit_settings, label_width=110, with_help=False)
        self.preview = ImportPreview(self.settings, self._change_options)
        self._actions = WidgetSlot()
        advice = _("Excel, OpenDocument, CSV or text, in its original layout. Several files can make one record.")
        centred = partial(PlainLabel, alignment=Qt.AlignmentFlag.AlignCenter)
        self.button_row = row(None, self.browse_button, button(_("Paste cells"), self.paste), None)
        invitation = centred(prompt, "lead"), centred(advice, "quiet"), self.button_row
        self._drop_zone = make_frame(column(None, *invitation, None, spacing=14, margins=(60, 20)), "drop")
        self._result = make_frame(column(row((self.preview.sentence, 1), self._actions), (self.preview, 1), spacing=4))
        self.setLayout(column(self._drop_zone, self._result))
        self._show_import(saved)
        # A saved study may come from a stranger and name a network share, so its files are opened only on request.
        self._needs_reopening = bool(saved.files and saved.reading and not saved.reading.from_saved_study)

    def load_files(self, files: Sequence[str]) -> None:
        if files:
            self._start_reading(SheetImport(tuple(files), options=self._model().options))

    def _add_files(self) -> None:
        if files := ask_for_files(self):
            self._start_reading(replace(self.imported, files=tuple(dict.fromkeys((*self.imported.files, *files)))))

    def paste(self) -> None:
        mime_data = QApplication.clipboard().mimeData()
        if mime_data and (files := local_files(mime_data)):
            self.load_files(files)
        elif mime_data and mime_data.text().strip():
            self._start_reading(SheetImport(pasted=mime_data.text(), options=self._model().options))
        else:
            show_warning(self, _("There is nothing to paste. Copy the cells in Excel first, with their headings."))

    def remove(self) -> None:
        self._runner.drop(self)
        self._on_read(SheetImport())

    def _change_options(self, changes: Values) -> None:
        options = self.imported.options.changed(**changes)
        if options != self.imported.options:
            self._start_reading(replace(self.imported, options=options))

    def _start_reading(self, imported: SheetImport) -> None:
        self._needs_reopening = False
        self.gesture = object()
        self._runner.drop((self, "sheet"))

        def on_failed(error: InputError) -> None:
            self._on_read(replace(imported, interpretations=(), reading=None, error=error))

        self._runner.start(self, _("Reading…"), partial(imported.read, self._model.kind), self._on_read, on_failed)

    def _on_read(self, imported: SheetImport) -> None:
        """Commit the import if it is valid, and show it. After an error, the study keeps the last valid one."""
        if not imported.error:
            try:
                self._commit(imported.study_keys | self._settings)
                self._last_valid = imported
            except ValidationError as error:
                imported = replace(imported, reading=None, error=to_input_error(error, self._model))
        self._show_import(imported)
        if imported.error:
            self.failed.emit()

    def _commit_settings(self, settings: Values) -> None:
        self._commit(self._last_valid.study_keys | settings)
        self._settings = settings

    def _show_import(self, imported: SheetImport, remark: str = "") -> None:
        """Make this the current import, and show its preview and links, or the drop zone if it is empty."""
        self.imported = imported
        is_empty = not (imported.reading or imported.error)
        if is_empty:
            self.settings.set_values(self._settings)
            self.preview.clear()
        else:
            self.preview.show_import(imported, remark)
        self._drop_zone.setVisible(is_empty)
        self._result.setVisible(not is_empty)
        self._actions.set_widget(self._build_links(imported, remark))

    def _build_links(self, imported: SheetImport, remark: str) -> QWidget:
        """Return the row of links that apply to this import, such as Add a file, Replace and Remove."""
        links = []
        if imported.files and imported.documents:
            links.append(button(_("Add a file…"), self._add_files, "link"))
        elif imported.files and imported.reading and not remark:
            links.append(button(_("Show the sheet"), self._reopen_files, "link"))
            links[-1].setToolTip("<p>" + "<br>".join(map(html.escape, imported.files)) + "</p>")
        links.append(button(_("Replace…"), lambda: self.load_files(ask_for_files(self)), "link"))
        caption = _("Keep the previous data") if imported.error and self._last_valid.reading else _("Remove")
        discard = (lambda: self._show_import(self._last_valid)) if imported.error else self.remove
        return make_frame(row(*links, button(caption, discard, "link")))

    def showEvent(self, event: object) -> None:
        if self._needs_reopening:
            self._reopen_files()

    def _reopen_files(self) -> None:
        """Read the files again only to show their sheets. The study keeps its values, whatever they hold now."""
        self._needs_reopening = False
        read, on_read = partial(self._last_valid.read, self._model.kind), partial(self._on_reopened, self._last_valid)
        self._runner.start((self, "sheet"), _("Reading…"), read, on_read)

    def _on_reopened(self, saved: SheetImport, reopened: SheetImport) -> None:
        """Show the reopened sheets if they still give the saved series, or say that the file changed or is gone."""
        if self.imported is not saved:
            return
        if reopened.reading and saved.reading and reopened.reading.series == saved.reading.series:
            self._last_valid = replace(reopened, reading=saved.reading)
            self._show_import(reopened)  # its notes are in the current language
        else:
            changed = _("The file has changed since it was read. To use it as it is now, choose Replace.")
            missing = _("The file is no longer where it was. The study keeps the values that were read.")
            self._show_import(saved, changed if reopened.documents else missing)

    def problem(self) -> str:
        if self in self._runner.tasks:
            return _("A file is still being read.")
        if self.imported.error:
            return _("These data have not been read yet. Resolve the problem shown above, or remove them.")
        return ""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste) and self._result.isHidden():
            self.paste()
        else:
            super().keyPressEvent(event)
