"""The tables and charts of the entropy curve: year by year, and by return period."""

from collections.abc import Iterator, Sequence
import numpy as np
from ...core import AS_GIVEN, FLOW, Array, Axis, Cell, Chart, Column, Series, Style, Table, TableOrChart, Trace, _
from ...curves.duration import EXCEEDANCE_PCT
from ..shared.regional.diagnostics import curves_chart, formula_diagnostics
from .years import ReturnPeriod, YearFit, mean_parameters

TABLE_PCT = (5, 10, 30, 50, 70, 90, 95)


def record_diagnostics(
    curve_m3s: Array, record: Series, years: list[YearFit], chosen: list[YearFit], periods: list[ReturnPeriod]
) -> Iterator[TableOrChart]:
    """Yield the curve beside the record, M through time, each year's flows and parameters, and the return periods."""
    yield from formula_diagnostics(curve_m3s, record, None)
    if not (means := mean_parameters(chosen)):
        return

    def points(name: str, fits: Sequence[YearFit], style: Style) -> Trace:
        """Return the chart trace of each year's entropy parameter M against its date, with NaN for a steady year."""
        starts = np.array([f"{year.number:04d}-01-01" for year in fits], dtype="datetime64[D]")
        return Trace(name, starts, np.array([year.curve.m if year.varies else np.nan for year in fits]), style)

    used = points(_("Years used"), chosen, Style.POINTS)
    traces = [used, Trace(_("Their mean"), used.x, np.full(len(chosen), means["m"]), Style.DASHED)]
    if left_out := [year for year in years if year not in chosen]:
        traces.append(points(_("Years left out"), left_out, Style.CROSSES))
    caption = _(
        "A lasting step can mean a new reservoir, and one high year an extreme storm. Choose the years to use in "
        "the method's settings. A water year is named after the year in which it begins."
    )
    yield Chart(_("M through time"), Axis(_("Year")), Axis(_("Entropy parameter, M")), tuple(traces), caption)

    flows = (Column(title, FLOW) for title in (_("Minimum"), _("Mean"), _("Maximum")))
    columns = (Column(_("Year")), *flows, Column("M"), Column("a"), Column("b"), Column("r²", digits=2))
    rows: list[tuple[Cell, ...]] = []
    for year in years:
        fit = (value if year.varies else None for value in (*year.curve.parameters.values(), year.r2))
        is_used = _("yes") if year in chosen else _("no")
        rows.append((year.number, year.curve.min_m3s, year.mean_m3s, year.curve.max_m3s, *fit, is_used))
    caption = _("The means of the years used are M = {m:.3g}, a = {a:.3g} and b = {b:.3g}.").format(**means)
    yield Table(_("M, a and b by year"), (*columns, Column(_("Used"))), tuple(rows), caption)
    if not periods:
        return

    meaning = _(
        "A year this wet or wetter comes once in the return period: 2 years is the middle year, 10 the wettest in "
        "ten, and 1.11 the driest in ten."
    )
    label = _("{period:g} years")
    lines = [Trace(label.format(period=item.years), EXCEEDANCE_PCT, item.curve_m3s[1]) for item in periods]
    yield curves_chart(_("Curves by return period"), lines, meaning)
    band = Trace(_("95% limits"), EXCEEDANCE_PCT, periods[0].curve_m3s[0], Style.BAND, periods[0].curve_m3s[2])
    yield curves_chart(_("Driest of these curves, with its limits"), [band, lines[0]], meaning)

    rows = []
    for item in periods:
        figures = {_("Minimum flow"): item.min_m3s, _("Mean flow"): item.mean_m3s, _("Maximum flow"): item.max_m3s}
        figures |= {f"Q{pct}": item.curve_m3s[:, pct - 1] for pct in TABLE_PCT}
        rows += [(item.years, name, *values[[1, 0, 2]].tolist()) for name, values in figures.items()]
    flows = (Column(title, FLOW) for title in (_("Flow"), _("Lower 95% limit"), _("Upper 95% limit")))
    columns = (Column(_("Return period"), _("years"), AS_GIVEN), Column(_("Figure")), *flows)
    yield Table(_("Flows by return period"), columns, tuple(rows), meaning)
