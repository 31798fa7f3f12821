"""Conversion of a logger's time stamps to seconds from its first reading."""

import numpy as np
from ..core import SECONDS_PER_DAY, Array, _
from ..importing.cells.date_cells import NO_CLOCK, clock_seconds, parse_date
from ..importing.cells.vocabulary import plain_words
from ..importing.common import Cell, Cells, Request

HALF_DAY_S = SECONDS_PER_DAY // 2
MAX_STEP_S = 300  # no salt wave is read this seldom
MAX_REPEATED_SHARE = 0.3  # with more repeated stamps, the clock is coarser than the logging interval


def time_of_day_s(cell: Cell) -> float:
    """Return the time in a cell as seconds since midnight, or NaN if it holds no time."""
    if (written := parse_date(cell)) and written[4] != NO_CLOCK:
        return written[4]
    return np.nan if (seconds := clock_seconds(cell)) is None else seconds


def stopwatch_s(cell: Cell) -> float:
    """Return the seconds in a cell of minutes and seconds, such as 25:30, even if a spreadsheet took it for hours."""
    minutes, colon, seconds = cell.strip().partition(":") if isinstance(cell, str) else ("", "", "")
    if colon and minutes.isdecimal() and seconds.isdecimal():
        return 60 * int(minutes) + int(seconds)
    clock_s = time_of_day_s(cell)
    return clock_s if clock_s % 60 else clock_s / 60


def elapsed_s(cells: Cells, heading: str, request: Request) -> Array:
    """Return the seconds from the earliest reading to each time stamp, with NaN where a cell holds no time."""
    # Only the clock is read, so that neither the order of day and month nor the word for "pm" needs to be known.
    if "mm ss" in plain_words(heading) and "hh" not in plain_words(heading):
        return np.array([stopwatch_s(cell) for cell in cells])
    times_s = np.array([time_of_day_s(cell) for cell in cells])
    known = ~np.isnan(times_s)
    if len(clock_s := times_s[known]) < 2:
        return times_s
    sign = -1 if (np.diff(clock_s) < 0).mean() > (np.diff(clock_s) > 0).mean() else 1  # the newest first
    steps = sign * np.diff(clock_s) % SECONDS_PER_DAY
    steps = np.where(steps % HALF_DAY_S < MAX_STEP_S, steps % HALF_DAY_S, steps)  # a 12-hour clock
    like_stopwatch = np.median(steps) >= MAX_STEP_S or (clock_s[0] < 3600 and not parse_date(cells[0]))
    if like_stopwatch and not (clock_s % 60).any():
        message = _(
            "The times in column {name} could be hours and minutes, or minutes and seconds. Head it Time (mm:ss), "
            "or write the times in seconds."
        )
        raise request.error(message.format(name=heading))
    seconds = np.append(0, np.cumsum(steps))
    if (steps == 0).mean() > MAX_REPEATED_SHARE:
        request.note(_("Readings with the same stamp were spread evenly up to the next one."))
        seconds = _spread_repeated_stamps(seconds)
    times_s[known] = seconds if sign > 0 else seconds[-1] - seconds
    return times_s


def _spread_repeated_stamps(seconds: Array) -> Array:
    """Return the times in s, with readings that share a stamp spaced evenly up to the next stamp."""
    if len(firsts := np.flatnonzero(np.diff(seconds) > 0) + 1) < 2:
        return seconds
    step_s = np.median(np.diff(seconds[firsts]) / np.diff(firsts))
    index = np.arange(len(seconds))
    outside = index - np.clip(index, firsts[0], firsts[-1])  # the first and last stamps may be only partly logged
    spread: Array = np.interp(index, firsts, seconds[firsts]) + step_s * outside
    return spread - float(spread[0])
