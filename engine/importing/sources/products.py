"""Satellite products and reanalyses, known by their names wherever a file writes them."""

import re
from functools import lru_cache
from ..cells import fold, known_words, plain_words
from .profile import Clues

_SPELLINGS = {  # each product with its spellings in lower case, such as "imergdf" or "era-5"
    "NASA POWER": r"nasa\W?power",
    "CHIRPS": r"chirps|chirts",
    "IMERG": r"imerg(?:[dhm][a-z]{0,2})?|precipitationcal",
    "TRMM": r"trmm|3b4[23]",
    "GSMaP": r"gsmap|hourlypreciprate(?:gc)?",
    "CMORPH": r"cmorph",
    "PERSIANN": r"persiann|pdir\W?now",
    "TAMSAT": r"tamsat",
    "MSWEP": r"mswep|mswx",
    "GPCP": r"gpcp",
    "ERA5": r"(?:ag)?era\W?5(?:land)?|era\Winterim",
    "MERRA-2": r"merra\W?2",
    "GLDAS": r"[gf]ldas",
    "CFSR": r"cfsr|cfsv2",
    "TerraClimate": r"terraclimate",
    "Open-Meteo": r"open\W?meteo",
}
_PRODUCTS = {name: re.compile(rf"(?<![a-z])(?:{spelling})(?![a-z])") for name, spelling in _SPELLINGS.items()}
# These may as well be the initials of an estate or a company, or gallons a minute.
_INITIALS = {"IMERG": "gpm", "TRMM": "tmpa", "CHIRPS": "chirp"}
_PRODUCT_WORDS = known_words("products.product")
_GENERIC_RAIN_WORDS = known_words("products.any_rain")
_GAUGE_WORDS = known_words("products.gauge")
_COMPARISON_WORDS = known_words("products.comparison")
_SATELLITE_WORDS = known_words("products.satellite")
_STATION_WORDS = known_words("products.station")


@lru_cache(maxsize=1 << 12)
def product_in(text: str) -> str | None:
    """Return the satellite product or reanalysis that a text names, or None."""
    folded = fold(text).replace("_", " ")
    if named := next((name for name, pattern in _PRODUCTS.items() if pattern.search(folded)), None):
        return named
    for name, initials in _INITIALS.items():  # these count by the words beside them, or where they stand alone
        words = plain_words(folded.replace(f"({initials})", ""))
        alone = _GENERIC_RAIN_WORDS.sub("", words).split() == [initials]
        if initials in words.split() and (alone or _SATELLITE_WORDS.search(words) or _PRODUCT_WORDS.search(words)):
            return name
    return None


def names_product(clues: Clues, product: str) -> bool:
    """Return whether a table's headings, text or file name give this satellite product or reanalysis as its source."""
    return product in map(product_in, clues.headings) or table_product(clues) == product


def is_gauge_heading(heading: str) -> bool:
    """Return whether a heading says that its values are from a gauge or a station."""
    words = plain_words(heading)
    return bool(_GAUGE_WORDS.search(words) or _STATION_WORDS.search(words))


def table_product(clues: Clues) -> str | None:
    """Return the satellite product or reanalysis that a table's first row, text or file name credits, or None."""
    for text in (*clues.first_row, *clues.lines, clues.file_name):
        if (product := product_in(text)) and not _COMPARISON_WORDS.search(plain_words(text)):
            of_a_gauge = _GAUGE_WORDS.search(plain_words(text)) and not _SATELLITE_WORDS.search(plain_words(text))
            return None if of_a_gauge else product
    return None
