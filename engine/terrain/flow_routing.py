"""Flow routing on a DEM: void interpolation, pit filling, D8 flow directions and flow accumulation.

Sources: O'Callaghan and Mark (1984) for D8, Tarboton (1997) for the slopes of triangular facets, and Cordonnier, Bovy
and Braun (2019, doi:10.5194/esurf-7-549-2019) for linking the pits' basins by a minimum spanning tree.
"""

import math
from typing import Any
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, sparse
from scipy.sparse import csgraph, linalg
from ..core import Mask
from .dem_grid import DemGrid, Window

NEIGHBOURS = ((0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, -1), (-1, 1))  # rows down, columns across
MAX_INTERPOLATED_CELLS = 150_000
BELOW_ALL_LAND_M = -1000.0
MIN_DROP_M = 1e-20  # avoids a division by zero on flat ground
CHUNK_CELLS = 30_000  # processed at once, so that they fit in the processor's cache
MAX_PLANAR_BEND = 0.25  # of a cell's drop; more bend across the slope is a gully, a spur or rough ground (a judgement)
GOLDEN_FRACTION = (5**0.5 - 1) / 2  # any run of its multiples has evenly spread fractional parts
Array = NDArray[np.floating[Any]]  # mostly of single precision, to save memory
Cells = NDArray[np.signedinteger[Any]]  # flat indices into a window, row by row


class FlowRouting:
    """The flow directions and flow accumulation of one window of a DEM, once its voids and pits are filled."""

    def __init__(self, grid: DemGrid, window: Window) -> None:
        self.window, self.width = window, window.right - window.left
        is_exit = self.is_exit = grid.is_beyond_data[window.slices].copy()
        self.heights_m = _interpolate_voids(grid.heights_m[window.slices], is_exit)
        is_exit[[0, -1]] = is_exit[:, [0, -1]] = True  # water leaves at the window's border, and beyond the data
        self.filled_m = _fill_pits(self.heights_m, _lowest_neighbours(self.heights_m, is_exit), is_exit)
        cell_m = np.array([grid.cell_size_m(row) for row in range(window.top, window.bottom)], np.float32)
        receivers = _d8_receivers(self.filled_m, is_exit, cell_m, grid, window)
        self.receivers = _drain_flats(receivers, self.filled_m, is_exit)  # what each cell drains into; an exit, itself
        root = np.int32(is_exit.size)  # an extra node, into which every exit drains
        parents = np.where(is_exit.ravel(), root, self.receivers)
        self.donors = _adjacency(parents, np.arange(root, dtype=np.int32), is_exit.size + 1)  # the graph upstream
        cell_km2 = np.repeat(cell_m.prod(axis=1) / 1e6, self.width)
        accumulation_km2, self.exit_reached = _accumulate_flow(self.donors, self.receivers, cell_km2)
        self.accumulation_km2 = accumulation_km2.reshape(is_exit.shape)  # the area that drains through each cell

    def upstream_cells(self, cell: int) -> Cells:
        """Return the flat indices, within the window, of the cell and of all the cells that drain through it."""
        return np.asarray(csgraph.breadth_first_order(self.donors, cell, return_predecessors=False))


def _adjacency(starts: Any, ends: Any, size: int) -> Any:
    """Return the sparse adjacency matrix of a graph of `size` nodes, with an edge from each start to its end."""
    return sparse.csr_array((np.ones(len(starts)), (starts, ends)), shape=(size, size))


def _neighbour_offsets(columns: int) -> Cells:
    return np.array([down * columns + across for down, across in NEIGHBOURS], np.int32)


def _neighbour_heights(heights: Array, down: int, across: int) -> Array:
    """Return, for each cell off the border, the height in m of its neighbour in this direction."""
    rows, columns = heights.shape
    return heights[1 + down : rows - 1 + down, 1 + across : columns - 1 + across]


def _interpolate_voids(heights: Array, is_beyond_data: Mask) -> Array:
    """Return the heights in m with voids filled by Laplace's equation or, if they are vast, by the nearest height."""
    void = np.isnan(heights)
    holes = void & ~is_beyond_data
    if not holes.any() or void.all():
        return np.where(void, np.float32(BELOW_ALL_LAND_M), heights)
    heights = heights[tuple(ndimage.distance_transform_edt(void, return_distances=False, return_indices=True))]
    holes[[0, -1]] = holes[:, [0, -1]] = False
    if 0 < len(cells := np.flatnonzero(holes)) <= MAX_INTERPOLATED_CELLS:
        around = cells[:, None] + _neighbour_offsets(heights.shape[1])[:4]
        unknown = holes.ravel()[around]
        links = _adjacency(np.nonzero(unknown)[0], np.searchsorted(cells, around[unknown]), len(cells))
        known_m = np.where(unknown, 0, heights.ravel()[around]).sum(axis=1, dtype=float)
        heights[holes] = linalg.spsolve((4 * sparse.eye_array(len(cells)) - links).tocsc(), known_m)
    heights[is_beyond_data] = BELOW_ALL_LAND_M
    return np.asarray(heights)


