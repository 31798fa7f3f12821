"""The SVG sketches in `icons/sketches`, shown in the theme's colours and with their labels translated."""

import re
from dataclasses import dataclass
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QSizePolicy, QWidget
from engine.core import _
from .theme import ICONS, LIGHT, colours

THEMED_COLOURS = ("side", "text", "quiet", "accent", "tint", "caution", "error")  # the files have those of `LIGHT`
_LABEL = re.compile(r'<text x="(\d+)" y="(\d+)"[^>]*>(.+?)</text>')


@dataclass(frozen=True)
class Drawing:
    width: int
    height: int
    shapes: str  # SVG
    names: tuple[tuple[str, int, int], ...]  # each label, with the x and y at which its baseline starts


def read_drawing(name: str) -> Drawing:
    """Return the sketch of this name. Its labels are taken out, to be written in the window's font at any scale."""
    svg = (ICONS / "sketches" / f"{name}.svg").read_text(encoding="utf-8")
    [(width, height)] = re.findall(r'viewBox="0 0 (\d+) (\d+)"', svg)
    names = tuple((text, int(x), int(y)) for x, y, text in _LABEL.findall(svg))
    return Drawing(width=int(width), height=int(height), shapes=_LABEL.sub("", svg), names=names)


class Sketch(QWidget):
    def __init__(self, drawing: Drawing) -> None:
        super().__init__(minimumHeight=drawing.height * 2 // 3)
        self._drawing = drawing
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def set_drawing(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self.update()

    def paintEvent(self, event: object) -> None:
        drawing = self._drawing
        scale = min(self.width() / drawing.width, self.height() / drawing.height, 1.5)
        svg = drawing.shapes
        for colour in THEMED_COLOURS:
            svg = svg.replace(getattr(LIGHT, colour), getattr(colours(), colour))
        with QPainter(self) as painter:
            painter.translate((self.width() - scale * drawing.width) / 2, 0)
            QSvgRenderer(svg.encode()).render(painter, QRectF(0, 0, scale * drawing.width, scale * drawing.height))
            painter.setPen(QColor(colours().text))
            for name, x, y in drawing.names:
                max_x = (self.width() + scale * drawing.width) / 2 - self.fontMetrics().horizontalAdvance(_(name))
                painter.drawText(QPointF(min(x * scale, max_x), y * scale), _(name))
