import numpy as np
import pytest
from HydroGenerate.hydropower_potential import calculate_hp_potential
from hypothesis import given
from hypothesis import strategies as st
from engine.plant.turbine.machine import generator_efficiency
from engine.plant.turbine.types import TURBINES, pelton_runner_m


def test_the_canas_pelton():
    assert 49.4 * 45**0.5 / pelton_runner_m(0.043, 1) == pytest.approx(1003, abs=0.5)
    assert pelton_runner_m(0.043, 1) == pytest.approx(0.33, abs=0.005)
    shares = np.array([0.663, 1])
    assert TURBINES["pelton"].efficiency(shares, 45, 0.043) == pytest.approx([0.827, 0.808], abs=0.0006)
    assert TURBINES["turgo"].efficiency(shares, 45, 0.043) == pytest.approx([0.797, 0.778], abs=0.0006)


def test_the_reaction_turbines_by_hand():
    # At 1 m3/s the throat is 0.46 m, so 1 - 0.789 / 0.46^0.2 = 0.078437.
    # Francis, 100 m: nq = 60, a = 0.000244, peak = 0.919 - a + 0.081244 x 0.078437 - 0.008 = 0.917128 at a load of
    # 0.65 x 60^0.05 = 0.797669. Half that load loses 1.25 x 0.5^2.77 = 0.183255 of it, and full load 0.037034.
    francis = TURBINES["francis"].efficiency(np.array([0.797669 / 2, 0.797669, 1]), 100, 1)
    assert francis == pytest.approx(0.917128 * np.array([1 - 0.183255, 1, 1 - 0.037034]), abs=1e-5)
    # Axial, 16 m: nq = 200, a = 0.001837, peak = 0.905 - a + 0.096837 x 0.078437 - 0.008 = 0.902759.
    kaplan = TURBINES["kaplan"].efficiency(np.array([0.375, 0.75, 1]), 16, 1)
    assert kaplan == pytest.approx(0.902759 * np.array([1 - 3.5 / 2**6, 1, 1 - 3.5 / 3**6]), abs=1e-5)
    propeller = TURBINES["propeller"].efficiency(np.array([0.75, 1]), 16, 1)
    assert propeller == pytest.approx(0.902759 * np.array([1 - 1.25 * 0.208772, 1]), abs=1e-5)  # 0.25^1.13


def test_a_large_reaction_runner_by_hand():
    # 0.46 x 100^0.473 is over 1.8 m, so the throat is 0.41 x 8.8308 = 3.62063 m, and 1 - 0.789 / d^0.2 = 0.390015.
    peak = 0.905 - 0.001837 + 0.096837 * 0.390015 - 0.008
    assert TURBINES["kaplan"].efficiency(np.array(0.75), 16, 100) == pytest.approx(peak, abs=1e-5)


@pytest.mark.parametrize(("name", "head_m", "top_load"), [("Francis", 60, 0.75), ("Kaplan", 8, 1), ("Propeller", 9, 1)])
@pytest.mark.parametrize("design_m3s", [0.8, 6.0])
def test_reaction_efficiencies_agree_with_hydrogenerate(name, head_m, top_load, design_m3s):
    """HydroGenerate 1.4.1 departs from the formulas for a Francis above its peak, which is worked by hand above."""
    loads = np.linspace(0.3, top_load, 15)
    site = {"head": head_m, "design_flow": design_m3s, "turbine_type": name, "minimum_turbineflow_percent": 1}
    theirs = calculate_hp_potential(flow=loads * design_m3s, hydropower_type="DIVERSION", units="SI", **site)
    ours = TURBINES[name.lower()].efficiency(loads, head_m, design_m3s)
    assert ours == pytest.approx(theirs.turbine_efficiency, abs=1e-5)


def test_the_cross_flow_by_hand():
    expected = [0.79, 0.79 - 0.075 - 1.37 / 2**14]
    assert TURBINES["crossflow"].efficiency(np.array([1, 0.5]), 20, 0.3) == pytest.approx(expected)


@given(st.sampled_from(list(TURBINES)), st.floats(-2, 3.3), st.floats(-5, 4.7), st.integers(1, 6))
def test_efficiency_stays_within_0_and_1_at_any_site(name, log_head, log_flow, jets):
    efficiency = TURBINES[name].efficiency(np.linspace(0, 1, 21), 10**log_head, 10**log_flow, jets)
    assert np.all((efficiency >= 0) & (efficiency <= 1))


def test_generators_follow_eshas_table():
    assert [generator_efficiency(kw) for kw in (10, 50, 100, 500, 1000, 9000)] == [0.91, 0.94, 0.95, 0.96, 0.97, 0.97]
