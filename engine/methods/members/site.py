"""What the members are run on and compared with."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import Array, Indices
from ...records.records import Climate
from ...units import runoff_to_flow_m3s
from ..calibration import ParameterSets
from ..models.forcing import Forcing
from ..observations import GAUGING_ERROR, MODEL_ERROR, Observations, log_floor_m3s
from .structures import Structure
from .weighing import PERSISTENT_SHARE, Evidence

MOST_MEASUREMENTS = 110  # more add time and next to no knowledge, since a model's errors persist
LEAD_DAYS = 4 * 365  # run before the first measurement, so that the stores forget how they started
ROUGH_RUNOFF_SHARE = 0.3  # of the rain; it only sets the scale of the logs where no flow was measured


@dataclass(frozen=True, eq=False)
class Site:
    climate: Climate
    area_km2: float
    measured: Observations
    neighbour_m3s: Array | None = None  # for each step of the rain

    @cached_property
    def forcing(self) -> Forcing:
        return Forcing.of(self.climate)

    @cached_property
    def floor_m3s(self) -> float:
        rough_m3s = runoff_to_flow_m3s(ROUGH_RUNOFF_SHARE * self.forcing.rain_mm, self.area_km2, self.forcing.days)
        return log_floor_m3s(self.measured.flow_m3s if self.measured.flow_m3s.any() else rough_m3s)

    @cached_property
    def weighed(self) -> Observations:
        """The measurements that weigh the members: the gaugings, and an even sample of a long record."""
        kinds = np.flatnonzero(self.measured.is_gauging), np.flatnonzero(~self.measured.is_gauging)
        return self.measured[np.concatenate([_evenly(rows, MOST_MEASUREMENTS) for rows in kinds])]

    @cached_property
    def trial_steps(self) -> slice:
        """The steps that must be run to weigh the members."""
        if not self.weighed:
            return slice(0, 1)
        lead = int(LEAD_DAYS / self.forcing.days.mean())
        first, end = max(int(self.weighed.first.min()) - lead, 0), int(self.weighed.end.max())
        return slice(first, min(max(end, first + lead), len(self.forcing)))

    def logs_of(self, flow_m3s: Array) -> Array:
        return np.log(flow_m3s + self.floor_m3s)

    def flows_of(self, logs: Array) -> Array:
        return np.maximum(np.exp(logs.astype(np.float64)) - self.floor_m3s, 0)

    def run(self, structure: Structure, sets: ParameterSets, steps: slice = slice(None)) -> Array:
        """Flows in m3/s, with a row for each of these steps and a column for each set."""
        forcing = self.forcing[steps]
        flows = structure.runoff_mm(forcing, sets)
        flows *= runoff_to_flow_m3s(np.ones(1), self.area_km2, forcing.days).astype(flows.dtype)[:, None]
        return flows

    def departures(self, member_logs: Array, steps: slice = slice(None)) -> Array | None:
        """How the neighbour departs from each member. Its level is taken out: only its ups and downs are trusted."""
        if self.neighbour_m3s is None:
            return None
        flows = self.neighbour_m3s[steps]
        known = ~np.isnan(flows) & self.climate.usable[steps]
        departures = np.zeros_like(member_logs)
        if known.any():
            logs = np.log(flows[known] + log_floor_m3s(flows[known])).astype(member_logs.dtype)
            apart = logs[:, None] - member_logs[known]
            departures[known] = apart - apart.mean(axis=0)
        return departures

    def at_measurements(self, flows_m3s: Array, steps: slice = slice(None)) -> tuple[Array, Array | None]:
        """From the members' flows over these steps: their logs, and the neighbour's departures, where measured."""
        first = steps.start or 0
        rows = replace(self.weighed, first=self.weighed.first - first, end=self.weighed.end - first)
        departures = None if self.neighbour_m3s is None else self.departures(self.logs_of(flows_m3s), steps)
        return self.logs_of(rows.pick(flows_m3s)), None if departures is None else rows.pick(departures)

    def evidence(self, member_logs: Array, departures: Array | None) -> Evidence:
        seen = self.weighed
        noise = np.maximum(seen.error**2 / (GAUGING_ERROR**2 + MODEL_ERROR**2) - PERSISTENT_SHARE, 0.1)
        return Evidence(
            self.logs_of(seen.flow_m3s), np.cumsum(self.forcing.days)[seen.first], noise, member_logs, departures
        )


def _evenly(rows: Indices, most: int) -> Indices:
    return rows[np.linspace(0, len(rows) - 1, min(len(rows), most)).round().astype(np.int64)]
