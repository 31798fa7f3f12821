"""The six types of turbine: their efficiency, and the heads, flows and speeds at which each can be used.

The efficiencies are an established maker's, by RETScreen's small hydro formulas (CANMET 2004) as HydroGenerate's
documentation transcribes them. Each is valid within its type's heads, for a `load` q from 0 to 1: the flow over the
unit's design flow Q. The usual speeds are RETScreen's too, converted to nQE. The heads, minimum flows, specific speeds
and Thoma's sigma are those of ESHA (2004), chapter 6. All else is a rule of thumb.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple
import numpy as np
from ...core import GRAVITY_M_S2, N_, WATER_UNIT_WEIGHT_KN_M3, Array, Mask, Message, Numbers, NumberText
from ...study.plant import TURBINE_TITLES

TYPICAL_EFFICIENCY = 0.82  # assumed where only the rough size of a unit matters
TYPICAL_KW_PER_M_M3S = round(WATER_UNIT_WEIGHT_KN_M3 * TYPICAL_EFFICIENCY)  # for each m of net head and m3/s
MICRO_KW = 100
MAX_JETS = 6
MICRO_PROPELLER_HEAD_M, MIN_AXIAL_M3S = 10, 0.5  # under more head, a smaller propeller turns too fast and cavitates
MIN_PELTON_RPM = 300  # a runner that is slower with six jets is too large, and the site is one for another type
MIN_RUNNER_M = 0.15  # the diameter of the smallest cross-flow runner that can be welded
MAX_CROSSFLOW_RPM = 1500
CROSSFLOW_RPM_M = 40  # speed times diameter under 1 m of head, with the rim at 0.47 of the jet's velocity
CROSSFLOW_JET_RATIO, MIN_CROSSFLOW_WIDTH_RATIO = 0.15, 0.25  # the jet's thickness and the width, over the diameter
MAKER_COEFFICIENT = 4.5  # RETScreen's default Rm


def rpm_per_specific_speed(head_m: Numbers, flow_m3s: Numbers) -> Array:
    """Return the speed, in rpm, at which the specific speed nQE = (rpm / 60) √Q / (g H)^0.75 would be 1."""
    return np.asarray(60 * np.power(GRAVITY_M_S2 * head_m, 0.75) / np.sqrt(flow_m3s))


def jet_velocity_m_s(head_m: Numbers) -> Array:
    """Return the velocity of a free jet with no loss, in m/s, by Torricelli's law: √(2 g H)."""
    return np.asarray(np.sqrt(2 * GRAVITY_M_S2 * head_m))


def pelton_runner_m(design_m3s: Numbers, jets: int) -> Array:
    """Return a Pelton's diameter for the efficiency, in m: 49.4 √H j^0.02 / n, at a speed n of 31 √(H j / Q) rpm.

    The head cancels. The transcription has n = 31 √(H Q / j), which gives small plants huge runners.
    """
    return np.asarray(49.4 * jets**0.02 / (31 * np.sqrt(jets / design_m3s)))


def _reaction_peak_efficiency(base: float, speed_penalty: Array, size_gain: float, design_m3s: Numbers) -> Array:
    """Return the peak efficiency: base - a + (gain + a) (1 - 0.789 / d^0.2) - 0.0305 + 0.005 Rm, for a penalty a.

    The runner's throat diameter d is 0.46 Q^0.473 m, with 0.41 in place of 0.46 from 1.8 m up.
    """
    throat_m = 0.46 * np.power(design_m3s, 0.473)
    throat_m = np.where(throat_m < 1.8, throat_m, throat_m * 0.41 / 0.46)
    size_term = (size_gain + speed_penalty) * (1 - 0.789 / throat_m**0.2)
    return np.maximum(base - speed_penalty + size_term - 0.0305 + 0.005 * MAKER_COEFFICIENT, 0)


def _axial_peak_efficiency(head_m: Numbers, design_m3s: Numbers) -> Array:
    """Return the peak efficiency of a Kaplan or a propeller, from 0 to 1, with nq = 800 / √H."""
    speed_penalty = np.asarray((800 / np.sqrt(head_m) - 170) / 700) ** 2
    return _reaction_peak_efficiency(0.905, speed_penalty, 0.095, design_m3s)


def francis_efficiency(load: Array, head_m: Numbers, design_m3s: Numbers, jets: int) -> Array:
    """Return a Francis's efficiency, from 0 to 1, which peaks at the load p = 0.65 nq^0.05, with nq = 600 / √H.

    It falls by the share 1.25 (1 - q / p)^(3.94 - 0.0195 nq) below p, and 0.0072 nq^0.4 ((q - p) / (1 - p))² above.
    """
    nq = np.asarray(600 / np.sqrt(head_m))
    peak = _reaction_peak_efficiency(0.919, ((nq - 56) / 256) ** 2, 0.081, design_m3s)
    peak_load = 0.65 * nq**0.05
    drop_below = 1.25 * (np.maximum(peak_load - load, 0) / peak_load) ** np.maximum(3.94 - 0.0195 * nq, 0.01)
    drop_above = 0.0072 * nq**0.4 * (np.maximum(load - peak_load, 0) / (1 - peak_load)) ** 2
    return np.asarray(peak * (1 - drop_below - drop_above))


