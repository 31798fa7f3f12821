"""A study's map: derived from the files that a TOML study names, or stored whole in a saved one."""

import base64
from dataclasses import fields, replace
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any
import numpy as np
from pydantic import ConfigDict, TypeAdapter
from ..core import Array, InputError, _
from ..study import Study
from ..study.from_map import with_terrain
from ..terrain.catchment import Catchment
from ..terrain.dem_grid import DemGrid
from ..terrain.outline import MAX_OUTLINE_POINTS, Outline
from ..terrain.projection import Projection
from ..terrain.route import Route
from ..terrain.site_map import MAX_SIDE_CELLS, MAX_STREAM_SEGMENTS, Relief, SiteMap, make_site_map

if TYPE_CHECKING:
    from ..terrain.delineation import Delineator

HEIGHT_LEVELS = 65_534  # of height in a saved relief, whose 0 is a void
ROUTE_FIGURES: dict[str, Any] = {field.name: field.type for field in fields(Route) if field.type in (int, float)}
MAX_MAGNITUDE = 1e8  # no saved number is larger


def with_map(folder: Path, study: Study, delineator: "Delineator | None" = None) -> Study:
    """Return the study with its outline and grid read, or this grid taken, and the keys that they give filled in."""
    if not (terrain := study.terrain):
        return study
    from ..terrain.delineation import Delineator
    from ..terrain.dem_files import read_dem
    from ..terrain.shape_files import read_outline, read_shapes
    from ..terrain.tracks import walked_route

    saved_outline = terrain.data.own_outline if terrain.data else None
    try:
        grids = [folder / name.replace("\\", "/") for name in terrain.files]
        outline_path = terrain.outline and folder / terrain.outline.replace("\\", "/")
        outline = read_outline(outline_path, terrain.crs).outline if outline_path else saved_outline
        if not (outline or (grids and study.site.position)):
            raise InputError(_("Give an elevation model and the site's latitude and longitude, or an outline."))
        delineator = delineator or (Delineator(read_dem(grids, terrain.crs)) if grids else None)
        for key in ("canal_track", "penstock_track"):
            if isinstance(name := getattr(terrain, key), str):
                lines = read_shapes(folder / name.replace("\\", "/"), terrain.crs).lines
                terrain = terrain.changed(**{key: walked_route([line for _title, line in lines])})
        site_map = make_site_map(delineator, outline, study.site.position, terrain.waypoints(study.plant))
    except InputError as error:
        raise InputError(str(error), error.key or "terrain") from error
    names = tuple(PureWindowsPath(name).name for name in terrain.files)  # they are never opened again
    outline_name = terrain.outline and PureWindowsPath(terrain.outline).name
    return with_terrain(study, terrain.changed(file=names or None, outline=outline_name, data=site_map))


def map_to_json(site_map: SiteMap) -> dict[str, Any]:
    """Return the map as JSON data, with its heights rounded to 16 bits."""
    grid = site_map.relief.grid
    known = grid.heights_m[~np.isnan(grid.heights_m)]
    low_m, span_m = (float(known.min()), float(np.ptp(known)) or 1.0) if known.size else (0.0, 1.0)
    levels = np.nan_to_num(np.rint((grid.heights_m - low_m) / span_m * HEIGHT_LEVELS) + 1)
    return {
        "placing": [*map(float, (grid.west, grid.north, grid.dx, grid.dy)), low_m, span_m],
        "projection": [grid.projection.zone, grid.projection.south],
        "columns": levels.shape[1],
        "levels": _to_base64(levels, "<u2"),
        "streams": _to_base64(site_map.relief.streams, "<f4"),
        "catchment": site_map.catchment and _catchment_to_json(site_map.catchment),
        "gauged": site_map.gauged and _catchment_to_json(site_map.gauged),
        "route": site_map.route and _to_base64(np.array([site_map.route.distances_m, site_map.route.ground_m])),
        "layout": site_map.route and _layout_to_json(site_map.route),
        "outline": site_map.own_outline and _outline_to_json(site_map.own_outline),
        "left_out": site_map.own_outline and [site_map.own_outline.left_out_km, site_map.own_outline.wild_fixes],
    }


