"""Checks of a flow record's dates against the daily rain or, failing that, the seasons of rain and snowmelt.

The limits are set so that the records of gauged rivers pass: see tests/benchmarks/weaknesses.py.
"""

import numpy as np
from ..atlas import LAPSE_C_PER_M
from ..core import MONTH_DAYS, Array, Notice, Series, Step, Weakness
from ..records import REFERENCE_YEAR, Records, monthly_means, years_of_each_month
from ..records.evaporation_formulas import DEFAULT_PET_MM_PER_DAY
from ..records.expected_runoff import MonthlyClimate
from ..study.site import Site

MAX_LAG_DAYS = 400
RESPONSE_DAYS = 20  # within which a stream responds to rain
MIN_LAG_TEST_DAYS = 365
MIN_PEAK_RATIO, MIN_PEAK_DEVIATIONS = 1.5, 7  # of the best lag's correlation: over its rival's, and over chance
MIN_YEARS_PER_MONTH = 2  # of each month, from which a record shows its seasons
MIN_AMPLITUDE = 0.2  # of the yearly wave of log flow
MAX_PHASE_DEGREES = 105  # three and a half months
TEMPERATURE_ERROR_C = 3.0  # of the catchment's mean; more where the ground is high and rugged
RAIN_MONTH_C, SNOW_MONTH_C, THAW_C = 3.0, -3.0, -1.0  # monthly means: all rain, all snow, first melt
MELT_MM_PER_C = 90.0  # in a month: 3 mm for each degree-day
CATCHMENT_RAIN_FACTOR = 1.2


def timing_notices(record: Series, site: Site, records: Records, key: str) -> list[Notice]:
    """Return a warning if the flow record rises long before or after the rain, or is high in the wrong season."""
    lag_days = _lag_days(record, records.climate.usable_rain) if records.climate else None
    if lag_days is not None and abs(lag_days) > RESPONSE_DAYS:
        return [Weakness.caution("record_lags_rain", key, days=abs(lag_days))]
    if lag_days is None and _is_out_of_season(record, site, records):
        return [Weakness.caution("record_out_of_season", key)]
    return []


def _lag_days(record: Series, rain: Series) -> int | None:
    """Return the lag in days at which rises of the flow correlate best with the rain, or None if none stands out."""
    if not (record.step is rain.step is Step.DAY and record.mean() > 0):
        return None
    days = record.times[0] + np.arange(-MAX_LAG_DAYS, len(record) + MAX_LAG_DAYS) * np.timedelta64(1, "D")
    rain_mm, rises = rain.at(days), np.diff(_log_flows(record.values), prepend=np.nan)
    count = min(np.sum(~np.isnan(rain_mm)), np.sum(~np.isnan(rises)))
    if count < MIN_LAG_TEST_DAYS:
        return None
    rain_anomalies = _daily_anomalies(np.sqrt(rain_mm))
    rises = _daily_anomalies(np.clip(rises, 0, max(np.nanquantile(rises, 0.98), 0)))
    null_sd = np.sqrt(np.correlate(rain_anomalies**2, rises**2).max()) + 1e-12  # of the sums of unrelated days
    scores = np.correlate(rain_anomalies, rises) / null_sd
    lags = np.arange(-MAX_LAG_DAYS, MAX_LAG_DAYS + 1)
    best = int(lags[scores.argmax()])
    runner_up = scores[abs(lags - best) > RESPONSE_DAYS].max()
    return best if scores.max() > max(MIN_PEAK_DEVIATIONS, MIN_PEAK_RATIO * runner_up) else None


def _daily_anomalies(values: Array) -> Array:
    """Return each day's departure from the 31-day mean around it, in the unit of the values, and zero in a gap."""
    known, window = ~np.isnan(values), np.ones(31)
    means = np.convolve(np.nan_to_num(values), window, "same") / np.maximum(np.convolve(known, window, "same"), 1)
    return np.asarray(np.nan_to_num(values - means))


def _is_out_of_season(record: Series, site: Site, records: Records) -> bool:
    """Return whether the yearly wave of the flows is far from that of a water balance, however much snow lies."""
    if site.large_lakes or years_of_each_month(record).min() < MIN_YEARS_PER_MONTH or not record.mean() > 0:
        return False
    measured = _annual_harmonic(monthly_means(record.with_values(_log_flows(record.values))))
    pet = records.monthly_pet_mm_per_day
    pet = np.full(12, DEFAULT_PET_MM_PER_DAY) if pet is None else pet
    supplies = (REFERENCE_YEAR.means(Step.MONTH).with_values(mm / MONTH_DAYS) for mm in _water_inputs_mm(site, records))
    runoffs = (MonthlyClimate(supply, pet, True).runoff(CATCHMENT_RAIN_FACTOR) for supply in supplies)
    expected = [_annual_harmonic(_log_flows(runoff.values)) for runoff in runoffs]
    if not expected or min(abs(measured), abs(expected[0])) < MIN_AMPLITUDE:
        return False
    return all(abs(np.angle(measured * wave.conjugate(), deg=True)) > MAX_PHASE_DEGREES for wave in expected)


def _water_inputs_mm(site: Site, records: Records) -> list[Array]:
    """Return up to three sets of twelve monthly totals of rain plus snowmelt, the likeliest first; none if unknown."""
    rain_mm, air_c = records.rainfall.monthly_mm, records.monthly_temperature_c
    if rain_mm is None or not records.rainfall.has_seasons:
        return []
    if air_c is None:
        return [] if site.snow_fed else [rain_mm]
    relief_m = records.atlas.relief_m if records.atlas and site.elevation_m is None else 0
    to_snow_c = air_c.min() - SNOW_MONTH_C if site.snow_fed else 0
    colder_c = max(TEMPERATURE_ERROR_C, 2 * relief_m * LAPSE_C_PER_M, to_snow_c)
    return [_rain_and_melt_mm(rain_mm, air_c + error_c) for error_c in (0, TEMPERATURE_ERROR_C, -colder_c)]


def _rain_and_melt_mm(precipitation_mm: Array, air_c: Array) -> Array:
    """Return twelve monthly totals of rain plus snowmelt, once two years have built up the snowpack.

    It is the degree-day rule of thumb: melt = `MELT_MM_PER_C` max(T - `THAW_C`, 0), up to the water in the pack.
    """
    snowfall_mm = precipitation_mm * np.interp(air_c, (SNOW_MONTH_C, RAIN_MONTH_C), (1, 0))
    pack_mm, melt_mm = 0.0, np.zeros(12)
    for month in list(range(12)) * 3:
        pack_mm += snowfall_mm[month]
        melt_mm[month] = min(pack_mm, MELT_MM_PER_C * max(air_c[month] - THAW_C, 0))
        pack_mm -= melt_mm[month]
    return np.asarray(precipitation_mm - snowfall_mm + melt_mm)


def _log_flows(flows: Array) -> Array:
    """Return ln(Q + 5% of the mean), which a dry day has too."""
    return np.asarray(np.log(flows + 0.05 * np.nanmean(flows)))


def _annual_harmonic(months: Array) -> complex:
    """Return the first Fourier harmonic of twelve monthly values, as a complex amplitude in their unit."""
    return complex(np.fft.rfft(months)[1] / 6)
