"""The parsing of cells as numbers: decimal marks, thousands marks, and the words that stand in for a number."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum
import numpy as np
from ...core import Array, Indices, _
from ..common import Cell, Cells, Request, cell_text
from .vocabulary import any_of, fold

# The type of entry in a cell of values. The rain of a cell that is `CARRIED` is in the next reading.
Token = IntEnum("Token", "NUMBER BLANK DASH TRACE DRY MISSING CARRIED TEXT", start=0)


_TOKEN_SPELLINGS = {
    Token.DASH: re.compile(r"[-–—−_]{1,6}"),
    Token.TRACE: re.compile(rf"{any_of('cells.trace')}|< ?0?[.,]\d+( ?mm)?|< ?1"),  # <0.1
    Token.DRY: re.compile(any_of("cells.dry")),
    Token.CARRIED: re.compile(rf"{any_of('cells.carried')}|[→↓>]+|->"),  # acc., acumulado or an arrow
    Token.MISSING: re.compile(  # n/a, s/d, null, xxx, *** or #REF!
        rf"#?n[/.]?[adr]\.?|s[/.]?[di]\.?|nan|dna|null?o?|none|m|x+|[*?.]+|#.*|{any_of('cells.missing')}|[-+]?inf"
    ),
}
_NUMBER = re.compile(
    r"[(\[~≈'=*]? ?(?:[eE] ?)?\"?"  # a mark of an estimate: the start of (4.5), ~4.5 or e4.5
    r"(?P<digits>[-+]?(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d{1,2})?)"  # 1 234,5 or 1e-3
    r"\"? ?(?P<suffix>[)\]*?#+]*|\(?[^\W\d][^\d]{0,12}|° ?[CF]?|(?:m|ft)\^?3.{1,6})"  # a flag or a unit: *, mm or m3/s
)
_MAX_NUMBER_LENGTH = 49
_GROUPED_DIGITS = {  # 1,234,567 or 12,34,567, for each thousands mark
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:\{mark}\d{{2,3}})*\{mark}\d{{3}}") for mark in ".,"
}
_THOUSANDS_MARK = {".": ",", ",": "."}  # by the decimal mark
_SPACING_OR_EXPONENT = re.compile(r"[ '’]|[eE].*")  # the apostrophe and e3 in 1'234e3
_MISSING_CODE = re.compile(r"-[89]{2}.*|[89]{3,}([.,][089]*)?")  # -99.9, 8888 or 999.9
_WHOLE_NUMBER = re.compile(r"(\d{1,15})(?:[.,]0{1,2}|\.)?")  # 07, 7. or 7,00


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Array  # NaN for all but a number
    tokens: Indices  # the `Token` of each cell
    suffixes: Cells  # what follows the digits: a flag or a unit


def _match_number(text: str) -> re.Match[str] | None:
    """Return the match of a text that is one number, with the groups `digits` and `suffix`, or None."""
    if not text.isascii():
        text = " ".join(unicodedata.normalize("NFKC", text.replace("º", "°")).split())
        text = text.replace("−", "-").replace("–", "-").replace("٫", ".")
    return _NUMBER.fullmatch(text.strip()) if len(text) <= _MAX_NUMBER_LENGTH else None


def is_number(cell: Cell) -> bool:
    """Return whether a cell is a number, or text that spells one with any flag or unit, such as "1.234,5" or "4 mm"."""
    if isinstance(cell, str):
        return (match := _match_number(cell)) is not None and _possible_marks(match["digits"]) != ""
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def is_reading(cell: Cell) -> bool:
    """Return whether a cell is a number that does not look like a missing-value code, such as -99."""
    return is_number(cell) and not _MISSING_CODE.fullmatch(cell_text(cell))


def whole_number(cell: Cell) -> int | None:
    """Return the integer in a cell such as 7, 7.0 or "07", or None."""
    if isinstance(cell, str):
        match = _WHOLE_NUMBER.fullmatch(cell.strip())
        return int(match[1]) if match else None
    return int(cell) if isinstance(cell, int | float) and abs(cell) < 1e15 and cell == int(cell) else None


def classify_cell(cell: Cell) -> Token:
    """Return the type of a cell's entry: a number, a blank, a trace of rain, and so on."""
    if is_number(cell):
        return Token.NUMBER
    if not (text := fold(cell_text(cell))):
        return Token.BLANK
    return next((token for token, spelling in _TOKEN_SPELLINGS.items() if spelling.fullmatch(text)), Token.TEXT)


