"""The penstocks that the search tries at each design flow."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import partial
from typing import Any
import numpy as np
from ...core import GRAVITY_M_S2, Array, Indices, Mask, Numbers, select_each
from ...study.plant import Plant
from ..waterway import Waterway
from .catalogue import MATERIAL_NAMES, MATERIALS, MAX_PVC_TEMPERATURE_C, Material
from .hydraulics import ROUGHNESS_M, Duty, LumpedLoss, Penstock, SurgeCase, pipe_loss_m, velocity_m_s

# Head losses at design flow, as shares of the static head. The first two, and the velocities, are rules of thumb.
DEFAULT_LOSS_SHARE = 0.05  # the limit without prices, and the loss that is assumed without a length
MAX_LOSS_SHARE = 0.10
PEAK_POWER_LOSS_SHARE = 1 / 3  # past this, more water through the same pipe gives less power
MAX_VELOCITY_M_S = {"pvc": 3.0, "hdpe": 3.0, "steel": 4.0}
SIZES_TRIED = 8  # of each material, with prices
MAX_EXTRA_SIZES_FOR_SURGE = 1  # past this, a stronger material is taken
NEIGHBOURING_SIZES = 2
MAX_PLASTIC_BORE_M = 0.6


def max_velocity_m_s(material: str, head_m: Numbers) -> Array:
    """Return the highest recommended velocity, in m/s: the material's, with a velocity head within 5% of the head."""
    return np.minimum(MAX_VELOCITY_M_S[material], np.sqrt(2 * GRAVITY_M_S2 * DEFAULT_LOSS_SHARE * head_m))


def lumped_loss_share(settings: Plant) -> float | None:
    """Return the share of the static head that is lost at design flow, or None if it follows from a penstock."""
    if settings.head_loss_pct is not None:
        return settings.head_loss_pct / 100
    return DEFAULT_LOSS_SHARE if settings.penstock_length_m is None else None


@dataclass(frozen=True, eq=False, kw_only=True)
class PenstockOptions:
    """The penstocks to try. Each array has a row for each design flow, and a column for each penstock."""

    material: Indices  # in `MATERIAL_NAMES`
    bore_m: Array
    wall_m: Array
    mass_kg: Array
    design_loss_m: Array
    quadratic_share: Array  # of the design loss, which varies with the square of the flow; the rest is linear in it
    usable: Mask

    def loss_m(self, block: tuple[slice, slice, None], design_m3s: Array, flow_m3s: Array) -> Array:
        """Return the head losses in m of the options in these rows and columns, at flows in m3/s along a third axis.

        It is a parabola that is exact at half and at full design flow, and much quicker than Colebrook's equation.
        """
        loss_m, quadratic_share = self.design_loss_m[block], self.quadratic_share[block]
        losses_m = loss_m * quadratic_share / design_m3s**2 * flow_m3s
        losses_m += loss_m * (1 - quadratic_share) / design_m3s  # The arrays are large, so these steps work in place.
        losses_m *= flow_m3s
        return losses_m

    def penstock(self, settings: Plant, design_m3s: float, row: int, column: int) -> Penstock | LumpedLoss:
        """Return candidate penstock `column` for the design flow in `row`, or a lumped loss if no pipe is modelled."""
        if lumped_loss_share(settings) is not None:
            return LumpedLoss(float(self.design_loss_m[row, column]), design_m3s)
        material, length_m = MATERIAL_NAMES[self.material[row, column]], settings.penstock_length_m or 0
        bore_m, wall_m = float(self.bore_m[row, column]), float(self.wall_m[row, column])
        return Penstock(length_m, bore_m, material, settings.fittings_k, wall_m)


def penstock_options(
    waterway: Waterway, cases: Collection[SurgeCase], priced: bool
) -> dict[SurgeCase, PenstockOptions]:
    """Return, by surge case, the pipes to try at each design flow: several of each material if priced, else one."""
    settings, flows_m3s, count = waterway.settings, waterway.design_m3s, len(waterway.design_m3s)
    if (loss_share := lumped_loss_share(settings)) is not None:
        zeros, loss_m = np.zeros_like(flows_m3s), loss_share * waterway.static_head_m
        no_pipe: dict[str, Any] = dict.fromkeys(("material", "bore_m", "wall_m", "mass_kg"), zeros)
        lumped = PenstockOptions(**no_pipe, design_loss_m=loss_m, quadratic_share=zeros + 1, usable=zeros == 0)
        return dict.fromkeys(cases, lumped)
    # All the cases are worked out at once, each in its own block of rows.
    case_by_row = SurgeCase(*np.repeat(np.array([*cases], float), count, axis=0).T[..., None])
    flows_m3s = np.tile(flows_m3s, (len(cases), 1))
    duty = Duty.of(settings, np.tile(waterway.static_head_m, (len(cases), 1)))
    names = [settings.penstock_material] if settings.penstock_material else MATERIAL_NAMES
    parts = [vars(_material_options(settings, duty, MATERIALS[name], flows_m3s, case_by_row, priced)) for name in names]
    options = PenstockOptions(**{name: np.hstack([part[name] for part in parts]) for name in parts[0]})
    if not priced:
        options = select_each(options, _first_usable(options.usable, 1))
    return {case: select_each(options, slice(block * count, (block + 1) * count)) for block, case in enumerate(cases)}


