"""The page that shows the flow duration curve with the design flood, its details and the comparison of methods."""

from dataclasses import replace
from functools import partial
from PySide6.QtWidgets import QSizePolicy, QWidget
from engine.assess import Assessment
from engine.core import Chart, Diagnosis, Severity, Table, _, format_number
from engine.study.flood import FloodSettings
from engine.verdict.grade import Grade
from engine.views import comparison, duration_curves, fit
from engine.views.design import flag_suspect_chart
from engine.views.first_page import water_sentence
from engine.views.fit import hydrograph_chart, rain_chart, series_table
from engine.views.flood import flood_chart, flood_paragraphs, flood_tables
from ...plots.chart import ChartView
from ...plots.gallery import LazyTabs, TitledView, ViewChooser, side_by_side, titled_views
from ...state.session import Session
from ...widgets.fields import form_fields, with_label
from ...widgets.form import Form, Values, without_empty
from ...widgets.notices import first_serious_text, title_with_count
from ...widgets.primitives import LayoutItem, PlainLabel, button, column, make_frame, message_panel, row, scroll_area
from ...widgets.table import TablePanel
from ..common.results_page import ResultsPage
from ..common.verdict import VerdictBar, notice_list_with_links

CHART_HEIGHT = 230
KEYS_WITHOUT_AREA = "weir_width_m", "design_peak_m3s"
MIN_CURVE_HEIGHT = 200


class FloodPanel(QWidget):
    def __init__(self, session: Session, assessment: Assessment) -> None:
        super().__init__()
        self.session, self.is_editing = session, False
        chart, fold_title = flood_chart(assessment), _("Flood marks, own flood, runoff")
        without_area = (with_label(one, advanced=False) for one in form_fields(FloodSettings, *KEYS_WITHOUT_AREA))
        fields = form_fields(FloodSettings) if chart else list(without_area)
        self.form = Form(fields, session.study.flood, self._commit, fold_title=fold_title)
        self.answer, self.customary = PlainLabel(role="lead"), PlainLabel()
        self.warnings, self.basis = PlainLabel(role="error"), PlainLabel(role="quiet")
        self.chart = ChartView(chart) if chart else None
        if self.chart:
            self.chart.setFixedHeight(CHART_HEIGHT)
        parts = self.form, self.answer, self.warnings, self.chart, self.customary, self.basis
        self.setLayout(column(*filter(None, parts), spacing=4))
        self.show_flood(assessment)

    def show_flood(self, assessment: Assessment) -> None:
        flood, chart = assessment.flood, flood_chart(assessment)
        if self.chart and chart:
            self.chart.set_chart(chart)
        paragraphs = flood_paragraphs(assessment) or ["", _("Give the catchment area to get the design flood.")]
        for label, paragraph in zip((self.answer, self.basis), paragraphs, strict=True):
            label.set_text(paragraph)
        customary, notices = (flood.customary, flood.notices) if flood else ((), ())
        self.customary.set_text(" ".join(f"{one.title}: {format_number(one.peak_m3s, 2)} m³/s." for one in customary))
        self.warnings.set_text("\n".join(notice.text for notice in notices if notice in assessment.notices))

    def _commit(self, values: Values) -> None:
        settings = FloodSettings(**without_empty(dict(self.session.study.flood) | values))
        self.is_editing = True
        try:
            self.session.edit(flood=settings)
        finally:
            self.is_editing = False