def kaplan_efficiency(load: Array, head_m: Numbers, design_m3s: Numbers, jets: int) -> Array:
    """Return a Kaplan's efficiency, from 0 to 1: peak (1 - 3.5 (1 - q / 0.75)^6)."""
    return _axial_peak_efficiency(head_m, design_m3s) * (1 - 3.5 * abs(1 - load / 0.75) ** 6)


def propeller_efficiency(load: Array, head_m: Numbers, design_m3s: Numbers, jets: int) -> Array:
    """Return a propeller's efficiency, from 0 to 1: peak (1 - 1.25 (1 - q)^1.13)."""
    return _axial_peak_efficiency(head_m, design_m3s) * (1 - 1.25 * (1 - load) ** 1.13)


def pelton_efficiency(load: Array, head_m: Numbers, design_m3s: Numbers, jets: int) -> Array:
    """Return a Pelton's efficiency, from 0 to 1: 0.864 d^0.04 (1 - (1.31 + 0.025 j) |1 - q / p|^(5.6 + 0.4 j)).

    d is the runner's diameter in m, j the jets, q the flow over the design flow, and p that at peak efficiency.
    """
    peak = 0.864 * pelton_runner_m(design_m3s, jets) ** 0.04
    peak_load = 0.662 + 0.001 * jets
    return peak * (1 - (1.31 + 0.025 * jets) * abs(1 - load / peak_load) ** (5.6 + 0.4 * jets))


def turgo_efficiency(load: Array, head_m: Numbers, design_m3s: Numbers, jets: int) -> Array:
    """Return a Turgo's efficiency, from 0 to 1: a Pelton's, less 0.03."""
    return pelton_efficiency(load, head_m, design_m3s, jets) - 0.03


def crossflow_efficiency(load: Array, head_m: Numbers, design_m3s: Numbers, jets: int) -> Array:
    """Return a cross-flow's efficiency, from 0 to 1: 0.79 - 0.15 (1 - q) - 1.37 (1 - q)^14."""
    return 0.79 - 0.15 * (1 - load) - 1.37 * (1 - load) ** 14


class PowerLaw(NamedTuple):
    """A quantity that is factor x^exponent, up to any cap."""

    factor: float
    exponent: float
    cap: float = np.inf


@dataclass(frozen=True, kw_only=True)
class Turbine:
    """A type of turbine. Its flows and powers are those of one unit."""

    name: str
    curve: Callable[[Array, Numbers, Numbers, int], Array]
    min_flow_pct: float  # of the design flow
    heads_m: tuple[float, float]  # the lowest and the highest
    lowest_head_m: float  # for a unit under 100 kW, and so for one of any size
    flows_m3s: tuple[float, float]  # the smallest and the largest design flow that is sold
    specific_speeds: tuple[float, float]  # the limits of nQE, for each jet
    usual_speed: PowerLaw  # the highest usual nQE, from the head in m
    runaway_ratio: float = 1.8  # the runaway speed over the rated speed
    sigma: PowerLaw | None = None  # Thoma's, from nQE, without the outlet's velocity head; None for impulse turbines
    simple: bool = True  # a local workshop can build and repair it
    workshop_derating_pct: float = 15
    min_curve_head_m: float = 0.0  # under less head, the efficiency formula is not valid
    has_jets: bool = False
    max_kw: float = np.inf

    @property
    def title(self) -> Message:
        """The type's display name, such as "Cross-flow", as a message that is translated when shown."""
        return Message(TURBINE_TITLES[self.name])

    def efficiency(self, load: Array, head_m: Numbers, design_flow_m3s: Numbers, jets: int = 1) -> Array:
        """Return the efficiency, from 0 to 1, at a `load` that is the flow over the unit's design flow."""
        return np.minimum(np.maximum(self.curve(load, head_m, design_flow_m3s, jets), 0), 1)  # quicker than np.clip

    def min_design_flow_m3s(self, head_m: Numbers) -> Array:
        """Return the smallest design flow for which one unit of this type is made, at each net head."""
        if self.name == "propeller":
            return np.where(np.asarray(head_m) > MICRO_PROPELLER_HEAD_M, MIN_AXIAL_M3S, self.flows_m3s[0])
        if self.name == "crossflow":
            diameter_m = np.maximum(CROSSFLOW_RPM_M * np.sqrt(head_m) / MAX_CROSSFLOW_RPM, MIN_RUNNER_M)
            jet_m2 = MIN_CROSSFLOW_WIDTH_RATIO * CROSSFLOW_JET_RATIO * diameter_m**2
            return np.asarray(jet_m2 * jet_velocity_m_s(head_m))
        return np.full_like(head_m, self.flows_m3s[0], float)

    def max_design_flow_m3s(self, head_m: Numbers) -> Array:
        """Return the largest design flow for which one unit of this type is made, at each net head."""
        max_m3s = np.minimum(self.flows_m3s[1], self.max_kw / (TYPICAL_KW_PER_M_M3S * head_m))
        if self.has_jets:
            rpm_at_1_m3s = PELTON.specific_speeds[1] * rpm_per_specific_speed(head_m, 1 / MAX_JETS)
            max_m3s = np.minimum(max_m3s, (rpm_at_1_m3s / MIN_PELTON_RPM) ** 2)
        micro_m3s = np.minimum(max_m3s, MICRO_KW / (TYPICAL_KW_PER_M_M3S * head_m))
        return np.where(head_m < self.heads_m[0], micro_m3s, max_m3s)

    def suits(self, head_m: Numbers, design_m3s: Numbers) -> Mask:
        """Return whether a unit of this type is made for this net head and design flow."""
        suits_head = (self.lowest_head_m <= head_m) & (head_m <= self.heads_m[1])
        suits_flow = (self.min_design_flow_m3s(head_m) <= design_m3s) & (design_m3s <= self.max_design_flow_m3s(head_m))
        return np.asarray(suits_head & suits_flow)

    def range_fault(self, head_m: float, design_m3s: float) -> Message | None:
        """Return why no unit of this type is made for this net head and design flow, or None if one is."""
        if self.suits(head_m, design_m3s):
            return None
        if not self.lowest_head_m <= head_m <= self.heads_m[1]:
            text = N_("A {turbine} turbine is made for net heads of {low:g} to {high:g} m, not {value} m.")
            limits = {"low": self.lowest_head_m, "high": self.heads_m[1]}
            return Message(text, turbine=self.title, value=NumberText(head_m), **limits)
        limit_m3s = float(self.min_design_flow_m3s(head_m))
        text = N_("Under this head, a {turbine} turbine needs at least {limit} m³/s, not {value} m³/s.")
        if design_m3s >= limit_m3s:
            limit_m3s = float(self.max_design_flow_m3s(head_m))
            text = N_("Under this head, one {turbine} turbine takes at most {limit} m³/s, not {value} m³/s.")
        return Message(text, turbine=self.title, value=NumberText(design_m3s), limit=NumberText(limit_m3s))


