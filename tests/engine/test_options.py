"""A study's options: their keys, their own maps, the place of the measured flows, and their comparison."""

import json
import numpy as np
import openpyxl
import pytest
from engine import assess as pipeline
from engine.api import InputError, assess, assessment_data, make_study, open_study, save_study, write_report
from engine.cli import run_command
from engine.plant.fixing import fixed
from engine.study import Study
from engine.study.from_map import head_notices, is_from_map, with_terrain
from engine.study.moves import left_behind, with_flows_at_intake, with_site_typed
from engine.study.option import MAX_OPTIONS
from engine.study.options import (
    option_names,
    option_study,
    with_option,
    with_option_chosen,
    with_options_kept,
    without_option,
)
from engine.views.options import options_chart, options_table, remarks
from tests import made_up_ground as made

MONTHLY_M3S = [0.2, 0.15, 0.1, 0.08, 0.12, 0.3, 0.5, 0.6, 0.5, 0.4, 0.3, 0.25]  # made up, like all that follows
PLANT = {"gross_head_m": 50, "penstock_length_m": 300, "design_flow_m3s": 0.2, "canal": {"length_m": 400}}
PLANT |= {"line": {"length_km": 1}, "money": {"sale_price_per_kwh": 0.2, "grant_pct": 10}}
UPPER = {"name": "Upper", "site": {"area_km2": 6}, "plant": {"gross_head_m": 90}}
BARE = {"name": "Bare", "without": ["plant.canal", "plant.line", "plant.design_flow_m3s"]}
GAUGINGS = {"rows": [{"date": f"2020-{month:02}-15", "flow_m3s": MONTHLY_M3S[month - 1]} for month in (2, 4, 7, 10)]}


def study_with(*options, **tables):
    keys = {"site": {"area_km2": 8}, "flow": {"monthly_m3s": MONTHLY_M3S}, "plant": PLANT, "option": options}
    return make_study(keys | tables)


def variants(study):
    return [option_study(study, option) for option in study.option]


def saved_and_opened(study, tmp_path):
    save_study(study, tmp_path / "a.headrace")
    return open_study(tmp_path / "a.headrace")


def edited(study, **tables):
    return with_options_kept(study, study.changed(**tables))


def figures(study):
    results = assess(study).options
    return [
        (one.assessment.estimate.mean_flow_m3s, one.plant.energy.mean_mwh, one.plant.cost_per_kwh) for one in results
    ]


def test_tables_merge_key_by_key():
    option = {"name": "a", "plant": {"canal": {"lining": "earth"}, "money": {"grant_pct": 0}}}
    [plant] = (variant.plant for variant in variants(study_with(option)))
    assert (plant.gross_head_m, plant.canal.length_m, plant.canal.lining) == (50, 400, "earth")
    assert (plant.money.sale_price_per_kwh, plant.money.grant_pct) == (0.2, 0)


def test_what_an_option_does_without_stays_away_when_saved_and_when_chosen(tmp_path):
    study = saved_and_opened(study_with(BARE, UPPER), tmp_path)
    [bare, _upper] = variants(study)
    assert (bare.plant.canal, bare.plant.line, bare.plant.design_flow_m3s) == (None, None, None)
    other = saved_and_opened(with_option_chosen(study, "Bare"), tmp_path)
    assert other.plant == bare.plant
    assert [variant.plant.canal.length_m for variant in variants(other)] == [400, 400]
    assert option_names(other) == ["Main scheme", "Bare", "Upper"]


def test_the_json_has_an_entry_for_each_option_and_scales_the_flow_by_area():
    data = assessment_data(assess(study_with(UPPER, BARE)))
    assert [option["name"] for option in data["options"]] == ["Upper", "Bare"]
    means = [option["mean_flow_m3s"] / data["mean_flow_m3s"] for option in data["options"]]
    assert means == pytest.approx([6 / 8, 1])
    typed = study_with(site={"area_km2": 6}, flow={"monthly_m3s": MONTHLY_M3S, "area_km2": 8})
    by_itself = assessment_data(assess(typed.changed(plant=PLANT | {"gross_head_m": 90})))
    assert {key: data["options"][0][key] for key in ("plant", "verdict")} == {
        key: by_itself[key] for key in ("plant", "verdict")
    }
    assert "options" not in by_itself


