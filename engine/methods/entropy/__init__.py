"""The maximum-entropy duration curve, fitted to a record or made from a mean flow (Zhang et al. 2017)."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Self
import numpy as np
from pydantic import Field, StrictFloat, StrictInt, model_validator
from ...core import FLOW, N_, InputError, LazyText, Message, Model, Notice, Progress, Series, advanced_key, study_key
from ...curves.duration import EXCEEDANCES, DurationCurve, coverage_notices, flow_regime
from ...records.records import Records
from ...study import BRAZOS_A, BRAZOS_B, Study
from ..shared import FlowEstimate, Input, Method, Parameter, needs, parse_options
from ..shared.regional import site_parameters
from ..shared.regional.diagnostics import formula_diagnostics
from ..shared.regional.site_parameters import region_for
from .curve import A_RANGE, B_RANGE, fit_entropy, ungauged_flow_m3s
from .diagnostics import record_diagnostics
from .years import MIN_YEARS, fit_each_year, return_period_flows

NAME = "entropy"
PARAMETERS = (
    Parameter("m", N_("Entropy parameter, M"), "", low=-10_000, high=100_000),
    Parameter("a", N_("Factor on the share of time, a"), "", *A_RANGE),
    Parameter("b", N_("Power of the share of time, b"), "", *B_RANGE),
)
MIN_MEAN_TO_PEAK_RATIO = 0.10  # below this, the paper finds poor fits
MAX_SENSITIVE_M = 14  # above this, the shape hardly depends on M

_Year = Annotated[StrictInt, Field(ge=1700, le=2200)]
_Periods = Annotated[tuple[Annotated[StrictFloat, Field(ge=1.01, le=100)], ...], Field(min_length=1, max_length=6)]
_PERIODS_HELP = N_("1.11 is the driest year in ten, 10 the wettest.")


class Options(Model):
    least_flow_m3s: Annotated[StrictFloat | None, Field(ge=0, le=300_000)] = study_key(
        N_("Minimum flow, if known"), FLOW, N_("Only where no record is fitted."), N_("zero")
    )
    first_year: _Year | None = study_key(N_("First year of the record to use"), blank=N_("the first"))
    last_year: _Year | None = study_key(N_("Last year of the record to use"), blank=N_("the last"))
    years_left_out: tuple[_Year, ...] | None = study_key(
        N_("Years to leave out"), help=N_("Such as 1998; 2011. See the plot of M through time."), blank=N_("none")
    )
    return_periods: _Periods = advanced_key(N_("Return periods"), N_("years"), _PERIODS_HELP, default=(1.11, 2.0, 10.0))

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first_year and self.last_year and self.first_year > self.last_year:
            raise ValueError(Message("The first year is after the last. Change one of them."))
        return self

    def uses(self, year: int) -> bool:
        """Return whether this water year is among those chosen for the fit."""
        return (self.first_year or year) <= year <= (self.last_year or year) and year not in (self.years_left_out or ())


def _needs_record_or_region(study: Study) -> LazyText | None:
    """Return what the study lacks for a fit to a record, or for a region or a fixed M, or else None."""
    if region_for(study, NAME) or ("m" in study.method.parameters and needs.flow_record(study)):
        return site_parameters.missing_attributes(study, NAME)
    return site_parameters.missing_record(study)


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the entropy curve fitted to the flow record, or else made from the mean flow."""
    options = parse_options(study, Options)
    if region_for(study, NAME) or needs.flow_record(study):  # a region is named, or the record is lacking
        estimate = _estimate_from_mean_flow(study, records, options)
    else:
        estimate = _estimate_from_record(study, records.flow, options, progress)
    notices = (*estimate.notices, *site_parameters.gauging_notices(estimate.curve, records))
    inputs = Input.REGION if region_for(study, NAME) else Input.FLOW_RECORD
    return replace(estimate, notices=notices, inputs_used=inputs)


