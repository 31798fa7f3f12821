"""Repairs to a sheet's cells before its tables are sought: dates that are coded, and headings that are shifted."""

import datetime as dt
import re
from itertools import pairwise
import numpy as np
from ..cells import is_number, known_words, lenient_numbers, parse_month_name, plain_words
from ..cells.date_cells import UNIX_EPOCH, clock_seconds, date_in_label, label_to_date, parse_date
from ..common import Cell, Cells, cell_text, sample_cells
from .block import MAX_TITLE_ROWS
from .date_parts import DATE_WORDS, SPAN_FLAG, parse_year, parsed_share, parts_named

_EPOCH_WORDS = known_words("dates.epoch")
_MONTHS_SINCE = re.compile(r"months since (\d{4})-(\d\d?)-0?1\b.*")  # months since 1960-01-01
_MAX_MONTHS_SINCE = 120_000
_MIN_UNIX_S, _MAX_UNIX_S = 1e8, 2.5e9  # how far a record's furthest stamp lies from 1970: 3 to 80 years
_MIN_LABEL_SHARE = 0.6
_MAX_COLUMNS, _MAX_HEADING_ROWS, _SAMPLE_SIZE = 200, 20, 40
_SEARCHED_ROWS = _SEARCHED_COLUMNS = 60
_MAX_SHIFTED_ROWS = 3


def decode_dates(cells: Cells) -> Cells:
    """Return the sheet's cells with coded dates written plainly: Unix times, "months since" and the like."""
    samples = [sample_cells(column[: 10 * MAX_TITLE_ROWS], _SAMPLE_SIZE) for column in cells.T[:_MAX_COLUMNS]]
    decoded, labelled = {}, []
    for index, (column, sample) in enumerate(zip(cells.T, samples, strict=False)):
        if dates := _decode_months_since(column) or _decode_unix(column, sample) or _decode_januaries(column, sample):
            decoded[index] = dates
        labels = [label[0] for cell in sample if (label := date_in_label(cell))]  # the dates in X20210601_rain
        if len(set(labels)) > 1 and len(labels) / len(sample) > _MIN_LABEL_SHARE:
            labelled.append(index)
    if labelled and not decoded and not any(parsed_share(sample, parse_date) > 0.5 for sample in samples):
        decoded[labelled[0]] = [label_to_date(cell) for cell in cells[:, labelled[0]]]
    cells = cells.copy() if decoded else cells
    for index, dates in decoded.items():
        cells[:, index] = dates
    return cells


def _decode_months_since(column: Cells) -> list[Cell] | None:
    """Return a column of the IRI Data Library's "months since" a date as ISO months, or None if it is not one."""
    for row, heading in enumerate(column[:_MAX_HEADING_ROWS]):
        if isinstance(heading, str) and (since := _MONTHS_SINCE.fullmatch(heading.strip())):
            origin = 12 * int(since[1]) + int(since[2]) - 1  # in months since the year 0
            dates: list[Cell] = [*column[:row], "Date", *column[row + 1 :]]
            for below in range(row + 1, len(column)):
                if len(counts := lenient_numbers([column[below]])) and abs(counts[0]) < _MAX_MONTHS_SINCE:
                    year, month = divmod(origin + int(counts[0] // 1), 12)  # 0.5 is the middle of the first month
                    dates[below] = f"{year}-{month + 1:02}"
            return dates
    return None


def _decode_unix(column: Cells, sample: list[Cell]) -> list[Cell] | None:
    """Return a column of seconds or milliseconds since 1970 as dates and times, or None if it is not one."""
    numbers = lenient_numbers(sample)
    if len(set(numbers.tolist())) < 3 or np.abs(numbers).max() < _MIN_UNIX_S:
        return None
    headings = (plain_words(cell) for cell in column[:MAX_TITLE_ROWS] if isinstance(cell, str) and not is_number(cell))
    if not any(DATE_WORDS.search(heading) or _EPOCH_WORDS.search(heading) for heading in headings):
        return None
    for ticks_per_s in (1, 1000):
        are_whole_minutes = not (numbers % (60 * ticks_per_s)).any()  # packed dates and rounded counts are not
        if are_whole_minutes and np.abs(numbers).max() / ticks_per_s < _MAX_UNIX_S:
            return [_unix_to_datetime(cell, ticks_per_s) for cell in column]
    return None


def _unix_to_datetime(cell: Cell, ticks_per_s: int) -> Cell:
    """Return the time that a count of seconds or milliseconds since 1970 stands for, or else the cell unchanged."""
    seconds = lenient_numbers([cell]) / ticks_per_s
    is_time = len(seconds) and abs(seconds[0]) < _MAX_UNIX_S
    return UNIX_EPOCH + dt.timedelta(seconds=float(seconds[0])) if is_time else cell


def _decode_januaries(column: Cells, sample: list[Cell]) -> list[Cell] | None:
    """Return a column of months, in which each year stands in place of its January, as ISO months; or else None."""
    if parsed_share(sample, parse_month_name) < 0.5:
        return None
    months = [parse_month_name(cell) for cell in column]
    years = {row: year for row, cell in enumerate(column[:-1]) if months[row + 1] == 2 and (year := parse_year(cell))}
    if not years or 1 in months or max(years.values()) > SPAN_FLAG or any(months[: min(years)]):
        return None
    dates = list(column)
    year = 0
    for row, month in enumerate(months):
        year = years.get(row, year)
        if month or row in years:
            dates[row] = f"{year}-{month or 1:02}"
    return dates


def realign_headings(cells: Cells) -> Cells:
    """Return the cells with the headings after "Date" moved one column right, if the column of times has none."""
    for row, line in enumerate(cells[:_SEARCHED_ROWS, :_SEARCHED_COLUMNS]):
        for column, (previous, cell) in enumerate(pairwise(line[:-1]), start=1):
            if parse_date(previous) and not parse_date(cell) and clock_seconds(cell) is not None:
                numeric = np.flatnonzero(list(map(is_number, cells[row])))
                if len(numeric) and numeric[-1] > column:
                    return _shift_headings(cells, first_row=row, time_column=column, last_column=numeric[-1])
    return cells


def _shift_headings(cells: Cells, first_row: int, time_column: int, last_column: int) -> Cells:
    """Return the cells with the headings from `time_column` on moved right, if they end one short of the values."""
    above = range(first_row)[-_MAX_SHIFTED_ROWS:]
    top = next((row for row in above if DATE_WORDS.search(plain_words(cell_text(cells[row, time_column - 1])))), None)
    if top is None:
        return cells
    headings, over_times = cells[top:first_row], cell_text(cells[top, time_column])
    ends_short = (headings[:, last_column] == "").all() and (headings[:, last_column - 1] != "").any()
    if not over_times or parts_named(over_times) or not ends_short:
        return cells
    moved = cells.copy()
    moved[top:first_row, time_column + 1 : last_column + 1] = headings[:, time_column:last_column]
    moved[top:first_row, time_column] = ""
    return moved
