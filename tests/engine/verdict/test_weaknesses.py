"""`firm` goes by the evidence, not by the count of rows. The stream is the made-up example's."""

import numpy as np
import pytest
from engine.assess import assess
from engine.core.series import Series, Step
from engine.curves.duration import DurationCurve, duration_curve_m3s
from engine.records.series_checks import independent_shares, near_copy_shares
from engine.verdict.plausibility import mean_flow_notices
from engine.verdict.weaknesses import gauging_weaknesses, record_weaknesses
from tests.engine.coded import coded, values_of, verdict_names
from tests.made_up import between, daily, rain, river, study_of, true_flow, visits

WHOLE = river.made_up_rain().with_values(river.made_up_flow_m3s(river.made_up_rain()))
DAY = np.arange(len(WHOLE))
DAY_OF_MONTH = (WHOLE.times - WHOLE.times.astype("datetime64[M]")).astype(int) + 1
FLOWS, NOISE = WHOLE.values, np.random.default_rng(0).normal(size=len(WHOLE))
LOW, HIGH = np.quantile(FLOWS, [0.3, 0.7])
DRY_MONTHS = WHOLE.to_pandas().groupby(WHOLE.months).median().nsmallest(4).index


def by_record(record, **tables):
    return assess(study_of(flow=record, method={"name": "record"}, **tables))


def spots(times, values):
    return Series.of(Step.SPOT, np.array(times, "datetime64[m]"), np.array(values))


