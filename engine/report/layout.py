"""Lays text, tables and charts down a sheet, ready to print on A4."""

import math
import textwrap
from dataclasses import dataclass

from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from ..exhibits import Cell, Chart, Table
from ..i18n import _
from ..views.text import cell_text
from .cells import put
from .charts import ChartData, excel_chart

# Widths are in characters, as Excel counts them, and heights in points.
PAGE_WIDTH, WIDE_PAGE_WIDTH = 96, 140
WIDEST_COLUMN, LEAST_PROSE_WIDTH = 46, 30
LINE_HEIGHT, TALLEST_ROW = 15, 409
CHART_ROWS = 20
PAGE_HEIGHT_PER_WIDTH = {False: 7.4, True: 3.3}  # points of height for each character of width, by landscape
SHORT_TABLE_ROWS, LONG_TABLE_ROWS = 30, 200

ACCENT = "0B4F79"
TITLE_FONT = Font("Calibri", bold=True, size=16, color=ACCENT)
HEADING_FONT = Font("Calibri", bold=True, size=12, color=ACCENT)
CAPTION_FONT = Font("Calibri", size=10, italic=True, color="555555")
PLAIN_FONT = Font("Calibri", size=11)
HEAD_FONT, HEAD_FILL = Font("Calibri", bold=True, size=11, color="FFFFFF"), PatternFill("solid", fgColor=ACCENT)
RULE = Border(bottom=Side("hair", color="B8C0C8"))
LEFT = Alignment("left", "top", wrap_text=True, indent=1)
RIGHT = Alignment("right", "top", wrap_text=True)
PROSE = Alignment("left", "top", wrap_text=True)


@dataclass(frozen=True)
class Heading:
    text: str


Block = str | Heading | Table | Chart


@dataclass(frozen=True)
class Sheet:
    name: str
    title: str
    blocks: tuple[Block, ...]
    one_page: bool = False


def write_sheet(excel: Worksheet, sheet: Sheet, chart_data: ChartData) -> None:
    writer = _Writer(excel, _column_widths([block for block in sheet.blocks if isinstance(block, Table)]), sheet)
    writer.text(sheet.title, TITLE_FONT)
    for block in sheet.blocks:
        if isinstance(block, Table):
            writer.table(block)
        elif isinstance(block, Chart):
            writer.chart(block, chart_data)
        elif isinstance(block, Heading):
            writer.heading(block.text)
        else:
            writer.text(block, PLAIN_FONT)
    writer.finish()


def _is_text(table: Table, column: int) -> bool:
    return all(row[column] is None or isinstance(row[column], str) for row in table.rows[:LONG_TABLE_ROWS])


