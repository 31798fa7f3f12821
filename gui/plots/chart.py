"""The widget that shows any chart, and saves it. The wheel zooms, a drag pans, and a double click resets the view."""

import html
import re
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any
import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QBuffer, QEvent, QMargins, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPaintDevice, QPainter, QPainterPath, QPen, QTransform
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsPathItem, QGraphicsView, QGraphicsWidget, QWidget
from engine.core import Chart, Style, Trace, _, write_atomically
from ..widgets import dialogs
from ..widgets.primitives import PlainLabel, button, column, row
from ..widgets.theme import colours
from .axes import TickAxis
from .traces import TraceStyle, bar_edges, chart_scales, chart_spans, create_plot_item, trace_styles

MARGIN = QMargins(12, 8, 4, 8)
HOVER_RADIUS_PX = 12
MIN_HEIGHT_FOR_CAPTION = 280
Y_AXIS_WIDTH = 68  # the same in all, so that one chart can stand over another
LINE_HEIGHT, SWATCH_WIDTH, GAP = 22, 22, 16


def save_picture(view: QGraphicsView, path: Path) -> None:
    content, size = QBuffer(), view.viewport().size().grownBy(MARGIN)
    if path.suffix.lower() == ".svg":
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the first version that can clip
        drawing.setOutputDevice(content)
        drawing.setSize(size)
        drawing.setViewBox(QRect(QPoint(), size))
        drawing.setResolution(view.logicalDpiX())
        _paint_view(view, drawing)
        # Qt writes its own alias for the font, which no other program knows.
        fonts = f'font-family="{html.escape(view.fontInfo().family())}, Arial, sans-serif"'.encode()
        write_atomically(path, re.sub(rb'font-family="[^"]*"', lambda match: fonts, content.data().data()))
    else:
        image = QImage(size * view.devicePixelRatio(), QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(view.devicePixelRatio())
        _paint_view(view, image)
        image.save(content, "PNG")  # type: ignore[call-overload]
        write_atomically(path, bytes(content.data().data()))


def _paint_view(view: QGraphicsView, device: QPaintDevice) -> None:
    """Paint the view on the device, with its plot items replaced for the moment by plain shapes in pixels."""
    # In the data's own units, an SVG needs lines that ignore the scale. Many programs lack those, and fill the plot
    # with one huge line. Six digits are also too few for a date in seconds.
    area = view.viewport().rect()
    with QPainter(device) as painter, ExitStack() as restore:
        for box in [item for item in view.scene().items() if isinstance(item, pg.ViewBox)]:
            box.prepareForPaint()
            shown = [item for item in box.childGroup.childItems() if item.isVisible()]
            for shape in [pixel_shape(item, box.childGroup.transform(), box.rect()) for item in shown]:
                shape.setParentItem(box)
                restore.callback(view.scene().removeItem, shape)
            box.childGroup.setOpacity(0)
            restore.callback(box.childGroup.setOpacity, 1)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(MARGIN.left(), MARGIN.top())
        painter.fillRect(area + MARGIN, colours().page)
        view.scene().render(painter, QRectF(area), view.mapToScene(area).boundingRect())


def pixel_shape(item: Any, to_pixels: QTransform, area: QRectF) -> QGraphicsPathItem:
    """Return a path item that looks like the plot item, in the pixel coordinates of the plot's `area`."""
    path, pen, brush = QPainterPath(), pg.mkPen(None), pg.mkBrush(None)
    path.setFillRule(Qt.FillRule.WindingFill)
    if isinstance(item, pg.PlotCurveItem):
        path, pen = to_pixels.map(item.getPath()), item.opts["pen"]
    elif isinstance(item, QGraphicsPathItem):
        path, pen, brush = to_pixels.map(item.path()), item.pen(), item.brush()
    elif isinstance(item, pg.BarGraphItem):
        pen, brush = item.opts["pen"], pg.mkBrush(item.opts["brush"])
        for x0, y0, x1, y1 in np.broadcast(*(item.opts[key] for key in ("x0", "y0", "x1", "y1"))):
            path.addRect(to_pixels.mapRect(QRectF(QPointF(x0, y0), QPointF(x1, y1)).normalized()))
    elif isinstance(item, pg.ScatterPlotItem):
        brush, size = item.opts["brush"], item.opts["size"]
        symbol = QTransform.fromScale(size, size).map(Symbols[item.opts["symbol"]])
        for x, y in zip(*item.getData(), strict=True):
            path.addPath(symbol.translated(to_pixels.map(QPointF(x, y))))
    elif isinstance(item, pg.InfiniteLine):
        pen, at = item.pen, to_pixels.map(item.pos())
        path.moveTo(QPointF(at.x(), area.top()) if item.angle else QPointF(area.left(), at.y()))
        path.lineTo(QPointF(at.x(), area.bottom()) if item.angle else QPointF(area.right(), at.y()))
    shape = QGraphicsPathItem(path)
    shape.setPen(pen)
    shape.setBrush(brush)
    return shape


class ChartView(QWidget):
    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self.canvas, self._caption = pg.GraphicsLayoutWidget(), PlainLabel(role="quiet")
        save_button = button(_("Save picture…"), self._save, "link")
        self.heading = ChartHeader(self.fontMetrics().horizontalAdvance(save_button.text()))
        self._axes = {side: TickAxis(side) for side in ("bottom", "left")}
        self.plot = pg.PlotItem(axisItems=self._axes, enableMenu=False)
        self.box = self.plot.getViewBox()
        self.readout = pg.TextItem(anchor=(0, 1))
        self._items: list[object] = []
        self.canvas.ci.setContentsMargins(0, 0, 20, 2)
        self.canvas.ci.setSpacing(0)
        self.canvas.ci.layout.addItem(self.heading, 0, 0)
        self.canvas.addItem(self.plot, 1, 0)
        self.canvas.setMinimumSize(240, 110)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.scene().addItem(self.readout)
        self.readout.setZValue(100)
        self.plot.hideButtons()
        self.plot.showGrid(True, True)
        self.box.disableAutoRange()
        self._axes["left"].setWidth(Y_AXIS_WIDTH)
        self.canvas.setLayout(column(row(None, save_button), None))
        self.setLayout(column((self.canvas, 1), self._caption, spacing=2))
        self.canvas.scene().sigMouseMoved.connect(self._update_readout)
        self.canvas.scene().sigMouseClicked.connect(lambda click: self.show_all() if click.double() else None)
        self.set_chart(chart)

    def set_chart(self, chart: Chart, keep_view: bool = False) -> None:
        """Show this chart with its axes, legend and caption, and zoom out to all of it unless `keep_view`."""
        self.chart, theme = chart, colours()
        self.x_scale, self.y_scale = chart_scales(chart)
        self.canvas.setBackground(theme.page)
        self.readout.setColor(theme.text)
        self.readout.fill, self.readout.border = pg.mkBrush(theme.side), pg.mkPen(theme.line)
        self.readout.hide()
        for ticks, scale in zip(self._axes.values(), (self.x_scale, self.y_scale), strict=True):
            ticks.chart_scale = scale
            ticks.setPen(theme.quiet)
            ticks.setTextPen(theme.quiet)
            ticks.setLabel(html.escape(scale.axis.heading), color=theme.text)
        self.set_traces(chart)
        looks = trace_styles(chart, theme)
        self.heading.set_legend(chart.title, {} if list(looks) in ([chart.title], [chart.y.title]) else looks)
        self.setAccessibleName(chart.title)
        self._show_caption()
        if not keep_view:
            self.show_all()

    def set_traces(self, chart: Chart) -> None:
        self.chart, looks = chart, trace_styles(chart, colours())
        for item in self._items:
            self.box.removeItem(item)
        self._items = [create_plot_item(trace, looks[trace.name], self.x_scale, self.y_scale) for trace in chart.traces]
        for item in self._items:
            self.box.addItem(item, ignoreBounds=True)

    def show_all(self) -> None:
        """Reset the zoom and the pan, so that every trace is in view."""
        (left, right), (low, high) = chart_spans(self.chart, self.x_scale, self.y_scale)
        self.box.setLimits(xMin=left, xMax=right, minXRange=(right - left) / 1e4)
        self.box.setRange(xRange=(left, right), yRange=(low, high), padding=0)
        self.box.setMouseEnabled(x=not self.chart.x.categories, y=not (self.x_scale.dated or self.chart.x.categories))

    def _update_readout(self, pointer: QPointF) -> None:
        area = self.box.sceneBoundingRect()
        lines = self._readout_lines(self.box.mapSceneToView(pointer)) if area.contains(pointer) else []
        self.readout.setVisible(bool(lines))
        if lines:
            self.readout.setText("\n".join(lines))
            to_left, below = pointer.x() > area.center().x(), pointer.y() < area.center().y()
            self.readout.setAnchor((int(to_left), int(not below)))
            self.readout.setPos(pointer + QPointF(-12 if to_left else 12, 12 if below else -12))

    def _readout_lines(self, position: QPointF) -> list[str]:
        values: dict[str, list[str]] = {}
        for trace in self.chart.traces:
            if (index := self._nearest_index(trace, position)) is not None:
                text = self.y_scale.text(trace.y[index])
                if trace.y_high is not None:
                    text = _("{low} to {high}").format(low=text, high=self.y_scale.text(trace.y_high[index]))
                values.setdefault(self.x_scale.text(trace.x[index]), []).append(f"{trace.name}: {text}")
        return [line for x, texts in values.items() for line in (x, *texts)]

    def _nearest_index(self, trace: Trace, position: QPointF) -> int | None:
        """Return the index of the trace's point nearest to this axis position, or None if none is close."""
        if trace.style is Style.FAINT or not len(trace.x):
            return None
        pixel_x, pixel_y = self.box.viewPixelSize()
        x = self.x_scale.position(trace.x)
        if trace.style is Style.BARS:
            x = np.add(*bar_edges(trace, self.x_scale)) / 2
        pixels = np.abs(x - position.x()) / pixel_x
        reach = max(HOVER_RADIUS_PX, np.ptp(x) / pixel_x / len(x) * 0.6)
        if trace.style in (Style.POINTS, Style.CROSSES):
            pixels = np.hypot(pixels, (self.y_scale.position(trace.y) - position.y()) / pixel_y)
            reach = HOVER_RADIUS_PX
        index = int(np.argmin(np.nan_to_num(pixels, nan=np.inf)))
        return index if pixels[index] <= reach and np.isfinite(trace.y[index]) else None

    def _save(self) -> None:
        kinds = {".png": _("PNG picture"), ".svg": _("SVG drawing")}
        self.readout.hide()
        dialogs.save_file(self, _("Save the picture"), self.chart.title, kinds, partial(save_picture, self.canvas))

    def resizeEvent(self, event: object) -> None:
        self._show_caption()

    def _show_caption(self) -> None:
        caption = self.chart.caption
        has_room = self.height() >= MIN_HEIGHT_FOR_CAPTION
        self._caption.set_text(caption if has_room else "")
        self.heading.setToolTip("" if has_room or not caption else f"<p>{html.escape(caption)}</p>")

    def leaveEvent(self, event: QEvent) -> None:
        self.readout.hide()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._items:
            self.set_chart(self.chart, keep_view=True)


class ChartHeader(QGraphicsWidget):
    """A chart's title and legend, above the plot to hide no data, and within its scene to be exported."""

    def __init__(self, corner: int) -> None:
        """Keep `corner` pixels free at the right for the chart's button."""
        super().__init__()
        self.title, self._corner = "", corner
        self.looks: dict[str, TraceStyle] = {}
        self._positions: list[QPointF] = []
        self.widthChanged.connect(self._arrange)

    def set_legend(self, title: str, looks: dict[str, TraceStyle]) -> None:
        self.title, self.looks = title, looks
        self._arrange()

    def _title_font(self) -> QFont:
        font = self.font()
        font.setWeight(QFont.Weight.DemiBold)
        return font

    def _arrange(self) -> None:
        """Place the legend's entries after the title if they all fit there, and otherwise on lines of their own."""
        widths = [SWATCH_WIDTH + 6 + QFontMetricsF(self.font()).horizontalAdvance(name) + GAP for name in self.looks]
        x, y = QFontMetricsF(self._title_font()).horizontalAdvance(self.title) + 2 * GAP, 0
        if widths and x + sum(widths) > self.size().width() - self._corner:
            x, y = 0, LINE_HEIGHT
        self._positions = []
        for width in widths:
            if x and x + width - GAP > self.size().width():
                x, y = 0, y + LINE_HEIGHT
            self._positions.append(QPointF(x, y + LINE_HEIGHT / 2))
            x += width
        self.setMinimumHeight(y + LINE_HEIGHT + 6)
        self.setMaximumHeight(y + LINE_HEIGHT + 6)
        self.update()

    def paint(self, painter: QPainter, *unused: object) -> None:
        middle = Qt.AlignmentFlag.AlignVCenter
        ink = QColor(colours().text)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(ink)
        painter.setFont(self._title_font())
        painter.drawText(QRectF(0, 0, self.size().width(), LINE_HEIGHT), middle, self.title)
        painter.setFont(self.font())
        for (name, look), position in zip(self.looks.items(), self._positions, strict=True):
            draw_swatch(painter, look, position + QPointF(SWATCH_WIDTH / 2, 0))
            painter.setPen(ink)
            painter.drawText(QRectF(position.x() + SWATCH_WIDTH + 6, position.y() - 11, 900, LINE_HEIGHT), middle, name)


def draw_swatch(painter: QPainter, look: TraceStyle, centre: QPointF) -> None:
    """Draw a trace's sample for the legend (a box, a dot, a cross or a line) round `centre`, in pixels."""
    half = QPointF(SWATCH_WIDTH / 2, 0)
    painter.setPen(QPen(look.colour, look.pen().width(), look.dashes))  # not cosmetic, which a PDF draws thin
    if look.style in (Style.BAND, Style.BARS):
        painter.fillRect(QRectF(centre - half - QPointF(0, 5), centre + half + QPointF(0, 5)), look.colour)
    elif look.style is Style.POINTS:
        painter.setPen(QPen(Qt.PenStyle.NoPen))
        painter.setBrush(look.colour)
        painter.drawEllipse(centre, 4.5, 4.5)
    elif look.style is Style.CROSSES:
        for corner in (QPointF(4, 4), QPointF(4, -4)):
            painter.drawLine(centre - corner, centre + corner)
    else:
        painter.drawLine(centre - half, centre + half)
