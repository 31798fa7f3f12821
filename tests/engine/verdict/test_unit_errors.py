"""Each planted unit error ends in `check`, with one diagnosis that names it and its field."""

import numpy as np
import pytest
from engine.assess import assess, replan
from engine.core.notices import Severity
from engine.records.prepare import prepare
from engine.records.seasons import monthly_normals_mm
from engine.verdict.verification import find_outliers
from tests.engine.coded import coded
from tests.made_up import daily, rain, river, study_of, true_flow, visits

FLOW_ERRORS = [
    (1000, "in L/s but were taken for m³/s"),
    (0.001, "in m³/s but were taken for L/s"),
    (3600, "in m³/h but"),
    (1 / 3600, "taken for m³/h"),
    (35.3, "(cfs) but"),
    (1 / 35.3, "taken for cfs"),
]
SOUTHERN_C = [24.0, 23.5, 22.0, 19.0, 16.0, 13.5, 13.0, 14.5, 17.0, 19.0, 21.0, 23.0]
SOUTHERN_PET = [5.0, 4.6, 3.8, 2.8, 2.0, 1.6, 1.7, 2.3, 3.2, 4.0, 4.7, 5.1]
RECORD = {"name": "record"}


def times(series, factor):
    return series.with_values(series.values * factor)


def serious(study):
    return [notice for notice in prepare(study).notices if notice.severity is Severity.SERIOUS]


@pytest.mark.parametrize(("factor", "words"), FLOW_ERRORS)
@pytest.mark.parametrize("key", ["gaugings", "flow", "donor"])
def test_flows_in_another_unit(key, factor, words):
    sound = {"gaugings": visits(true_flow()), "flow": true_flow(), "donor": times(true_flow(), 3)}[key]
    [notice] = serious(study_of(rain(), **{key: times(sound, factor)}))
    assert notice.code == "unit_error_in_water_balance"
    assert words in notice.text


@pytest.mark.parametrize("name", ["ensemble", "nreca", "move1", "area-ratio"])
def test_the_verdict_names_the_unit_error_and_no_other_warning_blames_anything(name):
    gaugings = times(visits(true_flow()), 1000)
    result = assess(study_of(rain(), gaugings, donor=times(true_flow(), 3), method={"name": name}))
    assert (result.verdict.grade, result.verdict.key) == ("check", "gaugings")
    assert "in L/s but were taken for m³/s (correct this under “Gaugings”)" in result.verdict.text
    assert [notice.text for notice in result.notices if notice.severity is Severity.SERIOUS] == [result.verdict.text]


def test_an_area_in_hectares_is_one_unit_error_for_all_the_flows():
    [notice] = serious(study_of(rain(), visits(true_flow()), true_flow(), site={"area_km2": 100 * river.AREA_KM2}))
    assert "in hectares" in notice.text
    assert notice.key == "site.area_km2"


def test_two_unit_errors_are_both_found():
    study = study_of(rain(), times(visits(true_flow()), 1000), donor=times(true_flow(), 3 / 1000))
    assert {notice.key for notice in serious(study)} == {"gaugings", "donor"}


@pytest.mark.parametrize(("factor", "words"), [(10, "tenths"), (1 / 25.4, "inches")])
@pytest.mark.parametrize("form", ["days", "normals", "yearly"])
@pytest.mark.parametrize("measured", [True, False])
def test_rain_in_another_unit(form, factor, words, measured):
    caught = times(rain(), factor * 1100 / monthly_normals_mm(rain()).sum())
    study = study_of(caught if form == "days" else None, times(visits(true_flow()), 0.4) if measured else None)
    if form == "normals":
        study = study.changed(rain=[{"monthly_mm": monthly_normals_mm(caught).tolist()}])
    elif form == "yearly":
        study = study.changed(site=study.site.changed(mean_rain_mm=1100.0 * factor))
    [notice] = serious(study)
    assert words in notice.text
    assert notice.key == ("site.mean_rain_mm" if form == "yearly" else "rain")


def test_flows_bear_out_a_very_wet_place():
    site = {"area_km2": 10.0, "mean_rain_mm": 9000.0}  # 7,900 mm of it leave as 2.5 m3/s
    assert not serious(study_of(flow=daily(np.linspace(2, 3, 400)), site=site))


@pytest.mark.parametrize(("runoff_mm", "count"), [(12_700, 1), (4000, 0), (100, 0)])
def test_runoff_with_no_rain_to_judge_by(runoff_mm, count):
    flow = times(true_flow(), runoff_mm * river.AREA_KM2 / 31_557.6 / true_flow().mean())
    assert len(serious(study_of(flow=flow))) == count


def test_gaugings_are_held_against_the_record_with_no_area():
    [notice] = serious(study_of(None, times(visits(true_flow()), 1000), true_flow(), site={}))
    assert "in L/s but were taken for m³/s (correct this under “Gaugings”)" in notice.text


@pytest.mark.parametrize("plant", [{}, {"design_flow_m3s": 0.08}, {"penstock_diameter_m": 0.25}])
def test_with_no_area_the_plant_shows_the_unit_error(plant):
    plant = {"gross_head_m": 60.0, "penstock_length_m": 300.0} | plant
    sound, faulty = (
        assess(study_of(flow=times(true_flow(), factor), site={}, method=RECORD, plant=plant)) for factor in (1, 1000)
    )
    assert sound.verdict.grade != "check"
    assert coded(sound, "flow_size_unchecked")
    assert (faulty.verdict.grade, faulty.verdict.key) == ("check", "flow")
    assert "in L/s but were taken for m³/s" in faulty.verdict.text
    assert replan(faulty, None).verdict.grade != "check"


def test_a_small_plant_on_a_large_river_passes_once_the_area_is_given():
    plant, site = {"gross_head_m": 10.0, "design_flow_m3s": 0.08}, {"area_km2": 1000 * river.AREA_KM2}
    result = assess(study_of(flow=times(true_flow(), 1000), site=site, method=RECORD, plant=plant))
    assert result.verdict.grade != "check"


@pytest.mark.parametrize(
    "tables", [{"temperature": {"monthly_mean_c": SOUTHERN_C}}, {"pet": {"monthly_mm_per_day": SOUTHERN_PET}}]
)
def test_a_southern_latitude_without_its_sign(tables):
    [notice] = serious(study_of(site={"latitude": 27.5}, **tables))
    assert (notice.code, notice.message.values["latitude"]) == ("seasons_of_other_hemisphere", -27.5)
    assert notice.key == "site.latitude"
    assert not serious(study_of(site={"latitude": -27.5}, **tables))


def test_a_cool_monsoon_is_no_southern_winter():
    highland_c = [17.0, 18.0, 19.0, 19.0, 19.0, 17.0, 15.5, 15.5, 16.0, 16.5, 16.0, 16.5]
    assert not serious(study_of(site={"latitude": 9.0}, temperature={"monthly_mean_c": highland_c}))


@pytest.mark.parametrize(("factor", "is_named"), [(10, True), (0.1, True), (2.6, False), (0.3, False)])
def test_a_tenfold_gauging_is_out_of_line_and_a_storm_s_miss_is_not(factor, is_named):
    modelled = np.geomspace(0.2, 5, 15)
    measured = modelled * np.resize([1.1, 0.9, 1.0], 15) * np.where(np.arange(15) == 11, factor, 1)
    assert np.flatnonzero(find_outliers(measured, modelled)).tolist() == [11] * is_named
