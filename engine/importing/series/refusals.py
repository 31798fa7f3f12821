"""Refusal of tables that only look like a record: those of extremes or counts, and those in another calendar."""

import datetime as dt
import re
import numpy as np
from ...core import N_, InputError, Step, _
from ..cells import find_units
from ..cells.bikram_sambat import YEARS_AHEAD
from ..cells.vocabulary import MAXIMUM, MEAN, MINIMUM, TOTAL, known_words, nepali_month, plain_words, title_meanings
from ..common import Document, Kind, Request, cell_text, sample_cells
from ..layouts.block import MAX_TITLE_ROWS
from ..layouts.date_parts import parse_year
from .column_choice import MEANING_BY_KIND
from .columns import ValueColumn
from .values import DatedValues

_MIN_YEARS = 5
_WET_DAYS = known_words("headings.wet_days")
_IN_24_HOURS = re.compile(r"24 ?h")  # "Max. in 24 h"
_ANNUAL = re.compile(r"an+u\w+|tahunan")  # "annual", which does not make "annual maximum" a total
_PER_MINUTE = re.compile(r"(?i)(?<=mm|in)(?:/| per )min\b")  # "mm/min", which is no minimum
_MINUTES = re.compile(r"\d min\b")  # "15 min"
_NOT_EXTREMES = re.compile(r"\b(temp|high|low\b)(?!est)")  # "Max temp" or "Highlands", but not "highest"
_BUDDHIST_YEARS_AHEAD = 543
_SAMBAT_HEADING = known_words("dates.nepali_calendar")
_ETHIOPIAN_HEADING = known_words("dates.ethiopian_calendar")
_ETHIOPIAN_MONTHS = known_words("dates.ethiopian_months")
_YEARLY_VALUES = N_(
    "There is about one value for each year, as in a list of yearly maxima or totals. "
    "Daily, ten-day or monthly values are needed."
)
_EXTREMES = N_(
    "By the words “{words}”, these are maxima or minima, such as the wettest day of each month or year. "
    "They do not tell how much water there is. Give the record of totals or means, or correct those words."
)
_OTHER_CALENDAR = N_(
    "The dates seem to be in the {calendar} calendar, and cannot be converted as they stand. "
    "Put the Gregorian (AD) dates in their place."
)


class NotARecordError(InputError):
    """The refusal of a table of extremes or of counts. Such a table is skipped if the file has a better one."""


def refuse_headed_extremes(column: ValueColumn, request: Request) -> None:
    """Raise `NotARecordError` if rain is headed as maxima or minima, unless the user chose the column."""
    if request.kind is Kind.RAIN and request.options.column is None and _names_extremes(column.heading):
        raise NotARecordError(str(request.error(_(_EXTREMES).format(words=column.name))), "file")


def refuse_extremes(column: ValueColumn, dated: DatedValues, step: Step | None, request: Request) -> None:
    """Raise `InputError` for monthly extremes or counts of days, or for about one daily value in each year."""
    if request.kind not in (Kind.RAIN, Kind.FLOW):
        return
    if step is Step.MONTH and request.options.column is None and not _names_total_or_mean(column.heading):
        wanted = MEANING_BY_KIND[request.kind]
        above = column.block.title
        lines = [line for line in above if wanted in title_meanings(line) or _WET_DAYS.search(plain_words(line))]
        lines = lines or [line for line in (*above, column.sheet) if _IN_24_HOURS.search(line.lower())]
        lines = lines or [column.sheet if wanted in title_meanings(column.sheet) else ""]
        title = lines[-1]  # the one that says what the table holds
        if _names_extremes(title):
            raise NotARecordError(str(request.error(_(_EXTREMES).format(words=title[:80]))), "file")
        if _WET_DAYS.search(plain_words(title)) and not find_units(title, Kind.RAIN) and np.nanmax(dated.values) <= 31:
            message = _("By the words “{words}”, these are counts of days. Give the rain itself, in mm.")
            raise NotARecordError(str(request.error(message.format(words=title[:80]))), "file")
    years = dated.times[~np.isnan(dated.values)].astype("datetime64[Y]")
    if step is Step.DAY and len(years) >= _MIN_YEARS and len(np.unique(years)) > 0.7 * len(years):
        raise request.error(_(_YEARLY_VALUES))


def _names_total_or_mean(text: str) -> bool:
    return bool(TOTAL.search(_ANNUAL.sub("", plain_words(text))) or MEAN.search(plain_words(text)))


def _names_extremes(text: str) -> bool:
    """Return whether a heading or a title names maxima or minima of rain or flow, and no total or mean."""
    words = plain_words(_PER_MINUTE.sub("", text))
    has_extreme = MAXIMUM.search(words) or MINIMUM.search(_MINUTES.sub("", words))
    return bool(has_extreme) and not _names_total_or_mean(text) and not _NOT_EXTREMES.search(words)


def refuse_other_calendar(column: ValueColumn, request: Request) -> None:
    """Raise `InputError` if the dates' heading, or years in the future, show a calendar that is not Gregorian."""
    block = column.block
    this_year = dt.date.today().year
    above = range(block.rows[0])[-3:]
    headings = plain_words(" ".join(block.scan.heading(row, key) for row in above for key in block.date_columns))
    times = column.times
    years = times[~np.isnat(times)].astype("datetime64[Y]").astype(np.int64) + 1970
    is_future = len(years) > 0 and np.quantile(years, 0.25) > this_year + 1
    # A projection of the climate also lies in the future, but keeps to the lengths of our months.
    projection = is_future and column.width == 1 and len(years) == len(times) and len(np.unique(times)) > 365
    has_sambat_years = is_future and np.median(years) <= this_year + YEARS_AHEAD and not projection
    if _ETHIOPIAN_HEADING.search(headings):
        raise request.error(_(_OTHER_CALENDAR).format(calendar=_("Ethiopian")))
    if has_sambat_years or (_SAMBAT_HEADING.search(headings) and not request.calendar_converted):
        raise request.error(_(_OTHER_CALENDAR).format(calendar="Bikram Sambat"))
    if is_future and 1900 <= np.median(years) - _BUDDHIST_YEARS_AHEAD <= this_year:
        raise request.error(_(_OTHER_CALENDAR).format(calendar=_("Buddhist")))


def reason_for_no_table(document: Document) -> str:
    """Return why no table was found, with the remedy: Nepali or Ethiopian months, a year in each row, or no dates."""
    cells = (cell for sheet in document.sheets for cell in sample_cells(sheet.cells[:400].ravel(), 5000))
    words = plain_words(" ".join(cell_text(cell) for cell in cells if isinstance(cell, str)))
    if len(set(map(nepali_month, words.split())) - {None}) > 1:
        return _(_OTHER_CALENDAR).format(calendar="Bikram Sambat")
    if len(set(_ETHIOPIAN_MONTHS.findall(words))) > 1:
        return _(_OTHER_CALENDAR).format(calendar=_("Ethiopian"))
    for sheet in document.sheets:
        for column in sheet.cells[:MAX_TITLE_ROWS, :2].T if sheet.column_count < 12 else ():
            years = [year for cell in column if (year := parse_year(cell))]
            if len(years) >= _MIN_YEARS and np.median(np.abs(np.diff(years))) == 1:
                return _(_YEARLY_VALUES)
    return _(
        "No table of dates and values was found. Point at its cells, or give it a row of headings, "
        "a column of dates such as 2024-01-31, and a column of values."
    )
