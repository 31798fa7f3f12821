"""Tables as plain text."""

import datetime as dt
import math

from ..exhibits import AS_GIVEN, Cell, Column, Table
from ..units import readable


def cell_text(cell: Cell, column: Column) -> str:
    if isinstance(cell, float) and not math.isfinite(cell):
        return ""
    if isinstance(cell, float):
        return f"{cell:.10g}" if column.digits == AS_GIVEN else readable(cell, column.digits)
    if isinstance(cell, dt.datetime):
        return cell.isoformat(" ", "minutes")
    return "" if cell is None else str(cell)


def table_text(table: Table) -> str:
    """In aligned columns, with the first to the left."""
    lines = [[column.heading for column in table.columns]]
    lines += [list(map(cell_text, row, table.columns)) for row in table.rows]
    widths = [max(map(len, texts)) for texts in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip() for first, *rest in lines
    )
