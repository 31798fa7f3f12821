"""The weir, and the side intake with its coarse rack. The velocities and proportions are rules of thumb."""

import math
from dataclasses import dataclass
import numpy as np
from ...core import GRAVITY_M_S2, Array

OPENING_VELOCITY_M_S, ORIFICE_COEFFICIENT, OPENING_WIDTH_OVER_HEIGHT = 1.0, 0.6, 3
RACK_VELOCITY_M_S, RACK_BAR_MM, RACK_GAP_MM, RACK_ANGLE_DEG = 0.6, 10, 40, 70
SILL_M = 0.5  # of the opening above the river's bed, which keeps out the gravel
STEEL_KG_PER_M2 = 300  # of the opening: the racks and gates of the intake, the settling basin and the forebay


@dataclass(frozen=True, eq=False, kw_only=True)
class Intake:
    weir_width_m: Array  # across the stream
    weir_height_m: Array
    opening_width_m: Array
    opening_height_m: Array
    rack_area_m2: Array
    rack_loss_m: float
    masonry_m3: Array
    steelwork_kg: Array


def rack_loss_m(velocity_m_s: float, bar_mm: float, gap_mm: float, angle_deg: float) -> float:
    """Return the head lost at a clean rack of square bars, in m, by Kirschmer: 2.42 (bar / gap)^(4/3) sin a V² / 2g.

    Valid for an approach square to the rack, at an angle a from the horizontal. Source: ESHA (2004), chapter 2.
    """
    velocity_head_m = velocity_m_s**2 / (2 * GRAVITY_M_S2)
    return float(2.42 * (bar_mm / gap_mm) ** (4 / 3) * math.sin(math.radians(angle_deg)) * velocity_head_m)


def design_intake(flow_m3s: Array, weir_width_m: float | None, flood_wall_m: float | None) -> Intake:
    """Return the weir and the drowned opening that admit this flow: Q = 0.6 A √(2 g drop).

    A weir of unknown width takes 18 √Q, at least 2 m, which is within a factor of two at four Nepali schemes. Walls of
    unknown height stand as far above the crest as the crest does above the bed.
    """
    area_m2 = flow_m3s / OPENING_VELOCITY_M_S
    opening_m = np.maximum(np.sqrt(area_m2 / OPENING_WIDTH_OVER_HEIGHT), 0.1)
    height_m = SILL_M + opening_m + (OPENING_VELOCITY_M_S / ORIFICE_COEFFICIENT) ** 2 / (2 * GRAVITY_M_S2)
    width_m = np.full_like(flow_m3s, weir_width_m) if weir_width_m else np.maximum(18 * np.sqrt(flow_m3s), 2)
    wall_m = height_m + (flood_wall_m or height_m)
    return Intake(
        weir_width_m=width_m,
        weir_height_m=height_m,
        opening_width_m=np.maximum(area_m2 / opening_m, opening_m),
        opening_height_m=opening_m,
        rack_area_m2=flow_m3s / RACK_VELOCITY_M_S / math.sin(math.radians(RACK_ANGLE_DEG)),
        rack_loss_m=rack_loss_m(RACK_VELOCITY_M_S, RACK_BAR_MM, RACK_GAP_MM, RACK_ANGLE_DEG),
        masonry_m3=2 * height_m**2 * width_m + 1.5 * height_m * wall_m**2,  # the weir and apron, and two walls
        steelwork_kg=30 + STEEL_KG_PER_M2 * area_m2,
    )
