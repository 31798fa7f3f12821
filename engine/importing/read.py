"""The importer's entry points, which turn files or pasted cells into a `Reading`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import filterfalse
from pathlib import Path
import numpy as np
from numpy.typing import NDArray
from ..core import InputError, _
from .cells import Meaning, fold, heading_meaning, parse_month_name, plain_words
from .common import Document, Interpretation, Kind, Mark, Question, Reading, ReadOptions, Request, Sheet, abridged_list
from .formats.document import open_document, pasted_document
from .layouts.block import Scan, legend_lines
from .layouts.search import find_blocks
from .layouts.unheaded import find_twelve_means
from .series import column_choice
from .series.column_choice import MEANING_BY_KIND, NAMED, STATISTICS
from .series.column_reading import read_columns
from .series.columns import ValueColumn, value_columns
from .series.merging import combine, trimmed
from .series.position import stated_position
from .series.refusals import reason_for_no_table
from .series.sheet_notes import empty_formula_notes, note_hidden_content
from .series.stations import ALL_CHOICE, select_station
from .series.water_levels import read_gauging_stages

__all__ = ["combine", "interpret", "open_document", "pasted_document", "read"]

_AUTOMATIC = ReadOptions()


def read(paths: Sequence[Path], kind: Kind, options: ReadOptions = _AUTOMATIC) -> Reading:
    """Read one record from these files. Raise `Question` if an option must settle how, and else `InputError`."""
    return combine([interpret(open_document(path), kind, options).reading for path in paths])


def interpret(document: Document, kind: Kind, options: ReadOptions = _AUTOMATIC) -> Interpretation:
    """Read one document, and return its record with the cells that were used and the choices that were made."""
    request = Request(document, kind, options)
    sheets = _searched_sheets(request)
    try:
        all_columns, other_text = _all_columns(sheets, request)
        columns = select_station(_candidate_columns(all_columns, request), request)
        groups = _statistic_groups(columns, request)
        chosen = [_choose_column_per_table(group, all_columns, request) for group in groups]
        reading = read_columns(chosen[0], other_text, request)
        if len(chosen) > 1:
            lowest, highest = reading, read_columns(chosen[1], other_text, request)
            mean = lowest.series.with_values((lowest.series.values + highest.series.at(lowest.series.times)) / 2)
            note = _("There is no column of means, so the average of the lowest and the highest temperature was taken.")
            request.note(note)
            reading = replace(highest, series=trimmed(mean), origin=f"{lowest.origin} {highest.origin}")
        if kind is Kind.GAUGINGS:
            reading = replace(reading, stages_m=read_gauging_stages(chosen[0], all_columns, other_text, request))
    except InputError as error:
        if isinstance(error, Question) or not (cause := empty_formula_notes(sheets, request)):
            raise
        raise InputError(f"{error} {cause[0]}", error.key) from error
    used = [column for group in chosen for column in group]
    note_hidden_content(sheets, used, request)
    source = used[0].provenance.satellite_source(used[0].heading)
    if source and kind in (Kind.RAIN, Kind.PET, Kind.TEMPERATURE):
        note = _("The values come from {source}, a satellite product or a reanalysis, and not from a gauge.")
        request.note(note.format(source=source))
        reading = replace(reading, satellite=True, position=stated_position(used))
    temperatures = (column for column in all_columns if column.meaning is Meaning.TEMPERATURE)
    has_temperatures = kind is Kind.RAIN and not all(map(column_choice.is_empty, temperatures))
    _record_choices(used, all_columns, request)
    reading = replace(reading, notes=tuple(dict.fromkeys(request.notes)), has_temperatures=has_temperatures)
    return Interpretation(reading, _cell_marks(used), request.choices)


def _searched_sheets(request: Request) -> list[Sheet]:
    sheets, name = request.document.sheets, request.options.sheet
    if name is None or name == ALL_CHOICE or not sheets[0].name:
        return [sheet for sheet in sheets if not sheet.hidden] or list(sheets)
    exact = [sheet for sheet in sheets if sheet.name == name]
    if matches := exact or [sheet for sheet in sheets if fold(sheet.name) == fold(name)]:
        return matches
    message = _("There is no sheet called {name}. These are there: {sheets}.")
    raise request.error(message.format(name=name, sheets=abridged_list((sheet.name for sheet in sheets), 40)), "sheet")


def _all_columns(sheets: list[Sheet], request: Request) -> tuple[list[ValueColumn], list[str]]:
    """Return every dated column of numbers, and lines of other text: the file's name and the sheets with no table."""
    columns: list[ValueColumn] = []
    other_text = [request.document.name.rpartition(".")[0]]
    tables = {sheet: find_blocks(sheet, request) for sheet in sheets}
    if not any(tables.values()):
        tables = {sheet: list(find_twelve_means(Scan(sheet, sheet.cells, request))) for sheet in tables}
    for sheet, blocks in tables.items():
        legend = legend_lines(Scan(sheet, sheet.cells, request), blocks)
        if not blocks:
            other_text += legend
        columns += [column for block in blocks for column in value_columns(block, legend) if column.has_numbers]
    if not any(tables.values()):
        raise request.error(reason_for_no_table(request.document))
    if not columns:
        message = _("Dates were found, but no numbers beside them. Fill in the values, or choose another file.")
        raise request.error(message)
    return columns, other_text