def _first_usable(usable: Mask, count: int) -> tuple[Indices, Indices]:
    """Return the row and column indices of `count` candidate penstocks for each design flow, the usable ones first."""
    return np.arange(len(usable))[:, None], np.argsort(~usable, axis=1, kind="stable")[:, :count]


def _material_options(
    settings: Plant, duty: Duty, material: Material, flows_m3s: Array, case: SurgeCase, priced: bool
) -> PenstockOptions:
    """Return the narrowest usable penstocks of one material, for a column of design flows."""
    head_m, given_bore_m = duty.static_head_m, settings.penstock_diameter_m
    length_m, roughness_m = duty.length_m, ROUGHNESS_M[material.name]
    head_loss_m = partial(pipe_loss_m, roughness_m=roughness_m, length_m=length_m, fittings_k=settings.fittings_k)
    sizes_m = np.array([given_bore_m]) if given_bore_m else np.array(material.sizes_mm) / 1000
    bore_m, wall_m = material.size_wall(duty, flows_m3s, case, sizes_m, by_bore=bool(given_bore_m))
    loss_m = head_loss_m(flows_m3s, bore_m)
    surge_m = material.surge_m(duty, flows_m3s, case, bore_m, wall_m)
    is_strong = material.rating_m(duty, bore_m, wall_m) >= head_m + surge_m
    is_unnamed_plastic = material.is_plastic and not settings.penstock_material
    if given_bore_m:
        usable = loss_m < head_m * (1 if settings.design_flow_m3s else PEAK_POWER_LOSS_SHARE)
        if is_unnamed_plastic:
            usable &= is_strong & (given_bore_m <= MAX_PLASTIC_BORE_M)
    else:
        is_wide = loss_m <= head_m * (MAX_LOSS_SHARE if priced else DEFAULT_LOSS_SHARE)
        is_wide &= velocity_m_s(flows_m3s, bore_m) <= max_velocity_m_s(material.name, head_m)
        usable = is_strong & is_wide
        if is_unnamed_plastic and not priced:  # Without prices, nothing else would rule out an oversized pipe.
            usable &= is_wide.cumsum(axis=1) <= 1 + MAX_EXTRA_SIZES_FOR_SURGE
    if material.name == "pvc" and not settings.penstock_material:
        usable &= (settings.water_temperature_c or 0) <= MAX_PVC_TEMPERATURE_C
    tried = _first_usable(usable, SIZES_TRIED if priced else 1)
    bore_m, wall_m, loss_m = bore_m[tried], wall_m[tried], loss_m[tried]
    stretches = material.stepped_walls(duty, bore_m, wall_m, surge_m[tried])
    return PenstockOptions(
        material=np.full(bore_m.shape, MATERIAL_NAMES.index(material.name)),
        bore_m=bore_m,
        wall_m=wall_m,
        mass_kg=material.mass_kg_m(*stretches).mean(axis=-1) * length_m,
        design_loss_m=loss_m,
        quadratic_share=2 - 4 * head_loss_m(flows_m3s / 2, bore_m) / loss_m,
        usable=usable[tried],
    )


def neighbouring_penstocks(duty: Duty, pipe: Penstock, design_m3s: float, case: SurgeCase) -> list[Penstock]:
    """Return this penstock among the next sizes of its material, and then the nearest size of each other material."""
    same_material, other_materials = [pipe], []
    for material in MATERIALS.values():
        bores_m, walls_m = material.size_wall(duty, design_m3s, case, np.array(material.sizes_mm) / 1000)
        sizes = [
            replace(pipe, diameter_m=bore_m, material=material.name, wall_m=wall_m)
            for bore_m, wall_m in zip(bores_m.tolist(), walls_m.tolist(), strict=True)
        ]
        nearest = min(sizes, key=lambda size: abs(size.diameter_m - pipe.diameter_m))
        if material.name == pipe.material:
            narrower = [size for size in sizes if size.diameter_m < 0.995 * pipe.diameter_m]
            wider = [size for size in sizes if size.diameter_m > 1.005 * pipe.diameter_m]
            same_material = [*narrower[-NEIGHBOURING_SIZES:], pipe, *wider[:NEIGHBOURING_SIZES]]
        elif abs(nearest.diameter_m / pipe.diameter_m - 1) < 0.2:
            other_materials.append(nearest)
    return same_material + other_materials
