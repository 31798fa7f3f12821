"""The report's first page: the answer in a few sentences and figures, and the most serious warnings."""

import datetime as dt
from dataclasses import dataclass
from ..assess import Assessment
from ..core import FLOW, Chart, Column, Joined, Notice, Severity, Table, _, format_number, ngettext
from ..plant.fixing import is_fixed
from ..plant.notices import shortage_remedies
from ..plant.result import PlantResult
from ..plant.water.dispatch import ALL_YEAR_SHARE
from ..study.from_map import is_from_map
from ..verdict.grade import Grade, Verdict, best_time_to_measure
from .duration_curves import curve_chart
from .figures import Figure, figures_table
from .flood import FLOOD_CAVEAT
from .plant import money
from .plant.overview import energy_figures, flat_optimum_sentence, headline_figures, penstock_name, water_use_chart
from .text import number_text

MAX_CAUTION_CHARACTERS, MAX_SERIOUS_CHARACTERS = 450, 2000  # past these, the page would shrink too far to read


@dataclass(frozen=True)
class FirstPage:
    site: str
    facts: tuple[tuple[str, str], ...]  # position, area, head, author and date, each with its name, where known
    verdict: Verdict
    build: tuple[str, ...]  # paragraphs: what to build, then the demand that it meets and whether it pays
    figures: Table  # its caption says what the ranges mean and what the figures assume
    chart: Chart
    next_steps: tuple[str, ...]
    notices: tuple[Notice, ...]  # the most serious, as many as there is room for
    more_notices: str  # a sentence that counts the rest, if there are any


def build_first_page(assessment: Assessment) -> FirstPage:
    """Return the report's first page: site facts, verdict, what to build, figures, chart, next steps and warnings."""
    plant = assessment.plant
    in_text = "demand_target_missed" if plant and plant.used_mwh is not None else ""  # which the paragraphs already say
    notices = _notices_that_fit(tuple(notice for notice in assessment.notices if notice.code != in_text))
    remaining = len(assessment.notices) - len(notices)
    more = ngettext("The appendix has {count} further remark.", "The appendix has {count} further remarks.", remaining)
    second = _outcome_paragraph(plant) if plant else water_sentence(assessment)
    return FirstPage(
        site=site_name(assessment),
        facts=_site_facts(assessment),
        verdict=assessment.verdict,
        build=tuple(filter(None, (plant_sentence(assessment), second))),
        figures=_summary_table(assessment, plant) if plant else key_figures_table(assessment),
        chart=water_use_chart(assessment, plant) if plant else curve_chart(assessment),
        next_steps=_next_steps(assessment),
        notices=notices,
        more_notices=more.format(count=remaining) if remaining else "",
    )


def _site_facts(assessment: Assessment) -> tuple[tuple[str, str], ...]:
    """Return the site's position, area, gross head, author and today's date as names and texts, where known."""
    site, plant = assessment.study.site, assessment.study.plant
    facts = (
        (_("Position"), str(site.position or _("not given"))),
        (_("Catchment area"), f"{site.area_km2:.7g} km²" if site.area_km2 else ""),
        (_("Gross head"), f"{plant.gross_head_m:g} m" if plant and plant.gross_head_m else ""),
        (_("Author"), site.author.strip()),
        (_("Date"), dt.date.today().isoformat()),
    )
    return tuple(fact for fact in facts if fact[1])


def _summary_table(assessment: Assessment, plant: PlantResult) -> Table:
    """Return the first page's table of the key flows, power, energy and returns, captioned with its assumptions."""
    figures: list[Figure] = [
        *_flow_figures(assessment, (95,)),
        *_flood_figures(assessment),
        (_("Environmental flow"), plant.supply.mean_residual_m3s, FLOW),
        (_("Design flow"), plant.scheme.design_flow_m3s, FLOW),
        (_("Penstock"), penstock_name(plant.scheme.pipe), ""),
        (_("Rated power"), plant.scheme.rated_kw, "kW"),
        (_("Firm power, 95% of the time"), plant.energy.firm_kw, "kW"),
        *energy_figures(plant),
        (_("Energy in a dry year, P90"), plant.energy.dry_year_mwh.get(90) if plant.used_mwh is None else None, "MWh"),
        *money.money_figures(plant),
    ]
    unit = assessment.flow_unit
    sentences = _ranges_caption(assessment), flat_optimum_sentence(plant, unit), money.assumptions_sentences(plant)
    return figures_table(_("Key figures"), figures, unit, str(Joined(sentences)))


