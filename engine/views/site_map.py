"""The study's map as data: what is drawn on it, what it says, and the ground profile along the route."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple
import numpy as np
from ..core import N_, Array, Axis, Chart, Column, InputError, Style, Table, Trace, _
from ..study import LeftBehind, Study
from ..study.from_map import is_from_map, map_values
from ..study.moves import SAME_PLACE_M, left_behind
from ..study.options import listed_options, option_names, option_study
from ..terrain.catchment import round_area_km2
from ..terrain.positions import Position
from ..terrain.shape_files import Shapes
from .catchment import catchment_sentence

Colour = tuple[int, int, int]
STREAM, OUTLINE, INK, PAPER = (0, 114, 178), (213, 94, 0), (27, 38, 48), (255, 255, 255)
GAUGED, CANAL, LINE, CONTOUR = (0, 130, 95), (0, 60, 220), (150, 60, 150), (140, 105, 70)


class Marker(NamedTuple):
    title: str
    corners: int  # of the regular polygon that is its symbol
    colour: Colour
    legend: str
    turn: float = 0.5  # of the angle between two corners


MARKERS = {
    "intake": Marker(N_("Intake"), 24, STREAM, N_("Blue circle: the intake.")),
    "powerhouse": Marker(N_("Powerhouse"), 4, INK, N_("Black square: the powerhouse, at the end of the penstock.")),
    "forebay": Marker(N_("Forebay"), 4, CANAL, N_("Dark blue diamond: the forebay, at the end of the canal."), 0),
    "line_end": Marker(N_("Village or grid"), 5, LINE, N_("Purple pentagon: the village or the grid.")),
    "gauging_site": Marker(N_("Gaugings"), 3, GAUGED, N_("Green triangle: the gaugings.")),
}


def marker_corners(marker: Marker) -> Array:
    """Return the closed outline of a marker as row and column offsets from its centre, for a radius of about 1."""
    angles = (np.arange(marker.corners + 1) + marker.turn) * 2 * np.pi / marker.corners
    size = 1 if marker.corners > 5 else 1.25
    return np.column_stack([size * np.cos(angles), size * np.sin(angles)])


def map_points(study: Study) -> dict[str, Position]:
    """Return the position of each marker that is placed, by its key, after any move to the stream or the canal."""
    site_map, terrain = study.site_map, study.terrain
    points = {key: terrain.position(key) if terrain else None for key in ("powerhouse", "line_end", "gauging_site")}
    points["intake"] = site_map.catchment.outlet if site_map and site_map.catchment else study.site.position
    if site_map and site_map.route and site_map.route.forebay_station:
        points["forebay"] = Position(*site_map.route.degrees[site_map.route.forebay_station].round(7).tolist())
    if site_map and site_map.gauged:
        points["gauging_site"] = site_map.gauged.outlet
    elif not points["gauging_site"]:  # an earlier intake, at best the gaugings'
        places = sorted(left_behind(study), key=lambda place: "gaugings" not in place.tables)
        points["gauging_site"] = next((Position(*place.intake) for place in places if place.intake), None)
    return {key: point for key in MARKERS if (point := points.get(key))}


def route_lines(study: Study) -> list[tuple[str, Array, Colour]]:
    """Return the name, the rows of latitude and longitude, and the colour of any canal, penstock and power line."""
    if not (route := study.site_map and study.site_map.route):
        return []
    points = map_points(study)
    degrees = route.degrees if len(route.degrees) else np.array([points["intake"], points["powerhouse"]])
    lines = [
        (_("Canal"), degrees[: route.forebay_station + 1], CANAL),
        (_("Penstock"), degrees[route.forebay_station :], INK),
    ]
    lines += [(_("Line"), np.array([points["powerhouse"], points["line_end"]]), LINE)] if "line_end" in points else []
    return [line for line in lines if len(line[1]) > 1]


def route_degrees(studies: Iterable[Study]) -> Array:
    """Return the latitudes and longitudes along the canals and penstocks of studies, one of which must have a route."""
    return np.vstack([degrees for study in studies for _name, degrees, colour in route_lines(study) if colour != LINE])


def other_options(study: Study) -> dict[str, Study]:
    """Return each option but the chosen scheme, as a study by its name, where it has a route of its own."""
    others = {}
    for name, option in zip(option_names(study), listed_options(study), strict=True):
        with suppress(InputError):
            if option and option.data and option.data.route:
                others[name] = option_study(study, option)
    return others


def map_lines(study: Study) -> list[tuple[Array, Colour]]:
    """Return each outline, move onto the stream and route as rows of (latitude, longitude), with its RGB colour."""
    if not (site_map := study.site_map):
        return []
    lines = [(ring, GAUGED) for ring in (site_map.gauged.outline.rings if site_map.gauged else ())]
    lines += [(ring, OUTLINE) for ring in (site_map.outline.rings if site_map.outline else ())]
    catchments = filter(None, (site_map.catchment, site_map.gauged))
    lines += [(np.array([catchment.asked, catchment.outlet]), PAPER) for catchment in catchments]
    return lines + [(degrees, colour) for _name, degrees, colour in route_lines(study)]


def map_shapes(study: Study) -> Shapes:
    """Return the catchment's outline, the named points and the route. The intake is where the user placed it."""
    places = map_points(study) | ({"intake": study.site.position} if study.site.position else {})
    points = tuple((_(MARKERS[key].title), point) for key, point in places.items())
    if (catchment := study.site_map and study.site_map.catchment) and catchment.snap_distance_m > SAME_PLACE_M:
        points += ((_("Intake, moved onto the map's stream"), catchment.outlet),)
    lines = tuple((name, degrees) for name, degrees, _colour in route_lines(study))
    return Shapes(study.site_map.outline if study.site_map else None, points, lines)


