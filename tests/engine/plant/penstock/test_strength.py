"""The least surge, warm water, the marking of plastic pipe, and collapse."""

import re
from dataclasses import replace
import numpy as np
import pytest
from engine.assess import assess
from engine.core.notices import Severity
from engine.plant.penstock.catalogue import MATERIALS, standard_wall_m
from engine.plant.penstock.hydraulics import Duty, SurgeCase
from engine.plant.penstock.specification import air_vent_m, collapse_head_m
from engine.plant.plan import plan
from engine.study import Study
from engine.study.plant import Plant
from tests.engine.plant.sites import codes, hydrology_of, notice_with, planned, values
from tests.made_up import daily

STEADY = daily([0.05] * 400)
SITE = {"gross_head_m": 60, "penstock_length_m": 300, "turbine": "crossflow"}


@pytest.mark.parametrize("closure_s", [None, 120])
@pytest.mark.parametrize(
    ("machine", "head_m", "share"),
    [
        ({"turbine": "francis", "units": 2}, 180, 0.30),
        ({"turbine": "kaplan"}, 30, 0.30),
        ({"turbine": "propeller"}, 30, 0.30),
        ({"turbine": "crossflow"}, 100, 0.15),
        ({"turbine": "pelton", "jets": 6, "units": 3}, 600, 0.15),
    ],
)
def test_the_surge_has_a_floor_however_slow_the_valve(machine, head_m, share, closure_s):
    site = {"gross_head_m": head_m, "penstock_length_m": 1.2 * head_m, "closure_s": closure_s}
    spec = planned(daily([3.0] * 400), **site, **machine).plant.penstock_spec
    assert spec.surge_m == pytest.approx(share * head_m)
    assert spec.rating_m >= (1 + share) * head_m


def test_a_machine_of_no_known_type_gets_the_higher_floor():
    spec = planned(STEADY, gross_head_m=100, penstock_length_m=200, efficiency=0.7, closure_s=60).plant.penstock_spec
    assert spec.surge_m == pytest.approx(30)


@pytest.mark.parametrize(
    ("name", "temperature_c", "share"),
    [("pvc", 5, 1), ("pvc", 27, 0.86), ("pvc", 40, 0.6), ("hdpe", 30, 0.87), ("hdpe", 40, 0.74), ("steel", 40, 1)],
)
def test_plastic_is_derated_above_20_degrees(name, temperature_c, share):
    cool, warm = (Duty(50, 0, None, degrees) for degrees in (20, temperature_c))
    material = MATERIALS[name]
    assert material.rating_m(warm, 0.19, 0.01) == pytest.approx(share * material.rating_m(cool, 0.19, 0.01))


@pytest.mark.parametrize(
    ("given_c", "air_c", "sdr", "code"),
    [
        (None, None, 26, "water_temperature_assumed"),
        (None, 30.0, 21, "water_temperature_from_catchment_air"),
        (30, None, 21, "plastic_pipe_derated"),
        (15, 30.0, 26, "pvc_needs_shade"),
    ],
)
def test_warm_water_buys_a_thicker_wall(given_c, air_c, sdr, code):
    # 60 m and a surge of 9 to 20 m: SDR 26 stands 81 m at 20 °C, but 65 m at 30 °C, where SDR 21 stands 81 m.
    hydrology = replace(hydrology_of(STEADY), warmest_air_c=air_c)
    result = plan(Plant(**SITE, penstock_material="pvc", water_temperature_c=given_c), hydrology)
    assert result.plant.penstock_spec.sdr == sdr
    assert values(result, code).get("share") == (pytest.approx(0.8) if sdr == 21 else None)


@pytest.mark.parametrize(
    ("temperature", "warmest_c"), [(None, 20), ({"mean_c": 26.0}, 26), ({"monthly_mean_c": [22.0] * 11 + [29.0]}, 29)]
)
def test_the_studys_temperatures_reach_the_pipe(temperature, warmest_c):
    plant = assess(Study(flow={"constant_m3s": 0.05}, temperature=temperature, plant=SITE)).plant
    assert plant.penstock_spec.derating == pytest.approx(1 - 0.02 * (warmest_c - 20))


