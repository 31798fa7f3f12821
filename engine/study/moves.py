"""Keeping measured flows and a typed head at their place when a point is moved, unless the move corrects a mistake.

A table of flows with no area of its own is at the intake. So when the intake moves, the table is given the old area.
"""

import math
from collections.abc import Sequence
from typing import get_args
import numpy as np
from ..terrain.catchment import Catchment, round_area_km2
from ..terrain.outline import Outline
from ..terrain.positions import Position
from ..terrain.site_map import SiteMap
from . import MAX_AREA_KM2, MIN_AREA_KM2, LastIntake, LeftBehind, MeasuredTable, Site, Study, Terrain

MEASURED_TABLES: tuple[MeasuredTable, ...] = get_args(MeasuredTable)
SAME_OUTLET_M = 1
OUTLINE_MARGIN_M = 500  # an intake may lie so far outside the bounds of its outline
SAME_PLACE_M = 30  # one cell of the usual grids
SHORTEST_MOVE_M = 250  # with no grid, a position that changes by less was only typed to more digits
FARTHEST_MOVE_M = 100_000  # a position that changes by more was mistyped: no intake moves so far


def with_move_noted(study: Study, terrain: Terrain, typed_head_m: float | None) -> tuple[Study, Terrain]:
    """Return the study and the new terrain, after any move of a point that the change of map implies.

    The study keeps its old map, but flows that are left behind get the old area. The terrain records the old place.
    """
    old = study.terrain or Terrain()
    study = _with_gauging_site(study, old, terrain)
    before = old.before_move.changed(flows=left_behind(study), last_intake=_intake_of_outline(study, terrain.data))
    if terrain.powerhouse != old.powerhouse:
        terrain = terrain.changed(surveyed_head_m=None)
    if not (last := _last_intake(study, terrain, typed_head_m)):
        return study, terrain.changed(before_move=before)
    catchment = terrain.data.catchment if terrain.data else None
    intake_moved = study.site.position not in (None, last.position) and not _is_at(catchment, last.outlet)
    if intake_moved:
        study, places = _with_flows_left(study, terrain, last, catchment)
        before, terrain = before.changed(flows=places), terrain.changed(surveyed_head_m=None)
    elif not (catchment or before.last_intake) and (last.tables or last.gross_head_m):
        before = before.changed(last_intake=last)
    any_moved = intake_moved or terrain.powerhouse != old.powerhouse
    if any_moved and typed_head_m and typed_head_m == last.gross_head_m:
        earlier_m = before.head_change_m if before.gross_head_m == typed_head_m else 0.0
        if change_m := _head_change_m(old.data, terrain.data, last if intake_moved else None):
            before = before.changed(gross_head_m=typed_head_m, head_change_m=round(earlier_m + change_m, 1))
    return study, terrain.changed(before_move=before)


def with_site_typed(before: Study, site: Site) -> Study:
    """Return the study with this site. Where no grid follows its position, the flows are left at the old one.

    Flows that were left at the typed position are taken up again.
    """
    study = before.changed(site=site)
    old, position, terrain = before.site, site.position, before.terrain or Terrain()
    if not (position and old.position) or (terrain.data and terrain.data.delineator):
        return study
    if terrain.data and terrain.data.catchment and terrain.from_map.get("area_km2", old.area_km2) != old.area_km2:
        return study  # that area may have been typed for either place, which only the grid can tell; a caution says so

    def is_a_move_from(place: tuple[float, float]) -> bool:
        return SHORTEST_MOVE_M < position.metres_to(Position(*place)) < FARTHEST_MOVE_M

    if (tables := tables_at_intake(study, terrain)) and old.area_km2 and is_a_move_from(old.position):
        places = *left_behind(study), LeftBehind(intake=old.position, area_km2=old.area_km2, tables=tables)
        study = _with_before_move(_with_area(study.changed(terrain=terrain), tables, old.area_km2), flows=places)
    for place in left_behind(before):
        if position != old.position and place.intake and not is_a_move_from(place.intake):
            study = with_flows_at_intake(study, place)
    return study


