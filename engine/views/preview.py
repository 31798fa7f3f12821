"""The data as they were given, to be checked before any calculation: a summary line, charts, tables and JSON."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any
import numpy as np
from ..core import LITRES, N_, FlowUnit, Series, Step, _, flow_unit_for, format_number, ngettext, spliced
from ..core.chart_axes import exceedance_axis, flow_axis
from ..core.tables_and_charts import AS_GIVEN, FLOW, Axis, Chart, Column, Style, Table, Trace, in_unit
from ..curves.duration import EXCEEDANCE_PCT
from ..importing.common.reading import Kind, Reading
from ..methods.shared.method import FlowEstimate
from ..records.seasons import mean_annual_mm, per_day
from ..study import Gauging, Study

_SUBJECTS = {
    Kind.RAIN: (N_("Daily rain in mm"), N_("Ten-day rain in mm"), N_("Monthly rain in mm")),
    Kind.PET: (N_("Daily evaporation in mm"), N_("Ten-day evaporation in mm"), N_("Monthly evaporation in mm")),
    Kind.FLOW: (N_("Daily flow"), N_("Ten-day flow"), N_("Monthly flow")),
    Kind.TEMPERATURE: (N_("Daily temperature"), N_("Ten-day temperature"), N_("Monthly temperature")),
}


def _quantity_name_and_unit(kind: Kind) -> tuple[str, str]:
    """Return the translated name and the unit's symbol for a kind of record, such as ("Rain", "mm")."""
    depths = {Kind.RAIN: (_("Rain"), "mm"), Kind.PET: (_("Evaporation"), "mm")}
    others = {Kind.TEMPERATURE: (_("Temperature"), "°C"), Kind.STAGE: (_("Water level"), "m")}
    return (depths | others).get(kind, (_("Flow"), FLOW))


def _unit_for(flows_m3s: Sequence[float]) -> FlowUnit:
    return flow_unit_for(float(np.nanmedian(flows_m3s))) if len(flows_m3s) else LITRES


def measured_flow_unit(study: Study) -> FlowUnit:
    """Return the unit, L/s or m3/s, that suits the study's flow record, or else its gaugings."""
    if (record := study.flow_record) and record.data:
        return _unit_for(record.data.series.values.tolist())
    return _unit_for([row.flow_m3s for row in study.gaugings.rows] if study.gaugings else [])


def reading_chart(reading: Reading) -> Chart:
    """Return the chart of an imported record's values against date, with any monthly totals as points."""
    series, (name, unit) = reading.series, _quantity_name_and_unit(reading.kind)
    style = {Kind.GAUGINGS: Style.POINTS, Kind.RAIN: Style.BARS}.get(reading.kind, Style.LINE)
    traces = [Trace(name, series.times, series.values, style)]
    if months := reading.month_totals:
        traces.append(Trace(_("Known only by the month"), months.times, months.values, Style.POINTS))
    chart = Chart(_("As read"), Axis(_("Date")), Axis(name, unit), tuple(traces))
    return in_unit(chart, _unit_for(series.values.tolist()))


def reading_table(reading: Reading) -> Table:
    """Return the table of an imported record's dates and values, without its gaps."""
    series = reading.series
    rows = zip(series.times[series.present].tolist(), series.values[series.present].tolist(), strict=True)
    columns = (Column(_("Date")), Column(*_quantity_name_and_unit(reading.kind), AS_GIVEN))
    return in_unit(Table(_("Values kept in the study"), columns, tuple(rows)), _unit_for(series.values.tolist()))


def given_gaugings_chart(rows: Sequence[Gauging], unit: FlowUnit) -> Chart:
    """Return the chart of the gaugings against their dates, with those left out as crosses."""
    times, flows = np.array([row.date for row in rows], "datetime64[m]"), np.array([row.flow_m3s for row in rows])
    used = np.array([row.left_out is None for row in rows], dtype=bool)
    kinds = ((_("Measured"), used, Style.POINTS), (_("Left out"), ~used, Style.CROSSES))
    traces = tuple(Trace(name, times[mask], flows[mask], style) for name, mask, style in kinds if mask.any())
    return in_unit(Chart(_("Gaugings"), Axis(_("Date")), Axis(_("Flow"), FLOW), traces), unit)


