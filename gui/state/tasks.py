"""Background tasks. Their work runs in threads and never touches Qt: the GUI thread polls them and calls back."""

import gc
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, TypeVar
from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget
from engine.core import Cancelled, InputError, LazyText, Progress, _

_Result = TypeVar("_Result")
_THREADS = ThreadPoolExecutor(4, "headrace")
_RUNNING: set[Future[Any]] = set()
_OPEN_DIALOGS: list[object] = []
POLL_MS = 20
FIRST_PAINT_MS = 300


class TaskCancelled(InputError):
    """The error given for a task that the user cancelled, which may well succeed if it is tried again."""


@contextmanager
def hold_results() -> Iterator[None]:
    """Deliver no task's result within this block, so that none replaces the page or study that a dialog is about."""
    _OPEN_DIALOGS.append(None)
    try:
        yield
    finally:
        _OPEN_DIALOGS.pop()


@dataclass
class Task:
    title: LazyText | str
    done: Callable[[Any], None]
    failed: Callable[[InputError], None]
    stoppable: bool
    share: float | None = None  # None until the work says how far it is
    dropped: bool = False
    future: Future[Any] = field(init=False)

    def report(self, share: float) -> None:
        """Record the share of the work that is done, from 0 to 1, or raise `Cancelled` if the task was dropped."""
        if self.dropped:
            raise Cancelled
        self.share = share

    def deliver(self) -> None:
        """Wait for the work, and call `done` or `failed`. An unexpected exception is raised again, to be reported."""
        try:
            result = self.future.result()
        except InputError as error:
            self.failed(error)
        except Exception:
            self.failed(InputError(_("This could not be finished, because of a fault in Headrace.")))
            raise
        else:
            self.done(result)


class TaskRunner(QObject):
    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.tasks: dict[Hashable, Task] = {}
        self._timer = QTimer(self, interval=POLL_MS)
        self._timer.timeout.connect(self._poll)

    def start(
        self,
        key: Hashable,
        title: LazyText | str,
        work: Callable[[Progress], _Result],
        done: Callable[[_Result], None],
        failed: Callable[[InputError], None] = lambda error: None,
        stoppable: bool = True,
    ) -> None:
        """Run `work` in a thread, then call `done` with its result or `failed`. A task with this key is dropped."""
        self.drop(key)
        task = self.tasks[key] = Task(title=title, done=done, failed=failed, stoppable=stoppable)
        gc.disable()  # a collection in a worker would destroy Qt's objects outside their thread, which crashes
        task.future = _THREADS.submit(work, task.report)
        _RUNNING.add(task.future)
        self._timer.start()
        self.changed.emit()

    def drop(self, key: Hashable) -> None:
        if task := self.tasks.pop(key, None):
            task.dropped = True
            self.changed.emit()

    def drop_stoppable(self) -> list[Task]:
        """Stop every task that can be stopped, without calling its callbacks, and return those tasks."""
        stoppable = {key: task for key, task in self.tasks.items() if task.stoppable}
        for key in stoppable:
            self.drop(key)
        return list(stoppable.values())

    def drop_within(self, owner: QWidget) -> None:
        """Stop, without callbacks, each task whose key is, or begins with, a widget inside `owner`."""
        for key in list(self.tasks):
            widget = key[0] if isinstance(key, tuple) else key
            if isinstance(widget, QWidget) and owner.isAncestorOf(widget):
                self.drop(key)

    def finish(self) -> None:
        """Wait for the tasks that cannot be stopped, and deliver their results."""
        while keys := [key for key, task in self.tasks.items() if not task.stoppable]:
            task = self.tasks.pop(keys[0])
            self.changed.emit()
            task.deliver()

    def cancel(self) -> None:
        for task in self.drop_stoppable():
            task.failed(TaskCancelled(_("The work was cancelled before it was finished.")))

    def _poll(self) -> None:
        """Deliver the result of one finished task, and enable garbage collection once no thread is working."""
        _RUNNING.difference_update([future for future in _RUNNING if future.done()])
        if not _RUNNING:
            gc.enable()
            if not self.tasks:
                self._timer.stop()
        key = next((key for key, task in self.tasks.items() if task.future.done() and not _OPEN_DIALOGS), None)
        task = self.tasks.pop(key, None)
        self.changed.emit()
        if task:
            task.deliver()


def import_in_background(window: QWidget, library: str) -> None:
    """Import a slow library once the window is drawn, on a runner that the user neither sees nor cancels."""
    callbacks = (lambda progress: import_module(library), lambda module: None)
    QTimer.singleShot(FIRST_PAINT_MS, window, lambda: TaskRunner(window).start(library, "", *callbacks))
