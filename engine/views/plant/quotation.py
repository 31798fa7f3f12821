"""The request for quotation: one page with all that a turbine maker and a pipe supplier need."""

from ...assess import Assessment
from ...core import FLOW, FlowUnit, Joined, Table, _, format_number
from ...plant.notices import FREQUENCY_NOTE
from ...plant.result import PlantResult
from ...study.from_map import is_from_map
from ...study.plant import SUPPLY_TITLES
from ...terrain.route import HEAD_ERROR_M
from ...verdict.grade import Grade
from ..figures import Figure, figures_table
from .overview import machine_name
from .penstock import ordering_figures, sections_table
from .turbine import runner_figures

SHOWN_PCT = (20, 50, 80, 95)


def quotation(assessment: Assessment) -> tuple[str | Table, ...]:
    """Return the request's paragraphs and tables from the top down, or none without a plant. It shows no prices."""
    if not (plant := assessment.plant):
        return ()
    unit, site = assessment.flow_unit, assessment.study.site
    place = str(Joined([site.name, str(site.position or "")], "; "))
    suspect = _("An input of this study may be wrong. Do not order from it until the inputs are checked.")
    unsurveyed = []
    if is_from_map(assessment.study, "gross_head_m"):
        text = _("The head is from a map, not surveyed, and may be wrong by {error} m: give a budget price only.")
        unsurveyed.append(text.format(error=HEAD_ERROR_M))
    if is_from_map(assessment.study, "penstock_length_m"):
        unsurveyed.append(_("The penstock's length is from the map, not surveyed."))
    blanks = _("To be filled in by the buyer: voltage and phases; grid or isolated; sand in the water; road access.")
    text = _("It supplies {whom}. To be filled in by the buyer: voltage and phases; sand in the water; road access.")
    if supply := plant.scheme.settings.supply:
        blanks = text.format(whom=_(SUPPLY_TITLES[supply]))
    blocks = (
        _("Site: {place}").format(place=place) if place else None,
        suspect if assessment.verdict.grade is Grade.CHECK else None,
        _(
            "Please quote the turbine, drive, generator, governor or load controller, inlet valve and spare parts, or "
            "the penstock with its joints and bends. State the price, delivery time, warranty and heaviest piece, the "
            "guaranteed efficiency at 25, 50, 75 and 100% of the flow, and the runaway speed."
        ),
        blanks,
        " ".join(unsurveyed),
        _duty_table(plant, unit),
        _machine_table(plant, unit),
        _penstock_table(plant, unit),
        sections_table(plant, unit),
    )
    return tuple(filter(None, blocks))


def _duty_table(plant: PlantResult, unit: FlowUnit) -> Table:
    """Return the table of the heads, flows, power, frequency and altitude at which the plant must work."""
    scheme, settings = plant.scheme, plant.scheme.settings
    curve_m3s = plant.supply.available.exceeded(plant.supply.available.flow_m3s)
    altitude_m = settings.powerhouse_elevation_m
    altitude_unit = "" if altitude_m is None else "m"
    figures: list[Figure] = [
        (_("Gross head"), settings.gross_head_m, "m"),
        (_("Static head from the forebay"), scheme.static_head_m if settings.canal else None, "m"),
        (_("Net head"), scheme.net_head_m, "m"),
        (_("Design flow"), scheme.design_flow_m3s, FLOW),
        (_("Minimum turbine flow"), scheme.min_flow_m3s, FLOW),
        (_("Power at the generator"), scheme.generator_kw if scheme.line else None, "kW"),
        (_("Rated power"), None if scheme.line else scheme.rated_kw, "kW"),
        (_("Grid frequency"), settings.frequency_hz, "Hz"),
        (_("Powerhouse altitude"), _("not given") if altitude_m is None else altitude_m, altitude_unit),
    ]
    flows = "; ".join(f"Q{pct} = {format_number(float(curve_m3s[pct - 1]) * unit.per_m3s)}" for pct in SHOWN_PCT)
    caption = _("Available flow, by the share of the time that it is exceeded: {flows} {unit}.")
    sentences = caption.format(flows=flows, unit=unit.symbol), FREQUENCY_NOTE if settings.frequency_hz == 50 else None
    return figures_table(_("Operating conditions"), figures, unit, str(Joined(sentences)))


def _machine_table(plant: PlantResult, unit: FlowUnit) -> Table:
    """Return the table for a turbine maker: the type, units, flow per unit, and the runner's sizes and speeds."""
    scheme, units = plant.scheme, plant.scheme.machine.units
    figures: list[Figure] = [
        (_("Turbine"), machine_name(scheme), ""),
        (_("Number of units"), None if scheme.turbine else units, ""),
        (_("Design flow of one unit"), scheme.unit_flow_m3s if units > 1 else None, FLOW),
        *(runner_figures(plant.runner) if plant.runner else ()),
    ]
    caption = _("Size and speed are first estimates, for a maker to refine.")
    return figures_table(_("For the turbine maker"), figures, unit, caption)


def _penstock_table(plant: PlantResult, unit: FlowUnit) -> Table | str:
    if not (spec := plant.penstock_spec):
        return _("Give the penstock's length, and no fixed head loss, to have the penstock sized.")
    figures = ordering_figures(plant, spec)
    too_weak = _("The pipe below is too weak for this pressure. Offer one that withstands it.")
    return figures_table(_("For the pipe supplier"), figures, unit, too_weak if spec.rating_m < spec.pressure_m else "")
