"""The preferences, such as the language and the recent studies, which are kept from one start to the next."""

import os
from functools import cache
from pathlib import Path
from PySide6.QtCore import QLibraryInfo, QSettings, QTranslator
from PySide6.QtWidgets import QApplication
from engine.runtime.language import LANGUAGES, language, set_language

MAX_RECENT_STUDIES = 6


def preferences() -> QSettings:
    if file := os.environ.get("HEADRACE_PREFERENCES"):
        return QSettings(file, QSettings.Format.IniFormat)
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Headrace", "wizard")


def recent_studies() -> list[Path]:
    names = str(preferences().value("recent", "")).splitlines()
    return [Path(name) for name in names if Path(name).is_file()]


def add_recent_study(path: Path) -> None:
    paths = list(dict.fromkeys([path.absolute(), *recent_studies()]))[:MAX_RECENT_STUDIES]
    preferences().setValue("recent", "\n".join(map(str, paths)))


def chosen_language() -> str | None:
    code = str(preferences().value("language", ""))
    return code if code in LANGUAGES else None


def choose_language(code: str | None) -> None:
    preferences().setValue("language", code or "")
    set_language(code)
    apply_saved_language()


@cache
def _translator() -> QTranslator:
    return QTranslator(QApplication.instance())


def apply_saved_language() -> None:
    """Switch Headrace's text to the saved language, if there is one, and Qt's own text to the language in use."""
    if code := chosen_language():
        set_language(code)
    QApplication.removeTranslator(_translator())
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language() != "en" and _translator().load(f"qtbase_{language()}", folder):
        QApplication.installTranslator(_translator())
