"""Catchment delineation: snapping a point to a stream, and collecting the cells above that pour point.

Only a window round the point is routed, and it is widened while the catchment reaches its edge. The limits below are
judgements; the manual's page on the map gives the accuracy that they reach.
"""

import numpy as np
from scipy.ndimage import maximum_filter
from ..core import Array, InputError, Mask, _
from .catchment import MIN_RELIABLE_CELLS, Catchment
from .dem_grid import DemGrid, Window
from .flow_routing import Cells, FlowRouting
from .outline import Outline, trace_boundary
from .positions import Position

FIRST_RADIUS_CELLS, REUSE_RADIUS_CELLS = 400, 100  # of a new window; that a cached window must cover to be used again
QUICK_CELLS, MAX_ROUTED_CELLS = 1_500_000, 16_000_000
SNAP_CELLS, MIN_SNAP_M = 2, 40  # the snap radius is the larger of the two
SAME_STREAM_SHARE = 0.98  # a cell with this share of the largest flow accumulation lies on the same stream
FLAT_SNAP_RADII, MIN_FLAT_SHARE = 6, 0.1  # the wider search, and the share of its cells that must be level
CONFLUENCE_RATIO = 1.25  # areas that differ by more lie on two sides of a confluence
MIN_FLOOR_RATIO = 1.05  # a valley floor that adds less to the area of its stream is left out
MAX_FLOOR_RELIEF_M, MIN_PARALLEL_SHARE = 3, 0.25  # for a parallel stream: the rise between the two, and its area
DOWNSTREAM_STEPS = 100  # the cells this far below the pour point belong to its own stream
GORGE_DAM_M = 30  # a DEM may dam a narrow valley this high, and so turn the stream above it out of the window
FLOOR_WIDTH_RADII, COURSE_RADII = 12, 6  # how far a floor is followed across, and a stream along, in snap radii
LEVEL_TOLERANCE_M = 1.0  # the height step of a DEM in whole metres
RIDGE_DROP_SHARE = 0.3  # a ridge must exceed that tolerance by this share of the stream's drop per cell
MAX_CELL_DROP_M = 2.0  # no more drop per cell is allowed for, or steep ground would count as level
MIN_SIDE_RISE_M = 10  # on both sides, which rules out a fan, a plain and a hillside
MIN_STREAM_CELLS = 100
PARALLEL_COSINE = np.cos(np.radians(20))


