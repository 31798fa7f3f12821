"""From the chosen members to one series of flows, its curve, and how far the truth may lie from them."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array
from ...curves.duration import EXCEEDANCE_PCT
from ...units import DAYS_PER_YEAR
from .drawing import SEED
from .site import Site
from .weighing import Corrections, Evidence, corrections_of

# A regression's predictions vary less than the truth, so the variance that it leaves unexplained is given back.
RESTORED_SHARE = 2.0
MEASURING_VARIANCE = 0.02  # the part of the residual that is not the stream's
LEAST_VARIANCE = 0.02  # keeps a member that hardly varies from being stretched without limit
HIGHEST_STRETCHED_PCT = 5  # floods are not measured, so the corrections stop growing above this flow
RANK_WIDTH = 0.6  # of the smoothing, in standard deviations of the measured flows
RANK_WORTH = 4.0  # so many measurements near a flow earn half of the correction that they ask for
# A flow can be guessed many times too high but only once too low, so the least percentage error lies a little low.
LEANING, MOST_LEANING_VARIANCE = 0.4, 0.25
LEANING_PCT = (5, 30)  # it sets in between these, and so spares the floods, which carry the mean

# The spread of the likely curves, set so that the 90% band holds the truth nine times in ten on real rivers.
DRAWS = 4  # for each member
TERMS_WIDENING = 0.6
LEVEL_ERROR, LOW_ERROR, HIGH_ERROR = 0.5, 0.2, 0.15  # in residuals; the last two at one standard deviation of flow
UNMEASURED_LEVEL_ERROR = 0.2
LONG_TERM_YEARS = 20  # what the truth is taken to be: the length of the records that the band was tested on
USUAL_YEARS_SPREAD = 0.35  # of the years' means over that of the days, believed as firmly as two years
DAY_BAND_DEVIATIONS = 1.645


@dataclass(frozen=True, eq=False)
class Outlook:
    """All in logs. The series have a row for each usable step."""

    series: Array  # the best estimate
    series_error: Array  # its standard deviation
    likely_curves: Array  # a row for each
    members: Array  # corrected, a column for each
    member_curves: Array  # theirs, a row for each
    variance: float  # of the residual


def outlook_of(site: Site, flows_m3s: Array, noise: Array) -> Outlook:
    """`flows_m3s` has a column for each of some equally likely members. `noise` is that of the weighed measurements."""
    evidence = replace(site.evidence(*site.at_measurements(flows_m3s)), noise=noise)
    corrections, logs = corrections_of(evidence), site.logs_of(flows_m3s)
    members = _corrected(site, logs, evidence, corrections)
    usable = members[site.climate.usable]
    ranked = np.sort(np.ascontiguousarray(usable.T), axis=1)
    typical = ranked.mean(axis=0, dtype=np.float64)
    best = np.sort(typical + _rank_correction(site, members, typical))
    # The members' mean is too smooth, so it only says which days are high and low; the curve gives their flows.
    ranks = np.argsort(np.argsort(usable.mean(axis=1), kind="stable"))
    positions = np.rint((1 - EXCEEDANCE_PCT / 100) * (len(best) - 1)).astype(np.int64)
    curves = _likely_curves(site, ranked[:, positions] + (best - typical)[positions], best[ranks], corrections)
    leaning = np.interp(EXCEEDANCE_PCT, LEANING_PCT, (0, LEANING)) * np.minimum(
        curves.var(axis=0), MOST_LEANING_VARIANCE
    )
    series = np.sort(best - np.interp(np.arange(len(best)), positions[::-1], leaning[::-1]))[ranks]
    variance = float(corrections.variance.mean())
    error = np.sqrt(usable.var(axis=1) + variance + np.var(curves.mean(axis=1)))
    return Outlook(series, error, curves, usable, ranked[:, positions], variance)


def _corrected(site: Site, logs: Array, evidence: Evidence, corrections: Corrections) -> Array:
    if not evidence:
        corrections = replace(corrections, pivot=logs.mean(axis=0))
    flood = np.quantile(logs[:: len(logs) // 1000 + 1], 1 - HIGHEST_STRETCHED_PCT / 100, axis=0).astype(logs.dtype)
    capped = np.minimum(logs, flood)
    members = corrections.applied(capped, site.departures(logs))
    usable = members[site.climate.usable]
    mean, variance = usable.mean(axis=0), usable.var(axis=0)
    unexplained = RESTORED_SHARE * np.maximum(corrections.variance - MEASURING_VARIANCE, 0)
    stretch = np.sqrt(1 + unexplained / (variance + LEAST_VARIANCE)).astype(logs.dtype)
    corrected: Array = mean + stretch * (members - mean) + (logs - capped)
    return corrected


def _rank_correction(site: Site, members: Array, at: Array) -> Array:
    """What is left between the ranked measurements and the ranked members on the same days, as a smooth curve."""
    seen = site.measured
    if len(seen) < 3:
        return np.zeros_like(at)
    predicted = np.sort(np.log(seen.pick(np.exp(members))), axis=0).mean(axis=1)
    order = np.argsort(seen.flow_m3s)
    left = site.logs_of(seen.flow_m3s[order]) - predicted
    left = np.clip(left - np.median(left), -0.5, 0.5)
    knots = np.linspace(predicted[0] - 1, predicted[-1] + 1, 60)
    near = (
        np.exp(-(((knots[:, None] - predicted) / (RANK_WIDTH * predicted.std() + 1e-3)) ** 2) / 2) * seen.worth[order]
    )
    return np.asarray(np.interp(at, knots, near @ left / (near.sum(axis=1) + RANK_WORTH)))


def _likely_curves(site: Site, curves: Array, series: Array, corrections: Corrections) -> Array:
    """Each member's curve several times over, with the doubts that the members do not show by their own spread."""
    random = np.random.default_rng(SEED)
    best = curves.mean(axis=0)
    curves, covariance, variance = (
        np.repeat(one, DRAWS, axis=0) for one in (curves, corrections.covariance, corrections.variance)
    )
    normal = random.standard_normal((6, len(curves), 1))
    shift, stretch = np.einsum("mij,jmk->imk", np.linalg.cholesky(covariance[:, :2, :2]), normal[:2])
    centre = site.logs_of(site.weighed.flow_m3s).mean() if site.weighed else best.mean()
    score = (best - best[49]) / (best.std() + 0.05)
    structural = LEVEL_ERROR * normal[2] + np.where(score < 0, LOW_ERROR * normal[3], HIGH_ERROR * normal[4]) * score
    level_error = np.hypot(_years_error(site, series), 0 if site.measured else UNMEASURED_LEVEL_ERROR)
    curves = curves + TERMS_WIDENING * (shift + stretch * (best - centre)) + np.sqrt(variance)[:, None] * structural
    return np.asarray(-np.sort(-(curves + level_error * normal[5]), axis=1))


def _years_error(site: Site, series: Array) -> float:
    """How far the mean of so few years may lie from that of the long term."""
    days = site.forcing.days[site.climate.usable]
    years = (np.cumsum(days) // DAYS_PER_YEAR).astype(np.int64)
    whole = max(int(days.sum() // 365), 1)
    means = (np.bincount(years, series) / np.maximum(np.bincount(years), 1))[:whole]
    variance = (np.sum((means - means.mean()) ** 2) + 2 * (USUAL_YEARS_SPREAD * series.std()) ** 2) / (whole + 1)
    freedom = max(whole + 1, 3)
    variance *= freedom / (freedom - 2)  # Student's t: so few years also say little about their own spread
    return float(np.sqrt(variance * max(1 / whole - 1 / LONG_TERM_YEARS, 0)))
