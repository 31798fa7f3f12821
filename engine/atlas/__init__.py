"""The built-in climate atlas: the mean rain and temperature of each month, for any position on land.

Its file is a zip of square tiles, so that one place is read without unpacking the world. A tile holds one byte for
each layer and grid point. The points lie a quarter of a degree apart, in rows from the north pole and columns from
Greenwich eastwards. packaging/learning/make_atlas.py writes the file.
"""

import math
import zipfile
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
import numpy as np
from numpy.typing import NDArray
from ..core import N_, Array
from ..terrain.positions import Position

CREDIT = N_(
    "The built-in climate atlas contains modified Copernicus Climate Change Service information (ERA5, means of 2000 "
    "to 2025, CC BY 4.0), with heights and coasts from NOAA's ETOPO5 and GLOBE."
)
LAPSE_C_PER_M = 0.0065  # of the standard atmosphere
# ERA5 has up to twice the gauges' rain in the Andes and the Himalaya. Each pair is where that starts and is complete.
HIGHLAND_TOP_M = (1200.0, 2400.0)  # of the higher ground around: the mean height plus the relief
HIGHLAND_LATITUDE = (40.0, 32.0)
HIGHLAND_FACTOR = 0.75  # a judgement, between dry valleys that get half and slopes that get all of it
# Standard deviations of the log of the annual rain: on plains, and what rugged ground and highlands add to that.
# The first two are those of the gauged rivers whose rain does not come from ERA5.
PLAIN_LOG_SD, RUGGED_LOG_SD, HIGHLAND_LOG_SD = 0.16, 0.12, 0.12
RUGGED_RELIEF_M = 250.0

ATLAS_FILE = Path(__file__).with_name("atlas.zip")
POINTS_PER_DEGREE = 4
ROWS, COLUMNS = 180 * POINTS_PER_DEGREE + 1, 360 * POINTS_PER_DEGREE
TILE_POINTS = 80  # along each side

# What one unit of a byte stands for. Rain is kept as its square root, so that dry months keep their detail.
ROOT_RAIN_STEP = 0.2  # √mm
TEMPERATURE_STEP_C, TEMPERATURE_OFFSET_C = 0.5, -70.0
HEIGHT_STEP_M, RELIEF_STEP_M = 25.0, 20.0
LAYERS = 27

Bytes = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class AtlasClimate:
    """The climate of about 25 km around a position. Each array has twelve values, from January."""

    rain_mm: Array
    temperature_c: Array  # at `height_m`
    height_m: float  # the mean height of the ground, as coarse as the grid
    relief_m: float  # the standard deviation of the heights within about 40 km
    highland_share: float  # from 0 to 1: how far this is high ground at a low latitude, where the rain is overstated
    is_coastal: bool  # on a coast or a small island, whose hills the grid does not see

    @property
    def rain_factor(self) -> float:
        """The likeliest ratio of the true annual rain to the atlas's."""
        return float(HIGHLAND_FACTOR**self.highland_share)

    @property
    def ruggedness(self) -> float:
        """An index from 0 on an inland plain to 1 where the ground shapes the rain more finely than the grid."""
        return 1.0 if self.is_coastal else min(self.relief_m / RUGGED_RELIEF_M, 1)

    @property
    def rain_log_sd(self) -> float:
        """The standard deviation of the natural log of the true annual rain, about its likeliest value."""
        return PLAIN_LOG_SD + RUGGED_LOG_SD * self.ruggedness + HIGHLAND_LOG_SD * self.highland_share

    @property
    def yearly_mm(self) -> float:
        return float(self.rain_mm.sum())

    def temperature_at(self, elevation_m: float | None) -> Array:
        """Return each month's mean temperature in °C at a height, by a fall of 6.5 °C for each 1,000 m."""
        return self.temperature_c - LAPSE_C_PER_M * (0 if elevation_m is None else elevation_m - self.height_m)


