"""A few figures, large."""

from PySide6.QtWidgets import QWidget

from engine.exhibits import Table
from engine.views.text import cell_text

from .parts import Text, column, framed, row


def figure_tiles(figures: Table) -> QWidget:
    """From a table whose rows are a name, a value and a unit."""
    tiles = []
    for name, value, unit in figures.rows:
        figure = Text(f"{cell_text(value, figures.columns[1])} {unit}".strip(), "figure", wrap=False)
        tiles.append(
            (framed(column(Text(str(name), "quiet", wrap=False), figure, spacing=0, margins=(10, 6)), "card"), 1)
        )
    strip = framed(row(*tiles))
    strip.setMinimumWidth(300)  # on a narrow screen, long names are cut short and do not widen the window
    return strip
