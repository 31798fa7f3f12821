"""Everything that the user gave. The keys are those of the study file."""

from typing import Literal

from ..fields import Model
from .climate import Evaporation, RainGauge, Temperature
from .flows import Donor, FlowRecord, Gaugings
from .method import CurveSettings, MethodChoice
from .plant import Plant
from .site import Site

FORMAT = 1


class Study(Model):
    """Immutable; `changed` gives an edited copy. It may be unfinished: each method says what it still lacks."""

    format: Literal[1] = 1
    site: Site = Site()
    rain: tuple[RainGauge, ...] = ()
    pet: Evaporation | None = None
    temperature: Temperature | None = None
    gaugings: Gaugings | None = None
    flow: FlowRecord | None = None
    donor: Donor | None = None
    method: MethodChoice = MethodChoice()
    curve: CurveSettings = CurveSettings()
    plant: Plant | None = None