def shapes_with_layouts(shapes: Shapes, layouts: Mapping[str, Study]) -> Shapes:
    """Return these shapes and the points and routes of other layouts, each with its layout's name before its own."""
    points, lines = shapes.points, shapes.lines
    for name, layout in layouts.items():
        own = map_shapes(layout)
        points += tuple((f"{name}: {title}", point) for title, point in own.points)
        lines += tuple((f"{name}: {title}", degrees) for title, degrees in own.lines)
    return Shapes(shapes.outline, points, lines)


def points_table(study: Study) -> Table | None:
    """Return the table of the WGS 84 position of each point on the map, or None without a map."""
    rows = tuple((name, str(point)) for name, point in map_shapes(study).points)
    columns = Column(_("Point")), Column(_("Position"), "WGS 84")
    return Table(_("Points on the map"), columns, rows) if study.site_map and rows else None


def map_sentences(study: Study) -> list[str]:
    """Return sentences on the area, head and lengths that the map gives, unless typed figures replace them."""
    if not (site_map := study.site_map):
        return []
    sentences = []
    if site_map.area_km2:
        used_km2, drawn_km2 = study.site.area_km2, round_area_km2(site_map.area_km2)
        text = _("The study uses the typed area of {used:.7g} km²; the outline on the map encloses {drawn:.7g} km².")
        is_typed = used_km2 and used_km2 != drawn_km2
        sentences = [text.format(used=used_km2, drawn=drawn_km2) if is_typed else catchment_sentence(drawn_km2, None)]
    if site_map.area_km2 and (catchment := site_map.catchment):
        text = _(
            "On the elevation model, the stream lies {moved:.0f} m from the intake, and its catchment has a "
            "mean elevation of {mean:.0f} m and its top at {top:.0f} m."
        )
        sentences.append(text.format(moved=catchment.snap_distance_m, mean=catchment.mean_m, top=catchment.highest_m))
    if site_map.route and site_map.route.is_possible:
        if study.plant and is_from_map(study, "gross_head_m"):
            text = _("The head is {head:g} m, from the map, not surveyed.")
            sentences.append(text.format(head=study.plant.gross_head_m))
        if is_from_map(study, "penstock_length_m"):
            text = _("The penstock is {length:.0f} m long, from the map, not surveyed.")
            sentences.append(text.format(length=site_map.route.penstock_length_m))
        if is_from_map(study, "canal.length_m"):
            text = _("The canal is {length:.0f} m long, on a hillside of {slope:.0f}°. Stream crossings: {count}.")
            route = site_map.route
            sentences.append(text.format(length=route.canal_length_m, slope=route.hillside_deg, count=route.crossings))
        if study.plant and study.plant.line and is_from_map(study, "line.length_km"):
            text = _("The line is {length:.2f} km long, with an allowance for bends.")
            sentences.append(text.format(length=study.plant.line.length_km))
    if site_map.gauged and not (study.gaugings and study.gaugings.area_km2):
        text = _("The catchment above the gaugings is {area:g} km².")
        sentences.append(text.format(area=round_area_km2(site_map.gauged.area_km2)))
    return sentences


