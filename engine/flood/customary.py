"""The customary estimates of the design peak, which an agency or a second engineer expects beside any other."""

from collections.abc import Iterator
from typing import NamedTuple
import numpy as np
from ..core import N_, Message
from ..records.records import Records
from ..study import FloodSettings, Study
from ..study.from_map import mapped_catchment
from ..terrain.countries import NEPAL, lies_in
from . import formulas
from .frequency import GUMBEL_L_SKEWNESS, LONG_RECORD_YEARS, annual_maxima, l_moments

MAX_RATIONAL_KM2 = 50
MAX_SCS_KM2, DEFAULT_CURVE_NUMBER, MIN_CONCENTRATION_HOURS = 500, 75.0, 0.1  # judgements
ASSUMED_SLOPE = 0.1  # of a small catchment's flow path, if unknown: that of a hill stream (a judgement)
FIXED_DAY_FACTOR = 1.13  # the wettest 24 hours over the wettest calendar day


class Estimate(NamedTuple):
    """A peak flow by one method or observation, with what went into it."""

    code: str
    title: Message | str
    peak_m3s: float
    inputs: Message | str = ""
    log_error: float = 0.5  # its standard error (a judgement)


def customary_estimates(
    study: Study, records: Records, area_km2: float, return_years: tuple[int, ...]
) -> dict[int, tuple[Estimate, ...]]:
    rains_mm = _design_rains_mm(records, return_years)
    return {years: tuple(_estimates(study, area_km2, years, rains_mm.get(years))) for years in return_years}


def marks_estimate(settings: FloodSettings) -> Iterator[Estimate]:
    """Yield the peak that the flood marks show, if they are complete."""
    flow_area_m2, perimeter_m = settings.marks_area_m2, settings.marks_perimeter_m or 0
    if flow_area_m2 and settings.marks_slope and perimeter_m**2 >= 2 * np.pi * flow_area_m2:  # a half circle at best
        marks = flow_area_m2, perimeter_m, settings.marks_slope, settings.marks_manning_n
        inputs = Message("n {n:g}; their return period is not known", n=settings.marks_manning_n)
        yield Estimate("marks", Message("Flood marks"), formulas.slope_area_flow_m3s(*marks), inputs)


def _estimates(study: Study, area_km2: float, return_years: int, rain_mm: float | None) -> Iterator[Estimate]:
    """Yield this return period's peak by each method that applies: flood marks, rational, SCS, and Nepal's formulas."""
    settings, catchment = study.flood, mapped_catchment(study)
    yield from marks_estimate(settings)
    length_m = settings.flow_path_m or (catchment and catchment.flow_path_m) or formulas.hack_length_m(area_km2)
    slope = settings.flow_path_slope or (catchment.flow_path_slope if catchment else 0)
    slope = slope or (ASSUMED_SLOPE if area_km2 <= MAX_RATIONAL_KM2 else 0)
    if slope > 0 and rain_mm:
        hours = max(formulas.kirpich_hours(length_m, slope), MIN_CONCENTRATION_HOURS)
        text = N_("{rain:.0f} mm in 24 h; time of concentration {hours:.1f} h, over {length:.0f} m at {slope:.2g} m/m")
        storm = Message(text, rain=rain_mm, length=length_m, slope=slope, hours=hours)
        error = 0.4 * max(area_km2 / 12, 1) ** 0.25  # beyond 12 km2, one storm covers the catchment less and less
        if area_km2 <= MAX_RATIONAL_KM2:
            peak_m3s = formulas.rational_peak_m3s(area_km2, rain_mm, hours, settings.runoff_coefficient)
            inputs = Message("C {c:g}; {storm}", c=settings.runoff_coefficient, storm=storm)
            yield Estimate("rational", Message("Rational method"), peak_m3s, inputs, error)
        if area_km2 <= MAX_SCS_KM2:
            number = study.site.curve_number or DEFAULT_CURVE_NUMBER
            inputs = Message("CN {number:g}, wet ground; {storm}", number=number, storm=storm)
            peak_m3s = formulas.scs_peak_m3s(area_km2, rain_mm, hours, number)
            yield Estimate("scs", Message("SCS method"), peak_m3s, inputs, error)
    low_share = 0.5 if (study.site.elevation_m or 0) > 3000 else 1  # the most that it is likely to be
    low_share = catchment.share_below(3000) if catchment else low_share
    given_km2 = study.method.options.get("area_below_3000_km2")
    low_km2 = min(given_km2 if isinstance(given_km2, int | float) else area_km2 * low_share, area_km2)
    if low_km2 > 0 and (given_km2 or lies_in(NEPAL, study.site.position)):
        inputs = Message("{area:.1f} km² taken as below 3,000 m", area=low_km2)
        wecs_m3s, dhm_m3s = formulas.nepal_peaks_m3s(low_km2, return_years)
        yield Estimate("wecs", "WECS/DHM 1990", wecs_m3s, inputs)
        yield Estimate("dhm", "DHM 2004", dhm_m3s, inputs)


def _design_rains_mm(records: Records, return_years: tuple[int, ...]) -> dict[int, float]:
    """Return the 24-hour rain of each return period by Gumbel, or none without ten years of a gauge's daily rain."""
    if not (climate := records.climate):
        return {}
    maxima_mm = annual_maxima(climate.outside_gaps(np.where(climate.from_satellite, np.nan, climate.rain.values)))
    if len(maxima_mm) < LONG_RECORD_YEARS:
        return {}
    daily_mm = l_moments(maxima_mm)._replace(l_skewness=GUMBEL_L_SKEWNESS).quantiles(np.array(return_years))
    rains_mm = FIXED_DAY_FACTOR * daily_mm * (records.rainfall.catchment_factor or 1)
    return dict(zip(return_years, rains_mm.tolist(), strict=True))