def with_old_areas_noted(before: Study, after: Study) -> Study:
    """Return `after` with a record of the flows that were at the intake `before`, and now have an area of their own."""
    areas = {name: getattr(after, name).area_km2 for name in tables_at_intake(before, before.terrain or Terrain())}
    places = left_behind(before)
    for area_km2 in dict.fromkeys(filter(None, areas.values())):
        tables = [name for name in areas if areas[name] == area_km2]
        places += (LeftBehind(area_km2=area_km2, tables=tables, mean_flow_m3s=before.site.mean_flow_m3s),)
    return _with_before_move(after.changed(terrain=after.terrain or Terrain()), flows=places) if places else after


def with_flows_at_intake(study: Study, place: LeftBehind) -> Study:
    """Return the study in which this place was a mistake, so that its flows were measured at the present intake."""
    others = tuple(other for other in left_behind(study) if other != place)
    scaled_m3s = (place.mean_flow_m3s or math.nan) * study.site.to_intake(place.area_km2)
    if math.isclose(scaled_m3s, study.site.mean_flow_m3s or 0):  # The known mean followed the mistaken area too.
        study = study.changed(site=study.site.changed(mean_flow_m3s=place.mean_flow_m3s))
    return _with_before_move(_with_area(study, place.tables, None), flows=others)


def with_flow_beside_gaugings(study: Study) -> Study:
    """Return the study with `[flow]` recorded as measured at the gaugings' former intake, if they have one."""
    places = tuple(
        place.changed(tables=(*place.tables, "flow")) if "gaugings" in place.tables else place
        for place in left_behind(study)
    )
    return _with_before_move(study, flows=places) if places else study


def with_head_confirmed(study: Study) -> Study:
    """Return the study in which the typed head was surveyed between the present points, whatever the map gives."""
    if study.terrain and study.plant:
        study = study.changed(terrain=study.terrain.changed(surveyed_head_m=study.plant.gross_head_m))
    return _with_before_move(study, gross_head_m=None, head_change_m=0.0)


def left_behind(study: Study) -> tuple[LeftBehind, ...]:
    """Return the intake's former positions, each with its area in km2 and the flow tables still measured there."""
    places = []
    for place in study.terrain.before_move.flows if study.terrain else ():
        tables = tuple(name for name in place.tables if getattr(getattr(study, name), "area_km2", 0) == place.area_km2)
        places += [place.changed(tables=tables)] if tables else []
    return tuple(places)


def tables_at_intake(study: Study, terrain: Terrain) -> tuple[MeasuredTable, ...]:
    """Return which of "gaugings", "flow" and "stage" count as measured at the intake, having no place of their own."""
    gaugings_have_place = terrain.gauging_site or (study.gaugings and study.gaugings.area_km2)
    placeless = (name for name in MEASURED_TABLES if (table := getattr(study, name)) and not table.area_km2)
    return tuple(name for name in placeless if not (gaugings_have_place and _follows_gaugings(study, name)))


def table_km2(catchment: Catchment | Outline) -> float:
    """Return a catchment's area in km2, rounded and limited to what a study key can hold."""
    return min(max(round_area_km2(catchment.area_km2), MIN_AREA_KM2), MAX_AREA_KM2)


def _last_intake(study: Study, terrain: Terrain, typed_head_m: float | None) -> LastIntake | None:
    """Return the intake's position, area, flow tables and typed head on the present or last map, or None."""
    if not (catchment := study.site_map and study.site_map.catchment):
        last = study.terrain.before_move.last_intake if study.terrain else None
        if not (last and study.site_map and study.site_map.own_outline):
            return last
        area_km2, tables = study.site.area_km2 or last.drawn_km2, tables_at_intake(study, terrain)
        return last.changed(area_km2=area_km2, tables=tables, gross_head_m=typed_head_m)
    place = {"position": catchment.asked, "outlet": catchment.outlet, "outlet_m": catchment.outlet_m}
    areas = {"drawn_km2": table_km2(catchment), "area_km2": study.site.area_km2 or table_km2(catchment)}
    return LastIntake(**place, **areas, tables=tables_at_intake(study, terrain), gross_head_m=typed_head_m)


