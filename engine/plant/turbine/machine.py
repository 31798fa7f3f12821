"""A plant's units of turbine, drive and generator: their speed, how they share the flow, and their efficiency.

The generators that are sold and the losses of belts and gears are rules of thumb.
"""

from dataclasses import dataclass
import numpy as np
from ...core import WATER_UNIT_WEIGHT_KN_M3, Array, Mask, Numbers, hydraulic_power_kw
from ...study.plant import Plant
from ..penstock.hydraulics import MIN_REACTION_SURGE_SHARE, MIN_SURGE_SHARE, SurgeCase
from .types import CROSSFLOW_RPM_M, FRANCIS, MIN_RUNNER_M, TURGO, TYPICAL_KW_PER_M_M3S, Turbine, rpm_per_specific_speed

GENERATOR_KW = (1, 10, 50, 100, 500, 1000)
GENERATOR_EFFICIENCY = (0.80, 0.91, 0.94, 0.95, 0.96, 0.97)
_LOG_GENERATOR_KW = np.log(GENERATOR_KW)
ROUNDING_FACTOR = 1 - 1e-9  # a factor on limits, so that rounding never stops a unit at exactly its limit
FULL_LOAD = np.ones(())
VAPOUR_HEAD_M = 0.24  # at 20 °C
MIN_SETTING_M = -1.0  # above the tailwater
GENERATOR_CLASS_KW = (100, 500, 2000)  # the limits between the size classes of generators
MAX_POLES = (8, 12, 24, 64)  # of a generator in each size class
USUAL_POLES = 4
MAX_BELT_KW = 500  # the greatest power for a belt
MAX_STAGE_RATIO = 5  # the greatest speed ratio of a belt, or of one stage of gears
BELT_EFFICIENCY, GEAR_EFFICIENCY = 0.97, 0.98
SYNCHRONOUS_TOLERANCE_RPM = 0.6  # so that 428.6 rpm may be typed as 428 or 429


def suction_m(settings: Plant) -> float:
    """Return the air pressure at the powerhouse less the vapour pressure, as a head of water in m.

    Up to an elevation z of 11 km, the air pressure is 101.325 (1 - 2.25577e-5 z)^5.25588 kPa. Source: the International
    Standard Atmosphere (ISO 2533:1975).
    """
    air_kpa = 101.325 * (1 - 2.25577e-5 * (settings.powerhouse_elevation_m or 0)) ** 5.25588
    return float(air_kpa / WATER_UNIT_WEIGHT_KN_M3) - VAPOUR_HEAD_M


def best_specific_speed(settings: Plant, turbine: Turbine, head_m: Numbers) -> Array:
    """Return the highest usual specific speed nQE that needs no deep setting, since a fast runner is cheap."""
    usual, sigma = turbine.usual_speed, turbine.sigma
    best = np.minimum(usual.factor * np.power(head_m, usual.exponent), usual.cap)
    if sigma:
        cavitation_limit = ((suction_m(settings) - MIN_SETTING_M) / (sigma.factor * head_m)) ** (1 / sigma.exponent)
        best = np.minimum(best, cavitation_limit)
    return np.asarray(np.maximum(best, turbine.specific_speeds[0]))


def synchronous_rpm(frequency_hz: float, poles: float) -> float:
    """Return the speed of a synchronous generator, in rpm: 120 f / poles."""
    return 120 * frequency_hz / poles


@dataclass(frozen=True, eq=False)
class Drive:
    """A runner's speed, and its coupling to the generator."""

    speed_rpm: Array
    specific_speed: Array  # nQE, for each jet
    within_limits: Mask  # of the type's specific speed
    direct: Mask
    gear_stages: Array  # where it is not direct; 0 for a belt
    efficiency: Array  # of the direct coupling, belt or gears, from 0 to 1


def generator_efficiency(shaft_kw: Numbers) -> Array:
    """Return a generator's efficiency, from 0 to 1, interpolated in log power and constant outside 1 to 1,000 kW.

    Source: ESHA (2004), chapter 6, from 10 kW up. The value at 1 kW is a judgement, for a small induction machine.
    """
    return np.asarray(np.interp(np.log(np.maximum(shaft_kw, 1)), _LOG_GENERATOR_KW, GENERATOR_EFFICIENCY))


