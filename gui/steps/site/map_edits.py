"""The changes that the user's actions on the map make to the study's terrain. They run in the background."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from engine.core import InputError, Message, _
from engine.study import Study, Terrain
from engine.study.terrain import NO_WALKS
from engine.terrain.map_files import SIDECARS, UNREAD_SIDECARS
from engine.terrain.positions import Position
from engine.terrain.route import MAX_GAP_M, Fixes
from engine.terrain.site_map import make_site_map

NEEDS_GRID = Message("This needs the elevation model, which a saved study does not keep in full. Drop it here.")


@dataclass(frozen=True)
class MapEdit:
    """The terrain after an action on the map, with anything that the user must be told or asked."""

    terrain: Terrain
    intake: Position | None = None  # the site's new position, if it moves
    points: tuple[tuple[str, Position], ...] = ()  # from a file, for the user to choose among
    problem: str = ""
    track_km2: float | None = None  # the area inside a GPS track, which the user may choose as the outline
    track_note: str = ""  # why a line in a file cannot be the outline
    walked: Fixes = ()  # a file's lines, which the user may choose as the canal or the penstock


def redelineate(study: Study, terrain: Terrain, intake: Position | None) -> Terrain:
    if not ((current_map := terrain.data) and current_map.delineator):
        return terrain
    waypoints = terrain.waypoints(study.plant)
    return terrain.changed(data=make_site_map(current_map.delineator, current_map.own_outline, intake, waypoints))


def place_point(study: Study, key: str, position: Position | None, with_canal: bool) -> MapEdit:
    terrain = study.terrain or Terrain()
    if not (terrain.data and terrain.data.delineator):
        if key != "intake" or (terrain.data and terrain.data.catchment):
            raise InputError(NEEDS_GRID)
        return MapEdit(terrain, intake=position)
    if key == "intake" and position:
        on_stream = terrain.data.delineator.stream_cell_near(position)
        moved = terrain.changed(forebay=None, exact_intake=on_stream)
        return _moved_end(study, moved, on_stream or position)
    if key == "powerhouse" and not terrain.powerhouse:
        return change_layout(study, powerhouse=position, canal=with_canal)
    if key == "powerhouse" and study.site.position:
        return _moved_end(study, terrain.changed(powerhouse=position, forebay=None), study.site.position)
    return change_layout(study, **{key: position}, **({"canal": True} if key == "forebay" else {}))


def starts_with_canal(study: Study, new_plant: dict[str, Any]) -> bool:
    """Return whether the first route gets a canal: as the user chose, or else unless they typed a penstock alone."""
    if study.terrain and study.terrain.canal is not None:
        return study.terrain.canal
    keys = dict(study.plant or new_plant)
    return bool(keys.get("canal") or not keys.get("penstock_length_m"))


def change_layout(study: Study, **keys: object) -> MapEdit:
    if not ((terrain := study.terrain) and terrain.data and terrain.data.delineator):
        raise InputError(NEEDS_GRID)
    if not study.site.position:
        raise InputError(_("Place the intake first."))
    if not (terrain.powerhouse or keys.keys() & {"powerhouse", "gauging_site", "line_end"} or keys.keys() == {"canal"}):
        raise InputError(_("Place the powerhouse first."))
    return MapEdit(redelineate(study, terrain.changed(**keys), study.site.position))


def _moved_end(study: Study, terrain: Terrain, intake: Position) -> MapEdit:
    """Return the edit that lays the route out between its new ends, without any walked route that they have left."""
    for dropped in ([], ["penstock_track"], ["canal_track"], list(NO_WALKS)):
        moved = redelineate(study, terrain.changed(**dict.fromkeys(dropped, ())), intake)
        route = moved.data.route if moved.data else None
        if not route or route.gap_m <= MAX_GAP_M:
            break
    note = _("A walked route does not reach this point, and is dropped.") if dropped else ""
    return MapEdit(moved, intake, track_note=note)


def add_map_files(study: Study, paths: Sequence[Path], crs: str | None, take_track: bool = False) -> MapEdit:
    """Return the edit that adds these files. New tiles join the elevation model if they adjoin it, or replace it."""
    from engine.terrain.delineation import Delineator
    from engine.terrain.dem_files import extends_grid, mosaic_tiles, read_dem
    from engine.terrain.shape_files import holds_shapes, read_shapes
    from engine.terrain.tracks import walked_route

    terrain, intake, old_map = study.terrain or Terrain(), study.site.position, study.site_map
    delineator, outline = (old_map.delineator, old_map.own_outline) if old_map else (None, None)
    paths = [path for path in paths if path.suffix.lower() not in (*SIDECARS, *UNREAD_SIDECARS)] or paths
    shape_paths = list(filter(holds_shapes, paths))
    edit = MapEdit(terrain)
    for path in shape_paths:
        shapes = read_shapes(path, crs)
        edit = replace(edit, points=edit.points + shapes.points)
        if shapes.track_error:
            advice = _("To use it as a canal or a penstock, place the powerhouse first.")
            edit = replace(edit, track_note=f"{path.name}: {shapes.track_error} {advice}")
        if shapes.lines and delineator and terrain.powerhouse:
            with suppress(InputError):  # A track that is too long for a route may still be an outline.
                edit = replace(edit, walked=walked_route([line for _name, line in shapes.lines]), track_note="")
        if shapes.outline and shapes.is_track and (shapes.points or edit.walked) and not take_track:
            edit = replace(edit, track_km2=shapes.outline.area_km2)
        elif shapes.outline:
            outline = shapes.outline
            terrain = terrain.changed(outline=path.name)
    if grids := [path for path in paths if path not in shape_paths]:
        grid, names = read_dem(grids, crs), tuple(path.name for path in grids)
        if delineator and extends_grid(delineator.grid, grid):
            grid, names = mosaic_tiles([delineator.grid, grid]), (*terrain.files, *names)
        delineator = Delineator(grid)
        terrain = terrain.changed(file=names, crs=crs)
    if old_map and old_map.catchment and not delineator:
        current_map = replace(old_map, own_outline=outline.thinned() if outline else None)
        return replace(edit, terrain=terrain.changed(data=current_map))
    # Points that are not on the grid are dropped, first the others and then the intake, so that the grid is shown.
    bare = terrain.changed(powerhouse=None, gauging_site=None, forebay=None, canal_track=(), penstock_track=())
    for placed, outlet in ((terrain, intake), (bare, intake), (bare, None)):
        try:
            data = make_site_map(delineator, outline, outlet, placed.waypoints(study.plant))
            return replace(edit, terrain=placed.changed(data=data))
        except InputError as error:
            edit = replace(edit, problem=str(error))
    return edit
