"""Evaporation and temperature for each day, from whichever form the study gives."""

from dataclasses import replace
import numpy as np
from ..atlas import AtlasClimate
from ..core import MONTH_DAYS, N_, Array, Joined, LazyText, Message, NumberText, Series, Step, empty_series_over
from ..core.notices import Notice, Severity, with_default_key
from ..importing.common.options import Source
from ..importing.common.reading import Kind
from ..study import Evaporation, Study, Temperature
from . import evaporation_formulas as formulas
from .evaporation_formulas import estimated_pet_mm_per_day, hargreaves_mm_per_day, oudin_mm_per_day, radiation_mj_per_m2
from .records import Records
from .seasons import REFERENCE_YEAR, fill_missing_months, mean_annual_mm, missing_months, monthly_means, per_day
from .series_checks import drop_impossible_values, thousandfold_jump_notices
from .spans import month_list_text, notices_for_steps

PLAUSIBLE_ANNUAL_PET_MM = (300, 2800)  # from high mountains to hot deserts


def has_evaporation(study: Study) -> bool:
    return is_measured(study.pet) or _choose_formula(study) is not None


def with_evaporation(records: Records, study: Study) -> Records:
    """Return the records of rain with the potential evaporation and the temperatures added, and their notices."""
    sources = (study.pet, study.temperature, study.temperature.min if study.temperature else None)
    periods = (source.data.series for source in sources if source and source.data and source.data.series)
    days = empty_series_over([records.climate.rain if records.climate else next(periods, REFERENCE_YEAR)], Step.DAY)
    dated = _with_evaporation_on(days, records, study)
    if len(days) >= len(REFERENCE_YEAR):
        return dated
    year = Series(Step.DAY, days.times[0] + (REFERENCE_YEAR.times - REFERENCE_YEAR.times[0]), REFERENCE_YEAR.values)
    normals = _with_evaporation_on(year, replace(records, climate=None), study)  # a short record must not cut them
    return replace(normals, notices=dated.notices, climate=dated.climate, daily_pet=dated.daily_pet)


def _with_evaporation_on(days: Series, records: Records, study: Study) -> Records:
    """Return the records with these days' evaporation in mm and temperature in °C, their normals and their notices."""
    notices: list[Notice] = []
    site, climate, atlas = study.site, records.climate, records.atlas
    low, high, mean = _given_temperatures_c(days, study, atlas, notices)
    records = replace(records, temperature_is_from_atlas=mean is None and atlas is not None)
    if mean is None and atlas:
        normals_c = atlas.temperature_at(site.elevation_m)
        if study.temperature and study.temperature.mean_c is not None:
            normals_c = normals_c - normals_c.mean() + study.temperature.mean_c
        mean = normals_c[days.months - 1]
    if study.pet and is_measured(study.pet):
        pet_mm = _daily_values(days, study.pet, study.pet.monthly_mm_per_day, Message("Evaporation"), notices)
        if pet_mm is not None and (factor := study.pet.coefficient) is not None:
            notices.append(Notice.note("pan_coefficient_applied", coefficient=factor))
            pet_mm = pet_mm * factor
    else:
        pet_mm = _pet_from_temperature_mm(days, study, low, high, mean, notices)
    records = replace(records, pet_is_estimated=pet_mm is None and site.latitude is not None)
    if pet_mm is not None:
        notices += _annual_total_notices(mean_annual_mm(days.with_values(pet_mm)))
    elif site.latitude is not None:
        elevation_m = atlas.height_m if atlas and site.elevation_m is None else site.elevation_m
        rain_mm_per_day = None if records.rainfall.monthly_mm is None else records.rainfall.monthly_mm / MONTH_DAYS
        pet_mm = estimated_pet_mm_per_day(site.latitude, elevation_m, rain_mm_per_day)[days.months - 1]
        if mean is not None:  # Oudin's formula alone is too low on high, sunny ground
            pet_mm = (pet_mm + oudin_mm_per_day(mean, radiation_mj_per_m2(days.times, site.latitude))) / 2
    if pet_mm is not None:
        pet = days.with_values(pet_mm)
        records = replace(records, daily_pet=pet, monthly_pet_mm_per_day=fill_missing_months(monthly_means(pet)))
        climate = climate and replace(climate, pet_mm=pet.totals(climate.rain.step).values)
    if mean is not None:
        temperature = days.with_values(mean)
        records = replace(records, monthly_temperature_c=fill_missing_months(monthly_means(temperature)))
        climate = climate and replace(climate, temperature_c=temperature.means(climate.rain.step).values)
    key = "temperature" if study.temperature and not study.pet else "pet"
    return replace(records, climate=climate, notices=(*records.notices, *with_default_key(key, notices)))


