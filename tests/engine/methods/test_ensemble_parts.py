import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import multivariate_t

from engine.methods.members import weighing
from engine.methods.members.drawing import draw
from engine.methods.members.structures import BUCKET, GR4J, NRECA
from engine.methods.models import bucket
from engine.methods.models.forcing import Forcing
from engine.methods.models.snow import rain_and_melt
from engine.methods.models.stores import delayed, through_linear_store, through_quadratic_store
from tests.made_up import rain


def one(*values):
    return [np.array([value], dtype=float) for value in values]


def test_weights_follow_the_marginal_likelihood_that_scipy_gives():
    random = np.random.default_rng(1)
    evidence = weighing.Evidence(
        random.normal(0, 1, 8), np.arange(8.0) * 20, np.full(8, 0.6), random.normal(0, 1, (8, 3))
    )
    apart = abs(evidence.days[:, None] - evidence.days)
    errors = weighing.PERSISTENT_SHARE * np.exp(-apart / weighing.PERSISTENCE_DAYS) + 0.6 * np.eye(8)
    logs = []
    for member in evidence.members.T:
        design = np.column_stack([np.ones(8), member - member.mean()])
        shape = weighing.USUAL_RESIDUAL**2 * (errors + design * weighing.TERM_SPREADS[:2] ** 2 @ design.T)
        expected = member + design @ weighing.TERM_MEANS[:2]
        logs.append(multivariate_t(expected, shape, weighing.USUAL_RESIDUAL_WORTH).logpdf(evidence.measured))
    weights = np.exp(np.array(logs) * weighing.TEMPERING / np.sqrt(1 + 8 / weighing.TEMPERING_COUNT))
    np.testing.assert_allclose(weighing.corrections_of(evidence).weight, weights / weights.sum())


def test_snow_waits_for_the_thaw():
    # 20 mm fall at -10 °C; each day at 4 °C then melts 3 x 4 = 12 mm.
    water = rain_and_melt(np.array([[20.0], [0], [0], [5]]), np.array([-10.0, 4, 4, 20]), np.ones(4), *one(3, 0, 0))
    np.testing.assert_allclose(water[:, 0], [0, 12, 8, 5], atol=1e-12)


@given(st.lists(st.tuples(st.floats(0, 100), st.floats(-20, 15)), min_size=1, max_size=40), st.floats(0.5, 15))
def test_all_snow_melts_in_the_end(weather, range_c):
    water, temperature = np.array([*weather, (0, 50)]).T
    days = np.r_[np.ones(len(weather)), 1000]
    assert rain_and_melt(water[:, None].copy(), temperature, days, *one(3, 0, range_c)).sum() == pytest.approx(
        water.sum(), abs=1e-9
    )


def test_the_bucket_by_hand():
    # At 0.6 full, 0.1 + 0.9 x 0.36 of 10 mm passes. Then 5 mm evaporate in full, leaving room for 39.24 mm.
    passed = bucket.excess_moisture(np.array([[10.0], [500]]), np.array([[5.0], [0]]), *one(100, 2, 0.5, 0.1))
    np.testing.assert_allclose(passed[:, 0], [4.24, 500 - 39.24])


@pytest.mark.parametrize(
    "route",
    [
        lambda water: through_linear_store(water, np.array([0.05]), np.ones(len(water))),
        lambda water: through_quadratic_store(water, np.array([800.0])),
        lambda water: delayed(water, np.array([0.3])),
    ],
)
def test_stores_keep_the_water_and_smooth_it(route):
    water = rain().values[:, None]
    routed = route(water.copy())
    assert routed.sum() == pytest.approx(water.sum(), rel=0.005)
    assert 0 <= routed.min() < routed.std() < water.std()


@pytest.mark.parametrize("structure", [GR4J, BUCKET, NRECA], ids=lambda structure: structure.name)
@pytest.mark.parametrize("wetness", [0, 0.05, 5])
def test_every_drawn_member_gives_finite_flows_from_desert_to_deluge(structure, wetness):
    forcing = Forcing(wetness * rain().values[:730], np.full(730, 4.0), np.ones(730))
    sets = draw(structure, 300)
    runoff = structure.runoff_mm(forcing, sets)
    assert np.isfinite(runoff).all()
    assert runoff.min() >= 0
    if structure is not GR4J:  # which may gain water from underground
        supply = forcing.rain_mm.sum() * sets["rain_factor"] * sets["rain_bias"]
        assert np.all(runoff.sum(axis=0) <= 1.05 * supply + 1e-6)
