"""The drawing of the scheme as plain data: a row of square cells from the intake to the village, with sizes."""

from dataclasses import dataclass
import numpy as np
from ...assess import Assessment
from ...core import N_, Array, Column, FlowUnit, Table, _, format_number
from ...plant.line import CONDUCTOR_NAMES
from ...plant.result import PlantResult
from .. import raster
from ..site_map import INK, PAPER, STREAM
from ..text import number_text
from .overview import machine_name, penstock_name
from .parts import slope_text

CELL = 100  # the side of a cell, in the units of the outlines
_HIGH_GROUND, _LOW_GROUND = "0,32 100,32 100,99 0,99", "0,88 100,88 100,99 0,99"
# Each part's title and outlines. Ground, water and walls are filled, and the rest are lines. y runs downwards.
_SKETCHES = {
    "intake": (N_("Intake"), {
        "ground": [_HIGH_GROUND], "water": ["0,14 46,14 62,20 100,20 100,32 0,32"],
        "walls": ["36,32 44,12 54,12 66,32"], "wires": ["22,32 30,8"],
    }),
    "canal": (N_("Canal"), {"ground": [_HIGH_GROUND], "water": ["0,20 100,22 100,32 0,30"], "wires": ["0,30 100,32"]}),
    "basin": (N_("Settling basin"), {
        "ground": [_HIGH_GROUND], "water": ["0,22 100,22 100,32 90,32 80,52 24,46 12,32 0,32"],
        "wires": ["0,32 12,32 24,46 80,52 90,32 100,32"],
    }),
    "forebay": (N_("Forebay"), {
        "ground": [_HIGH_GROUND], "water": ["0,22 88,22 88,54 34,54 20,32 0,32"],
        "wires": ["0,32 20,32 34,54 88,54 88,14", "60,54 72,16"], "pipes": ["88,44 100,44"],
    }),
    "penstock": (N_("Penstock"), {
        "ground": ["0,32 10,52 90,88 100,88 100,99 0,99"], "pipes": ["0,44 10,44 88,80 100,80"],
    }),
    "powerhouse": (N_("Powerhouse"), {
        "ground": [_LOW_GROUND], "water": ["50,88 100,88 100,94 50,94"], "walls": ["24,88 24,62 50,46 76,62 76,88"],
        "wires": ["44,74 56,74 56,86 44,86 44,74", "76,62 100,56"], "pipes": ["0,80 44,80"],
    }),
    "line": (N_("Line"), {
        "ground": [_LOW_GROUND], "wires": ["0,56 22,50 50,57 78,50 100,56", "22,88 22,44", "78,88 78,44"],
    }),
    "demand": (N_("Demand"), {
        "ground": [_LOW_GROUND], "walls": ["14,88 14,72 28,60 42,72 42,88", "54,88 54,70 70,56 86,70 86,88"],
        "wires": ["0,56 28,60 70,56"],
    }),
}  # fmt: skip
_PYLON = {"ground": [_LOW_GROUND], "wires": ["36,88 50,20 64,88 41,64 57,52 36,88", "26,38 74,38", "0,56 26,38"]}
PART_TITLES = {key: title for key, (title, _outlines) in _SKETCHES.items()}


@dataclass(frozen=True, eq=False)
class DrawnPart:
    key: str
    title: str
    sizes: tuple[str, ...]  # a few short texts; none where the scheme lacks the part
    outlines: tuple[tuple[str, Array], ...]  # each one's kind, and its points as x and y within the cell


@dataclass(frozen=True)
class SchemeDrawing:
    title: str
    parts: tuple[DrawnPart, ...]
    caption: str


def drawn_parts(assessment: Assessment | None) -> list[DrawnPart]:
    """Return all eight parts from the intake to the demand, whether or not the scheme has them."""
    plant = assessment.plant if assessment else None
    sizes, parts = _sizes(plant, assessment.flow_unit) if assessment and plant else {}, []
    for key, (title, sketch) in _SKETCHES.items():
        if key == "demand" and plant and plant.scheme.settings.supply == "grid":
            title, sketch = N_("Grid"), _PYLON
        outlines = [(kind, [pair.split(",") for pair in text.split()]) for kind in sketch for text in sketch[kind]]
        points = tuple((kind, np.array(pairs, float)) for kind, pairs in outlines)
        parts.append(DrawnPart(key, _(title), tuple(filter(None, sizes.get(key, ()))), points))
    return parts


