"""The chosen plant, with its energy, finance and alternatives."""

from dataclasses import dataclass, replace
from functools import cached_property
import numpy as np
from ..core import DAYS_PER_YEAR, Array, LazyText
from ..study.money import Money
from .money.appraisal import Appraisal, FinancialTerms, Returns, appraise
from .money.bill import Bill, scheme_bill, whole_scheme_bill
from .money.prices import INDICATIVE_LOAN_TERMS, per_kw_range
from .money.revenue import Earnings, Revenue
from .penstock.choice import neighbouring_penstocks
from .penstock.specification import PenstockSpec
from .scheme import Scheme
from .sizing.candidates import Candidates
from .sizing.infeasible import needs_exchange_rate
from .sizing.reasons import choice_reasons
from .sizing.search import Choice
from .sizing.search_space import DesignBasis, Performance
from .turbine.machine import ROUNDING_FACTOR
from .turbine.runner import Runner, size_runner
from .water.dispatch import ALL_YEAR_SHARE, MWH_PER_KW, DemandBalance, FirmSupply, demand_balance, firm_supply
from .water.energy import Energy, annual_energy, widen_by_head_error
from .water.supply import Hydrology, Supply


@dataclass(frozen=True)
class Alternative:
    """The main figures of one plant, for comparison with others."""

    scheme: Scheme
    rated_kw: float
    energy_mwh: float
    capacity_factor: float  # the annual energy over that of rated power all year
    days_stopped: float
    days_met_share: float | None
    returns: Returns | None


