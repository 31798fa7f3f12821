"""Sizing for a village, and by AEPC's rule, on made-up streams."""

import numpy as np
import pytest
from engine.core import InputError
from engine.core.units import LITRES
from engine.curves.duration import DurationCurve
from engine.plant.notices import shortage_remedies
from engine.plant.plan import plan
from engine.plant.water.supply import Hydrology
from engine.study.plant import Plant
from engine.views.plant.energy import demand_table
from engine.views.plant.overview import plant_table
from engine.views.plant.parts import intake_table, pond_table
from engine.views.text import cell_text
from tests.engine.plant.sites import SIMPLE, codes, made_up_river, planned
from tests.made_up import daily

EVENING_KW = [8] * 5 + [15] * 12 + [30, 45, 45, 40, 25, 12, 8]
SITE = {"gross_head_m": 62, "penstock_length_m": 300, "line_loss_pct": 5}
AMPLE = daily(np.repeat([0.07, 0.09, 0.11, 0.14, 0.2, 0.4, 0.9, 1.2, 0.8, 0.4, 0.2, 0.13], 31)[:365])
PRICED = {"money": {"price_per_kwh": 0.15}}


@pytest.mark.parametrize("prices", [{}, PRICED])
@pytest.mark.parametrize(
    "asked",
    [
        {"supply": "isolated", "demand": {"hourly_kw": EVENING_KW}},
        {"aim": "demand", "demand": {"hourly_kw": EVENING_KW, "days_met_pct": 99}},
        {"demand": {"households": 225}},
        {"supply": "isolated", "demand": {"households": 225}, "canal": {"length_m": 900}, "line": {"length_km": 3}},
    ],
)
def test_a_village_with_a_peak_of_45_kw_gets_about_47(asked, prices):
    plant = planned(AMPLE, **SITE, **asked, **prices).plant
    assert plant.balance.peak_kw == pytest.approx(45)
    assert 45 <= plant.scheme.rated_kw <= 50
    assert 0.6 < plant.balance.days_met_share < 0.95
    assert plant.used_mwh == plant.balance.used_mwh < plant.energy.mean_mwh / 2


def test_the_design_years_demand_by_hand():
    # 100 households take 20 kW, and the mill 5 kW for nine hours. Ten years at 3% make that 1.3439 times as much.
    demand = {"households": 100, "daytime_kw": 5, "growth_pct": 3, "hourly_kw": [1] * 20 + [4] * 4}
    balance = planned(daily([1] * 30), **SIMPLE, demand=demand).plant.balance
    assert balance.peak_kw == pytest.approx(20 * 1.3439, rel=1e-4)
    assert balance.used_mwh == pytest.approx((20 * 5 + 4 * 20 + 9 * 5) * 1.3439 * 0.36525, rel=1e-4)


def test_a_large_daytime_use_sets_the_peak():
    demand = {"households": 100, "daytime_kw": 30, "hourly_kw": [1] * 20 + [4] * 4}
    assert planned(daily([1] * 30), **SIMPLE, demand=demand).plant.balance.peak_kw == pytest.approx(35)


def test_the_households_served_all_year_are_those_of_the_dry_season():
    # 0.31 m3/s give 31 kW, which is 155 households at 200 W, or 115 that grow by 3% for ten years.
    flows = daily([0.31] * 60 + [1] * 305)
    counts = [
        planned(flows, **SIMPLE, demand={"households": 300, "growth_pct": pct}).plant.firm_supply.households
        for pct in (0, 3)
    ]
    assert counts[0] in (154, 155)
    assert counts[1] in (114, 115)


def test_off_the_grid_the_surplus_earns_nothing():
    money = {"price_per_kwh": 0.2, "sale_price_per_kwh": 0.05}
    result = planned(daily([1] * 30), **SIMPLE, supply="isolated", demand={"constant_kw": 40}, money=money)
    assert result.plant.appraisal.expected.income == pytest.approx(40 * 8766 * 0.2)
    assert "surplus_not_sold" in codes(result)


