"""The GR4J method: one best set of its four parameters, calibrated like those of NRECA."""

import numpy as np
from ..core import N_, Array, InputError, Message, Progress, Step, runoff_to_flow_m3s
from ..models import gr4j
from ..models.forcing import Forcing
from ..records.records import Records
from ..study import Study
from .shared import FlowEstimate, Method, Parameter, ParameterSets, Prior, needs, rainfall_runoff

# Centred on the values usual for GR4J, and wide enough for a dozen gaugings to overrule.
PRIORS = {
    "x1_mm": Prior(centre=350, spread=0.9, low=10, high=10_000),
    "x2_mm": Prior(centre=0, spread=1.5, low=-15, high=8, scale="linear"),
    "x3_mm": Prior(centre=90, spread=1.0, low=2, high=3000),
    "x4_days": Prior(centre=1.7, spread=0.4, low=0.5, high=8),
    "rain_factor": rainfall_runoff.RAIN_FACTOR_PRIOR,
}
WARM_UP_ROUNDS = 2


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the daily flows of GR4J, calibrated to any measured flows."""
    climate = rainfall_runoff.climate_with_evaporation(study, records)
    area_km2 = study.site.area_km2
    assert area_km2
    if climate.rain.step is not Step.DAY:
        message = Message("GR4J needs daily rain in every month of the year. Choose the ensemble or NRECA.")
        raise InputError(message, "rain")
    forcing = Forcing.of(climate)
    warm_up = forcing.warm_up_steps(WARM_UP_ROUNDS)

    def flows_m3s(sets: ParameterSets, days: int) -> Array:
        """Return GR4J's flows over the record's first `days`, after the warm-up, by day and parameter set."""
        weather = forcing[np.concatenate([warm_up, np.arange(days)])]
        shape = (sets[name] for name in ("x1_mm", "x2_mm", "x3_mm", "x4_days"))
        runoff_mm = gr4j.simulate(weather.water_mm(sets["rain_factor"]), weather.pet_mm, *shape)
        return runoff_to_flow_m3s(runoff_mm[len(warm_up) :], area_km2, 1)

    return rainfall_runoff.model_estimate(study, records, flows_m3s, PRIORS, progress)


METHOD = Method(
    name="gr4j",
    title=N_("GR4J model"),
    summary=N_("A widely used daily model of rain and flow, with one best fit to your gaugings."),
    source=N_("Perrin, Michel and Andréassian (2003), Journal of Hydrology 279."),
    needs=(needs.area, needs.daily_rain, needs.evaporation),
    run=run,
    parameters=(
        Parameter("x1_mm", N_("Capacity of the soil store, x1"), "mm", low=1, high=30_000),
        Parameter("x2_mm", N_("Exchange with the ground, x2"), N_("mm a day"), low=-50, high=50),
        Parameter("x3_mm", N_("Capacity of the routing store, x3"), "mm", low=1, high=30_000),
        Parameter("x4_days", N_("Time to the flood's peak, x4"), N_("days"), low=0.5, high=20),
        rainfall_runoff.RAIN_FACTOR,
    ),
    suits=rainfall_runoff.suits,
    models_catchment=True,
)
