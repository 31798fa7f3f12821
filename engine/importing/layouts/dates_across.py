"""Tables with a column for each year, whole date, day of the month or hour of the day."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
import numpy as np
from ...core import Indices, Step, Times, _
from ..cells import heading_meaning, is_number, parse_month_name, whole_number
from ..cells.date_cells import DateForm, clock_seconds, date_in_label, label_to_date, parse_date, parse_number_date
from ..cells.dates import FORM, LEAP_YEAR, SECONDS, Dates, calendar_dates, day_of_month, parse_date_cells, resolve_dates
from ..common import Cells, sample_cells
from .block import Block, Field, Scan
from .cross_table import CrossTable, HeadingRun, counting_runs, find_cross_tables, numbered_headings
from .date_parts import (
    ABSENT,
    SPAN_FLAG,
    DatePart,
    PartColumns,
    counting_column,
    names_date,
    parse_year,
    parsed_share,
    part_values,
)
from .split_date import dates_from_parts, day_of_year_dates, first_days, row_months
from .years import calendar_years, new_years_passed

_MIN_DATE_SHARE = 0.7  # of the filled cells, in a column or a row of dates
_MAX_GAP_YEARS = 10
_FINEST_FIRST = (DatePart.DAY_OF_YEAR, DatePart.DAY, DatePart.DEKAD, DatePart.MONTH)
_PART_BY_COUNT = {12: DatePart.MONTH, 36: DatePart.DEKAD, 365: DatePart.DAY_OF_YEAR, 366: DatePart.DAY_OF_YEAR}
_MIN_DATES = 4
_MAX_DISTINCT_NUMBERS = 20  # up to 31, in a column of months; a column of days has more
_HOUR_NAMES = ("", "h", "hr", "hour", "hora", "heure", "jam")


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


def find_days(scan: Scan) -> Iterator[Block]:
    """Yield the tables whose columns are headed by the days of the month."""
    for table in find_cross_tables(scan, _day_runs):
        runs = [run for run in (table.run, *table.other_runs) if len(run.columns) == len(table.run.columns)]
        fields = [Field(run.name, run.columns) for run in runs]
        if all(table.run.columns[0] < other.columns[0] for other in table.other_runs):
            yield from (replace(block, fields=fields) for block in _month_blocks(table))


def _day_runs(cells: Cells) -> list[HeadingRun]:
    """Return the columns and days of each run of headings in a row that counts from 1 to between 28 and 31."""
    if len(cells) < 28:
        return []
    runs = []
    for name, days in numbered_headings(cells).items():
        runs += counting_runs(days, lambda previous, day: day == previous + 1, min_length=28, name=name)
    return [run for run in runs if run.numbers[0] == 1 and run.numbers[-1] <= 31]


def _month_blocks(table: CrossTable) -> Iterator[Block]:
    """Yield the tables under headings of days 1 to 31 that have a row for each month, named by a date or a month."""
    to_block = partial(table.to_block, _("a row for each month"))
    parts = table.part_columns(DatePart.YEAR, DatePart.MONTH)
    distinct = {}  # the number of different dates in each column that has them
    for column, heading in table.headings.items():
        sample = sample_cells(table.body[:, column])
        parsers = (parse_date, parse_number_date) if names_date(heading) else (parse_date,)
        if any(parsed_share(sample, parse) > 0.5 for parse in parsers):
            distinct[column] = len(set(sample))
    date_column = max(distinct, key=lambda column: distinct[column], default=None)
    if date_column is not None and not (DatePart.YEAR in parts and DatePart.MONTH in parts):
        parsed = parse_date_cells(table.body[:, date_column])
        rows = table.rows_where(parsed[:, FORM] != DateForm.NONE)
        numbers = parsed[parsed[:, FORM] != DateForm.NONE, FORM + 1 : SECONDS]
        is_varied = len(np.unique(numbers[numbers <= 31])) > _MAX_DISTINCT_NUMBERS
        # A month is dated on its first day. Beside the dates of days, the numbers across are those of stations.
        if not (is_varied and (numbers.min(axis=1) > 1).mean() > 0.5):
            read_months = partial(table.parse_dates, table.scan.cells[rows, date_column], table.headings[date_column])
            yield to_block(rows, [date_column], partial(_daily_dates, read_months, table.run.numbers))
        return
    if DatePart.MONTH not in parts:
        free = [column for column in table.left if column not in parts.values()]
        if (month_column := counting_column(table.body, free, DatePart.MONTH)) is None:
            return
        parts[DatePart.MONTH] = month_column
    rows = table.rows_with(parts[DatePart.MONTH], DatePart.MONTH)
    months = part_values(table.scan.cells[rows, parts[DatePart.MONTH]], DatePart.MONTH)
    for body, title in [(rows, table.title)] if DatePart.YEAR in parts else table.split_at_restarts(rows, months):
        read_months = partial(dates_from_parts, table.scan, parts, DatePart.MONTH, body, title)
        block = to_block(body, list(parts.values()), partial(_daily_dates, read_months, table.run.numbers))
        yield replace(block, title=title)


def _daily_dates(read_months: Callable[[], Dates], days: Indices) -> Dates:
    """Return the date of each of these days in each row's month. `read_months` gives any date in each month."""
    times = read_months().times.reshape(-1, 1)
    years, months = np.divmod(times.astype("datetime64[M]").astype(np.int64), 12)
    return Dates(calendar_dates(np.where(np.isnat(times), ABSENT, years + 1970), months + 1, days))


