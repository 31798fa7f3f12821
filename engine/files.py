"""Writing a file so that a crash or a full disk leaves the old one whole."""

import contextlib
import errno
import os
import secrets
from pathlib import Path

from .errors import InputError
from .i18n import _


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside the target, flush to the disk, and only then take the target's place."""
    scratch = path.parent / f".headrace-{secrets.token_hex(4)}.part"
    try:
        if path.is_file():
            # Replacing would succeed on some systems where the file is read-only or held open: ask first.
            path.open("r+b").close()
        with scratch.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        scratch.replace(path)
    except OSError as error:
        raise InputError(_why_unwritable(path, error)) from error
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _why_unwritable(path: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        message = _("{file} was not saved, because the disk is full. Free some space, or save it to another drive.")
    elif path.is_dir():
        message = _("{file} is a folder. Give the name of a file.")
    elif not path.parent.is_dir():
        message = _("{file} was not saved, because its folder does not exist. Choose another folder.")
    elif isinstance(error, PermissionError) and path.exists():
        message = _(
            "{file} was not saved, because it is open in another program, such as Excel, or is read-only. "
            "Close it there and try again, or choose another name."
        )
    else:
        message = _("{file} was not saved ({reason}). Choose another folder or name.")
    return message.format(file=path, reason=error.strerror)
