"""The pipeline that turns the chosen columns into one record."""

from dataclasses import dataclass, replace
from itertools import combinations
import numpy as np
from ...core import SECONDS_PER_DAY, InputError, Series, Step, _
from ..cells import Unit, known_words, plain_words
from ..common import Kind, Reading, Request, abridged_list
from ..layouts.years import NORMALS_YEAR
from .column_choice import column_question
from .column_unit import record_unit, resolve_unit, tip_size_mm
from .columns import ValueColumn
from .merging import are_different_records, join_series, spot_series, trimmed, without_duplicates, without_stray_years
from .missing_codes import dry_day_tokens
from .periods import ask_if_daily_means, refuse_monthly_means, settle_periods
from .refusals import NotARecordError, refuse_extremes, refuse_headed_extremes, refuse_other_calendar
from .running_totals import increments, is_running_total, monthly_increments
from .stations import ALL_CHOICE, station_question
from .time_step import detect_step, regular_series
from .times_of_day import daily_series, merge_repeated_hours, restore_midnights
from .unit_checks import check_totals, unit_by_totals
from .values import DatedValues, dated_values, note_skipped_rows

_PAN_WORDS = known_words("headings.evaporation_pan")
_NOMINAL_YEAR = 2001  # in which twelve long-term means are dated
_NEAR = np.timedelta64(31, "D")  # tables that come no nearer than this cannot share a month


@dataclass(frozen=True, eq=False)
class _Table:
    """The dated values of one table's column, with their time step and unit."""

    column: ValueColumn
    dated: DatedValues
    step: Step | None  # None: finer than a day
    unit: Unit
    tip_mm: float | None


def read_columns(columns: list[ValueColumn], other_text: list[str], request: Request) -> Reading:
    """Return one record from the chosen column of each table. `other_text`, the rest of the file, may name the unit."""
    tables = _read_tables(columns, other_text, request)
    no_year = np.datetime64(str(NORMALS_YEAR))
    records = [table for table in tables if (table.dated.times.astype("datetime64[Y]") != no_year).any()]
    if records and len(records) < len(tables):
        request.note(_("A table of twelve months with no year was left out, since the file also has a dated record."))
    tables = records or [_in_nominal_year(table) for table in tables]
    _check_same_record(tables, request)
    groups: dict[tuple[Step | None, int, bool], list[_Table]] = {}
    for table in tables:
        groups.setdefault((table.step, table.unit.per_seconds, table.unit.per_step), []).append(table)
    parts = [trimmed(part) for group in groups.values() for part in _group_series(group, request) if part.present.any()]
    if not parts:
        raise request.error(_("No day has readings for enough of its hours. A longer record is needed."))
    words = plain_words(" ".join([columns[0].heading, *columns[0].block.title]))
    if request.kind is Kind.PET and _PAN_WORDS.search(words):
        request.note(_("Evaporation from a pan or a Piche tube is more than the land loses. It needs a coefficient."))
    if not records:
        if request.kind is Kind.RAIN and ((parts[0].values >= 0).sum() < 12 or not parts[0].values.any()):
            message = _("The months have no year. Give it, or fill in all twelve as long-term means.")
            raise request.error(message, "year")
        message = _(
            "The twelve months have no year. They were taken as long-term means, and dated {year}. "
            "If they are of one year, give that year."
        )
        request.note(message.format(year=_NOMINAL_YEAR))
        request.record_choice("year", None)
    return replace(join_series(request.kind, parts, _origin_text(tables, request), request.notes), normals=not records)


def _in_nominal_year(normals: _Table) -> _Table:
    """Return a table of twelve long-term means with its months dated in the stand-in year 2001."""
    months = normals.dated.times.astype("datetime64[M]") + np.timedelta64(_NOMINAL_YEAR - NORMALS_YEAR, "Y")
    return replace(normals, dated=replace(normals.dated, times=months.astype("datetime64[s]")), step=Step.MONTH)


