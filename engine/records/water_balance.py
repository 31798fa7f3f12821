"""The check of flows, areas and rain against one another, to find one that is in a wrong unit. The values are kept."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations
import numpy as np
from ..atlas import AtlasClimate
from ..core import DAYS_PER_YEAR, MONTH_DAYS, N_, Diagnosis, Notice, Series, Severity, Step, Symptom
from ..core.lazy_text import Joined, LazyText, Message, NumberText
from ..study import Study
from . import unit_errors
from .atlas_checks import DESERT_OFFSET_MM, UNUSUAL_MISFIT, expected_total_mm
from .evaporation_formulas import DEFAULT_PET_MM_PER_DAY
from .expected_runoff import MAX_CATCHMENT_FACTOR, MIN_CATCHMENT_FACTOR, MonthlyClimate, SplitLogNormal, expected_runoff
from .rainfall import NEARLY_A_YEAR_DAYS
from .records import Records
from .seasons import REFERENCE_YEAR, per_day
from .unit_errors import AREA_ERRORS, FLOW_ERRORS, RAIN_ERRORS, ErrorFactors, GivenFlows, UnitError, errors_in

USUAL_RAIN_MM = (450, 3500)  # a year
DRY_LOG_SD, WET_LOG_SD = 0.3, 0.24  # of annual rain below and above that range
ATLAS_KEY = "site.atlas"
MAX_WETTER_FACTOR = 1.6  # by which a wetter atlas or annual rain may raise the catchment's highest rain
LEAKY_LOG_KM2, LEAK_SPREAD = (0.0, 1.7), 0.12  # the smaller a catchment, the more water can pass beneath its stream


def flow_unit_errors(measured: Sequence[GivenFlows]) -> list[UnitError]:
    """Return the candidate unit errors to test: each kind in each set of flows alone, and in all the site's at once."""
    keys = [given.key for given in measured if given.has_unit]
    own = tuple(key for key in keys if key != "donor")
    groups = dict.fromkeys([*((key,) for key in keys), own])
    return [error for group in groups if group for error in errors_in(FLOW_ERRORS, *group)]


def balance_notices(study: Study, weather: Records, measured: Sequence[GivenFlows]) -> list[Notice]:
    """Return a serious notice for each unit error that the water balance shows, or else cautions for unusual runoff."""
    return _water_balance(study, weather, measured).notices()


def runoff_misfit(study: Study, weather: Records, flows: GivenFlows) -> float:
    """Return z² / 2, for the z-score of the flows' log runoff against the climate's; 0 with no area or no flow."""
    is_judged = flows.area_km2 and flows.mean_m3s
    return _water_balance(study, weather, [flows]).runoff_misfit(flows, {}) if is_judged else 0.0


def _water_balance(study: Study, weather: Records, measured: Sequence[GivenFlows]) -> "_Balance":
    """Return the checker of these flows against the climate, which ignores weather that has a serious notice."""
    faulty = {notice.key for notice in weather.notices if notice.severity is Severity.SERIOUS}
    weather = replace(weather, atlas=None) if "site.latitude" in faulty else weather
    return _Balance(measured, _monthly_climate(study, weather, faulty), weather.atlas)


def runoff_notices(flow: Series, area_km2: float, record: LazyText | str) -> list[Notice]:
    """Return warnings if a flow record's runoff is too high or too low for any climate."""
    notices = _Balance([GivenFlows("flow", flow, area_km2)], None, None).notices()
    return [Notice(notice.code, notice.severity, Joined([record, notice.message], ": ")) for notice in notices]


