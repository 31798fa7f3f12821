"""The flow duration curves: of the whole period, by year and by month."""

from collections.abc import Mapping, Sequence
import numpy as np
from ..assess import Assessment
from ..core import Array, FlowUnit, Mask, Times, _, month_name
from ..core.chart_axes import exceedance_axis, flow_axis, month_axis, short_months
from ..core.tables_and_charts import Chart, Column, Style, Table, Trace, in_unit
from ..curves.duration import EXCEEDANCE_PCT, year_name
from ..verdict.verification import GaugingCheck

KEY_PCT = (5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99)
Curves = Mapping[str, Array | None]  # Q1 to Q99 in m3/s, by name


def curve_chart(assessment: Assessment) -> Chart:
    """Return the chart of the flow duration curve, with its 90% range and the gaugings."""
    check, curve = assessment.verification.gaugings, assessment.estimate.curve
    traces = [Trace(_("Flow in the stream"), EXCEEDANCE_PCT, curve.flow_m3s)]
    caption = _("Each flow against the share of the time that it is exceeded.")
    if curve.low_m3s is not None:
        traces.insert(0, Trace(_("90% range"), EXCEEDANCE_PCT, curve.low_m3s, Style.BAND, curve.high_m3s))
        caption += " " + _("The shading is the 90% range: nine times in ten, it holds the true long-term flow.")
    if curve.dry_pct:
        caption += " " + _("The stream is dry for about {share}% of the time.").format(share=curve.dry_pct)
    if check and check.by_date.any():
        exceedance_pct = curve.exceedance_pct_at(np.nan_to_num(check.modelled_m3s))
        traces += gauging_traces(check, exceedance_pct, check.measured.values, check.by_date)
        caption += " " + _("Each gauging is drawn above or below the flow estimated for its day.")
    if check and (seasonal := check.matched & ~check.by_date).any():
        exceedance_pct = curve.exceedance_pct_at(check.modelled_m3s[seasonal])
        traces.append(Trace(_("Gaugings, by season"), exceedance_pct, check.measured.values[seasonal], Style.POINTS))
        caption += " " + _("A gauging whose rain is not known is drawn at the flow that is usual for its time of year.")
    if check and (unused := ~check.matched).any():
        flows_m3s = check.measured.values
        weibull_pct = 100 * (np.argsort(np.argsort(-flows_m3s, kind="stable")) + 1) / (len(flows_m3s) + 1)
        traces.append(Trace(_("Gaugings not used"), weibull_pct[unused], flows_m3s[unused], Style.CROSSES))
        caption += " " + _(
            "Unused gaugings are spread evenly from the largest to the smallest, whatever their dates. Expect"
            " them above the curve if most are from the wet season, and below it if from the dry season."
        )
    chart = Chart(_("Flow duration curve"), exceedance_axis(), flow_axis(), tuple(traces), caption)
    return in_unit(chart, assessment.flow_unit)


def gauging_traces(check: GaugingCheck, x: Array | Times, y: Array, shown: Mask) -> list[Trace]:
    """Return the points (x, y) of the gaugings that are shown, with the outliers as a trace of crosses."""
    kinds = ((_("Gaugings"), shown & ~check.outlier, Style.POINTS), (_("Outlier"), check.outlier, Style.CROSSES))
    return [Trace(name, x[selected], y[selected], style) for name, selected, style in kinds if selected.any()]


def curves_table(
    title: str, curves: Curves, unit: FlowUnit, caption: str = "", at_pct: Sequence[int] = KEY_PCT, row_title: str = ""
) -> Table:
    """Return a table of these duration curves (Q1 to Q99, m3/s) in `unit`: a column each, or with `row_title` a row."""
    known = {name: curve * unit.per_m3s for name, curve in curves.items() if curve is not None}
    flows = {name: [float(curve[pct - 1]) for pct in at_pct] for name, curve in known.items()}
    if not row_title:
        columns = (Column(_("Exceedance"), "%"), *(Column(name, unit.symbol) for name in flows))
        return Table(title, columns, tuple(zip(at_pct, *flows.values(), strict=True)), caption)
    columns = (Column(row_title), *(Column(f"Q{pct}") for pct in at_pct))
    meaning = _("Flows are in {unit}. Q95 is exceeded 95% of the time.").format(unit=unit.symbol)
    return Table(title, columns, tuple((name, *row) for name, row in flows.items()), f"{meaning} {caption}".strip())