def _candidate_columns(all_columns: list[ValueColumn], request: Request) -> list[ValueColumn]:
    """Return the columns that the user named, or those headed as the wanted quantity and any that may continue them.

    If a sheet is named for it, sheets named for another are first dropped. If no column is so headed, or a station was
    chosen, all that may hold it are returned.
    """
    if request.options.column is not None:
        return column_choice.select_named_columns(all_columns, request.options.column, request)
    wanted = MEANING_BY_KIND[request.kind]
    if not (columns := [column for column in all_columns if column_choice.fitness(column, request.kind)]):
        if wanted is Meaning.FLOW and (levels := list(filter(column_choice.is_level, all_columns))):
            column_choice.refuse_levels(levels, request)
        raise column_choice.column_question(all_columns, request, none_fits=True)
    meanings = {column.sheet: heading_meaning(column.sheet) for column in columns}
    if wanted in meanings.values():
        columns = [column for column in columns if column.meaning is wanted or meanings[column.sheet] in (wanted, None)]
    named = [column for column in columns if column_choice.fitness(column, request.kind) == NAMED]
    if not named or request.options.station is not None:
        return columns
    blocks = {column.block for column in named}
    letter = named[0].letter
    # Another table may continue them if it is a cross table, or has no heading over the same letter.
    alike = {column for column in columns if column.width > 1 or (not column.heading and column.letter == letter)}
    return [column for column in columns if column in named or (column in alike and column.block not in blocks)]


def _statistic_groups(columns: list[ValueColumn], request: Request) -> list[list[ValueColumn]]:
    """Return [columns], or for temperatures either [columns of means] or, if those are too few, [minima, maxima]."""
    if request.kind is not Kind.TEMPERATURE or request.options.column is not None:
        return [columns]
    lowest, highest, mean = (column_choice.with_statistic(columns, name) for name in STATISTICS)
    if lowest and highest:
        mean = [column for column in mean if column_choice.fitness(column, request.kind) == NAMED]
        filled = {column: int((column.cells != "").sum()) for column in (*mean, *lowest)}
        if max((filled[column] for column in mean), default=0) < max(filled[column] for column in lowest) / 2:
            return [lowest, highest]
    if not mean:
        raise column_choice.column_question(columns, request)
    return [mean]


def _choose_column_per_table(
    columns: list[ValueColumn], all_columns: list[ValueColumn], request: Request
) -> list[ValueColumn]:
    """Return the likeliest column of each table. Raise `Question` if the column or the sheet is unclear."""
    blocks = dict.fromkeys(column.block for column in columns)
    by_table = [[column for column in columns if column.block is block] for block in blocks]
    tables = [column_choice.likeliest_columns(table, request.kind) for table in by_table]
    if any(len(table) > 1 for table in tables):
        raise column_choice.column_question([column for table in tables for column in table], request)
    chosen = [table[0] for table in tables]
    if request.kind in (Kind.RAIN, Kind.FLOW) and request.options.column is None:
        column_choice.ask_if_negative(chosen[0], all_columns, request)
    sheets = {column.sheet: column.sheet for column in chosen}
    words = (plain_words(sheet).split() for sheet in sheets)
    may_be_several_sites = len({tuple(filterfalse(_is_year_or_month, name)) for name in words}) > 1
    if request.kind is Kind.GAUGINGS and request.options.sheet is None and may_be_several_sites:
        prompt = _("Several sheets have gaugings. Which one is wanted?")
        raise request.question("sheet", prompt, sheets | {ALL_CHOICE: _("all sheets")})
    return chosen


def _is_year_or_month(word: str) -> bool:
    return bool(re.fullmatch(r"\d{4}", word) or parse_month_name(word))


def _record_choices(used: list[ValueColumn], all_columns: list[ValueColumn], request: Request) -> None:
    sheets = {column.sheet for column in used}
    names = {sheet.name: sheet.name for sheet in request.document.sheets if sheet.name and sheet.cells.size}
    if len(names) > 1:
        chosen = used[0].sheet if len(sheets) == 1 else ALL_CHOICE
        request.record_choice("sheet", chosen, names | {ALL_CHOICE: _("all sheets")})
    offered = [column for column in all_columns if column.sheet in sheets and (column.heading or column.width == 1)]
    if columns := column_choice.column_choices(offered):
        taken = {column.name if column.name in columns else column.letter for column in used}
        request.record_choice("column", taken.pop() if len(taken) == 1 else None, columns)


def _cell_marks(columns: list[ValueColumn]) -> dict[str, NDArray[np.uint8]]:
    """Return for each sheet, by name, a grid with 1 for a cell read as a date, 2 for a value and 0 for the rest."""
    marks = {column.sheet: np.zeros(column.block.scan.sheet.cells.shape, np.uint8) for column in columns}
    for column in columns:
        sheet, block = marks[column.sheet], column.block
        for row, indices in block.dated_heading_cells:
            sheet[row, indices] = Mark.DATE
        dated = ~np.isnat(block.dates.times[column.row_indices])
        sheet[np.ix_(column.rows[dated.any(axis=1)], np.array(block.date_columns, np.int64))] = Mark.DATE
        sheet[np.ix_(column.rows, column.field.columns)] = np.where(dated, Mark.VALUE, Mark.UNUSED)
    return marks
