"""The choice of a regional method's region, and the dialog in which one is built, inspected and saved."""

from functools import partial
from pathlib import Path
from typing import cast
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget
from engine.core import InputError, _
from engine.importing.common.reading import Question
from engine.methods.shared import needs
from engine.methods.shared.regional.diagnostics import region_diagnostics, validation_summary
from engine.methods.shared.regional.site_parameters import attributes_needed, region_for
from engine.regions.basins import blank_table
from engine.regions.own_region import BuiltRegion, build_region
from engine.storage.regions import REGION_SUFFIX, open_region, save_region
from engine.study import PUBLISHED, Region, RegionalMethod, Site, published_region
from ...help.window import help_button
from ...plots.gallery import Gallery
from ...state.session import Session
from ...state.tasks import TaskRunner
from ...widgets import dialogs
from ...widgets.combo_boxes import ComboBox
from ...widgets.fields import form_fields, with_label
from ...widgets.form import Form
from ...widgets.primitives import PlainLabel, WidgetSlot, button, column, make_frame, message_panel, row, scroll_area
from ..common.blank_sheets import save_blank_sheet

LABEL_WIDTH = 200


class RegionDialog(QDialog):
    """A dialog that shows the region that it is given, or builds one if it is given none."""

    def __init__(self, parent: QWidget, runner: TaskRunner, method: RegionalMethod, region: Region | None) -> None:
        super().__init__(parent)
        self._runner, self._method, self.region = runner, method, region
        self._content = WidgetSlot()
        save_blank = partial(save_blank_sheet, self, _("Gauged catchments"), partial(blank_table, method))
        self.blank_button = button(_("Save a blank table…"), save_blank)
        self.browse_button = button(_("Choose the table…"), self._on_browse_clicked)
        self.save_button = button(_("Save the region…"), self._on_save_clicked)
        self.use_button = button(_("Use this region"), self.accept, "primary")
        left_buttons = help_button(self, "methods/regions.md"), self.blank_button, self.browse_button
        buttons = row(*left_buttons, None, self.save_button, self.use_button, button(_("Close"), self.reject))
        self.setLayout(column((self._content, 1), buttons, spacing=12, margins=(16, 12)))
        self.setWindowTitle(str(region.title) if region else _("Build a region"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(parent.window().size() * 0.85)
        self.finished.connect(lambda: runner.drop(self))
        if region:
            for push_button in (self.blank_button, self.browse_button, self.use_button):
                push_button.hide()
            self._show_region(BuiltRegion(region, ()))
        else:
            advice = _(
                "A region is built from five or more gauged catchments near the site. List them in a "
                "spreadsheet, one in each row, with their area and any other attributes, and with either a "
                "flow file or the curve's parameters for each. Start from the blank table, then choose it "
                "here."
            )
            self._set_content(message_panel(advice))

    def _set_content(self, widget: QWidget, region: Region | None = None) -> None:
        self.region = region
        self._content.set_widget(widget)
        for push_button in (self.save_button, self.use_button):
            push_button.setEnabled(region is not None)

    def _on_browse_clicked(self) -> None:
        if paths := dialogs.files_to_open(self, _("Choose the table of catchments"), _("All files") + " (*)"):
            self._start_building(paths[0])

    def _start_building(self, path: Path, decimal: str | None = None) -> None:
        title = _("Building the region…")
        self._set_content(message_panel(title))
        work = partial(build_region, path, self._method, "", decimal)
        self._runner.start(self, title, work, self._show_region, partial(self._on_build_failed, path))

    def _on_build_failed(self, path: Path, error: InputError) -> None:
        if isinstance(error, Question):
            answers = (button(text, partial(self._start_building, path, mark)) for mark, text in error.choices.items())
            self._set_content(message_panel(error.prompt, *answers))
        else:
            self._set_content(message_panel(str(error), button(_("Try again"), partial(self._start_building, path))))

    def _show_region(self, built: BuiltRegion) -> None:
        summary = PlainLabel(validation_summary(built.region) or str(built.region.validity), "lead")
        layout = column(summary, (Gallery(*region_diagnostics(built.region)), 1))
        if built.notes:
            notes = scroll_area(*(PlainLabel(note, "caution") for note in built.notes), spacing=2)
            notes.setFixedHeight(80)
            layout.addWidget(notes)
        self._set_content(make_frame(layout), built.region)

    def _on_save_clicked(self) -> None:
        if self.region:
            file_types = {REGION_SUFFIX: _("Headrace region")}
            dialogs.save_file(self, _("Save as"), self.region.name, file_types, partial(save_region, self.region))


class RegionPanel(QWidget):
    def __init__(self, session: Session, method: RegionalMethod) -> None:
        super().__init__()
        self._session, self._method = session, method
        self._region: Region | None = None  # the study's, if it is for this method
        self._regions_by_key: dict[str | None, Region | None] = {None: None}
        self._regions_by_key |= {key: region for key in PUBLISHED if (region := published_region(key)).method == method}
        self.regions = ComboBox(accessibleName=_("Region"))
        self._validity, self.attributes = PlainLabel(role="quiet"), WidgetSlot()
        self.regions.activated.connect(lambda index: self._select_region(list(self._regions_by_key)[index]))
        self.build_button = button(_("Build a region…"), lambda: self._open_dialog(None), "link")
        self.load_button = button(_("Load a region…"), self._on_load_clicked, "link")
        self.view_button = button(_("See this region…"), lambda: self._open_dialog(self._region), "link")
        title = PlainLabel(_("Region"))
        title.setFixedWidth(LABEL_WIDTH)
        links = row(self.build_button, self.load_button, self.view_button, None, spacing=16)
        region_row = row(title, (self.regions, 1), spacing=4)
        self.setLayout(column(region_row, self._validity, links, self.attributes, spacing=4))
        self.refresh()

    def refresh(self) -> None:
        """Show the study's region and attributes, which other steps may have changed."""
        study = self._session.study
        region = self._region = region_for(study, self._method)
        has_record = not needs.flow_record(study)
        if region:
            self._regions_by_key[study.method.region] = region
        no_region = _("None: fit the flow record") if has_record else _("None chosen")
        self.regions.clear()
        self.regions.addItems([str(listed.title) if listed else no_region for listed in self._regions_by_key.values()])
        self.regions.setCurrentIndex(list(self._regions_by_key).index(study.method.region) if region else 0)
        hint = _("A region is valid only where it was fitted. Anywhere else, build one from gauged catchments nearby.")
        self._validity.setText(str(region.validity) if region else hint)
        self.view_button.setEnabled(region is not None)
        if has_record and not region:
            self.attributes.set_widget(None)
        elif not (isinstance(self.attributes.current_widget, Form) and self.attributes.current_widget.problem()):
            keys = attributes_needed(study, self._method)
            fields = [with_label(field, advanced=False) for field in form_fields(Site) if field.key in keys]
            form = Form(fields, study.site, self._session.edit_site, label_width=LABEL_WIDTH, with_help=False)
            self.attributes.set_widget(form)

    def _select_region(self, key: str | None) -> None:
        own_region = None if key in PUBLISHED else self._regions_by_key[key]
        choice = self._session.study.method.changed(name=self._method, region=key, own_region=own_region)
        self._session.edit(method=choice)
        self.attributes.set_widget(None)
        self.refresh()

    def _add_region(self, region: Region) -> None:
        key = region.name + REGION_SUFFIX
        self._regions_by_key[key] = region
        self._select_region(key)

    def _on_load_clicked(self) -> None:
        """Ask for a region's file and choose that region, or warn if it cannot be used."""
        wrong_method = _("That region is for the other regional method. Choose that method, then load it.")
        if paths := dialogs.files_to_open(self, _("Load a region"), _("Headrace region") + f" (*{REGION_SUFFIX})"):
            try:
                region = open_region(paths[0])
                if region.method != self._method:
                    raise InputError(wrong_method)
            except InputError as error:
                dialogs.show_warning(self, error)
            else:
                self._add_region(region)

    def _open_dialog(self, region: Region | None) -> None:
        dialog = RegionDialog(self, self._session.runner, self._method, region)
        dialog.accepted.connect(lambda: self._add_region(cast(Region, dialog.region)))
        dialog.open()
