"""The study keys that the map fills in, and the notices that come with them. A typed value always wins."""

from collections.abc import Container
from dataclasses import replace
from typing import Any, get_args
from ..core import N_, InputError, Joined, LazyText, Message, Notice, Severity, Weakness
from ..terrain.catchment import Catchment, round_area_km2
from ..terrain.outline import outline_notices
from ..terrain.positions import Position
from ..terrain.route import HEAD_ERROR_M, LINE_DETOUR, Route
from ..terrain.site_map import SiteMap
from . import BeforeMove, MapKey, Plant, Point, SiteKey, Study, Terrain
from .moves import SAME_PLACE_M, left_behind, table_km2, tables_at_intake, with_move_noted
from .site import MAX_AREA_KM2, MAX_ELEVATION_M, MIN_AREA_KM2, MIN_ELEVATION_M

SITE_KEYS, MAP_KEYS = get_args(SiteKey), get_args(MapKey)
PART_LENGTHS = {"canal": "length_m", "line": "length_km"}  # without which the plant has no such part
MAX_SAG_M = 10  # a penstock's ground may lie so far below an even slope by the map's error alone
STAND_IN = 0.101  # for a head or a length that a study file leaves to its map, which never gives them so
MAX_HILLSIDE_DEG, MAX_CROSSINGS, MAX_LINE_KM = 70, 500, 300  # the limits of their keys
MAX_POWERHOUSE_ELEVATION_M = 6000
AREA_TOLERANCE = 0.2  # the share by which the typed area and the map's may differ without a caution, by judgement
LENGTH_TOLERANCE = 0.25  # likewise for the length of the canal and the penstock together
HEAD_TOLERANCE_M, HEAD_TOLERANCE_SHARE = 3, 0.05  # a move that changes the head by less than either gets no caution


def mapped_catchment(study: Study) -> Catchment | None:
    """Return the map's catchment, or None if there is none or its area is not that of the study."""
    catchment, area_km2 = study.site_map.catchment if study.site_map else None, study.site.area_km2
    return catchment if catchment and area_km2 and abs(catchment.area_km2 / area_km2 - 1) <= AREA_TOLERANCE else None


def map_values(site_map: SiteMap | None) -> dict[MapKey, float]:
    """Return the area, elevations, head and lengths that the map gives, by study key, where in range."""
    values: dict[MapKey, float] = {}
    if site_map and site_map.area_km2 and MIN_AREA_KM2 <= site_map.area_km2 <= MAX_AREA_KM2:
        values["area_km2"] = round_area_km2(site_map.area_km2)
    if site_map and site_map.catchment and MIN_ELEVATION_M <= site_map.catchment.mean_m <= MAX_ELEVATION_M:
        values["elevation_m"] = round(site_map.catchment.mean_m, 0)
    if site_map and (route := site_map.route) and route.is_possible:
        values["gross_head_m"], values["penstock_length_m"] = round(route.head_m, 1), round(route.penstock_length_m, 0)
        values["powerhouse_elevation_m"] = min(round(float(route.ground_m[-1]), 0), MAX_POWERHOUSE_ELEVATION_M)
        if route.canal_length_m >= 1:
            values["canal.length_m"] = round(route.canal_length_m, 0)
            values["canal.hillside_deg"] = min(round(route.hillside_deg, 0), MAX_HILLSIDE_DEG)
            values["canal.crossings"] = min(route.crossings, MAX_CROSSINGS)
    return values


def line_length_km(powerhouse: Point | None, line_end: Point | None) -> float | None:
    """Return the length of a line between these points, with its bends, or None without both or if out of range."""
    straight_m = Position(*powerhouse).metres_to(Position(*line_end)) if powerhouse and line_end else 0
    return length_km if 0 < (length_km := round(LINE_DETOUR * straight_m / 1000, 2)) <= MAX_LINE_KM else None


def is_from_map(study: Study, key: str) -> bool:
    """Return whether this key of the site or the plant, such as "canal.length_m", still has the map's value."""
    from_map: dict[Any, float] = study.terrain.from_map if study.terrain else {}
    value: Any = study.site if key in SITE_KEYS else study.plant
    for name in key.split("."):
        value = getattr(value, name, None)
    return key in from_map and value == from_map[key]


