"""Types and services that every layer uses. The common ones are imported from here, and the rest from their files."""

from ..runtime.language import LANGUAGES, N_, _, in_every_language, language, month_name, ngettext, pgettext
from ..runtime.language import set_language
from .arrays import Array, Indices, Mask, Numbers, Times, select_each
from .errors import Cancelled, InputError
from .lazy_text import FlowText, Joined, LazyText, Message, MonthText, NumberText, PluralMessage
from .notices import Diagnosis, Notice, Severity, Symptom, Weakness, by_severity, severity_above
from .physics import GRAVITY_M_S2, WATER_DENSITY_KG_M3, WATER_UNIT_WEIGHT_KN_M3, hydraulic_power_kw
from .physics import manning_velocity_m_s
from .progress import Progress, no_progress, sub_progress, with_progress
from .safe_writing import reporting_write_errors, retry_while_locked, write_atomically
from .series import Series, Step, at_dated_step, coarsest, empty_series_over, spliced
from .study_keys import Label, Model, advanced_key, labels_of, study_key
from .tables_and_charts import AS_GIVEN, FLOW, UNPADDED, WHOLE, Axis, Cell, Chart, Column, Style, Table, TableOrChart
from .tables_and_charts import Trace, downsample, in_unit
from .chart_axes import agreement_chart, exceedance_axis, month_axis
from .units import CUBIC_METRES, DAYS_PER_YEAR, HOURS_PER_YEAR, LITRES, MONTH_DAYS, SECONDS_PER_DAY, SECONDS_PER_HOUR
from .units import FlowUnit, decimals_for, flow_to_runoff_mm, flow_unit_for, format_number, rounded, rounded_each
from .units import runoff_to_flow_m3s, thousands_mark

__all__ = [
    "AS_GIVEN", "CUBIC_METRES", "DAYS_PER_YEAR", "FLOW", "GRAVITY_M_S2", "HOURS_PER_YEAR", "LANGUAGES", "LITRES",
    "MONTH_DAYS", "N_", "SECONDS_PER_DAY", "SECONDS_PER_HOUR", "UNPADDED", "WATER_DENSITY_KG_M3",
    "WATER_UNIT_WEIGHT_KN_M3", "WHOLE", "Array", "Axis", "Cancelled", "Cell", "Chart", "Column", "Diagnosis",
    "FlowText", "FlowUnit", "Indices", "InputError", "Joined", "Label", "LazyText", "Mask", "Message", "Model",
    "MonthText", "Notice", "NumberText", "Numbers", "PluralMessage", "Progress", "Series", "Severity", "Step", "Style",
    "Symptom", "Table", "TableOrChart", "Times", "Trace", "Weakness", "_", "advanced_key", "agreement_chart",
    "at_dated_step", "by_severity", "coarsest", "decimals_for", "downsample", "empty_series_over", "exceedance_axis",
    "flow_to_runoff_mm", "flow_unit_for", "format_number", "hydraulic_power_kw", "in_every_language", "in_unit",
    "labels_of", "language", "manning_velocity_m_s", "month_axis", "month_name", "ngettext", "no_progress", "pgettext",
    "reporting_write_errors", "retry_while_locked", "rounded", "rounded_each", "runoff_to_flow_m3s", "select_each",
    "set_language", "severity_above", "spliced", "study_key", "sub_progress", "thousands_mark", "with_progress",
    "write_atomically",
]  # fmt: skip
