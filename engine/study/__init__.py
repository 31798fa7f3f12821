"""The study: everything that the user gave, under the keys of the study file."""

from dataclasses import replace
from typing import Literal
import numpy as np
from ..core import InputError, Model, Series, Step
from ..importing.common.reading import Kind, Reading
from ..terrain.site_map import SiteMap
from .climate import Evaporation, RainGauge, Temperature
from .flood import FloodSettings
from .flows import Donor, FlowRecord, Gaugings
from .method import CurveSettings, MethodChoice
from .option import Chosen, Option
from .plant import Plant
from .site import Site
from .stage import Stage
from .terrain import Terrain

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
    """Return the record with its gaps filled from a daily series."""
    other = daily if record.step is Step.DAY else daily.means(record.step)
    new = other.present & np.isnan(record.at(other.times))
    times = np.concatenate([record.times[record.present], other.times[new]])
    return Series.of(record.step, times, np.concatenate([record.values[record.present], other.values[new]]))
