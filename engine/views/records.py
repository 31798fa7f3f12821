"""The charts and tables by which a user checks the records by eye."""

import datetime as dt
from collections.abc import Sequence
import numpy as np
from ..core import Array, FlowUnit, Series, Step, _, format_number, spliced
from ..core.chart_axes import month_axis, short_months
from ..core.tables_and_charts import FLOW, Axis, Chart, Column, Style, Table, TableOrChart, Trace, in_unit
from ..records import Climate, Gauge, RainBasis, Records, monthly_normals_mm

MAX_RAIN_BARS = 1100  # three years of days


def record_diagnostics(records: Records, unit: FlowUnit) -> list[TableOrChart]:
    items: list[TableOrChart | None] = [rain_chart(records.climate)] if records.climate else []
    items.append(seasons_chart(records))
    items += [*(coverage_table(gauge.name, gauge.parts) for gauge in records.gauges), double_mass_chart(records.gauges)]
    for name, flow in ((_("Flow record"), records.flow), (_("Neighbouring gauge"), records.donor)):
        if flow:
            chart = Chart(name, Axis(_("Date")), Axis(_("Flow"), FLOW), (Trace(name, flow.times, flow.values),))
            items += [chart, coverage_table(name, [flow])]
    return [in_unit(item, unit) for item in items if item]


def rain_chart(climate: Climate) -> Chart:
    """Return the bar chart of the rain in use, in mm, by month if it is long. Filled gaps have their own colour."""
    rain = climate.rain
    is_filled, is_satellite = climate.filled, climate.from_satellite
    if len(rain) > MAX_RAIN_BARS:
        is_filled = rain.with_values(is_filled.astype(np.float64)).totals(Step.MONTH).values > 0
        is_satellite = rain.with_values(is_satellite.astype(np.float64)).means(Step.MONTH).values > 0.5
        rain = rain.totals(Step.MONTH)
    kinds = {
        _("Measured"): ~is_filled & ~is_satellite,
        _("Satellite rain"): ~is_filled & is_satellite,
        _("Filled in") if rain.step is climate.rain.step else _("Partly or wholly filled in"): is_filled,
    }
    depths_mm = {name: np.where(steps, rain.values, np.nan) for name, steps in kinds.items() if steps.any()}
    traces = tuple(Trace(name, rain.times, depths, Style.BARS) for name, depths in depths_mm.items())
    titles = {Step.DAY: _("Daily rain"), Step.TEN_DAY: _("Ten-day rain"), Step.MONTH: _("Monthly rain")}
    return Chart(_("Rain over the catchment"), Axis(_("Date")), Axis(titles[rain.step], "mm"), traces)


def rain_around_chart(climate: Climate, dates: Sequence[dt.datetime]) -> Chart | None:
    """Return the bar chart of the rain, in mm, around these dates, or None if the record has none of that period."""
    if not dates:
        return None
    rain, margin = climate.usable_rain, dt.timedelta(days=60) + (max(dates) - min(dates)) / 10
    first, last = np.datetime64(min(dates)) - np.timedelta64(margin), np.datetime64(max(dates)) + np.timedelta64(margin)
    near = (rain.times >= first) & (rain.times <= last)
    if not rain.present[near].any():
        return None
    if near.sum() > MAX_RAIN_BARS:
        return rain_chart(climate)
    bars = Trace(_("Rain"), rain.times[near], rain.values[near], Style.BARS)
    return Chart(_("Rain"), Axis(_("Date")), Axis(_("Rain"), "mm"), (bars,))


