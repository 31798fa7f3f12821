"""The sizes of the intake, canal, settling basin, forebay and line. Each table is None if its part is not sized."""

from ...core import FLOW, UNPADDED, FlowUnit, Table, _, format_number, rounded
from ...plant.line import CONDUCTOR_NAMES
from ...plant.result import PlantResult
from ...plant.water.dispatch import PEAK_HOURS
from ...plant.waterway.intake import RACK_GAP_MM
from ...plant.waterway.tanks import Tank
from ...study import CONDUCTOR_TITLES, LINING_TITLES
from ..figures import Figure, figures_table


def slope_text(slope: float) -> str:
    """Return a slope as text, such as "1:500"."""
    return f"1:{format_number(1 / slope, 3 if slope < 0.01 else 2)}"


def intake_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the sizes of the weir, the intake's opening and its rack."""
    if not (intake := plant.scheme.waterway.intake):
        return None
    width_m, wall_m = plant.scheme.settings.weir_width_m, plant.scheme.settings.flood_wall_m
    figures: list[Figure] = [
        (_("Weir width, across the stream"), width_m or rounded(intake.weir_width_m, 2), "m"),
        (_("Weir height"), rounded(intake.weir_height_m, 2), "m"),
        (_("Flood walls, above the crest"), wall_m and round(wall_m, 1), "m"),
        (_("Opening width"), rounded(intake.opening_width_m, 2), "m"),
        (_("Opening height"), rounded(intake.opening_height_m, 2), "m"),
        (_("Rack area"), rounded(intake.rack_area_m2, 2), "m²"),
        (_("Gap between the bars"), RACK_GAP_MM, "mm"),
        (_("Head loss at the rack"), round(1000 * intake.rack_loss_m), "mm"),
    ]
    caption = _("A side intake. The racks' losses count among the penstock's local losses.")
    if not width_m:
        caption += " " + _("The weir's width is a guess from the flow, until it is given with the design flood.")
    return figures_table(_("Weir and intake"), figures, unit, caption, digits=UNPADDED)


def canal_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the canal's section, slope, velocity, fall and seepage."""
    given, canal = plant.scheme.settings.canal, plant.scheme.waterway.canal
    if not (given and canal):
        return None
    section: list[Figure] = [
        (_("Bottom width"), float(canal.bottom_width_m), "m"),
        (_("Depth of water"), rounded(canal.depth_m, 2), "m"),
        (_("Freeboard"), rounded(canal.freeboard_m, 2), "m"),
        (_("Side slope, across for one up"), float(canal.side_slope) or None, ""),
    ]
    figures: list[Figure] = [
        (_("Lining"), _(LINING_TITLES[given.lining]), ""),
        (_("Length"), given.length_m, "m"),
        (_("Slope of the hillside"), given.hillside_deg, "°"),
        (_("Stream crossings"), given.crossings or None, ""),
        (_("Sized for"), rounded(canal.flow_m3s, 3), FLOW),
        *([(_("Inner diameter"), 1000 * float(canal.depth_m), "mm")] if given.lining == "pipe" else section),
        (_("Bed slope"), slope_text(float(canal.slope)), ""),
        (_("Manning's n"), float(canal.manning_n), ""),
        (_("Velocity"), rounded(canal.velocity_m_s, 2), "m/s"),
        (_("Fall"), rounded(canal.fall_m, 3), "m"),
        (_("Seepage"), rounded(canal.seepage_m3s, 2) or None, FLOW),
    ]
    caption = _("It carries the design flow, its seepage and 10% more. The fall and the seepage are lost on every day.")
    return figures_table(_("Canal"), figures, unit, caption, digits=UNPADDED)


def _tank_figures(tank: Tank) -> list[Figure]:
    sizes = {_("Length"): tank.length_m, _("Width"): tank.width_m, _("Depth, with freeboard"): tank.depth_m}
    return [(name, rounded(size_m, 2), "m") for name, size_m in sizes.items()]


def basin_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the settling basin's grain, sizes and silt storage."""
    if not (basin := plant.scheme.waterway.basin):
        return None
    figures: list[Figure] = [
        (_("Smallest grain to settle"), basin.grain_mm, "mm"),
        *_tank_figures(basin),
        (_("Depth of flow"), rounded(basin.flow_depth_m, 2), "m"),
        (_("Silt storage"), rounded(basin.silt_m3, 2), "m³"),
    ]
    caption = _("It traps 90% of that grain. In a flood it must be flushed every twelve hours.")
    return figures_table(_("Settling basin"), figures, unit, caption, digits=UNPADDED)


def forebay_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the forebay's sizes, the penstock's submergence and its static head."""
    if not (forebay := plant.scheme.forebay):
        return None
    nozzle_m = plant.runner.nozzle_m if plant.runner else None
    figures: list[Figure] = [
        *_tank_figures(forebay),
        (_("Water over the penstock's crown"), rounded(forebay.submergence_m, 2), "m"),
        (_("Gap in the fine rack, at most"), nozzle_m and min(rounded(500 * nozzle_m, 2), RACK_GAP_MM), "mm"),
        (_("Static head from the forebay"), rounded(plant.scheme.static_head_m, 3), "m"),
    ]
    return figures_table(_("Forebay"), figures, unit, digits=UNPADDED)


def pond_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the pond's volume and of the peak that is carried all year with and without it."""
    if not (firm := plant.firm_supply) or not plant.scheme.settings.pond_m3:
        return None
    figures: list[Figure] = [
        (_("Live storage"), plant.scheme.settings.pond_m3, "m³"),
        (_("Peak carried all year, with the pond"), firm.peak_kw, "kW"),
        (_("Peak carried all year, without it"), firm.peak_without_pond_kw, "kW"),
    ]
    caption = _("All year means on 99% of the days, with a plant of the same type, sized for that peak.")
    if not plant.balance:
        caption += " " + _("The peak is taken to last {hours} hours a day.").format(hours=PEAK_HOURS)
    return figures_table(_("Daily pond"), figures, unit, caption)


def line_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the line's voltage, conductor and transformers, and its drop and loss at rated power."""
    scheme, given, line = plant.scheme, plant.scheme.settings.line, plant.scheme.line
    if not (given and line):
        return None
    figures: list[Figure] = [
        (_("Length"), given.length_km, "km"),
        (_("Voltage"), float(line.voltage_v), "V"),
        (_("ACSR conductor"), CONDUCTOR_TITLES[CONDUCTOR_NAMES[line.conductor_index]], ""),
        (_("Transformers"), f"{line.transformers} × {line.transformer_kva:.0f}" if line.transformers else None, "kVA"),
        (_("Current"), float(line.current_a), "A"),
        (_("Voltage drop"), float(line.drop_pct), "%"),
        (_("Loss in the conductors"), float(line.loss_pct), "%"),
        (_("Power at the generator"), scheme.generator_kw, "kW"),
        (_("Power at the end of the line"), scheme.rated_kw, "kW"),
    ]
    caption = _("Three phases, at rated power. All other powers and energies are those at the end of the line.")
    return figures_table(_("Line"), figures, unit, caption)
