"""The writing of one value into one cell: numbers stay numbers, and text can never become a formula."""

import datetime as dt
import math
import re
from openpyxl.cell import Cell as ExcelCell
from openpyxl.worksheet.worksheet import Worksheet
from ..core import AS_GIVEN, Cell, decimals_for, thousands_mark
from ..views.text import digits_shown

MAX_CELL_CHARACTERS = 32_767
FIRST_EXCEL_DAY = "1900-03-01"  # before it, Excel's dates are missing or a day out
EXCEL_DAY_ZERO = dt.date(1899, 12, 30)
MAX_DECIMALS = 6
DATE_FORMAT = "yyyy-mm-dd"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def clean_text(text: str) -> str:
    """Return the text without the characters that XML forbids, and cut to the length that a cell holds."""
    return _NOT_IN_XML.sub(" ", text)[:MAX_CELL_CHARACTERS]


def number_format(decimals: int, value: float = 0) -> str:
    """Return the Excel format with so many decimals, and with the report language's mark between thousands.

    Excel's own mark follows the computer's settings, so spaces are written out. They are placed to suit the size of
    `value`, since a format with conditions may drop the minus sign.
    """
    fraction = "." + "0" * min(decimals, MAX_DECIMALS) if decimals > 0 else ""
    if thousands_mark() == ",":
        return f"#,##0{fraction}"
    groups = (len(f"{abs(value):.0f}") - 1) // 3
    return ("#" + r"\ ###" * (groups - 1) + r"\ ##" if groups else "") + f"0{fraction}"


def round_large_number(value: Cell, digits: int) -> Cell:
    """Return a large float rounded to the significant digits that are shown, and any other value unchanged."""
    if not isinstance(value, float) or not math.isfinite(value) or digits == AS_GIVEN:
        return value
    decimals = decimals_for(value, digits_shown(value, digits))
    return round(value, decimals) if decimals < 0 else value


def write_cell(sheet: Worksheet, row: int, column: int, value: Cell, digits: int = AS_GIVEN) -> ExcelCell:
    """Write a value and return its cell. A number keeps all its digits, and is formatted as in the wizard."""
    cell = sheet.cell(row, column)
    assert isinstance(cell, ExcelCell)
    if isinstance(value, dt.date) and value.isoformat() < FIRST_EXCEL_DAY:
        value = value.isoformat()
    if value in (None, "") or (isinstance(value, float) and not math.isfinite(value)):
        return cell
    if isinstance(value, str):
        cell.value = clean_text(value)
        cell.data_type = "s"  # openpyxl would take "=1+1" for a formula, and "#N/A" for an error
        if value[0] in "=+-@":
            cell.quotePrefix = True  # and so would Excel, once the cell is edited
        return cell
    cell.value = value
    if isinstance(value, dt.date):
        cell.number_format = f"{DATE_FORMAT} hh:mm" if isinstance(value, dt.datetime) else DATE_FORMAT
    elif isinstance(value, float) and digits != AS_GIVEN:
        cell.number_format = number_format(decimals_for(value, digits_shown(value, digits)), value)
    return cell
