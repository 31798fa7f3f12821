"""The NRECA method of Reichl and Hack (2017): the paper's estimates, corrected by whatever flows were measured."""

from typing import Literal
import numpy as np
from pydantic import StrictBool
from ..core import DAYS_PER_YEAR, N_, Array, Model, Progress, advanced_key, runoff_to_flow_m3s, study_key
from ..models.forcing import Forcing
from ..models.nreca import NrecaParameters, Stores, simulate, spin_up
from ..records import Climate, Records, monthly_normals_mm
from ..study import Study
from .shared import FlowEstimate, Method, Parameter, ParameterSets, Prior, needs, parse_options, rainfall_runoff

# The paper's ranges, for a catchment of which nothing else is known.
PSUB_BY_SOIL = {"thin": 0.2, "average": 0.6, "permeable": 0.8}
MONTHLY_GWF_BY_DRY_SEASON_FLOW = {"weak": 0.9, "average": 0.5, "strong": 0.2}
SEASONALITY_INDEX_LIMIT = 0.4  # the index of Walsh and Lawler (1981), above which there is a drier season

_Soil = Literal["thin", "average", "permeable"]
_SOILS = {
    "thin": N_("thin soil, clay or bare rock: rain runs off"),
    "average": N_("average, or not known"),
    "permeable": N_("deep or porous: rain soaks in"),
}
_Flow = Literal["weak", "average", "strong"]
_FLOWS = {
    "weak": N_("it soon shrinks to a trickle"),
    "average": N_("average, or not known"),
    "strong": N_("it keeps flowing well"),
}
_Objective = Literal["log-flow", "correlation"]
_OBJECTIVES = {
    "log-flow": N_("the percentage errors of the flows (recommended)"),
    "correlation": N_("correlation alone, as in the paper"),
}


class Options(Model):
    soil: _Soil = study_key(N_("What is the ground like?"), choices=_SOILS, default="average")
    dry_season_flow: _Flow = study_key(N_("How is the stream in the dry season?"), choices=_FLOWS, default="average")
    thin_vegetation: StrictBool = study_key(N_("The vegetation is thin"), default=False)
    rain_regime: Literal["all-year", "seasonal"] | None = advanced_key(
        N_("When does it rain?"),
        blank=N_("judged from the rain record"),
        choices={"all-year": N_("all year"), "seasonal": N_("in a wet season")},
    )
    objective: _Objective = advanced_key(N_("Fit the model by"), choices=_OBJECTIVES, default="log-flow")


def nominal_mm(rain_mm_a_year: float, seasonal: bool, thin_vegetation: bool = False) -> float:
    """Return the soil storage index NOMINAL = 100 + C P, for the mean annual rain P in mm.

    C is 0.25 for seasonal rain and otherwise 0.2. Thin vegetation takes off 25%. Source: Reichl and Hack (2017), Eq. 3.
    """
    return (100 + (0.25 if seasonal else 0.2) * rain_mm_a_year) * (0.75 if thin_vegetation else 1)


def parameter_priors(climate: Climate, options: Options) -> dict[str, Prior]:
    """Return each parameter's prior: centred on the paper's estimate, and wide enough for a dozen gaugings to move."""
    normals_mm = monthly_normals_mm(climate.rain)
    is_uneven = np.nanmean(abs(normals_mm - np.nanmean(normals_mm))) > SEASONALITY_INDEX_LIMIT * np.nanmean(normals_mm)
    seasonal = options.rain_regime == "seasonal" if options.rain_regime else bool(is_uneven)
    mm_per_day = climate.rain.values[climate.usable].sum() / climate.rain.days[climate.usable].sum()
    nominal = nominal_mm(float(mm_per_day * DAYS_PER_YEAR), seasonal, options.thin_vegetation)
    gwf = 1 - (1 - MONTHLY_GWF_BY_DRY_SEASON_FLOW[options.dry_season_flow]) ** (12 / DAYS_PER_YEAR)
    return {
        "nominal_mm": Prior(centre=nominal, spread=0.7, low=nominal / 12, high=nominal * 8),
        "psub": Prior(centre=PSUB_BY_SOIL[options.soil], spread=1.0, low=0.02, high=0.99, scale="odds"),
        "gwf": Prior(centre=gwf, spread=1.0, low=0.0005, high=0.5),
        "rain_factor": rainfall_runoff.RAIN_FACTOR_PRIOR,
    }


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the flows of NRECA at the time step of the rain, calibrated to any measured flows."""
    climate = rainfall_runoff.climate_with_evaporation(study, records)
    options, forcing, area_km2 = parse_options(study, Options), Forcing.of(climate), study.site.area_km2
    assert area_km2

    def flows_m3s(values: ParameterSets, steps: int) -> Array:
        """Return NRECA's flows over the first `steps`, by step and parameter set, spinning up stores not given."""
        soil, groundwater = values.pop("soil_start_mm", None), values.pop("groundwater_start_mm", None)
        sets = NrecaParameters(**values)
        if soil is None or groundwater is None:
            settled = spin_up(forcing, sets)
            soil = settled.soil_mm if soil is None else soil
            groundwater = settled.groundwater_mm if groundwater is None else groundwater
        runoff = simulate(forcing[:steps], sets, Stores(soil, groundwater))[0]
        runoff *= runoff_to_flow_m3s(np.ones(1), area_km2, forcing.days[:steps])[:, None]  # in place, to save memory
        return runoff

    priors, by_correlation = parameter_priors(climate, options), options.objective == "correlation"
    return rainfall_runoff.model_estimate(study, records, flows_m3s, priors, progress, by_correlation)


METHOD = Method(
    name="nreca",
    title=N_("NRECA water balance"),
    summary=N_("Turns rain and evaporation into flow through a soil and a groundwater store, fitted to your gaugings."),
    source=N_("Reichl and Hack (2017), Water 9, 572, after Crawford and Thurin (1981)."),
    needs=(needs.area, needs.rain, needs.evaporation),
    run=run,
    parameters=(
        Parameter("nominal_mm", N_("Soil storage, NOMINAL"), "mm", low=1, high=30_000),
        Parameter("psub", N_("Share that reaches the groundwater, PSUB"), "", low=0, high=1),
        Parameter("gwf", N_("Share of the groundwater released each day, GWF"), "", low=1e-5, high=1),
        rainfall_runoff.RAIN_FACTOR,
        Parameter("soil_start_mm", N_("Water in the soil at the start"), "mm", low=0, high=60_000),
        Parameter("groundwater_start_mm", N_("Groundwater at the start"), "mm", low=0, high=60_000),
    ),
    options=Options,
    suits=rainfall_runoff.suits,
    models_catchment=True,
)
