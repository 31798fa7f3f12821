"""The widths, in characters, of the columns that a sheet's tables share."""

from ..core.tables_and_charts import Table
from ..views.text import cell_text
from .style import PAGE_WIDTH

ROWS_MEASURED = 400
MARGINS = 3  # the indent, and the gap before the next column
MIN_COLUMN_WIDTH, MAX_COLUMN_WIDTH, MIN_SQUEEZED_WIDTH, MIN_PROSE_WIDTH = 7, 48, 24, 34
MAX_UNSQUEEZED_WIDTH = 1.15 * PAGE_WIDTH  # up to which a sheet is printed smaller, rather than its texts wrapped


def text_columns(table: Table) -> list[bool]:
    return [all(isinstance(row[index], str | None) for row in table.rows) for index in range(len(table.columns))]


def _natural_width(table: Table, index: int) -> float:
    """Return the width, in characters, that fits a column's cells on one line and its heading on three."""
    column = table.columns[index]
    rows = table.rows[:: len(table.rows) // ROWS_MEASURED + 1]
    texts = [*(cell_text(row[index], column) for row in rows), *column.heading.split()]
    characters = max([*map(len, texts), len(column.heading) * 0.4])
    return min(max(characters * 0.95 + MARGINS, MIN_COLUMN_WIDTH), MAX_COLUMN_WIDTH)


def column_widths(printed: list[Table], unprinted: list[Table]) -> tuple[list[float], int]:
    """Return the columns' widths in characters, and how many of them fill the page. The rest run past its edge."""
    edge = max([2, *(len(table.columns) for table in printed)])  # a single column would not be shrunk to fit
    widths = [0.0] * max([edge, *(len(table.columns) for table in unprinted)])
    closing_texts: list[tuple[int, float]] = []  # each last column of text, which runs on to the edge: index and width
    for number, table in enumerate(printed + unprinted):
        for index, is_text in enumerate(text_columns(table)):
            width = _natural_width(table, index)
            if is_text and index == len(table.columns) - 1 and index < edge:
                closing_texts.append((index, width))
                width = MIN_COLUMN_WIDTH
            elif is_text and number >= len(printed) and index < edge:
                width = min(width, MIN_SQUEEZED_WIDTH)  # so as not to spoil the printed tables
            widths[index] = max(widths[index], width)

    def needed_width() -> float:
        """Return the width, in characters, that the printed columns and the texts that close a row need."""
        text_ends = (sum(widths[:index]) + min(width, MIN_PROSE_WIDTH) for index, width in closing_texts)
        return max([sum(widths[:edge]), *text_ends])

    while needed_width() > MAX_UNSQUEEZED_WIDTH and max(widths[:edge]) > MIN_SQUEEZED_WIDTH:
        widths[widths.index(max(widths[:edge]))] -= 1
    page_width = max(needed_width(), PAGE_WIDTH)
    while edge < len(widths) and sum(widths[: edge + 1]) <= page_width:
        edge += 1
    widths[edge - 1] += needed_width() - sum(widths[:edge])
    has_prose = any(width == MAX_COLUMN_WIDTH for _index, width in closing_texts)
    sharing = [edge - 1] if has_prose else range(edge)  # the columns that take the spare width
    added = (page_width - sum(widths[:edge])) / len(sharing)
    return [width + added if index in sharing else width for index, width in enumerate(widths)], edge
