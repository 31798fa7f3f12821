"""The cells of the sheet: three lists of single figures, and under them a table with a row for each class of flow."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from openpyxl.utils import get_column_letter

from .formula import Formula, Term

FIRST_INPUT = 6
ROWS_OF_HEADING = 3  # a gap, the title of a part, and the headings of its columns


@dataclass(frozen=True)
class Line:
    name: str
    content: Formula | float | None
    unit: str
    study: float | str | None = None  # what the study itself has
    limits: tuple[float, float] = (0, 1e18)


@dataclass
class Grid:
    """A formula must name cells before the sheet is full. So a grid is filled twice: once to count the rows."""

    first_result: int = 0
    first_step: int = 0
    first_hour: int = 0
    first_class: int = 0
    inputs: list[Line] = field(default_factory=list)
    results: list[Line] = field(default_factory=list)
    alarms: list[Formula] = field(default_factory=list)
    steps: list[Line] = field(default_factory=list)
    hours: list[float] = field(default_factory=list)
    columns: list[tuple[str, Sequence[Term]]] = field(default_factory=list)

    def placed(self) -> "Grid":
        """An empty grid, with room for what this one holds."""
        result = FIRST_INPUT + len(self.inputs) + ROWS_OF_HEADING
        step = result + len(self.results) + len(self.alarms) + ROWS_OF_HEADING
        hour = step + len(self.steps) + ROWS_OF_HEADING
        return Grid(result, step, hour, hour + (len(self.hours) + ROWS_OF_HEADING if self.hours else 0))

    def ask(self, name: str, value: float | None, unit: str, least: float = 0, most: float = 1e18) -> Formula:
        """An input. Excel takes an empty one for zero."""
        self.inputs.append(Line(name, value, unit, value, (least, most)))
        return Formula(f"$B${FIRST_INPUT + len(self.inputs) - 1}", value or 0.0)

    def show(self, name: str, formula: Formula, unit: str, study: float | str | None) -> Formula:
        self.results.append(Line(name, formula, unit, study))
        return Formula(f"$B${self.first_result + len(self.results) - 1}", formula.value)

    def keep(self, name: str, formula: Formula, unit: str) -> Formula:
        self.steps.append(Line(name, formula, unit))
        return Formula(f"$B${self.first_step + len(self.steps) - 1}", formula.value)

    def by_hour(self, values: list[float]) -> Formula:
        self.hours = values
        return Formula(f"$B${self.first_hour}:$B${self.first_hour + len(values) - 1}", np.array(values))

    def given(self, heading: str, values: Sequence[Term]) -> list[Formula]:
        """A column of the table, and the references to its cells."""
        self.columns.append((heading, values))
        letter = get_column_letter(len(self.columns))
        return [
            Formula(f"{letter}{row}", value.value if isinstance(value, Formula) else value)
            for row, value in enumerate(values, self.first_class)
        ]

    def column(self, heading: str, work: Callable[..., Formula], *others: list[Formula]) -> list[Formula]:
        """A column that is worked out, row by row, from others."""
        return self.given(heading, list(map(work, *others)))


def whole(column: list[Formula]) -> Formula:
    return Formula(f"{column[0].text}:{column[-1].text}", np.array([cell.value for cell in column]))
