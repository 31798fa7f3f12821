"""Setting the route out on the hillside: the canal, its forebay, and the penstock. The limits are judgements.

A canal is set out as with dividers on a contour map: from each station, the next is where a circle of one step meets
the canal's level. So it bridges a gully that is narrower than a step, and ignores noise that is finer.
A point is its distances south and east of the routed window's first cell, in m, along the last axis of an array.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
import numpy as np
from scipy.ndimage import map_coordinates, maximum_filter
from ..core import Array, InputError, _
from .catchment import Catchment
from .dem_grid import DemGrid
from .flow_routing import Cells, FlowRouting
from .positions import Position
from .route import MIN_RIDGE_M, Route, Waypoints

STEP_CELLS, MIN_STEP_M = 1.5, 30
_EVEN = np.linspace(-1, 1, 31)
BEARINGS = np.pi * _EVEN * abs(_EVEN)  # round a station; closest ahead, where a gentle stream leaves only a sliver
BANKS = (1, -1)  # the sense in which bearings turn towards the left bank's hillside, and the right's
MIN_CROSSING_KM2 = 0.25  # the catchment of a gully that must be bridged
PENSTOCK_WEIGHT = 4  # the metres of canal that are worth building to save one of penstock, as seen from above
RIDGE_CHECKS = np.linspace(0, 1, 7)[1:-1]  # shares of the penstock's length
MAX_PROFILE_POINTS = 200  # along one straight penstock
MIN_REACH_M, MAX_REACH_M, DETOUR = 3000, 20_000, 4  # how far a canal is followed: so many times the straight distance
RETURN_SHARE = 0.2  # a walk has come back if its ends are nearer together than this share of its farthest fix


@dataclass(frozen=True, eq=False)
class Canals:
    """The canals of some intakes. The axes are the intake, the bank and the station; past a canal's end all is NaN."""

    points: Array
    length_m: Array  # from the intake
    level_m: Array


