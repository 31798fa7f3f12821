"""The assembly of sheets into one Excel workbook, with its sheet of contents."""

import io
from collections.abc import Iterable
from functools import partial
from openpyxl import Workbook
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet
from ..core import AS_GIVEN, _
from ..runtime.version import VERSION
from . import style
from .cells import clean_text, write_cell
from .charts import ChartData
from .layout import Sheet, SheetWriter, write_sheet
from .raw_xml import LongRows, XmlEdit, add_chart_caches, add_formula_results, apply_edits
from .what_if import WhatIf, write_what_if


def build_workbook(title: str, sheets: Iterable[Sheet | WhatIf], kind: str, with_contents: bool = False) -> bytes:
    """Return the bytes of an .xlsx file with these sheets. `kind` is stored as the category in its properties."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = f"Headrace {VERSION}"
    workbook.properties.title, workbook.properties.category = clean_text(title)[:255], kind
    data = ChartData(style.new_sheet(workbook, _("Chart data")))
    sheet_edits: dict[Worksheet, XmlEdit] = {}
    descriptions, details = {}, {}
    for position, sheet in enumerate(sheets):
        excel = style.new_sheet(workbook, sheet.name, position)
        if isinstance(sheet, WhatIf):
            sheet_edits[excel] = partial(add_formula_results, write_what_if(excel, sheet.plant, sheet.unit))
            descriptions[excel.title] = _("Change the head, the flow or a price, and see the results follow.")
        else:
            writer = write_sheet(excel, sheet, data)
            descriptions[excel.title], details[excel.title] = sheet.description, writer.unprinted_headings
            if writer.long_rows:
                sheet_edits[excel] = writer.long_rows.append_to
    if with_contents:
        _write_contents(style.new_sheet(workbook, _("Contents"), 1), descriptions, details)
    sheet_edits[data.sheet] = LongRows(data.sheet, 3, [(cells, AS_GIVEN) for cells in data.columns.values()]).append_to
    workbook.active = 0
    workbook.save(content := io.BytesIO())  # which gives each sheet its path
    edits = {excel.path.lstrip("/"): edit for excel, edit in sheet_edits.items()}
    return apply_edits(content, edits | {"xl/charts": partial(add_chart_caches, data.columns)})


def _write_contents(excel: Worksheet, descriptions: dict[str, str], details: dict[str, dict[int, str]]) -> None:
    writer = SheetWriter(excel, [20.0, style.PAGE_WIDTH - 20], _("Contents"))

    def write(column: int, text: str, link: str = "") -> None:
        cell = write_cell(excel, writer.row, column, text)
        cell.font, cell.alignment = style.LINK_FONT if link else style.PLAIN_FONT, style.LEFT
        if link:
            cell.hyperlink = Hyperlink(cell.coordinate, link)

    for sheet, description in descriptions.items():
        write(1, sheet, f"{quote_sheetname(sheet)}!A1")
        write(2, description)
        excel.cell(writer.row, 1).border = excel.cell(writer.row, 2).border = style.RULE
        writer.advance(style.text_height(description, writer.widths[1] - 2) + 10)
    if any(details.values()):
        writer.text(_("Further detail, which is not printed"), style.HEADING_FONT)
    for sheet, headings in details.items():
        for row, heading in headings.items():
            write(1, sheet if row == min(headings) else "")
            write(2, heading, f"{quote_sheetname(sheet)}!A{row}")
            writer.advance(style.LINE_HEIGHT + 3)
    writer.finish(one_page=True)
