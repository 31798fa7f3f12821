"""Which method a study gets when it names none."""

import pytest
from engine.methods.choice import select_method
from tests.made_up import between, daily, rain, river, study_of, true_flow, visits

AREA = {"area_km2": 4.2}
PLACED = AREA | {"latitude": 10.0}
YEARLY = PLACED | {"mean_rain_mm": 2000.0}
SICILY = {"area_km2": 50.0, "latitude": 37.8, "mean_rain_mm": 700.0, "curve_number": 75.0, "permeable_pct": 40.0}
NORMALS = [{"monthly_mm": [150.0] * 12}]
SHORT = between(true_flow(), "2022-01-01", "2024-01-01")
GAUGINGS = visits(true_flow())


@pytest.mark.parametrize(
    ("study", "name"),
    [
        (study_of(rain(), GAUGINGS), "ensemble"),
        (study_of(rain(), flow=SHORT), "ensemble"),
        (study_of(rain(), site=PLACED, pet=None, temperature={"mean_c": 20.0}, donor=true_flow()), "ensemble"),
        (study_of(flow=true_flow(), site=YEARLY), "record"),
        (study_of(flow=SHORT), "ensemble"),
        (study_of(flow=SHORT, site={}), "ensemble"),
        (study_of(flow=SHORT, site=AREA | {"large_lakes": True}), "record"),
        (study_of(rain(), flow=true_flow()), "record"),
        (study_of(river.made_up_rain(), flow=between(true_flow(), "2019-06-01", "2024-12-01")), "ensemble"),
        (study_of(flow=SHORT, gaugings=GAUGINGS, site=YEARLY), "ensemble"),
        (study_of(rain(), flow=SHORT, pet=None), "ensemble"),
        (study_of(rain(), flow=SHORT, site={}), "ensemble"),
        (study_of(rain(), flow=SHORT, pet=None, site=PLACED | {"snow_fed": True}), "record"),
        (study_of(rain(), flow=SHORT, pet=None, site=PLACED | {"snow_fed": True, "longitude": 38.0}), "ensemble"),
        (study_of(gaugings=GAUGINGS, donor=true_flow(), site=YEARLY), "ensemble"),
        (study_of(rain(), GAUGINGS, donor=true_flow(), pet=None, site=PLACED), "ensemble"),
        (study_of(rain(), GAUGINGS, donor=true_flow(), site=PLACED | {"large_lakes": True}), "move1"),
        (study_of(donor=true_flow(), site=YEARLY), "ensemble"),
        (study_of(donor=true_flow(), site=AREA), "area-ratio"),
        (study_of(gaugings=GAUGINGS, site=SICILY, method={"region": "sicily-1"}), "power-law"),
    ],
)
def test_the_most_accurate_method_that_suits_the_data_is_recommended(study, name):
    assert select_method(study).name == name


@pytest.mark.parametrize(
    "study",
    [
        study_of(rain(), pet=None, site=PLACED),
        study_of(rain(), GAUGINGS, pet=None, site={}),
        study_of(site=PLACED).changed(rain=NORMALS),
        study_of(site=YEARLY),
        study_of(gaugings=GAUGINGS, site={}),
        study_of(gaugings=GAUGINGS, site=PLACED | {"large_lakes": True}),
        study_of(gaugings=GAUGINGS, flow=daily([0.1, 0.2, 0.1]), site=PLACED),
    ],
)
def test_the_ensemble_answers_where_nothing_else_can(study):
    assert select_method(study).name == "ensemble"