def _possible_marks(digits: str) -> str:
    """Return the decimal marks with which these digits make a number: ".,", ".", "," or none."""
    digits = _SPACING_OR_EXPONENT.sub("", digits)
    possible = ""
    for mark, thousands in _THOUSANDS_MARK.items():
        whole, _mark, fraction = digits.partition(mark)
        is_grouped_well = thousands not in whole or _GROUPED_DIGITS[thousands].fullmatch(whole)
        if is_grouped_well and (not fraction or fraction.isdecimal()):
            possible += mark
    return possible


def _marks_by_number(cells: Iterable[Cell]) -> dict[str, str]:
    """Return the digits of each number that is written as text, with the decimal marks that are possible for it."""
    matches = (_match_number(cell) for cell in cells if isinstance(cell, str))
    return {match["digits"]: _possible_marks(match["digits"]) for match in matches if match}


def parse_numbers(cells: Cells, neighbours: Callable[[], list[Cell]], request: Request) -> Numbers:
    """Return each cell's number (or NaN), type of entry and suffix. `neighbours` may show the decimal mark."""
    distinct: dict[Cell, int] = {}
    index = np.fromiter((distinct.setdefault(cell, len(distinct)) for cell in cells), np.int64, len(cells))
    mark = _decimal_mark(list(distinct), neighbours, request)
    values, tokens, suffixes = zip(*(_parse_cell(cell, mark) for cell in distinct), strict=True)
    return Numbers(np.array(values)[index], np.array(tokens, np.int64)[index], np.array(suffixes, object)[index])


def lenient_numbers(cells: Iterable[Cell]) -> Array:
    """Return the numbers among some cells, with no question asked. An ambiguous 1,234 is taken as 1234."""
    return np.array([_parse_cell(cell, ".")[0] for cell in cells if is_number(cell)], np.float64)


def _parse_cell(cell: Cell, mark: str) -> tuple[float, Token, str]:
    """Return a cell's number or NaN, its type of entry, and the text after its digits. `mark` is the decimal mark."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell), Token.NUMBER, ""
    match = _match_number(cell) if isinstance(cell, str) else None
    if not match or not (marks := _possible_marks(match["digits"])):
        return math.nan, classify_cell(cell), ""
    thousands = _THOUSANDS_MARK[mark if mark in marks else marks]
    ungrouped = re.sub(rf"[ '’{thousands}]", "", match["digits"])
    return float(ungrouped.replace(",", ".")), Token.NUMBER, match["suffix"]


def _decimal_mark(cells: list[Cell], neighbours: Callable[[], list[Cell]], request: Request) -> str:
    """Return the decimal mark, "." or ",", for ambiguous numbers such as 1,234. Ask if nothing shows it."""
    possible = _marks_by_number(cells)
    ambiguous = [digits for digits, marks in possible.items() if len(marks) == 2 and ("," in digits or "." in digits)]
    shown = {marks for marks in possible.values() if len(marks) == 1}
    if request.options.decimal:
        shown = {"." if request.options.decimal == "point" else ","}
    elif ambiguous and not shown:
        shown = used = {mark for mark in ".," for digits in ambiguous if mark in digits}
        has_hundreds = any(100 <= (whole_number(cell) or 0) < 999 for cell in cells)  # beside 950, 1.050 may be 1050
        if used != {"."} or has_hundreds:  # then only the rest of the table can tell
            nearby = {marks for marks in _marks_by_number(neighbours()).values() if len(marks) == 1}
            shown = set() if has_hundreds and nearby == used else nearby
    if ambiguous and len(shown) != 1:
        prompt = _("Which mark stands before the decimals? The number {number} can be read in two ways.")
        raise request.question("decimal", prompt.format(number=ambiguous[0]))
    mark = min(shown, default=".")
    if shown:
        request.record_choice("decimal", "point" if mark == "." else "comma")
    return mark
