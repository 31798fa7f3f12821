"""Float gauging: timing a surface float down a straight reach."""

from collections.abc import Collection, Iterator
from statistics import fmean
from typing import Annotated, Literal
import numpy as np
from pydantic import Field, StrictFloat
from ..core import N_, InputError, Message, Notice, study_key
from .meter import DEEPER_THAN_WIDE, Depth, Distance, check_distance_order
from .readings import Discharge, Number, Readings, Row, Seconds, caution, group_rows, required, standard_error_pct

# All of these are rules of thumb.
TYPICAL_ERROR_PCT = 20.0
BED_FACTORS = {"smooth": 0.85, "natural": 0.725, "small": 0.65, "shallow": 0.45}  # mean over surface velocity
MIN_RUNS, MIN_RUN_S = 3, 10.0
MAX_VELOCITY_MS = 5.0

Factor = Annotated[StrictFloat | None, Field(ge=0.2, le=1)]
Bed = Literal["smooth", "natural", "small", "shallow"]
_BED_NAMES = {
    "smooth": N_("smooth (0.85)"),
    "natural": N_("natural (0.725)"),
    "small": N_("small, regular (0.65)"),
    "shallow": N_("shallow, turbulent (0.45)"),
}


def float_flow_m3s(areas_m2: Collection[float], surface_velocities_ms: Collection[float], factor: float) -> float:
    """Return the flow by surface floats: Q = c mean(A) mean(v), where c is the mean over the surface velocity.

    It needs a straight, uniform reach. This is a simplified form of the float method of ISO 748:2007.
    """
    return factor * fmean(areas_m2) * fmean(surface_velocities_ms)


class Sounding(Row):
    distance_m: Distance
    depth_m: Depth
    section: Number = study_key(N_("Section"))


class Run(Row):
    time_s: Seconds
    lane: Number = study_key(N_("Lane"))


class Float(Readings):
    title = N_("Float")
    formula = N_("Correction factor × mean area of the sections × mean surface speed of the lanes.")
    advice = N_("Choose a straight, even reach. Sound each section from bank to bank, and time the float in each lane.")

    length_m: Annotated[StrictFloat | None, Field(gt=0, le=2000)] = study_key(N_("Length of the reach"), "m")
    bed: Bed | None = study_key(N_("Kind of bed"), blank=N_("Choose…"), choices=_BED_NAMES)
    factor: Factor = study_key(N_("Correction factor"), blank=N_("by the bed"))
    soundings: tuple[Sounding, ...] = study_key(N_("Depths across the stream"), default=())
    runs: tuple[Run, ...] = study_key(N_("Runs of the float"), default=())

    @property
    def sections(self) -> dict[int, list[Sounding]]:
        return group_rows((sounding.section for sounding in self.soundings), self.soundings)

    def compute_discharge(self) -> Discharge:
        """Return the flow in m3/s, with its error in % and warnings. Lanes count equally, however often timed."""
        length_m = required(self, "length_m", self.length_m)
        factor = self.factor or BED_FACTORS[required(self, "bed", self.bed)]
        required(self, "soundings", self.soundings)
        areas_m2 = {number: _area_m2(section) for number, section in self.sections.items()}
        times_s = [run.time_s for run in required(self, "runs", self.runs)]
        lanes = group_rows((run.lane for run in self.runs), times_s)
        speeds_ms = {number: length_m / fmean(times) for number, times in lanes.items()}
        steps = [(Message("Area of section {number}", number=key), area, "m²") for key, area in areas_m2.items()]
        steps += [(Message("Speed in lane {number}", number=key), speed, "m/s") for key, speed in speeds_ms.items()]
        steps.append((Message("Correction factor used"), factor, ""))
        flow_m3s = float_flow_m3s(areas_m2.values(), speeds_ms.values(), factor)
        errors_pct = standard_error_pct(areas_m2.values()), standard_error_pct(times_s)
        notices = self._notices(areas_m2.values(), max(speeds_ms.values()))
        return self._discharge(flow_m3s, TYPICAL_ERROR_PCT, errors_pct, steps, notices)

    def _notices(self, areas_m2: Collection[float], fastest_ms: float) -> Iterator[Notice]:
        if min(run.time_s for run in self.runs) < MIN_RUN_S:
            text = N_("A run of under {least:g} s cannot be timed well. Use a longer reach.")
            yield caution("float_run_too_short", text, least=MIN_RUN_S)
        if len(self.runs) < MIN_RUNS:
            yield caution("float_runs_too_few", N_("Time at least three runs."))
        if len(areas_m2) < 2:
            text = N_("One section may not be typical of the reach. Measure two or three.")
            yield caution("float_single_section", text)
        if max(areas_m2) > 1.5 * min(areas_m2):
            text = N_("The sections differ in area by over 50%. Check them, or find a more uniform reach.")
            yield caution("float_sections_differ", text)
        if fastest_ms > MAX_VELOCITY_MS:
            yield caution("float_too_fast", N_("The speed is very high. Check the length and times."))
        sections = self.sections.values()
        if any(max(row.depth_m for row in rows) > abs(rows[-1].distance_m - rows[0].distance_m) for rows in sections):
            yield caution("section_deeper_than_wide", DEEPER_THAN_WIDE)


def _area_m2(section: list[Sounding]) -> float:
    """Return a cross-section's area by the trapezium rule. Raise `InputError` if it has none."""
    distances_m = [sounding.distance_m for sounding in section]
    check_distance_order(distances_m, "soundings")
    if not (area_m2 := abs(float(np.trapezoid([sounding.depth_m for sounding in section], distances_m)))):
        raise InputError(Message("A section has no depth. Give the depths between its banks."), "soundings")
    return area_m2
