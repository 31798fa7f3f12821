"""The report as plain data, from which both the workbook and the PDF are laid out. Flows are in the river's unit."""

from dataclasses import dataclass, replace
from ..assess import Assessment
from ..core import Chart, Table, _
from . import comparison, duration_curves, first_page, fit, flood, gauging, inputs, rating, records
from .first_page import FirstPage, build_first_page
from .map_picture import layout_picture, map_picture
from .options import options_chart, options_table
from .plant import energy, investment, overview, topics, turbine
from .plant.drawing import SchemeDrawing, scheme_drawing
from .plant.quotation import quotation
from .plant.topics import View
from .raster import Picture
from .site_map import map_sentences, points_table, profile_chart

__all__ = ["FirstPage", "Heading", "Item", "Part", "Picture", "SchemeDrawing", "build_first_page", "build_parts"]

MAX_GAUGINGS_PRINTED = 60


@dataclass(frozen=True)
class Heading:
    text: str


Item = Heading | str | Table | Chart | Picture | SchemeDrawing  # a str is a paragraph


@dataclass(frozen=True)
class Part:
    """One part of the report: a sheet of the workbook, and a chapter of the PDF."""

    name: str  # short, for a sheet's tab
    title: str
    description: str  # its description in the contents
    printed: tuple[Item, ...]  # none for the long series
    unprinted: tuple[Item, ...] = ()  # detail, which only the workbook holds
    one_page: bool = False  # whether it must fit one page, to be handed on by itself
    is_appendix: bool = False


def build_parts(assessment: Assessment) -> list[Part]:
    """Return the chapters after the report's first page, in order, leaving out any with nothing to show."""
    purpose = _("One page to send to a turbine maker and a pipe supplier. It shows no cost or price.")
    request = Part(_("Quotation"), _("Request for quotation"), purpose, quotation(assessment), one_page=True)
    chapters = _water_part(assessment), _plant_part(assessment), request, _money_part(assessment)
    parts = *chapters, _options_part(assessment), _appendix_part(assessment), _series_part(assessment)
    return [part for part in parts if part and (part.printed or part.unprinted)]


def _present(*items: Item | None) -> tuple[Item, ...]:
    return tuple(filter(None, items))


def _section(heading: str, *items: Item | None) -> tuple[Item, ...]:
    """Return the heading and then the items that are present, or nothing if none is."""
    present = _present(*items)
    return (Heading(heading), *present) if present else ()


def _plant_items(assessment: Assessment, *views: View) -> tuple[Item, ...]:
    plant = assessment.plant
    return tuple(topics.shown(views, plant, assessment.flow_unit)) if plant else ()


def _water_part(assessment: Assessment) -> Part:
    """Return the report's chapter on the flow: the duration curves, the map, the gaugings and the method's fit."""
    study, gaugings = assessment.study, fit.gaugings_table(assessment)
    has_many_gaugings = gaugings is not None and len(gaugings.rows) > MAX_GAUGINGS_PRINTED
    uses_atlas = assessment.method.models_catchment and assessment.records.atlas
    floods = flood.flood_paragraphs(assessment)
    parameters, is_national = fit.parameters_table(assessment), assessment.method.country  # whose agency wants them
    printed = _present(
        first_page.water_sentence(assessment),
        first_page.method_sentence(assessment),
        duration_curves.curve_chart(assessment),
        first_page.key_flows_table(assessment),
        duration_curves.months_chart(assessment),
        comparison.monthly_table(assessment),
        parameters if is_national else None,
        fit.parameters_table(assessment.beside) if assessment.beside else None,
        records.seasons_chart(assessment.records) if uses_atlas else None,
        *_section(
            _("The catchment on the map"), map_picture(study), " ".join(map_sentences(study)), points_table(study)
        ),
        fit.campaign_chart(assessment),
        None if has_many_gaugings else gaugings,
        duration_curves.advice_table(assessment),
        comparison.comparison_chart(assessment),
        comparison.comparison_table(assessment),
        *_section(_("Design flood"), *floods, flood.flood_chart(assessment), *flood.flood_tables(assessment)),
    )
    fits = fit.fit_table(assessment), fit.gaugings_chart(assessment), gaugings if has_many_gaugings else None
    seasons = (
        duration_curves.months_table(assessment, row_per_month=True),
        duration_curves.years_chart(assessment),
        duration_curves.years_table(assessment, row_per_year=True),
    )
    unprinted = _present(
        *_section(_("The fit to the measured flows"), *fits),
        *_section(_(assessment.method.title), None if is_national else parameters, *fit.method_diagnostics(assessment)),
        *_section(_("The methods side by side"), comparison.other_methods_warnings_table(assessment)),
        *_section(_("Curves by month and by year"), *seasons),
        *_section(_("The whole curve"), duration_curves.curve_table(assessment)),
    )
    description = _("The flow duration curve, the seasons, and how well the estimate follows what was measured.")
    return Part(_("Water"), _("How much water is there?"), description, printed, unprinted)


