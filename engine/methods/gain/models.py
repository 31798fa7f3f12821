"""The linear and the sigmoid gain model, their antecedent rain and their direct fits, after Vinagre et al. (2011)."""

from dataclasses import dataclass
import numpy as np
from ...core import Array, Series, Step
from ...records.seasons import fill_missing_months, monthly_means, per_day

GAIN_MARGIN = 0.01  # keeps the observed gain inside (0, 1), where it has a logit
MIN_RAIN_SHARE = 0.05  # of the mean rain: under it, flow over rain is mostly noise


@dataclass(frozen=True, eq=False)
class RainBlocks:
    """The antecedent rain in mm/day, with a row for each step."""

    past: Array  # the mean of each block, the most recent first
    today: Array  # the step's own rain, the paper's x
    mean: float  # of the whole rain record


def rain_blocks(rain: Series, steps: Series, memory_days: float, count: int) -> RainBlocks:
    """Return the mean rain in mm/day in `count` equal blocks before each of `steps`: the inner sums of Eq. 12.

    The first block begins with the day itself. Rain is spread evenly over its step, which is no coarser than `steps`,
    so a block may be of any length. Outside the record, each day has its calendar month's mean rain.
    """
    starts = Step.DAY.number_of(steps.times)
    lead = int(np.ceil(memory_days))
    dates = Step.DAY.start_of(np.arange(starts[0] - lead, starts[-1] + int(steps.days[-1])))
    rate = per_day(rain)
    daily = rate.at(dates)
    daily = np.where(np.isnan(daily), fill_missing_months(monthly_means(rate))[Step.MONTH.number_of(dates) % 12], daily)
    total_mm = np.concatenate([[0], np.cumsum(daily)])
    length = memory_days / count
    midnights = np.arange(len(total_mm), dtype=np.float64)
    day_ends = midnights[lead + 1 :]
    edges = np.array([np.interp(day_ends - back * length, midnights, total_mm) for back in range(count + 1)])
    past = np.maximum(edges[:-1] - edges[1:], 0) / length
    means = np.add.reduceat(np.vstack([past, daily[lead:]]), starts - starts[0], axis=1) / steps.days
    return RainBlocks(np.ascontiguousarray(means[:-1].T), means[-1], rate.mean())


@dataclass(frozen=True, eq=False)
class GainModel:
    """A gain model's weights, which sum to 1, and parameters. The linear one has only `gain`, in m3/s per mm/day."""

    weights: Array
    values: dict[str, float]

    def flows_m3s(self, rain: RainBlocks) -> Array:
        """Return Q = G z (Eq. 17), or Q = Qb + G sigmoid(intercept + slope u) z, for the weighted rain z (Eq. 12)."""
        weighted = rain.past @ self.weights
        return self.values.get("base_flow_m3s", 0) + self.values["gain"] * self._gain_share(rain, weighted) * weighted

    def derivatives(self, rain: RainBlocks) -> tuple[dict[str, Array], Array]:
        """Return the derivatives of each step's flow in m3/s: by each sigmoid parameter, and by rain in mm/day."""
        values, weighted = self.values, rain.past @ self.weights
        share = self._gain_share(rain, weighted)
        by_intercept = values["gain"] * share * (1 - share) * weighted
        by_value = {
            "base_flow_m3s": np.ones(len(weighted)),
            "gain": share * weighted,
            "intercept": by_intercept,
            "slope": by_intercept * _moisture_index(rain, weighted),
        }
        return by_value, values["gain"] * share - by_intercept * values["slope"] / rain.mean

    def _gain_share(self, rain: RainBlocks, weighted: Array) -> Array:
        """Return the share of the full gain at each step, from 0 to 1: the sigmoid of Eq. 9, or 1 if linear."""
        if "intercept" not in self.values:
            return np.ones(len(weighted))
        half = (self.values["intercept"] + self.values["slope"] * _moisture_index(rain, weighted)) / 2
        return np.asarray((1 + np.tanh(half)) / 2)  # the logistic function, in a form that cannot overflow


def _moisture_index(rain: RainBlocks, weighted: Array) -> Array:
    """Return the dimensionless u = (x - z) / mean(x) of Eq. 15, for the day's rain x and the weighted rain z."""
    return (rain.today - weighted) / rain.mean


def fit_linear(rain: RainBlocks, flow_m3s: Array, fixed: dict[str, float]) -> GainModel:
    """Return the linear model fitted by non-negative least squares. Its gain is the sum of the raw weights."""
    from scipy.optimize import nnls

    matrix, target = rain.past, flow_m3s
    if "gain" in fixed:
        penalty = 1e3 * np.linalg.norm(matrix)  # one more equation, which outweighs the rest, holds the sum
        matrix = np.vstack([matrix, np.full(matrix.shape[1], penalty)])
        target = np.append(target, penalty * fixed["gain"])
    raw = nnls(matrix, target, maxiter=100 * matrix.shape[1])[0]
    gain = float(raw.sum())
    return GainModel(raw / gain if gain else np.full(len(raw), 1 / len(raw)), {"gain": gain} | fixed)


def fit_sigmoid(rain: RainBlocks, flow_m3s: Array, fixed: dict[str, float]) -> GainModel:
    """Return the sigmoid model from the linearised fit of Eq. 11, with the linear model's weights.

    Qb is the minimum flow. With F = (Q - Qb) / z and g = F / max(F), ln(g / (1 - g)) is regressed on u.
    """
    base_m3s = fixed.get("base_flow_m3s", float(flow_m3s.min()))
    excess_m3s = np.maximum(flow_m3s - base_m3s, 0)
    weights = fit_linear(rain, excess_m3s, {}).weights
    weighted = rain.past @ weights
    wet = weighted > MIN_RAIN_SHARE * rain.mean
    factor = excess_m3s[wet] / weighted[wet]
    gain = fixed.get("gain", float(factor.max(initial=0)))
    intercept = slope = 0.0
    if gain > 0 and wet.any():
        share = np.clip(factor / gain, GAIN_MARGIN, 1 - GAIN_MARGIN)
        matrix = np.column_stack([np.ones(len(share)), _moisture_index(rain, weighted)[wet]])
        intercept, slope = np.linalg.lstsq(matrix, np.log(share / (1 - share)), rcond=None)[0].tolist()
    values = {"base_flow_m3s": base_m3s, "gain": gain, "intercept": intercept, "slope": slope}
    return GainModel(weights, values | fixed)
