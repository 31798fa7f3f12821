"""The Rain step: the gauges, evaporation and temperature."""

from engine.exhibits import Chart
from engine.i18n import _
from engine.records.evaporation import has_evaporation
from engine.records.prepare import prepare_climate
from engine.records.records import Records
from engine.study.climate import RainGauge

from ..importing.panel import ImportPanel
from ..session import Session
from ..widgets.fields import own_keys
from ..widgets.form import Values
from ..widgets.parts import button, discard, literal
from .evaporation import EvaporationTab
from .records import RecordsPage
from .temperature import TemperatureTab

LONGEST_TAB = 24


class RainPage(RecordsPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session, prepare_climate)
        self.gauges: dict[ImportPanel, RainGauge | None] = {}
        self.evaporation, self.temperature = EvaporationTab(session), TemperatureTab(session)
        self.tabs.insertTab(0, self.evaporation, _("Evaporation"))
        self.tabs.insertTab(1, self.temperature, _("Temperature"))
        self.add = button(_("Add another rain gauge"), self._add_empty, "link")
        self.tabs.setCornerWidget(self.add)
        for gauge in session.study.rain or (None,):
            self._add(gauge)
        self.tabs.setCurrentIndex(0)
        self._evaporation_asked = False

    def _add(self, gauge: RainGauge | None) -> ImportPanel:
        def commit(keys: Values) -> None:
            self._commit(panel, RainGauge(**keys) if keys["data"] else None)

        invitation = _("Drop a file of rain here: daily, ten-day or monthly.")
        panel = ImportPanel(self.session.runner, RainGauge, gauge, commit, invitation, own_keys(RainGauge))
        self.tabs.insertTab(len(self.gauges), panel, "")
        self.gauges[panel] = gauge
        self._name_tabs()
        return panel

    def _add_empty(self) -> None:
        empty = next((panel for panel, gauge in self.gauges.items() if gauge is None), None)
        self.tabs.setCurrentWidget(empty or self._add(None))

    def _commit(self, panel: ImportPanel, gauge: RainGauge | None) -> None:
        self.gauges[panel] = gauge
        self.session.edit(rain=tuple(filter(None, self.gauges.values())))
        if gauge is None and len(self.gauges) > 1:
            del self.gauges[panel]
            self.tabs.removeTab(self.tabs.indexOf(panel))
            self.tabs.setCurrentIndex(0)
            panel.forget()
            discard(panel)
        self._name_tabs()

    def _name_tabs(self) -> None:
        for index, gauge in enumerate(self.gauges.values()):
            usual = _("Rain gauge {number}").format(number=index + 1) if len(self.gauges) > 1 else _("Rain gauge")
            self.tabs.setTabText(index, literal(gauge.name[:LONGEST_TAB]) if gauge and gauge.name else usual)

    def show_findings(self, records: Records) -> None:
        super().show_findings(records)
        by_month = (one for one in records.exhibits if isinstance(one, Chart) and one.x.categories)
        self.evaporation.show_seasons(next(by_month, None))

    def ask_for_more(self) -> bool:
        study = self.session.study
        if not study.rain or has_evaporation(study) or self._evaporation_asked:
            return False
        self._evaporation_asked = True
        self.tabs.setCurrentWidget(self.evaporation)
        return True
