"""Rating curves: the relation between stage (water level) and flow."""

from collections.abc import Iterator
from dataclasses import dataclass
import numpy as np
from ..core import N_, SECONDS_PER_DAY, Array, InputError, Mask, Message, Notice, Series, Step, severity_above
from .readings import caution
from .weirs import TYPICAL_ERROR_PCT, Weir

# The limits below are judgements.
AMPLE_GAUGINGS = 8  # with fewer, the curve's error is at least that of the gaugings
LIKELY_EXPONENTS, MAX_EXPONENT = (1.2, 3.5), 5.0
POOR_FIT_PCT = (20.0, 40.0)  # for a caution, and for a serious warning


def power_law_flow_m3s(stage_m: Array, zero_m: float, a: float, b: float) -> Array:
    """Return the flow at each stage h: Q = a (h - h0)^b, and 0 at or below the stage of zero flow h0.

    It holds within the gauged stages, for one stable control. Source: Rantz and others (1982), Measurement and
    Computation of Streamflow, USGS Water-Supply Paper 2175, volume 2, on discharge ratings.
    """
    return np.asarray(a * np.maximum(stage_m - zero_m, 0) ** b)


@dataclass(frozen=True)
class Rating:
    """A rating curve: Q = a (h - h0)^b with Q in m3/s and h in m, or a weir's formula for the head h - h0."""

    zero_m: float  # h0, the stage of zero flow
    valid_stages_m: tuple[float, float]  # the levels that were gauged, or at which the weir's formula holds
    error_pct: float
    a: float | None = None
    b: float | None = None
    weir: Weir | None = None
    notices: tuple[Notice, ...] = ()

    def flow_m3s(self, stage_m: Array) -> Array:
        """Return the flow at each stage, by the weir's formula or the power law; 0 up to the stage of zero flow."""
        if self.weir:
            return self.weir.flow_m3s(stage_m - self.zero_m)
        return power_law_flow_m3s(stage_m, self.zero_m, self.a or 0, self.b or 1)

    def is_extrapolated(self, stage_m: Array) -> Mask:
        """Return which stages lie outside the curve's valid range. A weir that is dry is not outside it."""
        level_m = np.round(stage_m, 6)
        low_m, high_m = np.round(self.valid_stages_m, 6)
        beyond: Mask = (level_m < low_m) | (level_m > high_m)
        return beyond & (stage_m > self.zero_m) if self.weir else beyond


def weir_rating(weir: Weir, crest_m: float, stage_m: Array, flow_m3s: Array) -> Rating:
    """Return the rating by a weir's formula, checked against any gaugings. Raise `InputError` if a size is missing."""
    wet = flow_m3s > 0
    relative_errors = np.abs(weir.flow_m3s(stage_m[wet] - crest_m) / flow_m3s[wet] - 1)
    misfit_pct = 100 * float(np.median(relative_errors)) if wet.any() else 0.0
    low_m, high_m = weir.valid_heads_m
    text = N_("The weir's formula is about {error:.0f}% off the gaugings. Check its sizes and the level of its crest.")
    notices = list(weir.notices(high_m))
    if severity := severity_above(misfit_pct, *POOR_FIT_PCT):
        notices.insert(0, Notice("gaugings_contradict_weir", severity, Message(text, error=misfit_pct)))
    error_pct = max(TYPICAL_ERROR_PCT[weir.shape or ""], min(misfit_pct, 100))
    return Rating(crest_m, (crest_m + low_m, crest_m + high_m), error_pct, weir=weir, notices=tuple(notices))


