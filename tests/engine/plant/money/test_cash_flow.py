"""Against numpy-financial and hand arithmetic. The steady plant makes 876,600 kWh a year and costs 300,000."""

import numpy as np
import numpy_financial as npf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from engine.core.units import LITRES
from engine.curves.duration import DurationCurve
from engine.plant.money.appraisal import internal_rate_of_return
from engine.plant.plan import plan
from engine.plant.water.supply import Hydrology
from engine.study.plant import Plant
from engine.views.json_data import plant_data
from engine.views.plant.investment import investment_table
from engine.views.plant.money import assumptions_sentences
from engine.views.text import cell_text
from tests.engine.plant.sites import CANAS, SIMPLE, codes, planned
from tests.made_up import daily

STEADY = daily(np.ones(30))
TERMS = {"investment_low_per_kw": 3000, "running_cost_pct": 2, "discount_pct": 10, "life_years": 20}
SOLD = TERMS | {"sale_price_per_kwh": 0.1}
LOAN = {"loan_pct": 70, "loan_rate_pct": 8, "loan_years": 10}
DRY_PAYS = TERMS | {"sale_price_monthly_per_kwh": (0.2,) * 3 + (0.05,) * 9}
YEAR = daily(np.r_[np.full(90, 0.5), np.ones(275)], "2001-01-01")  # half the water from January to March


def money_of(money, flows=STEADY, **keys):
    return plant_data(planned(flows, **SIMPLE, **keys, money=money).plant)["money"]


def test_a_loan_by_hand():
    # 105,000 is drawn twice. Eight instalments at 8% have an annuity of 5.74664, so each is 36,543.
    money = money_of(SOLD | LOAN | {"build_years": 2, "grace_years": 2})
    owner = [-45_000, -53_400, -16_800, *[64_860] * 2, *[45_117] * 8, *[81_660] * 10]
    assert [year["to_owner"] for year in money["cash_flow"]] == pytest.approx(owner, abs=1)
    assert money["debt_cover"] == pytest.approx(81_660 / 36_543, rel=1e-4)
    assert money["debt_cover_p90"] is None


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    st.integers(0, 4), st.integers(0, 3), st.integers(4, 20), st.integers(1, 90), st.integers(0, 15), st.integers(0, 20)
)
def test_every_figure_agrees_with_numpy_financial(build, grace, term, share, interest, discount):
    keys = {"build_years": build, "grace_years": grace, "loan_years": term, "loan_pct": share}
    money = money_of(SOLD | keys | {"loan_rate_pct": interest, "discount_pct": discount})
    column = {key: np.array([year[key] for year in money["cash_flow"]]) for key in money["cash_flow"][0]}
    project = [-300_000 / build] * build + [0] if build else [-300_000]
    project += [81_660] * 20
    assert money["npv"] == pytest.approx(npf.npv(discount / 100, project))
    assert money["irr_pct"] == pytest.approx(100 * npf.irr(project))
    costs = npf.npv(discount / 100, column["investment"] + column["running_cost"])
    assert money["cost_per_kwh"] == pytest.approx(costs / npf.npv(discount / 100, column["income"] / 0.1))
    assert money["debt_cover"] == pytest.approx(81_660 / npf.pmt(interest / 100, term - grace, -3000 * share))
    assert npf.npv(interest / 100, column["loan_drawn"] - column["debt_service"]) == pytest.approx(0, abs=1e-4)
    assert money["equity_irr_pct"] == pytest.approx(100 * npf.irr(column["to_owner"]))


@pytest.mark.parametrize("amounts", [[0, 5, 5], [-5, -1, -1], [-100, 230, -132]])
def test_no_rate_of_return_is_given_where_there_is_none_or_two(amounts):
    assert internal_rate_of_return(np.array(amounts, float)) is None


def test_the_cover_in_a_dry_year_is_that_of_the_p90_energy():
    flows = daily(np.repeat([0.9, 0.4, 0.7, 0.8, 0.5], 365), "2001-01-01")
    result = planned(flows, **SIMPLE, money=SOLD | LOAN)
    cash = 100 * result.plant.energy.dry_year_mwh[90] - 6000
    assert result.plant.appraisal.debt_cover_p90 == pytest.approx(cash / npf.pmt(0.08, 10, -210_000))
    assert "debt_not_covered_in_dry_year" in codes(result)


