"""Flows that are not what they are given as are never `firm`. The streams are made up."""

import numpy as np
import pytest
from engine.assess import assess
from engine.core.series import Series, Step
from engine.curves.duration import DurationCurve
from engine.methods.known import with_constant_flow
from engine.records.artefacts import level_shift
from engine.study.moves import left_behind, with_flows_at_intake, with_site_typed
from engine.verdict.weaknesses import gauging_weaknesses
from tests.engine.coded import values_of, verdict_names
from tests.made_up import between, daily, rain, river, study_of, true_flow, visits

FLOW = true_flow()
NORMALS = [{"monthly_mm": (rain().to_pandas().groupby(rain().months).sum() / 6).tolist()}]


def by_record(record, **tables):
    return assess(study_of(flow=record, method={"name": "record"}, **tables))


@pytest.mark.parametrize("days", [182, -182, 61, 365])
def test_a_record_with_wrong_dates_is_held_against_the_days_of_rain(days):
    result = by_record(Series(Step.DAY, FLOW.times + np.timedelta64(days, "D"), FLOW.values), rain=rain())
    assert result.verdict.grade == "rough"
    assert verdict_names(result, "record_lags_rain")
    assert values_of(result, "record_lags_rain")["days"] == pytest.approx(abs(days), abs=2)


@pytest.mark.parametrize(("days", "grade"), [(0, "firm"), (182, "rough")])
def test_a_record_is_held_against_the_seasons_of_the_rain(days, grade):
    study = study_of(flow=FLOW.with_values(np.roll(FLOW.values, days))).changed(rain=NORMALS)
    result = assess(study)
    assert result.verdict.grade == grade
    assert verdict_names(result, "record_out_of_season") is bool(days)


@pytest.mark.parametrize(
    ("place", "peak_day", "is_out"),
    [
        ({"latitude": 44.2, "longitude": -115.2, "elevation_m": 2200.0}, 160, False),  # Idaho: winter snow, June melt
        ({"latitude": 44.2, "longitude": -115.2, "elevation_m": 2200.0}, 342, True),
        ({"latitude": -33.6, "longitude": -70.1}, 350, False),  # the Andes of Chile: the same, in the south
        ({"latitude": 39.5, "longitude": -8.3}, 30, False),  # Portugal: winter rain
        ({"latitude": 39.5, "longitude": -8.3}, 212, True),
    ],
)
def test_the_atlas_knows_a_snowmelt_river_from_a_record_that_is_half_a_year_out(place, peak_day, is_out):
    days, noise = np.arange(2200), np.random.default_rng(1).normal(0, 0.1, 2200)
    result = by_record(daily(np.exp(np.cos(2 * np.pi * (days - peak_day) / 365.25) + noise)), site=place)
    assert verdict_names(result, "record_out_of_season") is is_out
    assert (result.verdict.grade == "firm") is not is_out


@pytest.mark.parametrize("zero_m", [0.3, 1.0, 102.0])
@pytest.mark.parametrize("table", ["flow", "gaugings"])
def test_water_levels_given_as_flows_are_asked_about(table, zero_m):
    levels = FLOW.with_values(zero_m + 0.4 * (FLOW.values / FLOW.mean()) ** 0.4)
    result = assess(study_of(rain(), **{table: levels if table == "flow" else visits(levels)}))
    assert result.verdict.grade != "firm"
    assert verdict_names(result, "flows_may_be_water_levels")


def test_a_steady_record_of_a_likely_size_is_not_taken_for_levels():
    assert (
        by_record(FLOW.with_values(FLOW.mean() * (FLOW.values / FLOW.mean()) ** 0.3), rain=rain()).verdict.grade
        == "firm"
    )


@pytest.mark.parametrize("ratio", [3, 1 / 3])
@pytest.mark.parametrize("day", [900, 1100, 1300])
@pytest.mark.parametrize("known_rain", [None, rain(), rain().totals(Step.MONTH)], ids=["none", "daily", "monthly"])
def test_a_threefold_step_in_six_years_is_found_with_its_date_and_size(known_rain, day, ratio):
    found_day, found_ratio = level_shift(
        FLOW.with_values(FLOW.values * np.where(np.arange(len(FLOW)) < day, 1, ratio)), known_rain
    )
    assert found_day == pytest.approx(day, abs=90)
    assert found_ratio == pytest.approx(ratio, rel=0.3)


def test_years_of_drought_that_the_rain_explains_are_no_step():
    whole = river.made_up_rain()
    drought = whole.with_values(whole.values * np.where(np.arange(len(whole)) < len(whole) / 2, 1, 0.5))
    flow = drought.with_values(river.made_up_flow_m3s(drought))
    assert level_shift(flow)
    assert not level_shift(flow, drought)


