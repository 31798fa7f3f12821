import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from engine.plant.money.bill import scheme_bill
from engine.plant.plan import design_basis
from engine.study.plant import Plant
from tests.engine.plant.exhaustive import every_plant
from tests.engine.plant.sites import (
    CANAS,
    CHEAP_WORKS,
    SIMPLE,
    codes,
    hydrology_of,
    made_up_river,
    planned,
    reasons,
)
from tests.made_up import daily, true_flow

SOLD = {"money": {"sale_price_per_kwh": 0.12}}
CANAS_SITE = {key: CANAS[key] for key in ("gross_head_m", "penstock_length_m", "residual_flow_m3s")}


@pytest.mark.parametrize(
    ("spread", "mean_m3s", "site"),
    [
        (0.6, 0.115, CANAS_SITE | {"penstock_material": "hdpe", "jets": 1}),
        (0.7, 20, {"gross_head_m": 8, "penstock_length_m": 30, "penstock_material": "steel", "units": 2}),
        (1.2, 1, {"gross_head_m": 400, "penstock_length_m": 1500, "jets": 2}),
    ],
)
def test_the_search_finds_the_optimum_of_an_exhaustive_one(spread, mean_m3s, site):
    flows = made_up_river(mean_m3s, spread)
    basis = design_basis(Plant(**site, **SOLD), hydrology_of(flows))
    every = list(every_plant(basis))
    by_value, by_payback = (planned(flows, **site, **SOLD, aim=aim).plant for aim in ("value", "payback"))
    assert len(every) > 1000
    for plant, merit, found in (
        (by_value, lambda npv, years: npv, by_value.appraisal.expected.npv),
        (by_payback, lambda npv, years: 1 / years, 1 / by_payback.appraisal.expected.payback_years),
    ):
        merits = np.array([merit(npv, years) for _, npv, years in every])
        flows_m3s, flat = np.array([scheme.design_flow_m3s for scheme, *_ in every]), plant.choice.flat
        assert found == pytest.approx(merits[flows_m3s == plant.scheme.design_flow_m3s].max(), rel=1e-3)
        assert found >= 0.95 * merits.max()
        costs = np.array([float(scheme_bill(basis.money, scheme).total) for scheme, *_ in every])
        near_m3s = flows_m3s[merits >= merits.max() - 0.05 * np.maximum(merits.max(), costs * (plant is by_value))]
        assert (flat.low_m3s, flat.high_m3s) == pytest.approx((near_m3s.min(), near_m3s.max()), rel=0.07)  # one step
    assert by_payback.scheme.design_flow_m3s < by_value.scheme.design_flow_m3s


@pytest.mark.parametrize(
    "aim",
    [{}, {"money": SOLD["money"] | CHEAP_WORKS}, {"money": {"price_per_kwh": 0.2, "investment_low_per_kw": 3500}}],
)
def test_canas_gets_an_impulse_turbine_and_a_wider_pipe(aim):
    scheme = planned(made_up_river(0.115, spread=0.6), **CANAS_SITE, **aim).plant.scheme
    assert scheme.turbine.name in ("pelton", "turgo")
    assert scheme.pipe.diameter_m > CANAS["penstock_diameter_m"]


@pytest.mark.parametrize("aim", [{}, SOLD])
@pytest.mark.parametrize(
    ("head_m", "mean_m3s", "kinds"),
    [
        (50, 0.004, {"pelton", "turgo"}),
        (3, 0.08, {"propeller"}),
        (600, 2, {"pelton"}),
        (90, 12, {"francis"}),
        (4, 30, {"kaplan"}),
        (20, 50, {"kaplan"}),
    ],
)
def test_from_1_kw_to_10_mw_the_plant_is_one_that_is_built(head_m, mean_m3s, kinds, aim):
    flows = true_flow().with_values(true_flow().values * mean_m3s / true_flow().mean())
    plant = planned(flows, gross_head_m=head_m, penstock_length_m=3 * head_m, **aim).plant
    assert plant.scheme.turbine.name in kinds
    assert plant.penstock_spec.loss_m <= 0.1 * head_m
    assert plant.penstock_spec.velocity_m_s <= 4
    assert plant.penstock_spec.rating_m >= plant.penstock_spec.pressure_m
    assert 100 < plant.runner.speed_rpm <= 3000
    assert 0.4 < plant.energy.capacity_factor < 0.95