def _next_steps(assessment: Assessment) -> tuple[str, ...]:
    """Return sentences on what the user should do next, such as check an input, gauge, survey or ask for prices."""
    grade, plant = assessment.verdict.grade, assessment.plant
    when = best_time_to_measure(assessment.estimate)
    if grade is Grade.CHECK:
        return (_("Check the input named above, and make this report again. Do not order or borrow on it."),)
    steps = []
    if grade is Grade.ROUGH and when and not (assessment.records.gaugings or assessment.records.flow):
        steps.append(_("Measure the stream before ordering (the best time: {when}).").format(when=when))
    elif grade is Grade.ROUGH and when:
        steps.append(_("Measure the stream again before ordering (the best time: {when}).").format(when=when))
    elif grade is Grade.ROUGH:
        steps.append(_("Improve the estimate before ordering, as the verdict above says."))
    if not plant:
        if not assessment.study.plant:
            steps.append(_("Measure the head and the penstock's length, to have a plant sized."))
        return tuple(steps) or (assessment.plan.why_none,)
    if is_from_map(assessment.study, "gross_head_m"):
        steps.append(_("Survey the head and the penstock's route."))
    if not plant.appraisal:
        steps.append(_("Find what the energy is worth, to see whether the plant pays."))
    elif plant.appraisal.expected.npv < 0:
        steps.append(_("At these prices the plant does not pay: look for lower costs, more grant or a better price."))
    steps.append(_("Send the request for quotation to turbine makers and pipe suppliers, and put in their prices."))
    return tuple(steps)


def _notices_that_fit(notices: tuple[Notice, ...]) -> tuple[Notice, ...]:
    """Return as many of the leading warnings as fit on the first page. Mere notes are left out."""
    characters = 0
    for count, notice in enumerate(notices):
        characters += len(notice.text)
        limit = MAX_SERIOUS_CHARACTERS if notice.severity is Severity.SERIOUS else MAX_CAUTION_CHARACTERS
        if notice.severity is Severity.NOTE or (count and characters > limit):
            return notices[:count]
    return notices


def site_name(assessment: Assessment) -> str:
    return assessment.study.site.name.strip() or _("Unnamed site")


def summary_paragraphs(assessment: Assessment) -> list[str]:
    """Return short paragraphs on the flow, the plant, its demand and returns where known, and the method."""
    paragraphs = [water_sentence(assessment), plant_sentence(assessment)]
    if plant := assessment.plant:
        sentences = _outcome_paragraph(plant), money.ranges_sentence(plant), money.assumptions_sentences(plant)
        paragraphs.append(str(Joined(sentences)))
    return [*filter(None, paragraphs), method_sentence(assessment)]


def _outcome_paragraph(plant: PlantResult) -> str:
    """Return the sentences on any demand that is met, on whether the plant pays, and on any household tariff."""
    sentences = []
    if balance := plant.balance:
        text = _("It supplies {share:.1%} of the demand, and falls short on {days:.0f} days a year.")
        if plant.scheme.availability < 1:
            text = _("It supplies {share:.1%} of the demand, and falls short on {days:.0f} days a year, repairs aside.")
        sentences.append(text.format(share=balance.share_met, days=balance.days_short))
        if plant.used_mwh is not None and balance.days_met_share < ALL_YEAR_SHARE:
            sentences.append(str(shortage_remedies(plant)))
    return " ".join(filter(None, [*sentences, money.pays_sentence(plant), money.tariff_sentence(plant)]))


def water_sentence(assessment: Assessment) -> str:
    """Return a sentence with the stream's mean flow, and its Q50 and Q95 or the time that it is dry."""
    text, curve = assessment.flow_unit.text, assessment.estimate.curve
    if curve.at(95) > 0:
        sentence = _("The mean flow is {mean}. Q50, exceeded half of the time, is {q50}, and Q95 is {q95}.")
    elif curve.at(50) > 0:
        sentence = _(
            "The mean flow is {mean}. Q50, exceeded half of the time, is {q50}. The stream is dry on {dry}% of days."
        )
    else:
        sentence = _("The mean flow is {mean}, but the stream is dry for {dry}% of the time.")
    mean = text(assessment.estimate.mean_flow_m3s)
    return sentence.format(mean=mean, q50=text(curve.at(50)), q95=text(curve.at(95)), dry=curve.dry_pct)