def _given_temperatures_c(
    days: Series, study: Study, atlas: AtlasClimate | None, notices: list[Notice]
) -> list[Array | None]:
    """Return each day's lowest, highest and mean temperature in °C, where the study gives them, and add notices."""
    given = study.temperature or Temperature()
    low = _daily_values(days, given.min, given.monthly_min_c, Message("Lowest temperature"), notices)
    high = _daily_values(days, given.max, given.monthly_max_c, Message("Highest temperature"), notices)
    mean = _daily_values(days, given, given.monthly_mean_c, Message("Temperature"), notices)
    if mean is None and low is not None and high is not None:
        mean = (low + high) / 2
    is_satellite = any(source and source.data and source.data.satellite for source in (given, given.min, given.max))
    if mean is None or not (is_satellite and atlas) or study.site.elevation_m is None:
        return [low, high, mean]
    shift_c = float(np.mean(atlas.temperature_at(study.site.elevation_m)[days.months - 1] - mean))
    notices.append(Notice.note("satellite_temperatures_shifted", shift=shift_c))
    return [None if values is None else values + shift_c for values in (low, high, mean)]


def estimate_note(records: Records, elevation_m: float | None) -> Notice | None:
    """Return a note with the annual evaporation in mm if it had to be estimated, and otherwise None."""
    if not records.pet_is_estimated or records.monthly_pet_mm_per_day is None:
        return None
    text = N_("Evaporation is estimated from the climate atlas's temperatures and the rain: about {total} mm a year.")
    if not records.atlas:
        text = N_(
            "Evaporation is estimated from the latitude, the elevation and the rain: about {total} mm a year. "
            "That is usually within a tenth, which is close enough."
        )
    message: LazyText = Message(text, total=NumberText(float(records.monthly_pet_mm_per_day @ MONTH_DAYS), 2))
    if elevation_m is None:
        assumed_m = round(records.atlas.height_m, -1) if records.atlas else formulas.DEFAULT_ELEVATION_M
        message = Joined([message, Message("No elevation was given, so {height:g} m was assumed.", height=assumed_m)])
    return Notice("evaporation_estimated", Severity.NOTE, message)


def is_measured(pet: Evaporation | None) -> bool:
    return pet is not None and _has_values(pet, pet.monthly_mm_per_day)


def _has_values(source: Source | None, normals: tuple[float, ...] | None) -> bool:
    return normals is not None or (source is not None and source.data is not None)


def _choose_formula(study: Study) -> str | None:
    """Return "hargreaves" or "oudin", as asked for or else the best, or None if the study lacks its inputs."""
    given = study.temperature
    if given is None or study.site.latitude is None:
        return None
    has_range = _has_values(given.min, given.monthly_min_c) and _has_values(given.max, given.monthly_max_c)
    has_mean = has_range or _has_values(given, given.monthly_mean_c) or given.mean_c is not None
    asked = study.pet.formula if study.pet else None
    if has_range and asked != "oudin":
        return "hargreaves"
    return "oudin" if has_mean and asked != "hargreaves" else None


