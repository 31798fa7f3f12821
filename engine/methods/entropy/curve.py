"""The maximum-entropy duration curve of Zhang, Singh and Byrd (2017), Entropy 19, 654.

The equations use the scaled flow (Q - Qmin) / (Qmax - Qmin), whose rate parameter is k = M (Qmax - Qmin) / Qmax.
These forms hold for M in the thousands, at zero and below it, where the paper's own overflow or divide by zero.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
import numpy as np
from ...core import Array

UNIFORM_RATE = 1e-6  # under this the distribution is uniform
A_RANGE, B_RANGE = (0.1, 10.0), (0.01, 10.0)


@dataclass(frozen=True)
class EntropyCurve:
    """An entropy curve: the dimensionless parameters M, a and b, and the flows Qmin and Qmax."""

    m: float
    a: float
    b: float
    min_m3s: float
    max_m3s: float

    @property
    def parameters(self) -> dict[str, float]:
        """The dimensionless M, a and b, under the keys "m", "a" and "b"."""
        return {"m": self.m, "a": self.a, "b": self.b}

    @property
    def _rate(self) -> float:
        """The dimensionless rate parameter k = M (1 - Qmin / Qmax)."""
        return self.m * (1 - self.min_m3s / self.max_m3s) if self.max_m3s else 0.0

    def flow_m3s(self, share: Array) -> Array:
        """Return the flow exceeded for each share D of the time, from 0 to 1, kept between Qmin and Qmax.

        Eq. 10: Q / Qmax = -ln{ exp(-M) - [exp(-M) - exp(-M Qmin / Qmax)] a D^b } / M
        """
        k = self._rate
        exceeded = np.minimum(self.a * share**self.b, 1)
        with np.errstate(divide="ignore"):
            logs = np.logaddexp(np.log(exceeded), np.log1p(-exceeded) - k)
        scaled = 1 - exceeded if abs(k) < UNIFORM_RATE else -logs / k
        return self.min_m3s + (self.max_m3s - self.min_m3s) * np.clip(scaled, 0, 1)

    def exceedance_probability(self, flow_m3s: Array) -> Array:
        """Return the probability 1 - F(Q) that each flow is exceeded, from Eqs. 5 and 6."""
        k = self._rate
        scaled = np.clip((flow_m3s - self.min_m3s) / (self.max_m3s - self.min_m3s), 0, 1)
        if abs(k) < UNIFORM_RATE:
            return 1 - scaled
        return np.asarray(np.exp(-max(k, 0) * scaled) * np.expm1(-abs(k) * (1 - scaled)) / math.expm1(-abs(k)))


def _scaled_mean(k: float) -> float:
    """Return (Qmean - Qmin) / (Qmax - Qmin) = 1 / k - 1 / (exp(k) - 1) for any rate k, from Eq. 7."""
    if abs(k) < 1e-3:
        return 0.5 - k / 12
    return 1 / k + math.exp(-k) / math.expm1(-k) if k > 0 else 1 - _scaled_mean(-k)


def entropy_m(min_m3s: float, mean_m3s: float, max_m3s: float) -> float:
    """Return the dimensionless entropy parameter M = λ1 Qmax, by solving Eq. 7. It needs Qmin < Qmean < Qmax."""
    from scipy.optimize import brentq

    scaled = (mean_m3s - min_m3s) / (max_m3s - min_m3s)
    k = brentq(lambda k: _scaled_mean(k) - scaled, -2 / (1 - scaled), 2 / scaled)
    return float(k * max_m3s / (max_m3s - min_m3s))


def max_flow_m3s(m: float, min_m3s: float, mean_m3s: float) -> float:
    """Return the Qmax that gives this mean flow with this M and Qmin, by solving Eq. 7. It needs Qmean > Qmin."""
    from scipy.optimize import brentq

    low = min_m3s / mean_m3s
    max_to_mean = brentq(lambda x: low + (x - low) * _scaled_mean(m * (1 - low / x)) - 1, 1, 2 / _scaled_mean(m))
    return float(max_to_mean * mean_m3s)


def ranked_flows(flow_m3s: Array) -> tuple[Array, Array]:
    """Return the flows from the highest down, and their Weibull plotting positions i / (n + 1)."""
    return np.sort(flow_m3s)[::-1], np.arange(1, len(flow_m3s) + 1) / (len(flow_m3s) + 1)


def fit_entropy(flow_m3s: Array, fixed: Mapping[str, float]) -> EntropyCurve:
    """Return the entropy curve fitted to flows that have no gaps, holding any `fixed` parameters.

    M comes from Eq. 7, and a and b from least squares of a (t/T)^b against 1 - F(Q) (Eq. 8). With M fixed, Qmax
    follows from it, so that the mean is kept.
    """
    from scipy.optimize import least_squares

    min_m3s, mean_m3s, max_m3s = float(flow_m3s.min()), float(flow_m3s.mean()), float(flow_m3s.max())
    if max_m3s - min_m3s <= 1e-9 * max_m3s:
        return EntropyCurve(fixed.get("m", 0.0), fixed.get("a", 1.0), fixed.get("b", 1.0), min_m3s, max_m3s)
    m = fixed["m"] if "m" in fixed else entropy_m(min_m3s, mean_m3s, max_m3s)
    curve = EntropyCurve(m, 1.0, 1.0, min_m3s, max_flow_m3s(m, min_m3s, mean_m3s) if "m" in fixed else max_m3s)
    ranked, shares = ranked_flows(flow_m3s)
    exceeded = curve.exceedance_probability(ranked)

    def best_a(b: float) -> float:
        return fixed.get("a", float(np.clip(exceeded @ shares**b / np.sum(shares ** (2 * b)), *A_RANGE)))

    def residuals(b: Array) -> Array:
        """Return a (t/T)^b less each ranked flow's probability of exceedance, for the exponent `b[0]`."""
        return np.asarray(best_a(b[0]) * shares ** b[0] - exceeded)

    b = fixed["b"] if "b" in fixed else float(least_squares(residuals, [1.0], bounds=B_RANGE).x[0])
    return replace(curve, a=best_a(b), b=b)


def ungauged_flow_m3s(share: Array, parameters: Mapping[str, float], mean_m3s: float, min_m3s: float = 0) -> Array:
    """Return the flow exceeded for each share of the time, from M, a, b and a mean flow: Eq. 10, with Qmax from Eq. 7.

    Since a and b move the curve's mean, the part above Qmin is rescaled to the given mean.
    """
    curve = EntropyCurve(**parameters, min_m3s=min_m3s, max_m3s=max_flow_m3s(parameters["m"], min_m3s, mean_m3s))
    edges = np.concatenate([[0], np.geomspace(1e-120, 1e-3, 2000), np.linspace(1e-3, 1, 2000)])
    own_excess = (curve.flow_m3s((edges[1:] + edges[:-1]) / 2) - min_m3s) @ np.diff(edges)
    return np.asarray(min_m3s + (curve.flow_m3s(share) - min_m3s) * (mean_m3s - min_m3s) / own_excess)