def _lowest_neighbours(heights: Array, is_exit: Mask) -> Cells:
    """Return the flat index of each cell's lowest neighbour, or its own at a pit or where water leaves the grid."""
    lowest_m = heights[1:-1, 1:-1].copy()
    direction = np.zeros(heights.shape, np.uint8)
    for number, step in enumerate(sorted(NEIGHBOURS), 1):
        neighbour_m = _neighbour_heights(heights, *step)
        np.maximum(direction[1:-1, 1:-1], (neighbour_m < lowest_m) * np.uint8(number), out=direction[1:-1, 1:-1])
        np.minimum(lowest_m, neighbour_m, out=lowest_m)
    direction[is_exit] = 0
    offsets = np.insert(np.sort(_neighbour_offsets(heights.shape[1])), 0, 0)
    return np.arange(heights.size, dtype=np.int32) + offsets.take(direction.ravel())


def _d8_receivers(heights: Array, is_exit: Mask, cell_m: Array, grid: DemGrid, window: Window) -> Cells:
    """Return the flat index of the neighbour down each cell's steepest slope, or its own where none is lower."""
    # Each inner row and column has a threshold from 0 to 1, the share above which water steps diagonally. They are
    # counted from the projection's origin, so that the same ground drains alike however it was clipped.
    north, west = math.floor(grid.north / grid.dy + 0.25), math.floor(grid.west / grid.dx + 0.25)
    by_row = (np.arange(window.top + 1, window.bottom - 1)[:, None] - north) * GOLDEN_FRACTION % 1
    by_column = (np.arange(window.left + 1, window.right - 1) + west) * GOLDEN_FRACTION % 1
    offsets = np.zeros(heights.shape, np.int32)
    chunk_rows = CHUNK_CELLS // heights.shape[1] + 1
    for top in range(0, len(heights) - 2, chunk_rows):
        rows, thresholds = slice(top, top + chunk_rows + 2), (by_row[top : top + chunk_rows], by_column)
        offsets[rows][1:-1, 1:-1] = _d8_offsets(heights[rows], cell_m[rows], thresholds)
    offsets[is_exit] = 0
    return np.arange(heights.size, dtype=np.int32) + offsets.ravel()


def _d8_offsets(heights: Array, cell_m: Array, thresholds: tuple[Array, Array]) -> Cells:
    """Return the change of flat index from each cell off the border to the neighbour down its steepest slope.

    The slope is found on the facets that the cell makes with a straight and a diagonal neighbour, as in D-infinity.
    Water takes the steeper of the two, as in D8. On a planar hillside that would err by up to 22.5° to the same side at
    every step, so there each gets its share of the steps, as in a line drawn in pixels.
    """
    centre, columns = heights[1:-1, 1:-1], heights.shape[1]
    width_m, height_m = cell_m[1:-1, :1], cell_m[1:-1, 1:]
    steepest, offsets = np.zeros_like(centre), np.zeros(centre.shape, np.int32)
    for down, across in NEIGHBOURS[:4]:
        ahead_m, aside_m = (height_m, width_m) if down else (width_m, height_m)
        ahead, diagonal_a, diagonal_b = (
            _neighbour_heights(heights, down + side * across, across + side * down) for side in (0, 1, -1)
        )
        drop_m = centre - ahead
        side_drop_m = ahead - np.minimum(diagonal_a, diagonal_b)
        diagonal_share = (side_drop_m * (ahead_m / aside_m) ** 2 / np.maximum(drop_m, MIN_DROP_M)).clip(0, 1)
        slope = (drop_m + diagonal_share * side_drop_m) / np.sqrt(ahead_m**2 + (diagonal_share * aside_m) ** 2)
        is_planar = abs(diagonal_a + diagonal_b - 2 * ahead) < MAX_PLANAR_BEND * drop_m
        diagonal_is_due = diagonal_share > thresholds[0 if down else 1]
        diagonal_is_steeper = (drop_m + side_drop_m) / np.hypot(ahead_m, aside_m) > drop_m / ahead_m
        is_diagonal = (is_planar & diagonal_is_due) | (~is_planar & diagonal_is_steeper)
        # Products with masks stand in for np.where, for speed. `side` is 1 for diagonal_a, -1 for diagonal_b, or 0.
        side = is_diagonal * ((diagonal_a < diagonal_b) * np.int32(2) - 1)
        offsets += (slope > steepest) * (down * columns + across + side * (across * columns + down) - offsets)
        np.maximum(steepest, slope, out=steepest)
    return offsets