@pytest.mark.parametrize(
    ("tables", "areas_km2"),
    [
        ({"gaugings": GAUGINGS}, {"gaugings": 8, "flow": 8}),
        ({"gaugings": GAUGINGS | {"area_km2": 6}}, {"gaugings": None, "flow": 8}),  # taken at the option's own intake
        ({"gaugings": GAUGINGS | {"area_km2": 20}, "stage": {}}, {"gaugings": 20, "stage": None}),  # which they rate
        ({"gaugings": GAUGINGS, "stage": {"weir": {"shape": "v-notch"}}}, {"gaugings": 8, "stage": 8}),
    ],
)
def test_measured_flows_stay_where_they_were_taken(tables, areas_km2):
    study = study_with(UPPER, chosen={"name": "Lower"}, **tables)
    upper = with_option_chosen(study, "Upper")
    assert {name: getattr(upper, name).area_km2 for name in areas_km2} == areas_km2
    assert with_option_chosen(upper, "Lower") == study


def test_no_choice_changes_any_options_numbers():
    site = {"area_km2": 8, "latitude": 13.1, "longitude": -85.7}
    study = study_with(UPPER, BARE, site=site, flow=None, gaugings=GAUGINGS)
    expected = figures(study)
    assert expected[1][0] / expected[0][0] == pytest.approx(6 / 8, rel=0.05)
    for name in ("Upper", "Main scheme"):
        study = with_option_chosen(study, name)
        assert figures(study) == expected


def test_a_known_mean_flow_is_scaled_and_flows_with_no_place_are_not_guessed():
    assert variants(study_with(UPPER, site={"area_km2": 8, "mean_flow_m3s": 0.4}))[
        0
    ].site.mean_flow_m3s == pytest.approx(0.3)
    [option] = assessment_data(assess(study_with(UPPER, site={})))["options"]
    assert (option["mean_flow_m3s"], option["plant"], option["verdict"]["grade"]) == (None, None, "check")


def test_a_typed_wecs_area_flags_every_option_and_the_chosen_scheme_while_the_areas_differ():
    method = {"name": "wecs", "options": {"area_below_5000_km2": 5, "monsoon_rain_mm": 1500}}
    study = study_with(UPPER, BARE, flow=None, method=method)
    for name in ("Main scheme", "Upper"):
        found = assess(with_option_chosen(study, name))
        assert all(result.problem for result in found.options)
        assert found.verdict.grade.value == "check"
        assert "options_share_typed_area" in [notice.code for notice in found.notices]
    same_area = without_option(study, "Upper")
    assert not any(result.problem for result in pipeline.assess_options(same_area, found.options, lambda share: None))
    assert "options_share_typed_area" not in [notice.code for notice in assess(same_area).notices]


def test_a_known_mean_flow_is_shared_and_follows_each_area():
    def means(study):
        return [one.site.mean_flow_m3s for one in (study, *variants(study))]

    study = study_with(UPPER, BARE, {"name": "Own", "site": {"mean_flow_m3s": 1}})
    study = edited(study, site=study.site.changed(mean_flow_m3s=0.4))
    assert means(study) == pytest.approx([0.4, 0.3, 0.4, 1])
    for typed_km2 in (7, None, 1, 12):
        study = edited(study, site=study.site.changed(area_km2=typed_km2))
    assert means(study) == pytest.approx([0.6, 0.3, 0.4, 1])
    study = with_option_chosen(study, "Upper")
    assert means(edited(study, site=study.site.changed(mean_flow_m3s=0.6))) == pytest.approx([0.6, 1.2, 0.8, 1])


def test_no_option_takes_the_sizes_that_fixing_filled_in_and_a_fixed_one_is_marked():
    study = study_with(UPPER, plant=PLANT | {"design_flow_m3s": None, "canal": {"length_m": 400, "slope": 0.001}})
    scheme = assess(study).plant.scheme
    held = study.changed(plant=fixed(study.plant, scheme))
    held = with_option(held, "Copy", held)
    assert [one.plant for one in variants(held)] == [variants(study)[0].plant, study.plant]
    other = with_option_chosen(held, "Copy")
    assert variants(other)[0].plant == held.plant
    table = options_table(assess(other).options)
    column = [column.title for column in table.columns].index("Fixed design flow")
    assert [row[column] for row in table.rows] == [scheme.design_flow_m3s, None, None]