def map_from_json(keys: dict[str, Any]) -> SiteMap:
    """Return the map in this JSON data, or raise `ValueError`, `TypeError` or `LookupError` if it is damaged."""
    west, north, dx, dy, low_m, span_m = _checked(np.array(keys["placing"], float), 6).tolist()
    levels = _from_base64(keys["levels"], (MAX_SIDE_CELLS + 1) ** 2, "<u2").reshape(-1, int(keys["columns"]))
    projection = Projection(int(keys["projection"][0]), bool(keys["projection"][1]))
    if not (levels.size and min(dx, dy) > 1e-9 and 0 <= projection.zone <= 60):
        raise ValueError("not a relief")
    heights_m = np.where(levels, low_m + (levels - 1) * span_m / HEIGHT_LEVELS, np.nan)
    grid = DemGrid(heights_m, west, north, dx, dy, projection)
    relief = Relief(grid, _from_base64(keys["streams"], 8 * MAX_STREAM_SEGMENTS, "<f4").reshape(-1, 2, 2))
    catchment, gauged = (_catchment_from_json(keys[name]) if keys[name] else None for name in ("catchment", "gauged"))
    left_out_km, wild_fixes = _checked(np.array(keys.get("left_out") or (0, 0), float), 2).tolist()
    outline = _outline_from_json(keys["outline"]) if keys["outline"] else None
    outline = outline and replace(outline, left_out_km=left_out_km, wild_fixes=int(wild_fixes))
    return SiteMap(relief, catchment, gauged, _route_from_json(keys) if keys["route"] else None, outline)


def _layout_to_json(route: Route) -> dict[str, Any]:
    return {name: getattr(route, name) for name in ROUTE_FIGURES} | {"degrees": _to_base64(route.degrees)}


def _route_from_json(keys: dict[str, Any]) -> Route:
    """Return the route in a map's JSON data, or raise `ValueError`. An older study's has no positions."""
    distances_m, ground_m = _from_base64(keys["route"], 2 * MAX_OUTLINE_POINTS).reshape(2, -1)
    if not (layout := keys.get("layout")):
        return Route(distances_m, ground_m, np.empty((0, 2)))
    degrees = _from_base64(layout["degrees"], 2 * MAX_OUTLINE_POINTS).reshape(len(ground_m), 2)
    figures = {name: kind(layout[name]) for name, kind in ROUTE_FIGURES.items() if name in layout}
    _checked(np.array([*figures.values()], float), len(figures))
    route = Route(distances_m, ground_m, degrees, **figures)
    if not (0 <= route.forebay_station < len(ground_m) and min(route.crossings, route.hillside_deg) >= 0):
        raise ValueError("not a route")
    return route


def _to_base64(values: Array, dtype: str = "<f8") -> str:
    """Return the array's values as base64 text of their raw bytes in this dtype, without its shape."""
    return base64.b64encode(values.astype(dtype).tobytes()).decode()


def _from_base64(text: str, max_size: int, dtype: str = "<f8") -> Array:
    """Return the flat array of floats in this base64 text, or raise `ValueError` if they are too many or too large."""
    if len(text) > 11 * max_size:
        raise ValueError("too long for a map")
    return _checked(np.frombuffer(base64.b64decode(text), dtype).astype(float), max_size)


def _checked(values: Array, max_size: int) -> Array:
    if values.size > max_size or not (abs(values) < MAX_MAGNITUDE).all():
        raise ValueError("not the numbers of a map")
    return values


def _outline_to_json(outline: Outline) -> list[list[str]]:
    """Return a list of rings for each polygon, each ring being its latitudes and longitudes as base64 text."""
    return [[_to_base64(ring) for ring in polygon] for polygon in outline.polygons]


def _outline_from_json(keys: list[list[str]]) -> Outline:
    """Return the outline in these lists of base64 rings, one list for each polygon, or raise `ValueError`."""
    polygons = (tuple(_from_base64(ring, 4 * MAX_OUTLINE_POINTS).reshape(-1, 2) for ring in rings) for rings in keys)
    outline = Outline(tuple(polygons))
    if not (outline.area_km2 >= 0 and abs(_checked(np.vstack(outline.rings), 100 * MAX_OUTLINE_POINTS)).max() <= 180):
        raise ValueError("not an outline")
    return outline


def _catchment_to_json(catchment: Catchment) -> dict[str, Any]:
    return vars(catchment) | {"outline": _outline_to_json(catchment.outline)}


def _catchment_from_json(keys: dict[str, Any]) -> Catchment:
    """Return the catchment in this saved JSON data, or raise `ValueError` if a field is mistyped or implausible."""
    strict = ConfigDict(allow_inf_nan=False)
    kinds: dict[str, Any] = {field.name: field.type for field in fields(Catchment) if field.name in keys}
    del kinds["outline"]
    facts = {name: TypeAdapter(kind, config=strict).validate_python(keys[name]) for name, kind in kinds.items()}
    catchment = Catchment(_outline_from_json(keys["outline"]), **facts)
    _checked(np.array([*catchment.asked, *catchment.outlet, catchment.area_km2, catchment.range_m]), 6)
    return catchment
