"""The streams near a point, and the cells on them whose heights can be trusted. The limits are judgements."""

from dataclasses import dataclass
from typing import Any
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from ..core import Array, Mask
from ..terrain.catchment import MIN_RELIABLE_CELLS, Catchment
from ..terrain.delineation import CONFLUENCE_RATIO, SNAP_CELLS, Delineator
from ..terrain.flow_routing import Cells, FlowRouting
from ..terrain.hillside import Hillside
from ..terrain.positions import Position

SEARCH_RADIUS_M = 3000
MAIN_RIVER_RATIO = 3  # a river with so many times the stream's catchment is no longer that stream
MIN_AREA_SHARE = 0.05  # of the catchment at the point, for a tributary
MAX_ROUGHNESS_M = 5  # at an intake or a powerhouse, from the lowest ground upstream to the level of any filled hollow
VOID_MARGIN_CELLS = 3  # heights beside a void are often wrong


@dataclass(frozen=True, eq=False)
class Network:
    """The sites near a point. Cells are flat indices, and masks have the shape, of the hillside's window."""

    hillside: Hillside
    intakes: Cells
    is_sound: Mask  # within the radius, on no bump, in no hollow and beside no void
    is_near_void: Mask
    lowest_upstream_m: Array  # the bed can be no higher, whatever bumps the DEM has

    def course_below(self, cell: int) -> Cells:
        """Return the cells down the stream from this one, in order, for as far as the search looks."""
        return _course(self.hillside, cell, 2 * SEARCH_RADIUS_M)


def _course(hillside: Hillside, cell: int, length_m: float) -> Cells:
    """Return a cell and those downstream of it, for at least this length or to the edge of the data."""
    cells, routing = [cell], hillside.routing
    while len(cells) * hillside.cell_m.min() < length_m and not routing.is_exit.flat[cells[-1]]:
        cells.append(int(routing.receivers[cells[-1]]))
    return np.array(cells)


def find_network(delineator: Delineator, catchment: Catchment) -> Network:
    """Return the sites on this catchment's stream, above and below its outlet, and on that stream's tributaries."""
    hillside, stream = _stream_below(delineator, catchment.outlet, catchment.outlet)
    hillside, stream = _stream_below(delineator, catchment.outlet, hillside.position_of(int(stream[-1])))
    routing, shape = hillside.routing, hillside.routing.is_exit.shape
    south_m, east_m = (np.arange(count) * size_m for count, size_m in zip(shape, hillside.cell_m, strict=True))
    centre = hillside.points_of(stream[0])
    is_near = (south_m[:, None] - centre[0]) ** 2 <= SEARCH_RADIUS_M**2 - (east_m - centre[1]) ** 2
    reliable_km2 = MIN_RELIABLE_CELLS * hillside.cell_m.prod() / 1e6
    min_km2 = max(MIN_AREA_SHARE * catchment.area_km2, min(reliable_km2, catchment.area_km2 / 2))
    streams = np.flatnonzero(routing.accumulation_km2 >= min_km2)
    hollows, count = ndimage.label(routing.filled_m > routing.heights_m, np.ones((3, 3)))
    bottoms_m = np.full(count + 1, np.inf, np.float32)
    np.minimum.at(bottoms_m, hollows[hollows > 0], routing.heights_m[hollows > 0])
    lowest_m = _least_upstream(routing, np.minimum(routing.heights_m, bottoms_m[hollows]), hollows > 0)
    is_void = np.isnan(delineator.grid.heights_m[routing.window.slices])
    is_near_void = ndimage.maximum_filter(is_void, 2 * VOID_MARGIN_CELLS + 1)
    is_smooth = routing.filled_m - lowest_m <= MAX_ROUGHNESS_M
    is_sound = is_near & is_smooth & ~is_near_void & ~routing.is_exit & (routing.heights_m != 0)  # 0 is the sea
    intakes = np.intersect1d(streams, routing.upstream_cells(int(stream[-1])))
    is_at_edge = ndimage.maximum_filter(routing.is_exit, 3)
    is_whole = _least_upstream(routing, ~is_at_edge, is_at_edge)  # No edge of the data cuts the catchment short.
    nearby_km2 = ndimage.maximum_filter(routing.accumulation_km2, 2 * SNAP_CELLS + 1)
    is_clear = nearby_km2 < CONFLUENCE_RATIO * routing.accumulation_km2  # of a confluence, which the DEM may misplace
    intakes = intakes[(is_sound & is_whole & is_clear).take(intakes)]
    return Network(hillside, intakes, is_sound, is_near_void, lowest_m)


def _stream_below(delineator: Delineator, point: Position, lowest: Position) -> tuple[Hillside, Cells]:
    """Return ground with the whole catchment of `lowest`, and the point's stream down to a river or the radius."""
    hillside = Hillside(delineator.grid, delineator.catchment_above(lowest, snap=False)[1])
    outlet = hillside.from_degrees(*point)
    course = _course(hillside, int(hillside.cells_at(outlet)), 2 * SEARCH_RADIUS_M)
    areas_km2 = hillside.routing.accumulation_km2.take(course)
    is_end = np.linalg.norm(hillside.points_of(course) - outlet, axis=1) > SEARCH_RADIUS_M
    is_end[1:] |= (areas_km2[1:] > MAIN_RIVER_RATIO * areas_km2[:-1]) | hillside.routing.is_exit.take(course[1:])
    return hillside, course[~np.logical_or.accumulate(is_end)]


def _least_upstream(routing: FlowRouting, values: NDArray[Any], is_source: Mask) -> NDArray[Any]:
    """Return each cell's value, lowered to the least of those of the source cells that drain through it."""
    least, front = values.copy(), np.flatnonzero(is_source)
    while len(front):
        below = routing.receivers[front]
        is_lowered = least.take(front) < least.take(below)
        np.minimum.at(least.ravel(), below, least.take(front))
        front = np.unique(below[is_lowered])
    return least
