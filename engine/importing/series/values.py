"""Conversion of a column's cells to dated values, with each one's quality and the days that it covers."""

import re
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Self
import numpy as np
from ...core import Array, Indices, Mask, Times, _, ngettext
from ..cells import METRES, Numbers, Token, Unit, UnitPhrase, find_unit_phrases, is_number, parse_date, whole_number
from ..cells.vocabulary import SUMMARY, TOTAL, UNIT_WORDS, Meaning, fold, heading_meaning, known_words, plain_words
from ..common import Cell, Kind, Request, abridged_list, cell_address, cell_text, sample_cells
from .columns import ValueColumn, filled_names
from .missing_codes import resolve_codes
from .sheet_notes import sheet_prefix

if TYPE_CHECKING:
    import pandas as pd

UNTIL_LAST_READING = 0  # as a number of days: the total since the reading before

_ROUNDING_MM = 0.01  # by which the packed numbers of a gridded product fall below zero
# Remarks such as "accum." or "3 days", which mark a total over several days, unless they are negated.
_NOTED_TOTAL = known_words("remarks.total")
_NOTED_DAYS = re.compile(r"\b(\d\d?) (?:days?|dias?|jours?|hari)\b")
_NEGATION = known_words("remarks.negation")
_MAX_NOTE_COLUMNS = 30
_QUALITY_HEADING = known_words("remarks.quality_heading")
_APPROVED = known_words("remarks.approved")
_GENERIC_WORDS = {"of", "de", "measure", "measurement", "medida", "result", "value", "code", "name"}
_PERIOD_HEADING = known_words("remarks.period_heading")
# The flag in a legend's entry such as "a = accumulated" or "* - acumulado".
_ACCUMULATION_FLAG = re.compile(r"(?<![^\s,;.:])(\w{1,2}|\*) ?[=:-] ?(?:\w+ )?(?:ac?cumul|akumul|englob)")
_MAX_UNDATED_VALUE = 888  # a larger number on a day such as 30 February is a code that fills the cell


@dataclass(frozen=True, eq=False)
class DatedValues:
    times: Times
    values: Array  # NaN where missing
    rank: Indices  # of two values for one date, the higher is better
    days: Indices  # that a total covers

    def __getitem__(self, selection: Mask | Indices) -> Self:
        """Return the entries that a mask or indices select, each with its time, value, rank and days covered."""
        return type(self)(*(getattr(self, field.name)[selection] for field in fields(self)))

    @property
    def present(self) -> Self:
        return self[~np.isnan(self.values)]

    def to_pandas(self) -> "pd.Series[float]":
        """Return the values, in their present order and unit, as a pandas series indexed by their times ("date")."""
        import pandas as pd

        return pd.Series(self.values, pd.DatetimeIndex(self.times.astype("datetime64[s]"), name="date"))

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        """Return several sets of values, one after another."""
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))


def dated_values(column: ValueColumn, unit: Unit, request: Request) -> DatedValues:
    """Return a column's values times their unit's factor (mm, m3/s, °C or m), without those that have no real date.

    Rates and volumes are not yet multiplied or divided by their time step.
    """
    times, numbers = column.times, column.numbers
    dated = ~np.isnat(times)
    _note_unused_cells(column, request)
    values = np.full(len(times), np.nan)
    if dated.any():
        values[dated] = resolve_codes(numbers.values[dated], numbers.tokens[dated], times[dated], column, unit, request)
    below, above = values[values < 0], values[values > 0]  # small positive values among negative ones are dew
    mostly_negative = len(below) > len(above) / 2 and -below.sum() > 4 * above.sum()
    is_code = len(above) > 0 and len(set(below.tolist())) == 1
    if request.kind is Kind.PET and mostly_negative and not is_code:
        note = _("The evaporation is negative, as reanalyses write what leaves the ground. Its sign was reversed.")
        request.note(note)
        values = 0 - values
    phrases = cell_unit_phrases(column, request)
    if request.options.unit and len(phrases) > 1:  # the user's unit overrules cells that all name the same one
        used = {phrase for phrase, value in zip(phrases, numbers.values, strict=True) if not np.isnan(value)}
        phrases = [None] if len(used) == 1 else phrases
    cell_units = [phrase.unit if phrase and not phrase.unclear else unit for phrase in phrases]
    values = (values + [cell_unit.offset for cell_unit in cell_units]) * [cell_unit.factor for cell_unit in cell_units]
    if request.kind is Kind.RAIN and not unit.per_seconds:
        values[(values < 0) & (values > -_ROUNDING_MM)] = 0
    if request.kind is Kind.GAUGINGS:
        empty = _addresses(column, dated & np.isnan(values))
        request.note_list(_("Gaugings with no flow were left out: {cells}."), cells=empty)
    rank = np.zeros(len(times), np.int64)
    if (index := quality_column(column)) is not None:
        levels = column.cells_in(index)
        ranks = {level: whole_number(level) or _is_approved(level) for level in set(levels)}
        rank = np.array([ranks[level] for level in levels], np.int64).repeat(column.width)
    return DatedValues(times, values, rank, days=_days_covered(column, numbers, request))[dated]


