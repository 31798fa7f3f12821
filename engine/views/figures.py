"""Builders of tables: of single figures, each with its own unit, and from rows or columns that name their headings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
import numpy as np
from ..core import FLOW, Array, Axis, Cell, Column, FlowUnit, Table, _, month_name

Range = tuple[Cell, Cell]  # the 5% and 95% limits
Figure = tuple[str, Cell, str] | tuple[str, Cell, str, Range | None]  # the name, value, unit and any 90% range


def figures_table(title: str, figures: Iterable[Figure], unit: FlowUnit, caption: str = "", digits: int = 3) -> Table:
    """Return a table with a row for each (name, value, unit, any 90% range) that has a value, with flows in `unit`."""
    known = [figure for figure in figures if figure[1] is not None]
    ranges = [figure[3] if len(figure) == 4 else None for figure in known]
    headings = [_("Value")]
    if any(ranges):
        headings += [_("Low"), _("High")]
        meaning = _("Low to High is the 90% range: nine times in ten, it holds the true long-term value.")
        caption = f"{meaning} {caption}".strip()
    rows = []
    for (name, value, symbol, *_rest), limits in zip(known, ranges, strict=True):
        cells = [value, *(limits or (None, None))][: len(headings)]
        if symbol == FLOW and isinstance(value, float):
            cells, symbol = [cell * unit.per_m3s if isinstance(cell, float) else cell for cell in cells], unit.symbol
        rows.append((name, *cells, symbol))
    columns = (Column(heading, digits=digits) for heading in (_("Figure"), *headings, _("Unit")))
    return Table(title, tuple(columns), tuple(rows), caption)


def money_axis(title: str, currency: str, amounts: Array) -> tuple[float, Axis]:
    """Return the factor that puts these amounts in thousands or millions, and the axis that says so."""
    factor, unit = (1e-6, _("million {currency}")) if abs(amounts).max() >= 1e7 else (1e-3, _("thousand {currency}"))
    return factor, Axis(title, unit.format(currency=currency))


def table_from_rows(title: str, rows: Sequence[Mapping[Column, Cell]], caption: str = "") -> Table:
    """Return a table of one or more rows, which all have the same columns."""
    return Table(title, tuple(rows[0]), tuple(tuple(row.values()) for row in rows), caption)


def table_from_columns(title: str, columns: Mapping[Column, Iterable[Cell]], caption: str = "") -> Table:
    """Return a table from a mapping of each column's heading to its cells, which must be equally many."""
    cells = (values.tolist() if isinstance(values, np.ndarray) else values for values in columns.values())
    return Table(title, tuple(columns), tuple(zip(*cells, strict=True)), caption)


def monthly_table(title: str, columns: Mapping[Column, Iterable[Cell]], caption: str = "") -> Table:
    return table_from_columns(title, {Column(_("Month")): map(month_name, range(1, 13)), **columns}, caption)


def without_empty_columns(table: Table) -> Table:
    """Return the table without the columns in which every cell is None. The first column always stays."""
    kept = [i for i in range(len(table.columns)) if i == 0 or any(row[i] is not None for row in table.rows)]
    rows = tuple(tuple(row[i] for i in kept) for row in table.rows)
    return replace(table, columns=tuple(table.columns[i] for i in kept), rows=rows)
