"""The `[[rain]]`, `[pet]` and `[temperature]` tables."""

from typing import Annotated

from pydantic import Field, StrictFloat

from ..fields import Label
from ..i18n import N_
from ..importing.reading import Kind
from .source import Source


class RainGauge(Source):
    kind = Kind.RAIN

    name: Annotated[str, Field(max_length=200), Label(N_("Gauge name"))] = ""


class Evaporation(Source):
    kind = Kind.PET

    monthly_mm_per_day: Annotated[
        tuple[Annotated[StrictFloat, Field(ge=0, le=20)], ...] | None,
        Field(min_length=12, max_length=12),
        Label(N_("Mean evaporation in each month"), N_("mm a day")),
    ] = None


class Temperature(Source):
    kind = Kind.TEMPERATURE
