"""The study: everything that the user gave, under the keys of the study file."""

from dataclasses import replace
from typing import Literal
import numpy as np
from ..core import InputError, Model, Series, Step
from ..importing.common.reading import Kind, Reading
from ..terrain.site_map import SiteMap
from .canal import LINING_TITLES, Canal
from .climate import Evaporation, HighestTemperature, LowestTemperature, RainGauge, Temperature
from .demand import Demand
from .flood import FloodSettings
from .flows import DEFAULT_GAUGING_ERROR_PCT, GAUGING_TECHNIQUES, Donor, FlowRecord, Gauging, Gaugings, KnownFlow
from .flows import RatedRecord, Stage, gaugings_in, stage_discharge_pairs
from .line import CONDUCTOR_TITLES, Line
from .method import CurveSettings, MethodChoice, MipOptions, NationalOptions, WecsOptions
from .money import ExtraCost, Money
from .option import MAX_OPTIONS, Chosen, Option
from .plant import MATERIAL_TITLES, NEW_PLANT_DEFAULTS, Plant
from .published_regions import BRAZOS_A, BRAZOS_B, PUBLISHED, published_region
from .region import PARAMETERS, Attribute, Region, RegionalMethod, Span
from .site import MAX_AREA_KM2, MIN_AREA_KM2, Site
from .terrain import NO_WALKS, BeforeMove, LastIntake, LeftBehind, MapKey, MeasuredTable, Point, SiteKey, Terrain
from .validation_errors import is_study_key, to_input_error, unknown_name_message

__all__ = [
    "BRAZOS_A", "BRAZOS_B", "CONDUCTOR_TITLES", "DEFAULT_GAUGING_ERROR_PCT", "FORMAT", "GAUGING_TECHNIQUES",
    "LINING_TITLES", "MATERIAL_TITLES", "MAX_AREA_KM2", "MAX_OPTIONS", "MIN_AREA_KM2", "NEW_PLANT_DEFAULTS", "NO_WALKS",
    "PARAMETERS", "PUBLISHED", "Attribute", "BeforeMove", "Canal", "CurveSettings", "Demand", "Donor", "Evaporation",
    "ExtraCost", "FloodSettings", "FlowRecord", "Gauging", "Gaugings", "HighestTemperature", "KnownFlow", "LastIntake",
    "LeftBehind", "Line", "LowestTemperature", "MapKey", "MeasuredTable", "MipOptions", "Money", "NationalOptions",
    "Option", "Plant", "Point", "RainGauge", "RatedRecord", "Region", "RegionalMethod", "Site", "SiteKey", "Span",
    "Stage", "Study", "Temperature", "Terrain", "WecsOptions", "gaugings_in", "is_study_key", "published_region",
    "stage_discharge_pairs", "to_input_error", "unknown_name_message",
]  # fmt: skip

FORMAT = 1


class Study(Model):
    """An immutable study, which may be unfinished: each method says what it lacks. `changed` gives an edited copy."""

    format: Literal[1] = 1
    site: Site = Site()
    terrain: Terrain | None = None
    rain: tuple[RainGauge, ...] = ()
    pet: Evaporation | None = None
    temperature: Temperature | None = None
    gaugings: Gaugings | None = None
    flow: FlowRecord | None = None
    stage: Stage | None = None
    donor: Donor | None = None
    method: MethodChoice = MethodChoice()
    curve: CurveSettings = CurveSettings()
    flood: FloodSettings = FloodSettings()
    plant: Plant | None = None
    chosen: Chosen = Chosen()
    option: tuple[Option, ...] = ()

    @property
    def site_map(self) -> SiteMap | None:
        """The site's relief, catchments and penstock route, or None if no elevation grid or outline has been read."""
        return self.terrain.data if self.terrain else None

    @property
    def has_own_rain(self) -> bool:
        """Whether the user gave any rain: a record, twelve monthly means or a mean annual total."""
        return bool(self.site.mean_rain_mm or any(gauge.data or gauge.monthly_mm for gauge in self.rain))

    @property
    def has_constant_flow(self) -> bool:
        """Whether the flow is one known figure, as of a spring or a canal, which need not fit the catchment's area."""
        return bool(self.flow and self.flow.constant_m3s) and self.method.name in (None, "known")

    @property
    def flow_record(self) -> FlowRecord | None:
        """The flow record on this stream: `flow`, with the rated water levels wherever that has no value."""
        if self.stage is None or self.stage.data is None:
            return self.flow
        try:
            rated = self.stage.rated(self.stage.rating(self.gaugings)).flow
        except InputError:  # the checks on the records say why
            return self.flow
        rated_km2 = self.stage.rated_km2(self.gaugings)
        if self.flow is None or self.flow.data is None:
            return FlowRecord(data=Reading(Kind.FLOW, rated), area_km2=rated_km2)
        here_km2, there_km2 = self.flow.area_km2 or self.site.area_km2, rated_km2 or self.site.area_km2
        moved = rated.with_values(rated.values * (here_km2 / there_km2 if here_km2 and there_km2 else 1))
        return self.flow.changed(data=replace(self.flow.data, series=_filled(self.flow.data.series, moved)))


def _filled(record: Series, daily: Series) -> Series:
    other = daily if record.step is Step.DAY else daily.means(record.step)
    new = other.present & np.isnan(record.at(other.times))
    times = np.concatenate([record.times[record.present], other.times[new]])
    return Series.of(record.step, times, np.concatenate([record.values[record.present], other.values[new]]))
