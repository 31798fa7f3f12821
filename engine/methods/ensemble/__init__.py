"""The default method: many runs of a daily model, weighted by the measured flows and then bias-corrected.

The stages are weather, members, posterior, features, correction and hydrograph, each a module. A member is one model
run. A "log flow" is ln(1 + flow / floor), as `posterior.LogScale` defines it, and the "knots" are the 13 exceedance
percentages of `members.KNOT_PCT`. The method is Headrace's own, and docs/methods/ensemble.md gives its equations.

Constants are judgements unless they say otherwise. The correction was trained with them, so a change to one that
feeds the features needs a new run of packaging/learning/learn.py.
"""

import numpy as np
from ...core import N_, InputError, Message, Progress, Series, Step, sub_progress
from ...records import RainBasis, Records
from ...study import Study
from ..shared import AtlasUse, FlowEstimate, Input, Method, needs, rain_from_atlas, rainfall_runoff
from .advice import best_times_to_gauge
from .correction import Extrapolation, correct_curve, load_weights
from .diagnostics import leave_one_out
from .features import base_curve, network_features
from .hydrograph import Hydrograph
from .members import run_members
from .neighbour import fit_neighbour
from .notices import describe_basis, ensemble_notices
from .posterior import weigh_members
from .weather import build_weather

ALWAYS_USED = Input.GAUGINGS | Input.FLOW_RECORD | Input.RAIN_RECORD | Input.LONG_TERM_RAIN


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the ensemble's duration curve and daily flows at the intake, in m3/s, with their 90% ranges."""
    site, fixed = study.site, study.method.parameters
    measured = records.measurements()
    weather = build_weather(site, records)
    has_record = records.climate and records.climate.usable.any()
    if not (measured or has_record) and records.rainfall.basis is RainBasis.NOTHING:
        if study.flow_record:
            raise InputError(Message("The flow record has no usable values. Check how its file was read."), "flow")
        rainfall_runoff.require_climate(records)  # raises the error for unusable rain
    if not (site.area_km2 or measured.flow_m3s.any()):
        message = Message("Every measured flow is zero, so nothing shows the stream's size. Give the catchment area.")
        raise InputError(message, "site.area_km2")

    range_m = study.site_map.catchment.range_m if study.site_map and study.site_map.catchment else None
    record_factor = records.rainfall.short_record_factor  # the user's rain factor applies to the record as read
    fixed_factor = fixed["rain_factor"] / record_factor if "rain_factor" in fixed else None
    run_progress = sub_progress(progress, 0, 0.8)
    members = run_members(weather, load_weights()["scores"], fixed_factor, run_progress, height_range_m=range_m)
    posterior = weigh_members(members, measured, site.area_km2)
    progress(0.85)
    neighbour = fit_neighbour(records.donor, posterior)
    extrapolation = Extrapolation(site, posterior, has_neighbour=neighbour is not None)
    features = network_features(site, records, posterior, neighbour)
    curve = correct_curve(base_curve(posterior, neighbour), features, extrapolation.trust, extrapolation.widening)
    hydrograph = Hydrograph(posterior, neighbour, curve, site.dries_up)
    progress(0.92)

    flows = hydrograph.flows
    is_gauging = posterior.fitted.is_gauging
    has_daily_rain = posterior.replicates.recorded & (weather.record_step is Step.DAY)
    usual_m3s = posterior.scale.flow_m3s(posterior.predicted)
    predicted_m3s = np.where(has_daily_rain, flows.at(posterior.fitted.times), usual_m3s)
    snow_from_atlas = [AtlasUse.SNOW_TEMPERATURES] if weather.has_snow and records.temperature_is_from_atlas else []
    hindcast = None
    if weather.is_synthetic and weather.record_step:  # a short rain record has its own days among the synthetic ones
        real = weather.recorded
        hindcast = Series.of(Step.DAY, flows.times[real], flows.values[real]).means(weather.record_step)
    return FlowEstimate(
        curve=hydrograph.curve,
        mean_flow_m3s=flows.mean(),
        flows=flows,
        modelled=hindcast if weather.is_synthetic else flows,
        parameters={"rain_factor": posterior.rain_factor * record_factor} | fixed,
        basis=describe_basis(posterior),
        flow_band=hydrograph.band_m3s,
        likely_curves=hydrograph.likely_m3s,
        diagnostics=leave_one_out(posterior, sub_progress(progress, 0.92, 1)),
        notices=tuple(ensemble_notices(study, records, posterior, neighbour, extrapolation)),
        dated_step=None if weather.is_synthetic else weather.record_step,
        hindcast=hindcast,
        from_atlas=(*rain_from_atlas(records), *snow_from_atlas),
        expected_at_gaugings_m3s=predicted_m3s[is_gauging],
        weather_known_at_gaugings=has_daily_rain[is_gauging],
        advice=best_times_to_gauge(posterior, hydrograph),
        inputs_used=ALWAYS_USED | Input.NEIGHBOUR if neighbour else ALWAYS_USED,
        extrapolated=bool(extrapolation.out_of_range) or not site.area_km2,
    )


def _suits(study: Study) -> bool:
    can_model_snow = bool(study.site.atlas_climate or (study.temperature and study.temperature.has_seasons))
    return not study.site.large_lakes and (not study.site.snow_fed or can_model_snow)


METHOD = Method(
    name="ensemble",
    title=N_("Ensemble of models"),
    summary=N_("Weights hundreds of model runs by their fit to whatever data you have, and gives a 90% range."),
    source=N_("Headrace's own weighting of a daily soil and groundwater model, bias-corrected on 1,300 gauged rivers."),
    needs=(needs.flows_or_rain, needs.unless_measured(needs.area), needs.unless_measured(needs.evaporation)),
    run=run,
    parameters=(rainfall_runoff.RAIN_FACTOR,),
    suits=_suits,
    models_catchment=True,
)