@pytest.mark.parametrize("rule", [{"residual_rule": "mean"}, {"residual_rule": "q95"}, {"residual_flow_m3s": 0.01}])
@pytest.mark.parametrize("chosen", [{"residual_flow_m3s": 0.02}, {"residual_rule": "mean", "residual_share_pct": 30}])
def test_an_option_keeps_its_own_way_of_giving_a_value(rule, chosen):
    study = study_with({"name": "a", "plant": rule | {"money": {"sale_price_monthly_per_kwh": [0.1] * 12}}})
    [_own, option] = assess(edited(study, plant=study.plant.changed(**chosen))).options
    assert not option.problem
    assert {key: getattr(option.study.plant, key) for key in rule} == rule


def test_losses_and_a_quote_are_shared_but_not_a_lump_sum_and_a_missing_line_is_remarked():
    study = study_with(BARE)
    money = study.plant.money.changed(fixed_cost=9000, machinery_cost=40_000, machinery_kw=50)
    study = edited(study, plant=study.plant.changed(line_loss_pct=7, drive_efficiency=0.9, money=money))
    [plant] = (variant.plant for variant in variants(study))
    assert (plant.line_loss_pct, plant.drive_efficiency) == (7, None)
    assert (plant.money.machinery_cost, plant.money.fixed_cost) == (40_000, None)
    assert "* No. 2: It has no line" in options_table(assess(study).options).caption


def test_an_overall_efficiency_belongs_to_one_machine_and_is_remarked():
    study = study_with({"name": "Other", "plant": {"gross_head_m": 70}})
    study = edited(study, plant=study.plant.changed(efficiency=0.6))
    assert [variant.plant.efficiency for variant in variants(study)] == [None]
    assert "* No. 1: Its overall efficiency is typed" in options_table(assess(study).options).caption


@pytest.mark.parametrize(
    ("own", "kept"),
    [({"residual_rule": "driest-month"}, ("driest-month", 50)), ({"residual_share_pct": 30}, ("mean", 30))],
)
def test_an_options_own_environmental_rule_keeps_its_share(own, kept):
    study = study_with({"name": "Other", "plant": own})
    rule = {"residual_flow_m3s": None, "residual_rule": "mean", "residual_share_pct": 50}
    study = study.changed(plant=study.plant.changed(**rule))
    fixed_flow = study.plant.changed(residual_rule=None, residual_share_pct=10, residual_flow_m3s=0.01)
    [plant] = (variant.plant for variant in variants(edited(study, plant=fixed_flow)))
    assert (plant.residual_rule, plant.residual_share_pct, plant.residual_flow_m3s) == (*kept, None)


def test_a_mistaken_area_takes_the_known_mean_flow_along():
    study = study_with(BARE, site={"area_km2": 8, "mean_flow_m3s": 0.4})
    study = edited(study, site=study.site.changed(area_km2=4))
    assert study.site.mean_flow_m3s == pytest.approx(0.2)
    assert with_flows_at_intake(study, left_behind(study)[0]).site.mean_flow_m3s == pytest.approx(0.4)


def test_the_note_on_a_typed_area_is_saved(tmp_path):
    study = study_with(UPPER)
    [place] = left_behind(saved_and_opened(edited(study, site=study.site.changed(area_km2=4)), tmp_path))
    assert (place.intake, place.area_km2, place.tables) == (None, 8, ("flow",))


def test_an_edit_to_the_layout_reaches_no_option():
    study = study_with(UPPER, BARE, {"name": "Copy"})
    before = figures(study)[1:]
    study = edited(study, plant=study.plant.changed(gross_head_m=20, turbine="crossflow", canal=None, pond_m3=50))
    for typed_km2 in (None, 1, 12):
        study = edited(study, site=study.site.changed(area_km2=typed_km2))
    [own, *others] = figures(study)
    assert others == before
    assert own[0] == pytest.approx(before[2][0] * 12 / 8)


def test_an_edit_to_what_is_shared_reaches_each_option_with_no_value_of_its_own():
    study = study_with(UPPER, BARE | {"plant": {"money": {"sale_price_per_kwh": 0.3}}})
    for price in (0.3, 0.35):
        money = study.plant.money.changed(sale_price_per_kwh=price, extra_costs=[{"name": "Road", "amount": 9}])
        study = edited(study, plant=study.plant.changed(money=money, demand={"households": 40}))
    plants = [variant.plant for variant in variants(study)]
    assert [(plant.money.sale_price_per_kwh, plant.demand.households) for plant in plants] == [(0.35, 40), (0.3, 40)]
    assert not any(plant.money.extra_costs for plant in plants)


