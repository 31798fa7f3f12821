"""How likely each member is, given the measured flows, and how it must be corrected to meet them.

In logs of flow, the truth is taken as the member, plus a shift, plus a stretch about its mean at the measurements,
plus a share of the neighbouring gauge's departure from it, plus an error that partly persists from week to week.
That is a Bayesian linear regression for each member: its evidence is the member's weight.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...arrays import Array, Indices, Mask

# Prior mean of the shift, the stretch and the neighbour's share, and their spreads in units of the residual.
TERM_MEANS = np.array([0.0, -0.07, 0.7])
TERM_SPREADS = np.array([0.4, 0.5, 0.6])
PERSISTENT_SHARE = 0.4  # of the residual's variance
PERSISTENCE_DAYS = 40.0
USUAL_RESIDUAL, USUAL_RESIDUAL_WORTH = 0.25, 3.0  # believed as firmly as that many measurements
# No member is the truth, so the evidence is not taken at full strength, and the less so the more there is of it.
TEMPERING, TEMPERING_COUNT = 1.15, 6.0
OUTLIER_DEVIATIONS = 3.0
OUTLIER_POWER = 6
LEAST_DEVIATION = 0.2
LEAST_FOR_OUTLIERS = 5


@dataclass(frozen=True, eq=False)
class Evidence:
    """The measurements, and each member's counterpart in a column. All flows are logs."""

    measured: Array
    days: Array
    noise: Array  # the variance of each one's own error, as a share of the usual residual's
    members: Array
    neighbour: Array | None = None  # its departure from each member, which is zero on average and in its gaps

    def __len__(self) -> int:
        return len(self.measured)

    def rows(self, kept: Mask) -> Self:
        neighbour = None if self.neighbour is None else self.neighbour[kept]
        return type(self)(self.measured[kept], self.days[kept], self.noise[kept], self.members[kept], neighbour)


@dataclass(frozen=True, eq=False)
class Corrections:
    """A row for each member."""

    weight: Array
    pivot: Array  # the log flow about which it is stretched
    terms: Array  # shift, stretch and, with a neighbour, its share
    covariance: Array  # of the terms
    variance: Array  # of the residual

    def applied(self, members: Array, neighbour: Array | None) -> Array:
        """These logs, a column for each member, corrected."""
        terms, pivot = self.terms.T.astype(members.dtype), self.pivot.astype(members.dtype)
        corrected: Array = members + terms[0] + terms[1] * (members - pivot)
        return corrected if neighbour is None else corrected + terms[2] * neighbour

    def resampled(self, count: int) -> Indices:
        """So many members, each as often as its weight deserves."""
        return np.searchsorted(np.cumsum(self.weight), (np.arange(count) + 0.5) / count)


def corrections_of(evidence: Evidence) -> Corrections:
    count = len(evidence)
    pivot = evidence.members.sum(axis=0) / max(count, 1)
    columns = [np.ones_like(evidence.members), evidence.members - pivot]
    columns += [] if evidence.neighbour is None else [evidence.neighbour]
    means, spreads = TERM_MEANS[: len(columns)], TERM_SPREADS[: len(columns)]
    misses = evidence.measured[:, None] - evidence.members - np.tensordot(means, columns, 1)
    apart = abs(evidence.days[:, None] - evidence.days)
    correlation = PERSISTENT_SHARE * np.exp(-apart / PERSISTENCE_DAYS) + np.diag(evidence.noise)
    whiten = np.linalg.inv(np.linalg.cholesky(correlation))
    design, misses = whiten @ np.array(columns), whiten @ misses
    precision = np.einsum("inm,jnm->mij", design, design) + np.diag(spreads**-2)
    pull, inverse = np.einsum("inm,nm->mi", design, misses), np.linalg.inv(precision)
    change = np.einsum("mij,mj->mi", inverse, pull)
    squares = np.sum(misses**2, axis=0) - np.sum(change * pull, axis=1)
    worth = USUAL_RESIDUAL_WORTH + count
    variance = (USUAL_RESIDUAL_WORTH * USUAL_RESIDUAL**2 + squares) / worth
    strength = TEMPERING / np.sqrt(1 + count / TEMPERING_COUNT)
    log_weight = -strength * (worth * np.log(variance) + np.linalg.slogdet(precision)[1]) / 2
    weight = np.exp(log_weight - log_weight.max())
    return Corrections(weight / weight.sum(), pivot, means + change, inverse * variance[:, None, None], variance)


def with_outliers_discounted(evidence: Evidence) -> tuple[Evidence, Corrections]:
    """A measurement far from what the others lead to expect is given a larger error, so one blunder does little."""
    discounted, corrections = evidence, corrections_of(evidence)
    for _ in range(2 if len(evidence) >= LEAST_FOR_OUTLIERS else 0):
        misses = evidence.measured - corrections.applied(evidence.members, evidence.neighbour) @ corrections.weight
        misses = abs(misses - np.median(misses)) / np.sqrt(evidence.noise + PERSISTENT_SHARE)
        excess = misses / (OUTLIER_DEVIATIONS * max(1.4826 * float(np.median(misses)), LEAST_DEVIATION))
        if excess.max() <= 1:
            break
        discounted = replace(evidence, noise=evidence.noise * np.maximum(excess, 1) ** OUTLIER_POWER)
        corrections = corrections_of(discounted)
    return discounted, corrections


def predicted_when_left_out(evidence: Evidence, row: int) -> tuple[float, float]:
    """The mean and the standard deviation expected of one measurement, from all the others."""
    corrections = corrections_of(evidence.rows(np.arange(len(evidence)) != row))
    own = evidence.rows(np.arange(len(evidence)) == row)
    predicted = corrections.applied(own.members, own.neighbour)[0]
    mean = float(predicted @ corrections.weight)
    variance = (predicted - mean) ** 2 + corrections.variance + corrections.covariance[:, 0, 0]
    return mean, float(np.sqrt(variance @ corrections.weight))