class Hillside:
    """The ground of one routed window of a DEM, in metres."""

    def __init__(self, grid: DemGrid, routing: FlowRouting) -> None:
        self.grid, self.routing = grid, routing
        self.cell_m = np.array(grid.cell_size_m((routing.window.top + routing.window.bottom) / 2))[::-1]
        self.step_m = max(STEP_CELLS * float(self.cell_m.max()), MIN_STEP_M)
        self._corner = np.array([routing.window.top, routing.window.left])

    def points_of(self, cells: Cells) -> Array:
        return np.asarray(np.stack(np.divmod(cells, self.routing.width), axis=-1) * self.cell_m)

    def cells_at(self, points: Array) -> Cells:
        """Return the flat indices of the window's cells nearest to these points."""
        rows, columns = np.moveaxis(np.rint(np.nan_to_num(points) / self.cell_m).astype(int), -1, 0)
        return np.asarray(np.ravel_multi_index((rows, columns), self.routing.is_exit.shape, mode="clip"))

    def from_degrees(self, latitude: float, longitude: float) -> Array:
        """Return the point at this position."""
        return np.asarray((np.array(self.grid.row_column_at(latitude, longitude)) - self._corner) * self.cell_m)

    def to_degrees(self, points: Array) -> Array:
        return np.column_stack(self.grid.degrees_at(*(points / self.cell_m + self._corner).T))

    def position_of(self, cell: int) -> Position:
        return self.grid.position_at(*(divmod(cell, self.routing.width) + self._corner))

    def distance_m(self, cell: int, other: int) -> float:
        return math.dist(*self.points_of(np.array([cell, other])))

    def heights_m(self, points: Array) -> Array:
        """Return the ground's elevation at these points, interpolated between cells, or NaN off the DEM."""
        places = np.moveaxis(np.nan_to_num(points / self.cell_m, nan=-1), -1, 0)
        heights_m = map_coordinates(self.routing.heights_m, places, float, order=1, cval=np.nan)
        is_beyond = np.isnan(heights_m) & ~np.isnan(points[..., 0])  # the window, which is small on a fine DEM
        on_grid = places[:, is_beyond] + self._corner[:, None]
        heights_m[is_beyond] = map_coordinates(self.grid.heights_m, on_grid, float, order=1, cval=np.nan)
        return np.asarray(heights_m)

    @cached_property
    def _nearby_km2(self) -> Array:
        """The largest catchment within half a step of each cell, so that no stream slips between two stations."""
        side = 2 * round(self.step_m / self.cell_m.max() / 2) + 1
        return np.asarray(maximum_filter(self.routing.accumulation_km2, side))

    def trace_canals(self, intakes: Cells, slope: float, max_length_m: float) -> Canals:
        """Return the canals of this slope on both banks of each intake. Each keeps by its stream until that falls."""
        routing, shape = self.routing, (len(intakes), len(BANKS))
        stream = np.repeat(intakes, len(BANKS))
        sense, intake_m = np.tile(BANKS, len(intakes)), routing.heights_m.take(stream)
        points, lengths_m = [self.points_of(stream)], [np.zeros(len(stream))]
        heading = np.arctan2(*(self.points_of(routing.receivers[stream]) - points[0]).T[::-1])
        is_by_stream = np.ones(len(stream), bool)
        for _station in range(round(max_length_m / self.step_m)):
            here, level_m = points[-1], intake_m - slope * (lengths_m[-1] + self.step_m)
            ahead = self._next_stations(here, heading, sense, level_m)
            stream = self.cells_at(here)
            for _cell in range(int(self.step_m / self.cell_m.max())):
                stream = routing.receivers[stream]
            rise_m, is_lost = routing.filled_m.take(stream) - level_m, np.isnan(ahead[:, 0])
            is_by_stream &= rise_m >= 0
            follows = (is_by_stream | (is_lost & (abs(rise_m) < MIN_RIDGE_M))) & ~routing.is_exit.take(stream)
            ahead[follows] = self.points_of(stream[follows])
            south_m, east_m = (ahead - here).T
            heading = np.arctan2(east_m, south_m)
            points.append(ahead)
            lengths_m.append(lengths_m[-1] + np.hypot(south_m, east_m))
        length_m = np.stack(lengths_m, axis=1).reshape(*shape, -1)
        levels_m = intake_m.reshape(*shape, 1) - slope * length_m
        return Canals(np.stack(points, axis=1).reshape(*shape, -1, 2), length_m, levels_m)

    def _next_stations(self, here: Array, heading: Array, sense: Array, level_m: Array) -> Array:
        """Return the point one step on from each station that lies at its level, or NaN where there is none."""

        def step_towards(bearings: Array) -> Array:
            return np.asarray(self.step_m * np.stack([np.cos(bearings), np.sin(bearings)], axis=-1))

        rise_m = self.heights_m(here[:, None] + step_towards(heading[:, None] + sense[:, None] * BEARINGS))
        rise_m -= level_m[:, None]
        meets_hill = (rise_m[:, :-1] < 0) & (rise_m[:, 1:] >= 0)
        sector = np.where(meets_hill, abs(BEARINGS[:-1] + BEARINGS[1:]), np.inf).argmin(axis=1)  # the straightest
        each = np.arange(len(here))
        below_m, above_m = rise_m[each, sector], rise_m[each, sector + 1]
        share = below_m / np.where(meets_hill.any(axis=1), below_m - above_m, np.nan)
        turn = BEARINGS[sector] + share * (BEARINGS[sector + 1] - BEARINGS[sector])
        return here + step_towards(heading + sense * turn)

    def survey(self, canals: Array) -> tuple[Array, Cells]:
        """Return the hillside's mean gradient and the count of side streams crossed, up to each station of canals."""
        rises_m = [self.heights_m(canals + half) - self.heights_m(canals - half) for half in np.diag(self.cell_m / 2)]
        gradients = np.nan_to_num(np.hypot(rises_m[0] / self.cell_m[0], rises_m[1] / self.cell_m[1]))
        cells = self.cells_at(canals)
        nearby_km2, own_km2 = self._nearby_km2.take(cells), self.routing.accumulation_km2.take(cells[..., :1])
        in_gully = (nearby_km2 >= MIN_CROSSING_KM2) & (nearby_km2 < own_km2)
        crossings = np.cumsum(np.diff(in_gully.astype(int), prepend=0) > 0, axis=-1, dtype=np.int64)
        return gradients.cumsum(axis=-1) / np.arange(1, cells.shape[-1] + 1), crossings

    def best_forebays(self, canals: Canals, intake: int, powerhouses: Array) -> tuple[Cells, Cells, Array]:
        """Return the bank and the station of this intake's best forebay for each powerhouse, and whether it has one.

        The best has the least canal and weighted penstock, of those from which the penstock crosses no ridge.
        """
        forebays, level_m = canals.points[intake, :, 1:, None], canals.level_m[intake, :, 1:, None]
        down = powerhouses - forebays  # by bank, station and powerhouse
        weighted_m = canals.length_m[intake, :, 1:, None] + PENSTOCK_WEIGHT * np.linalg.norm(down, axis=-1)
        highest_m = np.max([self.heights_m(forebays + share * down) for share in RIDGE_CHECKS], axis=0)
        is_clear = highest_m <= level_m + MIN_RIDGE_M
        has_forebay = is_clear.any(axis=(0, 1))
        weighted_m = np.where(is_clear | ~has_forebay, np.nan_to_num(weighted_m, nan=np.inf), np.inf)
        bank, station = np.divmod(weighted_m.reshape(-1, len(powerhouses)).argmin(axis=0), weighted_m.shape[1])
        return bank, station + 1, has_forebay


