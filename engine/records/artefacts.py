"""Patterns that a faulty logger, a spreadsheet or a changed unit or rating leaves in daily flows, and rivers do not.

The limits are set on the records of gauged rivers, with and without such faults: see tests/benchmarks/weaknesses.py.
"""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from ..core import DAYS_PER_YEAR, Array, Indices, Mask, Series
from .seasons import per_day
from .spans import true_runs

FLAT_RATIOS = {91: 1.07, 181: 1.15, 365: 1.3}  # of the highest flow to the lowest, over so many days
STRAIGHT_SHARES = {8: 0.003, 29: 0.015}  # the greatest departure from a line, over its rise or fall in so many days
PATTERN_DAYS, PATTERN_TURNS, PATTERN_MATCH = 182, 30, 0.85  # its length, its fewest turns, the agreement of a copy
FLOWING_RANK, FLOWING_SHARE = 0.25, 0.1  # a stream dries up only from its lowest flows, or this share of its mean
MIN_JUDGED_DAYS = 365  # from which a record as a whole can be judged
MIN_TURNING_SHARE = 0.06  # of the days on which the flow changes; the slowest rivers have 0.14
WINDOW_DAYS, WINDOW_CORRELATION = range(7, 93), -0.15  # of a running mean; sound records reach -0.09
FLOOR_SHARE, FLOOR_SPREAD_RATIO = 0.15, 0.035  # the lowest days, and their spread in logs over the rest's
BLOCK_DAYS, MIN_BLOCKS = 30, 12  # the flows are averaged over blocks, of which either side needs so many
RAIN_MEMORY_DAYS = (10, 40, 150, 500)
MIN_RAIN_COVERAGE = 0.8  # of the record's days
MAX_AUTOCORRELATION = 0.9  # the correlation of one block's residual with the next
CLEAR_RATIO, CLEAR_T = 2.4, 7.0  # the least change, and its Student's t, that show a step by themselves
SUDDEN_RATIO, SUDDEN_T = 2.3, 4.0  # the same, where the flow also jumps from one day to the next
JUMP_RATIO, JUMPS_PER_YEAR = 1.8, 0.35  # the least such jump, and how seldom the record has one as isolated
LIKELY_T_SHARE = 0.8  # of the highest t: the step may lie at any split that reaches this


def flat_days(flows: Array) -> Mask:
    """Return a mask of the days in long stretches that hardly vary, as from a stuck logger that flickers or drifts."""
    flat, known = np.zeros(len(flows), dtype=np.bool_), np.flatnonzero(~np.isnan(flows))
    for days, ratio in FLAT_RATIOS.items():
        if len(known) >= days:
            windows = sliding_window_view(flows[known], days)
            is_flat = windows.max(axis=1) < ratio * windows.min(axis=1)
            flat[known] |= np.convolve(is_flat, np.ones(days)) > 0
    return flat


def straight_days(flows: Array) -> Mask:
    """Return a mask of the days on straight lines, as from interpolation. A longer line may be rounded more."""
    straight = np.zeros(len(flows), dtype=np.bool_)
    for days, share in STRAIGHT_SHARES.items():
        if len(flows) >= days:
            windows = sliding_window_view(flows, days)
            departure = abs(windows - np.linspace(windows[:, 0], windows[:, -1], days, axis=1)).max(axis=1)
            starts = np.flatnonzero(departure < share * abs(windows[:, -1] - windows[:, 0]))
            straight[starts[:, None] + np.arange(1, days - 1)] = True
    return straight


def pasted_days(flows: Array) -> Mask:
    """Return a mask of the half years that rise and fall on the same days as an earlier stretch, at any scale."""
    directions = np.sign(np.nan_to_num(np.diff(flows, prepend=np.nan)))
    pasted = np.zeros(len(flows), dtype=np.bool_)
    for start in range(PATTERN_DAYS, len(flows) - PATTERN_DAYS + 1, PATTERN_DAYS):
        pattern = directions[start : start + PATTERN_DAYS]
        if _count_turns(pattern) >= PATTERN_TURNS:
            best_match = np.correlate(directions[:start], pattern).max() / np.count_nonzero(pattern)
            pasted[start : start + PATTERN_DAYS] = best_match >= PATTERN_MATCH
    return pasted & ~np.isnan(flows)


def false_zeros(flows: Array) -> Mask:
    """Return a mask of the zeros between two ample flows, as when 0 is written for a missing value."""
    suspect, known = np.zeros(len(flows), dtype=np.bool_), np.flatnonzero(~np.isnan(flows))
    values = flows[known]
    if not (values > 0).any():
        return suspect
    flowing = values > max(np.quantile(values[values > 0], FLOWING_RANK), FLOWING_SHARE * values.mean())
    for start, end in zip(*true_runs(values == 0), strict=True):
        suspect[known[start:end]] = start > 0 and end < len(values) and flowing[start - 1] and flowing[end]
    return suspect


def is_smoothed(flows: Array) -> bool:
    """Return whether the flows hardly ever turn, or are a running mean."""
    directions, curvatures = (np.sign(np.nan_to_num(np.diff(flows, order))) for order in (1, 2))
    if min(np.count_nonzero(directions), np.count_nonzero(curvatures)) < MIN_JUDGED_DAYS:
        return False
    # A flood bends a running mean one way as it enters the window, and the other way as it leaves.
    lowest_correlation = min(curvatures[lag:] @ curvatures[:-lag] for lag in WINDOW_DAYS) / (curvatures @ curvatures)
    turning_share = _count_turns(directions) / np.count_nonzero(directions)
    return bool(turning_share < MIN_TURNING_SHARE or lowest_correlation < WINDOW_CORRELATION)


