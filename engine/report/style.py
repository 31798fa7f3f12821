"""The fonts, borders and page setup of every sheet. Widths are in Excel's characters, and heights in points."""

import re
import textwrap
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from ..core import _
from ..runtime.version import VERSION
from .cells import clean_text

PAGE_WIDTH, WIDE_PAGE_WIDTH = 98, 135  # a sheet that is wider than the second is printed in landscape
PAGE_HEIGHT_PER_WIDTH = {False: 7.6, True: 3.45}  # points per character, by whether the page is in landscape
LINE_HEIGHT, MAX_ROW_HEIGHT = 13.5, 409
MAX_SHEET_NAME_LENGTH = 31

ACCENT = "0B4F79"
TITLE_FONT = Font("Calibri", bold=True, size=16, color=ACCENT)
HEADING_FONT = Font("Calibri", bold=True, size=12, color=ACCENT)
CAPTION_FONT = Font("Calibri", size=9, italic=True, color="555555")
LINK_FONT = Font("Calibri", size=10, underline="single", color="0563C1")
SECTION_FONT = Font("Calibri", bold=True, size=14, color=ACCENT)
PLAIN_FONT = Font("Calibri", size=10)
LEAD_FONT = Font("Calibri", size=11, bold=True)
ALARM_FONT = Font("Calibri", size=10, bold=True, color="A61C1C")
ALARM_HEADING_FONT = Font("Calibri", size=12, bold=True, color="A61C1C")
HEAD_FONT, HEAD_FILL = Font("Calibri", bold=True, size=10, color="FFFFFF"), PatternFill("solid", fgColor=ACCENT)
RULE = Border(bottom=Side("thin", color="DDE2E7"))
HEAD_RULE = Border(left=Side("thin", color="FFFFFF"), right=Side("thin", color="FFFFFF"))
LEFT = Alignment("left", "center", wrap_text=True, indent=1)
RIGHT = Alignment("right", "center", wrap_text=True, indent=1)
NUMBER = Alignment("right", "center")
NUMBER_MARGIN = "_W"  # in the format, since LibreOffice drops the indent of a number that follows another
PROSE = Alignment("left", "top", wrap_text=True)


def text_height(text: str, width: float, font: Font = PLAIN_FONT) -> float:
    """Return the estimated height in points of a text wrapped to this width. Excel does not fit merged cells."""
    size = font.sz or 10
    letters_per_width = (1.0 if width < 50 else 1.12) * (0.96 if font.b else 1)  # a short line may be all wide letters
    per_line = max(int(width * 11 / size * letters_per_width), 1)
    lines = sum(len(textwrap.wrap(part, per_line)) or 1 for part in text.split("\n"))
    return min(lines * LINE_HEIGHT * size / 10, MAX_ROW_HEIGHT - 5)


def new_sheet(workbook: Workbook, name: str, position: int | None = None) -> Worksheet:
    """Add a sheet and return it. Its name is made short, legal and unique, whatever a translation has made of it."""
    name = re.sub(r"[\\/*?:\[\]]", " ", name)[:MAX_SHEET_NAME_LENGTH].strip(" '")
    if name.lower() in map(str.lower, workbook.sheetnames):
        name = f"{name[: MAX_SHEET_NAME_LENGTH - 3]} {len(workbook.sheetnames)}"
    sheet: Worksheet = workbook.create_sheet(name, position)
    return sheet


def set_up_page(excel: Worksheet, columns: int, rows: int, landscape: bool, one_page: bool) -> None:
    """Set the print area, margins and footer for A4: one page across, and one or any number down."""
    excel.sheet_view.showGridLines = False
    excel.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    excel.page_setup.paperSize = excel.PAPERSIZE_A4
    excel.page_setup.orientation = "landscape" if landscape else "portrait"
    excel.page_setup.fitToWidth, excel.page_setup.fitToHeight = 1, int(one_page)  # 0 sets no limit
    excel.page_margins.left = excel.page_margins.right = excel.page_margins.top = 0.6
    excel.page_margins.bottom, excel.page_margins.footer = 0.7, 0.3
    excel.print_options.horizontalCentered = True
    excel.print_area = f"A1:{get_column_letter(columns)}{rows}"
    footer = excel.oddFooter
    assert footer is not None
    subject = " ".join(clean_text(excel.parent.properties.title or "").split()) if excel.parent else ""
    footer.left.text = f"Headrace {VERSION} · {subject[:50].replace('&', '&&')}"  # & begins a code
    footer.right.text = "&A · " + _("Page {page} of {pages}").format(page="&P", pages="&N")
    for part in (footer.left, footer.right):
        part.size, part.font = 8, "Calibri,Regular"
