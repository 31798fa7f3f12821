"""The whole PDF: its parts in order, the table of contents and the page numbers."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from PySide6.QtCore import QBuffer, QLoggingCategory, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFontDatabase, QImage, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication
from engine.assess import Assessment
from engine.cli.errors import complain
from engine.core import Chart, InputError, Table, _, write_atomically
from engine.report import check_report_path
from engine.report.replacing import REPORT
from engine.runtime.version import VERSION
from engine.verdict.grade import Grade
from engine.views.plant.drawing import DrawnPart
from engine.views.report_parts import (
    FirstPage,
    Heading,
    Item,
    Part,
    Picture,
    SchemeDrawing,
    build_first_page,
    build_parts,
)
from ..widgets.scheme_view import paint_part
from ..widgets.theme import LIGHT
from .charts import chart_html
from .first_page import first_page
from .pages import Drawings, Pages, lay_out
from .paper import BOTTOM_MARGIN, PAPERS, PIXELS_PER_INCH, SIDE_MARGIN, TOP_MARGIN, Paper
from .tables import is_small, table_html
from .text import CAPTION_SIZE, SMALL_SIZE, SPACER, font, font_warning, paragraph, printable, side_by_side

GUTTER, PLOT_HEIGHT, PICTURE_HEIGHT = 28, 250, 450
SKETCH_HEIGHT, MAX_SKETCH_WIDTH = 86, 150
MIN_SHARED_ROOM = 0.75  # of a page: a part begins a new one, unless that would leave so much of the last empty
MAX_FOOTER_CHARACTERS, PAGE_NUMBER_WIDTH = 90, 130


def contents_html(parts: Sequence[Part], numbers: Sequence[int], width: float) -> str:
    rows = []
    for part, number in zip(parts, numbers, strict=True):
        name, page = paragraph(part.name, "heading"), paragraph(str(number), "heading", "text-align: right")
        rows.append(side_by_side((name, 135), (paragraph(part.description), width - 165), (page, 30)))
    remark = _("The Excel report holds further detail, the long series, and a sheet for trying other figures.")
    return _title_html(_("Contents")) + SPACER.join([*rows, paragraph(remark, "caption")])


def part_blocks(part: Part, drawings: Drawings, width: float) -> Iterator[tuple[str, bool]]:
    """Yield the HTML of each item under any headings, and whether it may be divided. Small items are paired."""
    items, half = list(part.printed), (width - GUTTER) // 2
    headings, title_above = _title_html(part.title), part.title
    while items:
        item = items.pop(0)
        if isinstance(item, Heading):
            headings, title_above = headings + paragraph(item.text, "section"), item.text
            continue
        if isinstance(item, Table | Picture) and item.title == title_above:
            item = replace(item, title="")
        if items and _fits_half_page(item, half) and _fits_half_page(items[0], half):
            left, right = _item_html(item, drawings, half), _item_html(items.pop(0), drawings, half)
            yield headings + side_by_side((left, half), ("", GUTTER), (right, half)), False
        else:
            yield headings + _item_html(item, drawings, width), isinstance(item, str | Table)
        headings = title_above = ""


def _title_html(title: str) -> str:
    cell = f'<td style="border-bottom: 1px solid {LIGHT.accent}">{paragraph(title, "part")}</td>'
    return f'<table width="100%" style="margin: 6px 0 10px 0"><tr>{cell}</tr></table>'


def _fits_half_page(item: Item, width: float) -> bool:
    return is_small(item, width) if isinstance(item, Table) else isinstance(item, Chart) and item.fits_half_page


def _item_html(item: Item, drawings: Drawings, width: float) -> str:
    match item:
        case Table():
            return table_html(item, width)
        case Chart():
            return chart_html(item, drawings, width, PLOT_HEIGHT)
        case SchemeDrawing():
            return _scheme_html(item, drawings, width)
        case Picture():
            scale = min(PICTURE_HEIGHT / item.height, width / item.width)
            image = drawings.add(partial(_paint_picture, item), scale * item.width, scale * item.height)
            return f"{paragraph(item.title, 'heading')}<div>{image}</div>{paragraph(item.caption, 'caption')}"
    return paragraph(str(item))


def _paint_picture(picture: Picture, painter: QPainter, area: QRectF) -> None:
    painter.drawImage(area, QImage.fromData(picture.png))


def _scheme_html(drawing: SchemeDrawing, drawings: Drawings, width: float) -> str:
    cell_width, cells = min(width // len(drawing.parts), MAX_SKETCH_WIDTH), []
    for part in drawing.parts:
        sketch = drawings.add(partial(_paint_sketch, part), cell_width, SKETCH_HEIGHT)
        label = paragraph(part.title, "sketch", "font-weight: bold") + paragraph("\n".join(part.sizes), "sketch")
        cells.append((f"<div>{sketch}</div>{label}", cell_width))
    return side_by_side(*cells) + SPACER + paragraph(drawing.caption, "caption")


def _paint_sketch(part: DrawnPart, painter: QPainter, area: QRectF) -> None:
    paint_part(painter, part, area.adjusted(0, 0, 0.3, 0), LIGHT)  # so that no seam shows between neighbours


def write_pdf(assessment: Assessment, path: Path, paper: str) -> None:
    """Write the PDF report, with or without a screen. On failure, raise `InputError` and leave any old file intact."""
    check_report_path(assessment.study, path)
    QLoggingCategory.setFilterRules("qt.text.font.db=false")  # Qt logs pages about a missing font; we warn once
    if not QApplication.instance():
        # Windows's own platform needs no screen, and is the only one there that finds the fonts.
        QApplication(["Headrace", "-platform", "windows" if sys.platform == "win32" else "offscreen"])
    first, parts = build_first_page(assessment), build_parts(assessment)
    write_atomically(path, render_pdf(first, parts, paper))
    if warning := missing_font_warning(first, parts):
        complain(warning)


def render_pdf(first: FirstPage, parts: Sequence[Part], paper_name: str) -> bytes:
    """Return the bytes of the PDF report on "a4" or "letter" paper. Raises `InputError` if there are no fonts."""
    if not QFontDatabase.families():
        raise InputError(_("This computer has no fonts to write a PDF with. Install one, or write the Excel report."))
    paper, content = PAPERS[paper_name], QBuffer()
    pages = first_page(first, paper)
    _add_parts(pages, [part for part in parts if part.printed])
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setCreator(REPORT)
    writer.setTitle(" ".join(first.site.split())[:255])
    writer.setResolution(PIXELS_PER_INCH)
    writer.setPageSize(paper.size)
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        for number in range(1, len(pages.pieces) + 1):
            if number > 1:
                writer.newPage()
            pages.paint(painter, number)
            _paint_margins(painter, first, paper, number, len(pages.pieces))
    return bytes(content.data().data())


def missing_font_warning(first: FirstPage, parts: Sequence[Part]) -> str:
    return font_warning(first, [part.printed for part in parts])


def _add_parts(pages: Pages, parts: Sequence[Part]) -> None:
    pages.add(contents_html(parts, [0] * len(parts), pages.width))  # as tall as with the true page numbers
    numbers = []
    for part in parts:
        if part.one_page:
            numbers.append(pages.add_whole_page(partial(_whole_part_html, part, pages.drawings)))
            continue
        if numbers and pages.room < MIN_SHARED_ROOM * pages.height:
            pages.begin_page()
        starts = [pages.add(html, may_divide) for html, may_divide in part_blocks(part, pages.drawings, pages.width)]
        numbers.append(starts[0])
    contents = lay_out(contents_html(parts, numbers, pages.width), pages.width)
    pages.pieces[1][0] = replace(pages.pieces[1][0], document=contents)


def _whole_part_html(part: Part, drawings: Drawings, width: float, height: float) -> str:
    return SPACER.join(html for html, _may_divide in part_blocks(part, drawings, width))


def _paint_margins(painter: QPainter, first: FirstPage, paper: Paper, number: int, count: int) -> None:
    """Paint the footer of a page, counted from 1, and above a later one the verdict if it asks for a check."""
    source = printable(f"Headrace {VERSION} · {first.site}", MAX_FOOTER_CHARACTERS)
    page = _("Page {page} of {pages}").format(page=number, pages=count)
    footer = QRectF(SIDE_MARGIN, paper.height - BOTTOM_MARGIN + 20, paper.text_width, 20)
    painter.setFont(font(CAPTION_SIZE))
    painter.setPen(QColor(LIGHT.quiet))
    painter.drawText(footer.adjusted(0, 0, -PAGE_NUMBER_WIDTH, 0), Qt.AlignmentFlag.AlignLeft, source)
    painter.drawText(footer, Qt.AlignmentFlag.AlignRight, page)
    if number > 1 and first.verdict.grade is Grade.CHECK:
        painter.setFont(font(SMALL_SIZE, bold=True))
        painter.setPen(QColor(LIGHT.error))
        painter.drawText(SIDE_MARGIN, TOP_MARGIN - 12, first.verdict.grade.label)
