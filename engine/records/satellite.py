"""Satellite rain: where it would help and can be fetched, and its scaling to the amounts of the user's own figures.

Headrace only writes the address. It follows the documentation of NASA POWER's temporal API, for one point as CSV.
"""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
import numpy as np
from ..core import MONTH_DAYS, N_, Array, Message, NumberText, Series, Step, empty_series_over
from ..core.notices import Notice, Severity, severity_above
from ..study import Study
from ..terrain.positions import Position
from .gauges import MIN_COMMON_MM, MIN_COMMON_MONTHS, Gauge, ScaledTo, lazy_names
from .rainfall import LONG_RECORD_YEARS
from .records import Records
from .seasons import monthly_normals_mm, years_of_each_month

SATELLITE_LOG_SD = 0.35  # of the log of its long-term total against the catchment's; a judgement
SEASON_PRIOR_MM = 150.0  # a calendar month needs this much rain in common to get half of its own factor
MIN_GAUGE_YEARS = 0.5
DISTANCE_LIMITS_KM = (50.0, 150.0)  # a grid cell of NASA POWER is about 60 km wide
MAX_SEASON_FACTOR = 5.0  # by which one month's factor may differ from that of the year
POWER_DAILY = "https://power.larc.nasa.gov/api/temporal/daily/point"
POWER_PARAMETERS = "PRECTOTCORR,T2M,T2M_MAX,T2M_MIN"  # rain in mm a day; mean, highest and lowest temperature in °C
FIRST_POWER_DAY = dt.date(1981, 1, 1)
YEARS_FETCHED = 20


def satellite_position_notices(study: Study) -> Iterator[Notice]:
    """Yield a warning for each satellite file that states a position far from the site."""
    for table, name in zip(study.rain, lazy_names(study.rain), strict=True):
        if study.site.position and table.is_satellite and table.data and table.data.position:
            stated = Position(*table.data.position)
            distance_km = stated.metres_to(study.site.position) / 1000
            if severity := severity_above(distance_km, *DISTANCE_LIMITS_KM):
                yield Notice.of(
                    "satellite_file_far_from_site",
                    severity,
                    "rain",
                    record=name,
                    position=str(stated),
                    distance=NumberText(distance_km, 2),
                )


def with_satellite_scaled(
    satellite: Gauge, gauges: Sequence[Gauge], normals_mm: Array | None, yearly_mm: float | None, notices: list[Notice]
) -> Gauge:
    """Return a satellite record scaled to the gauges, normals or annual rain, with a note; a rain gauge as it is."""
    if not satellite.is_satellite:
        return satellite
    ground = [gauge for gauge in gauges if not gauge.is_satellite and gauge.weight > 0]
    monthly = satellite.monthly
    gauged = _mean_monthly_totals(ground) if ground else None
    gauged_years = gauged.present.sum() / 12 if gauged else 0
    years = years_of_each_month(monthly)
    # Typed figures come before a gauge of under a year, but can scale only a long satellite record.
    takes_typed_figures = gauged_years < 1 and years.all() and years @ MONTH_DAYS >= LONG_RECORD_YEARS * 365
    satellite_mm = monthly_normals_mm(monthly).sum()
    name = satellite.lazy_name
    factors = None
    if takes_typed_figures and normals_mm is not None:
        factors, scaled_to = _factors_to_normals(monthly, normals_mm), ScaledTo.NORMALS
        wording = N_("{record}: it supplies the days, and is scaled to the monthly normals, by {factor}.")
    elif takes_typed_figures and yearly_mm and satellite_mm:
        factors, scaled_to = np.full(12, yearly_mm / satellite_mm), ScaledTo.ANNUAL_RAIN
        wording = N_("{record}: it supplies the days, and is scaled to the mean annual rain, by {factor}.")
    elif gauged and gauged_years >= MIN_GAUGE_YEARS:
        factors, scaled_to = _factors_to_gauges(monthly, gauged), ScaledTo.GAUGE
        wording = N_("{record}: it is scaled month by month to the rain gauge, by {factor} over the year.")
    if factors is None:
        wording = N_(
            "{record}: its amounts can be a third too high or too low, and more in mountains. "
            "A rain gauge or monthly normals from near the site would correct them."
        )
        if ground:
            wording = N_("{record}: the rain gauge is too short to set its amounts, which takes half a year with rain.")
        if normals_mm is None and not yearly_mm:
            notices.append(Notice("satellite_rain_unscaled", Severity.NOTE, Message(wording, record=name)))
        return satellite
    parts = tuple(part.with_values(part.values * factors[part.months - 1]) for part in satellite.parts)
    factor = NumberText(np.nansum(parts[0].values) / np.nansum(satellite.parts[0].values), 2)
    notices.append(Notice("satellite_rain_scaled", Severity.NOTE, Message(wording, record=name, factor=factor)))
    return replace(satellite, parts=parts, scaled_to=scaled_to)


