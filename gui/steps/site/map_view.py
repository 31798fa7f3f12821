"""The map widget: shaded relief, contours, streams, the outline and the layouts, with a scale bar and a north arrow."""

from collections.abc import Mapping
from typing import Any
import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen, QPolygonF
from engine.core import Array, _
from engine.study import Study
from engine.terrain.dem_grid import DemGrid, Window
from engine.terrain.positions import Position
from engine.terrain.site_map import Relief
from engine.views import site_map
from engine.views.relief import NO_GROUND, find_contours, hillshade_rgb, scale_bar
from engine.views.site_map import CONTOUR, INK, MARKERS, PAPER, STREAM, Marker

SETTLED_MS = 150  # the pause after a pan or a zoom before `view_settled`
LABEL_GAP_PX, LABEL_SIDES = 9, [(1, 0), (-1, 0), (0, -1), (0, 1), (1, 1), (1, -1), (-1, 1), (-1, -1)]


class MapView(pg.GraphicsView):  # type: ignore[misc]
    """A map whose coordinates are metres east and north of the first cell of `ground`."""

    clicked = Signal(object)  # the position
    dragged = Signal(str, object)  # the marker's key and its new position
    hovered = Signal(str)  # the position and the height under the pointer
    view_settled = Signal()

    def __init__(self, ground: DemGrid) -> None:
        super().__init__(background=NO_GROUND)
        self.ground = ground
        self._cell_m = ground.cell_size_m(ground.full_window.bottom / 2)
        self.setAccessibleName(_("Map"))
        self.setMinimumSize(240, 160)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.box = pg.ViewBox(lockAspect=True, enableMenu=False)
        self.setCentralItem(self.box)
        self._image = pg.ImageItem(axisOrder="row-major")
        self._streams = pg.PlotCurveItem(pen=pg.mkPen(STREAM), connect="pairs", antialias=True)
        pens = pg.mkPen((*CONTOUR, 90)), pg.mkPen((*CONTOUR, 200))
        self._contours = [pg.PlotCurveItem(pen=pen, connect="finite", antialias=True) for pen in pens]
        self._lines: list[Any] = []
        self._names: list[tuple[str, QPointF]] = []  # of the points, which are written before the contours' heights
        self._heights: list[tuple[str, QPointF]] = []
        self.markers = {key: self._build_marker(key, marker) for key, marker in MARKERS.items()}
        for item in (self._image, *self._contours, self._streams, *self.markers.values()):
            self.box.addItem(item, ignoreBounds=True)
        self.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        self._timer = QTimer(self, singleShot=True, interval=SETTLED_MS)
        self._timer.timeout.connect(self.view_settled)
        self.box.sigRangeChanged.connect(self._on_range_changed)
        self.scene().sigMouseClicked.connect(self._on_mouse_clicked)
        self.scene().sigMouseMoved.connect(self._on_mouse_moved)

    def _build_marker(self, key: str, marker: Marker) -> Any:
        symbol = QPainterPath()
        symbol.addPolygon(QPolygonF([QPointF(x / 2, y / 2) for y, x in site_map.marker_corners(marker)]))
        style = {"pen": pg.mkPen(PAPER, width=2), "brush": marker.colour, "hoverBrush": marker.colour}
        item = pg.TargetItem(size=15, symbol=symbol, **style)
        item.setZValue(2)
        item.sigPositionChangeFinished.connect(lambda: self.dragged.emit(key, self.position_at(item.pos())))
        return item

    def _on_range_changed(self) -> None:
        self._timer.start()
        self.viewport().update()

    def to_metres(self, degrees: Array) -> tuple[Array, Array]:
        """Return the map coordinates east and north, in m, of rows of latitude and longitude."""
        rows, columns = self.ground.row_column_at(*degrees.T)
        return columns * self._cell_m[0], -rows * self._cell_m[1]

    def position_at(self, point: QPointF) -> Position:
        latitude, longitude = self.ground.position_at(-point.y() / self._cell_m[1], point.x() / self._cell_m[0])
        return Position(round(min(max(latitude, -90), 90), 6), round(longitude, 6))

    def _extent_m(self, grid: DemGrid) -> QRectF:
        """Return a grid's extent in map metres east and north, from its north-west corner, so with negative height."""
        x_m_per_degree, y_m_per_degree = self._cell_m[0] / self.ground.dx, self._cell_m[1] / self.ground.dy
        left, top = grid.west - grid.dx / 2 - self.ground.west, grid.north + grid.dy / 2 - self.ground.north
        width, height = grid.full_window.right * grid.dx, grid.full_window.bottom * grid.dy
        return QRectF(left * x_m_per_degree, top * y_m_per_degree, width * x_m_per_degree, -height * y_m_per_degree)

    @property
    def visible_window(self) -> Window:
        """The rows and columns of `ground` that are in view, with a small margin."""
        (left, right), (bottom, top) = np.array(self.box.viewRange()) / np.array(self._cell_m)[:, None]
        return self.ground.clip_window(-top - 1, -bottom + 3, left - 1, right + 3)

    def zoom_to(self, grid: DemGrid) -> None:
        self.box.setRange(self._extent_m(grid).normalized(), padding=0)

    def zoom_to_points(self, degrees: Array) -> None:
        self.box.setRange(self._bounds(degrees), padding=0.1)

    def _bounds(self, degrees: Array) -> QRectF:
        x, y = self.to_metres(degrees)
        margin_m = 3 * self._cell_m[1]
        return QRectF(x.min(), y.min(), np.ptp(x), np.ptp(y)).adjusted(-margin_m, -margin_m, margin_m, margin_m)

    def shows_well(self, degrees: Array) -> bool:
        """Return whether these points (latitude, longitude) are all in view, and not too small a part of it."""
        bounds, view_rect = self._bounds(degrees), self.box.viewRect()
        return bool(view_rect.contains(bounds) and view_rect.width() < 8 * max(bounds.width(), bounds.height()))

    def show_relief(self, relief: Relief) -> None:
        extent = self._extent_m(relief.grid)
        rows, columns = relief.grid.heights_m.shape
        self._image.setImage(hillshade_rgb(relief.grid).astype(np.uint8), levels=(0, 255))
        self._image.setRect(extent)

        def to_metres(cells: Array) -> tuple[Array, Array]:
            down, across = cells.T + 0.5
            return extent.x() + across * extent.width() / columns, extent.y() + down * extent.height() / rows

        contours = find_contours(relief.grid)
        self._streams.setData(*to_metres(relief.streams.reshape(-1, 2)))
        for item, cells in zip(self._contours, (contours.thin, contours.bold), strict=True):
            item.setData(*to_metres(cells))
        self._heights = [(text, QPointF(*map(float, to_metres(place)))) for text, place in contours.labels]

    def show_study(self, study: Study, others: Mapping[str, Study]) -> None:
        """Draw the study's outline, route and markers and, more thinly, these other layouts with their names."""
        for line in self._lines:
            self.box.removeItem(line)
        lines = [(degrees, pg.mkPen(colour, width=2.5)) for degrees, colour in site_map.map_lines(study)]
        self._names = [(_(MARKERS[key].title), self._to_point(at)) for key, at in site_map.map_points(study).items()]
        for name, other in others.items():
            route = [(degrees, colour) for _name, degrees, colour in site_map.route_lines(other)]
            lines += [(degrees, pg.mkPen(colour, width=1.5, dash=(4, 1.5))) for degrees, colour in route]
            self._names.append((name, self._to_point(site_map.map_points(other)["intake"])))
        self._lines = [pg.PlotCurveItem(*self.to_metres(degrees), pen=pen, antialias=True) for degrees, pen in lines]
        intakes = [point.toTuple() for _name, point in self._names[len(self._names) - len(others) :]]
        self._lines.append(pg.ScatterPlotItem(pos=intakes, brush=STREAM, pen=PAPER))
        for line in self._lines:
            self.box.addItem(line, ignoreBounds=True)
        self.viewport().update()
        points = site_map.map_points(study)
        for key, item in self.markers.items():
            item.setVisible(key in points)
            if key in points:
                item.setPos(self._to_point(points[key]))

    def _to_point(self, position: Position) -> QPointF:
        return QPointF(*map(float, self.to_metres(np.array(position))))

    def _on_mouse_clicked(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not event.double():
            self.clicked.emit(self.position_at(self.box.mapSceneToView(event.scenePos())))

    def _on_mouse_moved(self, pointer: QPointF) -> None:
        position = self.position_at(self.box.mapSceneToView(pointer))
        row, column = (round(float(index)) for index in self.ground.row_column_at(*position))
        heights = self.ground.heights_m[self.ground.clip_window(row, row + 1, column, column + 1).slices]
        self.hovered.emit(", ".join([str(position), *(f"{height:.0f} m" for height in heights[np.isfinite(heights)])]))

    def _write_labels(self, painter: QPainter) -> None:
        """Write each label at the first place round its point where it is whole and covers no other."""
        frame, taken = QRectF(self.viewport().rect()), list[QRectF]()
        for labels, colour, sides in ((self._names, INK, LABEL_SIDES), (self._heights, CONTOUR, [(0, 0)])):
            painter.setPen(QColor(*colour))
            for text, point in labels:
                box = QRectF(painter.fontMetrics().boundingRect(text)).adjusted(-3, 0, 3, 0)
                box.moveCenter(self.box.mapViewToScene(point))
                across, down = LABEL_GAP_PX + box.width() / 2, LABEL_GAP_PX + box.height() / 2
                for place in (box.translated(x * across, y * down) for x, y in sides if frame.contains(box.center())):
                    if frame.contains(place) and not any(map(place.intersects, taken)):
                        taken.append(place)
                        painter.fillRect(place, QColor(*PAPER, 170))
                        painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)
                        break

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        width_m = self.box.viewRect().width()
        low, right = self.height() - 14, self.width() - 22  # where the scale bar and the north arrow stand
        length_m, label = scale_bar(width_m)
        end = 14 + round(min(length_m / width_m, 1) * self.width())
        with QPainter(self.viewport()) as painter:
            self._write_labels(painter)
            painter.fillRect(8, low - 24, max(end, 70), 32, QColor(*PAPER, 200))
            painter.fillRect(right - 13, 8, 26, 50, QColor(*PAPER, 200))
            painter.setPen(QPen(QColor(*INK), 2))
            for line in ((14, low, end, low), (14, low, 14, low - 5), (end, low, end, low - 5), (right, 30, right, 52)):
                painter.drawLine(*line)
            for side in (-5, 5):
                painter.drawLine(right, 30, right + side, 38)
            painter.drawText(20, low - 7, label)
            painter.drawText(QRectF(right - 13, 8, 26, 20), Qt.AlignmentFlag.AlignCenter, "N")
