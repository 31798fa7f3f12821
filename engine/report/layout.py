"""The layout of text, tables and charts down a sheet, ready to print on A4."""

from copy import copy
from dataclasses import dataclass
from itertools import pairwise
from typing import Any
from openpyxl.drawing.image import Image
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet
from ..core import Cell, Chart, Table, _
from ..views.plant.drawing import as_picture_and_table
from ..views.report_parts import Heading, Item, Picture, SchemeDrawing
from . import style
from .cells import round_large_number, write_cell
from .charts import ChartData, excel_chart
from .raw_xml import LongRows
from .style import LINE_HEIGHT, text_height
from .widths import column_widths, text_columns

CHART_ROWS, PICTURE_ROWS, FIGURE_ROW_HEIGHT, MAX_PICTURE_WIDTH_PT = 21, 24, 15, 510
WIDTH_PER_CHART_ROW = 6.9  # in characters, where a sheet prints several charts, so that three fit a page
ROWS_PER_PAGE, MAX_STYLED_ROWS = 42, 400
MAX_SHRINK_RATIO = 1.22  # a sheet that is at most this much too long is shrunk onto one page


@dataclass(frozen=True)
class Text:
    text: str
    font: Font = style.PLAIN_FONT


Block = Item | Text


@dataclass(frozen=True)
class Sheet:
    name: str
    title: str
    blocks: tuple[Block, ...]
    unprinted: tuple[Block, ...] = ()  # under the print area
    description: str = ""  # for the contents
    one_page: bool = False


class _Png(Image):
    """A picture scaled to a height. openpyxl's own class needs Pillow, only to learn the size and the format."""

    def __init__(self, picture: Picture, height_pt: float) -> None:
        self.height = round(height_pt * 96 / 72)  # in pixels
        self.width = round(self.height * picture.width / picture.height)
        self.format, self._data = "png", lambda: picture.png  # openpyxl calls `_data` when it saves


def write_sheet(excel: Worksheet, sheet: Sheet, chart_data: ChartData) -> "SheetWriter":
    """Write a sheet's text, tables and charts, and return the writer, which holds any rows left for the raw XML."""
    printed = [block for block in sheet.blocks if isinstance(block, Table)]
    unprinted = [block for block in sheet.unprinted if isinstance(block, Table)]
    widths, printed_columns = column_widths(printed if sheet.blocks else unprinted, unprinted)
    writer = SheetWriter(excel, widths, sheet.title, printed_columns)
    writer.rounds_large_numbers = sheet.one_page
    if sum(isinstance(block, Chart) for block in sheet.blocks) > 1:
        writer.printed_chart_rows = round(sum(writer.widths) / WIDTH_PER_CHART_ROW)
    if not sheet.blocks:  # one long table, of which only the first rows are in the print area
        caption = _("Only the first rows are printed. To print them all, clear this sheet's print area.")
        writer.text(caption, style.CAPTION_FONT)
        writer.long_table(unprinted[0])
        excel.freeze_panes, excel.print_title_rows = f"A{writer.row}", f"{writer.row - 1}:{writer.row - 1}"
        writer.row += min(len(unprinted[0].rows), ROWS_PER_PAGE)
        writer.finish(one_page=True)
        return writer
    has_one_table = len(printed) == 1 and not sheet.unprinted
    for block in sheet.blocks:
        writer.block(block, chart_data, is_only_table=has_one_table and block is sheet.blocks[-1])
    writer.finish(sheet.one_page)
    if sheet.unprinted:
        writer.printing = False
        writer.advance(2 * LINE_HEIGHT)
        writer.text(_("Further detail, which is not printed"), style.TITLE_FONT)
        writer.text(_("To print some of it, select its rows and print the selection."), style.CAPTION_FONT)
    for block in sheet.unprinted:
        if block is sheet.unprinted[-1] and isinstance(block, Table) and len(block.rows) > MAX_STYLED_ROWS:
            writer.long_table(block)
        else:
            writer.block(block, chart_data)
    return writer


