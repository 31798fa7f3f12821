"""Machhkhand's seasonal regression, which fills and extends a flow record from a reference gauge."""

from typing import Annotated
import numpy as np
from pydantic import Field, StrictBool, StrictInt
from ...core import N_, InputError, Message, Model, Progress, Series, advanced_key, study_key
from ...records.records import Records
from ...study import Study
from ..shared import FlowEstimate, Input, Method, Parameter, needs, neighbour_pairs, parse_options
from ..shared.neighbour_pairs import GOOD_R, Pairs, align_records, cleaned_record, correlation_notices
from .diagnostics import MODEL_TITLES, filling_diagnostics, filling_notices
from .filled_record import Filling, ModelName
from .seasonal_model import Gauges, Seasons, suggested_seasons

MIN_SHARED_DAYS, AMPLE_SHARED_DAYS = 330, 3 * 365
ROUNDING_TOLERANCE = 1e-9  # relative: flows are scaled to the intake and back

_Months = Annotated[tuple[Annotated[StrictInt, Field(ge=1, le=12)], ...] | None, Field(min_length=1, max_length=6)]


class Options(Model):
    upstream: StrictBool = study_key(
        N_("The record is from upstream of the neighbouring gauge, on the same river"),
        help=N_("Flows above that gauge's are then impossible, and are left out."),
        default=False,
    )
    season_starts: _Months = study_key(
        N_("First month of each season"),
        help=N_("Up to six months, as numbers: 3; 6; 10; 12."),
        blank=N_("judged from the flows"),
    )
    model: ModelName | None = advanced_key(N_("Fill the gaps with"), blank=N_("the better model"), choices=MODEL_TITLES)


def _shared_days(y: Series, x: Series) -> float:
    return float(y.days[y.present & x.present].sum())


def _missing_overlap(y: Series, x: Series) -> Message | None:
    """Return what to add if the aligned record y and reference x share too few days, or x is constant, or None."""
    if (days := _shared_days(y, x)) < MIN_SHARED_DAYS:
        template = N_("at least {minimum} days in both the flow record and the neighbouring gauge (they share {days})")
        return Message(template, minimum=MIN_SHARED_DAYS, days=int(days))
    return None if np.ptp(x.values[y.present & x.present]) else Message("a neighbouring gauge whose flow varies")


def _needs_overlap(study: Study) -> Message | None:
    """Return what to add if the study's record cannot be regressed on its neighbouring gauge, or else None."""
    flow, donor = cleaned_record(study.flow_record), cleaned_record(study.donor)
    if flow is None and not needs.flow_record(study):
        return Message("usable flows in the record on this stream")
    return _missing_overlap(*align_records(flow, donor)) if flow and donor else None


def _suits(study: Study) -> bool:
    """Return whether the records correlate well and share three years and at least half of the neighbour's days."""
    flow, donor = cleaned_record(study.flow_record), cleaned_record(study.donor)
    if flow is None or donor is None:
        return False
    ample = max(AMPLE_SHARED_DAYS, donor.days[donor.present].sum() / 2)
    return _shared_days(*align_records(flow, donor)) >= ample and Pairs(donor, None, flow).log_r >= GOOD_R


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the flow record at the intake, with its gaps filled from the neighbouring gauge."""
    options = parse_options(study, Options)
    assert study.flow_record
    assert study.donor
    assert records.flow
    assert records.donor
    to_intake = study.site.to_intake(study.flow_record.area_km2)
    at_intake, reference = align_records(records.flow, records.donor)
    gauged = at_intake.with_values(at_intake.values / to_intake)
    own_km2, reference_km2 = study.flow_record.area_km2 or study.site.area_km2, study.donor.area_km2
    if options.upstream and own_km2 and reference_km2 and own_km2 > reference_km2:
        message = Message(
            "The record cannot be from upstream of the neighbouring gauge, since its catchment is the larger. "
            "Correct the areas, or do not mark it as upstream."
        )
        raise InputError(message, "method.options.upstream")
    exceeds = options.upstream & (gauged.values > reference.values * (1 + ROUNDING_TOLERANCE))
    kept = gauged.with_values(np.where(exceeds, np.nan, gauged.values))
    if _missing_overlap(kept, reference):
        message = Message(
            "So many flows in the record exceed those at the neighbouring gauge that too few are left. Check the "
            "units of both, and whether the record is really from upstream."
        )
        raise InputError(message, "method.options.upstream")
    impossible = gauged.with_values(np.where(exceeds, gauged.values, np.nan))

    starts = options.season_starts
    seasons = Seasons(tuple(sorted(set(starts)))) if starts else suggested_seasons(reference)
    gauges = Gauges(y=kept, x=reference, seasons=seasons, upstream=options.upstream)
    filling = Filling(gauges, options.model, study.method.parameters.get("threshold_m3s"), progress)

    modelled = reference.with_values(to_intake * filling.predicted_m3s)
    threshold_m3s, line = filling.unit.best.threshold_m3s, filling.unit.best.line
    template = N_("{measured:,} {step} flows were measured, and {filled:,} filled from the neighbour ({model}).")
    counts = {"measured": int(kept.present.sum()), "filled": int(filling.filled.sum())}
    basis = Message(template, step=kept.step.label, model=Message(MODEL_TITLES[filling.chosen]), **counts)
    return FlowEstimate.of(
        reference.with_values(np.where(kept.present, at_intake.values, modelled.values)),
        modelled=modelled,
        parameters={"threshold_m3s": threshold_m3s, "intercept_m3s": line.intercept_m3s, "slope": line.slope},
        basis=basis,
        diagnostics=lambda: filling_diagnostics(filling, impossible, to_intake, suggested=not starts),
        notices=(*correlation_notices(Pairs(reference, None, kept).log_r), *filling_notices(filling, impossible)),
        inputs_used=Input.FLOW_RECORD | Input.NEIGHBOUR,
    )


METHOD = Method(
    name="seasonal-regression",
    title=N_("Gaps filled from a neighbouring gauge"),
    summary=N_("Fills and extends this stream's flow record from a longer one nearby, season by season."),
    source=N_("P. Machhkhand, on modular regression models for flow prediction at the Alaknanda HEP intake."),
    needs=(needs.flow_record, needs.donor_record, neighbour_pairs.needs_long_donor, _needs_overlap),
    run=run,
    parameters=(Parameter("threshold_m3s", N_("Low-flow threshold of Model 2"), "m³/s", low=0, high=300_000),),
    options=Options,
    suits=_suits,
)
