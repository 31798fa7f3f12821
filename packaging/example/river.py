"""A made-up stream in the seasonal tropics, for the example. Nothing here was measured."""

import numpy as np
from engine.core import Array, Series, Step
from engine.core.units import runoff_to_flow_m3s

AREA_KM2 = 4.2
FIRST_DAY, END_DAY = "2013-01-01", "2025-01-01"
PET_MM_PER_DAY = (3.2, 3.8, 4.5, 4.7, 4.2, 3.7, 3.7, 3.8, 3.6, 3.3, 3.0, 2.9)
MONTHLY_RAIN_MM = np.array([85, 45, 35, 65, 215, 350, 300, 275, 330, 345, 170, 105])
WET_DAY_CHANCE = np.array([0.35, 0.24, 0.17, 0.22, 0.48, 0.7, 0.7, 0.66, 0.7, 0.68, 0.52, 0.42])
VISITS = (
    "2023-01-17", "2023-02-14", "2023-03-09", "2023-04-04", "2023-04-25", "2023-05-23", "2023-06-15", "2023-07-06",
    "2023-08-01", "2023-08-24", "2023-09-19", "2023-10-12", "2023-11-02", "2023-11-28", "2023-12-19",
)  # fmt: skip
SEED = 11


def made_up_rain() -> Series:
    """Return twelve years of daily rain in mm, from a two-state Markov chain with gamma-distributed depths."""
    random = np.random.default_rng(SEED)
    days = np.arange(FIRST_DAY, END_DAY, dtype="datetime64[D]")
    calendar = Series.of(Step.DAY, days, np.zeros(len(days)))
    chance = WET_DAY_CHANCE[calendar.months - 1]
    wet = np.zeros(len(days), dtype=bool)
    for day, draw in enumerate(random.random(len(days))):
        wet[day] = draw < 0.7 * chance[day] + 0.3 * wet[day - 1]
    year = calendar.years() - calendar.years()[0]
    wet_day_mm = MONTHLY_RAIN_MM[calendar.months - 1] / (30.4 * chance) * random.lognormal(0, 0.1, year[-1] + 1)[year]
    return calendar.with_values(np.round(wet * random.gamma(0.8, wet_day_mm / 0.8), 1))


def made_up_flow_m3s(rain: Series) -> Array:
    """Return the daily flow from a soil bucket over three linear reservoirs, on purpose none of Headrace's models."""
    capacity_mm, shares, rates = 260.0, np.array([0.25, 0.5, 0.25]), np.array([0.45, 0.035, 0.005])
    soil_mm, stores_mm = 200.0, np.array([0.0, 30.0, 200.0])
    runoff_mm = np.zeros(len(rain))
    for day, (rain_mm, month) in enumerate(zip(1.08 * rain.values, rain.months, strict=True)):
        passed_mm = rain_mm * min(soil_mm / capacity_mm, 1) ** 3
        soil_mm += rain_mm - passed_mm - PET_MM_PER_DAY[month - 1] * min(soil_mm / (0.7 * capacity_mm), 1)
        stores_mm += shares * passed_mm
        runoff_mm[day] = stores_mm @ rates
        stores_mm *= 1 - rates
    return runoff_to_flow_m3s(runoff_mm, AREA_KM2, 1)


def made_up_gaugings(rain: Series) -> Series:
    """Return fifteen gaugings of one year in m3/s, each with an error of about 8%, to the nearest L/s."""
    times = np.array(VISITS, dtype="datetime64[m]")
    error = np.random.default_rng(SEED + 1).lognormal(0, 0.08, len(times))
    return Series.of(Step.SPOT, times, np.round(made_up_flow_m3s(rain)[rain.index_of(times)] * error, 3))
