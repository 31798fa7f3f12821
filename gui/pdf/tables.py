"""A table as HTML. Qt sizes its columns, and repeats its headings on each page."""

from collections.abc import Callable, Iterable
from PySide6.QtGui import QFontMetricsF
from engine.core.tables_and_charts import Column, Table
from engine.views.text import cell_text
from .text import SMALL_SIZE, SPACER, WORD, escaped, font, paragraph

MAX_SMALL_ROWS, CELL_PADDING = 18, 12
MAX_SHORT_TEXT = 20  # characters; texts that are no longer, such as "2 jets", stand in line with a column's numbers


def table_html(table: Table, width: float) -> str:
    """Return the table's title, caption and cells. If it is too wide, it is cut in two, each with the first column."""
    top, count = paragraph(table.title, "heading") + paragraph(table.caption, "caption"), len(table.columns)
    if count <= 2 or _needed_width(table, WORD.findall) <= width:
        return top + cells_html(table)
    halves = []
    for indices in ((0, *range(1, (count + 1) // 2)), (0, *range((count + 1) // 2, count))):
        rows = tuple(tuple(row[index] for index in indices) for row in table.rows)
        halves.append(table_html(Table("", tuple(table.columns[index] for index in indices), rows), width))
    return top + SPACER.join(halves)


def cells_html(table: Table, css: str = f"font-size: {SMALL_SIZE}px") -> str:
    """Return the table's headings and rows, across the whole width."""
    if not table.rows:
        return ""
    sides = ["right" if index and _holds_numbers(table, index) else "left" for index in range(len(table.columns))]

    def row_html(tag: str, texts: Iterable[str]) -> str:
        cells = (f'<{tag} align="{side}">{escaped(text)}</{tag}>' for text, side in zip(texts, sides, strict=True))
        return f"<tr>{''.join(cells)}</tr>"

    head = row_html("th", map(_heading, table.columns))
    rows = "".join(row_html("td", map(cell_text, row, table.columns)) for row in table.rows)
    return f'<table class="cells" style="{css}" width="100%"><thead>{head}</thead>{rows}</table>'


def _heading(column: Column) -> str:
    """Return the column's title with any unit under it. A word joiner keeps Qt from breaking L/s."""
    return f"{column.title}\n({column.unit})".replace("/", "/\u2060") if column.unit else column.title


def is_small(table: Table, width: float) -> bool:
    """Return whether the table is short, and fits this width with no cell wrapped."""
    return len(table.rows) <= MAX_SMALL_ROWS and _needed_width(table, str.splitlines) <= width


def _needed_width(table: Table, split: Callable[[str], list[str]]) -> float:
    """Return the table's width if its headings wrap at every word, and its cells wherever `split` cuts them."""
    plain, bold = QFontMetricsF(font(SMALL_SIZE)), QFontMetricsF(font(SMALL_SIZE, bold=True))
    total = 0.0
    for index, column in enumerate(table.columns):
        pieces = {piece for row in table.rows for piece in split(cell_text(row[index], column))}
        widths = [*map(plain.horizontalAdvance, pieces), *map(bold.horizontalAdvance, column.heading.split())]
        total += max(widths, default=0) + CELL_PADDING
    return total


def _holds_numbers(table: Table, index: int) -> bool:
    filled = [row[index] for row in table.rows if row[index] not in (None, "")]
    texts = [str(cell) for cell in filled if not isinstance(cell, int | float)]
    return len(texts) < len(filled) and (2 * len(texts) <= len(filled) or max(map(len, texts)) <= MAX_SHORT_TEXT)
