"""Indonesia's F. J. Mock method: a monthly water balance, calibrated like NRECA to whatever flows were measured."""

from dataclasses import replace
import numpy as np
from ..core import MONTH_DAYS, N_, Array, InputError, Message, Progress, Series, Step, empty_series_over
from ..core.units import runoff_to_flow_m3s
from ..models.forcing import Forcing
from ..models.mock import limited_evaporation_mm, simulate
from ..models.nreca import Stores
from ..records import REFERENCE_YEAR, Climate, Records, monthly_means, typical_year
from ..study import Study
from ..terrain.countries import INDONESIA
from .shared import MEANS_ONLY, ParameterSets, Prior, catchment_normals_mm, needs, rainfall_runoff
from .shared.method import FlowEstimate, Input, Method, Parameter, rain_from_atlas

# Centred on the values of Indonesian worked examples, and wide enough for a dozen gaugings to move.
PRIORS = {
    "exposed_share": Prior(centre=0.2, spread=0.7, low=0.01, high=0.5, scale="odds"),
    "soil_capacity_mm": Prior(centre=200, spread=0.6, low=20, high=800),
    "infiltration": Prior(centre=0.4, spread=1.0, low=0.02, high=0.98, scale="odds"),
    "recession": Prior(centre=0.6, spread=1.0, low=0.05, high=0.97, scale="odds"),
    "storm_share": Prior(centre=0.05, spread=0.7, low=0.002, high=0.3, scale="odds"),
    "rain_factor": rainfall_runoff.RAIN_FACTOR_PRIOR,
}
RAIN_DAY_MM = 1.0
RAIN_DAYS_PER_ROOT_MM = 0.9  # where there is no daily rain: 9 days for 100 mm, and 18 for 400 mm. A judgement
WARM_UP_ROUNDS = 12


def recorded_months(climate: Climate, factor: float = 1.0) -> Climate | None:
    """Return the rain times `factor` and the evaporation of the whole months, or None if under twelve can be used."""
    rain = climate.rain.totals(Step.MONTH)
    usable = climate.usable_rain.totals(Step.MONTH).present[rain.present]
    if usable.sum() < 12 or climate.pet_mm is None:
        return None
    whole, unset = Series.of(Step.MONTH, rain.times[rain.present], rain.values[rain.present]), np.zeros_like(usable)
    pet_mm = climate.rain.with_values(climate.pet_mm).totals(Step.MONTH).at(whole.times)
    return Climate(whole.with_values(whole.values * factor), unset, usable, unset, pet_mm, climate.temperature_c)


