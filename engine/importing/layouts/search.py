"""The search for tables on a sheet, with every layout in turn, once coded dates and shifted headings are repaired."""

import datetime as dt
import re
from dataclasses import replace
from itertools import pairwise
import numpy as np
from ...core import _
from ..cells import is_number, known_words, lenient_numbers, parse_month_name, plain_words
from ..cells.date_cells import UNIX_EPOCH, clock_seconds, date_in_label, label_to_date, parse_date
from ..common import Cell, Cells, Request, cell_text, sample_cells
from ..common.grid import Sheet, column_index
from . import date_column, dates_across, months_across, periods_across, split_date
from .block import MAX_TITLE_ROWS, Block, Scan, rows_outside
from .date_parts import DATE_WORDS, SPAN_FLAG, parse_year, parsed_share, parts_named
from .unheaded import find_by_shape, find_month_rows

_EPOCH_WORDS = known_words("dates.epoch")
_MONTHS_SINCE = re.compile(r"months since (\d{4})-(\d\d?)-0?1\b.*")  # months since 1960-01-01
_MAX_MONTHS_SINCE = 120_000
_MIN_UNIX_S, _MAX_UNIX_S = 1e8, 2.5e9  # how far a record's furthest stamp lies from 1970: 3 to 80 years
_MIN_LABEL_SHARE = 0.6
_MAX_COLUMNS, _MAX_HEADING_ROWS, _SAMPLE_SIZE = 200, 20, 40
_SEARCHED_ROWS = _SEARCHED_COLUMNS = 60
_MAX_SHIFTED_ROWS = 3
_LAYOUTS = (
    periods_across.find_days, periods_across.find_hours, months_across.find, dates_across.find_years,
    dates_across.find_dates, find_month_rows, date_column.find, find_by_shape, split_date.find,
)  # fmt: skip
# B5:N40, $B$5:$N$40 or B:N
_CELL_RANGE = re.compile(r"\$?([a-z]{1,3})\$?([1-9]\d{0,7})? ?: ?\$?([a-z]{1,3})\$?([1-9]\d{0,7})?", re.IGNORECASE)
_CONCLUSIVE_ROW_SHARE = 0.8  # a layout that explains more of the sheet's rows ends the search
_MIN_SECOND_TABLE_CELLS = _MIN_UNREAD_ROWS = 12
_MAX_CHECKED_ROWS = 5000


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


def find_blocks(sheet: Sheet, request: Request) -> list[Block]:
    """Return the dated tables of a sheet, or of the range that the option `cells` gives."""
    decoded = decode_dates(sheet.cells)
    if request.options.cells is None:
        scan = Scan(sheet, realign_headings(decoded), request)
        blocks = _try_layouts(scan)
        _note_unread_rows(scan, blocks)
        return blocks
    if not (corners := _CELL_RANGE.fullmatch(request.options.cells.strip())):
        message = _("{cells} is not a range of cells. Give two corners, such as B5:N40.")
        raise request.error(message.format(cells=request.options.cells), "cells")
    first_row, last_row = sorted((int(corners[2] or 1), int(corners[4] or max(sheet.row_count, 1))))
    first_column, last_column = sorted((column_index(corners[1]), column_index(corners[3])))
    rows, columns = range(first_row - 1, last_row), range(first_column, last_column + 1)
    # The headings above the range and the dates to its left belong to it, even where the user left them out.
    for attempt, (top, left) in enumerate(((0, columns.start), (0, 0), (rows.start, columns.start))):
        cells = np.full((min(rows.stop, sheet.row_count), min(columns.stop, sheet.column_count)), "", object)
        cells[top:, left:] = decoded[top : rows.stop, left : columns.stop]
        blocks = [part for block in _try_layouts(Scan(sheet, cells, request)) if (part := _crop(block, rows, columns))]
        if any(block.date_columns or attempt > 0 for block in blocks):
            return blocks
    return []


def _try_layouts(scan: Scan) -> list[Block]:
    """Return the tables of the layout that explains the most cells, and any others that do not overlap them."""
    if not scan.cells.size:
        return []
    candidates: list[list[Block]] = []
    for find in _LAYOUTS:
        candidates.append(list(find(scan)))
        if sum(len(block.rows) for block in candidates[-1]) > _CONCLUSIVE_ROW_SHARE * len(scan.cells):
            break
    kept: list[Block] = []
    sizes = {block: len(block.rows) * len(block.fields[0].columns) for blocks in candidates for block in blocks}
    for blocks in sorted(candidates, key=lambda blocks: -sum(sizes[block] for block in blocks)):
        large = [block for block in blocks if not kept or sizes[block] >= _MIN_SECOND_TABLE_CELLS]
        kept += [block for block in large if not any(_overlap(block, other) for other in kept)]
    return kept


def _overlap(first: Block, second: Block) -> bool:
    return bool(set(first.columns) & set(second.columns)) and bool(np.isin(first.rows, second.rows).any())


def _note_unread_rows(scan: Scan, blocks: list[Block]) -> None:
    """Add a note for each long run of numbers that lies in the columns of a cross table, but in no table."""
    if not blocks or len(columns := blocks[0].fields[0].columns) == 1:
        return
    outside = rows_outside(scan, blocks)[:_MAX_CHECKED_ROWS]
    numeric = np.array([row for row in outside if sum(map(is_number, scan.cells[row, columns])) > len(columns) / 2])
    for run in np.split(numeric, np.flatnonzero(np.diff(numeric) > 1) + 1):
        if len(run) >= _MIN_UNREAD_ROWS:
            message = _("The figures in rows {first} to {last} were not read, because no dates were found for them.")
            scan.request.note(message.format(first=run[0] + 1, last=run[-1] + 1))


def _crop(block: Block, rows: range, columns: range) -> Block | None:
    """Return the part of a table from the first of these rows and columns on, or None if that has no values."""
    keep_rows = block.rows >= rows.start
    fields = [field for field in block.fields if field.columns[-1] >= columns.start]
    if not (keep_rows.any() and fields):
        return None
    keep_columns = fields[0].columns >= columns.start
    return replace(
        block,
        rows=block.rows[keep_rows],
        fields=[replace(field, columns=field.columns[keep_columns]) for field in fields],
        read_dates=lambda: replace(block.dates, times=block.dates.times[keep_rows][:, keep_columns]),
    )
