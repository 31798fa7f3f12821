"""The design flood beside the duration curve: a few lines, its chart, and the form of its settings."""

from PySide6.QtWidgets import QWidget
from engine.assess import Assessment
from engine.core import _, format_number
from engine.study.flood import FloodSettings
from engine.views.flood import flood_chart, flood_paragraphs
from ...plots.chart import ChartView
from ...state.session import Session
from ...widgets.fields import form_fields, with_label
from ...widgets.form import Form, Values, without_empty
from ...widgets.primitives import PlainLabel, column

CHART_HEIGHT = 230
KEYS_WITHOUT_AREA = "weir_width_m", "design_peak_m3s"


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
        """Show this assessment's flood, and leave the form as it is."""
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
        """Store the form's values in the study, which gives a new flood at once."""
        settings = FloodSettings(**without_empty(dict(self.session.study.flood) | values))
        self.is_editing = True
        try:
            self.session.edit(flood=settings)
        finally:
            self.is_editing = False
