import pytest
from engine.assess import assess
from engine.core.tables_and_charts import UNPADDED
from engine.study import Study
from engine.views.first_page import build_first_page
from engine.views.plant.money import returns_table
from engine.views.text import number_text

PLANT = {"gross_head_m": 80, "penstock_length_m": 500, "residual_flow_m3s": 0.0035}
QUOTES = {"fixed_cost": 900, "works_per_kw": 500, "machinery_cost": 9000, "machinery_kw": 17}
PIPES = {"pvc_per_kg": 4, "hdpe_per_kg": 5, "steel_per_kg": 5}


def assessed(**money):
    plant = PLANT | ({"money": money} if money else {})
    return assess(Study.model_validate({"flow": {"constant_m3s": 0.035}, "plant": plant}))


@pytest.mark.parametrize("money", [{}, {"sale_price_per_kwh": 0.11}])
def test_the_design_flow_is_no_more_than_the_residual_flow_leaves(money):
    figures = {row[0]: row[1] for row in build_first_page(assessed(**money)).figures.rows}
    assert (figures["Environmental flow"], figures["Design flow"]) == pytest.approx((3.5, 35 - 3.5))


@pytest.mark.parametrize(
    ("money", "said", "caption"),
    [
        ({"sale_price_per_kwh": 0.11}, "years, on indicative costs.", "All the construction costs"),
        (
            {"sale_price_per_kwh": 0.11, "fixed_cost": 900},
            "years, partly on indicative costs.",
            "Some of the construction costs",
        ),
        ({"sale_price_per_kwh": 0.11} | QUOTES | PIPES, "years.", "These figures rest partly"),
        ({"sale_price_per_kwh": 0.03}, "is too long at a 10% discount rate.", "All the construction costs"),
        ({"sale_price_per_kwh": 0.001}, "never adds up to the investment.", "All the construction costs"),
    ],
)
def test_the_first_page_says_whether_it_pays_and_on_whose_costs(money, said, caption):
    assessment = assessed(**money)
    assert build_first_page(assessment).build[-1].endswith(said)
    assert returns_table(assessment.plant, assessment.flow_unit).caption.startswith(caption)


def test_a_unit_price_is_grouped_like_an_amount_and_keeps_its_fraction():
    prices = (55358.0, 1000.0, 999.9, 4.0, 4.25, 0.035, 0.0)
    assert [number_text(one, UNPADDED) for one in prices] == ["55,358", "1,000", "999.9", "4", "4.25", "0.035", "0"]
