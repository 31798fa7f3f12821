"""A plot as a picture file that matches the screen."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsView

from engine.files import write_atomically

from ..theme import colours

PNG_SCALE = 2


def save_picture(view: QGraphicsView, path: Path) -> None:
    """As SVG if the name ends so, and otherwise as PNG."""
    content, size = QBuffer(), view.viewport().size()
    if path.suffix.lower() == ".svg":
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the first version that can clip
        drawing.setOutputDevice(content)
        drawing.setSize(size)
        drawing.setViewBox(view.viewport().rect())
        drawing.setResolution(view.logicalDpiX())
        _paint(view, drawing)
    else:
        image = QImage(size * PNG_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(PNG_SCALE)
        _paint(view, image)
        image.save(content, "PNG")  # type: ignore[call-overload]
    write_atomically(path, bytes(content.data().data()))


def _paint(view: QGraphicsView, device: QPaintDevice) -> None:
    area = view.viewport().rect()
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(area, colours().page)
        view.scene().render(painter, QRectF(area), view.mapToScene(area).boundingRect())
