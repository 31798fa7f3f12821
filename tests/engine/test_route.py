import math
from itertools import pairwise
import numpy as np
import pytest
from scipy.ndimage import zoom
from engine.api import InputError, assess, make_study, open_study, save_study
from engine.plant.fixing import fixed
from engine.study.from_map import is_from_map, route_notices, with_terrain
from engine.terrain.dem_grid import DemGrid
from engine.terrain.flow_routing import FlowRouting
from engine.terrain.hillside import Hillside
from engine.terrain.positions import Position
from engine.terrain.projection import DEGREES, Projection
from engine.terrain.shape_files import read_shapes, write_shapes
from engine.terrain.site_map import make_site_map
from engine.views.map_picture import layout_picture
from engine.views.relief import find_contours
from engine.views.site_map import map_points, map_shapes, profile_chart
from tests import made_up_ground as made

TOP, FOOT = map(made.position_of, (made.STEEP_TOP, made.STEEP_FOOT))


@pytest.fixture
def laid_out(tmp_path):
    def study(heights=None, plant=None, **terrain):
        grid = made.write_geotiff(tmp_path / "a.tif", made.valley_with_steep_reach() if heights is None else heights)
        terrain = {"file": str(grid), "exact_intake": TOP, "powerhouse": FOOT} | terrain
        site = {"latitude": TOP[0], "longitude": TOP[1], "mean_rain_mm": 2200}
        return make_study({"site": site, "terrain": terrain} | ({"plant": plant} if plant else {}))

    return study


def codes(study):
    return {notice.code for notice in route_notices(study)} - {"head_not_surveyed"}


def write_walk(path, cells, jitter_m=0.0):
    """Write a walk through these cells as GPX, with a fix every 2 m or so."""
    random, corners = np.random.default_rng(2), np.array(cells, float)
    fixes = np.vstack([np.linspace(*leg, round(15 * math.dist(*leg))) for leg in pairwise(corners)])
    fixes += random.normal(0, jitter_m / made.CELL_M, fixes.shape)
    points = "".join('<trkpt lat="{}" lon="{}"/>'.format(*made.position_of(fix)) for fix in fixes)
    path.write_text(f"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>")
    return str(path)


@pytest.mark.parametrize(("slope", "side"), [(0.002, 1), (0.002, -1), (0.02, 1)])
def test_the_canal_follows_a_plane_hillside_at_its_slope_on_either_bank(laid_out, slope, side):
    # 480 m down the valley, the canal is y from the stream, where 0.4 y = 96 - slope x its length.
    aside_m = 300
    for _round in range(5):
        aside_m = (96 - slope * math.hypot(480, aside_m)) / made.SIDE_SLOPE
    forebay = made.position_of((156, 60 + side * aside_m / 30))
    study = laid_out(forebay=forebay, plant={"canal": {"slope": slope, "lining": "masonry"}})
    route, plant = study.site_map.route, study.plant
    assert route.ground_m[: route.forebay_station + 1] == pytest.approx(route.water_levels_m, abs=0.5)
    assert map_points(study)["forebay"].metres_to(Position(*forebay)) < 25
    assert plant.canal.length_m == pytest.approx(math.hypot(480, aside_m), abs=25)
    assert plant.penstock_length_m == pytest.approx(math.hypot(120, aside_m, 120 - slope * 530), abs=15)
    assert plant.canal.hillside_deg == pytest.approx(math.degrees(math.atan(math.hypot(0.4, 0.2))), abs=2)
    assert (plant.gross_head_m, plant.canal.lining, plant.canal.crossings) == (120, "masonry", 0)
    assert not codes(study)


def test_the_forebay_stands_above_the_powerhouse_and_without_a_canal_the_penstock_is_straight(laid_out):
    forebay = map_points(laid_out(canal=True))["forebay"]
    assert forebay.metres_to(Position(*FOOT)) == pytest.approx(600 * math.sin(math.atan(0.5)), abs=20)
    straight = laid_out()
    assert straight.plant.canal is None
    assert straight.plant.penstock_length_m == pytest.approx(math.hypot(600, 120), abs=1)


