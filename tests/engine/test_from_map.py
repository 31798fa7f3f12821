import datetime as dt
import io
import zipfile
from dataclasses import replace
import numpy as np
import pytest
from PIL import Image
from engine.assess import assess, replan
from engine.core.errors import InputError
from engine.core.notices import Severity
from engine.methods.ensemble.members import draw_snow_parameters
from engine.plant.water.energy import widen_by_head_error
from engine.records.prepare import prepare
from engine.report import write_report
from engine.storage import open_study, save_study
from engine.study.from_map import area_notices, head_notices, route_notices, with_gauged_area, with_terrain
from engine.study.moves import left_behind, with_flows_at_intake, with_head_confirmed, with_site_typed
from engine.study.terrain import Terrain
from engine.terrain.delineation import Delineator
from engine.terrain.positions import Position
from engine.terrain.site_map import make_site_map
from engine.verdict.grade import Grade, Verdict
from engine.views.fit import gaugings_table
from engine.views.inputs import settings_table
from engine.views.map_picture import map_picture
from engine.views.plant.money import returns_table
from engine.views.plant.quotation import quotation
from engine.views.site_map import OUTLINE, left_behind_sentence, map_points, map_sentences, points_table, profile_chart
from tests import made_up_ground as made

POWERHOUSE = f"powerhouse = {list(made.position_of(made.POWERHOUSE))}"


@pytest.fixture
def mapped(tmp_path):
    def study(site="", terrain=""):
        made.write_geotiff(tmp_path / "a.tif", made.walled_valley())
        position = "latitude = {}\nlongitude = {}".format(*made.position_of(made.INTAKE))
        text = f'[site]\n{position}\nmean_rain_mm = 2000\n{site}\n[terrain]\nfile = "a.tif"\n{terrain}'
        (tmp_path / "a.toml").write_text(text)
        return open_study(tmp_path / "a.toml")

    return study


def test_the_map_fills_what_is_not_typed(mapped):
    study = mapped(terrain=POWERHOUSE)
    assert (study.site.area_km2, study.site.elevation_m) == pytest.approx((made.BASIN_KM2, made.BASIN_MEAN_M), rel=0.02)
    assert (study.plant.gross_head_m, study.plant.powerhouse_elevation_m) == (590 - 460, 460)
    assert study.plant.penstock_length_m == pytest.approx(np.hypot(30, 92) + 19 * np.hypot(30, 2), abs=1)


@pytest.mark.parametrize(("typed_km2", "differs"), [(7.0, False), (5.0, True)])
def test_a_typed_area_wins(mapped, typed_km2, differs):
    study = mapped(f"area_km2 = {typed_km2}")
    assert study.site.area_km2 == typed_km2
    assert any(notice.code == "area_differs_from_map" for notice in area_notices(study)) == differs


def test_the_gaugings_take_the_area_above_their_place(mapped):
    study = mapped(terrain=f"gauging_site = {list(made.position_of(made.UPSTREAM))}")
    above_km2 = (63 * 81 - 40 * 41 * 2 / 3) * 0.0009  # it snaps two rows down; the slopes fall 2 down for 3 across
    assert with_gauged_area(study.changed(gaugings={})).gaugings.area_km2 == pytest.approx(above_km2, rel=0.01)
    assert with_gauged_area(study.changed(gaugings={"area_km2": 2.0})).gaugings.area_km2 == 2