def _monthly_climate(study: Study, weather: Records, faulty: set[str | None]) -> MonthlyClimate | None:
    """Return the monthly rain and evaporation for the balance, or None if the rain is unknown or at fault."""
    rainfall, record, atlas = weather.rainfall, weather.climate, weather.atlas
    if faulty & {"rain", "site.mean_rain_mm"}:
        return None
    if record and record.rain.days.sum() >= NEARLY_A_YEAR_DAYS:  # one season hides the water stored in another
        rain = per_day(record.rain).means(Step.MONTH, least_share=0.01)
        has_seasons, key = True, "rain"
    elif rainfall.monthly_mm is not None and (rainfall.key or atlas):
        rain = REFERENCE_YEAR.means(Step.MONTH).with_values(rainfall.monthly_mm / MONTH_DAYS)
        has_seasons, key = rainfall.has_seasons, rainfall.key or ATLAS_KEY
    else:
        return None
    pet, temperature_c = weather.monthly_pet_mm_per_day, weather.monthly_temperature_c
    if pet is None or faulty & {"pet", "temperature"}:
        pet = np.full(12, DEFAULT_PET_MM_PER_DAY)
    has_snow = study.site.snow_fed or (temperature_c is not None and temperature_c.min() < 0)
    climate = MonthlyClimate(rain, pet, has_seasons and not has_snow and not study.site.large_lakes, key)
    if climate.yearly_mm <= 0:
        return None
    low, high = MIN_CATCHMENT_FACTOR, MAX_CATCHMENT_FACTOR  # of the catchment's rain to the rain that is known
    if key == ATLAS_KEY and atlas:
        margin = math.exp(2 * atlas.rain_log_sd)
        low, high = min(low, atlas.rain_factor / margin), max(high, atlas.rain_factor * margin)
    elif weather.rain_is_unscaled_satellite:
        low, high = 1 / high, high / low
    else:
        other_total_mm = max(atlas.yearly_mm * atlas.rain_factor if atlas else 0, rainfall.yearly_mm or 0)
        wetter = max(other_total_mm / climate.yearly_mm, rainfall.catchment_factor or 1, 1)
        high *= min(wetter, MAX_WETTER_FACTOR)
    return replace(climate, catchment_factors=(low, high))


class _Balance:
    """The likelihood of sets of flows given the climate and one another, under any hypothesis of unit errors."""

    def __init__(self, flows: Sequence[GivenFlows], climate: MonthlyClimate | None, atlas: AtlasClimate | None) -> None:
        """Keep the sets of flows that are not all zero, and work out the expected ratio of runoff for each pair."""
        self._measured = [given for given in flows if given.mean_m3s > 0]
        self._with_area = [given for given in self._measured if given.area_km2]
        self._climate, self._atlas = climate, atlas
        self._rain_key = climate.key if climate else ""
        self._rain_mm = climate.yearly_mm if climate else None
        self._expected = cache(self._expected_runoff)
        pairs = {pair: _expected_ratio(*pair) for pair in combinations(self._measured, 2)}
        self._ratios = {pair: expected for pair, expected in pairs.items() if expected}

    def notices(self) -> list[Notice]:
        """Return a serious notice for each unit error that is found, or else a caution for each unusual runoff."""
        candidates = flow_unit_errors(self._measured)
        if self._climate and self._rain_key != ATLAS_KEY:
            candidates += errors_in(RAIN_ERRORS, self._rain_key)
        for key in dict.fromkeys(given.area_key for given in self._with_area):
            candidates += errors_in(AREA_ERRORS, key)
        notices: list[Notice] = []
        for errors in unit_errors.diagnose_unit_errors(candidates, self._total_misfit):
            message = Joined([self._finding(errors[0]), unit_errors.describe_unit_errors(errors)])
            notices.append(Diagnosis("unit_error_in_water_balance", Severity.SERIOUS, message, errors[0].keys[0]))
        advice = Message(
            "That is unusual. Check the unit of flow, the catchment area and the rain, and whether water is taken "
            "out or brought in upstream."
        )
        return notices or [
            Symptom("unusual_runoff", Severity.CAUTION, Joined([self._runoff_finding(given), advice]), given.key)
            for given in self._with_area
            if self.runoff_misfit(given, {}) > UNUSUAL_MISFIT
        ]

    def _expected_runoff(self, given: GivenFlows, rain_error: float) -> SplitLogNormal:
        """Return the distribution of the flows' mean runoff in mm a day, if the rain is `rain_error` times too high."""
        expected = expected_runoff(given.flows, self._climate, 1 / rain_error)
        if given.key == "donor" and self._climate:  # whose rain is not the site's
            return replace(expected, below=expected.below + 0.25, above=expected.above + 0.15)
        leak = float(np.interp(math.log10(given.area_km2 or 1), LEAKY_LOG_KM2, (LEAK_SPREAD, 0)))
        return replace(expected, below=expected.below + leak)

    def runoff_misfit(self, given: GivenFlows, errors: ErrorFactors) -> float:
        """Return the negative log-likelihood of one set of flows given the climate, corrected for these errors."""
        return self._expected(given, errors.get(self._rain_key, 1)).misfit(given.runoff_mm(errors))

    def _total_misfit(self, errors: ErrorFactors) -> float:
        """Return the negative log-likelihood of all the flows and the rain, corrected for these errors."""
        on_site = sum(given.key != "donor" for given in self._with_area)  # the sets of one stream count as one
        total = sum(self.runoff_misfit(one, errors) / (1 if one.key == "donor" else on_site) for one in self._with_area)
        total += sum(expected.misfit(_runoff_ratio(*pair, errors)) for pair, expected in self._ratios.items())
        if not self._rain_mm:
            return total
        rain_mm = self._rain_mm / errors.get(self._rain_key, 1)
        if self._atlas:  # capped, because the atlas checks report a conflict of the rain alone
            expected = expected_total_mm(self._atlas, self._atlas.yearly_mm, years=1)
            return total + min(expected.misfit(rain_mm + DESERT_OFFSET_MM), UNUSUAL_MISFIT)
        log_sd = WET_LOG_SD if rain_mm > USUAL_RAIN_MM[0] else DRY_LOG_SD
        return total + unit_errors.range_misfit(rain_mm, *USUAL_RAIN_MM, log_sd)

    def _finding(self, error: UnitError) -> Message:
        """Return a sentence on the runoff, the ratio of two flows or the rain that reveals this error."""
        affected = [given for given in self._with_area if {given.key, given.area_key, self._rain_key} & {*error.keys}]
        worst = max(affected, key=lambda given: self.runoff_misfit(given, {}), default=None)
        runoff_is_usual = worst is None or self.runoff_misfit(worst, {}) < UNUSUAL_MISFIT
        pair_misfits = {pair: expected.misfit(_runoff_ratio(*pair, {})) for pair, expected in self._ratios.items()}
        if runoff_is_usual and max(pair_misfits.values(), default=0) > UNUSUAL_MISFIT:
            pair = max(pair_misfits, key=pair_misfits.__getitem__)
            higher, lower = pair if _runoff_ratio(*pair, {}) > 1 else pair[::-1]
            template = N_("{one}: the flows are {times} times those of “{other}”, for catchments of one size.")
            times = NumberText(_runoff_ratio(higher, lower, {}), 2)
            return Message(template, one=higher.name, other=lower.name, times=times)
        if worst:
            return self._runoff_finding(worst)
        return Message("The rain comes to {total} mm a year.", total=NumberText(self._rain_mm or 0))

    def _runoff_finding(self, given: GivenFlows) -> Message:
        """Return a sentence that gives the flows' annual runoff beside the rain, or beside that of most streams."""
        rain_mm = self._rain_mm or 0
        if self._rain_key == ATLAS_KEY and self._atlas:
            rain_mm = self._atlas.yearly_mm
            template = N_(
                "{record}: the runoff is {runoff} mm a year from {area} km², where the climate atlas has "
                "{rain} mm of rain. Check the position too."
            )
        elif rain_mm:
            template = N_("{record}: the runoff is {runoff} mm a year from {area} km², where the rain is {rain} mm.")
        else:
            template = N_("{record}: the runoff is {runoff} mm a year from {area} km²; most streams have 100 to 3,000.")
        runoff, area = NumberText(given.runoff_mm({}) * DAYS_PER_YEAR), NumberText(given.area_km2 or 0)
        return Message(template, record=given.name, runoff=runoff, area=area, rain=NumberText(rain_mm))


