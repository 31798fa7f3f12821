"""Opening the wizard, or saying why it cannot be opened."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from engine.i18n import _

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

NO_WINDOW = 2


def open_wizard(study_path: Path | None) -> int:
    """Run the wizard until it is closed, and give the exit status."""
    try:
        application = _application()
    except ImportError as error:
        _explain(str(error))
        return NO_WINDOW
    from .theme import follow_system_theme
    from .wizard import Wizard

    follow_system_theme(application)
    wizard = Wizard()
    sys.excepthook = lambda kind, error, trace: wizard.show_fault(error)
    wizard.show_to_fit()
    if study_path:
        wizard.files.open(study_path)
    return application.exec()


def _application() -> "QApplication":
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    said: list[str] = []

    def listen(kind: QtMsgType, context: object, text: str) -> None:
        said.append(text)
        if kind == QtMsgType.QtFatalMsg:
            _explain(said[0])
            os._exit(NO_WINDOW)  # Qt aborts as soon as this returns

    qInstallMessageHandler(listen)
    application = QApplication(["Headrace"])
    qInstallMessageHandler(None)
    return application


def _explain(reason: str) -> None:
    message = _(
        "Headrace cannot open its window, because there is no screen or a system library is missing ({reason}). "
        "The commands need no screen: see headrace --help."
    )
    print(message.format(reason=reason.strip().partition("\n")[0].rstrip(".")), file=sys.stderr, flush=True)
