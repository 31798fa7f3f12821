"""A parametric curve at the site: the parameters that a region gives it, and its checks and warnings."""

from collections.abc import Iterator, Sequence
from typing import get_args
import numpy as np
from ....core import N_, Array, FlowText, InputError, Joined, Message, NumberText, Series, labels_of
from ....core.notices import Notice, Severity, Symptom, severity_above
from ....core.units import DAYS_PER_YEAR, flow_to_runoff_mm, flow_unit_for
from ....curves.duration import DurationCurve, duration_curve_m3s
from ....curves.fit import compare_curves
from ....records.records import Records
from ....study import Attribute, Region, Site, Span, Study
from ..method import Parameter
from ..needs import MIN_CURVE_VALUES

MAX_RUNOFF_MM = 12_000  # in a year, from any catchment: a judgement
FAR_OUTSIDE_RATIO = 2.0
_ATTRIBUTE_NAMES = {
    "area_km2": N_("the catchment area"),
    "mean_rain_mm": N_("the mean annual rain"),
    "curve_number": N_("the curve number"),
    "permeable_pct": N_("the permeable share of the catchment"),
    "mean_flow_m3s": N_("the mean flow"),
}

POOR_FIT_PCT, BAD_FIT_PCT = 20, 50
MIN_GAUGINGS = 3


def region_for(study: Study, method: str) -> Region | None:
    """Return the regional equations that the study names if they are for this method, or else None."""
    region = study.method.chosen_region
    return region if region and region.method == method else None


def missing_record(study: Study) -> Message | None:
    """Return what to add if the study has no flow record with enough flows above zero to fit, or else None."""
    if not (study.flow_record and study.flow_record.data):
        return Message("a region, or a flow record on this stream")
    if np.sum(study.flow_record.data.series.values > 0) < MIN_CURVE_VALUES:
        return Message("a region, or a record with at least {minimum} flows above zero", minimum=MIN_CURVE_VALUES)
    return None


def attributes_needed(study: Study, method: str) -> list[str]:
    """Return the keys of `[site]` that this method reads when it has no record to fit."""
    region = region_for(study, method)
    equations = region.equations if region else {}
    used = {term.attribute for name in equations.keys() - study.method.parameters for term in equations[name].terms}
    return [key for key in get_args(Attribute) if key in used or (key, method) == ("mean_flow_m3s", "entropy")]


def missing_attributes(study: Study, method: str) -> Joined | None:
    """Return the names of the catchment attributes that the method needs and the study lacks, or None."""
    missing = [key for key in attributes_needed(study, method) if getattr(study.site, key) is None]
    return Joined((Message(_ATTRIBUTE_NAMES[key]) for key in missing), "; ") if missing else None


def regional_parameters(region: Region, study: Study, parameters: Sequence[Parameter]) -> dict[str, float]:
    """Return the curve's parameters by name, as fixed or from the region's equations, or raise `InputError`."""
    values = {}
    for parameter in parameters:
        name, equation = parameter.name, region.equations[parameter.name]
        if name in study.method.parameters:
            values[name] = study.method.parameters[name]
            continue
        for term in equation.terms:
            if term.form != "plain" and getattr(study.site, term.attribute) == 0:
                attribute = Message(_ATTRIBUTE_NAMES[term.attribute])
                message = Message("The region's equations need {attribute} to be above zero.", attribute=attribute)
                raise InputError(message, f"site.{term.attribute}")
        value = equation.value(dict(study.site))
        values[name] = min(value, 1.0) if name == "dw" else value
        if not parameter.low <= values[name] <= parameter.high:
            template = N_(
                'The equations of the region "{region}" give {name} = {value:.2g} for this catchment, which no stream '
                "can have: it is too unlike the region's gauged basins. Check its attributes. Elsewhere than in that "
                "region, build one from gauged basins nearby, or use a rain record and some gaugings."
            )
            raise InputError(Message(template, region=region.title, name=name, value=value), "method.region")
    return values


def median_error_pct(region: Region) -> int:
    """Return the median curve error of the region's basins in leave-one-out validation, in per cent."""
    return round(float(np.median([trial.curve_error_pct for trial in region.trials])))


def region_notices(region: Region, study: Study, records: Records) -> Iterator[Notice]:
    """Yield the warnings on a regional curve: its validity and error, and where the site is unlike the region."""
    template = N_('The curve comes from the region "{region}", not from this stream, and is only a first guide.')
    text = Message(template, region=region.title)
    yield Notice("curve_from_region", Severity.CAUTION, Joined([text, region.validity]))
    if _is_outside(study.site.latitude, region.latitudes) or _is_outside(study.site.longitude, region.longitudes):
        yield Notice.serious("site_outside_region", "method.region", region=region.title)
    elif region.latitudes and None in (study.site.latitude, study.site.longitude):
        yield Notice.serious("site_not_located_in_region", region=region.title)
    if region.trials:
        error_pct = median_error_pct(region)
        severity = Severity.SERIOUS if error_pct > BAD_FIT_PCT else Severity.CAUTION
        yield Notice.of("region_validation_error", severity, error=error_pct)
    if study.site.snow_fed or study.site.large_lakes:
        yield Notice.caution("region_may_lack_snow_or_lakes")
    if records.flow:
        yield Notice.caution("record_only_checks_region")
    template = N_("{attribute}: {value:g} is outside the range for which the region holds, {low:g} to {high:g}.")
    for key, (low, high) in region.ranges.items():
        if _is_outside(value := getattr(study.site, key), (low, high)):
            is_far = _is_outside(value, (low / FAR_OUTSIDE_RATIO, high * FAR_OUTSIDE_RATIO))
            text = Message(template, attribute=Message(labels_of(Site)[key].title), value=value, low=low, high=high)
            yield Notice("attribute_outside_region_range", Severity.SERIOUS if is_far else Severity.CAUTION, text)


def _is_outside(value: float | None, span: Span | None) -> bool:
    return value is not None and span is not None and not span[0] <= value <= span[1]


def water_balance_notices(mean_m3s: float, site: Site) -> Iterator[Notice]:
    """Yield a warning if the mean flow, as annual runoff, exceeds the annual rain."""
    runoff_mm = flow_to_runoff_mm(mean_m3s, site.area_km2, DAYS_PER_YEAR) if site.area_km2 else 0
    if runoff_mm > (site.mean_rain_mm or MAX_RUNOFF_MM):
        yield Notice.serious("regional_runoff_exceeds_rain", "site", runoff=NumberText(runoff_mm))


def misfit_notices(curve_m3s: Array, flow: Series | None) -> list[Notice]:
    """Return a warning if the curve's mean error against the flow record's own curve is large."""
    error_pct = compare_curves(duration_curve_m3s(flow.values), curve_m3s).mean_error_pct if flow else 0
    severity = severity_above(error_pct, POOR_FIT_PCT, BAD_FIT_PCT)
    return [Notice.of("formula_misses_record", severity, error=error_pct)] if severity else []


def gauging_notices(curve: DurationCurve, records: Records) -> list[Notice]:
    """Return a note that the gaugings are not used, or a warning if their median lies outside Q85 to Q15."""
    if not records.gaugings:
        return []
    flows = records.gaugings.values
    median_m3s = float(np.median(flows))
    if len(flows) < MIN_GAUGINGS or curve.at(85) <= median_m3s <= curve.at(15):
        return [Notice.note("gaugings_not_used")]
    return [
        Symptom.serious(
            "gaugings_contradict_curve",
            measured=FlowText(median_m3s),
            expected=FlowText(curve.at(50), flow_unit_for(median_m3s)),
        )
    ]
