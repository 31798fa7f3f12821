"""The rating curve, and the flows that it makes of the water levels."""

from typing import Any
import numpy as np
from ..core import FlowUnit, InputError, _, format_number
from ..core.chart_axes import flow_axis
from ..core.tables_and_charts import AS_GIVEN, FLOW, Axis, Chart, Column, Style, Table, TableOrChart, Trace, in_unit
from ..gauging.rating import Rating
from ..study import RatedRecord, Stage, Study, stage_discharge_pairs


def _rating_caption(rating: Rating) -> str:
    low, high = (f"{round(level, 3):g}" for level in rating.valid_stages_m)
    if rating.weir:
        text = _("The weir's formula, with its crest at {zero:g} m. It holds for levels of {low} to {high} m.")
        return text.format(zero=rating.zero_m, low=low, high=high)
    head = f"h {'−' if rating.zero_m >= 0 else '+'} {abs(rating.zero_m):.3f}"
    formula = f"Q = {format_number(rating.a or 0, 4)} ({head})^{rating.b:.3f}"
    text = _("{formula}, in m³/s and m. Gauged from {low} to {high} m, with an error of about {error}%.")
    return text.format(formula=formula, low=low, high=high, error=format_number(rating.error_pct, 2))


def rating_chart(study: Study, rating: Rating) -> Chart:
    """Return the chart of flow in m3/s against water level, with the gaugings and the extrapolated parts."""
    stage_m, flow_m3s, _errors = stage_discharge_pairs(study.gaugings)
    levels_read_m = study.stage.data.series.values if study.stage and study.stage.data else stage_m
    low_m, high_m = rating.valid_stages_m
    bottom_m = max(np.nanmin(levels_read_m, initial=low_m), rating.zero_m)
    # One wild reading must not squeeze the gaugings into a corner.
    top_m = min(np.nanmax(levels_read_m, initial=high_m), high_m + 2 * abs(high_m - rating.zero_m))
    parts = (
        (_("Rating curve"), max(low_m, rating.zero_m), high_m, Style.LINE),
        (_("Extrapolated"), bottom_m, low_m, Style.DASHED),
        (_("Extrapolated"), high_m, top_m, Style.DASHED),
    )
    traces = []
    for name, start_m, end_m, style in parts:
        if end_m > start_m:
            levels_m = np.linspace(start_m, end_m, 120)
            traces.append(Trace(name, levels_m, rating.flow_m3s(levels_m), style))
    if len(stage_m):
        traces.append(Trace(_("Gaugings"), stage_m, flow_m3s, Style.POINTS))
    axes = Axis(_("Water level"), "m"), flow_axis(log=False)
    return Chart(_("Rating curve"), *axes, tuple(traces), _rating_caption(rating))


def rated_chart(rated: RatedRecord) -> Chart:
    """Return the chart of the daily flows from the water levels, in m3/s, with the extrapolated days as crosses."""
    flow, extrapolated = rated.flow, rated.extrapolated.values > 0
    traces = [Trace(_("Flow"), flow.times, flow.values, Style.LINE if flow.present.mean() > 0.5 else Style.POINTS)]
    if extrapolated.any():
        traces.append(Trace(_("Extrapolated"), flow.times[extrapolated], flow.values[extrapolated], Style.CROSSES))
    return Chart(_("Flows from the water levels"), Axis(_("Date")), flow_axis(log=False), tuple(traces))


def _fit_rating(study: Study) -> tuple[Rating, RatedRecord | None] | None:
    """Return the study's rating curve and the flows from its levels, if any, or None if no curve can be fitted."""
    stage = study.stage or Stage()
    try:
        rating = stage.rating(study.gaugings)
        return rating, stage.rated(rating) if stage.data else None
    except InputError:
        return None  # if there are levels to convert, the checks on the records report the reason


def rating_diagnostics(study: Study, unit: FlowUnit) -> list[TableOrChart]:
    if not (fitted := _fit_rating(study)):
        return []
    rating, rated = fitted
    tables_and_charts: list[TableOrChart] = [rating_chart(study, rating)]
    level_column = Column(_("Water level"), "m", AS_GIVEN)
    stage_m, flow_m3s, _errors = stage_discharge_pairs(study.gaugings)
    if len(stage_m):
        rows = []
        for level, measured, on_curve in sorted(np.c_[stage_m, flow_m3s, rating.flow_m3s(stage_m)].tolist()):
            rows.append((level, measured, on_curve, round(100 * (on_curve / measured - 1)) if measured else None))
        flows = (Column(_("Measured"), FLOW), Column(_("On the curve"), FLOW), Column(_("Difference"), "%"))
        tables_and_charts.append(Table(_("Gaugings with a level"), (level_column, *flows), tuple(rows)))
    if rated:
        series = (rated.flow.times, np.round(rated.stage_m.values, 3), rated.flow.values, rated.extrapolated.values)
        known = zip(*(values[rated.flow.present].tolist() for values in series), strict=True)
        days = tuple((day, level, flow, _("extrapolated") if flag else "") for day, level, flow, flag in known)
        columns = (Column(_("Date")), level_column, Column(_("Flow"), FLOW), Column(_("Remark")))
        caption = _("Each reading is turned into a flow, and those of one day are then averaged.")
        tables_and_charts += [rated_chart(rated), Table(_("Day by day"), columns, days, caption)]
    return [in_unit(item, unit) for item in tables_and_charts]


def rating_data(study: Study) -> dict[str, Any] | None:
    """Return the rating curve's coefficients, range and extrapolated days as JSON data, or None without a curve."""
    if not (fitted := _fit_rating(study)):
        return None
    rating, rated = fitted
    days = rated.flow.times[rated.extrapolated.values > 0].astype(str).tolist() if rated else []
    keys = {key: getattr(rating, key) for key in ("a", "b", "zero_m", "error_pct")}
    return keys | {"range_m": rating.valid_stages_m, "extrapolated_days": days}
