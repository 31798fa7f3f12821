"""A plant's energy: the long-term mean with its range, the dry years and the months."""

import datetime as dt
import math
from dataclasses import dataclass, replace
from statistics import NormalDist
import numpy as np
from ...core import DAYS_PER_YEAR, HOURS_PER_YEAR, Array, Series, at_dated_step
from ...curves.duration import BAND_QUANTILES, yearly_means
from ...records.spans import true_runs
from ..scheme import Scheme
from .dispatch import DAILY_MWH_PER_KW, MWH_PER_KW, Load, Output, dispatch
from .supply import Supply, WeightedFlows

FIRM_EXCEEDANCE_PCT = 95
DRY_YEAR_PCT = (75, 90)
MIN_YEARS = 3


@dataclass(frozen=True)
class Outage:
    first_day: dt.date
    days: int


@dataclass(frozen=True, eq=False)
class Energy:
    mean_mwh: float  # in a year of 365.25 days
    band_mwh: tuple[float, float] | None  # the 5% and 95% limits on that mean
    used_band_mwh: tuple[float, float] | None  # and on the part of it that meets the demand
    capacity_factor: float
    hours_run: float  # in a year
    by_year_mwh: dict[int, float]  # nearly complete water years only, and no synthetic ones
    by_month_mwh: Array | None
    dry_year_mwh: dict[int, float]  # P75 and P90, by the percentage of years that reach them
    dependable_years: dict[int, int]  # real years, by the same percentages
    power_curve_kw: Array  # at each of `EXCEEDANCE_PCT`, repairs aside
    firm_kw: float  # exceeded 95% of the time, repairs aside
    days_stopped: float  # in a year, for lack of water
    longest_outage: Outage | None  # not from synthetic days
    power: Series | None  # mean kW in each step whose dates are real


def annual_energy(scheme: Scheme, supply: Supply, output: Output, load: Load | None) -> Energy:
    """Return a plant's MWh (mean, range, by year and month), stops and power curve, from its day at each flow."""
    available, flows, power_kw = supply.available, supply.hydrology.flows, output.power_kw
    mean_mwh = float(power_kw @ available.shares) * scheme.availability * MWH_PER_KW
    stopped_share, curve_kw = float((power_kw <= 0) @ available.shares), available.exceeded(power_kw)
    by_year, by_month, outage, power = {}, None, None, None
    if flows:
        by_step_kw = np.full(len(flows), np.nan)
        by_step_kw[flows.present] = power_kw * scheme.availability
        by_month = available.month_totals(power_kw) * scheme.availability * DAILY_MWH_PER_KW
        series_kw = flows.with_values(by_step_kw)
        by_year = {year: kw * MWH_PER_KW for year, kw in yearly_means(series_kw, supply.hydrology.first_month).items()}
        power = at_dated_step(series_kw, supply.hydrology.dated_step)
        outage = _longest_outage(flows, by_step_kw) if power and power.step is flows.step else None
    real_years = by_year if supply.hydrology.dated_step else {}
    band, used_band, mwh_per_kw = None, None, scheme.availability * MWH_PER_KW
    if ensemble := power_ensemble(scheme, supply, load, by_season=bool(load and load.seasonal)):
        on_curves, max_mwh = ensemble.output, scheme.rated_kw * mwh_per_kw
        band = ensemble.band(power_kw * mwh_per_kw, on_curves.power_kw * mwh_per_kw, max_mwh)
        if load:
            used_band = ensemble.band(output.used_kw * mwh_per_kw, on_curves.used_kw * mwh_per_kw, max_mwh)
    return Energy(
        mean_mwh=mean_mwh,
        band_mwh=band,
        used_band_mwh=used_band,
        capacity_factor=mean_mwh / (scheme.rated_kw * MWH_PER_KW),
        hours_run=(1 - stopped_share) * scheme.availability * HOURS_PER_YEAR,
        by_year_mwh=real_years,
        by_month_mwh=by_month,
        dry_year_mwh=dry_year_values(mean_mwh, list(by_year.values()), band[0] if band else None),
        dependable_years=dependable_years(real_years),
        power_curve_kw=curve_kw,
        firm_kw=float(curve_kw[FIRM_EXCEEDANCE_PCT - 1]),
        days_stopped=stopped_share * DAYS_PER_YEAR,
        longest_outage=outage,
        power=power,
    )