def test_what_the_user_fixed_stays_fixed():
    fixed = {"turbine": "turgo", "jets": 3, "units": 2, "penstock_diameter_m": 0.2, "penstock_material": "steel"}
    plant = planned(**CANAS_SITE, **SOLD, **fixed).plant
    for scheme in (plant.scheme, *(one.scheme for one in plant.by_design_flow)):
        assert (scheme.turbine.name, scheme.jets, scheme.machine.units) == ("turgo", 3, 2)
        assert (scheme.pipe.diameter_m, scheme.pipe.material) == (0.2, "steel")


def test_no_runner_up_and_no_other_design_flow_beats_the_choice_by_more_than_a_twentieth():
    plant = planned(**CANAS_SITE, **SOLD).plant
    values = [one.returns.npv for one in plant.runners_up]
    assert values == sorted(values, reverse=True)
    assert len(values) == 5
    assert plant.chosen.returns.npv >= 0.95 * max(*values, *(one.returns.npv for one in plant.by_design_flow))


def test_a_chosen_share_of_days_overrules_the_prices():
    plant = planned(daily(np.linspace(0, 1, 999)), gross_head_m=60, design_exceedance_pct=70, **SOLD).plant
    assert plant.scheme.design_flow_m3s == pytest.approx(0.3)


def test_a_narrow_pipe_limits_the_recommended_flow_to_that_of_its_greatest_power():
    scheme = planned(**CANAS_SITE, penstock_diameter_m=0.1).plant.scheme
    assert 0.29 < 1 - scheme.net_head_m / 61.86 < 1 / 3


def test_the_plant_for_a_demand_is_the_smallest_that_meets_it():
    site = SIMPLE | {"design_flow_m3s": None, "demand": {"constant_kw": 24, "days_met_pct": 90}}
    result = planned(daily(np.linspace(0.2, 2, 999)), **site)
    assert 0.24 <= result.plant.scheme.design_flow_m3s <= 0.24 * 1.06
    assert "demand_target_missed" not in codes(result)


def test_a_demand_beyond_the_stream_does_not_buy_a_plant_for_the_floods():
    site = SIMPLE | {"design_flow_m3s": None, "demand": {"constant_kw": 95}}
    result = planned(daily(np.linspace(0, 1, 999)), **site)
    assert result.plant.scheme.design_flow_m3s == pytest.approx(0.6)
    assert "beyond this stream" in str(result.plant.reasons[0])
    assert "rated_power_under_peak_demand" in codes(result)


def test_a_site_that_cannot_pay_says_so_and_is_not_given_the_least_plant():
    result = planned(**CANAS_SITE, money={"sale_price_per_kwh": 0.02})
    assert codes(result)[0] == "npv_negative"
    assert result.plant.scheme.rated_kw > 10


@given(st.floats(-0.5, 3.2), st.floats(-3, 2.5), st.floats(0, 0.9), st.sampled_from([{}, SOLD]), st.booleans())
def test_any_site_gets_a_plant_that_conserves_energy_or_a_reason(log_head, log_flow, dry_share, aim, demand):
    head_m, flows = 10**log_head, daily(10**log_flow * np.maximum(np.linspace(1, 0, 400) - dry_share, 0))
    wanted = {"demand": {"constant_kw": max(head_m * flows.mean(), 0.01)}} if demand else {}
    result = planned(flows, gross_head_m=head_m, penstock_length_m=4 * head_m, units=1, **aim, **wanted)
    assert result.why_none or 0 < result.plant.energy.mean_mwh < 9.81 * head_m * flows.mean() * 8.766


def test_without_prices_days_without_power_weigh_against_energy():
    # A Francis makes the most of the full days, but stops on those with a fifth of the flow.
    site = {"gross_head_m": 80, "head_loss_pct": 0, "design_flow_m3s": 1.5}
    plant = planned(daily([1.5] * 19 + [0.3] * 2), **site).plant
    francis = next(one for one in plant.runners_up if one.scheme.turbine.name == "francis")
    assert francis.energy_mwh > plant.energy.mean_mwh
    assert (plant.energy.days_stopped, francis.days_stopped) == (0, pytest.approx(365.25 * 2 / 21))


def test_without_prices_a_second_unit_is_taken_for_a_long_stop_and_else_only_offered():
    site = {"gross_head_m": 400, "design_flow_m3s": 0.1}
    long, short = (planned(daily([0.1] * (100 - low) + [0.007] * low), **site).plant for low in (30, 10))
    assert (long.scheme.machine.units, long.energy.days_stopped) == (2, 0)
    assert "many more days" in reasons(long)
    offers = {(one.scheme.machine.units, one.scheme.jets): one.days_stopped for one in short.runners_up}
    assert (short.scheme.machine.units, short.scheme.jets, offers[2, 1]) == (1, 1, 0)
    assert (1, 2) in offers
