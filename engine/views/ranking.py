"""The tables and the chart that rank many sites."""

from collections.abc import Sequence
from dataclasses import dataclass
import numpy as np
from ..assess import Assessment
from ..core import AS_GIVEN, FLOW, Axis, Cell, Chart, Column, Notice, Severity, Style, Table, Trace, _
from .figures import table_from_rows, without_empty_columns
from .plant.overview import machine_name

MAX_SITES_CHARTED, MAX_LABEL_LENGTH = 20, 20
Figures = dict[Column, Cell]


@dataclass(frozen=True)
class Site:
    """The few figures of an assessment that a ranking needs, so that hundreds of sites fit in memory."""

    name: str
    energy_mwh: float | None
    mean_flow_m3s: float
    plant: Figures
    stream: Figures
    notices: tuple[Notice, ...]


@dataclass(frozen=True)
class Failure:
    file: str  # a study that could not be run
    message: str


def summarise_site(assessment: Assessment, file: str) -> Site:
    """Return the figures of one assessment that the ranking shows. A site with no name takes that of its file."""
    site, estimate, plant = assessment.study.site, assessment.estimate, assessment.plant
    scheme, energy = (plant.scheme, plant.energy) if plant else (None, None)
    low, high = energy.band_mwh if energy and energy.band_mwh else (None, None)
    appraisal = plant.appraisal if plant else None
    severities = [notice.severity for notice in assessment.notices]
    energy_mwh = energy.mean_mwh if energy else None
    of_plant: Figures = {
        Column(_("Annual energy"), "MWh"): energy_mwh,
        Column(_("Low"), "MWh"): low,
        Column(_("High"), "MWh"): high,
        Column(_("Dry year, P{share}").format(share=90), "MWh"): energy.dry_year_mwh.get(90) if energy else None,
        Column(_("Rated power"), "kW"): scheme.rated_kw if scheme else None,
        Column(_("Firm power"), "kW"): energy.firm_kw if energy else None,
        Column(_("Turbine")): machine_name(scheme) if scheme else _("no plant"),
        Column(_("Net head"), "m"): scheme.net_head_m if scheme else None,
        Column(_("Design flow"), FLOW): scheme.design_flow_m3s if scheme else None,
        Column(_("Investment")): appraisal.expected.investment if appraisal else None,
        Column(_("NPV")): appraisal.expected.npv if appraisal else None,
        Column(_("Currency")): appraisal.terms.money.currency if appraisal else None,
        Column(_("Verdict")): assessment.verdict.grade.word,
        Column(_("Serious warnings")): severities.count(Severity.SERIOUS),
        Column(_("Cautions")): severities.count(Severity.CAUTION),
    }
    of_stream: Figures = {
        Column(_("Area"), "km²", AS_GIVEN): site.area_km2,
        Column(_("Mean flow"), FLOW): estimate.mean_flow_m3s,
        **{Column(f"Q{pct}", FLOW): estimate.curve.at(pct) for pct in (50, 95)},
        Column(_("Method")): _(assessment.method.title),
        Column(_("Study")): file,
    }
    return Site(site.name.strip() or file, energy_mwh, estimate.mean_flow_m3s, of_plant, of_stream, assessment.notices)


def rank_sites(sites: Sequence[Site]) -> list[Site]:
    """Return the sites by falling annual energy, and then those with no plant by falling mean flow."""
    return sorted(sites, key=lambda site: (site.energy_mwh is None, -(site.energy_mwh or 0), -site.mean_flow_m3s))


def ranking_tables(sites: Sequence[Site], title: str) -> tuple[Table, Table]:
    """Return two tables of the ranked sites: their energy, plant, returns and verdict; and their area and flows."""
    plants, streams = [], []
    for rank, site in enumerate(sites, 1):
        lead: Figures = {Column(_("Rank")): None if site.energy_mwh is None else rank, Column(_("Site")): site.name}
        plants.append(lead | site.plant)
        streams.append(lead | site.stream)
    caption = _(
        "Low and High are the ends of the 90% range of the energy. Where two sites' ranges overlap, their order is "
        "not certain. Sites with no plant come last, by their mean flow."
    )
    first, second = table_from_rows(title, plants, caption), table_from_rows(_("The sites and their streams"), streams)
    return without_empty_columns(first), without_empty_columns(second)


def energy_chart(sites: Sequence[Site]) -> Chart | None:
    """Return the bar chart of the leading sites' annual energy, in MWh, or None if fewer than two have a plant."""
    best = [site for site in sites if site.energy_mwh is not None][:MAX_SITES_CHARTED]
    if len(best) < 2:
        return None
    names = tuple(f"{rank}. {site.name[:MAX_LABEL_LENGTH]}" for rank, site in enumerate(best, 1))
    trace = Trace(_("Energy"), np.arange(float(len(best))), np.array([site.energy_mwh for site in best]), Style.BARS)
    return Chart(_("Annual energy"), Axis(_("Site"), categories=names), Axis(_("Energy"), "MWh"), (trace,))


def notices_table(sites: Sequence[Site]) -> Table:
    """Return the table of every site's warnings. Mere notes are listed only for sites with no plant."""
    rows = []
    for site in sites:
        listed = (one for one in site.notices if one.severity > Severity.NOTE or site.energy_mwh is None)
        rows += [(site.name, notice.severity.label, notice.text) for notice in listed]
    return Table(_("Warnings"), (Column(_("Site")), Column(_("Severity")), Column(_("What to know"))), tuple(rows))


def failures_table(failures: Sequence[Failure]) -> Table:
    rows = tuple((failure.file, failure.message) for failure in failures)
    return Table(_("Studies that failed"), (Column(_("Study")), Column(_("What to know"))), rows)
