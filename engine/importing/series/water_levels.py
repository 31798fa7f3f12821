"""The water levels that stand beside the flows in a list of gaugings."""

from dataclasses import replace
from datetime import date
import numpy as np
from ...core import _
from ..cells import Meaning, find_units, heading_meaning, known_words, plain_words
from ..common import Kind, Request
from .column_unit import resolve_unit
from .columns import ValueColumn
from .values import dated_values

_NOT_A_STAGE = known_words("headings.not_a_stage")
_MISSING_CODES = (-9999, -999, -99, 9999)


def read_gauging_stages(
    flows: list[ValueColumn], all_columns: list[ValueColumn], other_text: list[str], request: Request
) -> dict[tuple[date, float], float]:
    """Return each gauging's stage in m, keyed by its day and its flow in m3/s, which survive the merging of rows."""
    stages: dict[tuple[date, float], float] = {}
    for flow in flows:
        beside = [column for column in all_columns if column.block is flow.block and _is_stage(column)]
        if not beside or flow.width > 1:
            continue
        written = find_units(beside[0].heading, Kind.STAGE)
        if len(beside) > 1 or len(written) != 1:
            message = _(
                "The water levels in column {name} were not read. To use them for a rating curve, keep one such "
                "column, and head it with its unit, such as Water level (m)."
            )
            request.note(message.format(name=beside[0].name))
            continue
        stage = replace(beside[0], row_indices=flow.row_indices)
        has_date = ~np.isnat(flow.times)
        dated = dated_values(flow, resolve_unit(flow, other_text, request), request)
        levels = stage.numbers.values[has_date]
        known = ~np.isnan(levels) & ~np.isin(levels, _MISSING_CODES)
        factors = [(find_units(text, Kind.STAGE) or written)[0].factor for text in stage.numbers.suffixes[has_date]]
        keys = zip(dated.times[known].astype("datetime64[D]").tolist(), dated.values[known].tolist(), strict=True)
        stages |= zip(keys, np.round((levels * factors)[known], 6).tolist(), strict=True)
        if known.any():
            request.note(_("The water level of each gauging was read from column {name}.").format(name=stage.name))
    return stages


def _is_stage(column: ValueColumn) -> bool:
    """Return whether a column is headed as a water level. A unit of length alone is not enough."""
    named = heading_meaning(column.heading) is Meaning.LEVEL and not find_units(column.heading, Kind.FLOW)
    return named and not _NOT_A_STAGE.search(plain_words(column.heading))
