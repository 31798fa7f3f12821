import math
import hydroeval
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from engine.core.notices import Severity
from engine.core.series import Step
from engine.curves.duration import DurationCurve, coverage_notices, duration_curve_m3s, flow_regime, year_name
from engine.curves.fit import compare_curves, compare_flows
from tests.made_up import daily


def test_the_ith_largest_of_n_stands_at_i_over_n_plus_one():
    flows = np.array([3, np.nan, 0, 9, 5])
    np.testing.assert_allclose(duration_curve_m3s(flows, np.array([1, 20, 40, 50, 60, 80, 99])), [9, 9, 5, 4, 3, 0, 0])


@given(st.lists(st.floats(0, 1e5), min_size=1, max_size=200))
def test_a_curve_never_rises_and_stays_within_its_flows(flows):
    curve = DurationCurve.of(np.array(flows)).flow_m3s
    assert np.all(np.diff(curve) <= 0)
    assert min(flows) <= curve[-1] <= curve[0] <= max(flows)


def test_a_stream_dry_on_three_days_in_ten_says_so():
    assert DurationCurve.of(np.r_[np.zeros(3000), np.ones(7000)]).dry_pct in (29, 30)


def test_criteria_agree_with_hydroeval():
    random = np.random.default_rng(1)
    observed = random.lognormal(0, 1, 300)
    simulated = observed * random.lognormal(0.1, 0.3, 300)
    fit = compare_flows(np.r_[observed, np.nan], np.r_[simulated, 1.0])
    kge, r = hydroeval.evaluator(hydroeval.kge, simulated, observed).ravel()[:2]
    nse, rms, bias = (
        hydroeval.evaluator(f, simulated, observed)[0] for f in (hydroeval.nse, hydroeval.rmse, hydroeval.pbias)
    )
    assert (fit.count, fit.kge, fit.pearson_r, fit.nse, fit.rms_m3s, fit.bias_pct) == pytest.approx(
        (300, kge, r, nse, rms, -bias)
    )


def test_curve_errors_are_percentages_of_the_observed_flow():
    observed = np.linspace(99, 1, 99)
    simulated = 1.1 * observed
    simulated[94] = 0.8 * observed[94]
    fit = compare_curves(observed, simulated)
    assert (fit.q95_error_pct, fit.mean_error_pct) == pytest.approx((20, (90 * 10 + 20) / 91))


def test_criteria_of_a_dry_stream_are_undefined_not_perfect():
    fit = compare_flows(np.zeros(5), np.ones(5))
    assert all(map(math.isnan, (fit.nse, fit.kge, fit.pearson_r, fit.bias_pct, fit.curve.mean_error_pct)))


def test_the_water_year_follows_the_driest_month():
    flows = daily(np.ones(4 * 365))
    regime = flow_regime(flows.with_values(np.where(flows.months == 4, 0.1, 1)))
    assert (regime.first_month, list(regime.year_curves), year_name(2001, regime.first_month)) == (
        5,
        [2001, 2002, 2003],
        "2001/02",
    )
    assert regime.month_curves[4][49] == 0.1


def test_mean_and_median_years_leave_out_a_year_with_a_gap():
    values = np.repeat([1.0, 2, 9, 50], [365, 365, 365, 366])
    values[-30:] = np.nan
    regime = flow_regime(daily(values), first_month=1)
    assert (regime.mean_year[49], regime.between_years(0.5)[49]) == (4, 2)


def test_months_that_are_never_covered_are_named():
    notice = coverage_notices(daily(np.ones(300)))[0]
    assert notice.severity is Severity.SERIOUS
    assert (notice.code, str(notice.message.values["months"])) == ("months_without_flows", "November, December")


def test_a_wet_season_counted_twice_is_pointed_out():
    flows = daily(np.ones(546))
    notice = coverage_notices(flows.with_values(np.where(flows.months <= 6, 3, 1)))[0]
    assert notice.code == "uneven_month_coverage"
    assert notice.message.values["change"] == pytest.approx(0.17, abs=0.005)  # 7/3 against 2


def test_coarse_steps_are_said_to_overstate_the_energy_and_a_long_daily_record_raises_nothing():
    flows = daily(np.ones(3652))
    assert coverage_notices(flows) == []
    assert coverage_notices(flows.means(Step.MONTH))[0].code == "curve_of_means"
