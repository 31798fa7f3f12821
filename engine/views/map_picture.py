"""The map as a finished picture for the report."""

import numpy as np
from ..core import Array, _
from ..study import Study
from ..terrain.dem_grid import Window
from ..terrain.site_map import window_around
from . import site_map
from .raster import Picture, draw_segments, segments, text_strokes, to_picture
from .relief import NO_GROUND, find_contours, hillshade_rgb, scale_bar
from .site_map import CONTOUR, INK, MARKERS, PAPER, STREAM

WIDTH, HEIGHT, LABEL_MARGIN = 1080, 800, 50
MAX_CLOSER_SHARE = 0.2  # of the whole map, for a closer one to be worth its room


def map_picture(study: Study) -> Picture | None:
    """Return the shaded map with its streams, catchment and layout, or None if the study has no outline."""
    if not (study.site_map and study.site_map.outline):
        return None
    return _picture(study, study.site_map.relief.grid.full_window, _("Map"))


def layout_picture(study: Study) -> Picture | None:
    """Return a closer map of the route, or None if there is none or the whole map shows it well enough."""
    if not (study.site_map and study.site_map.route):
        return None
    grid = study.site_map.relief.grid
    window = window_around(grid, site_map.route_degrees([study]), min_cells=12)
    is_closer = 4 < window.cell_count < MAX_CLOSER_SHARE * grid.full_window.cell_count
    return _picture(study, window, _("Layout")) if is_closer else None


def _picture(study: Study, window: Window, title: str) -> Picture:
    from scipy.ndimage import map_coordinates

    assert study.site_map
    relief = study.site_map.relief
    grid = relief.grid.subgrid(window)
    shape = np.array(grid.heights_m.shape)
    cell_m = np.array(grid.cell_size_m(grid.full_window.bottom / 2))[::-1]  # height and width
    pixel_m = float((shape * cell_m / (HEIGHT, WIDTH)).max())
    zoom, middle = cell_m / pixel_m, np.array([HEIGHT - 1, WIDTH - 1]) / 2

    def cells_to_pixels(cells: Array) -> Array:
        return np.asarray((cells - (shape - 1) / 2) * zoom + middle)

    def degrees_to_pixels(degrees: Array) -> Array:
        return cells_to_pixels(np.column_stack(grid.row_column_at(*degrees.T)))

    cells = (np.indices((HEIGHT, WIDTH)).T - middle) / zoom + (shape - 1) / 2
    layers = zip(hillshade_rgb(grid).transpose(2, 0, 1), NO_GROUND, strict=True)
    canvas = np.dstack([map_coordinates(layer, cells.T, order=1, cval=beyond) for layer, beyond in layers])
    contours = find_contours(grid)
    for points, half_width in ((contours.thin, 0.05), (contours.bold, 0.5)):
        draw_segments(canvas, segments(cells_to_pixels(points)), CONTOUR, half_width)
    streams = relief.streams - (window.top, window.left)
    is_inside = ((streams >= 0) & (streams <= shape - 1)).all(axis=(1, 2))
    draw_segments(canvas, cells_to_pixels(streams[is_inside]), STREAM, 0.8)
    places = ((text, cells_to_pixels(place)) for text, place in contours.labels)
    inside = ((text, place) for text, place in places if (abs(place - middle) < middle - LABEL_MARGIN).all())
    _draw_lettering(canvas, [line for text, place in inside for line in text_strokes(text, *place - (6, 20))], 0.6)
    for degrees, colour in site_map.map_lines(study):
        draw_segments(canvas, segments(degrees_to_pixels(degrees)), colour, 1.8)
    for key, point in site_map.map_points(study).items():
        for size, colour in ((10, PAPER), (7, MARKERS[key].colour), (3, MARKERS[key].colour)):
            outline = degrees_to_pixels(np.array([point])) + size * site_map.marker_corners(MARKERS[key])
            draw_segments(canvas, segments(outline), colour, 3)
    length_m, label = scale_bar(WIDTH * pixel_m)
    right, bottom = 30 + length_m / pixel_m, HEIGHT - 28
    bar = np.array([(bottom - 8, 30), (bottom, 30), (bottom, right), (bottom - 8, right)])
    north_arrow = np.array([(100, 0), (54, 0), (68, -8), (54, 0), (68, 8)]) + np.array([0, WIDTH - 40])
    letters = text_strokes(label, bottom - 26, 42) + text_strokes("N", 32, WIDTH - 44)
    _draw_lettering(canvas, [bar, north_arrow, *letters], 0.9)
    legend = [_("Orange line: the catchment."), *(_(MARKERS[key].legend) for key in site_map.map_points(study))]
    legend += [_("Contours every {interval:g} m.").format(interval=contours.interval_m)] if contours.interval_m else []
    return to_picture(title, canvas, " ".join(legend))


def _draw_lettering(canvas: Array, lines: list[Array], half_width: float) -> None:
    for colour, edge in ((PAPER, 2.5), (INK, 0)) if lines else ():
        draw_segments(canvas, np.vstack([segments(line) for line in lines]), colour, half_width + edge)