def curve_table(assessment: Assessment, at_pct: Sequence[int] = range(1, 100)) -> Table:
    """Return the table of the flows that are exceeded for these shares of the time, with any 90% range."""
    curve = assessment.estimate.curve
    curves = {_("Flow"): curve.flow_m3s, _("Low"): curve.low_m3s, _("High"): curve.high_m3s}
    return curves_table(_("Flow duration curve"), curves, assessment.flow_unit, at_pct=at_pct)


def years_chart(assessment: Assessment) -> Chart | None:
    """Return the chart of each water year's duration curve, or None without whole years of dated flows."""
    regime = assessment.regime
    if not regime or regime.mean_year is None or (median := regime.between_years(0.5)) is None:
        return None
    traces = (
        *(Trace(_("Single years"), EXCEEDANCE_PCT, curve, Style.FAINT) for curve in regime.year_curves.values()),
        Trace(_("Whole period"), EXCEEDANCE_PCT, assessment.estimate.curve.flow_m3s),
        Trace(_("Mean year"), EXCEEDANCE_PCT, regime.mean_year, Style.DASHED),
        Trace(_("Median year"), EXCEEDANCE_PCT, median, Style.DASHED),
    )
    caption = _("One curve for each nearly complete water year, beginning in {month}.")
    caption = caption.format(month=month_name(regime.first_month))
    return in_unit(Chart(_("Curves by year"), exceedance_axis(), flow_axis(), traces, caption), assessment.flow_unit)


def years_table(assessment: Assessment, row_per_year: bool = False) -> Table | None:
    """Return the table of each water year's duration curve, or None without whole years of dated flows."""
    regime = assessment.regime
    if not regime or not regime.year_curves:
        return None
    curves = {_("Mean year"): regime.mean_year, _("Median year"): regime.between_years(0.5)}
    if len(regime.year_curves) >= 9:  # fewer years say nothing of one year in ten
        curves[_("Driest year in ten")] = regime.between_years(0.1)
        curves[_("Wettest year in ten")] = regime.between_years(0.9)
    curves |= {year_name(year, regime.first_month): curve for year, curve in regime.year_curves.items()}
    return curves_table(_("Curves by year"), curves, assessment.flow_unit, row_title=_("Year") if row_per_year else "")


def months_chart(assessment: Assessment) -> Chart | None:
    """Return the chart of each calendar month's mean, median and Q90 to Q10, or None without seasons."""
    if not (regime := assessment.regime):
        return None
    curves_m3s = np.array([regime.month_curves.get(month, np.full(99, np.nan)) for month in range(1, 13)])
    q10, q50, q90 = (curves_m3s[:, pct - 1] for pct in (10, 50, 90))
    months = np.arange(12.0)
    traces = (
        Trace(_("Q90 to Q10"), months, q90, Style.BAND, q10),
        Trace(_("Median"), months, q50),
        Trace(_("Mean"), months, regime.month_mean_m3s, Style.DASHED),
    )
    caption = _("The flow through the year. On one day in ten it is under the range shown, and on one above it.")
    if assessment.estimate.dated_step is None:
        caption += " " + _("From synthetic years.")
    return in_unit(Chart(_("Flow by month"), month_axis(), flow_axis(log=False), traces, caption), assessment.flow_unit)


def months_table(assessment: Assessment, row_per_month: bool = False) -> Table | None:
    """Return the table of each calendar month's duration curve, or None if the method gives no seasons."""
    if not assessment.regime:
        return None
    curves = {short_months()[month - 1]: curve for month, curve in assessment.regime.month_curves.items()}
    caption = "" if assessment.estimate.dated_step else _("From synthetic years.")
    row_title = _("Month") if row_per_month else ""
    return curves_table(_("Curves by month"), curves, assessment.flow_unit, caption, row_title=row_title)


def advice_table(assessment: Assessment) -> Table | None:
    """Return the ranked table of the best months and conditions for the next gauging, or None if none is advised."""
    advised = enumerate(assessment.estimate.advice, 1)
    rows = tuple((rank, month_name(advice.month), str(advice.condition)) for rank, advice in advised)
    columns = (Column(_("Choice")), Column(_("Month")), Column(_("When")))
    caption = _("One more gauging at these times would do most to narrow the flows that size the plant.")
    return Table(_("When to measure next"), columns, rows, caption) if rows else None
