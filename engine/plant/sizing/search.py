"""The search for the best plant by the user's sizing criterion. Its constants are judgements."""

from dataclasses import dataclass, replace
from functools import cached_property
import numpy as np
from ...core import Array, Message, rounded
from ...study.plant import Aim
from ..money.appraisal import FinancialTerms
from ..money.bill import whole_scheme_bill
from ..penstock.choice import penstock_options
from ..penstock.hydraulics import SurgeCase
from ..scheme import Scheme
from ..turbine.machine import Machine
from ..turbine.types import Turbine
from ..waterway import Waterway
from . import ranking
from .candidates import Candidates, evaluate_candidates
from .infeasible import Infeasible, no_candidate_reason, no_energy_reason, no_water_reason
from .ranking import FlatOptimum, Objective, merit, rank
from .search_space import DesignBasis, after_seepage_m3s, design_flows_m3s, eleven_month_flows_m3s, exceeded_flow_m3s

FINALISTS, FINALISTS_AT_ONE_FLOW = 16, 3
RUNNERS_UP = 5
NEAR_DEMAND_SHARE = 0.94  # one step of the design flows under the peak demand
MAX_RAISE_RATIO = 1.13  # two steps past the smallest flow that meets the demand, which may need a costly penstock
MAX_OVER_PEAK_RATIO = 1.065  # one step of the design flows over the least plant that carries the peak
AEPC_SHARE = 0.85  # of the eleven-month flow: the rule of Nepal's Alternative Energy Promotion Centre
COST_SCALING_ROUNDS = 8
CLOSE_CALL_SHARE = 2 * ranking.FLAT_SHARE  # the margin and the lead may each move by a step


@dataclass(frozen=True, eq=False, kw_only=True)
class Choice:
    """The plant that the search chose, with all the others that it tried."""

    aim: Aim | None  # the criterion that set the design flow; None if the user did
    objective: Objective
    terms: FinancialTerms | None
    ranked: Candidates  # all that were tried, best first, on the condensed sample
    best: Candidates  # the chosen plant alone, on the full series
    raised_to_demand: bool = False  # the preferred size just missed the peak demand
    flat: FlatOptimum | None = None
    passed_over: Turbine | None = None  # a type that did a little better than the simple machine that was chosen
    margin: float = 0.0  # the share by which a small Francis or Kaplan had to beat a simple machine
    is_close_call: bool = False  # between those two

    @cached_property
    def scheme(self) -> Scheme:
        return self.best.scheme(0)

    @cached_property
    def rivals(self) -> Candidates:
        """The best plant of each other type and number of units, and of this one with another jet, best first."""
        ranked, chosen = self.ranked, self.scheme.machine
        kinds = [(machine.turbine, machine.units, _has_another_jet(machine, chosen)) for machine in ranked.machines]
        machine_kind = np.array([kinds.index(kind) for kind in kinds])
        plant_kinds, firsts = np.unique(machine_kind[ranked.machine_index], return_index=True)
        others = ranked.select(firsts[plant_kinds != machine_kind[self.best.machine_index[0]]])
        return _sorted(others.evaluate_on_full_series(), self.objective, self.terms)

    @cached_property
    def runners_up(self) -> Candidates:
        """The rivals to show: the best of each other type, this type with another unit or jet, and more up to five."""
        chosen, seen_types, is_essential = self.scheme.machine, [], []
        for machine in map(self.rivals.machine, range(len(self.rivals))):
            if machine.turbine is chosen.turbine:
                is_essential.append(machine.units == chosen.units + 1 or _has_another_jet(machine, chosen))
            else:
                is_essential.append(machine.turbine not in seen_types)
                seen_types.append(machine.turbine)
        essential_first = np.argsort(np.logical_not(is_essential), kind="stable")
        return self.rivals.select(np.sort(essential_first[: max(RUNNERS_UP, sum(is_essential))]))

    @cached_property
    def with_another_unit(self) -> Scheme | None:
        """The highest-ranked plant with one more unit at this design flow, of the same type if possible, or None."""
        ranked, chosen = self.ranked, self.scheme.machine
        others = ranked.select((ranked.units == chosen.units + 1) & (ranked.design_m3s == self.scheme.design_flow_m3s))
        is_same_type = others.map_machines(lambda machine: machine.turbine is chosen.turbine)
        return others.scheme(int(is_same_type.argmax())) if len(others) else None

    @cached_property
    def by_design_flow(self) -> Candidates:
        """The best plant at each design flow, from the smallest flow up."""
        basis, ranked = self.ranked.basis, self.ranked
        if len(ranked.flows_m3s) == 1 or self.aim == "demand":
            flows_m3s = np.union1d(design_flows_m3s(basis, for_demand=False), [self.scheme.design_flow_m3s])
            basis = replace(basis, settings=basis.settings.changed(design_flow_m3s=None))
            ranked = _sorted(evaluate_candidates(basis, flows_m3s), self.objective, self.terms)
        leaders = ranked.select(np.unique(ranked.flow_index, return_index=True)[1])
        return leaders.evaluate_on_full_series() if basis.settings.pond_m3 else leaders


