"""The long-term rain: the one place where a record, typed figures and the atlas are reconciled.

The user's own figures win. A record of some years stands by itself. Behind a shorter one, or none, come monthly
normals, then a mean annual rain with the seasons of the record and the atlas, and last the atlas.
"""

from dataclasses import dataclass, replace
from enum import Enum, auto
import numpy as np
from ..atlas import AtlasClimate
from ..core import DAYS_PER_YEAR, MONTH_DAYS, Array, Series, Step
from .seasons import fill_missing_months, monthly_normals_mm, years_of_each_month

LONG_RECORD_YEARS = 4  # under which long-term means know the climate better than the record does
NEARLY_A_YEAR_DAYS = 330
# Standard deviations of logs, on the gauged rivers: of one year's rain, and of a gauge's rain against its catchment's.
ANNUAL_RAIN_LOG_SD, GAUGE_LOG_SD = 0.18, 0.22
ATLAS_SEASONS_YEARS = 2.5  # the atlas knows the seasons as well as so many years of a record do


class RainBasis(Enum):
    DAYS = auto()  # a daily record
    TOTALS = auto()  # a record of ten-day or monthly totals
    NORMALS = auto()  # monthly normals
    YEARLY = auto()  # one mean annual rain
    ATLAS = auto()  # with any short record blended in
    NOTHING = auto()


@dataclass(frozen=True, eq=False)
class Rainfall:
    basis: RainBasis = RainBasis.NOTHING
    monthly_mm: Array | None = None  # the long-term mean of each month; None only where nothing is known
    has_seasons: bool = False  # False where an annual total had to be spread evenly
    atlas_share: float = 0.0  # its weight in the annual total, from 0 to 1
    atlas_gives_seasons: bool = False
    record_years: float = 0.0
    catchment_factor: float | None = None  # the mean annual rain given, over that of a long record or normals
    short_record_factor: float = 1.0  # what brings a short record's days to the level of `monthly_mm`

    @property
    def yearly_mm(self) -> float | None:
        """The mean annual rain in mm, or None if nothing is known."""
        return None if self.monthly_mm is None else float(self.monthly_mm.sum())

    @property
    def is_record(self) -> bool:
        """Whether the long-term rain comes from a record of rain that is long enough to stand by itself."""
        return self.basis in (RainBasis.DAYS, RainBasis.TOTALS)

    @property
    def key(self) -> str | None:
        """The study key that the rain comes from, "rain" or "site.mean_rain_mm", or None for the atlas or no rain."""
        if self.basis is RainBasis.YEARLY:
            return "site.mean_rain_mm"
        return "rain" if self.is_record or self.basis is RainBasis.NORMALS else None


def long_term_rainfall(
    record: Series | None, normals_mm: Array | None, yearly_mm: float | None, atlas: AtlasClimate | None
) -> Rainfall:
    """Return the monthly normals in mm and their source. `record` is the catchment's rain, less its long gaps."""
    years = years_of_each_month(record) if record else np.zeros(12)
    record_mm = monthly_normals_mm(record) if record and years.any() else np.full(12, np.nan)
    record_years = float(years @ MONTH_DAYS) / 365
    has_other_source = normals_mm is not None or yearly_mm is not None or atlas is not None
    is_long_enough = (record_years >= LONG_RECORD_YEARS and years.all()) if has_other_source else record_years >= 1
    if record and is_long_enough:
        means_mm = fill_missing_months(record_mm / MONTH_DAYS) * MONTH_DAYS
        basis = RainBasis.DAYS if record.step is Step.DAY else RainBasis.TOTALS
        factor = yearly_mm / means_mm.sum() if yearly_mm and means_mm.any() else None
        return Rainfall(basis, means_mm, has_seasons=True, record_years=record_years, catchment_factor=factor)
    rainfall = Rainfall()
    if normals_mm is not None:
        factor = yearly_mm / normals_mm.sum() if yearly_mm and normals_mm.any() else None
        rainfall = Rainfall(RainBasis.NORMALS, normals_mm, has_seasons=True, catchment_factor=factor)
    elif atlas:
        blended_mm, share = _blend_with_atlas(record_mm, years, atlas)
        rainfall = Rainfall(RainBasis.ATLAS, blended_mm, has_seasons=True, atlas_share=share, atlas_gives_seasons=True)
        if yearly_mm:
            scaled_mm = blended_mm * (yearly_mm / blended_mm.sum())
            rainfall = replace(rainfall, basis=RainBasis.YEARLY, monthly_mm=scaled_mm, atlas_share=0.0)
    elif yearly_mm:
        has_seasons = bool(years @ MONTH_DAYS >= NEARLY_A_YEAR_DAYS and years.all() and record_mm.any())
        shares = record_mm / record_mm.sum() if has_seasons else MONTH_DAYS / DAYS_PER_YEAR
        rainfall = Rainfall(RainBasis.YEARLY, yearly_mm * shares, has_seasons)
    factor = _short_record_factor(record_mm, years, rainfall)
    return replace(rainfall, record_years=record_years, short_record_factor=factor)


