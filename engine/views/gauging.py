"""How each gauging came about: its origin, any edits after an import, and the field readings that gave its flow."""

from collections import Counter
from contextlib import suppress
from pathlib import PurePath
from typing import Any
import numpy as np
from ..core import FlowUnit, InputError, _, flow_unit_for, format_number, labels_of, ngettext, pgettext
from ..core.tables_and_charts import AS_GIVEN, FLOW, Axis, Chart, Column, Style, Table, TableOrChart, Trace, in_unit
from ..gauging.floats import Float
from ..gauging.meter import Meter
from ..gauging.readings import Discharge, Readings, Row
from ..gauging.salt import CONDUCTIVITY_UNIT, Salt
from ..gauging.weirs import MAX_HEAD_M, WeirReadings
from ..study import Gauging, Gaugings, Study, gaugings_in
from .preview import gaugings_summary

MAX_SALT_ROWS = 60  # a longer salt wave is only drawn, and the chart's data hold its readings


def result_text(discharge: Discharge) -> str:
    """Return a gauged flow and its standard error as text, such as "42.0 L/s ± 8.0%"."""
    return f"{flow_unit_for(discharge.flow_m3s).text(discharge.flow_m3s)} ± {format_number(discharge.error_pct, 2)}%"


def figures_text(discharge: Discharge) -> str:
    """Return a gauging's intermediate figures as one line of text, each with its name and unit."""
    unit = flow_unit_for(discharge.flow_m3s)
    return "; ".join(
        f"{name}: {unit.text(value) if symbol == FLOW else f'{format_number(value)} {symbol}'.strip()}"
        for name, value, symbol in discharge.figures
    )


def readings_diagnostics(study: Study, unit: FlowUnit) -> list[TableOrChart]:
    rows, details = [], []
    for gauging in sorted(study.gaugings.rows if study.gaugings else (), key=lambda row: row.date):
        if readings := gauging.readings:
            technique = _("{way} (left out)").format(way=_(readings.title)) if gauging.left_out else _(readings.title)
            rows.append((_date_text(gauging), gauging.flow_m3s, gauging.error_pct, technique))
            details += _gauging_details(gauging, readings, unit)
    columns = (Column(_("Date")), Column(_("Flow"), FLOW), Column(_("Error"), "%", 2), Column(_("Gauging method")))
    caption = _("Each error is one standard deviation. It sets the gauging's weight when a model is fitted.")
    overview = Table(_("Gaugings from readings"), columns, tuple(rows), caption)
    return [in_unit(item, unit) for item in (overview, *details)] if rows else []


def _date_text(row: Gauging) -> str:
    """Return a gauging's date as "2023-01-17", followed by its time as "14:30" unless that is midnight."""
    return row.date.isoformat(" ", "minutes").removesuffix(" 00:00")


def _gauging_details(row: Gauging, readings: Readings, unit: FlowUnit) -> list[TableOrChart]:
    discharge = readings.compute_discharge()
    given: list[tuple[str, Any, str]] = [
        (_(label.title), _(label.choices[value]) if label.choices else value, label.unit)
        for key, label in readings.settings().items()
        if (value := getattr(readings, key)) is not None and key not in readings.unused()
    ]
    if row.stage_m is not None:
        given.append((_("Water level"), row.stage_m, "m"))
    results = [*discharge.figures, (_("Flow"), discharge.flow_m3s, FLOW), (_("Error"), discharge.error_pct, "%")]
    lines = []
    for figures, digits in ((given, 12), (results, 4)):
        for name, value, symbol in figures:
            converted = value * unit.per_m3s if symbol == FLOW else value
            rounded = float(f"{converted:.{digits}g}") if isinstance(converted, float) else converted
            lines.append((name, rounded, unit.symbol if symbol == FLOW else symbol))
    title = _("{date}: {way}").format(date=_date_text(row), way=_(readings.title))
    sentences = _(readings.formula), readings.origin, *(notice.text for notice in discharge.notices)
    columns = (Column(pgettext("physical", "Quantity")), Column(_("Value"), digits=AS_GIVEN), Column(_("Unit")))
    tables_and_charts: list[TableOrChart] = [Table(title, columns, tuple(lines), " ".join(filter(None, sentences)))]
    for key, model in readings.tables().items():
        rows = getattr(readings, key)
        if rows and (key != "samples" or len(rows) <= MAX_SALT_ROWS):
            tables_and_charts.append(_rows_table(_(labels_of(type(readings))[key].title), model, rows))
    chart = readings_chart(readings) if readings.tables() else None
    return [*tables_and_charts, chart] if chart else tables_and_charts


def _rows_table(title: str, model: type[Row], rows: tuple[Row, ...]) -> Table:
    used = {key: label for key, label in labels_of(model).items() if any(getattr(row, key) is not None for row in rows)}
    columns = tuple(Column(_(label.title), label.unit, AS_GIVEN) for label in used.values())
    return Table(title, columns, tuple(tuple(getattr(row, key) for key in used) for row in rows))


