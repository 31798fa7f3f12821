"""The fit of the estimate to the measured flows, in tables and in the hydrograph, and the parameters that gave it."""

import datetime as dt
import math
from collections.abc import Callable
from dataclasses import replace
import numpy as np
from ..assess import Assessment
from ..core import Array, Step, _, flow_unit_for
from ..core.chart_axes import agreement_chart, flow_axis
from ..core.tables_and_charts import (
    AS_GIVEN,
    FLOW,
    Axis,
    Cell,
    Chart,
    Column,
    Style,
    Table,
    TableOrChart,
    Trace,
    in_unit,
)
from ..curves.fit import CurveFit, Fit
from ..verdict.comparison import MethodResult
from .duration_curves import gauging_traces
from .figures import figures_table, table_from_columns

CAMPAIGN_DAYS, MARGIN_DAYS = np.timedelta64(3 * 365, "D"), np.timedelta64(45, "D")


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
    estimate, fixed = result.estimate, result.study.method.parameters if isinstance(result, Assessment) else {}
    figures = []
    for parameter in result.method.parameters:
        if (value := estimate.parameters.get(parameter.name)) is not None:
            template = _("{name} (fixed)") if parameter.name in fixed else "{name}"
            figures.append((template.format(name=_(parameter.title)), value, _(parameter.unit)))
    caption = f"{_(result.method.title)}. {estimate.basis}"
    return figures_table(_("Parameters"), figures, flow_unit_for(estimate.mean_flow_m3s), caption) if figures else None


def method_diagnostics(assessment: Assessment) -> list[TableOrChart]:
    return [in_unit(item, assessment.flow_unit) for item in assessment.estimate.diagnostics()]


def _dated_band_m3s(assessment: Assessment) -> tuple[Array, Array] | None:
    """Return the low and high limits of each dated flow's 90% range, in m3/s, or None if there are none."""
    estimate = assessment.estimate
    flows, dated_flows = estimate.flows, estimate.dated_flows
    if not (estimate.flow_band and flows and dated_flows) or dated_flows.step is not flows.step:
        return None  # the limits of synthetic days are not those of their monthly mean
    index = flows.index_of(dated_flows.times)
    low, high = (np.where(dated_flows.present, limit[index], np.nan) for limit in estimate.flow_band)
    return low, high


def hydrograph_chart(assessment: Assessment, model_only: bool = False) -> Chart | None:
    """Return the chart of the flow through time, with the measurements, or None without dated flows."""
    estimate, record, check = assessment.estimate, assessment.records.flow, assessment.verification.gaugings
    if not (flows := estimate.dated_flows):
        return None
    predicted = estimate.dated_modelled  # `flows` may hold the measured flow on the dates that have one
    values = predicted.at(flows.times) if model_only and predicted else flows.values
    traces = [Trace(_("Estimated") if estimate.modelled else _("Measured"), flows.times, values)]
    if band := _dated_band_m3s(assessment):
        traces.insert(0, Trace(_("90% range"), flows.times, band[0], Style.BAND, band[1]))
    if record and estimate.modelled:
        traces.append(Trace(_("Measured"), record.times, record.values))
    if check:
        traces += gauging_traces(check, check.measured.times, check.measured.values, check.measured.present)
    caption = _("The shading is the 90% range of the flow on each date.") if band else ""
    if flows.step is not Step.DAY:
        caption += " " + _("The line shows {step} means.").format(step=flows.step.label)
    chart = Chart(_("Hydrograph"), Axis(_("Date")), flow_axis(), tuple(traces), caption.strip())
    return in_unit(chart, assessment.flow_unit)


def campaign_chart(assessment: Assessment) -> Chart | None:
    """Return the modelled hydrograph around the last three years of measurements, or None if it covers none."""
    measured = [series for series in (assessment.records.flow, assessment.records.gaugings) if series]
    if not measured or not (flows := assessment.estimate.modelled):
        return None
    times = np.concatenate([series.times[series.present].astype("datetime64[D]") for series in measured])
    times = times[flows.index_of(times) >= 0]
    if not len(times) or not (chart := hydrograph_chart(assessment, model_only=True)):
        return None
    first = max(times.min(), times.max() - CAMPAIGN_DAYS) - MARGIN_DAYS
    traces = []
    for trace in chart.traces:
        if (inside := (trace.x >= first) & (trace.x <= times.max() + MARGIN_DAYS)).any():
            y_high = None if trace.y_high is None else trace.y_high[inside]
            traces.append(replace(trace, x=trace.x[inside], y=trace.y[inside], y_high=y_high))
    return replace(chart, title=_("Flow around the measurements"), traces=tuple(traces))


def rain_chart(assessment: Assessment) -> Chart | None:
    """Return the bar chart of the rain, in mm, that stands over the hydrograph, or None without a rain record."""
    if not (climate := assessment.records.climate):
        return None
    trace = Trace(_("Rain"), climate.rain.times, climate.usable_rain.values, Style.BARS)
    return Chart(_("Rain"), Axis(_("Date")), Axis(_("Rain"), "mm"), (trace,))


def series_table(assessment: Assessment) -> Table | None:
    """Return the table of each time step's flow, power, rain and evaporation, or None without dated flows."""
    estimate, climate, record = assessment.estimate, assessment.records.climate, assessment.records.flow
    if not (flows := estimate.dated_flows):
        return None
    columns: dict[Column, np.ndarray] = {Column(_("Date")): flows.times, Column(_("Flow"), FLOW): flows.values}
    if band := _dated_band_m3s(assessment):
        columns[Column(_("Low"), FLOW)], columns[Column(_("High"), FLOW)] = band
    if record and estimate.modelled and record.step is flows.step:
        columns[Column(_("Measured"), FLOW)] = record.at(flows.times)
    if assessment.plant and assessment.plant.energy.power:
        columns[Column(_("Power"), "kW")] = assessment.plant.energy.power.values
    if climate and climate.rain.step is flows.step:
        index = climate.rain.index_of(flows.times)
        columns[Column(_("Rain"), "mm", AS_GIVEN)] = climate.usable_rain.at(flows.times).round(1)
        shows_pet = assessment.method.models_catchment or not assessment.records.pet_is_estimated
        if climate.pet_mm is not None and shows_pet:
            pet_mm = np.where(index >= 0, climate.pet_mm[index], np.nan)
            columns[Column(_("Evaporation"), "mm", AS_GIVEN)] = pet_mm.round(1)
        if climate.filled.any():
            is_filled = (index >= 0) & climate.filled[index]
            columns[Column(_("Rain was filled in"))] = np.where(is_filled, _("yes"), "")
    titles = {Step.DAY: _("Daily flows"), Step.TEN_DAY: _("Ten-day flows"), Step.MONTH: _("Monthly flows")}
    return in_unit(table_from_columns(titles[flows.step], columns), assessment.flow_unit)