def _fill_pits(heights: Array, receivers: Cells, is_exit: Mask) -> Array:
    """Return the heights in m with each pit's basin filled to its spill level: the highest pass on its way out."""
    pits = (receivers == np.arange(receivers.size, dtype=np.int32)).reshape(heights.shape) & ~is_exit
    labels, pit_count = ndimage.label(pits, np.ones((3, 3)))  # pits that touch are level; 0 is the outside
    if not pit_count:
        return heights
    while not np.array_equal(further := receivers.take(receivers), receivers):
        receivers = further
    basins, count = labels.ravel().take(receivers), pit_count + 1
    pairs, passes_m = _lowest_passes(basins, heights, count)
    lift_m = -2 * BELOW_ALL_LAND_M  # makes every weight positive, since a weight of zero would mean no edge
    graph = sparse.csr_array((passes_m + lift_m, np.divmod(pairs, count)), shape=(count, count))
    tree = csgraph.minimum_spanning_tree(graph).tocoo()
    parents = np.maximum(csgraph.breadth_first_order(tree, 0, directed=False)[1], 0)
    spill_m = np.full(count, BELOW_ALL_LAND_M, np.float32)
    spill_m[np.where(parents[tree.row] == tree.col, tree.row, tree.col)] = tree.data - lift_m
    while parents.any():
        spill_m = np.maximum(spill_m, spill_m[parents])
        parents = parents[parents]
    return np.maximum(heights, spill_m.take(basins).reshape(heights.shape))


def _lowest_passes(basins: Cells, heights: Array, count: int) -> tuple[Any, Array]:
    """Return each pair of adjacent basins, coded as first * count + second, and its lowest pass's height in m."""
    flat_m, codes, levels_m = heights.ravel(), [], []
    for offset in _neighbour_offsets(heights.shape[1])[[0, 1, 4, 5]]:  # a step that wraps round a row joins two exits
        cells = np.flatnonzero(basins[:-offset] != basins[offset:])
        here, there = basins.take(cells), basins.take(cells + offset)
        codes.append(np.minimum(here, there).astype(np.int64) * count + np.maximum(here, there))
        levels_m.append(np.maximum(flat_m.take(cells), flat_m.take(cells + offset)))
    pairs = np.concatenate(codes)
    order = pairs.argsort()
    pairs = pairs.take(order)
    firsts = np.flatnonzero(np.diff(pairs, prepend=-1))
    return pairs[firsts], np.minimum.reduceat(np.concatenate(levels_m).take(order), firsts).astype(float)


def _drain_flats(receivers: Cells, filled: Array, is_exit: Mask) -> Cells:
    """Return the flat index that each cell drains into, with level cells now pointed towards their nearest outlet."""
    undrained = (receivers == np.arange(receivers.size, dtype=np.int32)) & ~is_exit.ravel()
    flat, level_m, offsets = np.flatnonzero(undrained), filled.ravel(), _neighbour_offsets(filled.shape[1])
    for offset in offsets:
        edge = flat[~undrained[flat + offset] & (level_m[flat + offset] == level_m[flat]) & (receivers[flat] == flat)]
        receivers[edge] = edge + offset
    front = flat[receivers[flat] != flat]
    undrained[front] = False
    while len(front):
        reached = []
        for offset in offsets:
            cells = front + offset
            cells = cells[undrained[cells]]
            receivers[cells] = cells - offset
            undrained[cells] = False
            reached.append(cells)
        front = np.concatenate(reached)
    return receivers


def _accumulate_flow(donors: Any, receivers: Cells, cell_km2: Array) -> tuple[Array, Cells]:
    """Return the area in km2 that drains through each cell, and the flat index at which its water leaves the grid."""
    size = len(receivers)
    order = csgraph.breadth_first_order(donors, size, return_predecessors=False)[1:]
    rank = np.empty(size, np.int32)
    rank[order] = np.arange(size, dtype=np.int32)
    parents = rank.take(receivers.take(order))
    donor_counts = np.diff(donors.indptr)
    running_donors, bounds = np.cumsum(donor_counts.take(order)), [0, int(donor_counts[size])]
    while bounds[-1] < size:
        bounds.append(bounds[1] + int(running_donors[bounds[-1] - 1]))
    levels = list(zip(bounds, bounds[1:], bounds[2:], strict=False))  # the cells equally far from an exit go at once
    total_km2 = cell_km2.take(order).astype(float)
    for below, start, stop in reversed(levels):
        total_km2[below:start] += np.bincount(parents[start:stop] - below, total_km2[start:stop], start - below)
    for _below, start, stop in levels:
        order[start:stop] = order.take(parents[start:stop])  # each cell inherits its receiver's exit
    return total_km2.astype(np.float32).take(rank), order.take(rank)