def readings_chart(readings: Readings) -> Chart | None:
    """Return the chart of a gauging's bed profile, depths and velocities, salt wave or weir curve, or else None."""
    match readings:
        case Float() if readings.soundings:
            traces = []
            for number, bed in readings.sections.items():
                distance_m, depth_m = np.array([(point.distance_m, point.depth_m) for point in bed]).T
                traces.append(Trace(_("Section {number}").format(number=number), distance_m, -depth_m))
            return Chart(_("Bed"), Axis(_("Distance"), "m"), Axis(_("Level"), "m"), tuple(traces))
        case Meter() if readings.verticals:
            distance_m, depth_m, velocity_ms = readings.arrays()
            water = Trace(_("Water (m)"), distance_m, -depth_m, Style.BAND, np.zeros(len(depth_m)))
            bed_line = Trace(_("Water (m)"), distance_m, -depth_m)
            velocity = Trace(_("Velocity (m/s)"), distance_m, velocity_ms, Style.POINTS)
            axes = Axis(_("Distance"), "m"), Axis(_("Depth and velocity"))
            return Chart(_("Section"), *axes, (water, bed_line, velocity))
        case Salt() if readings.samples:
            traces = [Trace(_("Readings"), *readings.arrays())]
            with suppress(InputError):  # `compute_discharge` reports why there is no wave
                wave = readings.wave()
                traces.append(Trace(_("Wave"), wave.time_s, wave.background, Style.BAND, wave.ec))
                traces.append(Trace(_("Background"), wave.time_s, wave.background, Style.DASHED))
            return Chart(_("Salt"), Axis(_("Time"), "s"), Axis(_("Conductivity"), CONDUCTIVITY_UNIT), tuple(traces))
        case WeirReadings():
            with suppress(InputError):
                return _weir_chart(readings)
    return None


def _weir_chart(weir: WeirReadings) -> Chart | None:
    """Return the chart of a weir's flow against head, with this reading on it, or None if neither is known."""
    low_m, high_m = weir.valid_heads_m
    traces = []
    if high_m > low_m:
        heads_m = np.linspace(low_m, min(high_m, MAX_HEAD_M), 40)
        traces.append(Trace(_("Valid range"), heads_m, weir.flow_m3s(heads_m)))
    if weir.head_m is not None:
        heads_m = np.array([weir.head_m])
        traces.append(Trace(_("This reading"), heads_m, weir.flow_m3s(heads_m), Style.POINTS))
    return Chart(_("Weir"), Axis(_("Head"), "m"), Axis(_("Flow"), FLOW), tuple(traces)) if traces else None


def gaugings_data(study: Study) -> list[dict[str, Any]]:
    """Return each gauging as JSON data, with its flow in m3/s as measured, before any scaling to the intake."""
    return [
        {"date": row.date.isoformat("T", "minutes"), "readings": row.technique}
        | {key: getattr(row, key) for key in ("flow_m3s", "error_pct", "stage_m", "left_out")}
        for row in (study.gaugings.rows if study.gaugings else ())
    ]


def _count_differences(gaugings: Gaugings) -> tuple[int, int, int]:
    """Return three counts of gaugings: in use and in the file, in use only, and in the file only."""
    used = Counter((row.date, row.flow_m3s) for row in gaugings.in_use)
    imported = Counter((row.date, row.flow_m3s) for row in (gaugings_in(gaugings.data) if gaugings.data else ()))
    return (used & imported).total(), (used - imported).total(), (imported - used).total()


def origin_name(gaugings: Gaugings) -> str:
    """Return a short text that names the files that the gaugings came from, or says that they were typed."""
    from_file, others, _unused = _count_differences(gaugings)
    if not gaugings.data or (others and not from_file):
        return _("entered in the study")
    names = ", ".join(PurePath(name).name for name in gaugings.files) or _("pasted")
    return _("{files}, and others entered in the study").format(files=names) if others else names


def origin_lines(gaugings: Gaugings) -> list[str]:
    """Return lines of text on the gaugings in use, how they differ from the imported ones, and how those were read."""
    lines = [f"{gaugings_summary(gaugings.series)}." if gaugings.in_use else _("No gauging is in use.")]
    if not (data := gaugings.data):
        return lines
    from_file, others, unused = _count_differences(gaugings)
    if others:
        text = _("As imported: {imported}. Typed, changed or imported earlier: {others}.")
        lines.append(text.format(imported=from_file, others=others))
    if unused:
        text = ngettext(
            "{count} imported gauging was changed, deleted or left out.",
            "{count} imported gaugings were changed, deleted or left out.",
            unused,
        )
        lines.append(text.format(count=unused))
    return [*lines, *filter(None, (data.origin, " ".join(data.notes)))]
