"""The power-law duration curve of Viola, Noto, Cannarozzo and La Loggia (2011), from a record or a region."""

from collections.abc import Mapping
from functools import partial
import numpy as np
from ..core import FLOW, N_, Array, InputError, LazyText, Message, Notice, Progress
from ..curves.duration import EXCEEDANCES, DurationCurve, coverage_notices
from ..records.records import Records
from ..study import Study
from .shared import MIN_CURVE_VALUES, FlowEstimate, Input, Method, Parameter
from .shared.regional import site_parameters
from .shared.regional.diagnostics import formula_diagnostics

MIN_EXCEEDANCE = 0.01  # of the time: the law is infinite at 0
MIN_FITTED_EXCEEDANCE = 0.05  # of the days with flow
MIN_WET_SHARE = 0.02
MAX_B = 5.0

NAME = "power-law"
PARAMETERS = (
    Parameter("dw", N_("Share of the days with flow, Dw"), "", low=MIN_WET_SHARE, high=1),
    Parameter("a", N_("Median flow of those days, a"), FLOW, low=1e-6, high=300_000),
    Parameter("b", N_("Steepness of the curve, b"), "", low=0, high=MAX_B),
)
_EVEN_EXCEEDANCES = (np.arange(10_000) + 0.5) / 10_000


def power_law_flow_m3s(share: Array, dw: float, a: float, b: float) -> Array:
    """Return the flow exceeded for each share D of the time: Q = a (Dw / D - 1)^b, with `a` in m3/s.

    It is level below D = 0.01, and zero from Dw, the share of the time with flow. Source: Viola et al. (2011), Eq. 3.
    """
    odds = dw / np.maximum(share, MIN_EXCEEDANCE) - 1
    return np.where(odds > 1e-9, a * np.maximum(odds, 0) ** b, 0.0)


def fit_power_law(flow_m3s: Array, fixed: Mapping[str, float]) -> dict[str, float]:
    """Return Dw, a (in m3/s) and b fitted to a record's flows, holding any that are `fixed`.

    Dw is the share of flows above zero. a and b come from least squares on those, without their highest 5% (Eq. 2).
    """
    from scipy.optimize import least_squares

    wet = np.sort(flow_m3s[flow_m3s > 0])[::-1]
    wet_share = len(wet) / max(int(np.sum(~np.isnan(flow_m3s))), 1)
    if len(wet) < MIN_CURVE_VALUES or wet_share < MIN_WET_SHARE:
        template = N_(
            "The power law needs at least {minimum} flows above zero, on at least {share:.0%} of the record, and this "
            "record has {count}. Give a longer record, or choose another method."
        )
        raise InputError(Message(template, minimum=MIN_CURVE_VALUES, share=MIN_WET_SHARE, count=len(wet)), "flow")
    dw = fixed.get("dw", wet_share)
    shares = np.arange(1, len(wet) + 1) / (len(wet) + 1) * wet_share / dw
    used = (shares >= MIN_FITTED_EXCEEDANCE * min(wet_share / dw, 1)) & (shares < 1)
    if used.sum() < 2:
        raise InputError(Message("This is far too small for the record. Leave it out."), "method.parameters.dw")
    odds, flows = 1 / shares[used] - 1, wet[used]

    def best_a(b: float) -> float:
        """Return the factor a in m3/s: as fixed, or else by least squares for this exponent b."""
        return fixed.get("a", float(flows @ odds**b / np.sum(odds ** (2 * b))))

    def residuals(b: Array) -> Array:
        """Return the fitted less the ranked flows, over their mean, for the exponent `b[0]`."""
        return np.asarray((best_a(b[0]) * odds ** b[0] - flows) / flows.mean())

    b = fixed["b"] if "b" in fixed else float(least_squares(residuals, [0.7], bounds=(0, MAX_B), method="dogbox").x[0])
    return {"dw": dw, "a": best_a(b), "b": round(b, 10)}


def _needs_record_or_region(study: Study) -> LazyText | None:
    """Return what the study lacks for a region or a fit to a record, or None, as when all parameters are fixed."""
    if all(parameter.name in study.method.parameters for parameter in PARAMETERS):
        return None
    if site_parameters.region_for(study, NAME):
        return site_parameters.missing_attributes(study, NAME)
    return site_parameters.missing_record(study)


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the power-law curve from fixed parameters, or else a region's equations, or else a fit to the record."""
    fixed, record = study.method.parameters, records.flow
    region = site_parameters.region_for(study, NAME)
    measured_mean_m3s = None
    if len(fixed) == len(PARAMETERS):
        values = {parameter.name: fixed[parameter.name] for parameter in PARAMETERS}
        region, notices = None, []
        inputs = Input.NONE
        basis = Message("Dw, a and b were all given, so no record or region was used.")
    elif region:
        values = site_parameters.regional_parameters(region, study, PARAMETERS)
        notices = list(site_parameters.region_notices(region, study, records))
        inputs = Input.REGION
        basis = Message('The parameters come from the equations of the region "{region}".', region=region.title)
    else:
        values = fit_power_law(record.values if record else np.empty(0), fixed)
        assert record
        notices = coverage_notices(record)
        inputs = Input.FLOW_RECORD
        basis = Message("The power law was fitted to the flow record by least squares.")
        measured_mean_m3s = None if fixed else record.mean()

    curve = DurationCurve(power_law_flow_m3s(EXCEEDANCES, **values))
    mean_m3s = measured_mean_m3s or float(power_law_flow_m3s(_EVEN_EXCEEDANCES, **values).mean())
    if not measured_mean_m3s:
        notices += site_parameters.water_balance_notices(mean_m3s, study.site)
    notices += site_parameters.misfit_notices(curve.flow_m3s, record) + site_parameters.gauging_notices(curve, records)
    notices.append(Notice.note("power_law_not_for_floods"))
    shown = partial(formula_diagnostics, curve.flow_m3s, record, region)
    return FlowEstimate(
        curve, mean_m3s, parameters=values, basis=basis, diagnostics=shown, notices=tuple(notices), inputs_used=inputs
    )


METHOD = Method(
    name=NAME,
    title=N_("Regional power law"),
    summary=N_("A curve from a record, or from the catchment's attributes in Sicily or a region that you build."),
    source=N_("Viola, Noto, Cannarozzo and La Loggia (2011), Hydrology and Earth System Sciences 15, 323-331."),
    needs=(_needs_record_or_region,),
    run=run,
    parameters=PARAMETERS,
    suits=lambda study: site_parameters.region_for(study, NAME) is not None,
)
