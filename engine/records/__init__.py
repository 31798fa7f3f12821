"""The checks and the gap filling that turn a study's readings into series that a method can use.

The limits of the checks are judgements unless they say otherwise.
"""

from .gauges import Gauge, ScaledTo, gauge_names
from .rainfall import GAUGE_LOG_SD, LONG_RECORD_YEARS, RainBasis, Rainfall
from .records import Climate, Measurements, Records
from .seasons import REFERENCE_YEAR, mean_annual_mm, missing_months, month_indices, monthly_means, monthly_normals_mm
from .seasons import typical_year, years_of_each_month
from .spans import date_ranges_text, month_list_text, notices_for_steps, true_runs

__all__ = [
    "GAUGE_LOG_SD", "LONG_RECORD_YEARS", "REFERENCE_YEAR", "Climate", "Gauge", "Measurements", "RainBasis", "Rainfall",
    "Records", "ScaledTo", "date_ranges_text", "gauge_names", "mean_annual_mm", "missing_months", "month_indices",
    "month_list_text", "monthly_means", "monthly_normals_mm", "notices_for_steps", "true_runs", "typical_year",
    "years_of_each_month",
]  # fmt: skip
