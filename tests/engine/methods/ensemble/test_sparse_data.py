"""Whatever is known of the rain, and however little was measured. The stream is the made-up example's."""

from functools import cache
import numpy as np
import pytest
from engine.assess import assess
from engine.core.errors import InputError
from engine.core.series import Series, Step
from engine.core.units import MONTH_DAYS
from engine.curves.duration import duration_curve_m3s
from engine.importing.common.reading import Kind, Reading
from engine.methods.ensemble.correction import WEIGHTS_FILE
from engine.records.seasons import monthly_means
from tests.engine.coded import coded
from tests.made_up import between, rain, river, study_of, true_flow, visits

DESIGN = slice(9, 95)
RAINS = ["days", "old", "half", "scrap", "months", "old months", "ten-day", "normals", "yearly", "nothing"]


def study_with(kind, gaugings, **site):
    old = between(river.made_up_rain(), "2013-01-01", "2019-01-01")
    series = {
        "days": rain(),
        "old": old,
        "half": between(rain(), "2019-01-01", "2022-01-01"),
        "scrap": between(rain(), "2023-03-01", "2023-09-01"),
        "months": rain().totals(Step.MONTH),
        "old months": old.totals(Step.MONTH),
        "ten-day": rain().totals(Step.TEN_DAY),
    }
    normals = monthly_means(rain()) * MONTH_DAYS
    gauges = [{"data": Reading(Kind.RAIN, series[kind])}] if kind in series else []
    gauges += [{"monthly_mm": normals.tolist()}] if kind == "normals" else []
    keys = {"area_km2": river.AREA_KM2, "latitude": 13.0, "mean_rain_mm": normals.sum() if kind == "yearly" else None}
    return study_of(None, gaugings, site=keys | site, plant={"gross_head_m": 50.0}).changed(rain=gauges)


@cache
def result_of(kind, times=1.0):
    """The example's visits all fall in a dry year, which only that year's rain could show. These take each in turn."""
    days = np.array([f"{2019 + number % 6}{day[4:]}" for number, day in enumerate(river.VISITS)], "datetime64[m]")
    seen = Series.of(Step.SPOT, days, true_flow().at(days))
    return assess(study_with(kind, seen.with_values(times * seen.values) if times else None))


def assert_sound(estimate):
    curves = np.array([estimate.curve.low_m3s, estimate.curve.flow_m3s, estimate.curve.high_m3s])
    assert np.isfinite(curves).all()
    assert curves.min() >= 0
    assert np.all(np.diff(curves, axis=0) >= 0)
    assert np.all(np.diff(np.vstack([curves, estimate.likely_curves]), axis=1) <= 1e-9 * curves.max())
    np.testing.assert_allclose(duration_curve_m3s(estimate.flows.values), estimate.curve.flow_m3s)


def width_of(result):
    curve = result.estimate.curve
    return np.median(((curve.high_m3s - curve.low_m3s) / curve.flow_m3s)[DESIGN])


@pytest.mark.parametrize("kind", RAINS)
def test_any_rain_gives_a_curve_a_band_a_plant_and_advice(kind):
    result, truth = result_of(kind), duration_curve_m3s(true_flow().values)
    curve = result.estimate.curve
    assert_sound(result.estimate)
    assert result.method.name == "ensemble"
    assert np.mean(abs(curve.flow_m3s / truth - 1)[DESIGN]) < 0.3
    assert result.plant.energy.band_mwh[0] < result.plant.energy.mean_mwh < result.plant.energy.band_mwh[1]
    assert len(result.estimate.advice) == 4
    assert np.isfinite(result.estimate.expected_at_gaugings_m3s).sum() == 15


def test_the_bands_hold_the_truth():
    """Nine times in ten over many curves: on any one, neighbouring points miss together."""
    truth, curves = duration_curve_m3s(true_flow().values), (result_of(kind).estimate.curve for kind in RAINS)
    held = [np.mean(((curve.low_m3s <= truth) & (truth <= curve.high_m3s))[DESIGN]) for curve in curves]
    assert np.mean(held) > 0.9
    assert min(held) > 0.75


@pytest.mark.parametrize("kind", ["days", "old", "months", "normals", "yearly", "nothing"])
def test_larger_gaugings_give_a_larger_curve(kind):
    small, large = (result_of(kind, times).estimate.curve.flow_m3s[DESIGN] for times in (1.0, 1.4))
    assert np.all(large > small)
    assert 1.2 < np.median(large / small) < 1.6


