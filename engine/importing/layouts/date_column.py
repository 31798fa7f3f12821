"""A column of dates with values beside it. Several such lists may stand side by side."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise
import numpy as np
from ...core import Indices, Mask, _
from ..cells import DateForm, is_number, parse_date, parse_number_date, whole_number
from ..cells.dates import FORM, SECONDS, YEARLESS_FORMS, Dates, parse_date_cells, resolve_dates
from ..cells.vocabulary import heading_meaning, known_words, plain_words
from ..common import Cell, Cells, cell_text, fill_down, sample_cells
from .block import MAX_TITLE_ROWS, Block, Scan
from .date_parts import ABSENT, DATE_WORDS, DatePart, find_part_columns, has_digit, parts_named
from .lists import list_blocks, time_of_day
from .years import row_years

_OTHER_DATE_WORDS = known_words("dates.other_date")
_DITTO_MARKS = ('"', "''", "〃")
_MIN_DATES_PER_NUMERIC_CELL, _MIN_DATES_PER_FILLED_CELL = 0.25, 0.1
_MIN_UNHEADED_SERIAL = 10_000
_MAX_DATE_HEADING_LENGTH, _MAX_SERIAL_HEADING_LENGTH = 39, 29
_MAX_HEADING_ROWS = 4


def find(scan: Scan) -> Iterator[Block]:
    """Yield the tables that have a column of whole dates."""
    samples = [sample_cells(column) for column in scan.cells.T]
    dates = [_sampled_dates(column, sample) for column, sample in zip(scan.cells.T, samples, strict=True)]
    distinct = [len(set(cells)) for cells in dates]
    # This leaves out a date that hardly changes from row to row, such as that on which the station was opened.
    is_varied = [count > max(3, len(cells) / 4) for count, cells in zip(distinct, dates, strict=True)]
    dated = [column for column, count in enumerate(distinct) if is_varied[column] or 0 < count == max(distinct)]

    has_values = [sum(map(is_number, sample)) > len(sample) / 2 for sample in samples]
    starts = dated[:1]
    for previous, column in pairwise(dated):
        is_between_values = any(has_values[previous + 1 : column]) and any(has_values[column + 1 :])
        if is_between_values and _date_word(scan, column) == _date_word(scan, dated[0]):
            starts.append(column)
    for column, (start, end) in zip(starts, pairwise([0, *starts[1:], len(samples)]), strict=False):
        yield from _blocks(scan, column, range(start, end))


def _date_word(scan: Scan, column: int) -> str | None:
    """Return the word for "date" that heads a column, "" if it is the date of something else, or None if none does."""
    for cell in scan.cells[:MAX_TITLE_ROWS, column]:
        is_short_text = isinstance(cell, str) and len(cell) <= _MAX_DATE_HEADING_LENGTH
        if is_short_text and (word := DATE_WORDS.search(plain_words(cell))):
            return "" if _OTHER_DATE_WORDS.search(plain_words(cell)) else word[0]
    return None


def _sampled_dates(column: Cells, sample: list[Cell]) -> list[Cell]:
    """Return the cells of a column's sample that are dates, or none if it is not a column of dates."""
    numeric = [cell for cell in sample if has_digit(cell)]
    dates = [cell for cell in numeric if parse_date(cell)]
    serials = [cell for cell in numeric if parse_number_date(cell)]
    min_count = max(_MIN_DATES_PER_NUMERIC_CELL * len(numeric), _MIN_DATES_PER_FILLED_CELL * len(sample))
    if len(dates) + len(serials) < min_count:
        return []
    if len(dates) >= len(serials):
        return dates
    headings = [cell for cell in column[:MAX_TITLE_ROWS] if isinstance(cell, str) and not is_number(cell) and cell]
    short = (text for text in headings if len(text) <= _MAX_SERIAL_HEADING_LENGTH and not heading_meaning(text))
    if any(DATE_WORDS.search(plain_words(text)) or DatePart.MONTH in parts_named(text) for text in short):
        return dates + serials
    # With no heading to say so, numbers are dates only if they run as dates do.
    steps = np.diff([float(cell_text(cell).replace(",", ".")) for cell in serials])
    are_rising = len(steps) > 2 and (steps > 0).all()
    are_small = any(0 < (whole_number(cell) or 0) < _MIN_UNHEADED_SERIAL for cell in serials)
    names_quantity = headings and heading_meaning(headings[-1])
    return dates + serials if are_rising and not are_small and not names_quantity else []


