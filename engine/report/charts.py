"""Native Excel charts, and the sheet that holds the numbers they draw."""

import math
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

from ..arrays import Array
from ..exhibits import Axis, Cell, Chart, Style, Trace
from ..i18n import _
from .cells import clean_text, put

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "333333", "8C6D31", "7B61A8", "999999")
BAND_COLOURS = ("accent1", "accent3")  # of the theme, since only those can be written as see-through
FAINT, GRID, INK = "C4C9CE", "E3E6E9", "333333"
EMU_PER_POINT = 12_700
BAND_STROKES = 300
MANY_POINTS = 300
MOST_LOG_DECADES = 5
MOST_LEVEL_LETTERS = 70  # more names than this along an axis are slanted
EXCEL_DAY_ZERO = np.datetime64("1899-12-30")


class ChartData:
    """Columns of numbers, side by side on one sheet."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.columns = sheet, 0
        sheet.title = _("Chart data")
        sheet.freeze_panes = "A3"
        put(sheet, 1, 1, _("The points that the charts draw. A shaded range is a line that runs up and down."))
        sheet.print_area = "A1:H2"
        sheet.row_dimensions[2].height = 60

    def add(self, heading: str, values: list[Cell]) -> Reference:
        self.columns += 1
        head = put(self.sheet, 2, self.columns, heading)
        head.font, head.alignment = Font("Calibri", 11, bold=True), Alignment(wrap_text=True, vertical="top")
        self.sheet.column_dimensions[get_column_letter(self.columns)].width = 20
        for row, value in enumerate(values, 3):
            put(self.sheet, row, self.columns, value)
        return Reference(self.sheet, self.columns, 3, self.columns, 2 + max(len(values), 1))


def excel_chart(chart: Chart, data: ChartData) -> ChartBase:
    colours = _colours_of(chart.traces)
    bars = bool(chart.x.categories) and any(trace.style is Style.BARS for trace in chart.traces)
    excel = _category_chart(chart, data, colours, bars) if chart.x.categories else _scatter_chart(chart, data, colours)
    names = [trace.name for trace in chart.traces]
    repeats = [LegendEntry(idx=i, delete=True) for i, name in enumerate(names) if name in names[:i]]
    excel.legend = None
    if len(set(names)) > 1:
        excel.legend = Legend("b", repeats if not chart.x.categories else [], overlay=False, txPr=_font(9))
    excel.title = _title(chart.title, 11, bold=True)
    excel.display_blanks = "gap"
    excel.roundedCorners = False
    excel.graphical_properties = GraphicalProperties(ln=LineProperties(solidFill=GRID))
    return excel


def _colours_of(traces: tuple[Trace, ...]) -> dict[str, str]:
    colours, lines, bands = dict[str, str](), cycle(COLOURS), cycle(BAND_COLOURS)
    for trace in traces:
        if trace.name not in colours:
            colours[trace.name] = (
                FAINT if trace.style is Style.FAINT else next(bands if trace.style is Style.BAND else lines)
            )
    return colours


def _category_chart(chart: Chart, data: ChartData, colours: dict[str, str], bars: bool) -> ChartBase:
    """Bars, or else lines. A band is drawn as its two edges."""
    excel = BarChart(gapWidth=40) if bars else LineChart()
    for trace in chart.traces:
        edges = {trace.name: trace.y}
        if trace.y_high is not None:
            edges = {
                _("{name}: low").format(name=trace.name): trace.y,
                _("{name}: high").format(name=trace.name): trace.y_high,
            }
        for name, y in edges.items():
            values = np.full(len(chart.x.categories), np.nan)
            values[trace.x.astype(int)] = y
            series = Series(data.add(f"{chart.title}: {name}", values.tolist()), title=clean_text(name))
            if bars:
                series.graphicalProperties = GraphicalProperties(solidFill=colours[trace.name])
            else:
                _style(series, trace.style, colours[trace.name])
            excel.series.append(series)
    excel.set_categories(data.add(chart.x.heading, list(chart.x.categories)))
    _dress_axis(excel.x_axis, chart.x)
    _dress_axis(excel.y_axis, chart.y)
    _scale_axis(excel.y_axis, chart.y, np.concatenate([trace.y for trace in chart.traces] + [np.zeros(1)]))
    return excel


def _scatter_chart(chart: Chart, data: ChartData, colours: dict[str, str]) -> ChartBase:
    excel = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    points = [_points_of(trace, chart) for trace in chart.traces]
    for trace, (x, y) in zip(chart.traces, points, strict=True):
        xs = data.add(f"{chart.title}: {chart.x.heading}", x.tolist())
        series = Series(data.add(f"{trace.name}: {chart.y.heading}", y.tolist()), xs, title=clean_text(trace.name))
        _style(series, trace.style, colours[trace.name], len(x))
        excel.series.append(series)
    every_x, every_y = (np.concatenate(values) for values in zip(*points, strict=True))
    _dress_axis(excel.x_axis, chart.x)
    _dress_axis(excel.y_axis, chart.y)
    _scale_axis(excel.y_axis, chart.y, every_y)
    if chart.traces[0].x.dtype.kind == "M":
        _date_axis(cast(NumericAxis, excel.x_axis), every_x)
    else:
        _scale_axis(excel.x_axis, chart.x, every_x)
    return excel


def _points_of(trace: Trace, chart: Chart) -> tuple[Array, Array]:
    """The points of the one line or set of marks that draws a trace, since a scatter chart has no bars or areas."""
    x = (
        (trace.x.astype("datetime64[m]") - EXCEL_DAY_ZERO) / np.timedelta64(1, "D")
        if trace.x.dtype.kind == "M"
        else trace.x.astype(float)
    )
    y = trace.y
    if trace.style is Style.BARS:
        x, y = np.repeat(x, 3), np.column_stack([np.zeros_like(y), y, np.zeros_like(y)]).ravel()
    elif trace.y_high is not None:
        strokes = x if len(x) >= BAND_STROKES else np.linspace(x[0], x[-1], BAND_STROKES)
        low, high = np.interp(strokes, x, y), np.interp(strokes, x, trace.y_high)
        if chart.y.log and (high > 0).any():
            low = np.where(high > 0, np.maximum(low, high[high > 0].min()), 0)
        x, y = np.repeat(strokes, 2), np.column_stack([low, high]).ravel()
    hidden = (chart.x.log & (x <= 0)) | (chart.y.log & (y <= 0))  # Excel stops to complain of these
    return np.where(chart.x.log & (x <= 0), np.nan, x), np.where(hidden, np.nan, y)


def _style(series: ExcelSeries, style: Style, colour: str, count: int = 0) -> None:
    series.smooth = False
    if style in (Style.POINTS, Style.CROSSES):
        series.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
        fill = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
        series.marker = (
            Marker("circle", 6 if count <= MANY_POINTS else 2, fill)
            if style is Style.POINTS
            else Marker("diamond", 9, fill)
        )
        return
    points = {Style.FAINT: 0.5, Style.BARS: 0.75, Style.BAND: 2.0}.get(style, 1.5)
    # Excel and LibreOffice stack series in opposite orders, so what belongs behind is see-through instead.
    behind = {Style.BAND: colour, Style.FAINT: "tx2"}.get(style)
    fill_colour = (
        ColorChoice(schemeClr=cast(Any, SchemeColor(val=cast(Any, behind), alpha=25_000))) if behind else colour
    )
    line = LineProperties(solidFill=fill_colour, w=int(points * EMU_PER_POINT), round=True)
    line.prstDash = "dash" if style is Style.DASHED else "solid"
    series.graphicalProperties, series.marker = GraphicalProperties(ln=line), Marker("none")


def _dress_axis(excel: ExcelAxis, axis: Axis) -> None:
    excel.title, excel.txPr = _title(axis.heading, 9), _font(9)
    if sum(map(len, axis.categories)) > MOST_LEVEL_LETTERS:
        excel.txPr.bodyPr.rot = -45 * 60_000
    excel.delete, excel.crosses, excel.majorTickMark = False, "min", "out"
    excel.tickLblPos = "low"
    excel.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=FAINT))
    grid = ChartLines(GraphicalProperties(ln=LineProperties(solidFill=GRID)))
    excel.majorGridlines = None if axis.categories else grid


def _scale_axis(excel: ExcelAxis, axis: Axis, values: Array) -> None:
    excel.number_format = "General"
    shown = values[np.isfinite(values)]
    if axis.log and (shown > 0).any():
        top = math.ceil(math.log10(shown.max()) + 1e-9)
        bottom = max(math.floor(math.log10(shown[shown > 0].min())), top - MOST_LOG_DECADES)
        excel.scaling.logBase, excel.scaling.min, excel.scaling.max = 10, 10.0**bottom, 10.0**top
        excel.minorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill="F1F3F4")))
    elif axis.limits:
        excel.scaling.min, excel.scaling.max = axis.limits
    elif len(shown) and 0 <= shown.min() < shown.max() / 2:
        excel.scaling.min = 0


def _date_axis(excel: NumericAxis, days: Array) -> None:
    first, last = math.floor(np.nanmin(days)), math.ceil(np.nanmax(days)) + 1
    months = next((step for step in (1, 2, 3, 6, 12, 24, 60) if last - first <= 6.1 * step * 30.44), 120)
    excel.scaling.min, excel.scaling.max, excel.majorUnit = first, last, months * 30.4375
    excel.number_format = "yyyy-mm-dd"


def _paragraph(size: int, bold: bool = False, text: str | None = None) -> Paragraph:
    letters = CharacterProperties(sz=100 * size, b=bold, solidFill=INK)
    paragraph = Paragraph(ParagraphProperties(defRPr=letters))
    paragraph.r = [] if text is None else [RegularTextRun(letters, clean_text(text))]
    return paragraph


def _font(size: int) -> RichText:
    return RichText(p=[_paragraph(size)])


def _title(text: str, size: int, bold: bool = False) -> Title:
    return Title(Text(rich=RichText(p=[_paragraph(size, bold, text)])), overlay=False)
