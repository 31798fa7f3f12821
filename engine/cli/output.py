"""How the commands report what went wrong."""

import sys

from ..errors import InputError
from ..i18n import _

BAD_INPUT = 2


def explain(error: Exception) -> str:
    """One plain message for any failure, since a traceback is of no use to the person who reads it."""
    if isinstance(error, InputError):
        return str(error)
    message = _("Headrace met a fault of its own ({fault}). Please report it, with the files that caused it.")
    return message.format(fault=f"{type(error).__name__}: {error}")


def complain(message: str) -> None:
    print(f"headrace: {message}", file=sys.stderr)
