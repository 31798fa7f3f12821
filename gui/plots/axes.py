"""From a chart's values to its plot: the axes' scales and ticks, and the traces' colours, extent and items."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPaintEngine, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem
from engine.core import Array, Axis, Chart, Indices, Mask, Style, Times, Trace, format_number, month_name
from ..widgets.theme import Theme

MAX_DECADES = 5
MIN_DECADES = 0.5
DAY_S = 86_400.0
NARROW_PIXELS = 350  # under this, pyqtgraph drops the labels of the lesser ticks of a date axis
WHOLE_DATES = 12_345.0  # a spacing that pyqtgraph never gives: it marks two dates on an axis that it would leave bare
_MONTH_OR_WEEKDAY = re.compile(r"^[^\W\d]+\.?")  # in pyqtgraph's labels; it gives way to the translated month
Span = tuple[float, float]  # the lowest and highest positions shown on an axis
MANY_POINTS = 500  # past this, lines are thin: wide ones hide each other and are slow to draw
_DASHES = (Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)


class AxisScale:
    """A linear, log, date or category scale. The log scale of pyqtgraph would lose zeros and a flat curve's ticks."""

    def __init__(self, axis: Axis, arrays: Sequence[Array | Times]) -> None:
        self.axis, self.dated = axis, any(array.dtype.kind == "M" for array in arrays)
        values = np.concatenate([[], *arrays]).astype(float) if axis.log and not self.dated else np.zeros(0)
        positive = values[np.isfinite(values) & (values > 0)]
        # Only a log axis has a floor, which is where it draws zero.
        self.floor = max(positive.min() / 2, positive.max() / 10**MAX_DECADES) if len(positive) else None
        self.has_zero = bool((values == 0).any())

    def position(self, values: Array | Times) -> Array:
        """Return the values' axis positions: seconds since 1970 for dates, log10 on a log axis, or else themselves."""
        if self.dated:
            return values.astype("datetime64[s]").astype(np.float64)
        numbers = values.astype(np.float64)
        return numbers if self.floor is None else np.log10(np.maximum(numbers, self.floor))

    def span(self, positions: Array, from_zero: bool = False) -> Span:
        """Return the lowest and highest axis positions to show: the axis's limits, or those given with a margin."""
        if self.axis.limits:
            low, high = self.position(np.array(self.axis.limits))
            return low, high
        if self.axis.categories:
            return -0.6, len(self.axis.categories) - 0.4
        positions = positions[np.isfinite(positions)]
        low, high = (positions.min(), positions.max()) if len(positions) else (0.0, 1.0)
        if self.floor is not None:
            margin = max(0.04 * (high - low), (MIN_DECADES - (high - low)) / 2)
        elif self.dated:
            margin = max(0.015 * (high - low), DAY_S)
        else:
            low = min(low, 0) if from_zero else low
            margin = 0.05 * ((high - low) or abs(high) or 20)
            return (max(low - margin, 0) if low >= 0 else low - margin), high + margin
        return low - margin, high + margin

    def text(self, value: Any) -> str:
        if self.dated:
            return str(value.astype("datetime64[D]"))
        if self.axis.categories:
            return self.axis.categories[min(max(round(value), 0), len(self.axis.categories) - 1)]
        return f"{format_number(float(value), self.axis.digits)} {self.axis.unit}".strip()


