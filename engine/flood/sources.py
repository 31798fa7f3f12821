"""What each kind of evidence says of the year's highest daily mean flow, among them Headrace's own regressions.

Flows enter as runoff in mm a day. packaging/learning/fit_floods.py prints the coefficients and their errors.
"""

from dataclasses import dataclass, replace
import numpy as np
from ..core import DAYS_PER_YEAR, Array, Series, flow_to_runoff_mm
from ..curves.duration import DurationCurve
from ..records.evaporation_formulas import DEFAULT_PET_MM_PER_DAY
from ..records.records import Records
from ..study import Study
from .frequency import LONG_RECORD_YEARS, annual_maximum_days, l_moments

# What is not known is taken to be as in warm, wet hills, where floods are large. These are judgements.
ASSUMED_RAIN_MM, ASSUMED_TEMPERATURE_C, ASSUMED_RELIEF_M = 2000.0, 24.0, 200.0
MAX_RELIEF_M, WARMEST_MONTH_LIMITS_C = 500.0, (10.0, 30.0)  # few of the gauged rivers lie beyond these
SNOW_LIMITS_C = (-4.0, 2.0)  # a month's mean temperature at which all, and at which none, of its rain is snow

# Of `regression_terms`: for the log of the mean annual flood in mm a day, and for the log of its L-CV.
COEFFICIENTS = {
    "curve": ([-0.77, -0.19, 0.26, 0.1, -0.32, 1.55, -0.55], [-2.67, -0.04, 0.33, 0.12, -0.01, 0.44, -0.59]),
    "mean": ([1.44, -0.28, 0.51, 0.04, -0.54, 0.97], [-2.44, -0.04, 0.35, 0.13, -0.32, -0.28]),
    "rain": ([-5.15, -0.33, 0.11, 0.11, -0.38, 1.08], [-0.83, -0.03, 0.49, 0.11, -0.29, -0.28]),
}
LOG_ERRORS = {"curve": (0.79, 0.29), "mean": (0.65, 0.3), "rain": (0.69, 0.31)}  # of the two, on rivers left out
SKEWNESS_PER_L_CV = 0.75
AREA_EXPONENT = 0.8  # floods grow more slowly than the area; 0.5 to 0.85 is usual
SPREAD_PER_L_CV, LOG_L_CV_ERROR = 1.9, 0.95  # of a GEV's samples: one year's error in the logs of the mean and L-CV
# The rest are judgements. The errors are standard errors of logs.
RATING_ERROR, NEIGHBOUR_ERROR, NO_RAIN_ERROR, ERROR_PER_LOG_AREA_RATIO = 0.1, 0.45, 0.5, 0.2
MAX_TRUSTED_ERROR = 0.25  # beside that of sampling; a neighbour or an extrapolated rating has more
MIN_L_CV_YEARS, MIN_L_CV, REGIONAL_L_CV_LIMITS = 5, 0.05, (0.15, 0.65)
MIN_FLOOD_RATIO = 1.5  # of high flows to the mean or low ones; steadier flows are of a spring or a canal
MIN_SURPLUS_SHARE = 0.25  # of the rain less the potential evaporation, which a whole catchment's runoff exceeds
FAR_UNDER_ERRORS, CAPPED_DAYS = 2.5, 4  # standard errors under the regression; days at exactly the highest flow


def regression_terms(
    area_km2: float, records: Records, curve: DurationCurve, mean_m3s: float
) -> dict[str, list[float]]:
    """Return each regression's terms: 1, size, warmth, relief and snow, then Q1 and Q5, the mean flow or the rain."""
    air_c, rainfall = records.monthly_temperature_c, records.rainfall
    air_c = np.full(12, ASSUMED_TEMPERATURE_C) if air_c is None else air_c
    weights = None if rainfall.monthly_mm is None else rainfall.monthly_mm + 1
    snow_share = float(np.average(np.interp(air_c, SNOW_LIMITS_C, (1, 0)), weights=weights))
    relief_m = min(records.atlas.relief_m, MAX_RELIEF_M) if records.atlas else ASSUMED_RELIEF_M
    warmest_c = np.clip(air_c.max(), *WARMEST_MONTH_LIMITS_C)
    shared = [1, np.log1p(area_km2 / 300), warmest_c / 10, np.log(relief_m + 30), snow_share]
    q1_mm, q5_mm, mean_mm = (flow_to_runoff_mm(flow, area_km2, 1) for flow in (curve.at(1), curve.at(5), mean_m3s))
    rain_mm = (rainfall.yearly_mm or ASSUMED_RAIN_MM) * (rainfall.catchment_factor or 1)
    water = {"curve": [q1_mm + 0.5, q5_mm + 0.1], "mean": [mean_mm + 0.3], "rain": [rain_mm + 100]}
    return {name: [*shared, *np.log(depths_mm)] for name, depths_mm in water.items()}


def error_factor(curve: DurationCurve) -> float:
    """Return the factor on the error of the regression on a curve: ln(Q5's upper limit / Q5)^0.75, from 0.4 to 1."""
    q5_m3s, high_m3s = curve.at(5), 0 if curve.high_m3s is None else curve.high_m3s[4]
    return float(np.clip(np.log(high_m3s / q5_m3s), 0.3, 1) ** 0.75) if q5_m3s and high_m3s else 1.0


@dataclass(frozen=True, eq=False)
class Source:
    """The logs of the mean annual flood in m3/s and of its L-CV, and their standard errors, by one kind of evidence."""

    name: str  # "record", "neighbour", or that of a regression
    logs: Array
    errors: Array
    maxima_m3s: tuple[float, ...] = ()  # of each year, at the intake
    stands_alone: bool = False  # the record is long and sound enough to need no other evidence
    misses_floods: bool = False  # it is steady, capped, broken by its floods or far under the regression