def _has_another_jet(machine: Machine, chosen: Machine) -> bool:
    is_alike = machine.turbine is chosen.turbine and machine.units == chosen.units
    return is_alike and machine.jets == (chosen.jets or 0) + 1


def sizing_criterion(basis: DesignBasis) -> Aim:
    """Return the user's sizing criterion, or else "demand" off the grid, "value" with prices, or "exceedance"."""
    if basis.settings.design_exceedance_pct:
        return "exceedance"
    if basis.settings.aim:
        return basis.settings.aim
    needs_peak = basis.settings.is_isolated or basis.settings.pond_m3 or not basis.money
    if basis.load and needs_peak and basis.settings.supply != "grid":
        return "demand"
    return "value" if basis.money else "exceedance"


def choose_plant(basis: DesignBasis) -> Choice:
    """Return the best plant for the sizing criterion, or raise `Infeasible` if none can work."""
    if not basis.supply.available.flow_m3s.any():
        raise Infeasible(no_water_reason(basis))
    aim = sizing_criterion(basis)
    by_money: Objective = "payback" if aim == "payback" else "value"
    fixed_flow_objective: Objective = by_money if basis.money else "energy"
    if given_m3s := basis.settings.design_flow_m3s:
        if aim == "demand" and len(plants := _carrying_peak(basis, np.array([given_m3s]))):
            return _choose_among(plants, None, "demand")
        return _choose_among(_candidates(basis, np.array([given_m3s])), None, fixed_flow_objective)
    if aim == "aepc":
        return _choose_among(_candidates(basis, np.array([_aepc_flow_m3s(basis)])), aim, fixed_flow_objective)
    if aim == "demand":
        if choice := _choose_for_peak(basis):
            return choice
    elif aim != "exceedance":
        candidates = _candidates(basis, design_flows_m3s(basis, for_demand=False))
        choice = _choose_among(candidates, aim, aim)
        loses = choice.objective == "value" and merit(choice.best, "value", choice.terms)[0] <= 0
        return _choose_by_payback(candidates) if loses else choice
    return _choose_by_exceedance(basis, fixed_flow_objective)


def _aepc_flow_m3s(basis: DesignBasis) -> float:
    """Return 85% of the stream's eleven-month flow, but no more than reaches the forebay then."""
    stream_m3s, available_m3s = eleven_month_flows_m3s(basis.supply)
    if np.isnan(stream_m3s):
        raise Infeasible(Message("AEPC's rule needs flows in all twelve months. Choose another sizing criterion."))
    if not available_m3s:
        raise Infeasible(Message("AEPC's rule leaves no water for a turbine. Choose another sizing criterion."))
    return rounded(min(AEPC_SHARE * stream_m3s, after_seepage_m3s(basis, available_m3s)), 3)


def _carrying_peak(basis: DesignBasis, flows_m3s: Array) -> Candidates:
    """Return the plants at these design flows that carry the peak demand. A whole scheme's always have their costs."""
    assert basis.load
    plants = evaluate_candidates(replace(basis, has_costs=basis.has_costs or basis.settings.has_parts), flows_m3s)
    return plants.select(plants.rated_kw >= basis.load.peak_kw)


