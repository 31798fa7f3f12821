"""The bill of quantities, its range, and the user's edits of it."""

import pytest
from pydantic import ValidationError
from engine.plant.money.bill import add_line, remove_line, rename_line, set_price
from engine.study.money import Money
from engine.views.plant.investment import bill_table
from engine.views.text import cell_text
from tests.engine.plant.sites import SIMPLE, codes, planned, values
from tests.made_up import daily

STEADY = daily([1.0] * 30)
PLANT = {"gross_head_m": 80, "design_flow_m3s": 0.08, "turbine": "pelton", "jets": 2, "units": 2}
PLANT |= {"penstock_length_m": 250, "penstock_material": "steel", "penstock_diameter_m": 0.25}
VILLAGE = PLANT | {"supply": "isolated", "canal": {"length_m": 600, "crossings": 3}, "line": {"length_km": 4}}
VILLAGE |= {"pond_m3": 200, "demand": {"households": 150}}
QUOTES = {"fixed_cost": 9000, "works_per_kw": 100, "machinery_cost": 21_000, "machinery_kw": 100}


def plant_with(money, site=VILLAGE):
    return planned(STEADY, **site, money=money).plant


def amounts(plant):
    return {line.key or line.name: float(line.amount) for line in plant.bill.lines}


def test_the_shares_and_the_users_lines_by_hand():
    # The parts cost 40,000. The contingency is on them, on 2,000 and 4,000, and on the road.
    shares = {"transport_pct": 5, "engineering_pct": 10, "contingency_pct": 20}
    plant = plant_with(QUOTES | shares | {"extra_costs": [{"name": "Road", "amount": 14_000}]}, SIMPLE | {"units": 1})
    assert list(amounts(plant).values()) == pytest.approx([9000, 10_000, 21_000, 2000, 4000, 14_000, 12_000])
    assert (plant.bill.total, plant.bill.limits) == (pytest.approx(72_000), None)


def test_a_village_pays_for_each_of_its_parts():
    prices = {"pond_per_m3": 20, "connection_cost": 90, "line_11kv_per_km": 5000, "conductor_per_kg": 3}
    site = VILLAGE | {"line": {"length_km": 4, "voltage_v": 11_000, "conductor": "rabbit"}}
    found = amounts(plant_with(prices, site))
    wanted = {"pond": 4000, "connections": 13_500, "poles": 20_000, "conductor": 2570 * 3}  # 3 x 4 km x 214 kg
    assert {key: found[key] for key in wanted} == pytest.approx(wanted)
    assert {"weir", "canal_lining", "settling_basin", "forebay", "penstock", "powerhouse", "transformers"} < set(found)
    assert "fixed_works" not in found


@pytest.mark.parametrize(("design_m3s", "each_usd"), [(0.09 / 1.1, 2800), (0.64 / 1.1, 5800)])
def test_each_crossing_adds_an_aqueduct_whose_price_grows_with_the_canal(design_m3s, each_usd):
    # The canal carries 10% more than the design flow, and 10 m of it leak next to nothing.
    site = SIMPLE | {"design_flow_m3s": design_m3s}
    bare, bridged = (plant_with({}, site | {"canal": {"length_m": 10} | keys}) for keys in ({}, {"crossings": 2}))
    assert "aqueducts" not in amounts(bare)
    assert amounts(bridged)["aqueducts"] == pytest.approx(2 * each_usd, rel=1e-3)
    assert bridged.bill.total - bare.bill.total == pytest.approx(2 * each_usd * 1.16 * 1.1, rel=1e-3)


def test_a_line_that_is_sized_is_not_paid_for_again_in_the_lump_sum_for_intake_powerhouse_and_line():
    without, with_line = (amounts(plant_with({}, PLANT | line)) for line in ({}, {"line": {"length_km": 4}}))
    assert with_line.get("fixed_works", 0) < without["fixed_works"]


def test_indicative_prices_give_a_range_that_the_npvs_range_includes():
    plant = plant_with({"price_per_kwh": 0.3})
    total, (low, high) = float(plant.bill.total), plant.bill.limits
    assert (low, high) == pytest.approx((total / 2, 2 * total))
    # Each further dollar also costs 2% a year for 20 years, with an annuity of 8.5136 at 10%.
    npv = plant.appraisal.expected.npv
    wanted = [npv - (end - total) * (1 + 0.02 * 8.5136) for end in (high, low)]
    assert [end.npv for end in plant.appraisal.overall] == pytest.approx(wanted, rel=1e-4)


def test_another_currency_gives_the_same_bill():
    dollars, rupees = amounts(plant_with({})), amounts(plant_with({"currency": "NPR", "per_usd": 130}))
    assert rupees == pytest.approx({key: 130 * amount for key, amount in dollars.items()})


