"""Runs of consecutive steps, and the words for their dates in a notice."""

from collections.abc import Iterable, Sequence
import numpy as np
from ..core import Array, Indices, Joined, LazyText, Mask, Message, MonthText, Notice, Series, Severity, Step

MAX_LISTED = 6


def true_runs(mask: Mask) -> tuple[Indices, Indices]:
    """Return the index at which each run of True starts, and the index after its end."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def repeat_lengths(values: Array) -> Indices:
    """Return, for each step, the number of steps in the run of equal values that it belongs to."""
    run = np.cumsum(np.diff(values, prepend=np.nan) != 0)
    return np.bincount(run).take(run)


def run_days(series: Series, mask: Mask) -> Array:
    """Return the length in days of the run of marked steps that each step is in, or 0 for an unmarked step."""
    run = np.cumsum(~mask)
    return np.where(mask, np.bincount(run, mask * series.days)[run], 0)


def short_list_text(items: Sequence[LazyText | str], count: int | None = None) -> LazyText:
    """Return the first few items with commas between them, and how many more of `count` items there are."""
    shown = Joined(items[:MAX_LISTED], ", ")
    more = (count or len(items)) - MAX_LISTED
    return Message("{items} and {count} more", items=shown, count=more) if more > 0 else shown


def month_list_text(months: Iterable[int]) -> LazyText:
    """Return the names of these months, numbered from 1 to 12, with commas between them."""
    return Joined(map(MonthText, months), ", ")


def date_ranges_text(series: Series, mask: Mask) -> LazyText:
    """Return the words for the marked steps, as dates and ranges of dates. Of many ranges, the longest are named."""
    if series.step is Step.SPOT:
        return short_list_text(np.unique(series.times[mask].astype("datetime64[D]")).astype(str).tolist())
    starts, ends = true_runs(mask)
    unit = "datetime64[M]" if series.step is Step.MONTH else "datetime64[D]"
    last_days = series.times + (series.days.astype(np.int64) - 1).astype("timedelta64[D]")
    ranges: list[LazyText | str] = []
    for run in np.sort(np.argsort(starts - ends, kind="stable")[:MAX_LISTED]):
        first, last = str(series.times[starts[run]].astype(unit)), str(last_days[ends[run] - 1].astype(unit))
        ranges.append(first if first == last else Message("{first} to {last}", first=first, last=last))
    return short_list_text(ranges, len(starts))


def notices_for_steps(
    series: Series, mask: Mask, code: str, severity: Severity, template: str, **values: object
) -> list[Notice]:
    """Return one notice with the masked steps' dates as the template's `{dates}`, or none if no step is masked."""
    if not mask.any():
        return []
    return [Notice(code, severity, Message(template, dates=date_ranges_text(series, mask), **values))]
