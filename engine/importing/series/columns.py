"""The candidate series of a table: each of its fields, split by the quantity that its rows name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise
import numpy as np
from ...core import Array, Indices, Times
from ..cells import Numbers, Token, classify_cell, lenient_numbers, parse_numbers, whole_number
from ..cells.units import LENGTH_UNIT, OTHER_QUANTITY_UNIT, find_units
from ..cells.vocabulary import Meaning, fold, heading_meaning, known_words, plain_words
from ..common import Cells, Kind, cell_text, column_letter, fill_down, sample_cells
from ..layouts.block import Block, Field
from ..sources import Provenance
from ..sources.products import product_in
from ..sources.profile import Clues, Sample, matches_heading
from .labels import is_label_heading, is_numbered_station, look_like_labels, look_like_readings

STATION_WORDS = known_words("stations.station")
_STATION_HEADING = known_words("stations.station", "stations.filler")  # all the words of "Station code"
_VARIABLE_HEADING = known_words("headings.variable")
_START_WORDS = known_words("dates.start")
_STATION_ATTRIBUTES = known_words("stations.attribute")
_ENDS_AS_STATION_ID = re.compile(r"station (number|id|name)$")  # "Bureau of Meteorology station number"
_DEFINITION = re.compile(r"[:=]|\s-\s|\s\s|^\W*[A-Z_\d]{2,}\s")  # "RR: rain", "rr - rain" or "RR rain"
_NEXT_ENTRY = re.compile(r"\W*\w+\s*[:=]")  # a line that starts as "tx = ..." does
_MAX_VARIABLES = 60
_MAX_CLUE_COLUMNS = 200
_USUAL_CODES = (99.99, 999, 999.9, 8888, 9999)
_LOWEST_READING, _LOWEST_TEMPERATURE = -9, -88  # below these, a number may be a code
FILL_VALUE_MIN = 1e15  # a fill value of a gridded product, such as 1e20


@dataclass(eq=False)
class ValueColumn:
    """The values of one quantity at one station: a column of a list, or the body of a cross table."""

    block: Block
    field: Field
    row_indices: Indices  # into the block's rows
    heading: str
    legend: list[str]  # the text around the tables of its sheet
    provenance: Provenance
    station: str = ""

    def __post_init__(self) -> None:
        self.width = len(self.field.columns)  # 1 in a list, and more in a cross table
        self.sheet = self.block.scan.sheet.name  # "" for a text file
        self.letter = column_letter(int(self.field.columns[0]))
        self.name = " ".join(self.heading.split()) or self.letter

    @property
    def rows(self) -> Indices:
        """The sheet's rows that hold its values, counted from 0."""
        return self.block.rows[self.row_indices]

    @property
    def cells(self) -> Cells:
        """Its cells as a flat array, row by row."""
        return self.block.scan.cells[np.ix_(self.rows, self.field.columns)].ravel()

    @cached_property
    def numbers(self) -> Numbers:
        """The value of each cell in the file's own unit (or NaN), with its type of entry and the text after it."""
        scan = self.block.scan
        first_rows = self.block.rows[:500]
        return parse_numbers(self.cells, lambda: sample_cells(scan.cells[first_rows].ravel(), 2000), scan.request)

    @property
    def times(self) -> Times:
        """The date and time of each of its cells, with NaT where there is none."""
        return self.block.dates.times[self.row_indices].ravel()

    def cells_in(self, column: int) -> Cells:
        """Return the cells of another column of the sheet, in this one's rows."""
        return np.asarray(self.block.scan.cells[self.rows, column], object)

    @property
    def stamps_start(self) -> bool:
        """Whether each date opens the interval of its value, as its heading or else its source says."""
        date_heading = plain_words(" ".join(self.block.date_headings[-1:]))
        return bool(_START_WORDS.search(date_heading)) or self.provenance.stamps_end is False

    @cached_property
    def sample(self) -> Sample:
        """Its numbers in the file's unit, without likely missing-value codes, and their usual spacing in days."""
        values = self.numbers.values
        times = np.unique(self.times[~np.isnat(self.times)])
        step_days = float(np.median(np.diff(times) / np.timedelta64(1, "D"))) if len(times) > 2 else 1.0
        kind = self.block.scan.request.kind
        lowest = _LOWEST_TEMPERATURE if kind is Kind.TEMPERATURE else _LOWEST_READING
        plausible = (values > lowest) & (values < FILL_VALUE_MIN) & ~np.isin(values, _USUAL_CODES)
        return Sample(self.provenance.clues, self.heading, kind, values[plausible], step_days)

    @cached_property
    def description(self) -> str:
        """The legend's entry for a heading that is a code, such as "RR: rain in mm", or "" if there is none."""
        code = plain_words(self.heading.partition("\n")[0])
        for line, following in pairwise([*self.legend, ""]) if code else ():
            match = re.fullmatch(rf"{code} (.+)", plain_words(line))
            if match and _DEFINITION.search(line) and not self._are_headings(match[1]):
                runs_on = line.endswith(("/", ",", ";", "-", "(")) or following[:1].islower()
                entry = _NEXT_ENTRY.match(following) or self._are_headings(plain_words(following).partition(" ")[2])
                return f"{line} {following}" if runs_on and not entry else line
        return ""

    def _are_headings(self, words: str) -> bool:
        """Return whether these words are all among the table's headings, and so are no entry of a legend."""
        headings = plain_words(" ".join([*self.block.labels.values(), *self.block.date_headings]))
        return set(words.split()) <= set(headings.split())

    @cached_property
    def meaning(self) -> Meaning | None:
        """The quantity that it holds: by the legend, or else by its source's code, or else by its heading."""
        coded = self.provenance.meaning_of(self.heading)
        if coded in (Meaning.OTHER, Meaning.FLAG):
            return coded  # finer than any legend's words: the temperature of the soil, or an anomaly of rain
        described = heading_meaning(re.sub(r"^\W*\w+", "", self.description))  # without the code itself
        named = coded or heading_meaning(self.heading)
        numbered = named is Meaning.OTHER and is_numbered_station(self.heading)
        if numbered and not heading_meaning(f"station {self.heading}"):
            named = None  # "No. 1" is a station, and no column of row numbers
        if named is Meaning.RAIN and "%" in self.heading:
            return Meaning.OTHER
        if described and named is not Meaning.FLAG and described is not Meaning.FLAG:
            return described
        return named or _meaning_by_unit(self.heading)

    @cached_property
    def is_label(self) -> bool:
        """Whether it holds an index, a code, a part of the date or a coordinate, and so no values of any kind."""
        if self.width > 1:
            return False
        if is_label_heading(self.heading):
            return not look_like_readings(self.heading, self.cells)
        beside_others = len(self.block.fields) > 1
        return beside_others and self.meaning is None and look_like_labels(self.heading, self.cells)

    @cached_property
    def has_numbers(self) -> bool:
        """Whether at least half of its filled cells are numbers or known marks, and not other text."""
        tokens = [classify_cell(cell) for cell in sample_cells(self.cells)]
        known = len(tokens) - tokens.count(Token.TEXT)
        return known >= max(len(tokens) / 2, 1) and (Token.NUMBER in tokens or self.meaning is not None)


