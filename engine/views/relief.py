"""The ground as a map shows it: shaded relief, contours and a scale bar."""

import math
from typing import NamedTuple
import numpy as np
from ..core import Array
from ..terrain.dem_grid import DemGrid

LOW_GROUND, HIGH_GROUND, NO_GROUND, SEA = (214, 228, 200), (250, 243, 230), (241, 244, 247), (196, 222, 240)
MAX_INTERVALS, INDEX_EVERY = 40, 5  # so many intervals span the relief, and every fifth contour is bold and labelled
MIN_LABELLED_SHARE = 0.25  # of the map's width, for the length of a contour that gets a label


class Contours(NamedTuple):
    """Contours in a grid's rows and columns. In each array of points, a row of NaN parts one line from the next."""

    interval_m: float
    thin: Array
    bold: Array
    labels: list[tuple[str, Array]]  # the elevation in m, and its place


def round_below(limit: float) -> float:
    """Return the largest of 1, 2 or 5 times a power of ten that is at most the limit, and at least 1."""
    power = 10.0 ** math.floor(math.log10(max(limit, 1)))
    return max(power * factor for factor in (1, 2, 5) if power * factor <= max(limit, 1))


def find_contours(grid: DemGrid) -> Contours:
    """Return the grid's contours at a round interval, which are none where it has no heights."""
    from contourpy import contour_generator

    heights_m, gap = grid.heights_m, np.full((1, 2), np.nan)
    if np.isnan(heights_m).all() or min(heights_m.shape) < 2:
        return Contours(0, gap, gap, [])
    low_m, high_m = np.nanmin(heights_m), np.nanmax(heights_m)
    interval_m = round_below(max(2.5 * (high_m - low_m) / MAX_INTERVALS, 5))
    generator, thin, bold, labels = contour_generator(z=heights_m), [gap], [gap], []
    for number in range(math.ceil(low_m / interval_m), math.floor(high_m / interval_m) + 1):
        lines = [np.asarray(line)[:, ::-1] for line in generator.lines(number * interval_m)]
        (thin if number % INDEX_EVERY else bold).extend(part for line in lines for part in (line, gap))
        for line in lines:
            if not number % INDEX_EVERY and len(line) > MIN_LABELLED_SHARE * heights_m.shape[1]:
                labels.append((f"{number * interval_m:.0f}", line[len(line) // 2]))
    return Contours(interval_m, np.vstack(thin), np.vstack(bold), labels)


def hillshade_rgb(grid: DemGrid) -> Array:
    """Return the shaded relief as (rows, columns, RGB) from 0 to 255: paler with height, lit from the north-west."""
    heights = grid.heights_m.astype(float)
    void = np.isnan(heights)
    if void.all() or min(heights.shape) < 2:
        return np.full((*heights.shape, 3), NO_GROUND, float)
    width_m, height_m = grid.cell_size_m(len(heights) / 2)
    southward, eastward = (np.nan_to_num(slope) for slope in np.gradient(heights, height_m, width_m))
    exaggeration = np.clip(0.35 / (np.hypot(southward, eastward).mean() + 1e-9), 1, 8)  # so that low hills show too
    southward, eastward = exaggeration * southward, exaggeration * eastward
    light = (1 + (southward + eastward) / 2**0.5) / np.sqrt(2 + 2 * (southward**2 + eastward**2))
    share = np.nan_to_num((heights - np.nanmin(heights)) / (np.ptp(heights[~void]) or 1))[..., None]
    colours = (share * HIGH_GROUND + (1 - share) * LOW_GROUND) * (0.52 + 0.52 * light.clip(0, 0.92))[..., None]
    colours[void], colours[heights == 0] = NO_GROUND, SEA
    return np.asarray(colours)


def scale_bar(width_m: float) -> tuple[float, str]:
    """Return a round length in m of up to a quarter of the map's width, and its label."""
    length_m = round_below(width_m / 4)
    return length_m, f"{length_m / 1000:.0f} km" if length_m >= 1000 else f"{length_m:.0f} m"
