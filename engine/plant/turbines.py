"""The six turbines: where each can be used, and its efficiency.

The curves are those of CANMET's RETScreen manual (2004), as HydroGenerate's documentation transcribes them, for
machines from established makers. Heads are net, in m, at design flow; flows are in m3/s; `share` is flow over
design flow, from 0 to 1. The ranges of head and the least flows are ESHA's.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..i18n import _
from ..study.plant import TURBINE_TITLES
from ..units import readable

MAKER_COEFFICIENT = 4.5  # RETScreen's default Rm
MICRO_KW = 100


def reaction_runner_m(design_flow_m3s: float) -> float:
    """The throat diameter of a Francis, Kaplan or propeller runner."""
    diameter_m = 0.46 * math.pow(design_flow_m3s, 0.473)
    return diameter_m if diameter_m < 1.8 else diameter_m * 0.41 / 0.46


def pelton_speed_rpm(head_m: float, design_flow_m3s: float, jets: int) -> float:
    """Departs from the transcription, 31 sqrt(h Q / j), which gives small plants huge, slow runners."""
    return 31 * math.sqrt(head_m * jets / design_flow_m3s)


def pelton_runner_m(head_m: float, design_flow_m3s: float, jets: int) -> float:
    return 49.4 * math.sqrt(head_m) * math.pow(jets, 0.02) / pelton_speed_rpm(head_m, design_flow_m3s, jets)


def _reaction_peak(best: float, speed_penalty: float, size_gain: float, design_flow_m3s: float) -> float:
    size = (size_gain + speed_penalty) * (1 - 0.789 / math.pow(reaction_runner_m(design_flow_m3s), 0.2))
    return best - speed_penalty + size - 0.0305 + 0.005 * MAKER_COEFFICIENT


def _francis(share: Array, head_m: float, design_flow_m3s: float, jets: int) -> Array:
    nq = 600 / math.sqrt(head_m)
    peak = max(_reaction_peak(0.919, ((nq - 56) / 256) ** 2, 0.081, design_flow_m3s), 0)
    best_share = 0.65 * math.pow(nq, 0.05)
    below = 1.25 * (np.maximum(best_share - share, 0) / best_share) ** max(3.94 - 0.0195 * nq, 0.01)
    above = 0.0072 * math.pow(nq, 0.4) * (np.maximum(share - best_share, 0) / (1 - best_share)) ** 2
    return peak * (1 - below - above)


def _axial_peak(head_m: float, design_flow_m3s: float) -> float:
    return max(_reaction_peak(0.905, ((800 / math.sqrt(head_m) - 170) / 700) ** 2, 0.095, design_flow_m3s), 0)


def _kaplan(share: Array, head_m: float, design_flow_m3s: float, jets: int) -> Array:
    return _axial_peak(head_m, design_flow_m3s) * (1 - 3.5 * (1 - share / 0.75) ** 6)


def _propeller(share: Array, head_m: float, design_flow_m3s: float, jets: int) -> Array:
    return _axial_peak(head_m, design_flow_m3s) * (1 - 1.25 * (1 - share) ** 1.13)


def _pelton(share: Array, head_m: float, design_flow_m3s: float, jets: int) -> Array:
    peak = 0.864 * math.pow(pelton_runner_m(head_m, design_flow_m3s, jets), 0.04)
    return peak * (1 - (1.31 + 0.025 * jets) * abs(1 - share / (0.662 + 0.001 * jets)) ** (5.6 + 0.4 * jets))


def _turgo(share: Array, head_m: float, design_flow_m3s: float, jets: int) -> Array:
    return _pelton(share, head_m, design_flow_m3s, jets) - 0.03


def _crossflow(share: Array, head_m: float, design_flow_m3s: float, jets: int) -> Array:
    return 0.79 - 0.15 * (1 - share) - 1.37 * (1 - share) ** 14


@dataclass(frozen=True)
class Turbine:
    name: str
    curve: Callable[[Array, float, float, int], Array]
    least_flow_pct: float
    heads_m: tuple[float, float]
    flows_m3s: tuple[float, float]  # our own rule of thumb for the sizes that are sold
    micro_head_m: float | None = None  # the lower limit of head for a plant under 100 kW
    formula_head_m: float = 0.0  # under this the curve means nothing
    has_jets: bool = False

    @property
    def title(self) -> str:
        return _(TURBINE_TITLES[self.name])

    def efficiency(self, share: Array, head_m: float, design_flow_m3s: float, jets: int = 1) -> Array:
        return np.clip(self.curve(share, head_m, design_flow_m3s, jets), 0, 1)

    def misfit(self, head_m: float, design_flow_m3s: float) -> str | None:
        """Why this type does not suit the site, or None if it does."""
        micro = 8 * head_m * design_flow_m3s <= MICRO_KW  # 8 kW for each m and m3/s is a typical plant's yield
        lowest = self.micro_head_m if micro and self.micro_head_m else self.heads_m[0]
        if not lowest <= head_m <= self.heads_m[1]:
            text = _("A {turbine} turbine of this size is made for net heads of {low:g} to {high:g} m, not {value} m.")
            return text.format(turbine=self.title, low=lowest, high=self.heads_m[1], value=readable(head_m))
        if not self.flows_m3s[0] <= design_flow_m3s <= self.flows_m3s[1]:
            text = _("A {turbine} turbine is made for flows of {low:g} to {high:g} m³/s, not {value} m³/s.")
            low, high = self.flows_m3s
            return text.format(turbine=self.title, low=low, high=high, value=readable(design_flow_m3s))
        return None


TURBINES = {
    turbine.name: turbine
    for turbine in (
        Turbine("pelton", _pelton, 10, (50, 1300), (0, 10), micro_head_m=20, has_jets=True),
        Turbine("turgo", _turgo, 20, (50, 250), (0, 10), micro_head_m=10, has_jets=True),
        Turbine("crossflow", _crossflow, 15, (5, 200), (0.005, 12)),
        Turbine("francis", _francis, 50, (25, 350), (0.2, 200), formula_head_m=9),
        Turbine("kaplan", _kaplan, 15, (2, 40), (0.5, 1000), formula_head_m=2),
        Turbine("propeller", _propeller, 75, (2, 40), (0.02, 1000), formula_head_m=2),
    )
}