def test_options_on_one_catchment_share_a_run_of_the_flows(monkeypatch):
    areas, prepare = [], pipeline.prepare
    monkeypatch.setattr(pipeline, "prepare", lambda study: areas.append(study.site.area_km2) or prepare(study))
    assess(study_with(BARE, UPPER, UPPER | {"name": "Higher", "plant": {"gross_head_m": 120}}))
    assert areas == [8, 6]


def test_an_option_that_fails_has_a_row_that_says_why():
    options = [
        {"name": "Dry", "plant": {"residual_flow_m3s": 5}},
        {"name": "No length", "without": ["plant.canal.length_m"], "plant": {"canal": {"lining": "earth"}}},
        {"name": "No head", "without": ["plant"]},
        {"name": "Kaplan", "plant": {"gross_head_m": 250, "turbine": "kaplan"}},
    ]
    results = assess(study_with(*options)).options
    assert [row[-1].endswith("*") for row in options_table(results).rows] == [False, True, True, True, True]
    said = [" ".join(remarks(result, results)) for result in results]
    for remark, words in zip(said[1:], ("No plant can", "plant.canal.length_m", "no head", "Kaplan"), strict=True):
        assert words in remark
    drawn = {trace.name: np.flatnonzero(np.isfinite(trace.y)).tolist() for trace in options_chart(results).traces}
    assert drawn == {"Chosen option": [0], "Other options": [4], "With a warning": [4]}


@pytest.mark.parametrize(
    ("options", "key", "words"),
    [
        ([UPPER, UPPER], "option[2].name", "Two options"),
        ([{"name": " "}], "option[1].name", "empty"),
        ([{"site": {}}], "option[1].name", "needed"),
        ([{"name": "a", "plant": {"gross_head": 3}}], "option[1].plant.gross_head", '"gross_head_m"?'),
        ([{"name": "a", "plant": {"canal": {"slope": 3}}}], "option[1].plant.canal.slope", "at most 0.1"),
        ([{"name": "a", "gross_head_m": 3}], "option[1].gross_head_m", "[option.plant]"),
        ([{"name": "a", "without": ["canal"]}], "option[1].without", '"plant.canal"'),
        ([{"name": "a", "without": ["plant.cannal"]}], "option[1].without", "plant.cannal"),
        ([{"name": "a", "without": ["plant.pond_m3.size"]}], "option[1].without", "pond_m3.size"),
        ([{"name": str(number)} for number in range(MAX_OPTIONS + 1)], "option", f"at most {MAX_OPTIONS}"),
    ],
)
def test_bad_options_are_refused_by_their_key(options, key, words):
    with pytest.raises(InputError) as raised:
        study_with(*options)
    assert raised.value.key == key
    assert words in str(raised.value)


def test_options_are_added_to_an_empty_study_under_unique_names_and_removed():
    layout = study_with()
    study = with_option(with_option(Study(), "Site", layout), "site", layout)
    assert option_names(study) == ["Main scheme", "Site", "site (2)"]
    study = without_option(study, "Main scheme")
    assert (option_names(study), study.plant, study.site) == (["Site", "site (2)"], layout.plant, layout.site)


