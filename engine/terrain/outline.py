"""A catchment's outline: its area on the ellipsoid, its tracing on a DEM, and checks that it encloses its land once."""

import math
from dataclasses import dataclass, replace
import numpy as np
from ..core import Array, InputError, Mask, Notice, _
from .positions import ECCENTRICITY_SQUARED, EQUATOR_RADIUS_M, Position

MAX_OUTLINE_POINTS = 8000
SCAN_LINES, MAX_CROSSINGS, MAX_RINGS = 400, 2_000_000, 1000  # the checks scan lines of latitude
MAX_CROSSED_SHARE, MAX_OVERLAP_SHARE, MAX_SLIVER_SHARE = 0.01, 0.02, 0.05  # of the area; less is harmless (judgements)
MIN_LEFT_OUT_KM = 0.1


@dataclass(frozen=True, eq=False)
class Outline:
    """Polygons, each an outer ring and then its holes. A ring has a row of latitude and longitude for each point."""

    polygons: tuple[tuple[Array, ...], ...]
    left_out_km: float = 0.0  # of the track that it came from, before and after the loop
    wild_fixes: int = 0  # the number of outlying GPS fixes that were dropped from that track

    @property
    def rings(self) -> list[Array]:
        """Every polygon's outer ring and holes, each with a row of latitude and longitude in degrees for each point."""
        return [ring for polygon in self.polygons for ring in polygon]

    @property
    def area_km2(self) -> float:
        sizes = ([abs(signed_area_km2(ring)) for ring in polygon] for polygon in self.polygons)
        return sum(outer - sum(holes) for outer, *holes in sizes)

    def unwrapped(self) -> "Outline":
        """Return the outline with longitudes that run on past 180°, where it lies across that meridian."""
        first = self.rings[0][0, 1]
        return Outline(tuple(tuple(unwrap_longitudes(ring, first) for ring in polygon) for polygon in self.polygons))

    def oriented(self) -> "Outline":
        """Return the outline with its outer rings anticlockwise and its holes clockwise."""
        polygons = []
        for outer, *holes in self.polygons:
            clockwise = (hole if signed_area_km2(hole) < 0 else hole[::-1] for hole in holes)
            polygons.append((outer[::-1] if signed_area_km2(outer) < 0 else outer, *clockwise))
        return Outline(tuple(polygons))

    def thinned(self) -> "Outline":
        """Return the outline with few enough points to draw and to save."""
        step = math.ceil(sum(map(len, self.rings)) / MAX_OUTLINE_POINTS)

        def thin_ring(ring: Array) -> Array:
            return np.vstack([ring[: -1 : max(min(step, len(ring) // 8), 1)], ring[:1]])

        return replace(self, polygons=tuple(tuple(map(thin_ring, polygon)) for polygon in self.polygons))


def unwrap_longitudes(degrees: Array, longitude: float) -> Array:
    """Return these latitudes and longitudes with each longitude within 180° of this one."""
    return np.column_stack([degrees[:, 0], degrees[:, 1] + 360 * np.rint((longitude - degrees[:, 1]) / 360)])


def signed_area_km2(ring: Array) -> float:
    """Return the area of a ring of latitudes and longitudes in km2, positive if it runs anticlockwise.

    It is the shoelace formula on the WGS 84 ellipsoid's cylindrical equal-area projection, x = a lon and y = a q / 2,
    so the ring must not enclose a pole. Source of q: Snyder (1987), Map Projections: A Working Manual, equation 3-12.
    """
    sine, eccentricity = np.sin(np.radians(ring[:, 0])), ECCENTRICITY_SQUARED**0.5
    q = sine / (1 - ECCENTRICITY_SQUARED * sine**2) + np.arctanh(eccentricity * sine) / eccentricity
    x = np.unwrap(np.radians(ring[:, 1]))
    y = (q - q[0]) * (1 - ECCENTRICITY_SQUARED) / 2
    return float(((x - np.roll(x, -1)) * (y + np.roll(y, -1))).sum() / 2 * EQUATOR_RADIUS_M**2 / 1e6)


def trace_boundary(mask: Mask) -> tuple[Array, Array]:
    """Return the rows and columns of a closed line round the masked cells, through the middles of their outer sides."""
    # The cells must be connected, if only by corners, and none may lie at the border of the mask.
    row, column = divmod(int(mask.argmax()), mask.shape[1])
    down, across = -1, 0  # the side that is being walked faces this way
    start, points = (row, column, down, across), list[tuple[float, float]]()
    while not points or (row, column, down, across) != start:
        points.append((row + down / 2, column + across / 2))
        step_down, step_across = -across, down  # the direction of the walk
        if mask[row + step_down + down, column + step_across + across]:
            row, column = row + step_down + down, column + step_across + across
            down, across = -step_down, -step_across
        elif mask[row + step_down, column + step_across]:
            row, column = row + step_down, column + step_across
        else:
            down, across = step_down, step_across
    rows, columns = np.array([*points, points[0]]).T
    return rows, columns


def check_ring_count(count: int) -> None:
    if count > MAX_RINGS:
        raise InputError(_("This file has too many outlines. Save the catchment's alone."))


def check_outline(outline: Outline) -> None:
    """Raise `InputError` if a ring crosses itself, a hole lies outside its polygon, parts overlap or the area is 0."""
    check_ring_count(len(outline.rings))
    sizes_km2 = [abs(signed_area_km2(outer)) for outer, *_holes in outline.polygons]
    for polygon, size_km2 in zip(outline.polygons, sizes_km2, strict=True):
        share, place = _winding_error(Outline((polygon,)))
        if place and share * size_km2 >= MAX_CROSSED_SHARE * sum(sizes_km2) * (1 - share):
            message = _(
                "The outline crosses itself or one of its holes near {position}, so its area would be wrong. Put its "
                "points in order round the catchment, in Google Earth or a GIS."
            )
            raise InputError(message.format(position=place))
    if len(outline.polygons) > 1 and _winding_error(outline)[0] > MAX_OVERLAP_SHARE:
        raise InputError(_("The outlines in this file overlap. Save the catchment's alone."))
    if not outline.area_km2 > 0:
        raise InputError(_("This file has no outline. Draw the catchment as a polygon."))


def outline_notices(outline: Outline) -> list[Notice]:
    """Return cautions for an outline of several sizeable parts, and for what was left out of a GPS track."""
    notices = []
    largest_km2 = max(Outline((polygon,)).area_km2 for polygon in outline.polygons)
    if largest_km2 < (1 - MAX_SLIVER_SHARE) * outline.area_km2:
        notices.append(Notice.caution("outline_has_several_parts", count=len(outline.polygons), area=largest_km2))
    if outline.left_out_km > MIN_LEFT_OUT_KM:
        notices.append(Notice.caution("track_trimmed_to_loop", length=outline.left_out_km))
    if outline.wild_fixes:
        notices.append(Notice.caution("gps_outliers_dropped", count=outline.wild_fixes))
    return notices


def _winding_error(outline: Outline) -> tuple[float, Position | None]:
    """Return the share of the outline's land with a winding number other than 1, and where it is widest, if any."""
    rings = outline.unwrapped().oriented().rings
    starts, ends = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])
    south, north = starts[:, 0].min(), starts[:, 0].max()
    if not (latitude_travel := abs(ends[:, 0] - starts[:, 0]).sum()):
        return 0, None
    spacing = max((north - south) / SCAN_LINES, latitude_travel / MAX_CROSSINGS)
    start_lines, end_lines = (np.rint((points[:, 0] - south) / spacing).astype(int) for points in (starts, ends))
    counts = abs(end_lines - start_lines)
    edges = np.repeat(np.arange(len(counts)), counts)  # from here on, one item for each crossing of a scan line
    lines = np.minimum(start_lines, end_lines)[edges] + np.arange(len(edges)) - (counts.cumsum() - counts)[edges]
    latitudes = south + (lines + 0.5) * spacing
    north_runs, east_runs = (ends - starts)[edges].T
    longitudes = starts[edges, 1] + (latitudes - starts[edges, 0]) * east_runs / north_runs
    order = np.lexsort((longitudes, lines))
    windings = np.cumsum(-np.sign(north_runs)[order])[:-1]  # 0 again at the end of each line
    widths = np.diff(longitudes[order]) * (windings != 0)
    if not (wrong_widths := widths * (windings != 1)).any():
        return 0, None
    worst = order[wrong_widths.argmax()]
    place = Position(float(latitudes[worst]), float(longitudes[worst] + wrong_widths.max() / 2 + 180) % 360 - 180)
    return float(wrong_widths.sum() / widths.sum()), place
