"""Native Excel charts, and the sheet that holds the numbers they draw."""

import math
from dataclasses import replace
from itertools import cycle
from typing import Any, cast
import numpy as np
from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart._chart import ChartBase
from openpyxl.chart.axis import ChartLines, NumericAxis
from openpyxl.chart.axis import _BaseAxis as ExcelAxis
from openpyxl.chart.legend import Legend, LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series as ExcelSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.colors import ColorChoice, SchemeColor
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from ..core import Array, Axis, Cell, Chart, Style, Trace, _, downsample
from .cells import DATE_FORMAT, EXCEL_DAY_ZERO, FIRST_EXCEL_DAY, clean_text, write_cell

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "333333", "8C6D31", "7B61A8", "999999")
BAND_COLOURS = ("B5D3EA", "CDE8C5", "F6D9BF")
EDGE_COLOUR = "7FB0D6"
EMU_PER_POINT = 12_700
BAND_STROKES = 450  # the vertical strokes that shade a band
LINE_WIDTHS_PT = {Style.FAINT: 0.5, Style.BARS: 0.75}
USUAL_LINE_WIDTH_PT, LEGEND_KEY_WIDTH_PT = 1.5, 7.0
MAX_LARGE_MARKERS = 300
GREGORIAN_YEAR_DAYS = 365.2425
FAINT, GRID, INK = "C4C9CE", "E3E6E9", "333333"
MAX_LOG_DECADES = 5
MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600)
YEAR_STEPS = (0.02, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 50)
MAX_HORIZONTAL_CHARACTERS = 70  # category names that are longer than this in all are slanted


class ChartData:
    """The hidden sheet that holds the columns of values that the charts draw, side by side from row 3."""

    def __init__(self, sheet: Worksheet) -> None:
        """Hide the worksheet and write its explanatory first row. It starts with no columns."""
        self.sheet, self.columns = sheet, dict[str, list[Cell]]()
        sheet.sheet_state = "hidden"
        sheet.freeze_panes = "A3"
        write_cell(sheet, 1, 1, _("The points that the charts draw. A shaded range is a line that runs up and down."))
        sheet.row_dimensions[2].height = 60

    def add(self, heading: str, values: list[Cell]) -> Reference:
        """Add a column of values, and return the reference by which a chart draws it."""
        number = len(self.columns) + 1
        self.columns[get_column_letter(number)] = values
        head = write_cell(self.sheet, 2, number, heading)
        head.font, head.alignment = Font("Calibri", 11, bold=True), Alignment(wrap_text=True, vertical="top")
        self.sheet.column_dimensions[get_column_letter(number)].width = 20
        return Reference(self.sheet, number, 3, number, 2 + max(len(values), 1))


def excel_chart(chart: Chart, data: ChartData) -> ChartBase:
    chart = replace(chart, traces=_merge_faint_traces(tuple(map(downsample, chart.traces))))
    palettes = {Style.FAINT: cycle([FAINT]), Style.BAND: cycle(BAND_COLOURS)}
    colours, line_palette = dict[str, str](), cycle(COLOURS)
    for trace in chart.traces:
        if trace.name not in colours:
            colours[trace.name] = next(palettes.get(trace.style, line_palette))
    excel = _category_chart(chart, data, colours) if chart.x.categories else _scatter_chart(chart, data, colours)
    names = [series.tx.v for plot in excel._charts for series in plot.series]  # type: ignore[attr-defined]
    repeats = [LegendEntry(idx=i, delete=True) for i, name in enumerate(names) if name in names[:i]]
    excel.legend = Legend("b", repeats, overlay=False, txPr=_chart_text(8)) if len(set(names)) > 1 else None
    excel.title = _chart_title(chart.title, 11, bold=True)
    excel.varyColors = False  # type: ignore[attr-defined]
    excel.display_blanks = "gap"
    excel.roundedCorners = False
    excel.graphical_properties = GraphicalProperties(ln=LineProperties(solidFill=GRID))
    return excel


def _merge_faint_traces(traces: tuple[Trace, ...]) -> tuple[Trace, ...]:
    """Return the traces with the faint ones of one name merged into a line with gaps: Excel takes only 255 series."""
    merged: list[Trace] = []
    for trace in traces:
        last = merged[-1] if merged else None
        if last and trace.style is last.style is Style.FAINT and trace.name == last.name:
            merged[-1] = replace(last, x=np.r_[last.x, trace.x[:1], trace.x], y=np.r_[last.y, np.nan, trace.y])
        else:
            merged.append(trace)
    return tuple(merged)


