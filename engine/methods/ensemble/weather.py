"""Daily weather for the members, from whatever is known of the rain."""

from dataclasses import dataclass
import numpy as np
from ...atlas import LAPSE_C_PER_M
from ...core import DAYS_PER_YEAR, Array, Indices, Mask, Series, Step, Times
from ...models.synthetic_rain import draw_monthly_normals, draw_monthly_totals, split_into_days
from ...records import GAUGE_LOG_SD, RainBasis, Records, month_indices
from ...records.evaporation_formulas import DEFAULT_PET_MM_PER_DAY
from ...records.satellite import SATELLITE_LOG_SD
from ...study.site import Site
from ..shared.calibration import Prior

WEATHER_SEED = 2003
SPLITS = 4  # of ten-day or monthly totals
SYNTHETIC_YEARS, LAST_SYNTHETIC_YEAR = 16, 2000
SYNTHETIC_CLIMATES = 96
SNOW_POSSIBLE_C = 8.0  # at a thermometer that may stand far below the catchment's top
SNOW_ON_A_PLAIN_C = -2.0  # the coldest month under which snow lies long enough to matter
GAUGE_RAIN_FACTOR = 1.08  # gauges stand in valleys, and catch less than the hills
MAX_RAIN_FACTOR_RATIO = 2.5


@dataclass(eq=False)
class Weather:
    """The daily weather that drives the members. Each array has a row for each day."""

    times: Times
    rain_mm: Array  # a column for each split of the totals, or for each possible climate
    rain_prior: Prior  # of the catchment's rain over `rain_mm`
    pet_mm: Array
    snow_temperature_c: Array | None  # only where it is cold enough for snow to be modelled
    recorded: Mask  # whether the day's rain, or its step's total, comes from a record
    from_satellite: Mask
    usable: Mask  # False in the record's long gaps
    record_step: Step | None  # of the recorded rain, if there is any
    is_synthetic: bool = False  # the long term is synthetic years, among which any short record has its own days
    seasons_unknown: bool = False

    def __post_init__(self) -> None:
        self.splits = 1 if self.seasons_unknown else self.rain_mm.shape[1]  # each member runs once on each split
        self.is_daily_record = self.record_step is Step.DAY and not self.is_synthetic  # no day is synthetic
        self.has_snow = self.snow_temperature_c is not None
        self.months = month_indices(self.times)  # from 0 for January
        self.recorded_years = float(self.recorded.sum() / DAYS_PER_YEAR)
        # The catchment's likeliest mean annual rain.
        self.yearly_rain_mm = float(self.rain_mm.mean(dtype=np.float64) * DAYS_PER_YEAR * self.rain_prior.centre)
        days = np.maximum(np.bincount(self.months, minlength=12), 1)
        rain = np.bincount(self.months, self.rain_mm[:, 0], 12) / days + 0.05  # the addition keeps it above zero
        pet = np.bincount(self.months, self.pet_mm, 12) / days + 0.05
        self.monthly_rates: tuple[Array, Array] = rain * self.rain_prior.centre, pet  # twelve means each, in mm a day


def build_weather(site: Site, records: Records) -> Weather:
    """Return the members' daily weather: a long rain record with any totals split into days, or synthetic years."""
    climate, rng = records.climate, np.random.default_rng(WEATHER_SEED)
    if not (climate and records.rainfall.is_record):
        return _synthetic_weather(site, records, rng)
    rain, days = climate.rain, climate.rain.days.astype(np.int64)
    usable = np.repeat(climate.usable, days)
    pet_mm = np.full(len(rain), DEFAULT_PET_MM_PER_DAY) if climate.pet_mm is None else climate.pet_mm / days
    temperature_c = None if climate.temperature_c is None else _smooth_daily_values(climate.temperature_c, days)
    times = rain.times[0] + np.arange(days.sum()).astype("timedelta64[D]")
    rain_mm: Array = _daily_rain_mm(rain, SPLITS, rng).astype(np.float32)
    pet_mm = _smooth_daily_values(pet_mm, days)
    snow_c = _snow_temperature_c(temperature_c, site, records)
    satellite = np.repeat(climate.from_satellite, days)
    return Weather(times, rain_mm, _rain_factor_prior(records), pet_mm, snow_c, usable, satellite, usable, rain.step)


def _daily_rain_mm(rain: Series, splits: int, rng: np.random.Generator) -> Array:
    """Return a record's daily rain in mm: one column if it is daily, or else one for each split of its totals."""
    if rain.step is Step.DAY:
        return rain.values[:, None]
    return split_into_days(np.tile(rain.values[:, None], splits), rain.days.astype(np.int64), rng)