def _blocks(scan: Scan, date_column: int, columns: range) -> Iterator[Block]:
    """Yield the tables that one column of dates gives to these columns, with any times of day beside the dates."""
    cells = scan.cells[:, date_column]
    parsed = parse_date_cells(cells)
    is_dated = parsed[:, FORM] != DateForm.NONE
    is_partial = np.isin(parsed[:, FORM], (DateForm.MONTH, *YEARLESS_FORMS))
    if is_partial.sum() < is_dated.sum() / 2:
        # Among days, a month is a title or a subtotal, unless its total is all that is known of it.
        is_dated &= ~is_partial | (_is_month_without_days(parsed) & scan.request.kind.adds_up)
    first_row = int(np.argmax(is_dated))
    headings = {}  # the nearest text above each column that names a part of a date or a quantity
    for column in (column for column in columns if column != date_column):
        texts = (scan.heading(row, column) for row in reversed(range(first_row)[-_MAX_HEADING_ROWS:]))
        headings[column] = next((text for text in texts if parts_named(text) or heading_meaning(text)), "")
    time_columns = find_part_columns(scan.cells[is_dated], headings, (DatePart.HOUR, DatePart.MINUTE))
    seconds = time_of_day(scan.cells, time_columns) if time_columns else np.full(len(cells), ABSENT)
    # A date is often written only beside the first of its readings.
    is_ditto = np.isin(cells, _DITTO_MARKS) | ((cells == "") & (seconds != ABSENT))
    is_ditto[:first_row] = False
    parsed = fill_down(parsed, ~is_ditto)
    parsed[:, SECONDS] = np.where(seconds == ABSENT, parsed[:, SECONDS], seconds)
    rows = np.flatnonzero(is_dated | is_ditto)
    top_title = scan.lines(range(first_row))
    year_column = find_part_columns(scan.cells[rows], headings, (DatePart.YEAR,)) if is_partial.any() else {}
    has_year_heading = year_column and parts_named(headings[year_column[DatePart.YEAR]])

    def dates_for_rows(body: Indices, title: list[str]) -> Dates:
        """Return the timestamp of each of these rows, with missing years from a column of years or the title."""

        def years_for_months(months: Indices) -> Indices:
            parts = year_column if has_year_heading and len(months) == len(body) else {}
            return row_years(scan.cells[body], parts, months, title, scan)

        return resolve_dates(parsed[body], cells[body], " ".join(top_title), years_for_months, scan.request)

    whole_column_dates = cache(partial(dates_for_rows, rows, top_title))

    def read_dates(body: Indices, title: list[str]) -> Dates:
        """Return the timestamps of these rows as one column. The whole list settles the order, if it has years."""
        is_yearless = np.isin(parsed[body, FORM], YEARLESS_FORMS).all()
        dates = dates_for_rows(body, title) if is_yearless else whole_column_dates()
        return replace(dates, times=dates.times[np.searchsorted(body if is_yearless else rows, body), None])

    yield from list_blocks(scan, _("a list of dates"), rows, [date_column, *time_columns.values()], columns, read_dates)


def _is_month_without_days(parsed: Indices) -> Mask:
    """Return for each row of (form, three numbers, seconds) whether it is a month whose days no other row dates."""
    form, first, second, third, _seconds = parsed.T
    months = first * 12 + second
    months_with_days = [months[np.isin(form, (DateForm.NATIVE, DateForm.YEAR_FIRST))]]
    months_with_days += [(third * 12 + month)[form == DateForm.YEAR_LAST] for month in (first, second)]
    has_days = np.isin(months, np.concatenate(months_with_days)) | (DateForm.TWO_DIGIT in form)
    return np.asarray((form == DateForm.MONTH) & ~has_days)