def test_the_air_is_moved_to_the_powerhouses_altitude():
    def water_c(temperature=None, **site):
        tables = {"flow": {"constant_m3s": 0.05}, "plant": SITE | {"powerhouse_elevation_m": 900.0}}
        study = Study(site={"latitude": -3.1, "longitude": 37.3, **site}, temperature=temperature, **tables)
        return assess(study).plant.basis.settings.water_temperature_c

    assert water_c({"mean_c": 12.0}, elevation_m=2900.0, atlas=False) == 12 + 2 * 6.5
    assert water_c({"monthly_mean_c": [12.0] * 12}) == 12  # nothing says at what height it holds
    assert [water_c(elevation_m=3000.0), water_c()] == pytest.approx([water_c(elevation_m=900.0)] * 2, abs=0.11)


def test_steel_and_a_plant_with_no_pipe_get_no_word_on_temperature():
    warm = replace(hydrology_of(STEADY), warmest_air_c=30.0)
    for settings in (Plant(**SITE, penstock_material="steel"), Plant(gross_head_m=60)):
        assert not re.search("temperature|warm|derated|unused", " ".join(codes(plan(settings, warm))))
    unused = values(plan(Plant(gross_head_m=60, water_temperature_c=30), warm), "plant_inputs_unused")
    assert str(unused["names"]) == "Warmest water temperature"


@pytest.mark.parametrize(
    ("name", "outside_mm", "head_m", "wall_mm", "sdr", "pn_bar"),
    [
        ("pvc", 90, 60, 3.5, 26, 8),
        ("pvc", 110, 60, 4.2, 26, 10),
        ("pvc", 110, 45, 3.4, 33, 8),
        ("pvc", 160, 100, 9.5, 17, 16),
        ("hdpe", 63, 80, 3.8, 17, 10),
        ("hdpe", 50, 100, 3.7, 13.6, 12.5),
        ("hdpe", 63, 130, 5.8, 11, 16),
        ("hdpe", 50, 160, 5.6, 9, 20),
    ],
)
def test_walls_and_markings_are_those_of_the_catalogues(name, outside_mm, head_m, wall_mm, sdr, pn_bar):
    material, site = MATERIALS[name], Duty(head_m, 200, None, None)
    bore_m, wall_m = map(float, material.size_wall(site, 1e-4, SurgeCase(), np.array(outside_mm / 1000)))
    assert material.marking(bore_m, wall_m) == (sdr, pn_bar)
    assert 1000 * standard_wall_m(outside_mm / 1000, sdr) == pytest.approx(wall_mm)


def test_collapse_and_the_vent_by_hand():
    # 2 x 200 GPa x (3 / 703)^3 / 0.91 = 34.2 kPa. A tenth of that draws air at 0.6 x 75.5 m/s, through 0.0221 m².
    assert collapse_head_m(200e9, 0.7, 0.003) == pytest.approx(3.48, abs=0.01)
    assert air_vent_m(1.0, 3.48) == pytest.approx(0.170)


def test_a_thin_wide_pipe_is_warned_of_and_a_stout_one_is_not():
    site = {"gross_head_m": 20, "penstock_length_m": 80, "penstock_material": "steel"}
    thin = planned(daily([1.0] * 400), **site, penstock_diameter_m=0.7)
    assert notice_with(thin, "penstock_may_collapse").severity is Severity.CAUTION
    expected = {"collapse": 3.5, "wall": 3, "suction": 10.3, "vent": 170}
    assert values(thin, "penstock_may_collapse") == pytest.approx(expected, abs=0.05)
    stout = planned(STEADY, **site, penstock_diameter_m=0.2)
    assert not {"penstock_may_collapse", "collapse_margin_small"} & set(codes(stout))


def test_collapse_is_that_of_the_thinnest_section():
    site = {"gross_head_m": 300, "penstock_length_m": 900, "penstock_diameter_m": 0.7, "turbine": "francis"}
    spec = planned(daily([1.0] * 400), **site).plant.penstock_spec
    top_m = spec.sections[0].wall_m
    assert top_m < spec.pipe.wall_m
    assert spec.collapse_m == pytest.approx(400e9 * (top_m / (0.7 + top_m)) ** 3 / 0.91 / 9810)