class TickAxis(pg.DateAxisItem):  # type: ignore[misc]
    def __init__(self, side: str) -> None:
        self.chart_scale = AxisScale(Axis(""), [])
        super().__init__(side, utcOffset=0)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=1, maxTextLevel=1, tickTextOffset=5, tickAlpha=45, hideOverlappingLabels=False)

    def linkToView(self, view: Any) -> None:
        pg.AxisItem.linkToView(self, view)  # a date axis would limit the view to the calendar

    def boundingRect(self) -> QRectF:
        """Return the axis's rectangle, widened for the labels at the ends, which pyqtgraph would drop."""
        beyond = (-20, 0, 20, 0) if self.orientation == "bottom" else (0, -10, 0, 10)
        return QRectF(super().boundingRect()).adjusted(*beyond)

    def paint(self, painter: QPainter, *others: Any) -> None:
        if painter.paintEngine().type() == QPaintEngine.Type.SVG:
            painter.setClipRect(self.boundingRect())  # or it keeps the clip of whatever was drawn before
        super().paint(painter, *others)

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        """Return a spacing and its ticks' axis positions for each level of ticks, on an axis `pixels` long."""
        scale = self.chart_scale
        if not high > low or pixels <= 0:
            return []
        if scale.dated:
            levels = super().tickValues(low, high, pixels)
            labelled = levels[:1] if pixels < NARROW_PIXELS else levels
            if sum(low <= tick <= high for _spacing, ticks in labelled for tick in ticks) < 2:
                return [(WHOLE_DATES, [low + share * (high - low) for share in (0.2, 0.8)])]
            return list(levels[:1] if len(levels[0][1]) >= 4 else levels)
        max_ticks = max(pixels / (70 if self.orientation == "bottom" else 36), 2)
        if names := scale.axis.categories:
            widest = 8 * max(map(len, names)) + 8
            stride = math.ceil((high - low) * widest / pixels)
            return [(stride, [position for position in range(0, len(names), stride) if low <= position <= high])]
        if scale.floor is None:
            return [(1, _linear_ticks(low, high, max_ticks))]
        ticks, zero = _log_ticks(low, high, max_ticks), math.log10(scale.floor)
        if scale.has_zero:  # or a dry stream would seem to carry a trickle
            ticks = [zero, *(tick for tick in ticks if tick > zero + (high - low) / max_ticks / 2)]
        return [(1, ticks)]

    def tickStrings(self, positions: list[float], factor: float, spacing: float) -> list[str]:
        """Return the label of each tick: a date, a category or a number, in the user's language."""
        scale = self.chart_scale
        if scale.dated:
            times = [np.datetime64(round(position), "s") for position in positions]
            if spacing == WHOLE_DATES:
                return list(map(scale.text, times))
            months = (month_name(int(time.astype("datetime64[M]").astype(int)) % 12 + 1)[:3] for time in times)
            return list(map(_MONTH_OR_WEEKDAY.sub, months, super().tickStrings(positions, factor, spacing)))
        if scale.axis.categories:
            return [scale.text(position) for position in positions]
        values = positions
        if scale.floor is not None:
            zero = math.log10(scale.floor) if scale.has_zero else None
            values = [0 if position == zero else 10**position for position in positions]
        texts = [format_number(value, 8) for value in values]
        return [text.rstrip("0").rstrip(".") if "." in text else text for text in texts]


