"""Import of one gauging from a filled field sheet, a logger's file or a list of many gaugings."""

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, cast
import numpy as np
from ..core import N_, Label, _, in_every_language, labels_of
from ..importing.cells import DateForm, any_of, fold, is_number, known_words, parse_numbers, plain_words
from ..importing.cells.dates import parse_date_cells, resolve_dates
from ..importing.common import Kind, Question, ReadOptions, Request
from ..importing.common.grid import Cell, Document, Sheet, cell_text, cells_of, fill_down
from ..importing.series.columns import filled_names
from . import sheet_tables
from .readings import Readings, Row
from .salt import Sample
from .sheet_tables import DATE_WORDS, UNIT_FACTORS, SheetTable, find_table, matches_title, read_rows, unit_factor

DATE = Label(N_("Date and time"))
STAGE = Label(N_("Water level"), "m")
_NAME_AND_VALUE = re.compile(r"(.+?)(?:[:=]| is )\s*(\S.*)")  # "Salt mass: 900 g"
_TIME_OF_DAY = re.compile(r"[ T]\d+:\d.*")  # " 10:30" after a date
_IN_BRACKETS = re.compile(r"[(\[](.*)[)\]]")  # "g" in "Salt mass (g)"
# Other names for single values, such as "Salt injected" or "Date of measurement".
_SETTING_WORDS = {
    "salt_kg": known_words("gauging.salt_mass"),
    "solution_g_l": known_words("gauging.solution"),
    "date": re.compile(rf"^({any_of('gauging.date_label')})( and time| of (the )?(measurement|gauging))?\b"),
}
# A whole heading such as "Site name" or "Estacion".
_SITE_WORDS = re.compile(rf"({any_of('gauging.site')})( (id|name|no|code))?")


@dataclass(frozen=True)
class FieldSheet:
    """The contents of a field sheet: the keys of its readings, and its date and stage if it gives them."""

    keys: dict[str, Any]  # of the readings, not yet checked
    date: dt.datetime | None
    stage_m: float | None


def read_sheet(
    document: Document, readings_type: type[Readings], options: ReadOptions, day: dt.date | None = None
) -> FieldSheet:
    """Return a gauging's readings, date and stage in m. `day` picks among several; an open choice raises `Question`."""
    request = Request(document, Kind.GAUGINGS, options)
    keys: dict[str, Any] = {}
    tables = {key: table for key, row in readings_type.tables().items() if (table := _choose_table(row, request))}
    date = None
    for key, table in tables.items():
        row_type = readings_type.tables()[key]
        gauging = table if row_type is Sample else _choose_gauging(table, day, request)
        keys[key] = read_rows(gauging, row_type, request)
        date = date or _first_date(gauging, request)
    sheets = list(dict.fromkeys(table.sheet for table in tables.values())) or _candidate_sheets(request)
    if options.sheet is None and not tables and len(sheets) > 1:
        raise request.question("sheet", _("Which sheet is wanted?"), {sheet.name: sheet.name for sheet in sheets})
    labelled = [pair for sheet in sheets for pair in _labelled_values(sheet)]
    for key, label in (readings_type.settings() | {"stage_m": STAGE}).items():
        if (value := _read_setting(key, label, labelled, request)) is not None:
            keys[key] = value
    stage_m = keys.pop("stage_m", None)
    if not any(keys.values()):
        names = [_(label.title) for row in readings_type.tables().values() for label in labels_of(row).values()]
        message = _("No readings of this kind were found. Fill in a blank sheet, or use headings such as: {names}.")
        names = names or [_(label.title) for label in readings_type.settings().values()]
        raise request.error(message.format(names="; ".join(names)))
    stated = (_parse_first_date([cell], request) for _words, cell in _values_for("date", DATE, labelled))
    date = date or next(filter(None, stated), None)
    origin = " ".join((_("Read from {file}.").format(file=document.name), *request.notes))
    return FieldSheet(keys | {"origin": origin[:5000]}, date, stage_m)


