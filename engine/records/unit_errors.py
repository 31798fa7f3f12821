"""The usual errors of unit, and the choice of the one that best reconciles a study's inputs.

A "misfit" is a negative log-likelihood less a constant: half the square of a departure in standard deviations. An
error's "rarity" is the log of how much rarer it is than the commonest, and is a judgement. The limits are checked by
tests/benchmarks/unit_errors.py.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar
import numpy as np
from ..core import N_, Joined, LazyText, Message, Series, Step, flow_to_runoff_mm

CFS_PER_M3S = 35.3147
M3S_PER_CFS = 1 / CFS_PER_M3S
ALARM_MISFIT = 6.0  # what an error must explain: about three and a half standard deviations
EQUAL_MISFIT = 2.5  # a second explanation that comes this near to the best is named too

ErrorFactors = Mapping[str, float]  # how many times too large each input is, by its study key; those left out are right
_Explanation = TypeVar("_Explanation")


@dataclass(frozen=True)
class UnitError:
    """A wrong unit or decimal mark, which makes some inputs `factor` times too large."""

    cause: str  # marked with `N_`
    factor: float
    rarity: float = 0
    keys: tuple[str, ...] = ()  # of the inputs that have it

    @property
    def message(self) -> Message:
        fields = Joined((_TAB_NAMES.get(key) or field_name(key) for key in self.keys), ", ")
        return Message("{cause} (correct this under “{field}”)", cause=Message(self.cause), field=fields)


FLOW_ERRORS = (
    UnitError(N_("the flows are in L/s but were taken for m³/s"), factor=1000),
    UnitError(N_("the flows are in m³/s but were taken for L/s"), factor=1 / 1000),
    UnitError(N_("the flows are in m³/h but were taken for m³/s"), factor=3600, rarity=0.5),
    UnitError(N_("the flows are in m³/s but were taken for m³/h"), factor=1 / 3600, rarity=1),
    UnitError(N_("the flows are in cubic feet a second (cfs) but were taken for m³/s"), factor=CFS_PER_M3S, rarity=0.5),
    UnitError(N_("the flows are in m³/s but were taken for cfs, or in cfs but taken for L/s"), M3S_PER_CFS, rarity=1),
    UnitError(N_("a decimal mark is misplaced, making the flows ten times too large"), factor=10, rarity=1.5),
    UnitError(N_("a decimal mark is misplaced, making the flows ten times too small"), factor=1 / 10, rarity=1.5),
)
AREA_ERRORS = (
    UnitError(N_("the area is in hectares, of which 100 are 1 km²"), factor=100),
    UnitError(N_("a decimal mark is misplaced, making the area ten times too large"), factor=10, rarity=1.5),
    UnitError(N_("a decimal mark is misplaced, making the area ten times too small"), factor=1 / 10, rarity=1.6),
    UnitError(N_("the area was already in km², but was divided by 100 as if in hectares"), factor=0.01, rarity=2),
)
RAIN_ERRORS = (
    UnitError(N_("the rain is in tenths of a millimetre"), factor=10),
    UnitError(N_("the rain is in inches, or is a mean for one day in place of a total"), factor=1 / 25.4),
    UnitError(N_("the rain is in centimetres"), factor=1 / 10, rarity=1),
)
_FIELD_NAMES = {
    "gaugings": Message("Gaugings"),
    "flow": Message("Flow record"),
    **dict.fromkeys(("flow.monthly_m3s", "flow.curve_m3s"), Message("Known flow")),
    "stage": Message("Water levels"),
    "donor": Message("Neighbouring gauge"),
    "rain": Message("Rain"),
    "site.mean_rain_mm": Message("Mean annual rain"),
    "site.area_km2": Message("Catchment area"),
    "donor.area_km2": Message("Catchment area at that gauge"),
}
_TAB_NAMES = dict.fromkeys(("flow", "flow.monthly_m3s", "flow.curve_m3s"), Message("Record or known flow"))


@dataclass(frozen=True, eq=False)
class GivenFlows:
    """One set of flows as it was given, before it is moved to the intake, with the area at the place of measuring."""

    key: str
    flows: Series
    area_km2: float | None
    area_key: str = "site.area_km2"
    has_unit: bool = True  # False for flows worked out from readings, whose unit nobody chose

    @property
    def name(self) -> LazyText:
        """The name that a notice gives to these flows."""
        return field_name(self.key) if self.has_unit else Message("Gaugings from field readings")

    @cached_property
    def mean_m3s(self) -> float:
        """The mean flow, with gaugings capped at their 90% quantile so that one flood has little say; 0 if empty."""
        values = self.flows.values[self.flows.present]
        if self.flows.step is Step.SPOT and len(values) > 2:
            values = np.minimum(values, np.quantile(values, 0.9, method="lower") or np.inf)
        return float(values.mean()) if len(values) else 0.0

    def flow_m3s(self, errors: ErrorFactors) -> float:
        """Return the mean flow in m3/s, divided by any factor by which `errors` takes it to be too large."""
        return self.mean_m3s / (errors.get(self.key, 1) if self.has_unit else 1)

    def runoff_mm(self, errors: ErrorFactors) -> float:
        """Return the mean runoff in mm a day, with flow and area divided by their `errors`, or NaN with no area."""
        area_km2 = (self.area_km2 or math.nan) / errors.get(self.area_key, 1)
        return flow_to_runoff_mm(self.flow_m3s(errors), area_km2, days=1)


def field_name(key: str) -> LazyText:
    """Return the name that a notice gives to the input with this study key."""
    return _FIELD_NAMES.get(key, Message("Catchment area where measured"))


def errors_in(kinds: Sequence[UnitError], *keys: str) -> list[UnitError]:
    """Return a copy of each unit error, applied to the inputs with these study keys, such as "rain"."""
    return [replace(kind, keys=keys) for kind in kinds]


def best_explanations(costs: Mapping[_Explanation, float]) -> tuple[_Explanation, ...]:
    """Return the key with the lowest cost, followed by the runner-up if its cost is within `EQUAL_MISFIT` of that."""
    best, *others = sorted(costs, key=costs.__getitem__)
    return (best, others[0]) if others and costs[others[0]] - costs[best] < EQUAL_MISFIT else (best,)


def diagnose_unit_errors(
    candidates: Sequence[UnitError], misfit: Callable[[ErrorFactors], float]
) -> Iterator[tuple[UnitError, ...]]:
    """Yield for each fault in turn the one or two unit errors whose correction lowers the inputs' `misfit` most."""
    corrected: ErrorFactors = {}
    while remaining := [error for error in candidates if not corrected.keys() & error.keys]:
        trials = {error: {**corrected, **dict.fromkeys(error.keys, error.factor)} for error in remaining}
        costs = {error: misfit(trial) + error.rarity for error, trial in trials.items()}
        best = best_explanations(costs)
        if misfit(corrected) - costs[best[0]] < ALARM_MISFIT:
            return
        yield best
        corrected = trials[best[0]]


def describe_unit_errors(errors: Sequence[UnitError]) -> LazyText:
    """Return a sentence that names the likeliest unit error and any second one, each with its field."""
    return describe_causes(error.message for error in errors)


def describe_causes(causes: Iterable[LazyText]) -> Message:
    """Return a sentence that names the likeliest cause, and any second one."""
    first, *others = causes
    if others:
        return Message("Most likely {cause}; or else {other}.", cause=first, other=others[-1])
    return Message("Most likely {cause}.", cause=first)


def range_misfit(value: float, low: float, high: float, spread: float) -> float:
    """Return the misfit z² / 2 of a positive value, where z is its log distance outside a range, over `spread`."""
    return (max(math.log(low / value), math.log(value / high), 0) / spread) ** 2 / 2
