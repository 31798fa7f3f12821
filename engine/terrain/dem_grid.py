"""A digital elevation model (DEM): heights on a regular grid, with north at the top."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple
import numpy as np
from numpy.typing import NDArray
from ..core import InputError, Mask, _
from .positions import Position, metres_per_degree
from .projection import Projection

MAX_CELLS = 60_000_000  # four tiles of one arc second
MIN_MARGIN_CELLS = 2000  # a smaller void at the border is a hole in the data, not the end of them


class Window(NamedTuple):
    """A rectangle of a grid's rows and columns. As in a slice, `bottom` and `right` are excluded."""

    top: int
    bottom: int
    left: int
    right: int

    @property
    def slices(self) -> tuple[slice, slice]:
        """The slice of rows and the slice of columns, to index a grid's array with."""
        return slice(self.top, self.bottom), slice(self.left, self.right)

    @property
    def cell_count(self) -> int:
        return (self.bottom - self.top) * (self.right - self.left)


@dataclass(frozen=True, eq=False)
class DemGrid:
    heights_m: NDArray[np.floating[Any]]  # NaN is a void
    west: float  # the centre of the first cell, in the projection's degrees or metres, as are the next three
    north: float
    dx: float
    dy: float
    projection: Projection

    @property
    def full_window(self) -> Window:
        return Window(0, self.heights_m.shape[0], 0, self.heights_m.shape[1])

    def clip_window(self, top: float, bottom: float, left: float, right: float) -> Window:
        rows, columns = self.heights_m.shape
        return Window(*map(int, (*np.clip((top, bottom), 0, rows), *np.clip((left, right), 0, columns))))

    def row_column_at(self, latitude: Any, longitude: Any) -> tuple[Any, Any]:
        """Return the fractional row and column at a latitude and longitude in degrees, as numbers or arrays."""
        x, y = self.projection.to_xy(latitude, longitude)
        if not self.projection.zone:
            x = (x - self.west + 180) % 360 + self.west - 180  # some grids count to 360°
        return (self.north - y) / self.dy, (x - self.west) / self.dx

    def degrees_at(self, row: Any, column: Any) -> tuple[Any, Any]:
        """Return the latitude and longitude in degrees at a row and column, as numbers or arrays."""
        latitude, longitude = self.projection.to_degrees(self.west + column * self.dx, self.north - row * self.dy)
        return latitude, (longitude + 180) % 360 - 180

    def position_at(self, row: float, column: float) -> Position:
        return Position(*(round(float(angle), 7) for angle in self.degrees_at(row, column)))

    def cell_size_m(self, row: float) -> tuple[float, float]:
        """Return the width and the height of a cell in this row, in m."""
        east_m, north_m = (1, 1) if self.projection.zone else metres_per_degree(self.north - row * self.dy)
        return self.dx * east_m, self.dy * north_m

    def subgrid(self, window: Window, step: int = 1) -> "DemGrid":
        """Return the window as a grid. A step above 1 keeps each block's lowest cell, so that valleys stay open."""
        heights = self.heights_m[window.slices]
        step = max(min(step, *heights.shape), 1)
        if step > 1:
            rows, columns = (size // step * step for size in heights.shape)
            heights = np.fmin.reduce([heights[first:rows:step] for first in range(step)])
            heights = np.fmin.reduce([heights[:, first:columns:step] for first in range(step)])
        middle = (step - 1) / 2
        west, north = self.west + (window.left + middle) * self.dx, self.north - (window.top + middle) * self.dy
        return replace(self, heights_m=heights, west=west, north=north, dx=self.dx * step, dy=self.dy * step)

    @cached_property
    def is_beyond_data(self) -> Mask:
        """A mask of the large voids at the border, as round a clipped DEM or in place of a missing tile."""
        from scipy.ndimage import label

        void = np.isnan(self.heights_m)
        if not (void[[0, -1]].any() or void[:, [0, -1]].any()):
            return np.broadcast_to(False, void.shape)
        labels, count = label(void)
        is_margin = np.zeros(count + 1, bool)
        is_margin[labels[[0, -1]]] = is_margin[labels[:, [0, -1]]] = True
        is_margin &= np.bincount(labels[void], minlength=count + 1) >= min(MIN_MARGIN_CELLS, void.size / 50)
        return np.asarray(is_margin[labels])

    def land_cell_at(self, position: Position) -> tuple[int, int]:
        """Return the row and column of a position. Raises `InputError` off the grid, in a void or at sea."""
        row, column = (round(float(index)) for index in self.row_column_at(*position))
        rows, columns = self.heights_m.shape
        if not (0 <= row < rows and 0 <= column < columns):
            message = _(
                "{position} is outside the elevation model, which runs from {first} to {last}. Check the "
                "position and its signs, or add the tile {tile}."
            )
            first, last = self.position_at(rows - 1, 0), self.position_at(0, columns - 1)
            raise InputError(message.format(position=position, first=first, last=last, tile=position.tile))
        if np.isnan(self.heights_m[row, column]):
            message = _(
                "The elevation model has no height at {position}: it is a void, or the sea. Move the point, "
                "or use a model without voids, such as Copernicus GLO-30."
            )
            raise InputError(message.format(position=position))
        if not self.heights_m[self.clip_window(row - 1, row + 2, column - 1, column + 2).slices].any():
            raise InputError(_("{position} is at sea. Move the point onto the stream.").format(position=position))
        return row, column


def check_cell_count(rows: int, columns: int) -> None:
    """Raise `InputError` if a DEM of this size has more cells than the limit, `MAX_CELLS`."""
    if rows * columns > MAX_CELLS:
        message = _(
            "The elevation model has {count} million cells, and the limit is {most} million. Use only the "
            "tiles round the catchment, or clip the model in a GIS."
        )
        raise InputError(message.format(count=math.ceil(rows * columns / 10**6), most=MAX_CELLS // 10**6))