def _mean_monthly_totals(ground: Sequence[Gauge]) -> Series:
    """Return each month's total in mm, as the weighted mean of the gauges that have it."""
    grid = empty_series_over([gauge.monthly for gauge in ground], Step.MONTH)
    totals_mm = np.ma.masked_invalid([gauge.monthly.at(grid.times) for gauge in ground])
    means_mm = np.ma.average(totals_mm, axis=0, weights=[gauge.weight for gauge in ground])
    return grid.with_values(np.ma.filled(means_mm, np.nan))


def _factors_to_gauges(monthly: Series, gauged: Series) -> Array | None:
    """Return twelve ratios of gauged to satellite rain, shrunk towards the annual ratio, or None with little rain."""
    concurrent_mm = monthly.at(gauged.times)
    both = gauged.present & ~np.isnan(concurrent_mm)
    if both.sum() >= MIN_COMMON_MONTHS:
        in_month = np.eye(12)[gauged.months[both] - 1]
        satellite_mm, gauged_mm = concurrent_mm[both] @ in_month, gauged.values[both] @ in_month
    else:
        years = np.minimum(years_of_each_month(monthly), years_of_each_month(gauged))
        satellite_mm, gauged_mm = (np.nan_to_num(monthly_normals_mm(rain)) * years for rain in (monthly, gauged))
    if min(satellite_mm.sum(), gauged_mm.sum()) < MIN_COMMON_MM:
        return None
    overall = gauged_mm.sum() / satellite_mm.sum()
    factors = (gauged_mm + SEASON_PRIOR_MM) / (satellite_mm + SEASON_PRIOR_MM / overall)
    return np.asarray(factors * gauged_mm.sum() / (factors @ satellite_mm))


def _factors_to_normals(monthly: Series, normals_mm: Array) -> Array | None:
    """Return twelve multipliers that bring satellite rain to these normals, or None if they share no wet month."""
    satellite_mm = monthly_normals_mm(monthly)
    if not satellite_mm @ normals_mm:
        return None
    max_factor = MAX_SEASON_FACTOR * normals_mm.sum() / satellite_mm.sum()
    factors = np.minimum(normals_mm / np.maximum(satellite_mm, 1e-9), max_factor)
    return np.asarray(factors * normals_mm.sum() / (factors @ satellite_mm))


@dataclass(frozen=True)
class SatelliteDownload:
    """A request for NASA POWER's daily rain and temperatures at a position, between two dates."""

    position: Position
    first: dt.date
    last: dt.date

    @property
    def address(self) -> str:
        """The URL from which a browser downloads the CSV file."""
        place = f"longitude={self.position.longitude:.4f}&latitude={self.position.latitude:.4f}"
        period = f"start={self.first:%Y%m%d}&end={self.last:%Y%m%d}"
        return f"{POWER_DAILY}?parameters={POWER_PARAMETERS}&community=AG&{place}&{period}&format=CSV"


def satellite_download(study: Study, weather: Records) -> SatelliteDownload | None:
    """Return the position and dates of satellite rain to fetch, or None if daily rain covers most measured days.

    It runs to the last measurement, or to today where nothing is measured yet. A doubtful position gets none.
    """
    position, today = study.site.position, dt.date.today()
    if position is None or any(notice.key == "site.latitude" for notice in weather.notices):
        return None
    record = study.flow_record
    flows = (study.gaugings and study.gaugings.series, record and record.data and record.data.series)
    dates = [series.times[series.present].astype("datetime64[D]") for series in flows if series]
    measured = np.concatenate([np.empty(0, "datetime64[D]"), *dates])
    days = measured[(measured >= np.datetime64(FIRST_POWER_DAY)) & (measured <= np.datetime64(today))]
    if len(measured) and not len(days):
        return None
    if weather.climate and weather.climate.rain.step is Step.DAY and weather.rainfall.is_record:
        covered = ~np.isnan(weather.climate.usable_rain.at(days))
        if 2 * covered.sum() >= len(days):
            return None
    earliest, last = (days.min().item(), days.max().item()) if len(days) else (today, today)
    first = dt.date(min(last.year - YEARS_FETCHED, earliest.year - 1), 1, 1)
    return SatelliteDownload(position, max(first, FIRST_POWER_DAY), last)
