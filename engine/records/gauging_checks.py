"""Checks of single gaugings, and of the flows that are rated from them. Faults are reported, and values kept."""

import datetime as dt
from collections.abc import Iterator
import numpy as np
from ..core import DAYS_PER_YEAR, N_, InputError, LazyText, Message, NumberText, Series, flow_to_runoff_mm
from ..core.notices import Notice, Severity, Weakness, as_symptoms, severity_above
from ..study import Gaugings, Site, Study
from .rainfall import NEARLY_A_YEAR_DAYS
from .records import Climate, Records
from .seasons import per_day
from .spans import date_ranges_text, notices_for_steps, short_list_text

EXTRAPOLATED_LIMITS_PCT = (10, 50)  # of the days or the water, for a caution and for a serious warning
EXTRAPOLATION_ERROR = 0.3  # in log flow


def flood_notices(gaugings: Series, site: Site, weather: Records) -> list[Notice]:
    """Return a warning for gaugings that carry off a month's rain in a day, taking at least the mean rain."""
    if site.area_km2 is None:
        return []
    if weather.climate and weather.climate.rain.days.sum() >= NEARLY_A_YEAR_DAYS:
        rain = weather.climate.rain
        index = rain.index_of(gaugings.times)
        supply_mm = np.full(len(gaugings), per_day(rain).mean())
        for days in (30, 90):  # the mean rain over so many days before each gauging, or the wettest outside the record
            window = np.ones(max(round(days / rain.days.mean()), 1))
            means = np.convolve(rain.values, window)[: len(rain)] / np.convolve(rain.days, window)[: len(rain)]
            wettest = means[min(len(window), len(rain)) - 1 :].max()
            supply_mm = np.maximum(supply_mm, np.where(index >= 0, means[index], wettest))
    elif weather.rainfall.monthly_mm is not None:
        supply_mm = np.full(len(gaugings), 12 * weather.rainfall.monthly_mm.max() / DAYS_PER_YEAR)
    else:
        return []
    template = N_("Some gaugings carry off over a month's rain in a day ({dates}). Check their unit and decimal mark.")
    runoff_mm = gaugings.values * flow_to_runoff_mm(1, site.area_km2, 1)
    too_high = runoff_mm > 30 * supply_mm * (3 if site.snow_fed else 1)
    return as_symptoms(notices_for_steps(gaugings, too_high, "gaugings_exceed_rain", Severity.SERIOUS, template))


def uncovered_notices(gaugings: Series, climate: Climate) -> list[Notice]:
    """Return notes for gaugings on days whose rain is unknown or was filled in."""
    index = climate.rain.index_of(gaugings.times)
    usable = (index >= 0) & climate.usable[index]
    template = N_(
        "These gaugings lie outside the rain record, or in a long gap of it ({dates}). The ensemble still counts "
        "them, by their time of year. With the rain of those months they would tell more."
    )
    notices = notices_for_steps(gaugings, ~usable, "gaugings_without_rain", Severity.NOTE, template)
    template = N_("The rain on the day of some gaugings was filled in, so a rain model may miss them ({dates}).")
    filled = usable & climate.filled[index]
    return notices + notices_for_steps(gaugings, filled, "gaugings_on_filled_rain", Severity.NOTE, template)


def future_notices(gaugings: Series) -> list[Notice]:
    """Return a caution for gaugings dated after tomorrow, which is already today in some time zone."""
    future = gaugings.times.astype("datetime64[D]") > np.datetime64(dt.date.today()) + np.timedelta64(1, "D")
    return (
        [Weakness.caution("gaugings_in_future", "gaugings", dates=date_ranges_text(gaugings, future))]
        if future.any()
        else []
    )


def readings_notices(gaugings: Gaugings) -> Iterator[Notice]:
    """Yield each warning on the gaugings' field readings once, with the dates of the gaugings that raise it."""
    dates: dict[Notice, set[str]] = {}
    for row in gaugings.in_use:
        for notice in row.readings.compute_discharge().notices if row.readings else ():
            dates.setdefault(notice, set()).add(str(row.date.date()))
    for notice, days in dates.items():
        message = Message("Readings of {dates}: {notice}", dates=short_list_text(sorted(days)), notice=notice.message)
        yield Notice(notice.code, notice.severity, message)


def no_intake_area_notice(record: LazyText | str) -> Notice:
    return Notice.serious("intake_area_missing", "site.area_km2", record=record)


def rating_errors(study: Study, notices: list[Notice]) -> Series | None:
    """Return the standard deviation of log flow on each day rated from water levels, or None, and add notices."""
    if study.stage is None or study.stage.data is None:
        return None
    try:
        rating = study.stage.rating(study.gaugings)
        rated = study.stage.rated(rating)
    except InputError as error:
        notices.append(Notice.serious("water_levels_unused", "stage", cause=error.args[0]))
        return None
    notices += rating.notices
    gauged_km2 = (study.gaugings.area_km2 if study.gaugings else None) or study.site.area_km2
    if not study.stage.weir and study.stage.area_km2 not in (None, gauged_km2):
        notices.append(Notice.serious("stage_area_differs_from_gaugings", "stage"))
    flow, extrapolated = rated.flow, rated.extrapolated.values > 0
    if study.flow and study.flow.data:
        notices.append(Notice.note("water_levels_fill_record"))
        flow = flow.with_values(np.where(np.isnan(study.flow.data.series.at(flow.times)), flow.values, np.nan))
        extrapolated &= flow.present
        if study.stage.rated_km2(study.gaugings) and not (study.site.area_km2 or study.flow.area_km2):
            notices.append(no_intake_area_notice(Message("Water levels")))
    if not flow.present.any():
        return None
    days_pct = 100 * extrapolated.sum() / flow.present.sum()
    water_pct = 100 * flow.values[extrapolated].sum() / (np.nansum(flow.values) or 1)
    severity = severity_above(max(days_pct, water_pct), *EXTRAPOLATED_LIMITS_PCT) or Severity.NOTE
    template = N_(
        "On {days}% of the days, with {water}% of the water, the level is outside the rating's range of {low:g} to "
        "{high:g} m, so the flow is extrapolated ({dates}). Check the levels and their unit, and gauge at such levels."
    )
    low, high = (round(level, 3) for level in rating.valid_stages_m)
    values = {"low": low, "high": high, "days": NumberText(days_pct, 2), "water": NumberText(water_pct, 2)}
    notices += notices_for_steps(flow, extrapolated, "rating_extrapolated", severity, template, **values)
    template = N_("The level is at or below that of no flow, so the stream counts as dry ({dates}). Check that it was.")
    notices += notices_for_steps(flow, flow.values == 0, "level_below_zero_flow", Severity.CAUTION, template)
    errors = np.hypot(rating.error_pct / 100, EXTRAPOLATION_ERROR * rated.extrapolated.values)
    return flow.with_values(np.where(flow.present, errors, np.nan))