@dataclass(frozen=True)
class Machine:
    """A plant's equal units of turbine and generator. Heads are net, and design flows are the whole plant's."""

    settings: Plant
    turbine: Turbine | None  # None only with one overall efficiency
    jets: int | None = None
    units: int = 1

    @property
    def surge_case(self) -> SurgeCase:
        """The units' count of nozzles and least surge as a share of the gross head, which size the penstock's wall.

        An unknown type counts as a Francis under any head that suits one, and has one jet under any that suits a jet.
        """
        turbine, head_m = self.turbine, self.settings.gross_head_m
        jets = (self.jets or 0) if turbine else int(head_m >= TURGO.lowest_head_m)
        is_reaction = turbine.sigma if turbine else head_m <= FRANCIS.heads_m[1]
        return SurgeCase(jets * self.units, MIN_REACTION_SURGE_SHARE if is_reaction else MIN_SURGE_SHARE)

    @property
    def min_flow_share(self) -> float:
        """The minimum flow at which any unit runs, as a share of the plant's design flow."""
        if self.settings.minimum_flow_pct is not None:
            return self.settings.minimum_flow_pct / 100
        if self.settings.maker_flow_pct:
            return min(self.settings.maker_flow_pct) / 100 / self.units
        return self.turbine.min_flow_pct / 100 / self.units if self.turbine else 0.0

    @property
    def derating_pct(self) -> float:
        """The percentage of its efficiency that the turbine lacks: the user's, or else a workshop's usual one."""
        settings = self.settings
        if settings.derating_pct or settings.turbine_maker != "workshop" or settings.maker_flow_pct or not self.turbine:
            return settings.derating_pct
        return self.turbine.workshop_derating_pct

    def unit_efficiency(self, load: Array, head_m: Numbers, design_m3s: Numbers) -> Array:
        """Return one turbine's efficiency, 0 to 1, at this share of its design flow; 1 if an overall one is given."""
        settings = self.settings
        if settings.efficiency or not self.turbine:
            return np.ones_like(load)
        if settings.maker_flow_pct and settings.maker_efficiency_pct:
            points_pct = {0.0: 0.0} | dict(zip(settings.maker_flow_pct, settings.maker_efficiency_pct, strict=True))
            efficiency = np.asarray(np.interp(load, *np.transpose(sorted(points_pct.items())) / 100))
        else:
            efficiency = self.turbine.efficiency(load, head_m, design_m3s / self.units, self.jets or 1)
        return efficiency * (1 - self.derating_pct / 100) if self.derating_pct else efficiency

    def dispatch(self, offered: Array, head_m: Numbers, design_m3s: Numbers) -> tuple[Array, Array]:
        """Return the share of the design flow that the turbines take of the share offered, and their efficiency.

        The fewest units run that can take the water, in equal parts. Where one unit fewer at full load makes more
        power, or the units would fall under their minimum flow, the rest is spilt.
        """
        is_stopped = offered < self.min_flow_share * ROUNDING_FACTOR
        if self.units == 1:
            taken = np.where(is_stopped, 0, offered)
            return taken, self.unit_efficiency(taken, head_m, design_m3s)
        running = np.maximum(np.ceil(offered * self.units * ROUNDING_FACTOR), 1)
        min_share = self.min_flow_share * (running if self.settings.minimum_flow_pct is None else 1)
        taken = np.where(offered < min_share * ROUNDING_FACTOR, 0, offered)
        taken_by_fewer = np.where(is_stopped, 0, (running - 1) / self.units)
        part_efficiency = self.unit_efficiency(np.minimum(offered * self.units / running, 1), head_m, design_m3s)
        full_efficiency = self.unit_efficiency(FULL_LOAD, head_m, design_m3s)
        spills = taken_by_fewer * full_efficiency > taken * part_efficiency
        return np.where(spills, taken_by_fewer, taken), np.where(spills, full_efficiency, part_efficiency)

    def drive(self, head_m: Numbers, design_m3s: Numbers) -> Drive:
        """Return the runner's rpm, specific speed and coupling: direct at a synchronous speed, or a belt or gears."""
        settings, turbine, unit_m3s = self.settings, self.turbine, design_m3s / self.units
        assert turbine
        two_pole_rpm = synchronous_rpm(settings.frequency_hz, 2)
        unit_kw = TYPICAL_KW_PER_M_M3S * head_m * unit_m3s
        rpm_per_nqe = rpm_per_specific_speed(head_m, unit_m3s / (self.jets or 1))
        min_nqe, max_nqe = turbine.specific_speeds
        if settings.speed_rpm:
            wanted_rpm = np.full_like(rpm_per_nqe, settings.speed_rpm)
            pole_pairs = np.maximum(np.round(two_pole_rpm / wanted_rpm), 1)
            direct = abs(two_pole_rpm / pole_pairs - wanted_rpm) < SYNCHRONOUS_TOLERANCE_RPM
        else:
            min_rpm = min_nqe * rpm_per_nqe
            max_rpm: Numbers = synchronous_rpm(settings.frequency_hz, USUAL_POLES)
            if turbine.has_jets:  # A very small jet under a high head needs a faster generator.
                max_rpm = np.where(min_rpm > max_rpm, np.maximum(np.ceil(min_rpm), two_pole_rpm), max_rpm)
            elif turbine.name == "crossflow":
                max_rpm = np.minimum(max_rpm, CROSSFLOW_RPM_M * np.sqrt(head_m) / MIN_RUNNER_M)
            best_rpm = best_specific_speed(settings, turbine, head_m) * rpm_per_nqe
            wanted_rpm = np.maximum(np.floor(np.minimum(best_rpm, max_rpm)), 1)
            pole_pairs = np.ceil(two_pole_rpm / wanted_rpm)
            is_sold = 2 * pole_pairs <= np.array(MAX_POLES)[np.searchsorted(GENERATOR_CLASS_KW, unit_kw, "right")]
            direct = is_sold & ((two_pole_rpm / pole_pairs >= min_rpm) | (wanted_rpm < min_rpm))
        speed_rpm = np.where(direct, two_pole_rpm / pole_pairs, wanted_rpm)
        specific_speed = speed_rpm / rpm_per_nqe
        within_limits = (min_nqe - 1e-9 <= specific_speed) & (specific_speed <= max_nqe + 1e-9)
        needs_two_stages = speed_rpm * MAX_STAGE_RATIO < synchronous_rpm(settings.frequency_hz, MAX_POLES[0])
        gear_stages = np.where(needs_two_stages, 2, np.where(unit_kw >= MAX_BELT_KW, 1, 0))
        efficiency = np.where(direct, 1.0, np.where(gear_stages > 0, GEAR_EFFICIENCY**gear_stages, BELT_EFFICIENCY))
        return Drive(speed_rpm, specific_speed, within_limits, direct, gear_stages, efficiency)

    def generator_efficiency(self, head_m: Numbers, design_m3s: Numbers) -> Array:
        """Return the generator's efficiency, from 0 to 1: the user's, or else by a unit's rated shaft power."""
        if self.settings.generator_efficiency:
            return np.asarray(self.settings.generator_efficiency)
        turbine_efficiency = self.unit_efficiency(FULL_LOAD, head_m, design_m3s)
        return generator_efficiency(hydraulic_power_kw(np.asarray(design_m3s / self.units), head_m, turbine_efficiency))

    def generator_kw(self, head_m: Numbers, design_m3s: Numbers, shaft_to_wire: Numbers) -> Array:
        efficiency = self.unit_efficiency(FULL_LOAD, head_m, design_m3s) * shaft_to_wire
        return hydraulic_power_kw(np.asarray(design_m3s), head_m, efficiency)

    def shaft_to_wire(self, head_m: Numbers, design_m3s: Numbers, drive: Drive | None = None) -> Array:
        """Return the joint efficiency of drive, generator and any fixed line loss, from 0 to 1, or the overall one."""
        settings = self.settings
        if settings.efficiency:
            return np.asarray(settings.efficiency)
        line_loss_pct = 0 if settings.line else settings.line_loss_pct  # A line that is sized has its own loss.
        drive_efficiency = settings.drive_efficiency or (drive or self.drive(head_m, design_m3s)).efficiency
        return self.generator_efficiency(head_m, design_m3s) * drive_efficiency * (1 - line_loss_pct / 100)
