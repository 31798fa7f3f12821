"""The `[site]` table."""

from typing import Annotated
from pydantic import Field, StrictBool, StrictFloat
from ..atlas import AtlasClimate, climate_at
from ..core import N_, Model, advanced_key, study_key
from ..terrain.positions import Position
from .key_types import Name, OptionalPercent, PositiveFlow, YearlyRain

MIN_AREA_KM2, MAX_AREA_KM2 = 0.001, 7_000_000  # the Amazon's is just under
MIN_ELEVATION_M, MAX_ELEVATION_M = -430, 8850  # the Dead Sea and Everest

Area = Annotated[StrictFloat, Field(ge=MIN_AREA_KM2, le=MAX_AREA_KM2)]


class Site(Model):
    name: Name = study_key(N_("Site name"), default="")
    area_km2: Area | None = study_key(
        N_("Catchment area"), "km²", N_("All the land that drains to the intake. 100 hectares are 1 km².")
    )
    latitude: Annotated[StrictFloat | None, Field(ge=-90, le=90)] = study_key(
        N_("Latitude"), "°", N_("Such as -13.136 or 13° 08.16' S. A whole position, or UTM, may go here.")
    )
    longitude: Annotated[StrictFloat | None, Field(ge=-180, le=180)] = study_key(
        N_("Longitude"), "°", N_("Such as -85.736 or 85° 44.16' W.")
    )
    elevation_m: Annotated[StrictFloat | None, Field(ge=MIN_ELEVATION_M, le=MAX_ELEVATION_M)] = study_key(
        N_("Mean catchment elevation"),
        "m",
        N_("Above the sea; about halfway between the intake and the ridge. It sets the temperatures."),
    )
    dries_up: StrictBool | None = study_key(
        N_("Does the stream ever stop flowing?"),
        help=N_("At the intake, in an ordinary or a dry year. Ask people who live by it."),
        blank=N_("not known"),
    )
    snow_fed: StrictBool = study_key(N_("Melting snow or ice feeds the stream"), default=False)
    large_lakes: StrictBool = study_key(N_("A large lake or reservoir lies upstream"), default=False)
    atlas: StrictBool = study_key(
        N_("Use the built-in climate atlas"),
        help=N_("With a position, it fills in whatever rain and temperatures are not given, and checks the rest."),
        default=True,
    )
    author: Name = study_key(N_("Author"), help=N_("Who made the study, for the report's first page."), default="")
    mean_rain_mm: YearlyRain = advanced_key(
        N_("Mean annual rain"),
        "mm",
        N_("Over the catchment, in the long term. The ensemble scales any rain record to it."),
    )
    curve_number: Annotated[StrictFloat | None, Field(ge=20, le=100)] = advanced_key(
        N_("SCS curve number"), help=N_("For the regional methods.")
    )
    permeable_pct: OptionalPercent = advanced_key(
        N_("Permeable share of the catchment"), "%", N_("For the regional methods.")
    )
    mean_flow_m3s: PositiveFlow = advanced_key(N_("Mean flow, if known"), "m³/s", N_("For the regional methods."))

    @property
    def position(self) -> Position | None:
        return None if self.latitude is None or self.longitude is None else Position(self.latitude, self.longitude)

    @property
    def atlas_climate(self) -> AtlasClimate | None:
        return climate_at(self.position) if self.atlas and self.position else None

    def to_intake(self, own_km2: float | None) -> float:
        """Return the drainage-area ratio that moves a flow from a catchment of this area to the intake, or 1."""
        return self.area_km2 / own_km2 if self.area_km2 and own_km2 else 1.0