def _candidate_sheets(request: Request) -> list[Sheet]:
    sheets = [sheet for sheet in request.document.sheets if sheet.cells.size]
    if (name := request.options.sheet) is None or not sheets[0].name:
        return [sheet for sheet in sheets if not sheet.hidden] or sheets
    if named := [sheet for sheet in sheets if fold(sheet.name) == fold(name)]:
        return named
    raise request.question("sheet", _("Which sheet is wanted?"), {sheet.name: sheet.name for sheet in sheets})


def _choose_table(row: type[Row], request: Request) -> SheetTable | None:
    """Return the table of such rows on the chosen sheet, or None. A lone calibration may be on any sheet."""
    tables = {sheet: table for sheet in request.document.sheets if (table := find_table(sheet, row, request))}
    if len(chosen := [tables[sheet] for sheet in _candidate_sheets(request) if sheet in tables]) > 1:
        names = {table.sheet.name: table.sheet.name for table in chosen}
        raise request.question("sheet", _("Several sheets have readings. Which one is wanted?"), names)
    alone = [table for table in tables.values() if len(tables) == 1 and "added_ml" in table.columns]
    return next(iter(chosen or alone), None)


def _choose_gauging(table: SheetTable, day: dt.date | None, request: Request) -> SheetTable:
    """Return the table cut down to one site and date, where it lists several gaugings."""
    free = {index: plain_words(text) for index, text in table.headings.items() if index not in table.columns.values()}
    sites = [filled_names(table.cells(column)) for column, words in free.items() if _SITE_WORDS.fullmatch(words)][:1]
    dates = [filled_names(table.cells(column)) for column, words in free.items() if DATE_WORDS.search(words)][:1]
    if dates and len(set(dates[0])) > len(dates[0]) / 2 + 1:  # a stamp on each reading
        dates = [np.array([_TIME_OF_DAY.sub("", text) for text in dates[0]], object)]
    names = np.array([", ".join(filter(None, parts)) for parts in zip(*sites, *dates, strict=True)], object)
    groups = {name: replace(table, rows=table.rows[names == name]) for name in dict.fromkeys(names)}
    if len(groups) < 2:
        return table
    wanted = fold(request.options.station or "")
    matches = [name for name in groups if wanted in ("", fold(name), fold(name.partition(", ")[0]))]
    if day and dates and not (len(matches) == 1 and fold(matches[0]) == wanted):
        matches = [name for name in matches if (date := _first_date(groups[name], request)) and date.date() == day]
    if len(matches) != 1:
        prompt = _("The file holds several gaugings. Which one is wanted?")
        raise request.question("station", prompt, {name: name for name in matches or groups})
    request.note(_("The gauging {name} was taken.").format(name=matches[0]))
    return groups[matches[0]]