def test_a_side_stream_is_a_crossing_and_reaches_the_bill(laid_out):
    heights = made.valley_with_steep_reach()
    heights[:, 61:] -= np.maximum(24 - 8 * abs(np.arange(300) - 150), 0)[:, None] * (np.arange(60) > 0)
    study = laid_out(heights, forebay=made.position_of((156, 68)))
    assert study.plant.canal.crossings == 1
    assert [line.quantity for line in assess(study).plant.bill.lines if "aqueduct" in str(line.name).lower()] == [1]


@pytest.mark.parametrize("seed", range(6))
def test_on_rough_hills_a_canal_keeps_to_its_level(laid_out, seed):
    heights = made.valley_with_steep_reach() + made.hills(300, seed)[:, :121] / 4
    route = laid_out(heights, canal=True, exact_intake=None).site_map.route
    assert route.canal_length_m > 200
    assert np.median(abs(route.ground_m[: route.forebay_station + 1] - route.water_levels_m)) < 0.5


def test_a_village_gives_the_line_and_a_typed_length_wins(laid_out):
    village = made.position_of((260, 60))
    assert laid_out(line_end=village).plant.line.length_km == pytest.approx(3 * 1.15, abs=0.01)
    typed = laid_out(line_end=village, plant={"line": {"length_km": 5}})
    assert typed.plant.line.length_km == 5
    assert not is_from_map(typed, "line.length_km")
    with pytest.raises(InputError, match="line_end"):
        laid_out(plant={"line": {"voltage_v": 11000}})


@pytest.mark.parametrize("walk", ["down", "up", "there and back"])
def test_walked_routes_take_the_place_of_the_canal_and_the_penstock(laid_out, tmp_path, walk):
    ends = [made.STEEP_TOP, (160, 70)]
    cells = {"down": ends, "up": ends[::-1], "there and back": [*ends, ends[0]]}[walk]
    canal = write_walk(tmp_path / "canal.gpx", cells, jitter_m=1.5)
    penstock = write_walk(tmp_path / "penstock.gpx", [(160, 70), (164, 65), made.STEEP_FOOT])
    study = laid_out(canal_track=canal, penstock_track=penstock)
    assert study.plant.canal.length_m == pytest.approx(math.hypot(600, 300), rel=0.04)
    assert study.plant.penstock_length_m == pytest.approx(2 * math.hypot(120, 150, 60), rel=0.05)
    assert not codes(study)


def test_a_walk_that_does_not_fit_and_a_dropped_canal_are_named(laid_out, tmp_path):
    elsewhere = laid_out(canal_track=write_walk(tmp_path / "a.gpx", [(140, 80), (160, 90)]))
    assert {"route_misses_point", "canal_leaves_ground"} <= codes(elsewhere)
    study = laid_out(canal=True)
    assert codes(study.changed(plant=study.plant.changed(canal=None))) == {"lengths_do_not_fit_route"}
    assert codes(laid_out(canal=False, plant={"canal": {"length_m": 400}})) == {"lengths_do_not_fit_route"}
    assert codes(laid_out(canal=True, plant={"penstock_length_m": 612})) == {"lengths_do_not_fit_route"}
    assert codes(laid_out(forebay=made.position_of((150, 100)))) == {"route_misses_point"}


