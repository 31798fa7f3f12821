"""The interface of a flow method: what it declares about itself, and the estimate that it returns."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum, Flag, auto
from typing import Any, Self, TypeVar
import numpy as np
from pydantic import ValidationError
from ...core import N_, Array, InputError, LazyText, Mask, Message, Model, Notice, Progress, TableOrChart, _
from ...core.series import Series, Step, at_dated_step
from ...curves.duration import BAND_QUANTILES, DurationCurve, equal_time_flows_m3s
from ...records import Records, monthly_means
from ...study import NationalOptions, Study, to_input_error, unknown_name_message
from ...terrain.countries import Country, lies_in

_Options = TypeVar("_Options", bound=Model)


@dataclass(frozen=True)
class Parameter:
    """A number that the user may fix under `[method.parameters]`. Its texts are marked with `N_`."""

    name: str
    title: str
    unit: str
    low: float
    high: float


class Input(Flag):
    """The kinds of data that an estimate can rest on."""

    NONE = 0
    KNOWN_FLOW = auto()
    GAUGINGS = auto()
    FLOW_RECORD = auto()
    NEIGHBOUR = auto()
    RAIN_RECORD = auto()
    LONG_TERM_RAIN = auto()  # monthly normals, a yearly figure or the atlas, where the record is too short
    REGION = auto()


class AtlasUse(Enum):
    """What the climate atlas can supply to an estimate. The values are marked with `N_`."""

    RAIN = N_("the rain")
    LONG_TERM_RAIN = N_("the long-term rain behind the short record")
    RAIN_SEASONS = N_("the seasons of the rain")
    SNOW_TEMPERATURES = N_("the temperatures for snow")
    EVAPORATION_TEMPERATURES = N_("the temperatures for evaporation")

    @property
    def label(self) -> str:
        """The words that complete "The atlas supplied ...", in the user's language."""
        return _(self.value)


def rain_from_atlas(records: Records) -> tuple[AtlasUse, ...]:
    """Return what the atlas supplied to the long-term rain: its amount, only its seasons, or nothing."""
    if records.rainfall.atlas_share:
        return (AtlasUse.LONG_TERM_RAIN if records.rainfall.record_years else AtlasUse.RAIN,)
    return (AtlasUse.RAIN_SEASONS,) if records.rainfall.atlas_gives_seasons else ()


@dataclass(frozen=True)
class GaugingAdvice:
    """A time at which one more gauging would narrow the design flows: a month from 1 to 12, and the stream's state."""

    month: int
    at_high_flow: bool

    @property
    def condition(self) -> Message:
        """The words for the state of the stream in which to gauge it: after rain, or after a dry spell."""
        if self.at_high_flow:
            return Message("after rain, but not in a flood")
        return Message("after a dry spell, when the stream is low for the month")


