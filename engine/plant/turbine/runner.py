"""A first estimate of one unit's runner and generator, which the maker will refine.

Source: ESHA (2004), chapter 6, but for the cross-flow. Each formula is valid within its type's specific speeds.
"""

import math
from dataclasses import dataclass
from typing import Literal
from ...core import GRAVITY_M_S2, N_, Message, NumberText
from ..scheme import Scheme
from .machine import MAX_POLES, MAX_STAGE_RATIO, MIN_SETTING_M, USUAL_POLES, suction_m, synchronous_rpm
from .types import CROSSFLOW_JET_RATIO, CROSSFLOW_RPM_M, PowerLaw, Turbine, jet_velocity_m_s

NOZZLE_PER_JET = 1.22  # the ratio of their diameters


@dataclass(frozen=True)
class Runner:
    """The speed and size of one unit. The names of the fields are keys of the JSON."""

    speed_rpm: float
    diameter_m: float  # a Pelton's or Turgo's pitch circle, a Francis's outlet, or else over the blades
    generator_rpm: float  # synchronous
    poles: int
    direct: bool
    drive: Literal["direct", "belt", "gears"]
    drive_ratio: float
    drive_efficiency: float
    specific_speed: float  # nQE, for each jet
    runaway_rpm: float
    jet_m: float | None
    nozzle_m: float | None
    width_m: float | None  # of a cross-flow
    setting_m: float | None  # the highest that a reaction runner may stand above the tailwater


def runner_diameter_m(turbine: str, head_m: float, speed_rpm: float, specific_speed: float) -> float:
    """Return the diameter of a runner of the named type, in m: k √H / rpm.

    k is 40.8 for a Pelton or Turgo, 84.5 (0.31 + 2.488 nQE) for a Francis, 84.5 (0.79 + 1.602 nQE) for a Kaplan or
    propeller, and by rule of thumb 40 for a cross-flow.
    """
    if turbine == "francis":
        factor = 84.5 * (0.31 + 2.488 * specific_speed)
    elif turbine in ("kaplan", "propeller"):
        factor = 84.5 * (0.79 + 1.602 * specific_speed)
    else:
        factor = CROSSFLOW_RPM_M if turbine == "crossflow" else 40.8
    return factor * math.sqrt(head_m) / speed_rpm


def jet_diameter_m(jet_flow_m3s: float, head_m: float) -> float:
    """Return the diameter of a Pelton's or Turgo's jet, in m: 0.96 √Q / (g H)^0.25."""
    return float(0.96 * math.sqrt(jet_flow_m3s) / (GRAVITY_M_S2 * head_m) ** 0.25)


def max_setting_m(suction_head_m: float, sigma: PowerLaw, specific_speed: float, head_m: float) -> float:
    """Return how high a reaction runner may stand above the tailwater without cavitating, in m: suction - sigma H.

    Valid within the type's specific speeds. The outlet's velocity head cancels. Source: ESHA (2004), chapter 6.
    """
    return float(suction_head_m - sigma.factor * specific_speed**sigma.exponent * head_m)


def size_runner(scheme: Scheme) -> Runner | None:
    """Return the runner and generator of each unit, or None if the type of turbine is not known."""
    if not (turbine := scheme.turbine):
        return None
    settings, head_m, unit_m3s = scheme.settings, scheme.net_head_m, scheme.unit_flow_m3s
    drive = scheme.machine.drive(head_m, scheme.design_flow_m3s)
    speed_rpm, specific_speed = float(drive.speed_rpm), float(drive.specific_speed)
    diameter_m = runner_diameter_m(turbine.name, head_m, speed_rpm, specific_speed)
    jet_m = width_m = setting_m = None
    if turbine.has_jets:
        jet_m = jet_diameter_m(unit_m3s / (scheme.jets or 1), head_m)
    elif turbine.sigma:
        setting_m = max_setting_m(suction_m(settings), turbine.sigma, specific_speed, head_m)
    else:
        width_m = unit_m3s / (CROSSFLOW_JET_RATIO * diameter_m * float(jet_velocity_m_s(head_m)))
    two_pole_rpm = synchronous_rpm(settings.frequency_hz, 2)
    coupling: Literal["direct", "belt", "gears"] = "direct"
    poles = 2 * round(two_pole_rpm / speed_rpm)
    if not drive.direct:  # Take the fastest generator that the drive can reach, since it is the cheapest.
        coupling = "gears" if drive.gear_stages else "belt"
        reachable_rpm = speed_rpm * MAX_STAGE_RATIO ** max(int(drive.gear_stages), 1)
        poles = min(max(2 * math.ceil(two_pole_rpm / reachable_rpm), USUAL_POLES), MAX_POLES[0])
    generator_rpm = synchronous_rpm(settings.frequency_hz, poles)
    return Runner(
        speed_rpm=speed_rpm,
        diameter_m=diameter_m,
        generator_rpm=generator_rpm,
        poles=poles,
        direct=bool(drive.direct),
        drive=coupling,
        drive_ratio=generator_rpm / speed_rpm,
        drive_efficiency=settings.drive_efficiency or float(drive.efficiency),
        specific_speed=specific_speed,
        runaway_rpm=turbine.runaway_ratio * speed_rpm,
        jet_m=jet_m,
        nozzle_m=jet_m and NOZZLE_PER_JET * jet_m,
        width_m=width_m,
        setting_m=setting_m,
    )


def speed_fault(turbine: Turbine, runner: Runner) -> Message | None:
    """Return a sentence if the runner's specific speed is outside the limits of its type, and else None."""
    low, high = turbine.specific_speeds
    if low - 1e-9 <= runner.specific_speed <= high + 1e-9:
        return None
    text = N_("At {speed} rpm its specific speed is {value}, and {turbine} runners are built for {low:g} to {high:g}.")
    speed, value = NumberText(runner.speed_rpm), NumberText(runner.specific_speed)
    return Message(text, speed=speed, value=value, turbine=turbine.title, low=low, high=high)


def cavitation_fault(runner: Runner) -> Message | None:
    """Return a sentence if the runner must sit too deep under the tailwater, and else None."""
    if runner.setting_m is None or runner.setting_m >= MIN_SETTING_M - 1e-6:
        return None
    depth = NumberText(-runner.setting_m, 2)
    return Message("The runner must sit {depth} m under the tailwater, or it will cavitate.", depth=depth)
