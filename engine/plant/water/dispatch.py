"""The demand, and a plant's day at each flow, with its pond if it has one. Each hour's surplus is sold or lost."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
import numpy as np
from ...core import DAYS_PER_YEAR, HOURS_PER_YEAR, MONTH_DAYS, Array, Indices, Mask, rounded
from ...study.demand import Demand
from ..scheme import Scheme
from ..waterway.pond import outflows_m3s, required_inflow_m3s, required_pond_m3
from .supply import Supply, WeightedFlows

MWH_PER_KW = HOURS_PER_YEAR / 1000  # in a year
DAILY_MWH_PER_KW = 24 / 1000
# A village's demand over its peak, from midnight. It is a judgement, between the two lowest tiers of OnSSET's curves.
VILLAGE_SHAPE = np.repeat([0.15, 0.3, 0.4, 0.3, 0.5, 0.85, 1.0, 0.9, 0.6, 0.35, 0.2], [5, 1, 2, 9, 1, 1, 1, 1, 1, 1, 1])
DAYTIME_HOURS = slice(8, 17)
POND_TABLE_POINTS = 201
ALL_YEAR_SHARE = 0.99  # of the days: the rarest droughts are not known well enough to design for
POND_MARGIN = 1.15  # on the pond that is advised, for its rounding and for a less efficient turbine
PEAK_HOURS = 4  # of a pond's use, where no demand is given


@dataclass(frozen=True, eq=False)
class Load:
    """The demand in the design year, as a mean for each month and a profile over the day."""

    mean_kw: Array  # by month
    shape: Array  # each hour's demand over the day's mean
    target_share: float  # of the days, on which the demand is to be met
    growth_shares: tuple[float, ...] = ()  # the demand in each year of operation before the design year, over this one

    @property
    def peak_kw(self) -> float:
        return float(self.mean_kw.max() * self.shape.max())

    @property
    def seasonal(self) -> bool:
        return bool(np.ptp(self.mean_kw) > 0)

    @cached_property
    def _use_curve(self) -> tuple[Array, Array]:
        """Two arrays of a curve's corners: power generated and mean power used, both over the day's mean demand."""
        powers = np.unique(np.r_[0, self.shape])
        return powers, np.minimum(powers[:, None], self.shape).mean(axis=1)

    def used_kw(self, power_kw: Array, months: Indices) -> Array:
        """Return the day's mean power that is used, in kW: in each hour, the lesser of the power and the demand."""
        mean_kw = self.mean_kw[months]
        powers, uses = self._use_curve
        if mean_kw.min() == mean_kw.max() > 0:  # Scaling the curve and not the powers speeds up the search.
            return np.asarray(np.interp(power_kw, powers * mean_kw.max(), uses * mean_kw.max()))
        return np.asarray(mean_kw * np.interp(power_kw / np.maximum(mean_kw, 1e-12), powers, uses))

    def is_met(self, power_kw: Array, months: Indices) -> Mask:
        """Return whether each power covers the peak hour of a day in its month (0 to 11)."""
        return np.asarray(power_kw >= self.mean_kw[months] * self.shape.max() * (1 - 1e-9))


def build_load(demand: Demand | None) -> Load | None:
    """Return the design year's demand by month and hour, or None if the study gives none."""
    if not demand:
        return None
    hours_kw = np.array(demand.hourly_kw or (VILLAGE_SHAPE if demand.households else np.ones(24)), float)
    if demand.households:
        hours_kw *= demand.households * demand.watts_per_household / 1000 / hours_kw.max()
        hours_kw[DAYTIME_HOURS] += demand.daytime_kw
    elif not (demand.constant_kw or demand.monthly_kw or demand.hourly_kw):
        return None
    mean_kw = np.array(demand.monthly_kw or [demand.constant_kw or hours_kw.mean()] * 12)
    growth = (1 + demand.growth_pct / 100) ** np.arange(1, demand.design_year + 1)
    shares = tuple((growth[:-1] / growth[-1]).tolist()) if demand.growth_pct else ()
    return Load(mean_kw * growth[-1], hours_kw / hours_kw.mean(), demand.days_met_pct / 100, shares)


class Output(NamedTuple):
    """A day at each available flow, while the plant is not under repair. Powers are the day's means."""

    power_kw: Array
    used_kw: Array  # all the power, where there is no demand
    is_met: Mask  # whether the demand is met in every hour


def run_of_river_output(power_kw: Array, load: Load | None, months: Indices) -> Output:
    """Return the days of a plant with no storage, which makes these powers in these months (0 to 11)."""
    if not load:
        return Output(power_kw, power_kw, np.ones(power_kw.shape, bool))
    return Output(power_kw, load.used_kw(power_kw, months), load.is_met(power_kw, months))


