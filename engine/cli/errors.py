"""The commands' output, and their messages for errors and faults."""

import errno
import os
import sys
from pathlib import Path
from typing import TextIO
from ..core import InputError, _
from ..runtime.fault_log import catch_faults, log_fault, watch_for_crashes

BAD_INPUT = 2


def explain(error: BaseException) -> str:
    """Return one plain message for any failure. A fault that is not an `InputError` is also logged."""
    if isinstance(error, InputError):
        return str(error)
    if log := log_fault(error):
        message = _(
            "Headrace met a fault of its own ({fault}). Please report it, with the files that caused it and {log}."
        )
    else:
        message = _("Headrace met a fault of its own ({fault}). Please report it, with the files that caused it.")
    return message.format(fault=f"{type(error).__name__}: {error}", log=log)


def show(text: str, stream: TextIO | None = None, end: str = "\n") -> bool:
    """Print the text at once, and return False if the reader has closed the pipe, as `head` does."""
    stream = stream or sys.stdout
    try:
        print(text, end=end, file=stream, flush=True)
    except OSError as error:
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:  # the second is Windows' code for it
            raise
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        return False
    return True


def complain(message: str) -> None:
    show(f"headrace: {message}", sys.stderr)


def log_faults() -> None:
    """Send the whole process's crashes and uncaught exceptions, in any thread, to the fault log."""
    watch_for_crashes()
    catch_faults(lambda error: complain(explain(error)))


def check_suffix(path: Path | None, flag: str, *suffixes: str) -> None:
    """Raise `InputError` if the path that was given to this flag has none of these suffixes."""
    if path and path.suffix.lower() not in suffixes:
        message = _("{file}: the name given to {flag} must end in {suffix}.")
        raise InputError(message.format(file=path, flag=flag, suffix=" / ".join(suffixes)))
