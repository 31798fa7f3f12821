"""Made-up ground, and the files that hold it."""

import numpy as np
import tifffile
import utm
from scipy.ndimage import zoom

CELL_M, WEST_M, NORTH_M = 30, 630_000, 1_460_000  # in UTM zone 16 north
BASIN_KM2 = 100 * 81 * CELL_M**2 / 1e6
BASIN_MEAN_M = 600 + 2 * 49.5 + 3 * (40 * 41 / 81)
INTAKE, POWERHOUSE, UPSTREAM = (140, 100), (160, 100), (100, 100)


def walled_valley():
    """A plateau of 100 by 81 cells inside a wall, which drains by one gap to a gully in a lower plain."""
    rows, columns = np.indices((200, 200))
    heights = 500.0 + 2 * (140 - rows) + abs(columns - 100) / 2
    heights[39:141, 59:142] = 1200
    heights[40:140, 60:141] = (600 + 2 * (139 - rows) + 3 * abs(columns - 100))[40:140, 60:141]
    heights[INTAKE] = 590
    return heights.astype(np.float32)


def position_of(cell):
    at = utm.to_latlon(WEST_M + (cell[1] + 0.5) * CELL_M, NORTH_M - (cell[0] + 0.5) * CELL_M, 16, northern=True)
    return tuple(round(float(angle), 6) for angle in at)


def write_geotiff(path, heights, epsg=32616, keys=(), tags=(), scale_z=0, tie_z=0, **options):
    entries = sorted([(1024, 1), (1025, 1), (3072, epsg), *keys])
    directory = [1, 1, 0, len(entries), *(part for key, value in entries for part in (key, 0, 1, value))]
    placing = [(33550, "d", 3, (CELL_M, CELL_M, scale_z)), (33922, "d", 6, (0, 0, 0, WEST_M, NORTH_M, tie_z))]
    tifffile.imwrite(path, heights, extratags=[*placing, (34735, "H", len(directory), directory), *tags], **options)
    return path


def hills(side, seed=1):
    """Noise at every scale, which has hollows all over."""
    random, heights = np.random.default_rng(seed), np.zeros((side, side), np.float32)
    for knots in 3 * 2 ** np.arange(int(np.log2(side / 3))):
        heights += zoom(random.standard_normal((knots, knots), np.float32), side / knots, order=1) * 0.4 * side / knots
    return heights - heights.min() + 100


def v_valley(bearing, side_slope, cell_m=(30, 30), fall=0.08, length_m=4000, half_width_m=1500):
    """Return a valley of plane slopes whose outlet is the middle cell, and the exact area above that in km².

    For each metre across a side, water goes `fall / side_slope` down the valley, so a triangle misses the outlet.
    """
    rows, columns = (np.arange(-(4800 // size), 4800 // size + 1) * size for size in cell_m[::-1])
    east, north, turn = columns[None, :], -rows[:, None], np.radians(bearing)
    up, aside = east * np.sin(turn) + north * np.cos(turn), abs(east * np.cos(turn) - north * np.sin(turn))
    heights = 3000 + fall * (length_m - abs(length_m - up)) + side_slope * (half_width_m - abs(half_width_m - aside))
    return heights.astype(np.float32), (2 * half_width_m * length_m - half_width_m**2 * fall / side_slope) / 1e6


STEEP_TOP, STEEP_FOOT, SIDE_SLOPE, GENTLE_FALL, STEEP_FALL = (140, 60), (160, 60), 0.4, 0.01, 0.2


def valley_with_steep_reach(steep_fall=STEEP_FALL):
    """A V-shaped valley inside ridges, which runs south at 1% but for one reach of 600 m that falls 120 m."""
    rows, columns = np.indices((300, 121))
    falls = np.where((rows[:, 0] > STEEP_TOP[0]) & (rows[:, 0] <= STEEP_FOOT[0]), steep_fall, GENTLE_FALL)
    bed = 1000 - CELL_M * np.cumsum(falls)[:, None] + 3 * CELL_M * SIDE_SLOPE * np.maximum(10 - abs(rows - 10), 0)
    return (bed + SIDE_SLOPE * CELL_M * (50 - abs(50 - abs(columns - 60)))).astype(np.float32)
