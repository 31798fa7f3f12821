"""Checks of one series by itself. Impossible values count as missing; repeats and other faults are reported."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from ..core import N_, Array, LazyText, Mask, Notice, NumberText, Series, Severity, Step
from ..importing.common.reading import Kind
from ..study.climate import COLDEST_C, HOTTEST_C
from .spans import notices_for_steps, repeat_lengths, run_days, true_runs

# A little above the world's records for one day, ten days and a month.
MAX_RAIN_MM = {Step.DAY: 1900.0, Step.TEN_DAY: 6000.0, Step.MONTH: 9400.0}
MAX_EVAPORATION_MM_PER_DAY = 40.0  # a pan in a desert wind stays under this
MAX_FLOW_M3S = 400_000.0  # above the Amazon in flood
UNIT_JUMP_RATIO = 200  # a change of unit by 1,000, less what the river itself may do between two readings
PEAK_JUMP_RATIO = 30
COMPARED_VALUES = 365
# Means of a seasonal river jump that far every year, so they must stay there for longer than a season.
MIN_STRETCH_STEPS = {Step.DAY: 1, Step.TEN_DAY: 30, Step.MONTH: 10}
MIN_STUCK_STEPS, STUCK_PROBABILITY = 7, 1e-8  # a stuck run is at least so long, and less likely than this by chance
MAX_STEADY_DAYS = 45  # in drought or under ice, sound records hold one low value for weeks
MAX_DRY_DAYS = 400  # a stream that is worth a plant flows at some time in every year
HELD_STEPS, HELD_SHARE = 5, 0.5  # of the higher flows: no stream holds so many of them for so long
COPIED_STEPS, COPIED_DISTINCT = 12, 9  # so many values in a row, with so many different, do not recur by chance
MAX_DISTINCT_SHARE = 0.55  # of the gaugings: with so few different values, the equal ones are copies
NEAR_COPY_RATIO, NEAR_COPY_SPACING = 1.03, 0.2  # between two gaugings; and as a share of their usual spacing


def drop_impossible_values(series: Series, kind: Kind, record: LazyText | str, notices: list[Notice]) -> Series | None:
    """Return the series with impossible values as NaN and empty ends cut off, or None if none is left. Add notices."""
    low = COLDEST_C if kind is Kind.TEMPERATURE else 0
    high: Array | float = HOTTEST_C if kind is Kind.TEMPERATURE else MAX_FLOW_M3S
    if kind is Kind.RAIN:
        high = MAX_RAIN_MM[series.step]
    elif kind is Kind.PET:
        high = MAX_EVAPORATION_MM_PER_DAY * series.days
    impossible = (series.values < low) | (series.values > high)
    if count := impossible.sum():
        text = N_(
            "{record}: impossible values, such as {value:g}, are treated as missing ({dates}). "
            "Check them and the unit in the file."
        )
        severity = Severity.SERIOUS if count > 0.05 * series.present.sum() else Severity.CAUTION
        values = {"record": record, "value": series.values[impossible][0]}
        notices += notices_for_steps(series, impossible, "impossible_values", severity, text, **values)
    if not len(kept := np.flatnonzero(series.present & ~impossible)):
        notices.append(Notice.serious("no_usable_values", record=record))
        return None
    span = slice(kept[0], kept[-1] + 1)
    return Series(series.step, series.times[span], np.where(impossible, np.nan, series.values)[span])


def thousandfold_jump_notices(series: Series, record: LazyText | str) -> list[Notice]:
    """Return a warning with the dates at which the values jump about a thousandfold and stay there."""
    positive = np.flatnonzero(series.values > 0)
    logs = np.log(series.values[positive])
    edges = np.concatenate(([0], np.flatnonzero(np.abs(np.diff(logs)) > np.log(UNIT_JUMP_RATIO)) + 1, [len(logs)]))
    steps = np.zeros(len(series), dtype=np.bool_)
    for start, jump, end in zip(edges, edges[1:], edges[2:], strict=False):
        before, after = logs[start:jump][-COMPARED_VALUES:], logs[jump:end][:COMPARED_VALUES]
        if min(len(before), len(after)) < MIN_STRETCH_STEPS[series.step]:
            continue
        low, high = (before, after) if logs[jump] > logs[jump - 1] else (after, before)
        # A flood on a nearly dry river jumps as far, but it ebbs, and floods came before it.
        medians_differ = np.median(high) - np.median(low) > np.log(UNIT_JUMP_RATIO)
        steps[positive[jump]] = medians_differ and high.max() - low.max() > np.log(PEAK_JUMP_RATIO)
    template = N_("{record}: the values jump about a thousandfold ({dates}). Check the unit and decimal mark there.")
    return notices_for_steps(series, steps, "thousandfold_jump", Severity.SERIOUS, template, record=record)


def stuck_notices(series: Series, stuck: Mask, record: LazyText | str) -> list[Notice]:
    """Return a caution with the dates of the steps that are marked as stuck, if there are any."""
    template = N_(
        "{record}: the same value is repeated many times in a row ({dates}). "
        "Check for a stuck instrument or a value copied down, and delete what was not measured."
    )
    return notices_for_steps(series, stuck, "stuck_values", Severity.CAUTION, template, record=record)


def flow_record_notices(flow: Series, record: LazyText | str) -> list[Notice]:
    """Return notices of a flow record's gaps, changes of unit and stuck values."""
    share_pct = 100 * float(np.average(~flow.present, weights=flow.days))
    template = N_("{record}: {share}% of the record is missing ({dates}).")
    severity = Severity.CAUTION if share_pct > 20 else Severity.NOTE
    share = NumberText(share_pct, 2)
    notices = notices_for_steps(flow, ~flow.present, "flow_record_gaps", severity, template, record=record, share=share)
    stuck, steady = stuck_steps(flow)
    notices += thousandfold_jump_notices(flow, record) + stuck_notices(flow, stuck, record)
    template = N_("{record}: a low flow stays exactly the same for days ({dates}). It may be steady, or not measured.")
    return notices + notices_for_steps(flow, steady, "constant_low_flow", Severity.NOTE, template, record=record)


