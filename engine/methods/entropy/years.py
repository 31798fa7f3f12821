"""The entropy curve year by year, and yearly flows by return period from gamma distributions."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
import numpy as np
from ...core import Array, Progress, Series, no_progress, with_progress
from ...curves.duration import EXCEEDANCES, complete_years, flow_regime
from ...curves.fit import pearson_r
from .curve import EntropyCurve, fit_entropy, ranked_flows

MIN_YEARS = 5
BOOTSTRAP_DRAWS = 2000
LIMIT_QUANTILES = (0.025, 0.975)


class YearFit:
    """One water year's entropy curve, with its mean flow, its share of steps with flow and its fit."""

    def __init__(self, number: int, flow_m3s: Array) -> None:
        self.number = number  # the calendar year in which the water year begins
        self.curve = fit_entropy(flow_m3s, {})
        self.mean_m3s = float(flow_m3s.mean())
        self.wet_share = float(np.mean(flow_m3s > 0))
        ranked, shares = ranked_flows(flow_m3s)
        self.r2 = pearson_r(ranked, self.curve.flow_m3s(shares)) ** 2  # the paper's measure of fit
        self.varies = self.curve.max_m3s > self.curve.min_m3s  # a year that is dry or steady throughout has no M


def fit_each_year(flow: Series, first_month: int | None = None, progress: Progress = no_progress) -> list[YearFit]:
    """Return the entropy curve, mean flow, share of steps with flow and r² of each nearly complete water year."""
    masks = complete_years(flow, flow_regime(flow, first_month).first_month)
    return [YearFit(number, flow.values[mask]) for number, mask in with_progress(masks.items(), progress)]


def mean_parameters(years: Sequence[YearFit]) -> dict[str, float]:
    """Return the means of the entropy curve's dimensionless M, a and b over the years that vary, or an empty dict."""
    fits = [year.curve.parameters for year in years if year.varies]
    return {name: float(np.mean([fit[name] for fit in fits])) for name in "mab"} if fits else {}


class ReturnPeriod(NamedTuple):
    """The flows of one return period. Each array holds the lower 95% limit, the estimate and the upper limit."""

    years: float
    min_m3s: Array
    mean_m3s: Array
    max_m3s: Array
    curve_m3s: Array


def return_period_flows(
    years: Sequence[YearFit], periods_years: Sequence[float], fixed: Mapping[str, float]
) -> Iterator[ReturnPeriod]:
    """Yield each return period's minimum, mean and maximum flow and duration curve (Eq. 10), in m3/s with limits."""
    if not (means := mean_parameters(years)):
        return
    periods = sorted(set(periods_years))
    shape = means | dict(fixed)
    yearly = np.array([(year.curve.min_m3s, year.mean_m3s, year.curve.max_m3s) for year in years])
    quantiles = (gamma_quantiles(values, np.array(periods)).T for values in yearly.T)
    for period, minimum, mean, maximum in zip(periods, *quantiles, strict=True):
        ends = zip(np.minimum(minimum, maximum), maximum, strict=True)
        curves = [EntropyCurve(shape["m"], shape["a"], shape["b"], *pair).flow_m3s(EXCEEDANCES) for pair in ends]
        wet_share = np.quantile([year.wet_share for year in years], 1 - 1 / period)
        yield ReturnPeriod(period, minimum, mean, maximum, np.where(wet_share > EXCEEDANCES, curves, 0.0))


def gamma_quantiles(yearly: Array, periods_years: Array) -> Array:
    """Return the value exceeded once in each return period, in three rows: lower 95% limit, estimate, upper limit.

    It is in the unit of `yearly`. A gamma is fitted to the years above zero, and a seeded bootstrap gives the limits.
    """
    best = _fitted_quantiles(yearly[None], periods_years)[0]
    wet_share, shape, scale = _fit_gamma(yearly[None])
    random, size = np.random.default_rng(0), (BOOTSTRAP_DRAWS, len(yearly))
    drawn = random.gamma(shape, scale, size) * (random.random(size) < wet_share)
    low, high = np.quantile(_fitted_quantiles(drawn, periods_years), LIMIT_QUANTILES, axis=0)
    return np.array([np.minimum(low, best), best, np.maximum(high, best)])


def _fit_gamma(samples: Array) -> tuple[Array, Array, Array]:
    """Return, for each row, the share of values above zero and their maximum-likelihood gamma shape and scale."""
    from scipy.optimize import newton
    from scipy.special import digamma, polygamma

    wet = samples > 0
    count = np.maximum(wet.sum(axis=1, keepdims=True), 1)
    mean = samples.sum(axis=1, keepdims=True) / count
    logs = np.log(np.divide(samples, mean, out=np.ones_like(samples), where=wet))
    log_gap = np.maximum(-logs.sum(axis=1, keepdims=True) / count, 1e-9)
    guess = (3 - log_gap + np.sqrt((log_gap - 3) ** 2 + 24 * log_gap)) / (12 * log_gap)  # within 2% of the shape
    shape = guess * newton(
        lambda x: np.log(guess * x) - digamma(guess * x) - log_gap,
        np.ones_like(guess),
        lambda x: 1 / x - guess * polygamma(1, guess * x),
        tol=1e-4,
    )
    return wet.mean(axis=1, keepdims=True), shape, mean / shape


def _fitted_quantiles(samples: Array, periods_years: Array) -> Array:
    """Return the value exceeded once in each return period, by a gamma fit to each row, in the unit of the rows."""
    from scipy.special import gammainccinv

    wet_share, shape, scale = _fit_gamma(samples)
    exceedance = 1 / np.maximum(periods_years * wet_share, 1)
    return np.asarray(scale * gammainccinv(shape, exceedance))
