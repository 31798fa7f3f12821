"""The verification of any method's flows against those measured at the site."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
import numpy as np
from ..core import N_, Array, FlowText, Joined, Mask, Message, Series, flow_unit_for
from ..core.notices import Notice, Severity, Symptom, severity_above
from ..curves.duration import duration_curve_m3s
from ..curves.fit import CurveFit, Fit, compare_curves, compare_flows, robust_deviation
from ..methods.shared import FlowEstimate, concurrent_flows_m3s, log_floor_m3s
from ..records import Records, monthly_means, notices_for_steps

# These limits are judgements.
MIN_COMPARED_GAUGINGS = 5
OUTLIER_DEVIATIONS, OUTLIER_RATIO = 2.5, 3.0
LOW_OUTLIER_FACTOR = 1.5  # a storm at the gauge often misses the stream, or reaches it after the visit
TRICKLE_SHARE = 0.25  # of the usual flow: added to both sides, since no model gets a trickle right
OTHER_YEAR_RATIO = 2.0
POOR_TYPICAL_RATIO = 1.6
POOR_BIAS_RATIO, WRONG_INPUT_BIAS_RATIO = 1.4, 3.0
LOW_FLOW_PCT = 70


class GaugingCheck:
    """Each gauging beside the method's flow for its date. One whose weather is unknown is never an outlier."""

    def __init__(self, measured: Series, estimate: FlowEstimate, flows: Series | None) -> None:
        modelled = estimate.expected_at_gaugings_m3s
        if modelled is None:
            modelled = flows.at(measured.times) if flows else np.full(len(measured), np.nan)
        self.measured, self.modelled_m3s = measured, modelled
        self.matched: Mask = ~np.isnan(modelled)  # the method has a flow for the date, and can have been fitted to it
        # Whether the modelled flow is that of the gauging's own day, not just usual for the time of year.
        self.by_date: Mask = self.matched & (estimate.dated_flows is not None)
        if estimate.weather_known_at_gaugings is not None:
            self.by_date &= estimate.weather_known_at_gaugings
        self.outlier = find_outliers(measured.values, np.where(self.by_date, modelled, np.nan))


@dataclass(frozen=True)
class Verification:
    gaugings: GaugingCheck | None = None
    at_gaugings: Fit | None = None
    on_record: Fit | None = None
    on_record_curve: CurveFit | None = None  # also for a method that gives only a curve
    notices: tuple[Notice, ...] = ()


def verify(estimate: FlowEstimate, records: Records) -> Verification:
    """Return the fit of an estimate to the gaugings and to the flow record, with warnings where it is poor."""
    check = at_gaugings = on_record = on_curve = None
    notices, poor = [], []
    predicted = estimate.dated_modelled
    flows = predicted or estimate.dated_flows
    if records.gaugings:
        measured = records.gaugings
        check = GaugingCheck(measured, estimate, flows)
        modelled = np.where(check.by_date, check.modelled_m3s, np.nan)
        at_gaugings = compare_flows(measured.values, modelled)
        poor = _poor_fit_notices(measured.values, check.modelled_m3s if estimate.is_typical_year else modelled)
        notices += _outlier_notices(check) + poor
        if flows and not check.matched.any():
            notices += _by_month_notices(measured, flows)
        if predicted or estimate.expected_at_gaugings_m3s is not None:
            notices += [] if estimate.is_typical_year else _unmatched_notices(check)
            notices += [] if records.flow else _low_flow_notices(check, estimate)
    if records.flow and predicted:
        recorded, modelled = concurrent_flows_m3s(records.flow, predicted)
        on_record = compare_flows(recorded, modelled)
        on_curve = on_record.curve if on_record else None
        notices += [] if poor else _poor_fit_notices(recorded, modelled)
    elif records.flow and records.flow.present.any() and not flows:
        on_curve = compare_curves(duration_curve_m3s(records.flow.values), estimate.curve.flow_m3s)
        if estimate.flows and estimate.is_typical_year and not (poor or estimate.is_given):
            notices += _poor_fit_notices(monthly_means(records.flow), monthly_means(estimate.flows))
    return Verification(check, at_gaugings, on_record, on_curve, tuple(notices))


def _unmatched_notices(check: GaugingCheck) -> list[Notice]:
    template = N_(
        "This method has no flow for the dates of some gaugings, and makes no use of them ({dates}). Check the dates, "
        "or choose the ensemble, which counts every gauging."
    )
    return notices_for_steps(check.measured, ~check.matched, "gaugings_outside_estimate", Severity.CAUTION, template)