def with_terrain(
    study: Study, terrain: Terrain, new_plant: dict[str, Any] | None = None, replacing: Container[str] = ()
) -> Study:
    """Return the study with this map, whose values replace empty keys and those of the previous map.

    `new_plant` has the other keys of a plant that begins with the map's head. The keys in `replacing` give way even if
    they were typed.
    """
    typed_head_m = study.plant.gross_head_m if study.plant and not is_from_map(study, "gross_head_m") else None
    study, terrain = with_move_noted(study, terrain, typed_head_m)
    values = map_values(terrain.data)
    if "gross_head_m" in values and (line_km := line_length_km(terrain.powerhouse, terrain.line_end)):
        values["line.length_km"] = line_km
    site = dict(study.site)
    plant = study.plant.model_dump(exclude_defaults=True) if study.plant else dict(new_plant or {})
    from_map, parts = {}, {part: dict(plant.pop(part, {})) for part in PART_LENGTHS}
    is_misplaced = terrain.data and terrain.data.route and not terrain.data.route.is_possible
    for key in MAP_KEYS:
        part, _dot, name = key.rpartition(".")
        table = site if key in SITE_KEYS else parts.get(part, plant)
        is_lost_length = PART_LENGTHS.get(part) == name and key not in values and is_from_map(study, key)
        if is_lost_length and (is_misplaced or table[name] == STAND_IN):
            from_map[key] = table[name]  # The part keeps its typed keys until the map has a length for it.
        elif table.get(name) is None or is_from_map(study, key) or (key in replacing and key in values):
            table.pop(name, None)
            if key in values:
                table[name] = from_map[key] = values[key]
    plant |= {part: parts[part] for part, length in PART_LENGTHS.items() if length in parts[part]}
    plant = {} if plant == new_plant else plant
    if study.plant and plant and "gross_head_m" not in plant:  # its other keys are kept, and they need a head
        plant["gross_head_m"] = from_map["gross_head_m"] = study.plant.gross_head_m
    terrain = terrain.changed(from_map=from_map)
    is_needed = terrain.data or from_map or terrain.before_move != BeforeMove()
    return study.changed(site=site, plant=plant or None, terrain=terrain if is_needed else None)


def with_keys_left_to_map(keys: dict[str, Any]) -> dict[str, Any]:
    """Return a study file's keys with a stand-in for each head or length that it needs and leaves to its map."""
    terrain, plant = keys.get("terrain"), keys.get("plant")
    if not (isinstance(terrain, dict) and terrain.get("file") and isinstance(plant, dict)) or "from_map" in terrain:
        return keys
    plant, from_map = dict(plant), {}
    if "gross_head_m" not in plant:
        plant["gross_head_m"] = from_map["gross_head_m"] = STAND_IN
    for part, length in PART_LENGTHS.items():
        if isinstance(plant.get(part), dict) and length not in plant[part]:
            plant[part], from_map[f"{part}.{length}"] = plant[part] | {length: STAND_IN}, STAND_IN
    return keys | {"plant": plant, "terrain": terrain | {"from_map": from_map}}


def check_map_gave_keys(study: Study) -> Study:
    """Return the study, or raise `InputError` if its map did not give a head or length that was left to it."""
    for key, value in study.terrain.from_map.items() if study.terrain else ():
        if value == STAND_IN and key not in SITE_KEYS:
            text = N_("Give this key, or let the map give it: [terrain] needs {points}, in places that make sense.")
            points = "powerhouse, line_end" if key == "line.length_km" else "powerhouse"
            raise InputError(Message(text, points=points), f"plant.{key}")
    return study


def with_gauged_area(study: Study) -> Study:
    """Return the study in which gaugings with no area of their own have that of their place on the map."""
    gauged = study.site_map and study.site_map.gauged
    if not (gauged and study.gaugings) or study.gaugings.area_km2:
        return study
    return study.changed(gaugings=study.gaugings.changed(area_km2=table_km2(gauged)))


def area_notices(study: Study) -> list[Notice]:
    """Return the notices on the catchments of the map: that of the intake, and that of the gaugings."""
    site_map = study.site_map
    if not (site_map and site_map.area_km2):
        return []
    used_km2, notices = study.site.area_km2, []
    under_outline_km2 = [site_map.catchment.area_km2] if site_map.own_outline and site_map.catchment else []
    for map_km2 in (site_map.area_km2, *under_outline_km2):
        if used_km2 and abs(map_km2 / used_km2 - 1) > AREA_TOLERANCE:
            notices.append(Notice.caution("area_differs_from_map", used=used_km2, drawn=round_area_km2(map_km2)))
    if site_map.own_outline and is_from_map(study, "area_km2"):
        notices += outline_notices(site_map.own_outline)
    if site_map.catchment:
        is_in_use = is_from_map(study, "area_km2") and not site_map.own_outline
        notices += _catchment_notices(study, site_map.catchment, is_in_use)
    notices = [replace(notice, key="site.area_km2") for notice in notices]
    for notice in site_map.gauged.notices if site_map.gauged else ():
        prefixed = Joined([Message("Gaugings"), notice.message], ": ")
        notices.append(Notice(notice.code, notice.severity, prefixed, "terrain"))
    return notices