def _column_widths(tables: list[Table]) -> list[float]:
    """Wide enough for every table. A last column takes up the rest of the page, and closing text runs into it."""
    widths = [0.0] * max((len(table.columns) for table in tables), default=0)
    for table in tables:
        for index, column in enumerate(table.columns):
            texts = [cell_text(row[index], column) for row in table.rows[:LONG_TABLE_ROWS]] + column.heading.split()
            texts.append(column.heading[: len(column.heading) * 2 // 5])  # so that it takes three lines at most
            widest = WIDEST_COLUMN if index < len(table.columns) - 1 or not _is_text(table, index) else 12
            widths[index] = max(widths[index], min(max(map(len, texts), default=0) + 3, widest), 9)
    closing = [len(table.columns) - 1 for table in tables if _is_text(table, -1)]
    least = sum(widths[: max(closing)]) + LEAST_PROSE_WIDTH if closing else 0
    return [*widths, max(PAGE_WIDTH - sum(widths), least - sum(widths), 1)]


def _height_of(text: str, width: float, size: float = 11) -> float:
    per_line = max(int((width - 1) * 11 / size * 1.05), 1)
    lines = sum(len(textwrap.wrap(part, per_line)) or 1 for part in text.split("\n"))
    return min(lines * LINE_HEIGHT * max(size / 11, 1), TALLEST_ROW)


class _Writer:
    def __init__(self, excel: Worksheet, widths: list[float], sheet: Sheet) -> None:
        self.excel, self.widths, self.sheet = excel, widths, sheet
        self.landscape = sum(widths) > WIDE_PAGE_WIDTH
        self.row, self.height_on_page = 1, 0.0
        self.page_height = math.inf if sheet.one_page else PAGE_HEIGHT_PER_WIDTH[self.landscape] * sum(widths)
        for index, width in enumerate(widths, 1):
            excel.column_dimensions[get_column_letter(index)].width = width

    def text(self, text: str, font: Font) -> None:
        cell = put(self.excel, self.row, 1, text)
        cell.font, cell.alignment = font, PROSE
        self._run_to_the_edge(1)
        self._advance(_height_of(text, sum(self.widths), (font.sz or 11) * (1.1 if font.b else 1)) + 4)

    def heading(self, text: str) -> None:
        self._advance(LINE_HEIGHT / 2)
        self.text(text, HEADING_FONT)

    def table(self, table: Table) -> None:
        self._keep_together((len(table.rows) + 4 if len(table.rows) <= SHORT_TABLE_ROWS else 12) * LINE_HEIGHT)
        if table.title != self.sheet.title:
            self.heading(table.title)
        if table.caption:
            self.text(table.caption, CAPTION_FONT)
        if not table.rows:
            return
        if sum(isinstance(block, Table | Chart) for block in self.sheet.blocks) == 1:
            self.excel.freeze_panes = f"A{self.row + 1}"
            self.excel.print_title_rows = f"{self.row}:{self.row}"
        texts = [_is_text(table, index) for index in range(len(table.columns))]
        self._row(table, tuple(column.heading for column in table.columns), texts, head=True)
        for row in table.rows:
            if len(table.rows) > LONG_TABLE_ROWS:  # dressing every cell would be slow, and nobody reads these through
                for index, (value, column) in enumerate(zip(row, table.columns, strict=True), 1):
                    put(self.excel, self.row, index, value, column.digits)
                self.row += 1
            else:
                self._row(table, row, texts)

    def _row(self, table: Table, values: tuple[Cell, ...], texts: list[bool], head: bool = False) -> None:
        height = float(LINE_HEIGHT)
        for index, (value, column) in enumerate(zip(values, table.columns, strict=True)):
            cell = put(self.excel, self.row, index + 1, value, column.digits)
            cell.alignment, cell.border = LEFT if texts[index] or index == 0 else RIGHT, RULE
            if head:
                cell.font, cell.fill = HEAD_FONT, HEAD_FILL
            width = self.widths[index]
            if index == len(values) - 1 and texts[index] and len(table.rows) <= LONG_TABLE_ROWS:
                self._run_to_the_edge(index + 1)
                width = sum(self.widths[index:])
            if isinstance(value, str):
                height = max(height, _height_of(value, width - 1 - head))
        self._advance(height + 1)

    def chart(self, chart: Chart, data: ChartData) -> None:
        self._keep_together((CHART_ROWS + 4) * LINE_HEIGHT)
        self._advance(LINE_HEIGHT / 2)
        drawn = excel_chart(chart, data)
        corners = (
            AnchorMarker(col=0, row=self.row - 1),
            AnchorMarker(col=len(self.widths), row=self.row - 1 + CHART_ROWS),
        )
        drawn.anchor = TwoCellAnchor("twoCell", *corners)  # type: ignore[assignment]  # the stubs know only "A1"
        self.excel.add_chart(drawn)
        for _line in range(CHART_ROWS):
            self._advance(LINE_HEIGHT)
        if chart.caption:
            self.text(chart.caption, CAPTION_FONT)

    def finish(self) -> None:
        excel = self.excel
        excel.sheet_view.showGridLines = False
        excel.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        excel.page_setup.paperSize = excel.PAPERSIZE_A4
        excel.page_setup.orientation = "landscape" if self.landscape else "portrait"
        excel.page_setup.fitToHeight = int(self.sheet.one_page)
        excel.page_margins.left = excel.page_margins.right = excel.page_margins.top = 0.6
        excel.page_margins.bottom, excel.page_margins.footer = 0.7, 0.3
        excel.print_area = f"A1:{get_column_letter(len(self.widths))}{self.row - 1}"
        if excel.oddFooter is not None:
            excel.oddFooter.left.text = "Headrace: &A"
            excel.oddFooter.right.text = _("Page {page} of {pages}").format(page="&P", pages="&N")

    def _run_to_the_edge(self, column: int) -> None:
        if column < len(self.widths):
            self.excel.merge_cells(None, self.row, column, self.row, len(self.widths))

    def _keep_together(self, height: float) -> None:
        if self.height_on_page + height > self.page_height and self.height_on_page > 6 * LINE_HEIGHT:
            self.excel.row_breaks.append(Break(self.row - 1))
            self.height_on_page = 0

    def _advance(self, height: float) -> None:
        self.excel.row_dimensions[self.row].height = height
        self.row += 1
        self.height_on_page = (self.height_on_page + height) % self.page_height