class Delineator:
    """A finder of catchments on one DEM. It caches two routed windows, so a small move needs no new routing."""

    def __init__(self, grid: DemGrid) -> None:
        self.grid = grid
        self._routings: list[FlowRouting] = []

    def catchment_above(self, position: Position, snap: bool = True) -> tuple[Catchment, FlowRouting]:
        """Return the catchment of the stream here and its routing. Raises `InputError` off the land or if too large."""
        grid = self.grid
        row, column = grid.land_cell_at(position)
        cell_m = grid.cell_size_m(row)
        radius = max(SNAP_CELLS, round(MIN_SNAP_M / max(cell_m)))
        is_small = grid.full_window.cell_count <= QUICK_CELLS
        window = grid.full_window if is_small else _square_window(grid, row, column, FIRST_RADIUS_CELLS)
        cached = self.cached_routing(_square_window(grid, row, column, REUSE_RADIUS_CELLS))
        routing = cached or FlowRouting(grid, window)
        while True:
            point = row - routing.window.top, column - routing.window.left
            outlet = _snap_pour_point(routing, point, radius * snap, MIN_RELIABLE_CELLS * float(np.prod(cell_m)) / 1e6)
            outlets, cells = _collect_upstream(routing, outlet, _floor_section(routing, outlet, radius, cell_m))
            box, mask = _bounding_mask(cells, routing.width)
            rows, columns = np.nonzero(maximum_filter(mask, 3) & ~mask)
            rim = (rows + box.top) * routing.width + columns + box.left  # the cells just outside the catchment
            if (window := self._needed_window(routing, outlet, rim)) == routing.window:
                break
            if window.cell_count > MAX_ROUTED_CELLS:
                raise InputError(_("This catchment is too large for so fine an elevation model. Use 90 m cells."))
            routing = FlowRouting(grid, window)
        self._routings = [routing, *(other for other in self._routings if other is not routing)][:2]
        top, left, width = routing.window.top, routing.window.left, routing.width
        ring_rows, ring_columns = trace_boundary(mask)
        ring = np.column_stack(grid.degrees_at(ring_rows + box.top + top, ring_columns + box.left + left))
        heights = routing.heights_m.take(cells)
        cut_cells = rim[routing.is_exit.take(rim)]
        low_m, high_m = np.percentile(heights, (10, 90))
        area_km2 = float(routing.accumulation_km2.take(outlets).sum())
        other_km2 = _confluence_km2(routing, point, outlets, radius, len(cells))
        beside_km2 = _parallel_stream_km2(routing, outlet, outlets, cells, FLAT_SNAP_RADII * radius)
        flow_path_m, flow_path_slope = _longest_flow_path(routing, outlets[0], cell_m)
        return Catchment(
            outline=Outline(((ring,),)).thinned(),
            area_km2=area_km2,
            asked=position,
            outlet=grid.position_at(outlet // width + top, outlet % width + left),
            outlet_m=float(routing.heights_m.flat[outlet]),
            mean_m=float(heights.mean(dtype=float)),
            highest_m=float(heights.max()),
            range_m=float(high_m - low_m) / 0.8,
            cells=len(cells),
            deepest_fill_m=float((routing.filled_m.take(cells) - heights).max()),
            void_share=float(np.isnan(grid.heights_m[routing.window.slices][box.slices][mask]).mean()),
            other_km2=other_km2 or None,
            is_cut=bool(len(cut_cells)),
            missing_tiles=self._missing_tiles(cut_cells // width + top, cut_cells % width + left),
            beside_km2=beside_km2 if beside_km2 and other_km2 <= area_km2 else None,  # a larger one has its own warning
            single_stream_km2=None if outlets == [outlet] else float(routing.accumulation_km2.flat[outlet]),
            flow_path_m=flow_path_m,
            flow_path_slope=flow_path_slope,
        ), routing

    def stream_cell_near(self, position: Position) -> Position | None:
        """Return the centre of the nearest cell of a stream, which snapping might leave for one downstream, or None."""
        routing, (row, column) = self.catchment_above(position)[1], self.grid.land_cell_at(position)
        top, left, cell_km2 = routing.window.top, routing.window.left, np.prod(self.grid.cell_size_m(row)) / 1e6
        cells = _cells_near(routing, (row - top, column - left), SNAP_CELLS)
        counts = routing.accumulation_km2.take(cells) / cell_km2
        streams = cells[counts >= np.clip(counts.max() / 2, MIN_STREAM_CELLS, MIN_RELIABLE_CELLS)]
        return self.grid.position_at(*np.add(divmod(streams[0], routing.width), (top, left))) if len(streams) else None

    def cached_routing(self, window: Window) -> FlowRouting | None:
        """Return a cached routing that covers the whole window, or None."""
        for routing in self._routings:
            top, bottom, left, right = routing.window
            if top <= window.top and window.bottom <= bottom and left <= window.left and window.right <= right:
                return routing
        return None

    def _needed_window(self, routing: FlowRouting, outlet: int, rim: Cells) -> Window:
        """Return the DEM window to route: wider where the catchment touches its edge or a gorge may be dammed."""
        if (window := self._widen_towards(routing, rim[routing.is_exit.take(rim)])) != routing.window:
            return window
        cells = np.append(rim[routing.exit_reached[rim] != routing.exit_reached[outlet]], outlet)
        exits = routing.exit_reached[cells]
        may_be_dammed = routing.filled_m.take(cells) - routing.filled_m.take(exits) < GORGE_DAM_M
        window = self._widen_towards(routing, exits[may_be_dammed])
        return window if window.cell_count <= QUICK_CELLS else routing.window

    def _widen_towards(self, routing: FlowRouting, exits: Cells) -> Window:
        """Return the routed window of the DEM, extended on each side on whose edge one of these flat indices lies."""
        window, (height, width) = routing.window, routing.is_exit.shape
        rows, columns = np.divmod(exits, width)
        down, across = max(height // 2, FIRST_RADIUS_CELLS), max(width // 2, FIRST_RADIUS_CELLS)
        top, bottom = window.top - down * (0 in rows), window.bottom + down * (height - 1 in rows)
        left, right = window.left - across * (0 in columns), window.right + across * (width - 1 in columns)
        return self.grid.clip_window(top, bottom, left, right)

    def _missing_tiles(self, rows: Cells, columns: Cells) -> tuple[str, ...]:
        """Return the names of the one-degree tiles just beyond these cells that the DEM lacks."""
        tiles, stride = set(), len(rows) // 50 + 1
        for row, column in zip(rows[::stride], columns[::stride], strict=True):
            for down, across in ((2, 0), (-2, 0), (0, 2), (0, -2)):
                beyond = self.grid.position_at(row + down, column + across)
                tile_centre = Position(beyond.latitude // 1 + 0.5, beyond.longitude // 1 + 0.5)
                if not (self._has_data_at(beyond) or self._has_data_at(tile_centre)):
                    tiles.add(beyond.tile)
        return tuple(sorted(tiles))

    def _has_data_at(self, position: Position) -> bool:
        row, column = (round(float(index)) for index in self.grid.row_column_at(*position))
        return not self.grid.is_beyond_data[_square_window(self.grid, row, column, 0).slices].all()


def _square_window(grid: DemGrid, row: int, column: int, radius: int) -> Window:
    return grid.clip_window(row - radius, row + radius + 1, column - radius, column + radius + 1)


def _cells_near(routing: FlowRouting, point: tuple[int, int], radius: int) -> Cells:
    """Return the flat indices of the cells within `radius` rows and columns, nearest first, except the data's edge."""
    down, across = np.mgrid[-radius : radius + 1, -radius : radius + 1].reshape(2, -1)
    order = np.hypot(down, across).argsort(kind="stable")
    cells = np.ravel_multi_index((point[0] + down[order], point[1] + across[order]), routing.is_exit.shape, mode="clip")
    return np.asarray(cells[~routing.is_exit.take(cells)], np.int32)


def _snap_pour_point(routing: FlowRouting, point: tuple[int, int], radius: int, min_stream_km2: float) -> int:
    """Return the flat index of the largest stream's nearest cell within `radius` cells, or further on level ground."""
    if not len(cells := _cells_near(routing, point, radius)):
        raise InputError(_("Use an elevation model that covers more ground."))
    if routing.accumulation_km2.take(cells).max() < min_stream_km2:
        wider = _cells_near(routing, point, FLAT_SNAP_RADII * radius)  # a DEM cannot place a river on level ground
        is_level = routing.filled_m.take(wider) == routing.filled_m[point]
        if is_level.mean() > MIN_FLAT_SHARE:
            cells = np.append(cells, wider[is_level & (routing.accumulation_km2.take(wider) > min_stream_km2)])
    areas_km2 = routing.accumulation_km2.take(cells)
    return int(cells[np.argmax(areas_km2 >= SAME_STREAM_SHARE * areas_km2.max())])


def _collect_upstream(routing: FlowRouting, outlet: int, section: list[int]) -> tuple[list[int], Cells]:
    """Return the flat indices of the outlets (across the valley floor, or just `outlet`) and of all cells upstream."""
    outlets, basins, remaining = [], [], np.array(section or [outlet])
    while len(remaining):
        outlets.append(int(remaining[routing.accumulation_km2.take(remaining).argmax()]))
        basins.append(routing.upstream_cells(outlets[-1]))
        remaining = remaining[~np.isin(remaining, basins[-1])]
    outlet_basin = basins[0] if outlets[0] == outlet else routing.upstream_cells(outlet)
    if sum(map(len, basins)) > MIN_FLOOR_RATIO * len(outlet_basin) + MIN_STREAM_CELLS:
        return outlets, np.concatenate(basins)
    return [outlet], outlet_basin


def _longest_flow_path(routing: FlowRouting, outlet: int, cell_m: tuple[float, float]) -> tuple[float, float]:
    """Return the length in m and the mean slope of the flow path that crosses the most cells to the outlet."""
    path = [int(routing.upstream_cells(outlet)[-1])]  # they are found breadth first
    while path[-1] != outlet:
        path.append(int(routing.receivers[path[-1]]))
    down, across = np.diff(np.divmod(path, routing.width))
    length_m = np.hypot(across * cell_m[0], down * cell_m[1]).sum()
    return float(length_m), float(np.ptp(routing.heights_m.take([path[0], outlet])) / max(length_m, 1))


def _confluence_km2(routing: FlowRouting, point: tuple[int, int], outlets: list[int], radius: int, cells: int) -> float:
    """Return the area in km2 of a larger stream just beyond the snap radius, or of a branch within it, or else 0."""
    area_km2 = float(routing.accumulation_km2.take(outlets).sum())
    min_stream_km2 = MIN_STREAM_CELLS * (area_km2 / cells)
    largest_km2 = float(routing.accumulation_km2.take(_cells_near(routing, point, 2 * radius + 1)).max())
    if largest_km2 > CONFLUENCE_RATIO * area_km2 + min_stream_km2:
        return largest_km2
    if len(outlets) > 1:  # the flow lines on one valley floor are not branches
        return 0
    near_km2 = routing.accumulation_km2.take(_cells_near(routing, point, radius))
    is_branch = (near_km2 > min_stream_km2) & (near_km2 < area_km2 / CONFLUENCE_RATIO)
    is_branch[1:] &= near_km2[1:] > area_km2 / 10  # a small branch counts only if the point lies on it
    return float(near_km2[is_branch][0]) if is_branch.any() else 0


def _parallel_stream_km2(routing: FlowRouting, outlet: int, outlets: list[int], basin: Cells, radius: int) -> float:
    """Return the area in km2 of another stream level with the outlet, with no rise between them, or else 0."""
    if len(basin) < MIN_RELIABLE_CELLS:
        return 0
    # Where the floor is too wide or too rough for a cross-section, the DEM cannot tell whether the two are one river.
    downstream = [np.array(outlets)]
    for _step in range(DOWNSTREAM_STEPS):
        downstream.append(routing.receivers[downstream[-1]])
    start = divmod(outlet, routing.width)
    near = _cells_near(routing, start, radius)
    is_large = routing.accumulation_km2.take(near) > MIN_PARALLEL_SHARE * routing.accumulation_km2.take(outlets).sum()
    for cell in near[is_large & ~np.isin(near, np.append(basin, downstream))].tolist():
        rows, columns = np.rint(np.linspace(start, divmod(cell, routing.width), 2 * radius)).astype(int).T
        if np.ptp(routing.heights_m[rows, columns]) <= MAX_FLOOR_RELIEF_M:
            return float(routing.accumulation_km2.flat[cell])
    return 0


def _bounding_mask(cells: Cells, width: int) -> tuple[Window, Mask]:
    """Return the cells' bounding box, with a margin of one cell, and their mask within that box."""
    rows, columns = np.divmod(cells, width)
    box = Window(int(rows.min()) - 1, int(rows.max()) + 2, int(columns.min()) - 1, int(columns.max()) + 2)
    mask = np.zeros((box.bottom - box.top, box.right - box.left), bool)
    mask[rows - box.top, columns - box.left] = True
    return box, mask


def _floor_section(routing: FlowRouting, outlet: int, snap_radius: int, cell_m: tuple[float, float]) -> list[int]:
    """Return the flat indices of the cells across a valley floor that is level at the outlet, or else an empty list.

    There D8 runs the water of the two hillsides in parallel lines that never meet, though the valley has one river. The
    section ends at a valley side, at a ridge, and before a stream that comes from another direction.
    """
    steps, size_m = COURSE_RADII * snap_radius, np.array(cell_m[::-1])
    above, below = _cell_upstream(routing, outlet, steps), outlet
    for _step in range(steps):
        below = int(routing.receivers[below])

    def coordinates_m(cell: int | Cells) -> Array:
        """Return the distances south and east of the window's corner, in m."""
        return np.asarray(np.stack(np.divmod(cell, routing.width), axis=-1) * size_m)

    def is_tributary(cell: int) -> bool:
        if routing.accumulation_km2.flat[cell] < MIN_STREAM_CELLS * size_m.prod() / 1e6:
            return False
        course_m = coordinates_m(cell) - coordinates_m(_cell_upstream(routing, cell, steps))
        return bool(course_m @ along < PARALLEL_COSINE * np.hypot(*course_m))

    course_m = coordinates_m(below) - coordinates_m(above)
    length_m = np.hypot(*course_m)
    along = course_m / length_m  # the unit vector downstream
    slope = float(routing.filled_m.flat[above] - routing.filled_m.flat[below]) / length_m
    drop_m, section = min(slope * size_m.max(), MAX_CELL_DROP_M), [outlet]
    for side in (1, -1):
        across = side * along[::-1] * (1, -1) / size_m
        cells = _transect(routing, outlet, across, along, FLOOR_WIDTH_RADII * snap_radius)
        rises_m = routing.heights_m.take(cells) - routing.heights_m.flat[outlet]
        rises_m = rises_m + slope * (coordinates_m(cells) - coordinates_m(outlet)) @ along  # as if right on the line
        is_past_ridge = np.maximum.accumulate(rises_m.clip(0)) - rises_m > LEVEL_TOLERANCE_M + RIDGE_DROP_SHARE * drop_m
        is_end = (rises_m > LEVEL_TOLERANCE_M + drop_m) | is_past_ridge | routing.is_exit.take(cells)
        if not (is_end.any() and rises_m.max() > MIN_SIDE_RISE_M):
            return []
        for cell in cells[: is_end.argmax()].tolist():
            if is_tributary(cell):
                break
            section.append(cell)
    return section


def _cell_upstream(routing: FlowRouting, cell: int, steps: int) -> int:
    """Return the flat index of the cell so many steps up the largest branch, or of that branch's source."""
    starts, donors = routing.donors.indptr, routing.donors.indices
    for _step in range(steps):
        if len(inflows := donors[starts[cell] : starts[cell + 1]]):
            cell = int(inflows[routing.accumulation_km2.take(inflows).argmax()])
    return cell


def _transect(routing: FlowRouting, start: int, direction: Array, downstream: Array, steps: int) -> Cells:
    """Return the flat indices of a line of cells from `start`, joined side to side so that no stream slips through."""
    here, places = np.array(divmod(start, routing.width)), []
    for step in np.diff(np.rint(np.arange(steps + 1)[:, None] * direction / abs(direction).max()).astype(int), axis=0):
        if step.all():  # a diagonal step also takes the corner cell on its upstream side
            places.append(here + min(np.diag(step), key=lambda part: float(part @ downstream)))
        here = here + step
        places.append(here)
    return np.asarray(np.ravel_multi_index(tuple(np.transpose(places)), routing.is_exit.shape, mode="clip"))
