"""The ranking of plants by an objective, and the range of sizes that pay about as well. Its constants are judgements.

Pipes and machines come in steps, so the merit rises and falls like a saw along the design flow. Which peak is highest
changes with any small change of the inputs, but the middle of the high ones hardly moves (benchmark: flat_optimum.py).
"""

from dataclasses import dataclass, replace
from typing import Literal
import numpy as np
from ...core import Array, Indices
from ..money.appraisal import FinancialTerms
from ..money.prices import nominal_power_kw
from ..scheme import Scheme
from ..turbine.machine import Machine
from ..turbine.types import MICRO_KW
from ..water.dispatch import ALL_YEAR_SHARE
from .candidates import Candidates

Objective = Literal["value", "payback", "demand", "energy"]
DAYS_MET_TOLERANCE = 0.02  # a share of the days: a week more with the demand met is not worth a costlier plant
BLACKOUT_WEIGHT = 2  # further days short, for each day without any power that another plant avoids
# Without prices, each further unit and jet multiplies a plant's merit by these, in place of its cost.
UNIT_PENALTY, JET_PENALTY = 0.8, 0.985
NAMED_TYPE_UNIT_PENALTY = 1e-3  # where the user named the turbine, a second unit is only offered
MAX_MARGIN_SHARE, MAX_SIMPLE_JETS = 0.25, 2
MARGIN_FADE_KW = 0.8 * MICRO_KW, 1.2 * MICRO_KW
FLAT_SHARE = 0.05  # of the best merit: a judgement, well inside the error of any cost or flow


def merit(plants: Candidates, objective: Objective, terms: FinancialTerms | None) -> Array:
    """Return each plant's score, where higher is better: the NPV, 1 / payback, or for the demand 1 / investment.

    Without prices, the design flow stands for the investment. "energy" is the MWh times the share of days with power
    and the penalties, since a day without power costs more than its energy.
    """
    investment = terms.investment(plants.cost) if terms else plants.design_m3s
    if objective == "demand":
        return np.asarray(1 / investment)
    if terms and objective == "value":
        return terms.npv(investment, plants.revenue)
    if terms and objective == "payback":
        equal_weights = np.full(terms.life_years, 1 / terms.life_years)
        return np.asarray(terms.weighted_net_revenue(investment, plants.revenue, equal_weights) / investment)
    unit_penalty = NAMED_TYPE_UNIT_PENALTY if plants.basis.settings.turbine else UNIT_PENALTY
    penalty = plants.map_machines(lambda machine: unit_penalty**machine.units * JET_PENALTY ** (machine.jets or 1))
    return np.asarray(plants.energy_mwh * plants.running_share * penalty)


def _demand_shortfall(plants: Candidates, objective: Objective) -> Array:
    """Return the share of days by which each plant misses the reliability target, or else the best that any reaches."""
    load = plants.basis.load
    if objective != "demand" or not load:
        return np.zeros(len(plants))
    shares, target_share = plants.days_met_share, load.target_share - 1e-9
    if plants.basis.settings.pond_m3:  # A pond is built to close the gap.
        target_share = max(target_share, ALL_YEAR_SHARE)
    else:
        shares = shares - BLACKOUT_WEIGHT * (plants.running_share.max(initial=0) - plants.running_share)
    best_share = shares.max(initial=0)
    if best_share < target_share:
        target_share = best_share - DAYS_MET_TOLERANCE
    return np.asarray(np.maximum(target_share - shares, 0))


def rank(plants: Candidates, objective: Objective, terms: FinancialTerms | None) -> Indices:
    """Return the indices of the plants, from the best to the worst."""
    merits = merit(plants, objective, terms)
    if objective != "demand":
        return np.argsort(-merits, kind="stable")
    if terms:
        return np.lexsort((-plants.energy_mwh, -merits, _demand_shortfall(plants, objective)))
    # Without prices a unit would be free, so another is taken only where fewer cannot take the flow.
    fewest_units = np.full(len(plants.flows_m3s), np.inf)
    np.minimum.at(fewest_units, plants.flow_index, plants.units)
    has_extra_units = plants.units > fewest_units[plants.flow_index]
    shortfall = np.ones(len(plants))
    for group in (has_extra_units, ~has_extra_units):
        shortfall[group] = _demand_shortfall(plants.select(group), objective)
    return np.lexsort((-merit(plants, "energy", None), -merits, shortfall, has_extra_units))


