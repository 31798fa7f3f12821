"""Blank sheets to print or to fill in, which read back like any other file."""

import calendar
import io
from typing import cast
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from ..core import _, month_name, pgettext
from .cells.dates import LEAP_YEAR
from .common import Kind, column_letter

_HEADING_ROW = 7
_LINE = Side(style="thin", color="808080")
_SHADE = PatternFill("solid", fgColor="D9D9D9")
_TYPEFACE = "Arial"


def template_bytes(kind: Kind) -> bytes:
    """Return a blank xlsx file of one A4 page, for a year of daily rain or water levels, or a list of gaugings."""
    return page_bytes(_gaugings_page() if kind is Kind.GAUGINGS else _year_page(kind))


def new_page(name: str, title: str) -> Worksheet:
    """Return the one sheet of a new workbook, with a title in cell A1, set to print on one A4 page."""
    sheet = Workbook().worksheets[0]
    sheet.title = name
    sheet.cell(1, 1, title).font = Font(_TYPEFACE, bold=True, size=16)
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.sheet_view.showGridLines = False
    return sheet


def page_bytes(sheet: Worksheet) -> bytes:
    stream = io.BytesIO()
    cast(Workbook, sheet.parent).save(stream)
    return stream.getvalue()


def _year_page(kind: Kind) -> Worksheet:
    """Return an empty table for rain or stage, with days down and months across. Days that do not exist are shaded."""
    if kind is Kind.RAIN:
        sheet = new_page(_("Rain"), _("Daily rain (mm)"))
        hint = _("Write 0 on a dry day. Leave the cell empty if the gauge was not read. Copy this sheet for each year.")
    else:
        sheet = new_page(_("Water level"), _("Daily water level (cm)"))
        hint = _("Read the gauge at the same hour each day. Leave the cell empty if it was not read. One sheet a year.")
    _write_header(sheet, (_("Station:"), _("Year:")), hint)
    write_table(sheet, {_("Day"): 9} | {month_name(month): 12 for month in range(1, 13)}, rows=31, height=32)
    for day in range(1, 32):
        sheet.cell(_HEADING_ROW + day, 1, day).font = Font(_TYPEFACE, 10, bold=True)
        for month in range(1, 13):
            if day > calendar.monthrange(LEAP_YEAR, month)[1]:
                sheet.cell(_HEADING_ROW + day, month + 1).fill = _SHADE
    return sheet


def _gaugings_page() -> Worksheet:
    """Return an empty form for 28 gaugings: date, time, flow in L/s, water level in m, method and remarks."""
    sheet = new_page(_("Gaugings"), _("Flow measurements"))
    advice = _("One row for each measurement. Write dates with the year first. 1 m³/s is 1000 L/s.")
    _write_header(sheet, (_("Stream:"), _("Measured by:")), advice)
    widths = {_("Date (YYYY-MM-DD)"): 23, pgettext("of day", "Time"): 10, _("Flow (L/s)"): 14}
    widths |= {_("Water level (m)"): 17, _("Method"): 14, _("Remarks"): 28}
    write_table(sheet, widths, rows=28, height=24)
    for row in range(_HEADING_ROW + 1, _HEADING_ROW + 29):
        sheet.cell(row, 1).number_format = "yyyy-mm-dd"
        sheet.cell(row, 2).number_format = "hh:mm"
    return sheet


def _write_header(sheet: Worksheet, fields: tuple[str, str], advice: str) -> None:
    for row, field in enumerate(fields, start=3):
        write_blank_line(sheet, row, field, range(2, 5))
    write_text(sheet, 5, 1, advice)


def write_text(sheet: Worksheet, row: int, column: int, text: str) -> None:
    """Write a line of advice in italics. Rows and columns count from 1."""
    sheet.cell(row, column, text).font = Font(_TYPEFACE, 10, italic=True)
    sheet.row_dimensions[row].height = 24


def write_blank_line(sheet: Worksheet, row: int, name: str, columns: range) -> None:
    sheet.cell(row, 1, name).font = Font(_TYPEFACE, 10, bold=True)
    sheet.row_dimensions[row].height = 24
    for column in columns:
        sheet.cell(row, column).border = Border(bottom=_LINE)


def write_table(
    sheet: Worksheet, widths: dict[str, int], rows: int, height: int, top: int = _HEADING_ROW, left: int = 1
) -> None:
    """Write an empty ruled table. `widths` gives each heading with its column's width; `height` is in points."""
    for column, (heading, width) in enumerate(widths.items(), start=left):
        sheet.column_dimensions[column_letter(column - 1)].width = width
        head = sheet.cell(top, column, heading)
        head.font, head.fill = Font(_TYPEFACE, 10, bold=True), _SHADE
        for row in range(top, top + rows + 1):
            cell = sheet.cell(row, column)
            cell.border = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)
            cell.alignment = Alignment(horizontal="center", vertical="center", wrap_text=row == top)
            sheet.row_dimensions[row].height = height
