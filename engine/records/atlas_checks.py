"""Checks of the position, the elevation and the rain against the atlas, and of the latitude against the seasons."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
import numpy as np
from ..atlas import AtlasClimate, climate_at
from ..core import MONTH_DAYS, N_, Array, Diagnosis, Joined, LazyText, Message, Notice, NumberText, Severity, Symptom
from ..study import Site, Study
from ..terrain.positions import Position
from .evaporation import is_measured
from .expected_runoff import SplitLogNormal
from .records import Records
from .seasons import missing_months
from .unit_errors import ALARM_MISFIT, RAIN_ERRORS, best_explanations, describe_causes, errors_in

# The spreads are standard deviations, set so that no gauged river's own rain and height raise an alarm.
TOTAL_SPREAD = 0.25  # in logs, of a gauge's rain against the atlas's, beside the atlas's own error
ODD_YEAR_SPREAD = 0.3  # in logs, of a single year's rain in a changeable climate
STEADY_TOTAL_MM = 400.0  # a part of a year with so much rain varies no more than a whole year
DESERT_OFFSET_MM = 40.0  # added to both totals, since nobody knows a desert's rain
SEASON_SPREAD, SEASON_SPREAD_SHARE, SEASON_SPREAD_OF_A_YEAR = 0.14, 0.22, 0.3  # of the first harmonic
HEIGHT_SPREAD_M, HEIGHT_SPREAD_OF_RELIEF = 300.0, 1.1
NEARBY_DEGREES = 0.3  # across a mountain range, the climate may change within one step of the grid
COAST_WETTER_FACTOR = 1.6  # on the spread upwards: an island's hills can get five times the rain of the sea around
POLAR_DEGREES = 66.0  # beyond which no site is suggested
FOOT_M = 0.3048
ACCEPTABLE_MISFIT = 3.0  # what a correction may leave unexplained
UNUSUAL_MISFIT = 4.5  # three standard deviations
POSITION_RARITY, SEASONS_RARITY = 0.5, 0.5  # in logs, against the commonest unit error
# By degrees of latitude, how far winter may exceed summer. In the tropics a cloudy wet season can be the cooler one.
TEMPERATURE_LATITUDES, MAX_WINTER_EXCESS_C = (5, 12, 23), (5.0, 3.0, 1.5)
PET_LATITUDES, MAX_WINTER_PET_RATIOS = (12, 15, 23), (1.8, 1.4, 1.15)
MIN_PAN_LATITUDE = 23  # pan and Piche readings follow the dry air more than the sun


@dataclass(frozen=True, eq=False)
class GivenRain:
    """One of the user's sources of rain, as monthly means."""

    name: LazyText | str
    key: str
    monthly_mm: Array  # twelve means, NaN for a month that was never read
    years: float = np.inf  # the length of record behind the means
    has_seasons: bool = True

    @property
    def yearly_mm(self) -> float:
        """The sum in mm of the monthly means that are known."""
        return float(np.nansum(self.monthly_mm))

    def total_in(self, atlas: AtlasClimate) -> float:
        """Return the atlas's rain in mm over the calendar months that this source has."""
        return float(atlas.rain_mm[~np.isnan(self.monthly_mm)].sum())


@dataclass(frozen=True)
class _Hypothesis:
    """An error that may have been made in the input with this study key, and the misfit left once it is corrected."""

    cause: Message
    key: str
    misfit: float
    rarity: float


def atlas_notices(site: Site, rains: Sequence[GivenRain]) -> list[Notice]:
    """Return warnings where the position, elevation or rain conflicts with the climate atlas, with any likely cause."""
    if not (site.atlas and site.position):
        return []
    position, atlas, first_rain = site.position, site.atlas_climate, next(iter(rains), None)
    if not atlas:
        finding = Message("The position {position} is at sea.", position=str(position))
        hypotheses = _position_hypotheses(position, site.elevation_m, first_rain)
        advice = _likeliest_cause(hypotheses)[1] if hypotheses else Message("Check the latitude and the longitude.")
        message = Joined([finding, advice, Message("South and west take a minus sign.")])
        return [Diagnosis("position_at_sea", Severity.SERIOUS, message, "site.latitude")]
    notices = _diagnoses(site, position, atlas, first_rain)
    if notices and notices[0].key == "site.latitude":
        return notices
    if not notices:
        if _misfit(position, site.elevation_m, None) >= UNUSUAL_MISFIT:
            advice = Message("Check the position, and that the elevation is in metres: it sets the temperatures.")
            message = Joined([_elevation_finding(site, atlas), advice])
            notices.append(Symptom("elevation_unlike_atlas", Severity.CAUTION, message, "site.elevation_m"))
        notices += _rain_notices(position, atlas, first_rain)
    for rain in rains[1:]:  # the first has confirmed the position
        notices += _diagnoses(site, position, atlas, rain, check_site=False) or _rain_notices(position, atlas, rain)
    return notices


