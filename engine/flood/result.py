"""A study's floods, the levels at the weir, and the warnings, which never bear on the verdict on the flows."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple
import numpy as np
from ..core import N_, Array, FlowText, Message, Notice, NumberText, Severity, Symptom
from ..records.records import Records
from ..study import FloodSettings, Study
from .customary import Estimate
from .formulas import fuller_peak_ratio, weir_rise_m, world_envelope_m3s
from .sources import AREA_EXPONENT, MIN_L_CV_YEARS, Source

FREEBOARD_M = 0.5  # of the walls above the flood level (a judgement)
COPY_TOLERANCE = 1.05  # on a flood that the user may have copied from the screen, where it has only two digits
MAX_WIDTH_PER_RISE, OUTLIER_RATIO = 500, 2  # of a weir; of the highest annual maximum to the next (judgements)


class FloodCurve(NamedTuple):
    """The flood of each return period, with its 5% and 95% limits."""

    flow_m3s: Array
    low_m3s: Array
    high_m3s: Array


NO_FLOODS = FloodCurve(*np.empty((3, 0)))


@dataclass(frozen=True, eq=False)
class Flood:
    """The floods at the intake, their sources and warnings. With no area, there is only the user's own design peak."""

    settings: FloodSettings
    return_years: tuple[int, ...] = ()  # rising, and with the design period among them
    daily: FloodCurve = NO_FLOODS
    peak: FloodCurve = NO_FLOODS
    sources: tuple[Source, ...] = ()
    customary: tuple[Estimate, ...] = ()  # of the design peak
    observed_peak_m3s: float = 0.0  # the highest that flood marks or measured flows show
    notices: tuple[Notice, ...] = ()

    def at_design_period(self, curve: FloodCurve) -> list[float]:
        """Return the curve's flow, and its low and high limits, at the design period, in m3/s."""
        return [float(flows[self.return_years.index(self.settings.return_years)]) for flows in curve]

    @property
    def is_raised_to_observed(self) -> bool:
        """Whether an observed peak is the design flood, since it is above the estimate and the user chose none."""
        return not self.settings.design_peak_m3s and self.observed_peak_m3s > self.at_design_period(self.peak)[0]

    @property
    def design_peak_m3s(self) -> float:
        """The peak that the weir must pass: the user's own, or else the estimate or any higher observed peak."""
        return self.settings.design_peak_m3s or max(self.at_design_period(self.peak)[0], self.observed_peak_m3s)

    @property
    def wall_height_m(self) -> float | None:
        """The height of the walls above the weir's crest, which is the flood's and the freeboard, or None."""
        width_m = self.settings.weir_width_m
        return width_m and weir_rise_m(self.design_peak_m3s, width_m) + FREEBOARD_M

    @property
    def wall_height_high_m(self) -> float | None:
        """The walls' height for the top of the estimate's range, or for the design flood if that is higher, or None."""
        if not (self.return_years and (width_m := self.settings.weir_width_m)):
            return None
        return weir_rise_m(max(self.at_design_period(self.peak)[2], self.design_peak_m3s), width_m) + FREEBOARD_M


def observed_peaks(study: Study, records: Records, customary: Iterable[Estimate]) -> dict[str, Estimate]:
    """Return the highest peak known to have happened, by each of "marks", "gaugings" and "record" in the study."""
    observed = {other.code: other for other in customary if other.code == "marks"}
    measured = ("gaugings", records.gaugings, study.gaugings), ("record", records.flow, study.flow_record)
    for name, flows, source in measured:
        if flows and source and (flow_m3s := float(flows.values[day := np.nanargmax(flows.values)])):
            area_ratio = study.site.to_intake(source.area_km2)
            flow_m3s /= area_ratio  # as it stands in the user's file
            peak_ratio = fuller_peak_ratio(study.site.area_km2) if name == "record" and study.site.area_km2 else 1
            text = Message("{flow} measured on {date}", flow=FlowText(flow_m3s), date=str(flows.times[day])[:10])
            observed[name] = Estimate(name, text, flow_m3s * area_ratio**AREA_EXPONENT * peak_ratio)
    return observed


def observed_notices(flood: Flood, observed: dict[str, Estimate], maxima_m3s: Sequence[float] = ()) -> Iterator[Notice]:
    """Yield a caution if an observed peak is above the estimate or the chosen flood, or far above the other maxima."""
    highest = max(observed.values(), key=lambda one: one.peak_m3s, default=None)
    is_above = highest and (flood.is_raised_to_observed or highest.peak_m3s > COPY_TOLERANCE * flood.design_peak_m3s)
    if is_above or (len(maxima_m3s) >= MIN_L_CV_YEARS and maxima_m3s[-1] > OUTLIER_RATIO * maxima_m3s[-2]):
        template = N_("{evidence}: a peak of about {peak} m³/s. Check it. If it is right, design for no less.")
        suspect = highest if highest and is_above else observed["record"]
        text = Message(template, evidence=suspect.title, peak=NumberText(suspect.peak_m3s, 2))
        code = "flood_below_measured_flow" if is_above else "flood_outlier"
        yield Symptom(code, Severity.CAUTION, text, "flood.design_peak_m3s")


def weir_notices(flood: Flood) -> Iterator[Notice]:
    """Yield a caution if the weir's width is out of all proportion to the design flood."""
    width_m = flood.settings.weir_width_m
    if width_m and not 1 <= width_m / weir_rise_m(flood.design_peak_m3s, width_m) <= MAX_WIDTH_PER_RISE:
        yield Notice.caution("weir_width_unlikely", "flood.weir_width_m")


def flood_notices(flood: Flood, found: list[Source], observed: dict[str, Estimate], study: Study) -> Iterator[Notice]:
    """Yield a warning for each conflict or unlikely input."""
    design_m3s, area_km2, settings = flood.design_peak_m3s, study.site.area_km2 or 0, flood.settings
    (_peak_m3s, low_m3s, high_m3s), key = flood.at_design_period(flood.peak), "flood.design_peak_m3s"
    highest = max(flood.customary, key=lambda other: other.peak_m3s, default=None)
    if max(design_m3s, highest.peak_m3s if highest else 0) > world_envelope_m3s(area_km2):
        yield Symptom.caution("flood_above_world_envelope")
    if any(source.misses_floods for source in found) and not flood.sources[0].stands_alone:
        yield Notice.caution("record_misses_floods")
    yield from observed_notices(flood, observed, sorted(found[0].maxima_m3s) if found[0].name == "record" else [])
    if COPY_TOLERANCE * design_m3s < low_m3s:
        yield Notice.caution("chosen_flood_is_low", key)
    if highest and highest.code != "marks" and highest.peak_m3s > max(COPY_TOLERANCE * design_m3s, high_m3s):
        yield Notice.caution(
            "customary_flood_is_higher", key, method=highest.title, peak=NumberText(highest.peak_m3s, 2)
        )
    marks = settings.marks_area_m2, settings.marks_perimeter_m, settings.marks_slope
    if any(marks) and all(other.code != "marks" for other in flood.customary):
        yield Notice.caution("flood_marks_incomplete", "flood.marks_area_m2")
    yield from weir_notices(flood)
    if (study.method.options.get("area_below_3000_km2") or 0) > area_km2:
        yield Notice.caution("low_area_above_area", "method.options.area_below_3000_km2")