@pytest.mark.parametrize("cells_per_cell", [1, 15])
def test_a_canal_goes_on_along_a_gentle_reach_and_on_a_fine_grid(cells_per_cell):
    heights = zoom(
        made.valley_with_steep_reach()[110:170, 40:81], cells_per_cell, order=1, grid_mode=True, mode="nearest"
    )
    cell_m, middle = made.CELL_M / cells_per_cell, (cells_per_cell - 1) / 2
    grid = DemGrid(heights, made.WEST_M, made.NORTH_M, cell_m, cell_m, Projection(16, False))
    intake, powerhouse = (
        grid.position_at(row * cells_per_cell + middle, 20 * cells_per_cell + middle) for row in (10, 50)
    )
    hillside = Hillside(grid, FlowRouting(grid, grid.clip_window(0, 800 / cell_m, 0, 1e4)))
    canals = hillside.trace_canals(hillside.cells_at(hillside.from_degrees(*intake)[None]), 0.002, 3000)
    [bank], [station], _is_clear = hillside.best_forebays(canals, 0, hillside.from_degrees(*powerhouse)[None])
    assert canals.length_m[0, bank, station] == pytest.approx(600 + 470, abs=60)  # the gentle reach, and on


def test_a_penstock_over_hollow_ground_gets_a_caution(laid_out):
    study = laid_out(powerhouse=made.position_of((180, 60)))  # 120 m down in its first half, and 6 m in the second
    assert study.site_map.route.sag_m == pytest.approx(120 - 126 / 2, abs=1)
    assert codes(study) == {"penstock_route_sags"}


def test_a_walk_round_a_side_valley_is_taken_whole(laid_out, tmp_path):
    cells = [made.STEEP_TOP, (145, 90), (160, 70)]
    study = laid_out(canal_track=write_walk(tmp_path / "a.gpx", cells))
    assert study.plant.canal.length_m == pytest.approx(30 * sum(map(math.dist, cells, cells[1:])), rel=0.02)


def test_a_misplaced_powerhouse_loses_no_setting_and_fixing_moves_no_route(laid_out):
    study = laid_out(line_end=TOP, plant={"canal": {"lining": "pipe"}, "line": {"voltage_v": 11000}})
    for cell in ((100, 60), made.STEEP_FOOT):
        terrain = study.terrain.changed(powerhouse=made.position_of(cell))
        site_map = make_site_map(terrain.data.delineator, None, study.site.position, terrain.waypoints(study.plant))
        study = with_terrain(study, terrain.changed(data=site_map))
    assert (study.plant.canal.lining, study.plant.line.voltage_v) == ("pipe", 11000)
    assert is_from_map(study, "canal.length_m")
    assert study.terrain.waypoints(fixed(study.plant, assess(study).plant.scheme)) == terrain.waypoints(study.plant)


def test_the_layout_survives_saving_and_exports_whole(laid_out, tmp_path):
    study = laid_out(canal=True, line_end=made.position_of((200, 60)))
    save_study(study, tmp_path / "a.headrace")
    opened = open_study(tmp_path / "a.headrace")
    assert (opened.plant, map_points(opened)) == (study.plant, map_points(study))
    assert layout_picture(opened).png.startswith(b"\x89PNG")
    for name in ("a.kml", "a.geojson"):
        write_shapes(map_shapes(opened), tmp_path / name)
        lines = dict(read_shapes(tmp_path / name).lines)
        assert list(lines) == ["Canal", "Penstock", "Line"]
        assert [*lines["Canal"][0], *lines["Penstock"][-1]] == pytest.approx([*TOP, *FOOT], abs=1e-5)


def test_the_profile_is_scaled_to_the_ground(laid_out):
    low_m, high_m = profile_chart(laid_out(canal=True)).y.limits
    assert 120 < high_m - low_m < 160


def test_contours_of_a_cone_are_circles_at_round_heights():
    rows, columns = np.indices((101, 101))
    contours = find_contours(DemGrid(500 - 4 * np.hypot(rows - 50, columns - 50), 0, 0, 0.001, 0.001, DEGREES))
    heights_m = 500 - 4 * np.hypot(*(contours.bold[~np.isnan(contours.bold[:, 0])] - 50).T)
    assert contours.interval_m == 10
    assert heights_m == pytest.approx(np.round(heights_m / 50) * 50, abs=0.2)
    for text, place in contours.labels:
        assert float(text) == pytest.approx(500 - 4 * math.dist(place, (50, 50)), abs=0.2)