def _low_flow_notices(check: GaugingCheck, estimate: FlowEstimate) -> Iterator[Notice]:
    """Yield a warning if no gauging was made at a flow of Q70 or less."""
    on_the_day_m3s = np.where(check.by_date, check.modelled_m3s, check.measured.values)[check.matched]
    if len(on_the_day_m3s) and on_the_day_m3s.min() > estimate.curve.at(LOW_FLOW_PCT):
        yield Symptom.caution("no_low_flow_gauging")


def find_outliers(measured_m3s: Array, modelled_m3s: Array) -> Mask:
    """Return the mask of the flows that miss the model by far more than the others, and by over a factor of three."""
    if np.sum(~np.isnan(measured_m3s + modelled_m3s)) < MIN_COMPARED_GAUGINGS:
        return np.zeros(len(measured_m3s), dtype=bool)
    residuals = _log_residuals(measured_m3s, modelled_m3s, TRICKLE_SHARE * float(np.nanmedian(modelled_m3s)))
    excess = residuals - np.nanmedian(residuals)
    limit = max(OUTLIER_DEVIATIONS * robust_deviation(excess), math.log(OUTLIER_RATIO))
    plain = _log_residuals(measured_m3s, modelled_m3s)  # the added trickle would hide a flow ten times too small
    too_low = (-excess > limit) & (np.nanmedian(plain) - plain > limit + math.log(LOW_OUTLIER_FACTOR))
    return np.asarray((excess > limit) | too_low)


def _log_residuals(measured_m3s: Array, modelled_m3s: Array, min_floor_m3s: float = 0.0) -> Array:
    """Return ln((measured + floor) / (modelled + floor)). The floor is at least 2% of the measured mean."""
    floor = max(log_floor_m3s(np.nan_to_num(measured_m3s)), min_floor_m3s)
    return np.log((measured_m3s + floor) / (modelled_m3s + floor))


def _outlier_notices(check: GaugingCheck) -> list[Notice]:
    if not check.outlier.any():
        return []
    unit = flow_unit_for(float(np.nanmean(check.modelled_m3s)))
    template = N_("{date} ({measured} measured, {modelled} expected)")
    outliers = []
    for index in np.flatnonzero(check.outlier)[:8]:
        date = str(check.measured.times[index].astype("datetime64[D]"))
        measured, modelled = FlowText(check.measured.values[index], unit), FlowText(check.modelled_m3s[index], unit)
        outliers.append(Message(template, date=date, measured=measured, modelled=modelled))
    return [Symptom.caution("outlying_gaugings", gaugings=Joined(outliers, "; "))]


def _poor_fit_notices(measured_m3s: Array, modelled_m3s: Array) -> list[Notice]:
    """Return a serious warning if the modelled flows are biased against the measured ones, or scatter widely."""
    residuals = _log_residuals(measured_m3s, modelled_m3s)
    if np.isnan(residuals).all():
        return []
    bias, typical = math.exp(np.nanmedian(residuals)), math.exp(np.nanmedian(abs(residuals)))
    if max(bias, 1 / bias) > POOR_BIAS_RATIO:
        both = ~np.isnan(residuals)  # trickles may differ many times over with nothing amiss, so the volumes must too
        less, more = sorted((measured_m3s[both].sum(), modelled_m3s[both].sum()))
        is_wrong = max(bias, 1 / bias) > WRONG_INPUT_BIAS_RATIO and more > WRONG_INPUT_BIAS_RATIO * less
        key = "site.area_km2" if is_wrong else None
        return [Symptom.serious("estimate_biased", key, ratio=bias)]
    if typical > POOR_TYPICAL_RATIO:
        return [Symptom.serious("estimate_fits_poorly", ratio=typical)]
    return []


def _by_month_notices(measured: Series, flows: Series) -> Iterator[Notice]:
    """Yield a notice that compares gaugings from other years with the estimate's median flow in their months."""
    medians_m3s = flows.to_pandas().groupby(flows.months).median()
    residuals = _log_residuals(measured.values, np.asarray(medians_m3s.reindex(measured.months)))
    if np.sum(~np.isnan(residuals)) >= MIN_COMPARED_GAUGINGS:
        ratio = math.exp(np.nanmedian(residuals))
        severity = severity_above(max(ratio, 1 / ratio), POOR_BIAS_RATIO, OTHER_YEAR_RATIO) or Severity.NOTE
        yield Symptom.of("gaugings_from_other_years", severity, ratio=ratio)
