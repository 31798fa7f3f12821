"""A part of the report, and the table of contents, as blocks of HTML."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter
from engine.core import _
from engine.core.tables_and_charts import Chart, Table
from engine.views.plant.drawing import DrawnPart
from engine.views.report_parts import Heading, Item, Part, Picture, SchemeDrawing
from ..widgets.scheme_view import paint_part
from ..widgets.theme import LIGHT
from .charts import chart_html
from .pages import Drawings
from .tables import is_small, table_html
from .text import SPACER, paragraph, side_by_side

GUTTER, PLOT_HEIGHT, PICTURE_HEIGHT = 28, 250, 450
SKETCH_HEIGHT, MAX_SKETCH_WIDTH = 86, 150


def contents_html(parts: Sequence[Part], numbers: Sequence[int], width: float) -> str:
    """Return the list of each part's name and description, with its page number."""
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
    """Return a part's title, with a rule under it."""
    cell = f'<td style="border-bottom: 1px solid {LIGHT.accent}">{paragraph(title, "part")}</td>'
    return f'<table width="100%" style="margin: 6px 0 10px 0"><tr>{cell}</tr></table>'


def _fits_half_page(item: Item, width: float) -> bool:
    """Return whether the item is a table or a chart that is small enough to be one of a pair, in this width."""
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
    """Return the scheme's parts side by side, each over its title and sizes."""
    cell_width, cells = min(width // len(drawing.parts), MAX_SKETCH_WIDTH), []
    for part in drawing.parts:
        sketch = drawings.add(partial(_paint_sketch, part), cell_width, SKETCH_HEIGHT)
        label = paragraph(part.title, "sketch", "font-weight: bold") + paragraph("\n".join(part.sizes), "sketch")
        cells.append((f"<div>{sketch}</div>{label}", cell_width))
    return side_by_side(*cells) + SPACER + paragraph(drawing.caption, "caption")


def _paint_sketch(part: DrawnPart, painter: QPainter, area: QRectF) -> None:
    paint_part(painter, part, area.adjusted(0, 0, 0.3, 0), LIGHT)  # so that no seam shows between neighbours