def _weather_variance(years: Array, long_term_mm: Array) -> float:
    """Return the variance of the log of a short record's rain about the long term. Dry months tell little."""
    covered_years = float(years @ long_term_mm / long_term_mm.sum())
    return ANNUAL_RAIN_LOG_SD**2 / covered_years / min(covered_years, 1)


def _short_record_factor(record_mm: Array, years: Array, rainfall: Rainfall) -> float:
    """Return the factor that brings a short record's rain to the long-term level, or 1 if that is not known."""
    # It keeps the part of the difference that wet or dry weather can explain. `years` is for each calendar month.
    long_term_mm = rainfall.monthly_mm
    read_mm = float(np.nan_to_num(record_mm) @ years)
    if long_term_mm is None or not (rainfall.has_seasons and read_mm and long_term_mm @ years):
        return 1.0
    departure = np.log(read_mm / (long_term_mm @ years))  # the gaugings would fit the models to any bias in this
    variance = _weather_variance(years, long_term_mm)
    is_blend = rainfall.basis is RainBasis.ATLAS  # whose level already follows the record
    weather = departure if is_blend else departure * variance / (variance + GAUGE_LOG_SD**2)
    return float(np.exp(np.clip(weather, -2 * np.sqrt(variance), 2 * np.sqrt(variance)) - departure))


def _blend_with_atlas(record_mm: Array, years: Array, atlas: AtlasClimate) -> tuple[Array, float]:
    """Return monthly normals in mm from a short record and the atlas, and the atlas's weight in their total.

    The totals are averaged in logs, each weighted by the inverse of its variance. So a year of readings already
    outweighs the atlas, which only tells whether that year was wet or dry, and never by more than a year can be.
    """
    atlas_mm = np.maximum(atlas.rain_mm, 0.1)
    if not np.nansum(record_mm):
        return atlas_mm, 1.0
    ratio = float(record_mm[years > 0] @ years[years > 0] / (atlas_mm @ years))
    record_variance = _weather_variance(years, atlas_mm)
    atlas_share = record_variance / (record_variance + atlas.rain_log_sd**2 + GAUGE_LOG_SD**2)
    max_anomaly = np.sqrt(record_variance) if years.all() else np.inf
    anomaly = np.clip(atlas_share * np.log(ratio / atlas.rain_factor), -max_anomaly, max_anomaly)
    own_share = years / (years + ATLAS_SEASONS_YEARS)
    seasons_mm = own_share * np.nan_to_num(record_mm) / ratio + (1 - own_share) * atlas_mm
    # The models apply the atlas's share of its `rain_factor` themselves, so it is taken out again here.
    level = ratio * np.exp(-anomaly) / atlas.rain_factor**atlas_share
    return seasons_mm * level * atlas_mm.sum() / seasons_mm.sum(), atlas_share
