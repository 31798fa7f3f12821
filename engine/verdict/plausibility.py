"""Checks that the size of the flows is plausible for the catchment, its rain, the measurements and the plant."""

import math
from collections.abc import Iterator
import numpy as np
from ..core import N_, WATER_UNIT_WEIGHT_KN_M3, FlowText, Joined, Message, NumberText, Series, Step, hydraulic_power_kw
from ..core.notices import Diagnosis, Notice, Severity, Symptom, Weakness
from ..core.units import DAYS_PER_YEAR, flow_to_runoff_mm
from ..methods.shared.regional.site_parameters import MAX_RUNOFF_MM
from ..records import RainBasis, Records
from ..records.unit_errors import ErrorFactors, describe_unit_errors, diagnose_unit_errors, range_misfit
from ..records.water_balance import flow_unit_errors, runoff_misfit
from ..study import Study

# These are judgements, well beyond the gauged rivers of tests/benchmarks/weaknesses.py.
MAX_MEAN_TO_MEASURED, MAX_MEAN_TO_ONE_SEASON = 10, 100  # the mean flow over the highest that was measured
MAX_RUNOFF_TO_ATLAS_RAIN = 1.5  # the atlas misses much of the rain on small mountain catchments
SEASON_MONTHS = 6  # flows of no more months than this may all be of the dry season
MIN_VISITS, MIN_GAUGED_MONTHS = 6, 4  # from which gaugings show how much a stream varies
STAGE_LOG_SD, GAUGED_STAGE_LOG_SD = 0.4, 0.3  # standard deviations of log flow; the median river has 0.9 and 0.75
STAGE_RUNOFF_MISFIT = 2.0  # two standard deviations of the runoff

TYPICAL_EFFICIENCY = 7.0 / WATER_UNIT_WEIGHT_KN_M3  # about 71%, from the rule of thumb P = 7 Q H in kW
PENSTOCK_VELOCITY_M_S = 2.0
# Each holds the low and high ends of a plausible range, and the spread in logs outside it. They are judgements.
MEAN_TO_DESIGN_FLOW = (0.5, 3.0, 0.65)
POWER_KW = (1.0, 3000.0, 0.45)
GAUGED_M3S = (0.001, 15.0, 0.55)  # more cannot be waded
RECORDED_M3S = (0.001, 100.0, 0.55)


def mean_flow_notices(mean_m3s: float, area_km2: float | None, measured: list[Series]) -> list[Notice]:
    """Return a serious warning if no catchment of this area gives the mean flow, or it far exceeds all measured."""
    mean = FlowText(mean_m3s)
    if area_km2 and (runoff_mm := flow_to_runoff_mm(mean_m3s, area_km2, DAYS_PER_YEAR)) > MAX_RUNOFF_MM:
        return [
            Symptom.serious(
                "impossible_runoff", "method.name", mean=mean, runoff=NumberText(runoff_mm), area=NumberText(area_km2)
            )
        ]
    flows_m3s = np.concatenate([np.empty(0), *(series.values[series.present] for series in measured)])
    months = {month for series in measured for month in series.months[series.present].tolist()}
    max_ratio = MAX_MEAN_TO_MEASURED if len(months) > SEASON_MONTHS else MAX_MEAN_TO_ONE_SEASON
    # A stream that dries up may carry nearly all of its water in floods that no visit saw.
    if not flows_m3s.all():
        max_ratio *= MAX_MEAN_TO_MEASURED
    if not flows_m3s.any() or mean_m3s <= max_ratio * flows_m3s.max():
        return []
    return [
        Symptom.serious(
            "mean_far_above_measurements", "method.name", mean=mean, times=NumberText(mean_m3s / flows_m3s.max(), 2)
        )
    ]


