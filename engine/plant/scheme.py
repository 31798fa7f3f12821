"""One fully specified plant, and the power that it makes from any flow."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..study.plant import Plant
from .penstock import GRAVITY_M_S2, LumpedLoss, Penstock
from .turbines import Turbine

# ESHA's figures from 10 kW up. The one for 1 kW is our own, for a small induction machine.
GENERATOR_KW = (1, 10, 50, 100, 500, 1000)
GENERATOR_EFFICIENCY = (0.80, 0.91, 0.94, 0.95, 0.96, 0.97)


def generator_efficiency(shaft_kw: float) -> float:
    return float(np.interp(math.log(max(shaft_kw, 1)), np.log(GENERATOR_KW), GENERATOR_EFFICIENCY))


@dataclass(frozen=True)
class Scheme:
    """The user's settings, with everything that they left open decided."""

    settings: Plant
    design_flow_m3s: float
    pipe: Penstock | LumpedLoss
    turbine: Turbine | None  # None only with one constant efficiency
    jets: int | None = None

    @property
    def residual_flow_m3s(self) -> float:
        return self.settings.residual_flow_m3s or 0.0

    @property
    def least_flow_m3s(self) -> float:
        share_pct = self.settings.minimum_flow_pct
        if share_pct is None:
            share_pct = self.turbine.least_flow_pct if self.turbine else 0
        return self.design_flow_m3s * share_pct / 100

    @cached_property
    def net_head_m(self) -> float:
        return self.settings.gross_head_m - float(self.pipe.loss_m(np.array(self.design_flow_m3s)))

    @cached_property
    def generator_efficiency(self) -> float:
        water_kw = GRAVITY_M_S2 * self.design_flow_m3s * self.net_head_m
        shaft_kw = water_kw * float(self.turbine_efficiency(np.array(self.design_flow_m3s)))
        return self.settings.generator_efficiency or generator_efficiency(shaft_kw)

    @cached_property
    def rated_kw(self) -> float:
        return float(self.power_kw(np.array(self.design_flow_m3s)))

    def turbine_flow_m3s(self, river_m3s: Array) -> Array:
        """What is left after the residual flow, up to design flow, and nothing under the least flow."""
        flow = np.clip(river_m3s - self.residual_flow_m3s, 0, self.design_flow_m3s)
        return np.where(flow < self.least_flow_m3s * (1 - 1e-9), 0, flow)

    def turbine_efficiency(self, flow_m3s: Array) -> Array:
        assert self.turbine
        share = flow_m3s / self.design_flow_m3s
        return self.turbine.efficiency(share, self.net_head_m, self.design_flow_m3s, self.jets or 1)

    def efficiency(self, flow_m3s: Array) -> Array:
        """From the water at the turbine to the end of the line."""
        if self.settings.efficiency:
            return np.full_like(flow_m3s, self.settings.efficiency)
        after_turbine = self.settings.drive_efficiency * self.generator_efficiency
        return self.turbine_efficiency(flow_m3s) * after_turbine * (1 - self.settings.line_loss_pct / 100)

    def power_kw(self, flow_m3s: Array) -> Array:
        """Delivered while the plant runs with this flow through its turbine."""
        head_m = self.settings.gross_head_m - self.pipe.loss_m(flow_m3s)
        return GRAVITY_M_S2 * flow_m3s * head_m * self.efficiency(flow_m3s)

    def mean_power_kw(self, river_m3s: Array) -> Array:
        """Delivered on average at this flow in the stream, counting the time lost to repairs."""
        return self.power_kw(self.turbine_flow_m3s(river_m3s)) * self.settings.availability_pct / 100
