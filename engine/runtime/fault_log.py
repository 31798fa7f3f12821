"""The log of Headrace's own faults, in the user's folder.

Nothing here may raise, since it runs when all else has failed.
"""

import atexit
import contextlib
import faulthandler
import os
import sys
import threading
import time
import traceback
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import BinaryIO
from platformdirs import user_log_path
from .version import VERSION

MAX_LOG_BYTES = 1_000_000
LONGEST_RUN_S = 30 * 86_400


def log_path() -> Path:
    return Path(os.environ.get("HEADRACE_LOGS") or user_log_path("Headrace", appauthor=False)) / "faults.log"


def traceback_text(error: BaseException) -> str:
    return "".join(traceback.format_exception(error))


def log_fault(error: BaseException) -> Path | None:
    """Append the error's traceback to the log, and return the log's path, or None if it cannot be written."""
    return _append(traceback_text(error), time.time())


def _append(text: str, when_s: float) -> Path | None:
    """Append the text to the fault log, dated by this Unix time, and return the log's path, or None on failure."""
    when = datetime.fromtimestamp(when_s).astimezone().isoformat(" ", "seconds")
    system = sys.platform
    if sys.platform == "win32":
        system = "Windows {}.{}.{}".format(*sys.getwindowsversion()[:3])
    try:
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        with contextlib.suppress(OSError):
            if path.stat().st_size > MAX_LOG_BYTES:
                path.replace(path.with_name("faults-older.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"== {when}, Headrace {VERSION}, Python {sys.version.split()[0]}, {system}\n{text}\n")
    except (OSError, RuntimeError):  # the second where the user has no home folder
        return None
    return path


def catch_faults(report: Callable[[BaseException], object]) -> None:
    """Pass every exception that nothing caught to `report`, in the thread that raised it."""

    def caught(error: BaseException | None) -> None:
        if error is not None and not isinstance(error, KeyboardInterrupt | SystemExit):
            report(error)

    sys.excepthook = lambda kind, error, trace: caught(error)
    threading.excepthook = lambda raised: caught(raised.exc_value)
    # These arise while objects are destroyed, and spoil nothing that the user asked for.
    sys.unraisablehook = lambda raised: raised.exc_value and log_fault(raised.exc_value)


def watch_for_crashes() -> Path | None:
    """Make a crash of this process leave a trace, and return the log's path if an earlier run's trace was found.

    Each process has a file of its own, which it deletes on a clean exit. The trace cannot go straight to the log,
    since on Windows faulthandler also reports harmless exceptions that the system goes on to handle.
    """
    logged = None
    with contextlib.suppress(OSError, RuntimeError):
        folder = log_path().parent
        folder.mkdir(parents=True, exist_ok=True)
        for earlier in sorted(folder.glob("crash-*.txt")):
            with contextlib.suppress(OSError):
                text, when_s = earlier.read_text(encoding="utf-8", errors="replace"), earlier.stat().st_mtime
                if text or time.time() - when_s > LONGEST_RUN_S:
                    earlier.unlink()  # Windows refuses while its process still runs
                if text:
                    logged = _append(text, when_s) or logged
        trace = (folder / f"crash-{os.getpid()}.txt").open("wb")
        faulthandler.enable(trace)
        atexit.register(_delete_trace, trace)
    return logged


def _delete_trace(trace: BinaryIO) -> None:
    faulthandler.disable()
    with contextlib.suppress(OSError):
        trace.close()
        Path(trace.name).unlink()
