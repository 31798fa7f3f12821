"""The ERA5 and ERA5-Land reanalyses, from the Climate Data Store or from Earth Engine.

Depths are in metres. Each hourly value is that of the hour before its stamp, or in ERA5-Land the total since 00 UTC.
The Store's monthly means are metres a day (ECMWF, "Conversion table for accumulated variables").
"""

import re
import numpy as np
from ...core import N_, _
from ..cells import Meaning, plain_words
from ..cells.units import depth_in_metres
from .products import names_product
from .profile import TOTAL_OR_DAILY_MEAN, Clues, Profile, Sample, UnitQuestion, have_excess_decimals, matches_heading

# The names of ERA5's variables, such as "tp", "total_precipitation_sum" or "t2m".
_RAIN = r"(?i:tp|total[_ ]precipitation(_sum|_hourly)?)"
_POTENTIAL = r"(?i:pev|potential[_ ]evaporation(_sum|_hourly)?)"
_ACTUAL = r"e|total_evaporation(_sum|_hourly)?"
_TEMPERATURE = r"t2m|m[nx]2t|temperature_2m(_m(in|ax))?|\w+_2m_air_temperature|2m_temperature"
_EXACT_NAMES = r"tp|pev|total_precipitation|potential_evaporation(_sum|_hourly)?"
_RATE = r"mtpr|avg_tprate"
_SHORT_NAMES = "tp|pev|e"  # of depths, as the Climate Data Store writes them
_DAILY_SUMS = re.compile(r"\b(sums?|daily (stat|agg)\w*)\b")  # "daily statistics"
_ACTUAL_NOTE = N_("This is ERA5's actual evaporation, which in a dry season is less than the potential that is needed.")
_MAX_M_PER_DAY, _MAX_M_PER_MONTH = 0.5, 3
_MAX_DAILY_MEAN_M, _MIN_MONTHLY_TOTAL_M = 0.02, 0.04  # as the mean of all the months


def _recognises(clues: Clues) -> bool:
    """Return whether a table comes from ERA5. Headings that gauges use too need a second clue, such as kelvin."""
    has_variable = clues.has_name(f"{_RAIN}|{_POTENTIAL}|{_ACTUAL}|{_TEMPERATURE}")
    # A model's depths have over three decimals, or over two and are as small as metres. 0.01 inch has three in mm.
    depths = clues.numbers_under(_EXACT_NAMES)
    return (
        clues.has_name(rf"expver|{_RATE}|total_precipitation_(sum|hourly)|\w+_2m_air_temperature")
        or (has_variable and (clues.has_name("valid_time") or names_product(clues, "ERA5")))
        or not np.allclose(depths, depths.round(3), rtol=0, atol=1e-9)
        or (have_excess_decimals(depths) and bool(np.abs(depths).max() < _MAX_M_PER_DAY))
        or any(matches_heading(text, f"{_RAIN}|{_POTENTIAL}") and depth_in_metres(text) for text in clues.headings)
        or bool((clues.numbers_under(_TEMPERATURE) > 200).any())
    )


def _usual_unit(sample: Sample) -> str | UnitQuestion | None:
    """Return ERA5's unit for a column, a question if it is unclear, or None if no convention applies."""
    if sample.may_be_kelvin:
        return "K"
    if matches_heading(sample.heading, _RATE):
        return "mm/s"
    max_depth_m = _MAX_M_PER_MONTH if sample.monthly else _MAX_M_PER_DAY
    in_metres = sample.largest < max_depth_m and have_excess_decimals(sample.values)
    if not sample.kind.adds_up or not in_metres:
        return None
    if 1.5 < 24 * sample.step_days < 20:
        return UnitQuestion(N_("With some hours left out, ERA5 may give the rain of one hour (m/h) or a total (m)."))
    if not sample.monthly or sample.mean > _MIN_MONTHLY_TOTAL_M or sample.heading.endswith("_sum"):
        return "m"
    if sample.mean < _MAX_DAILY_MEAN_M and matches_heading(sample.heading, _SHORT_NAMES):
        return "m/day"
    return TOTAL_OR_DAILY_MEAN


def _days_stamped_at_end(sample: Sample) -> bool:
    """Return whether each daily value is the total of the day before its date, as ERA5-Land's at 00 UTC is."""
    clues = sample.clues
    words = plain_words(" ".join([clues.file_name, clues.text, sample.heading]))
    if not sample.kind.adds_up or _DAILY_SUMS.search(words):
        return False
    if re.search(r"era 5 ?land", words):
        return clues.has_times_of_day or clues.has_name("valid_time")
    return clues.has_times_of_day and matches_heading(sample.heading, _SHORT_NAMES) and sample.largest < _MAX_M_PER_DAY


PROFILE = Profile(
    "ERA5",
    _recognises,
    satellite=True,
    headings={
        f"{_RAIN}|{_RATE}": Meaning.RAIN,
        f"{_POTENTIAL}|{_ACTUAL}": Meaning.EVAPORATION,
        _TEMPERATURE: Meaning.TEMPERATURE,
        "expver": Meaning.FLAG,
        r"d2m|skt|stl\d|[uv]10|sp|cp|lsp|ssrd|(lake|evaporation_from)_\w+|\w*runoff\w*": Meaning.OTHER,
    },
    unit=_usual_unit,
    note=lambda sample: _(_ACTUAL_NOTE) if matches_heading(sample.heading, _ACTUAL) else None,
    stamps_end=True,
    days_stamped_at_end=_days_stamped_at_end,
)