def normal_months(records: Records) -> Climate:
    """Return the long-term rain and evaporation of each month, repeated over all the years that have measured flows."""
    months = empty_series_over([REFERENCE_YEAR, *filter(None, (records.gaugings, records.flow))], Step.MONTH)
    rain_mm = (catchment_normals_mm(records) / MONTH_DAYS)[months.months - 1] * months.days
    pet_mm_per_day, unset = records.monthly_pet_mm_per_day, np.zeros(len(months), dtype=bool)
    pet_mm = None if pet_mm_per_day is None else pet_mm_per_day[months.months - 1] * months.days
    return Climate(months.with_values(rain_mm), unset, ~unset, unset, pet_mm, records.monthly_temperature_c)


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return Mock's monthly flows, calibrated to any measured: those of the rain record, or else of a typical year."""
    rainfall, fixed, yearly_mm = records.rainfall, study.method.parameters, study.site.mean_rain_mm
    factor = (rainfall.catchment_factor or 1) * rainfall.short_record_factor if yearly_mm else 1
    recorded = recorded_months(records.climate, factor) if records.climate else None
    if not recorded and (store := next((name for name in fixed if name.endswith("_start_mm")), None)):
        text = Message("A typical year has no start. Leave this empty, or give a year's record of rain.")
        raise InputError(text, f"method.parameters.{store}")
    monthly = replace(records, climate=recorded or normal_months(records))
    climate, area_km2 = rainfall_runoff.climate_with_evaporation(study, monthly), study.site.area_km2
    assert area_km2
    forcing, rain_days = Forcing.of(climate), RAIN_DAYS_PER_ROOT_MM * np.sqrt(climate.rain.values)
    if recorded and records.climate and (daily := records.climate.rain).step is Step.DAY:
        rain_days = daily.with_values(np.asarray(daily.values >= RAIN_DAY_MM)).totals(Step.MONTH).at(climate.rain.times)
    warm_up = forcing.warm_up_steps(WARM_UP_ROUNDS)

    def flows_m3s(sets: ParameterSets, steps: int) -> Array:
        """Return Mock's flows over the first `steps`, by month and parameter set, warming up stores not given."""
        rain_mm, full_mm = forcing.water_mm(sets["rain_factor"]), sets["soil_capacity_mm"]
        evaporation_mm = limited_evaporation_mm(forcing.pet_mm[:, None], rain_days[:, None], sets["exposed_share"])
        warm = simulate(rain_mm[warm_up], evaporation_mm[warm_up], sets, Stores(full_mm, np.zeros_like(full_mm)))[1]
        start = Stores(sets.get("soil_start_mm", warm.soil_mm), sets.get("groundwater_start_mm", warm.groundwater_mm))
        runoff_mm = simulate(rain_mm[:steps], evaporation_mm[:steps], sets, start)[0]
        return runoff_to_flow_m3s(runoff_mm, area_km2, forcing.days[:steps, None])

    estimate = rainfall_runoff.model_estimate(study, monthly, flows_m3s, PRIORS, progress)
    if fixed.get("soil_start_mm", 0) > estimate.parameters["soil_capacity_mm"]:
        raise InputError(Message("This cannot be more than the soil's capacity."), "method.parameters.soil_start_mm")
    inapplicable_codes = {"flows_compared_with_step_means"}
    if yearly_mm or not recorded:
        inapplicable_codes.add("long_term_rain_unused")
    notices = (MEANS_ONLY, *(notice for notice in estimate.notices if notice.code not in inapplicable_codes))
    if recorded or not estimate.flows:
        return replace(estimate, notices=notices)
    return FlowEstimate.of(
        typical_year(monthly_means(estimate.flows)),
        notices,
        parameters=estimate.parameters,
        basis=estimate.basis,
        dated_step=None,
        expected_at_gaugings_m3s=estimate.flows.at(records.gaugings.times) if records.gaugings else None,
        inputs_used=estimate.inputs_used & ~Input.RAIN_RECORD | Input.LONG_TERM_RAIN,
        from_atlas=rain_from_atlas(records),
    )


MOCK = Method(
    name="mock",
    title=N_("F. J. Mock (Indonesia)"),
    summary=N_("Turns each month's rain and evaporation into flow by a water balance, fitted to any gaugings."),
    source=N_("Mock (1973), as in Indonesian worked examples."),
    needs=(needs.area, needs.any_rain, needs.evaporation),
    run=run,
    parameters=(
        Parameter("exposed_share", N_("Exposed surface, m"), "", low=0, high=1),
        Parameter("soil_capacity_mm", N_("Soil moisture capacity, SMC"), "mm", low=0, high=2000),
        Parameter("infiltration", N_("Infiltration coefficient, i"), "", low=0, high=1),
        Parameter("recession", N_("Monthly recession constant, k"), "", low=0, high=0.98),
        Parameter("storm_share", N_("Storm runoff factor, PF"), "", low=0, high=1),
        rainfall_runoff.RAIN_FACTOR,
        Parameter("soil_start_mm", N_("Water in the soil at the start"), "mm", low=0, high=2000),
        Parameter("groundwater_start_mm", N_("Groundwater at the start"), "mm", low=0, high=60_000),
    ),
    models_catchment=True,
    country=INDONESIA,
)
