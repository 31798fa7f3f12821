"""The drawing of the scheme, in which a click or an arrow key chooses a part."""

from collections.abc import Sequence
import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QWidget
from engine.core import _
from engine.views.plant.drawing import CELL, DrawnPart
from .theme import Theme, colours

SKETCH_HEIGHT, SHORT_SKETCH_HEIGHT, ABSENT_OPACITY = 72, 26, 0.3


def paint_part(painter: QPainter, part: DrawnPart, cell: QRectF, theme: Theme) -> None:
    fills = {"ground": theme.line, "water": theme.series[0], "walls": theme.page}
    for kind, points in part.outlines:
        corners = [cell.topLeft() + QPointF(x * cell.width(), y * cell.height()) for x, y in (points / CELL).tolist()]
        pen = QPen(QColor(theme.text), cell.height() / (16 if kind == "pipes" else 60))
        painter.setPen(Qt.PenStyle.NoPen if kind in ("ground", "water") else pen)
        if kind in fills:
            painter.setBrush(QColor(fills[kind]))
            painter.drawPolygon(corners)
        else:
            painter.drawPolyline(corners)


class SchemeView(QWidget):
    chosen = Signal(str)  # the part's key

    def __init__(self) -> None:
        super().__init__()
        self.parts: Sequence[DrawnPart] = ()
        self.current, self._size_lines = "", 3
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(_("The scheme"))
        self.setToolTip(_("Click a part to see its fields and its sizes."))

    def show_parts(self, parts: Sequence[DrawnPart], is_short: bool) -> None:
        self.parts, self._size_lines = parts, 0 if is_short else 3
        text_height = (1 + self._size_lines) * self.fontMetrics().height()
        self.setFixedHeight((SHORT_SKETCH_HEIGHT if is_short else SKETCH_HEIGHT) + text_height + 6)
        self.update()

    def edges(self) -> list[float]:
        """Return the x of the cells' edges, in pixels. The cells are equal, unless a title needs a wider one."""
        needs = np.array([self.fontMetrics().horizontalAdvance(part.title) + 8 for part in self.parts], float)
        needs *= min(self.width() / max(needs.sum(), 1), 1)
        slack = np.maximum(self.width() / max(len(needs), 1) - needs, 1e-6)
        return [0.0, *np.cumsum(needs + slack / slack.sum() * (self.width() - needs.sum())).tolist()]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.chosen.emit(self.parts[int(np.searchsorted(self.edges()[1:-1], event.position().x()))].key)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys, steps = [part.key for part in self.parts], {Qt.Key.Key_Left.value: -1, Qt.Key.Key_Right.value: 1}
        if event.key() in steps:
            self.chosen.emit(keys[(keys.index(self.current) + steps[event.key()]) % len(keys)])
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: object) -> None:
        """Paint each part over its title and sizes. The chosen one is tinted, and those not in the scheme are faint."""
        theme, metrics, edges = colours(), self.fontMetrics(), self.edges()
        sketch_height = SKETCH_HEIGHT if self._size_lines else SHORT_SKETCH_HEIGHT
        absent = _("none") if any(part.sizes for part in self.parts) else ""  # With no plant, nothing is known.
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, part in enumerate(self.parts):
                left, width = edges[index], edges[index + 1] - edges[index]
                if part.key == self.current:
                    painter.setPen(QColor(theme.accent if self.hasFocus() else theme.tint))
                    painter.setBrush(QColor(theme.tint))
                    painter.drawRoundedRect(QRectF(left + 1, 1, width - 2, self.height() - 2), 6, 6)
                painter.setOpacity(1 if part.sizes else ABSENT_OPACITY)
                paint_part(painter, part, QRectF(left, 2, width + 0.5, sketch_height), theme)
                painter.setOpacity(1)
                for number, text in enumerate((part.title, *(part.sizes or [absent])[: self._size_lines])):
                    painter.setPen(QColor(theme.accent if not number else theme.text if part.sizes else theme.quiet))
                    box = QRectF(left, sketch_height + 3 + number * metrics.height(), width, metrics.height())
                    shortened = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(width) - 2)
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, shortened)
