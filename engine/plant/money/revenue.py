"""The price of each kWh, and a plant's revenue: in a mean year, at the limits of its 90% range and in a dry year."""

from dataclasses import astuple, dataclass, replace
from functools import cached_property
import numpy as np
from ...core import HOURS_PER_YEAR, Array
from ...curves.duration import yearly_means
from ...study.money import Money
from ..scheme import Scheme
from ..water.dispatch import Load, Output, dispatch
from ..water.energy import Energy, dry_year_values, lower_limit, power_ensemble, upper_limit
from ..water.supply import Supply, WeightedFlows


@dataclass(frozen=True)
class Earnings:
    energy_mwh: float
    used_mwh: float  # all the energy, where there is no demand
    revenue: float
    own_use_revenue: float | None = None  # the part of the revenue that is the value of the energy used on site


@dataclass(frozen=True)
class Season:
    """The months of one tariff in a mean year, by the JSON's keys."""

    months: list[int]  # from 1 for January
    price_per_kwh: float
    energy_mwh: float
    revenue: float


@dataclass(frozen=True, eq=False)
class Tariff:
    """The worth of a kWh, in the user's currency, in each of the twelve months from January; 0 where none is given."""

    money: Money
    has_demand: bool = False
    is_on_grid: bool = False

    @cached_property
    def sale_prices(self) -> Array:
        return np.array(self.money.sale_price_monthly_per_kwh or [self.money.sale_price_per_kwh or 0.0] * 12, float)

    @cached_property
    def own_prices(self) -> Array:
        """The worth of a kWh that is used on site: the user's, or else the sale price."""
        is_valued_as_sold = self.all_sold or self.money.price_per_kwh is None
        return self.sale_prices if is_valued_as_sold else np.full(12, self.money.price_per_kwh, float)

    @property
    def all_sold(self) -> bool:
        return self.money.sells and not self.has_demand

    @property
    def seasonal(self) -> bool:
        return bool(np.ptp(self.sale_prices) > 0)