def seasons_chart(records: Records) -> Chart | None:
    """Return the chart of each calendar month's mean depths, in mm: the user's rain, the atlas's, and evaporation."""
    rainfall, atlas, pet = records.rainfall, records.atlas, records.daily_pet
    own_mm = rainfall.monthly_mm if rainfall.key and rainfall.has_seasons else None
    if records.climate and rainfall.basis is not RainBasis.NORMALS:
        own_mm = monthly_normals_mm(records.climate.usable_rain)
    if own_mm is None and not (atlas or pet):
        return None
    is_satellite = bool(records.gauges) and all(gauge.is_satellite for gauge in records.gauges)
    own = _("Satellite rain") if is_satellite and rainfall.basis is not RainBasis.NORMALS else _("Rain")
    evaporation = _("Evaporation, estimated") if records.pet_is_estimated else _("Evaporation")
    series = (
        (own, own_mm, Style.BARS),
        (_("Climate atlas"), atlas.rain_mm if atlas else None, Style.BARS if own_mm is None else Style.DASHED),
        (evaporation, monthly_normals_mm(pet) if pet else None, Style.LINE),
    )
    traces = tuple(Trace(name, np.arange(12.0), depths, style) for name, depths, style in series if depths is not None)
    caption = _("Where evaporation exceeds the rain, the stream is fed by water stored in the ground.")
    if atlas:
        caption = _("The atlas (ERA5, Copernicus) has about {total} mm a year here.")
        caption = caption.format(total=format_number(atlas.yearly_mm, 2))
        if own_mm is not None and np.isfinite(own_mm).all():
            own_total = format_number(float(own_mm.sum()))
            caption += " " + _("The rain that was given has {total} mm.").format(total=own_total)
    y = Axis(_("Depth in the month"), "mm")
    return Chart(_("Mean rain and evaporation by month"), month_axis(), y, traces, caption)


def rain_alone(seasons: Chart) -> Chart:
    """Return the chart of mean monthly rain in mm, without the evaporation line and caption that `seasons` has."""
    rains = tuple(trace for trace in seasons.traces if trace.style is not Style.LINE)
    return Chart(_("By month"), seasons.x, Axis(_("Rain"), "mm"), rains)


def coverage_table(record: str, parts: Sequence[Series]) -> Table:
    """Return the table of the percentage of each month's days that these series cover, with a row for each year."""
    days = spliced(parts, Step.DAY)
    months = days.grouped_by(Step.MONTH.number_of(days.times))["days"]
    covered = Series.of(Step.MONTH, Step.MONTH.start_of(months.index.to_numpy()), months.to_numpy())
    shares = covered.with_values(100 * covered.values // covered.days).to_pandas()
    table = shares.groupby([covered.years(), covered.months]).sum().unstack().reindex(columns=range(1, 13))
    rows = tuple(row for row in table.fillna(0).astype(int).itertuples(name=None) if any(row[1:]))
    columns = (Column(_("Year")), *(Column(name, "%") for name in short_months()))
    caption = _("The share of each month's days that have a reading. Years with none are not listed.")
    return Table(_("{record}: coverage by month").format(record=record), columns, rows, caption)


def double_mass_chart(gauges: Sequence[Gauge]) -> Chart | None:
    """Return the chart of each gauge's cumulative rain against the others' mean, in mm, or None with no overlap."""
    traces = []
    for gauge in gauges:
        own = gauge.monthly
        # The reference must be the same gauges throughout, or its own changes would bend the line.
        shared = own.present
        reference: list[Array] = []
        others = [other.monthly.at(own.times) for other in gauges if other is not gauge]
        for other in sorted(others, key=lambda values: int(np.isnan(values).sum())):
            narrowed = shared & ~np.isnan(other)
            if narrowed.sum() >= (0.8 * shared.sum() if reference else 3):
                shared = narrowed
                reference.append(other)
        if reference:
            traces.append(Trace(gauge.name, np.mean(reference, axis=0)[shared].cumsum(), own.values[shared].cumsum()))
    axes = Axis(_("Cumulative rain at the other gauges"), "mm"), Axis(_("Cumulative rain at this gauge"), "mm")
    caption = _("A consistent gauge gives a straight line. A bend shows when a gauge was moved, sheltered or misread.")
    return Chart(_("Double-mass comparison of the rain gauges"), *axes, tuple(traces), caption) if traces else None
