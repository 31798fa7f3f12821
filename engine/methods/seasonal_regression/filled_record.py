"""Model 2 of Machhkhand, one line through Model 1 by the percentage trough criterion, and the choice of a model."""

from typing import Literal
import numpy as np
from ...core import Array, Mask, Progress, with_progress
from ...curves.fit import rmse
from ..shared.observations import log_floor_m3s
from .seasonal_model import MIN_PAIRS, Gauges, Line, SeasonalModel, fit_line

FULL_YEAR_SHARE = 0.75  # of the pairs in the best-covered year; a thinner year may have missed its minimum
NEIGHBOURING_RANKS = 2
MIN_TEST_VALUES = 4
SIGNIFICANCE = 0.05

ModelName = Literal["seasonal", "unit"]


class Trough:
    """The line shifted to give as many flows at or below a threshold as Y has, and its fit (Eqs. 9-11)."""

    def __init__(self, x_m3s: Array, y_m3s: Array, line: Line, threshold_m3s: float) -> None:
        count = int(np.sum(y_m3s <= threshold_m3s))
        ranked = np.concatenate([[-np.inf], np.sort(line.slope * x_m3s), [np.inf]])
        margin = 1e-9 * (threshold_m3s + float(y_m3s.mean()))  # keeps rounding from tipping a flow over the threshold
        lowest, highest = threshold_m3s - ranked[count + 1] + margin, threshold_m3s - ranked[count] - margin
        self.threshold_m3s = threshold_m3s
        self.line = Line(float(min(max(line.intercept_m3s, lowest), highest)), line.slope)
        predicted = self.line(x_m3s)
        self.measured_share = count / len(y_m3s)
        self.predicted_share = float(np.mean(predicted <= threshold_m3s))  # differs only where X repeats one value
        self.rmse_m3s = rmse(y_m3s, predicted)


class UnitModel:
    """Model 2, fitted to the pairs that `known` marks, at the given threshold or else that of lowest RMS error."""

    def __init__(self, gauges: Gauges, known: Mask, seasonal_m3s: Array, threshold_m3s: float | None) -> None:
        """Fit one line through the seasonal model's flows, shift it to match the low flows, and predict each step."""
        modelled = gauges.x.present & ~np.isnan(seasonal_m3s)
        self.first_line = fit_line(gauges.x.values[modelled], seasonal_m3s[modelled])  # Eq. 6, before it is moved
        x, y, year = gauges.x.values[known], gauges.y.values[known], gauges.year[known]
        years, counts = np.unique(year, return_counts=True)  # not pandas, as this runs for every year that is left out
        full = years[counts >= FULL_YEAR_SHARE * counts.max()]
        minima = [np.sort([flows[year == number].min() for number in full])[::-1] for flows in (y, self.first_line(x))]
        self.measured_minima_m3s, self.predicted_minima_m3s = minima  # of each year, the highest first
        tried = candidate_thresholds_m3s(*minima) if threshold_m3s is None else [threshold_m3s]
        self.troughs = [Trough(x, y, self.first_line, threshold) for threshold in tried]
        self.best = min(self.troughs, key=lambda trough: trough.rmse_m3s)
        self.y_m3s = gauges.cap_at_downstream_flow(self.best.line(gauges.x.values))  # predicted for every step


def candidate_thresholds_m3s(measured_m3s: Array, predicted_m3s: Array) -> list[float]:
    """Return the flow at which two ranked series cross or come nearest, then the measured flows of nearby ranks."""
    difference = measured_m3s - predicted_m3s
    crossings = np.flatnonzero(difference[:-1] * difference[1:] < 0)
    if len(crossings):
        rank = int(crossings[np.argmin(abs(difference[crossings] - difference[crossings + 1]))])
        fraction = difference[rank] / (difference[rank] - difference[rank + 1])
        crossing_m3s = measured_m3s[rank] + fraction * (measured_m3s[rank + 1] - measured_m3s[rank])
    else:
        rank = int(np.argmin(abs(difference)))
        crossing_m3s = measured_m3s[rank]
    nearby_m3s = measured_m3s[max(rank - NEIGHBOURING_RANKS, 0) : rank + NEIGHBOURING_RANKS + 1]
    return list(dict.fromkeys([float(crossing_m3s), *nearby_m3s.tolist()]))


