"""The flow duration curve: of the whole period, and of each year and month, which show the flow regime."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import Self
import numpy as np
from ..core import DAYS_PER_YEAR, MONTH_DAYS, Array, Mask, Notice, PluralMessage, Series, Severity, Step
from ..records import missing_months, month_list_text, monthly_means

EXCEEDANCE_PCT = np.arange(1.0, 100.0)
EXCEEDANCES = EXCEEDANCE_PCT / 100  # as shares of the time
BAND_QUANTILES = (0.05, 0.95)  # the limits of a 90% range
LIKELY_CURVE_COUNT = 1000  # the number drawn to carry the 90% range through to the energy
LOG_FLOOR_SHARE = 0.02  # of the mean flow, added before taking logs so that a zero flow has a logarithm
# These constants are judgements.
COMPLETE_YEAR_SHARE = 0.95
SHORT_RECORD_YEARS = 5
UNEVEN_SEASONS_SHARE = 0.05


def duration_curve_m3s(flow_m3s: Array, exceedance_pct: Array = EXCEEDANCE_PCT) -> Array:
    """Return the flow exceeded for each percentage of the time, by the Weibull plotting position i / (n + 1).

    Zeros are ranked and gaps (NaN) are left out. The curve is level beyond the first and the last position.
    Source: Weibull (1939), A Statistical Theory of the Strength of Materials.
    """
    return np.quantile(flow_m3s[~np.isnan(flow_m3s)], 1 - exceedance_pct / 100, method="weibull")


def normal_scores(shares_pct: Array) -> Array:
    """Return the standard normal quantile of each percentage, kept within 0.1 to 99.9%."""
    return np.array([NormalDist().inv_cdf(pct / 100) for pct in np.clip(shares_pct, 0.1, 99.9)])


def equal_time_flows_m3s(curves_m3s: Array) -> Array:
    """Return 100 flows, each standing for 1% of the time, from curves whose last axis follows `EXCEEDANCE_PCT`."""
    middles = (curves_m3s[..., 1:] + curves_m3s[..., :-1]) / 2
    return np.concatenate([curves_m3s[..., :1], middles, curves_m3s[..., -1:]], axis=-1)


@dataclass(frozen=True, eq=False)
class DurationCurve:
    """The flow at each of `EXCEEDANCE_PCT` and, where it is known, the 90% range of its long-term value."""

    flow_m3s: Array
    low_m3s: Array | None = None
    high_m3s: Array | None = None

    @classmethod
    def of(cls, flow_m3s: Array) -> Self:
        return cls(duration_curve_m3s(flow_m3s))

    def at(self, exceedance_pct: float) -> float:
        """Return the flow, in m3/s, that is exceeded for this percentage of the time."""
        return float(np.interp(exceedance_pct, EXCEEDANCE_PCT, self.flow_m3s))

    def exceedance_pct_at(self, flow_m3s: Array) -> Array:
        """Return the percentage of the time, from 1 to 99, for which each flow is exceeded."""
        return np.asarray(np.interp(flow_m3s, self.flow_m3s[::-1], EXCEEDANCE_PCT[::-1]))

    @property
    def dry_pct(self) -> int:
        """The percentage of the time, from 0 to 99, for which the flow is zero."""
        return int(np.sum(self.flow_m3s == 0))


@dataclass(frozen=True, eq=False)
class Regime:
    """The duration curves of each nearly complete water year and of each calendar month, in m3/s."""

    first_month: int
    year_curves: dict[int, Array]  # by the calendar year in which the water year begins
    month_curves: dict[int, Array]  # by the months that have any flow value
    month_mean_m3s: Array  # NaN for a month that is never covered

    @property
    def mean_year(self) -> Array | None:
        """The mean of the years' duration curves in m3/s (the design curve of Reichl and Hack 2017), or None."""
        return np.asarray(np.mean(list(self.year_curves.values()), axis=0)) if self.year_curves else None

    def between_years(self, share: float) -> Array | None:
        """Return this quantile of the years' duration curves in m3/s, or None with no year. 0.5 is the median."""
        curves = np.array(list(self.year_curves.values()))
        return np.asarray(np.quantile(curves, share, axis=0, method="weibull")) if self.year_curves else None


def year_name(year: int, first_month: int) -> str:
    """Return the label of a water year, such as "2020" or "2020/21"."""
    return str(year) if first_month == 1 else f"{year}/{(year + 1) % 100:02d}"


def complete_years(series: Series, first_month: int) -> dict[int, Mask]:
    """Return, for each nearly complete water year, the mask of its steps that have a value."""
    years = series.years(first_month)
    return {year: (years == year) & series.present for year in yearly_means(series, first_month)}


def yearly_means(series: Series, first_month: int) -> dict[int, float]:
    """Return the mean of each nearly complete water year, in the unit of the series."""
    years, days = series.years(first_month), series.present * series.days
    covered_days = np.bincount(years - years[0], days)  # a pandas groupby slows dragging the design flow by a tenth
    sums = np.bincount(years - years[0], np.nan_to_num(series.values) * days)
    complete = np.flatnonzero(covered_days >= COMPLETE_YEAR_SHARE * 365)
    return {int(years[0] + row): float(sums[row] / covered_days[row]) for row in complete}


def flow_regime(flows: Series, first_month: int | None = None) -> Regime:
    """Return duration curves in m3/s by water year and month. By default a year begins after the driest month."""
    means = monthly_means(flows)
    first_month = first_month or (int(np.nanargmin(means)) + 1) % 12 + 1
    years = {year: duration_curve_m3s(flows.values[mask]) for year, mask in complete_years(flows, first_month).items()}
    covered = (np.flatnonzero(~np.isnan(means)) + 1).tolist()
    return Regime(first_month, years, {m: duration_curve_m3s(flows.values[flows.months == m]) for m in covered}, means)


def coverage_notices(flows: Series) -> list[Notice]:
    """Return warnings where the flows are too seasonal, short, incomplete or coarse to represent the long term."""
    notices = []
    means = monthly_means(flows)
    balanced_m3s = float(np.average(means, weights=MONTH_DAYS))
    if unknown := missing_months(means):
        notices.append(Notice.serious("months_without_flows", months=month_list_text(unknown)))
    elif abs(flows.mean() - balanced_m3s) > UNEVEN_SEASONS_SHARE * balanced_m3s:
        notices.append(Notice.caution("uneven_month_coverage", change=flows.mean() / balanced_m3s - 1))
    years = flows.days[flows.present].sum() / DAYS_PER_YEAR
    if years < SHORT_RECORD_YEARS - 0.1:
        notices.append(Notice.caution("short_flow_series", years=years))
    if missing := int(flows.days[~flows.present].sum()):
        text = PluralMessage(
            "{count:,} day with no flow value is left out of the curve.",
            "{count:,} days with no flow value are left out of the curve.",
            missing,
        )
        notices.append(Notice("flow_gaps_left_out", Severity.NOTE, text))
    if flows.step is not Step.DAY:
        notices.append(Notice.caution("curve_of_means", step=flows.step.label))
    return notices
