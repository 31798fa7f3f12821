"""The linear and the sigmoid gain model of Vinagre et al. (2011), and the search for their parameters and memory."""

from collections.abc import Callable
from dataclasses import dataclass
import numpy as np
from ...core import Array, Indices, Series, Step
from ...curves.fit import Fit, compare_flows
from ...records.seasons import fill_missing_months, monthly_means, per_day
from ..shared.observations import log_floor_m3s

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


# These constants are judgements.
BY_DATE_WEIGHT = 0.1  # of the squared errors by date, beside those of the curve
CURVE_SLICES = 50
MAX_DATES = 600  # errors persist from day to day, so more of them would cost time and tell little
MAX_EVALUATIONS, RELATIVE_TOLERANCE = 30, 1e-3  # either ends the search
MAX_COEFFICIENT = 20.0  # past this intercept or slope, the sigmoid is practically 0 or 1
LIMITS = dict.fromkeys(("intercept", "slope"), (-MAX_COEFFICIENT, MAX_COEFFICIENT))
MEMORIES_DAYS = (12, 24, 36, 60, 120, 180, 240, 360)  # twelve blocks of 1 to 30 days

Fixed = dict[str, float]
Fitter = Callable[[RainBlocks, Array, Fixed], GainModel]  # from the rain and flows of the same steps


class CurveObjective:
    """The objective function that compares simulated flows with given measured ones, in log(flow + 2% of the mean)."""

    def __init__(self, flow_m3s: Array) -> None:
        """Keep the measured flows' weighted logs, by slice of the duration curve and by date, to compare with."""
        count = len(flow_m3s)
        self._floor = log_floor_m3s(flow_m3s)
        edges = np.unique(np.linspace(0, count, CURVE_SLICES + 1).astype(np.int64))
        self._firsts, self._sizes = edges[:-1], np.diff(edges)
        self._dates = np.unique(np.linspace(0, count - 1, MAX_DATES).astype(np.int64))
        self._measured = self._weighted_terms(np.log(flow_m3s + self._floor)[:, None], flow_m3s)

    def residuals(self, flow_m3s: Array) -> Array:
        """Return the weighted log errors of simulated flows: those of the curve, and then those by date."""
        return (self._weighted_terms(np.log(flow_m3s + self._floor)[:, None], flow_m3s) - self._measured)[:, 0]

    def jacobian(self, flow_m3s: Array, derivatives: Array) -> Array:
        """Return the derivatives of the weighted log errors, from those of the flows, by residual and unknown."""
        return self._weighted_terms(derivatives / (flow_m3s + self._floor)[:, None], flow_m3s)

    def _weighted_terms(self, rows: Array, flow_m3s: Array) -> Array:
        """Return the weighted mean of `rows` in each slice of the ranked flows, then their weighted values by date."""
        slices = np.add.reduceat(rows[np.argsort(flow_m3s)], self._firsts) / np.sqrt(self._sizes * len(rows))[:, None]
        return np.vstack([slices, rows[self._dates] * np.sqrt(BY_DATE_WEIGHT / len(self._dates))])


def fit_refined_sigmoid(rain: RainBlocks, flow_m3s: Array, fixed: Fixed) -> GainModel:
    """Return the sigmoid gain model with the least log error of curve and dates, holding what is `fixed`."""
    from scipy.optimize import least_squares

    start = fit_sigmoid(rain, flow_m3s, fixed)
    objective = CurveObjective(flow_m3s)
    names = [name for name in start.values if name not in fixed]
    size, count = len(names), len(start.weights)  # a point holds the free values, and then the weights
    typical = {"base_flow_m3s": flow_m3s.mean(), "gain": flow_m3s.mean() / rain.mean}
    scales = np.array([typical.get(name, 1.0) for name in names])
    low, high = np.array([LIMITS.get(name, (0, np.inf)) for name in names] + [(0, np.inf)] * count).T
    # The raw weights are divided by their sum, which would be free to drift without this one more residual.
    sum_row = np.append(np.zeros(size), np.ones(count))

    def model_at(point: Array) -> GainModel:
        """Return the gain model of a search vector: the scaled free parameters, and then the raw rain weights."""
        values = dict(zip(names, (point[:size] * scales).tolist(), strict=True))
        return GainModel(point[size:] / point[size:].sum(), start.values | values)

    def residuals(point: Array) -> Array:
        """Return the weighted log errors of flow at a search vector, and last its rain weights' sum less 1."""
        return np.append(objective.residuals(model_at(point).flows_m3s(rain)), sum_row @ point - 1)

    def jacobian(point: Array) -> Array:
        """Return the derivatives of the fit's residuals at a search vector, by residual and unknown."""
        model = model_at(point)
        by_value, by_rain = model.derivatives(rain)
        by_weight = (rain.past - (rain.past @ model.weights)[:, None]) * (by_rain / (sum_row @ point))[:, None]
        columns = [by_value[name] * scale for name, scale in zip(names, scales, strict=True)]
        return np.vstack([objective.jacobian(model.flows_m3s(rain), np.column_stack([*columns, by_weight])), sum_row])

    initial = np.append([start.values[name] for name in names] / scales, start.weights)
    initial = np.clip(initial, low + 0.01, high - 0.01)  # the search barely moves an unknown that starts on its limit
    best = least_squares(residuals, initial, jacobian, (low, high), ftol=RELATIVE_TOLERANCE, max_nfev=MAX_EVALUATIONS)
    return model_at(best.x)


class Trial:
    """A model fitted to one period of the measured `flow`, which has every step of the rain, with one memory."""

    def __init__(self, flow: Series, period: Indices, memory_days: float, rain: RainBlocks, fit: Fitter, fixed: Fixed):
        self.flow, self.period, self.memory_days, self.rain = flow, period, memory_days, rain
        measured, period_rain = flow.values[period], RainBlocks(rain.past[period], rain.today[period], rain.mean)
        self.model = fit(period_rain, measured, fixed)
        residuals = CurveObjective(measured).residuals(self.model.flows_m3s(period_rain))
        self.error_pct = 100 * float(np.linalg.norm(residuals))  # the misfit, by which the memory is chosen

    def flows_m3s(self) -> Array:
        """Return the modelled flow at every step of the rain record, not only in the calibration period."""
        return self.model.flows_m3s(self.rain)

    def fit(self, period: Indices) -> Fit:
        """Return the criteria of fit between the measured and the modelled flows of any period."""
        fit = compare_flows(self.flow.values[period], self.flows_m3s()[period])
        assert fit
        return fit


def best_trial(trials: list[Trial]) -> Trial:
    """Return the fitted model that has the lowest misfit on its calibration period."""
    return min(trials, key=lambda trial: trial.error_pct)