def dispatch(scheme: Scheme, load: Load | None, flows: WeightedFlows, head_factor: float = 1.0) -> Output:
    """Return the plant's day at each of these available flows, with its power times `head_factor`."""
    if not (load and scheme.settings.pond_m3):
        return run_of_river_output(head_factor * scheme.power_kw(flows.flow_m3s), load, flows.months)
    inflow_m3s, pond_m3 = flows.flow_m3s - scheme.seepage_m3s, scheme.settings.pond_m3
    means_kw, kinds = np.unique(load.mean_kw, return_inverse=True)  # Months of equal demand share one balance.
    demand_kw = means_kw[:, None] * load.shape
    wanted_m3s = _wanted_m3s(scheme, demand_kw / max(head_factor, 1e-9))
    required_m3s = required_inflow_m3s(wanted_m3s, pond_m3)
    table_m3s = np.union1d(np.linspace(0, scheme.design_flow_m3s, POND_TABLE_POINTS), required_m3s)
    offered_m3s = outflows_m3s(table_m3s, wanted_m3s[:, None], pond_m3)
    hourly_kw = head_factor * scheme.power_kw(offered_m3s * (1 + 1e-12) + scheme.seepage_m3s)
    tables_kw = hourly_kw.mean(axis=-1), np.minimum(hourly_kw, demand_kw[:, None]).mean(axis=-1)
    # All the months' tables are laid end to end, so that one interpolation serves them.
    span_m3s = 2 * scheme.design_flow_m3s
    places = np.clip(inflow_m3s, 0, scheme.design_flow_m3s) + span_m3s * kinds[flows.months]
    table_places = (table_m3s + span_m3s * np.arange(len(means_kw))[:, None]).ravel()
    power_kw, used_kw = (np.interp(places, table_places, table_kw.ravel()) for table_kw in tables_kw)
    is_met = inflow_m3s >= required_m3s[kinds[flows.months]] * (1 - 1e-9)
    return Output(power_kw, used_kw, is_met & load.is_met(np.asarray(head_factor * scheme.rated_kw), flows.months))


def _wanted_m3s(scheme: Scheme, demand_kw: Array) -> Array:
    """Return the turbine flow that gives each power: 0 for none, and otherwise from the minimum to the design flow."""
    curve = scheme.power_curve
    flow_m3s = np.interp(demand_kw, np.maximum.accumulate(curve.power_kw), curve.spare_m3s - scheme.seepage_m3s)
    return np.where(demand_kw > 0, flow_m3s, 0.0)


@dataclass(frozen=True, eq=False)
class DemandBalance:
    """Supply and demand in a mean year, by their JSON keys. The energies allow for repairs, and the days do not."""

    demand_mwh: float
    used_mwh: float
    surplus_mwh: float
    share_met: float  # of the energy that is wanted
    days_met_share: float
    days_short: float
    peak_kw: float
    demand_by_month_mwh: Array | None
    used_by_month_mwh: Array | None
    days_short_by_month: Array | None

    @property
    def days_met_whole_pct(self) -> int:
        """The share of the days with the demand met, rounded down so that 100% means every day."""
        return int(100 * self.days_met_share + 1e-6)


def demand_balance(scheme: Scheme, supply: Supply, output: Output, load: Load) -> DemandBalance:
    """Return the yearly MWh wanted, used and surplus and the days short, from the plant's day at each flow."""
    flows, is_dated = supply.available, bool(supply.hydrology.flows)
    demand_kw = load.mean_kw[flows.months]
    used_kw = output.used_kw * scheme.availability
    is_short = np.where(output.is_met, 0.0, 1.0)
    powers_kw = demand_kw, used_kw, output.power_kw * scheme.availability
    demand_mwh, used_mwh, generated_mwh = (float(kw @ flows.shares) * MWH_PER_KW for kw in powers_kw)
    short_share = min(float(is_short @ flows.shares), 1)
    demand_by_month_mwh = flows.month_totals(demand_kw) * DAILY_MWH_PER_KW
    has_no_flows = np.isnan(demand_by_month_mwh)  # Such a month still has its demand.
    demand_by_month_mwh[has_no_flows] = (load.mean_kw * MONTH_DAYS * DAILY_MWH_PER_KW)[has_no_flows]
    return DemandBalance(
        demand_mwh=demand_mwh,
        used_mwh=used_mwh,
        surplus_mwh=max(generated_mwh - used_mwh, 0.0),
        share_met=used_mwh / demand_mwh if demand_mwh else 1.0,
        days_met_share=1.0 - short_share,
        days_short=short_share * DAYS_PER_YEAR,
        peak_kw=load.peak_kw,
        demand_by_month_mwh=demand_by_month_mwh if is_dated else None,
        used_by_month_mwh=flows.month_totals(used_kw) * DAILY_MWH_PER_KW if is_dated else None,
        days_short_by_month=flows.month_totals(is_short) if is_dated else None,
    )


