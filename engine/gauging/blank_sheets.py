"""A blank field sheet for each gauging method, to print or to fill in, which `read_sheet` reads back."""

from openpyxl.styles import Alignment
from openpyxl.worksheet.datavalidation import DataValidation
from ..core import FLOW, Label, _, labels_of
from ..importing.blank_sheets import new_page, page_bytes, write_blank_line, write_table, write_text
from .field_sheets import DATE, STAGE
from .readings import Readings

LINES_ON_PAGE = 44
MIN_COLUMNS, COLUMN_WIDTH = 6, 17
VALUE_COLUMN = 3
_OFFICE_KEYS = {"method_error_pct", "head_error_mm", "start_s", "end_s", "factor"}  # not filled in at the stream


def blank_sheet_bytes(readings_type: type[Readings]) -> bytes:
    """Return a gauging method's blank field sheet, as an xlsx file of one A4 page."""
    sheet = new_page(_("Readings"), _(readings_type.title))
    write_text(sheet, 2, 1, _(readings_type.advice))
    sheet.merge_cells(start_row=2, start_column=1, end_row=2, end_column=MIN_COLUMNS)
    sheet.cell(2, 1).alignment = Alignment(wrap_text=True, vertical="top")
    sheet.row_dimensions[2].height = 32
    settings = [label for key, label in readings_type.settings().items() if key not in _OFFICE_KEYS]
    row = 3
    for label in (Label(_("Stream")), Label(_("Measured by")), DATE, STAGE, *settings):
        name = _heading_with_unit(label).replace(FLOW, "L/s") + (" (" + _("YYYY-MM-DD") + ")" if label is DATE else "")
        write_blank_line(sheet, row, f"{name}:", range(VALUE_COLUMN + 1, VALUE_COLUMN + 3))
        sheet.cell(row, VALUE_COLUMN + 1).alignment = Alignment(horizontal="left")
        if label.choices:
            row += 1
            write_text(sheet, row, 1, "; ".join(map(_, label.choices.values())))
            choices = ",".join(_(choice).replace(",", "") for choice in label.choices.values())
            dropdown = DataValidation("list", f'"{choices}"')
            dropdown.add(sheet.cell(row - 1, VALUE_COLUMN + 1))
            sheet.add_data_validation(dropdown)
        row += 1
    column = 1
    for key, model in readings_type.tables().items():
        write_text(sheet, row + 1, column, _(labels_of(readings_type)[key].title))
        widths = {_heading_with_unit(label): COLUMN_WIDTH for label in labels_of(model).values()}
        write_table(sheet, widths, rows=LINES_ON_PAGE - row - 8, height=22, top=row + 2, left=column)
        sheet.row_dimensions[row + 2].height = 32
        column += len(widths) + 1
    for letter in "ABCDEF":
        sheet.column_dimensions[letter].width = COLUMN_WIDTH
    return page_bytes(sheet)


def _heading_with_unit(label: Label) -> str:
    return f"{_(label.title)} ({label.unit})" if label.unit else _(label.title)
