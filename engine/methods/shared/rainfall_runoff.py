"""The steps and warnings that the rainfall-runoff methods have in common."""

from collections.abc import Callable, Iterator
import numpy as np
from ...core import N_, Array, InputError, Message, Notice, Progress, Severity, Step, Symptom
from ...curves.fit import pearson_r
from ...records.records import Climate, Measurements, Records
from ...study import Study
from .calibration import ParameterSets, Prior, calibrate
from .method import FlowEstimate, Input, Parameter
from .observations import Observations, align_observations, calibration_inputs, log_floor_m3s

# These limits are judgements.
LARGE_BASIN_KM2 = 1000
FEW_FLOWS = 6
MIN_FLOWS_FOR_CORRELATION = 3
SHORT_CAMPAIGN_DAYS = 150
MIN_VARYING_LOG_SD, MIN_RAIN_RESPONSE_R = 0.35, 0.55  # in logs of flow
PLAUSIBLE_RAIN_FACTORS = (0.65, 1.55)
POSSIBLE_RAIN_FACTORS = (0.42, 2.4)  # a gauge in a valley may well catch only 60% of the rain on the hills

RAIN_FACTOR = Parameter("rain_factor", N_("Rain factor, catchment to gauge"), "", low=0.1, high=10)
RAIN_FACTOR_PRIOR = Prior(centre=1.0, spread=0.2, low=0.4, high=2.5)

Simulation = Callable[[ParameterSets, int], Array]
"""A model's flows in m3/s over so many first steps, with a column for each parameter set."""


def suits(study: Study) -> bool:
    """Return whether a lumped model without snow suits the site: it is not snow-fed and has no large lake."""
    return not (study.site.snow_fed or study.site.large_lakes)


def model_estimate(
    study: Study,
    records: Records,
    simulate: Simulation,
    priors: dict[str, Prior],
    progress: Progress,
    by_correlation: bool = False,
) -> FlowEstimate:
    """Return a rainfall-runoff model's flows, with the parameters that are not fixed calibrated to any measured flows.

    With `by_correlation`, only NRECA's PSUB and GWF are calibrated, and by correlation alone, as in its paper.
    """
    climate = require_climate(records)
    observed = align_observations(records, climate)
    free = {name: prior for name, prior in priors.items() if name not in study.method.parameters}
    values = {name: prior.centre for name, prior in free.items()} | study.method.parameters
    by_correlation &= len(observed) >= MIN_FLOWS_FOR_CORRELATION
    if by_correlation:
        free = {name: prior for name, prior in free.items() if name in ("psub", "gwf")}

    def flows_m3s(sets: ParameterSets, steps: int) -> Array:
        """Return the flows over the first `steps`, by step and set, with current values for other parameters."""
        count = max(map(len, sets.values()), default=1)
        return simulate({name: np.full(count, float(value)) for name, value in values.items()} | sets, steps)

    notices = [*catchment_notices(study, climate.temperature_c), *_data_notices(study, observed, climate)]
    if not free:
        basis = Message("All the parameters were fixed by the user.")
    elif not observed:
        basis = Message("The parameters that were not fixed are the usual estimates for an ungauged catchment.")
    else:
        misfit = observed.correlation_misfit if by_correlation else observed.misfit
        weights = np.ones(len(observed)) if by_correlation else observed.measured.effective_weight
        values |= calibrate(lambda sets: misfit(flows_m3s(sets, int(observed.end.max()))), free, weights, progress)
        template = N_("The parameters that were not fixed were fitted to the measured flows, {count:,} in all.")
        basis = Message(template, count=len(observed))
        if by_correlation:
            notices.append(Notice.serious("calibrated_by_correlation"))
        if "rain_factor" in free:
            notices += rain_factor_notices(values["rain_factor"])
    flows = climate.outside_gaps(flows_m3s({}, len(climate.rain))[:, 0])
    notices += rain_response_notices(observed.measured, observed.pick(flows.values))
    inputs = Input.RAIN_RECORD | calibration_inputs(records.flow, flows) if free else Input.RAIN_RECORD
    return FlowEstimate.of(flows, notices, modelled=flows, parameters=values, basis=basis, inputs_used=inputs)


