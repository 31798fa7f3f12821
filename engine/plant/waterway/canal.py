"""The headrace canal or low-pressure pipe: its section and slope, its fall and seepage, and its quantities.

"CWG" in this package is the Civil Works Guidelines for Micro-Hydropower in Nepal. Margins and walls are judgements.
"""

import math
from dataclasses import dataclass
import numpy as np
from ...core import GRAVITY_M_S2, Array, Numbers, manning_velocity_m_s
from ...study.canal import Canal
from ..money.prices import INDICATIVE_USD, LOST_KW_USD, NOMINAL_KW_PER_M_M3S
from ..penstock.catalogue import HDPE

CAPACITY_FACTOR = 1.1  # on the design flow, to flush the settling basin
MIN_VELOCITY_M_S = 0.3  # under which silt settles and weeds grow
MAX_FROUDE = 0.8  # nearer to 1, the surface has standing waves
MAX_FALL_SHARE = 0.1  # of the gross head, where the slope is recommended
SLOPES = 1 / np.array([10_000, 5000, 3000, 2000, 1500, 1000, 750, 500, 400, 300, 200, 150, 100, 50, 25])
MIN_WIDTH_M, WIDTH_STEP_M, BORE_STEP_M, PATH_WIDTH_M = 0.2, 0.05, 0.025, 0.5
PIPE_BORE_OVER_WALL = 31


@dataclass(frozen=True)
class Lining:
    manning_n: float
    max_velocity_m_s: float
    seepage_m_s: float  # m3/s through each m2 that is wet
    price_key: str
    wall_m: float = 0.0  # its thickness, to which a tenth of its height is added
    side_slope: float = 0.0  # across for one up