def _meaning_by_unit(heading: str) -> Meaning | None:
    if OTHER_QUANTITY_UNIT.search(fold(heading)):
        return Meaning.OTHER
    if find_units(heading, Kind.FLOW) and not (product_in(heading) and find_units(heading, Kind.RAIN)):  # "GPM (mm)"
        return Meaning.FLOW
    if len(heading) > 1 and find_units(heading, Kind.TEMPERATURE):
        return Meaning.TEMPERATURE
    return Meaning.LEVEL if has_length_unit(heading) and not find_units(heading, Kind.RAIN) else None


def has_length_unit(heading: str) -> bool:
    """Return whether a heading of more than one letter has a unit such as m, cm or ft."""
    return len(heading) > 1 and bool(LENGTH_UNIT.search(fold(heading)))


def filled_names(cells: Cells) -> Cells:
    """Return each cell's text in one spelling for each name, with empty cells filled from the row above."""
    spellings: dict[str, str] = {}
    texts = {cell: " ".join(cell_text(cell).split()) for cell in dict.fromkeys(cells)}
    names_by_cell = {cell: spellings.setdefault(fold(text), text) for cell, text in texts.items()}
    names = np.array([names_by_cell[cell] for cell in cells], object)
    return fill_down(names, names != "")


def station_columns(block: Block) -> list[int]:
    """Return the indices of a table's columns that name or number a station."""
    columns = []
    for column, heading in block.labels.items():
        words = plain_words(heading)
        has_no_other_words = not _STATION_HEADING.sub("", words).strip() or _ENDS_AS_STATION_ID.search(words)
        if has_no_other_words and (STATION_WORDS.search(words) or words in ("id", "code", "codigo")):
            sample = sample_cells(block.scan.cells[block.rows, column])
            has_text = any(classify_cell(cell) is Token.TEXT for cell in sample)
            are_codes = len(set(sample)) <= len(sample) / 2 and all(map(whole_number, sample))
            if sample and (has_text or are_codes):
                columns.append(column)
    return columns


