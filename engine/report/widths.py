"""The widths of the columns that a sheet's tables share."""

from ..exhibits import Table
from ..views.text import cell_text
from .style import PAGE_WIDTH

ROWS_MEASURED = 400
MARGINS = 3  # the indent, and the gap before the next column
WIDEST_COLUMN, SQUEEZED_COLUMN, LEAST_PROSE_WIDTH = 48, 24, 34
MOST_ADDED = 9


def is_text(table: Table, column: int) -> bool:
    return all(row[column] is None or isinstance(row[column], str) for row in table.rows)


def _width_of(table: Table, index: int) -> float:
    """Enough for the cells on one line, and for the heading on three."""
    column = table.columns[index]
    rows = table.rows[:: len(table.rows) // ROWS_MEASURED + 1]
    texts = [*(cell_text(row[index], column) for row in rows), *column.heading.split()]
    letters = max([*map(len, texts), len(column.heading) * 0.4])
    return min(max(letters * 0.95 + MARGINS, 7), WIDEST_COLUMN)


def column_widths(tables: list[Table], spread: bool = True) -> list[float]:
    """Together they fill the page. Text that closes a row runs on to its edge, so it needs no column of its own."""
    widths = [0.0] * max((len(table.columns) for table in tables), default=0)
    wrapping, closing = [True] * len(widths), list[tuple[int, float]]()
    for table in tables:
        for index in range(len(table.columns)):
            width, text = _width_of(table, index), is_text(table, index)
            if text and index == len(table.columns) - 1:
                closing.append((index, width))
            else:
                widths[index] = max(widths[index], width)
                wrapping[index] &= text or width <= SQUEEZED_COLUMN

    def needed() -> float:
        return max([sum(widths), *(sum(widths[:at]) + min(width, LEAST_PROSE_WIDTH) for at, width in closing)])

    while needed() > PAGE_WIDTH and (wide := [i for i, w in enumerate(widths) if wrapping[i] and w > SQUEEZED_COLUMN]):
        widths[max(wide, key=widths.__getitem__)] -= 1
    whole = max(needed(), PAGE_WIDTH)
    if spread and widths and all(width < WIDEST_COLUMN for _at, width in closing):
        added = min((whole - needed()) / len(widths), MOST_ADDED)
        widths = [width + added for width in widths]
    rest = whole - sum(widths)
    if closing and max(closing)[0] == len(widths) - 1:
        return [*widths[:-1], widths[-1] + rest]
    return [*widths, rest] if rest >= 1 else widths
