"""The page on which the scheme is designed, part by part on its drawing, and by dragging the design flow."""

from dataclasses import replace
from functools import partial
import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QDialog, QWidget
from engine.assess import Assessment
from engine.core import N_, Chart, Joined, _
from engine.study.from_map import head_notices, unsurveyed
from engine.study.moves import with_head_confirmed
from engine.views.design import design_chart, design_flow_at_m3s, performance_line, plant_at_a_glance
from engine.views.plant.drawing import drawn_parts
from engine.views.plant.topics import BY_PART, ENERGY
from engine.views.site_map import profile_chart
from ...plots.chart import ChartView
from ...state.history import undo_group
from ...state.session import Session
from ...widgets.primitives import PlainLabel, WidgetSlot, button, column, make_frame, row
from ...widgets.scheme_view import SchemeView
from ...widgets.theme import colours
from ...widgets.view_state import ViewState
from ..common.plant_page import PlantPage
from .fields import SchemeForm

MIN_WIDTH_FOR_CAPTION = 520
PART_TAB = 1
WHAT_A_PART_LACKS = {
    **dict.fromkeys(BY_PART, N_("Say whom the plant supplies, or give a canal, to have this part sized.")),
    "canal": N_("Give the canal's length to have it sized."),
    "penstock": N_("Give the penstock's length, and no fixed head loss, to have the penstock sized."),
    "line": N_("Give the line's length to have it sized."),
    "demand": N_("Give the demand to see how much of it the plant meets. Tariffs are on the Costs step."),
}


class DesignChartView(ChartView):
    """The duration curve with the design flow as a line to drag. All its flows are in the unit of its y axis."""

    dragged = Signal(float)

    def __init__(self, chart: Chart, design_flow: float) -> None:
        super().__init__(chart)
        glow = pg.mkColor(colours().series[1])
        glow.setAlpha(70)
        label_style = {"position": 0.98, "color": colours().text, "anchors": [(1, 1), (1, 1)]}
        self.line = pg.InfiniteLine(design_flow, angle=0, movable=True, label="", labelOpts=label_style)
        self.line.setPen(pg.mkPen(None))  # the chart draws the line, and this is only its handle
        self.line.setHoverPen(pg.mkPen(glow, width=9))
        self.line.setCursor(Qt.CursorShape.SizeVerCursor)
        self.line.setZValue(10)
        self.box.addItem(self.line, ignoreBounds=True)
        self.line.sigDragged.connect(self._on_line_dragged)
        self.line.sigPositionChangeFinished.connect(self._on_line_released)
        self._design_flow = design_flow
        self._gesture = object()  # all the moves of one drag are undone together
        self._label_line()

    def _label_line(self) -> None:
        flow = self.y_scale.text(self._design_flow)
        label = _("Design flow {flow}: drag it").format(flow=flow) if self.width() >= MIN_WIDTH_FOR_CAPTION else flow
        self.line.label.setFormat(f"↕ {label}")

    def resizeEvent(self, event: object) -> None:
        super().resizeEvent(event)
        self._label_line()

    def refresh(self, chart: Chart, design_flow: float) -> None:
        """Show a new chart, and a design flow in its y axis's unit. The axes stay fixed during a drag."""
        self._design_flow = design_flow
        if self.line.moving:
            self.set_traces(chart)
        else:
            self.set_chart(chart)
            self.line.setValue(design_flow)
        self._label_line()

    def hideEvent(self, event: object) -> None:
        self.line.moving = False  # a line that is hidden during a drag never gets the mouse release

    def _on_line_dragged(self) -> None:
        with undo_group(self._gesture):
            self.dragged.emit(float(self.line.value()))

    def _on_line_released(self) -> None:
        self._gesture = object()
        self.refresh(self.chart, self._design_flow)