# Manning's n and the top speeds lie within CWG's ranges. Earth loses what a loam does, and masonry what the best
# hard-lined canals in Texas did (Leigh 2014). Concrete's loss is a judgement.
LININGS = {
    "earth": Lining(0.025, 0.6, 4e-6, "excavation_per_m3", side_slope=1.0),
    "masonry": Lining(0.025, 1.5, 1.3e-6, "masonry_per_m3", wall_m=0.2),
    "concrete": Lining(0.015, 2.0, 0.6e-6, "concrete_per_m3", wall_m=0.07),
    "pipe": Lining(0.010, 3.0, 0.0, "hdpe_per_kg"),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class CanalDesign:
    """A canal at the flow that it is sized for, by its JSON keys. A full pipe has its bore as width and depth."""

    flow_m3s: Array
    bottom_width_m: Array
    depth_m: Array  # of the water
    side_slope: Array
    slope: Array
    manning_n: Array
    velocity_m_s: Array
    froude: Array  # 0 in a pipe
    freeboard_m: Array
    fall_m: Array
    seepage_m3s: Array
    excavation_m3: Array
    lining_quantity: Array  # m3 of masonry or concrete, or kg of pipe


def trapezoid(width_m: Numbers, depth_m: Array, side_slope: float) -> tuple[Array, Array]:
    """Return the area in m2 and the wetted perimeter in m of a trapezoid with this bottom width."""
    return (width_m + side_slope * depth_m) * depth_m, width_m + 2 * depth_m * math.hypot(1, side_slope)


def open_section_m(lining: Lining, flow_m3s: Array, slope: Array) -> tuple[Array, Array]:
    """Return the bottom width and the normal depth, in m, of the section with the least wetted perimeter.

    In that section R is half the depth. Its width is rounded up to 5 cm, and the depth is then found by iteration.
    """
    side_slope, slant = lining.side_slope, math.hypot(1, lining.side_slope)
    flow_at_1_m = (2 * slant - side_slope) * manning_velocity_m_s(0.5, slope, lining.manning_n)
    depth_m = (flow_m3s / flow_at_1_m) ** (3 / 8)
    width_m = np.maximum(np.ceil(2 * depth_m * (slant - side_slope) / WIDTH_STEP_M) * WIDTH_STEP_M, MIN_WIDTH_M)
    for _ in range(8):
        area_m2, wetted_m = trapezoid(width_m, depth_m, side_slope)
        depth_m *= (flow_m3s / (area_m2 * manning_velocity_m_s(area_m2 / wetted_m, slope, lining.manning_n))) ** 0.62
    return width_m, depth_m


def _design_at(canal: Canal, design_m3s: Array, slope: Array) -> CanalDesign:
    """Return the canal that brings each design flow to the forebay at each slope. The two arrays broadcast."""
    lining, zeros = LININGS[canal.lining], np.zeros(np.broadcast_shapes(design_m3s.shape, slope.shape))
    seepage_m3s = freeboard_m = froude = zeros
    if canal.lining == "pipe":
        flow_at_1_m = math.pi / 4 * manning_velocity_m_s(0.25, slope, lining.manning_n)
        width_m = depth_m = np.ceil((CAPACITY_FACTOR * design_m3s / flow_at_1_m) ** (3 / 8) / BORE_STEP_M) * BORE_STEP_M
        area_m2, flow_m3s = math.pi / 4 * width_m**2, flow_at_1_m * width_m ** (8 / 3)
        lining_per_m, dug_m2, top_m = HDPE.mass_kg_m(width_m, width_m / PIPE_BORE_OVER_WALL), width_m**2, width_m
    else:
        for _ in range(5):  # The canal must carry its own seepage, which grows with its section.
            flow_m3s = CAPACITY_FACTOR * (design_m3s + seepage_m3s)
            width_m, depth_m = open_section_m(lining, flow_m3s, slope)
            area_m2, wetted_m = trapezoid(width_m, depth_m, lining.side_slope)
            seepage_m3s = lining.seepage_m_s * wetted_m * canal.length_m
        froude = flow_m3s / area_m2 / np.sqrt(GRAVITY_M_S2 * area_m2 / (width_m + 2 * lining.side_slope * depth_m))
        freeboard_m = np.maximum(np.clip(depth_m / 2, 0.1, 0.3), depth_m / 4)
        height_m = depth_m + freeboard_m
        wall_m = lining.wall_m + height_m / 10 if lining.wall_m else zeros
        inside_m2, lined_m = trapezoid(width_m, height_m, lining.side_slope)
        lining_per_m = wall_m * (lined_m + 2 * wall_m)
        dug_m2, top_m = inside_m2 + lining_per_m, width_m + 2 * (lining.side_slope * height_m + wall_m)
    bench_m2 = (top_m + PATH_WIDTH_M) ** 2 * math.tan(math.radians(canal.hillside_deg)) / 2
    return CanalDesign(
        flow_m3s=flow_m3s,
        bottom_width_m=width_m,
        depth_m=depth_m,
        side_slope=zeros + lining.side_slope,
        slope=zeros + slope,
        manning_n=zeros + lining.manning_n,
        velocity_m_s=flow_m3s / area_m2,
        froude=froude,
        freeboard_m=freeboard_m,
        fall_m=zeros + slope * canal.length_m,
        seepage_m3s=seepage_m3s,
        excavation_m3=(dug_m2 + bench_m2) * canal.length_m,
        lining_quantity=lining_per_m * canal.length_m,
    )


def design_canal(canal: Canal, design_m3s: Numbers, gross_head_m: float) -> CanalDesign:
    """Return the canal for each design flow, at the user's slope or else the one that costs least with its losses.

    That slope keeps to the lining's velocities and, as far as they allow, to a tenth of the head. The prices are the
    indicative ones, so that editing the bill does not change the canal.
    """
    lining, flows_m3s = LININGS[canal.lining], np.asarray(design_m3s)[..., None]
    tried = _design_at(canal, flows_m3s, np.array([canal.slope]) if canal.slope else SLOPES)
    lost_kw = NOMINAL_KW_PER_M_M3S * (flows_m3s * tried.fall_m + gross_head_m * tried.seepage_m3s)
    cost = tried.excavation_m3 * INDICATIVE_USD["excavation_per_m3"] + lost_kw * LOST_KW_USD
    cost += tried.lining_quantity * INDICATIVE_USD[lining.price_key]
    velocity, top_m_s = tried.velocity_m_s, lining.max_velocity_m_s
    excess = np.max([velocity / top_m_s, MIN_VELOCITY_M_S / velocity, tried.froude / MAX_FROUDE], axis=0)
    fall_excess = tried.fall_m / (MAX_FALL_SHARE * gross_head_m)
    best = np.lexsort((cost, np.maximum(fall_excess, 1), np.maximum(excess, 1)))[..., :1]
    return CanalDesign(**{name: np.take_along_axis(values, best, -1)[..., 0] for name, values in vars(tried).items()})
