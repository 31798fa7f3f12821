"""The grade of an answer, from its evidence and its warnings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
import numpy as np
from ..core import Diagnosis, Joined, LazyText, Message, MonthText, Notice, Severity, Weakness, _, pgettext
from ..curves.duration import BAND_QUANTILES, equal_time_flows_m3s
from ..methods.shared.method import FlowEstimate
from ..records.satellite import SatelliteDownload
from .evidence import Evidence
from .weaknesses import USABLE_PCT

FIRM_SHORTFALL = 0.18  # of the usable flow, at the low end of its 90% range
SPRING_ADVICE = Message("If it is a spring, which can drain more land than lies above it, give it as a known flow.")
SATELLITE_ADVICE = Message("Daily satellite rain for this site is free from NASA POWER, and would help.")
_INPUT_NAMES = {
    "site.area_km2": Message("the catchment area and the unit of flow"),
    "site.mean_rain_mm": Message("the rain"),
    "site.latitude": Message("the position"),
    "site.elevation_m": Message("the mean elevation"),
    "site": Message("the catchment's attributes"),
    "terrain": Message("the points on the map"),
    "rain": Message("the rain"),
    "pet": Message("the evaporation"),
    "temperature": Message("the temperatures"),
    "gaugings": Message("the gaugings and the catchment area"),
    "flow": Message("the flow record and the catchment area"),
    "stage": Message("the water levels and their rating"),
    "donor": Message("the neighbouring gauge"),
    "method.name": Message("the method and its inputs"),
    "method.region": Message("the region and the site's position"),
    "plant.money": Message("the prices"),
}


class Grade(StrEnum):
    FIRM = "firm"
    ROUGH = "rough"
    CHECK = "check"

    @property
    def word(self) -> str:
        words = pgettext("grade", "Firm"), pgettext("grade", "Rough"), pgettext("grade", "Check")
        return dict(zip(Grade, words, strict=True))[self]

    @property
    def label(self) -> str:
        """The grade's name and its meaning, in the user's language."""
        return {
            Grade.FIRM: _("Firm: enough to size a plant on."),
            Grade.ROUGH: _("Rough: enough to decide whether to go on measuring."),
            Grade.CHECK: _("Check: an input is probably wrong, so the figures may be too."),
        }[self]


@dataclass(frozen=True)
class Verdict:
    """The grade of an answer, with the sentences on what it rests on and what to do next."""

    grade: Grade
    message: LazyText | str
    key: str | None = None  # of the input to check
    satellite: SatelliteDownload | None = None  # free rain that would improve the answer
    steady_flow_m3s: float | None = None  # at the intake, where the text says that the stream may be a spring

    @property
    def text(self) -> str:
        """The sentences on what the answer rests on and what to do next, in the user's language, with no grade."""
        return str(self.message)

    @property
    def in_full(self) -> str:
        """The grade's name and meaning, followed by the sentences on what the answer rests on and what to do next."""
        return f"{self.grade.label} {self.text}"

    def at_best_rough(self, reason: LazyText | str | None) -> "Verdict":
        grade = Grade.ROUGH if self.grade is Grade.FIRM else self.grade
        return replace(self, grade=grade, message=Joined([self.message, reason]))


