"""Types and services that every layer uses. The common ones are imported from here, and the rest from their files."""

from ..runtime.language import N_, _, month_name, ngettext, pgettext
from .arrays import Array, Indices, Mask, Numbers, Times
from .errors import Cancelled, InputError
from .lazy_text import FlowText, Joined, LazyText, Message, MonthText, NumberText, PluralMessage
from .notices import Diagnosis, Notice, Severity, Symptom, Weakness, by_severity
from .physics import GRAVITY_M_S2, WATER_DENSITY_KG_M3, WATER_UNIT_WEIGHT_KN_M3, hydraulic_power_kw
from .progress import Progress, no_progress, sub_progress, with_progress
from .series import Series, Step, at_dated_step, coarsest, empty_series_over, spliced
from .study_keys import Label, Model, advanced_key, labels_of, study_key
from .units import DAYS_PER_YEAR, HOURS_PER_YEAR, MONTH_DAYS, SECONDS_PER_DAY, FlowUnit, flow_unit_for, format_number

__all__ = [
    "DAYS_PER_YEAR", "GRAVITY_M_S2", "HOURS_PER_YEAR", "MONTH_DAYS", "N_", "SECONDS_PER_DAY", "WATER_DENSITY_KG_M3",
    "WATER_UNIT_WEIGHT_KN_M3", "Array", "Cancelled", "Diagnosis", "FlowText", "FlowUnit", "Indices", "InputError",
    "Joined", "Label", "LazyText", "Mask", "Message", "Model", "MonthText", "Notice", "NumberText", "Numbers",
    "PluralMessage", "Progress", "Series", "Severity", "Step", "Symptom", "Times", "Weakness", "_", "advanced_key",
    "at_dated_step", "by_severity", "coarsest", "empty_series_over", "flow_unit_for", "format_number",
    "hydraulic_power_kw", "labels_of", "month_name", "ngettext", "no_progress", "pgettext", "spliced", "study_key",
    "sub_progress", "with_progress",
]  # fmt: skip
