"""Flaws in the measured flows that a count of them would hide. Any one of them rules out `firm`.

The limits are set so that sound records and campaigns on gauged rivers pass: see tests/benchmarks/weaknesses.py.
"""

from collections.abc import Iterator
import numpy as np
from ..core import MONTH_DAYS, N_, Array, FlowText, Mask, Message, NumberText, Series, Step, flow_unit_for
from ..core.notices import Notice, Severity, Weakness, severity_above, with_default_key
from ..curves.duration import DurationCurve
from ..curves.fit import robust_deviation
from ..methods.shared.observations import log_floor_m3s
from ..records import artefacts, date_ranges_text, month_list_text, monthly_means, true_runs, years_of_each_month
from ..records.artefacts import level_shift
from ..records.series_checks import copied_steps, independent_shares, near_copy_shares, stuck_steps
from .plausibility import MIN_GAUGED_MONTHS, MIN_VISITS, SEASON_MONTHS

FIRM_MEASUREMENTS = 8
USABLE_PCT = 30  # a usual plant takes no more than the flow that is reached on this share of the days
MAX_REPEATED_SHARE, MAX_INTERPOLATED_SHARE, MAX_FALSE_ZERO_SHARE = 0.15, 0.08, 0.04  # of a record
SERIOUS_UNMEASURED_SHARE = 0.4  # of a record, for any of those three
COVERED_MONTH_SHARE = 0.2  # of one year's days in a calendar month
MIN_YEARS_FOR_SEASONS = 3
MIN_MONTH_COVERAGE = 0.45  # of the best-covered months'
MAX_SEASONAL_BIAS = 0.08  # of the usable flow, from what it is with every month counted alike
MIN_GAP_SHARE = 0.05
LONG_GAP_DAYS = 30  # a gap weighs by its length up to this, since its ends say little of the days further in
MAX_GAP_RANK_BIAS, GAP_BIAS_DEVIATIONS = 0.15, 3.5  # of the mean rank of the flows beside the gaps, from the middle
MAX_RECORD_RATIO, MAX_RECORD_SCATTER = 1.2, 1.4  # of gaugings against the record of the same days
STEADY_LOG_SD, NARROW_LOG_SD = 0.14, 0.3  # standard deviations of log flow; measuring alone gives 0.1
STRAY_DEVIATIONS, STRAY_SHARE = 4, 0.15  # so far out, so few of the gaugings do not count in that spread
MIN_UNGAUGED_MONTHS = 3  # that could hide another season
MIN_DATED_AS_MEANS, MEANS_SHARE = 12, 0.8  # of the gaugings, that are dated as means are
CERTAIN_DATED_AS_MEANS = 36  # fewer may well be visits on a fixed day, and keep their grade
LAST_MINUTE = 24 * 60 - 1  # of the day, when nobody gauges a stream
MINUTES_OF_MEANS = (0, 12 * 60, LAST_MINUTE)  # tables stamp their means at 00:00, 12:00 or 23:59
MONTH_END = 0
# The days by which tables date their means: the start, the middle or the end of each month, or of each ten days.
DAYS_OF_MEANS = ((1,), (14, 15, 16), (MONTH_END,), (1, 11, 21), (5, 15, 25), (10, 20, MONTH_END))


def measured_part(record: Series) -> Series:
    """Return the record without the values that are interpolated, repeated or written for a gap."""
    return record.with_values(np.where(np.any(_unmeasured_steps(record), axis=0), np.nan, record.values))


def _unmeasured_steps(record: Series) -> tuple[Mask, Mask, Mask]:
    """Return three masks: of days on straight lines, of stuck or copied steps, and of zeros that stand for a gap."""
    is_daily, flows = record.step is Step.DAY, record.values
    repeated = stuck_steps(record)[0] | copied_steps(record)
    if is_daily:
        repeated |= artefacts.flat_days(flows) | artefacts.pasted_days(flows)
    return artefacts.straight_days(flows) & is_daily, repeated, artefacts.false_zeros(flows) & is_daily


def covered_months(record: Series | None) -> list[int]:
    """Return the calendar months, from 1 to 12, in which a record has at least a fifth of a month of flows."""
    return (np.flatnonzero(years_of_each_month(record) >= COVERED_MONTH_SHARE) + 1).tolist() if record else []


def visit_shares(gaugings: Series) -> Array:
    """Return the share of one visit that each gauging counts for, once copies and near copies share theirs."""
    return np.minimum(independent_shares(gaugings), near_copy_shares(gaugings.values))


def record_weaknesses(record: Series, gaugings: Series | None, key: str, rain: Series | None = None) -> list[Notice]:
    """Return warnings on a flow record's flaws, such as unmeasured values or biased gaps. `key` is its study table."""
    unmeasured = list(_unmeasured_weaknesses(record))
    flaws = [*unmeasured, *_thin_seasons_weaknesses(record), *_biased_gaps_weaknesses(record)]
    if gaugings:
        flaws += _disagreement_weaknesses(record, gaugings)
    if record.step is Step.DAY and not unmeasured:  # values that were not measured would set these off too
        flaws += _daily_record_weaknesses(record, rain)
    return with_default_key(key, flaws)


