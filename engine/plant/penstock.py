"""Head lost in the pipe."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array

GRAVITY_M_S2 = 9.81
VISCOSITY_M2_S = 1.0e-6  # water at 20 °C
ROUGHNESS_M = {"pvc": 1.5e-6, "hdpe": 1.5e-6, "steel": 4.5e-5}  # new pipe
LAMINAR_REYNOLDS = 2040


def friction_factor(reynolds: Array, relative_roughness: float) -> Array:
    """Darcy's friction factor: Colebrook's equation, or 64 / Re in laminar flow. Re must be above zero."""
    turbulent = np.maximum(reynolds, LAMINAR_REYNOLDS)
    inverse_root = np.full_like(turbulent, 7.0)
    for _ in range(8):  # each round gains almost a digit
        inverse_root = -2 * np.log10(relative_roughness / 3.7 + 2.51 * inverse_root / turbulent)
    return np.where(reynolds < LAMINAR_REYNOLDS, 64 / reynolds, inverse_root**-2)


@dataclass(frozen=True)
class Penstock:
    length_m: float
    diameter_m: float  # inner
    material: str
    fittings_k: float = 0.0

    def velocity_m_s(self, flow_m3s: Array) -> Array:
        return flow_m3s / (math.pi * self.diameter_m**2 / 4)

    def loss_m(self, flow_m3s: Array) -> Array:
        """Darcy-Weisbach friction and the local losses, for a full pipe in steady flow."""
        velocity = self.velocity_m_s(flow_m3s)
        reynolds = np.maximum(velocity * self.diameter_m / VISCOSITY_M2_S, 1e-9)
        friction = friction_factor(reynolds, ROUGHNESS_M[self.material] / self.diameter_m)
        return (friction * self.length_m / self.diameter_m + self.fittings_k) * velocity**2 / (2 * GRAVITY_M_S2)


@dataclass(frozen=True)
class LumpedLoss:
    """Stands in for a pipe of which only the loss at design flow is known. It falls with the square of the flow."""

    design_loss_m: float
    design_flow_m3s: float

    def loss_m(self, flow_m3s: Array) -> Array:
        return self.design_loss_m * (flow_m3s / self.design_flow_m3s) ** 2
