"""The power of a plant, from the available flow to the end of the line. The search and the result both use it."""

from collections.abc import Callable
from dataclasses import dataclass
import numpy as np
from ..core import Array, Numbers, hydraulic_power_kw
from .line import LineDesign, delivered_kw
from .turbine.machine import Machine
from .waterway import Waterway


@dataclass(frozen=True, eq=False)
class Operation:
    """A plant's state at each of some available flows. The names of the fields are keys of the JSON."""

    spare_m3s: Array  # the available flow
    turbine_flow_m3s: Array
    head_loss_m: Array  # in the canal and the penstock
    turbine_efficiency: Array
    efficiency: Array  # from the water at the turbine to the end of the line
    power_kw: Array


def operate(
    machine: Machine,
    waterway: Waterway,
    available_m3s: Array,
    rated_head_m: Numbers,
    head_loss_m: Callable[[Array], Array],
    shaft_to_wire: Numbers,
    line: LineDesign | None,
) -> Operation:
    """Return the turbine flow, head loss, efficiency and power at each available flow: P = rho g Q (H - loss(Q)) eta.

    All arrays broadcast, so one call can run many plants. `rated_head_m` is the net head at design flow, and
    `shaft_to_wire` the efficiency of drive and generator.
    Valid while the loss is less than the gross head H. Source: ESHA (2004), chapter 3.
    """
    # The canal loses some water. The turbines take as much of the rest as they can use, up to the design flow.
    offered_share = np.minimum(np.maximum((available_m3s - waterway.seepage_m3s) / waterway.design_m3s, 0), 1)
    taken_share, turbine_efficiency = machine.dispatch(offered_share, rated_head_m, waterway.design_m3s)
    flow_m3s = taken_share * waterway.design_m3s
    # The canal and the penstock lose part of the head.
    loss_m = head_loss_m(flow_m3s) + waterway.fall_m
    # The turbine, drive, generator and line each lose part of the power.
    efficiency = turbine_efficiency * shaft_to_wire
    power_kw = hydraulic_power_kw(flow_m3s, machine.settings.gross_head_m - loss_m, efficiency)
    if line:
        sent_kw, power_kw = power_kw, delivered_kw(power_kw, line.no_load_kw, line.loss_per_kw2)
        efficiency = efficiency * power_kw / np.maximum(sent_kw, 1e-12)
    return Operation(available_m3s, flow_m3s, loss_m, turbine_efficiency, efficiency, power_kw)
