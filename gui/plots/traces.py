"""A chart's traces: their colours, their extent on the axes, and their pyqtgraph items."""

from dataclasses import dataclass
from typing import Any
import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem
from engine.core import Array, Indices, Mask
from engine.core.tables_and_charts import Chart, Style, Trace
from ..widgets.theme import Theme
from .axes import DAY_S, AxisScale, Span

MANY_POINTS = 500  # past this, lines are thin: wide ones hide each other and are slow to draw
_DASHES = (Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)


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
    """Return every trace's y values, with the upper limits of the bands."""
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
