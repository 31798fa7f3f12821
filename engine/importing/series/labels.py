"""Columns of numbers that only label their rows: an index, a code, a part of the date or a coordinate."""

import numpy as np
from ..cells import COORDINATES, Meaning, heading_meaning, known_words, lenient_numbers, plain_words, whole_number
from ..common import Cells, sample_cells

_IDENTIFIER = known_words("labels.identifier")
_IDENTIFIER_FILLER = known_words("labels.filler")
_IDENTIFIER_ENDING = known_words("labels.ending")
_PART_OF_DATE = known_words("labels.part_of_date")
_NUMBERED_STATION = known_words("stations.numbered")
_HEIGHT = known_words("labels.height")
_TIME_OR_PLACE = known_words("labels.time_or_place")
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