def fitted_rating(stage_m: Array, flow_m3s: Array, error_pct: Array, zero_m: float | None = None) -> Rating:
    """Fit Q = a (h - h0)^b to gaugings by least squares on log flow, with weights of 1 / error^2.

    h0 is fitted unless `zero_m` gives it, and lies no lower than a dry gauging. Raise `InputError` if no curve fits.
    """
    wet = flow_m3s > 0
    levels_m, log_flows = stage_m[wet], np.log(flow_m3s[wet])
    precisions = error_pct[wet] ** -2.0
    parameters = 3 if zero_m is None else 2
    if len(set(levels_m)) <= parameters:  # one stage more is needed, so that a misfit can show
        text = N_(
            "A rating curve needs gaugings of flowing water at {least} different water levels, and there are {count}. "
            "Give each gauging's level in the table of gaugings, or describe the weir."
        )
        raise InputError(Message(text, least=parameters + 1, count=len(set(levels_m))), "stage")
    weights = precisions / precisions.sum()
    lowest_m = levels_m.min()
    if zero_m is not None and zero_m >= lowest_m:
        text = N_("Water was gauged at a level of {level:g} m, so the stage of zero flow must be lower than that.")
        raise InputError(Message(text, level=float(lowest_m)), "stage.zero_m")
    zero_at_limit = False
    if zero_m is None:
        dry_m = stage_m[~wet & (stage_m < lowest_m)]
        deepest_m = lowest_m - dry_m.max() if len(dry_m) else 20 * np.ptp(levels_m)
        # A scan needs no first guess, and fits as well as SciPy in a quarter of the time (tests/benchmarks/rating.py).
        zeros_m = lowest_m - deepest_m * np.geomspace(1e-5, 1, 4000)
        _log_a, exponents, misfits = _fit_power_laws(levels_m, log_flows, weights, zeros_m)
        best = int(np.argmin(np.where(exponents <= MAX_EXPONENT, misfits, np.inf)))
        zero_m = float(zeros_m[best])
        zero_at_limit = best == 0 or (best == len(zeros_m) - 1 and not len(dry_m))
    log_a, b, misfit = (float(value[0]) for value in _fit_power_laws(levels_m, log_flows, weights, np.array([zero_m])))
    if not 0.1 < b < 2 * MAX_EXPONENT:
        message = Message("No rating curve fits: the flows do not rise steadily with the level. Check both.")
        raise InputError(message, "stage")
    count = len(levels_m)
    scatter_pct = 100 * float(np.sqrt(misfit * count / (count - parameters)))
    min_error_pct = float(precisions.mean() ** -0.5) if count < AMPLE_GAUGINGS else 0.0
    gauged_m = float(stage_m.min()), float(levels_m.max())
    notices = tuple(_fit_notices(scatter_pct, b, zero_at_limit, count))
    return Rating(zero_m, gauged_m, max(scatter_pct, min_error_pct), a=float(np.exp(log_a)), b=b, notices=notices)


def _fit_power_laws(stage_m: Array, log_flows: Array, weights: Array, zeros_m: Array) -> tuple[Array, Array, Array]:
    """Return ln a, b and the mean squared residual of ln Q = ln a + b ln(h - h0) for each h0. Weights sum to 1."""
    x = np.log(stage_m - zeros_m[:, None])
    centred = x - (x @ weights)[:, None]
    slopes = (centred * log_flows) @ weights / (centred**2 @ weights)
    intercepts = log_flows @ weights - slopes * (x @ weights)
    return intercepts, slopes, (log_flows - intercepts[:, None] - slopes[:, None] * x) ** 2 @ weights


def _fit_notices(scatter_pct: float, exponent: float, zero_at_limit: bool, gaugings: int) -> Iterator[Notice]:
    """Yield the warnings about a fitted rating curve's scatter, its shape and its number of gaugings."""
    if severity := severity_above(scatter_pct, *POOR_FIT_PCT):
        yield Notice.of("rating_fits_poorly", severity, error=scatter_pct)
    if zero_at_limit or not LIKELY_EXPONENTS[0] <= exponent <= LIKELY_EXPONENTS[1]:
        text = N_(
            "The rating curve has an unusual shape (exponent {b:.2f}), and may be very wrong outside the gauged range. "
            "Survey the stage of zero flow, and give it."
        )
        yield caution("rating_shape_unusual", text, b=exponent)
    if gaugings < AMPLE_GAUGINGS:
        yield caution("rating_gaugings_too_few", N_("The rating curve rests on only {count} gaugings."), count=gaugings)


def daily_means(readings: Series, *quantities: Array) -> list[Series]:
    """Return the time-weighted daily means of quantities that have a value at each reading, in their own units."""
    import pandas as pd

    times = pd.DatetimeIndex(readings.to_pandas().index)
    clock = pd.Series((times - times.normalize()).total_seconds() / SECONDS_PER_DAY, times.normalize())
    before, after = (clock.groupby("date").shift(by).to_numpy() for by in (1, -1))
    shares = ((clock + after) / 2).fillna(1) - ((clock + before) / 2).fillna(0)  # of the day, nearest to each reading
    means = [(shares * values).groupby("date").sum() for values in quantities]
    return [Series.of(Step.DAY, mean.index.to_numpy(), mean.to_numpy()) for mean in means]
