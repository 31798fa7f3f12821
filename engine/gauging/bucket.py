"""Volumetric gauging: timing a bucket or a barrel as it fills."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated
from pydantic import Field, StrictFloat
from ..core import FLOW, N_, Message, Notice, study_key
from .readings import Discharge, Number, Readings, Row, Seconds, caution, group_rows, required, standard_error_pct

# All of these are rules of thumb.
TYPICAL_ERROR_PCT = 5.0
MIN_FILLS, MIN_FILL_S = 3, 5.0
STOPWATCH_ERROR_S = 0.2  # it does not average out, since one person is late in the same way each time

Litres = Annotated[StrictFloat | None, Field(gt=0, le=1e6)]
LeakageShare = Annotated[StrictFloat | None, Field(ge=0, le=75)]
LeakageFlow = Annotated[StrictFloat | None, Field(ge=0, le=1)]


def volumetric_flow_m3s(volumes_l: Sequence[float], times_s: Sequence[float]) -> float:
    """Return the flow that filled these volumes in these times: Q = sum(V) / sum(t).

    It needs steady flow, and fills of 5 s or more by a rule of thumb. Source: Rantz and others (1982), Measurement and
    Computation of Streamflow, USGS Water-Supply Paper 2175, volume 1, on volumetric measurement.
    """
    return sum(volumes_l) / sum(times_s) / 1000


class Fill(Row):
    time_s: Seconds
    opening: Number = study_key(N_("Opening"))
    volume_l: Litres = study_key(N_("Volume, if other"), "L")


class Bucket(Readings):
    title = N_("Bucket or barrel")
    formula = N_("Volume over mean time at each opening, added up, plus the leakage.")
    advice = N_("Lead all the water into the container. Time at least three fills. Number the openings, if several.")

    volume_l: Litres = study_key(N_("Volume of the container"), "L")
    leakage_pct: LeakageShare = study_key(N_("Leakage, as a share of the stream"), "%", blank=N_("none"))
    leakage_m3s: LeakageFlow = study_key(N_("Leakage, as a flow"), FLOW, blank=N_("none"))
    fills: tuple[Fill, ...] = study_key(N_("Times to fill"), default=())

    def compute_discharge(self) -> Discharge:
        """Return the flow in m3/s of all openings and the leakage, with an error in % that counts half the leakage."""
        openings = group_rows((fill.opening for fill in required(self, "fills", self.fills)), self.fills)
        intermediates = []
        caught_m3s, errors_m3s = 0.0, []
        for number, fills in openings.items():
            volumes_l = [required(self, "volume_l", fill.volume_l or self.volume_l) for fill in fills]
            times_s = [fill.time_s for fill in fills]
            flow_m3s = volumetric_flow_m3s(volumes_l, times_s)
            scatter_pct = standard_error_pct(volume / time for volume, time in zip(volumes_l, times_s, strict=True))
            errors_m3s.append(flow_m3s * math.hypot(scatter_pct / 100, STOPWATCH_ERROR_S * len(fills) / sum(times_s)))
            intermediates.append((Message("Flow at opening {number}", number=number), flow_m3s, FLOW))
            caught_m3s += flow_m3s
        total_m3s = caught_m3s / (1 - (self.leakage_pct or 0) / 100) + (self.leakage_m3s or 0)
        if leak_m3s := total_m3s - caught_m3s:
            intermediates.append((Message("Leakage"), leak_m3s, FLOW))
        notices = self._notices(min(map(len, openings.values())), math.hypot(*errors_m3s), caught_m3s, total_m3s)
        errors_pct = [100 * error / total_m3s for error in (*errors_m3s, leak_m3s / 2)]
        return self._discharge(total_m3s, TYPICAL_ERROR_PCT, errors_pct, intermediates, notices)

    def _notices(self, fewest_fills: int, error_m3s: float, caught_m3s: float, total_m3s: float) -> Iterator[Notice]:
        """Yield the warnings about short, few or scattered fills, and about leakage."""
        if min(fill.time_s for fill in self.fills) < MIN_FILL_S:
            text = N_("A fill of under {least:g} s cannot be timed well. Use a larger container, or split the flow.")
            yield caution("bucket_fill_too_short", text, least=MIN_FILL_S)
        if fewest_fills < MIN_FILLS:
            yield caution("bucket_fills_too_few", N_("Time at least three fills at each opening."))
        if error_m3s > 0.1 * caught_m3s:
            yield caution("bucket_fills_uncertain", N_("The fills are uncertain by over 10%. Check the times."))
        if total_m3s - caught_m3s > total_m3s / 5:
            yield caution("bucket_leakage_large", N_("Over a fifth of this flow is leakage, which was not measured."))
        if self.leakage_pct and self.leakage_m3s:
            text = N_("Leakage is given as a share and as a flow, and both count.")
            yield caution("bucket_leakage_given_twice", text)
