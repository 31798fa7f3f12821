from functools import cache
import numpy as np
import pytest
from engine.assess import assess
from engine.core.series import Series, Step
from engine.core.tables_and_charts import Table
from engine.curves.duration import duration_curve_m3s
from engine.importing.common.reading import Kind, Reading
from tests.engine.coded import coded
from tests.made_up import rain, river, study_of, true_flow, visits, warned

DESIGN = slice(9, 95)
PLANT = {"gross_head_m": 50.0, "design_flow_m3s": 0.15, "efficiency": 0.7, "head_loss_pct": 0.0}


def some_visits(which):
    every = visits(true_flow())
    return Series.of(Step.SPOT, every.times[which], every.values[which])


@cache
def result_of(count):
    which = np.linspace(0, 14, count).astype(int)
    return assess(study_of(rain(), some_visits(which) if count else None, plant=PLANT))


def error_of(result, flow=None):
    truth = duration_curve_m3s((flow or true_flow()).values)
    return np.mean(abs(result.estimate.curve.flow_m3s / truth - 1)[DESIGN])


def width_of(result):
    curve = result.estimate.curve
    return np.median(((curve.high_m3s - curve.low_m3s) / curve.flow_m3s)[DESIGN])


def table_of(result, title):
    return next(one for one in result.estimate.diagnostics() if isinstance(one, Table) and one.title == title)


@pytest.mark.parametrize("count", [0, 3, 15])
def test_it_is_recommended_and_its_bands_hold_a_stream_that_none_of_its_models_made(count):
    result, truth = result_of(count), duration_curve_m3s(true_flow().values)
    curve, (low, high) = result.estimate.curve, result.estimate.flow_band
    assert result.method.name == "ensemble"
    assert np.all(((curve.low_m3s <= truth) & (truth <= curve.high_m3s))[DESIGN])
    assert np.mean((low <= true_flow().values) & (true_flow().values <= high)) > 0.85
    true_mwh = 9.81 * 50 * 0.7 * 8.766 * np.minimum(true_flow().values, 0.15).mean()
    assert result.plant.energy.band_mwh[0] < true_mwh < result.plant.energy.band_mwh[1]


def test_visits_narrow_the_band_and_find_the_curve():
    assert width_of(result_of(0)) > 1.3 * width_of(result_of(3)) > 1.3 * width_of(result_of(15))
    assert error_of(result_of(15)) < 0.1


def test_a_blunder_is_flagged_and_moves_the_curve_little():
    good = visits(true_flow())
    result = assess(study_of(rain(), good.with_values(good.values * np.where(np.arange(15) == 4, 10, 1))))
    assert error_of(result) < 0.1
    assert warned(result, "2023-04-25")
    assert [row[-1] for row in table_of(result, "Each gauging left out").rows].index("no") == 4


def test_a_gauging_left_out_does_not_see_itself():
    three = some_visits([0, 7, 14])
    doubled = assess(study_of(rain(), three.with_values(three.values * [1, 2, 1])))
    before, after = (table_of(one, "Each gauging left out").rows[1] for one in (result_of(3), doubled))
    assert after[1] == 2 * before[1]
    assert after[2] == pytest.approx(before[2], rel=0.02)


def test_rough_gaugings_count_for_less_than_careful_ones():
    study = study_of(rain(), visits(true_flow()))

    def mean_with(error_pct):
        rows = [
            row.changed(flow_m3s=1.6 * row.flow_m3s, error_pct=error_pct) if number % 2 else row
            for number, row in enumerate(study.gaugings.rows)
        ]
        return assess(study.changed(gaugings={"rows": rows})).estimate.mean_flow_m3s

    assert mean_with(80.0) < 0.9 * mean_with(3.0)


def test_a_good_neighbour_makes_up_for_a_distant_rain_gauge():
    distant = rain().with_values(rain().values * np.random.default_rng(1).lognormal(-0.5, 1, len(rain())))
    alone, helped = (assess(study_of(distant, visits(true_flow()), donor=donor)) for donor in (None, true_flow()))
    misses = [np.mean(abs(np.log(one.estimate.flows.values / true_flow().values))) for one in (alone, helped)]
    assert misses[1] < 0.6 * misses[0]


@pytest.mark.parametrize("step", [Step.TEN_DAY, Step.MONTH])
def test_coarse_rain_gives_a_curve_of_days_and_says_so(step):
    result = assess(study_of(rain().totals(step), visits(true_flow())))
    assert coded(result, "synthetic_days_from_totals")
    assert error_of(result) < 0.2


def test_after_only_wet_season_visits_it_advises_the_dry_season():
    advice = assess(study_of(rain(), some_visits(slice(8, 13)))).estimate.advice
    assert 2 <= advice[0].month <= 6


def test_temperature_finds_a_snow_fed_stream_and_without_it_there_is_a_warning():
    day = np.arange(len(rain()))
    temperature = rain().with_values(3 - 13 * np.cos(2 * np.pi * (day - 300) / 365.25))  # the wet season is frozen
    pack_mm, liquid_mm = 600.0, []
    for rain_mm, degrees in zip(rain().values, temperature.values, strict=True):
        melt_mm = min(pack_mm + rain_mm, 3.0 * degrees) if degrees > 0 else 0
        pack_mm += rain_mm - melt_mm
        liquid_mm.append(melt_mm)
    flow = rain().with_values(river.made_up_flow_m3s(rain().with_values(liquid_mm)))
    blind, told = (
        assess(study_of(rain(), visits(flow), temperature=table))
        for table in (None, {"data": Reading(Kind.TEMPERATURE, temperature)})
    )
    assert coded(blind, "flows_do_not_follow_rain")
    assert not coded(told, "flows_do_not_follow_rain")
    assert np.corrcoef(np.log(told.estimate.flows.values[365:]), np.log(flow.values[365:]))[0, 1] > 0.9


def test_a_stream_that_was_dry_at_every_visit_is_answered():
    result = assess(study_of(rain().with_values(rain().values / 5), visits(true_flow()).with_values(np.zeros(15))))
    assert result.estimate.curve.at(50) < 0.05 * result_of(15).estimate.curve.at(50)


def test_the_range_of_the_mean_holds_the_true_mean_and_narrows_with_visits():
    (few_low, few_high), (low, high) = (result_of(count).estimate.mean_band_m3s for count in (0, 15))
    assert low < true_flow().mean() < high
    assert high / low < few_high / few_low