def _category_chart(chart: Chart, data: ChartData, colours: dict[str, str]) -> ChartBase:
    """Return an Excel chart over named categories: bars from zero, and lines. A band is drawn as its two edges."""
    bars, lines = BarChart(gapWidth=40, overlap=100), LineChart()
    for trace in chart.traces:
        edges = {"{name}": trace.y}
        if trace.y_high is not None:
            edges = {_("{name}: low"): trace.y, _("{name}: high"): trace.y_high}
        for template, y in edges.items():
            name = template.format(name=trace.name)
            values = np.full(len(chart.x.categories), np.nan)
            values[trace.x.astype(int)] = y
            series = Series(data.add(f"{chart.title}: {name}", values.tolist()), title=clean_text(name))
            if trace.style is Style.BARS:
                series.graphicalProperties = GraphicalProperties(solidFill=colours[trace.name])
                series.invertIfNegative = False  # or Excel leaves a bar under zero white
                bars.series.append(series)
            else:
                colour = EDGE_COLOUR if trace.style is Style.BAND else colours[trace.name]
                lines.series.append(_styled(series, trace.style, colour))
    categories = data.add(chart.x.heading, list(chart.x.categories))
    for plot in (bars, lines):
        plot.set_categories(categories)
    excel = bars if bars.series else lines
    if bars.series and lines.series:
        lines.x_axis, lines.y_axis, lines.varyColors = bars.x_axis, bars.y_axis, False
        excel += lines
    _style_axis(excel.x_axis, chart.x)
    if bars.series and not chart.y.log:
        excel.x_axis.crosses = "autoZero"  # bars start from this axis
    _style_axis(excel.y_axis, chart.y)
    _scale_axis(excel.y_axis, chart.y, np.concatenate([trace.y for trace in chart.traces] + [np.zeros(1)]))
    return excel


def _scatter_chart(chart: Chart, data: ChartData, colours: dict[str, str]) -> ChartBase:
    excel = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    dates = (trace.x for trace in chart.traces if trace.x.dtype.kind == "M")
    in_years = any((x < np.datetime64(FIRST_EXCEL_DAY)).any() for x in dates)  # which Excel cannot show as dates
    points = [_scatter_points(trace, chart, in_years) for trace in chart.traces]
    drawn = []
    for trace, (x, y) in zip(chart.traces, points, strict=True):
        xs = data.add(f"{chart.title}: {chart.x.heading}", x.tolist())
        drawn.append((trace, xs, data.add(f"{trace.name}: {chart.y.heading}", y.tolist()), len(x)))
    if bands := [entry for entry in drawn if entry[0].style is Style.BAND]:
        # Excel and LibreOffice stack series in opposite orders, so those in front stand on both sides of the bands.
        in_front = [entry for entry in drawn if entry[0].style is not Style.BAND]
        drawn = [*in_front, *bands, *bands[-2::-1], *in_front]
    for trace, *_rest in bands:  # a series with no points, for a key in the legend that is as broad as a band
        no_y, first_x = data.add(trace.name, []), data.add(trace.name, points[0][0][:1].tolist())
        key = Series(no_y, first_x, title=clean_text(trace.name))
        excel.series.append(_styled(key, trace.style, colours[trace.name], width_pt=LEGEND_KEY_WIDTH_PT))
    for trace, xs, ys, count in drawn:
        series = Series(ys, xs, title=clean_text(trace.name))
        excel.series.append(_styled(series, trace.style, colours[trace.name], count))
    every_x, every_y = (np.concatenate(values) for values in zip(*points, strict=True))
    _style_axis(excel.x_axis, chart.x)
    _style_axis(excel.y_axis, chart.y)
    _scale_axis(excel.y_axis, chart.y, every_y)
    if in_years or chart.traces[0].x.dtype.kind == "M":
        _scale_time_axis(cast(NumericAxis, excel.x_axis), every_x, in_years)
    else:
        _scale_axis(excel.x_axis, chart.x, every_x)
    return excel


def _scatter_points(trace: Trace, chart: Chart, in_years: bool) -> tuple[Array, Array]:
    """Return the x and y of the one line or set of markers that draws a trace. Dates become day numbers or years."""
    x, y = trace.x.astype(float), trace.y
    if trace.x.dtype.kind == "M":
        x = (trace.x.astype("datetime64[m]") - np.datetime64(EXCEL_DAY_ZERO)) / np.timedelta64(1, "D")
    if in_years:
        x = 1900 + (x - 2) / GREGORIAN_YEAR_DAYS  # day 2 is 1 January 1900
    if trace.style is Style.BARS:  # a scatter chart has no bars or areas, so those become lines that run up and down
        x, y = np.repeat(x, 3), np.column_stack([np.zeros_like(y), y, np.zeros_like(y)]).ravel()
    elif trace.y_high is not None:
        x, y = _band_strokes(x, y, trace.y_high, chart)
    bad_x, bad_y = chart.x.log & (x <= 0), chart.y.log & (y <= 0)  # on a log axis, Excel stops to complain of these
    return np.where(bad_x, np.nan, x), np.where(bad_x | bad_y, np.nan, y)


