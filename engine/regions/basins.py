"""The spreadsheet of gauged basins: its reader, the meaning and the unit of its headings, and its blank form."""

import io
import re
from dataclasses import dataclass
from pathlib import Path
from typing import get_args
import numpy as np
from pydantic import ValidationError
from ..core import DAYS_PER_YEAR, N_, SECONDS_PER_DAY, InputError, Series, _, in_every_language
from ..importing.cells.numbers import Token, parse_numbers
from ..importing.cells.unit_phrases import find_scale_words, find_unit_phrases, unit_multiplier
from ..importing.cells.vocabulary import SUMMARY, fold, plain_words, word_pattern
from ..importing.common.grid import Sheet, cell_address, sample_cells
from ..importing.common.options import ReadOptions
from ..importing.common.reading import Kind
from ..importing.common.request import Request, abridged_list
from ..importing.formats.document import open_document
from ..methods.shared.regional.diagnostics import parameter_heading
from ..study import PARAMETERS, Attribute, Site, to_input_error

READING_KEYS = ("sheet", "column", "station", "unit", "date_order", "decimal", "dash", "blank")  # for a flow file

TITLES = {
    "name": N_("Basin"),
    "area_km2": N_("Area (km²)"),
    "mean_rain_mm": N_("Mean yearly rain (mm)"),
    "curve_number": N_("Curve number"),
    "permeable_pct": N_("Permeable share (%)"),
    "file": N_("Flow file"),
}
_KEY_OF_SYMBOL = {"dw": "dw", "d w": "dw", "m": "m", "a": "a", "b": "b", "r": "mean_rain_mm", "p": "mean_rain_mm"}
# The first that matches decides: "Permeable area" is no area, and "Catchment area" no name.
_KEY_PATTERNS = {
    "file": r"files? filename path archivo arquivo fichier berkas",
    "permeable_pct": r"perm permea\w+",
    "curve_number": r"cn curve_?n\w* numero_de_curva",
    "mean_rain_mm": r"rain\w* precip\w* map lluvia chuva pluie pioggia hujan",
    "mean_flow_m3s": r"(mean|average|avg)_(\w+_)?(flow|discharge|q) q_?(mean|avg|m) (caudal|vazao)_medi[ao]",
    "area_km2": r"area ar superficie surface luas km_2",
    "name": r"names? basins? catchments? rivers? streams? gauges? sites? nombre nome nom cuenca bacia bacino",
}
_KM2_PER_AREA_UNIT = (
    (re.compile(r"\b(ha|hectare\w*)\b"), 0.01),
    (re.compile(r"\b(mi 2|sq mi\w*|square miles?)\b"), 2.589988),
    (re.compile(r"\bacres?\b"), 0.004046856),
    (re.compile(r"\bm 2\b"), 1e-6),
)
_AREA_UNIT = re.compile(r"(?<![a-z])(?:(?:sq\.?|square) ?[a-z]+|(?:km|mi|m) ?\^?2|ha|hectare\w*|acres?)(?![a-z])")
_PER_YEAR = re.compile(r"(?i) ?(?:/|\bp[eoa]r\b| ) ?(?:years?|yr|y|a|an|annum|a[nñ]n?o|tahun|thn?)(?: ?\^?[-⁻][1¹])?\b")

MAX_BASINS = 500
HEADINGS_WITHIN_ROWS, MAX_COLUMNS = 50, 200
ATTRIBUTES: tuple[Attribute, ...] = get_args(Attribute)


def heading_key(heading: str) -> str | None:
    """Return what a column holds: a key of `[site]`, a parameter, "name", "file", one of `READING_KEYS`, or None."""
    for key, title in TITLES.items():
        if fold(heading) in map(fold, in_every_language(title)):
            return key
    words = plain_words(heading)
    without_unit = plain_words(re.sub(r"[(\[].*", "", heading, flags=re.DOTALL))
    if len(words) > 60:
        return None
    area_units = (word_pattern("km_2"), *dict(_KM2_PER_AREA_UNIT))
    if without_unit == "a" and any(pattern.search(words) for pattern in area_units):
        return "area_km2"
    if without_unit.replace(" ", "_") in READING_KEYS:
        return without_unit.replace(" ", "_")
    matches = (key for key, pattern in _KEY_PATTERNS.items() if word_pattern(pattern).search(words))
    return _KEY_OF_SYMBOL.get(without_unit) or next(matches, None)