def _first_date(table: SheetTable, request: Request) -> dt.datetime | None:
    """Return the date of a table's first row, or None. A logger gives only the day, as it may have started early."""
    for column, heading in table.headings.items():
        words = plain_words(heading)
        if DATE_WORDS.search(words) or (column == table.columns.get("time_s") and "stamp" in words):
            all_cells = table.sheet.cells[:, column]
            cells = fill_down(all_cells, all_cells != "")
            date = _parse_first_date([cells[table.rows[0]], *cells[table.rows[0] :: max(len(cells) // 50, 1)]], request)
            return date.replace(hour=0, minute=0) if date and "ec_us_cm" in table.columns else date
    return None


def _parse_first_date(cells: list[Cell], request: Request) -> dt.datetime | None:
    """Return the date in the first cell, or None if it is unclear. The other cells help to tell day from month."""
    column = cells_of([cells])[0]
    written = parse_date_cells(column)
    if written[0, 0] not in (DateForm.NATIVE, DateForm.YEAR_FIRST, DateForm.YEAR_LAST, DateForm.TWO_DIGIT):
        return None
    try:
        time = resolve_dates(written, column, "", np.zeros_like, request).times[0]
    except Question:
        return None
    return cast(dt.datetime | None, time.astype("datetime64[m]").item())


def _labelled_values(sheet: Sheet) -> Iterator[tuple[str, Cell]]:
    """Yield each text on a sheet with the value that follows it: in its cell, to its right, or alone beneath it."""
    cells = sheet.cells[: sheet_tables.HEAD_ROWS, : sheet_tables.MAX_COLUMNS]
    for (row, column), cell in np.ndenumerate(cells):
        if not isinstance(cell, str) or not any(map(str.isalpha, cell)) or is_number(cell):
            continue
        if stated := _NAME_AND_VALUE.fullmatch(cell.strip()):
            yield stated[1], stated[2]
        beside = [other for other in cells[row, column + 1 : column + 4] if other != ""][:1]
        yield from ((cell, other) for other in beside)
        below = [other for other in cells[row + 1 : row + 4, column] if other != ""]
        if len(below) == 1 and below[0] == cells[row + 1, column] and is_number(below[0]) and not cell.endswith(":"):
            yield cell, below[0]


def _values_for(key: str, label: Label, labelled: list[tuple[str, Cell]]) -> Iterator[tuple[str, Cell]]:
    """Yield the texts that are the label's title or another name for its key, each with its value."""
    for words, cell in labelled:
        if matches_title(words, label) or (key in _SETTING_WORDS and _SETTING_WORDS[key].search(plain_words(words))):
            yield words, cell


def _read_setting(key: str, label: Label, labelled: list[tuple[str, Cell]], request: Request) -> float | str | None:
    """Return the value that a sheet gives for a key: a number in the label's unit, a choice, or None."""
    for words, cell in _values_for(key, label, labelled):
        if label.choices:
            return _read_choice(label, cell_text(cell), request)
        if is_number(cell):
            number = parse_numbers(cells_of([[cell]])[0], lambda: [other for _words, other in labelled], request)
            if (size := _setting_unit_factor(number.suffixes[0], words, label, request)) is not None:
                return round(float(number.values[0]) * size, 9)
        elif words.endswith(":"):
            message = _('"{text}" after {name} is not a number. Correct it.')
            raise request.error(message.format(text=cell_text(cell), name=words.rstrip(":")))
    return None


def _setting_unit_factor(suffix: str, words: str, label: Label, request: Request) -> float | None:
    """Return the factor to the label's unit from the unit after a number, or else from that in its name.

    It is None for a name that is not the label's own and has no unit, since a mass could be out by a thousand.
    """
    own, named = unit_factor(suffix, label.unit), unit_factor(words, label.unit)
    bracketed = "" if named else "".join(_IN_BRACKETS.findall(words))
    unknown = suffix if suffix[:1].isalpha() else bracketed
    if not (own or named or matches_title(words, label)):
        return None
    if unknown and not own and label.unit in UNIT_FACTORS:
        message = _("{unit} is not a unit for these values. Use one of: {units}.")
        raise request.error(f"{_(label.title)}: {message.format(unit=unknown, units=label.unit)}")
    return own or named or 1.0


def _read_choice(label: Label, text: str, request: Request) -> str:
    """Return the key of the label's choice that a text names in any language, or raise `InputError`."""
    words = plain_words(text)
    titles = {key: map(plain_words, in_every_language(title)) for key, title in label.choices.items()}
    in_title = [key for key in titles if any(f" {words} " in f" {title} " for title in titles[key])]
    matches = [key for key in titles if words == plain_words(key)] or in_title
    if len(matches) != 1:
        message = _('{name} is "{text}". Write one of: {choices}.')
        choices = "; ".join(map(_, label.choices.values()))
        raise request.error(message.format(name=_(label.title), text=text, choices=choices))
    return matches[0]