def _band_strokes(x: Array, y_low: Array, y_high: Array, chart: Chart) -> tuple[Array, Array]:
    """Return the x and y of a zigzag line that shades the band between two edges, within the chart's limits."""
    spaced = np.geomspace if chart.x.log and x[0] > 0 else np.linspace
    strokes = x if len(x) >= BAND_STROKES else spaced(x[0], x[-1], BAND_STROKES)
    low, high = np.interp(strokes, x, y_low), np.interp(strokes, x, y_high)
    if chart.y.log and (high > 0).any():
        smallest_positive = min(high[high > 0].min(), low[low > 0].min(initial=np.inf))
        low = np.where(high > 0, np.maximum(low, smallest_positive), 0)
    if chart.y.limits:
        top = chart.y.limits[1]
        low, high = (np.where(low > top, np.nan, np.minimum(edge, top)) for edge in (low, high))
    return np.repeat(strokes, 2), np.column_stack([low, high]).ravel()


def _styled(series: ExcelSeries, style: Style, colour: str, point_count: int = 0, width_pt: float = 0) -> ExcelSeries:
    series.smooth = False
    if style in (Style.POINTS, Style.CROSSES):
        series.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
        fill = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
        circle_size = 6 if point_count <= MAX_LARGE_MARKERS else 2
        series.marker = Marker("circle", circle_size, fill) if style is Style.POINTS else Marker("diamond", 9, fill)
        return series
    width_pt = width_pt or LINE_WIDTHS_PT.get(style, USUAL_LINE_WIDTH_PT)
    translucent = ColorChoice(schemeClr=cast(Any, SchemeColor(val="tx2", alpha=25_000)))  # it must be a theme colour
    fill_colour = translucent if style is Style.FAINT else colour
    line = LineProperties(solidFill=fill_colour, w=int(width_pt * EMU_PER_POINT), cap="flat", round=True)
    line.prstDash = "dash" if style is Style.DASHED else "solid"
    series.graphicalProperties, series.marker = GraphicalProperties(ln=line), Marker("none")
    return series


def _style_axis(excel: ExcelAxis, axis: Axis) -> None:
    excel.title, excel.txPr = _chart_title(axis.heading, 9), _chart_text(8)
    if sum(map(len, axis.categories)) > MAX_HORIZONTAL_CHARACTERS:
        excel.txPr.bodyPr.rot = -45 * 60_000  # in 60,000ths of a degree
    excel.delete, excel.crosses = False, "min"
    excel.majorTickMark, excel.tickLblPos = "out", "low"
    excel.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=FAINT))
    grid = ChartLines(GraphicalProperties(ln=LineProperties(solidFill=GRID)))
    excel.majorGridlines = None if axis.categories else grid


def _scale_axis(excel: ExcelAxis, axis: Axis, values: Array) -> None:
    """Set an axis's limits: whole decades if it is logarithmic, its own if it has any, or else from zero if fitting."""
    excel.number_format = "General"
    finite = values[np.isfinite(values)]
    if axis.log and (finite > 0).any():
        top = math.ceil(math.log10(finite.max()) + 1e-9)
        bottom = max(math.floor(math.log10(finite[finite > 0].min())), top - MAX_LOG_DECADES)
        excel.scaling.logBase, excel.scaling.min, excel.scaling.max = 10, 10.0**bottom, 10.0**top
        excel.minorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill="F1F3F4")))
    elif axis.limits:
        excel.scaling.min, excel.scaling.max = axis.limits
    elif len(finite) and 0 <= finite.min() < finite.max() / 2:
        excel.scaling.min = 0


def _scale_time_axis(excel: NumericAxis, times: Array, in_years: bool) -> None:
    """Set an axis to span these fractional years, or these Excel day numbers with ticks whole months apart."""
    first, last = float(np.nanmin(times)), float(np.nanmax(times))
    if in_years:
        step = next((step for step in YEAR_STEPS if last - first <= 10 * step), 100)
        excel.scaling.min, excel.scaling.max = step * math.floor(first / step), step * (math.floor(last / step) + 1)
        excel.majorUnit, excel.number_format = step, "0" if step >= 1 else "0.00"
        excel.title = _chart_title(_("Year"), 9)
    else:
        first, last = math.floor(first), math.ceil(last) + 1
        excel.scaling.min, excel.scaling.max = first, last
        months = next((step for step in MONTH_STEPS if last - first <= 6.1 * step * 30.44), 1200)
        excel.majorUnit, excel.number_format = months * 30.4375, DATE_FORMAT


def _chart_text(size_pt: int, bold: bool = False, text: str | None = None) -> RichText:
    properties = CharacterProperties(sz=100 * size_pt, b=bold, solidFill=INK)
    paragraph = Paragraph(ParagraphProperties(defRPr=properties))
    paragraph.r = [] if text is None else [RegularTextRun(properties, clean_text(text))]
    return RichText(p=[paragraph])


def _chart_title(text: str, size_pt: int, bold: bool = False) -> Title:
    return Title(Text(rich=_chart_text(size_pt, bold, text)), overlay=False)
