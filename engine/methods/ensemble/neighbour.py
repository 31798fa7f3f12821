"""The stream's flows as a neighbouring gauge predicts them. Only its variation counts, so it needs no area."""

import numpy as np
from ...core import Array, Series
from ..shared.observations import log_floor_m3s
from .members import knot_ranks
from .posterior import PRIOR_RESIDUAL_SD, PRIOR_SAMPLE_SIZE, Posterior

MIN_NEIGHBOUR_DAYS, MIN_NEIGHBOUR_PAIRS = 365, 3
SLOPE_PRIOR_PRECISION = 0.7  # the prior slope of 1 weighs as much as this sum of squares
UNPAIRED_RESIDUAL_SD = 0.45  # in log flow, where too few measurements share a day with the neighbour


class Neighbour:
    """A linear regression of the stream's log flow on a neighbouring gauge's, and what it predicts."""

    def __init__(self, donor: Series, posterior: Posterior) -> None:
        logs = donor.with_values(np.log1p(donor.values / log_floor_m3s(donor.values[donor.present])))
        curve = np.sort(logs.values[logs.present])[knot_ranks(int(logs.present.sum()))]
        measured, weights = posterior.data.measured, posterior.data.effective_weight
        concurrent = logs.at(posterior.fitted.times)
        paired = ~np.isnan(concurrent)
        if paired.sum() >= MIN_NEIGHBOUR_PAIRS:
            intercept, self.slope, self.variance = _fit_line(concurrent[paired], measured[paired], weights[paired])
        else:
            intercept = posterior.curve[1:7].mean() - curve[1:7].mean()  # the two curves agree from Q5 to Q50
            self.slope, self.variance = 1.0, UNPAIRED_RESIDUAL_SD**2
        self.log_flows = logs.with_values(intercept + self.slope * logs.values)  # of the stream
        self.curve: Array = intercept + self.slope * curve  # of the stream, at the knots
        self.residuals = measured - intercept - self.slope * concurrent  # NaN where the neighbour has no value
        squares = np.r_[(measured - posterior.predicted) ** 2, PRIOR_RESIDUAL_SD**2]
        ensemble_variance = np.average(squares, weights=np.r_[weights, PRIOR_SAMPLE_SIZE])
        self.weight = float(ensemble_variance / (ensemble_variance + self.variance))  # from 0 to 1, against the members


def fit_neighbour(donor: Series | None, posterior: Posterior) -> Neighbour | None:
    """Return the regression of the stream's log flow on the donor's, or None without a year of flows that vary."""
    if not donor or donor.days[donor.present].sum() < MIN_NEIGHBOUR_DAYS or np.ptp(donor.values[donor.present]) == 0:
        return None
    return Neighbour(donor, posterior)


def _fit_line(x: Array, y: Array, weights: Array) -> tuple[float, float, float]:
    """Return the intercept, slope and residual variance of a weighted ridge regression of y on x.

    The slope is (Sxy + k) / (Sxx + k), which the prior precision k draws towards 1, and is at least 0.1.
    """
    x_mean, y_mean = np.average(x, weights=weights), np.average(y, weights=weights)
    sxy, sxx = weights @ ((x - x_mean) * (y - y_mean)), weights @ (x - x_mean) ** 2
    slope = max(float((sxy + SLOPE_PRIOR_PRECISION) / (sxx + SLOPE_PRIOR_PRECISION)), 0.1)
    sum_of_squares = weights @ (y - y_mean - slope * (x - x_mean)) ** 2
    variance = float((sum_of_squares + PRIOR_RESIDUAL_SD**2) / (weights.sum() - 1 + 1e-3).clip(1))
    return y_mean - slope * x_mean, slope, variance
