"""The ensemble's notices on the measured flows, the weather and extrapolation, and the words for what it rests on."""

from collections.abc import Iterator
import numpy as np
from ...core import N_, Joined, Message, Notice, NumberText, Severity, Step, Symptom, Weakness
from ...curves.fit import pearson_r
from ...records import LONG_RECORD_YEARS, Measurements, RainBasis, Rainfall, Records, ScaledTo, month_indices
from ...study import Study
from ..shared import rainfall_runoff
from .correction import Extrapolation
from .features import atlas_rain_ratio
from .neighbour import Neighbour
from .posterior import Posterior
from .weather import Weather

# The Pearson r that sound gaugings nearly always have with the members, and the deviation of log flow that shows it.
MIN_DAILY_R, MIN_LOG_FLOW_SD = 0.5, 0.12
MIN_SEASONAL_R, MIN_SEASONAL_LOG_FLOW_SD = 0.2, 0.2
# Any slow store fits flows that vary by under this share of the members' deviation, so those need a higher r.
DAMPED_SHARE, MIN_DAMPED_R = 0.7, 0.65
ONE_SEASON_MONTHS = 4
AREA_BLAMED_FLOW_RATIO = 4.0  # of measured to explained flow, either way; sound rivers in dry country come near it
MAX_DOUBTFUL_ATLAS_SHARE = 0.3  # the weight that a highland or coastal atlas may have in the rain with no caution
NOTED_SCALING = 0.02  # the smallest change to the rain that is mentioned
NOTED_ATLAS_RATIO = 1.4  # between the atlas's rain and the user's
CONFLICTING_TOTALS_RATIO = 2.0  # between the mean annual rain and the user's other rain
MIN_THAW_C = 2.0  # in the warmest month, at the mean elevation: with less, snow lasts the year round


def describe_basis(posterior: Posterior) -> Message:
    """Return a sentence that says how many model runs were weighted against how many measured flows."""
    if not posterior.measured:
        return Message("With no measured flow, the range spans the flows of other catchments with such rain.")
    template = N_("{members:,} model runs were weighted by their fit to the measured flows, {count:,} in all.")
    return Message(template, members=len(posterior.members), count=len(posterior.measured))


def ensemble_notices(
    study: Study, records: Records, posterior: Posterior, neighbour: Neighbour | None, extrapolation: Extrapolation
) -> Iterator[Notice]:
    weather = posterior.members.weather
    yield from rainfall_runoff.catchment_notices(study, None, models_snow=weather.has_snow)
    yield from _measurement_notices(study, posterior)
    yield from _weather_notices(study, records, weather)
    yield from _extrapolation_notices(extrapolation, posterior.measured)
    if study.site.area_km2 and records.rainfall.key and not posterior.members.factor_is_fixed:
        yield from rainfall_runoff.rain_factor_notices(posterior.rain_factor / (records.rainfall.catchment_factor or 1))
    if neighbour:
        yield Notice.note("neighbour_corrects_ensemble")
    elif records.donor:
        yield Notice.caution("neighbour_unusable_for_ensemble")


def _measurement_notices(study: Study, posterior: Posterior) -> Iterator[Notice]:
    """Yield warnings of measured flows that are absent, few, or in conflict with the rain or the site."""
    measured, weather = posterior.measured, posterior.members.weather
    if not measured:
        yield Notice.serious("ensemble_without_measurements")
        return
    span_days = float(np.ptp(measured.times.astype(np.int64)) + measured.days[-1])
    yield from rainfall_runoff.campaign_notices(measured.effective_weight, span_days)
    if weather.record_step is Step.DAY and not weather.has_snow:
        recorded = posterior.replicates.recorded
        uncorrected_m3s = posterior.scale.flow_m3s(posterior.data.members @ posterior.weights)
        yield from rainfall_runoff.rain_response_notices(posterior.fitted[recorded], uncorrected_m3s[recorded])
    if _is_uncorrelated_with_rain(posterior):
        key = "rain" if weather.record_step else None
        yield Weakness.caution("flows_uncorrelated_with_ensemble", key)
    if study.site.dries_up is False and not measured.flow_m3s.all():
        yield Notice.caution("zero_flow_in_perennial_stream", "site.dries_up")