# By rule of thumb a workshop's Pelton reaches 0.70 to 0.85, and its cross-flow 0.60 to 0.78. Their deratings bring the
# formulas to the middle of those ranges. That of the reaction turbines is a guess.
PELTON = Turbine(
    name="pelton", curve=pelton_efficiency, min_flow_pct=10, has_jets=True, workshop_derating_pct=8,
    heads_m=(50, 1300), lowest_head_m=20, flows_m3s=(0, 10),
    specific_speeds=(0.005, 0.025), usual_speed=PowerLaw(factor=0.093, exponent=-0.25, cap=0.025),
)  # fmt: skip
# A Turgo is taken to be twice as fast as a Pelton.
TURGO = Turbine(
    name="turgo", curve=turgo_efficiency, min_flow_pct=20, has_jets=True, workshop_derating_pct=8,
    heads_m=(50, 250), lowest_head_m=10, flows_m3s=(0, 10), max_kw=5000,
    specific_speeds=(0.01, 0.05), usual_speed=PowerLaw(factor=0.186, exponent=-0.25, cap=0.05),
)  # fmt: skip
# The specific speeds are those of a width from a quarter to three times the diameter, and usually up to twice.
CROSSFLOW = Turbine(
    name="crossflow", curve=crossflow_efficiency, min_flow_pct=15, workshop_derating_pct=13,
    heads_m=(5, 200), lowest_head_m=5, flows_m3s=(0, 12), max_kw=1000,
    specific_speeds=(0.049, 0.17), usual_speed=PowerLaw(factor=0.139, exponent=0, cap=0.139),
)  # fmt: skip
FRANCIS = Turbine(
    name="francis", curve=francis_efficiency, min_flow_pct=50, simple=False, runaway_ratio=1.9, lowest_head_m=25,
    heads_m=(25, 350), min_curve_head_m=9, flows_m3s=(0.2, 200), sigma=PowerLaw(factor=1.2715, exponent=1.41),
    specific_speeds=(0.05, 0.33), usual_speed=PowerLaw(factor=1.8, exponent=-0.5, cap=0.33),
)  # fmt: skip
# RETScreen's axial nq rises without limit as the head falls. The cap holds it to 250.
KAPLAN = Turbine(
    name="kaplan", curve=kaplan_efficiency, min_flow_pct=15, simple=False, runaway_ratio=2.6, lowest_head_m=2,
    heads_m=(2, 40), flows_m3s=(MIN_AXIAL_M3S, 1000), sigma=PowerLaw(factor=1.5241, exponent=1.46),
    min_curve_head_m=2, specific_speeds=(0.19, 1.55), usual_speed=PowerLaw(factor=2.4, exponent=-0.5, cap=0.75),
)  # fmt: skip
PROPELLER = replace(
    KAPLAN, name="propeller", curve=propeller_efficiency, min_flow_pct=75, simple=True, flows_m3s=(0.02, 1000)
)
TURBINES = {turbine.name: turbine for turbine in (PELTON, TURGO, CROSSFLOW, FRANCIS, KAPLAN, PROPELLER)}
