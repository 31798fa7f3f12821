"""The ensemble's leave-one-out validation, with its table and chart."""

from collections.abc import Callable
from functools import partial
import numpy as np
from ...core import FLOW, Array, Chart, Column, Progress, Style, Table, Trace, _, agreement_chart, with_progress
from ...records.records import Measurements
from .correction import RANGE_Z_SCORE
from .posterior import Posterior, predict_left_out

MAX_LEFT_OUT = 40


def leave_one_out(posterior: Posterior, progress: Progress) -> Callable[[], tuple[Table | Chart, ...]]:
    """Predict each of the latest gaugings from the others, and return a function that gives the table and chart."""
    fitted = posterior.fitted
    rows = np.flatnonzero(fitted.is_gauging)[-MAX_LEFT_OUT:]
    if len(fitted) < 2 or not len(rows):
        return lambda: ()
    predictions = [predict_left_out(posterior.data, row) for row in with_progress(rows.tolist(), progress)]
    mean, deviation = np.array(predictions).T
    log_flows = mean, mean - RANGE_Z_SCORE * deviation, mean + RANGE_Z_SCORE * deviation
    return partial(_table_and_chart, fitted[rows], *map(posterior.scale.flow_m3s, log_flows))


def _table_and_chart(gauged: Measurements, expected_m3s: Array, low_m3s: Array, high_m3s: Array) -> tuple[Table, Chart]:
    """Return the table and the chart of each gauging beside its leave-one-out prediction, tabled with a 90% range."""
    inside = (low_m3s <= gauged.flow_m3s) & (gauged.flow_m3s <= high_m3s)
    columns = {
        Column(_("Date")): gauged.times,
        Column(_("Measured"), FLOW): gauged.flow_m3s,
        Column(_("Expected"), FLOW): expected_m3s,
        Column(_("Low"), FLOW): low_m3s,
        Column(_("High"), FLOW): high_m3s,
        Column(_("Inside the range")): np.where(inside, _("yes"), _("no")),
    }
    rows = tuple(zip(*(cells.tolist() for cells in columns.values()), strict=True))
    caption = _(
        "This is a leave-one-out validation: each gauging was hidden in turn and predicted from the others. "
        "{inside} of {count} fall inside their 90% range."
    ).format(inside=inside.sum(), count=len(inside))
    table = Table(_("Each gauging left out"), tuple(columns), rows, caption)
    both = np.concatenate([gauged.flow_m3s, expected_m3s])
    points = Trace(_("Gaugings"), gauged.flow_m3s, expected_m3s, Style.POINTS)
    caption = _("The scatter shows how well the flow is known on a day with no gauging.")
    return table, agreement_chart(table.title, _("Flow expected from the others"), both, [points], caption)