def _linear_ticks(low: float, high: float, max_ticks: float) -> list[float]:
    """Return about `max_ticks` round numbers from `low` to `high`, in steps of 1, 2 or 5 times a power of ten."""
    min_step = (high - low) / max_ticks
    power = 10 ** math.floor(math.log10(min_step))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= min_step * 0.8)
    return [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _log_ticks(low: float, high: float, max_ticks: float) -> list[float]:
    """Return the log10 of about `max_ticks` round numbers, between the log10 positions `low` and `high`."""
    low, high = max(low, -30), min(high, 30)
    if 0 < high - low < 0.9:
        return [math.log10(value) for value in _linear_ticks(10**low, 10**high, min(max_ticks, 6))]
    per_decade = max_ticks / (high - low)
    sparse_factors = (1, 2, 5) if per_decade > 2 else (1,)
    factors = (1, 2, 3, 5, 7) if per_decade > 5 else sparse_factors
    powers = range(math.floor(low), math.ceil(high) + 1)
    positions = (power + math.log10(factor) for power in powers for factor in factors)
    return [position for position in positions if low <= position <= high]


@dataclass(frozen=True)
class TraceStyle:
    style: Style
    colour: QColor
    dashes: Qt.PenStyle = Qt.PenStyle.SolidLine

    def pen(self, thin: bool = False) -> QPen:
        """Return a pen of the trace's colour and dashes, 2 pixels wide, or 1 if it is thin or faint."""
        pen = QPen(self.colour, 1 if thin or self.style is Style.FAINT else 2, self.dashes)
        pen.setCosmetic(True)
        return pen


def trace_styles(chart: Chart, theme: Theme) -> dict[str, TraceStyle]:
    """Return each trace's style by its name. Bands are counted apart, so the first has the first line's colour."""
    looks: dict[str, TraceStyle] = {}
    for trace in chart.traces:
        if trace.name in looks:
            continue
        styles = [look.style for look in looks.values()]
        number = sum(style not in (Style.BAND, Style.FAINT) for style in styles)
        if trace.style is Style.BAND:
            number = 2 * styles.count(Style.BAND)
        colour = QColor(theme.quiet if trace.style is Style.FAINT else theme.series[number % len(theme.series)])
        colour.setAlpha({Style.BAND: 60, Style.FAINT: 90}.get(trace.style, 255))
        dashes = _DASHES[styles.count(Style.DASHED) % 3] if trace.style is Style.DASHED else Qt.PenStyle.SolidLine
        looks[trace.name] = TraceStyle(trace.style, colour, dashes)
    return looks


def bar_edges(trace: Trace, x_scale: AxisScale) -> tuple[Array, Array]:
    """Return the bars' left and right axis positions. A dated bar covers its time step; any other is centred."""
    x = x_scale.position(trace.x)
    default_step = DAY_S if x_scale.dated else 1.0
    step = float(np.median(np.diff(x))) if len(x) > 1 else default_step
    return (x, x + 0.85 * step) if x_scale.dated else (x - 0.35 * step, x + 0.35 * step)


def chart_scales(chart: Chart) -> tuple[AxisScale, AxisScale]:
    """Return the scales of the x axis and the y axis, which turn the chart's values into axis positions."""
    return AxisScale(chart.x, [trace.x for trace in chart.traces]), AxisScale(chart.y, _y_arrays(chart))


def chart_spans(chart: Chart, x_scale: AxisScale, y_scale: AxisScale) -> tuple[Span, Span]:
    """Return the lowest and highest positions on the x axis and on the y axis that show all the traces."""
    bars = [edge for trace in chart.traces if trace.style is Style.BARS for edge in bar_edges(trace, x_scale)]
    x = np.concatenate([[], *bars, *(x_scale.position(trace.x) for trace in chart.traces)])
    y = np.concatenate([[], *map(y_scale.position, _y_arrays(chart))])
    return x_scale.span(x), y_scale.span(y, from_zero=True)


def _y_arrays(chart: Chart) -> list[Array]:
    return [y for trace in chart.traces for y in (trace.y, trace.y_high) if y is not None]


def true_runs(mask: Mask) -> list[Indices]:
    """Return the indices of each unbroken run of true values."""
    indices = np.flatnonzero(mask)
    return [run for run in np.split(indices, np.flatnonzero(np.diff(indices) > 1) + 1) if len(run)]


def create_plot_item(trace: Trace, look: TraceStyle, x_scale: AxisScale, y_scale: AxisScale) -> Any:
    """Return the graphics item that draws the trace as a band, bars, markers or a line, in axis positions."""
    x, y = x_scale.position(trace.x), y_scale.position(trace.y)
    known = np.isfinite(x) & np.isfinite(y)
    if trace.style is Style.BAND:
        high = y if trace.y_high is None else y_scale.position(trace.y_high)
        path = QPainterPath()
        for run in true_runs(np.isfinite(y) & np.isfinite(high)):
            path.addPath(pg.arrayToQPath(np.r_[x[run], x[run][::-1]], np.r_[y[run], high[run][::-1]]))
        band = QGraphicsPathItem(path)
        band.setBrush(look.colour)
        band.setPen(QPen(Qt.PenStyle.NoPen))
        return band
    if trace.style is Style.BARS:
        left, right = bar_edges(trace, x_scale)
        known &= trace.y != 0
        if not known.any():
            return QGraphicsPathItem()
        base, pen = y_scale.position(np.zeros(1))[0], look.pen(thin=True)
        return pg.BarGraphItem(x0=left[known], x1=right[known], y0=base, y1=y[known], brush=look.colour, pen=pen)
    if trace.style in (Style.POINTS, Style.CROSSES):
        symbol, size = ("x", 12) if trace.style is Style.CROSSES else ("o", 4 if len(x) > MANY_POINTS else 9)
        return pg.ScatterPlotItem(x[known], y[known], symbol=symbol, size=size, brush=look.colour, pen=None)
    return pg.PlotCurveItem(x, y, pen=look.pen(len(x) > MANY_POINTS), connect="finite", antialias=True)