def plant_sentence(assessment: Assessment) -> str:
    """Return sentences with the plant's turbine, design flow, net head, power and energy, or why there is no plant."""
    if not assessment.plant:
        return assessment.plan.why_none or _("No head was given, so no plant was sized.")
    scheme, energy = assessment.plant.scheme, assessment.plant.energy
    if scheme.turbine and scheme.machine.units > 1:
        text = _("{units} {turbine} turbines taking up to {flow} in all under {head} m of net head give {power} kW.")
    elif scheme.turbine:
        text = _("A {turbine} turbine taking up to {flow} under {head} m of net head gives {power} kW.")
    else:
        text = _("A plant taking up to {flow} under {head} m of net head gives {power} kW.")
    machine = text.format(
        turbine=scheme.turbine and scheme.turbine.title,
        units=scheme.machine.units,
        flow=assessment.flow_unit.text(scheme.design_flow_m3s),
        head=format_number(scheme.net_head_m),
        power=number_text(scheme.rated_kw),
    )
    text, mwh, band_mwh = _("That is about {energy} MWh in a mean year."), energy.mean_mwh, energy.band_mwh
    if (used_mwh := assessment.plant.used_mwh) is not None:
        text, mwh, band_mwh = _("About {energy} MWh are used in a mean year."), used_mwh, energy.used_band_mwh
    sentences = [machine, text.format(energy=number_text(mwh))]
    if band_mwh:
        low, high = map(number_text, band_mwh)
        text = _("The 90% range of that mean is {low} to {high} MWh.")
        if low == high:
            text = _("The uncertainty of the flow hardly changes that; the real efficiency and outages will.")
        sentences.append(text.format(low=low, high=high))
    if is_fixed(scheme):
        sentences.append(_("The design is fixed."))
    return " ".join(sentences)


def method_sentence(assessment: Assessment) -> str:
    """Return sentences that name the method, say if Headrace chose it, and say what its estimate rests on."""
    recommended = _("Method: {title}, chosen as the best that the data allow. {basis}")
    sentence = _("Method: {title}. {basis}") if assessment.study.method.name else recommended
    return sentence.format(title=_(assessment.method.title), basis=assessment.estimate.basis).strip()


def _flow_figures(assessment: Assessment, exceedances_pct: tuple[int, ...]) -> list[Figure]:
    """Return (name, m3/s, unit, 90% range) for the mean flow and the flows exceeded for these % of the time."""
    estimate, curve = assessment.estimate, assessment.estimate.curve
    figures: list[Figure] = [(_("Mean flow"), estimate.mean_flow_m3s, FLOW, estimate.mean_band_m3s)]
    for pct in exceedances_pct:
        low, high = curve.low_m3s, curve.high_m3s
        limits = None if low is None or high is None else (float(low[pct - 1]), float(high[pct - 1]))
        figures.append((_("Q{share} (exceeded {share}% of the time)").format(share=pct), curve.at(pct), FLOW, limits))
    return figures


def _flood_figures(assessment: Assessment) -> list[Figure]:
    """Return (name, value, unit, 90% range) of the design flood's peak, or nothing with no flood."""
    if not (flood := assessment.flood):
        return []
    if own_m3s := flood.settings.design_peak_m3s:
        return [(_("Design flood, as chosen"), format_number(own_m3s), FLOW)]
    peak, low, high = (format_number(flow_m3s, 2) for flow_m3s in flood.at_design_period(flood.peak))
    if flood.is_raised_to_observed:
        return [(_("Design flood, as observed"), format_number(flood.design_peak_m3s, 2), FLOW)]
    return [(_("Design flood, {years} years").format(years=flood.settings.return_years), peak, FLOW, (low, high))]


def _ranges_caption(assessment: Assessment) -> str:
    """Return sentences on what the 90% ranges and the flood leave out, or an empty text."""
    sentences = [_("This method gives no range for the flows.") if assessment.estimate.curve.low_m3s is None else ""]
    if plant := assessment.plant:
        sentences.append(money.ranges_sentence(plant))
        if plant.is_costed and money.uses_indicative_costs(plant):
            sentences.append(_("The range of the costs is only a judgement."))
    return str(Joined([*sentences, _(FLOOD_CAVEAT) if assessment.study.site.area_km2 else None]))


def key_flows_table(assessment: Assessment) -> Table:
    """Return the table of the mean flow and of Q10 to Q95, with their 90% ranges."""
    return figures_table(_("Key flows"), _flow_figures(assessment, (10, 30, 50, 70, 90, 95)), assessment.flow_unit)


def key_figures_table(assessment: Assessment) -> Table:
    """Return the table of the key flows, and of the plant's main figures and returns if there is a plant."""
    figures = _flow_figures(assessment, (50, 90, 95)) + _flood_figures(assessment)
    if plant := assessment.plant:
        figures += [*headline_figures(plant), *money.money_figures(plant)]
    return figures_table(_("Key figures"), figures, assessment.flow_unit, _ranges_caption(assessment))


def notices_table(assessment: Assessment) -> Table:
    """Return the table of the severity and text of every warning and note, the most serious first."""
    rows = tuple((notice.severity.label, notice.text) for notice in assessment.notices)
    caption = _("The most serious come first.") if rows else _("The checks found nothing to warn of.")
    return Table(_("Warnings"), (Column(_("Severity")), Column(_("What to know"))), rows, caption)