@pytest.mark.parametrize(
    ("hours", "months", "is_asked"),
    [(0, 24, True), (14 * 24, 24, True), (-24, 24, True), (12, 12, True), (9, 24, False), (7 * 24, 24, False)],
    ids=["1st", "15th", "last", "1st at noon", "1st at nine", "8th"],
)
def test_gaugings_dated_as_monthly_means_are_asked_about(hours, months, is_asked):
    means = between(FLOW, "2021-01-01", "2023-01-01").means(Step.MONTH)
    times = means.times.astype("datetime64[m]") + np.timedelta64(hours, "h")
    found = gauging_weaknesses(
        Series.of(Step.SPOT, times[:months], means.values[:months]), DurationCurve.of(FLOW.values)
    )
    assert [notice.code == "gaugings_may_be_means" for notice in found] == [True] * is_asked


def test_a_year_of_means_stamped_at_the_last_minute_of_each_month_is_not_firm():
    means = between(FLOW, "2022-01-01", "2023-01-01").means(Step.MONTH)
    ends = (means.times.astype("datetime64[M]") + np.timedelta64(1, "M")) - np.timedelta64(1, "m")
    result = assess(study_of(rain(), Series.of(Step.SPOT, ends, means.values)))
    assert result.verdict.grade == "rough"
    assert verdict_names(result, "gaugings_may_be_means")


def test_two_years_of_visits_on_a_fixed_day_keep_their_grade():
    days = np.arange("2021-01", "2023-01", dtype="datetime64[M]").astype("datetime64[D]") + np.timedelta64(14, "D")
    assert assess(study_of(rain(), Series.of(Step.SPOT, days, FLOW.at(days)))).verdict.grade == "firm"


def test_monthly_means_as_gaugings_still_give_a_rough_answer():
    means = between(FLOW, "2021-01-01", "2024-01-01").means(Step.MONTH)
    result = assess(study_of(rain(), Series.of(Step.SPOT, means.times.astype("datetime64[m]"), means.values)))
    assert result.verdict.grade == "rough"
    assert verdict_names(result, "gaugings_may_be_means")
    assert values_of(result, "gaugings_may_be_means")["count"] == 36


@pytest.mark.parametrize("seed", range(6))
def test_a_regulated_river_is_not_firm_and_is_named(seed):
    flows = 0.7 * FLOW.mean() * np.random.default_rng(seed).lognormal(0, 0.25 + 0.1 * seed, 15)
    verdict = assess(study_of(rain(), visits(FLOW).with_values(flows))).verdict
    assert verdict.grade != "firm"
    assert "regulated" in verdict.text


def test_a_springs_flow_is_offered_at_the_intake_and_any_record_is_kept():
    gaugings = visits(FLOW).with_values(np.linspace(0.08, 0.12, 15))
    study = study_of(rain(), gaugings, flow=daily([0.2, 0.21]))
    study = study.changed(flow=study.flow.changed(area_km2=2 * river.AREA_KM2))
    steady_m3s = assess(study).verdict.steady_flow_m3s
    assert steady_m3s == pytest.approx(0.1)
    known = assess(with_constant_flow(study, steady_m3s))
    assert (known.method.name, known.study.flow.data) == ("known", study.flow.data)
    assert known.estimate.mean_flow_m3s == pytest.approx(0.1)


def spring(area_km2):
    gaugings = visits(FLOW).with_values(np.linspace(0.039, 0.044, 15))
    return study_of(rain(), gaugings, site={"area_km2": area_km2, "latitude": 13.1, "longitude": -85.7})


def test_a_springs_flow_stays_with_its_gaugings_when_a_move_is_taken_back():
    first = spring(1.5)
    moved = with_site_typed(first, first.site.changed(latitude=13.11, area_km2=2.0))
    known = with_constant_flow(moved, assess(moved).verdict.steady_flow_m3s)
    assert assess(known).estimate.mean_flow_m3s == pytest.approx(0.0415 * 2 / 1.5)
    assert assess(with_flows_at_intake(known, *left_behind(known))).estimate.mean_flow_m3s == pytest.approx(0.0415)


def test_a_spring_too_large_for_its_surface_catchment_is_offered_and_then_not_blamed():
    verdict = assess(study := spring(0.1)).verdict
    assert (verdict.grade, verdict.steady_flow_m3s) == ("check", pytest.approx(0.0415))
    assert assess(with_constant_flow(study, 0.0415)).verdict.grade == "rough"


@pytest.mark.parametrize(("known_m3s", "is_cautioned"), [(0.045, False), (0.06, True)])
def test_a_known_flow_well_above_the_gaugings_gets_a_caution(known_m3s, is_cautioned):
    notices = assess(with_constant_flow(spring(1.5), known_m3s)).notices
    assert any(notice.code == "measurements_contradict_known_flow" for notice in notices) == is_cautioned


@pytest.mark.parametrize(("latitude", "is_move"), [(13.1005, False), (13.15, True)])
def test_an_intake_moved_without_a_new_area_is_pointed_out(latitude, is_move):
    study = with_site_typed(first := spring(1.5), first.site.changed(latitude=latitude))
    assert any(notice.code == "intake_moved_without_new_area" for notice in assess(study).notices) == is_move