def _unmeasured_weaknesses(record: Series) -> Iterator[Notice]:
    """Yield a warning for each way in which much of a record was not measured: interpolated, repeated or zero."""
    repeated = N_(
        "{share:.0%} of the flow record only repeats earlier values, or nearly so, as from a stuck logger or cells "
        "copied down ({dates}). Delete what was not measured. If the flow really is that steady, give it as a known "
        "flow."
    )
    interpolated = N_(
        "{share:.0%} of the flow record runs in straight lines, as when gaps are filled or days are drawn between "
        "monthly figures ({dates}). Give only the values that were measured."
    )
    zeros = N_(
        "On {share:.0%} of its days the flow record drops to zero between good flows ({dates}). If 0 means that nothing"
        " was read, leave those cells empty."
    )
    straight_steps, repeated_steps, zero_steps = _unmeasured_steps(record)
    for code, template, steps, max_share in (
        ("record_interpolated", interpolated, straight_steps, MAX_INTERPOLATED_SHARE),
        ("record_repeats_values", repeated, repeated_steps, MAX_REPEATED_SHARE),
        ("record_has_false_zeros", zeros, zero_steps, MAX_FALSE_ZERO_SHARE),
    ):
        share = float(record.days[steps].sum() / record.days[record.present].sum())
        if severity := severity_above(share, max_share, SERIOUS_UNMEASURED_SHARE):
            yield Weakness(code, severity, Message(template, share=share, dates=date_ranges_text(record, steps)))


def _daily_record_weaknesses(record: Series, rain: Series | None) -> Iterator[Notice]:
    """Yield warnings where a daily record looks smoothed, is cut off by its sensor, or shifts in level."""
    if artefacts.is_smoothed(record.values):
        yield Weakness.caution("record_smoothed")
    if (floor_m3s := artefacts.sensor_floor(record.values)) is not None:
        yield Weakness.caution("record_has_sensor_floor", flow=FlowText(floor_m3s))
    if shift := level_shift(record, rain):
        day, ratio = shift
        yield Weakness.caution(
            "record_level_shifts", year=str(record.times[day].astype("datetime64[Y]")), ratio=NumberText(ratio, 2)
        )


def _thin_seasons_weaknesses(record: Series) -> Iterator[Notice]:
    """Yield a warning if a record of several years has few days in some calendar months."""
    years = years_of_each_month(record)
    best = float(np.sort(years)[-3])
    if best < MIN_YEARS_FOR_SEASONS:
        return
    usable = record.with_values(np.minimum(record.values, np.nanquantile(record.values, 1 - USABLE_PCT / 100)))
    even_m3s = float(np.average(monthly_means(usable), weights=MONTH_DAYS))  # with every month counted alike
    is_biased = even_m3s > 0 and abs(usable.mean() / even_m3s - 1) > MAX_SEASONAL_BIAS
    # Where uneven months bias the curve, any month that has fewer days than the average is to blame.
    min_years = years.mean() if is_biased else MIN_MONTH_COVERAGE * best
    if thin_months := (np.flatnonzero(years < min_years) + 1).tolist():
        yield Weakness.caution("record_lacks_seasons", months=month_list_text(thin_months))


def _biased_gaps_weaknesses(record: Series) -> Iterator[Notice]:
    """Yield a warning if the record's gaps start and end mostly at low flows, or mostly at high ones."""
    starts, ends = true_runs(~record.present)
    inner = (starts > 0) & (ends < len(record))
    if np.mean(~record.present) < MIN_GAP_SHARE or not inner.any():
        return
    ranks = record.to_pandas().rank(pct=True).to_numpy()
    beside = (ranks[starts[inner] - 1] + ranks[ends[inner]]) / 2
    weights = np.minimum((ends - starts)[inner] * record.days.mean(), LONG_GAP_DAYS)
    bias = float(np.average(beside, weights=weights)) - 0.5
    effective_count = weights.sum() ** 2 / (weights**2).sum()
    limit = max(MAX_GAP_RANK_BIAS, GAP_BIAS_DEVIATIONS / np.sqrt(12 * effective_count))
    if bias <= -limit:
        yield Weakness.caution("gaps_at_low_flow")
    elif bias >= limit:
        yield Weakness.caution("gaps_at_high_flow")


