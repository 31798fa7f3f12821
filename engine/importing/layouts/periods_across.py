"""Tables with a row for each month and its days across, or a row for each day and its hours across."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
import numpy as np
from ...core import Indices, _
from ..cells import DateForm, clock_seconds, heading_meaning, parse_date, parse_number_date, whole_number
from ..cells.dates import FORM, SECONDS, Dates, calendar_dates, parse_date_cells
from ..common import Cells, sample_cells
from .block import Block, Field, Scan
from .cross_table import CrossTable, HeadingRun, counting_runs, find_cross_tables, numbered_headings
from .date_parts import ABSENT, DatePart, counting_column, names_date, parsed_share, part_values
from .split_date import dates_from_parts

_MAX_DISTINCT_NUMBERS = 20  # up to 31, in a column of months; a column of days has more
_HOUR_NAMES = ("", "h", "hr", "hour", "hora", "heure", "jam")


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
