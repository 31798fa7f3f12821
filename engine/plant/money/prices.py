"""The indicative prices and rates, which stand in for those that the user has not given.

They are judgements, in US dollars of 2024. docs/money.md holds the schemes that follow against published costs.
"""

import numpy as np
from ...core import WATER_UNIT_WEIGHT_KN_M3, Array, Numbers
from ...study import Money, Plant

PIPES_USD = {"pvc_per_kg": 4, "hdpe_per_kg": 5, "steel_per_kg": 5}
WORKS_USD = {"excavation_per_m3": 10, "masonry_per_m3": 100, "concrete_per_m3": 160, "reinforced_concrete_per_m3": 280}
STRUCTURES_USD = {"steelwork_per_kg": 3, "pond_per_m3": 25, "powerhouse_per_m2": 350}
# The poles stand in the order of their voltages, by which a line chooses them.
POLES_USD = {"low_voltage_line_per_km": 3500, "line_11kv_per_km": 6000, "line_33kv_per_km": 11_000}
NETWORK_USD = {"conductor_per_kg": 4, "transformer_per_kva": 50, "connection_cost": 120}
INDICATIVE_USD = PIPES_USD | WORKS_USD | STRUCTURES_USD | POLES_USD | NETWORK_USD
GRID_LINE_FACTOR = 2.7  # on the poles of a high-voltage line that is built to a utility's standard
LOST_KW_USD = 2500  # the worth of one kW of rated power that a canal or a line loses
INDICATIVE_LOAN_TERMS = {"loan_rate_pct": 8, "loan_years": 10}
INDICATIVE_OVERHEADS = {"transport_pct": 10, "engineering_pct": 6, "contingency_pct": 10}
INDICATIVE_TERMS = {"running_cost_pct": 2, "discount_pct": 10, "life_years": 20, "jet_surcharge_pct": 8}
INDICATIVE_TERMS |= INDICATIVE_LOAN_TERMS | INDICATIVE_OVERHEADS
COST_ITEM_KEYS = ("fixed_cost", "works_per_kw", "machinery_cost", "aqueduct_cost", *INDICATIVE_USD)
PRICE_OVER_PELTON = {"turgo": 0.95, "crossflow": 0.85, "kaplan": 1.2, "propeller": 0.9}
NOMINAL_EFFICIENCY = 0.71  # from gross head to wire, by rule of thumb
NOMINAL_KW_PER_M_M3S = round(WATER_UNIT_WEIGHT_KN_M3 * NOMINAL_EFFICIENCY)  # for each m of gross head and m3/s
SCALE_EXPONENT = -0.3644725  # of the power, in a Pelton's cost per kW
MAX_FITTED_KW = 2000
SMALL_PLANT_KW, SMALL_PLANT_EXPONENT = 100, 0.3


def given_or_indicative(money: Money, key: str) -> float:
    """Return the user's value for a rate or term of `[plant.money]`, or else the indicative one, in % or years."""
    if (given := getattr(money, key)) is not None:
        return float(given)
    if key == "loan_years":
        return min(INDICATIVE_TERMS[key], given_or_indicative(money, "life_years"))
    return float(INDICATIVE_TERMS[key])


def indicative_usd(settings: Plant, key: str) -> float:
    return INDICATIVE_USD[key] * (GRID_LINE_FACTOR if settings.supply == "grid" and key.startswith("line_") else 1)


def per_kw_range(money: Money) -> tuple[float, float] | None:
    """Return the user's low and high investment per kW, or None if the costs are itemised."""
    given = [price for price in (money.investment_low_per_kw, money.investment_high_per_kw) if price]
    return (min(given), max(given)) if given else None


def nominal_power_kw(settings: Plant, design_m3s: Numbers) -> Numbers:
    """Return the power at a nominal efficiency, in kW: 7 Q H, with H the gross head.

    Indicative costs follow this power and not the rated one, or an inefficient plant would seem cheaper to build.
    """
    return NOMINAL_KW_PER_M_M3S * design_m3s * settings.gross_head_m


def machinery_usd(turbine: str, unit_kw: Numbers, head_m: Numbers) -> Array:
    """Return the cost of one turbine with its generator, in US dollars.

    Each kW costs 17,693 P^-0.364 H^-0.282 for a Pelton, and 25,698 P^-0.560 H^-0.127 for a Francis. Valid up to 2 MW,
    past which the cost per kW is held. Source: Ogayar and Vidal (2009), with their euros read as dollars.
    """
    fitted_kw = np.minimum(unit_kw, MAX_FITTED_KW)
    if turbine == "francis":
        return np.asarray(unit_kw * 25698 * fitted_kw**-0.560135 * head_m**-0.127243)
    factor = PRICE_OVER_PELTON.get(turbine, 1)
    return np.asarray(unit_kw * factor * 17693 * fitted_kw**SCALE_EXPONENT * head_m**-0.281735)


def small_plant_factor(plant_kw: Numbers) -> Array:
    """Return the factor on the machinery's cost in a plant of P kW: (P / 100)^0.3, and 1 from 100 kW up.

    It is a judgement. At 1 kW, Ogayar and Vidal's fit prices the machinery alone above whole published schemes. P is
    the whole plant's, so that a second unit still loses the economy of scale.
    """
    return np.asarray(np.minimum(plant_kw / SMALL_PLANT_KW, 1) ** SMALL_PLANT_EXPONENT)


def controls_usd(plant_kw: Numbers) -> Array:
    """Return the cost of the governors, protection, switchgear and crane that a larger plant adds to its machinery.

    In US dollars for each kW, it is nothing up to 100 kW, and rises to 350 at 1 MW.
    """
    return np.asarray(plant_kw * np.interp(np.log10(plant_kw), (2, 3), (0, 350)))


def fixed_works_usd(plant_kw: Numbers, includes_line: bool) -> Numbers:
    """Return the cost of an intake and powerhouse that are not sized, in US dollars, which a line about doubles."""
    return 1000 + (3000 if includes_line else 1500) * plant_kw**0.75


def aqueduct_usd(canal_m3s: Array) -> Array:
    """Return the cost of one aqueduct of about 10 m with its abutments, in US dollars: 1,000 + 6,000 √Q."""
    return 1000 + 6000 * canal_m3s**0.5


def works_usd_per_kw(plant_kw: Numbers, is_sized: bool) -> Numbers:
    """Return the cost of the civil works that have no line of their own in the bill, in US dollars for each kW.

    Where the waterway `is_sized`, they are the access, camp, slope protection, spillway and tailrace, of
    which a village's plant has little: 300 up to 100 kW, rising to 650 at 1 MW.
    """
    return np.interp(np.log10(plant_kw), (2, 3), (300, 650)) if is_sized else 1000.0