@pytest.mark.parametrize("site", [VILLAGE, PLANT, PLANT | {"jets": None, "turbine": "turgo", "gross_head_m": 30}])
def test_a_price_that_is_typed_is_the_one_in_the_bill_and_can_be_cleared(site):
    plant = plant_with({}, site)
    for line in plant.bill.lines:
        money = set_price(Money(), line, 17.0, plant.scheme)
        edited = plant_with(money, site)
        [new] = [one for one in edited.bill.lines if one.key == line.key]
        assert (new.quantity if new.unit == "%" else new.unit_price) == pytest.approx(17), line.key
        assert not edited.bill.is_indicative(new)
        assert list(amounts(edited)) == list(amounts(plant))
        assert amounts(plant_with(set_price(money, new, None, edited.scheme), site)) == pytest.approx(amounts(plant))


def test_a_line_that_is_removed_leaves_the_bill_with_its_shares():
    plant = plant_with({})
    for line in plant.bill.parts:
        rest = plant_with(remove_line(Money(), line))
        assert line.key not in amounts(rest)
        assert plant.bill.total - rest.bill.total == pytest.approx(line.amount * 1.16 * 1.1)
    assert plant_with(remove_line(Money(), plant.bill.lines[-1])).bill.total == pytest.approx(plant.bill.total / 1.1)


def test_a_bill_with_every_line_removed_costs_nothing():
    money = Money(price_per_kwh=0.2)
    for line in plant_with(money).bill.lines:
        money = remove_line(money, line)
    plant = plant_with(money, VILLAGE | {"design_flow_m3s": None, "aim": "value"})
    assert plant.appraisal.expected.investment == 0


def test_the_users_lines_are_added_priced_renamed_and_removed_one_at_a_time():
    plant = plant_with(add_line(add_line(Money(), "Road"), "Road"))
    first, second = (line for line in plant.bill.lines if not line.key)
    money = rename_line(set_price(plant.bill.money, second, 5000.0, plant.scheme), second, "Bridge")
    assert [(cost.name, cost.amount) for cost in money.extra_costs] == [("Road", 0), ("Bridge", 5000)]
    assert plant_with(money).bill.total - plant.bill.total == pytest.approx(5500)
    assert [cost.name for cost in remove_line(money, first).extra_costs] == ["Bridge"]
    with pytest.raises(ValidationError):
        rename_line(money, first, "")
    with pytest.raises(ValidationError):
        set_price(money, first, -1.0, plant.scheme)


def test_a_price_for_each_kw_is_one_line_whose_removal_brings_back_the_items():
    money = Money(
        investment_low_per_kw=2000, investment_high_per_kw=4000, extra_costs=[{"name": "Road", "amount": 500}]
    )
    plant = plant_with(money, SIMPLE)
    assert (plant.bill.total, *plant.bill.limits) == pytest.approx((300_500, 200_500, 400_500))
    line = plant.bill.lines[0]
    assert plant_with(set_price(money, line, 2500.0, plant.scheme), SIMPLE).bill.total == pytest.approx(250_500)
    assert "machinery" in amounts(plant_with(remove_line(money, line), SIMPLE))


@pytest.mark.parametrize("design_m3s", [0.013, 0.08, 0.9])
def test_estimated_quantities_have_three_digits_and_still_multiply_and_add_up_as_printed(design_m3s):
    site = VILLAGE | {"design_flow_m3s": design_m3s, "penstock_diameter_m": None}
    table = bill_table(plant_with({}, site).bill)
    printed = [
        [cell_text(*pair).replace(",", "") for pair in zip(row, table.columns, strict=True)] for row in table.rows
    ]
    *lines, total = printed
    measured = [line for line in lines if line[2] in ("m³", "m²", "kg") and not line[0].startswith("Penstock")]
    assert len(measured) >= 9
    for _name, quantity, _unit, price, amount, _source in measured:
        assert len(quantity.replace(".", "").strip("0")) <= 3
        assert float(quantity) * float(price) == pytest.approx(float(amount), abs=1)
    assert sum(int(line[4]) for line in lines) == int(total[4])


@pytest.mark.parametrize(("supply", "is_warned"), [("grid", False), ("isolated", True)])
def test_the_usual_price_of_a_line_is_higher_into_the_grid(supply, is_warned):
    # 100,000 a km is 17 times a village's 6,000, but only 6 times a utility's 16,200.
    site = PLANT | {"supply": supply, "line": {"length_km": 4, "voltage_v": 11_000}}
    assert (
        "unit_price_implausible" in codes(planned(STEADY, **site, money={"line_11kv_per_km": 100_000}))
    ) == is_warned
    cheap = planned(STEADY, **site, money={"line_11kv_per_km": 100})
    assert values(cheap, "unit_price_implausible")["usual"] == pytest.approx(6000 if is_warned else 16_200)