def _disagreement_weaknesses(record: Series, gaugings: Series) -> Iterator[Notice]:
    """Yield a warning if the gaugings are biased against a daily record of the same days, or scatter about it."""
    logged_m3s = record.at(gaugings.times)
    paired = ~np.isnan(logged_m3s)
    if record.step is not Step.DAY or not paired.any():
        return
    floor_m3s = log_floor_m3s(logged_m3s[paired])
    residuals = np.log((gaugings.values[paired] + floor_m3s) / (logged_m3s[paired] + floor_m3s))
    allowance = 0.3 / paired.sum()  # a few gaugings may be out by chance
    bias, scatter = float(np.median(residuals)), float(np.median(abs(residuals)))
    if abs(bias) > np.log(MAX_RECORD_RATIO) + allowance:
        yield Weakness.caution("gaugings_contradict_record", ratio=float(np.exp(bias)))
    elif scatter > np.log(MAX_RECORD_SCATTER) + allowance:
        yield Weakness.caution("gaugings_scatter_about_record")


def gauging_weaknesses(gaugings: Series, curve: DurationCurve, record: Series | None = None) -> list[Notice]:
    """Return warnings on gaugings that are repeated or, with no record of most months, steady or dated like means."""
    is_alone = len(covered_months(record)) <= SEASON_MONTHS
    notices: list[Notice] = []
    visits = float(visit_shares(gaugings).sum())
    if len(gaugings) - visits > len(gaugings) / 4:
        template = N_(
            "The {count} gaugings count as {visits:.0f}, since many share a day or repeat one value. Check that none "
            "was entered twice or copied down."
        )
        text = Message(template, count=len(gaugings), visits=visits)
        kind = Weakness if is_alone and visits < FIRM_MEASUREMENTS else Notice
        notices.append(kind("gaugings_repeated", Severity.CAUTION, text, "gaugings"))
    if is_alone:
        notices += _steady_flow_weaknesses(gaugings, curve) + _dated_as_means_notices(gaugings)
    return notices


def _dated_as_means_notices(gaugings: Series) -> list[Notice]:
    """Return a warning if the gaugings are dated like monthly or ten-day means, and have no time of day."""
    dates = gaugings.times.astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    is_month_end = (dates + np.timedelta64(1, "D")).astype("datetime64[M]") > months
    days = np.where(is_month_end, MONTH_END, (dates - months).astype(int) + 1)
    minutes = (gaugings.times - dates) / np.timedelta64(1, "m")
    is_untimed = np.isin(minutes, MINUTES_OF_MEANS)
    count = max(len(np.unique(dates[is_untimed & np.isin(days, usual)])) for usual in DAYS_OF_MEANS)
    if count < max(MIN_DATED_AS_MEANS, MEANS_SHARE * len(gaugings)):
        return []
    template = N_(
        "{count} gaugings fall on the same days of the month. Are they monthly or ten-day means? Means hide the dry "
        "days and overstate the energy: give them as a flow record. If they are real visits, add the time of day to "
        "their dates, such as 09:30."
    )
    is_certain = count >= CERTAIN_DATED_AS_MEANS or np.sum(minutes == LAST_MINUTE) >= MIN_DATED_AS_MEANS
    kind = Weakness if is_certain else Notice
    return [kind("gaugings_may_be_means", Severity.CAUTION, Message(template, count=count), "gaugings")]


def _steady_flow_weaknesses(gaugings: Series, curve: DurationCurve) -> list[Notice]:
    """Return a warning if the gaugings hardly vary, as on a spring or a regulated river."""
    days, months = np.unique(gaugings.times.astype("datetime64[D]")), np.unique(gaugings.months)
    if len(days) < MIN_VISITS or len(months) < MIN_GAUGED_MONTHS or not gaugings.values.all():
        return []
    logs = np.log(gaugings.values)
    distances = abs(logs - np.median(logs))  # one or two far from all the rest, as in a flood, do not count
    furthest_kept = np.sort(distances)[-1 - max(int(STRAY_SHARE * len(logs)), 1)]
    flows_m3s = gaugings.values[distances <= max(furthest_kept, STRAY_DEVIATIONS * robust_deviation(distances))]
    q50_m3s = curve.at(50)
    excludes_q50 = len(months) > SEASON_MONTHS and not gaugings.values.min() < q50_m3s < gaugings.values.max()
    if np.log(flows_m3s).std(ddof=1) > (NARROW_LOG_SD if excludes_q50 else STEADY_LOG_SD):
        return []
    ungauged = np.setdiff1d(np.arange(1, 13), months).tolist()
    otherwise = Message("Otherwise check how the gaugings were made.")
    if len(ungauged) >= MIN_UNGAUGED_MONTHS:
        otherwise = Message("Otherwise measure it in the other months ({months}).", months=month_list_text(ungauged))
    low, high = (FlowText(end_m3s, flow_unit_for(q50_m3s)) for end_m3s in (flows_m3s.min(), flows_m3s.max()))
    median_m3s = float(np.median(flows_m3s))  # the verdict offers it as a known flow
    return [
        Weakness.caution(
            "gaugings_hardly_vary", "flow.constant_m3s", low=low, high=high, otherwise=otherwise, median_m3s=median_m3s
        )
    ]
