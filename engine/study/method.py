"""The `[method]` and `[curve]` tables."""

from typing import Annotated, Any

from pydantic import Field, StrictBool, StrictFloat, StrictInt

from ..fields import Label, Model
from ..i18n import N_


class MethodChoice(Model):
    """Each method declares its own parameters and options, and these are checked against them."""

    name: str | None = None  # None: the best that the data allow
    region: str | None = None
    compare: StrictBool = False  # also run every other method that the data allow
    parameters: dict[str, StrictFloat] = Field(default_factory=dict)  # one that is given is fixed
    options: dict[str, Any] = Field(default_factory=dict)


class CurveSettings(Model):
    water_year_start: Annotated[
        StrictInt | None,
        Field(ge=1, le=12),
        Label(N_("First month of the water year"), help=N_("From 1 to 12."), blank=N_("after the driest month")),
    ] = None