class TTest:
    """The two-sided t-test at 5% between the means of the halves of a series.

    t = (mean1 - mean2) / sqrt(s^2 (1 / n1 + 1 / n2)), where s^2 is the pooled variance. The values must be independent
    and in order of time. Source: Machhkhand, Eqs. 7 and 8.
    """

    def __init__(self, values: Array) -> None:
        from scipy.special import stdtrit  # the quantile of Student's t; scipy.stats takes 0.45 s to load

        first, second = np.array_split(values, 2)
        self.count, freedom = len(values), len(values) - 2
        pooled = (len(first) * first.var() + len(second) * second.var()) / freedom
        rounding = 1e-9 * float(np.abs(values).max()) or 1.0  # all the error that constant values have
        error = max(float(np.sqrt(pooled * (1 / len(first) + 1 / len(second)))), rounding)
        self.first_mean, self.second_mean = float(first.mean()), float(second.mean())
        self.t = (self.first_mean - self.second_mean) / error
        self.limit = float(stdtrit(freedom, 1 - SIGNIFICANCE / 2))  # the critical value of t
        self.stable = abs(self.t) <= self.limit  # the two means do not differ significantly


def split_half_t_test(values: Array) -> TTest | None:
    """Return the t-test between the halves of a series, or None with under four values."""
    return TTest(values) if len(values) >= MIN_TEST_VALUES else None


def drift_test(gauges: Gauges, predicted_m3s: Array) -> TTest | None:
    """Return the split-half t-test of measured over predicted flow, with one ratio for each season of each year.

    Such ratios are nearly independent, unlike daily flows, and a run of wet years does not change them.
    """
    known = gauges.paired & ~np.isnan(predicted_m3s)
    spell = np.cumsum(np.diff(gauges.season + len(gauges.seasons) * gauges.year, prepend=0) != 0)
    floor = log_floor_m3s(gauges.y.values[known])
    flows = gauges.y.to_pandas().to_frame("measured").assign(predicted=predicted_m3s) + floor
    sums = flows[known].groupby(spell[known]).sum()
    return split_half_t_test((sums["measured"] / sums["predicted"]).to_numpy())


class Filling:
    """Both models, fitted and validated. Unless `model` names one, the one with the lower error fills the gaps."""

    def __init__(self, gauges: Gauges, model: ModelName | None, threshold_m3s: float | None, progress: Progress):
        """Fit the seasonal and the one-line model, validate them year by year, and choose one to fill the gaps."""
        validated_m3s = np.full((2, len(gauges.y)), np.nan)  # each year as predicted from the others
        for year in with_progress(np.unique(gauges.year[gauges.paired]), progress):
            left_out = gauges.year == year
            known = gauges.paired & ~left_out
            if known.sum() >= MIN_PAIRS:
                seasonal_m3s = SeasonalModel(gauges, known).y_m3s
                unit_m3s = UnitModel(gauges, known, seasonal_m3s, threshold_m3s).y_m3s
                validated_m3s[:, left_out] = seasonal_m3s[left_out], unit_m3s[left_out]
        self.gauges = gauges
        self.seasonal = SeasonalModel(gauges, gauges.paired)
        self.unit = UnitModel(gauges, gauges.paired, self.seasonal.y_m3s, threshold_m3s)
        self.drift = drift_test(gauges, self.seasonal.y_m3s)
        self.fitted_rmse_m3s = _rmse_by_model(gauges, self.seasonal.y_m3s, self.unit.y_m3s)
        self.validation_rmse_m3s = _rmse_by_model(gauges, *validated_m3s)  # empty where there is only one year
        errors = self.validation_rmse_m3s or self.fitted_rmse_m3s
        self.chosen = model or min(errors, key=errors.__getitem__)
        self.predicted_m3s = self.seasonal.y_m3s if self.chosen == "seasonal" else self.unit.y_m3s  # at every step
        self.filled = ~gauges.y.present & ~np.isnan(self.predicted_m3s)  # the gaps that take the predicted flow


def _rmse_by_model(gauges: Gauges, seasonal_m3s: Array, unit_m3s: Array) -> dict[ModelName, float]:
    """Return each model's RMS error in m3/s (Eq. 12) on the measured steps that both predict, if there are any."""
    steps = gauges.paired & ~np.isnan(seasonal_m3s + unit_m3s)
    if not steps.any():
        return {}
    measured = gauges.y.values[steps]
    return {"seasonal": rmse(measured, seasonal_m3s[steps]), "unit": rmse(measured, unit_m3s[steps])}