def agrees_with_atlas(rain: GivenRain, atlas: AtlasClimate | None) -> bool:
    """Return whether the atlas confirms this total of rain, however unusual it would be elsewhere."""
    return atlas is not None and _total_misfit(rain, atlas) < ACCEPTABLE_MISFIT


def expected_total_mm(atlas: AtlasClimate, atlas_mm: float, years: float) -> SplitLogNormal:
    """Return the distribution in mm of a gauge's mean rain over `years`, plus `DESERT_OFFSET_MM`, given the atlas's."""
    spread = float(np.sqrt(TOTAL_SPREAD**2 + atlas.rain_log_sd**2 + ODD_YEAR_SPREAD**2 / years))
    above = spread * (COAST_WETTER_FACTOR if atlas.is_coastal else 1)
    return SplitLogNormal(atlas_mm * atlas.rain_factor + DESERT_OFFSET_MM, spread, above)


def _total_misfit(rain: GivenRain, atlas: AtlasClimate) -> float:
    """Return the negative log-likelihood of a total of rain, given the atlas's rain in the same months."""
    atlas_mm = rain.total_in(atlas)
    years = max(rain.years, min(atlas_mm / STEADY_TOTAL_MM, 1))
    return expected_total_mm(atlas, atlas_mm, years).misfit(rain.yearly_mm + DESERT_OFFSET_MM)


def _season_misfit(rain: GivenRain, atlas: AtlasClimate) -> float:
    """Return the negative log-likelihood of the rain's seasons given the atlas's, or 0 if they are not known."""
    if not rain.has_seasons or missing_months(rain.monthly_mm):
        return 0.0
    # The annual harmonic over the mean has a modulus of about 1 in a monsoon, and its phase is the season.
    rates = np.array([rain.monthly_mm, atlas.rain_mm]) / MONTH_DAYS + DESERT_OFFSET_MM / 365
    own, expected = (complex(2 * np.fft.rfft(row)[1] / row.sum()) for row in rates)
    variance = SEASON_SPREAD**2 + (SEASON_SPREAD_SHARE * abs(expected)) ** 2 + SEASON_SPREAD_OF_A_YEAR**2 / rain.years
    return abs(own - expected) ** 2 / variance / 2


def _misfit(position: Position, elevation_m: float | None, rain: GivenRain | None) -> float:
    """Return the lowest negative log-likelihood of the elevation and rain by the atlas near here; infinite at sea."""
    if climate_at(position) is None:
        return np.inf
    steps = ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1))
    latitude, longitude = min(max(position.latitude, -89), 89), position.longitude
    nearby = (Position(latitude + north * NEARBY_DEGREES, longitude + east * NEARBY_DEGREES) for north, east in steps)
    misfits = []
    for atlas in filter(None, map(climate_at, (position, *nearby))):
        spread_m = HEIGHT_SPREAD_M + HEIGHT_SPREAD_OF_RELIEF * atlas.relief_m
        height_misfit = 0.0 if elevation_m is None else ((elevation_m - atlas.height_m) / spread_m) ** 2 / 2
        misfits.append(height_misfit + (_total_misfit(rain, atlas) + _season_misfit(rain, atlas) if rain else 0))
    return min(misfits)


def _position_hypotheses(position: Position, elevation_m: float | None, rain: GivenRain | None) -> list[_Hypothesis]:
    """Return the wrong signs, and the swap of latitude and longitude, whose correction would put the site on land."""
    north, east = position
    rarities = {
        (Position(-north, east), N_("the latitude has the wrong sign, and the site is at {position}")): 0,
        (Position(north, -east), N_("the longitude has the wrong sign, and the site is at {position}")): 0,
        (Position(-north, -east), N_("both signs are wrong, and the site is at {position}")): 0.5,
        (Position(east, north), N_("the latitude and the longitude are swapped, and the site is at {position}")): 1,
    }
    hypotheses = []
    for (place, template), rarity in rarities.items():
        if abs(place.latitude) < POLAR_DEGREES and np.isfinite(misfit := _misfit(place, elevation_m, rain)):
            cause = Message(template, position=str(place))
            hypotheses.append(_Hypothesis(cause, "site.latitude", misfit, POSITION_RARITY + rarity))
    return hypotheses


def _likeliest_cause(hypotheses: Sequence[_Hypothesis]) -> tuple[str, Message]:
    """Return the study key of the likeliest error, and a sentence that names it and any close second."""
    best = best_explanations({hypothesis: hypothesis.misfit + hypothesis.rarity for hypothesis in hypotheses})
    return best[0].key, describe_causes(hypothesis.cause for hypothesis in best)