def test_each_month_earns_its_own_price():
    hours = 24 * 365.25 / 365
    assert money_of(DRY_PAYS, YEAR)["income"] == pytest.approx(hours * (90 * 50 * 0.2 + 275 * 100 * 0.05))
    with_demand = money_of(DRY_PAYS | {"price_per_kwh": 0.3}, YEAR, demand={"constant_kw": 40})
    assert with_demand["income"] == pytest.approx(hours * (365 * 40 * 0.3 + 90 * 10 * 0.2 + 275 * 60 * 0.05))


def test_the_range_of_the_income_weighs_the_months_in_which_the_flow_is_in_doubt():
    curve = DurationCurve.of(YEAR.values)
    likely = np.repeat([np.where(curve.flow_m3s < 1, 0.25, 1), curve.flow_m3s], 20, axis=0)
    appraisal = plan(Plant(**SIMPLE, money=DRY_PAYS), Hydrology(curve, YEAR, likely)).plant.appraisal
    assert appraisal.by_flow[0].income == pytest.approx(24 * (90 * 25 * 0.2 + 275 * 100 * 0.05), rel=0.01)


@pytest.mark.parametrize(("prices", "design_m3s"), [((0.4,) * 3 + (0,) * 9, 0.5), ((0,) * 3 + (0.13,) * 9, 1)])
def test_the_search_sizes_the_plant_for_the_months_that_pay(prices, design_m3s):
    plant = planned(YEAR, gross_head_m=20, efficiency=0.6, money={"sale_price_monthly_per_kwh": prices}).plant
    assert plant.scheme.design_flow_m3s == pytest.approx(design_m3s, rel=0.06)


def test_what_moves_the_net_present_value_by_hand():
    moves = money_of(SOLD, residual_flow_m3s=0.5)["sensitivity"]  # a fifth less flow leaves 0.3 m3/s and not 0.5
    lowest = [moves[key][0] for key in ("flow", "price", "investment", "rate")]
    cases = (0.1, 26_298 - 6000, 3e5), (0.1, 35_064 - 6000, 3e5), (0.1, 43_830 - 4800, 2.4e5), (0.08, 37_830, 3e5)
    assert lowest == pytest.approx([npf.pv(rate, 20, -net) - cost for rate, net, cost in cases])


@pytest.mark.parametrize("own", [{}, {"works_per_kw": 900}, {"investment_low_per_kw": 2500}])
def test_the_bill_adds_up_across_and_down(own):
    plant = planned(**CANAS, money={"price_per_kwh": 0.2} | own).plant
    table = investment_table(plant, LITRES)
    *items, total = table.rows
    for _name, quantity, unit, price, amount, *_rest in items:
        assert quantity * price == pytest.approx(amount, abs=2, rel=0.005 if unit in ("kW", "kg") else 0)
    *shown, in_all = (int(cell_text(row[4], table.columns[4]).replace(",", "")) for row in table.rows)
    assert sum(shown) == in_all == total[4] == round(plant.appraisal.expected.investment)
    assert ("The likely range of the total" in table.caption) == ("investment_low_per_kw" not in own)
    assert "assumes mean years, all the energy used, at 0.2 USD/kWh" in assumptions_sentences(plant)


@pytest.mark.parametrize(("head_m", "flow_m3s", "length_m"), [(30, 0.008, 100), (18, 0.02, 90), (25, 0.2, 80)])
def test_the_indicative_costs_put_small_schemes_among_published_costs(head_m, flow_m3s, length_m):
    """Khennas and Barnett's schemes cost 1,136 to 5,630 US$/kW in 1998. By 2024, prices were 1.924 times those."""
    site = {"gross_head_m": head_m, "design_flow_m3s": flow_m3s, "penstock_length_m": length_m}
    plant = planned(STEADY, **site, money={"sale_price_per_kwh": 0.12}).plant
    assert 1136 < plant.appraisal.expected.investment / plant.scheme.rated_kw / 1.924 < 5630