def _runoff_ratio(first: GivenFlows, second: GivenFlows, errors: ErrorFactors) -> float:
    """Return the ratio of two mean runoffs, or of the mean flows if an area is unknown, corrected for these errors."""
    if first.area_km2 and second.area_km2:
        return first.runoff_mm(errors) / second.runoff_mm(errors)
    return first.flow_m3s(errors) / second.flow_m3s(errors)


def _expected_ratio(first: GivenFlows, second: GivenFlows) -> SplitLogNormal | None:
    """Return the distribution of the ratio of two sets' runoffs, given their dates, or None if it could be anything."""
    is_neighbour = second.key == "donor"
    is_same_place = not (is_neighbour or first.area_km2 or second.area_km2)
    if not (is_same_place or (first.area_km2 and second.area_km2)):
        return None
    if second.flows.step is not Step.SPOT:
        concurrent = first.flows.with_values(np.where(first.flows.present, second.flows.at(first.flows.times), np.nan))
        if (count := int(np.sum(concurrent.values > 0))) >= first.flows.present.sum() / 2:
            spread = (0.8 if is_neighbour else 0.45) + 0.3 / math.sqrt(count)
            return SplitLogNormal(replace(second, flows=concurrent).mean_m3s / second.mean_m3s, spread, spread)
    return SplitLogNormal(1, 1.3, 1.3)
