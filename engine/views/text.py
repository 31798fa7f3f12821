"""Numbers, cells and tables as plain text."""

import datetime as dt
import math
from decimal import Decimal
from ..core import AS_GIVEN, UNPADDED, WHOLE, Cell, Column, Table, format_number

ROUNDED_FROM = 10_000
MAX_DIGITS_UNDER_ONE = 4


def digits_shown(value: float, digits: int) -> int:
    """Return how many significant digits to show: `digits`, or more where 107 would become 110, or 0.996 become 1.0."""
    size = abs(value)
    if digits == WHOLE:
        return len(str(round(size)))
    if digits == UNPADDED:
        return max(len(str(int(size))), len(Decimal(f"{size:.4g}").normalize().as_tuple().digits))
    if size >= ROUNDED_FROM:
        return max(digits, 3)
    while digits < MAX_DIGITS_UNDER_ONE and size < 1 <= float(f"{size:.{digits}g}"):
        digits += 1
    return max(digits, len(str(round(size))))


def number_text(value: float, digits: int = 3) -> str:
    """Return the number as text, to at least so many significant digits, with the language's thousands mark."""
    return format_number(value, digits_shown(value, digits))


def cell_text(cell: Cell, column: Column) -> str:
    """Return a table's cell as text, to its column's digits. None, NaN and infinity give an empty text."""
    if cell is None or (isinstance(cell, float) and not math.isfinite(cell)):
        return ""
    if isinstance(cell, float):
        return f"{cell:.10g}" if column.digits == AS_GIVEN else number_text(cell, column.digits)
    return cell.isoformat(" ", "minutes") if isinstance(cell, dt.datetime) else str(cell)


def table_text(table: Table) -> str:
    """Return a table as lines of text in aligned columns, without its title and caption."""
    lines = [[column.heading for column in table.columns]]
    lines += [list(map(cell_text, row, table.columns)) for row in table.rows]
    widths = [max(map(len, texts)) for texts in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip() for first, *rest in lines
    )
