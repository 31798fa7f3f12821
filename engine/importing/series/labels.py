"""Columns of numbers that only label their rows: an index, a code, a part of the date or a coordinate."""

import numpy as np
from ..cells import COORDINATES, Meaning, heading_meaning, lenient_numbers, plain_words, whole_number, word_pattern
from ..common import Cells, sample_cells

_IDENTIFIER = word_pattern(  # headings such as "FID", "Latitude" or "Year"
    r"(system_)?index [fo]?id objectid row rec record no nr nro num number numero p?code codigo kode cod unnamed "
    r"lat latitude? latitud lon lng long longitude? longitud lintang bujur northing easting utm "
    r"elev elevation elevacion alt altitude? altitud geo pixels "
    r"years? yr anos? annee tahun months? mes mois bulan doy yday dekad pentad week semana time timestamp millis"
)
_IDENTIFIER_FILLER = word_pattern(  # words that may stand beside those, as in "Latitude of the grid cell (deg)"
    r"adm \d+ n x y m deg degrees? dd north east of the grid cell point station site location feature image system "
    r"start end water hydro\w* cent\w+ level"
)
_IDENTIFIER_ENDING = word_pattern(r"(id|p?code|index|year)$")  # "Basin id"
_PART_OF_DATE = word_pattern(r"days? dy dia jour hours? hr hora mo adm_level")  # as the whole heading
_NUMBERED_STATION = word_pattern(r"(no|n|nr|nro|num|number|numero|station|site|point|location)_\d+$")  # "No. 1"
_HEIGHT = word_pattern(r"elev\w* alt\w*")
_TIME_OR_PLACE = word_pattern(r"time\w* hours? hr hora northing easting utm")
_MIN_ROWS = 8
_SAMPLE_SIZE = 40
_RUN_LENGTH = 400  # successive values, whose order is looked at


def is_label_heading(heading: str) -> bool:
    """Return whether a heading names an index, a code, a part of the date or a coordinate."""
    top_line = heading.partition("\n")[0]
    words = plain_words(top_line)
    only_identifier = _IDENTIFIER.search(words) and not _IDENTIFIER_FILLER.sub("", _IDENTIFIER.sub("", words)).strip()
    ends_as_identifier = _IDENTIFIER_ENDING.search(words) and heading_meaning(top_line) in (None, Meaning.OTHER)
    numbered = any(len(word) > 1 for word in words.split() if word.isdecimal()) or is_numbered_station(heading)
    return bool(((only_identifier or ends_as_identifier) and not numbered) or _PART_OF_DATE.fullmatch(words))


def is_numbered_station(heading: str) -> bool:
    """Return whether a heading ends as "Station No. 1" does, and so stands over that station's values."""
    return bool(_NUMBERED_STATION.search(plain_words(heading.partition("\n")[0])))


def look_like_readings(heading: str, cells: Cells) -> bool:
    """Return whether numbers under a heading such as "No" or "Alt" vary as measurements do, and not as codes do."""
    words = plain_words(heading)
    numbers = lenient_numbers(list(cells[cells != ""][:_RUN_LENGTH]))
    if coordinate_axis(heading) is not None or _TIME_OR_PLACE.search(words) or len(set(numbers.tolist())) < 2:
        return False
    steps = np.diff(numbers)
    lags = np.flatnonzero(numbers[1 : len(numbers) // 2 + 1] == numbers[0]) + 1
    in_cycle = any((numbers[lag:] == numbers[:-lag]).all() for lag in lags)  # as the labels of several places are
    if (steps != 0).mean() < 0.02 or in_cycle:
        return False
    if _HEIGHT.search(words):
        return True
    in_order = (steps >= 0).mean() > 0.98 or (steps <= 0).mean() > 0.98
    return not in_order and bool((numbers % 1).any() or (numbers == 0).mean() > 0.2)


def coordinate_axis(heading: str) -> int | None:
    """Return 0 for the heading of a latitude, 1 for that of a longitude, and None for any other."""
    words = plain_words(heading)
    labelled = is_label_heading(heading) or len(words) == 1
    return next((axis for axis, pattern in enumerate(COORDINATES) if labelled and pattern.search(words)), None)


def are_consecutive(cells: Cells) -> bool:
    """Return whether the first cells are whole numbers that rise by 1, as row numbers do."""
    return len(cells) > 2 and bool((np.diff([whole_number(cell) or 0 for cell in cells[:_SAMPLE_SIZE]]) == 1).all())


def look_like_labels(heading: str, cells: Cells) -> bool:
    """Return whether numbers under a heading that names no quantity are row numbers, years or coordinates."""
    numbers = lenient_numbers(sample_cells(cells, _SAMPLE_SIZE))
    if len(cells) < _MIN_ROWS or not len(numbers):
        return False
    recurring = numbers.all() and len(set(numbers.tolist())) <= len(numbers) / 4
    years = ((numbers >= 1800) & (numbers <= 2100) & (numbers % 1 == 0)).all()
    is_coordinate = any(pattern.fullmatch(plain_words(heading)) for pattern in COORDINATES)
    return bool(recurring and (years or is_coordinate)) or are_consecutive(cells)