def _origin_text(tables: list[_Table], request: Request) -> str:
    """Return a sentence that names the file, sheet, layout, column, station and unit that were read."""
    first = tables[0].column
    sheets = dict.fromkeys(table.column.sheet for table in tables)
    facts = [
        _("sheet {name}").format(name=abridged_list(sheets)) if any(sheets) else "",
        abridged_list(dict.fromkeys(table.column.block.layout for table in tables)),
        _("column {name}").format(name=first.name) if first.heading or first.width == 1 else "",
        _("station {name}").format(name=first.station) if first.station else "",
        _("unit {unit}").format(unit=abridged_list(dict.fromkeys(table.unit.symbol for table in tables))),
    ]
    return _("{file}: {facts}.").format(file=request.document.name, facts="; ".join(filter(None, facts)))


def _read_tables(columns: list[ValueColumn], other_text: list[str], request: Request) -> list[_Table]:
    """Return each column's dated values. Tables of extremes are left out, or refused if there is no other."""
    tables, refusals = [], {}
    if request.kind is Kind.RAIN and len(columns) > 1:
        request.dry_marks = dry_day_tokens(columns)
    for column in columns:
        try:
            if table := _read_table(column, other_text, request):
                tables.append(table)
        except NotARecordError as refusal:
            refusals[f"{column.sheet} {column.block.address}".strip()] = refusal
    if refusals and not tables:
        raise next(iter(refusals.values()))
    if not tables:
        message = _("Column {name} has no values with dates. Choose another column.")
        raise request.error(message.format(name=columns[0].name), "column")
    request.note_list(_("Tables of extremes or of counts of days were left out: {cells}."), cells=refusals)
    return tables


def _read_table(column: ValueColumn, other_text: list[str], request: Request) -> _Table | None:
    """Return one column's dated values with their unit and time step, or None if it has no values."""
    refuse_headed_extremes(column, request)
    tip_mm = tip_size_mm(column, request)
    tips = Unit(_("tips of {size:g} mm").format(size=tip_mm), tip_mm) if tip_mm else None
    unit = tips or resolve_unit(column, other_text, request)
    refuse_other_calendar(column, request)
    dated = dated_values(column, unit, request)
    note_skipped_rows(column, request)
    if np.isnan(dated.values).all():
        return None
    if request.kind not in (Kind.GAUGINGS, Kind.STAGE):
        dated = restore_midnights(dated, request)
    step = Step.SPOT if request.kind is Kind.GAUGINGS else detect_step(dated, column.block.dates.step)
    refuse_extremes(column, dated, step, request)
    refuse_monthly_means(column, dated, request)
    if step is None and unit.per_step:
        raise request.error(_("Volumes are read only for days, ten days or months. Give these as flows."), "unit")
    if request.kind is Kind.STAGE:
        if step is Step.MONTH or column.block.dates.step is Step.TEN_DAY:
            raise request.error(_("A mean level does not give the mean flow. Give the levels as they were read."))
        step = Step.SPOT
    elif step is None:
        dated = merge_repeated_hours(dated, column, request)
    elif step is not Step.SPOT:
        written = np.full(len(column.times), np.nan)
        written[~np.isnat(column.times)] = dated.values / unit.factor
        if step is Step.MONTH:
            unit = unit_by_totals(column, written, unit, request)
            ask_if_daily_means(column, unit, request)
            record_unit(unit, request)
        check_totals(column, written, unit, request)
    if tip_mm and column.block.dates.clock and len(set((dated.times.astype(np.int64) % SECONDS_PER_DAY).tolist())) > 1:
        step = None  # a few tips, days apart
    return _Table(column, *settle_periods(column, dated, step, unit, request), tip_mm)


