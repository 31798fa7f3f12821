"""Tables under a row of months: days down, years down, or each month in ten-day periods or halves."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
import numpy as np
from ...core import Indices, Step, _
from ..cells import MIN_RESTART_DROP, DateForm, Dates, calendar_dates, full_year, is_number, parse_date, whole_number
from ..cells.vocabulary import misspelt_month, parse_month_name, plain_words
from ..common import Cell, Cells, cell_text, fill_down
from .block import Block, Field, Scan
from .cross_table import CrossTable, HeadingRun, counting_runs, find_cross_tables, numbered_headings
from .date_parts import ABSENT, DatePart, counting_column, parse_dekad, parse_year, part_values, parts_named
from .years import calendar_years, new_years_passed, table_year

_MONTH_INITIALS = ("jfmamjjasond", "efmamjjasond")
_MAX_HEADING_LENGTH = 29
_MIN_MONTHS = 3
_MIN_MONTHS_TO_GUESS = 6  # with so many spelt right, the other headings are tried as misspelt months
_FIRST_DAYS = {2: np.array([1, 16]), 3: np.array([1, 11, 21])}  # by the number of periods in a month
_HALF_MONTHS = {"1 15": 1} | {f"16 {last}": 2 for last in (28, 29, 30, 31)}
_MIN_TABLE_DAYS = 16


def find(scan: Scan) -> Iterator[Block]:
    """Yield the tables whose columns are headed by months."""
    blocks: list[Block] = []
    for table in find_cross_tables(scan, _month_runs):
        blocks += list(_part_month_blocks(table)) or list(_day_blocks(table)) or list(_year_blocks(table))
    # Beside tables with dates down the side, one with none holds their statistics.
    yield from [block for block in blocks if block.date_columns] or blocks


def _is_next_month(previous: int, month: int) -> bool:
    """Return whether `month` directly follows `previous`. Both are from 1 to 12, and January follows December."""
    return month == previous % 12 + 1


def _month_runs(cells: Cells) -> list[HeadingRun]:
    """Return the columns and months (1 to 12) of each run of headings in a row that name, date or number months."""
    groups: dict[str, dict[int, int]] = {}  # the month of each column, by what else the headings say
    for column, cell in enumerate(cells):
        words = plain_words(cell).split() if isinstance(cell, str) and len(cell) <= _MAX_HEADING_LENGTH else []
        months = [month for word in words if (month := parse_month_name(word))]
        if len(months) == 1:
            others = [word for word in words if not parse_month_name(word) and not word.isdecimal() and word.strip("i")]
            groups.setdefault(" ".join(others), {})[column] = months[0]
        elif isinstance(cell, dt.date):
            groups.setdefault("", {})[column] = cell.month
    if len(groups.get("", ())) >= _MIN_MONTHS_TO_GUESS:
        misspelt = {column: month for column, cell in enumerate(cells) if (month := misspelt_month(cell))}
        groups[""] = misspelt | groups[""]
    runs = []
    for name, group in groups.items():  # repeats are dropped, and a single gap, as in Jan, ?, Mar, is filled
        firsts = {column: month for column, month in group.items() if group.get(column - 1) != month}
        following = {column + 1: month % 12 + 1 for column, month in firsts.items()}
        gaps = {column: month for column, month in following.items() if firsts.get(column + 1) == month % 12 + 1}
        runs += counting_runs(dict(sorted((firsts | gaps).items())), _is_next_month, _MIN_MONTHS, name)
    return runs if runs or len(cells) < 12 else _runs_of_unnamed_months(cells)


def _runs_of_unnamed_months(cells: Cells) -> list[HeadingRun]:
    """Return the columns and months of a row's first run of initials such as J, F, M, or else its runs of 1 to 12."""
    letters = "".join(text.lower() if len(text) == 1 else " " for text in map(cell_text, cells))
    for initials, shift in product(_MONTH_INITIALS, range(12)):
        if (start := letters.find(initials[shift:] + initials[:shift])) >= 0:
            return [HeadingRun(start + np.arange(12), (shift + np.arange(12)) % 12 + 1)]
    runs = []
    for name, numbers in numbered_headings(cells).items():
        if 13 not in numbers.values():
            runs += counting_runs(numbers, _is_next_month, min_length=12, name=name)
    return [run for run in runs if len(run.columns) == 12]


