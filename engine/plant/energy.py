"""What a plant makes from the stream, over the long term, by year and by month."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..curves.duration import BAND_SHARES, Curve, even_sample
from ..curves.regime import complete_years
from ..records.seasons import MONTH_DAYS, monthly_means
from ..series import Series
from ..units import HOURS_PER_YEAR
from .scheme import Scheme


@dataclass(frozen=True, eq=False)
class Water:
    """What the plant is told of the stream."""

    curve: Curve
    flows: Series | None = None  # used in place of the curve where there are any
    likely_curves: Array | None = None
    first_month: int = 1

    @property
    def sample(self) -> tuple[Array, Array]:
        """Flows, and the share of all time for which each one stands."""
        if self.flows is None:
            flows = even_sample(self.curve.flow_m3s)
            return flows, np.full(len(flows), 1 / len(flows))
        days = self.flows.days[self.flows.present]
        return self.flows.values[self.flows.present], days / days.sum()


@dataclass(frozen=True, eq=False)
class Energy:
    mean_mwh: float  # in a year of 365.25 days
    band_mwh: tuple[float, float] | None  # the 5% and 95% limits on that mean
    load_factor: float
    hours_run: float  # in a year
    by_year_mwh: dict[int, float]  # nearly complete water years only
    by_month_mwh: Array | None
    power: Series | None  # mean kW in each step


def mean_energy_mwh(scheme: Scheme, water: Water) -> float:
    flows, shares = water.sample
    return float(scheme.mean_power_kw(flows) @ shares) * HOURS_PER_YEAR / 1000


def energy_of(scheme: Scheme, water: Water) -> Energy:
    flows, shares = water.sample
    mean_mwh = mean_energy_mwh(scheme, water)
    running = float((scheme.mean_power_kw(flows) > 0) @ shares) * scheme.settings.availability_pct / 100
    power, by_year, by_month = None, {}, None
    if water.flows:
        power_kw = scheme.mean_power_kw(np.nan_to_num(water.flows.values))
        power = water.flows.with_values(np.where(water.flows.present, power_kw, np.nan))
        by_month = monthly_means(power) * MONTH_DAYS * 24 / 1000
        for year, steps in complete_years(power, water.first_month).items():
            by_year[year] = float(np.average(power_kw[steps], weights=power.days[steps])) * HOURS_PER_YEAR / 1000
    return Energy(
        mean_mwh=mean_mwh,
        band_mwh=_band_mwh(scheme, water, mean_mwh),
        load_factor=mean_mwh * 1000 / (scheme.rated_kw * HOURS_PER_YEAR),
        hours_run=running * HOURS_PER_YEAR,
        by_year_mwh=by_year,
        by_month_mwh=by_month,
        power=power,
    )


def _band_mwh(scheme: Scheme, water: Water, mean_mwh: float) -> tuple[float, float] | None:
    if water.likely_curves is None:
        return None
    likely_mwh = scheme.mean_power_kw(even_sample(water.likely_curves)).mean(axis=1) * HOURS_PER_YEAR / 1000
    low, high = np.quantile(likely_mwh, BAND_SHARES).tolist()
    return min(low, mean_mwh), max(high, mean_mwh)