def _synthetic_weather(site: Site, records: Records, rng: np.random.Generator) -> Weather:
    """Return synthetic years of daily weather, among which any short rain record keeps its own days."""
    climate, rainfall = records.climate, records.rainfall
    if rainfall.monthly_mm is not None and rainfall.has_seasons:
        normals_mm = rainfall.monthly_mm[:, None]
    else:
        normals_mm = draw_monthly_normals(site.latitude, rainfall.yearly_mm, SYNTHETIC_CLIMATES, rng)
    last_year = int(climate.rain.years()[-1]) if climate else LAST_SYNTHETIC_YEAR
    starts = Step.MONTH.start_of(12 * (last_year + 1 - 1970) + np.arange(-12 * SYNTHETIC_YEARS, 1))
    times = np.arange(starts[0], starts[-1], np.timedelta64(1, "D"))
    days = np.diff(starts).astype(np.int64)
    rain_mm = split_into_days(draw_monthly_totals(normals_mm, SYNTHETIC_YEARS, rng), days, rng)
    recorded, from_satellite = np.zeros((2, len(times)), dtype=np.bool_)
    if climate:
        real_mm = _daily_rain_mm(climate.rain, SPLITS if rainfall.has_seasons else 1, rng)
        steps = climate.rain.index_of(times)
        is_real = (steps >= 0) & climate.usable[steps]
        day = (times - climate.rain.times[0]).astype(np.int64).clip(0, len(real_mm) - 1)
        rain_mm = np.where(is_real[:, None], rainfall.short_record_factor * real_mm[day], rain_mm)
        if rainfall.has_seasons or climate.rain.step is Step.DAY:  # one split of a total does not show its scatter
            recorded, from_satellite = is_real, is_real & climate.from_satellite[steps]
    pet_mm, normals_c = records.monthly_pet_mm_per_day, records.monthly_temperature_c
    temperature_c = None if normals_c is None else _smooth_daily_values(normals_c, days)
    return Weather(
        times=times,
        rain_mm=rain_mm.astype(np.float32),
        rain_prior=_rain_factor_prior(records),
        pet_mm=_smooth_daily_values(np.full(12, DEFAULT_PET_MM_PER_DAY) if pet_mm is None else pet_mm, days),
        snow_temperature_c=_snow_temperature_c(temperature_c, site, records),
        recorded=recorded,
        from_satellite=from_satellite,
        usable=np.ones(len(times), dtype=np.bool_),
        record_step=climate.rain.step if climate and recorded.any() else None,
        is_synthetic=True,
        seasons_unknown=not rainfall.has_seasons,
    )


def _snow_temperature_c(temperature_c: Array | None, site: Site, records: Records) -> Array | None:
    """Return these temperatures in °C if snow may lie on the catchment's highest ground, and otherwise None."""
    limit_c = SNOW_POSSIBLE_C
    if records.atlas and records.temperature_is_from_atlas and not site.snow_fed:
        # The atlas's are those of the mean elevation, so only the relief says how much colder the top can be.
        limit_c = min(SNOW_ON_A_PLAIN_C + 2 * LAPSE_C_PER_M * records.atlas.relief_m, SNOW_POSSIBLE_C)
    return temperature_c if temperature_c is not None and temperature_c.min() < limit_c else None


def _smooth_daily_values(by_step: Array, days: Indices) -> Array:
    """Return each step's value on each of its `days`, with monthly means smoothed by a 31-day running mean."""
    values = np.repeat(np.resize(by_step, len(days)), days)  # twelve normals serve every year
    if np.mean(np.diff(values) != 0) < 0.2:  # steps in temperature would melt the snow on the first of a month
        values = np.convolve(np.pad(values, 15, mode="edge"), np.full(31, 1 / 31), mode="valid")
    return values.astype(np.float32)


def _rain_factor_prior(records: Records) -> Prior:
    """Return the log-normal prior of the ratio of catchment rain to known rain, according to the rain's source."""
    rainfall, atlas = records.rainfall, records.atlas
    centre = 1.0 if rainfall.basis is RainBasis.YEARLY else rainfall.catchment_factor or GAUGE_RAIN_FACTOR
    spread = SATELLITE_LOG_SD if records.rain_is_unscaled_satellite else GAUGE_LOG_SD
    if atlas and (share := rainfall.atlas_share):
        centre *= atlas.rain_factor**share
        spread = share * atlas.rain_log_sd + (1 - share) * spread
    return Prior(centre, spread, low=centre / MAX_RAIN_FACTOR_RATIO, high=centre * MAX_RAIN_FACTOR_RATIO)
