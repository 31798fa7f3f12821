"""Tables of single figures, each with its own unit."""

from collections.abc import Iterable

from ..exhibits import FLOW, Cell, Column, Table
from ..i18n import _
from ..units import FlowUnit

Figure = tuple[str, Cell, str]  # what it is, its value, its unit


def figures_table(title: str, figures: Iterable[Figure], unit: FlowUnit, caption: str = "", digits: int = 3) -> Table:
    """Flows are put into the river's unit, and figures with no value are left out."""
    rows = tuple(
        (name, value * unit.per_m3s, unit.symbol)
        if symbol == FLOW and isinstance(value, float)
        else (name, value, symbol)
        for name, value, symbol in figures
        if value is not None
    )
    return Table(title, (Column(_("Figure")), Column(_("Value"), digits=digits), Column(_("Unit"))), rows, caption)