def unit_factor(key: str, heading: str) -> float | None:
    """Return the factor from a heading's unit to the key's (km², mm a year, m³/s), or None if it cannot convert."""
    if key == "area_km2":
        if "%" in heading:
            return None
        scale = unit_multiplier(heading, _AREA_UNIT)
        size_km2 = next((factor for pattern, factor in _KM2_PER_AREA_UNIT if pattern.search(plain_words(heading))), 1.0)
        return scale and scale * size_km2
    if key == "dw":
        return 0.01 if "%" in heading else 1.0
    kind = {"mean_rain_mm": Kind.RAIN, "mean_flow_m3s": Kind.FLOW, "a": Kind.FLOW}.get(key)
    if kind is None:
        return 1.0
    phrases = find_unit_phrases(_PER_YEAR.sub("", heading) if kind is Kind.RAIN else heading, kind)
    if not phrases:
        return None if find_scale_words(heading) or (kind is Kind.FLOW and re.search(r"km|mm", fold(heading))) else 1.0
    unit = phrases[0].unit
    if phrases[0].may_rescale or unit.per_step:
        return None
    days = unit.period_days or unit.per_seconds / SECONDS_PER_DAY
    return unit.factor * (DAYS_PER_YEAR / days if days else 1)


@dataclass(frozen=True)
class Basin:
    name: str
    attributes: dict[str, float]
    parameters: dict[str, float]
    file: str
    reading: dict[str, str]  # the options for reading that file
    flow: Series | None = None  # once it has been read


def read_basins(path: Path, method: str, options: ReadOptions, notes: list[str]) -> list[Basin]:
    """Return the basins in the rows under the first line of headings. Add to `notes` what is not used."""
    request = Request(open_document(path), Kind.FLOW, options)
    sheet, heading_row = _find_table(request, method)
    columns = _column_indices(sheet, heading_row, method, request, notes)
    lines = []  # those of basins: not blank, a footnote, repeated headings or a row of means
    for line in range(heading_row + 1, sheet.row_count):
        filled = [column for key, column in columns.items() if key != "name" and sheet.text(line, column)]
        has_data = any(sheet.text(line, column) != sheet.text(heading_row, column) for column in filled)
        if has_data and not SUMMARY.fullmatch(plain_words(sheet.text(line, columns.get("name", 0)))):
            lines.append(line)
    if len(lines) > MAX_BASINS:
        raise request.error(_("A region can have at most {most} basins. Split the table.").format(most=MAX_BASINS))
    numeric = [key for key in (*ATTRIBUTES, *PARAMETERS[method]) if key in columns and lines]
    numbers = {key: _numbers(sheet, heading_row, lines, key, columns[key], request) for key in numeric}
    rows = []
    for index, line in enumerate(lines):
        texts = {key: text for key, column in columns.items() if (text := sheet.text(line, column))}
        given = {key: values[index] for key, values in numbers.items() if not np.isnan(values[index])}
        attributes: dict[str, float] = {key: given[key] for key in ATTRIBUTES if key in given}
        try:
            Site.model_validate(attributes)
        except ValidationError as error:
            fault = to_input_error(error, Site)
            raise _cell_error(request, line, columns[fault.key or ""], str(fault)) from error
        name = texts.get("name") or texts.get("station") or _("Row {number}").format(number=line + 1)
        parameters = {key: value for key, value in given.items() if key not in ATTRIBUTES}
        reading = {key: texts[key] for key in READING_KEYS if key in texts and (key != "station" or "name" in columns)}
        file = texts.get("file", "").strip('"-–— ')
        rows.append(Basin(name[:100], attributes, parameters, file=file, reading=reading))
    return rows


def _headings(sheet: Sheet, line: int) -> list[str]:
    return [sheet.text(line, column) for column in range(min(sheet.column_count, MAX_COLUMNS))]