def margin_over_simple(scheme: Scheme) -> float:
    """Return the share by which a small Francis or Kaplan must beat a simple machine, if no maker is chosen.

    It fades around 100 kW a unit, so that one kW more cannot be worth a quarter of the merit.
    """
    if not scheme.turbine or scheme.turbine.simple or scheme.settings.turbine_maker:
        return 0.0
    unit_kw = nominal_power_kw(scheme.settings, scheme.unit_flow_m3s)
    return float(np.interp(unit_kw, MARGIN_FADE_KW, (MAX_MARGIN_SHARE, 0)))


def is_simple(machine: Machine) -> bool:
    """Return whether the turbine is one that a local workshop can repair, with at most two jets."""
    return bool(machine.turbine and machine.turbine.simple and (machine.jets or 1) <= MAX_SIMPLE_JETS)


def relative_lead(pair: Candidates, objective: Objective, terms: FinancialTerms | None) -> float:
    """Return the share by which the first of two plants beats the second: infinite if only it meets the demand."""
    first, second = merit(pair, objective, terms).tolist()
    return np.inf if _demand_shortfall(pair, objective)[1] > 0 else (first - second) / max(abs(second), 1e-300)


@dataclass(frozen=True)
class FlatOptimum:
    """The smallest and largest plant within `FLAT_SHARE` of the best. The names of the fields are keys of the JSON."""

    low_m3s: float
    high_m3s: float
    low_kw: float
    high_kw: float
    best_m3s: float
    middle_m3s: float

    def spanning(self, other: "FlatOptimum") -> "FlatOptimum":
        """Return this optimum with its range stretched over the other's."""
        low_m3s, high_m3s = min(self.low_m3s, other.low_m3s), max(self.high_m3s, other.high_m3s)
        low_kw, high_kw = min(self.low_kw, other.low_kw), max(self.high_kw, other.high_kw)
        return replace(self, low_m3s=low_m3s, high_m3s=high_m3s, low_kw=low_kw, high_kw=high_kw)


def best_by_flow(plants: Candidates, objective: Objective, terms: FinancialTerms) -> tuple[Indices, Array, Array]:
    """Return, by rising design flow, the best plant's index, its NPV or 1 / payback, and its share short of the top.

    The shortfall of an NPV is a share of the best, or of the plant's investment if that is more. As the best NPV nears
    zero, this becomes the shortfall in payback, by which plants are ranked where none pays.
    """
    merits = merit(plants, objective, terms)
    if objective == "value" and merits.max() <= 0:
        return best_by_flow(plants, "payback", terms)
    best_first = np.argsort(-merits, kind="stable")
    leaders = best_first[np.unique(plants.flow_index[best_first], return_index=True)[1]]
    merits = merits[leaders]
    min_scale = terms.investment(plants.cost[leaders]) if objective == "value" else 1e-9
    return leaders, merits, (merits.max() - merits) / np.maximum(abs(merits.max()), min_scale)


def shortfall_weights(shortfall: Array) -> Array:
    """Return a weight for each plant's share short of the best score: (1 - shortfall / 0.1)², and 0 beyond 0.1."""
    return np.asarray(np.maximum(1 - shortfall / (2 * FLAT_SHARE), 0) ** 2)


def middle_index(flows_m3s: Array, shortfall: Array, merits: Array, target_m3s: float | None = None) -> int:
    """Return the index of the flow, of those scoring within 5% of the best, nearest the target or weighted log mean."""
    logs = np.log(flows_m3s)
    log_centre = np.log(target_m3s) if target_m3s else np.average(logs, weights=shortfall_weights(shortfall))
    return int(np.where(merits >= (1 - FLAT_SHARE) * merits.max(), np.abs(logs - log_centre), np.inf).argmin())


def flat_optimum(
    ranked: Candidates, objective: Objective, terms: FinancialTerms | None, target_m3s: float | None = None
) -> FlatOptimum | None:
    """Return the range of design flows and kW within 5% of the best NPV or payback, or None if money ranks none."""
    if not terms or objective not in ("value", "payback") or merit(ranked, objective, terms)[0] <= 0:
        return None
    leaders, merits, shortfall = best_by_flow(ranked, objective, terms)
    flows_m3s = ranked.design_m3s[leaders]
    near = ranked.select(leaders[shortfall <= FLAT_SHARE])
    low_m3s, high_m3s = float(near.design_m3s.min()), float(near.design_m3s.max())
    low_kw, high_kw = float(near.rated_kw.min()), float(near.rated_kw.max())
    middle_m3s = float(flows_m3s[middle_index(flows_m3s, shortfall, merits, target_m3s)])
    return FlatOptimum(low_m3s, high_m3s, low_kw, high_kw, best_m3s=float(ranked.design_m3s[0]), middle_m3s=middle_m3s)