class SheetWriter:
    """A cursor that moves down a sheet, writing blocks and noting where a page may begin."""

    def __init__(self, excel: Worksheet, widths: list[float], title: str, printed_columns: int | None = None) -> None:
        """Set the columns' widths, in characters, and write the title. By default every column is printed."""
        self.excel, self.title = excel, title
        self.all_widths, self.widths = widths, widths[:printed_columns]
        self.rounds_large_numbers, self.printed_chart_rows = False, CHART_ROWS
        self.printing, self.under_heading = True, False
        self.unprinted_headings: dict[int, str] = {}  # by row
        self.styles: dict[tuple[str | bool, ...], Any] = {}
        self.long_rows: LongRows | None = None
        self.row, self.possible_page_starts = 1, list[int]()
        for index, width in enumerate(widths, 1):
            excel.column_dimensions[get_column_letter(index)].width = width
        self.text(title, style.TITLE_FONT)
        excel.freeze_panes = "A2"

    def block(self, block: Block, chart_data: ChartData, is_only_table: bool = False) -> None:
        """Write a paragraph, heading, table, chart or picture at the current row, and move below it."""
        if not isinstance(block, str | Text) and not self.under_heading:
            self.possible_page_starts.append(self.row)
        self.under_heading = isinstance(block, Heading)
        match block:
            case Table():
                self.table(block, is_only_table)
            case Chart():
                self.advance(LINE_HEIGHT / 2)
                rows = self.printed_chart_rows if self.printing else CHART_ROWS
                start = AnchorMarker(col=0, row=self.row - 1)  # which counts from 0
                end = AnchorMarker(col=len(self.widths), row=start.row + rows)
                anchor: Any = TwoCellAnchor("twoCell", start, end)  # the stubs know only anchors such as "A1"
                self.excel.add_chart(excel_chart(block, chart_data), anchor)
                self._end_figure(rows, block.caption)
            case SchemeDrawing():
                for item in as_picture_and_table(block):
                    self.block(item, chart_data)
            case Picture():
                rows = min(PICTURE_ROWS, MAX_PICTURE_WIDTH_PT * block.height // block.width // FIGURE_ROW_HEIGHT)
                self.excel.add_image(_Png(block, rows * FIGURE_ROW_HEIGHT), f"A{self.row}")
                self._end_figure(rows, block.caption)
            case Heading():
                self.text(block.text, style.HEADING_FONT if self.printing else style.SECTION_FONT)
                if not self.printing:
                    self.unprinted_headings[self.row - 1] = block.text
            case Text():
                self.text(block.text, block.font)
            case _:
                self.text(block)

    def long_table(self, table: Table) -> None:
        """Write a table's title and headings, and keep its rows in `long_rows`, to be written as raw XML."""
        self._table_title(table)
        self._write_headings(table)
        columns = zip(zip(*table.rows, strict=True), table.columns, strict=True)
        self.long_rows = LongRows(self.excel, self.row, [(cells, column.digits) for cells, column in columns])

    def text(self, text: str, font: Font = style.PLAIN_FONT) -> None:
        """Write a paragraph or a heading across the page's width."""
        if font is style.HEADING_FONT or font is style.SECTION_FONT:
            self.advance(LINE_HEIGHT / 2 if self.printing else LINE_HEIGHT)
        cell = write_cell(self.excel, self.row, 1, text)
        cell.font, cell.alignment = font, style.PROSE
        self._merge_cells_to_right_edge(1)
        self.advance(text_height(text, sum(self.widths), font) + 3)

    def _table_title(self, table: Table) -> None:
        if table.title != self.title:
            self.text(table.title, style.HEADING_FONT)
        else:
            self.advance(LINE_HEIGHT / 2)
        if table.caption:
            self.text(table.caption, style.CAPTION_FONT)

    def _write_headings(self, table: Table) -> None:
        self.write_row(table, tuple(column.heading for column in table.columns), text_columns(table), is_heading=True)

    def table(self, table: Table, is_only_table: bool = False) -> None:
        """Write a table. The headings of a sheet's only table are frozen, and repeat on each page."""
        self._table_title(table)
        if not table.rows:
            return
        if is_only_table:
            self.excel.print_title_rows = f"{self.row}:{self.row}"
            if self._height(1, self.row) < 10 * LINE_HEIGHT:  # or little would be left to scroll
                self.excel.freeze_panes = f"A{self.row + 1}"
        is_text = text_columns(table)
        self._write_headings(table)
        for number, row in enumerate(table.rows):
            starts_page = number and not number % ROWS_PER_PAGE and len(table.rows) - number > 5
            if starts_page and self.printing and not is_only_table:
                self.possible_page_starts.append(self.row)
                self._write_headings(table)
            self.write_row(table, row, is_text)

    def write_row(self, table: Table, values: tuple[Cell, ...], is_text: list[bool], is_heading: bool = False) -> None:
        """Write one row of a table, tall enough for its texts. `is_text` says which columns hold only text."""
        height = LINE_HEIGHT
        font = style.HEAD_FONT if is_heading else style.PLAIN_FONT
        for index, (value, column) in enumerate(zip(values, table.columns, strict=True)):
            cell_value = round_large_number(value, column.digits) if self.rounds_large_numbers else value
            cell = write_cell(self.excel, self.row, index + 1, cell_value, column.digits)
            is_number = index > 0 and isinstance(value, float | int)
            self._style_cell(cell, is_heading, is_left=is_text[index] or index == 0, is_number=is_number)
            width = self.all_widths[index]
            if index == len(values) - 1 and is_text[index] and index < len(self.widths):
                self._merge_cells_to_right_edge(index + 1)
                width = sum(self.widths[index:])
            if isinstance(value, str):
                height = max(height, text_height(value, width - 2, font))
        self.advance(height + (3 if is_heading else 0.75))

    def _style_cell(self, cell: Any, is_heading: bool, is_left: bool, is_number: bool) -> None:
        """Give a table's cell its font, border and alignment. Styles are reused, since openpyxl is slow at them."""
        key = cell.number_format, bool(cell.quotePrefix), is_heading, is_left, is_number
        if key not in self.styles:
            cell.alignment = style.LEFT if is_left else style.RIGHT
            if is_number:
                cell.alignment, cell.number_format = style.NUMBER, cell.number_format + style.NUMBER_MARGIN
            cell.font, cell.border = style.PLAIN_FONT, style.RULE
            if is_heading:
                cell.font, cell.border, cell.fill = style.HEAD_FONT, style.HEAD_RULE, style.HEAD_FILL
            self.styles[key] = cell._style
        cell._style = copy(self.styles[key])

    def _end_figure(self, rows: int, caption: str) -> None:
        self.advance(FIGURE_ROW_HEIGHT, rows)
        self.advance(3)
        if caption:
            self.text(caption, style.CAPTION_FONT)

    def finish(self, one_page: bool = False) -> None:
        """End the print area here, and set up the pages. A block that would not fit on a page begins the next."""
        landscape = sum(self.widths) > style.WIDE_PAGE_WIDTH
        page_height, top = style.PAGE_HEIGHT_PER_WIDTH[landscape] * sum(self.widths), 1
        one_page = one_page or self._height(1, self.row) <= MAX_SHRINK_RATIO * page_height
        for start, end in pairwise([] if one_page else [*self.possible_page_starts, self.row]):
            if self._height(top, end) > page_height and self._height(top, start) > page_height / 8:
                self.excel.row_breaks.append(Break(start - 1))
                top = start
        style.set_up_page(self.excel, len(self.widths), self.row - 1, landscape, one_page)

    def _height(self, start: int, end: int) -> float:
        return sum(self.excel.row_dimensions[row].height or LINE_HEIGHT for row in range(start, end))

    def _merge_cells_to_right_edge(self, column: int) -> None:
        """Merge the current row's cells from this column, counted from 1, to the last printed column."""
        if column < len(self.widths):
            self.excel.merge_cells(None, self.row, column, self.row, len(self.widths))

    def advance(self, height_pt: float, rows: int = 1) -> None:
        """Give this height to so many rows, from the current one, and move past them."""
        for _row in range(rows):
            self.excel.row_dimensions[self.row].height = height_pt
            self.row += 1
