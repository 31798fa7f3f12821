"""Reading and writing a study's keys as TOML text, within limits that are checked before the costly work."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any
import tomli_w
from pydantic import ValidationError
from ..core import InputError, Message, _
from ..study import FORMAT, Study, to_input_error
from ..study.from_map import with_keys_left_to_map
from .options import check_options

MAX_TOML_BYTES = 20_000_000
MAX_RAIN_GAUGES, MAX_GAUGINGS = 1000, 50_000
_MAX_MISTAKES = 20_000  # to list more would fill the memory
MAX_KEY_PARTS = 16  # of a dotted key: the parser's memory grows with their square
MAX_ENTRIES, MAX_TABLES = 1_000_000, 200_000
TOO_MANY_ENTRIES = Message("This is far more than a study can hold. Use fewer or shorter records and field readings.")

_STRINGS_AND_COMMENTS = re.compile(
    r'("""(?:[^"\\]++|\\.|"(?!""))*+(?:"{3,5})?|\'\'\'(?:[^\']++|\'(?!\'\'))*+(?:\'{3,5})?'
    r"""|"(?:[^"\\\n]++|\\.)*+"?|'[^'\n]*+'?|#[^\n]*+)""",
    re.DOTALL,
)
# These come from web pages, mail and word processors.
_ODD_SPACES = str.maketrans("\xa0\u2002\u2003\u2007\u2009\u202f\u3000", " " * 7, "\u200b\u200e\u200f\u2060\ufeff")
_DEEP_KEY = re.compile(rf"(?:\.[\w \t-]++){{{MAX_KEY_PARTS}}}")
_DOT_OF_KEY = re.compile(r"\.(?!\d[\deE+-]*+[ \t]*+[,\]}\r\n])")


def decode(content: bytes) -> str:
    """Return the text of a file in UTF-8 or UTF-16, the Unicode forms that Notepad saves."""
    if len(content) > MAX_TOML_BYTES:
        raise InputError(_("This file is far too large to be a study. Choose a .toml or .headrace file."))
    try:
        return content.decode("utf-16" if content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeDecodeError as error:
        message = _("Line {line} is not UTF-8 text. If this is a study, save it again with the encoding UTF-8.")
        raise InputError(message.format(line=content.count(b"\n", 0, error.start) + 1)) from error


def parse(text: str) -> Study:
    """Return the study in this TOML text, with none of its files read, or raise `InputError`."""
    try:
        keys = parse_toml(text)
    except (ValueError, RecursionError) as error:
        message = _(
            "This is not a study in TOML form: {reason}. Write each line as key = value, with a decimal point in "
            "numbers, straight quotation marks around text, and / between folders."
        )
        raise InputError(message.format(reason=error)) from error
    if not keys:
        raise InputError(_("This file is empty. `headrace example FOLDER` writes a study to start from."))
    return study_from_keys(keys)


def study_from_keys(keys: dict[str, Any]) -> Study:
    """Return the study that has these keys, with none of its files read, or raise `InputError`."""
    if isinstance(version := keys.get("format"), int) and version > FORMAT:
        message = _("This study was made by a newer Headrace (format {format}). Install that version to open it.")
        raise InputError(message.format(format=version))
    gaugings = keys.get("gaugings")
    check_counts(keys.get("rain"), gaugings.get("rows") if isinstance(gaugings, dict) else None)
    try:
        study = Study.model_validate(with_keys_left_to_map(keys))
    except ValidationError as error:
        if error.error_count() > _MAX_MISTAKES:
            raise InputError(_("Thousands of its entries are not those of a study. Choose another file.")) from None
        raise to_input_error(error, Study) from error
    check_options(study)
    return study


def check_counts(gauges: object, gaugings: object) -> None:
    """Raise `InputError` if there are more rain gauges or gaugings than a study may hold."""
    for tables, max_count in (gauges, MAX_RAIN_GAUGES), (gaugings, MAX_GAUGINGS):
        if isinstance(tables, list | tuple) and len(tables) > max_count:
            raise InputError(TOO_MANY_ENTRIES)


def dump(study: Study) -> str:
    return tomli_w.dumps({"format": FORMAT} | study.model_dump(exclude_defaults=True, exclude_none=True))


def with_location(error: InputError, path: Path | None = None) -> InputError:
    """Return the error with the file and the key in front of its message, for a reader who sees no form."""
    return InputError(": ".join(filter(None, (str(path or ""), error.key, str(error)))), error.key)


def parse_toml(text: str) -> dict[str, Any]:
    """Return the keys in TOML text. Raise `InputError` past a limit, `ValueError` or `RecursionError` if not TOML."""
    keys = tomllib.loads(within_limits(text))
    if isinstance(version := keys.get("format"), str) and re.fullmatch(r"\d{1,9}(\.0)?", version.strip()):
        keys["format"] = int(float(version))
    return keys


def within_limits(text: str) -> str:
    """Return the text with plain spaces outside its strings, or raise `InputError` if it is past a limit."""
    pieces = _STRINGS_AND_COMMENTS.split(text, MAX_ENTRIES)
    pieces[::2] = [piece.translate(_ODD_SPACES) for piece in pieces[::2]]
    bare = "s".join(pieces[::2])
    values = sum(map(bare.count, "=,{")) + len(pieces) // 2
    if values >= MAX_ENTRIES or bare.count("[") + _DOT_OF_KEY.subn("", bare, MAX_TABLES)[1] >= MAX_TABLES:
        raise InputError(TOO_MANY_ENTRIES)
    if _DEEP_KEY.search(bare):
        message = _("A key has more than {count} parts with dots between them, which no study needs. Correct it.")
        raise InputError(message.format(count=MAX_KEY_PARTS))
    return "".join(pieces)
