"""Monthly normals and annual means of a series."""

import numpy as np
from ..core import MONTH_DAYS, Array, Indices, Series, Step, Times

REFERENCE_YEAR = Series(Step.DAY, np.arange("2001-01-01", "2002-01-01", dtype="datetime64[D]"), np.zeros(365))


def month_indices(times: Times) -> Indices:
    """Return the calendar month of each date, from 0 for January to 11."""
    return Step.MONTH.number_of(times) % 12


def typical_year(monthly: Array) -> Series:
    """Return a year of daily values, in which each of these twelve holds for its whole month."""
    return REFERENCE_YEAR.with_values(monthly[REFERENCE_YEAR.months - 1])


def per_day(depths: Series) -> Series:
    """Convert depths in mm per step to mm a day."""
    return depths.with_values(depths.values / depths.days)


def monthly_means(rates: Series) -> Array:
    """Return the twelve calendar-month means in the series' unit, weighted by days, with NaN for a month never read."""
    days = rates.present * rates.days
    counted = np.bincount(rates.months - 1, days, 12)
    sums = np.bincount(rates.months - 1, np.nan_to_num(rates.values) * days, 12)
    return np.asarray(sums / np.where(counted > 0, counted, np.nan))


def fill_missing_months(means: Array) -> Array:
    """Return twelve monthly values, with each NaN interpolated linearly between the months on either side."""
    known = np.flatnonzero(~np.isnan(means))
    return np.interp(np.arange(12), known, means[known], period=12)


def missing_months(means: Array) -> list[int]:
    """Return the months, from 1 to 12, whose mean is NaN."""
    return [int(index) + 1 for index in np.flatnonzero(np.isnan(means))]


def monthly_normals_mm(depths: Series) -> Array:
    """Return the mean total in mm of each calendar month, with NaN for a month never read."""
    return np.asarray(monthly_means(per_day(depths)) * MONTH_DAYS)


def mean_annual_mm(depths: Series) -> float:
    """Return the mean annual total in mm, which gaps in one season do not bias, or NaN if a month was never read."""
    return float(monthly_means(per_day(depths)) @ MONTH_DAYS)


def years_of_each_month(series: Series) -> Array:
    return np.asarray(np.bincount(series.months - 1, series.present * series.days, 12) / MONTH_DAYS)
