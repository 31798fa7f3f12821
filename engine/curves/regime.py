"""The flow regime: how a series of flows varies between years and through the year."""

from dataclasses import dataclass
import numpy as np
from ..core import DAYS_PER_YEAR, MONTH_DAYS, Array, Mask, Notice, PluralMessage, Series, Severity, Step
from ..records.seasons import missing_months, monthly_means
from ..records.spans import month_list_text
from .duration import duration_curve_m3s

# These constants are judgements.
COMPLETE_YEAR_SHARE = 0.95
SHORT_RECORD_YEARS = 5
UNEVEN_SEASONS_SHARE = 0.05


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
