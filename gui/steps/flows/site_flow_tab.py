"""The tab that edits the `[flow]` table: a flow record from a file, or a known flow that is typed or pasted."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from PySide6.QtWidgets import QPlainTextEdit, QWidget
from engine.core import LITRES, N_, FlowUnit, InputError, _, flow_unit_for
from engine.methods.known import known_flow_estimate
from engine.study.flows import FlowRecord, KnownFlow
from engine.views.preview import known_curve_chart
from ...plots.chart import ChartView
from ...state.session import Session
from ...widgets.containers import OptionStack
from ...widgets.editors import Editor
from ...widgets.fields import Field, form_fields, setting_keys
from ...widgets.form import Form, Values
from ...widgets.primitives import PlainLabel, WidgetSlot, button, column, make_frame, row
from ...widgets.typed_values import editable_number, parse_number
from ..common.file_import.panel import ImportPanel

KNOWN_FLOW_FORMS = {  # the title and the hint of each study key
    "constant_m3s": (N_("One figure"), N_("For a spring, a canal or a water main. Give the flow in the dry season.")),
    "monthly_m3s": (N_("Monthly means"), N_("Twelve values copied from Excel can be pasted into the first box.")),
    "curve_m3s": (
        N_("Points of a duration curve"),
        N_("On each line, type or paste a percentage of the time and the flow that is exceeded, such as 95 12.5."),
    ),
}


def parse_points(text: str) -> dict[str, float]:
    """Return a typed duration curve's flows, in the unit typed, by exceedance percentage. A heading is an error."""
    lines = []
    for line in filter(str.strip, text.splitlines()):
        separator = r"[\t;]" if re.search(r"[\t;]", line) else r",?\s+"
        cells = re.split(separator, re.sub("[Qq%=:]", " ", line).strip())  # so that "Q95 = 12" is accepted
        try:
            lines.append([parse_number(cell) for cell in cells if cell.strip()])
        except InputError as error:
            raise InputError(f"{line.strip()[:30]}: {error}") from error
    if len(lines) == 2 and len(lines[0]) == len(lines[1]) > 2:  # two rows, and not two columns
        lines = [list(pair) for pair in zip(*lines, strict=True)]
    if any(len(line) != 2 for line in lines):
        raise InputError(_("Each line needs a percentage of the time and a flow, with a space between them."))
    points = {str(percent): flow for percent, flow in lines}
    if len(points) < len(lines):
        raise InputError(_("Give each percentage of the time once."))
    return points


class PointsEditor(Editor):
    def __init__(self, field: Field, flow_unit: FlowUnit) -> None:
        self.box = QPlainTextEdit(tabChangesFocus=True)
        super().__init__(field, self.box)
        self.unit = self._flow_unit_box(flow_unit)
        self.setLayout(row(self.box))
        self.box.textChanged.connect(self.edited)

    def value(self) -> dict[str, float] | None:
        """Return the flows in m3/s by exceedance percentage, or None if the box is empty."""
        return {percent: flow / self._scale for percent, flow in parse_points(self.box.toPlainText()).items()} or None

    def set_value(self, value: Any) -> None:
        """Show a curve's points, given in m3/s by per cent of the time, as one line of text each."""
        lines = (f"{percent}\t{editable_number(flow * self._scale)}" for percent, flow in (value or {}).items())
        self.box.setPlainText("\n".join(lines))


class SiteFlowTab(QWidget):
    """A tab on which only the selected form counts. The other forms keep their text, and a file is kept."""

    def __init__(self, session: Session, go_to_plant: Callable[[], None]) -> None:
        super().__init__()
        self._session = session
        flow = session.study.flow or FlowRecord()
        invitation = _("Drop a flow record from this stream here, however short.")
        source = flow if flow.data or flow.files else None
        keys = setting_keys(FlowRecord)
        self.record = ImportPanel(session.runner, FlowRecord, source, self._on_file_imported, invitation, *keys)
        unit = flow_unit_for(known_flow_estimate(flow).mean_flow_m3s) if flow.is_known else LITRES
        self.forms: dict[str, Form] = {}
        self._charts = {key: WidgetSlot() for key in KNOWN_FLOW_FORMS}
        pages: dict[str, QWidget] = {_("A record in a file"): self.record}
        for key, (title, advice) in KNOWN_FLOW_FORMS.items():
            [field] = form_fields(KnownFlow, key)
            field = replace(field, editor=PointsEditor, wide=True) if key == "curve_m3s" else replace(field, per_row=6)
            self.forms[key] = Form([field], flow, self._on_form_edited, flow_unit=unit)
            self.forms[key].checked.connect(self._refresh_chart)
            plant_button = button(_("Go on to the plant"), go_to_plant)
            side = make_frame(column(self.forms[key], PlainLabel(_(advice), "quiet"), row(plant_button, None), None))
            side.setFixedWidth(400)
            pages[_(title)] = make_frame(row(side, (self._charts[key], 1), spacing=20))
        self.options = OptionStack(pages, self.select_option)
        self.setLayout(column(row(*self.options.buttons, None, spacing=20, margins=(0, 6)), (self.options, 1)))
        self.options.select(next((number for number, key in enumerate(KNOWN_FLOW_FORMS, 1) if getattr(flow, key)), 0))
        self._refresh_chart()

    @property
    def _selected_key(self) -> str | None:
        """The study key of the selected known flow, or None if the file is selected."""
        return (None, *KNOWN_FLOW_FORMS)[self.options.currentIndex()]

    def select_option(self, number: int) -> None:
        """Select and apply the option with this number: 0 is the file, and the known flows follow."""
        self.options.select(number)
        self._on_form_edited({})
        if key := self._selected_key:
            self.forms[key].check()
            self.forms[key].editors[key].setFocus()

    def _on_file_imported(self, keys: Values) -> None:
        known_flows = {key: getattr(self._session.study.flow, key, None) for key in KNOWN_FLOW_FORMS}
        self._commit(FlowRecord(**keys) if keys["data"] else FlowRecord(), known_flows)

    def _on_form_edited(self, values: Values) -> None:
        self._commit(self._session.study.flow or FlowRecord(), dict.fromkeys(KNOWN_FLOW_FORMS) | values)

    def _commit(self, flow: FlowRecord, known_flows: Values) -> None:
        flow = flow.changed(**known_flows)
        self._session.edit(flow=flow if flow.data or flow.is_known else None)

    def _refresh_chart(self) -> None:
        flow = self._session.study.flow
        if self._selected_key:
            estimate = known_flow_estimate(flow) if flow and flow.is_known else None
            self._charts[self._selected_key].set_widget(ChartView(known_curve_chart(estimate)) if estimate else None)