def _part_month_blocks(table: CrossTable) -> Iterator[Block]:
    """Yield the dated table under a row of month headings, if the months are divided into ten-day periods or halves."""
    parts = table.part_columns(DatePart.YEAR, DatePart.DEKAD)
    year_column = parts.get(DatePart.YEAR)
    if split := _split_months(table):
        table, period_count = split
        rows = _data_rows(table, year_column)
        days = np.tile(_FIRST_DAYS[period_count], len(table.run.columns) // period_count)
    elif DatePart.DEKAD in parts:
        rows = table.rows_with(parts[DatePart.DEKAD], DatePart.DEKAD)
        periods = part_values(table.scan.cells[rows, parts[DatePart.DEKAD]], DatePart.DEKAD)
        if periods.max() not in _FIRST_DAYS:
            return
        days = _FIRST_DAYS[periods.max()][periods - 1, None]
    else:
        return
    if len(rows):
        read_dates = partial(_cell_dates, table, rows, year_column, table.title, days)
        block = table.to_block(_("parts of months"), rows, list(parts.values()), read_dates)
        headings = [(row, table.run.columns) for row in range(table.row, table.below.start)]
        yield replace(block, fields=[Field("", table.run.columns)], dated_heading_cells=headings)


def _split_months(table: CrossTable) -> tuple[CrossTable, int] | None:
    """Return the table with a column for each half or third of a month, and that count (2 or 3); or else None."""
    month_columns = table.run.columns
    for row in range(table.row, min(table.row + 2, table.below.stop)):
        periods = [_period_number(cell) for cell in table.scan.cells[row]]
        for count, shift in ((3, 0), (3, 1), (2, 0)):  # the month may be typed over the middle period
            columns = (month_columns[:, None] - shift + np.arange(count)).ravel()
            is_on_sheet = columns[0] >= 0 and columns[-1] < len(periods)
            if is_on_sheet and [periods[column] for column in columns] == [*range(1, count + 1)] * len(month_columns):
                run = HeadingRun(columns, table.run.numbers.repeat(count))
                left, below = range(table.left.start, columns[0]), range(row + 1, table.below.stop)
                return replace(table, run=run, left=left, below=below), count
    return None


def _period_number(cell: Cell) -> int | None:
    """Return which period of its month a heading such as "Jan II", "2" or "16-31" names, counted from 1, or None."""
    words = " ".join(word for word in plain_words(cell_text(cell)).split() if not parse_month_name(word))
    return parse_dekad(words) or whole_number(words) or _HALF_MONTHS.get(words)


def _day_blocks(table: CrossTable) -> Iterator[Block]:
    """Yield the tables of daily values under a row of month headings, with the days of the month down the side."""
    parts = table.part_columns(DatePart.YEAR, DatePart.DAY)
    free = [column for column in table.left if column not in parts.values()]
    day_column = parts.get(DatePart.DAY, counting_column(table.body, free, DatePart.DAY))
    year_column = parts.get(DatePart.YEAR)
    fields = _month_fields(table)
    if day_column is None and len(fields) > 1 and DatePart.DAY in parts_named(fields[0].heading):
        # Each month has its own column of days, and the longest serves for all.
        day_column = max(fields.pop(0).columns.tolist(), key=lambda column: len(table.rows_with(column, DatePart.DAY)))
    if day_column is None:
        return
    rows = table.rows_with(day_column, DatePart.DAY)
    days = part_values(table.scan.cells[rows, day_column], DatePart.DAY)
    if DatePart.DAY not in parts:
        only_numbers_years = year_column is not None and len(set(table.scan.cells[rows, year_column])) > len(rows) / 2
        if days.max() < 28 or days.min() > 1 or only_numbers_years:
            return
    if year_column is not None and not len(np.intersect1d(table.rows_with(year_column, DatePart.YEAR), rows)):
        year_column = None
    date_columns = [day_column] if year_column is None else [day_column, year_column]
    # Beside a whole month, a short count is no table, but perhaps a side calculation.
    steps = np.diff(days)
    count = np.append(0, np.cumsum((steps <= -MIN_RESTART_DROP) | ((steps <= 0) & (np.diff(rows) > 1))))
    lengths = np.bincount(count)[count]
    in_table = (lengths >= _MIN_TABLE_DAYS) | (lengths.max() < 28)
    for body, title in table.split_at_restarts(rows[in_table], days[in_table]):
        read_dates = partial(_cell_dates, table, body, year_column, title, days[np.isin(rows, body), None])
        block = table.to_block(_("days down and months across"), body, date_columns, read_dates)
        yield replace(block, fields=fields, title=title)


def _year_blocks(table: CrossTable) -> Iterator[Block]:
    """Yield the rows under a row of month headings as a table of monthly values, usually with a row for each year."""
    parts = table.part_columns(DatePart.YEAR)
    if len(rows := _data_rows(table, parts.get(DatePart.YEAR))):
        read_dates = partial(_cell_dates, table, rows, parts.get(DatePart.YEAR), table.title, days=None)
        block = table.to_block(_("years down and months across"), rows, list(parts.values()), read_dates)
        yield replace(block, fields=_month_fields(table))


def _data_rows(table: CrossTable, year_column: int | None) -> Indices:
    """Return the indices of rows with a year or only a quantity's or station's name; with no years, numeric rows."""
    numeric = table.rows_where([sum(map(is_number, row)) > len(row) / 2 for row in table.body[:, table.run.columns]])
    if year_column is None:
        return numeric
    dated = table.rows_with(year_column, DatePart.YEAR)
    cells = table.scan.cells
    yearless = (row for row in numeric if row > dated[0] and cells[row, year_column] == "")
    named = [row for row in yearless if (cells[row, table.left] != "").any()]
    return np.union1d(dated, np.array(named, np.int64)) if len(named) >= len(dated) else dated


def _month_fields(table: CrossTable) -> list[Field]:
    """Return the heading and columns of each quantity: one, or several where each month has, say, Max and Min."""
    columns = table.run.columns
    stride = int(np.diff(columns).min())
    if table.below and stride > 1 and columns[-1] + stride <= table.scan.cells.shape[1]:
        names = [table.scan.heading(table.row + 1, columns[0] + offset) for offset in range(stride)]
        if all(name and not is_number(name) for name in names):
            return [Field(name, columns + offset) for offset, name in enumerate(names)]
    return [Field(table.run.name, columns)]


def _cell_dates(
    table: CrossTable, rows: Indices, year_column: int | None, title: list[str], days: Indices | None
) -> Dates:
    """Return each cell's date, with the year of its row, its heading or the title. With no `days`, it is a month."""
    months, new_years = table.run.numbers, new_years_passed(table.run.numbers)
    cells = table.scan.cells
    dates = [date for cell in cells[table.row, table.run.columns] if (date := parse_date(cell))]
    above = np.array([parse_year(cell) or ABSENT for cell in cells[max(table.row - 1, 0), table.run.columns]])
    if year_column is not None:
        labels = part_values(table.scan.cells[rows, year_column], DatePart.YEAR, filled_down=True)
        if len(distinct := set(labels.tolist()) - {ABSENT}) == 1:
            labels[labels == ABSENT] = distinct.pop()  # written once, half way down
        years = calendar_years(labels[:, None], new_years, table.scan)
    elif len(dates) == len(months):  # headings such as "Jan 1990"
        own = [full_year(yy) if form is DateForm.MONTH_NAME else year for form, year, _month, yy, _seconds in dates]
        years = np.tile(own, (len(rows), 1))
    elif above[0] != ABSENT and (above != ABSENT).sum() > 1:
        years = np.tile(fill_down(above, above != ABSENT), (len(rows), 1))
    else:
        label = table_year(title, table.scan, may_be_normals=days is None and len(months) == 12)
        years = calendar_years(np.full((len(rows), 1), label), new_years, table.scan)
    return Dates(calendar_dates(years, months, 1 if days is None else days), Step.MONTH if days is None else None)