def sensor_floor(flows: Array) -> float | None:
    """Return the flow at which the lowest days pile up, in the unit of `flows`, or None if they vary normally."""
    if np.sum(~np.isnan(flows)) < MIN_JUDGED_DAYS:
        return None
    lowest, low, high = np.nanquantile(flows, [0.01, FLOOR_SHARE, 1 - FLOOR_SHARE])
    return float(low) if lowest > 0 and np.log(low / lowest) < FLOOR_SPREAD_RATIO * np.log(high / low) else None


def _count_turns(directions: Array) -> int:
    """Return how often a rise (1) follows a fall (-1) in these signs, or a fall a rise. Zeros are skipped."""
    return int(np.count_nonzero(np.diff(directions[directions != 0])))


def level_shift(flow: Series, rain: Series | None = None) -> tuple[int, float] | None:
    """Return the index of about the day on which the flow's level steps, and the ratio of after to before, or None.

    Log flow is regressed on the seasons, on the earlier rain where that is known, and on a step at each date in turn.
    """
    if not (flow.values > 0).any():
        return None
    logs = np.log(flow.values + 0.02 * np.median(flow.values[flow.values > 0]))  # so that a dry day has a log
    table = pd.DataFrame(np.column_stack([logs, *_predictors(flow, rain)])).dropna()
    by_block = table.groupby(table.index // BLOCK_DAYS)
    blocks = by_block.mean()[by_block.size() > BLOCK_DAYS // 2]
    if len(blocks) < 3 * MIN_BLOCKS or np.ptp(blocks[0]) < np.log(SUDDEN_RATIO):
        return None
    splits = np.arange(MIN_BLOCKS, len(blocks) - MIN_BLOCKS + 1)
    changes, t_values = _fit_steps(blocks.to_numpy(), splits)
    days = blocks.index.to_numpy()[splits] * BLOCK_DAYS
    best = int(t_values.argmax())
    day, change, t = int(days[best]), float(changes[best]), float(t_values[best])
    before, after = (np.nanquantile(part, [0.2, 0.95]) for part in np.split(logs, [day]))
    if (change * (after - before)).min() < 0:  # a unit or a rating moves the low and the high flows alike
        return None
    likely_days = days[(changes * change > 0) & (t_values > LIKELY_T_SHARE * t)]
    is_clear = abs(change) > np.log(CLEAR_RATIO) and t > CLEAR_T
    is_large = abs(change) > np.log(SUDDEN_RATIO) and t > SUDDEN_T
    is_sudden = is_large and _has_isolated_jump(np.sign(change) * logs, likely_days)
    return (day, float(np.exp(change))) if is_clear or is_sudden else None


def _predictors(flow: Series, rain: Series | None) -> list[Array]:
    """Return daily regressors for log flow: a constant, two annual harmonics, and logs of running means of any rain."""
    angle = 2 * np.pi * np.arange(len(flow)) / DAYS_PER_YEAR
    seasons = [np.ones(len(flow)), *(wave(harmonic * angle) for harmonic in (1, 2) for wave in (np.sin, np.cos))]
    rain_mm = pd.Series(per_day(rain).at(flow.times) if rain else np.full(len(flow), np.nan))
    mean_mm = rain_mm.mean()
    if rain_mm[flow.present].notna().mean() < MIN_RAIN_COVERAGE or not mean_mm:
        return seasons
    anomaly_mm = pd.Series(np.r_[0, (rain_mm - mean_mm).fillna(0)])  # the stores start from the mean
    recent_mm = (anomaly_mm.ewm(alpha=1 / days, adjust=False).mean().to_numpy()[1:] for days in RAIN_MEMORY_DAYS)
    return seasons + [np.where(rain_mm.isna(), np.nan, np.log(mm + 1.1 * mean_mm)) for mm in recent_mm]


def _fit_steps(table: Array, splits: Indices) -> tuple[Array, Array]:
    """Return, for each row in `splits`, the fitted step in log flow (column 0) there, and its absolute Student's t.

    The other columns are the regressors. The variance is inflated by (1 + r) / (1 - r) for the residuals' lag-one
    autocorrelation r, as for AR(1) errors. Source: Wilks (2011), Statistical Methods in the Atmospheric Sciences.
    """
    targets = np.column_stack([table[:, 0], np.arange(len(table))[:, None] >= splits])
    unexplained = targets - table[:, 1:] @ np.linalg.lstsq(table[:, 1:], targets, rcond=None)[0]
    logs, steps = unexplained[:, :1], unexplained[:, 1:]
    squares = (steps**2).sum(axis=0) + 1e-12
    changes = (steps * logs).sum(axis=0) / squares
    residuals = logs - steps * changes
    variance = residuals.var(axis=0) + 1e-12
    r = np.clip((residuals[1:] * residuals[:-1]).mean(axis=0) / variance, 0, MAX_AUTOCORRELATION)
    return changes, abs(changes) / np.sqrt(variance * (1 + r) / (1 - r) / squares)


def _has_isolated_jump(logs: Array, days: Indices) -> bool:
    """Return whether one of the record's most isolated one-day rises of log flow is near these days."""
    rises = np.diff(logs, prepend=np.nan)
    beside = np.convolve(abs(rises), [1, 1, 0, 1, 1], "same")  # a flood moves the days beside it too
    isolation = np.nan_to_num(rises / (beside + 0.1)) * (rises > np.log(JUMP_RATIO))
    best = isolation[np.clip(days[:, None] + np.arange(-BLOCK_DAYS, BLOCK_DAYS), 0, len(logs) - 1)].max()
    return bool(np.sum(isolation >= best) <= max(JUMPS_PER_YEAR * len(logs) / DAYS_PER_YEAR, 1))
