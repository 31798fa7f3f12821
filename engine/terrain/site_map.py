"""The map of one site: its relief with the streams, its catchments, and the route of its water."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING
import numpy as np
from ..core import Array
from .catchment import Catchment
from .dem_grid import DemGrid, Window
from .outline import Outline
from .positions import Position
from .projection import DEGREES
from .route import Route, Waypoints

if TYPE_CHECKING:
    from .delineation import Delineator
    from .flow_routing import FlowRouting

MAX_SIDE_CELLS, MAX_STREAM_SEGMENTS = 560, 12_000
NO_STREAMS, NO_WAYPOINTS = np.empty((0, 2, 2)), Waypoints()
STREAM_SHARE, STREAM_CELLS = 0.035, 200  # of the cells are drawn as streams, and any that drains so many
MARGIN_SHARE, MIN_SIDE_CELLS, ASPECT_RATIO = 0.15, 40, 1.35


@dataclass(frozen=True, eq=False)
class Relief:
    """The background of the map: a DEM reduced to a picture's size, with its streams."""

    grid: DemGrid
    streams: Array  # for each segment, its two ends as a row and a column of the grid


def make_relief(grid: DemGrid, window: Window, routing: "FlowRouting | None" = None) -> Relief:
    """Return the window's reduced DEM and streams. These come from the routing, or else from the reduced DEM."""
    step = math.ceil(max(window.bottom - window.top, window.right - window.left) / MAX_SIDE_CELLS)
    reduced = grid.subgrid(window, step)
    if routing is not None and step <= 2:
        return Relief(reduced, (_stream_segments(routing, window) - (step - 1) / 2) / step)
    if min(reduced.heights_m.shape) <= 2:
        return Relief(reduced, NO_STREAMS)
    from .flow_routing import FlowRouting

    return Relief(reduced, _stream_segments(FlowRouting(reduced, reduced.full_window), reduced.full_window))


def _stream_segments(routing: "FlowRouting", window: Window) -> Array:
    """Return the streams as an (n, 2, 2) array: the window's row and column of each cell and of the next downstream."""
    top, left = window.top - routing.window.top, window.left - routing.window.left
    rows = slice(max(top, 0), max(window.bottom - routing.window.top, 0))
    columns = slice(max(left, 0), max(window.right - routing.window.left, 0))
    is_land = ~routing.is_exit[rows, columns] & (routing.heights_m[rows, columns] != 0)
    areas_km2 = routing.accumulation_km2[rows, columns] * is_land
    if not areas_km2.size:
        return NO_STREAMS
    usual_km2, least_km2 = np.quantile(areas_km2, [1 - STREAM_SHARE, max(1 - MAX_STREAM_SEGMENTS / areas_km2.size, 0)])
    threshold_km2 = max(min(usual_km2, STREAM_CELLS * routing.accumulation_km2.min()), least_km2)
    down, across = np.nonzero(areas_km2 > threshold_km2)
    cells = (down + rows.start) * routing.width + across + columns.start
    ends = np.stack(np.divmod(np.column_stack([cells, routing.receivers[cells]]), routing.width), axis=-1)
    return np.asarray(ends - (top, left), float)


def window_around(grid: DemGrid, degrees: Array, min_cells: int = MIN_SIDE_CELLS) -> Window:
    """Return the window that shows these latitudes and longitudes with a margin, in a picture's proportions."""
    rows, columns = grid.row_column_at(*degrees.T)
    row, column = (rows.min() + rows.max()) / 2, (columns.min() + columns.max()) / 2
    width_m, height_m = grid.cell_size_m(row)
    columns_per_row = ASPECT_RATIO * height_m / width_m
    half_rows = max(np.ptp(rows), np.ptp(columns) / columns_per_row, min_cells) * (0.5 + MARGIN_SHARE)
    half_columns = half_rows * columns_per_row
    return grid.clip_window(row - half_rows, row + half_rows + 1, column - half_columns, column + half_columns + 1)


def _blank_relief(outline: Outline) -> Relief:
    degrees = np.vstack(outline.unwrapped().rings)
    cell = max(float(np.ptp(degrees, axis=0).max()), 1e-4) / 100
    west, north = degrees[:, 1].min() - 400 * cell, degrees[:, 0].max() + 400 * cell
    ground = DemGrid(np.broadcast_to(np.nan, (900, 900)), west, north, dx=cell, dy=cell, projection=DEGREES)
    return Relief(ground.subgrid(window_around(ground, degrees)), NO_STREAMS)


@dataclass(frozen=True, eq=False)
class SiteMap:
    relief: Relief
    catchment: Catchment | None = None  # above the intake
    gauged: Catchment | None = None  # above the place of the gaugings
    route: Route | None = None
    own_outline: Outline | None = None  # from a file; it takes precedence over the DEM's
    delineator: "Delineator | None" = None  # with the whole DEM, which a saved study does not keep

    @property
    def outline(self) -> Outline | None:
        """The outline from a file, or else the one delineated on the DEM."""
        return self.own_outline or (self.catchment.outline if self.catchment else None)

    @property
    def area_km2(self) -> float | None:
        """The catchment's area: that of the outline from a file, or else the delineated one, or None with neither."""
        measured = self.own_outline or self.catchment
        return measured.area_km2 if measured else None


def make_site_map(
    delineator: "Delineator | None",
    own_outline: Outline | None,
    intake: Position | None,
    waypoints: Waypoints = NO_WAYPOINTS,
) -> SiteMap | None:
    """Return the map with its catchments, or None with no DEM or outline. Raises `InputError` for a point off land."""
    own_outline = own_outline.thinned() if own_outline else None
    if not delineator:
        return SiteMap(_blank_relief(own_outline), own_outline=own_outline) if own_outline else None
    grid = delineator.grid
    if not intake:
        return SiteMap(make_relief(grid, grid.full_window), own_outline=own_outline, delineator=delineator)
    from .hillside import Hillside, set_out_route

    catchment, routing = delineator.catchment_above(intake, snap=intake != waypoints.exact_intake)
    powerhouse, gauging_site = waypoints.powerhouse, waypoints.gauging_site
    gauged = delineator.catchment_above(gauging_site)[0] if gauging_site else None
    route = set_out_route(Hillside(grid, routing), catchment, powerhouse, waypoints) if powerhouse else None
    outlines = (catchment.outline, own_outline, gauged.outline if gauged else None)
    rings = [ring for outline in outlines if outline for ring in outline.rings]
    shown = np.vstack([route.degrees if route else intake, *rings])
    relief = make_relief(grid, window_around(grid, shown), routing)
    return SiteMap(relief, catchment, gauged=gauged, route=route, own_outline=own_outline, delineator=delineator)