def reach_verdict(
    evidence: Evidence, estimate: FlowEstimate, flow_notices: Sequence[Notice], plant_notices: Sequence[Notice] = ()
) -> Verdict:
    """Return an estimate's grade (firm, rough or check) and the reasons, from its evidence and its warnings.

    A warning on the plant counts only if it blames an input, since sound flows may still make a poor plant.
    """
    # Water levels given as flows would also explain what looks like a wrong unit, or a spring.
    levels = next((notice.message for notice in flow_notices if notice.code == "flows_may_be_water_levels"), None)
    if diagnosis := next((notice for notice in flow_notices if isinstance(notice, Diagnosis)), None):
        steady_m3s = _steady_flow_m3s(flow_notices)
        message = Joined([diagnosis.message, levels, SPRING_ADVICE if steady_m3s else None])
        return Verdict(Grade.CHECK, message, diagnosis.key, steady_flow_m3s=steady_m3s)

    serious = [notice for notice in (*flow_notices, *plant_notices) if notice.severity is Severity.SERIOUS]
    blamed_key = next((notice.key for notice in serious if notice.key), None)
    weaknesses = [notice for notice in flow_notices if isinstance(notice, Weakness)]
    # The most severe comes first and, of equals, one in the flows themselves.
    weakness = min(weaknesses, key=lambda flaw: (-flaw.severity, flaw.key in (None, "rain")), default=None)
    if weakness and (weakness.severity is Severity.SERIOUS or not blamed_key):
        grade = Grade.CHECK if blamed_key else Grade.ROUGH
        message = Joined(dict.fromkeys([evidence.basis, levels, weakness.message]))
        return Verdict(grade, message, weakness.key, steady_flow_m3s=_steady_flow_m3s([weakness]))
    if blamed_key:
        table = blamed_key.partition(".")[0].partition("[")[0]
        things = _INPUT_NAMES.get(blamed_key) or _INPUT_NAMES.get(table) or blamed_key
        advice = Message("First check {things}, as the warnings say.", things=things)
        return Verdict(Grade.CHECK, Joined([evidence.basis, levels, advice]), blamed_key)

    has_serious_warning = any(notice.severity is Severity.SERIOUS for notice in flow_notices)
    shortfall = usable_shortfall(estimate)
    is_narrow = shortfall is not None and shortfall <= FIRM_SHORTFALL
    is_well_measured = evidence.has_long_record or (evidence.is_modelled and evidence.is_well_gauged and is_narrow)
    is_firm = is_well_measured and not has_serious_warning and not estimate.extrapolated
    improvement = improvement_sentence(evidence, estimate, has_serious_warning)
    message = Joined([evidence.basis, improvement, SATELLITE_ADVICE if evidence.satellite else None])
    return Verdict(Grade.FIRM if is_firm else Grade.ROUGH, message, satellite=evidence.satellite)


def _steady_flow_m3s(notices: Sequence[Notice]) -> float | None:
    """Return the median of the gaugings at the intake if a notice says that they hardly vary, or else None."""
    messages = (notice.message for notice in notices if notice.code == "gaugings_hardly_vary")
    return next((float(message.values["median_m3s"]) for message in messages if isinstance(message, Message)), None)


def usable_shortfall(estimate: FlowEstimate) -> float | None:
    """Return the share by which the 5% limit of the usable flow, mean(min(Q, Q30)), lies below its estimate.

    It is None if the estimate has no range, or Q30 is zero.
    """
    q30_m3s = estimate.curve.at(USABLE_PCT)
    if estimate.likely_curves is None or q30_m3s <= 0:
        return None
    best_m3s = np.minimum(equal_time_flows_m3s(estimate.curve.flow_m3s), q30_m3s).mean()
    likely_m3s = np.minimum(equal_time_flows_m3s(estimate.likely_curves), q30_m3s).mean(axis=1)
    return float(1 - np.quantile(likely_m3s, BAND_QUANTILES[0]) / best_m3s)


def best_time_to_measure(estimate: FlowEstimate) -> str:
    """Return the time that the method advises for the next gauging, in the user's language, or an empty string."""
    return str(gauging_time(estimate) or "")


def gauging_time(estimate: FlowEstimate) -> Joined | None:
    """Return the month and the state of the stream that the method advises for the next gauging, or None."""
    return next((Joined([MonthText(best.month), best.condition], ", ") for best in estimate.advice), None)


def improvement_sentence(evidence: Evidence, estimate: FlowEstimate, has_serious_warning: bool) -> Message:
    """Return the sentence that names the one thing that would improve the answer most."""
    when = gauging_time(estimate)
    if estimate.is_given:
        return Message(
            "It is as reliable as those figures. Unless they come from years of records, measure in the dry season."
        )
    if evidence.unused_gaugings > evidence.measurements:
        return Message("A method that uses all the gaugings, such as the ensemble, would improve it most.")
    if not evidence.measurements:
        untimed = Message("Measuring the stream would improve it most, above all late in the dry season.")
        timed = Message("Measuring the stream would improve it most (the best time: {when}).", when=when)
        return timed if when else untimed
    if evidence.is_well_gauged:
        if has_serious_warning:
            return Message("Resolving the serious warnings would improve it most.")
        if evidence.coarse_record and not evidence.is_modelled:
            return Message("Its means hide the dry days and overstate the energy: daily flows would improve it most.")
        if evidence.has_long_record:
            return Message("Checking the record against a new gauging at low flow would improve it most.")
        if evidence.lacks_daily_rain:
            return Message("Years of daily rain that include the days of the measurements would improve it most.")
        if estimate.likely_curves is None and not (evidence.record_days or evidence.coarse_record):
            return Message("A method that gives a 90% range, such as the ensemble, would improve it most.")
    if when:
        return Message("More gaugings would improve it most (the best time: {when}).", when=when)
    if evidence.record_days:
        return Message("A longer record of this stream would improve it most.")
    return Message("More gaugings, spread over the wet and the dry season, would improve it most.")
