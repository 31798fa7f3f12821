"""The page for the site's position, catchment area and other attributes, beside its map."""

from contextlib import suppress
from typing import cast
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from engine.core import InputError, _
from engine.study.from_map import map_values, with_terrain
from engine.study.moves import MEASURED_TABLES, with_site_typed
from engine.study.site import Site
from engine.terrain.positions import parse_position
from ...state.session import Session
from ...state.step_order import site_notices
from ...widgets.editors import LineEditor
from ...widgets.fields import form_fields
from ...widgets.form import ERROR_DELAY_MS, Form, Values
from ...widgets.primitives import PlainLabel, button, column, row, scroll_area
from ..common.options import OptionBar
from ..common.page import Page
from .map_panel import MapPanel

MAX_ANGLE_LENGTH = 16  # in characters; a longer text was meant as a whole position


class SitePage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        fold_title = _("Attributes for a regional curve")
        self._shown_site = session.study.site
        self._study_before_typing = session.study  # so that a half-typed position leaves no trace
        self.form = Form(form_fields(Site), self._shown_site, self._commit, label_width=110, fold_title=fold_title)
        self.position_warning, self.elevation_warning = PlainLabel(role="error"), PlainLabel(role="caution")
        self.form.add_below("longitude", self.position_warning)
        self.form.add_below("elevation_m", self.elevation_warning)
        self.map = MapPanel(session)
        self.map.edited.connect(self._on_map_edited)
        self._typing_timer = QTimer(self, singleShot=True, interval=ERROR_DELAY_MS)
        self._typing_timer.timeout.connect(self._follow_position)
        for key in ("latitude", "longitude"):
            editor = cast(LineEditor, self.form.editors[key])
            editor.box.textEdited.connect(self._split_pasted_position)
            editor.finished.connect(self._on_position_finished)
        self.map_area_button = button(_("Use the map's area"), self._use_map_area, "link")
        caption = _("No records? Go straight to the method")
        self.no_data_button = button(caption, lambda: self.step_requested.emit("method"), "link")
        side = scroll_area(self.form, row(self.map_area_button, None), row(self.no_data_button, None))
        both = row((column((side, 1), self.map.moves, self.map.controls), 1), (self.map, 2), spacing=12)
        self.setLayout(column(OptionBar(session), (both, 1), spacing=4, margins=(0, 8)))
        self._show_changes()

    def _commit(self, values: Values) -> None:
        """Store the form's site in the study, with any changes that a new position makes to other tables."""
        site, tables = Site(**values), {}
        if site.position != self._shown_site.position:
            study = with_site_typed(self._study_before_typing, site)
            changed_names = self.session.changed_tables(study) & {"terrain", *MEASURED_TABLES}
            tables = {name: getattr(study, name) for name in changed_names}
            self._typing_timer.start()
        self.session.edit(site=site, **tables)
        self._shown_site = site
        self.map.refresh()
        self._show_changes()

    def _on_map_edited(self) -> None:
        self._study_before_typing = self.session.study
        self._show_changes()

    def _split_pasted_position(self, text: str) -> None:
        if text.strip() == QApplication.clipboard().text().strip():
            self._split_position(cast(LineEditor, self.sender().parent()))

    def _on_position_finished(self) -> None:
        self._split_position(cast(LineEditor, self.sender()))
        if self._typing_timer.isActive():
            self._follow_position()

    def _follow_position(self) -> None:
        self._typing_timer.stop()
        self.map.follow_study()
        self._show_notices()

    def _show_notices(self) -> None:
        notices = [] if self._typing_timer.isActive() else site_notices(self.session.study)
        self.position_warning.set_text(" ".join(notice.text for notice in notices if notice.key == "site.latitude"))
        self.elevation_warning.set_text(" ".join(notice.text for notice in notices if notice.key == "site.elevation_m"))

    def _split_position(self, editor: LineEditor) -> None:
        """Fill both the latitude and the longitude if this editor holds a whole position."""
        with suppress(InputError):
            editor.value()
            return
        try:
            position = parse_position(editor.box.text())
        except InputError as error:
            if len(editor.box.text()) > MAX_ANGLE_LENGTH:
                self.form.errors[editor.field.key].set_text(str(error))
            return
        self.form.editors["latitude"].set_value(round(position.latitude, 7))
        self.form.enter("longitude", round(position.longitude, 7))

    def _show_changes(self) -> None:
        """Update only the fields that the map changed, since the user may be typing in another."""
        study = self.session.study
        for key, value in study.site:
            if value != getattr(self._shown_site, key) and key in self.form.editors:
                self.form.editors[key].set_value(value)
        has_changed = study.site != self._shown_site
        self._shown_site = study.site
        if has_changed and self.form.problem():
            self.form.check()
        self.map_area_button.setVisible(map_values(study.site_map).get("area_km2") not in (None, study.site.area_km2))
        self._show_notices()

    def _use_map_area(self) -> None:
        study = self.session.study
        if study.terrain:
            self.map.commit(with_terrain(study.changed(site=study.site.changed(area_km2=None)), study.terrain))

    def enter(self) -> None:
        self._study_before_typing = self.session.study
        if not self.form.problem():
            self._shown_site = self.session.study.site
            self.form.set_values(self._shown_site)  # the Rain and Method steps edit the site too
        self.map.refresh()
        self.map.follow_study()
        self._show_notices()
        self.form.editors["name"].setFocus()