def test_a_head_is_marked_until_it_is_typed_over(mapped, tmp_path):
    found = assess(mapped(terrain=POWERHOUSE))
    assert "not surveyed" in found.verdict.text
    assert any("head is from a map" in block for block in quotation(found) if isinstance(block, str))
    assert "Gross head (from the map, not surveyed)" in [row[1] for row in settings_table(found).rows]
    assert "not surveyed" not in replan(found, found.study.plant.changed(gross_head_m=125.0)).verdict.text
    assert [Verdict(grade, "").at_best_rough("").grade for grade in Grade] == [Grade.ROUGH, Grade.ROUGH, Grade.CHECK]
    write_report(found, tmp_path / "a.xlsx")
    picture = Image.open(io.BytesIO(zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/media/image1.png")))
    assert (np.array(picture) == OUTLINE).all(axis=2).sum() > 1000


def test_a_head_from_the_map_widens_the_energys_range_by_its_error(mapped):
    found = assess(mapped(terrain=POWERHOUSE))
    lent = found.study.plant.changed(money={"price_per_kwh": 0.2, "loan_pct": 70.0})
    covers = []
    for terrain in (found.study.terrain, None):
        plant = replan(replace(found, study=found.study.changed(terrain=terrain)), lent).plant
        assert ("the map's" in returns_table(plant, found.flow_unit).caption) == bool(terrain)
        assert [end.income for end in plant.appraisal.by_flow] == pytest.approx(200 * np.array(plant.energy.band_mwh))
        covers.append(plant.appraisal.debt_cover_p90)
    assert covers[0] < covers[1]
    typed = replan(replace(found, study=found.study.changed(terrain=None)), found.study.plant).plant.energy
    energy, error_mwh = found.plant.energy, typed.mean_mwh * 30 / 130
    assert energy.mean_mwh == typed.mean_mwh
    flow_errors_mwh = np.array(typed.band_mwh) - typed.mean_mwh
    assert np.array(energy.band_mwh) - energy.mean_mwh == pytest.approx([-1, 1] * np.hypot(flow_errors_mwh, error_mwh))
    shortfall_mwh = np.hypot(typed.mean_mwh - typed.dry_year_mwh[90], error_mwh * 1.2816 / 1.6449)
    assert energy.dry_year_mwh[90] == pytest.approx(typed.mean_mwh - shortfall_mwh, rel=1e-3)
    assert "23% of the power" in found.verdict.text
    assert widen_by_head_error(typed, 30 / 30).band_mwh[0] == 0
    assert widen_by_head_error(replace(typed, band_mwh=None), 0.2).band_mwh is None


def test_the_report_states_one_head_and_one_position(mapped):
    study = mapped(terrain=POWERHOUSE)
    assert "The head is 130 m" in " ".join(map_sentences(study))
    study = study.changed(plant=study.plant.changed(gross_head_m=118.0), site=study.site.changed(latitude=13.1667))
    said = " ".join(map_sentences(study))
    assert "130" not in said
    assert "°" not in said
    assert points_table(study).rows[0] == ("Intake", str(study.site.position))
    assert "typed head of 118 m" in profile_chart(study).caption


@pytest.mark.parametrize(("typed_m", "is_doubted"), [(105.0, False), (159.0, False), (95.0, True), (427.0, True)])
def test_a_typed_head_far_from_the_maps_is_doubted(mapped, typed_m, is_doubted):
    study = mapped(terrain=f"{POWERHOUSE}\n[plant]\ngross_head_m = {typed_m}")
    assert study.plant.gross_head_m == typed_m
    assert any("the map gives 130 m" in notice.text for notice in route_notices(study)) == is_doubted


def moved(study, cell=made.INTAKE, **points):
    intake, terrain = Position(*made.position_of(cell)), study.terrain.changed(**points)
    drawn = make_site_map(study.site_map.delineator, None, intake, terrain.waypoints(study.plant))
    return with_terrain(study.changed(site=study.site.changed(**intake._asdict())), terrain.changed(data=drawn))


def as_correction(study):
    for place in left_behind(study):
        study = with_flows_at_intake(study, place)
    return study


def retyped(study, cell, **site):
    return study.changed(site=study.site.changed(**Position(*made.position_of(cell))._asdict(), **site))


def with_tiles(study, delineator):
    return with_terrain(study, Terrain(file="a.tif", data=make_site_map(delineator, None, study.site.position)))


def reopened(study, folder):
    save_study(study, folder / "a.headrace")
    return open_study(folder / "a.headrace")


GAUGINGS = {"rows": [{"date": dt.datetime(2020, 3, 1), "flow_m3s": 0.3}]}


def test_measured_flows_stay_where_they_were_taken(mapped, tmp_path):
    first = mapped().changed(gaugings=GAUGINGS, flow={"constant_m3s": 0.3})
    study = moved(moved(first, (120, 100)), made.UPSTREAM)
    assert study.gaugings.area_km2 == study.flow.area_km2 == first.site.area_km2
    ratio = (63 * 81 - 40 * 41 * 2 / 3) / (100 * 81)
    assert prepare(study).gaugings.values == pytest.approx([0.3 * ratio], rel=0.02)
    assert map_points(study)["gauging_site"] == first.site_map.catchment.outlet
    assert with_terrain(study, Terrain()).gaugings.area_km2 == first.site.area_km2
    save_study(study, tmp_path / "a.headrace")
    for again in (as_correction(open_study(tmp_path / "a.headrace")), moved(study, made.INTAKE)):
        assert (again.gaugings.area_km2, again.flow.area_km2, left_behind(again)) == (None, None, ())


@pytest.mark.parametrize("area_km2", [None, 3.6, 2.5])
@pytest.mark.parametrize("map_is", ["kept", "removed first", "removed after typing"])
def test_flows_stay_behind_a_position_that_is_typed_without_the_grid(mapped, tmp_path, area_km2, map_is):
    first = mapped().changed(gaugings=GAUGINGS)
    study = reopened(with_terrain(first, Terrain()) if map_is == "removed first" else first, tmp_path)
    study = retyped(study, made.UPSTREAM, **({"area_km2": area_km2} if area_km2 else {}))
    assert any(one.code == "flows_follow_typed_position" for one in area_notices(study)) == bool(study.site_map)
    study = with_terrain(study, Terrain()) if map_is == "removed after typing" else study
    study = with_tiles(study, first.site_map.delineator)
    assert study.site.area_km2 == pytest.approx(area_km2 or 3.61, rel=0.01)
    assert study.gaugings.area_km2 == pytest.approx(made.BASIN_KM2, rel=0.02)
    assert "are scaled" in left_behind_sentence(study, *left_behind(study))


def test_a_map_that_comes_back_leaves_only_what_was_measured_at_its_intake(mapped):
    first = mapped(terrain="[plant]\ngross_head_m = 128.0").changed(gaugings=GAUGINGS)
    bare, tiles = with_terrain(first, Terrain()), first.site_map.delineator
    assert with_tiles(bare, tiles).gaugings.area_km2 is None
    study = with_tiles(retyped(bare, (133, 100)).changed(flow={"constant_m3s": 0.2}), tiles)
    assert (study.gaugings.area_km2, study.flow.area_km2) == (first.site.area_km2, None)
    assert "by +20 m" in head_notices(study)[0].text


@pytest.mark.parametrize(("area_km2", "cell"), [(7.0, made.UPSTREAM), (3.0, (136, 100))])
def test_a_typed_area_that_stays_is_said_to_scale_nothing(mapped, area_km2, cell):
    study = moved(mapped(f"area_km2 = {area_km2}").changed(gaugings=GAUGINGS), cell)
    assert prepare(study).gaugings.values == pytest.approx([0.3])
    assert "not scaled" in left_behind_sentence(study, *left_behind(study))


def test_each_old_place_and_the_head_are_settled_alone(mapped):
    first = mapped(terrain="[plant]\ngross_head_m = 128.0").changed(gaugings=GAUGINGS)
    second = moved(first, (120, 100)).changed(flow={"constant_m3s": 0.2})
    study = moved(second, made.UPSTREAM)

    def state(one):
        return one.gaugings.area_km2, one.flow.area_km2, bool(head_notices(one))

    first_km2, second_km2 = first.site.area_km2, second.site.area_km2
    assert state(with_head_confirmed(study)) == (first_km2, second_km2, False)
    settled = [state(with_flows_at_intake(study, place)) for place in left_behind(study)]
    assert settled == [(None, second_km2, True), (first_km2, None, True)]
    assert state(moved(study, made.INTAKE)) == (None, second_km2, False)


@pytest.mark.parametrize(("line", "words"), [("0,0 4,4 4,0 0,2 0,0", "crosses itself"), ("0,0", "no outline")])
def test_a_named_outline_that_makes_none_is_refused(mapped, tmp_path, line, words):
    shapes = f"<LineString><coordinates>{line}</coordinates></LineString><Point><coordinates>1,1</coordinates></Point>"
    (tmp_path / "o.kml").write_text(f"<kml><Placemark>{shapes}</Placemark></kml>")
    with pytest.raises(InputError, match=rf"o\.kml: .*{words}"):
        mapped(terrain='outline = "o.kml"')


@pytest.mark.parametrize("cell", [made.INTAKE, made.UPSTREAM])
def test_with_no_grid_a_new_outline_leaves_the_flows_only_if_the_intake_moved(mapped, cell):
    def with_outline(study, other):
        return with_terrain(study, Terrain(outline="a.kml", data=make_site_map(None, other.site_map.outline, None)))

    first = mapped()
    study = with_outline(with_terrain(first, Terrain()), first).changed(gaugings=GAUGINGS)
    study = with_outline(retyped(study, cell), moved(first, made.UPSTREAM))
    assert study.site.area_km2 == pytest.approx(3.61, rel=0.02)
    assert study.gaugings.area_km2 == (None if cell == made.INTAKE else pytest.approx(made.BASIN_KM2, rel=0.02))


def test_the_report_says_what_was_moved_and_leads_with_a_doubted_head(mapped):
    study = mapped(terrain="[plant]\ngross_head_m = 128.0").changed(gaugings=GAUGINGS)
    study = moved(study, made.UPSTREAM).changed(flow={"constant_m3s": 0.2}, method={"name": "known"})
    found = assess(study)
    assert "was typed before" in next(one for one in found.notices if one.severity is Severity.CAUTION).text
    assert "0.49" in gaugings_table(found).caption


def test_flows_that_have_a_place_keep_it(mapped):
    study = mapped().changed(gaugings={**GAUGINGS, "area_km2": 2.0}, stage={"zero_m": 0.1})
    after = as_correction(moved(study, made.UPSTREAM))
    assert (after.gaugings, moved(study, made.UPSTREAM).stage) == (study.gaugings, study.stage)
    clicked = moved(
        moved(mapped().changed(gaugings=GAUGINGS), (120, 100)), (120, 100), gauging_site=made.position_of(made.UPSTREAM)
    )
    assert with_gauged_area(clicked).gaugings.area_km2 == pytest.approx(3.61, rel=0.01)
    assert with_terrain(clicked, Terrain()).gaugings.area_km2 == pytest.approx(3.61, rel=0.01)
    assert moved(clicked, (120, 100), gauging_site=None).gaugings.area_km2 is None


def test_a_new_grid_or_powerhouse_leaves_the_flows_at_the_intake(mapped):
    study = mapped().changed(gaugings=GAUGINGS)
    assert moved(study, powerhouse=made.position_of(made.POWERHOUSE)).gaugings.area_km2 is None
    whole = study.site_map.delineator.grid
    cut = make_site_map(Delineator(whole.subgrid(whole.clip_window(80, 200, 0, 200))), None, study.site.position)
    assert with_terrain(study, study.terrain.changed(data=cut)).gaugings.area_km2 is None


@pytest.mark.parametrize("terrain", ["", POWERHOUSE])
def test_a_head_typed_before_a_move_is_doubted_until_it_is_typed_again(mapped, terrain):
    study = moved(mapped(terrain=f"{terrain}\n[plant]\ngross_head_m = 128.0"), (133, 100))
    [notice] = head_notices(study)
    assert "by +20 m" in notice.text  # it snaps one row down, to 610 m from 590
    assert not head_notices(study.changed(plant=study.plant.changed(gross_head_m=149.0)))
    assert not head_notices(with_head_confirmed(study))
    assert not head_notices(moved(study, made.INTAKE))


def test_a_head_confirmed_as_surveyed_stands_until_it_or_a_point_changes(mapped, tmp_path):
    study = with_head_confirmed(mapped(terrain=f"{POWERHOUSE}\n[plant]\ngross_head_m = 95.0"))
    assert not head_notices(reopened(study, tmp_path))
    assert not head_notices(moved(study))
    assert not head_notices(mapped(terrain=f"{POWERHOUSE}\nsurveyed_head_m = 95.0\n[plant]\ngross_head_m = 95.0"))
    assert head_notices(study.changed(plant=study.plant.changed(gross_head_m=59.0)))
    assert head_notices(moved(moved(study, powerhouse=None), powerhouse=made.position_of((160, 100))))


@pytest.mark.parametrize("has_map", [False, True])
def test_flows_stay_behind_a_typed_position_that_no_map_follows(mapped, tmp_path, has_map):
    first = mapped("area_km2 = 7.8").changed(gaugings=GAUGINGS)
    old = reopened(first if has_map else first.changed(terrain=None), tmp_path)
    study = reopened(with_site_typed(old, retyped(old, made.UPSTREAM, area_km2=3.9).site), tmp_path)
    assert prepare(study).gaugings.values == pytest.approx([0.15])
    assert prepare(as_correction(study)).gaugings.values == pytest.approx([0.3])
    for site in (old.site, old.site.changed(latitude=-13.0)):  # typed back, or with its sign put right
        assert with_site_typed(study, site).gaugings.area_km2 is None
    assert with_tiles(study, first.site_map.delineator).gaugings.area_km2 == 7.8


def test_an_area_typed_ahead_of_the_position_is_not_taken_for_the_old_places(mapped, tmp_path):
    first = mapped().changed(gaugings=GAUGINGS)
    old = reopened(first, tmp_path).changed(site=first.site.changed(area_km2=3.6))
    study = with_site_typed(old, retyped(old, made.UPSTREAM).site)
    assert any(one.code == "flows_follow_typed_position" for one in area_notices(study))
    assert with_tiles(study, first.site_map.delineator).gaugings.area_km2 == first.site.area_km2


def test_what_was_left_out_of_a_track_is_saved_and_reaches_the_results(tmp_path):
    fixes = [(13, -85.1), (13, -85), (13.02, -85), (13.02, -84.98), (13, -84.98), (13, -85)]
    track = "".join('<trkpt lat="{}" lon="{}"/>'.format(*fix) for fix in fixes)
    (tmp_path / "a.gpx").write_text(f"<gpx><trk><trkseg>{track}</trkseg></trk></gpx>")
    (tmp_path / "a.toml").write_text('[site]\nlatitude = 13.0\nmean_rain_mm = 2000\n[terrain]\noutline = "a.gpx"')
    found = assess(reopened(open_study(tmp_path / "a.toml"), tmp_path))
    assert any(notice.code == "track_trimmed_to_loop" for notice in found.notices)


def test_a_head_that_outlasts_its_map_stays_marked(mapped):
    study = mapped(terrain=POWERHOUSE)
    bare = with_terrain(study.changed(plant=study.plant.changed(residual_flow_m3s=0.01)), Terrain())
    assert (bare.site.area_km2, bare.terrain.from_map) == (None, {"gross_head_m": 130})


def test_a_saved_study_opens_with_its_map_and_without_its_grid(mapped, tmp_path):
    study = mapped(terrain=POWERHOUSE)
    save_study(study, path := tmp_path / "a.headrace")
    (tmp_path / "a.tif").unlink()
    again = open_study(path)
    assert (again.site, again.plant, again.terrain.files) == (study.site, study.plant, ("a.tif",))
    assert again.site_map.catchment.outlet.tile == "N13W086"
    before, after = (np.array(Image.open(io.BytesIO(map_picture(one).png)), float) for one in (study, again))
    assert abs(before - after).mean() < 0.5
    moved = again.changed(site=again.site.changed(latitude=13.0))
    assert "not of the site's position" in area_notices(moved)[0].text


def test_a_damaged_map_is_refused(mapped, tmp_path):
    save_study(mapped(), tmp_path / "a.headrace")
    with zipfile.ZipFile(tmp_path / "a.headrace") as old, zipfile.ZipFile(tmp_path / "b.headrace", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'"columns": ', b'"columns": 7'))
    with pytest.raises(InputError, match="damaged"):
        open_study(tmp_path / "b.headrace")


def test_the_range_of_height_moves_only_the_spread_of_the_snow_bands():
    usual, steep = draw_snow_parameters(), draw_snow_parameters(1000)
    np.testing.assert_array_equal(usual[:2], steep[:2])
    assert np.median(steep[2] / usual[2]) == pytest.approx(3.25 / 4.5)
