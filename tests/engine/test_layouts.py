import json
import math
import numpy as np
import pytest
from engine.api import InputError, assess, make_study, open_study, save_study
from engine.cli import run_command
from engine.core import Cancelled
from engine.layouts import NoLayouts, suggest_layouts
from engine.storage.terrain import with_map
from engine.study.options import option_study, with_layout_added, with_option_chosen
from engine.terrain.outline import Outline
from engine.terrain.positions import Position
from engine.terrain.shape_files import Shapes, read_shapes, write_shapes
from engine.views.layouts import layout_data, layouts_table
from tests import made_up_ground as made
from tests.exhaustive_layouts import costs_of_every_pair

CLICK = made.position_of((120, 60))
TOP, FOOT = (Position(*made.position_of(cell)) for cell in (made.STEEP_TOP, made.STEEP_FOOT))


def study_on(folder, heights, at=CLICK, **tables):
    grid = made.write_geotiff(folder / "a.tif", heights)
    site = {"latitude": at[0], "longitude": at[1], "mean_rain_mm": 2200} | tables.pop("site", {})
    return make_study({"site": site, "terrain": {"file": str(grid)}, **tables})


@pytest.fixture(scope="module")
def valley(tmp_path_factory):
    study = study_on(tmp_path_factory.mktemp("valley"), made.valley_with_steep_reach())
    return study, suggest_layouts(study)


def test_the_best_layout_takes_the_steep_reach_and_no_more(valley):
    best = layout_data(valley[1][0])
    assert TOP.metres_to(Position(*best["intake"])) <= 90
    assert FOOT.metres_to(Position(*best["powerhouse"])) <= 90
    assert best["gross_head_m"] == pytest.approx(120, abs=13)
    assert best["energy_low_mwh"] < best["energy_mwh"] < best["energy_high_mwh"]
    assert 0.5 < best["rated_kw"] / (9.81 * valley[1][0].plant.scheme.design_flow_m3s * best["gross_head_m"]) < 0.85


def test_suggestions_differ_and_come_best_first(valley):
    data = list(map(layout_data, valley[1]))
    assert [one["cost_per_kwh"] for one in data] == sorted(one["cost_per_kwh"] for one in data)
    assert len(data) >= 3
    assert min(one["gross_head_m"] for one in data) >= 30
    for number, one in enumerate(data):
        for other in data[:number]:
            assert max(Position(*one[key]).metres_to(Position(*other[key])) for key in ("intake", "powerhouse")) > 290
    assert "places to survey" in layouts_table(valley[1]).caption


def test_a_suggestion_keeps_its_figures_as_an_option(valley):
    study, [first, second, *_others] = valley
    study = with_layout_added(with_layout_added(study, "A", first.study), "B", second.study)
    assert (study.chosen.name, [option.name for option in study.option]) == ("A", ["B"])
    for option, layout in ((None, first), (study.option[0], second)):
        assert assess(option_study(study, option)).plant.energy.mean_mwh == layout.plant.energy.mean_mwh


def test_gaugings_stay_at_the_click_and_a_village_gets_its_peak(tmp_path):
    rows = [{"date": np.datetime64(f"2023-{month:02d}-10").item(), "flow_m3s": 0.25} for month in (2, 4, 11)]
    plant = {"gross_head_m": 9, "design_flow_m3s": 3.0, "demand": {"households": 100, "watts_per_household": 200}}
    study = study_on(tmp_path, made.valley_with_steep_reach(), gaugings={"rows": rows}, plant=plant)
    layouts = suggest_layouts(study)
    assert {layout.study.gaugings.area_km2 for layout in layouts} == {study.site.area_km2}
    assert 20 <= layouts[0].plant.scheme.rated_kw < 23
    assert layouts[0].plant.balance.days_met_share >= 0.95
    for layout in layouts:  # No more can be used than is made, at either end of the range.
        assert np.all(np.less_equal(layout.plant.energy.used_band_mwh, layout.plant.energy.band_mwh))
    enough = [float(layout.plant.bill.total) for layout in layouts if layout.plant.balance.days_met_share >= 0.95]
    assert enough == sorted(enough)


@pytest.mark.parametrize("fault", ["dam", "pit", "void", "noise"])
def test_faults_in_a_gentle_valley_give_no_layout(tmp_path, fault):
    heights = made.valley_with_steep_reach(steep_fall=0.002) + 0.008 * 30 * np.arange(300, dtype=np.float32)[:, None]
    if fault == "noise":
        heights += np.random.default_rng(1).normal(0, 4, heights.shape).astype(np.float32)
    else:
        heights[148:152, 50:71] += {"dam": 60, "pit": -60, "void": np.nan}[fault]
    with pytest.raises(NoLayouts, match=r"no reach with sound heights|too rough"):
        suggest_layouts(study_on(tmp_path, heights, made.position_of((165, 60))))


