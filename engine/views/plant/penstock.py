"""The penstock, and the sizes next to it in the catalogue. Each table is None if no penstock was sized."""

import math
from ...core import Cell, Column, FlowUnit, Table, _
from ...plant.penstock.catalogue import BAR_PER_M, MATERIALS
from ...plant.penstock.specification import PenstockSpec, Section
from ...plant.result import PlantResult
from ...study.plant import MATERIAL_TITLES
from ..figures import Figure, figures_table, table_from_rows
from .overview import penstock_name


def _pressure_class(section: Section) -> str | None:
    """Return a plastic section's class, such as "SDR 17, PN 10", or None for steel."""
    return f"SDR {section.sdr:g}, PN {section.pn_bar:g}" if section.sdr else None


def ordering_figures(plant: PlantResult, spec: PenstockSpec) -> list[Figure]:
    """Return (name, value, unit) rows of what a supplier needs: the size, and the limits that keep the pipe safe."""
    return [
        (_("Material"), _(MATERIAL_TITLES[spec.pipe.material]), ""),
        (_("Length"), spec.pipe.length_m, "m"),
        (_("Inner diameter"), 1000 * spec.pipe.diameter_m, "mm"),
        (_("Design pressure at the lower end, with surge"), spec.pressure_m * BAR_PER_M, _("bar")),
        (_("Warmest water temperature"), plant.basis.settings.water_temperature_c if spec.sdr else None, "°C"),
        (_("Minimum valve closing time"), math.ceil(spec.closure_s) or None, "s"),
        (_("Air vent at the inlet, minimum diameter"), round(1000 * spec.air_vent_m), "mm"),
    ]


def penstock_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the penstock's material, sizes, loss, surges and pressures, or None if it was not sized."""
    if not (spec := plant.penstock_spec):
        return None
    figures: list[Figure] = [
        *ordering_figures(plant, spec),
        (_("Grade of material"), spec.grade, ""),
        (_("Pressure class at the turbine"), _pressure_class(spec.sections[-1]), ""),
        (_("Outside diameter"), 1000 * spec.outside_m, "mm"),
        (_("Wall thickness at the turbine"), 1000 * spec.sections[-1].order_wall_m, "mm"),
        (_("Mass"), spec.mass_kg, "kg"),
        (_("Velocity at design flow"), spec.velocity_m_s, "m/s"),
        (_("Head loss at design flow"), spec.loss_m, "m"),
        (_("Surge when the valve closes"), spec.valve_surge_m, "m"),
        (_("Surge if one nozzle blocks"), spec.nozzle_surge_m, "m"),
        (_("Minimum surge allowance"), spec.least_surge_m, "m"),
        (_("Surge if the flow stops at once"), spec.sudden_surge_m, "m"),
        (_("Penstock design head"), spec.pressure_m, "m"),
        (_("Temperature derating factor"), 100 * spec.derating if spec.sdr else None, "%"),
        (_("Pressure rating"), spec.rating_m * BAR_PER_M, _("bar")),
        (_("Suction that collapses the thinnest wall"), spec.collapse_m, "m"),
    ]
    caption = _(
        "Pressures are at the lower end. The wall allows for the greatest surge (water hammer) of these: the "
        "valve's, a nozzle's where one is shown, and the minimum allowance."
    )
    return figures_table(_("The penstock"), figures, unit, caption)


def sections_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the lengths of each pressure class to buy, from the intake down."""
    if not (spec := plant.penstock_spec):
        return None
    size = _("{size:,.0f} mm outside") if spec.sdr else _("{size:,.0f} mm bore")
    names = spec.grade, size.format(size=1000 * (spec.outside_m if spec.sdr else spec.pipe.diameter_m))
    rows: list[dict[Column, Cell]] = [
        {
            Column(_("Penstock, from the intake down")): ", ".join(filter(None, (*names, _pressure_class(section)))),
            Column(_("Length"), "m", 4): section.length_m,
            Column(_("Wall thickness"), "mm"): 1000 * section.order_wall_m,
            Column(_("Pressure rating"), _("bar")): section.rating_m * BAR_PER_M,
            Column(_("Maximum static head"), "m"): section.deepest_m,
        }
        for section in spec.sections
    ]
    caption = _("Lengths are for an even slope. Lay no section further below the forebay than its maximum static head.")
    if spec.sdr:
        text = _(
            "Order by SDR and wall. PN is what the standard prints on the pipe, for 20 °C; the rating is for "
            "{stress:g} MPa in the wall, derated for water at {temperature:g} °C."
        )
        stress_mpa = MATERIALS[spec.pipe.material].stress_pa / 1e6
        caption += " " + text.format(stress=stress_mpa, temperature=plant.basis.settings.water_temperature_c)
    if spec.pipe.material == "pvc":
        caption += " " + _("PVC must be buried or shaded.")
    if spec.sdr and round(1000 * spec.outside_m, 3) not in MATERIALS[spec.pipe.material].sizes_mm:
        caption += " " + _("The size follows from your inner diameter: buy the next size sold, in the same class.")
    return table_from_rows(_("Penstock pipe to buy"), rows, caption)


def penstock_sizes_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the head loss, surge, energy and NPV with each nearby size of penstock."""
    if not plant.by_penstock:
        return None
    rows = []
    for spec, option in plant.by_penstock:
        row: dict[Column, Cell] = {
            Column(_("Penstock")): penstock_name(spec.pipe),
            Column(_("Bore"), "mm"): 1000 * spec.pipe.diameter_m,
            Column(_("Velocity"), "m/s", 2): spec.velocity_m_s,
            Column(_("Loss"), "%", 2): 100 * spec.loss_m / plant.scheme.static_head_m,
            Column(_("Surge"), "m", 2): spec.surge_m,
            Column(_("Design pressure"), _("bar")): spec.pressure_m * BAR_PER_M,
            Column("MWh"): option.energy_mwh,
        }
        if plant.basis.money and option.returns:
            row[Column(_("NPV"), plant.basis.money.currency)] = option.returns.npv
        remark = _("chosen") if option.scheme == plant.scheme else ""
        rows.append(row | {Column(_("Remark")): _("too weak") if spec.rating_m < spec.pressure_m else remark})
    caption = _(
        "The same turbine at design flow. Plastic pipe is named by its outside diameter, and steel by its "
        "bore (inner diameter)."
    )
    return table_from_rows(_("Other penstock sizes"), rows, caption)
