"""The flows measured at the site, aligned with a model's time steps."""

from dataclasses import dataclass
import numpy as np
from ...core import Array, Indices, Series, Step, coarsest
from ...curves.duration import LOG_FLOOR_SHARE
from ...records.records import Climate, Measurements, Records
from .method import Input

# The errors are standard deviations of log flow, and are judgements.
MODEL_LOG_SD = 0.25  # of a lumped model on any one day
STEP_LOG_SD = {Step.DAY: 0.0, Step.TEN_DAY: 0.3, Step.MONTH: 0.45}  # of one moment's flow taken as its step's mean


def log_floor_m3s(flow_m3s: Array) -> float:
    """Return the offset that is added to flows before taking logs, so that zero has one: 2% of their mean."""
    return max(LOG_FLOOR_SHARE * float(np.mean(flow_m3s)), 1e-6)


@dataclass(frozen=True, eq=False)
class Observations:
    """Measured flows, each to be compared with a model's mean over the steps from `first` to just before `end`."""

    measured: Measurements
    first: Indices
    end: Indices
    error: Array  # the standard error of the comparison, in log flow

    def __len__(self) -> int:
        return len(self.measured)

    def pick(self, simulated_m3s: Array) -> Array:
        """Return the simulated mean flow over each observation's steps, in m3/s. The input has a row for each step."""
        if np.all(self.end - self.first == 1):
            return simulated_m3s[self.first]
        return np.array([simulated_m3s[steps].mean(axis=0) for steps in map(slice, self.first, self.end)])

    def misfit(self, simulated_m3s: Array) -> Array:
        """Return ln(simulated / measured flow) over its standard error, by observation and simulation."""
        measured_m3s = self.measured.flow_m3s[:, None]
        floor = log_floor_m3s(measured_m3s)
        return np.log((self.pick(simulated_m3s) + floor) / (measured_m3s + floor)) / self.error[:, None]

    def correlation_misfit(self, simulated_m3s: Array) -> Array:
        """Return 1000 times the simulated less the measured flows' z-scores, by observation and simulation.

        The mean square of that difference is 2 (1 - r), and the factor makes it outweigh any prior.
        """
        both = self.pick(simulated_m3s), self.measured.flow_m3s[:, None]
        simulated, measured = ((flows - flows.mean(axis=0)) / (flows.std(axis=0) + 1e-12) for flows in both)
        return np.asarray(1000 * (simulated - measured))


def align_observations(records: Records, climate: Climate) -> Observations:
    """Return the measured flows inside the rain record and outside its long gaps, with their steps and errors."""
    rain = climate.rain
    measured = records.measurements(rain.step)
    first, end = rain.index_of(measured.times), rain.index_of(measured.last_days) + 1
    error = np.sqrt(measured.error**2 + MODEL_LOG_SD**2 + measured.is_gauging * STEP_LOG_SD[rain.step] ** 2)
    gaps = np.concatenate([[0], np.cumsum(~climate.usable)])
    keep = (first >= 0) & (end > first) & (gaps[end] == gaps[first])
    return Observations(measured[keep], first[keep], end[keep], error[keep])


def concurrent_flows_m3s(record: Series, modelled: Series) -> tuple[Array, Array]:
    """Return the recorded and the modelled flows of the same dates, at the coarser step, with NaN for a gap."""
    step = coarsest(record.step, modelled.step)
    measured = record.means(step)
    return measured.values, modelled.means(step).at(measured.times)


def calibration_inputs(record: Series | None, modelled: Series) -> Input:
    """Return the measurements that a calibrated method uses: the gaugings, and the record if its flows overlap it."""
    overlaps = record and not np.isnan(np.add(*concurrent_flows_m3s(record, modelled))).all()
    return Input.GAUGINGS | Input.FLOW_RECORD if overlaps else Input.GAUGINGS
