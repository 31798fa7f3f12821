"""Checks of one series by itself. Impossible values are treated as missing, and other faults are only reported."""

import numpy as np
from ..core import N_, Array, LazyText, Mask, Notice, NumberText, Series, Severity, Step
from ..importing.common.reading import Kind
from ..study.climate import COLDEST_C, HOTTEST_C
from .repeats import stuck_steps
from .spans import notices_for_steps

# A little above the world's records for one day, ten days and a month.
MAX_RAIN_MM = {Step.DAY: 1900.0, Step.TEN_DAY: 6000.0, Step.MONTH: 9400.0}
MAX_EVAPORATION_MM_PER_DAY = 40.0  # a pan in a desert wind stays under this
MAX_FLOW_M3S = 400_000.0  # above the Amazon in flood
UNIT_JUMP_RATIO = 200  # a change of unit by 1,000, less what the river itself may do between two readings
PEAK_JUMP_RATIO = 30
COMPARED_VALUES = 365
# Means of a seasonal river jump that far every year, so they must stay there for longer than a season.
MIN_STRETCH_STEPS = {Step.DAY: 1, Step.TEN_DAY: 30, Step.MONTH: 10}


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
