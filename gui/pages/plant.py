"""The Plant step. Every edit and every move of the line plans the plant anew, on the flows that are known."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from engine.assess import Assessment
from engine.exhibits import Exhibit
from engine.i18n import _
from engine.study.plant import Plant
from engine.views import plant as views
from engine.views.design import design_flow_at_m3s, design_level, plant_at_a_glance

from ..plots.design_chart import DesignChart
from ..session import Session
from ..widgets.doubts import counted, doubt_list, gravest_text
from ..widgets.editors import fields_of
from ..widgets.exhibits import LazyTabs, side_by_side
from ..widgets.figures import figure_tiles
from ..widgets.form import Form, Values, given
from ..widgets.parts import Holder, Text, button, column, framed, notice, row, scrolling
from .results import ResultsPage

SIDE_WIDTH = 350


class PlantPage(ResultsPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form: Form
        self.results: PlantResults

    def build(self, assessment: Assessment) -> QWidget:
        plant = self.session.study.plant
        self.form = Form(fields_of(Plant), plant, self._commit, flow_unit=assessment.flow_unit, with_help=False)
        self.results = PlantResults(self._set_design_flow)
        self.recommend = button(_("Recommend the design flow again"), lambda: self._set_design_flow(None), "link")
        self._reasons, self._notice = Text(role="quiet"), Holder()
        side = scrolling(self.form, row(self.recommend, None), self._reasons, width=SIDE_WIDTH, spacing=4)
        whole = framed(row(side, (self.results, 1), (self._notice, 1), spacing=16, margins=(0, 4)))
        self.form.checked.connect(self._refresh)
        if self.session.failure:
            self.form.check()
        self._refresh()
        return whole

    def _commit(self, values: Values) -> None:
        untouched = all(values[field.key] == field.default for field in fields_of(Plant))
        self.session.edit(plant=None if untouched else Plant(**given(values)))
        if self.session.failure:
            raise self.session.failure

    def _set_design_flow(self, flow_m3s: float | None) -> None:
        self.form.enter("design_flow_m3s", flow_m3s)

    def _refresh(self) -> None:
        assessment = None if self.form.problem() else self.session.assessment
        plant = assessment and assessment.plant
        if assessment and plant:
            self.results.follow(assessment)
        elif assessment:
            self._notice.hold(notice(assessment.plan.why_none or _("Type the gross head to see the plant.")))
        else:
            self._notice.hold(notice(self.form.problem()))
        shown, hidden = (self.results, self._notice) if plant else (self._notice, self.results)
        hidden.hide()  # first, since the two together would widen the window
        shown.show()
        self._reasons.say("\n\n".join(plant.reasons) if plant else "")
        self.recommend.setVisible(bool(self.session.study.plant and self.session.study.plant.design_flow_m3s))


class PlantResults(QWidget):
    def __init__(self, set_design_flow: Callable[[float], None]) -> None:
        super().__init__()
        self._set_design_flow = set_design_flow
        self._assessment: Assessment
        self.chart: DesignChart | None = None
        self.tabs, self._tiles, self._warning = LazyTabs(), Holder(), Text(role="error")
        self.setLayout(column(self._tiles, (self.tabs, 1), self._warning, spacing=4))

    def follow(self, assessment: Assessment) -> None:
        self._assessment = assessment
        chart, level, figures = (
            views.water_use_chart(assessment),
            design_level(assessment),
            plant_at_a_glance(assessment),
        )
        if not (chart and level and figures):
            return
        if self.chart:
            self.chart.follow(chart, level)
            self.tabs.renew()
        else:
            self.chart = DesignChart(chart, level)
            self.chart.dragged.connect(lambda at: self._set_design_flow(design_flow_at_m3s(self._assessment, at)))
            self._add_tabs(self.chart)
        self._tiles.hold(figure_tiles(figures))
        self.tabs.setTabText(self.tabs.count() - 1, counted(_("Warnings"), assessment.plan.doubts))
        self._warning.say(gravest_text(assessment.plan.doubts))

    def _add_tabs(self, chart: DesignChart) -> None:
        def add(title: str, *makers: Callable[[Assessment], Exhibit | None]) -> None:
            self.tabs.add(title, lambda: side_by_side(*(make(self._assessment) for make in makers)))

        self.tabs.addTab(chart, _("Design flow"))
        add(_("Details"), views.plant_table)
        if self._assessment.regime:
            add(_("By month"), views.monthly_energy_chart, views.monthly_energy_table)
            add(_("By year"), views.yearly_energy_chart, views.yearly_energy_table)
        add(_("Efficiency"), views.efficiency_chart)
        self.tabs.add(_("Warnings"), lambda: doubt_list(self._assessment.plan.doubts))