def route_summary(study: Study) -> str:
    """Return the head and the lengths of the map's route on one line, or "" with no possible route."""
    titles = {"gross_head_m": _("Gross head"), "canal.length_m": _("Canal"), "penstock_length_m": _("Penstock")}
    values = map_values(study.site_map)
    return " · ".join(f"{titles[key]} {values[key]:.0f} m" for key in values if key in titles)


def unused_head_sentence(study: Study) -> str:
    """Return a sentence that gives the map's head beside the typed one, or an empty text if the map's is used."""
    if not (study.plant and (map_head_m := map_values(study.site_map).get("gross_head_m"))):
        return ""
    text = _("The study uses the typed head of {used:g} m; the map gives {drawn:.0f} m.")
    return "" if is_from_map(study, "gross_head_m") else text.format(used=study.plant.gross_head_m, drawn=map_head_m)


def left_behind_sentence(study: Study, place: LeftBehind) -> str:
    """Return sentences on the flows that were measured before the intake was moved, and how they are scaled."""
    flow = _("Known flow") if study.flow and study.flow.is_known else _("Flow record")
    titles = {"gaugings": _("Gaugings"), "flow": flow, "stage": _("Water levels")}
    where = _("{tables}: measured before the intake was moved, at {position}, where the catchment is {area:g} km².")
    where = where if place.intake else _("{tables}: measured where the catchment is {area:g} km².")
    if study.site.area_km2 in (None, place.area_km2):
        scaling = _("The flows are not scaled, since the study has no other area for the new intake. Check its area.")
    else:
        scaling = _("The flows are scaled from there to the intake's {area:g} km².").format(area=study.site.area_km2)
    tables, position = ", ".join(titles[name] for name in place.tables), place.intake and Position(*place.intake)
    return f"{where.format(tables=tables, position=position, area=place.area_km2)} {scaling}"


def tile_advice(position: Position) -> str:
    """Return sentences that name the elevation tile for this position, and where to download it."""
    return _(
        "This site is on the elevation tile {tile}. Download it before the trip: Copernicus GLO-30 or SRTM, free "
        "from OpenTopography or NASA Earthdata. Headrace itself downloads nothing."
    ).format(tile=position.tile)


def profile_chart(study: Study) -> Chart | None:
    """Return the chart of the ground's elevation from the intake to the powerhouse, or None without a route."""
    if not (route := study.site_map and study.site_map.route):
        return None
    distances_m, ground_m, forebay = route.distances_m, route.ground_m, route.forebay_station
    water_m = route.water_levels_m
    traces = [Trace(_("Ground"), distances_m, ground_m)]
    traces.append(Trace(_("Static water level"), distances_m[[0, forebay, -1]], water_m[[0, -1, -1]], Style.DASHED))
    if forebay:
        traces.append(Trace(_("Forebay"), distances_m[[forebay]], water_m[[-1]], Style.POINTS))
    caption = _("Along any canal and the penstock; from the map, not surveyed.")
    if study.plant and not is_from_map(study, "gross_head_m"):
        text = _("The study uses the typed head of {head:g} m, and not this profile's.")
        caption += " " + text.format(head=study.plant.gross_head_m)
    margin_m = 0.1 * float(np.ptp(ground_m)) + 1
    limits = float(ground_m.min()) - margin_m, float(ground_m.max()) + margin_m
    axes = Axis(_("Distance from the intake"), "m"), Axis(_("Altitude"), "m", digits=4, limits=limits)
    return Chart(_("Ground profile from the intake to the powerhouse"), *axes, tuple(traces), caption)
