"""The tab for the rating curve, which converts water levels to flows."""

from PySide6.QtWidgets import QSizePolicy, QWidget
from engine.core import InputError, Label, _, in_unit
from engine.gauging.weirs import Weir
from engine.study.flows import Stage
from engine.views.preview import measured_flow_unit
from engine.views.rating import rated_chart, rating_chart
from ...plots.chart import ChartView
from ...state.session import Session
from ...widgets.fields import Field, form_fields
from ...widgets.form import Commit, Form, Values
from ...widgets.primitives import PlainLabel, WidgetSlot, column, make_frame, message_panel, row, scroll_area
from ...widgets.sketch import Sketch
from ..common.drawings import DIAGRAMS
from .readings_panel import FORM_WIDTH, LABEL_WIDTH, SKETCH_HEIGHT


class RatingTab(QWidget):
    def __init__(self, session: Session, commit: Commit) -> None:
        super().__init__()
        self._session, self._commit = session, commit
        stage = session.study.stage or Stage()
        shape, *sizes = form_fields(Weir)
        source_label = Label(_("The curve comes from"), blank=_("the gaugings"), choices=shape.label.choices)
        fields = [Field("shape", source_label, shape.annotation), *sizes, *form_fields(Stage, "zero_m")]
        values = {**dict(stage.weir or Weir()), "zero_m": stage.zero_m}
        self.form = Form(fields, values, self._commit_weir_and_zero, label_width=LABEL_WIDTH)
        self.sketch, self.charts, self.notices = Sketch(DIAGRAMS["v-notch"]), WidgetSlot(), PlainLabel(role="caution")
        self.sketch.setFixedHeight(SKETCH_HEIGHT)
        side = scroll_area(self.form, self.sketch, self.notices, width=FORM_WIDTH)
        self.setLayout(row(side, (self.charts, 1), spacing=16))
        session.changed.connect(self._refresh)
        self.form.checked.connect(self._hide_unused_fields)

    def _commit_weir_and_zero(self, values: Values) -> None:
        zero_m = values.pop("zero_m")
        self._commit({"zero_m": zero_m, "weir": Weir(**values) if values["shape"] else None})

    def _hide_unused_fields(self) -> None:
        weir = (self._session.study.stage or Stage()).weir
        self.form.hide_unused(weir.unused() if weir else set(Weir.model_fields) - {"shape"})

    def showEvent(self, event: object) -> None:
        self._refresh()

    def _refresh(self) -> None:
        """If the tab is visible, show the weir's sketch, the rating curve and the rated flows, or why they fail."""
        if not self.isVisible():
            return
        study = self._session.study
        stage, unit = study.stage or Stage(), measured_flow_unit(study)
        self._hide_unused_fields()
        self.sketch.setVisible(stage.weir is not None)
        self.sketch.set_drawing(DIAGRAMS[(stage.weir and stage.weir.shape) or "v-notch"])
        try:
            rating = stage.rating(study.gaugings)
            charts = [rating_chart(study, rating)]
            if stage.data:
                charts.append(rated_chart(stage.rated(rating)))
        except InputError as error:
            self.notices.set_text("")
            self.charts.set_widget(message_panel(str(error)))
            return
        self.notices.set_text("\n\n".join(notice.text for notice in rating.notices))
        views = [(ChartView(in_unit(chart, unit)), stretch) for chart, stretch in zip(charts, (3, 2), strict=False)]
        for view, _stretch in views:
            view.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.charts.set_widget(make_frame(column(*views)))