def excess_runoff_notices(record: Series, area_km2: float | None, records: Records, key: str) -> Iterator[Notice]:
    """Yield a warning if the water balance found the record unusual, and it carries off more than the rain.

    An excess alone is no flaw, since mountains get more rain than the valleys where it is measured.
    """
    is_unusual = any(isinstance(notice, Symptom) and notice.key == key for notice in records.notices)
    allowance = MAX_RUNOFF_TO_ATLAS_RAIN if records.rainfall.basis is RainBasis.ATLAS else 1
    rain_mm = allowance * (records.rainfall.yearly_mm or 0)
    runoff_mm = flow_to_runoff_mm(record.mean(), area_km2, DAYS_PER_YEAR) if area_km2 else 0
    if is_unusual and rain_mm and runoff_mm > rain_mm:
        yield Weakness.caution("record_runoff_exceeds_rain", key)


def stage_as_flow_notices(study: Study, records: Records, key: str) -> Iterator[Notice]:
    """Yield a warning that the flows under this key may be water levels: too steady, and of an unlikely runoff."""
    given = next((flows for flows in records.given_flows if flows.key == key and flows.has_unit), None)
    if not given or not given.mean_m3s or key == "stage":
        return
    flows = given.flows
    is_spot = flows.step is Step.SPOT
    values, months = flows.values[flows.present], np.unique(flows.months[flows.present])
    if len(values) < MIN_VISITS or len(months) < (MIN_GAUGED_MONTHS if is_spot else SEASON_MONTHS + 1):
        return
    is_steady = np.log(values + 0.05 * values.mean()).std() < (GAUGED_STAGE_LOG_SD if is_spot else STAGE_LOG_SD)
    if is_steady and runoff_misfit(study, records, given) >= STAGE_RUNOFF_MISFIT:
        yield Weakness.caution("flows_may_be_water_levels", key)


def size_notices(study: Study, records: Records) -> list[Notice]:
    """Return, if no catchment area is known, a diagnosis of a wrong flow unit, or a caution that nothing checks it.

    With an area it returns nothing, since a small plant may stand on a large river.
    """
    measured = [given for given in records.given_flows if given.key != "donor" and given.mean_m3s > 0]
    diagnosed_keys = {notice.key for notice in records.notices if isinstance(notice, Diagnosis)}
    if not measured or any(given.area_km2 or given.key in diagnosed_keys for given in measured):
        return []
    longest = max(measured, key=lambda given: given.flows.present.sum())
    plant = study.plant
    design_m3s = plant.design_flow_m3s if plant else None
    if plant and plant.penstock_diameter_m and not design_m3s:
        design_m3s = PENSTOCK_VELOCITY_M_S * math.pi / 4 * plant.penstock_diameter_m**2

    def misfit(errors: ErrorFactors) -> float:
        """Return a dimensionless penalty for how implausible the flow's size is, given these errors of unit."""
        flow_m3s = longest.flow_m3s(errors)
        total = range_misfit(flow_m3s, *(GAUGED_M3S if longest.key == "gaugings" else RECORDED_M3S))
        if design_m3s:
            total += range_misfit(flow_m3s / design_m3s, *MEAN_TO_DESIGN_FLOW)
        elif plant:
            total += range_misfit(hydraulic_power_kw(flow_m3s, plant.gross_head_m, TYPICAL_EFFICIENCY), *POWER_KW)
        return total

    with_unit = sum(given.has_unit for given in measured)
    candidates = [error for error in flow_unit_errors(measured) if len(error.keys) == with_unit]
    if not (causes := next(diagnose_unit_errors(candidates, misfit), None)):
        return [Notice.caution("flow_size_unchecked", "site.area_km2")]
    flow = FlowText(longest.mean_m3s)
    if design_m3s:
        template = N_("The measured flows are about {flow}, but the design flow or the penstock suits {intake}.")
        finding = Message(template, flow=flow, intake=FlowText(design_m3s))
    elif plant:
        power = NumberText(hydraulic_power_kw(longest.mean_m3s, plant.gross_head_m, TYPICAL_EFFICIENCY), 2)
        template = N_("The measured flows are about {flow}, which under this head would give {power} kW.")
        finding = Message(template, flow=flow, power=power)
    else:
        finding = Message("The measured flows are about {flow}, which few streams for a small plant have.", flow=flow)
    remedy = Message("If the flows are right, give the catchment area, which will show it.")
    explanation = Joined([finding, describe_unit_errors(causes), remedy])
    return [Diagnosis("flow_size_suggests_wrong_unit", Severity.SERIOUS, explanation, longest.key)]
