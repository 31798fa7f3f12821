"""Crash recovery: unsaved work is copied in the background, and offered back if its window never closed.

Each window has a folder of its own and holds a lock beside it. The system frees the lock when the process dies, so a
folder whose lock can be taken is abandoned.
"""

import contextlib
import os
import secrets
import shutil
from datetime import datetime
from functools import partial
from pathlib import Path
from platformdirs import user_data_path
from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from engine.core import InputError, _
from engine.study import Study
from ..state.step_order import STEP_NAMES
from ..state.tasks import TaskRunner
from ..widgets.dialogs import Button, ask, show_warning
from .step_window import StepWindow

DELAY_MS = 2000
COPY_NAME = "unsaved.headrace"


def recovery_folder() -> Path:
    return Path(os.environ.get("HEADRACE_RECOVERY") or user_data_path("Headrace", appauthor=False) / "Recovery")


class _LockedFolder(QLockFile):
    def __init__(self, folder: Path) -> None:
        super().__init__(f"{folder}.lock")
        self.folder, self.copy = folder, folder / COPY_NAME
        # Qt cannot remove a lock that a living process holds, whatever its age. With so short a time it always tries,
        # and is misled neither by a process number that was used again nor by a lock left empty by a flat battery.
        self.setStaleLockTime(1)

    def try_lock(self) -> bool:
        with contextlib.suppress(OSError):
            self.folder.parent.mkdir(parents=True, exist_ok=True)
        return self.isLocked() or self.tryLock(0)

    def delete(self) -> None:
        if self.isLocked():
            shutil.rmtree(self.folder, ignore_errors=True)
        self.unlock()


class Recovery(QObject):
    failure_changed = Signal(bool)  # whether the copy could not be written

    def __init__(self, window: StepWindow) -> None:
        super().__init__(window)
        self._window = window
        self.runner = TaskRunner(self)  # its own, which the user neither sees nor cancels
        self._own_folder = _LockedFolder(recovery_folder() / f"work-{secrets.token_hex(8)}")
        self._copied_study: Study | None = None
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.autosave)

    def schedule_autosave(self) -> None:
        session = self._window.session
        if not session.unsaved:
            self.clear()
        elif session.study is not self._copied_study and not self._timer.isActive():
            self._timer.start()

    def autosave(self) -> None:
        """Write a recovery copy of the unsaved study in the background, unless it is already copied."""
        from engine.storage.recovery import UnsavedWork, save_recovery_copy  # not needed for the first window

        session, copy = self._window.session, self._own_folder.copy
        if not session.unsaved or session.study is self._copied_study:
            return
        if self.runner.tasks:
            self._timer.start()
        elif not self._own_folder.try_lock():
            self.failure_changed.emit(True)
        else:
            self._copied_study = session.study
            save = partial(save_recovery_copy, UnsavedWork(session.study, session.path, self._window.step), copy)
            self.runner.start(self, "", lambda progress: save(), self._report, self._report, stoppable=False)

    def _report(self, error: InputError | None) -> None:
        if error:
            self._copied_study = None
        self.failure_changed.emit(error is not None)

    def clear(self) -> None:
        self._timer.stop()
        self.runner.finish()
        self._own_folder.delete()
        self._copied_study = None
        self.failure_changed.emit(False)

    def offer(self) -> bool:
        """Offer the unsaved work that crashed windows left, the latest first, and return whether any was opened."""
        try:
            folders = {path.with_name(path.name.partition(".")[0]) for path in recovery_folder().glob("work-*")}
        except OSError:
            return False
        for candidate in sorted(map(_LockedFolder, folders), key=lambda candidate: -_modified_s(candidate.copy)):
            if candidate.try_lock():
                if self._offer_copy(candidate):
                    return True
                candidate.unlock()
        return False

    def _offer_copy(self, candidate: _LockedFolder) -> bool:
        """Ask whether to open, discard or keep this folder's copy, and return whether it was opened."""
        from engine.storage.recovery import open_recovery_copy

        if not (saved_s := _modified_s(candidate.copy)):
            candidate.delete()
            return False
        try:
            work = open_recovery_copy(candidate.copy)
        except Exception:  # whatever is wrong with it, it must not stop this start or the next
            self._set_aside(candidate)
            return False
        name = work.study.site.name or (work.path.stem if work.path else _("New study"))
        question = _(
            "Headrace was stopped before your work on “{study}” was saved. It kept a copy at {time}.\n\n"
            "Open that copy? If you cancel, it is offered again next time."
        ).format(study=name, time=datetime.fromtimestamp(saved_s).isoformat(" ", "minutes"))
        answer = ask(self._window, question, Button.Open | Button.Discard | Button.Cancel, default=Button.Open)
        if answer == Button.Discard:
            candidate.delete()
        elif answer == Button.Open:
            self.clear()
            step = work.step if work.step in STEP_NAMES[1:] else STEP_NAMES[1]
            self._window.load(work.study, work.path, step, unsaved=True)
            self._own_folder, self._copied_study = candidate, work.study
        return answer == Button.Open

    def _set_aside(self, candidate: _LockedFolder) -> None:
        """Rename an unreadable copy so that it is not offered again, and tell the user where it is."""
        aside = candidate.folder.with_name(f"unreadable-{candidate.folder.name}.headrace")
        with contextlib.suppress(OSError):
            candidate.copy.replace(aside)
            candidate.delete()
            message = _(
                "A copy of unsaved work was found, but it cannot be read. Studies that were saved are unharmed. The "
                "copy is now {file}."
            )
            show_warning(self._window, message.format(file=aside))


def _modified_s(path: Path) -> float:
    """Return the file's modification time in seconds since 1970: 0 if it is missing, and 1 if that is unknown."""
    try:
        return path.stat().st_mtime
    except (FileNotFoundError, NotADirectoryError):
        return 0
    except OSError:
        return 1  # it is there, and must not be taken for an empty folder