@pytest.mark.parametrize(
    ("record", "reason"),
    [
        (WHOLE.with_values(np.where(DAY > 900, WHOLE.values[900], WHOLE.values)), "record_repeats_values"),
        (WHOLE.with_values(np.where(DAY > 900, 0, WHOLE.values)), "record_repeats_values"),
        (WHOLE.with_values(WHOLE.values[DAY // 7 * 7]), "record_repeats_values"),
        (WHOLE.with_values(WHOLE.means(Step.MONTH).at(WHOLE.times)), "record_repeats_values"),
        (WHOLE.with_values(WHOLE.values[DAY % 365]), "record_repeats_values"),
        (WHOLE.means(Step.MONTH), "daily flows would improve it most"),
        (WHOLE.with_values(np.where(WHOLE.values < np.quantile(WHOLE.values, 0.3), np.nan, WHOLE.values)), "season"),
        (WHOLE.with_values(np.where((WHOLE.months > 4) | (DAY_OF_MONTH == 15), WHOLE.values, np.nan)), "January"),
    ],
    ids=["stuck", "stuck at zero", "weekly", "means copied", "year copied", "monthly", "lows blank", "no dry season"],
)
def test_a_long_but_flawed_record_is_not_firm_and_the_verdict_says_why(record, reason):
    result = by_record(record)
    assert result.verdict.grade != "firm"
    assert verdict_names(result, reason) or reason in result.verdict.text


def drawn_through(kept):
    return np.interp(DAY, DAY[kept], FLOWS[kept])


DOCTORED = {
    "flickering": (np.where(DAY > 900, HIGH + 0.001 * (DAY % 3), FLOWS), "record_repeats_values"),
    "stuck with noise": (np.where(DAY > 900, HIGH * (1 + 0.01 * NOISE), FLOWS), "record_repeats_values"),
    "drifting": (np.where(DAY > 900, HIGH * (1 + DAY / 20000 + 0.01 * NOISE), FLOWS), "record_repeats_values"),
    "one year scaled": (FLOWS[DAY % 365] * (1 + 0.05 * NOISE[DAY // 365]), "record_repeats_values"),
    "a gap filled": (drawn_through((DAY < 900) | (DAY > 1700)), "record_interpolated"),
    "months drawn to days": (drawn_through(DAY_OF_MONTH == 15), "record_interpolated"),
    "lows drawn over": (drawn_through(FLOWS > LOW), "record_interpolated"),
    "running mean": (np.convolve(FLOWS, np.ones(30) / 30, "same"), "record_smoothed"),
    "floor": (np.maximum(FLOWS, np.quantile(FLOWS, 0.2) * (1 + 0.01 * NOISE)), "record_has_sensor_floor"),
    "zero for missing": (np.where(NOISE > 0.84, 0, FLOWS), "record_has_false_zeros"),
    "tripled": (np.where(len(DAY) / 2 < DAY, FLOWS, FLOWS / 3), "record_level_shifts"),
    "every other dry season": (
        np.where(np.isin(WHOLE.months, DRY_MONTHS) & (DAY // 365 % 2 == 1), np.nan, FLOWS),
        "record_lacks_seasons",
    ),
}


@pytest.mark.parametrize("name", DOCTORED)
def test_a_doctored_record_is_not_firm_even_when_rounded(name):
    flows, code = DOCTORED[name]
    result = by_record(WHOLE.with_values(np.array([float(f"{flow:.4g}") for flow in flows])))
    assert result.verdict.grade != "firm"
    assert verdict_names(result, code)


@pytest.mark.parametrize("flows", [np.zeros(3000), np.ones(3000), np.ones(1), np.r_[1, np.full(3000, np.nan), 2]])
@pytest.mark.filterwarnings("error")
def test_a_record_with_nothing_in_it_shows_no_false_pattern(flows):
    found = record_weaknesses(daily(flows), None, "flow")
    assert all(notice.code == "record_repeats_values" for notice in found)


def test_a_stream_that_dries_up_has_no_false_zeros():
    assert not record_weaknesses(WHOLE.with_values(np.maximum(FLOWS - LOW, 0)), None, "flow")


def test_five_years_stay_firm_with_a_few_stuck_days():
    five = between(WHOLE, "2020-01-01", "2025-01-01")
    result = by_record(five.with_values(np.where(abs(np.arange(len(five)) - 600) < 10, HIGH, five.values)))
    assert coded(result, "stuck_values")
    assert result.verdict.grade == "firm"


def test_a_record_that_carries_off_more_than_the_rain_is_not_firm():
    rain_m3s = rain().mean() * river.AREA_KM2 / 86.4
    record = true_flow().with_values(true_flow().values * 1.9 * rain_m3s / true_flow().mean())
    result = by_record(record, rain=rain())
    assert result.verdict.grade != "firm"
    assert verdict_names(result, "record_runoff_exceeds_rain")


@pytest.mark.parametrize("sundays_blank", [False, True])
def test_gaps_at_low_water_are_found_where_no_season_is_lacking(sundays_blank):
    noise = np.convolve(np.random.default_rng(1).normal(size=len(WHOLE)), np.ones(20) / 8, "same")
    flows = np.exp(noise)
    blank = (flows < np.quantile(flows, 0.3)) | (sundays_blank & (DAY % 7 == 0))
    result = by_record(WHOLE.with_values(np.where(blank, np.nan, flows / 8)))
    assert result.verdict.grade == "rough"
    assert verdict_names(result, "gaps_at_low_flow")


@pytest.mark.parametrize("seed", range(4))
def test_a_sound_record_with_chance_gaps_and_rounded_values_stays_firm(seed):
    random = np.random.default_rng(seed)
    gaps = np.convolve(random.random(len(WHOLE)) < 0.005, np.ones(random.integers(1, 40)), "same") > 0
    rounded = [float(f"{value:.2g}") for value in WHOLE.values]
    seen = visits(WHOLE)
    gaugings = seen.with_values(seen.values * random.lognormal(0, 0.1, 15))
    assert by_record(WHOLE.with_values(np.where(gaps, np.nan, rounded)), gaugings=gaugings).verdict.grade == "firm"


def test_gaugings_must_agree_with_the_record():
    result = by_record(WHOLE, gaugings=visits(WHOLE).with_values(visits(WHOLE).values / 1.35))
    assert result.verdict.grade == "rough"
    assert verdict_names(result, "gaugings_contradict_record")


def test_a_records_range_holds_the_long_term_and_narrows_with_its_length():
    short, long = (
        by_record(between(WHOLE, first, "2025-01-01"), plant={"gross_head_m": 50.0}) for first in ("2023", "2015")
    )
    truth, widths = duration_curve_m3s(WHOLE.values), []
    for result in (short, long):
        curve = result.estimate.curve
        assert np.mean((curve.low_m3s <= truth) & (truth <= curve.high_m3s)) > 0.8
        assert result.plant.energy.band_mwh[0] < result.plant.energy.mean_mwh < result.plant.energy.band_mwh[1]
        widths.append(np.median(curve.high_m3s / curve.low_m3s) - 1)
    assert widths[1] < 0.7 * widths[0]


def test_gaugings_share_a_visit_by_day_or_as_copies_but_not_by_chance():
    days = ["2023-01-01", "2023-01-01", "2023-02-01", "2023-03-01", "2023-04-01", "2023-05-01"]
    assert independent_shares(spots(days, [1, 1.1, 2, 2, 0, 0])).tolist() == [0.5, 0.5, 1, 1, 1, 1]
    assert independent_shares(spots(days[1:], [3, 3, 3, 3, 5])).tolist() == [0.25] * 4 + [1]


def test_visits_entered_three_times_count_once():
    seen = visits(true_flow())
    once, thrice = (
        assess(study_of(rain(), spots(np.repeat(seen.times[::3], copies), np.repeat(seen.values[::3], copies))))
        for copies in (1, 3)
    )
    assert thrice.verdict.grade == "rough"
    assert verdict_names(thrice, "gaugings_repeated")
    assert values_of(thrice, "gaugings_repeated") == pytest.approx({"count": 15, "visits": 5})
    widths = [result.estimate.curve.high_m3s[49] / result.estimate.curve.low_m3s[49] for result in (once, thrice)]
    assert widths[0] <= widths[1] < 1.3 * widths[0]
    assert thrice.estimate.curve.at(50) == pytest.approx(once.estimate.curve.at(50), rel=0.1)


@pytest.mark.parametrize(("spread", "code"), [(0, "gaugings_repeated"), (0.08, "gaugings_hardly_vary")])
def test_gaugings_that_hardly_vary_are_not_firm(spread, code):
    flows = 0.1 * np.random.default_rng(1).lognormal(0, spread, 15)
    result = assess(study_of(rain(), visits(true_flow()).with_values(flows)))
    assert result.verdict.grade != "firm"
    assert verdict_names(result, code)


@pytest.mark.parametrize("step", [Step.DAY, Step.MONTH])
def test_gaugings_that_run_against_the_rain_are_not_firm(step):
    shifted = rain().with_values(np.roll(rain().values, 182)).totals(step)
    result = assess(study_of(shifted, visits(true_flow())))
    assert result.verdict.grade != "firm"
    assert any(
        notice.code == "flows_do_not_follow_rain" or notice.code == "flows_uncorrelated_with_ensemble"
        for notice in result.notices
    )


def test_visits_copied_to_other_dates_and_changed_a_little_count_once():
    seen = visits(true_flow())
    assert near_copy_shares(seen.values).tolist() == [1] * 15
    times = np.concatenate([seen.times[::3] + np.timedelta64(5 * copy, "D") for copy in range(3)])
    flows = np.concatenate([seen.values[::3] * (1 + 0.01 * copy) for copy in range(3)])
    copies = spots(np.sort(times), flows[np.argsort(times)])
    assert independent_shares(copies).sum() == 15
    result = assess(study_of(rain(), copies))
    assert result.verdict.grade == "rough"
    assert verdict_names(result, "gaugings_repeated")
    assert values_of(result, "gaugings_repeated") == pytest.approx({"count": 15, "visits": 5}, abs=0.5)


def spring_warnings(months, record=None, flood=1):
    flows = 0.1 * np.random.default_rng(1).lognormal(0, 0.07, months) * np.r_[flood, np.ones(months - 1)]
    gaugings = spots([f"2023-{month + 1:02d}-10" for month in range(months)], flows)
    return {n.code: n.message.values for n in gauging_weaknesses(gaugings, DurationCurve(np.full(99, 0.1)), record)}


def test_neither_one_flood_nor_a_short_record_hides_a_spring():
    assert "gaugings_hardly_vary" in spring_warnings(12, flood=3)
    assert "gaugings_hardly_vary" in spring_warnings(12, between(WHOLE, "2023-06-01", "2023-06-20"))
    assert not spring_warnings(12, between(WHOLE, "2023-01-01", "2024-01-01"))


def test_a_spring_is_to_be_measured_only_in_months_that_lack_a_gauging():
    nine, twelve = (spring_warnings(months)["gaugings_hardly_vary"]["otherwise"].values for months in (9, 12))
    assert str(nine["months"]) == "October, November, December"
    assert "months" not in twelve


def test_a_gauging_in_the_future_is_named():
    gaugings = spots(["2023-03-01", "2162-03-01"], [0.1, 0.1])
    [notice] = coded(assess(study_of(gaugings=gaugings, flow=true_flow())), "gaugings_in_future")
    assert str(notice.message.values["dates"]) == "2162-03-01"


def test_a_mean_flow_that_no_catchment_gives_is_to_be_checked():
    result = assess(
        study_of(
            donor=true_flow(),
            gaugings=visits(true_flow()),
            method={"name": "move1", "parameters": {"slope": 10.0}},
        )
    )
    assert result.verdict.grade == "check"
    assert coded(result, "impossible_runoff")
    # 1 m3/s is 31,558 mm a year from 1 km2.
    assert mean_flow_notices(1, 1, [])[0].message.values["runoff"].value == pytest.approx(31_558, abs=1)
    assert not mean_flow_notices(1, 3, [])


@pytest.mark.parametrize(
    ("months", "mean_m3s", "is_doubted"), [(12, 9, False), (12, 11, True), (3, 50, False), (3, 110, True)]
)
def test_a_mean_flow_may_exceed_one_seasons_gaugings_further_than_a_whole_years(months, mean_m3s, is_doubted):
    gaugings = spots([f"2023-{month + 1:02d}-10" for month in range(months)], np.linspace(0.5, 1, months))
    assert bool(mean_flow_notices(mean_m3s, None, [gaugings])) is is_doubted
