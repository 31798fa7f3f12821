"""The design flood: the daily means and peaks of each return period, which docs/flood.md explains."""

from dataclasses import replace
import numpy as np
from ..core import Array, FlowText, Notice
from ..curves.duration import DurationCurve
from ..records.records import Records
from ..study import Study
from .customary import Estimate, customary_estimates, marks_estimate
from .formulas import fuller_peak_ratio
from .frequency import GUMBEL_L_SKEWNESS, LMoments, l_moments
from .result import Flood, FloodCurve, flood_notices, observed_notices, observed_peaks, weir_notices
from .sources import SKEWNESS_PER_L_CV, Source, flood_sources

RETURN_YEARS = (2, 5, 10, 20, 50, 100)
MIN_FLOOD_OVER_Q1 = 5  # for a design flood that nothing else checks (a judgement)
RANGE_Z_SCORE = 1.645  # of the 5% and 95% limits
PEAK_RATIO_ERROR = 0.35  # the standard error of the log of Fuller's ratio, as a share of that log (a judgement)
SKEWNESS_ERROR, REGIONAL_SKEWNESS_YEARS = 0.08, 40  # the regional L-skewness counts as so many years (judgements)


def design_flood(
    study: Study, records: Records, curve: DurationCurve, mean_m3s: float, *, from_ensemble: bool
) -> Flood | None:
    """Return the floods at the intake, given a method's duration curve and mean flow, or None if none is known."""
    if not (area_km2 := study.site.area_km2):
        if not study.flood.design_peak_m3s:
            return None
        own, observed = Flood(study.flood), observed_peaks(study, records, marks_estimate(study.flood))
        notices = [*observed_notices(own, observed), *weir_notices(own)]
        if own.design_peak_m3s < MIN_FLOOD_OVER_Q1 * (q1_m3s := curve.at(1)):
            key, flow = "flood.design_peak_m3s", FlowText(q1_m3s)
            notices.append(Notice.caution("chosen_flood_near_usual_flow", key, times=MIN_FLOOD_OVER_Q1, flow=flow))
        return replace(own, notices=tuple(notices))
    return_years = tuple(sorted({*RETURN_YEARS, study.flood.return_years}))
    found, ratio = flood_sources(study, records, curve, mean_m3s, from_ensemble), fuller_peak_ratio(area_km2)
    sound = [source for source in found if not source.misses_floods]
    sources = tuple(sound[:1] if sound[0].stands_alone else sound)
    daily_m3s, errors = _daily_floods(sources, curve.at(1), np.array(return_years))
    peak = _with_range(daily_m3s * ratio, peak_errors := np.hypot(errors, PEAK_RATIO_ERROR * np.log(ratio)))
    estimates = customary_estimates(study, records, area_km2, return_years)
    by_formula = [[other for other in others if other.code != "marks"] for others in estimates.values()]
    if by_formula[0] and not sources[0].stands_alone:
        peak = _raised_towards(by_formula, peak, peak_errors)
    observed = observed_peaks(study, records, customary := estimates[study.flood.return_years])
    observed_m3s = max((one.peak_m3s for one in observed.values()), default=0)
    flood = Flood(study.flood, return_years, _with_range(daily_m3s, errors), peak, sources, customary, observed_m3s)
    return replace(flood, notices=tuple(flood_notices(flood, found, observed, study)))


def _raised_towards(by_formula: list[list[Estimate]], peak: FloodCurve, log_errors: Array) -> FloodCurve:
    """Return the peaks and limits, each averaged in logs with that of its period's formulas where theirs is higher."""
    formula_error = float(np.mean([other.log_error for other in by_formula[0]]))
    formula_m3s = np.array([np.mean([other.peak_m3s for other in others]) for others in by_formula])
    weights = log_errors**2 / (log_errors**2 + formula_error**2)
    ratios = np.maximum(np.divide(_with_range(formula_m3s, formula_error), peak), 1)
    return FloodCurve(*np.maximum.accumulate(np.multiply(peak, ratios**weights), axis=1))


def _daily_floods(sources: tuple[Source, ...], q1_m3s: float, return_years: Array) -> tuple[Array, Array]:
    """Return the GEV's floods in m3/s and the errors of their logs. Sources weigh as the inverse of their variance."""
    weights = np.array([source.errors for source in sources]) ** -2
    mean_m3s, l_cv = np.exp(np.average([source.logs for source in sources], axis=0, weights=weights)).tolist()
    mean_error, l_cv_error = weights.sum(axis=0) ** -0.5
    skewness, best = max(SKEWNESS_PER_L_CV * l_cv, GUMBEL_L_SKEWNESS), sources[0]
    if best.stands_alone:
        own_share = len(best.maxima_m3s) / (len(best.maxima_m3s) + REGIONAL_SKEWNESS_YEARS)
        skewness += (l_moments(np.array(best.maxima_m3s)).l_skewness - skewness) * own_share
    gev = LMoments(max(mean_m3s, q1_m3s), l_cv, min(skewness, 0.5))
    others = gev._replace(l_cv=l_cv * np.exp(l_cv_error)), gev._replace(l_skewness=gev.l_skewness - SKEWNESS_ERROR)
    changes = [other.quantiles(return_years) / gev.quantiles(return_years) - 1 for other in others]
    return gev.quantiles(return_years), np.hypot(mean_error, np.log1p(np.abs(changes)).sum(axis=0))


def _with_range(flows_m3s: Array, log_errors: Array | float) -> FloodCurve:
    """Return the floods with their 90% range, whose limits never fall as the return period grows."""
    factors = np.exp(RANGE_Z_SCORE * log_errors)
    return FloodCurve(flows_m3s, np.maximum.accumulate(flows_m3s / factors), np.maximum.accumulate(flows_m3s * factors))