class MapNotesPanel(QWidget):
    """The notes on which of the plant's figures come from the map or disagree with it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.label = PlainLabel(role="caution")
        self.profile_button = button(_("See the ground profile"), self._on_profile_clicked, "link")
        self.confirm_button = button(_("Confirm the head as surveyed"), self._on_confirm_clicked, "link")
        self.setLayout(column(self.label, row(self.confirm_button, None), row(self.profile_button, None), spacing=0))

    def refresh(self) -> None:
        study = self._session.study
        has_route = bool(study.site_map and study.site_map.route)
        notices = head_notices(study)
        self.confirm_button.setVisible(bool(notices))
        self.label.set_text(str(Joined([*(notice.text for notice in notices), unsurveyed(study)])))
        self.profile_button.setVisible(has_route)
        self.setVisible(has_route or bool(self.label.text()))

    def _on_confirm_clicked(self) -> None:
        self._session.edit(terrain=with_head_confirmed(self._session.study).terrain)
        self.refresh()

    def _on_profile_clicked(self) -> None:
        if chart := profile_chart(self._session.study):
            dialog = QDialog(self)
            dialog.setWindowTitle(chart.title)
            dialog.setLayout(column(ChartView(chart), margins=(12, 12)))
            dialog.resize(720, 420)
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()


class SchemePage(PlantPage):
    step_name = "scheme"
    form: SchemeForm

    def build_form(self, assessment: Assessment) -> SchemeForm:
        form = SchemeForm(self.session, assessment.flow_unit, self.store)
        form.show_part(self.session.page_memory.get("part", "powerhouse"))
        form.part_shown.connect(self._on_part_shown)
        form.editors["supply"].finished.connect(self._ask_for_households)
        return form

    def build_parts(self) -> tuple[list[QWidget], list[QWidget]]:
        self.chart: DesignChartView | None = None
        self.drawing, self.map_notes, self._chart_slot = SchemeView(), MapNotesPanel(self.session), WidgetSlot()
        self.drawing.current = self.form.part
        self.drawing.chosen.connect(self._on_part_chosen)
        self.summary, self._reasons = PlainLabel(), PlainLabel(role="quiet")
        self.tabs.addTab(make_frame(column((self._chart_slot, 1), self.summary, spacing=2)), _("Design flow"))
        self.tabs.add("", lambda: self.stacked_views(BY_PART[self.form.part], _(WHAT_A_PART_LACKS[self.form.part])))
        self.tabs.add(_("Energy"), partial(self.stacked_views, ENERGY))
        recommend = partial(self.form.enter, "design_flow_m3s", None)
        self.recommend_button = button(_("Recommend the design flow again"), recommend, "link")
        if not self.session.study.plant:
            QTimer.singleShot(0, self.form, self.form.editors["gross_head_m"].setFocus)
        return [self.drawing], [self.map_notes, self.form, make_frame(row(self.recommend_button, None)), self._reasons]

    def restore_view(self, view: ViewState) -> None:
        if self.shown:
            self.show_field(view.key)
        super().restore_view(view)

    def show_plant(self, assessment: Assessment | None) -> list[tuple[str, str]]:
        plant, settings = assessment and assessment.plant, self.session.study.plant
        self.map_notes.refresh()
        self.form.show_what_applies()
        self.drawing.show_parts(drawn_parts(assessment), self.is_short)
        self._name_part_tab()
        self.summary.setHidden(self.is_short)
        self._reasons.set_text("\n\n".join(map(str, plant.reasons)) if plant else "")
        self.recommend_button.setVisible(bool(settings and settings.design_flow_m3s))
        if assessment and plant:
            self._show_chart(assessment)
            self.summary.setText(performance_line(assessment, plant))
        return plant_at_a_glance(assessment)

    def _show_chart(self, assessment: Assessment) -> None:
        """Draw the plant on the design chart, which is made once, so that a drag goes on."""
        chart = replace(design_chart(assessment, self.plant), caption="")
        design_flow = self.plant.scheme.design_flow_m3s * assessment.flow_unit.per_m3s
        if self.chart:
            self.chart.refresh(chart, design_flow)
            return
        self.chart = DesignChartView(chart, design_flow)
        self.chart.dragged.connect(lambda y: self.form.enter("design_flow_m3s", design_flow_at_m3s(self.assessment, y)))
        self._chart_slot.set_widget(self.chart)

    def _name_part_tab(self) -> None:
        title = next(part.title for part in self.drawing.parts if part.key == self.form.part)
        if self.tabs.tabText(PART_TAB) != title:
            self.tabs.setTabText(PART_TAB, title)

    def _on_part_chosen(self, part: str) -> None:
        self.form.show_part(part)
        if not self.results.isHidden():
            self.tabs.setCurrentIndex(PART_TAB)

    def _on_part_shown(self, part: str) -> None:
        self.drawing.current = self.session.page_memory["part"] = part
        self.drawing.update()
        self._name_part_tab()
        if not self.results.isHidden():
            self.tabs.renew()

    def _ask_for_households(self) -> None:
        if self.form.editors["supply"].value() == "isolated":
            self.form.show_part("demand")
