"""The fit of Machhkhand's two models, their tests of stability and validation, and the choice between them."""

from typing import Literal
import numpy as np
from ...core import Array, Progress, with_progress
from ...curves.fit import rmse
from ..shared.observations import log_floor_m3s
from .seasonal_model import MIN_PAIRS, Gauges, SeasonalModel
from .unit_model import UnitModel

MIN_TEST_VALUES = 4
SIGNIFICANCE = 0.05

ModelName = Literal["seasonal", "unit"]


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