def _intake_of_outline(study: Study, site_map: SiteMap | None) -> LastIntake | None:
    """Return the site's position as the intake of an outline that has no grid, unless it lies elsewhere."""
    if not (site_map and site_map.own_outline and not site_map.catchment and (position := study.site.position)):
        return None
    points = np.vstack(site_map.own_outline.rings)
    if position.metres_to(Position(*np.clip(position, points.min(axis=0), points.max(axis=0)))) > OUTLINE_MARGIN_M:
        return None
    area_km2 = table_km2(site_map.own_outline)
    return LastIntake(position=position, outlet=position, drawn_km2=area_km2, area_km2=area_km2)


def _with_flows_left(
    study: Study, terrain: Terrain, last: LastIntake, catchment: Catchment | None
) -> tuple[Study, tuple[LeftBehind, ...]]:
    """Return the study and its former intakes after a move of the intake.

    Flows measured at the old intake get its area. Any that were left at the new one count as the intake's again.
    """
    places = left_behind(study)
    if tables := tuple(name for name in tables_at_intake(study, terrain) if name in last.tables):
        area_km2 = last.drawn_km2 if _area_is_of_new_place(study, last, catchment) else last.area_km2
        study = _with_area(study, tables, area_km2)
        places += (LeftBehind(intake=last.outlet, area_km2=area_km2, tables=tables),)
    new_intake = catchment.asked if catchment else None
    here = [one for one in places if one.intake and (one.intake == new_intake or _is_at(catchment, one.intake))]
    taken_up = [name for place in here for name in place.tables]
    return _with_area(study, taken_up, None), tuple(place for place in places if place not in here)


def _area_is_of_new_place(study: Study, last: LastIntake, catchment: Catchment | None) -> bool:
    """Return whether the area in use was typed for the new intake before the map followed.

    It was if it is nearer to the new catchment's area than to the old one's, by a move large enough to tell. With no
    new catchment to go by, it was if it has been typed over the map's since the map last changed.
    """
    if not catchment:
        return bool(study.terrain and study.terrain.from_map.get("area_km2", last.area_km2) != last.area_km2)
    used, old, new = map(math.log, (last.area_km2, last.drawn_km2, table_km2(catchment)))
    return abs(used - new) < min(abs(used - old), abs(new - old))


def _with_gauging_site(study: Study, old: Terrain, terrain: Terrain) -> Study:
    """Return the study with the gaugings' area brought in line with their place on the new map.

    A newly clicked place overrides an old intake. A place that is lost with its grid leaves them its area.
    """
    if terrain.gauging_site and terrain.gauging_site != old.gauging_site:
        left = (name for place in left_behind(study) for name in place.tables)
        return _with_area(study, [name for name in left if _follows_gaugings(study, name)], None)
    if not (old.data and old.data.gauged and study.gaugings) or study.gaugings.area_km2 or terrain.gauging_site:
        return study
    grid_is_gone = not terrain.data or terrain.data.delineator is not old.data.delineator
    return _with_area(study, ["gaugings"], table_km2(old.data.gauged)) if grid_is_gone else study


def _is_at(catchment: Catchment | None, outlet: tuple[float, float]) -> bool:
    return catchment is not None and catchment.outlet.metres_to(Position(*outlet)) < SAME_OUTLET_M


def _follows_gaugings(study: Study, name: str) -> bool:
    """Return whether this table's flows are at the gaugings' place, as those of a fitted rating curve are."""
    return name == "gaugings" or (name == "stage" and bool(study.stage and not study.stage.weir))


def _with_area(study: Study, tables: Sequence[str], area_km2: float | None) -> Study:
    """Return the study with this catchment area on each named table of flows; None puts them at the intake."""
    return study.changed(**{name: getattr(study, name).changed(area_km2=area_km2) for name in tables})


def _with_before_move(study: Study, **changes: object) -> Study:
    terrain = study.terrain
    return study.changed(terrain=terrain and terrain.changed(before_move=terrain.before_move.changed(**changes)))


def _head_change_m(old: SiteMap | None, new: SiteMap | None, left: LastIntake | None) -> float:
    """Return the change of the map's head or, without both routes, the rise from the intake that was left."""
    if old and old.route and new and new.route:
        return new.route.head_m - old.route.head_m
    return new.catchment.outlet_m - left.outlet_m if left and left.outlet_m is not None and new and new.catchment else 0