@dataclass(frozen=True, eq=False)
class FlowEstimate:
    curve: DurationCurve
    mean_flow_m3s: float
    flows: Series | None = None  # whose ranking is the curve, with NaN where left out; None if there is only a curve
    modelled: Series | None = None  # what the method predicts, to be checked against the measurements
    parameters: dict[str, float] = field(default_factory=dict)
    basis: LazyText | str = ""  # a sentence on where the parameters came from
    flow_band: tuple[Array, Array] | None = None  # the 5% and 95% limits on each of `flows`
    likely_curves: Array | None = None  # equally likely long-term curves, one to a row, for the range of the energy
    diagnostics: Callable[[], Iterable[TableOrChart]] = tuple  # lays out what is already computed, when it is shown
    notices: tuple[Notice, ...] = ()
    dated_step: Step | None = Step.DAY  # the finest at which the dates of `flows` are real; None in synthetic years
    hindcast: Series | None = None  # the part of `flows` that a short rain record among synthetic years makes real
    expected_at_gaugings_m3s: Array | None = None  # for each gauging; with unknown weather, usual for the time of year
    weather_known_at_gaugings: Mask | None = None  # None: at all of them
    advice: tuple[GaugingAdvice, ...] = ()  # when to measure next, the best choice first
    inputs_used: Input = Input.NONE  # what the estimate rests on, as far as the study has it
    from_atlas: tuple[AtlasUse, ...] = ()
    extrapolated: bool = False  # the site lies outside the method's training range
    is_given: bool = False  # the user's own figures

    @property
    def is_typical_year(self) -> bool:
        """Whether `flows` is one typical year, which says nothing of real days."""
        return self.flows is not None and self.dated_step is None and len(self.flows) <= 366

    @property
    def monthly_flow_m3s(self) -> Array | None:
        """The twelve mean flows from January, with NaN for a month never covered, or None if there is only a curve."""
        return monthly_means(self.flows) if self.flows else None

    @property
    def mean_band_m3s(self) -> tuple[float, float] | None:
        """The 90% range of the mean flow, or None. Floods beyond the curve's end are taken to scale with the rest."""
        if self.likely_curves is None or not (best_m3s := equal_time_flows_m3s(self.curve.flow_m3s).mean()):
            return None
        ratios = equal_time_flows_m3s(self.likely_curves).mean(axis=1) / best_m3s
        low, high = np.quantile(ratios, BAND_QUANTILES).tolist()
        return min(low, 1) * self.mean_flow_m3s, max(high, 1) * self.mean_flow_m3s

    @property
    def dated_flows(self) -> Series | None:
        """The flows in m3/s whose dates are real, and that may be shown as history."""
        return self.hindcast or at_dated_step(self.flows, self.dated_step)

    @property
    def dated_modelled(self) -> Series | None:
        """The modelled flows in m3/s that may be compared with measurements of the same dates."""
        return self.hindcast or at_dated_step(self.modelled, self.dated_step)

    @classmethod
    def of(cls, flows: Series, notices: Iterable[Notice] = (), **rest: Any) -> Self:
        return cls(DurationCurve.of(flows.values), flows.mean(), flows, notices=tuple(notices), **rest)


Need = Callable[[Study], LazyText | None]
"""A quick check that returns what the study lacks, as words that complete "It needs ...", or None."""


@dataclass(frozen=True)
class Method:
    """A way to estimate the flows, as the wizard and the report describe it. Its texts are marked with `N_`."""

    name: str
    title: str
    summary: str  # one plain sentence
    source: str
    needs: tuple[Need, ...]
    run: Callable[[Study, Records, Progress], FlowEstimate]
    parameters: tuple[Parameter, ...] = ()
    options: type[Model] = Model  # the keys of `[method.options]`
    suits: Callable[[Study], bool] = lambda study: True  # False: recommended only if nothing else is possible
    models_catchment: bool = False  # it turns rain and evaporation into flow
    country: Country | None = None  # whose agencies ask for it, if it is a national method

    def is_offered(self, study: Study) -> bool:
        """Return whether to list the method: a national one only in its country, or where the study names it."""
        is_named = self.name in (study.method.name, study.method.beside)
        return not self.country or is_named or lies_in(self.country, study.site.position)

    def unmet_needs(self, study: Study) -> list[LazyText]:
        """Return what the study lacks for this method, each as words that complete "It needs ..."."""
        return [missing for need in self.needs if (missing := need(study))]

    def lacks(self, study: Study) -> list[str]:
        """Return the names of the data that the study lacks for this method, in the user's language."""
        return [str(missing) for missing in self.unmet_needs(study)]

    def check(self, study: Study) -> None:
        """Raise `InputError` unless the study's parameters and options are this method's, and in range."""
        parse_options(study, self.options)
        known = {parameter.name: parameter for parameter in self.parameters}
        for name, value in study.method.parameters.items():
            key = f"method.parameters.{name}"
            if name not in known:
                raise InputError(unknown_name_message(name, known), key)
            if not known[name].low <= value <= known[name].high:
                message = Message("This must be from {low:g} to {high:g}.", low=known[name].low, high=known[name].high)
                raise InputError(message, key)


def parse_options(study: Study, model: type[_Options]) -> _Options:
    """Return the study's `[method.options]` validated against one method's model, or raise `InputError`."""
    of_others = NationalOptions.model_fields.keys() - model.model_fields.keys()
    options = {key: value for key, value in study.method.options.items() if key not in of_others}
    try:
        return model.model_validate(options)
    except ValidationError as error:
        cause = to_input_error(error, model)
        raise InputError(cause.args[0], f"method.options.{cause.key}".rstrip(".")) from error
