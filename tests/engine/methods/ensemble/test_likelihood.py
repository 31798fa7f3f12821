import numpy as np
import pytest
from scipy.stats import multivariate_t
from engine.core.series import Series, Step
from engine.methods.ensemble import posterior
from engine.methods.ensemble.posterior import Replicates
from engine.methods.ensemble.weather import build_weather
from engine.records.prepare import prepare
from tests.made_up import rain, study_of


@pytest.mark.parametrize("weather_spread", [0, 0.3])
def test_weights_follow_the_marginal_likelihood_that_scipy_gives(weather_spread):
    random = np.random.default_rng(1)
    root, flashiness = random.normal(0, weather_spread, (8, 8)), np.array([0.3, 1, 2.5])
    measured, days, members = random.normal(0, 1, 8), np.arange(8.0) * 20, random.normal(0, 1, (8, 3))
    evidence = posterior.RegressionData(measured, days, np.full(8, 0.6), members, root @ root.T, flashiness)
    errors = posterior.PERSISTENT_SHARE * np.exp(-abs(days[:, None] - days) / posterior.PERSISTENCE_DAYS)
    spreads, logs = np.array([posterior.SHIFT_PRIOR_SD, posterior.STRETCH_PRIOR_SD]), []
    for member, times in zip(members.T, flashiness, strict=True):
        design = np.column_stack([np.ones(8), member - member.mean()])
        shape = posterior.PRIOR_RESIDUAL_SD**2 * (errors + 0.6 * np.eye(8) + design * spreads**2 @ design.T)
        logs.append(multivariate_t(member, shape + times * root @ root.T, posterior.PRIOR_SAMPLE_SIZE).logpdf(measured))
    weights = np.exp(np.array(logs) * posterior.TEMPERING / np.sqrt(1 + 8 / posterior.TEMPERING_COUNT))
    np.testing.assert_allclose(posterior.Regression(evidence).weights(), weights / weights.sum())


def test_a_gauging_inside_the_rain_record_keeps_its_day_and_one_after_it_takes_its_season_in_every_year():
    times = np.array(["2021-03-10", "2031-08-15"], dtype="datetime64[m]")
    study = study_of(rain(), Series.of(Step.SPOT, times, np.ones(2)))
    records = prepare(study)
    weather = build_weather(study.site, records)
    inside, after = weather.times[Replicates(records.measurements(), weather).first_days].T.tolist()
    assert {str(day) for day in inside} == {"2021-03-10"}
    assert {day.year for day in after} == set(range(2019, 2025))
    assert all(abs((day - day.replace(month=8, day=15)).days) <= 15 for day in after)
