"""The axes and charts that several views share."""

from collections.abc import Iterable
import numpy as np
from ..runtime.language import _, month_name
from .arrays import Array
from .tables_and_charts import FLOW, Axis, Chart, Style, Trace


def exceedance_axis() -> Axis:
    """Return the horizontal axis of a flow duration curve, from 0 to 100% of the time."""
    return Axis(_("Time that the flow is exceeded"), "%", limits=(0, 100))


def flow_axis(log: bool = True) -> Axis:
    """Return a chart axis titled "Flow", in m3/s, which is logarithmic unless `log` is false."""
    return Axis(_("Flow"), FLOW, log=log)


def short_months() -> tuple[str, ...]:
    """Return the twelve months' names, shortened as far as they stay distinct."""
    short = tuple(month_name(month)[:3] for month in range(1, 13))
    return short if len(set(short)) == 12 else tuple(month_name(month)[:4] for month in range(1, 13))


def month_axis() -> Axis:
    """Return a chart axis with the months' short names as categories, from January at 0."""
    return Axis(_("Month"), categories=short_months())


def agreement_chart(title: str, y_title: str, flows_m3s: Array, points: Iterable[Trace], caption: str) -> Chart:
    """Return a scatter chart of flows against the measured ones, with a 1:1 line that spans `flows_m3s`."""
    ends = np.array([flows_m3s.min(), flows_m3s.max()])
    log = bool(ends[0] > 0)
    traces = (Trace(_("Perfect agreement"), ends, ends, Style.DASHED), *points)
    return Chart(title, Axis(_("Measured flow"), FLOW, log=log), Axis(y_title, FLOW, log=log), traces, caption)