@dataclass(frozen=True, eq=False)
class PlantResult:
    """The chosen plant and its figures. Those that a drag of the design flow does not show are computed on demand."""

    choice: Choice
    scheme: Scheme  # the chosen plant: its turbines, design flow and penstock
    basis: DesignBasis  # the settings, water, demand and prices from which it was sized
    supply: Supply  # the stream's flows, with the environmental flow and abstraction that the plant must leave
    penstock_spec: PenstockSpec | None  # None if only the penstock's head loss is known
    energy: Energy
    balance: DemandBalance | None
    terms: FinancialTerms  # with or without a price of energy
    revenue: Revenue
    bill: Bill | None  # None without the exchange rate that it needs
    appraisal: Appraisal | None  # None without a price of energy
    reasons: tuple[LazyText, ...]  # why each thing that the user left open was chosen

    @cached_property
    def runner(self) -> Runner | None:
        """The speed and size of each unit, or None if the type of turbine is not known."""
        return size_runner(self.scheme)

    @property
    def indicative_keys(self) -> list[str]:
        """The keys of `[plant.money]` that were left out, and whose indicative values this plant's figures use."""
        if not self.bill:
            return []
        money = self.bill.money
        keys = [line.price_key for line in self.bill.lines if self.bill.is_indicative(line)]
        keys += ["running_cost_pct"] if money.running_cost_per_year is None else []
        keys += ["discount_pct", "life_years", *(INDICATIVE_LOAN_TERMS if money.loan_pct else ())]
        if (self.scheme.jets or 1) > 1 and not per_kw_range(money):
            keys.append("jet_surcharge_pct")
        return [key for key in dict.fromkeys(keys) if getattr(money, key) is None]

    @property
    def is_costed(self) -> bool:
        """Whether the report shows the bill: the scheme has parts to price, or the user gave any financial input."""
        return bool(self.bill and (self.scheme.settings.has_parts or self.bill.money != Money()))

    @property
    def cost_per_kwh(self) -> float | None:
        """The levelised cost of a kWh that is used or sold, in the user's currency, or None without a bill."""
        return self.terms.cost_per_kwh(float(self.bill.total), self.revenue.mean) if self.bill else None

    @property
    def household_tariff(self) -> float | None:
        """What each of today's households must pay a month to cover all the costs, or None without households."""
        return self.household_tariff_at(float(self.bill.total)) if self.bill else None

    def household_tariff_at(self, investment: float) -> float | None:
        """Return each household's monthly payment that covers the costs of this investment, or None without any."""
        demand = self.scheme.settings.demand
        households = demand.households if demand and self.scheme.settings.is_isolated else None
        return self.terms.break_even_revenue(investment) / (12 * households) if households else None

    @property
    def used_mwh(self) -> float | None:
        """The energy that is used in a mean year, where the rest is dumped, or None where it is not."""
        dumps = self.scheme.settings.is_isolated or (self.choice.objective == "demand" and not self.terms.money.sells)
        return self.balance.used_mwh if self.balance and dumps else None

    @cached_property
    def firm_supply(self) -> FirmSupply | None:
        """The peak and the households that can be served all year, or None with neither a demand nor a pond.

        Where no pond closes this plant's gap, the pond is that of the plant tried that makes the most of the water.
        """
        load, flows, ranked = self.basis.load, self.supply.available, self.choice.ranked
        if not (load or self.scheme.settings.pond_m3):
            return None
        firm = firm_supply(self.scheme, load, flows)
        if firm.closes_gap or not self.balance or self.balance.days_met_share >= ALL_YEAR_SHARE:
            return firm
        thrifty = firm_supply(ranked.scheme(int(np.argmax(ranked.energy_mwh / ranked.rated_kw))), load, flows)
        pond_m3, days = thrifty.pond_needed_m3, thrifty.days_short_with_that_pond
        is_better = days is not None and days < (firm.days_short_with_that_pond or self.balance.days_short)
        return replace(firm, pond_needed_m3=pond_m3, days_short_with_that_pond=days) if is_better else firm

    def turbine_m3s(self, available_m3s: Array) -> Array:
        """Return the day's mean flow through the turbines at each of these available flows."""
        scheme = self.scheme
        if scheme.settings.pond_m3 and self.basis.load:
            return np.clip(available_m3s - scheme.seepage_m3s, 0, scheme.design_flow_m3s)
        return scheme.operation(available_m3s).turbine_flow_m3s

    @cached_property
    def chosen(self) -> Alternative:
        """The chosen plant's rated power, annual energy, days stopped and returns, to compare with alternatives."""
        return self._alternatives(self.choice.best)[0]

    @cached_property
    def runners_up(self) -> list[Alternative]:
        """The best plants with another type of turbine, or other units or jets, best first."""
        return self._alternatives(self.choice.runners_up)

    @cached_property
    def by_design_flow(self) -> list[Alternative]:
        """The best plant at each design flow, from the smallest flow up."""
        return self._alternatives(self.choice.by_design_flow)

    @cached_property
    def by_penstock(self) -> list[tuple[PenstockSpec, Alternative]]:
        """The same plant with each neighbouring size of penstock, except those that would lose half the head."""
        scheme, money, alternatives = self.scheme, self.basis.money, []
        if not scheme.penstock:
            return []
        surge_case = scheme.machine.surge_case
        for pipe in neighbouring_penstocks(scheme.duty, scheme.penstock, scheme.design_flow_m3s, surge_case):
            other = replace(scheme, pipe=pipe)
            assert other.penstock_spec
            if pipe is scheme.pipe or (other.net_head_m > scheme.static_head_m / 2 and other.rated_kw > 0):
                cost = float(scheme_bill(money, other).total) if money else 0.0
                alternatives.append((other.penstock_spec, self._alternative(other, cost)))
        return alternatives

    @cached_property
    def by_maker(self) -> dict[str, Alternative]:
        """The same plant at the same price, with its turbine from a factory and from a local workshop.

        It is empty where the efficiency was given, or where no workshop would be asked to build the turbine. A derating
        that was given is the workshop's, unless the maker is a factory: the workshop's usual one then comes on top.
        """
        scheme, settings, alternatives = self.scheme, self.scheme.settings, {}
        suits_workshop = scheme.workshop_can_build or settings.turbine_maker == "workshop"
        if settings.efficiency or settings.maker_flow_pct or not (suits_workshop and scheme.turbine):
            return {}
        own_maker = settings.turbine_maker or ("workshop" if settings.derating_pct else "factory")
        workshop_pct = 100 - (100 - settings.derating_pct) * (1 - scheme.turbine.workshop_derating_pct / 100)
        for maker, derating_pct in (("factory", 0.0), ("workshop", workshop_pct)):
            changes = {} if maker == own_maker else {"turbine_maker": maker, "derating_pct": derating_pct}
            other = replace(scheme, machine=replace(scheme.machine, settings=settings.model_copy(update=changes)))
            alternatives[maker] = self._alternative(other, float(self.choice.best.cost[0])) if changes else self.chosen
        return alternatives

    @cached_property
    def left_in_stream_m3s(self) -> Array:
        """The flow that stays in the stream below the intake, for each of the flows in `supply.stream`."""
        supply, stream, available_m3s = self.supply, self.supply.stream, self.supply.available.flow_m3s
        taken_m3s = self.turbine_m3s(available_m3s) + np.minimum(available_m3s, self.scheme.seepage_m3s)
        return np.maximum(stream.flow_m3s - supply.abstraction_m3s[stream.months] - taken_m3s, 0)

    def days_stopped(self, scheme: Scheme) -> float:
        """Return the days in a mean year on which this plant is stopped for lack of water."""
        flows = self.supply.available
        if scheme.settings.pond_m3:
            return DAYS_PER_YEAR * float(flows.shares @ (self.basis.output(scheme).power_kw <= 0))
        is_stopped = flows.flow_m3s - scheme.seepage_m3s <= scheme.min_flow_m3s * ROUNDING_FACTOR
        return DAYS_PER_YEAR * float(flows.shares @ is_stopped)

    def energy_from_mwh(self, hydrology: Hydrology, supply: Supply | None = None) -> float:
        """Return this plant's annual energy on other flows, in MWh, with the reserved flows of `supply` or its own."""
        basis = replace(self.basis, supply=replace(supply or self.supply, hydrology=hydrology))
        return float(basis.full_series_performance(self.scheme).energy_mwh)

    def _alternatives(self, plants: Candidates) -> list[Alternative]:
        """Return each plant's rated power, annual energy, days stopped and returns, as the search found them."""
        years = map(Performance, plants.energy_mwh, plants.used_mwh, plants.days_met_share, plants.revenue)
        return list(map(self._alternative, map(plants.scheme, range(len(plants))), plants.cost, years))

    def _alternative(self, scheme: Scheme, cost: float, year: Performance | None = None) -> Alternative:
        """Return the figures of a plant of this itemised cost, with this mean year or else that from every flow."""
        year = year or self.basis.full_series_performance(scheme)
        terms, energy_mwh = self.terms, float(year.energy_mwh)
        earnings = Earnings(energy_mwh, float(year.used_mwh), float(year.revenue))
        days_met_share = float(year.days_met_share) if self.balance else None
        returns = terms.returns(float(terms.investment(cost)), earnings) if self.appraisal else None
        capacity_factor, days_stopped = energy_mwh / (scheme.rated_kw * MWH_PER_KW), self.days_stopped(scheme)
        return Alternative(scheme, scheme.rated_kw, energy_mwh, capacity_factor, days_stopped, days_met_share, returns)


