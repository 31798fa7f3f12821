"""A list turned on its side: whole dates across, and a row for each quantity or station."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...i18n import _
from ..date_cells import parse_date
from ..dates import Dates, settle_dates, written_dates
from ..grid import Cells
from ..numbers import is_number
from .block import Block, Scan
from .cross import Cross, Run, crosses
from .years import titled_years


def find(scan: Scan) -> Iterator[Block]:
    for cross in crosses(scan, _date_runs):
        rows = cross.below.start + np.flatnonzero(
            [any(map(is_number, row)) for row in cross.body[:, cross.run.columns]]
        )
        if len(rows):
            dating, heads = partial(_dates, cross, len(rows)), [(cross.row, cross.run.columns)]
            yield Block(scan, _("dates across"), rows, [cross.field], cross.headings, cross.title, [], dating, heads)


def _date_runs(cells: Cells) -> list[Run]:
    columns = np.flatnonzero([parse_date(cell) is not None for cell in cells])
    side_by_side = len(columns) > 3 and len(columns) > 0.7 * (cells != "").sum()
    return [Run(columns, columns)] if side_by_side else []


def _dates(cross: Cross, count: int) -> Dates:
    cells = cross.scan.cells[cross.row, cross.run.columns]
    years = partial(titled_years, title=cross.title, scan=cross.scan)
    dates = settle_dates(written_dates(cells), cells, " ".join(cross.title), years, cross.scan.inquiry)
    return Dates(np.tile(dates.times, (count, 1)), dates.step, dates.clock)
