"""The method for a flow that is already known: one figure, twelve monthly means, or points of a duration curve."""

from dataclasses import replace
import numpy as np
from ..core import N_, Array, Message, Notice, Progress, Severity, Symptom, rounded
from ..curves.duration import EXCEEDANCE_PCT, DurationCurve, equal_time_flows_m3s, normal_scores
from ..records import REFERENCE_YEAR, Records, typical_year
from ..records.prepare import transfer_to_intake
from ..records.unit_errors import GivenFlows
from ..records.water_balance import balance_notices
from ..study import FlowRecord, KnownFlow, Study
from ..study.from_map import with_gauged_area
from ..study.moves import with_flow_beside_gaugings
from .shared import FlowEstimate, Input, Method, requires

WET_END_PCT, DRY_END_PCT = 30, 90
# Of the measured to the given flow, or the inverse. They are judgements.
CAUTION_RATIO, SERIOUS_RATIO, WRONG_KNOWN_FLOW_RATIO = 1.2, 2, 10
_KNOWN_FLOW = Message("the flow itself: one figure, twelve monthly means or points of a curve")


def with_constant_flow(study: Study, intake_m3s: float) -> Study:
    """Return the study with this one known flow, placed where its record, or else its gaugings, were taken."""
    placed = with_gauged_area(study)
    measured = placed.flow or placed.gaugings
    own_km2 = measured.area_km2 if measured else None
    gauged_m3s = intake_m3s / study.site.to_intake(own_km2)
    figures = dict.fromkeys(KnownFlow.model_fields) | {"constant_m3s": rounded(gauged_m3s, 3)}
    if study.flow:
        return study.changed(flow=study.flow.changed(**figures))
    return with_flow_beside_gaugings(study.changed(flow=FlowRecord(area_km2=own_km2).changed(**figures)))


def interpolate_curve(shares_pct: Array, flows_m3s: Array) -> DurationCurve:
    """Return the duration curve through these points, linear on log-probability axes, or on plain ones down to zero.

    It is level before the first point and keeps falling after the last, so that neither end overstates the flow.
    """
    curve_z, z = normal_scores(EXCEEDANCE_PCT), normal_scores(shares_pct)
    wet = flows_m3s > 0
    logs = np.interp(curve_z, z[wet], np.log(flows_m3s[wet]))
    if wet.all():
        logs += np.maximum(curve_z - z[-1], 0) * np.log(flows_m3s[-1] / flows_m3s[-2]) / max(z[-1] - z[-2], 1e-9)
        return DurationCurve(np.exp(logs))
    is_drying = shares_pct[wet][-1] < EXCEEDANCE_PCT
    return DurationCurve(np.where(is_drying, np.interp(EXCEEDANCE_PCT, shares_pct, flows_m3s), np.exp(logs)))


def known_flow_estimate(known: KnownFlow, factor: float = 1.0) -> FlowEstimate:
    """Return the duration curve and mean in m3/s of the flow, monthly means or curve given, times `factor`."""
    if known.curve_m3s:
        shares_pct, flows_m3s = np.array([(float(share), flow) for share, flow in known.curve_m3s.items()]).T
        curve = interpolate_curve(shares_pct, factor * flows_m3s)
        basis = Message("The curve is drawn through the points given.")
        first_pct, last_pct = shares_pct[[0, -1]]
        notices = []
        if first_pct > WET_END_PCT:
            notices.append(Notice.caution("known_curve_lacks_high_flow", share=first_pct))
        if last_pct < DRY_END_PCT and flows_m3s[-1]:
            notices.append(Notice.caution("known_curve_lacks_low_flow", share=last_pct))
        mean_m3s = float(equal_time_flows_m3s(curve.flow_m3s).mean())
        return FlowEstimate(curve, mean_m3s, basis=basis, notices=tuple(notices), is_given=True)
    by_month_m3s = factor * np.array(known.monthly_m3s or [known.constant_m3s] * 12)
    if known.monthly_m3s:
        basis = Message("Each month's mean flow holds for the whole month.")
        notice = Notice.caution("known_monthly_means")
    else:
        basis = Message("The flow given holds all year.")
        notice = Notice.caution("known_constant_flow")
    flows = typical_year(by_month_m3s)
    return FlowEstimate.of(flows, basis=basis, notices=(notice,), dated_step=None, is_given=True)


def _measured_notices(estimate: FlowEstimate, records: Records) -> list[Notice]:
    """Return a notice that compares any measured flows with their month's given flow, or the given curve's range."""
    ratios = []
    for measured in filter(None, (records.gaugings, records.flow)):
        flows_m3s, months = measured.values[measured.present], measured.months[measured.present]
        given_m3s = np.clip(flows_m3s, estimate.curve.at(99), estimate.curve.at(1))
        if estimate.flows:
            given_m3s = estimate.flows.values[np.searchsorted(REFERENCE_YEAR.months, months)]
        floor_m3s = 1e-4 * estimate.mean_flow_m3s
        ratios += ((flows_m3s + floor_m3s) / (given_m3s + floor_m3s)).tolist()
    if not ratios:
        return []
    ratio = float(np.median(ratios))
    factor_apart = max(ratio, 1 / ratio)
    if factor_apart <= CAUTION_RATIO:
        return [Notice.note("measurements_only_check_known_flow")]
    severity = Severity.SERIOUS if factor_apart > SERIOUS_RATIO else Severity.CAUTION
    key = "flow" if factor_apart > WRONG_KNOWN_FLOW_RATIO else None
    return [Symptom.of("measurements_contradict_known_flow", severity, key, ratio=ratio)]


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the known flow moved to the intake, checked against the water balance and any measured flows."""
    assert study.flow
    notices: list[Notice] = []
    area_km2 = study.site.area_km2
    unit_flow = REFERENCE_YEAR.with_values(REFERENCE_YEAR.values + 1)
    moved = transfer_to_intake(unit_flow, study.flow.area_km2, area_km2, Message("Known flow"), notices)
    estimate = known_flow_estimate(study.flow, moved.mean())
    if area_km2 and not study.flow.constant_m3s:  # a spring or a canal draws on more land than lies above it
        key = "flow.curve_m3s" if study.flow.curve_m3s else "flow.monthly_m3s"
        mean = moved.with_values(REFERENCE_YEAR.values + estimate.mean_flow_m3s)
        notices += balance_notices(study, records, [GivenFlows(key, mean, area_km2)])
    notices += _measured_notices(estimate, records)
    return replace(estimate, notices=(*estimate.notices, *notices), inputs_used=Input.KNOWN_FLOW)


METHOD = Method(
    name="known",
    title=N_("A flow that you already know"),
    summary=N_("Takes one figure, twelve monthly means or points of a duration curve. It needs no rain and no area."),
    source=N_("The user's own figures."),
    needs=(requires(_KNOWN_FLOW, lambda study: study.flow and study.flow.is_known),),
    run=run,
)