def _is_uncorrelated_with_rain(posterior: Posterior) -> bool:
    """Return whether the measured flows vary, but not as the model runs do with the daily or the seasonal rain."""
    data, weather = posterior.data, posterior.members.weather
    if weather.seasons_unknown or posterior.fitted.effective_weight.sum() < rainfall_runoff.FEW_FLOWS:
        return False
    inliers = data.effective_weight > data.effective_weight.max() / 4
    measured = data.measured[inliers]
    prior_sd = data.members[inliers].mean(axis=1).std()
    is_daily = weather.record_step is Step.DAY and posterior.replicates.recorded.mean() > 0.5
    min_r, min_prior_sd = (MIN_DAILY_R, MIN_LOG_FLOW_SD) if is_daily else (MIN_SEASONAL_R, MIN_SEASONAL_LOG_FLOW_SD)
    if measured.std() < MIN_LOG_FLOW_SD or prior_sd < min_prior_sd:
        return False
    if measured.std() < DAMPED_SHARE * prior_sd:
        min_r = MIN_DAMPED_R
    return not pearson_r(measured, data.members[inliers] @ posterior.weights) > min_r


def _extrapolation_notices(extrapolation: Extrapolation, measured: Measurements) -> Iterator[Notice]:
    """Yield notices if the model runs cannot explain the measured flows, or the site is unlike the training rivers."""
    if ratio := extrapolation.out_of_range.get("unexplained_ratio"):
        factor = max(ratio, 1 / ratio)
        more = N_("The measured flows are {times} times more than such a catchment can give.")
        less = N_("The measured flows are {times} times less than such a catchment should give.")
        finding = Message(more if ratio > 1 else less, times=NumberText(factor, 2))
        cure = Message("The curve follows the measurements. Check their unit, the catchment area and the unit of rain.")
        # One season's trickle may be any share of what the models expect, with no input at fault.
        is_trickle = ratio < 1 and len(np.unique(month_indices(measured.times))) <= ONE_SEASON_MONTHS
        key = "site.area_km2" if factor > AREA_BLAMED_FLOW_RATIO and not is_trickle else None
        yield Symptom("flows_outside_ensemble", Severity.SERIOUS, Joined([finding, cure]), key)
    causes = []
    if area_km2 := extrapolation.out_of_range.get("area_km2"):
        causes.append(Message("a catchment of {value} km²", value=NumberText(area_km2)))
    if count := extrapolation.out_of_range.get("gaugings"):
        causes.append(Message("this number of gaugings, {value}", value=NumberText(count)))
    effect = Message("So the curve relies more on the models alone, and its range is wider.")
    if causes:
        template = N_("This site is outside the range that the correction was trained on ({causes}).")
        finding = Message(template, causes=Joined(causes, "; "))
        yield Symptom("outside_training_range", Severity.CAUTION, Joined([finding, effect]))
    elif extrapolation.has_few_similar_rivers:
        finding = Message("Few of the rivers that the correction was trained on are near this one and like it.")
        yield Symptom("few_similar_rivers", Severity.NOTE, Joined([finding, effect]))


def _weather_notices(study: Study, records: Records, weather: Weather) -> Iterator[Notice]:
    yield from _rain_basis_notices(records.rainfall)
    if records.climate and weather.is_synthetic:
        message = Message(
            "The rain record serves only for its own days. To stand for the long term, it needs {years} years and "
            "every month.",
            years=LONG_RECORD_YEARS,
        )
        factor = records.rainfall.short_record_factor
        template = N_("Its days are multiplied by {factor}, to bring them to the level of the long-term rain.")
        scaling = Message(template, factor=NumberText(factor, 2)) if abs(factor - 1) > NOTED_SCALING else None
        yield Notice("rain_record_not_long_term", Severity.NOTE, Joined([message, scaling]))
    yield from _second_figure_notices(study, records)
    yield from _atlas_rain_notices(records, weather)
    if records.monthly_pet_mm_per_day is None:
        yield Notice.note("evaporation_assumed")
    if weather.has_snow:
        glaciers = Message("Glaciers are not modelled.")
        yield Notice("snow_modelled", Severity.NOTE, Joined([_snow_temperatures_text(study, records), glaciers]))
    if (monthly_c := records.monthly_temperature_c) is not None and monthly_c.max() < MIN_THAW_C:
        key = "site.elevation_m" if records.temperature_is_from_atlas else "temperature"
        yield Notice.serious("snow_never_melts", key, warmest=monthly_c.max())