def test_daily_rain_and_gaugings_each_narrow_the_band():
    assert min(width_of(result_of("nothing")), width_of(result_of("normals"))) > width_of(result_of("days"))
    assert width_of(result_of("yearly", 0)) > width_of(result_of("yearly"))


def test_only_recorded_rain_has_dates():
    steps = [result_of(kind).estimate.dated_step for kind in ("old", "ten-day", "months", "scrap", "normals")]
    assert steps == [Step.DAY, Step.TEN_DAY, Step.MONTH, None, None]


def test_gaugings_alone_give_a_curve_that_scales_with_them():
    seen = visits(true_flow())
    one, large = (
        assess(study_with("nothing", seen.with_values(times * seen.values), area_km2=None, latitude=None))
        for times in (1, 100)
    )
    assert coded(one, "flow_size_unchecked")
    assert one.estimate.curve.at(50) == pytest.approx(np.median(true_flow().values), rel=0.35)
    np.testing.assert_allclose(large.estimate.curve.flow_m3s, 100 * one.estimate.curve.flow_m3s, rtol=0.01)


def test_dry_gaugings_with_no_area_ask_for_it():
    with pytest.raises(InputError, match="Give the catchment area"):
        assess(study_with("nothing", visits(true_flow()).with_values(np.zeros(15)), area_km2=None))


@pytest.mark.parametrize("times", [0.001, 1000.0])
def test_flows_that_the_catchment_cannot_give_are_followed_and_flagged(times):
    result = result_of("days", times)
    assert result.estimate.curve.at(50) == pytest.approx(times * np.median(true_flow().values), rel=0.5)
    assert result.verdict.grade == "check"


def test_knowing_whether_it_dries_up_settles_the_low_end():
    flows = true_flow().with_values(np.maximum(true_flow().values - np.quantile(true_flow().values, 0.04), 0))
    wet_season = visits(flows)
    wet_season = Series.of(Step.SPOT, wet_season.times[7:], wet_season.values[7:])
    yes, unknown, no = (assess(study_with("normals", wet_season, dries_up=one)).estimate for one in (True, None, False))
    assert yes.curve.at(99) == 0 < no.curve.low_m3s[-1]
    assert yes.curve.at(90) < unknown.curve.at(90)
    assert yes.curve.high_m3s[94] < no.curve.high_m3s[94]


@pytest.mark.parametrize(
    ("area_km2", "wetness", "count", "words"),
    [(0.1, 1, 15, "0.100 km²"), (None, 1, 300, "300"), (None, 4, 15, None), (None, 1, 1, None)],
)
def test_outside_what_was_learnt_it_says_so_and_its_band_still_holds(area_km2, wetness, count, words):
    wetter = rain().with_values(rain().values * wetness)
    flow = wetter.with_values(river.made_up_flow_m3s(wetter) * (area_km2 or river.AREA_KM2) / river.AREA_KM2)
    days = np.linspace(1500, 1860, count).astype(int)
    seen = Series.of(Step.SPOT, flow.times[days], flow.values[days])
    result = assess(study_of(wetter, seen, site={"area_km2": area_km2 or river.AREA_KM2}))
    assert_sound(result.estimate)
    if words:
        assert words in coded(result, "outside_training_range")[0].text
        assert result.verdict.grade != "firm"
    elif wetness > 1:
        assert coded(result, "few_similar_rivers")
    assert result.estimate.curve.low_m3s[49] < np.median(flow.values) < result.estimate.curve.high_m3s[49]


@pytest.mark.parametrize("seed", range(12))
def test_any_gaugings_give_a_sound_curve(seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(1, 25))
    times = np.datetime64("2018-06-01") + random.integers(0, random.choice([3, 400, 4000]), count)
    flows = random.lognormal(random.uniform(-6, 2), random.uniform(0, 2), count) * (random.random(count) > 0.2)
    site = {"area_km2": 10 ** random.uniform(-1, 3), "latitude": random.uniform(-70, 70)}
    site["dries_up"] = [None, True, False][seed % 3]
    assert_sound(assess(study_with(RAINS[seed % 10], Series.of(Step.SPOT, times, flows), **site)).estimate)


def test_the_weights_are_small():
    assert WEIGHTS_FILE.stat().st_size < 500_000
