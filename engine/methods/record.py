"""The duration curve of a measured flow record, with no model, and the 90% range that its length leaves."""

import numpy as np
from ..core import N_, Array, InputError, Message, Progress, Series
from ..curves import duration
from ..curves.duration import EXCEEDANCE_PCT, LIKELY_CURVE_COUNT, DurationCurve, duration_curve_m3s
from ..records.records import Records
from ..study import Study
from .shared import FlowEstimate, Input, Method, needs

SEED = 1951
MAX_JACKKNIFE_BLOCKS = 30
# Standard deviations of log flow. Set on gauged rivers by tests/benchmarks/record_band.py.
PRIOR_YEAR_LOG_SD = 0.36  # of one year's curve about the long-term one
PRIOR_WEIGHT_YEARS = 2.0  # that prior value weighs as much as this many years of record
PERSISTENCE_FACTOR = 1.25  # wet and dry years come in runs
RATING_LOG_SD = 0.04
CORRELATION_LENGTH_PCT = 90.0  # points of the curve so far apart have errors with a correlation of 1 / e

LONG_RECORD_DAYS = 5 * 365
MAX_NEIGHBOUR_LENGTH_RATIO, MAX_RAIN_LENGTH_RATIO = 1.2, 2.0  # times as long as the record


def record_band(flows: Series) -> tuple[DurationCurve, Array]:
    """Return the record's curve with its 5% and 95% limits, and equally likely long-term curves, all in m³/s.

    The variance between years is the jackknife's, leaving out a year at a time (Efron and Tibshirani 1993, An
    Introduction to the Bootstrap, chapter 11). With few years it is drawn towards that of other rivers.
    """
    values = flows.values[flows.present]
    years = float(flows.days[flows.present].sum()) / 365
    best_m3s = duration_curve_m3s(values)
    floor_m3s = max(duration.LOG_FLOOR_SHARE * float(values.mean()), 1e-12)
    block_count = min(int(years + 0.05), MAX_JACKKNIFE_BLOCKS)
    variance = np.full(len(EXCEEDANCE_PCT), PRIOR_YEAR_LOG_SD**2)
    if block_count > 1:
        block = np.arange(len(values)) * block_count // len(values)
        logs = np.log([duration_curve_m3s(values[block != left_out]) + floor_m3s for left_out in range(block_count)])
        jackknife = np.pad((block_count - 1) * logs.var(axis=0) * years, 5, mode="edge")
        smoothed = np.convolve(jackknife, np.full(11, 1 / 11), mode="valid")  # that of one quantile is erratic
        total_weight = PRIOR_WEIGHT_YEARS + block_count - 1
        variance = (PRIOR_WEIGHT_YEARS * variance + (block_count - 1) * smoothed) / total_weight

    effective_years = years * min(years, 1)  # part of a year also lacks some seasons
    log_sd = np.minimum(np.sqrt(PERSISTENCE_FACTOR**2 * variance / effective_years + RATING_LOG_SD**2), 2)
    distance = (EXCEEDANCE_PCT[:, None] - EXCEEDANCE_PCT) / CORRELATION_LENGTH_PCT
    cholesky = np.linalg.cholesky(np.exp(-(distance**2)) + 1e-6 * np.eye(len(distance)))
    errors = np.random.default_rng(SEED).standard_normal((LIKELY_CURVE_COUNT // 2, len(distance))) @ cholesky.T
    logs = np.log(best_m3s + floor_m3s) + log_sd * np.vstack([errors, -errors])  # a row for each likely curve
    likely_m3s = -np.sort(-np.maximum(np.exp(logs) - floor_m3s, 0), axis=1)
    low_m3s, high_m3s = np.quantile(likely_m3s, duration.BAND_QUANTILES, axis=0)
    return DurationCurve(best_m3s, np.minimum(low_m3s, best_m3s), np.maximum(high_m3s, best_m3s)), likely_m3s


def suits(study: Study) -> bool:
    """Return whether the flow record has five years or more, and no neighbour's or rain record is much longer."""
    days, neighbour_days = needs.days_covered(study.flow_record), needs.days_covered(study.donor)
    if days < LONG_RECORD_DAYS:
        return False
    rain_days = max((needs.days_covered(gauge) for gauge in study.rain if gauge.record), default=0)
    return neighbour_days <= MAX_NEIGHBOUR_LENGTH_RATIO * days and rain_days <= MAX_RAIN_LENGTH_RATIO * days


def is_too_short(study: Study) -> bool:
    """Return whether the study lacks a flow record with enough values for a curve."""
    record = study.flow_record
    return not (record and record.data and record.data.series.present.sum() >= needs.MIN_CURVE_VALUES)


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the ranked flow record, with the 90% range that its length leaves."""
    flows = records.flow
    count = int(flows.present.sum()) if flows else 0
    if flows is None or count < needs.MIN_CURVE_VALUES:
        template = N_("A curve needs a record of at least {minimum} usable flows, and this one has {count}.")
        raise InputError(Message(template, minimum=needs.MIN_CURVE_VALUES, count=count), "flow")
    curve, likely = record_band(flows)
    basis = Message("The measured flows were ranked as they are. The range comes from the record's length.")
    return FlowEstimate(curve, flows.mean(), flows, basis=basis, likely_curves=likely, inputs_used=Input.FLOW_RECORD)


METHOD = Method(
    name="record",
    title=N_("The flow record alone"),
    summary=N_("Ranks the flows that were measured on this stream. Best where there are five years of them or more."),
    source=N_("Weibull plotting positions, i / (n + 1)."),
    needs=(needs.flow_record,),
    run=run,
    suits=suits,
)
