"""The fit of the estimate to the measured flows, and the parameters that gave it."""

import datetime as dt
import math
from collections.abc import Callable
import numpy as np
from ..assess import Assessment
from ..core import _, flow_unit_for
from ..core.chart_axes import agreement_chart
from ..core.tables_and_charts import FLOW, Cell, Chart, Column, Table, TableOrChart, in_unit
from ..curves.fit import CurveFit, Fit
from ..verdict.comparison import MethodResult
from .duration_curves import gauging_traces
from .figures import figures_table


def gaugings_table(assessment: Assessment) -> Table | None:
    """Return the table of every gauging, scaled to the intake, beside its estimate. Those left out are listed too."""
    check, given = assessment.verification.gaugings, assessment.study.gaugings
    dated: list[tuple[dt.datetime, tuple[Cell, ...]]] = []
    if check:
        columns = (check.measured.times, check.measured.values, check.modelled_m3s, check.outlier, check.by_date)
        for time, measured, modelled, outlier, by_date in zip(*(column.tolist() for column in columns), strict=True):
            error_pct = round(100 * (modelled / measured - 1)) if measured > 0 and by_date else None
            remark = "" if by_date else _("Estimate: usual for the season")
            if math.isnan(modelled):
                remark = _("Not used: no estimate for this date") if assessment.estimate.flows else _("Not used")
            elif outlier:
                remark = _("Outlier")
            dated.append((time, (measured, modelled, error_pct, remark)))
    to_intake = assessment.study.site.to_intake(given.area_km2 if given else None)
    for row in given.rows if given else ():
        if row.left_out:
            remark = _("Left out: {reason}").format(reason=row.left_out)
            dated.append((row.date, (row.flow_m3s * to_intake, None, None, remark)))
    if not dated:
        return None
    flow_columns = (Column(_("Measured"), FLOW), Column(_("Estimated"), FLOW), Column(_("Difference"), "%"))
    dated.sort(key=lambda entry: entry[0])
    rows = tuple((time.date() if time.time() == dt.time() else time, *cells) for time, cells in dated)
    moved = _("The measured flows are scaled to the intake: they are {ratio:.3g} times those that were gauged.")
    caption = "" if to_intake == 1 else moved.format(ratio=to_intake)
    table = Table(_("The gaugings"), (Column(_("Date")), *flow_columns, Column(_("Remark"))), rows, caption)
    return in_unit(table, assessment.flow_unit)


def gaugings_chart(assessment: Assessment) -> Chart | None:
    """Return the chart of estimated against measured flow, or None if no gauging has an estimate for its date."""
    check = assessment.verification.gaugings
    if not check or not (is_dated := check.by_date).any():
        return None
    measured, modelled = check.measured.values, check.modelled_m3s
    flows_m3s = np.concatenate([measured[is_dated], modelled[is_dated]])
    points = gauging_traces(check, measured, modelled, is_dated)
    caption = _("The nearer the points lie to the line, the better the estimate follows the stream.")
    chart = agreement_chart(_("Estimated against measured"), _("Estimated flow"), flows_m3s, points, caption)
    return in_unit(chart, assessment.flow_unit)


def fit_table(assessment: Assessment) -> Table | None:
    """Return the table of NSE, KGE and other criteria at the gaugings and on the record, or None with neither."""
    verification, unit = assessment.verification, assessment.flow_unit
    fits: dict[str, tuple[Fit | None, CurveFit]] = {}
    if verification.at_gaugings:
        fits[_("At the gaugings")] = verification.at_gaugings, verification.at_gaugings.curve
    if verification.on_record_curve:
        fits[_("On the record")] = verification.on_record, verification.on_record_curve
    if not fits:
        return None
    # Each criterion is keyed by its name and its best possible value.
    by_date: dict[tuple[str, int | None], Callable[[Fit], float]] = {
        (_("Flows compared"), None): lambda fit: fit.count,
        (_("By date: correlation, r"), 1): lambda fit: fit.pearson_r,
        (_("By date: Nash-Sutcliffe (NSE)"), 1): lambda fit: fit.nse,
        (_("By date: Kling-Gupta (KGE)"), 1): lambda fit: fit.kge,
        (_("By date: RMS error ({unit})").format(unit=unit.symbol), 0): lambda fit: fit.rms_m3s * unit.per_m3s,
        (_("Bias of the mean (%)"), 0): lambda fit: fit.bias_pct,
    }
    by_curve: dict[tuple[str, int | None], Callable[[CurveFit], float]] = {
        (_("Between the curves: Nash-Sutcliffe (NSE)"), 1): lambda fit: fit.nse,
        (_("Between the curves: RMS error ({unit})").format(unit=unit.symbol), 0): lambda f: f.rms_m3s * unit.per_m3s,
        (_("Between the curves: error at Q95 (%)"), 0): lambda fit: fit.q95_error_pct,
        (_("Between the curves: mean error, Q5 to Q95 (%)"), 0): lambda fit: fit.mean_error_pct,
    }
    dated, curves = zip(*fits.values(), strict=True)
    rows = [(name, *(fit and get(fit) for fit in dated), best) for (name, best), get in by_date.items()]
    rows += [(name, *map(get, curves), best) for (name, best), get in by_curve.items()]
    columns = (Column(_("Criterion")), *(Column(name, digits=2) for name in fits), Column(_("Perfect")))
    caption = _("If the method was calibrated on these flows, it fits them better than it will fit other days.")
    shown = tuple(row for row in rows if any(cell is not None for cell in row[1:-1]))
    return Table(_("Fit"), columns, shown, caption)


def parameters_table(result: Assessment | MethodResult) -> Table | None:
    """Return the table of the parameters of the chosen method, or of one that ran beside it, or None if it has none."""
    estimate, fixed = result.estimate, result.study.method.parameters if isinstance(result, Assessment) else {}
    figures = []
    for parameter in result.method.parameters:
        if (value := estimate.parameters.get(parameter.name)) is not None:
            template = _("{name} (fixed)") if parameter.name in fixed else "{name}"
            figures.append((template.format(name=_(parameter.title)), value, _(parameter.unit)))
    caption = f"{_(result.method.title)}. {estimate.basis}"
    return figures_table(_("Parameters"), figures, flow_unit_for(estimate.mean_flow_m3s), caption) if figures else None


def method_diagnostics(assessment: Assessment) -> list[TableOrChart]:
    """Return the method's own tables and charts, with flows in the unit that suits the river."""
    return [in_unit(item, assessment.flow_unit) for item in assessment.estimate.diagnostics()]