def _catchment_notices(study: Study, catchment: Catchment, is_in_use: bool) -> list[Notice]:
    """Return the notices on the intake's catchment, which are only notes unless the study uses its area."""
    on_flows, on_catchment = [], [*catchment.notices]
    if study.site.position and study.site.position.metres_to(catchment.asked) > SAME_PLACE_M:
        if study.terrain and tables_at_intake(study, study.terrain):
            on_flows.append(Notice.caution("flows_follow_typed_position"))
        on_catchment.insert(0, Notice.serious("catchment_of_other_position", position=catchment.asked))
    return on_flows + [notice if is_in_use else replace(notice, severity=Severity.NOTE) for notice in on_catchment]


def unscaled_flow_notices(study: Study) -> list[Notice]:
    """Return a caution if the intake was moved away from the measured flows, but the typed area was not changed."""
    old_km2 = [place.area_km2 for place in left_behind(study) if place.intake]
    if is_from_map(study, "area_km2") or study.site.area_km2 not in old_km2:
        return []
    return [Weakness.caution("intake_moved_without_new_area", "site.area_km2")]


def head_error_share(study: Study) -> float:
    """Return the 90% limit of the head's error as a share of the head, which is 0 unless the head is the map's."""
    return HEAD_ERROR_M / study.plant.gross_head_m if study.plant and is_from_map(study, "gross_head_m") else 0.0


def unsurveyed(study: Study) -> LazyText | None:
    """Return the sentence that says that the head or the penstock's length is only the map's, or None."""
    if share := head_error_share(study):
        text = N_(
            "The head is from the map, not surveyed, and may be {error} m out, which is {share:.0%} of the power and "
            "the energy. Survey it, and type it in."
        )
        return Message(text, error=HEAD_ERROR_M, share=share)
    is_mapped = is_from_map(study, "penstock_length_m")
    return Message("The penstock's length is from the map, not surveyed.") if is_mapped else None


def head_notices(study: Study) -> list[Notice]:
    """Return a caution if a point was moved after the head was typed, or else if the map contradicts the head."""
    if not (study.plant and study.terrain):
        return []
    typed_m, before = study.plant.gross_head_m, study.terrain.before_move
    map_m = map_values(study.site_map).get("gross_head_m")
    tolerance_m = max(HEAD_TOLERANCE_M, HEAD_TOLERANCE_SHARE * typed_m)
    was_typed_before_move = before.gross_head_m == typed_m and not is_from_map(study, "gross_head_m")
    map_agrees = map_m is not None and abs(map_m - typed_m) <= tolerance_m
    if was_typed_before_move and abs(before.head_change_m) > tolerance_m and not map_agrees:
        return [
            Notice.caution("head_typed_before_move", "plant.gross_head_m", typed=typed_m, change=before.head_change_m)
        ]
    if map_m is None or abs(map_m - typed_m) <= HEAD_ERROR_M or study.terrain.surveyed_head_m == typed_m:
        return []
    return [Notice.caution("head_differs_from_map", "plant.gross_head_m", typed=typed_m, drawn=map_m)]


def route_notices(study: Study) -> list[Notice]:
    """Return the notices on the head and on the penstock's route over the map."""
    notices = head_notices(study)
    if message := unsurveyed(study):
        code = "head_not_surveyed" if head_error_share(study) else "penstock_not_surveyed"
        notices.append(Notice(code, Severity.CAUTION, message))
    route = study.site_map.route if study.site_map else None
    if route and (not route.is_possible or is_from_map(study, "penstock_length_m")):
        notices += route.notices
    if route and route.is_possible and is_from_map(study, "penstock_length_m") and route.sag_m > MAX_SAG_M:
        notices.append(Notice.caution("penstock_route_sags", sag=route.sag_m))
    return notices + (_mixed_lengths_notices(study, study.plant, route) if route and study.plant else [])


def _mixed_lengths_notices(study: Study, plant: Plant, route: Route) -> list[Notice]:
    """Return a notice if only one of the canal and the penstock is the map's, and the other does not fit its route."""
    canal_m, penstock_m = plant.canal.length_m if plant.canal else 0.0, plant.penstock_length_m or 0.0
    mapped_m = route.canal_length_m + route.penstock_length_m
    is_mapped = is_from_map(study, "penstock_length_m") or is_from_map(study, "canal.length_m")
    if not (is_mapped and route.is_possible) or abs(canal_m + penstock_m - mapped_m) < LENGTH_TOLERANCE * mapped_m:
        return []
    severity = Severity.SERIOUS if canal_m + penstock_m < mapped_m else Severity.CAUTION
    return [
        Notice.of(
            "lengths_do_not_fit_route",
            severity,
            "plant.penstock_length_m",
            canal=canal_m,
            penstock=penstock_m,
            mapped=mapped_m,
        )
    ]
