"""Merging of rows, tables and files into one record, without duplicate dates or mistyped years."""

from collections.abc import Sequence
from dataclasses import replace
import numpy as np
from ...core import Array, InputError, Mask, Series, Step, Times, _, coarsest, ngettext
from ..cells import gaps_days
from ..common import Kind, Reading, Request, abridged_list
from .position import unique_position
from .values import DatedValues

_STRAY_GAP_DAYS = 400
_STRAY_GAUGING_GAP_DAYS = 25 * 365  # one old gauging may well stand years from the rest
_SAME_LEVEL_M = 0.01
_SAME_VALUE_TOLERANCE = 0.03  # relative


def dates_text(times: Times) -> str:
    """Return the first few distinct days of these times as a list for a message."""
    return abridged_list(np.unique(times.astype("datetime64[D]"))[:10])


def note_dates(message: str, times: Times, request: Request) -> None:
    if len(times):
        request.note(message.format(dates=dates_text(times)))


def without_stray_years(dated: DatedValues, values_per_row: int, request: Request) -> DatedValues:
    """Return the values without the few that a mistyped year has put far before or after all the others."""
    present = ~np.isnan(dated.values)
    days = np.unique(dated.times[present].astype("datetime64[D]"))
    gap_days = _STRAY_GAUGING_GAP_DAYS if request.kind is Kind.GAUGINGS else _STRAY_GAP_DAYS
    groups = np.split(days, np.flatnonzero(gaps_days(days) > gap_days) + 1)
    max_stray_days = min(3 * values_per_row, max(map(len, groups)) // 3)
    main = [group for group in groups if len(group) > max_stray_days]
    inside = (dated.times >= main[0][0]) & (dated.times < main[-1][-1] + np.timedelta64(1, "D"))
    if count := int((present & ~inside).sum()):
        message = ngettext(
            "{count} value was left out, because its year is far from all the others and seems mistyped: {dates}.",
            "{count} values were left out, because their years are far from all the others and seem mistyped: {dates}.",
            count,
        )
        request.note(message.format(count=count, dates=dates_text(dated.times[present & ~inside])))
    return dated[inside]


def without_duplicates(dated: DatedValues, request: Request) -> DatedValues:
    """Return one value for each time, in order: that of the best quality, or else the first, but never a sum."""
    dated = dated[np.lexsort((-dated.rank, np.isnan(dated.values), dated.times))]
    values = dated.to_pandas()
    first = ~values.index.duplicated()
    kept = dated[np.flatnonzero(first).repeat(values.groupby("date").size())]
    repeated = ~first & ~np.isnan(dated.values)
    clash = repeated & (dated.rank == kept.rank) & ~np.isclose(dated.values, kept.values)
    if clash.sum() > max(10, first.sum() / 4):
        message = _(
            "Many dates appear more than once with different values, such as {dates}. "
            "If the table holds several stations or times of day, give them a column headed Station or Time."
        )
        raise request.error(message.format(dates=dates_text(dated.times[clash])))
    if (repeated & (dated.rank < kept.rank)).any():
        request.note(_("Where a date appears at several levels of quality, the best checked value was kept."))
    message = _("These dates appear more than once with different values, and the first was kept: {dates}.")
    note_dates(message, dated.times[clash], request)
    same = repeated & ~clash & (dated.rank == kept.rank)
    note_dates(_("These dates are repeated with the same value, and count once: {dates}."), dated.times[same], request)
    return dated[first]


def spot_series(times: Times, values: Array, notes: list[str]) -> Series:
    """Return gauged flows as a series with a distinct minute for each. Add those repeated or moved to `notes`."""
    gaugings = Series.of(Step.SPOT, times, values)
    if (twice := gaugings.to_pandas().reset_index().duplicated().to_numpy()).any():
        message = _("A gauging that is listed twice, with the same time and flow, counts once: {dates}.")
        notes.append(message.format(dates=dates_text(gaugings.times[twice])))
    minutes = gaugings.times[~twice]
    offsets = np.arange(len(minutes)).astype("timedelta64[m]")
    apart = np.maximum.accumulate(minutes - offsets) + offsets
    if (moved := apart != minutes).any():
        message = _("Gaugings with the same date and time were all kept, and set a minute apart: {dates}.")
        notes.append(message.format(dates=dates_text(minutes[moved])))
    return Series.of(Step.SPOT, apart, gaugings.values[~twice])


def combine(readings: Sequence[Reading]) -> Reading:
    """Return several files as one record. The earlier file wins a date, and coarser rain goes to `month_totals`."""
    if not readings:
        raise InputError(_("No file is named. Choose at least one."), "file")
    if len(readings) == 1:
        return readings[0]
    kind = readings[0].kind
    if normals := [reading for reading in readings if reading.normals]:
        message = _("Long-term means cannot be joined to another file as one record. Give them on their own. {origin}")
        raise InputError(message.format(origin=normals[0].origin), "file")
    for index, reading in enumerate(readings):
        for other in readings[:index]:
            if are_different_records(other.series, reading.series, kind):
                message = _(
                    "Two files have different values for the same dates, so they cannot be one record. "
                    "Give each station as a record of its own. {first} {second}"
                )
                raise InputError(message.format(first=other.origin, second=reading.origin), "file")
    parts = [part for reading in readings for part in (reading.series, reading.month_totals) if part is not None]
    origin = " ".join(dict.fromkeys(reading.origin for reading in readings))
    stages_m = {key: level for reading in readings for key, level in reading.stages_m.items()}
    notes = [note for reading in readings for note in reading.notes]
    days = np.array([reading.series.days[reading.series.present].sum() for reading in readings])
    satellite_days = days[[reading.satellite for reading in readings]].sum()
    satellite = bool(satellite_days and satellite_days >= days.sum() / 2)
    position = unique_position(reading.position for reading in readings if reading.satellite) if satellite else None
    has_temperatures = all(reading.has_temperatures for reading in readings)
    joined = join_series(kind, parts, origin, notes)
    return replace(joined, stages_m=stages_m, satellite=satellite, position=position, has_temperatures=has_temperatures)


def are_different_records(first: Series, second: Series, kind: Kind) -> bool:
    """Return whether two series are of different places: over a third of their shared, non-zero steps differ."""
    if kind is Kind.STAGE:
        here, there = first.to_pandas().align(second.to_pandas(), join="inner")
        return int(((here - there).abs() > _SAME_LEVEL_M).sum()) > max(len(here) / 3, 2)
    if first.step is Step.SPOT:
        return False
    step = coarsest(first.step, second.step)
    first, second = (series.totals(step) if kind.adds_up else series.means(step) for series in (first, second))
    ours, theirs = first.values, second.at(first.times)
    shared = first.present & ~np.isnan(theirs) & ((ours != 0) | (theirs != 0))
    differing = int((~np.isclose(ours, theirs, rtol=_SAME_VALUE_TOLERANCE))[shared].sum())
    return differing > max(shared.sum() / 3, min(2, first.present.sum() / 2, second.present.sum() / 2))


def join_series(kind: Kind, parts: list[Series], origin: str, notes: list[str]) -> Reading:
    """Return series of any time steps as one reading with these notes, and add to them what was merged."""
    totals = None
    if kind is Kind.GAUGINGS:
        times = np.concatenate([part.times for part in parts])
        series = spot_series(times, np.concatenate([part.values for part in parts]), notes)
        return Reading(kind, series, origin, tuple(dict.fromkeys(notes)))
    by_step = ([part for part in parts if part.step is step] for step in Step)
    series, *coarser = (_merge_same_step(group, notes) for group in by_step if group)
    coarse = [part for part in coarser if _uncovered_steps(part, series).any()]
    if coarse and kind.adds_up:
        months = _merge_same_step([part.totals(Step.MONTH) for part in coarse], notes)
        if len(months) and (new := _uncovered_steps(months, series)).any():
            notes.append(_("Some months are known only by their totals: {count} of them.").format(count=int(new.sum())))
            totals = Series.of(Step.MONTH, months.times[new], months.values[new])
    elif coarse:
        message = _("The parts have different time steps, so all were averaged to the longest: {step}.")
        notes.append(message.format(step=coarse[-1].step.label))
        series = _merge_same_step([part.means(coarse[-1].step) for part in (series, *coarse)], [])
    return Reading(kind, series, origin, tuple(dict.fromkeys(notes)), totals)


def trimmed(series: Series) -> Series:
    """Return a series without the missing steps before its first value and after its last."""
    return Series.of(series.step, series.times[series.present], series.values[series.present])


def _merge_same_step(parts: list[Series], notes: list[str]) -> Series:
    """Return series of one step as one, with the first value for each date. Conflicts are added to `notes`."""
    import pandas as pd

    values = pd.concat([part.to_pandas() for part in parts]).dropna()
    kept = values[~values.index.duplicated()]
    if (clash := ~np.isclose(values, kept.reindex(values.index))).any():
        message = _("These dates appear more than once with different values, and the first was kept: {dates}.")
        notes.append(message.format(dates=dates_text(values.index.to_numpy()[clash])))
    return Series.of(parts[0].step, kept.index.to_numpy(), np.asarray(kept))


def _uncovered_steps(coarse: Series, fine: Series) -> Mask:
    """Return for each step of the coarse series whether it has a value where the fine one has none.

    A 0 in a year that the fine series reaches does not count, since it may be a sum of empty cells.
    """
    numbers, covered = coarse.step.number_of(coarse.times), coarse.step.number_of(fine.times[fine.present])
    may_be_empty = np.isin(coarse.years(), fine.years()[fine.present]) & (coarse.values == 0)
    return np.asarray(coarse.present & ~np.isin(numbers, covered) & ~may_be_empty)