def _choose_by_exceedance(basis: DesignBasis, objective: Objective) -> Choice:
    """Return the best plant for the flow at the design exceedance, or for the most that a fixed penstock carries."""
    flow_m3s = exceeded_flow_m3s(basis)
    if basis.settings.penstock_diameter_m:
        flows_m3s = np.union1d(design_flows_m3s(basis, for_demand=False), [flow_m3s])
        waterway = Waterway.of(basis.settings, flows_m3s[:, None])
        [penstocks] = penstock_options(waterway, [SurgeCase()], priced=basis.has_costs).values()
        carried_m3s = flows_m3s[penstocks.usable.any(axis=1)]
        flow_m3s = min(flow_m3s, float(carried_m3s.max())) if len(carried_m3s) else flow_m3s
    return _choose_among(_candidates(basis, np.array([flow_m3s])), "exceedance", objective)


def _candidates(basis: DesignBasis, flows_m3s: Array) -> Candidates:
    """Return every allowed plant at these design flows, or raise `Infeasible` if there is none."""
    candidates = evaluate_candidates(basis, flows_m3s)
    if not len(candidates):
        raise Infeasible(no_candidate_reason(candidates))
    return candidates


def _sorted(candidates: Candidates, objective: Objective, terms: FinancialTerms | None) -> Candidates:
    return candidates.select(rank(candidates, objective, terms))


def _choose_for_peak(basis: DesignBasis) -> Choice | None:
    """Return the best of the least plants that carry the peak demand, or None if only floods would drive one."""
    assert basis.load
    plants = _carrying_peak(basis, design_flows_m3s(basis, for_demand=True))
    if not len(plants):
        return None
    least = plants.select(plants.rated_kw <= MAX_OVER_PEAK_RATIO * plants.rated_kw.min())
    try:
        choice = _choose_among(least, "demand", "demand")
    except Infeasible:
        return None
    met_share = choice.best.days_met_share[0]
    enough_share = min(basis.load.target_share, basis.settings.exceedance_pct / 100)
    is_modest = met_share > 0 and choice.scheme.design_flow_m3s <= exceeded_flow_m3s(basis)
    return choice if is_modest or met_share >= enough_share - ranking.DAYS_MET_TOLERANCE else None


def _choose_by_payback(candidates: Candidates) -> Choice:
    """Return the plant with the shortest payback, for a site where the best NPV would only be the smallest loss."""
    choice = _choose_among(candidates, "payback", "payback")
    has_positive_npv = merit(choice.best, "value", choice.terms)[0] > 0  # possible at a price per kW
    return replace(choice, aim="value") if has_positive_npv else choice


def _choose_among(candidates: Candidates, aim: Aim | None, objective: Objective) -> Choice:
    """Return the best of these plants by the objective.

    A price per kW holds for the chosen plant. The others differ from it as their itemised costs do.
    """
    basis = candidates.basis
    # Where nothing is sold, the search takes the revenue to grow as the demand does. The result works it out.
    growth_shares = basis.load.growth_shares if basis.load and not basis.tariff.money.sells else ()
    terms = FinancialTerms(basis.tariff, early_revenue_shares=growth_shares) if basis.has_costs else None
    if terms and (at_price_per_kw := whole_scheme_bill(terms.money, candidates.rated_kw)):
        terms = _scale_costs(candidates, objective, terms, at_price_per_kw.total)
    ranked = _sorted(candidates, objective, terms)
    if aim == "value" and merit(ranked, objective, terms)[0] <= 0:
        return _choose_by_payback(candidates)
    choice = Choice(aim=aim, objective=objective, terms=terms, ranked=ranked, best=ranked)
    choice = _prefer_simple_machine(_choose_size(choice, ranked))
    if choice.flat and choice.flat.low_m3s == choice.flat.high_m3s:
        choice = replace(choice, flat=None)
    if choice.best.energy_mwh[0] <= 0:
        raise Infeasible(no_energy_reason(choice.scheme))
    if terms and (at_price_per_kw := whole_scheme_bill(terms.money, choice.best.rated_kw[0])):
        # Match the price exactly, by an offset or a factor that cannot change the order.
        investment, cost = float(at_price_per_kw.total), float(choice.best.cost[0])
        terms = replace(terms, cost_offset=investment - terms.cost_factor * cost)
        if objective != "value" or -terms.cost_offset > investment:
            terms = replace(terms, cost_factor=investment / cost, cost_offset=0.0)
    return replace(choice, terms=terms)


