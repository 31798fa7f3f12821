"""The search for a gain model's best parameters and memory, by the log errors of its duration curve and dates."""

from collections.abc import Callable
import numpy as np
from ...core import Array, Indices, Series
from ...curves.fit import Fit, compare_flows
from ..shared.observations import log_floor_m3s
from .models import GainModel, RainBlocks, fit_sigmoid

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
