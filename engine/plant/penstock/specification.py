"""The pressure and suction in one penstock, and the pipe and air vent to order. The fields are keys of the JSON."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from .catalogue import MATERIALS, PA_PER_M, derating_factor, standard_wall_m
from .hydraulics import Duty, Penstock, SurgeCase, blocked_flow_share, closure_time_s, valve_surge_m, velocity_m_s

POISSON_RATIO = 0.3
ATMOSPHERE_M = 10.3
AIR_DENSITY_KG_M3, VENT_DISCHARGE_COEFFICIENT = 1.2, 0.6
# These margins are judgements. A tenth of the collapse pressure allows for rust, creep and an oval pipe.
VENT_SHARE_OF_COLLAPSE, MAX_VENT_SUCTION_M = 0.1, 0.5
MIN_VENT_MM, VENT_STEP_MM = 25, 5


@dataclass(frozen=True, kw_only=True)
class Section:
    """A length of penstock with one wall thickness. Steel has no SDR or PN."""

    length_m: float  # on an even slope
    wall_m: float
    order_wall_m: float  # as catalogues round it
    sdr: float | None
    pn_bar: float | None  # as printed on the pipe
    rating_m: float  # in the warmest water
    deepest_m: float  # the furthest that it may lie below the water in the forebay, whatever the slope
    mass_kg: float


@dataclass(frozen=True)
class PenstockSpec:
    """A penstock at design flow. Pressures are heads of water. They, the class and `mass_kg_m` are at its foot."""

    pipe: Penstock
    grade: str
    sdr: float | None
    pn_bar: float | None
    outside_m: float
    velocity_m_s: float
    loss_m: float
    closure_s: float
    valve_surge_m: float
    nozzle_surge_m: float | None  # if one nozzle blocks
    least_surge_m: float  # the minimum allowance, whatever the valve does
    surge_m: float  # the greatest of those three
    sudden_surge_m: float
    pressure_m: float  # the static head and the surge
    derating: float  # the share of its rating at 20 °C that the pipe keeps in the warmest water
    rating_m: float
    collapse_m: float  # the suction that collapses its thinnest section
    air_vent_m: float  # the minimum bore
    mass_kg_m: float
    sections: tuple[Section, ...]  # from the intake down

    @property
    def mass_kg(self) -> float:
        return sum(section.mass_kg for section in self.sections)


def collapse_head_m(modulus_pa: float, bore_m: float, wall_m: float) -> float:
    """Return the suction at which a pipe buckles, in m of water: 2 E (e / D)³ / (1 - 0.3²) / (rho g).

    Valid for a long, round, thin pipe of mean diameter D that no soil or ring supports. Source: Moser, Buried Pipe
    Design, equation 3.14.
    """
    return 2 * modulus_pa * (wall_m / (bore_m + wall_m)) ** 3 / (1 - POISSON_RATIO**2) / PA_PER_M


def air_vent_m(flow_m3s: float, collapse_m: float) -> float:
    """Return the bore of a vent that admits air as fast as the water leaves, in m, rounded up to 5 mm.

    The orifice equation, Q = 0.6 A √(2 p / air density), holds for so small a suction p: a tenth of that which
    collapses the pipe, and at most 0.5 m of water.
    """
    suction_pa = PA_PER_M * min(VENT_SHARE_OF_COLLAPSE * collapse_m, MAX_VENT_SUCTION_M)
    area_m2 = flow_m3s / (VENT_DISCHARGE_COEFFICIENT * math.sqrt(2 * suction_pa / AIR_DENSITY_KG_M3))
    bore_mm = 1000 * math.sqrt(4 * area_m2 / math.pi)
    return max(VENT_STEP_MM * math.ceil(bore_mm / VENT_STEP_MM), MIN_VENT_MM) / 1000


def specify_penstock(duty: Duty, pipe: Penstock, design_m3s: float, case: SurgeCase) -> PenstockSpec:
    """Return the surge, pressure rating, sections and air vent of this penstock at design flow."""
    material, bore_m, wall_m = MATERIALS[pipe.material], pipe.diameter_m, pipe.wall_m
    surge_m = float(material.surge_m(duty, design_m3s, case, bore_m, wall_m))
    sudden_m = float(material.sudden_surge_m(design_m3s, bore_m, wall_m))
    velocity = float(velocity_m_s(design_m3s, bore_m))
    sections = tuple(_sections(duty, pipe, surge_m))
    top_bore_m = bore_m + 2 * (wall_m - sections[0].wall_m) if material.is_plastic else bore_m
    collapse_m = collapse_head_m(material.modulus_pa, top_bore_m, sections[0].wall_m)
    return PenstockSpec(
        pipe=pipe,
        grade=material.grade,
        sdr=sections[-1].sdr,
        pn_bar=sections[-1].pn_bar,
        outside_m=bore_m + 2 * wall_m,
        velocity_m_s=velocity,
        loss_m=float(pipe.loss_m(design_m3s)),
        closure_s=closure_time_s(duty),
        valve_surge_m=float(valve_surge_m(duty, velocity, sudden_m)),
        nozzle_surge_m=sudden_m * float(blocked_flow_share(duty, case.nozzles)) or None,
        least_surge_m=float(case.min_surge_share * duty.static_head_m),
        surge_m=surge_m,
        sudden_surge_m=sudden_m,
        pressure_m=float(duty.static_head_m) + surge_m,
        derating=derating_factor(duty.temperature_c, material.derating_per_c),
        rating_m=sections[-1].rating_m,
        collapse_m=collapse_m,
        air_vent_m=air_vent_m(design_m3s, collapse_m),
        mass_kg_m=float(material.mass_kg_m(bore_m, wall_m)),
        sections=sections,
    )


def _sections(duty: Duty, pipe: Penstock, surge_m: float) -> Iterator[Section]:
    """Yield the penstock's sections from the top down, with adjoining stretches of the same wall joined."""
    material = MATERIALS[pipe.material]
    bores_m, walls_m = material.stepped_walls(duty, pipe.diameter_m, pipe.wall_m, surge_m)
    stretches = zip(bores_m.tolist(), walls_m.tolist(), strict=True)
    for _wall, group in groupby(stretches, lambda stretch: round(stretch[1], 9)):
        same_wall = list(group)
        bore_m, wall_m = same_wall[-1]
        length_m = pipe.length_m * len(same_wall) / len(walls_m)
        sdr, pn_bar = material.marking(bore_m, wall_m)
        rating_m = float(material.rating_m(duty, bore_m, wall_m))
        yield Section(
            length_m=length_m,
            wall_m=wall_m,
            order_wall_m=standard_wall_m(bore_m + 2 * wall_m, sdr) if sdr else wall_m,
            sdr=sdr,
            pn_bar=pn_bar,
            rating_m=rating_m,
            deepest_m=min(max(rating_m - surge_m, 0), float(duty.static_head_m)),
            mass_kg=float(length_m * material.mass_kg_m(bore_m, wall_m)),
        )