def test_on_the_grid_a_demand_does_not_hold_the_plant_to_its_peak():
    site = {"supply": "grid", "demand": {"constant_kw": 10}, "money": {"sale_price_per_kwh": 0.15}}
    plant = planned(made_up_river(0.5, 0.6), **SITE, **site).plant
    assert (plant.choice.aim, plant.used_mwh) == ("value", None)
    assert plant.scheme.rated_kw > 100


@pytest.mark.parametrize(("residual_m3s", "design_m3s"), [(0.007, 0.85 * 0.2), (0.06, 0.2 - 0.06)])
def test_aepcs_rule_takes_85_percent_of_the_second_driest_month_and_leaves_the_environmental_flow(
    residual_m3s, design_m3s
):
    flows = daily([0.1] * 31 + [0.2] * 28 + [0.9] * 306)
    plant = planned(flows, **SITE, aim="aepc", residual_flow_m3s=residual_m3s).plant
    assert plant.scheme.design_flow_m3s == pytest.approx(design_m3s)


def test_without_seasons_aepcs_rule_takes_the_flow_of_eleven_twelfths_of_the_time():
    curve = DurationCurve(1 - np.arange(1, 100) / 100)
    assert plan(Plant(**SITE, aim="aepc"), Hydrology(curve)).plant.scheme.design_flow_m3s == pytest.approx(0.85 * 0.08)


def test_aepcs_rule_says_so_where_two_months_are_dry():
    assert "AEPC's rule leaves no water" in planned(daily([0] * 59 + [1] * 306), **SITE, aim="aepc").why_none


VILLAGE = {"supply": "isolated", "demand": {"households": 225}}


@pytest.mark.parametrize("prices", [{}, PRICED])
def test_fixing_the_recommended_design_flow_still_carries_the_peak(prices):
    flow_m3s = planned(AMPLE, **SITE, **VILLAGE, **prices).plant.scheme.design_flow_m3s
    assert planned(AMPLE, **SITE, **VILLAGE, **prices, design_flow_m3s=flow_m3s).plant.scheme.rated_kw >= 45


def test_a_village_gets_the_same_scheme_with_a_tariff_or_without_saying_that_it_is_isolated():
    ways = VILLAGE, VILLAGE | PRICED, {"demand": VILLAGE["demand"]}
    assert len({float(planned(AMPLE, **SITE, **keys).plant.bill.total) for keys in ways}) == 1


def test_a_pond_does_not_shrink_a_plant_on_the_grid_to_its_own_use():
    grid = {"supply": "grid", "demand": {"constant_kw": 5}, "money": {"sale_price_per_kwh": 0.2}}
    without, with_pond = (planned(AMPLE, **SITE, **grid, pond_m3=volume).plant for volume in (0, 100))
    assert with_pond.scheme.rated_kw == pytest.approx(without.scheme.rated_kw, rel=0.15)


def test_off_the_grid_a_price_of_zero_stays_zero_beside_a_sale_price():
    result = planned(AMPLE, **SITE, **VILLAGE, money={"price_per_kwh": 0, "sale_price_per_kwh": 0.1})
    assert result.plant.appraisal is None


@pytest.mark.parametrize("aim", ["exceedance", "aepc"])
def test_the_design_flow_leaves_room_for_the_seepage(aim):
    scheme = planned(daily([0.05] * 365), **SITE, aim=aim, canal={"length_m": 3000, "lining": "earth"}).plant.scheme
    assert scheme.design_flow_m3s + scheme.seepage_m3s == pytest.approx(0.05, rel=0.03)


def test_aepcs_rule_refuses_a_record_that_lacks_months():
    assert "all twelve months" in planned(daily([1.0] * 300), **SITE, aim="aepc").why_none


def test_a_pond_far_too_large_and_a_price_in_the_wrong_currency_get_cautions():
    money = {"currency": "NPR", "per_usd": 135, "masonry_per_m3": 120}
    found = codes(planned(AMPLE, **SITE, **VILLAGE, pond_m3=50_000, money=money))
    assert {"pond_too_large", "unit_price_implausible"} <= set(found)


def test_the_weirs_width_is_refused_under_the_plant():
    with pytest.raises(InputError, match="flood"):
        planned(AMPLE, **SITE, weir_width_m=30)