def cell_unit_phrases(column: ValueColumn, request: Request) -> list[UnitPhrase | None]:
    """Return for each cell the unit written in or beside it, or None; or just [None] if no cell has one."""
    suffixes = column.numbers.suffixes
    after = column.field.columns[-1] + 1
    own_words = set(plain_words(column.heading).split())
    for index, heading in sorted(column.block.labels.items(), key=lambda label: label[0] != after):
        named = UNIT_WORDS.search(plain_words(heading)) and index not in column.field.columns
        other_words = set(UNIT_WORDS.sub("", plain_words(heading)).split()) - own_words - _GENERIC_WORDS
        if named and (index == after or not other_words):
            written = np.array([name and f"({name})" for name in filled_names(column.cells_in(index))], object)
        elif index == after and not heading:
            written = filled_names(column.cells_in(index))
        else:
            continue
        suffixes = np.where(suffixes == "", written.repeat(column.width), suffixes)
    texts = [text for text in set(suffixes) if len(text) > 1]
    units = {text: phrases[0] for text in texts if (phrases := find_unit_phrases(text, request.kind))}
    if request.kind.adds_up and "(m)" in suffixes:
        units["(m)"] = UnitPhrase(METRES)
    return [units.get(text) for text in suffixes] if units else [None]


def _addresses(column: ValueColumn, selection: Mask) -> list[str]:
    """Return the addresses, such as "B7", of the first ten selected cells."""
    rows, columns = np.divmod(np.flatnonzero(selection)[:10], column.width)
    prefix = sheet_prefix(column.block.scan.sheet, column.block.scan.request)
    return [prefix + address for address in map(cell_address, column.rows[rows], column.field.columns[columns])]


def _note_unused_cells(column: ValueColumn, request: Request) -> None:
    """Add notes that list the values whose date does not exist, and the cells that are not numbers."""
    numbers, no_date = column.numbers, np.isnat(column.times)
    undated = no_date & (numbers.values > 0) & (numbers.values < _MAX_UNDATED_VALUE)
    if count := int(undated.sum()):
        message = ngettext(
            "{count} value was left out, because there is no such date: {cells}.",
            "{count} values were left out, because there are no such dates: {cells}.",
            count,
        )
        request.note(message.format(count=count, cells=abridged_list(_addresses(column, undated))))
    texts = ~no_date & (numbers.tokens == Token.TEXT)
    if count := int(texts.sum()):
        places = zip(_addresses(column, texts), column.cells[texts], strict=False)
        examples = [f"{place} ({cell_text(cell)[:30]})" for place, cell in places]
        message = ngettext(
            "{count} cell is not a number, and counts as missing: {cells}.",
            "{count} cells are not numbers, and count as missing: {cells}.",
            count,
        )
        request.note(message.format(count=count, cells=abridged_list(examples)))


