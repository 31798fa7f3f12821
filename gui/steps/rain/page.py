"""The page for the rain, and for evaporation and temperature if the user has them."""

from enum import IntEnum
from functools import partial
from PySide6.QtWidgets import QWidget
from engine.core import Chart, _
from engine.records import Records, gauge_names
from engine.records.evaporation import estimate_note
from engine.records.prepare import gauge_with_temperatures, prepare_climate
from engine.records.satellite import SatelliteDownload, satellite_download
from engine.storage.sources import temperatures_beside
from engine.study.climate import RainGauge, Temperature
from engine.views.records import rain_alone, seasons_chart
from ...plots.chart import ChartView
from ...state.session import Session
from ...widgets import dialogs
from ...widgets.containers import radio_buttons
from ...widgets.fields import setting_keys
from ...widgets.form import Values
from ...widgets.primitives import PlainLabel, WidgetSlot, button, dispose_widget, escape_mnemonics, make_frame, row
from ..common.file_import.panel import ImportPanel
from ..common.records_page import RecordsPage
from ..common.verdict import satellite_links
from .tabs import AnnualRainTab, EvaporationTab, NormalsTab, TemperatureTab

MAX_FORM_HEIGHT = 200  # of the tabs, while the monthly chart is below them
QWIDGETSIZE_MAX = 2**24 - 1  # Qt's value for no maximum


class Option(IntEnum):
    """The forms in which the rain can be given, in the order of their radio buttons."""

    FILE, NORMALS, YEARLY, NOTHING = range(4)


