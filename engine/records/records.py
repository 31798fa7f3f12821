"""The checked data that every method starts from."""

from dataclasses import dataclass, field
import numpy as np
from ..atlas import AtlasClimate
from ..core import Array, Mask, Notice, Series, Step, coarsest
from .gauges import Gauge
from .measurements import GAUGING_ERROR, Measurements
from .rainfall import RainBasis, Rainfall
from .unit_errors import GivenFlows


@dataclass(frozen=True, eq=False)
class Climate:
    """The weather record that drives a model. Every array has a value for each step of `rain`, with none missing."""

    rain: Series  # mm per step, over the catchment
    filled: Mask  # the rain of this step was not read at any gauge
    usable: Mask  # False in long gaps, whose flows stay out of the curve and the calibration
    from_satellite: Mask  # the rain of this step is a satellite's, since no gauge read it
    pet_mm: Array | None = None  # per step
    temperature_c: Array | None = None  # from the study's series or normals, or else from the atlas

    def outside_gaps(self, values: Array) -> Series:
        """Return these values, one for each step, as a series with NaN in the rain's long gaps."""
        return self.rain.with_values(np.where(self.usable, values, np.nan))

    @property
    def usable_rain(self) -> Series:
        """The rain in mm per step, with NaN in its long gaps."""
        return self.outside_gaps(self.rain.values)


@dataclass(frozen=True)
class Records:
    """A study's checked weather and flows, with the notices that the checks raised. Flows are in m3/s."""

    notices: tuple[Notice, ...] = ()

    climate: Climate | None = None  # where there is a record of rain
    rainfall: Rainfall = field(default_factory=Rainfall)
    atlas: AtlasClimate | None = None
    gauges: tuple[Gauge, ...] = ()  # of rain, cleaned but not filled
    daily_pet: Series | None = None
    monthly_pet_mm_per_day: Array | None = None  # twelve normals: given, computed or estimated
    pet_is_estimated: bool = False
    monthly_temperature_c: Array | None = None  # twelve normals
    temperature_is_from_atlas: bool = False

    gaugings: Series | None = None  # those in use, moved to the intake
    gauging_error: Array | float = GAUGING_ERROR  # of each, in log flow
    flow: Series | None = None  # moved to the intake
    flow_error: Series | None = None  # in log flow, on the days that are rated from water levels
    donor: Series | None = None  # as gauged
    given_flows: tuple[GivenFlows, ...] = ()  # for the checks on units

    @property
    def rain_is_unscaled_satellite(self) -> bool:
        """Whether a satellite alone sets the amounts of rain."""
        if not self.climate or self.rainfall.basis in (RainBasis.NORMALS, RainBasis.YEARLY):
            return False
        return self.climate.from_satellite.mean() > 0.5 and not any(gauge.scaled_to for gauge in self.gauges)

    def measurements(self, step: Step = Step.DAY) -> Measurements:
        """Return the gaugings and the flow record as one table in m3/s, with a finer record averaged over `step`."""
        gaugings = Measurements.of(self.gaugings, self.gauging_error)
        if not self.flow:
            return gaugings
        flow = self.flow.means(coarsest(self.flow.step, step))
        rating_error = self.flow_error.means(flow.step, 0).at(flow.times) if self.flow_error else 0
        return gaugings + Measurements.of(flow, np.fmax(rating_error, GAUGING_ERROR))
