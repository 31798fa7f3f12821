"""Finding a table of readings on a field sheet by its headings and units, and reading its rows and time stamps."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
import numpy as np
from pydantic import ValidationError
from ..core import SECONDS_PER_DAY, Array, Indices, Label, _, in_every_language, labels_of
from ..importing.cells import any_of, fold, is_number, known_words, parse_numbers, plain_words, word_pattern
from ..importing.cells.date_cells import NO_CLOCK, clock_seconds, parse_date
from ..importing.cells.vocabulary import FROM_BRACKET, SUMMARY, UNIT_WORDS
from ..importing.common import Cell, Cells, Request, Sheet, abridged_list, cell_text, column_letter, sample_cells
from .readings import Row
from .salt import Sample

HALF_DAY_S = SECONDS_PER_DAY // 2
MAX_STEP_S = 300  # no salt wave is read this seldom
MAX_REPEATED_SHARE = 0.3  # with more repeated stamps, the clock is coarser than the logging interval
_VELOCITY = rf"(?:{any_of('gauging.velocity')})"
DATE_WORDS = known_words("gauging.date")
# The words in the heading of each key's column, such as "Velocity at 0.2" or "Sp Cond", in the order in which they are
# tried. A width is the reading on the tape, unless a distance stands beside it.
_COLUMN_WORDS = (
    ("upper_ms", word_pattern(rf"{_VELOCITY}\b.*\b(0_2|02|20)")),
    ("lower_ms", word_pattern(rf"{_VELOCITY}\b.*\b(0_8|08|80)")),
    ("velocity_ms", word_pattern(_VELOCITY)),
    ("width_m", known_words("gauging.strip")),
    ("depth_m", known_words("gauging.depth")),
    ("distance_m", known_words("gauging.distance")),
    ("distance_m", known_words("gauging.position")),
    ("distance_m", known_words("gauging.width")),
    ("width_m", known_words("gauging.width")),
    ("added_ml", known_words("gauging.added")),
    ("ec_us_cm", known_words("gauging.conductivity")),
    ("time_s", known_words("gauging.time")),
    ("time_s", DATE_WORDS),
    ("volume_l", known_words("gauging.volume")),
    ("opening", known_words("gauging.opening")),
    ("section", known_words("gauging.section")),
    ("lane", known_words("gauging.lane")),
)
_COMPENSATED = known_words("gauging.compensated")
_SERIAL_NUMBER = re.compile(r"(?i)\bs/n\b")  # "S/N" in a logger's heading, which is no unit

# For each of Headrace's units, the spellings of others and their size in it. The longer ones stand first.
UNIT_FACTORS = {
    "m": {"mm": 1e-3, "cm": 1e-2, "ft|feet": 0.3048, "inch(es)?|in$": 0.0254, r"m|met\w+": 1.0},
    "m/s": {"cm ?s": 1e-2, "mm ?s": 1e-3, "ft ?s|fps": 0.3048, "m ?s|mps": 1.0},
    "s": {"ms": 1e-3, "min|minut\\w+": 60.0, "s|sec\\w*|seg\\w*": 1.0, "h|hours?": 3600.0},
    "µS/cm": {"[uμ] ?s cm|micro ?s\\w* cm": 1.0, "m ?s cm|milli ?s\\w* cm|d ?s m": 1e3, "m ?s m": 10.0, "s m": 1e4},
    "L": {"ml": 1e-3, "m 3": 1e3, r"l|lts?|ltr|lit\w+": 1.0},
    "mL": {"ml": 1.0, r"l|lit\w+": 1e3},
    "kg": {r"kgs?|kilo\w*": 1.0, "mg": 1e-6, r"g|gr|gram\w*": 1e-3, "lbs?": 0.45359237},
    "g/L": {"mg l": 1e-3, "g l|mg ml": 1.0},
    "m³/s": {"l s": 1e-3, "m 3 s": 1.0},
}
HEAD_ROWS, MAX_COLUMNS = 120, 60  # a table begins within these
MAX_HEADING_LENGTH = 100
UNIT_ROWS = 2  # under the headings, as a Campbell logger writes them
SERIAL_DATES = (20_000, 80_000)  # as a spreadsheet's serial numbers: the years 1954 to 2119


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


def unit_factor(text: str, unit: str) -> float | None:
    """Return the factor that converts the unit named in a text to `unit`, or None if the text names none."""
    words = plain_words(_SERIAL_NUMBER.sub("", text).lower())
    sizes = UNIT_FACTORS.get(unit, {}).items()
    return next((size for spelling, size in sizes if re.search(rf"\b(?:{spelling})\b", words)), None)


def matches_title(text: str, label: Label) -> bool:
    titles = (plain_words(title.lower()) for title in in_every_language(label.title))
    return plain_words(FROM_BRACKET.sub("", fold(text))) in titles


@dataclass(frozen=True, eq=False)
class SheetTable:
    sheet: Sheet
    rows: Indices
    columns: dict[str, int]  # by the key of the row model
    headings: dict[int, str]  # of all the table's columns, used or not

    def cells(self, column: int) -> Cells:
        return np.asarray(self.sheet.cells[self.rows, column], object)


def _has_value(cells: Iterable[Cell]) -> bool:
    return any(is_number(cell) or not np.isnan(time_of_day_s(cell)) for cell in cells)


def find_table(sheet: Sheet, model: type[Row], request: Request) -> SheetTable | None:
    """Return the first table whose headings fit the row model, or None. An empty column parts tables side by side."""
    width = min(sheet.column_count, MAX_COLUMNS)
    best = None
    for top in range(min(sheet.row_count - 1, HEAD_ROWS)):
        if best and top >= best.rows[0]:
            break
        texts = (cell.strip() if isinstance(cell, str) else "" for cell in sheet.cells[top, :width])
        worded = [0 < len(text) < MAX_HEADING_LENGTH and text[-1] != ":" and not _has_value([text]) for text in texts]
        parts = [list(run) for is_words, run in groupby(range(width), worded.__getitem__) if is_words]
        whole = [[column for part in parts for column in part]] if len(parts) > 1 else []
        table = next(filter(None, (_table_at(sheet, top, part, model, request) for part in parts + whole)), None)
        if table and (best is None or len(table.columns) >= len(best.columns)):  # a title may look like a heading
            best = table
    return best


def _table_at(sheet: Sheet, top: int, columns: list[int], model: type[Row], request: Request) -> SheetTable | None:
    """Return the table whose headings are in row `top` of these columns, or None if they do not fit the model."""
    headings = {column: sheet.text(top, column) for column in columns}
    if not _match_columns(headings, model):
        return None
    first = top + 1
    while first <= min(top + UNIT_ROWS, sheet.row_count - 2) and not _has_value(sheet.cells[first, columns]):
        headings = {column: f"{text} {sheet.text(first, column)}".strip() for column, text in headings.items()}
        first += 1
    if not _has_value(sheet.cells[first, columns]):
        return None
    below = {column: sheet.cells[first:, column] for column in columns}
    filled = [at for at, cells in below.items() if _has_value(cells[:HEAD_ROWS]) or _has_value(sample_cells(cells, 20))]
    if not (matches := _match_columns({column: headings[column] for column in filled}, model)):
        return None
    chosen = {key: candidates[0] for key, candidates in matches.items()}
    if len(matches.get("ec_us_cm", ())) > 1:
        chosen["ec_us_cm"] = _conductivity_column({column: headings[column] for column in matches["ec_us_cm"]}, request)
    for key, candidates in matches.items():
        if len(candidates) > 1 and key != "ec_us_cm":
            message = _("Of the columns {names}, the first was read. If that is wrong, remove it from the file.")
            request.note_list(message, names=[headings[column] for column in candidates])
    used = list(chosen.values())
    rows = first + np.flatnonzero((sheet.cells[first:, used] != "").any(axis=1))
    after_gaps = np.flatnonzero(np.diff(rows) > 1) + 1  # words after a gap are a remark or another table
    end = next((at for at in after_gaps if not _has_value(sheet.cells[rows[at], used])), len(rows))
    return SheetTable(sheet, rows[:end], chosen, headings)


def _match_columns(headings: dict[int, str], model: type[Row]) -> dict[str, list[int]]:
    """Return the columns whose headings fit each key of the model, or nothing if a required key has none."""
    labels = labels_of(model)
    titled = {key: [column for column, text in headings.items() if matches_title(text, labels[key])] for key in labels}
    matches = {key: columns for key, columns in titled.items() if columns}
    for key, words in _COLUMN_WORDS:
        taken = {column for columns in matches.values() for column in columns}
        named = [column for column, text in headings.items() if column not in taken and words.search(plain_words(text))]
        if key in labels and key not in matches and named:
            matches[key] = named
    return matches if all(key in matches for key, info in model.model_fields.items() if info.is_required()) else {}


def _conductivity_column(headings: dict[int, str], request: Request) -> int:
    """Return the index of the column that the user named, or of the temperature-compensated one; or ask."""
    words = {column: plain_words(heading) for column, heading in headings.items()}
    if name := request.options.column:
        matches = [at for at in words if name.upper() == column_letter(at) or plain_words(name) == words[at]]
    else:
        matches = [column for column in words if _COMPENSATED.search(words[column])]
    if len(matches) != 1:
        choices = {column_letter(column): heading for column, heading in headings.items()}
        raise request.question("column", _("Which column holds the conductivity?"), choices)
    return matches[0]


def read_rows(table: SheetTable, model: type[Row], request: Request) -> tuple[Row, ...]:
    """Return a table's rows as validated readings. A logger's faulty lines are left out with a note; others raise."""
    values = {key: _column_values(table, key, model, request) for key in table.columns}
    rows, skipped = [], []
    for index, line in enumerate(table.rows.tolist()):
        given = {key: column[index] for key, column in values.items() if not np.isnan(column[index])}
        texts = () if model is Sample else (cell_text(table.sheet.cells[line, column]) for column in table.headings)
        if any(SUMMARY.fullmatch(plain_words(text)) for text in texts):
            continue
        filled = (key for key, column in table.columns.items() if table.sheet.text(line, column).strip("-–"))
        unreadable = (key for key in filled if key not in given)
        try:
            fault = next(unreadable, None) if model is not Sample else None
            row = None if fault else model.model_validate({key: float(value) for key, value in given.items()})
        except ValidationError as error:
            row, fault = None, str(next(iter(error.errors()[0]["loc"]), ""))
        if row:
            rows.append(row)
        elif model is Sample or not given:
            skipped.append(line + 1)
        else:
            place = f"{column_letter(table.columns.get(fault or '', min(table.columns.values())))}{line + 1}"
            message = _("The reading at cell {cell} is missing, incomplete or impossible. Correct it, or its unit.")
            raise request.error(message.format(cell=place))
    request.note_list(_("These rows have no reading, and were left out: {rows}."), rows=skipped)
    return _in_time_order(rows) if model is Sample else tuple(rows)


def _in_time_order(rows: list[Row]) -> tuple[Row, ...]:
    """Return a logger's rows with the oldest first, and without those that repeat the stamp before."""
    times_s = np.array([row.time_s for row in rows if isinstance(row, Sample)])
    if len(rows) > 1 and (np.diff(times_s) <= 0).all():
        rows, times_s = rows[::-1], times_s[::-1]
    return tuple(row for row, step in zip(rows, np.diff(times_s, prepend=-np.inf), strict=True) if step)


