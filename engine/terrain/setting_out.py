"""Setting the route out on a DEM: the canal along the hillside or a walked track, and the penstock below it."""

import math
from itertools import pairwise
import numpy as np
from scipy.ndimage import map_coordinates
from ..core import Array, InputError, _
from .catchment import Catchment
from .hillside import Hillside
from .positions import Position
from .route import Route, Waypoints

MAX_PROFILE_POINTS = 200  # along one straight penstock
MIN_REACH_M, MAX_REACH_M, DETOUR = 3000, 20_000, 4  # how far a canal is followed: so many times the straight distance
RETURN_SHARE = 0.2  # a walk has come back if its ends are nearer together than this share of its farthest fix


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