def scheme_drawing(assessment: Assessment) -> SchemeDrawing:
    parts = tuple(part for part in drawn_parts(assessment) if part.sizes)
    return SchemeDrawing(_("The scheme"), parts, _("Not to scale. Tanks are given as length × width × depth."))


def _metres(*sizes_m: Array) -> str:
    """Return sizes as text to two digits, such as "12 x 2.5 m"."""
    return " × ".join(format_number(float(size_m), 2) for size_m in sizes_m) + " m"


def _sizes(plant: PlantResult, unit: FlowUnit) -> dict[str, tuple[str | None, ...]]:
    """Return the texts of each part's main sizes by its key. They are empty or None where they do not apply."""
    scheme, settings, waterway = plant.scheme, plant.scheme.settings, plant.scheme.waterway
    pond = _("pond {volume} m³").format(volume=number_text(settings.pond_m3)) if settings.pond_m3 else None
    length = f"{number_text(scheme.penstock.length_m)} m" if scheme.penstock else None
    head = _("net head {head} m").format(head=number_text(scheme.net_head_m))
    tanks = waterway.basin, scheme.forebay
    basin, forebay = (_metres(tank.length_m, tank.width_m, tank.depth_m) if tank else None for tank in tanks)
    sizes: dict[str, tuple[str | None, ...]] = {
        "basin": (basin,),
        "forebay": (forebay, pond),
        "penstock": (length, penstock_name(scheme.pipe), head),
        "powerhouse": (machine_name(scheme), unit.text(scheme.design_flow_m3s), f"{number_text(scheme.rated_kw)} kW"),
    }
    if intake := waterway.intake:
        opening = _("gate {size}").format(size=_metres(intake.opening_width_m, intake.opening_height_m))
        sizes["intake"] = _("weir {size}").format(size=_metres(intake.weir_width_m, intake.weir_height_m)), opening
    if settings.canal and (canal := waterway.canal):
        section = _metres(canal.bottom_width_m, canal.depth_m + canal.freeboard_m)
        section = f"Ø {1000 * canal.depth_m:.0f} mm" if settings.canal.lining == "pipe" else section
        sizes["canal"] = f"{number_text(settings.canal.length_m)} m", section, slope_text(float(canal.slope))
    if settings.line and (line := scheme.line):
        conductor = CONDUCTOR_NAMES[line.conductor_index].title()
        sizes["line"] = f"{settings.line.length_km:g} km", f"{line.voltage_v / 1000:g} kV", conductor
    if plant.balance:
        count = settings.demand and settings.demand.households
        peak = _("peak {power} kW").format(power=number_text(plant.balance.peak_kw))
        sizes["demand"] = _("{count} households").format(count=count) if count else None, peak
    elif settings.supply == "grid":
        sizes["demand"] = (f"{number_text(plant.energy.mean_mwh)} MWh",)
    return sizes


def as_picture_and_table(drawing: SchemeDrawing) -> tuple[raster.Picture, Table]:
    """Return the drawing as a picture with numbered parts, and the table of their sizes, for the workbook."""
    zoom, margin, rows = 2, 40, []
    canvas = np.full((zoom * CELL + margin, zoom * CELL * len(drawing.parts), 3), PAPER, float)
    colours = {"ground": (190, 175, 150), "water": STREAM}
    for index, part in enumerate(drawing.parts):
        for kind, points in part.outlines:
            pixels = zoom * (points[:, ::-1] + (0, CELL * index))
            if kind in ("ground", "water", "walls"):
                raster.fill_polygon(canvas, pixels, colours.get(kind, PAPER))
            if kind not in colours:
                raster.draw_segments(canvas, raster.segments(pixels), INK, 4 if kind == "pipes" else 1.2)
        for stroke in raster.text_strokes(str(index + 1), zoom * CELL + 10, zoom * CELL * (index + 0.5) - 6):
            raster.draw_segments(canvas, raster.segments(stroke), INK, 1.2)
        rows.append((f"{index + 1}  {part.title}", "; ".join(part.sizes)))
    table = Table(_("Main sizes"), (Column(_("Part")), Column(_("Size"))), tuple(rows))
    return raster.to_picture(drawing.title, canvas, drawing.caption), table
