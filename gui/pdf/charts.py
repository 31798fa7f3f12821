"""A chart as vector graphics, with the wizard's scales, ticks and traces."""

from dataclasses import replace
from functools import partial
from itertools import pairwise
import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen, QTransform
from engine.core.tables_and_charts import Chart, downsample
from ..plots.axes import AxisScale, Span, TickAxis
from ..plots.chart import SWATCH_WIDTH, draw_swatch, pixel_shape
from ..plots.traces import TraceStyle, chart_scales, chart_spans, create_plot_item, trace_styles
from ..widgets.theme import LIGHT
from .pages import Drawings
from .text import SMALL_SIZE, font, paragraph, printable

LINE_HEIGHT, TOP_PAD, RIGHT_PAD, LABEL_GAP = 17, 9, 15, 3
MIN_LABEL_SIZE = 10
ENTRY_ROOM = SWATCH_WIDTH + 20  # beside a name in the legend, for its sample and the gaps
MAX_OVERSHOOT = 50  # times the top of an axis with limits; a PDF's numbers cannot go much further
CENTRED = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap


def chart_html(chart: Chart, drawings: Drawings, width: float, height: float) -> str:
    looks, entries, metrics = trace_styles(chart, LIGHT), [], QFontMetrics(font(SMALL_SIZE))
    if list(looks) not in ([chart.title], [chart.y.title]):
        for name in filter(None, looks):  # Each is one drawing, or a line could end between the sample and its name.
            label = metrics.elidedText(printable(name), Qt.TextElideMode.ElideRight, int(width) - ENTRY_ROOM)
            paint = partial(_paint_legend_entry, label, looks[name])
            entries.append(drawings.add(paint, metrics.horizontalAdvance(label) + ENTRY_ROOM, LINE_HEIGHT))
    legend = f"<div>{''.join(entries)}</div>" if entries else ""
    plot = f"<div>{drawings.add(partial(paint_plot, chart), width, height)}</div>"
    return paragraph(chart.title, "heading") + legend + plot + paragraph(chart.caption, "caption")


def _paint_legend_entry(label: str, look: TraceStyle, painter: QPainter, area: QRectF) -> None:
    draw_swatch(painter, look, QPointF(area.left() + SWATCH_WIDTH / 2, area.center().y()))
    painter.setFont(font(SMALL_SIZE))
    painter.setPen(QColor(LIGHT.text))
    painter.drawText(area.adjusted(SWATCH_WIDTH + 6, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, label)


def paint_plot(chart: Chart, painter: QPainter, frame: QRectF) -> None:
    """Paint the chart's axes, with their labels and titles, and its traces within this rectangle."""
    x_scale, y_scale = chart_scales(chart)
    (left, right), (low, high) = chart_spans(chart, x_scale, y_scale)
    painter.setFont(font(SMALL_SIZE))
    area = frame.adjusted(_paint_titles(painter, chart, frame), TOP_PAD, -RIGHT_PAD, -2 * LINE_HEIGHT - 7)
    y_labels = _tick_labels("left", y_scale, (low, high), area.height())
    area.adjust(max(map(painter.fontMetrics().horizontalAdvance, y_labels.values()), default=0) + 10, 0, 0, 0)
    x_factor, y_factor = area.width() / ((right - left) or 1), -area.height() / ((high - low) or 1)
    to_page = QTransform(x_factor, 0, 0, y_factor, area.left() - left * x_factor, area.bottom() - low * y_factor)

    grid = []
    for position, label in y_labels.items():
        y = to_page.map(QPointF(left, position)).y()
        painter.drawText(QPointF(area.left() - 5 - painter.fontMetrics().horizontalAdvance(label), y + 4), label)
        grid.append(QLineF(area.left(), y, area.right(), y))
    x_labels, next_free_x = _tick_labels("bottom", x_scale, (left, right), area.width()), frame.left()
    if chart.x.categories:
        x_labels = _fit_categories(painter, chart.x.categories, x_factor)
    for position, label in x_labels.items():
        x, width = to_page.map(QPointF(position, low)).x(), painter.fontMetrics().horizontalAdvance(label)
        if (start := min(x - width / 2, frame.right() - width)) >= next_free_x:
            painter.drawText(QPointF(start, area.bottom() + LINE_HEIGHT), label)
            grid.append(QLineF(x, area.top(), x, area.bottom() + 3))
            next_free_x = start + width + 1
    painter.setPen(QPen(QColor(LIGHT.line), 0.5))
    painter.drawLines(grid)
    painter.setPen(QColor(LIGHT.quiet))
    painter.drawPolyline([area.topLeft(), area.bottomLeft(), area.bottomRight()])

    painter.setClipRect(area.adjusted(-1, -1, 1, 1), Qt.ClipOperation.IntersectClip)
    looks = trace_styles(chart, LIGHT)
    for trace in map(downsample, chart.traces):
        shown = replace(trace, y=np.minimum(trace.y, MAX_OVERSHOOT * chart.y.limits[1])) if chart.y.limits else trace
        shape = pixel_shape(create_plot_item(shown, looks[trace.name], x_scale, y_scale), to_page, area)
        pen = shape.pen()
        pen.setCosmetic(False)
        painter.fillPath(shape.path(), shape.brush())
        painter.strokePath(shape.path(), pen)


def _paint_titles(painter: QPainter, chart: Chart, frame: QRectF) -> float:
    painter.setPen(QColor(LIGHT.text))
    painter.drawText(frame.adjusted(RIGHT_PAD, frame.height() - LINE_HEIGHT, 0, 0), CENTRED, chart.x.heading)
    turned = QRectF(-frame.bottom(), frame.left(), frame.height(), 2 * LINE_HEIGHT)
    painter.rotate(-90)
    painter.drawText(turned, CENTRED, chart.y.heading)
    painter.rotate(90)
    return min(painter.boundingRect(turned, CENTRED, chart.y.heading).height(), turned.height())


def _tick_labels(side: str, scale: AxisScale, span: Span, length: float) -> dict[float, str]:
    ticks, labels = TickAxis(side), dict[float, str]()
    ticks.chart_scale, ticks.fontMetrics = scale, QFontMetrics(font(SMALL_SIZE))
    for spacing, positions in ticks.tickValues(*span, length):
        labels = dict(zip(positions, ticks.tickStrings(positions, 1, spacing), strict=True)) | labels
    return {position: text for position, text in sorted(labels.items()) if span[0] <= position <= span[1]}


def _fit_categories(painter: QPainter, names: tuple[str, ...], spacing: float) -> dict[float, str]:
    """Return by index the names that fit `spacing` apart. The painter's font is made smaller if that fits them all."""
    for stride in range(1, len(names)):
        for size in range(SMALL_SIZE, MIN_LABEL_SIZE - 1, -1) if stride == 1 else [SMALL_SIZE]:
            painter.setFont(font(size))
            widths = map(painter.fontMetrics().horizontalAdvance, names[::stride])
            if all((left + right) / 2 + LABEL_GAP <= stride * spacing for left, right in pairwise(widths)):
                return {index: names[index] for index in range(0, len(names), stride)}
    return {0: names[0]}
