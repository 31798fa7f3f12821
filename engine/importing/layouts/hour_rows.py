"""A row for each day, with its 24 hours across."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...arrays import Indices
from ...i18n import _
from ..date_cells import clock_seconds, parse_date
from ..dates import Dates, settle_dates, written_dates
from ..grid import Cells
from .block import Block, Scan
from .cross import Cross, Run, crosses, numbered, runs_of
from .years import titled_years

_HOUR_NAMES = ("", "h", "hr", "hour", "hora", "heure", "jam")


def find(scan: Scan) -> Iterator[Block]:
    for cross in crosses(scan, _hour_runs):
        for column in cross.left:
            rows = cross.below.start + np.flatnonzero([parse_date(cell) is not None for cell in cross.body[:, column]])
            if len(rows) > len(cross.below) / 2:
                labels = {other: heading for other, heading in cross.headings.items() if other != column}
                dating, heads = partial(_dates, cross, rows, column), [(cross.row, cross.run.columns)]
                yield Block(
                    scan, _("a row for each day"), rows, [cross.field], labels, cross.title, [column], dating, heads
                )
                break


def _hour_runs(cells: Cells) -> list[Run]:
    if len(cells) <= 24:
        return []
    clocks = {
        column: seconds // 3600 for column, cell in enumerate(cells) if (seconds := clock_seconds(cell)) is not None
    }
    named = [hours for name, hours in numbered(cells).items() if name.lower() in _HOUR_NAMES]
    runs = [run for hours in (clocks, *named) for run in runs_of(hours, lambda a, b: b % 24 == (a + 1) % 24, 24)]
    return [run for run in runs if len(run.columns) == 24 and run.numbers.max() <= 24]


def _dates(cross: Cross, rows: Indices, column: int) -> Dates:
    cells = cross.scan.cells[rows, column]
    years = partial(titled_years, title=cross.title, scan=cross.scan)
    days = settle_dates(written_dates(cells), cells, cross.headings[column], years, cross.scan.inquiry).times
    # Whichever hour the row begins with, all 24 belong to its date: each is stamped at its middle.
    return Dates(days[:, None] + (np.arange(24) * 60 + 30).astype("timedelta64[m]"), clock=True)