class RainPage(RecordsPage):
    """A page on which each option remembers its input, and the study holds that of the selected one."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, prepare_climate)
        study = session.study
        self._option = self._initial_option()
        self._gauges_by_option: dict[Option, tuple[RainGauge, ...]] = session.page_memory.setdefault("rain", {})
        files = tuple(gauge for gauge in study.rain if not gauge.monthly_mm)
        if self._option is Option.NORMALS:
            self._gauges_by_option[Option.NORMALS] = tuple(gauge for gauge in study.rain if gauge.monthly_mm)
        if self._option is Option.FILE or files:
            self._gauges_by_option[Option.FILE] = files
        elif self._option is not Option.NOTHING:  # satellite rain that is not in the study has been undone
            remembered = self._gauges_by_option.get(Option.FILE, ())
            self._gauges_by_option[Option.FILE] = tuple(gauge for gauge in remembered if not gauge.is_satellite)
        self._added_to_typed: set[ImportPanel] = set()  # files that were added while typed rain was selected
        self.gauges: dict[ImportPanel, RainGauge | None] = {}
        self.normals = NormalsTab(self._gauges_by_option.get(Option.NORMALS, ()), self._commit_rain)
        self.yearly = AnnualRainTab(study.site, self.session.edit_site)
        self._no_rain = PlainLabel(role="lead", margin=12)
        self._seasons_chart: Chart | None = None
        self.seasons, self.satellite = WidgetSlot(), WidgetSlot()
        self.evaporation, self.temperature = EvaporationTab(session), TemperatureTab(session)
        tabs = {_("Monthly means"): self.normals, _("Annual rain"): self.yearly, _("Rain"): self._no_rain}
        self.insert_tabs(tabs | {_("Evaporation"): self.evaporation, _("Temperature"): self.temperature})
        self.add_button = button("", self._on_add_clicked, "link")
        self.tabs.setCornerWidget(self.add_button)
        for gauge in self._gauges_by_option.get(Option.FILE) or (None,):
            panel = self._add_panel(gauge)
            if files and self._option is not Option.FILE:
                self._added_to_typed.add(panel)

        titles = _("A file"), _("Twelve monthly means"), _("One yearly figure"), _("Nothing")
        self.radio_buttons = radio_buttons(self, titles, lambda index: self._on_option_clicked(Option(index)))
        self.pet_note = PlainLabel(role="quiet")
        caption = _("Give evaporation or temperature (optional)")
        self.weather_button = button(caption, lambda: self.show_field("pet"), "link")
        self.page_layout.insertLayout(0, row(*self.radio_buttons, None, spacing=20))
        caption = _("Use the temperatures in this file too")
        self.use_temperatures_button = button(caption, self._read_temperatures, "link", visible=False)
        self.page_layout.insertWidget(2, self.seasons, 1)
        self.page_layout.addWidget(self.satellite)
        self.page_layout.addLayout(row((self.pet_note, 1), self.use_temperatures_button, self.weather_button))
        self.tabs.currentChanged.connect(self._place_seasons_chart)
        self._show_weather_tabs(bool(study.pet or study.temperature or session.page_memory.get("weather_unfolded")))
        self._refresh_tabs()
        self.tabs.setCurrentWidget(self._tabs_in_use()[0])

    @property
    def selected_gauges(self) -> tuple[RainGauge, ...]:
        """The rain gauges that the selected option puts in the study: its files, then any typed monthly means."""
        files = tuple(filter(None, (self.gauges[panel] for panel in self._panels_in_use())))
        return (*files, *self.normals.gauges) if self._option is Option.NORMALS else files

    def enter(self) -> None:
        site = self.session.study.site  # the Site and Method steps edit the yearly figure too
        if not self.yearly.form.problem():
            self.yearly.form.set_values(site)
        if self._option is Option.NOTHING and site.mean_rain_mm:
            self._option = Option.YEARLY
        self._refresh_tabs()
        super().enter()

    def widget_for_key(self, key: str) -> QWidget | None:
        if weather := {"pet": self.evaporation, "temperature": self.temperature}.get(key.partition(".")[0]):
            self._show_weather_tabs(True)
            return weather
        return self.yearly if key == "site.mean_rain_mm" else self._tabs_in_use()[0]

    def _panels_in_use(self) -> list[ImportPanel]:
        """Return the import panels that count. Satellite rain counts beside typed rain, which sets its amounts."""
        if self._option is Option.FILE:
            return list(self.gauges)
        if self._option is Option.NOTHING:
            return []
        satellites = {panel for panel, gauge in self.gauges.items() if gauge and gauge.is_satellite}
        return [panel for panel in self.gauges if panel in satellites | self._added_to_typed]

    def _tabs_in_use(self) -> list[QWidget]:
        """Return the selected option's tabs, its main one first. A yearly figure counts beside any other rain."""
        main_tabs = {Option.NORMALS: self.normals, Option.YEARLY: self.yearly, Option.NOTHING: self._no_rain}
        yearly = self.yearly if self.session.study.site.mean_rain_mm else None
        return list(dict.fromkeys(filter(None, (main_tabs.get(self._option), *self._panels_in_use(), yearly))))

    def _initial_option(self) -> Option:
        study = self.session.study
        if any(gauge.monthly_mm for gauge in study.rain):
            return Option.NORMALS
        if study.site.mean_rain_mm and all(gauge.is_satellite for gauge in study.rain):
            return Option.YEARLY
        return Option.FILE if study.rain else self.session.page_memory.get("rain_option", Option.FILE)

    def _on_option_clicked(self, option: Option) -> None:
        """Put this option's rain in the study. A yearly figure that no longer applies is remembered."""
        site, memory = self.session.study.site, self.session.page_memory
        if option is not Option.YEARLY and (option is Option.NOTHING or self._option is Option.YEARLY):
            memory["mean_rain_mm"] = site.mean_rain_mm or memory.get("mean_rain_mm")
            site = site.changed(mean_rain_mm=None)
        elif option is Option.YEARLY and not site.mean_rain_mm:
            site = site.changed(mean_rain_mm=memory.pop("mean_rain_mm", None))
        self._option = option
        self.yearly.form.set_values(site)
        self.session.edit(rain=self.selected_gauges, site=site)
        self._refresh_tabs()
        self.tabs.setCurrentWidget(self._tabs_in_use()[0])
        if option is Option.YEARLY:
            self.yearly.form.editors["mean_rain_mm"].setFocus()
        elif option is Option.NORMALS:
            self.normals.form.editors["monthly_mm"].setFocus()

    def _refresh_tabs(self) -> None:
        self.session.page_memory["rain_option"] = self._option
        self.radio_buttons[self._option].setChecked(True)
        in_use = self._tabs_in_use()
        for tab in (*self.gauges, self.normals, self.yearly, self._no_rain):
            self._set_tab_visible(tab, tab in in_use)
        is_file = self._option is Option.FILE
        self.add_button.setText(_("Add another gauge, or satellite rain") if is_file else _("Add satellite rain"))
        self.add_button.setVisible(self._option is not Option.NOTHING)

    def _set_tab_visible(self, tab: QWidget, visible: bool) -> None:
        """Show or hide a tab. A hidden tab is also disabled, so that invalid input in it blocks nothing."""
        self.tabs.setTabEnabled(self.tabs.indexOf(tab), visible)
        self.tabs.setTabVisible(self.tabs.indexOf(tab), visible)

    def _show_weather_tabs(self, visible: bool) -> None:
        self.session.page_memory["weather_unfolded"] = visible
        for tab in (self.evaporation, self.temperature):
            self._set_tab_visible(tab, visible)
        self.weather_button.setHidden(visible)

    def _commit_rain(self) -> None:
        self._gauges_by_option[Option.FILE] = tuple(filter(None, self.gauges.values()))
        self._gauges_by_option[Option.NORMALS] = self.normals.gauges
        self.session.edit(rain=self.selected_gauges)

    def _add_panel(self, gauge: RainGauge | None) -> ImportPanel:

        def commit(keys: Values) -> None:
            self._on_gauge_imported(panel, RainGauge(**keys) if keys["data"] else None)

        invitation = _("Drop a file of rain here, from a gauge or a satellite: daily, ten-day or monthly.")
        settings = [key for key in setting_keys(RainGauge) if key != "monthly_mm"]
        panel = ImportPanel(self.session.runner, RainGauge, gauge, commit, invitation, *settings)
        self.tabs.insertTab(len(self.gauges), panel, "")
        self.gauges[panel] = gauge
        panel.failed.connect(self._place_seasons_chart)
        self._refresh_tab_titles()
        return panel

    def _on_add_clicked(self) -> None:
        empty = next((panel for panel, gauge in self.gauges.items() if gauge is None), None) or self._add_panel(None)
        if self._option is not Option.FILE:
            self._added_to_typed.add(empty)
            empty.settings.enter("source", "satellite")
        self._refresh_tabs()
        self.tabs.setCurrentWidget(empty)

    def _on_gauge_imported(self, panel: ImportPanel, gauge: RainGauge | None) -> None:
        """Store this panel's rain gauge in the study. None removes it, and its tab too unless it is the only one."""
        self.gauges[panel] = gauge
        if self._option is not Option.FILE:
            self._added_to_typed.add(panel)
        self._commit_rain()
        if gauge is None and len(self.gauges) > 1:
            del self.gauges[panel]
            self.tabs.removeTab(self.tabs.indexOf(panel))
            self.tabs.setCurrentWidget(self._tabs_in_use()[0])
            self.session.runner.drop_within(panel)
            dispose_widget(panel)
        self._refresh_tab_titles()
        self._place_seasons_chart()

    def _refresh_tab_titles(self) -> None:
        for index, name in enumerate(gauge_names([gauge or RainGauge() for gauge in self.gauges.values()])):
            self.tabs.setTabText(index, escape_mnemonics(name[:24]))

    def _read_temperatures(self) -> None:
        if gauge := gauge_with_temperatures(self.session.study):
            key, warn = self.use_temperatures_button, partial(dialogs.show_warning, self)
            runner = self.session.runner
            runner.start(key, _("Reading…"), lambda progress: temperatures_beside(gauge), self._use_temperatures, warn)

    def _use_temperatures(self, temperature: Temperature) -> None:
        self.session.edit(temperature=temperature)
        old, self.temperature = self.temperature, TemperatureTab(self.session)
        self.tabs.insertTab(self.tabs.indexOf(old), self.temperature, _("Temperature"))
        self.tabs.removeTab(self.tabs.indexOf(old))
        dispose_widget(old)
        self._show_weather_tabs(True)
        self.use_temperatures_button.hide()

    def _place_seasons_chart(self) -> None:
        """Put the monthly chart below a form or an empty tab, or beside the plot of a file."""
        chart, tab = self._seasons_chart, self.tabs.currentWidget()
        holder = self.seasons if tab in (self.normals, self.yearly, self._no_rain) else None
        if isinstance(tab, ImportPanel) and not tab.imported.error:
            holder = tab.preview.side_chart if self.gauges.get(tab) else self.seasons
        if chart and holder is not self.seasons:
            chart = rain_alone(chart)
        self.tabs.setMaximumHeight(MAX_FORM_HEIGHT if chart and holder is self.seasons else QWIDGETSIZE_MAX)
        for candidate in (self.seasons, *(panel.preview.side_chart for panel in self.gauges)):
            candidate.show_or_hide(ChartView(chart) if chart and candidate is holder else None)

    def _offer_satellite_rain(self, download: SatelliteDownload | None) -> None:
        advice = _(
            "Daily satellite rain for this site is free, and reduces the uncertainty most if it covers the days of the "
            "gaugings. Where there is internet, download it from NASA POWER and add the file here."
        )
        offer = row((PlainLabel(advice), 1), satellite_links(download), margins=(10, 2)) if download else None
        self.satellite.show_or_hide(make_frame(offer, "card") if offer else None)

    def show_checks(self, records: Records) -> None:
        """Show the checked records' warnings, monthly charts, offer of satellite rain and note on evaporation."""
        super().show_checks(records)
        study = self.session.study
        seasons = seasons_chart(records)
        self.evaporation.seasons.set_widget(ChartView(seasons) if seasons else None)
        self._seasons_chart = seasons if records.atlas or records.rainfall.has_seasons or records.climate else None
        self._place_seasons_chart()
        self._offer_satellite_rain(satellite_download(study, records))
        self.use_temperatures_button.setVisible(gauge_with_temperatures(study) is not None)
        locate = _("Give the latitude and the longitude on the Site step, and the built-in atlas will supply the rain.")
        flows_only = _("The result will then be based on the flow measurements of the next step.")
        no_atlas = locate if study.site.atlas else flows_only
        self._no_rain.setText(_("The built-in climate atlas will then supply the rain.") if records.atlas else no_atlas)
        note = estimate_note(records, study.site.elevation_m)
        lacks_pet = records.monthly_pet_mm_per_day is None
        hint = _("Evaporation is estimated once the latitude is given, on the Site step.") if lacks_pet else ""
        self.pet_note.set_text(note.text if note else hint)
