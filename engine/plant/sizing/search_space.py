"""The inputs of the search, and the design flows and machines that it tries. Its limits are judgements."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import groupby
from typing import NamedTuple
import numpy as np
from ...core import SECONDS_PER_HOUR, WATER_UNIT_WEIGHT_KN_M3, Array, Mask, Numbers, rounded
from ...curves.duration import duration_curve_m3s
from ...study import Money, Plant
from ..money.revenue import Tariff
from ..penstock.catalogue import TemperatureSource
from ..penstock.choice import MAX_LOSS_SHARE, lumped_loss_share
from ..scheme import Scheme
from ..turbine.machine import USUAL_POLES, Machine, best_specific_speed, synchronous_rpm
from ..turbine.types import MAX_JETS, TURBINES, rpm_per_specific_speed
from ..water.dispatch import MWH_PER_KW, Load, Output, dispatch
from ..water.supply import Supply, WeightedFlows
from ..waterway import Waterway

MAX_UNITS = 3
MIN_RUNNER_RPM = 500
MAX_EXTRA_JETS = 2  # beyond those that the speed needs; more lose at full flow what they gain at part flow
STEPS_PER_DECADE = 40  # which puts the design flows 6% apart
FLOOD_EXCEEDANCE_PCT = 2  # no design flow is tried that is exceeded on fewer of the days with water
MAX_FLOW_RATIO = 300  # of the largest design flow to the smallest
POOR_EFFICIENCY = 2.5 / WATER_UNIT_WEIGHT_KN_M3  # about 25%, from gross head to wire, in the worst plant considered
SAMPLE_SIZE = 200  # the benchmark plant_search.py compares the result with that from every day's flow


class Performance(NamedTuple):
    """A mean year of one plant, or of many."""

    energy_mwh: Array
    used_mwh: Array  # all the energy, where there is no demand
    days_met_share: Array
    revenue: Array


@dataclass(frozen=True, eq=False)
class DesignBasis:
    """The settings, water, demand and prices from which a plant is sized."""

    settings: Plant  # with the water temperature filled in
    supply: Supply
    load: Load | None
    money: Money | None  # None without a price of energy
    tariff: Tariff
    temperature_source: TemperatureSource
    has_costs: bool  # whether the search prices each plant, as it always does with a price of energy

    @cached_property
    def sample(self) -> WeightedFlows:
        """The available flows in m3/s with their shares of time and months, condensed to about 200 for the search."""
        is_seasonal = self.tariff.seasonal or bool(self.load and self.load.seasonal)
        return self.supply.available.condensed(SAMPLE_SIZE, keep_months=is_seasonal)

    def performance(self, output: Output, flows: WeightedFlows) -> Performance:
        """Return each plant's yearly MWh made and used, share of days met and revenue; flows are the last axis."""
        mwh_per_kw = MWH_PER_KW * self.settings.availability_pct / 100
        power_kw, used_kw = output.power_kw, output.used_kw
        energy_mwh = power_kw @ flows.shares * mwh_per_kw
        used_mwh, days_met_share = energy_mwh, np.ones_like(energy_mwh)
        if self.load:
            used_mwh, days_met_share = used_kw @ flows.shares * mwh_per_kw, output.is_met @ flows.shares
        sale, own = (price[flows.months] * flows.shares for price in (self.tariff.sale_prices, self.tariff.own_prices))
        hourly_revenue = power_kw @ sale + used_kw @ (own - sale) if self.load else power_kw @ own
        return Performance(energy_mwh, used_mwh, days_met_share, revenue=1000 * mwh_per_kw * hourly_revenue)

    @cached_property
    def output(self) -> Callable[[Scheme], Output]:
        """A function from a plant to its day at each available flow, which remembers the last few plants."""
        return lru_cache(4)(partial(dispatch, load=self.load, flows=self.supply.available))

    def full_series_performance(self, scheme: Scheme) -> Performance:
        """Return one plant's yearly MWh made and used, share of days met and revenue, from every available flow."""
        return self.performance(self.output(scheme), self.supply.available)


def after_seepage_m3s(basis: DesignBasis, flow_m3s: float) -> float:
    """Return what a canal brings to the forebay of this flow, in m3/s, or the flow itself if it would lose it all."""
    arriving_m3s = flow_m3s
    for _ in range(2 if basis.settings.canal and flow_m3s > 0 else 0):  # A smaller canal leaks less.
        left_m3s = flow_m3s - float(Waterway.of(basis.settings, np.asarray(arriving_m3s)).seepage_m3s)
        arriving_m3s = left_m3s if left_m3s > 0 else flow_m3s
    return arriving_m3s


def design_flows_m3s(basis: DesignBasis, for_demand: bool) -> Array:
    """Return the design flows to try, in m3/s: 6% apart, from under the low flows or the demand up to the floods."""
    available_m3s = basis.supply.available.flow_m3s
    low_m3s, high_m3s = np.quantile(available_m3s[available_m3s > 0], (0.02, 1 - FLOOD_EXCEEDANCE_PCT / 100)).tolist()
    low_m3s = max(low_m3s / 2, high_m3s / MAX_FLOW_RATIO)
    from_pond_m3s = basis.settings.pond_m3 / SECONDS_PER_HOUR if for_demand else 0  # for a peak of one hour
    high_m3s += from_pond_m3s
    if basis.load:
        lossless_m3s = basis.load.peak_kw / (WATER_UNIT_WEIGHT_KN_M3 * basis.settings.gross_head_m)
        if for_demand or (basis.money and not basis.money.sells):
            high_m3s = min(high_m3s, lossless_m3s / POOR_EFFICIENCY)
        low_m3s = min(low_m3s, lossless_m3s / 4, high_m3s / 10)
    if bore_m := basis.settings.penstock_diameter_m:
        low_m3s = min(low_m3s, 0.1 * bore_m**2)  # about 0.1 m/s, which even a long penstock carries
    first, last = (STEPS_PER_DECADE * math.log10(max(flow, 1e-5)) for flow in (low_m3s, high_m3s))
    steps = range(math.floor(first), math.ceil(last) + 1)
    flows_m3s = [rounded(10 ** (step / STEPS_PER_DECADE), 3) for step in steps]
    return np.unique(np.minimum(flows_m3s, after_seepage_m3s(basis, float(available_m3s.max())) + from_pond_m3s))


