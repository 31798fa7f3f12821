"""The pipes that are sold, their pressure ratings in the warmest water, and the choice of a wall.

The moduli, design stresses and sizes are customary values, and a maker's catalogue overrules them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal
import numpy as np
from ...atlas import LAPSE_C_PER_M
from ...core import GRAVITY_M_S2, WATER_DENSITY_KG_M3, Array, Indices, Numbers
from .hydraulics import (
    Duty,
    SurgeCase,
    blocked_flow_share,
    joukowsky_surge_m,
    valve_surge_m,
    velocity_m_s,
    wave_speed_m_s,
)

PA_PER_M = WATER_DENSITY_KG_M3 * GRAVITY_M_S2
BAR_PER_M = PA_PER_M / 1e5
MIN_PLASTIC_WALL_M = 0.002
MAX_SMALL_PIPE_M = 0.090  # ISO 1452 marks wider PVC-U by a stress of 12.5 MPa, and not 10
MIN_STEPPED_LENGTH_M, STRETCHES = 100, 4  # from this length on, each of so many equal stretches has its own wall

PLASTIC_MM = 25, 32, 40, 50, 63, 75, 90, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500, 560, 630
SMALL_STEEL_MM = 25, 32, 40, 50, 65, 80, 100, 125, *range(150, 700, 50)
STEEL_MM = *SMALL_STEEL_MM, *range(700, 2000, 100), *range(2000, 4000, 200), *range(4000, 15_001, 500)

DesignHead = Callable[[Array, Array], Array]  # from a pipe's bore and wall to the head that it must withstand, in m
RATING_TEMPERATURE_C = 20.0
MAX_TEMPERATURE_C = 50.0
MAX_PVC_TEMPERATURE_C = 45.0  # the limit of PVC-U pressure pipe in ISO 1452-2
TemperatureSource = Literal["given", "catchment_air", "powerhouse_air", "assumed"]


def water_temperature(
    given_c: float | None, warmest_air_c: float | None, drop_m: float | None
) -> tuple[float, TemperatureSource]:
    """Return the warmest water's °C and their source: the user, or else the warmest month's air, or else 20 °C.

    The air warms by 6.5 °C for each km of `drop_m`, from the height at which it is known down to the powerhouse.
    """
    if given_c is not None:
        return given_c, "given"
    if warmest_air_c is None:
        return RATING_TEMPERATURE_C, "assumed"
    air_c = min(max(round(warmest_air_c + LAPSE_C_PER_M * (drop_m or 0), 1), 0.0), MAX_TEMPERATURE_C)
    return air_c, "catchment_air" if drop_m is None else "powerhouse_air"


def derating_factor(temperature_c: float | None, loss_per_c: float) -> float:
    """Return the share of its pressure rating at 20 °C that a pipe keeps: 1 - loss (T - 20), and 1 in colder water.

    Valid up to 50 °C. The loss for each degree is a maker's rule for PVC-U, and a rule of thumb for PE100.
    """
    return 1.0 if temperature_c is None else 1 - loss_per_c * max(temperature_c - RATING_TEMPERATURE_C, 0)


def standard_wall_m(outside_m: float, sdr: float) -> float:
    """Return the wall that catalogues list for a plastic pipe, in m: D / (2 S + 1), rounded up to 0.1 mm.

    The series S is the R10 preferred number nearest to (SDR - 1) / 2, so the wall differs a little from D / SDR.
    """
    series = 10 ** (round(10 * math.log10((sdr - 1) / 2)) / 10)
    hundredths_mm = math.floor(1e5 * outside_m / (2 * series + 1) + 1e-6)
    return max(math.ceil(hundredths_mm / 10) / 1e4, MIN_PLASTIC_WALL_M)


def barlow_head_m(stress_pa: float, wall_m: Numbers, mean_diameter_m: Numbers) -> Array:
    """Return the head that brings a pipe's wall to this hoop stress, in m: 2 stress e / (rho g D).

    Valid for a thin wall. Source: ESHA (2004), chapter 5.
    """
    return np.asarray(2 * stress_pa * wall_m / mean_diameter_m / PA_PER_M)


@dataclass(frozen=True, kw_only=True)
class Material:
    """A pipe material. Plastic is sold in pressure classes, and steel is rolled to any wall."""

    name: str
    grade: str  # to which the design stress belongs
    modulus_pa: float
    stress_pa: float
    density_kg_m3: float
    sizes_mm: tuple[int, ...]  # outside diameters of plastic, and bores of steel
    classes: tuple[float, ...] = ()  # outside diameter over wall (SDR), the thickest first; none for steel
    pn_bar: tuple[float, ...] = ()  # the nominal pressure of each class, at the design stress and 20 °C
    large_pn_bar: tuple[float, ...] = ()  # as printed on pipe over 90 mm, where that differs
    derating_per_c: float = 0.0  # the share of the strength that is lost for each degree above 20 °C
    corrosion_allowance_m: float = 0.0

    @property
    def is_plastic(self) -> bool:
        return bool(self.classes)

    def sudden_surge_m(self, flow_m3s: Numbers, bore_m: Numbers, wall_m: Numbers) -> Array:
        return joukowsky_surge_m(wave_speed_m_s(bore_m, wall_m, self.modulus_pa), velocity_m_s(flow_m3s, bore_m))

    def surge_m(self, duty: Duty, flow_m3s: Numbers, case: SurgeCase, bore_m: Numbers, wall_m: Numbers) -> Array:
        """Return the design surge, in m: the greatest of the valve's, a blocked nozzle's and the minimum allowance."""
        sudden_m = self.sudden_surge_m(flow_m3s, bore_m, wall_m)
        valve_m = valve_surge_m(duty, velocity_m_s(flow_m3s, bore_m), sudden_m)
        nozzle_m = sudden_m * blocked_flow_share(duty, case.nozzles)
        return np.asarray(np.maximum(np.maximum(valve_m, nozzle_m), case.min_surge_share * duty.static_head_m))

    def class_index(self, bore_m: Numbers, wall_m: Numbers) -> Indices:
        """Return the index of the strongest SDR class that this plastic wall is thick enough for."""
        return np.asarray(np.searchsorted(self.classes[:-1], bore_m / wall_m + 2 - 1e-6))

    def marking(self, bore_m: float, wall_m: float) -> tuple[float, float] | tuple[None, None]:
        """Return the SDR and the PN, in bar, that are printed on a plastic pipe. Steel has neither."""
        if not self.is_plastic:
            return None, None
        index = int(self.class_index(bore_m, wall_m))
        is_large = bore_m + 2 * wall_m > MAX_SMALL_PIPE_M + 1e-6
        printed_bar = self.large_pn_bar if is_large and self.large_pn_bar else self.pn_bar
        return self.classes[index], printed_bar[index]

    def rating_m(self, duty: Duty, bore_m: Numbers, wall_m: Numbers) -> Array:
        """Return the head that the pipe withstands in the warmest water, in m. Plastic is held to its class's."""
        head_m = barlow_head_m(self.stress_pa, wall_m - self.corrosion_allowance_m, bore_m + wall_m)
        if not self.is_plastic:
            return head_m
        class_head_m = np.array(self.pn_bar)[self.class_index(bore_m, wall_m)] / BAR_PER_M
        derating = derating_factor(duty.temperature_c, self.derating_per_c)
        return np.asarray(np.minimum(head_m, class_head_m) * derating)

    def mass_kg_m(self, bore_m: Numbers, wall_m: Numbers) -> Array:
        return np.asarray(self.density_kg_m3 * math.pi * (bore_m + wall_m) * wall_m)

    def size_wall(
        self, duty: Duty, flow_m3s: Numbers, case: SurgeCase, size_m: Array, by_bore: bool = False
    ) -> tuple[Array, Array]:
        """Return the bore and the thinnest wall, in m, that withstand the static head and the surge.

        If none does, the wall is the thickest that is sold. With `by_bore`, the size of plastic too is its bore.
        """

        def design_head_m(bore_m: Array, wall_m: Array) -> Array:
            return duty.static_head_m + self.surge_m(duty, flow_m3s, case, bore_m, wall_m)

        return self._thinnest_wall(duty, size_m, design_head_m, by_bore)

    def stepped_walls(self, duty: Duty, bore_m: Numbers, wall_m: Numbers, surge_m: Numbers) -> tuple[Array, Array]:
        """Return the bores and walls, in m, of equal stretches on an even slope, from the top, along a new last axis.

        The arguments are those at the foot. Each stretch takes the whole surge, which runs up the pipe undiminished.
        """
        count = STRETCHES if duty.length_m >= MIN_STEPPED_LENGTH_M else 1
        foot_bore_m, foot_wall_m, surge_m = (np.asarray(value)[..., None] for value in (bore_m, wall_m, surge_m))
        heads_m = np.asarray(duty.static_head_m)[..., None] * np.arange(1, count + 1) / count + surge_m
        size_m = foot_bore_m + 2 * foot_wall_m if self.is_plastic else foot_bore_m
        walls_m = np.minimum(self._thinnest_wall(duty, size_m, lambda _bore, _wall: heads_m)[1], foot_wall_m)
        walls_m[..., -1:] = foot_wall_m
        widening_m = 2 * (foot_wall_m - walls_m) if self.is_plastic else np.zeros_like(walls_m)
        return foot_bore_m + widening_m, walls_m

    def _thinnest_wall(
        self, duty: Duty, size_m: Array, design_head_m: DesignHead, by_bore: bool = False
    ) -> tuple[Array, Array]:
        """Return the bore and the thinnest wall, in m, that withstand the design head, or else the thickest sold."""
        if not self.is_plastic:
            steel_wall_m = self._steel_wall_m(size_m, design_head_m)
            return size_m + np.zeros_like(steel_wall_m), steel_wall_m
        best_bore_m = best_wall_m = size_m
        for sdr in self.classes:
            wall_m = np.maximum(size_m / (sdr - 2 if by_bore else sdr), MIN_PLASTIC_WALL_M)
            bore_m = size_m if by_bore else size_m - 2 * wall_m
            is_strong = self.rating_m(duty, bore_m, wall_m) >= design_head_m(bore_m, wall_m)
            accept = is_strong | (sdr == self.classes[0])
            best_bore_m, best_wall_m = np.where(accept, bore_m, best_bore_m), np.where(accept, wall_m, best_wall_m)
        return best_bore_m, best_wall_m

    def _steel_wall_m(self, bore_m: Array, design_head_m: DesignHead) -> Array:
        """Return the thinnest steel wall that withstands the design head, in m, rounded up to whole millimetres."""
        wall_m = np.ceil(np.maximum(2.5 * bore_m + 1.2, 3)) / 1000  # the thinnest that can be handled and welded
        while True:  # A thicker wall is stiffer, which raises the surge, so repeat until the wall is enough.
            stressed_m = design_head_m(bore_m, wall_m) * PA_PER_M * (bore_m + wall_m) / (2 * self.stress_pa)
            needed_m = np.ceil(1000 * np.minimum(stressed_m + self.corrosion_allowance_m, bore_m / 4)) / 1000
            if not (needed_m > wall_m).any():
                return np.asarray(np.maximum(wall_m, needed_m))
            wall_m = np.maximum(wall_m, needed_m)


PVC = Material(
    name="pvc", grade="PVC-U", modulus_pa=2.8e9, stress_pa=10e6, density_kg_m3=1400, sizes_mm=PLASTIC_MM,
    classes=(13.6, 17, 21, 26, 33), pn_bar=(16, 12.5, 10, 8, 6), large_pn_bar=(20, 16, 12.5, 10, 8),
    derating_per_c=0.02,
)  # fmt: skip
HDPE = Material(
    name="hdpe", grade="PE100", modulus_pa=0.8e9, stress_pa=8e6, density_kg_m3=955, sizes_mm=PLASTIC_MM,
    classes=(9, 11, 13.6, 17, 21, 26), pn_bar=(20, 16, 12.5, 10, 8, 6), derating_per_c=0.013,
)  # fmt: skip
STEEL = Material(
    name="steel", grade="S235", modulus_pa=200e9, stress_pa=120e6, density_kg_m3=7850, sizes_mm=STEEL_MM,
    corrosion_allowance_m=0.001,
)  # fmt: skip
MATERIALS = {material.name: material for material in (PVC, HDPE, STEEL)}
MATERIAL_NAMES = tuple(MATERIALS)