def _estimate_from_record(study: Study, record: Series | None, options: Options, progress: Progress) -> FlowEstimate:
    """Return the curve fitted to the record's chosen years, with diagnostics by year and by return period."""
    fixed = study.method.parameters
    part = None
    if record:
        numbers = record.years(flow_regime(record, study.curve.water_year_start).first_month)
        used = np.isin(numbers, [year for year in np.unique(numbers).tolist() if options.uses(year)])
        part = Series.of(record.step, record.times[used], record.values[used])
    if not (record and part) or np.sum(part.values > 0) < needs.MIN_CURVE_VALUES:
        template = N_("The years used must have at least {minimum} usable flows above zero. Use more of the record.")
        raise InputError(Message(template, minimum=needs.MIN_CURVE_VALUES), "method.options" if record else "flow")
    flows = part.values[part.present]
    fitted = fit_entropy(flows, fixed)
    curve = DurationCurve(np.where(np.mean(flows > 0) > EXCEEDANCES, fitted.flow_m3s(EXCEEDANCES), 0.0))
    years = fit_each_year(record, study.curve.water_year_start, progress)
    chosen = [year for year in years if options.uses(year.number)]
    notices = [*coverage_notices(part), *site_parameters.misfit_notices(curve.flow_m3s, part)]
    periods = list(return_period_flows(chosen, options.return_periods, fixed)) if len(chosen) >= MIN_YEARS else []
    if len(chosen) < MIN_YEARS:
        notices.append(Notice.note("too_few_years_for_return_periods", minimum=MIN_YEARS, count=len(chosen)))
    if (ratio := flows.mean() / flows.max()) < MIN_MEAN_TO_PEAK_RATIO:
        notices.append(Notice.caution("too_flashy_for_entropy", ratio=ratio))
    if options.least_flow_m3s is not None or study.site.mean_flow_m3s:
        notices.append(Notice.note("typed_flows_not_used"))
    whole = Message("The curve was fitted to the whole flow record.")
    basis = whole if part == record else Message("The curve was fitted to the chosen years of the flow record.")
    shown = partial(record_diagnostics, curve.flow_m3s, part, years, chosen, periods)
    values = fitted.parameters
    return FlowEstimate(curve, part.mean(), parameters=values, basis=basis, diagnostics=shown, notices=tuple(notices))


def _estimate_from_mean_flow(study: Study, records: Records, options: Options) -> FlowEstimate:
    """Return the curve with the site's mean flow, and with M, a and b from a region or as fixed."""
    region = region_for(study, NAME)
    mean_m3s, min_m3s = study.site.mean_flow_m3s, options.least_flow_m3s
    assert mean_m3s
    if min_m3s and min_m3s > 0.999 * mean_m3s:
        message = Message("The minimum flow must be under the mean flow. Check the two, and their units.")
        raise InputError(message, "method.options.least_flow_m3s")
    if region:
        values = site_parameters.regional_parameters(region, study, PARAMETERS)
        notices = list(site_parameters.region_notices(region, study, records))
        template = N_('The shape comes from the region "{region}", and the size from the mean flow that was given.')
        basis = Message(template, region=region.title)
    else:
        values = {"m": 0.0, "a": BRAZOS_A, "b": BRAZOS_B} | study.method.parameters
        notices = []
        basis = Message("M and the mean flow were given. Any a or b not given is the paper's, from a Texan river.")
    curve = DurationCurve(ungauged_flow_m3s(EXCEEDANCES, values, mean_m3s, min_m3s or 0.0))
    if values["m"] > MAX_SENSITIVE_M:
        notices.append(Notice.caution("entropy_shape_insensitive"))
    if min_m3s is None:
        notices.append(Notice.caution("no_minimum_flow"))
    notices += site_parameters.water_balance_notices(mean_m3s, study.site)
    notices += site_parameters.misfit_notices(curve.flow_m3s, records.flow)
    shown = partial(formula_diagnostics, curve.flow_m3s, records.flow, region)
    return FlowEstimate(curve, mean_m3s, parameters=values, basis=basis, diagnostics=shown, notices=tuple(notices))


METHOD = Method(
    name=NAME,
    title=N_("Entropy curve"),
    summary=N_("Curves for dry and wet years from a record, or from the mean flow in Texas or your own region."),
    source=N_("Zhang, Singh and Byrd (2017), Entropy 19, 654."),
    needs=(_needs_record_or_region,),
    run=run,
    parameters=PARAMETERS,
    options=Options,
    suits=lambda study: region_for(study, NAME) is not None,
)
