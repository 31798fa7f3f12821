"""The choice of language, and the gettext functions through which every user-facing sentence passes."""

import gettext
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

LANGUAGES = {"en": "English", "es": "Español"}

_VARIABLE = "HEADRACE_LANGUAGE"
_asked_at_start = os.environ.get(_VARIABLE, "")
_language = "en"
_catalogue = gettext.NullTranslations()


def language() -> str:
    return _language


def set_language(code: str | None) -> None:
    """Use this language from now on, in worker processes too. None means HEADRACE_LANGUAGE's, else the system's."""
    global _language, _catalogue
    if code is not None and code not in LANGUAGES:
        raise ValueError(f"{code!r} is not one of the languages {', '.join(LANGUAGES)}")
    _language = code or _first_supported([_asked_at_start]) or _first_supported(system_languages()) or "en"
    _catalogue = _load_catalogue(_language)
    os.environ[_VARIABLE] = _language


@cache
def _load_catalogue(code: str) -> gettext.NullTranslations:
    return gettext.translation("headrace", Path(__file__).parents[1] / "locale", [code], fallback=True)


def system_languages() -> list[str]:
    """Return the user's preferred languages, best first, as the system names them: "es_BO.UTF-8", "es-419"."""
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return value.split(":")
    if sys.platform == "win32":
        import ctypes
        import locale

        identifier = vars(ctypes)["windll"].kernel32.GetUserDefaultUILanguage()
        # The low ten bits are the language. Python's table lacks some countries, but has each language's first.
        return [locale.windows_locale.get(0x400 | identifier & 0x3FF, "")]
    if sys.platform == "darwin":
        import plistlib

        with suppress(OSError, ValueError):
            preferences = plistlib.loads((Path.home() / "Library/Preferences/.GlobalPreferences.plist").read_bytes())
            return list(preferences.get("AppleLanguages", []))
    return []


def _first_supported(names: Iterable[str]) -> str | None:
    """Return the code, such as "es", of the first of these locale names that Headrace speaks, or None."""
    codes = (name.lower().replace("-", "_").replace(".", "_").partition("_")[0] for name in names)
    return next((code for code in codes if code in LANGUAGES), None)


def _(message: str) -> str:
    """Return the message in the user's language."""
    return _catalogue.gettext(message) if message else message


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue.ngettext(singular, plural, count)


def pgettext(context: str, message: str) -> str:
    """Return the message in the user's language, for English words whose meaning depends on the context."""
    return _catalogue.pgettext(context, message)


def in_every_language(message: str) -> list[str]:
    """Return the message in every language, to read back a field sheet that was saved in any of them."""
    return [_load_catalogue(code).gettext(message) for code in LANGUAGES]


def N_(message: str) -> str:
    """Return the message unchanged, marking it for the translators. Pass it to `_` where it is shown."""
    return message


def month_name(month: int) -> str:
    """Return the name of a month from 1 to 12, in the user's language."""
    names = (
        N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June"),
        N_("July"), N_("August"), N_("September"), N_("October"), N_("November"), N_("December"),
    )  # fmt: skip
    return _(names[month - 1])


set_language(None)
