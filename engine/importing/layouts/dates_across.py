"""Tables with a column for each year, or for each whole date, as in a list turned on its side."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
import numpy as np
from ...core import Indices, Step, Times, _
from ..cells import date_in_label, is_number, label_to_date, parse_date, parse_month_name
from ..cells.dates import LEAP_YEAR, Dates, calendar_dates, day_of_month, parse_date_cells, resolve_dates
from ..common import Cells, sample_cells
from .block import Block, Scan
from .cross_table import CrossTable, HeadingRun, counting_runs, find_cross_tables
from .date_parts import ABSENT, SPAN_FLAG, DatePart, PartColumns, counting_column, parse_year, parsed_share, part_values
from .split_date import day_of_year_dates, first_days, row_months
from .years import calendar_years, new_years_passed

_MIN_DATE_SHARE = 0.7  # of the filled cells, in a column or a row of dates
_MAX_GAP_YEARS = 10
_FINEST_FIRST = (DatePart.DAY_OF_YEAR, DatePart.DAY, DatePart.DEKAD, DatePart.MONTH)
_PART_BY_COUNT = {12: DatePart.MONTH, 36: DatePart.DEKAD, 365: DatePart.DAY_OF_YEAR, 366: DatePart.DAY_OF_YEAR}
_MIN_DATES = 4


def find_years(scan: Scan) -> Iterator[Block]:
    """Yield the tables whose columns are headed by years."""
    layout = _("a column for each year")
    wanted = (DatePart.DAY_OF_YEAR, DatePart.MONTH, DatePart.DEKAD, DatePart.DAY)
    for table in find_cross_tables(scan, _year_runs):
        samples = {column: sample_cells(table.body[:, column]) for column in table.left}
        if dated := [column for column in table.left if parsed_share(samples[column], parse_date) > _MIN_DATE_SHARE]:
            rows = table.rows_with_dates(dated[0])
            if len(rows) <= 366:
                yield table.to_block(layout, rows, dated[:1], partial(_dates_from_column, table, rows, dated[0]))
            continue
        parts = table.part_columns(*wanted)
        if not parts and (counter := counting_column(table.body, table.left, DatePart.DAY_OF_YEAR)) is not None:
            count = int(part_values(table.body[:, counter], DatePart.DAY_OF_YEAR).max())  # of the rows in a year
            parts = {_PART_BY_COUNT[count]: counter} if count in _PART_BY_COUNT else {}
        if parts:
            finest = next(part for part in _FINEST_FIRST if part in parts)
            if finest is DatePart.DAY and DatePart.MONTH not in parts:
                finest = DatePart.DAY_OF_YEAR
                parts = {finest: parts[DatePart.DAY]}
            rows = table.rows_with(parts[finest], finest)
            read_dates = partial(_dates_from_parts, table, rows, parts, finest)
            yield table.to_block(layout, rows, list(parts.values()), read_dates)


def _year_runs(cells: Cells) -> list[HeadingRun]:
    """Return the columns and years of each run of year headings, in a row that has no other numbers."""
    years = {column: year for column, cell in enumerate(cells) if (year := parse_year(cell))}
    if len(years) < 2 or sum(map(is_number, cells)) > len(years):
        return []
    # A row of flows can look like years, but it begins with a month or a date, and does not count by ones.
    if any(parse_month_name(cell) or parse_date(cell) for cell in cells if not parse_year(cell)):
        return []
    runs = counting_runs(years, lambda previous, year: 0 < abs(year - previous) <= _MAX_GAP_YEARS, min_length=2)
    return [run for run in runs if np.median(np.abs(np.diff(run.numbers))) == 1]


def _dates_in_each_year(table: CrossTable, months: Indices, days: Indices) -> Times:
    """Return the date of each cell, from its row's month and day and its column's year, which may be a water year."""
    is_after_new_year = (months < months[0]) & new_years_passed(months).any()
    years = calendar_years(table.run.numbers, is_after_new_year.astype(np.int64)[:, None], table.scan)
    return calendar_dates(years, months[:, None], days[:, None])


def _dates_from_column(table: CrossTable, rows: Indices, column: int) -> Dates:
    """Return the date of each cell, from a column such as "5 Jan". The year that a spreadsheet adds is ignored."""
    cells = table.scan.cells[rows, column]
    leap_years = partial(np.full_like, fill_value=LEAP_YEAR)
    times = resolve_dates(parse_date_cells(cells), cells, "", leap_years, table.scan.request).times
    months = times.astype("datetime64[M]").astype(np.int64) % 12 + 1
    days = np.where(np.isnat(times), ABSENT, day_of_month(times.astype("datetime64[D]")))
    return Dates(_dates_in_each_year(table, months, days))


def _dates_from_parts(table: CrossTable, rows: Indices, parts: PartColumns, finest: DatePart) -> Dates:
    """Return the date of each cell, from columns of months, dekads, days or days of the year."""
    body = table.scan.cells[rows]
    number = part_values(body[:, parts[finest]], finest)
    if finest is DatePart.DAY_OF_YEAR:
        years, values = table.run.numbers % SPAN_FLAG, body[:, table.run.columns]
        return Dates(day_of_year_dates(years, number[:, None], values, table.scan.request))
    times = _dates_in_each_year(table, row_months(table.scan, body, parts, finest, []), first_days(finest, number))
    return Dates(times, Step.MONTH if finest is DatePart.MONTH else None)


def find_dates(scan: Scan) -> Iterator[Block]:
    """Yield the tables whose columns are headed by whole dates."""
    for table in find_cross_tables(scan, _date_runs):
        if len(rows := table.rows_where([any(map(is_number, row)) for row in table.body[:, table.run.columns]])):
            block = table.to_block(_("dates across"), rows, [], partial(_heading_dates, table, len(rows)))
            right = range(max(run.columns[-1] for run in (table.run, *table.other_runs)) + 1, scan.cells.shape[1])
            right_labels = {column: text for column in right if (text := scan.heading(table.row, column))}
            yield replace(block, labels=block.labels | right_labels)


def _date_runs(cells: Cells) -> list[HeadingRun]:
    """Return the columns of a row that are headed by dates: one run, or one per quantity as in 20210601_rain."""
    dated = np.flatnonzero([parse_date(cell) is not None for cell in cells])
    if len(dated) >= _MIN_DATES and len(dated) > _MIN_DATE_SHARE * (cells != "").sum():
        return [HeadingRun(dated, dated)]
    quantities: dict[str, list[int]] = {}
    for column, cell in enumerate(cells):
        if label := date_in_label(cell):
            quantities.setdefault(label[1], []).append(column)
    runs = {name: np.array(columns) for name, columns in quantities.items() if len(columns) >= _MIN_DATES}
    return [HeadingRun(columns, columns, name) for name, columns in runs.items()]


def _heading_dates(table: CrossTable, row_count: int) -> Dates:
    headings = [label_to_date(cell) for cell in table.scan.cells[table.row, table.run.columns]]
    dates = table.parse_dates(np.array(headings, object), " ".join(table.title))
    return replace(dates, times=np.tile(dates.times, (row_count, 1)))