def dry_year_values(mean: float, by_year: list[float], low_limit: float | None) -> dict[int, float]:
    """Return P75 and P90 of a yearly energy or revenue, in its unit and by percentage: mean - √((t s)² + u²).

    s is the standard deviation of the n years, and t is Student's with n - 1 degrees of freedom. The uncertainty u of
    the mean comes from its 5% limit, or else is t s / √n, which gives the usual prediction limit (Helsel and Hirsch
    2002, Statistical Methods in Water Resources, chapter 3). Valid for about normal years; under three give nothing.
    """
    if len(by_year) < MIN_YEARS:
        return {}
    from scipy.special import stdtrit  # slow to import

    deviation, z, values = float(np.std(by_year, ddof=1)), NormalDist().inv_cdf, {}
    for pct in DRY_YEAR_PCT:
        variability = float(stdtrit(len(by_year) - 1, pct / 100)) * deviation
        if low_limit is None:
            uncertainty = variability / math.sqrt(len(by_year))
        else:
            uncertainty = (mean - low_limit) * z(pct / 100) / z(0.95)
        values[pct] = max(mean - math.hypot(variability, uncertainty), 0.0)
    return values


def dependable_years(by_year_mwh: dict[int, float]) -> dict[int, int]:
    """Return the 75% and 90% dependable years: those at rank p (N + 1) in falling energy, or the next drier.

    This is Weibull's plotting position. A record is too short for them under 3 and 9 years, and then has none.
    """
    falling = sorted(by_year_mwh, key=lambda year: -by_year_mwh[year])
    ranks = {pct: math.ceil(pct * (len(falling) + 1) / 100) for pct in DRY_YEAR_PCT}
    return {pct: falling[rank - 1] for pct, rank in ranks.items() if rank <= len(falling)}


def _longest_outage(flows: Series, power_kw: Array) -> Outage | None:
    """Return the longest run of days without power, or None if there is none. A gap in the flows ends a run."""
    starts, ends = true_runs(power_kw <= 0)
    if not len(starts):
        return None
    days_before = np.r_[0, flows.days].cumsum()
    lengths = days_before[ends] - days_before[starts]
    return Outage(flows.times[starts[lengths.argmax()]].astype("datetime64[D]").item(), int(lengths.max()))


@dataclass(frozen=True, eq=False)
class PowerEnsemble:
    """The plant's power on the best duration curve, in the first row, and on each of the equally likely curves."""

    supply: Supply
    flows: WeightedFlows
    output: Output
    seasonal: bool

    def band(self, on_series: Array, on_curves: Array, maximum: float = math.inf) -> tuple[float, float]:
        """Return the 5% and 95% limits on a quantity's mean, in its unit, from its values on the series and curves."""
        mean, means = float(on_series @ self.supply.available.shares), on_curves @ self.flows.shares
        if self.seasonal:  # Each month's sample is coarse, so its error on the best curve is removed.
            means = np.clip(means + mean - means[0], 0, maximum)
        low, high = np.quantile(means[1:], BAND_QUANTILES).tolist()
        return min(low, mean), max(high, mean)


def power_ensemble(scheme: Scheme, supply: Supply, load: Load | None, by_season: bool) -> PowerEnsemble | None:
    """Return the plant's power on each of the method's equally likely duration curves, or None if it has none."""
    hydrology, seasonal = supply.hydrology, supply.seasonal or by_season
    if hydrology.likely_curves is None:
        return None
    flows = supply.available_on_curves(np.vstack([hydrology.curve.flow_m3s, hydrology.likely_curves]), seasonal)
    return PowerEnsemble(supply, flows, dispatch(scheme, load, flows), seasonal)


def lower_limit(mean: float, limit: float, head_effect: float, probability: float = 0.95) -> float:
    """Return a lower limit widened by the head's error, in the mean's unit: mean - √((mean - limit)² + effect²).

    `limit` is exceeded with this probability. `head_effect` is the change in the mean at the head's own 5% limit. Power
    is proportional to the head, whose error is independent of the flow's, so errors that are about normal add in
    quadrature. Source: JCGM 100:2008, Guide to the Expression of Uncertainty in Measurement.
    """
    z = NormalDist().inv_cdf
    return max(mean - math.hypot(mean - limit, head_effect * z(probability) / z(0.95)), 0.0)


def upper_limit(mean: float, limit: float, head_effect: float) -> float:
    """Return the 95% limit widened by the head's error, in the mean's unit: mean + √((limit - mean)² + effect²)."""
    return mean + math.hypot(limit - mean, head_effect)


def widen_by_head_error(energy: Energy, head_error_share: float) -> Energy:
    """Return the energy with its 90% range and dry years widened by the head's 90% error, as a share of the head.

    Where the flow has no range, the energy gets none, since the head's alone would be mistaken for the whole.
    """
    if not head_error_share:
        return energy
    mean, effect, band = energy.mean_mwh, head_error_share * energy.mean_mwh, energy.band_mwh
    return replace(
        energy,
        band_mwh=band and (lower_limit(mean, band[0], effect), upper_limit(mean, band[1], effect)),
        dry_year_mwh={pct: lower_limit(mean, mwh, effect, pct / 100) for pct, mwh in energy.dry_year_mwh.items()},
    )