def test_the_households_served_all_year_do_not_depend_on_a_large_turbines_minimum_flow():
    # The driest month's 8 L/s give about 3.5 kW under this head, or 17 households, but stop a turbine of 100 L/s.
    flows = daily(np.repeat([0.008] + [0.3] * 11, 31)[:365])
    assert 14 <= planned(flows, **SITE, **VILLAGE, turbine="pelton", jets=1).plant.firm_supply.households <= 19


def test_off_the_grid_a_sale_price_earns_nothing_where_own_use_is_free():
    money = {"price_per_kwh": 0, "sale_price_per_kwh": 0.1}
    assert not planned(AMPLE, **SITE, demand={"households": 225}, money=money).plant.basis.tariff.sale_prices.any()


def test_a_small_plant_on_a_large_stream_does_not_blame_the_stream():
    result = planned(daily([2.0] * 365), **SITE, design_flow_m3s=0.04, demand={"households": 200})
    said = " ".join(notice.text for notice in result.notices)
    assert "The limit is the plant's size" in said
    assert "can be served" not in said


def test_a_plant_that_takes_the_whole_stream_is_not_blamed():
    result = planned(daily([0.05] * 365), **SITE, demand={"households": 400})
    said = " ".join(notice.text for notice in result.notices)
    assert "The limit is the plant's size" not in said
    assert "can be served all year" in said


def test_a_steady_demand_is_told_that_no_pond_helps():
    result = planned(AMPLE, **SITE, supply="isolated", demand={"constant_kw": 40}, pond_m3=200)
    assert "steady" in next(notice.text for notice in result.notices if notice.code == "pond_too_large")


@pytest.mark.parametrize(("sale", "is_warned"), [({}, True), ({"sale_price_per_kwh": 0.05}, False)])
def test_a_surplus_on_the_grid_needs_a_sale_price(sale, is_warned):
    result = planned(AMPLE, **SITE, supply="grid", demand={"constant_kw": 10}, money={"price_per_kwh": 0.15} | sale)
    assert ("sale_price_missing" in codes(result)) == is_warned


@pytest.mark.parametrize(("least_m3s", "is_named"), [(0.04, True), (0.02, False)])
def test_a_shortage_names_the_least_environmental_flow_if_it_is_a_quarter_of_q95(least_m3s, is_named):
    monthly = (least_m3s,) + (0.07,) * 11
    said = str(shortage_remedies(planned(daily([0.1] * 365), **SITE, **VILLAGE, residual_monthly_m3s=monthly).plant))
    assert ("The environmental flow is at least 40.0 L/s, against a Q95 of 100 L/s." in said) == is_named
    assert ("environmental flow" in said) == is_named


def test_the_captions_say_what_all_year_means_and_that_the_surplus_is_dumped():
    plant = planned(AMPLE, **SITE, **VILLAGE, pond_m3=200).plant
    for table in (demand_table(plant, LITRES), pond_table(plant, LITRES)):
        assert "99% of the days, with a plant of the same type, sized for that peak" in table.caption
    by_value = planned(AMPLE, **SITE, **VILLAGE, aim="value", money={"price_per_kwh": 0.6}).plant
    caption = plant_table(by_value, LITRES).caption
    assert "do about as well" in caption
    assert "count the dumped surplus" in caption


def test_the_pond_of_full_regulation_is_the_days_deficit_with_no_margin():
    # 100 kW take 1 m3/s for 6 hours. A steady 0.25 m3/s leaves 0.75 x 6 x 3600 = 16,200 m3 to be stored.
    plant = planned(daily([1.0] * 30), **SIMPLE, demand={"hourly_kw": (0,) * 18 + (100,) * 6}).plant
    assert plant.firm_supply.full_regulation_pond_m3 == pytest.approx(16_200, rel=1e-3)


def test_the_intakes_sizes_have_two_digits():
    # 0.67 m3/s at 1 m/s need 1.418 by 0.473 m, under a crest of 0.5 + 0.473 + 0.142 m.
    table = intake_table(planned(AMPLE, **SITE, supply="grid", design_flow_m3s=0.67 / 1.1).plant, LITRES)
    shown = {row[0]: cell_text(row[1], table.columns[1]) for row in table.rows}
    assert [shown[name] for name in ("Opening width", "Opening height", "Weir height")] == ["1.4", "0.47", "1.1"]