def require_climate(records: Records) -> Climate:
    """Return the climate records, or raise `InputError` if they have no usable rain."""
    if records.climate is None or not records.climate.usable.any():
        raise InputError(Message("The rain record has no usable values. Check how its file was read."), "rain")
    return records.climate


def climate_with_evaporation(study: Study, records: Records) -> Climate:
    """Return the climate records, or raise `InputError` unless they have both usable rain and evaporation."""
    climate = require_climate(records)
    if climate.pet_mm is None:
        has_pet = study.pet and study.pet.data
        record = Message("Evaporation") if has_pet else Message("Temperature")
        template = N_("{record}: there is no value that can be used. Check the unit and the sign in the file.")
        raise InputError(Message(template, record=record), "pet" if has_pet else "temperature")
    return climate


def catchment_notices(study: Study, temperature_c: Array | None, models_snow: bool = False) -> Iterator[Notice]:
    """Yield warnings where a lumped rainfall-runoff model does not hold: snow, lakes or a large catchment."""
    freezes = temperature_c is not None and np.mean(temperature_c < 0) > 0.1
    if (study.site.snow_fed or freezes) and not models_snow:
        yield Notice.serious("snow_not_modelled")
    if study.site.large_lakes:
        yield Notice.serious("lake_not_modelled")
    if (study.site.area_km2 or 0) > LARGE_BASIN_KM2:
        yield Notice.caution("catchment_too_large", limit=LARGE_BASIN_KM2)


def _data_notices(study: Study, observations: Observations, climate: Climate) -> Iterator[Notice]:
    """Yield warnings where long-term rain is ignored, or the measured flows are too few or too close in time."""
    has_long_term = study.site.mean_rain_mm or any(table.normals_mm for table in study.rain)
    if has_long_term and any(table.record and not table.is_satellite for table in study.rain):
        yield Notice.note("long_term_rain_unused")
    if not observations:
        yield Notice.serious("no_flows_within_rain_record")
        return
    span_days = climate.rain.days[observations.first.min() : observations.end.max()].sum()
    yield from campaign_notices(observations.measured.effective_weight, span_days)
    if climate.rain.step is not Step.DAY:
        yield Notice.note("flows_compared_with_step_means", step=climate.rain.step.label)


def campaign_notices(weights: Array, span_days: float) -> list[Notice]:
    """Return a warning if the measurements, counted by their weights, are few or span only a few months."""
    if weights.sum() < FEW_FLOWS:
        return [Notice.caution("few_measurements")]
    return [Notice.caution("measurements_in_one_season")] if span_days < SHORT_CAMPAIGN_DAYS else []


def rain_response_notices(measurements: Measurements, modelled_m3s: Array) -> list[Notice]:
    """Return a warning if the measured flows vary widely but do not correlate with the modelled ones."""
    if measurements.effective_weight.sum() < FEW_FLOWS:
        return []
    floor = log_floor_m3s(measurements.flow_m3s)
    measured, modelled = np.log(measurements.flow_m3s + floor), np.log(modelled_m3s + floor)
    if measured.std() < MIN_VARYING_LOG_SD or pearson_r(measured, modelled) > MIN_RAIN_RESPONSE_R:
        return []
    return [Symptom.serious("flows_do_not_follow_rain")]


def rain_factor_notices(factor: float) -> list[Notice]:
    """Return a warning if a calibrated rain factor is far from 1, which is usually due to a wrong input."""
    if PLAUSIBLE_RAIN_FACTORS[0] <= factor <= PLAUSIBLE_RAIN_FACTORS[1]:
        return []
    key = None if POSSIBLE_RAIN_FACTORS[0] < factor < POSSIBLE_RAIN_FACTORS[1] else "site.area_km2"
    severity = Severity.CAUTION if 0.5 < factor < 2 else Severity.SERIOUS
    return [Symptom.of("implausible_rain_factor", severity, key, factor=factor)]
