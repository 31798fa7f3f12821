"""Exporting a plot as a picture file that matches the screen."""

import html
import re
from contextlib import ExitStack
from pathlib import Path
from typing import Any
import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QBuffer, QMargins, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QImage, QPaintDevice, QPainter, QPainterPath, QTransform
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsPathItem, QGraphicsView
from engine.core.safe_writing import write_atomically
from ..widgets.theme import colours

MARGIN = QMargins(12, 8, 4, 8)


def save_picture(view: QGraphicsView, path: Path) -> None:
    """Save the view as SVG if the path ends in .svg, and otherwise as PNG."""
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
