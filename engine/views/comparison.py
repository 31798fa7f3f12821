"""The methods side by side. Each view is None unless the study asks for it."""

from ..assess import Assessment
from ..core import Severity, _
from ..core.chart_axes import exceedance_axis, flow_axis, short_months
from ..core.tables_and_charts import FLOW, Cell, Chart, Column, Style, Table, Trace, in_unit
from ..curves.duration import EXCEEDANCE_PCT
from ..methods.shared.national import MEANS_ONLY
from .figures import table_from_rows, without_empty_columns


def comparison_chart(assessment: Assessment) -> Chart | None:
    """Return the chart of each compared method's flow duration curve, with the chosen method's as a solid line."""
    if not assessment.comparison:
        return None
    traces = tuple(
        Trace(entry.method.name, EXCEEDANCE_PCT, entry.estimate.curve.flow_m3s, Style.DASHED if place else Style.LINE)
        for place, entry in enumerate(assessment.comparison.entries)
    )
    caption = _("The solid line is the chosen method. The table gives each one's full name.")
    chart = Chart(_("Flow duration curve by method"), exceedance_axis(), flow_axis(), traces, caption)
    return in_unit(chart, assessment.flow_unit)


def comparison_table(assessment: Assessment) -> Table | None:
    """Return the table of each compared method's key flows, annual energy and fit."""
    if not (comparison := assessment.comparison):
        return None
    rows = []
    for entry, energy_mwh in zip(comparison.entries, assessment.compared_energy_mwh, strict=True):
        at_gaugings, on_record = entry.verification.at_gaugings, entry.verification.on_record_curve
        row: dict[Column, Cell] = {
            Column(_("Method")): _(entry.method.title) + ("" if entry.method.country else f" ({entry.method.name})"),
            **{Column(f"Q{pct}", FLOW): entry.estimate.curve.at(pct) for pct in (50, 90, 95)},
            Column(_("Mean flow"), FLOW): entry.estimate.mean_flow_m3s,
            Column(_("Energy"), "MWh"): energy_mwh,
            Column(_("Fit"), "NSE", 2): at_gaugings.nse if at_gaugings else None,
            Column(_("Curve error"), "%", 2): on_record.mean_error_pct if on_record else None,
        }
        rows.append(row)
    caption = _(
        "Q90 is the flow exceeded 90% of the time. Each energy is that of the same plant. The fit (NSE) is at"
        " the gaugings, where 1 is perfect, and the curve error is on the record. Both favour a method that "
        "was calibrated on those flows."
    )
    table = without_empty_columns(table_from_rows(_("The methods side by side"), rows, caption))
    return in_unit(table, assessment.flow_unit)


def monthly_table(assessment: Assessment) -> Table | None:
    """Return the table of a national method's monthly flows, beside those of the chosen method if that is another."""
    if not (beside := assessment.beside) and not assessment.method.country:
        return None
    flows = {_(one.method.title): one.estimate.monthly_flow_m3s for one in (assessment, beside) if one}
    known = {Column(title, FLOW): means.tolist() for title, means in flows.items() if means is not None}
    sentences = []
    if beside:
        lead = _("{method} is for comparison, and does not size the plant.").format(method=_(beside.method.title))
        notices = [one for one in (*beside.estimate.notices, *beside.verification.notices) if one != MEANS_ONLY]
        sentences = [lead, str(beside.estimate.basis), *(one.text for one in notices if one.severity > Severity.NOTE)]
    national, text = beside or assessment, _("By {method}, the dependable flow (Q80) is {flow}.")
    q80 = assessment.flow_unit.text(national.estimate.curve.at(80))
    sentences.append(text.format(method=_(national.method.title), flow=q80))
    rows = tuple(zip(short_months(), *known.values(), strict=True))
    table = Table(_("Mean flow by month"), (Column(_("Month")), *known), rows, " ".join(sentences))
    return in_unit(table, assessment.flow_unit)


def other_methods_warnings_table(assessment: Assessment) -> Table | None:
    """Return the table of the other compared methods' own warnings and refusals to run, or None if there are none."""
    if not (comparison := assessment.comparison):
        return None
    rows = [
        (_(entry.method.title), notice.text)
        for entry in comparison.entries[1:]
        for notice in (*entry.estimate.notices, *entry.verification.notices)
        if notice.severity > Severity.NOTE and notice not in assessment.notices
    ]
    rows += [(str(title), str(reason)) for title, reason in comparison.refusals.items()]
    columns = (Column(_("Method")), Column(_("What to know")))
    return Table(_("The other methods' warnings"), columns, tuple(rows)) if rows else None