def note_skipped_rows(column: ValueColumn, request: Request) -> None:
    """Add a note that lists the rows of a table which have a value but no readable date, and are not totals."""
    block = column.block
    near = np.arange(max(block.rows[0] - 1, 0), min(block.rows[-1] + 2, len(block.scan.cells)))
    skipped = []
    for row in near[~np.isin(near, block.rows)][:5000] if block.date_columns else ():
        key = " ".join(block.scan.heading(row, index) for index in block.date_columns).strip()
        if key:
            is_month_total = parse_date(key) is not None and request.kind.adds_up
            wants_date = len(re.findall(r"\d", key)) > 3 and not is_month_total
        else:
            wants_date = block.rows[0] < row < block.rows[-1] and column.width == 1
        lacks_date = wants_date and any(map(is_number, block.scan.cells[row, column.field.columns]))
        if lacks_date and not SUMMARY.search(plain_words(key or " ".join(block.scan.lines(range(row, row + 1))))):
            skipped.append(f"{row + 1} ({key})" if key else str(row + 1))
    if skipped:
        message = ngettext(
            "{count} row was left out, because its date could not be read: {rows}.",
            "{count} rows were left out, because their dates could not be read: {rows}.",
            len(skipped),
        )
        request.note(message.format(count=len(skipped), rows=abridged_list(skipped)))


def quality_column(column: ValueColumn) -> int | None:
    """Return the index of the column that gives each row's level of quality control, or None if rows do not differ."""
    for index, heading in column.block.labels.items():
        if _QUALITY_HEADING.search(plain_words(heading)) or heading_meaning(heading) is Meaning.FLAG:
            sample = set(sample_cells(column.cells_in(index)))
            if len(sample) > 1 and (_QUALITY_HEADING.search(plain_words(heading)) or any(map(_is_approved, sample))):
                return index
    return None


def _is_approved(cell: Cell) -> bool:
    return bool(_APPROVED.fullmatch(plain_words(cell_text(cell))))


def _days_covered(column: ValueColumn, numbers: Numbers, request: Request) -> Indices:
    """Return the number of days that each cell's value covers: usually 1, or 0 for all since the last reading."""
    days = np.ones(len(numbers.values), np.int64)
    later = [index for index in column.block.labels if column.width == 1 and index > column.field.columns[0]]
    remarks = (numbers.suffixes, *map(column.cells_in, later[:_MAX_NOTE_COLUMNS])) if request.kind.adds_up else ()
    for cells in remarks:
        notes = {cell: noted for cell in set(cells) if isinstance(cell, str) and (noted := _days_in_note(cell)) != 1}
        if notes:
            noted_days = np.array([notes.get(cell, 1) for cell in cells])
            days = np.where(noted_days != 1, noted_days, days) if (noted_days != 1).mean() < 0.5 else days
    for index in later:
        if _PERIOD_HEADING.match(plain_words(column.block.labels[index])):
            periods = np.array([whole_number(cell) or 1 for cell in column.cells_in(index)]).clip(1, 366)
            # A period in hours, or a count of the days, is seldom 1.
            days = periods if (periods == 1).mean() > 0.3 else days
    flags = set(_ACCUMULATION_FLAG.findall(fold(" ".join(column.legend))))
    carried = numbers.tokens == Token.CARRIED
    if flags:
        following = [field for field in column.block.fields if field.columns[0] > column.field.columns[0]][:1]
        beside = [replace(column, field=field) for field in following if heading_meaning(field.heading) is Meaning.FLAG]
        for cells in (numbers.suffixes, *(flag_column.cells for flag_column in beside)):
            days[[fold(cell_text(cell)) in flags for cell in cells]] = UNTIL_LAST_READING
        carried |= [isinstance(cell, str) and fold(cell) in flags and not is_number(cell) for cell in column.cells]
    if carried.any():
        order = np.argsort(column.times, kind="stable")
        days[order[1:][carried[order[:-1]]]] = UNTIL_LAST_READING
    return days


def _days_in_note(note: str) -> int:
    """Return the days that a remark says a total covers: its number, 0 for since the last reading, or 1 if silent."""
    if len(note) < 3 or (note[-1].isdecimal() and note[0].isdecimal()):
        return 1
    words = plain_words(note)
    total, count = _NOTED_TOTAL.search(words), _NOTED_DAYS.search(words)
    if _NEGATION.search(words) or not (total or (count and (TOTAL.search(words) or count[0] == words))):
        return 1
    return int(count[1]) if count else UNTIL_LAST_READING