def _prefer_simple_machine(choice: Choice) -> Choice:
    """Return the choice, with a workshop-repairable turbine in place of a small Francis or Kaplan little better.

    In a close call the flat optimum spans the sizes of both, and the size is drawn towards the loser's: halfway at a
    tie, so that it does not jump when the type does.
    """
    ranked, objective, terms = choice.ranked, choice.objective, choice.terms
    if not (margin := ranking.margin_over_simple(choice.scheme)):
        return choice
    simple = ranked.select(ranked.map_machines(ranking.is_simple) > 0)
    if not len(simple):
        return choice
    pair = _best_finalist(ranked, objective, terms).concat(_best_finalist(simple, objective, terms))
    lead = ranking.relative_lead(pair, objective, terms)
    rival = replace(_choose_size(choice, simple), passed_over=choice.scheme.turbine)
    winner, loser, plants = (choice, rival, ranked) if lead > margin else (rival, choice, simple)
    pull = (1 - abs(lead - margin) / CLOSE_CALL_SHARE) / 2
    if pull > 0 and winner.flat and loser.flat:
        winner = _choose_size(winner, plants, winner.flat.middle_m3s ** (1 - pull) * loser.flat.middle_m3s**pull)
        winner = replace(winner, flat=winner.flat and winner.flat.spanning(loser.flat), is_close_call=True)
    return replace(winner, margin=margin)


def _scale_costs(plants: Candidates, objective: Objective, terms: FinancialTerms, totals: Array) -> FinancialTerms:
    """Return the terms with the factor on itemised costs at which the leading plants cost their `totals`.

    Where money ranks the plants, all those near the best set the factor together, or it would jump with the best.
    A higher factor favours plants that call for a lower one, so the steps shrink, or they would oscillate.
    """
    factors = totals / plants.cost
    factor = float(factors[np.argmax(plants.energy_mwh / plants.cost)])
    for count in range(1, COST_SCALING_ROUNDS + 1):
        terms = replace(terms, cost_factor=factor)
        if objective in ("value", "payback"):
            leaders, _merits, shortfall = ranking.best_by_flow(plants, objective, terms)
            weights = ranking.shortfall_weights(shortfall)
            factor += (float(np.average(factors[leaders], weights=weights)) - factor) / count
        else:
            factor = float(factors[rank(plants, objective, terms)[0]])
    return replace(terms, cost_factor=factor)


def _choose_size(choice: Choice, ranked: Candidates, target_m3s: float | None = None) -> Choice:
    """Return the choice with its plant: the best amid the near-best design flows, or one raised to the peak demand."""
    objective, terms = choice.objective, choice.terms
    flat = ranking.flat_optimum(ranked, objective, terms, target_m3s)
    best = _best_finalist(ranked.select(ranked.design_m3s == flat.middle_m3s) if flat else ranked, objective, terms)
    larger = _raise_to_peak_demand(best, ranked) if choice.aim in ("value", "payback") else None
    if larger:
        best = _best_finalist(larger, objective, terms)
    return replace(choice, best=best, flat=flat, raised_to_demand=bool(larger))


def _raise_to_peak_demand(best: Candidates, ranked: Candidates) -> Candidates | None:
    """Return the smallest plants that meet the peak demand, if the best misses it and the step is justified.

    It is justified if the miss is slight, or if no surplus is sold and the plant that pays best does meet the peak.
    """
    load, money = ranked.basis.load, ranked.basis.money
    if not load or not money or best.rated_kw[0] >= load.peak_kw:
        return None
    meets_peak = ranked.rated_kw >= load.peak_kw
    is_justified = best.rated_kw[0] >= NEAR_DEMAND_SHARE * load.peak_kw or (not money.sells and meets_peak[0])
    if not is_justified or not meets_peak.any():
        return None
    min_m3s = max(ranked.design_m3s[meets_peak].min(), best.design_m3s[0])
    return ranked.select(meets_peak & (ranked.design_m3s <= MAX_RAISE_RATIO * min_m3s))


def _best_finalist(ranked: Candidates, objective: Objective, terms: FinancialTerms | None) -> Candidates:
    """Return the one best plant among the first few of these, once they are evaluated on the full series."""
    count = FINALISTS if len(ranked.flows_m3s) > 1 else FINALISTS_AT_ONE_FLOW
    indices = np.arange(min(count, len(ranked)))
    if objective == "demand" and ranked.basis.settings.pond_m3:  # The ranking did not know what the pond does.
        indices = np.union1d(indices, np.unique(ranked.machine_index, return_index=True)[1])
    return _sorted(ranked.select(indices).evaluate_on_full_series(), objective, terms).select(slice(1))
