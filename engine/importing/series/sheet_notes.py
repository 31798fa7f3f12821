"""Notes on what a user cannot see in a table: hidden rows, stray cells and formulas with no stored result."""

from collections.abc import Iterable, Sequence
import numpy as np
from ...core import _
from ..common import Request, Sheet, abridged_list, cell_address
from .columns import ValueColumn


def note_hidden_content(searched: Sequence[Sheet], used: Sequence[ValueColumn], request: Request) -> None:
    """Add notes on hidden rows that were read, stray cells that were not, and formulas with no result."""
    hidden = dict.fromkeys(
        f"{sheet_prefix(column.block.scan.sheet, request)}{row + 1}"
        for column in used
        for row in np.intersect1d(column.rows, column.block.scan.sheet.hidden_rows).astype(int)[:10]
    )
    strays = [sheet_prefix(sheet, request) + cell_address(*place) for sheet in searched for place in sheet.strays]
    message = _("Hidden rows were read like the others. Delete any that should not count: {rows}.")
    request.note_list(message, rows=hidden)
    request.note_list(_("Stray cells far from all the rest were left out: {cells}."), cells=strays)
    request.notes += empty_formula_notes(dict.fromkeys(column.block.scan.sheet for column in used), request)


def empty_formula_notes(sheets: Iterable[Sheet], request: Request) -> list[str]:
    places = ((sheet, place) for sheet in sheets for place in sheet.uncalculated[:10])
    cells = [sheet_prefix(sheet, request) + cell_address(*place) for sheet, place in places]
    message = _(
        "Some formulas have no stored result, and count as missing: {cells}. "
        "Open the file in Excel or LibreOffice, have it recalculated, and save it."
    )
    return [message.format(cells=abridged_list(cells))] if cells else []


def sheet_prefix(sheet: Sheet, request: Request) -> str:
    """Return "Name!" to put before a cell's address, or "" if the document has only one sheet."""
    return f"{sheet.name}!" if len(request.document.sheets) > 1 else ""