def stuck_steps(flow: Series) -> tuple[Mask, Mask]:
    """Return two masks: the steps at which a value is stuck, and those at which a low flow may merely be steady."""
    repeated = _improbable_runs(flow)
    is_low = repeated & (flow.values < np.nanmedian(flow.values))
    steady = is_low & (run_days(flow, is_low) < MAX_STEADY_DAYS)
    is_dry_too_long = run_days(flow, flow.values == 0) > MAX_DRY_DAYS
    is_held = (repeat_lengths(flow.values) >= HELD_STEPS) & (flow.values > 0)
    higher = flow.values >= max(float(np.nanmedian(flow.values)), 1e-12)
    is_mostly_held = is_held[higher].sum() > HELD_SHARE * higher.sum()  # as when a weekly reading is copied down
    stuck = (repeated & ~steady) | (is_held & is_mostly_held) | is_dry_too_long
    return stuck, steady & ~stuck


def _improbable_runs(flow: Series) -> Mask:
    """Return a mask of the runs of one value that are too long to be chance."""
    same = np.diff(flow.values) == 0
    stuck = np.zeros(len(flow), dtype=np.bool_)
    for start, end in zip(*true_runs(same & (flow.values[1:] > 0)), strict=True):
        if end - start + 1 < MIN_STUCK_STEPS:
            continue
        others = flow.present[1:] & flow.present[:-1]
        others[start:end] = False
        near_in_time = others.copy()
        near_in_time[: max(start - 30, 0)] = near_in_time[end + 30 :] = False
        near_in_size = others & (np.abs(flow.values[1:] - flow.values[start]) < 0.2 * flow.values[start])
        # Slow rivers and rounding repeat values by nature, so a run is judged by the steps that are like it.
        repeat_probability = max((same[peers].sum() + 1) / (peers.sum() + 5) for peers in (near_in_time, near_in_size))
        is_improbable = repeat_probability ** (end - start) < STUCK_PROBABILITY
        stuck[start : end + 1] = is_improbable or flow.days[start:end].sum() > MAX_DRY_DAYS
    return stuck


def copied_steps(flow: Series) -> Mask:
    """Return a mask of the stretches that repeat an earlier one exactly, as when one year is pasted into others."""
    copied = np.zeros(len(flow), dtype=np.bool_)
    if len(flow) < 2 * COPIED_STEPS:
        return copied
    windows = sliding_window_view(flow.values, COPIED_STEPS)
    # A recession through rounded values can recur by nature, so a stretch must both rise and fall.
    changes = np.diff(windows, axis=1)
    is_varied = (np.count_nonzero(changes, axis=1) >= COPIED_DISTINCT) & (changes > 0).any(axis=1)
    starts = np.flatnonzero(is_varied & (changes < 0).any(axis=1) & ~np.isnan(changes).any(axis=1))
    fingerprints = (windows[starts] * np.sqrt(np.arange(2.0, COPIED_STEPS + 2))).sum(axis=1)
    later = np.delete(starts, np.unique(fingerprints, return_index=True)[1])
    copied[later[:, None] + np.arange(COPIED_STEPS)] = True
    return copied


def independent_shares(flows: Series) -> Array:
    """Return each flow's weight: 1 / n for n gaugings of one day or one copied value, and 1 for any other flow."""
    if flows.step is not Step.SPOT or not len(flows):
        return np.ones(len(flows))
    _days, day, on_day = np.unique(flows.times.astype("datetime64[D]"), return_inverse=True, return_counts=True)
    values, value, with_value = np.unique(flows.values, return_inverse=True, return_counts=True)
    flowing = flows.values > 0  # a dry stream is rightly zero at every visit
    has_copies = np.count_nonzero(values) <= MAX_DISTINCT_SHARE * flowing.sum()
    return np.asarray(1 / np.maximum(on_day[day], np.where(flowing & has_copies, with_value[value], 1)))


def near_copy_shares(flows: Array) -> Array:
    """Return each gauging's weight: 1 / n in a group of n almost equal flows, or all 1 unless such groups prevail."""
    shares, flowing = np.ones(len(flows)), np.flatnonzero(flows > 0)
    if len(flowing) < 2:
        return shares
    order = flowing[np.argsort(flows[flowing])]
    spacings = np.diff(np.log(flows[order]))
    usual_spacing = np.ptp(np.quantile(np.log(flows[order]), [0.1, 0.9])) / (0.8 * len(spacings))  # without a flood
    # Many gaugings crowd by nature, so a group must also be far tighter than their usual spacing.
    group = np.cumsum(np.r_[False, spacings > min(np.log(NEAR_COPY_RATIO), NEAR_COPY_SPACING * usual_spacing)])
    if len(sizes := np.bincount(group)) <= len(flowing) / 2:
        shares[order] = 1 / sizes[group]
    return shares
