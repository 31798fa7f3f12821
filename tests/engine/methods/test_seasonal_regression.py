import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from engine.assess import assess
from engine.core.errors import InputError
from engine.core.series import Step
from engine.methods.choice import recommended_method
from engine.methods.seasonal_regression.filled_record import Trough, candidate_thresholds_m3s, split_half_t_test
from engine.methods.seasonal_regression.seasonal_model import (
    Basis,
    Gauges,
    Line,
    PowerLaw,
    SeasonalModel,
    Seasons,
    suggested_seasons,
)
from tests.engine.coded import coded, values_of
from tests.made_up import between, daily, study_of

pytestmark = pytest.mark.filterwarnings("error")
every_step = pytest.mark.parametrize("step", [Step.DAY, Step.TEN_DAY, Step.MONTH])
QUARTERS = (1, 4, 7, 10)


def reference(step=Step.TEN_DAY, seed=1):
    """Twelve made-up years, whose quarters have flows of about 40, 20, 10 and 5 m3/s."""
    grid = daily(np.zeros(4383)).means(step)
    level = np.array([40, 20, 10, 5])[(grid.months - 1) // 3]
    return grid.with_values(level * np.random.default_rng(seed).lognormal(0, 0.3, len(grid)))


def seasonal_truth(x):
    q = x.values
    return x.with_values(np.choose((x.months - 1) // 3, [2 + 0.3 * q, 0.1 * q**1.3, 0.5 + 0.2 * q, 0.6 * q**0.7]))


def gappy(y):
    return y.with_values(np.where(y.years() % 3 == 0, np.nan, y.values))


def filled(y, x, own_km2=None, parameters=(), **options):
    method = {"name": "seasonal-regression", "options": {"season_starts": QUARTERS} | options}
    study = study_of(flow=y, donor=x, site={"area_km2": 1010.0}, method=method | {"parameters": dict(parameters)})
    return assess(study.changed(flow=study.flow.changed(area_km2=own_km2), donor=study.donor.changed(area_km2=4508.0)))


def item(result, title):
    return next(one for one in result.estimate.diagnostics() if title in one.title)


def fits_of(y, x):
    gauges = Gauges(y, x, Seasons(QUARTERS), upstream=False)
    return SeasonalModel(gauges, gauges.paired).fits


@every_step
def test_known_lines_and_power_laws_are_recovered_and_fill_the_gaps(step):
    x = reference(step)
    truth = seasonal_truth(x)
    relations = [fit.relation for fit in fits_of(gappy(truth), x)]
    assert [type(one) for one in relations] == [Line, PowerLaw, Line, PowerLaw]
    assert np.allclose([list(vars(one).values()) for one in relations], [[2, 0.3], [0.1, 1.3], [0.5, 0.2], [0.6, 0.7]])
    result = filled(gappy(truth), x)
    assert result.estimate.flows.values == pytest.approx(truth.values)
    assert {one.title[5] for one in result.estimate.diagnostics()} == set("12345678")
    assert not result.estimate.notices


def test_one_known_line_is_recovered_by_the_unit_model():
    x = reference()
    truth = x.with_values(3.7 + 0.2 * x.values)
    estimate = filled(gappy(truth), x, model="unit").estimate
    assert (estimate.parameters["intercept_m3s"], estimate.parameters["slope"]) == pytest.approx((3.7, 0.2))
    assert estimate.flows.values == pytest.approx(truth.values)


def test_seasons_are_suggested_from_the_regime_and_may_span_the_new_year():
    assert suggested_seasons(reference()).starts == QUARTERS
    seasons = Seasons((3, 11))
    assert seasons.of(np.array([1, 3, 10, 11])).tolist() == [1, 0, 0, 1]
    assert str(seasons.name(1)) == "November to February"


def test_screening_is_of_the_flows_as_gauged_and_the_transfer_comes_last():
    x = reference()
    y = 0.5 * x.values
    y[40], y[41] = 1.1 * x.values[40], x.values[41]  # the first would pass at the intake; the second is possible
    screened = filled(x.with_values(y), x, 1200.0, upstream=True)
    at_gauge = screened.estimate.flows.values * 1200 / 1010
    assert at_gauge[40] == pytest.approx(0.5 * x.values[40], rel=0.05)
    assert np.delete(at_gauge, 40) == pytest.approx(np.delete(y, 40))
    assert item(screened, "Step 2").traces[-1].y == pytest.approx([y[40]])
    assert coded(screened, "flows_exceed_downstream_gauge")
    assert filled(x.with_values(y), x, 1200.0).estimate.flows.values == pytest.approx(y * 1010 / 1200)


def test_a_record_that_cannot_be_upstream_is_refused():
    x = reference()
    with pytest.raises(InputError, match="too few are left"):
        filled(x.with_values(2 * x.values), x, upstream=True)
    with pytest.raises(InputError, match="catchment is the larger"):
        filled(x, x, 5000.0, upstream=True)


def test_an_unfit_season_takes_the_reference_of_the_season_that_feeds_it():
    x = reference()
    y = np.where(x.months >= 10, 0.1 * np.roll(x.values, 18), 0.3 * x.values)  # half a year later
    result = filled(gappy(x.with_values(y)), x)
    assert result.estimate.flows.values == pytest.approx(y)
    assert str(values_of(result, "season_fitted_on_other_pairs")["basis"].values["season"]) == "April to June"


def test_failing_that_it_takes_the_longest_leading_part_and_failing_that_all():
    x = reference(Step.DAY)
    junk = np.random.default_rng(5).uniform(0, 60, len(x))
    fit = fits_of(x.with_values(np.where((x.months >= 10) & (x.years() > 2003), junk, 0.3 * x.values)), x)[3]
    assert (fit.choice.basis, fit.choice.used.sum()) == (Basis.LEADING_PART, 3 * 92)
    assert fit.relation(np.array([10.0])) == pytest.approx(3)
    assert coded(filled(x.with_values(np.where(x.months >= 10, junk, 0.3 * x.values)), x), "season_uncorrelated")


def test_a_season_that_was_never_measured_takes_the_whole_years_regression():
    x = reference()
    result = filled(x.with_values(np.where(x.months >= 10, np.nan, 0.3 * x.values)), x)
    assert result.estimate.flows.values == pytest.approx(0.3 * x.values)
    assert "October to December" in [str(n.message.values["season"]) for n in coded(result, "season_has_few_pairs")]


def test_the_t_test_agrees_with_scipy_and_the_tables():
    values = np.random.default_rng(1).normal(5, 1, 28)
    test = split_half_t_test(values)
    assert test.t == pytest.approx(stats.ttest_ind(values[:14], values[14:]).statistic)
    assert test.limit == pytest.approx(2.056, abs=1e-3)  # 26 degrees of freedom


def test_a_shifted_gauge_is_doubted_but_wet_years_on_both_rivers_are_not():
    x = reference()
    shift = np.where(x.years() > 2006, 1.5, 1)
    y = x.with_values(0.3 * shift * x.values)
    assert coded(filled(y, x), "record_drifts_from_neighbour")
    assert not coded(filled(y, x.with_values(shift * x.values)), "record_drifts_from_neighbour")


def test_the_threshold_is_the_crossing_or_else_the_nearest_approach():
    measured = np.array([20.0, 16, 12, 8])
    assert candidate_thresholds_m3s(measured, np.array([17.0, 15, 15, 14])) == [15, 20, 16, 12, 8]
    assert candidate_thresholds_m3s(measured, np.array([30.0, 25, 20, 9])) == [8, 16, 12]


def test_the_intercept_moves_just_far_enough():
    # Two of the measured flows are <= 4, and the line gives 5, 6, 7, 8: it must come down by 2.
    trough = Trough(np.array([1.0, 2, 3, 4]), np.array([2.0, 4, 7, 9]), Line(4, 1), 4.0)
    assert (trough.line.intercept_m3s, trough.line.slope) == pytest.approx((2, 1))
    assert trough.rmse_m3s == pytest.approx(np.sqrt((1 + 0 + 4 + 9) / 4))


@given(st.integers(0, 1000), st.floats(0, 6))
def test_the_trough_holds_the_measured_share(seed, threshold):
    x, y = np.random.default_rng(seed).lognormal(0, 1, (2, 50))
    assert np.sum(Trough(x, y, Line(1, 0.5), threshold).line(x) <= threshold) == np.sum(y <= threshold)


def test_the_user_may_choose_the_model_and_the_threshold_and_measured_flows_stay():
    x = reference()
    y = gappy(seasonal_truth(x))
    estimate = filled(y, x, parameters={"threshold_m3s": 3.0}, model="unit").estimate
    assert np.array_equal(estimate.flows.values[y.present], y.values[y.present])
    assert np.sum(estimate.modelled.values[y.present] <= 3) == np.sum(y.values <= 3)
    line = estimate.parameters["intercept_m3s"] + estimate.parameters["slope"] * x.values
    assert estimate.flows.values[~y.present] == pytest.approx(np.maximum(line, 0)[~y.present])


def test_a_year_that_is_left_out_is_really_unseen():
    x = between(reference(), "2001-01-01", "2003-01-01")
    result = filled(x.with_values(0.3 * x.values + (x.years() == 2002)), x, season_starts=(1,))
    assert item(result, "the two models").rows[0][2] == pytest.approx(1)  # each year misses the other by 1


def test_a_daily_record_meets_a_ten_day_reference_at_ten_days():
    x = reference(Step.DAY)
    flows = filled(gappy(x.with_values(0.3 * x.values)), x.means(Step.TEN_DAY)).estimate.flows
    assert flows.values == pytest.approx(0.3 * x.means(Step.TEN_DAY).values)


@every_step
@pytest.mark.parametrize("model", ["seasonal", "unit"])
@pytest.mark.parametrize("relation", [np.zeros_like, np.ones_like, lambda x: np.maximum(x - 12, 0), np.reciprocal])
def test_one_year_of_a_dry_constant_or_contrary_stream_gives_no_negative_flow(step, model, relation):
    x = between(reference(step), "2001-01-01", "2004-01-01")
    result = filled(between(x.with_values(relation(x.values)), "2001-01-01", "2002-01-01"), x, model=model)
    assert np.all(result.estimate.flows.values >= 0)
    assert coded(result, "record_mostly_filled")


def test_what_is_missing_is_named():
    x = reference(Step.DAY)
    with pytest.raises(InputError, match="they share 100"):
        filled(daily(x.values[:100]), x)
    with pytest.raises(InputError, match="whose flow varies"):
        filled(x, x.with_values(np.ones(len(x))))
    with pytest.raises(InputError, match="at least 1"):
        filled(x, x, season_starts=(0, 13))


def test_it_is_recommended_only_where_the_gaps_are_the_lesser_part():
    x = reference()
    y = between(seasonal_truth(x), "2001-01-01", "2005-01-01")
    lake, short = {"large_lakes": True}, between(x, "2001-01-01", "2008-01-01")  # the ensemble does not suit a lake
    assert recommended_method(study_of(flow=y, donor=short, site=lake)).name == "seasonal-regression"
    assert recommended_method(study_of(flow=y, donor=x, site=lake)).name == "move1"
