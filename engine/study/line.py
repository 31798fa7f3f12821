"""The `[plant.line]` table."""

from typing import Annotated, Literal
from pydantic import Field, StrictFloat
from ..core import N_, Label, Model, study_key

ConductorName = Literal["squirrel", "weasel", "rabbit", "raccoon", "dog", "wolf", "panther"]
CONDUCTOR_TITLES: dict[str, str] = {
    "squirrel": "Squirrel, 21 mm²",
    "weasel": "Weasel, 32 mm²",
    "rabbit": "Rabbit, 53 mm²",
    "raccoon": "Raccoon, 79 mm²",
    "dog": "Dog, 105 mm²",
    "wolf": "Wolf, 158 mm²",
    "panther": "Panther, 212 mm²",
}


class Line(Model):
    """The three-phase overhead line, from the powerhouse to the village or the grid."""

    length_km: Annotated[StrictFloat, Field(gt=0, le=300), Label(N_("Line length"), "km", blank=N_("no line"))]
    voltage_v: Annotated[StrictFloat | None, Field(ge=100, le=150_000)] = study_key(
        N_("Voltage"), "V", N_("Between phases, such as 400, 11000 or 11 kV."), N_("recommended")
    )
    conductor: ConductorName | None = study_key(N_("ACSR conductor"), blank=N_("recommended"), choices=CONDUCTOR_TITLES)
    power_factor: Annotated[StrictFloat, Field(ge=0.5, le=1)] = study_key(N_("Power factor"), default=0.8)