def find_hours(scan: Scan) -> Iterator[Block]:
    """Yield the tables whose columns are headed by the 24 hours."""
    for table in find_cross_tables(scan, _hour_runs):
        parts = table.part_columns(DatePart.YEAR, DatePart.MONTH, DatePart.DAY_OF_YEAR, DatePart.DAY)
        finest = DatePart.DAY if DatePart.DAY in parts else DatePart.DAY_OF_YEAR
        if dated := [column for column in table.left if len(table.rows_with_dates(column)) > len(table.below) / 2]:
            rows, date_columns = table.rows_with_dates(dated[0]), dated[:1]
            read_days = partial(table.parse_dates, scan.cells[rows, dated[0]], table.headings[dated[0]])
        elif finest in parts:
            rows, date_columns = table.rows_with(parts[finest], finest), list(parts.values())
            read_days = partial(dates_from_parts, scan, parts, finest, rows, table.title)
        else:
            continue
        yield table.to_block(_("a row for each day"), rows, date_columns, partial(_hourly_times, read_days))


def _hour_runs(cells: Cells) -> list[HeadingRun]:
    """Return the columns and hours of each run of 24 headings in a row that are written as 01:00, as H1 or as 0100."""
    if len(cells) <= 24:
        return []
    clocks = {column: time // 3600 for column, cell in enumerate(cells) if (time := clock_seconds(cell)) is not None}
    numbered = numbered_headings(cells)
    named = [hours for name, hours in numbered.items() if name.lower() in _HOUR_NAMES or heading_meaning(name)]
    numbers = enumerate(map(whole_number, cells))
    hundreds = {column: number // 100 for column, number in numbers if number and number % 100 == 0}
    runs = []
    for hours in (clocks, *named, hundreds):
        runs += counting_runs(hours, lambda previous, hour: hour % 24 == (previous + 1) % 24, min_length=24)
    return [run for run in runs if len(run.columns) == 24 and run.numbers.max() <= 24]


def _hourly_times(read_days: Callable[[], Dates]) -> Dates:
    """Return timestamps, days by 24, from 00:30 to 23:30, so that values keep their date whichever hour is first."""
    return Dates(read_days().times.reshape(-1, 1) + (np.arange(24) * 60 + 30).astype("timedelta64[m]"), clock=True)
