"""The two tanks of the waterway: the settling basin and the forebay. Their proportions and walls are judgements."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
import numpy as np
from ...core import GRAVITY_M_S2, SECONDS_PER_HOUR, Array, Numbers
from ..penstock.hydraulics import velocity_m_s

# The smallest grain to settle, up to each head and then beyond, after Nepal's guidelines for mini hydropower.
GRAIN_HEADS_M, GRAINS_MM = (10, 50, 100, 300), (0.5, 0.3, 0.25, 0.2, 0.15)
TRAPPED_SHARE, BASIN_LENGTH_OVER_WIDTH = 0.9, 5
SAND_BUOYANT_WEIGHT, VISCOSITY_15_C_M2_S = 1.65, 1.14e-6
SILT_KG_M3, FLUSHING_HOURS = 1300, 12  # the deposit's bulk density, and the time between flushes, by CWG
FOREBAY_STORAGE_S, FOREBAY_VELOCITY_M_S = 15, 0.5
FREEBOARD_M, INLET_SILL_M, MIN_WIDTH_M, MIN_DEPTH_M = 0.3, 0.3, 0.6, 0.3


@dataclass(frozen=True, eq=False)
class Tank:
    """A rectangular tank of reinforced concrete, by its inner sizes. The names of the fields are keys of the JSON."""

    length_m: Array
    width_m: Array
    depth_m: Array  # from the floor to the top of the walls

    @cached_property
    def concrete_m3(self) -> Array:
        """The volume of the floor and the walls, with 30% more for the transitions and the spillway."""
        area_m2 = self.length_m * self.width_m + 2 * (self.length_m + self.width_m) * self.depth_m
        return 1.3 * area_m2 * (0.1 + 0.06 * self.depth_m)

    @cached_property
    def excavation_m3(self) -> Array:
        return (self.length_m + 1) * (self.width_m + 1) * self.depth_m


@dataclass(frozen=True, eq=False)
class SettlingBasin(Tank):
    grain_mm: float
    flow_depth_m: Array
    silt_m3: Array  # that it holds under the flow, between two flushes


@dataclass(frozen=True, eq=False)
class Forebay(Tank):
    submergence_m: Array  # of the penstock's crown


def fall_velocity_m_s(grain_mm: float) -> float:
    """Return the speed at which a sand grain sinks in water at 15 °C, in m/s: R g d² / (18 nu + √(0.75 R g d³)).

    R is 1.65. Valid from silt to gravel. Source: Ferguson and Church (2004), Journal of Sedimentary Research 74(6).
    """
    weight, grain_m = SAND_BUOYANT_WEIGHT * GRAVITY_M_S2, grain_mm / 1000
    return weight * grain_m**2 / (18 * VISCOSITY_15_C_M2_S + math.sqrt(0.75 * weight * grain_m**3))


def settling_area_m2(flow_m3s: Array, fall_m_s: float, trapped_share: float) -> Array:
    """Return the plan area that traps this share of the grains, in m2, by Vetter: -ln(1 - share) Q / w.

    It is the mass balance of a basin that is mixed from top to bottom. CWG's 2 Q / w traps 86%.
    """
    return -math.log(1 - trapped_share) * flow_m3s / fall_m_s


def scour_velocity_m_s(grain_mm: float) -> float:
    """Return the highest velocity that leaves a settled grain lying, in m/s, by Camp: 0.44 √d, for 0.1 to 1 mm."""
    return 0.44 * math.sqrt(grain_mm)


def silt_volume_m3(flow_m3s: Array, sediment_kg_m3: float, hours: float) -> Array:
    """Return the volume of all the sediment that this flow brings in so many hours, in m3. Source: CWG."""
    return flow_m3s * SECONDS_PER_HOUR * hours * sediment_kg_m3 / SILT_KG_M3


def design_basin(flow_m3s: Array, head_m: float, grain_mm: float | None, sediment_kg_m3: float) -> SettlingBasin:
    """Return the basin that traps 90% of this grain, or of the one that the head calls for, and stores its silt."""
    grain_mm = grain_mm or GRAINS_MM[bisect_left(GRAIN_HEADS_M, head_m)]
    area_m2 = settling_area_m2(flow_m3s, fall_velocity_m_s(grain_mm), TRAPPED_SHARE)
    width_m = np.maximum(np.sqrt(area_m2 / BASIN_LENGTH_OVER_WIDTH), MIN_WIDTH_M)
    length_m = BASIN_LENGTH_OVER_WIDTH * width_m
    flow_depth_m = np.maximum(flow_m3s / (width_m * scour_velocity_m_s(grain_mm)), MIN_DEPTH_M)
    silt_m3 = silt_volume_m3(flow_m3s, sediment_kg_m3, FLUSHING_HOURS)
    depth_m = flow_depth_m + silt_m3 / (length_m * width_m) + FREEBOARD_M
    return SettlingBasin(length_m, width_m, depth_m, grain_mm, flow_depth_m, silt_m3)


def submergence_m(flow_m3s: Array, bore_m: Numbers) -> Array:
    """Return the depth of water over a penstock's crown that keeps out air, in m: 0.7245 V √D, or 1.5 V² / 2g if more.

    The first is Gordon's, for an approach from one side. Source: Nepal's guidelines for mini hydropower.
    """
    velocity = velocity_m_s(flow_m3s, bore_m)
    return np.maximum(0.7245 * velocity * np.sqrt(bore_m), 1.5 * velocity**2 / (2 * GRAVITY_M_S2))


def design_forebay(flow_m3s: Array, bore_m: Numbers) -> Forebay:
    """Return the forebay that drowns a penstock of this bore, holds 15 s of the flow and slows it to 0.5 m/s."""
    drowned_m = submergence_m(flow_m3s, bore_m)
    water_m = drowned_m + bore_m + INLET_SILL_M
    width_m = np.maximum(flow_m3s / (FOREBAY_VELOCITY_M_S * water_m), bore_m + MIN_WIDTH_M)
    length_m = np.maximum(FOREBAY_STORAGE_S * flow_m3s / (width_m * water_m), 2 * width_m)
    return Forebay(length_m=length_m, width_m=width_m, depth_m=water_m + FREEBOARD_M, submergence_m=drowned_m)