def known_curve_chart(estimate: FlowEstimate) -> Chart:
    """Return the chart, on a linear axis, of the duration curve that a known flow gives."""
    flows_m3s, unit = estimate.curve.flow_m3s, flow_unit_for(estimate.mean_flow_m3s)
    y = replace(flow_axis(log=False), limits=(0, 1.1 * float(flows_m3s[0]) or 1))
    traces = (Trace(_("Flow"), EXCEEDANCE_PCT, flows_m3s),)
    return in_unit(Chart(_("Flow duration curve"), exceedance_axis(), y, traces, str(estimate.basis)), unit)


def reading_summary(reading: Reading) -> str:
    """Return one line on a record, such as "Daily rain in mm, 1977 to 2020, 7% missing, 1,430 mm a year"."""
    if reading.kind is Kind.STAGE:
        levels = reading.series.values
        low, high = round(levels.min(), 3), round(levels.max(), 3)
        text = _("Water levels, {period}, {count:,} readings from {low:g} to {high:g} m")
        return text.format(period=_period_text(reading.series), count=len(levels), low=low, high=high)
    if reading.series.step is Step.SPOT:
        return gaugings_summary(reading.series)
    parts = [part for part in (reading.series, reading.month_totals) if part is not None]
    days = spliced([per_day(part) if reading.kind.adds_up else part for part in parts], Step.DAY)
    missing_pct = 100 * (1 - days.present.mean())
    return _("{subject}, {period}, {missing}% missing, {amount}").format(
        subject=_(_SUBJECTS[reading.kind][list(Step).index(reading.series.step)]),
        period=_("long-term means") if reading.normals else _period_text(days),
        missing=max(round(missing_pct), 1) if missing_pct else 0,
        amount=_mean_text(reading.kind, days),
    )


def gaugings_summary(series: Series) -> str:
    """Return one line with the number of gaugings, their years, and their lowest and highest flow."""
    unit, count = flow_unit_for(float(np.median(series.values))), len(series)
    low, high = unit.text(series.values.min()), unit.text(series.values.max())
    text = ngettext("{count} gauging, {period}, {low}", "{count} gaugings, {period}, from {low} to {high}", count)
    return text.format(count=count, period=_period_text(series), low=low, high=high)


def _period_text(series: Series) -> str:
    """Return the years that a series spans, such as "1977 to 2020"."""
    first, last = series.years()[[0, -1]]
    return str(first) if first == last else _("{first} to {last}").format(first=first, last=last)


def _mean_text(kind: Kind, days: Series) -> str:
    mean = days.mean()
    if kind is Kind.FLOW:
        return _("{value} on average").format(value=flow_unit_for(mean).text(mean))
    if kind is Kind.TEMPERATURE:
        return _("{value} on average").format(value=f"{mean:.1f} °C")
    if np.isnan(total_mm := mean_annual_mm(days)):
        return _("{depth} mm in all").format(depth=format_number(float(np.nansum(days.values))))
    return _("{depth} mm a year").format(depth=format_number(total_mm))


def reading_data(reading: Reading) -> dict[str, Any]:
    """Return an imported record as JSON data: its kind, step, notes, and values by date in mm, m3/s, °C or m."""
    data = {
        "kind": reading.kind.value,
        "step": reading.series.step.value,
        "values": _values_by_iso_date(reading.series),
        "notes": [*filter(None, [reading.origin]), *reading.notes],
        "satellite": reading.satellite,
        "has_temperatures": reading.has_temperatures,
    }
    return data | ({"month_totals": _values_by_iso_date(reading.month_totals)} if reading.month_totals else {})


def _values_by_iso_date(series: Series) -> dict[str, float]:
    present = series.present
    return dict(zip(series.times[present].astype(str).tolist(), series.values[present].tolist(), strict=True))
