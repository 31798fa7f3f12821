"""A region: regression equations that give a method's parameters from the attributes of a catchment."""

import math
from collections.abc import Mapping
from typing import Annotated, Literal, Self
from pydantic import Field, StrictFloat, model_validator
from ..core import LazyText, Model, _

RegionalMethod = Literal["power-law", "entropy"]
Attribute = Literal["area_km2", "mean_rain_mm", "curve_number", "permeable_pct", "mean_flow_m3s"]  # keys of `[site]`
Form = Literal["plain", "ln", "ln2"]  # the attribute itself, its natural logarithm, or the square of that
Span = tuple[StrictFloat, StrictFloat]

PARAMETERS: dict[str, tuple[str, ...]] = {"power-law": ("dw", "a", "b"), "entropy": ("m", "a", "b")}
LARGEST_LOG = 50.0  # far past any river, and short of an overflow


def transformed(value: float, form: Form) -> float:
    """Return the value x as it enters a regression: x, ln x or (ln x)²."""
    return value if form == "plain" else math.log(value) ** (2 if form == "ln2" else 1)


class Term(Model):
    attribute: Attribute
    form: Form
    factor: StrictFloat


class Equation(Model):
    """A regression equation: the parameter, or with `log` its natural logarithm, is the constant plus the terms."""

    constant: StrictFloat
    terms: tuple[Term, ...] = ()
    log: bool = False
    r2: StrictFloat | None = None  # on the basins that it was fitted to

    def value(self, attributes: Mapping[str, float]) -> float:
        """Return the regression's estimate of its duration-curve parameter, from a catchment's attributes by key."""
        total = self.constant + sum(t.factor * transformed(attributes[t.attribute], t.form) for t in self.terms)
        return math.exp(min(total, LARGEST_LOG)) if self.log else total


class BasinValidation(Model):
    """One gauged basin's leave-one-out test: its own parameters, and those from equations fitted without it."""

    name: str
    own: dict[str, StrictFloat]
    predicted: dict[str, StrictFloat]
    curve_error_pct: StrictFloat  # mean from Q5 to Q95, against its record or else the curve of its own parameters


class Region(Model):
    """A region's equations and where they hold, under the keys of a `.region` file."""

    format: Literal[1] = 1
    name: Annotated[str, Field(min_length=1, max_length=200)]
    method: RegionalMethod
    holds_for: Annotated[str, Field(max_length=500)] = ""
    latitudes: Span | None = None
    longitudes: Span | None = None
    ranges: dict[Attribute, Span] = Field(default_factory=dict)  # of the gauged basins
    equations: dict[str, Equation]
    trials: tuple[BasinValidation, ...] = ()

    @property
    def title(self) -> LazyText | str:
        return self.name

    @property
    def validity(self) -> LazyText | str:
        return self.holds_for

    @model_validator(mode="after")
    def _check_parameter_names(self) -> Self:
        names = PARAMETERS[self.method]
        given = [set(table) for trial in self.trials for table in (trial.own, trial.predicted)]
        if any(keys != set(names) for keys in (set(self.equations), *given)):
            raise ValueError(_("A region for this method gives {names}, and no more.").format(names=", ".join(names)))
        return self
