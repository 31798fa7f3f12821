"""The words of headings and the names of months, which words.toml lists in the languages of agencies and observers."""

import difflib
import re
import tomllib
import unicodedata
from enum import Enum
from functools import lru_cache
from pathlib import Path
from ..common import Cell

WORDS = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
_MONTH_NAMES = tuple(WORDS["months"].values())
_MONTH_BY_PREFIX = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # juin or juillet
}


# The quantity that a heading names. A flag says something about another column.
Meaning = Enum("Meaning", "RAIN TIPS EVAPORATION FLOW TEMPERATURE LEVEL FLAG OTHER")


def alternation(phrases: str) -> str:
    """Return a regex that matches any of these space-separated regexes. In each, _ means a space."""
    return "|".join(phrases.split()).replace("_", " ")


def word_pattern(phrases: str) -> re.Pattern[str]:
    """Return a pattern that finds any of these space-separated regexes as whole words. In each, _ means a space."""
    return re.compile(rf"\b(?:{alternation(phrases)})\b")


def any_of(name: str) -> str:
    """Return a regex that matches any entry of a list in words.toml, such as "units.litre"."""
    section, key = name.split(".")
    return alternation(WORDS[section][key])


def known_words(*names: str) -> re.Pattern[str]:
    """Return a pattern that finds, as whole words, any entry of these lists in words.toml, such as "dates.start"."""
    return re.compile(rf"\b(?:{'|'.join(map(any_of, names))})\b")


_NEPALI_MONTHS = tuple(map(alternation, WORDS["nepali_months"].values()))
_MEANINGS = tuple((Meaning[name.upper()], word_pattern(words)) for name, words in WORDS["quantities"].items())
_SYMBOLS = tuple((Meaning[name.upper()], word_pattern(words)) for name, words in WORDS["symbols"].items())
MINIMUM = known_words("statistics.minimum")
MAXIMUM = known_words("statistics.maximum")
MEAN = known_words("statistics.mean")
TOTAL = known_words("statistics.total")
_SUBTOTAL = known_words("statistics.subtotal")
SUMMARY = re.compile("|".join(pattern.pattern for pattern in (MINIMUM, MAXIMUM, MEAN, TOTAL, _SUBTOTAL)))
NORMALS = known_words("statistics.normals")
UNIT_WORDS = known_words("headings.unit")
RUNNING = known_words("statistics.running")
COORDINATES = known_words("labels.latitude"), known_words("labels.longitude")
_SYMBOL_QUALIFIERS = known_words("headings.symbol_qualifiers")
_WORD_OR_NUMBER = re.compile(r"[^\W\d_]+|\d+")
_CAMEL_CASE_JOINT = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")  # between the words of RainTotal
FROM_BRACKET = re.compile(r"[(\[].*")  # (mm) daily, in Rain (mm) daily
_NOT_A_WATER_LEVEL = re.compile(any_of("headings.not_a_water_level"))
_MIN_SPELLING_SIMILARITY = 0.8


@lru_cache(maxsize=1 << 14)
def fold(text: str) -> str:
    """Return the text in lower case, without accents, and with ³ as 3."""
    letters = unicodedata.normalize("NFKD", text.replace("º", "°").replace("˚", "°"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold().strip()


@lru_cache(maxsize=1 << 14)
def plain_words(text: str) -> str:
    """Return the words and numbers, unaccented, in lower case and spaced: "chuva 01 status" for "Chuva01Status"."""
    return " ".join(_WORD_OR_NUMBER.findall(fold(_CAMEL_CASE_JOINT.sub(" ", text))))


def parse_month_name(cell: Cell) -> int | None:
    """Return the month, from 1 to 12, that a cell names in full or in short, or None."""
    return _MONTH_BY_PREFIX.get(fold(cell).rstrip(".")) if isinstance(cell, str) and 2 < len(cell) < 20 else None


def nepali_month(word: str) -> int | None:
    """Return the month of Nepal's calendar, from 1 to 12, that a word in lower case names, or None."""
    return next((month for month, names in enumerate(_NEPALI_MONTHS, 1) if re.fullmatch(names, word)), None)


def misspelt_month(cell: Cell) -> int | None:
    """Return the month, from 1 to 12, whose name a cell nearly spells, or None."""
    if not isinstance(cell, str) or len(cell) <= 3:
        return None
    names = [name for name in _MONTH_BY_PREFIX if len(name) > 3]
    close = difflib.get_close_matches(fold(cell), names, n=1, cutoff=_MIN_SPELLING_SIMILARITY)
    return _MONTH_BY_PREFIX[close[0]] if close and not SUMMARY.search(plain_words(cell)) else None  # such as "Anual"


def heading_meaning(heading: str) -> Meaning | None:
    """Return the quantity that a heading names, or None. Of several lines, the lowest that names one decides."""
    for line in reversed(heading.split("\n")):
        texts = plain_words(FROM_BRACKET.sub("", line)), plain_words(line)  # what is in brackets counts last
        named = (meaning for text in texts for meaning, pattern in _MEANINGS if pattern.search(text))
        if meaning := next(named, None) or _symbol_meaning(line):
            return meaning
    return None


def _symbol_meaning(line: str) -> Meaning | None:
    """Return the quantity of a heading that is only a symbol with qualifiers, such as "Q max (L/s)", or None."""
    words = plain_words(line[:1] + FROM_BRACKET.sub("", line[1:]))
    first, _space, rest = words.partition(" ")
    for pattern in (_SYMBOL_QUALIFIERS, MINIMUM, MAXIMUM, MEAN, TOTAL):
        rest = pattern.sub("", rest)
    return None if rest.strip() else next((meaning for meaning, pattern in _SYMBOLS if pattern.fullmatch(first)), None)


def title_meanings(text: str) -> set[Meaning]:
    """Return which of temperature, evaporation, rain, flow and water level a title mentions."""
    words = _NOT_A_WATER_LEVEL.sub("", plain_words(text))
    mentioned = {meaning for meaning, pattern in _MEANINGS if pattern.search(words)}
    return mentioned - {Meaning.FLAG, Meaning.OTHER, Meaning.TIPS}