def _group_series(group: list[_Table], request: Request) -> list[Series]:
    """Return like tables joined as one series, or a daily and a monthly one, in mm per step, m³/s, °C or m."""
    first = group[0]
    dated = without_stray_years(DatedValues.joined([table.dated for table in group]), first.column.width, request)
    if request.kind is Kind.STAGE:
        levels = without_duplicates(replace(dated, times=dated.times.astype("datetime64[m]")), request)
        return [Series.of(Step.SPOT, levels.times, levels.values)]
    if first.step is Step.SPOT:
        return [spot_series(dated.present.times, dated.present.values, request.notes)]
    ordered = dated[np.argsort(dated.times, kind="stable")]
    is_period_rate = first.unit.period_days and first.unit.per_seconds
    may_run = request.kind.adds_up and first.step in (None, Step.DAY) and not is_period_rate
    running = may_run and is_running_total(ordered, first.column, first.step is None)
    if running:
        dated = increments(ordered, first.tip_mm, request)
    elif request.kind is Kind.RAIN and first.step is Step.MONTH:
        dated = monthly_increments(ordered, first.column, request) or dated
    if first.step is not None:
        return regular_series(dated, first.step, first.unit, first.column.stamps_start, request)
    if running or (first.tip_mm and (dated.values == first.tip_mm).all()):
        dated = dated[np.argsort(dated.times, kind="stable")]
        tips = dated.to_pandas()  # a bucket can tip twice within one stamp
        dated = replace(dated[~tips.index.duplicated()], values=np.asarray(tips.groupby("date").sum(min_count=1)))
    return [daily_series(without_duplicates(dated, request), first.column, first.unit, running, request)]


def _check_same_record(tables: list[_Table], request: Request) -> None:
    """Raise `Question` if tables differ on the same dates, or are gaugings of several sites."""
    if len(tables) > 1 and request.kind is not Kind.GAUGINGS:
        rough = [(table.column, _rough_series(table, request)) for table in tables]
        for (column, ours), (other, theirs) in combinations(rough, 2):
            overlap = ours.times[0] <= theirs.times[-1] + _NEAR and theirs.times[0] <= ours.times[-1] + _NEAR
            if overlap and are_different_records(ours, theirs, request.kind):
                raise _conflict_question(column, other, tables, request)
    stations = dict.fromkeys(table.column.station for table in tables if table.column.station)
    if len(stations) > 1 and request.kind is Kind.GAUGINGS and request.options.station is None:
        raise station_question({name: name for name in stations} | {ALL_CHOICE: _("all of them, as one site")}, request)
    if len(stations) > 1:
        message = _("Tables with different station names were joined, as their dates do not clash: {names}.")
        request.note_list(message, names=stations)


def _rough_series(table: _Table, request: Request) -> Series:
    """Return a table's values, unchecked, as one for each step or day, only to compare them with another table's."""
    step = table.step or Step.DAY
    values = table.dated.to_pandas().dropna()
    steps = values.groupby(step.start_of(step.number_of(values.index.to_numpy())))
    rough = steps.sum() if request.kind.adds_up and table.step is None else steps.mean()
    return Series.of(step, rough.index.to_numpy(), np.asarray(rough))


def _conflict_question(first: ValueColumn, second: ValueColumn, tables: list[_Table], request: Request) -> InputError:
    """Return the question that chooses between two conflicting tables: by station, sheet, column or cells."""
    columns = [table.column for table in tables]
    if first.station != second.station and first.station and second.station:
        return station_question({column.station: column.station for column in columns if column.station}, request)
    if first.sheet != second.sheet:
        prompt = _("The sheets {first} and {second} have different values for the same dates. Which sheet is wanted?")
        sheets = {column.sheet: column.sheet for column in columns}
        return request.question("sheet", prompt.format(first=first.sheet, second=second.sheet), sheets)
    if first.name != second.name or (first.letter != second.letter and first.width == 1):
        return column_question(columns, request)
    blocks = [column.block for column in columns]
    titles = {block.address: " ".join(block.title[-2:])[:80] or block.address for block in blocks}
    prompt = _("Several tables have different values for the same dates. Which one is wanted?")
    return request.question("cells", prompt, titles)
