"""Starting the wizard, or reporting why it cannot start."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING
from engine.runtime.console import show_without_console
from engine.runtime.fault_log import catch_faults, log_fault, traceback_text, watch_for_crashes
from engine.runtime.language import _

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

EXIT_NO_WINDOW = 2


def open_wizard(study_path: Path | None) -> int:
    """Run the wizard until it is closed, and return the exit status."""
    crash_log = watch_for_crashes()
    try:
        application = _create_application()
    except ImportError as error:
        log_fault(error)
        _report_no_window(str(error))
        return EXIT_NO_WINDOW
    from ..state.tasks import import_in_background
    from .error_dialogs import ExceptionReporter, show_error_box

    try:
        from ..widgets.theme import follow_system_theme
        from .wizard import Wizard

        follow_system_theme(application)
        wizard = Wizard()
    except Exception as error:
        text = _("Headrace could not start, because of a fault of its own. Installing it again may help.")
        show_error_box(None, text, log_fault(error), traceback_text(error))
        return EXIT_NO_WINDOW
    catch_faults(ExceptionReporter(wizard, wizard.files.save).report)
    wizard.show_to_fit()
    import_in_background(wizard, "pandas")
    if crash_log:
        text = _("Headrace closed unexpectedly when it was last used. Studies that were saved are unharmed.")
        show_error_box(wizard, text, crash_log)
    if not wizard.recovery.offer() and study_path:
        wizard.files.open(study_path)
    return application.exec()


def _create_application() -> "QApplication":
    """Return a new `QApplication`, or report the reason and exit if Qt cannot open a display."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    messages: list[str] = []

    def handle_qt_message(kind: QtMsgType, context: object, text: str) -> None:
        messages.append(text)
        if kind == QtMsgType.QtFatalMsg:
            _report_no_window(messages[0])
            os._exit(EXIT_NO_WINDOW)  # Qt aborts as soon as this returns

    qInstallMessageHandler(handle_qt_message)
    application = QApplication(["Headrace"])
    qInstallMessageHandler(None)
    return application


def _report_no_window(reason: str) -> None:
    message = _(
        "Headrace cannot open its window, because there is no screen or a system library is missing ({reason}). "
        "The commands need no screen: see headrace --help."
    ).format(reason=reason.strip().partition("\n")[0].rstrip("."))
    if not show_without_console(message):
        print(message, file=sys.stderr, flush=True)
