"""Reporting faults. An exception is logged at once, from any thread, and shown when the GUI thread is free."""

import time
import traceback
from collections.abc import Callable
from pathlib import Path
from PySide6.QtCore import QObject, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget
from engine.core import _
from engine.runtime.fault_log import log_fault, traceback_text

Button, Icon = QMessageBox.StandardButton, QMessageBox.Icon
REPEAT_SILENCE_S = 3.0  # an exception in painting recurs as soon as its dialog closes, and would shut the user out


class ExceptionReporter(QObject):
    _raised = Signal(str, object)

    def __init__(self, window: QWidget, save: Callable[[], object]) -> None:
        super().__init__(window)
        self._window, self._save = window, save
        self._showing = False
        self._seen_s: dict[object, float] = {}
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, error: BaseException) -> None:
        """Log and show the exception, unless it repeats one that is being shown or was seen moments ago."""
        origin = (type(error), *((frame.f_code, line) for frame, line in traceback.walk_tb(error.__traceback__)))
        last_s = self._seen_s.get(origin)
        self._seen_s[origin] = time.monotonic()
        if last_s is None or not (self._showing or time.monotonic() - last_s < REPEAT_SILENCE_S):
            self._raised.emit(traceback_text(error), log_fault(error))

    def _show(self, details: str, log: Path | None) -> None:
        """Show a dialog with this traceback and an offer to save the study, unless one is already open."""
        if self._showing:
            return
        text = _("The last action failed, because of a fault in Headrace. Your study is still open: save it now.")
        self._showing = True
        try:
            wants_saving = show_error_box(self._window, text, log, details, save=True)
        finally:
            self._showing = False
            self._seen_s = dict.fromkeys(self._seen_s, time.monotonic())
        if wants_saving:
            self._save()


def show_error_box(parent: QWidget | None, text: str, log: Path | None, details: str = "", save: bool = False) -> bool:
    no_log = _("The log could not be written. If you report the fault, copy the details.")
    advice = _("If you report the fault, send this log with it:\n{file}").format(file=log) if log else no_log
    box = QMessageBox(Icon.Critical, "Headrace", f"{text}\n\n{advice}", Button.Close, parent, detailedText=details)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setEscapeButton(Button.Close)
    if save:
        box.addButton(Button.Save).setText(_("&Save the study"))
        box.setDefaultButton(Button.Save)
    if log:
        show = box.addButton(_("Show the &log"), QMessageBox.ButtonRole.ActionRole)
        show.clicked.disconnect()  # so that the offer to save stays open
        show.clicked.connect(lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(log.parent)))
    answer = box.exec()
    box.deleteLater()
    return answer == Button.Save
