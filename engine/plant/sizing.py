"""Decides what the user left open, by simple stated rules."""

from dataclasses import replace

import numpy as np

from ..curves.duration import flows_exceeded
from ..errors import InputError
from ..i18n import _
from ..study.plant import Plant
from ..units import flow_unit_for, readable
from .energy import Water, mean_energy_mwh
from .penstock import LumpedLoss, Penstock
from .scheme import Scheme
from .turbines import TURBINES, Turbine, pelton_speed_rpm

DESIGN_EXCEEDANCE_PCT = 40.0
PIPE_LOSS_PCT = 5.0
MOST_VELOCITY_M_S = 4.0
PLASTIC_MOST_HEAD_M = 100
PLASTIC_MOST_DIAMETER_M = 0.55
LEAST_RUNNER_RPM = 500
MOST_JETS = 6
DIAMETERS_M = np.concatenate([np.arange(20, 300, 5), np.arange(300, 1000, 25), np.arange(1000, 15001, 100)]) / 1000


class Infeasible(Exception):
    """No plant can work here. The message says why."""


def size(settings: Plant, water: Water) -> tuple[Scheme, list[str]]:
    """The plant, and the reason for each thing that was chosen."""
    reasons: list[str] = []
    usable_m3s = np.maximum(water.sample[0] - (settings.residual_flow_m3s or 0), 0)
    if not usable_m3s.any():
        if settings.residual_flow_m3s and water.sample[0].any():
            raise Infeasible(_("The residual flow takes all the water in the stream, so none is left for a turbine."))
        raise Infeasible(_("The stream has no flow."))
    design_m3s = settings.design_flow_m3s or _design_flow_m3s(usable_m3s, reasons)
    bare = Scheme(settings, design_m3s, _pipe(settings, design_m3s, reasons), None)
    if bare.net_head_m <= 0:
        text = _("At {flow} the pipe would lose all the head. Choose a wider pipe or a smaller design flow.")
        raise Infeasible(text.format(flow=flow_unit_for(design_m3s).text(design_m3s)))
    scheme = _with_best_turbine(bare, water, reasons)
    if scheme.rated_kw <= 0 or mean_energy_mwh(scheme, water) <= 0:
        raise Infeasible(_("The stream never has enough water to start this turbine. Choose a smaller design flow."))
    return scheme, reasons


def _design_flow_m3s(usable_m3s: np.ndarray, reasons: list[str]) -> float:
    flow = float(flows_exceeded(usable_m3s, np.array(DESIGN_EXCEEDANCE_PCT)))
    if flow > 0:
        text = _("The design flow is what the stream can spare on {share:g}% of the days.")
    else:
        flow = float(np.median(usable_m3s[usable_m3s > 0]))
        text = _("The stream has water to spare on under {share:g}% of the days: the design flow is their median.")
    reasons.append(text.format(share=DESIGN_EXCEEDANCE_PCT))
    return float(f"{flow:.2g}")


def _pipe(settings: Plant, design_m3s: float, reasons: list[str]) -> Penstock | LumpedLoss:
    if settings.head_loss_pct is not None:
        return LumpedLoss(settings.gross_head_m * settings.head_loss_pct / 100, design_m3s)
    if settings.penstock_length_m is None:
        if settings.penstock_diameter_m:
            raise InputError(_("A pipe's diameter is given, so its length is needed too."), "plant.penstock_length_m")
        text = _("With no pipe length given, the pipe is taken to lose {share:g}% of the head at design flow.")
        reasons.append(text.format(share=PIPE_LOSS_PCT))
        return LumpedLoss(settings.gross_head_m * PIPE_LOSS_PCT / 100, design_m3s)

    def pipe_of(diameter_m: float) -> Penstock:
        plastic = settings.gross_head_m <= PLASTIC_MOST_HEAD_M and diameter_m <= PLASTIC_MOST_DIAMETER_M
        material = settings.penstock_material or ("pvc" if plastic else "steel")
        return Penstock(settings.penstock_length_m or 0, diameter_m, material, settings.fittings_k)

    if settings.penstock_diameter_m:
        return pipe_of(settings.penstock_diameter_m)
    flow, most_loss_m = np.array(design_m3s), settings.gross_head_m * PIPE_LOSS_PCT / 100
    for pipe in map(pipe_of, DIAMETERS_M.tolist()):
        if pipe.velocity_m_s(flow) <= MOST_VELOCITY_M_S and pipe.loss_m(flow) <= most_loss_m:
            text = _("The pipe is the narrowest that loses at most {share:g}% of the head, at up to {speed:g} m/s.")
            reasons.append(text.format(share=PIPE_LOSS_PCT, speed=MOST_VELOCITY_M_S))
            return pipe
    raise Infeasible(_("No single pipe is wide enough for this design flow."))


def _with_best_turbine(bare: Scheme, water: Water, reasons: list[str]) -> Scheme:
    settings, head_m = bare.settings, bare.net_head_m
    if settings.turbine:
        turbine = TURBINES[settings.turbine]
        if head_m < turbine.formula_head_m and not settings.efficiency:
            text = _("A {turbine} turbine cannot work under {head:g} m of net head. Choose another type.")
            raise Infeasible(text.format(turbine=turbine.title, head=turbine.formula_head_m))
        return _with_turbine(bare, turbine)
    if settings.efficiency:
        return bare
    suited = [turbine for turbine in TURBINES.values() if not turbine.misfit(head_m, bare.design_flow_m3s)]
    if not suited:
        text = _(
            "None of the six turbine types is made for {head} m of net head with {flow}. "
            "If a maker offers a machine for it, give its efficiency from water to wire."
        )
        flow = flow_unit_for(bare.design_flow_m3s).text(bare.design_flow_m3s)
        raise Infeasible(text.format(head=readable(head_m), flow=flow))
    reasons.append(_("Of the turbine types that suit this head and flow, this one makes the most energy."))
    return max((_with_turbine(bare, turbine) for turbine in suited), key=lambda one: mean_energy_mwh(one, water))


def _with_turbine(bare: Scheme, turbine: Turbine) -> Scheme:
    if not turbine.has_jets:
        return replace(bare, turbine=turbine)
    speeds = {jets: pelton_speed_rpm(bare.net_head_m, bare.design_flow_m3s, jets) for jets in range(1, MOST_JETS)}
    fewest = next((jets for jets, rpm in speeds.items() if rpm >= LEAST_RUNNER_RPM), MOST_JETS)
    return replace(bare, turbine=turbine, jets=bare.settings.jets or fewest)
