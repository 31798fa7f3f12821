"""Tables and charts as plain data, so that the wizard and the report draw the same thing and compute nothing.

All text in them is already translated. Flows are in m3/s under the unit `FLOW` until `in_unit` converts them.
"""

import math
from dataclasses import dataclass, replace
from datetime import date, datetime
from enum import StrEnum
from typing import Any, Self, TypeVar, cast
import numpy as np
from .arrays import Array, Times
from .units import CUBIC_METRES, FlowUnit

FLOW = CUBIC_METRES.symbol
ROUND_OFF_FLOW_M3S = 1e-9  # less is what rounding leaves of a dry stream, and would stretch a log axis
MAX_PAIRED_TRACES, MAX_PAIRED_CATEGORIES = 3, 12  # in a chart that stands beside another
STRIPS = 1000  # the vertical strips into which a long line is cut, since paper shows no more
AS_GIVEN = 0  # in place of a count of digits, for numbers that the user typed
WHOLE = -1  # likewise, for amounts that must visibly add up: every digit before the point, and none after
UNPADDED = -2  # likewise, for prices and rounded sizes: as WHOLE, but a small one keeps up to four digits

Cell = str | float | int | date | datetime | None
"""A float shows its column's significant digits, an int shows whole (a year, a count), None and NaN show nothing."""


@dataclass(frozen=True)
class Column:
    title: str
    unit: str = ""
    digits: int = 3

    @property
    def heading(self) -> str:
        """The title with any unit in brackets, such as "Head (m)"."""
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def in_unit(self, unit: FlowUnit) -> Self:
        return replace(self, unit=unit.symbol) if self.unit == FLOW else self


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    caption: str = ""  # a sentence on how to read it


class Style(StrEnum):
    LINE = "line"
    DASHED = "dashed"
    FAINT = "faint"  # one of many thin lines behind the others
    POINTS = "points"
    CROSSES = "crosses"  # points that are flagged or left out
    BARS = "bars"
    BAND = "band"  # shaded from `y` up to `y_high`


@dataclass(frozen=True, eq=False)
class Trace:
    """One set of points in a chart. NaN in `y` is a gap, and traces with the same name share a legend entry."""

    name: str
    x: Array | Times
    y: Array
    style: Style = Style.LINE
    y_high: Array | None = None


def downsample(trace: Trace) -> Trace:
    """Return a long time series cut down to the lowest and highest point of each strip. Wide gaps stay gaps."""
    if len(trace.y) <= 2 * STRIPS or trace.x.dtype.kind != "M" or trace.style not in (Style.LINE, Style.BARS):
        return trace
    width = math.ceil(len(trace.y) / STRIPS)
    strips = np.pad(trace.y, (0, -len(trace.y) % width), constant_values=np.nan).reshape(-1, width)
    starts = width * np.arange(len(strips))
    lowest, highest = np.nan_to_num(strips, nan=np.inf).argmin(1), np.nan_to_num(strips, nan=-np.inf).argmax(1)
    kept = np.unique(np.r_[0, starts + lowest, starts + highest, len(trace.y) - 1])
    return replace(trace, x=trace.x[kept], y=trace.y[kept])


@dataclass(frozen=True)
class Axis(Column):
    log: bool = False
    categories: tuple[str, ...] = ()  # the names of x = 0, 1, 2 ...
    limits: tuple[float, float] | None = None

    def in_unit(self, unit: FlowUnit) -> Self:
        limits = self.limits and (self.limits[0] * unit.per_m3s, self.limits[1] * unit.per_m3s)
        return replace(self, unit=unit.symbol, limits=limits) if self.unit == FLOW else self


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    traces: tuple[Trace, ...]
    caption: str = ""  # a sentence on how to read it

    @property
    def fits_half_page(self) -> bool:
        """Whether the chart can be read at half a page's width: it has no dates, and few traces and categories."""
        has_dates = any(trace.x.dtype.kind == "M" for trace in self.traces)
        names = {trace.name for trace in self.traces}
        return not has_dates and len(names) <= MAX_PAIRED_TRACES and len(self.x.categories) <= MAX_PAIRED_CATEGORIES


TableOrChart = Table | Chart
_TableOrChart = TypeVar("_TableOrChart", bound=TableOrChart)


def in_unit(item: _TableOrChart, unit: FlowUnit) -> _TableOrChart:
    """Return the table or chart with its flows converted from m3/s to this unit."""
    if isinstance(item, Chart):
        return cast(_TableOrChart, _chart_in_unit(item, unit))
    factors = [unit.per_m3s if column.unit == FLOW else 1.0 for column in item.columns]
    rows = tuple(
        tuple(cell * factor if isinstance(cell, float) else cell for cell, factor in zip(row, factors, strict=True))
        for row in item.rows
    )
    return cast(_TableOrChart, replace(item, columns=tuple(one.in_unit(unit) for one in item.columns), rows=rows))


def _chart_in_unit(chart: Chart, unit: FlowUnit) -> Chart:
    def converted(values: Any, axis: Axis) -> Any:
        if values is None or axis.unit != FLOW:
            return values
        return (values * (abs(values) >= ROUND_OFF_FLOW_M3S) if axis.log else values) * unit.per_m3s

    x, y = chart.x, chart.y
    traces = tuple(
        replace(trace, x=converted(trace.x, x), y=converted(trace.y, y), y_high=converted(trace.y_high, y))
        for trace in chart.traces
    )
    return replace(chart, x=x.in_unit(unit), y=y.in_unit(unit), traces=traces)