def _plant_part(assessment: Assessment) -> Part:
    """Return the report's chapter on the scheme: its drawing, its parts and its energy, with any ground profile."""
    main: list[View] = [overview.plant_table, *topics.SIZES, turbine.makers_table, energy.energy_table]
    main += [energy.demand_table, energy.monthly_energy_chart, energy.power_duration_chart, energy.demand_chart]
    plant = assessment.plant
    opening: tuple[Item, ...] = (scheme_drawing(assessment), *map(str, plant.reasons)) if plant else ()
    route = layout_picture(assessment.study), profile_chart(assessment.study)
    printed = _present(*opening, *_plant_items(assessment, *main), *route)
    details = {
        _("Alternatives"): topics.ALTERNATIVES,
        _("Turbine"): topics.TURBINE,
        _("Penstock"): topics.PENSTOCK,
        _("Energy"): topics.ENERGY + topics.DEMAND,
        _("Water left in the stream"): topics.STREAM,
    }
    unprinted: tuple[Item, ...] = ()
    for heading, views in details.items():
        unprinted += _section(heading, *_plant_items(assessment, *(view for view in views if view not in main)))
    description = _("The parts of the scheme, their sizes, and the energy.")
    return Part(_("Plant"), _("What should be built?"), description, printed, unprinted)


def _money_part(assessment: Assessment) -> Part:
    views = investment.investment_table, *topics.RETURNS, investment.cash_flow_table
    description = _("What it costs, what it earns, and the cash flow year by year.")
    unprinted = _section(_("Cash flow"), *_plant_items(assessment, investment.cash_flow_chart))
    return Part(_("Money"), _("Does it pay?"), description, _plant_items(assessment, *views), unprinted)


def _options_part(assessment: Assessment) -> Part:
    description = _("The layouts that were compared. The rest of the report is of the chosen one.")
    items = _present(options_table(assessment.options), options_chart(assessment.options))
    return Part(_("Options"), _("Which layout is best?"), description, items)


def _appendix_part(assessment: Assessment) -> Part:
    """Return the report's appendix: the warnings, inputs, files and sources, and unprinted checks on the data."""
    study, unit = assessment.study, assessment.flow_unit
    printed = _present(
        first_page.notices_table(assessment),
        inputs.settings_table(assessment),
        inputs.files_table(assessment),
        inputs.provenance_table(assessment),
    )
    unprinted = _present(
        *_section(_("To repeat the result"), inputs.exact_parameters_table(assessment)),
        *_section(_("Checks on the data"), *records.record_diagnostics(assessment.records, unit)),
        *_section(_("Gaugings and their readings"), *gauging.readings_diagnostics(study, unit)),
        *_section(_("From water levels to flows"), *rating.rating_diagnostics(study, unit)),
    )
    description = _("Every warning, the inputs, and the sources of the figures.")
    return Part(_("Appendix"), _("Appendix"), description, printed, unprinted, is_appendix=True)


def _series_part(assessment: Assessment) -> Part | None:
    if not (table := fit.series_table(assessment)):
        return None
    if (plant := assessment.plant) and plant.energy.power and plant.scheme.availability < 1:
        table = replace(table, caption=energy.availability_sentence(plant))
    return Part(table.title, table.title, _("The whole series, to work on."), (), (table,))