def _find_table(request: Request, method: str) -> tuple[Sheet, int]:
    """Return the sheet that holds the table of basins and the index of its heading row, or raise `InputError`."""
    for sheet in sorted(request.document.sheets, key=lambda sheet: sheet.hidden):
        for line in range(min(sheet.row_count, HEADINGS_WITHIN_ROWS)):
            keys = set(map(heading_key, _headings(sheet, line)))
            if keys & {*ATTRIBUTES} and keys & {"file", PARAMETERS[method][0]}:
                return sheet, line
    message = _(
        'No table of basins was found. It needs one line of headings, with an attribute such as "Area (km²)" and '
        'with either "Flow file" or {parameters}. Start from the blank table.'
    )
    raise request.error(message.format(parameters=", ".join(PARAMETERS[method])))


def _column_indices(sheet: Sheet, heading_row: int, method: str, request: Request, notes: list[str]) -> dict[str, int]:
    """Return the column index of each recognised field, such as "area_km2". Add a note that names unused columns."""
    columns: dict[str, int] = {}
    unused = []
    headings = _headings(sheet, heading_row)
    for column, heading in enumerate(headings):
        key = heading_key(heading)
        if key in columns and key != "name":
            message = _('The columns "{first}" and "{second}" seem to hold the same thing. Remove one of them.')
            raise request.error(message.format(first=headings[columns[key]], second=heading))
        if key not in columns and key in ("name", "file", *ATTRIBUTES, *PARAMETERS[method], *READING_KEYS):
            columns[key] = column
        elif heading:
            unused.append(heading)
    if unused:
        text = _(
            "These columns are not used: {headings}. The attributes that count are area, mean annual rain, curve "
            "number, permeable share and mean flow."
        )
        notes.append(text.format(headings=abridged_list(unused, 12)))
    return columns


def _numbers(sheet: Sheet, heading_row: int, lines: list[int], key: str, column: int, request: Request) -> list[float]:
    """Return a column's numbers on these rows, converted to km², mm a year or m³/s as `key` needs; NaN if empty."""
    numbers = parse_numbers(sheet.cells[lines, column], lambda: sample_cells(sheet.cells[lines].ravel()), request)
    factor = unit_factor(key, sheet.text(heading_row, column))
    if factor is None:
        message = _("This column cannot be used in that unit. Give areas in km² and flows in m³/s, or rename it.")
        raise _cell_error(request, heading_row, column, message)
    for line, token, suffix in zip(lines, numbers.tokens, numbers.suffixes, strict=True):
        other_unit = suffix.strip("*") and unit_factor(key, suffix) != factor
        if other_unit or token not in (Token.NUMBER, Token.BLANK, Token.DASH, Token.MISSING):
            message = _('"{text}" must be a plain number, in the unit of its heading. Correct it, or clear it.')
            raise _cell_error(request, line, column, message.format(text=sheet.text(line, column)))
    return list(map(float, numbers.values * factor))


def _cell_error(request: Request, line: int, column: int, message: str) -> InputError:
    """Return an error whose message begins with the address of a cell, such as B7."""
    return request.error(_("Cell {cell}: {message}").format(cell=cell_address(line, column), message=message))


def blank_table(method: str) -> bytes:
    """Return the bytes of an xlsx file with the headings of a table of basins, and instructions for filling it in."""
    from openpyxl import Workbook
    from openpyxl.styles import Font, PatternFill

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = _("Basins")
    symbols = [parameter_heading(method, name) for name in PARAMETERS[method]]
    lines = (
        _("Gauged basins of a region"),
        _("One row for each basin: at least five, and better fifteen. Leave empty any column that you cannot fill."),
        _("For each basin give the name of its daily flow file, kept in this table's folder, or its parameters."),
    )
    for row, line in enumerate(lines, 1):
        sheet.cell(row, 1, line).font = Font(bold=row == 1, italic=row > 1)
    for place, heading in enumerate((*map(_, TITLES.values()), *symbols), 1):
        cell = sheet.cell(len(lines) + 2, place, heading)
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="D9D9D9")
        sheet.column_dimensions[cell.column_letter].width = 22 if place <= len(TITLES) else 10
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
