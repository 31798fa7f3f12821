"""Warnings and notes about the penstock."""

import math
from collections.abc import Iterator
from ...core import GRAVITY_M_S2, N_, Joined, Message, Notice, NumberText, Severity
from ..result import PlantResult
from .catalogue import MAX_PVC_TEMPERATURE_C, TemperatureSource
from .choice import MAX_LOSS_SHARE
from .specification import ATMOSPHERE_M, PenstockSpec

# These three are judgements.
INLET_AND_OUTLET_K = 1.5
NOTABLE_LOSS_SHARE = 0.02  # of the static head
COLLAPSE_SAFETY_FACTOR = 2


def penstock_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield the warnings and notes on the penstock's head loss, length, pressure, collapse and material."""
    static_m = plant.scheme.static_head_m
    loss_share = 1 - plant.scheme.net_head_m / static_m
    if loss_share > MAX_LOSS_SHARE + 1e-9:
        yield Notice.caution("head_loss_high", share=loss_share)
    if not (spec := plant.penstock_spec):
        return
    if spec.pipe.length_m < static_m:
        yield Notice.caution("penstock_shorter_than_head")
    local_loss_share = INLET_AND_OUTLET_K * spec.velocity_m_s**2 / (2 * GRAVITY_M_S2) / static_m
    if not plant.scheme.settings.fittings_k and local_loss_share > NOTABLE_LOSS_SHARE:
        yield Notice.caution("local_losses_missing", "plant.fittings_k", share=local_loss_share)
    yield from _pressure_notices(plant, spec, static_m)
    yield from _collapse_notices(spec, static_m)
    if spec.sdr:
        yield from _plastic_notices(
            spec, plant.scheme.settings.water_temperature_c or 0, plant.basis.temperature_source
        )


def _pressure_notices(plant: PlantResult, spec: PenstockSpec, static_m: float) -> Iterator[Notice]:
    """Yield notices if a surge can exceed the pipe's pressure rating, or if its wall thins towards the top."""
    if spec.rating_m < spec.pressure_m:
        yield Notice.serious(
            "penstock_rating_exceeded", needed=NumberText(spec.pressure_m), rating=NumberText(spec.rating_m)
        )
    elif spec.rating_m < static_m + spec.sudden_surge_m:
        text = N_("The penstock withstands the surge only if no valve or gate can stop the flow in under {seconds} s.")
        yield Notice("penstock_needs_slow_closure", Severity.NOTE, Message(text, seconds=math.ceil(spec.closure_s)))
        nozzles = float(plant.scheme.machine.surge_case.nozzles)
        if nozzles and spec.rating_m < (blocked_m := static_m + spec.sudden_surge_m / nozzles):
            yield Notice.caution(
                "blocked_nozzle_exceeds_rating", needed=NumberText(blocked_m), rating=NumberText(spec.rating_m)
            )
    if len(spec.sections) > 1:
        yield Notice.note("penstock_wall_stepped")


def _collapse_notices(spec: PenstockSpec, static_m: float) -> Iterator[Notice]:
    """Yield a notice, with the air vent to fit, if the suction of draining could collapse the pipe or nearly so."""
    suction_m = min(static_m, ATMOSPHERE_M)
    text = N_(
        "A suction of {collapse} m of water would collapse the {wall:g} mm wall, and draining the penstock can "
        "draw {suction} m. Fit an air vent of at least {vent:.0f} mm bore just behind the inlet gate."
    )
    collapse, suction = NumberText(spec.collapse_m, 2), NumberText(suction_m, 2)
    wall_mm, vent_mm = round(1000 * spec.sections[0].order_wall_m, 1), 1000 * spec.air_vent_m
    message = Message(text, collapse=collapse, wall=wall_mm, suction=suction, vent=vent_mm)
    if spec.collapse_m < suction_m:
        yield Notice("penstock_may_collapse", Severity.CAUTION, message)
    elif spec.collapse_m < COLLAPSE_SAFETY_FACTOR * suction_m:
        opening = Message("The penstock has little margin against collapse.")
        yield Notice("collapse_margin_small", Severity.NOTE, Joined([opening, message]))


def _plastic_notices(spec: PenstockSpec, water_c: float, source: TemperatureSource) -> Iterator[Notice]:
    if spec.pipe.material == "pvc":
        message = Message("Bury or shade the PVC: in the sun it turns brittle, and hot pipe is weaker.")
        yield Notice("pvc_needs_shade", Severity.NOTE, message)
        if water_c > MAX_PVC_TEMPERATURE_C:
            yield Notice.caution("water_too_warm_for_pvc", "plant.penstock_material", most=MAX_PVC_TEMPERATURE_C)
    key, values = "plant.water_temperature_c", {"temperature": water_c, "share": spec.derating}
    if source == "assumed":
        yield Notice.note("water_temperature_assumed", key)
    elif source != "given":
        text = N_(
            "The water is taken to reach {temperature:g} °C, like the air {place}. The plastic pipe then keeps "
            "{share:.0%} of its rating at 20 °C. Give the water's temperature if you know it."
        )
        place = Message("in the catchment") if source == "catchment_air" else Message("at the powerhouse's altitude")
        yield Notice(f"water_temperature_from_{source}", Severity.NOTE, Message(text, place=place, **values), key)
    elif spec.derating < 1:
        text = N_("In water at {temperature:g} °C the plastic pipe is derated to {share:.0%} of its rating at 20 °C.")
        yield Notice("plastic_pipe_derated", Severity.NOTE, Message(text, **values), key)