def exceeded_flow_m3s(basis: DesignBasis) -> float:
    """Return the available flow at the design exceedance, in m3/s to two digits, or if 0, the wet days' median."""
    available_m3s = basis.supply.available.flow_m3s
    flow_m3s = float(duration_curve_m3s(available_m3s, np.array(basis.settings.exceedance_pct)))
    flow_m3s = after_seepage_m3s(basis, flow_m3s or float(np.median(available_m3s[available_m3s > 0])))
    return min(rounded(flow_m3s, 2), after_seepage_m3s(basis, float(available_m3s.max())))


def eleven_month_flows_m3s(supply: Supply) -> tuple[float, float]:
    """Return the stream's flow and the available flow in eleven months of twelve, or NaN if a month has no flows.

    That is the second lowest monthly mean, or Q92 without seasons.
    """
    if not supply.hydrology.flows:
        return supply.hydrology.curve.at(92), max(supply.hydrology.curve.at(92) - supply.mean_reserved_m3s, 0)
    means_m3s = np.sort([flows.by_month(flows.flow_m3s) for flows in (supply.stream, supply.available)])
    return (math.nan, math.nan) if np.isnan(means_m3s).any() else (float(means_m3s[0, 1]), float(means_m3s[1, 1]))


def all_machines(settings: Plant) -> Iterator[Machine]:
    """Yield every combination of turbine type, units and jets that the settings leave open."""
    buildable = [turbine for turbine in TURBINES.values() if turbine.simple or settings.turbine_maker != "workshop"]
    open_types = [None] if settings.efficiency else buildable
    turbines = [TURBINES[settings.turbine]] if settings.turbine else open_types
    unit_counts = [settings.units] if settings.units else range(1, MAX_UNITS + 1)
    jet_counts = [settings.jets] if settings.jets else range(1, MAX_JETS + 1)
    for turbine in turbines:
        for units in unit_counts:
            for jets in jet_counts if turbine and turbine.has_jets else [None]:
                yield Machine(settings, turbine, jets=jets, units=units)


def min_jets(machine: Machine, head_m: Numbers, design_m3s: Numbers) -> Array:
    """Return the fewest jets, up to six, with which the runner reaches the user's speed, or else 500 rpm."""
    turbine, settings = machine.turbine, machine.settings
    assert turbine
    rpm_per_nqe = rpm_per_specific_speed(head_m, design_m3s / machine.units)
    one_jet_rpm = best_specific_speed(settings, turbine, head_m) * rpm_per_nqe
    return np.asarray(np.minimum(np.ceil(((settings.speed_rpm or MIN_RUNNER_RPM) / one_jet_rpm) ** 2), MAX_JETS))


def plausible_machines(waterway: Waterway) -> Iterator[Machine]:
    """Yield the combinations of turbine type, units and jets to try, less those that the head or flows rule out."""
    settings, flows_m3s = waterway.settings, waterway.design_m3s
    max_loss_share = lumped_loss_share(settings) or (1 if settings.penstock_diameter_m else MAX_LOSS_SHARE)
    max_head_m = waterway.static_head_m.max()
    min_head_m = waterway.static_head_m.min() * max(1 - max_loss_share, 1e-6)
    for (turbine, _units), group in groupby(all_machines(settings), lambda machine: (machine.turbine, machine.units)):
        if turbine and not settings.turbine and (max_head_m < turbine.lowest_head_m or min_head_m > turbine.heads_m[1]):
            continue
        machines = list(group)
        if len(machines) > 1:
            extremes = np.array([max_head_m, min_head_m]), np.array([flows_m3s.min(), flows_m3s.max()])
            fewest, most = min_jets(machines[0], *extremes).tolist()
            machines = [machine for machine in machines if fewest <= (machine.jets or 1) <= most + MAX_EXTRA_JETS]
        yield from machines


def is_allowed(machine: Machine, head_m: Array, design_m3s: Array) -> Mask:
    """Return whether the machine's type and jets may be used at each net head and design flow.

    A type that the user named is allowed wherever its efficiency is known. No extra jet may make the runner too fast.
    """
    turbine, settings = machine.turbine, machine.settings
    allowed, unit_m3s = np.ones(head_m.shape, bool), design_m3s / machine.units
    if not turbine:
        return allowed
    if machine.jets and not settings.jets:
        fewest = min_jets(machine, head_m, design_m3s)
        slowest_rpm = turbine.specific_speeds[0] * rpm_per_specific_speed(head_m, unit_m3s / machine.jets)
        extra_jets = np.where(slowest_rpm > synchronous_rpm(settings.frequency_hz, USUAL_POLES), 0, MAX_EXTRA_JETS)
        allowed = (fewest <= machine.jets) & (machine.jets <= fewest + extra_jets)
    if settings.turbine:
        has_own_efficiency = settings.efficiency or settings.maker_flow_pct
        return allowed if has_own_efficiency else allowed & (head_m >= turbine.min_curve_head_m)
    return allowed & turbine.suits(head_m, unit_m3s) if allowed.any() else allowed
