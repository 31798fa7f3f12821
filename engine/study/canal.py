"""The `[plant.canal]` table."""

from typing import Annotated, Literal
from pydantic import Field, StrictFloat, StrictInt
from ..core import N_, Label, Model, study_key

LiningName = Literal["earth", "masonry", "concrete", "pipe"]
LINING_TITLES: dict[str, str] = {
    "earth": N_("earth, unlined"),
    "masonry": N_("stone masonry"),
    "concrete": N_("concrete"),
    "pipe": N_("low-pressure pipe"),
}


class Canal(Model):
    """The headrace, from the intake to the forebay."""

    length_m: Annotated[StrictFloat, Field(gt=0, le=50_000), Label(N_("Canal length"), "m", blank=N_("no canal"))]
    lining: LiningName = study_key(N_("Lining"), default="concrete", choices=LINING_TITLES)
    slope: Annotated[StrictFloat | None, Field(ge=0.00002, le=0.1)] = study_key(
        N_("Bed slope"), "m/m", N_("The fall for each metre: 0.002 is 1 in 500."), N_("recommended")
    )
    hillside_deg: Annotated[StrictFloat, Field(ge=0, le=70)] = study_key(
        N_("Slope of the hillside"), "°", N_("Across the canal. It sets how much must be dug."), default=20.0
    )
    crossings: Annotated[StrictInt, Field(ge=0, le=500)] = study_key(
        N_("Stream crossings"), help=N_("Gullies or streams that the canal must bridge."), default=0
    )
