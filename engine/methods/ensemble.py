"""Many parameter sets of several models, weighed against whatever was measured: a curve with a band that is true."""

import numpy as np

from ..arrays import Array
from ..curves.duration import BAND_SHARES, Curve
from ..doubts import Doubt, Severity
from ..exhibits import Exhibit
from ..i18n import N_, _
from ..progress import Progress, part_of
from ..records.records import Climate, Records
from ..series import Step, coarsest
from ..study import Study
from . import needs, rainfall_runoff
from .members import exhibits
from .members.advice import advice_table
from .members.outlook import DAY_BAND_DEVIATIONS, outlook_of
from .members.selecting import Selection, select
from .members.site import Site
from .members.structures import has_snow
from .method import FlowEstimate, Method
from .observations import observations_of

LEAST_NEIGHBOUR_DAYS = 365


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    climate, fixed = rainfall_runoff.climate_with_evaporation(study, records), study.method.parameters
    assert study.site.area_km2
    site = Site(climate, study.site.area_km2, observations_of(records, climate), _neighbour_m3s(records, climate))
    selection = select(site, fixed.get("rain_factor"), part_of(progress, 0, 0.85))
    progress(0.85)
    outlook = outlook_of(site, selection.flows_m3s, selection.evidence.noise)
    progress(0.92)

    def on_every_step(logs: Array) -> Array:
        flows = np.full(len(climate.rain), np.nan)
        flows[climate.usable] = site.flows_of(logs)
        return flows

    flows = climate.rain.with_values(on_every_step(outlook.series))
    reach = DAY_BAND_DEVIATIONS * outlook.series_error
    likely, best = site.flows_of(outlook.likely_curves), Curve.of(flows.values).flow_m3s
    low, high = np.quantile(likely, BAND_SHARES, axis=0)
    factor = float(
        np.median(np.concatenate([sets["rain_factor"] * sets["rain_bias"] for sets in selection.sets.values()]))
    )
    shown: list[Exhibit | None] = []
    if test := exhibits.left_out(site, selection, part_of(progress, 0.92, 1)):
        shown += [exhibits.left_out_table(test), exhibits.left_out_chart(test)]
    shown += [advice_table(site, outlook), exhibits.structures_table(selection)]
    return FlowEstimate(
        Curve(best, np.minimum(low, best), np.maximum(high, best)),
        flows.mean(),
        flows,
        modelled=flows,
        parameters={"rain_factor": factor} | fixed,
        basis=_basis(site, selection),
        flow_band=(on_every_step(outlook.series - reach), on_every_step(outlook.series + reach)),
        likely_curves=likely,
        exhibits=tuple(filter(None, shown)),
        doubts=(*_doubts(study, records, site, selection), *rainfall_runoff.rain_factor_doubts(1 if fixed else factor)),
    )


def _neighbour_m3s(records: Records, climate: Climate) -> Array | None:
    """The neighbouring gauge at the rain's step, if it is as fine as that and overlaps it for a year."""
    donor, rain = records.donor, climate.rain
    if not donor or coarsest(donor.step, rain.step) is not rain.step:
        return None
    flows = donor.means(rain.step).at(rain.times)
    shared = ~np.isnan(flows) & climate.usable
    return flows if rain.days[shared].sum() >= LEAST_NEIGHBOUR_DAYS and np.ptp(flows[shared]) > 0 else None


def _basis(site: Site, selection: Selection) -> str:
    if site.measured:
        text = _("{members:,} versions of the catchment were weighed against the measured flows, {count:,} in all.")
    else:
        text = _(
            "With no measured flow within the rain record, the range spans what other catchments do with such rain."
        )
    return text.format(members=selection.evidence.members.shape[1], count=len(site.measured))


def _doubts(study: Study, records: Records, site: Site, selection: Selection) -> list[Doubt]:
    climate, snow = site.climate, has_snow(site.forcing)
    doubts = rainfall_runoff.catchment_doubts(study, climate, snow_is_modelled=snow)
    doubts += rainfall_runoff.evidence_doubts(site.measured, climate)
    if site.weighed and not snow:
        doubts += rainfall_runoff.unlike_rain_doubts(site.weighed, site.weighed.pick(selection.flows_m3s).mean(axis=1))
    if snow:
        text = _(
            "Snow is modelled from the temperatures, which are taken to hold near the catchment's mean height. "
            "Glaciers are not modelled."
        )
        doubts.append(Doubt(Severity.NOTE, text))
    if climate.rain.step is not Step.DAY:
        text = _("With {step} rain only the NRECA model can run, so the ensemble is made of that alone.")
        doubts.append(Doubt(Severity.NOTE, text.format(step=climate.rain.step.label)))
    if site.neighbour_m3s is not None:
        doubts.append(
            Doubt(Severity.NOTE, _("The ups and downs of the neighbouring gauge help to correct the models."))
        )
    elif records.donor:
        text = _("The neighbouring gauge is not used: it needs a year in common with the rain, at as fine a step.")
        doubts.append(Doubt(Severity.CAUTION, text))
    return doubts


def _suits(study: Study) -> bool:
    can_model_snow = bool(study.temperature and study.temperature.has_seasons)
    return not study.site.large_lakes and (not study.site.snow_fed or can_model_snow)


METHOD = Method(
    name="ensemble",
    title=N_("Ensemble of models"),
    summary=N_("Weighs thousands of versions of the catchment against your measurements, and says how sure it is."),
    source=N_("Headrace's own weighting of GR4J, NRECA and a soil bucket, with priors learnt from gauged rivers."),
    needs=(needs.area, needs.rain, needs.evaporation),
    run=run,
    parameters=(rainfall_runoff.RAIN_FACTOR,),
    suits=_suits,
)