def _diagnoses(
    site: Site, position: Position, atlas: AtlasClimate, rain: GivenRain | None, check_site: bool = True
) -> list[Notice]:
    """Return one serious notice if a common error explains why the site or rain contradicts the atlas, or else none."""
    elevation_m = site.elevation_m if check_site else None
    if (misfit := _misfit(position, elevation_m, rain)) < ALARM_MISFIT:
        return []
    hypotheses = _position_hypotheses(position, elevation_m, rain) if check_site else []
    if elevation_m:
        cause = Message("the elevation is in feet, and is {metres:.0f} m", metres=elevation_m * FOOT_M)
        misfit_in_feet = _misfit(position, elevation_m * FOOT_M, rain)
        hypotheses.append(_Hypothesis(cause, "site.elevation_m", misfit_in_feet, rarity=0))
    if rain:
        for error in errors_in(RAIN_ERRORS, rain.key):
            misfit_in_unit = _misfit(position, elevation_m, replace(rain, monthly_mm=rain.monthly_mm / error.factor))
            hypotheses.append(_Hypothesis(error.message, rain.key, misfit_in_unit, error.rarity))
        shifted = replace(rain, monthly_mm=np.roll(rain.monthly_mm, 6))
        cause = Message("the months of the rain are half a year out: they must start in January")
        hypotheses.append(_Hypothesis(cause, rain.key, _misfit(position, elevation_m, shifted), SEASONS_RARITY))
    acceptable = [option for option in hypotheses if option.misfit < ACCEPTABLE_MISFIT]
    if not (convincing := [one for one in acceptable if misfit - one.misfit - one.rarity > ALARM_MISFIT]):
        return []
    key, advice = _likeliest_cause(convincing)
    rain_fits_worse = _misfit(position, None, rain) > _misfit(position, elevation_m, None)
    finding = _rain_finding(rain, atlas) if rain and rain_fits_worse else _elevation_finding(site, atlas)
    override = Message("If what was given is right, switch the atlas off beside the position.")
    return [Diagnosis("input_error_shown_by_atlas", Severity.SERIOUS, Joined([finding, advice, override]), key)]


def _rain_finding(rain: GivenRain, atlas: AtlasClimate) -> Message:
    """Return a sentence that says how the rain's seasons or its total differ from the atlas's."""
    if _season_misfit(rain, atlas) > _total_misfit(rain, atlas):
        wording = N_("{record}: its wet season is not that of the climate atlas at this position.")
    elif missing_months(rain.monthly_mm):
        wording = N_("{record}: {total} mm in the months that were read, where the climate atlas has about {atlas} mm.")
    else:
        wording = N_("{record}: {total} mm a year, where the climate atlas has about {atlas} mm at this position.")
    atlas_mm = NumberText(rain.total_in(atlas), 2)
    return Message(wording, record=rain.name, total=NumberText(rain.yearly_mm), atlas=atlas_mm)


def _elevation_finding(site: Site, atlas: AtlasClimate) -> Message:
    text = N_("The catchment's mean elevation is {given} m, but the ground around this position is at about {atlas} m.")
    return Message(text, given=round(site.elevation_m or 0), atlas=int(round(atlas.height_m, -1)))


def _rain_notices(position: Position, atlas: AtlasClimate, rain: GivenRain | None) -> list[Notice]:
    if not (rain and _misfit(position, None, rain) > UNUSUAL_MISFIT):
        return []
    text = N_("It is used as given. Check the position, the unit and the dates, and that it is this catchment's rain.")
    message = Joined([_rain_finding(rain, atlas), Message(text)])
    return [Symptom("rain_unlike_atlas", Severity.CAUTION, message, rain.key)]


def hemisphere_notices(study: Study, records: Records) -> list[Notice]:
    """Return a diagnosis if the user's temperatures, or else evaporation, have the other hemisphere's seasons."""
    latitude = study.site.latitude or 0
    degrees = abs(latitude)
    shift_to_north = 0 if latitude > 0 else 6
    if records.monthly_temperature_c is not None and not records.temperature_is_from_atlas:
        record = Message("Temperature")
        months = np.roll(records.monthly_temperature_c, shift_to_north)
        winter_excess_c = months[[11, 0, 1]].mean() - months[5:8].mean()
        limit_c = np.interp(degrees, TEMPERATURE_LATITUDES, MAX_WINTER_EXCESS_C)
        is_reversed = degrees >= TEMPERATURE_LATITUDES[0] and winter_excess_c > limit_c
    elif records.monthly_pet_mm_per_day is not None and is_measured(study.pet) and not records.pet_is_estimated:
        record = Message("Evaporation")
        months = np.roll(records.monthly_pet_mm_per_day, shift_to_north)
        min_degrees = MIN_PAN_LATITUDE if study.pet and study.pet.coefficient else PET_LATITUDES[0]
        limit_mm = np.interp(degrees, PET_LATITUDES, MAX_WINTER_PET_RATIOS) * months[4:7].mean()
        is_reversed = degrees >= min_degrees and months[[10, 11, 0]].mean() > limit_mm
    else:
        return []
    return (
        [Diagnosis.serious("seasons_of_other_hemisphere", "site.latitude", record=record, latitude=-latitude)]
        if is_reversed
        else []
    )
