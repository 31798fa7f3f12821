"""The base classes of all gauging methods: field readings, their rows, and the discharge that they give."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Self, TypeVar, get_args
import numpy as np
from pydantic import Field, StrictFloat, model_validator
from ..core import N_, InputError, Label, Message, Model, Notice, Severity, _, advanced_key, labels_of
from ..importing.common import Kind, ReadOptions, Source

_T = TypeVar("_T")
Steps = list[tuple[Message, float, str]]  # the name, value and unit of each step in a calculation


@dataclass(frozen=True)
class Discharge:
    """The flow that one gauging gives, with its standard error and the steps of its calculation."""

    flow_m3s: float
    error_pct: float  # one standard deviation
    intermediates: tuple[tuple[Message, float, str], ...]
    notices: tuple[Notice, ...]

    @property
    def figures(self) -> tuple[tuple[str, float, str], ...]:
        """The name, value and unit of each intermediate result, in the language now in use."""
        return tuple((str(name), value, unit) for name, value, unit in self.intermediates)


class Row(Model):
    """One line of readings. A study file may give it as a list, in the order of its keys."""

    @model_validator(mode="before")
    @classmethod
    def _from_list(cls, given: Any) -> Any:
        """Return a row that is given as a list as a dictionary by key, and any other input unchanged."""
        if not isinstance(given, list | tuple):
            return given
        if len(given) > len(cls.model_fields):
            raise ValueError(_("A row holds at most these values: {keys}.").format(keys=", ".join(cls.model_fields)))
        return dict(zip(cls.model_fields, given, strict=False))


class Readings(Source):
    """The field readings of one gauging. They may be incomplete until the discharge is computed."""

    kind = Kind.GAUGINGS
    title: ClassVar[str]
    formula: ClassVar[str]
    advice: ClassVar[str]

    origin: Annotated[str, Field(max_length=5000)] = ""  # how `file` was read, once it has been
    method_error_pct: Annotated[StrictFloat | None, Field(gt=0, le=100)] = advanced_key(
        N_("Error of the method"), "%", N_("The error of the readings themselves is added to it."), blank=N_("typical")
    )

    @classmethod
    def tables(cls) -> dict[str, type[Row]]:
        """Return the row model of each key that holds a table of readings."""
        inner = {key: next(iter(get_args(info.annotation)), None) for key, info in cls.model_fields.items()}
        return {key: row for key, row in inner.items() if isinstance(row, type) and issubclass(row, Row)}

    @classmethod
    def settings(cls) -> dict[str, Label]:
        """Return the label of each key that holds a single value, with the advanced keys last."""
        others = {*ReadOptions.model_fields, *cls.tables()}
        own = [(key, label) for key, label in labels_of(cls).items() if key not in others]
        return dict(sorted(own, key=lambda item: (item[1].advanced, item[0] == "method_error_pct")))

    @property
    def unread(self) -> bool:
        """Whether the readings name a file that has not been read yet."""
        return bool(self.files) and not self.origin

    def unused(self) -> set[str]:
        """Return the keys that have no effect, given the values of the others."""
        return set()

    def compute_discharge(self) -> Discharge:
        """Return the flow in m3/s with its error in %, or raise `InputError` if a reading is missing or impossible."""
        raise NotImplementedError

    def trimmed_for_saving(self) -> Self:
        """Return the readings to save in a study, without those that have no bearing on the gauging."""
        return self

    def _discharge(
        self, flow_m3s: float, typical_pct: float, errors_pct: Iterable[float], steps: Steps, notices: Iterable[Notice]
    ) -> Discharge:
        """Return the discharge, with the method's and the readings' errors added in quadrature, from 0.1% to 100%."""
        error_pct = round(math.hypot(self.method_error_pct or typical_pct, *errors_pct), 1)
        return Discharge(float(flow_m3s), min(max(error_pct, 0.1), 100.0), tuple(steps), tuple(notices))


def caution(code: str, template: str, **values: object) -> Notice:
    return Notice(code, Severity.CAUTION, Message(template, **values))


def required(table: Model, key: str, value: _T | None) -> _T:
    """Return the value of a table's key, or raise `InputError` with the key's label if it is None or has no rows."""
    if value is None or value == ():
        raise InputError(Message("Still needed: {what}.", what=Message(labels_of(type(table))[key].title)), key)
    return value


def standard_error_pct(values: Iterable[float]) -> float:
    """Return the standard error of repeats in % of their mean: 100 s / (sqrt(n) mean). It is 0 for a single value."""
    repeats = np.array(list(values), dtype=np.float64)
    if len(repeats) < 2 or not repeats.mean():
        return 0.0
    return float(100 * repeats.std(ddof=1) / math.sqrt(len(repeats)) / repeats.mean())


def group_rows(numbers: Iterable[int | None], rows: Iterable[_T]) -> dict[int, list[_T]]:
    """Group rows by their opening, section or lane. A number that is left out is that of the row above."""
    groups: dict[int, list[_T]] = {}
    current = 1
    for number, row in zip(numbers, rows, strict=True):
        current = number or current
        groups.setdefault(current, []).append(row)
    return groups


Seconds = Annotated[StrictFloat, Field(gt=0, le=100_000), Label(N_("Time"), "s")]
Number = Annotated[int | None, Field(ge=1, le=99)]
