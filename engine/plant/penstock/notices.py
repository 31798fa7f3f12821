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
        text = N_(
            "The penstock loses {share:.0%} of the head at design flow. A wider one would probably pay for itself."
        )
        yield Notice("head_loss_high", Severity.CAUTION, Message(text, share=loss_share))
    if not (spec := plant.penstock_spec):
        return
    if spec.pipe.length_m < static_m:
        message = Message("The penstock is shorter than the height that it falls. Check both figures.")
        yield Notice("penstock_shorter_than_head", Severity.CAUTION, message)
    local_loss_share = INLET_AND_OUTLET_K * spec.velocity_m_s**2 / (2 * GRAVITY_M_S2) / static_m
    if not plant.scheme.settings.fittings_k and local_loss_share > NOTABLE_LOSS_SHARE:
        text = N_(
            "No local losses were given. Under this head, the inlet, rack and outlet may take about {share:.0%} of "
            "the power. Give the local losses, K: 1.5 is usual."
        )
        message = Message(text, share=local_loss_share)
        yield Notice("local_losses_missing", Severity.CAUTION, message, "plant.fittings_k")
    yield from _pressure_notices(plant, spec, static_m)
    yield from _collapse_notices(spec, static_m)
    if spec.sdr:
        yield from _plastic_notices(
            spec, plant.scheme.settings.water_temperature_c or 0, plant.basis.temperature_source
        )


def _pressure_notices(plant: PlantResult, spec: PenstockSpec, static_m: float) -> Iterator[Notice]:
    """Yield notices if a surge can exceed the pipe's pressure rating, or if its wall thins towards the top."""
    if spec.rating_m < spec.pressure_m:
        text = N_(
            "With the surge, the penstock must withstand {needed} m of head, but the strongest usual pipe of this "
            "material is rated for {rating} m. Choose a stronger material or a wider pipe, or make sure that the flow "
            "stops slowly."
        )
        message = Message(text, needed=NumberText(spec.pressure_m), rating=NumberText(spec.rating_m))
        yield Notice("penstock_rating_exceeded", Severity.SERIOUS, message)
    elif spec.rating_m < static_m + spec.sudden_surge_m:
        text = N_("The penstock withstands the surge only if no valve or gate can stop the flow in under {seconds} s.")
        yield Notice("penstock_needs_slow_closure", Severity.NOTE, Message(text, seconds=math.ceil(spec.closure_s)))
        nozzles = float(plant.scheme.machine.surge_case.nozzles)
        if nozzles and spec.rating_m < (blocked_m := static_m + spec.sudden_surge_m / nozzles):
            text = N_(
                "A nozzle that blocks suddenly would raise the head to {needed} m, and this penstock is rated for "
                "{rating} m. Clear the valve closing time, and the wall will allow for it."
            )
            message = Message(text, needed=NumberText(blocked_m), rating=NumberText(spec.rating_m))
            yield Notice("blocked_nozzle_exceeds_rating", Severity.CAUTION, message)
    if len(spec.sections) > 1:
        message = Message(
            "The penstock's wall is thinner towards the top, with lengths for an even slope. Survey the route, and "
            "lay no section further below the forebay than its limit."
        )
        yield Notice("penstock_wall_stepped", Severity.NOTE, message)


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
    """Yield notices on shading PVC, and on the water temperature for which a plastic pipe is rated."""
    if spec.pipe.material == "pvc":
        message = Message("Bury or shade the PVC: in the sun it turns brittle, and hot pipe is weaker.")
        yield Notice("pvc_needs_shade", Severity.NOTE, message)
        if water_c > MAX_PVC_TEMPERATURE_C:
            text = N_("PVC pressure pipe is not made for water over {most:g} °C. Choose another material.")
            message = Message(text, most=MAX_PVC_TEMPERATURE_C)
            yield Notice("water_too_warm_for_pvc", Severity.CAUTION, message, "plant.penstock_material")
    key, values = "plant.water_temperature_c", {"temperature": water_c, "share": spec.derating}
    if source == "assumed":
        message = Message(
            "The plastic pipe is rated for water at 20 °C, since no temperature is known. Warmer water weakens it: "
            "give the warmest water temperature."
        )
        yield Notice("water_temperature_assumed", Severity.NOTE, message, key)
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