def _snow_temperatures_text(study: Study, records: Records) -> Message:
    has_own_mean = study.temperature and study.temperature.mean_c is not None
    if has_own_mean or not (records.atlas and records.temperature_is_from_atlas):
        return Message("Snow is modelled from the temperatures, taken to hold near the catchment's mean elevation.")
    if study.site.elevation_m is not None:
        template = N_("Snow is modelled from the climate atlas's temperatures at the mean elevation, {height:.0f} m.")
        return Message(template, height=study.site.elevation_m)
    template = N_(
        "Snow is modelled from the climate atlas's temperatures at {height:.0f} m. Give the catchment's mean elevation "
        "if it is not near that."
    )
    return Message(template, height=round(records.atlas.height_m, -1))


def _rain_basis_notices(rainfall: Rainfall) -> list[Notice]:
    """Return a note on how the daily rain was generated, unless it is a long daily record."""
    match rainfall.basis:
        case RainBasis.DAYS:
            return []
        case RainBasis.TOTALS:
            return [Notice.note("synthetic_days_from_totals")]
        case RainBasis.NORMALS:
            template = N_("The models run on synthetic years that keep the monthly normals of rain.")
        case RainBasis.YEARLY if rainfall.atlas_gives_seasons:
            template = N_("The models run on synthetic years with the annual rain given and the atlas's seasons.")
        case RainBasis.YEARLY if rainfall.has_seasons:
            template = N_("The models run on synthetic years with the annual rain given and the record's seasons.")
        case RainBasis.YEARLY:
            template = N_(
                "The models run on synthetic years with the annual rain given. Only the latitude and the measurements "
                "say which months are wet: monthly normals of rain would tell much more."
            )
        case RainBasis.ATLAS if rainfall.record_years:
            template = N_(
                "The models run on synthetic years of about {total} mm of rain, blended from the record and the "
                "built-in climate atlas."
            )
        case RainBasis.ATLAS:
            template = N_(
                "The rain is that of the built-in climate atlas, about {total} mm a year, and the models run on "
                "synthetic years that keep its monthly normals. Rain measured near the site would narrow the range."
            )
        case RainBasis.NOTHING:
            template = N_(
                "The models run on synthetic climates, among which the measurements choose. "
                "Even monthly normals of rain would narrow the range."
            )
    return [Notice("synthetic_years", Severity.NOTE, Message(template, total=NumberText(rainfall.yearly_mm or 0, 2)))]


def _atlas_rain_notices(records: Records, weather: Weather) -> Iterator[Notice]:
    """Yield a notice if the rain rests on the atlas where that is unreliable, or differs much from the atlas's."""
    rainfall, atlas = records.rainfall, records.atlas
    if atlas and rainfall.atlas_share * atlas.highland_share > MAX_DOUBTFUL_ATLAS_SHARE:
        yield Notice.caution("atlas_too_wet_in_highlands")
    elif atlas and atlas.is_coastal and rainfall.atlas_share > MAX_DOUBTFUL_ATLAS_SHARE:
        yield Notice.caution("atlas_too_dry_on_coast")
    elif atlas and abs(np.log(atlas_rain_ratio(records, weather))) > np.log(NOTED_ATLAS_RATIO):
        yield Notice.note("range_spans_atlas_rain", total=NumberText(atlas.yearly_mm, 2))


def _second_figure_notices(study: Study, records: Records) -> Iterator[Notice]:
    """Yield notices on how a mean annual rain or monthly normals were used, where other rain is given too."""
    factor = records.rainfall.catchment_factor or 1
    is_scaled = abs(factor - 1) > NOTED_SCALING
    if is_scaled and "rain_factor" in study.method.parameters:
        yield Notice.note("annual_rain_unused")
    elif is_scaled:
        template = N_("The rain is multiplied by {factor}, to match the catchment's mean annual rain of {total} mm.")
        message = Message(template, factor=NumberText(factor), total=NumberText(study.site.mean_rain_mm or 0))
        if max(factor, 1 / factor) > CONFLICTING_TOTALS_RATIO:
            warning = Joined([message, Message("Check both, and remove the annual figure if it is less reliable.")])
            yield Notice("annual_rain_contradicts_rain", Severity.CAUTION, warning, "site.mean_rain_mm")
        else:
            yield Notice("rain_scaled_to_annual_rain", Severity.NOTE, message, "site.mean_rain_mm")
    scaled_a_satellite = any(gauge.scaled_to is ScaledTo.NORMALS for gauge in records.gauges)
    if records.rainfall.is_record and not scaled_a_satellite and any(table.normals_mm for table in study.rain):
        yield Notice.note("rain_normals_unused")