def value_columns(block: Block, legend: list[str]) -> Iterator[ValueColumn]:
    """Yield each candidate series of a table. A long table gives one for each quantity that its rows name."""
    provenance = Provenance(_clues(block, legend))
    if sections := _normals_by_section(block, legend, provenance):
        yield from sections
        return
    stations = station_columns(block)
    fields = [field for field in block.fields if field.columns[0] not in stations]
    all_rows = np.arange(len(block.rows))
    unsplit = [ValueColumn(block, field, all_rows, field.heading, legend, provenance) for field in fields]
    has_unnamed = any(column.meaning is None for column in unsplit)
    variable = _variable_column(block, stations, provenance) if has_unnamed else None
    for column in unsplit:
        if variable is None or column.meaning is not None or column.is_label:
            yield column
        elif column.field.columns[0] != variable:
            names = filled_names(column.cells_in(variable))
            for name in dict.fromkeys(names):
                # A legend may give the words for a code, as in "Discharge (PARAM = 1)".
                entry = re.compile(rf"([^=]*?)\({re.escape(block.labels[variable])} ?= ?{re.escape(name)}\)")
                words = next((match[1].lstrip("0123456789) ") for match in map(entry.search, legend) if match), name)
                heading = f"{column.heading}\n{words}".strip()
                yield replace(column, row_indices=np.flatnonzero(names == name), heading=heading)


def _clues(block: Block, legend: list[str]) -> Clues:
    """Return what may show where a table came from: its headings, first row, text and file name."""
    scan = block.scan
    labels = dict(islice(block.labels.items(), _MAX_CLUE_COLUMNS))

    def numbers_under(pattern: str) -> Array:
        columns = [column for column, heading in labels.items() if matches_heading(heading, pattern)]
        return lenient_numbers(sample_cells(scan.cells[np.ix_(block.rows, np.array(columns, np.int64))].ravel()))

    headings = (*block.date_headings[-1:], *labels.values(), *(field.heading for field in block.fields[:1]))
    first_row = tuple(map(cell_text, scan.cells[block.rows[0], :_MAX_CLUE_COLUMNS]))
    leading = (cell for column in list(labels)[:3] for cell in sample_cells(scan.cells[block.rows, column]))
    row_names = tuple({cell for cell in leading if isinstance(cell, str) and cell[:1].isalpha()})
    return Clues(scan.request.document.name, (scan.sheet.name, *legend), headings, first_row, row_names, numbers_under)


def _normals_by_section(block: Block, legend: list[str], provenance: Provenance) -> list[ValueColumn]:
    """Return the "Normal" row under each quantity's title in a sheet of normals, or nothing for other tables."""
    field = block.fields[0]
    if len(field.columns) != 12 or block.date_columns:
        return []
    sections = []
    for index, row in enumerate(block.rows.tolist()):
        label = " ".join(block.scan.heading(row, column) for column in block.labels)
        if plain_words(label) in ("normal", "media", "mean") and row - 1 not in block.rows:
            title = " ".join(block.scan.lines(range(row - 1, row)))
            sections.append(ValueColumn(block, field, np.array([index]), title, legend, provenance))
    return sections if sum(column.meaning is not None for column in sections) > 1 else []


def _variable_column(block: Block, stations: list[int], provenance: Provenance) -> int | None:
    """Return the index of the column that names each row's quantity in a long table, or None."""
    ranks: dict[int, tuple[bool, bool]] = {}
    for column, heading in block.labels.items():
        words, cells = plain_words(heading), block.scan.cells[block.rows, column]
        if column in stations or heading_meaning(heading) or _STATION_ATTRIBUTES.search(words):
            continue
        names = {cell_text(cell) for cell in sample_cells(cells)}
        if len(names) > _MAX_VARIABLES or (cells == "").mean() > 0.1:
            continue
        meanings = {heading_meaning(name) or provenance.meaning_of(name) for name in names if len(name) > 1}
        quantities = meanings - {None, Meaning.OTHER, Meaning.FLAG}
        headed = bool(_VARIABLE_HEADING.search(words))
        if quantities or (headed and len(names) <= len(cells) / 2):
            ranks[column] = (bool(quantities), headed)
    return max(ranks, key=lambda column: ranks[column], default=None)