class CurvePage(ResultsPage):
    flood_panel: FloodPanel | None = None

    def current_assessment(self) -> Assessment | None:
        """Return the assessment with its plant if there is one, since the plant can change the verdict."""
        return self.session.answer

    def refresh(self) -> None:
        """Rebuild the content, unless only the flood's form changed it: that must stay while the user types in it."""
        assessment, panel = self.current_assessment(), self.flood_panel
        if not (assessment and self.shown and panel and panel.is_editing):
            super().refresh()
            return
        self.shown = assessment
        panel.show_flood(assessment)
        self.tabs.setTabText(self.tabs.count() - 1, title_with_count(_("Warnings"), assessment.notices))
        self.tabs.renew_others()

    def build_content(self, assessment: Assessment) -> QWidget:
        """Return the verdict above the Curve, Details, Compare and Warnings tabs."""
        tabs = self.tabs = LazyTabs()
        self.flood_panel = FloodPanel(self.session, assessment)
        tabs.add(_("Curve"), partial(_build_curve_tab, assessment, self.flood_panel))
        tabs.add(_("Details"), lambda: ViewChooser(_detail_views(self.shown or assessment)))
        tabs.add(_("Compare"), lambda: self._build_comparison_tab(assessment))
        title = title_with_count(_("Warnings"), assessment.notices)
        tabs.add(title, lambda: notice_list_with_links((self.shown or assessment).notices, self.field_requested.emit))
        self.verdict = VerdictBar(self.session, self.field_requested.emit)
        self.verdict.show_verdict(assessment.verdict)
        warning = PlainLabel(role="error")
        serious = [notice for notice in assessment.flow_notices if notice.severity is Severity.SERIOUS]
        is_in_verdict = bool(serious) and isinstance(serious[0], Diagnosis)
        warning.set_text("" if is_in_verdict else first_serious_text(serious))
        return make_frame(column(self.verdict, warning, (tabs, 1), spacing=4))

    def _build_comparison_tab(self, assessment: Assessment) -> QWidget:
        """Return the chart and table of all the methods, or a button that starts the comparison, and any months."""
        chart, table = comparison.comparison_chart(assessment), comparison.comparison_table(assessment)
        months = comparison.monthly_table(assessment)
        if not chart or not table:
            sentence = _("See the result of every other method for these data. The report then shows them too.")
            start = button(_("Compare the methods"), lambda: self._set_compare(True), "primary")
            offer = message_panel(sentence, start)
            return _build_months(months, (offer, 1)) if months else offer
        chart_and_table = (chart.title, lambda: make_frame(column((ChartView(chart), 3), (TablePanel(table), 2))))
        by_month = [(months.title, partial(_build_months, months, None))] if months else []
        warnings = titled_views(comparison.other_methods_warnings_table(assessment))
        views = ViewChooser([chart_and_table, *by_month, *warnings])
        remove_button = button(_("Leave the comparison out of the study"), lambda: self._set_compare(False), "link")
        return make_frame(column((views, 1), row(None, remove_button), spacing=2))

    def _set_compare(self, compare: bool) -> None:
        self.session.edit(method=self.session.study.method.changed(compare=compare))


def _build_months(table: Table, under_caption: LayoutItem) -> QWidget:
    panel = TablePanel(replace(table, caption=""))
    panel.setFixedWidth(panel.natural_width)
    return make_frame(row(panel, (make_frame(column(PlainLabel(table.caption), under_caption)), 1), spacing=20))


def _build_curve_tab(assessment: Assessment, flood_panel: QWidget) -> QWidget:
    """Return a sentence on the flows, the curve and the best times for the next gauging, beside the design flood."""
    sentence, needs_check = water_sentence(assessment), assessment.verdict.grade is Grade.CHECK
    if needs_check:
        sentence = _("If the inputs were right: {sentence}").format(sentence=sentence)
    chart = ChartView(flag_suspect_chart(assessment, duration_curves.curve_chart(assessment)))
    chart.canvas.setMinimumHeight(MIN_CURVE_HEIGHT)
    chart.canvas.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)  # no scrolling while it fits
    parts: list[LayoutItem] = [PlainLabel(sentence, "error" if needs_check else "lead"), (chart, 1000)]
    if not needs_check and (table := duration_curves.advice_table(assessment)):
        lines = [f"{rank}. {str(month).capitalize()}, {condition}" for rank, month, condition in table.rows]
        labels = (PlainLabel(table.title, "strong"), *map(PlainLabel, lines), PlainLabel(table.caption, "quiet"))
        parts.append(make_frame(column(*labels, spacing=1, margins=(10, 6)), "card"))
    return make_frame(row((scroll_area(*parts, spacing=4), 4), (scroll_area(flood_panel), 3)))


def _detail_views(assessment: Assessment) -> list[TitledView]:
    """Return the title and the builder of each view on the Details tab. A view is built when it is chosen."""
    views = titled_views(duration_curves.curve_table(assessment), *flood_tables(assessment))
    if hydrograph := hydrograph_chart(assessment):
        views.append((_("Hydrograph"), lambda: _build_hydrograph(hydrograph, rain_chart(assessment))))
    if gaugings := fit.gaugings_table(assessment):
        views.append((_("Gaugings"), lambda: side_by_side(fit.gaugings_chart(assessment), gaugings)))
    views += titled_views(duration_curves.months_chart(assessment), duration_curves.months_table(assessment))
    views += titled_views(duration_curves.years_chart(assessment), duration_curves.years_table(assessment))
    if any(figures := (fit.fit_table(assessment), fit.parameters_table(assessment))):
        views.append((_("Fit"), lambda: side_by_side(*figures)))
    views += titled_views(duration_curves.advice_table(assessment), *fit.method_diagnostics(assessment))
    if assessment.estimate.dated_flows:
        views.append((_("All values"), lambda: side_by_side(series_table(assessment))))
    return views


def _build_hydrograph(hydrograph: Chart, rain: Chart | None) -> QWidget:
    flow_view = ChartView(hydrograph)
    if not rain:
        return flow_view
    rain_view = ChartView(rain)
    rain_view.box.setLimits(xMin=None, xMax=None)
    rain_view.box.setXLink(flow_view.box)
    rain_view.plot.getAxis("bottom").showLabel(False)
    return make_frame(column((rain_view, 1), (flow_view, 2), spacing=0))
