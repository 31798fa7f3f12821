"""The profile of an agency or data service, and the clues by which its files are recognised."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
import numpy as np
from ...core import N_, Array
from ..cells import Meaning
from ..common import Kind

_MIN_KELVIN = 150
_UNIT_BRACKET = re.compile(r" ?[(\[]")  # where the unit starts in "tp (m)"
_TIME_OF_DAY = re.compile(r"\d:\d\d|\dT\d\d")  # "06:00" or "20210601T06"


def matches_heading(heading: str, pattern: str) -> bool:
    """Return whether a whole line of a heading, without its unit in brackets, matches a pattern. Case counts."""
    return any(re.fullmatch(pattern, _UNIT_BRACKET.split(line)[0].strip()) for line in heading.split("\n"))


def have_excess_decimals(values: Array) -> bool:
    """Return whether any value has over two decimals, which is more than a gauge gives in mm."""
    return not np.allclose(values, values.round(2), rtol=0, atol=1e-12)


@dataclass(eq=False)
class Clues:
    """The parts of a file that may show where one of its tables came from."""

    file_name: str
    lines: tuple[str, ...]  # the sheet's name, and the text around the table
    headings: tuple[str, ...]
    first_row: tuple[str, ...]
    row_names: tuple[str, ...]  # some of the words in its first columns, such as the codes of quantities
    numbers_under: Callable[[str], Array]  # a sample of the numbers in the columns whose heading fits a pattern

    def __post_init__(self) -> None:
        self.text = "\n".join(self.lines)
        self.has_times_of_day = any(_TIME_OF_DAY.search(cell) for cell in self.first_row)

    def has_name(self, pattern: str) -> bool:
        """Return whether a heading, a cell of the first row or the name of a row matches this pattern."""
        return any(matches_heading(text, pattern) for text in (*self.headings, *self.first_row, *self.row_names))


@dataclass(eq=False)
class Sample:
    """One column's numbers in the file's own unit, without those that may be missing-value codes."""

    clues: Clues
    heading: str
    kind: Kind
    values: Array
    step_days: float  # the usual time from one to the next

    def __post_init__(self) -> None:
        self.largest = float(np.abs(self.values).max(initial=0))  # this and the mean are of the absolute values
        self.mean = float(np.abs(self.values).mean()) if len(self.values) else 0.0
        self.span_days = len(self.values) * self.step_days  # without any gaps
        self.monthly = self.step_days >= 28  # or further apart
        self.all_integers = not (self.values % 1).any()
        self.may_be_kelvin = self.kind is Kind.TEMPERATURE and self.mean > _MIN_KELVIN


@dataclass(frozen=True)
class UnitQuestion:
    """The reason why a source's convention does not settle the unit, so that the user must be asked."""

    cause: str  # in English, and translated when it is asked


RATE_OR_DEPTH = UnitQuestion(N_("No unit is written, and satellites give rain finer than a day as a rate."))
TOTAL_OR_DAILY_MEAN = UnitQuestion(N_("A reanalysis may give each month as its total, or as the mean of its days."))


@dataclass(frozen=True, eq=False)
class Profile:
    """The conventions of one source. Each counts only where neither the user nor the file says otherwise."""

    name: str
    recognises: Callable[[Clues], bool]
    satellite: bool = False  # its values come from a satellite product or a reanalysis
    headings: Mapping[str, Meaning] = field(default_factory=dict)  # by pattern; the first that fits decides
    redundant_headings: str = "(?!)"  # the pattern of headings that repeat another column in a different form
    unit: Callable[[Sample], str | UnitQuestion | None] = lambda _sample: None  # spelt as the option `unit` is
    note: Callable[[Sample], str | None] = lambda _sample: None  # a note on values that are not what they seem
    trace_codes: tuple[float, ...] = ()  # numbers that stand for a trace of rain
    stamps_end: bool | None = None  # whether a stamp finer than a day ends its value's interval, or starts it
    days_stamped_at_end: Callable[[Sample], bool] = lambda _sample: False  # at the midnight that ends the day

    def meaning_of(self, heading: str) -> Meaning | None:
        """Return the quantity that this source means by a heading, or None if the heading is not one of its own."""
        return next((meaning for pattern, meaning in self.headings.items() if matches_heading(heading, pattern)), None)
