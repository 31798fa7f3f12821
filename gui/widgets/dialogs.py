"""The file dialogs and message boxes."""

from collections.abc import Callable
from pathlib import Path
from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget
from engine.core import InputError, _, reporting_write_errors
from engine.runtime.version import VERSION
from ..state.preferences import preferences
from ..state.tasks import hold_results

Button = QMessageBox.StandardButton
Icon = QMessageBox.Icon
FileKinds = dict[str, str]  # the description of each suffix
_NOT_IN_FILE_NAMES = str.maketrans(dict.fromkeys('<>:"/\\|?*\t\n', " "))


def documents_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))


def _last_folder() -> Path:
    return Path(str(preferences().value("folder", str(documents_folder()))))


def files_to_open(parent: QWidget, title: str, filters: str) -> list[Path]:
    with hold_results():
        names, _filter = QFileDialog.getOpenFileNames(parent, title, str(_last_folder()), filters)
    if names:
        preferences().setValue("folder", str(Path(names[0]).parent))
    return [Path(name) for name in names]


def file_to_save(parent: QWidget, title: str, name: str, kinds: FileKinds, folder: Path | None = None) -> Path | None:
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    default_suffix = next(iter(kinds))
    stem = " ".join(name.translate(_NOT_IN_FILE_NAMES).split())[:80].strip(". ") or "Headrace"
    offered = (folder or _last_folder()) / (stem + default_suffix)
    with hold_results():
        chosen, chosen_filter = QFileDialog.getSaveFileName(parent, title, str(offered), ";;".join(filters))
    if not chosen:
        return None
    path = Path(chosen)
    preferences().setValue("folder", str(path.parent))
    if path.suffix.lower() in kinds:
        return path
    path = path.with_name(path.name + filters.get(chosen_filter, default_suffix))
    question = _("{file} is already there. Replace it?").format(file=path.name)
    return path if not path.exists() or ask(parent, question, Button.Yes | Button.No) == Button.Yes else None


def save_file(parent: QWidget, title: str, name: str, kinds: FileKinds, write: Callable[[Path], None]) -> None:
    if path := file_to_save(parent, title, name, kinds):
        try:
            with reporting_write_errors(path):
                write(path)
        except InputError as error:
            show_warning(parent, error)


def ask(
    parent: QWidget, question: str, buttons: Button, default: Button = Button.NoButton, icon: Icon = Icon.Question
) -> Button:
    box = QMessageBox(icon, "Headrace", question, buttons, parent, textFormat=Qt.TextFormat.PlainText)
    box.setDefaultButton(default)
    with hold_results():
        answer = Button(box.exec())
    box.deleteLater()
    return answer


def show_warning(parent: QWidget, message: object) -> None:
    ask(parent, str(message), Button.Ok, icon=Icon.Warning)


def show_about(parent: QWidget) -> None:
    text = _("Headrace {version}\n\nFlow, power and energy for small hydropower sites. Free under the MIT licence.")
    ask(parent, text.format(version=VERSION), Button.Ok, icon=Icon.Information)
