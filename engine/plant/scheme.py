"""One fully specified plant, and the power that it makes from any flow."""

from dataclasses import dataclass
from functools import cached_property
import numpy as np
from ..core import Array
from ..study.plant import Plant
from .line import LineDesign, design_line
from .penstock.hydraulics import Duty, LumpedLoss, Penstock
from .penstock.specification import PenstockSpec, specify_penstock
from .power import Operation, operate
from .turbine.machine import Machine
from .turbine.types import MICRO_KW, Turbine
from .waterway import Waterway
from .waterway.tanks import Forebay

CURVE_POINTS = 1001


@dataclass(frozen=True)
class Scheme:
    """A plant whose turbines, design flow and penstock are all decided."""

    machine: Machine
    design_flow_m3s: float
    pipe: Penstock | LumpedLoss

    @property
    def settings(self) -> Plant:
        return self.machine.settings

    @property
    def turbine(self) -> Turbine | None:
        return self.machine.turbine

    @property
    def jets(self) -> int | None:
        """The number of jets of each unit, or None unless it is a Pelton or a Turgo."""
        return self.machine.jets

    @property
    def penstock(self) -> Penstock | None:
        return self.pipe if isinstance(self.pipe, Penstock) else None

    @cached_property
    def waterway(self) -> Waterway:
        """The intake, canal, settling basin and forebay for this design flow."""
        return Waterway.of(self.settings, np.asarray(self.design_flow_m3s))

    @property
    def forebay(self) -> Forebay | None:
        return self.waterway.forebay(self.penstock.diameter_m if self.penstock else 0.0)

    @property
    def static_head_m(self) -> float:
        """The head from the forebay to the turbine: the gross head less any canal's fall."""
        return float(self.waterway.static_head_m)

    @property
    def seepage_m3s(self) -> float:
        """The flow that the canal loses, or 0 with none."""
        return float(self.waterway.seepage_m3s)

    @cached_property
    def line(self) -> LineDesign | None:
        line = self.settings.line
        return design_line(self.settings, line, self.generator_kw) if line else None

    @property
    def generator_kw(self) -> float:
        kept_share = 1 if self.settings.line or self.settings.efficiency else 1 - self.settings.line_loss_pct / 100
        return float(self.machine.generator_kw(self.net_head_m, self.design_flow_m3s, self.shaft_to_wire / kept_share))

    @property
    def duty(self) -> Duty:
        return Duty.of(self.settings, self.static_head_m)

    @cached_property
    def penstock_spec(self) -> PenstockSpec | None:
        """The penstock's pressures and sections, or None if only its head loss is known."""
        pipe = self.penstock
        return specify_penstock(self.duty, pipe, self.design_flow_m3s, self.machine.surge_case) if pipe else None

    @property
    def unit_flow_m3s(self) -> float:
        return self.design_flow_m3s / self.machine.units

    @property
    def min_flow_m3s(self) -> float:
        return self.design_flow_m3s * self.machine.min_flow_share

    @property
    def availability(self) -> float:
        """The share of the time that is not lost to repairs, from 0 to 1."""
        return self.settings.availability_pct / 100

    @cached_property
    def net_head_m(self) -> float:
        return self.static_head_m - float(self.pipe.loss_m(self.design_flow_m3s))

    @cached_property
    def full_load(self) -> Operation:
        return self.operation(np.asarray(np.inf))

    @property
    def rated_kw(self) -> float:
        return float(self.full_load.power_kw)

    @property
    def workshop_can_build(self) -> bool:
        return bool(self.turbine and self.turbine.simple and self.rated_kw / self.machine.units < MICRO_KW)

    @cached_property
    def shaft_to_wire(self) -> float:
        """The joint efficiency of drive, generator and any fixed line loss, from 0 to 1, or the overall one."""
        return float(self.machine.shaft_to_wire(self.net_head_m, self.design_flow_m3s))

    def operation(self, available_m3s: Array) -> Operation:
        """Return the turbine flow, head loss, efficiency and power at each of these available flows."""
        machine, waterway, loss_m = self.machine, self.waterway, self.pipe.loss_m
        return operate(machine, waterway, available_m3s, self.net_head_m, loss_m, self.shaft_to_wire, self.line)

    def operating_range(self, points: int = 51) -> Operation:
        """Return the operation at evenly spaced available flows, from the minimum flow to the design flow."""
        return self.operation(np.linspace(self.min_flow_m3s, self.design_flow_m3s, points) + self.seepage_m3s)

    @cached_property
    def power_curve(self) -> Operation:
        """The operation at 1,001 available flows over the operating range, to interpolate in."""
        return self.operating_range(CURVE_POINTS)

    def power_kw(self, available_m3s: Array) -> Array:
        """Return the power delivered at each available flow, in kW, while the plant is not under repair."""
        if available_m3s.ndim > 1:  # Interpolation is quicker, for a thousand duration curves or a pond's hours.
            return np.asarray(np.interp(available_m3s, self.power_curve.spare_m3s, self.power_curve.power_kw, left=0))
        full_m3s = self.design_flow_m3s + self.seepage_m3s
        power_kw = np.where(available_m3s >= full_m3s, self.rated_kw, 0.0)
        is_part_load = (available_m3s > 0) & (available_m3s < full_m3s)
        power_kw[is_part_load] = self.operation(available_m3s[is_part_load]).power_kw
        return power_kw
