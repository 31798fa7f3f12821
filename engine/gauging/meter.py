"""Velocity-area gauging with a current meter, by the mid-section method."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Self
import numpy as np
from pydantic import Field, StrictFloat, model_validator
from ..core import N_, Array, InputError, Label, Message, Notice, _, study_key
from .readings import Discharge, Readings, Row, caution, required

ERROR_PCT_BY_VERTICALS = {1: 25.0, 5: 7.5, 10: 4.5, 20: 2.5}  # typical errors; that for one vertical is a guess
# These three are rules of thumb.
MAX_VERTICAL_SHARE = 0.10  # of the whole flow
MIN_VELOCITY_MS = 0.05
VELOCITY_ERROR_MS = 0.005  # what a meter cannot tell from still water
DEEPER_THAN_WIDE = N_("A section is deeper than it is wide. Check that its depths are in metres.")

Distance = Annotated[StrictFloat, Field(ge=-10_000, le=10_000), Label(N_("Distance"), "m")]
Depth = Annotated[StrictFloat, Field(ge=0, le=100), Label(N_("Depth"), "m")]
Velocity = Annotated[StrictFloat | None, Field(ge=-10, le=10)]


def mid_section_widths_m(distance_m: Array) -> Array:
    """Return the width that each vertical stands for: b[i] = |x[i+1] - x[i-1]| / 2, and half a step at each end.

    The flow at a vertical is q = v d b, from its mean velocity and its depth, and their sum is the discharge.
    The verticals must reach both banks, and none should carry over 10%. Source: ISO 748:2007, the mid-section method.
    """
    padded_m = np.pad(distance_m, 1, mode="edge")
    return np.asarray(np.abs(padded_m[2:] - padded_m[:-2]) / 2)


def method_error_pct(verticals: int) -> float:
    """Return the typical error of a gauging with so many verticals, interpolated in logarithms from a table."""
    log_counts, log_errors = np.log(list(ERROR_PCT_BY_VERTICALS.items())).T
    return float(np.exp(np.interp(np.log(max(verticals, 1)), log_counts, log_errors)))


def check_distance_order(distances_m: Iterable[float], key: str) -> None:
    """Raise `InputError` for this key unless the distances run one way across the stream and span some width."""
    steps = np.diff(list(distances_m))
    if not ((steps >= 0).all() or (steps <= 0).all()) or not steps.any():
        message = Message("A section needs at least two distances, in order from one bank to the other. Check them.")
        raise InputError(message, key)


class Vertical(Row):
    distance_m: Distance
    depth_m: Depth
    velocity_ms: Velocity = study_key(N_("Velocity at 0.6"), "m/s")
    upper_ms: Velocity = study_key(N_("Velocity at 0.2"), "m/s")
    lower_ms: Velocity = study_key(N_("Velocity at 0.8"), "m/s")
    width_m: Annotated[StrictFloat | None, Field(gt=0, le=1000)] = study_key(N_("Strip, if fixed"), "m")

    @model_validator(mode="after")
    def _check_two_point_velocities(self) -> Self:
        """Return the row, or raise `ValueError` if it has only one of the velocities at 0.2 and 0.8 of the depth."""
        if (self.upper_ms is None) != (self.lower_ms is None):
            raise ValueError(_("The velocities at 0.2 and 0.8 of the depth go together. Give both, or neither."))
        return self

    @property
    def mean_ms(self) -> float | None:
        """The vertical's mean velocity in m/s: v0.6, (v0.2 + v0.8) / 2, or the mean of both. None if it has none."""
        if self.upper_ms is None or self.lower_ms is None:
            return self.velocity_ms
        outer_ms = (self.upper_ms + self.lower_ms) / 2
        return outer_ms if self.velocity_ms is None else (outer_ms + self.velocity_ms) / 2


class Meter(Readings):
    title = N_("Current meter")
    formula = N_("Mid-section: the sum of velocity × depth × the width halfway to each neighbouring vertical.")
    advice = N_("Go from bank to bank, with both edges. Measure at 0.6 of the depth, at 0.2 and 0.8, or at all three.")

    verticals: tuple[Vertical, ...] = study_key(N_("Verticals"), default=())

    def arrays(self) -> Array:
        """Return the verticals as three rows: distance in m, depth in m and mean velocity in m/s."""
        return np.array([(row.distance_m, row.depth_m, row.mean_ms or 0.0) for row in self.verticals]).T

    def compute_discharge(self) -> Discharge:
        """Return the flow in m3/s by the mid-section method, with its error in % and its warnings."""
        for row in required(self, "verticals", self.verticals)[1:-1]:
            if row.depth_m and row.mean_ms is None:
                text = N_("The vertical at {distance:g} m has no velocity. Type 0 if the water stood still.")
                raise InputError(Message(text, distance=row.distance_m), "verticals")
        if all(row.mean_ms is None for row in self.verticals):
            raise InputError(Message("No vertical has a velocity yet."), "verticals")
        distance_m, depth_m, velocity_ms = self.arrays()
        check_distance_order(distance_m, "verticals")
        fixed_m = np.array([row.width_m or 0.0 for row in self.verticals])
        width_m = np.where(fixed_m > 0, fixed_m, mid_section_widths_m(distance_m))
        flows_m3s = velocity_ms * depth_m * width_m
        flow_m3s, area_m2 = float(flows_m3s.sum()), float(depth_m @ width_m)
        if flow_m3s < 0 or not area_m2:
            message = Message("These verticals carry no water downstream. Check the depths and signs.")
            raise InputError(message, "verticals")
        mean_ms = flow_m3s / area_m2
        typical_pct = method_error_pct(int(np.count_nonzero(flows_m3s)))
        errors_pct = [100 * VELOCITY_ERROR_MS / mean_ms] if mean_ms else []
        intermediates = [(Message("Area"), area_m2, "m²"), (Message("Mean velocity"), mean_ms, "m/s")]
        notices = _notices(distance_m, depth_m, flows_m3s, mean_ms)
        return self._discharge(flow_m3s, typical_pct, errors_pct, intermediates, notices)


def _notices(distance_m: Array, depth_m: Array, flows_m3s: Array, mean_ms: float) -> Iterator[Notice]:
    """Yield the warnings about a current-meter gauging, from each vertical's distance, depth and flow."""
    share = flows_m3s.max() / flows_m3s.sum() if mean_ms else 0.0
    if round(share, 9) > MAX_VERTICAL_SHARE:
        text = N_("One vertical carries {share:.0f}% of the flow. Set them closer, so that none carries over 10%.")
        # The value is rounded as it is shown, so that warnings which read alike are listed once.
        yield caution("meter_verticals_too_sparse", text, share=round(100 * share))
    if flows_m3s[0] or flows_m3s[-1]:
        text = N_("Water is moving at the first or last vertical. Add the water's edge, or some flow is missed.")
        yield caution("meter_edge_missing", text)
    if mean_ms < MIN_VELOCITY_MS:
        yield caution("meter_water_too_slow", N_("The water is too slow for most meters. Find a narrower section."))
    if depth_m.max() > np.ptp(distance_m):
        yield caution("section_deeper_than_wide", DEEPER_THAN_WIDE)
