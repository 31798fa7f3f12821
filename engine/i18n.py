"""The one way to gettext for every sentence that a user reads."""

import gettext
from pathlib import Path

_catalogue = gettext.translation("headrace", Path(__file__).parent / "locale", fallback=True)


def _(message: str) -> str:
    """The message in the user's language."""
    return _catalogue.gettext(message) if message else message


def ngettext(singular: str, plural: str, count: int) -> str:
    """The form of the message that suits the count, in the user's language."""
    return _catalogue.ngettext(singular, plural, count)


def N_(message: str) -> str:
    """Mark a constant for the translators. Pass it to `_` where it is shown."""
    return message


def month_name(month: int) -> str:
    """The name of a month from 1 to 12, in the user's language."""
    names = (
        N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June"),
        N_("July"), N_("August"), N_("September"), N_("October"), N_("November"), N_("December"),
    )  # fmt: skip
    return _(names[month - 1])