def evaluate_choice(choice: Choice, head_error_share: float) -> PlantResult:
    """Return the chosen plant with its energy, demand balance, financial indicators and reasons."""
    scheme, basis = choice.scheme, choice.best.basis
    supply, load = basis.supply, basis.load
    output = basis.output(scheme)
    energy = annual_energy(scheme, supply, output, load)
    revenue = Revenue(basis.tariff, scheme, supply, load, output, energy, head_error_share)
    terms = replace(choice.terms or FinancialTerms(basis.tariff), early_revenue_shares=revenue.early_shares)
    if load and terms.money.sells:  # Own use grows at most as fast as the demand.
        terms = replace(terms, early_own_use_shares=load.growth_shares)
    bill = None
    if not needs_exchange_rate(scheme.settings, terms.money):
        bill = whole_scheme_bill(terms.money, scheme.rated_kw) or scheme_bill(terms.money, scheme)
    energy = widen_by_head_error(energy, head_error_share)
    if head_error_share and energy.used_band_mwh and energy.band_mwh and (limits := revenue.limits):
        low_mwh, high_mwh = (min(one.used_mwh, most) for one, most in zip(limits, energy.band_mwh, strict=True))
        energy = replace(energy, used_band_mwh=(low_mwh, high_mwh))
    balance = demand_balance(scheme, supply, output, load) if load else None
    appraisal = appraise(terms, bill, revenue) if bill and basis.money else None
    spec, reasons = scheme.penstock_spec, tuple(choice_reasons(choice))
    return PlantResult(choice, scheme, basis, supply, spec, energy, balance, terms, revenue, bill, appraisal, reasons)
