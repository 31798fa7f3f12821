"""The checked data that every method starts from, with the error and the weight of each measured flow."""

from dataclasses import dataclass, field
import numpy as np
from ..atlas import AtlasClimate
from ..core import Array, Indices, Mask, Notice, Series, Step, Times, coarsest
from ..study.flows import DEFAULT_GAUGING_ERROR_PCT
from .gauges import Gauge
from .rainfall import RainBasis, Rainfall
from .series_checks import independent_shares
from .unit_errors import GivenFlows

GAUGING_ERROR = DEFAULT_GAUGING_ERROR_PCT / 100  # the standard deviation of log flow, where the user gives none
DAYS_BETWEEN_INDEPENDENT_FLOWS = 15  # a model's errors persist, so a logged day tells far less than a visit


@dataclass(frozen=True, eq=False)
class Measurements:
    """A row for each measured flow at the intake: the gaugings in order of time, and then the record."""

    times: Times  # the first day
    days: Indices  # the number of days of which the flow is the mean
    flow_m3s: Array
    error: Array  # of the measurement, as the standard deviation of log flow
    is_gauging: Mask
    independence: Array  # 1, or less for a gauging that shares its day or is a copy

    @classmethod
    def of(cls, flows: Series | None, error: Array | float = GAUGING_ERROR) -> "Measurements":
        """Return a row for each flow in m3/s that has a value. `error` is the standard deviation of log flow."""
        flows = flows or Series(Step.DAY, np.empty(0, "datetime64[D]"), np.empty(0))
        dates, days = flows.times.astype("datetime64[D]"), flows.days.astype(np.int64)
        errors, is_gauging = np.broadcast_to(error, len(flows)), np.full(len(flows), flows.step is Step.SPOT)
        return cls(dates, days, flows.values, errors, is_gauging, independent_shares(flows))[flows.present]

    def __add__(self, other: "Measurements") -> "Measurements":
        return Measurements(**{name: np.concatenate([mine, getattr(other, name)]) for name, mine in vars(self).items()})

    def __getitem__(self, rows: Indices | Mask) -> "Measurements":
        return Measurements(**{name: column[rows] for name, column in vars(self).items()})

    def __len__(self) -> int:
        return len(self.flow_m3s)

    @property
    def last_days(self) -> Times:
        """The date of the last day that each row's flow covers."""
        return np.asarray(self.times + (self.days - 1).astype("timedelta64[D]"))

    @property
    def effective_weight(self) -> Array:
        """The weight of each row, from 0 to 1, where 1 is one independent measurement."""
        return np.where(self.is_gauging, self.independence, np.minimum(self.days / DAYS_BETWEEN_INDEPENDENT_FLOWS, 1))

    def thinned(self, max_rows: int) -> "Measurements":
        """Return every gauging, and an even sample of at most `max_rows` rows of the record."""
        rows = np.flatnonzero(~self.is_gauging)
        sample = rows[np.linspace(0, len(rows) - 1, min(len(rows), max_rows)).round().astype(np.int64)]
        return self[np.concatenate([np.flatnonzero(self.is_gauging), sample])]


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
