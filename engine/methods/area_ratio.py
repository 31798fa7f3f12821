"""The drainage-area ratio: a neighbour's record, scaled by the catchment areas and, if known, by their rain."""

from collections.abc import Iterator
import numpy as np
from ..core import N_, Message, Notice, NumberText, Progress, Series, Severity, _
from ..records import Records, mean_annual_mm
from ..records.prepare import TRUSTED_AREA_RATIOS
from ..study import Study
from .shared import ENOUGH_VISITS, FlowEstimate, Input, Method, Pairs, Parameter, needs, neighbour_pairs, scatter_chart

LOW_RATIO, HIGH_RATIO = TRUSTED_AREA_RATIOS
SERIOUS_AREA_RATIO, MAX_RAIN_RATIO = 10.0, 1.5  # between the catchments; both are judgements
_needs_donor_area = needs.requires(
    Message("the catchment area at the neighbouring gauge"), lambda study: not study.donor or study.donor.area_km2
)


def _area_ratio(study: Study) -> float:
    """Return the site's catchment area over the neighbouring gauge's, or NaN if either is unknown."""
    site_km2, donor_km2 = study.site.area_km2, study.donor.area_km2 if study.donor else None
    return site_km2 / donor_km2 if site_km2 and donor_km2 else np.nan


def _suits(study: Study) -> bool:
    """Return whether the two areas are similar, and the paired flows are too few for MOVE.1."""
    pairs, ratio = neighbour_pairs.study_pairs(study), _area_ratio(study)
    return pairs is not None and pairs.weight.sum() < ENOUGH_VISITS and LOW_RATIO <= ratio <= HIGH_RATIO


def _rain_ratio(study: Study, records: Records, notices: list[Notice]) -> float:
    """Return the site's mean annual rain over the neighbour's, or 1 if either is unknown. Add to `notices`."""
    if not (study.donor and study.donor.mean_rain_mm):
        return 1.0
    site_mm, climate = study.site.mean_rain_mm, records.climate
    if site_mm is None and climate:
        site_mm = mean_annual_mm(climate.usable_rain)
    if site_mm is None or not site_mm > 0:
        notices.append(Notice.caution("neighbour_rain_unused"))
        return 1.0
    ratio = site_mm / study.donor.mean_rain_mm
    if max(ratio, 1 / ratio) > MAX_RAIN_RATIO:
        notices.append(Notice.caution("neighbour_rain_differs"))
    notices.append(Notice.note("scaled_by_rain", site=NumberText(site_mm), donor=NumberText(study.donor.mean_rain_mm)))
    return ratio


def _notices(study: Study, donor: Series, pairs: Pairs) -> Iterator[Notice]:
    """Yield warnings that the ratio is not fitted to measured flows, and where the neighbour is unlike the site."""
    yield from neighbour_pairs.correlation_notices(pairs.log_r)
    yield from neighbour_pairs.dissimilarity_notices(study, donor)
    if not pairs:
        yield Notice.serious("area_ratio_unchecked")
    else:
        yield Notice.caution("area_ratio_not_fitted")
    ratio = _area_ratio(study)
    if not LOW_RATIO <= ratio <= HIGH_RATIO:
        severity = Severity.SERIOUS if max(ratio, 1 / ratio) > SERIOUS_AREA_RATIO else Severity.CAUTION
        yield Notice.of("neighbour_area_differs", severity, ratio=NumberText(ratio, 2), low=LOW_RATIO, high=HIGH_RATIO)


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the neighbour's flows times the ratio Q / Q_donor = (A / A_donor) (P / P_donor), or a fixed one."""
    donor = records.donor
    assert donor
    pairs = Pairs(donor, records.gaugings, records.flow)
    notices = list(_notices(study, donor, pairs))
    if ratio := study.method.parameters.get("flow_ratio"):
        basis = Message("The neighbour's flows were multiplied by the ratio that the user fixed.")
    else:
        ratio = _area_ratio(study) * _rain_ratio(study, records, notices)
        template = N_("The neighbour's flows were multiplied by {ratio}. The ratio of the catchment areas is {areas}.")
        basis = Message(template, ratio=NumberText(ratio), areas=NumberText(_area_ratio(study)))
    flows = donor.with_values(ratio * donor.values)
    line_m3s = np.unique(pairs.donor_m3s)
    return FlowEstimate.of(
        flows,
        modelled=flows,
        parameters={"flow_ratio": ratio},
        basis=basis,
        diagnostics=lambda: (scatter_chart(pairs, _("Area ratio"), line_m3s, ratio * line_m3s),) if pairs else (),
        notices=notices,
        inputs_used=Input.NEIGHBOUR,
    )


METHOD = Method(
    name="area-ratio",
    title=N_("A neighbouring gauge, scaled by area"),
    summary=N_("Scales a neighbouring river's record by the two catchment areas. Rough, but needs no gaugings."),
    source=N_("The drainage-area ratio, as in Eq. 13 of Machhkhand."),
    needs=(needs.donor_record, needs.area, _needs_donor_area, neighbour_pairs.needs_long_donor),
    run=run,
    parameters=(Parameter("flow_ratio", N_("Flow ratio, site to neighbour"), "", low=1e-6, high=1e4),),
    suits=_suits,
)