def test_flat_ground_and_the_edge_say_why_there_is_nothing(tmp_path):
    with pytest.raises(NoLayouts, match="edge of the elevation model"):
        suggest_layouts(study_on(tmp_path, made.valley_with_steep_reach()[40:]))
    with pytest.raises(NoLayouts, match="cannot resolve"):
        suggest_layouts(study_on(tmp_path, 100 + made.valley_with_steep_reach() / 20))
    with pytest.raises(NoLayouts, match="too little water"):
        suggest_layouts(study_on(tmp_path, made.valley_with_steep_reach(), site={"mean_rain_mm": 60}))
    with pytest.raises(InputError, match="the elevation tiles"):
        suggest_layouts(make_study({"site": {"area_km2": 3, "mean_rain_mm": 2000}}))


def test_a_typed_mean_flow_is_scaled_to_each_intake(tmp_path):
    study = study_on(tmp_path, made.valley_with_steep_reach(), site={"mean_flow_m3s": 0.3}, method={"region": "brazos"})
    site = suggest_layouts(study)[0].study.site
    assert site.mean_flow_m3s == pytest.approx(0.3 * site.area_km2 / study.site.area_km2)


def test_progress_rises_and_can_cancel(valley):
    shares = []

    def cancel_late(share):
        shares.append(share)
        if share > 0.55:
            raise Cancelled

    with pytest.raises(Cancelled):
        suggest_layouts(valley[0], cancel_late)
    assert shares == sorted(shares)
    assert max(np.diff(shares)) < 0.1


def test_a_saved_study_is_searched_with_its_tiles_and_its_options_share_them(valley, tmp_path, capsys):
    study, [first, second, *_others] = valley
    study = with_layout_added(with_layout_added(study, "A", first.study), "B", second.study)
    save_study(study, saved := tmp_path / "a.headrace")
    grid = made.write_geotiff(tmp_path / "a.tif", made.valley_with_steep_reach())
    assert run_command(["layouts", str(saved), "--json", "--tiles", str(grid)]) == 0
    assert json.loads(capsys.readouterr().out)["layouts"]
    assert with_option_chosen(with_map(tmp_path, open_study(saved)), "B").site_map.delineator


def test_the_command_needs_no_head_for_a_village(tmp_path, capsys):
    made.write_geotiff(tmp_path / "a.tif", made.valley_with_steep_reach())
    site = "[site]\nlatitude = {}\nlongitude = {}\n".format(*CLICK)
    (tmp_path / "a.toml").write_text(f'{site}[terrain]\nfile = "a.tif"\n[plant.demand]\nhouseholds = 50\n')
    assert run_command(["layouts", str(tmp_path / "a.toml"), "--json", "--export", str(tmp_path / "a.kml")]) == 0
    first = json.loads(capsys.readouterr().out)["layouts"][0]
    across_m = Position(*first["forebay"]).metres_to(Position(*first["powerhouse"]))
    assert first["penstock_length_m"] == pytest.approx(math.hypot(across_m, first["gross_head_m"]), rel=0.05)
    assert dict(read_shapes(tmp_path / "a.kml").points)["1: Forebay"] == pytest.approx(first["forebay"])
    assert run_command(["run", str(tmp_path / "a.toml")]) == 2
    assert "gross_head_m" in capsys.readouterr().err


def test_the_first_suggestion_is_near_the_best_of_every_pair_on_a_real_grid(shared):
    site = {"latitude": 47.003762, "longitude": 10.840393}
    study = make_study({"site": site, "terrain": {"file": str(shared / "terrain" / "srtm_oetztal.tif")}})
    costs, first = costs_of_every_pair(study), suggest_layouts(study)[0].study
    assert len(costs) > 100
    assert costs[first.site.position, first.terrain.powerhouse] < 1.08 * min(costs.values())


def test_tiles_that_are_given_again_leave_a_saved_outline_in_use(tmp_path, capsys):
    grid = str(made.write_geotiff(tmp_path / "a.tif", made.valley_with_steep_reach()))
    ring = np.array([made.position_of(cell) for cell in ((0, 25), (0, 95), (120, 95), (120, 25), (0, 25))])
    write_shapes(Shapes(Outline(((ring,),)), ()), outline := tmp_path / "o.kml")
    keys = {"site": {"latitude": CLICK[0], "longitude": CLICK[1]}, "flow": {"monthly_m3s": [0.2, 0.5, 0.3] * 4}}
    study = make_study(keys | {"terrain": {"file": grid, "outline": str(outline)}})
    save_study(study, saved := tmp_path / "a.headrace")
    assert run_command(["layouts", str(saved), "--json", "--tiles", grid]) == 0
    after_saving = json.loads(capsys.readouterr().out)["layouts"][0]
    assert after_saving["rated_kw"] == pytest.approx(layout_data(suggest_layouts(study)[0])["rated_kw"])