def flood_sources(
    study: Study, records: Records, curve: DurationCurve, mean_m3s: float, from_ensemble: bool
) -> list[Source]:
    """Return what any record of this stream, any neighbour's and a regression say, in that order.

    The regression is that on the ensemble's curve, or else the higher of those on the mean flow and on the rain.
    """
    site, record, donor, rain_mm = study.site, study.flow_record, study.donor, records.rainfall.yearly_mm
    assert site.area_km2
    names = ["curve"] if from_ensemble else ["mean", "rain"] if rain_mm else ["mean"]
    if study.has_constant_flow or _is_spring_or_canal(site.area_km2, records, curve, mean_m3s):
        names = ["rain"] if study.has_constant_flow else [*names, "rain"]
    terms = regression_terms(site.area_km2, records, curve, mean_m3s)
    name = max(names, key=lambda name: float(np.dot(COEFFICIENTS[name][0], terms[name])))
    mean_mm, l_cv = np.exp(np.dot(COEFFICIENTS[name], terms[name]))
    l_cv = np.clip(l_cv, *REGIONAL_L_CV_LIMITS)
    errors = np.multiply(LOG_ERRORS[name], (error_factor(curve) if name == "curve" else 1, 1))
    errors[0] = np.hypot(errors[0], NO_RAIN_ERROR if name == "rain" and not rain_mm else 0)
    log_mean = np.log(mean_mm / flow_to_runoff_mm(1, site.area_km2, 1))
    own = neighbour = None
    if record and (flows := records.flow):
        ratio, rated = site.to_intake(record.area_km2), records.flow_error
        error = np.fmax(rated.at(flows.times), RATING_ERROR) if rated else RATING_ERROR
        own = _measured_source("record", flows.with_values(flows.values / ratio), ratio, error, l_cv)
    if donor and donor.area_km2 and (flows := records.donor):
        wetness = (site.mean_rain_mm or rain_mm or donor.mean_rain_mm) / donor.mean_rain_mm if donor.mean_rain_mm else 1
        flows = flows.with_values(flows.values * wetness)
        neighbour = _measured_source("neighbour", flows, site.area_km2 / donor.area_km2, NEIGHBOUR_ERROR, l_cv)
    least_log = log_mean - FAR_UNDER_ERRORS * errors[0]
    measured = [replace(one, misses_floods=True) if one.logs[0] < least_log else one for one in (own, neighbour) if one]
    # A record that misses floods still sets a floor under the regression.
    log_mean = max([log_mean, *(one.logs[0] for one in measured if one.misses_floods)])
    return [*measured, Source(name, np.array([log_mean, np.log(l_cv)]), errors)]


def _is_spring_or_canal(area_km2: float, records: Records, curve: DurationCurve, mean_m3s: float) -> bool:
    """Return whether the flows are too steady, cut off or far under the water balance to be the whole catchment's."""
    gauged, pet_mm, rain_mm = records.gaugings, records.monthly_pet_mm_per_day, records.rainfall.yearly_mm or 0
    seasons_m3s = gauged.values if gauged and len(set(gauged.months)) >= 6 else curve.flow_m3s[4:95]  # or Q5 to Q95
    surplus_mm = rain_mm / DAYS_PER_YEAR - np.mean(DEFAULT_PET_MM_PER_DAY if pet_mm is None else pet_mm)
    is_steady = seasons_m3s.max() < MIN_FLOOD_RATIO * seasons_m3s.min() or (records.flow and _is_cut_off(records.flow))
    return bool(is_steady or flow_to_runoff_mm(mean_m3s, area_km2, 1) < MIN_SURPLUS_SHARE * surplus_mm)


def _is_cut_off(flows: Series) -> bool:
    """Return whether a daily record is capped, or has more gaps that border on flows over Q10 than chance explains."""
    read = np.flatnonzero(flows.present)
    values, before_gap = flows.values[read], np.flatnonzero(np.diff(read) > 1)
    at_high_flow = np.maximum(values[before_gap], values[before_gap + 1]) > np.quantile(values, 0.9)
    by_chance = 0.2 * len(before_gap) + 1.5 * np.sqrt(len(before_gap))
    return bool(np.sum(values == values.max()) >= CAPPED_DAYS or at_high_flow.sum() > by_chance)


def _measured_source(name: str, flows: Series, area_ratio: float, error: Array | float, l_cv: float) -> Source | None:
    """Return what a daily record's annual maxima say, or None. `error` is each day's, and `l_cv` serves a short one."""
    if not (years := len(days := annual_maximum_days(flows))) or not flows.values[days].any():
        return None
    maxima_m3s, day_error = flows.values[days] * area_ratio**AREA_EXPONENT, np.broadcast_to(error, len(flows))[days]
    sample, l_cv_error = l_moments(maxima_m3s), np.inf
    shared_error = np.hypot(day_error.mean(), ERROR_PER_LOG_AREA_RATIO * np.log(area_ratio))  # that no years lessen
    misses_floods = _is_cut_off(flows) or flows.values[days].mean() < MIN_FLOOD_RATIO * flows.mean()
    if years >= MIN_L_CV_YEARS:
        l_cv, l_cv_error = max(sample.l_cv, MIN_L_CV), np.hypot(LOG_L_CV_ERROR / np.sqrt(years), shared_error / 2)
        misses_floods |= sample.l_cv < MIN_L_CV
    errors = np.array([np.hypot(SPREAD_PER_L_CV * l_cv / np.sqrt(years), shared_error), l_cv_error])
    stands_alone = years >= LONG_RECORD_YEARS and shared_error <= MAX_TRUSTED_ERROR
    return Source(name, np.log([sample.mean, l_cv]), errors, tuple(maxima_m3s), stands_alone, misses_floods)
