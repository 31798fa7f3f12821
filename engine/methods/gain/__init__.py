"""The linear (SLM) and sigmoid (SVM) gain models of Vinagre, Blanco and Mesquita (2011): flow from rain alone."""

from dataclasses import replace
from functools import partial
import numpy as np
from ...core import FLOW, N_, InputError, Message, Notice, Progress, Series, coarsest, sub_progress, with_progress
from ...records.records import Climate, Records
from ...study import Study
from ..shared import FlowEstimate, Input, Method, Parameter, needs, parse_options, rainfall_runoff
from . import periods
from .diagnostics import gain_diagnostics, gain_notices
from .models import fit_linear, rain_blocks
from .periods import MEMORY, Options, flows_with_rain, measured_years, needs_shared_dates
from .search import MAX_COEFFICIENT, MEMORIES_DAYS, Fitter, Trial, best_trial, fit_refined_sigmoid

MIN_SUITABLE_YEARS = 0.95  # every season has been measured, except for a short gap
GAIN_UNIT = N_("m³/s per mm/day")
INPUTS_USED = Input.RAIN_RECORD | Input.FLOW_RECORD


def run_gain_model(fitter: Fitter, study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the flows that a gain model gives over the whole rain record, once `fitter` has calibrated it."""
    options, climate = parse_options(study, Options), rainfall_runoff.require_climate(records)
    fixed = dict(study.method.parameters)
    rain, flow = _rain_and_flow(climate, records.flow)
    calibration, validation = periods.split_record(flow, options)
    if not flow.values[calibration].any():
        text = Message("The stream is dry throughout the calibration period. Choose a period in which it flows.")
        raise InputError(text, "method.options.calibration_start")
    memories = [fixed.pop(MEMORY.name)] if MEMORY.name in fixed else map(float, MEMORIES_DAYS)
    rains = {days: rain_blocks(climate.rain, flow, days, options.blocks) for days in memories}

    shorter = periods.shortened_periods(flow, calibration) if len(validation) else []
    tested = [calibration, *(period for period in shorter if flow.values[period].any())]
    whole_record = [np.union1d(calibration, validation)] if len(validation) and options.final_fit == "both" else []
    calibrations = [*tested, *whole_record]
    searches = []  # for each period, a model fitted with each memory
    for done, period in enumerate(calibrations):
        stage = sub_progress(progress, done / len(calibrations), (done + 1) / len(calibrations))
        searches.append([Trial(flow, period, days, rains[days], fitter, fixed) for days in with_progress(rains, stage)])
    by_length = [best_trial(search) for search in searches[: len(tested)]]
    final_search = searches[-1 if whole_record else 0]
    final = best_trial(final_search)

    flows = rain.with_values(np.where(rain.present, final.flows_m3s(), np.nan))
    first, last = periods.date_range(flow, final.period)
    template = N_("The weights and any parameters not fixed were fitted to the flows from {first} to {last}.")
    basis = Message(template, first=first, last=last)
    notices = list(rainfall_runoff.catchment_notices(study, climate.temperature_c))
    notices += gain_notices(final, by_length[0], validation)
    if fitter is fit_linear:
        notices.append(Notice.caution("linear_gain_is_rough"))
    values = {MEMORY.name: final.memory_days} | final.model.values
    shown = partial(gain_diagnostics, final_search, by_length, validation)
    return FlowEstimate.of(
        flows, notices, modelled=flows, parameters=values, basis=basis, diagnostics=shown, inputs_used=INPUTS_USED
    )


def _rain_and_flow(climate: Climate, record: Series | None) -> tuple[Series, Series]:
    """Return the rain in mm and the flow in m3/s at the coarser of their steps, both NaN in the rain's long gaps."""
    step = coarsest(climate.rain.step, record.step) if record else climate.rain.step
    rain = climate.usable_rain.totals(step)
    measured = record.means(step).at(rain.times) if record else np.nan
    flow = rain.with_values(np.where(rain.present, measured, np.nan))
    shared = np.flatnonzero(flow.present)
    if not periods.can_calibrate(flow, shared):
        template = N_(
            "The flow record must share at least {days} days and {count} usable values with the rain record, and it "
            "shares {found} values. Check the dates of both, or choose another method."
        )
        days, count = periods.MIN_CALIBRATION_DAYS, periods.MIN_CALIBRATION_FLOWS
        raise InputError(Message(template, days=days, count=count, found=len(shared)), "flow")
    if not rain.values[shared].any():
        raise InputError(Message("No rain fell while the flow was measured. Check how the rain file was read."), "rain")
    if not flow.values[shared].any():
        raise InputError(Message("Every measured flow is zero. Check how the flow file was read."), "flow")
    return rain, flow


def _suits_sigmoid(study: Study) -> bool:
    """Return whether about a year of flows overlaps the rain, on a stream with no snow or large lake."""
    shared = flows_with_rain(study)
    return bool(shared and measured_years(*shared) >= MIN_SUITABLE_YEARS and rainfall_runoff.suits(study))


LINEAR = Method(
    name="linear-gain",
    title=N_("Linear gain on the rain"),
    summary=N_("Takes the flow as a fixed share of the recent rain, fitted to your flow record. A rough first check."),
    source=N_("Vinagre, Blanco and Mesquita (2011), J. Hydrol. Hydromech. 59(3)."),
    needs=(needs.rain, needs.flow_record, needs_shared_dates),
    run=partial(run_gain_model, fit_linear),
    parameters=(MEMORY, Parameter("gain", N_("Flow for each mm/day of rain, G"), GAIN_UNIT, low=1e-9, high=1e6)),
    options=Options,
    suits=lambda study: False,
)
SIGMOID = replace(
    LINEAR,
    name="sigmoid-gain",
    title=N_("Sigmoid gain on the rain"),
    summary=N_("Extends 18 months or more of flow record over the whole rain record, with no need of evaporation."),
    run=partial(run_gain_model, fit_refined_sigmoid),
    parameters=(
        MEMORY,
        Parameter("base_flow_m3s", N_("Base flow, Qb"), FLOW, low=0, high=1e6),
        Parameter("gain", N_("Maximum flow for each mm/day of rain, G"), GAIN_UNIT, low=1e-9, high=1e6),
        Parameter("intercept", N_("Intercept of the sigmoid"), "", low=-MAX_COEFFICIENT, high=MAX_COEFFICIENT),
        Parameter("slope", N_("Slope of the sigmoid"), "", low=-MAX_COEFFICIENT, high=MAX_COEFFICIENT),
    ),
    suits=_suits_sigmoid,
)
