"""The page for gaugings, a flow record or water levels on this stream, and a neighbouring gauge."""

from functools import partial
from PySide6.QtWidgets import QWidget
from engine.core import _
from engine.records.prepare import prepare_climate, prepare_flows
from engine.study.flows import Donor, Gauging, Gaugings, Stage, gaugings_in
from engine.views.gauging import origin_lines
from engine.views.preview import measured_flow_unit
from ...state.session import Session
from ...widgets.containers import PageStack, RadioStack
from ...widgets.fields import form_fields, setting_keys
from ...widgets.form import Form, Values
from ...widgets.input import ensure_visible, reveal_and_focus
from ...widgets.primitives import button, column, make_frame, row
from ..common.file_import.panel import ImportPanel
from ..common.records_page import RecordsPage
from .gaugings_table import GaugingsModel, GaugingsTable
from .rating_tab import RatingTab
from .readings_dialog import ReadingsDialog
from .site_flow_tab import SiteFlowTab


class FlowsPage(RecordsPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session, lambda study: prepare_flows(study, prepare_climate(study)))
        study = session.study
        self._gaugings = study.gaugings or Gaugings(area_km2=session.page_memory.get("gauged_km2"))
        self._imported: tuple[Gauging, ...] = ()  # the rows that came from the current import
        unit = session.page_memory.get("gaugings_unit") or measured_flow_unit(study)
        self.model = GaugingsModel(self._gaugings.rows, unit, session.draft)
        fields = form_fields(Gaugings, *setting_keys(Gaugings))
        fold_title = _("Measured upstream or downstream of the intake?")
        settings = Form(fields, self._gaugings, self._update_gaugings, label_width=190, fold_title=fold_title)
        settings.set_expanded(self._gaugings.area_km2 is not None)  # in view, since it applies to new rows too
        self.table = GaugingsTable(self.model, settings, self._open_readings_dialog)
        self.sheet = self.table.sheet
        self.site_flow = SiteFlowTab(session, lambda: self.step_requested.emit("scheme"))
        invitation = _("Drop the flow record of a gauge on a river nearby here.")
        self.donor = ImportPanel(session.runner, Donor, study.donor, self._set_donor, invitation, *setting_keys(Donor))
        self._stage = study.stage or Stage()
        invitation = _("Drop the readings of a staff gauge, a weir or a level logger here.")
        self.levels = ImportPanel(session.runner, Stage, study.stage, self._update_stage, invitation, "area_km2")
        self.rating = RatingTab(session, self._update_stage)
        self.back_button = button(_("Back to the table of gaugings"), partial(reveal_and_focus, self.table), "link")
        others = {_("Water levels"): self.levels, _("Rating curve"): self.rating, _("Neighbouring gauge"): self.donor}
        sheet_page = make_frame(column(row(self.back_button, None), (self.sheet, 1), spacing=2))
        tabs = {_("Gaugings"): PageStack(self.table, sheet_page), _("Record or known flow"): self.site_flow}
        self.insert_tabs(tabs | {_("Levels, or a gauge nearby"): RadioStack(others)})
        if self._gaugings.data:
            self._build_import_panel(self._gaugings)
        tables = (study.gaugings, study.flow, study.stage, study.donor)
        parts = zip(tables, (self.table, self.site_flow, self.levels, self.donor), strict=True)
        ensure_visible(next((part for table, part in parts if table), self.table))
        self._refresh_origin()
        session.changed.connect(self._refresh_origin)
        self.model.edited.connect(lambda: self._update_gaugings({"rows": self.model.gaugings}))
        self.table.files_chosen.connect(lambda files: self._build_import_panel(None).load_files(files))
        self.table.paste_requested.connect(lambda: self._build_import_panel(None).paste())

    def enter(self) -> None:
        super().enter()
        study, plot = self.session.study, self.table.plot
        start = partial(self.session.runner.start, failed=lambda error: plot.show_rain(None))  # Checks shows the error
        start(plot, _("Checking…"), lambda progress: prepare_climate(study).climate, plot.show_rain)

    def widget_for_key(self, key: str) -> QWidget | None:
        table, _dot, name = key.partition(".")
        if table == "gaugings":
            return self.table if name in setting_keys(Gaugings) else self.table.grid
        if table == "stage":
            return self.rating if name.startswith(("weir", "zero_m")) else self.levels
        return {"flow": self.site_flow, "donor": self.donor}.get(table)

    def show_known_flow_form(self) -> None:
        self.tabs.setCurrentWidget(self.site_flow)
        self.site_flow.select_option(1)

    def _open_readings_dialog(self, number: int) -> None:
        values = self.model.row_values(number)
        dialog = ReadingsDialog(self, self.session.runner, values)
        dialog.gauging_accepted.connect(partial(self._on_gauging_calculated, values))
        dialog.open()

    def _on_gauging_calculated(self, replaced: Values, gauging: Gauging) -> None:
        """Put the gauging in the row that holds `replaced`, which an import may have moved meanwhile."""
        number = self.model.find_row(replaced)
        was_empty = not self.model.gaugings
        self.model.set_row(number, gauging)
        if was_empty:
            self.model.set_unit(measured_flow_unit(self.session.study))
        self.table.grid.selectRow(min(number, self.model.rowCount() - 2))

    def _update_stage(self, keys: Values) -> None:
        self._stage = self._stage.changed(**keys)
        self.session.edit(stage=None if self._stage == Stage() else self._stage)

    def _set_donor(self, keys: Values) -> None:
        self.session.edit(donor=Donor(**keys) if keys["data"] else None)

    def _build_import_panel(self, source: Gaugings | None) -> ImportPanel:
        self.session.runner.drop_within(self.sheet)
        self._imported = gaugings_in(source.data) if source and source.data else ()
        invitation = _("Drop a file of gaugings here.")
        panel = ImportPanel(self.session.runner, Gaugings, source, self._on_gaugings_imported, invitation)
        panel.failed.connect(partial(ensure_visible, self.sheet))
        self.sheet.set_widget(panel)
        self.table.sheet_button.show()
        return panel

    def _on_gaugings_imported(self, keys: Values) -> None:
        """Put the imported gaugings in the table in place of this import's earlier rows, and keep the other rows."""
        old = self._imported
        self._imported = gaugings_in(keys["data"]) if keys["data"] else ()
        was_empty = not self.model.gaugings
        self._gaugings = self._gaugings.changed(**keys)
        self.model.replace_import(old, self._imported)
        if was_empty:
            self.model.set_unit(measured_flow_unit(self.session.study))

    def _update_gaugings(self, keys: Values) -> None:
        self._gaugings = self._gaugings.changed(**keys)
        self.session.page_memory.update(gauged_km2=self._gaugings.area_km2, gaugings_unit=self.model.unit)
        self.session.edit_gaugings(self._gaugings if self._gaugings.rows else None, self.model.draft)
        self._refresh_origin()

    def _refresh_origin(self) -> None:
        """Say where the gaugings came from. The assessment's copy of them has its notes in the current language."""
        answer = self.session.answer
        gaugings = (answer and answer.study.gaugings) or self._gaugings
        self.table.origin.set_text(" ".join(origin_lines(gaugings)) if gaugings.data else "")
