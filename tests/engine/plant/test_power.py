import numpy as np
import pytest
from engine.plant.power import operate
from engine.plant.turbine.machine import Machine
from engine.plant.waterway import Waterway
from engine.study.plant import Plant
from tests.engine.plant.sites import planned


def test_two_plants_at_once_by_hand():
    machine = Machine(Plant(gross_head_m=50, efficiency=0.6, minimum_flow_pct=30), None)
    run = operate(
        machine,
        Waterway.of(machine.settings, np.array([[1.0], [2.0]])),
        np.array([0.2, 0.5, 3]),
        rated_head_m=np.array([[48.0], [42.0]]),
        head_loss_m=lambda flow_m3s: 2 * flow_m3s**2,
        shaft_to_wire=0.6,
        line=None,
    )
    assert run.power_kw == pytest.approx(9.81 * 0.6 * np.array([[0, 0.5 * 49.5, 48], [0, 0, 2 * 42]]))


def test_the_search_gives_each_plant_the_power_that_it_has_alone():
    ranked = planned(gross_head_m=40, penstock_length_m=200, money={"sale_price_per_kwh": 0.12}).plant.choice.ranked
    some = ranked.select(slice(0, None, len(ranked) // 40))
    assert some.rated_kw == pytest.approx([some.scheme(index).rated_kw for index in range(len(some))], rel=1e-9)
    assert some.energy_mwh == pytest.approx(some.evaluate_on_full_series().energy_mwh, rel=0.02)