def set_out_route(hillside: Hillside, catchment: Catchment, powerhouse: Position, waypoints: Waypoints) -> Route:
    """Return the route from the catchment's outlet to the powerhouse. Raises `InputError` if that is not on land."""
    grid = hillside.grid
    powerhouse_m = grid.heights_m[grid.land_cell_at(powerhouse)]
    intake, end = hillside.from_degrees(*catchment.outlet), hillside.from_degrees(*powerhouse)
    forebay = hillside.from_degrees(*waypoints.forebay) if waypoints.forebay else None
    walked_canal, walked_penstock = (
        np.array([hillside.from_degrees(*fix) for fix in track])
        for track in (waypoints.canal_track, waypoints.penstock_track)
    )
    canal, gaps_m = intake[None], [0.0]
    if waypoints.canal and len(walked_canal):
        walked = _part_between(walked_canal, intake, _far_end(walked_canal, intake) if forebay is None else forebay)
        canal = np.vstack([intake, walked])
        gaps_m.append(math.dist(intake, walked[0]))
    elif waypoints.canal:
        if forebay is None and len(walked_penstock):
            forebay = _far_end(walked_penstock, end)
        canal = _contour_canal(hillside, intake, forebay, end, waypoints.canal_slope)
    if waypoints.canal and forebay is not None:
        gaps_m.append(math.dist(canal[-1], forebay) - hillside.step_m)
    if len(walked_penstock):
        walked = _part_between(walked_penstock, canal[-1], end)
        penstock = np.vstack([walked, end])
        gaps_m += [math.dist(canal[-1], walked[0]), math.dist(walked[-1], end)]
    else:
        count = int(np.clip(np.hypot(*(end - canal[-1]) / hillside.cell_m) + 1, 2, MAX_PROFILE_POINTS))
        penstock = np.linspace(canal[-1], end, count)[1:]
    degrees = hillside.to_degrees(np.vstack([canal, penstock]))
    distances_m = np.cumsum([0, *(here.metres_to(there) for here, there in pairwise(map(Position._make, degrees)))])
    ground_m = map_coordinates(grid.heights_m, grid.row_column_at(*degrees.T), float, order=1, mode="nearest")
    ground_m[0] = catchment.outlet_m
    if np.isnan(ground_m[-1]):
        ground_m[-1] = powerhouse_m
    known = ~np.isnan(ground_m)
    side_slope, crossings = hillside.survey(canal)
    return Route(
        distances_m=distances_m,
        ground_m=np.interp(distances_m, distances_m[known], ground_m[known]),  # across any voids
        degrees=degrees,
        forebay_station=len(canal) - 1,
        canal_slope=waypoints.canal_slope,
        hillside_deg=math.degrees(math.atan(side_slope[-1])),
        crossings=int(crossings[-1]),
        gap_m=max(gaps_m),
    )


def _contour_canal(hillside: Hillside, intake: Array, forebay: Array | None, powerhouse: Array, slope: float) -> Array:
    """Return the canal's stations, on the bank and up to the place nearest to the forebay, or else the best for one."""
    reach_m = np.clip(DETOUR * math.dist(intake, powerhouse), MIN_REACH_M, MAX_REACH_M)
    canals = hillside.trace_canals(hillside.cells_at(intake[None]), slope, reach_m)
    if forebay is None:
        [bank], [station], _is_clear = hillside.best_forebays(canals, 0, powerhouse[None])
    else:
        distances_m = np.nan_to_num(np.linalg.norm(canals.points[0] - forebay, axis=-1), nan=np.inf)
        distances_m[:, 0] = np.inf  # The intake is no forebay.
        bank, station = np.unravel_index(distances_m.argmin(), distances_m.shape)
    if np.isnan(canal := canals.points[0, bank, : station + 1]).any():
        raise InputError(_("No canal can leave the stream here. Move the intake, or do without a canal."))
    return np.asarray(canal)


def _far_end(track: Array, start: Array) -> Array:
    """Return the end of a track that is farther from this point or, if the walk came back, its farthest fix."""
    distances_m = np.linalg.norm(track - start, axis=1)
    if math.dist(track[0], track[-1]) < RETURN_SHARE * distances_m.max():
        return np.asarray(track[distances_m.argmax()])
    return np.asarray(track[0 if distances_m[0] > distances_m[-1] else -1])


def _part_between(track: Array, start: Array, end: Array) -> Array:
    """Return the fixes of a track from that nearest to one point to that nearest to another, in either direction."""
    first, last = (np.linalg.norm(track - point, axis=1).argmin() for point in (start, end))
    return track[first : last + 1] if first <= last else track[last : first + 1][::-1]
