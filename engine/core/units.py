"""Conversions between runoff depth and flow, and the formatting of numbers and flows."""

import math
from dataclasses import dataclass
import numpy as np
from ..runtime.language import pgettext
from .arrays import Array, Numbers

SECONDS_PER_HOUR, SECONDS_PER_DAY = 3600, 86_400
DAYS_PER_YEAR = 365.25
HOURS_PER_YEAR = 24 * DAYS_PER_YEAR
MONTH_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def runoff_to_flow_m3s(runoff_mm: Array, area_km2: float, step_days: Array | float) -> Array:
    """Return the mean flow over each step that carries this runoff off the catchment: Q = 1000 R A / (86400 t)."""
    return runoff_mm * area_km2 * 1000 / (step_days * SECONDS_PER_DAY)


def flow_to_runoff_mm(flow_m3s: float, area_km2: float, days: float) -> float:
    """Return the depth over the catchment that this flow carries off in so many days: R = 86400 Q t / (1000 A)."""
    return flow_m3s * days * SECONDS_PER_DAY / (area_km2 * 1000)


def rounded(value: Numbers, digits: int) -> float:
    return float(f"{float(value):.{digits}g}")


def rounded_each(values: Numbers, digits: int) -> Array:
    step = 10 ** (np.floor(np.log10(values)) + 1 - digits)
    return np.asarray(np.round(values / step) * step).round(9)


def decimals_for(value: float, digits: int = 3) -> int:
    """Return the decimal places that show this many significant digits; negative to round to tens or more."""
    if value == 0 or not math.isfinite(value):
        return 0
    return digits - 1 - math.floor(math.log10(abs(rounded(value, digits))))


def format_number(value: float, digits: int = 3) -> str:
    """Return the number as text to so many significant digits, never with an exponent: "1,430" or "0.0412"."""
    decimals = decimals_for(value, digits)
    return f"{round(value, decimals):,.{max(decimals, 0)}f}".replace(",", thousands_mark())


def thousands_mark() -> str:
    # Translators: a no-break space where a comma would be read as the decimal mark, which stays a point.
    return pgettext("between thousands", ",")


@dataclass(frozen=True)
class FlowUnit:
    symbol: str
    per_m3s: float

    def text(self, flow_m3s: float) -> str:
        """Return the flow as text in this unit, such as "41.2 L/s"."""
        return f"{format_number(flow_m3s * self.per_m3s)} {self.symbol}"


LITRES = FlowUnit("L/s", 1000.0)
CUBIC_METRES = FlowUnit("m³/s", 1.0)


def flow_unit_for(typical_m3s: float) -> FlowUnit:
    """Return L/s for a river whose typical flow is under 1 m3/s, and otherwise m3/s."""
    return LITRES if typical_m3s < 1 else CUBIC_METRES