def _pet_from_temperature_mm(
    days: Series, study: Study, low: Array | None, high: Array | None, mean: Array | None, notices: list[Notice]
) -> Array | None:
    """Return the evaporation in mm on each day by Hargreaves's or Oudin's formula, or None if inputs are lacking."""
    formula, latitude = _choose_formula(study), study.site.latitude
    if formula is None or latitude is None or study.temperature is None:
        asked = study.pet.formula if study.pet else None
        code = "evaporation_needs_latitude" if latitude is None else "evaporation_needs_temperatures"
        template = N_("Working out evaporation needs the mean temperature, or both the lowest and the highest.")
        if latitude is None:
            template = N_("Evaporation cannot be worked out from temperature until the site's latitude is given.")
        elif asked == "hargreaves":
            template = N_("Hargreaves's formula for evaporation needs both the lowest and the highest temperatures.")
        if study.temperature or asked:
            notices.append(Notice(code, Severity.CAUTION, Message(template)))
        return None
    radiation = radiation_mj_per_m2(days.times, latitude)
    if formula == "hargreaves" and low is not None and high is not None:
        notices.append(Notice.note("evaporation_by_hargreaves"))
        template = N_(
            "The lowest temperature is not below the highest, which gives no evaporation ({dates}). "
            "Check that the two are not swapped or read from one column."
        )
        severity = Severity.SERIOUS if np.mean(low >= high) > 0.05 else Severity.NOTE
        notices += notices_for_steps(days, low >= high, "no_temperature_range", severity, template)
        return hargreaves_mm_per_day(low, high, radiation)
    if mean is not None:
        notices.append(Notice.note("evaporation_by_oudin"))
        return oudin_mm_per_day(mean, radiation)
    if study.temperature.mean_c is None:
        return None
    notices.append(Notice.caution("evaporation_from_one_temperature"))
    return oudin_mm_per_day(np.full(len(days), study.temperature.mean_c), radiation)


def _daily_values(
    days: Series, source: Source | None, normals: tuple[float, ...] | None, record: LazyText, notices: list[Notice]
) -> Array | None:
    """Return each day's °C or mm of evaporation from normals or a gap-filled series, or None with neither."""
    month = days.months - 1
    if normals is not None:
        return np.array(normals, dtype=np.float64)[month]
    if source is None or source.data is None:
        return None
    given = [series for series in (source.data.series, source.data.month_totals) if series is not None]
    parts = list(filter(None, (drop_impossible_values(series, source.kind, record, notices) for series in given)))
    if not parts:
        return None
    if source.kind is Kind.PET:
        parts = [per_day(part) for part in parts]
        notices += thousandfold_jump_notices(parts[0], record)
    values, means = np.full(len(days), np.nan), np.full(12, np.nan)
    for part in parts:
        values = np.where(np.isnan(values), part.at(days.times), values)
        means = np.where(np.isnan(means), monthly_means(part), means)
    missing = np.isnan(values)
    if not source.data.normals:
        template = N_("{record}: days with no value take the record's own mean for that month ({dates}).")
        notices += notices_for_steps(days, missing, "weather_gaps_filled", Severity.NOTE, template, record=record)
    if unknown := [number for number in missing_months(means) if number - 1 in month]:
        notices.append(Notice.caution("weather_months_interpolated", record=record, months=month_list_text(unknown)))
    return np.where(missing, fill_missing_months(means)[month], values)


def _annual_total_notices(total_mm: float) -> list[Notice]:
    """Return a warning if the annual evaporation is lower or higher than that of any climate."""
    low_mm, high_mm = PLAUSIBLE_ANNUAL_PET_MM
    severity = Severity.CAUTION if low_mm / 2 < total_mm < high_mm * 1.5 else Severity.SERIOUS
    if total_mm < low_mm:
        return [Notice.of("evaporation_too_low", severity, total=NumberText(total_mm))]
    if total_mm > high_mm:
        return [Notice.of("evaporation_too_high", severity, total=NumberText(total_mm))]
    return []