def test_names_stay_text_in_the_workbook_and_the_command_prints_the_table(tmp_path, capsys):
    study = study_with({"name": '=HYPERLINK("x")'}, UPPER)
    write_report(assess(study), tmp_path / "a.xlsx")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx") for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if '=HYPERLINK("x")' in str(cell.value)} == {"s"}
    save_study(study, tmp_path / "a.headrace")
    assert run_command(["run", str(tmp_path / "a.headrace")]) == 0
    assert "1. Main scheme (chosen)" in capsys.readouterr().out
    assert run_command(["run", str(tmp_path / "a.headrace"), "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["options"]) == 2


@pytest.fixture
def on_map(tmp_path):
    """A study whose area, head and penstock were typed over those of its map."""

    def study(*options, powerhouse=made.POWERHOUSE):
        terrain = {"file": made.write_geotiff(tmp_path / "a.tif", made.walled_valley())}
        terrain["powerhouse"] = powerhouse and made.position_of(powerhouse)
        plant = {"gross_head_m": 125, "penstock_length_m": 777}
        return study_with(*options, site=site_at(made.INTAKE) | {"area_km2": 7}, terrain=terrain, plant=plant)

    return study


def site_at(cell):
    return dict(zip(("latitude", "longitude"), made.position_of(cell), strict=True))


def test_other_points_take_their_figures_from_their_own_map(on_map, tmp_path):
    lower = {"name": "Lower", "terrain": {"powerhouse": made.position_of((180, 100))}}
    upper = {"name": "Upper", "site": site_at(made.UPSTREAM)}
    study = on_map(lower, upper, upper | {"name": "Surveyed", "plant": {"gross_head_m": 200}})
    assert variants(study)[1].site_map.delineator is study.site_map.delineator
    for opened in (study, saved_and_opened(study, tmp_path)):
        lower, upper, surveyed = variants(opened)
        assert (lower.site.area_km2, lower.plant.gross_head_m) == (7, 590 - 420)
        assert lower.plant.penstock_length_m > 40 * made.CELL_M
        above_km2 = (63 * 81 - 40 * 41 * 2 / 3) * 0.0009  # it snaps two rows down; the slopes fall 2 down for 3 across
        assert [upper.site.area_km2, upper.site_map.area_km2] == pytest.approx([above_km2] * 2, rel=0.01)
        assert (upper.plant.gross_head_m, upper.flow.area_km2) == (600 + 2 * 37 - 460, 7)
        assert (surveyed.plant.gross_head_m, surveyed.site.area_km2) == (200, upper.site.area_km2)
        assert [is_from_map(one, "gross_head_m") for one in (lower, upper, surveyed)] == [True, True, False]
    there_and_back = with_option_chosen(saved_and_opened(with_option_chosen(study, "Upper"), tmp_path), "Main scheme")
    assert figures(there_and_back) == figures(study)
    assert there_and_back.site_map.area_km2 == pytest.approx(made.BASIN_KM2, rel=0.02)


def test_the_village_is_shared_and_each_option_gets_its_own_line_to_it(on_map):
    lower = {"name": "Lower", "terrain": {"powerhouse": made.position_of((180, 100))}}
    study = first = on_map(lower, lower | {"name": "Typed", "plant": {"line": {"length_km": 9}}})
    for row in (190, 200):
        village = study.terrain.changed(line_end=made.position_of((row, 100)))
        study = with_options_kept(study, with_terrain(study, village))
        lengths_km = [one.plant.line.length_km for one in variants(study)]
        assert lengths_km == pytest.approx([1.15 * (row - 180) * made.CELL_M / 1000, 9], abs=0.01)
    study = with_options_kept(study, with_terrain(study, study.terrain.changed(line_end=None)))
    assert variants(study) == variants(first)


def test_points_that_give_no_plant_never_borrow_the_chosen_schemes_head(on_map, tmp_path):
    above = {"name": "Above", "terrain": {"powerhouse": made.position_of(made.UPSTREAM)}}
    none = {"name": "None", "without": ["terrain.powerhouse"]}
    off_map = {"name": "Off the map", "site": {"latitude": 40}}
    results = assess(saved_and_opened(on_map(above, none, off_map), tmp_path)).options
    assert [bool(result.plant) for result in results] == [True, False, False, False]
    assert [bool(result.problem) for result in results] == [False, False, False, True]


def test_a_head_that_was_typed_for_another_intake_gets_a_caution(on_map):
    [upper] = variants(on_map({"name": "Upper", "site": site_at(made.UPSTREAM)}, powerhouse=None))
    assert [notice.code for notice in head_notices(upper)] == ["head_typed_before_move"]


def test_an_intake_that_was_moved_with_no_new_area_keeps_its_caution():
    study = study_with(BARE, site={"area_km2": 8, "latitude": 13.1, "longitude": -85.7})
    moved = with_options_kept(study, with_site_typed(study, study.site.changed(latitude=13.2)))
    assert "* No. 1: The intake was moved" in options_table(assess(with_option_chosen(moved, "Bare")).options).caption


def test_a_mean_flow_typed_after_a_mistaken_area_stays():
    study = study_with(BARE, site={"area_km2": 8, "mean_flow_m3s": 0.4})
    study = edited(study, site=study.site.changed(area_km2=4))
    study = edited(study, site=study.site.changed(mean_flow_m3s=0.25))
    assert with_flows_at_intake(study, left_behind(study)[0]).site.mean_flow_m3s == 0.25


def test_an_options_own_environmental_flow_outlasts_being_equalled():
    study = study_with({"name": "Other", "plant": {"residual_flow_m3s": 0.02}})
    for typed_m3s in (0.002, 0.02, 0.2):
        study = edited(study, plant=study.plant.changed(residual_flow_m3s=typed_m3s))
    assert [variant.plant.residual_flow_m3s for variant in variants(study)] == [0.02]