@dataclass(frozen=True, eq=False)
class Revenue:
    tariff: Tariff
    scheme: Scheme
    supply: Supply
    load: Load | None
    output: Output  # at each of the supply's available flows
    energy: Energy  # with the range from the flow alone
    head_error_share: float = 0.0  # the 90% error of a head that was not surveyed, over the head

    @cached_property
    def mean(self) -> Earnings:
        """The energy in MWh and the revenue in the user's currency of a mean year."""
        return self._earnings_with_head(1)

    @cached_property
    def limits(self) -> tuple[Earnings, Earnings] | None:
        """The 5% and 95% limits on the mean yearly energy and revenue, from the errors of flow and head, or None."""
        if not (self._flow_limits and self.head_error_share):
            return self._flow_limits
        mean = np.array(astuple(self.mean))
        low, high = map(astuple, self._flow_limits)
        fall = astuple(self._earnings_with_head(1 - self.head_error_share)) - mean
        rise = astuple(self._earnings_with_head(1 + self.head_error_share)) - mean
        lowest = Earnings(*map(lower_limit, mean.tolist(), low, fall))
        return lowest, Earnings(*map(upper_limit, mean.tolist(), high, rise))

    def _earnings_with_head(self, factor: float) -> Earnings:
        """Return a mean year's earnings with the head, and so the power, times this factor, and the same demand."""
        flows, factor = self.supply.available, max(factor, 0)
        output = self.output if factor == 1 else dispatch(self.scheme, self.load, flows, factor)
        total, own_use = (float(revenues @ flows.shares) for revenues in self._revenues(output, flows))
        used_mwh = float(output.used_kw @ flows.shares) * self._available_hours / 1000
        return Earnings(factor * self.energy.mean_mwh, used_mwh, revenue=total, own_use_revenue=own_use)

    @cached_property
    def _flow_limits(self) -> tuple[Earnings, Earnings] | None:
        """The 5% and 95% limits on the mean yearly energy and revenue, from the flow's uncertainty alone, or None."""
        if not (band_mwh := self.energy.band_mwh):
            return None
        energy_mwh = np.array(band_mwh)
        used_mwh = np.minimum(self.energy.used_band_mwh or band_mwh, band_mwh)
        own_use = 1000 * used_mwh * self.tariff.own_prices[0]
        total = own_use + 1000 * (energy_mwh - used_mwh) * self.tariff.sale_prices[0]
        if self.tariff.seasonal and (ensemble := power_ensemble(self.scheme, self.supply, self.load, by_season=True)):
            on_series = self._revenues(self.output, self.supply.available)
            on_curves = self._revenues(ensemble.output, ensemble.flows)
            total, own_use = np.array(list(map(ensemble.band, on_series, on_curves)))
        low, high = (Earnings(*limit) for limit in np.column_stack([energy_mwh, used_mwh, total, own_use]).tolist())
        return low, high

    @cached_property
    def p90(self) -> float | None:
        """The revenue that nine years in ten should reach, or None without three whole years.

        It comes from each year's revenue and not its energy, since a dry year may fail in the months that pay best.
        """
        hydrology = self.supply.hydrology
        if not (flows := hydrology.flows):
            return None
        by_step = np.full(len(flows), np.nan)
        by_step[flows.present] = self._revenues(self.output, self.supply.available)[0]
        by_year = list(yearly_means(flows.with_values(by_step), hydrology.first_month).values())
        mean = self.mean.revenue
        p90 = dry_year_values(mean, by_year, self._flow_limits[0].revenue if self._flow_limits else None).get(90)
        if p90 is None:
            return None
        return lower_limit(mean, p90, mean - self._earnings_with_head(1 - self.head_error_share).revenue, 0.9)

    def with_flow_factor(self, factor: float) -> float:
        """Return the yearly revenue with every stream flow times this factor, and the same reserved flow."""
        stream = self.supply.stream
        flows = replace(stream, flow_m3s=self.supply.available_m3s(factor * stream.flow_m3s, stream.months))
        return float(self._revenues(dispatch(self.scheme, self.load, flows), flows)[0] @ flows.shares)

    @property
    def early_shares(self) -> tuple[float, ...]:
        """The revenue, or with no price the energy used, in each year before the design year, over that year's.

        It is worked out for the first year, and follows the demand in a straight line from there, which errs low.
        """
        load, flows = self.load, self.supply.available
        if not load or not load.growth_shares:
            return ()
        outputs = dispatch(self.scheme, replace(load, mean_kw=load.mean_kw * load.growth_shares[0]), flows), self.output
        values = (self._revenues(day, flows)[0] if self.tariff.money.priced else day.used_kw for day in outputs)
        first, last = (float(by_flow @ flows.shares) for by_flow in values)
        first_share = first / last if last else 1
        return tuple(np.interp(load.growth_shares, (load.growth_shares[0], 1), (first_share, 1)).tolist())

    @property
    def by_season(self) -> list[Season]:
        """The energy and revenue of the months that share each sale price, dearest first. Empty with one price."""
        flows, prices, seasons = self.supply.available, self.tariff.sale_prices, []
        for price in np.unique(prices)[::-1].tolist() if self.tariff.seasonal else ():
            shares = flows.shares * (prices[flows.months] == price)
            mwh = float(self.output.power_kw @ shares) * self._available_hours / 1000
            revenue = float(self._revenues(self.output, flows)[0] @ shares)
            seasons.append(Season((np.flatnonzero(prices == price) + 1).tolist(), price, mwh, revenue))
        return seasons

    @property
    def _available_hours(self) -> float:
        return HOURS_PER_YEAR * self.scheme.availability

    def _revenues(self, output: Output, flows: WeightedFlows) -> tuple[Array, Array]:
        """Return the revenue that a whole year at each flow would bring: in total, and from own use alone."""
        own_use = output.used_kw * self.tariff.own_prices[flows.months]
        sales = (output.power_kw - output.used_kw) * self.tariff.sale_prices[flows.months]
        return self._available_hours * (own_use + sales), self._available_hours * own_use
