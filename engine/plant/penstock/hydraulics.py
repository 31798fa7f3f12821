"""The penstock's hydraulics: the head loss in steady flow, and the surge (water hammer) when the flow is stopped."""

import math
from dataclasses import dataclass
from typing import NamedTuple
import numpy as np
from ...core import GRAVITY_M_S2, WATER_DENSITY_KG_M3, Array, Numbers
from ...study.plant import Plant

VISCOSITY_M2_S = 1.0e-6  # kinematic, of water at 20 °C
ROUGHNESS_M = {"pvc": 1.5e-6, "hdpe": 1.5e-6, "steel": 6e-4}  # the steel is welded and in service, by ESHA (2004)
LAMINAR_REYNOLDS = 2040

WATER_BULK_MODULUS_PA = 2.1e9
# These four are rules of thumb. None depends on the bore, or the search would buy a wider pipe to get a thinner wall.
MIN_CLOSURE_S = 10.0
LENGTH_PER_CLOSURE_M_S = 30  # a long penstock's valve takes one second for each so many metres
MIN_SURGE_SHARE = 0.15  # of the static head
MIN_REACTION_SURGE_SHARE = 0.30  # a reaction runner at runaway speed chokes the flow, whatever the valve does


def friction_factor(reynolds: Array, relative_roughness: Numbers) -> Array:
    """Return Darcy's friction factor f, by Colebrook: 1 / √f = -2 log10(k / (3.7 D) + 2.51 / (Re √f)).

    Valid for any Re above 0, since laminar flow takes 64 / Re. Source: ESHA (2004), chapter 2.
    """
    viscous_term = 2.51 / np.maximum(reynolds, LAMINAR_REYNOLDS)
    roughness_term = relative_roughness / 3.7
    inverse_root = -2 * np.log10(roughness_term + 7 * viscous_term)
    for _ in range(2):  # Two of Newton's steps give six digits, for a whole array at once.
        argument = roughness_term + viscous_term * inverse_root
        inverse_root -= (inverse_root + 2 * np.log10(argument)) / (1 + 2 / math.log(10) * viscous_term / argument)
    return np.where(reynolds < LAMINAR_REYNOLDS, 64 / reynolds, 1 / inverse_root**2)


def velocity_m_s(flow_m3s: Numbers, bore_m: Numbers) -> Array:
    """Return the mean velocity in a full round pipe, in m/s: V = 4 Q / (π D²)."""
    return np.asarray(flow_m3s / (math.pi * bore_m**2 / 4))


def pipe_loss_m(flow_m3s: Numbers, bore_m: Numbers, roughness_m: Numbers, length_m: float, fittings_k: float) -> Array:
    """Return the head lost to friction and fittings, in m, by Darcy-Weisbach: (f L / D + K) V² / (2 g).

    Valid for a full pipe in steady flow. Source: ESHA (2004), chapter 2.
    """
    velocity = velocity_m_s(flow_m3s, bore_m)
    friction = friction_factor(np.maximum(velocity * bore_m / VISCOSITY_M2_S, 1e-9), roughness_m / bore_m)
    return (friction * length_m / bore_m + fittings_k) * velocity**2 / (2 * GRAVITY_M_S2)


@dataclass(frozen=True)
class Penstock:
    length_m: float
    diameter_m: float  # inner
    material: str
    fittings_k: float = 0.0  # the sum of the local loss coefficients
    wall_m: float = 0.0  # at the foot

    def loss_m(self, flow_m3s: Numbers) -> Array:
        return pipe_loss_m(flow_m3s, self.diameter_m, ROUGHNESS_M[self.material], self.length_m, self.fittings_k)


@dataclass(frozen=True)
class LumpedLoss:
    """A stand-in for a penstock of which only the head loss at design flow is known."""

    design_loss_m: float
    design_flow_m3s: float

    def loss_m(self, flow_m3s: Numbers) -> Array:
        return np.asarray(self.design_loss_m * (flow_m3s / self.design_flow_m3s) ** 2)


@dataclass(frozen=True, eq=False)
class Duty:
    """The conditions under which a penstock works, or many penstocks do."""

    static_head_m: Numbers  # from the forebay to the turbine
    length_m: float
    closure_s: float | None  # the user's shortest closing time
    temperature_c: float | None  # of the warmest water

    @classmethod
    def of(cls, settings: Plant, static_head_m: Numbers) -> "Duty":
        return cls(static_head_m, settings.penstock_length_m or 0, settings.closure_s, settings.water_temperature_c)


class SurgeCase(NamedTuple):
    """The properties of the turbines that decide the surge in their penstock."""

    nozzles: Numbers = 0
    min_surge_share: Numbers = MIN_SURGE_SHARE  # of the static head


def wave_speed_m_s(bore_m: Numbers, wall_m: Numbers, modulus_pa: float) -> Array:
    """Return the speed of a pressure wave, in m/s, by Korteweg: a = √((K / rho) / (1 + K D / (E e))).

    Valid for water in a thin elastic pipe of Young's modulus E. Source: ESHA (2004), chapter 2.
    """
    wall_term = WATER_BULK_MODULUS_PA * bore_m / (modulus_pa * wall_m)
    return np.asarray(np.sqrt(WATER_BULK_MODULUS_PA / WATER_DENSITY_KG_M3 / (1 + wall_term)))


def closure_time_s(duty: Duty) -> float:
    """Return the shortest time in which a valve may stop the flow, in s: the user's, or else by rule of thumb."""
    return max(MIN_CLOSURE_S, duty.length_m / LENGTH_PER_CLOSURE_M_S) if duty.closure_s is None else duty.closure_s


def joukowsky_surge_m(wave_m_s: Numbers, velocity_m_s: Numbers) -> Array:
    """Return the rise of head when the flow stops suddenly, in m: a V / g.

    Valid for a closure within the wave's return time, 2 L / a. Source: ESHA (2004), chapter 2.
    """
    return np.asarray(wave_m_s * velocity_m_s / GRAVITY_M_S2)


def michaud_surge_m(length_m: float, velocity_m_s: Numbers, closure_s: float) -> Array:
    """Return the rise of head when a valve closes slowly, in m: 2 L V / (g t).

    Valid for a closure that outlasts the wave's return time, 2 L / a. Source: ESHA (2004), chapter 5.
    """
    return np.asarray(2 * length_m / (GRAVITY_M_S2 * max(closure_s, 1e-9)) * velocity_m_s)


def valve_surge_m(duty: Duty, velocity_m_s: Numbers, sudden_m: Numbers) -> Array:
    """Return the surge from closing the valve, in m: Michaud's, but no more than that of a sudden stop."""
    slow_m = michaud_surge_m(duty.length_m, velocity_m_s, closure_time_s(duty))
    return np.asarray(np.minimum(slow_m, sudden_m))


def blocked_flow_share(duty: Duty, nozzles: Numbers) -> Array:
    """Return the share of the flow that one blocked nozzle stops, or 0 if the user gave the shortest closure."""
    return np.where((np.asarray(nozzles) > 0) & (duty.closure_s is None), 1 / np.maximum(nozzles, 1), 0.0)