@lru_cache(maxsize=64)
def climate_at(position: Position) -> AtlasClimate | None:
    """Return a position's climate by bilinear interpolation, or None at sea, 14 to 40 km or more from any land."""
    down = (90 - position.latitude) * POINTS_PER_DEGREE
    across = position.longitude % 360 * POINTS_PER_DEGREE
    row, column = min(math.floor(down), ROWS - 2), math.floor(across)
    points = [(row + south, (column + east) % COLUMNS) for south in (0, 1) for east in (0, 1)]
    corners = decode(np.array([_read_tile(tile_name(y, x))[:, y % TILE_POINTS, x % TILE_POINTS] for y, x in points]).T)
    if not corners.has_land.any():
        return None
    weights = np.outer([row + 1 - down, down - row], [column + 1 - across, across - column]).ravel()
    height_m, relief_m = float(corners.height_m @ weights), float(corners.relief_m @ weights)
    height_share = np.interp(height_m + relief_m, HIGHLAND_TOP_M, (0, 1))
    latitude_share = np.interp(abs(position.latitude), HIGHLAND_LATITUDE[::-1], (1, 0))
    rain_mm, temperature_c = corners.rain_mm @ weights, corners.temperature_c @ weights
    share = float(height_share * latitude_share)
    return AtlasClimate(rain_mm, temperature_c, height_m, relief_m, share, is_coastal=not corners.has_land.all())


@dataclass(frozen=True, eq=False)
class GridValues:
    """The values at some grid points. The first axis of rain and temperature runs over the months from January."""

    rain_mm: Array
    temperature_c: Array
    height_m: Array  # the mean of the point's cell, with the sea as 0
    relief_m: Array  # the standard deviation of the heights within about 40 km
    has_land: Array  # 1 where the point's cell holds any land, else 0


def encode(values: GridValues) -> Bytes:
    """Return the values as layers of bytes. Each layer is kept as its change from the last, which packs smaller."""
    rain = np.sqrt(values.rain_mm) / ROOT_RAIN_STEP
    temperature = (values.temperature_c - TEMPERATURE_OFFSET_C) / TEMPERATURE_STEP_C
    ground = [values.height_m / HEIGHT_STEP_M, values.relief_m / RELIEF_STEP_M, values.has_land]
    whole = np.rint(np.concatenate([rain, temperature, ground])).clip(0, 255).astype(np.uint8)
    changes = np.diff(whole, axis=0, prepend=np.uint8(0))
    changes[24:] = whole[24:]  # the layers of the ground have nothing in common
    return np.asarray(changes, dtype=np.uint8)


def decode(stored: Bytes) -> GridValues:
    """Return the monthly rain in mm and temperature in °C, height and relief in m, and land flags in these bytes."""
    climate, ground = np.cumsum(stored[:24], axis=0, dtype=np.uint8).astype(np.float64), stored[24:].astype(np.float64)
    rain_mm = (climate[:12] * ROOT_RAIN_STEP) ** 2
    temperature_c = climate[12:] * TEMPERATURE_STEP_C + TEMPERATURE_OFFSET_C
    return GridValues(rain_mm, temperature_c, ground[0] * HEIGHT_STEP_M, ground[1] * RELIEF_STEP_M, has_land=ground[2])


def tile_name(row: int, column: int) -> str:
    """Return the name of the atlas tile that holds a grid point, as its row and column of tiles, such as "3-12"."""
    return f"{row // TILE_POINTS}-{column // TILE_POINTS}"


@lru_cache(maxsize=16)
def _read_tile(name: str) -> Bytes:
    """Return a tile's encoded bytes by layer, row and column, which are all zero on the open sea."""
    shape = (LAYERS, TILE_POINTS, TILE_POINTS)
    with zipfile.ZipFile(ATLAS_FILE) as archive:
        if name not in archive.namelist():
            return np.zeros(shape, np.uint8)
        return np.frombuffer(archive.read(name), np.uint8).reshape(shape)
