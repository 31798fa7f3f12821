"""The parsing of cells as dates, numbers and units."""

from .date_cells import DateForm, clock_seconds, date_in_label, full_year, label_to_date, parse_date, parse_number_date
from .dates import MIN_RESTART_DROP, Dates, are_month_boundaries, calendar_dates, day_of_month, gaps_days
from .numbers import Numbers, Token, classify_cell, is_number, is_reading, lenient_numbers, parse_numbers, whole_number
from .unit_phrases import MEAN_MONTH_DAYS, UnitPhrase, find_unit_phrases
from .units import CELSIUS, METRES, MILLIMETRES, MM_PER_DAY, Unit, find_units, unit_choices, unit_labels
from .vocabulary import (
    COORDINATES,
    Meaning,
    any_of,
    fold,
    heading_meaning,
    known_words,
    parse_month_name,
    plain_words,
    word_pattern,
)

__all__ = ["CELSIUS", "COORDINATES", "MEAN_MONTH_DAYS", "METRES", "MILLIMETRES", "MIN_RESTART_DROP", "MM_PER_DAY"]
__all__ += ["DateForm", "Dates", "Meaning", "Numbers", "Token", "Unit", "UnitPhrase"]
__all__ += ["are_month_boundaries", "calendar_dates", "classify_cell", "clock_seconds", "date_in_label", "day_of_month"]
__all__ += ["find_unit_phrases", "find_units", "fold", "full_year", "gaps_days", "heading_meaning", "is_number"]
__all__ += ["is_reading", "label_to_date", "lenient_numbers", "parse_date", "parse_month_name", "parse_number_date"]
__all__ += ["parse_numbers", "plain_words", "unit_choices", "unit_labels", "whole_number", "word_pattern"]
__all__ += ["any_of", "known_words"]