@dataclass(frozen=True)
class FirmSupply:
    """What this plant, or a like one of the right size, supplies on 99% of the days, by the JSON's keys."""

    peak_kw: float  # of a demand with the same daily and monthly shape
    peak_without_pond_kw: float
    households: int | None  # of today's, with their growth and their share of the daytime uses
    pond_needed_m3: float | None  # with a plant that carries the peak; the largest that helps, or None if none does
    days_short_with_that_pond: float | None
    full_regulation_pond_m3: float  # with which this plant needs only the day's mean flow; it has no margin
    stream_suffices: bool  # for the whole demand, with a plant that carries its peak

    @property
    def closes_gap(self) -> bool:
        days = self.days_short_with_that_pond
        return days is not None and days <= DAYS_PER_YEAR * (1 - ALL_YEAR_SHARE) + 1e-6


def firm_supply(scheme: Scheme, load: Load | None, flows: WeightedFlows) -> FirmSupply:
    """Return the peak and the households that can be served all year, and the pond that would close any gap."""
    peak_shape = np.repeat([24 / PEAK_HOURS, 0], [PEAK_HOURS, 24 - PEAK_HOURS])
    demand = load or Load(np.full(12, scheme.rated_kw * PEAK_HOURS / 24), peak_shape, 1)
    means_kw, kinds = np.unique(demand.mean_kw, return_inverse=True)
    inflow_m3s, demand_kw = flows.flow_m3s - scheme.seepage_m3s, means_kw[:, None] * demand.shape
    top_scale = scheme.rated_kw / demand.peak_kw

    def wanted_m3s(scale: float) -> Array:
        """Return the hourly flows for the demand times `scale`, in this plant or a like one that fits the peak."""
        size = scale / top_scale if load and scale < 1 else max(scale / top_scale, 1)
        return size * _wanted_m3s(scheme, scale / size * demand_kw)

    def met_share(scale: float, pond_m3: float) -> float:
        """Return the share of the days with enough water for the demand times `scale`."""
        required_m3s = required_inflow_m3s(wanted_m3s(scale), pond_m3)
        return float(flows.shares @ (inflow_m3s >= required_m3s[kinds][flows.months] * (1 - 1e-9)))

    def firm_scale(pond_m3: float) -> float:
        """Return the largest factor on the demand that this pond lets the plant meet all year."""
        return _nearest(lambda scale: met_share(scale, pond_m3) >= ALL_YEAR_SHARE, 0, top_scale)

    pond_m3, households = scheme.settings.pond_m3, scheme.settings.demand and scheme.settings.demand.households
    scale, needed_m3 = firm_scale(pond_m3), None
    full_m3 = float(required_pond_m3(wanted_m3s(1), wanted_m3s(1).mean(axis=-1)).max())
    goal_share = min(met_share(1, full_m3), ALL_YEAR_SHARE)
    if load and met_share(1, pond_m3) < goal_share - 1 / DAYS_PER_YEAR:
        needed_m3 = POND_MARGIN * _nearest(lambda volume_m3: met_share(1, volume_m3) >= goal_share, full_m3, pond_m3)
        needed_m3 = rounded(needed_m3, 2)
    peak_kw, peak_without_pond_kw = scale * demand.peak_kw, (firm_scale(0) if pond_m3 else scale) * demand.peak_kw
    served = int(scale * households) if households else None
    days_short = DAYS_PER_YEAR * max(1 - met_share(1, needed_m3), 0) if needed_m3 else None
    suffices = met_share(1, pond_m3) >= ALL_YEAR_SHARE
    return FirmSupply(peak_kw, peak_without_pond_kw, served, needed_m3, days_short, full_m3, suffices)


def _nearest(holds: Callable[[float], bool], safe: float, goal: float) -> float:
    """Return the value nearest to `goal` for which `holds` is true, by bisection from `safe`, to 0.1% of the span."""
    if holds(goal):
        return goal
    for _ in range(10):
        middle = (safe + goal) / 2
        safe, goal = (middle, goal) if holds(middle) else (safe, middle)
    return safe