def _column_values(table: SheetTable, key: str, model: type[Row], request: Request) -> Array:
    """Return the numbers in a key's column, converted to the unit of its label, with NaN where there is none."""
    column, unit = table.columns[key], labels_of(model)[key].unit
    cells, heading = table.cells(column), table.headings[column]
    sample = sample_cells(cells)
    if key == "time_s" and sum(map(is_number, sample)) < len(sample) / 2:
        return elapsed_s(cells, heading if model is Sample else "mm:ss", request)
    numbers = parse_numbers(cells, lambda: sample_cells(table.sheet.cells[table.rows[:500]].ravel(), 2000), request)
    factor = unit_factor(heading, unit)
    known = numbers.values[~np.isnan(numbers.values)]
    are_serial_dates = len(known) > 2 and SERIAL_DATES[0] < known.min() < SERIAL_DATES[1]
    if key == "time_s" and factor is None and are_serial_dates and np.median(np.abs(np.diff(known))) < 0.01:
        return np.round((numbers.values - float(known.min())) * SECONDS_PER_DAY, 1)
    beside = table.headings.get(column + 1, "")
    written = table.cells(column + 1) if UNIT_WORDS.search(plain_words(beside)) else numbers.suffixes
    factors = {text: unit_factor(cell_text(text), unit) for text in set(written)}
    if factor is None and unit in UNIT_FACTORS and not all(factors.values()):
        message = _("Column {name} names no unit, so it was taken as {unit}.")
        request.note(message.format(name=heading, unit=unit))
    unknown_units = sorted(cell_text(text) for text in factors if not factors[text] and cell_text(text)[:1].isalpha())
    if unknown_units and unit in UNIT_FACTORS:
        message = _("In column {name}, these words were not taken as units: {words}. If one is, convert its number.")
        request.note(message.format(name=heading, words=abridged_list(unknown_units)))
    return np.round(numbers.values * [factors[text] or factor or 1.0 for text in written], 9)
