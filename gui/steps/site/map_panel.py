"""The panel that holds the map, its tools and its notes, or a drop zone while there is no map."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING
import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QRadioButton, QWidget
from engine.core import Array, InputError, _
from engine.study import NO_WALKS, Study, Terrain
from engine.study.from_map import area_notices, with_terrain
from engine.terrain.dem_files import DEM_SUFFIXES
from engine.terrain.dem_grid import DemGrid
from engine.terrain.map_files import ARCHIVE_SUFFIXES
from engine.terrain.positions import Position
from engine.terrain.projection import CRS_KEY
from engine.terrain.route import Fixes
from engine.terrain.shape_files import EXPORT_FORMATS, SHAPE_SUFFIXES, write_shapes
from engine.terrain.site_map import Relief, SiteMap, make_relief
from engine.views import site_map as map_views
from ...state.session import Session
from ...state.step_order import site_notices
from ...widgets.combo_boxes import ComboBox
from ...widgets.dialogs import files_to_open, save_file
from ...widgets.primitives import LineEdit, PlainLabel, WidgetSlot, button, column, make_frame, row, scroll_area
from ...widgets.sketch import Sketch
from ..common.drawings import SITE_DRAWING
from ..common.file_import.panel import FileDropMixin
from .map_edits import MapEdit, add_map_files, change_layout, place_point, redelineate, starts_with_canal
from .move_notes import MoveNotesPanel
from .suggestions import SuggestionsPanel

if TYPE_CHECKING:
    from .map_view import MapView


class MapPanel(FileDropMixin, QWidget):
    edited = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(acceptDrops=True)
        self.session = session
        self.view: MapView | None = None
        self._shown_map: SiteMap | None = None
        self._paths: Sequence[Path] = ()
        self._points: tuple[tuple[str, Position], ...] = ()
        self._walked: Fixes = ()
        self.problem, self.tile_advice = PlainLabel(role="error", visible=False), PlainLabel(role="strong")
        self.description, self.notices = PlainLabel(), PlainLabel(role="caution")
        self.summary = PlainLabel(role="strong")
        self._pointer_label = PlainLabel(role="quiet", wrap=False, minimumWidth=1)
        self._view_holder = WidgetSlot()
        self.tools = {key: QRadioButton(_(marker.title)) for key, marker in map_views.MARKERS.items()}
        self.tools["intake"].setChecked(True)
        self.crs = LineEdit(placeholderText="EPSG:32616")
        self.crs.setAccessibleName(_("Projection"))
        self.crs.returnPressed.connect(self._read_again)
        self.points = ComboBox(accessibleName=_("Use a point from the file…"), visible=False, activated=self._use_point)
        read_button = button(_("Read it again"), self._read_again)
        self._projection_row = make_frame(row(PlainLabel(_("Projection")), (self.crs, 1), read_button), visible=False)
        self.canal = QCheckBox(_("With a canal"))
        self.canal.clicked.connect(lambda is_on: self._change_layout(canal=is_on))
        self.suggestions = SuggestionsPanel(session, self.commit, self._show_error)
        self.suggestions.changed.connect(self._show_suggestions)
        self.suggest_button = button(_("Suggest layouts"), self._suggest)
        self.controls = self._build_controls()
        self._drop_zone, self._map_area = self._build_drop_zone(), self._build_map_area()
        self.track_button = button("", lambda: self._read_again(take_track=True), "link", visible=False)
        self.track_note, self.moves = PlainLabel(role="caution", visible=False), MoveNotesPanel(session, self.commit)
        titles = {"canal_track": _("Use the track as the canal"), "penstock_track": _("Use the track as the penstock")}
        self.walk_buttons = [button(titles[key], partial(self._use_walk, key), "link", visible=False) for key in titles]
        tracks = row(self.track_button, *self.walk_buttons, None)
        above = self.problem, self._projection_row, self.points, tracks, self.track_note
        self.setLayout(column(*above, (self._drop_zone, 1), (self._map_area, 1), spacing=4))
        self.refresh()

    def _build_drop_zone(self) -> QWidget:
        advice = _(
            "Drop an elevation model (DEM) here, and Headrace outlines the catchment. You can also drop an "
            "outline or GPS points. With no file, trace the ridges on a contour map, and type the area."
        )
        browse_row = row(button(_("Choose map files…"), self._browse), None)
        parts = PlainLabel(advice, "quiet"), self.tile_advice, browse_row, (Sketch(SITE_DRAWING), 1)
        return make_frame(column(*parts, margins=(16, 12)), "drop")

    def _build_controls(self) -> QWidget:
        """Return the tools, which the page puts beside the map so that the map has the full height."""
        self._remove_button = button(_("Remove the point"), lambda: self.place(self._selected_point, None), "link")
        self._forget_walks = button(_("Drop the walked routes"), partial(self._change_layout, **NO_WALKS), "link")
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        for number, tool in enumerate((*self.tools.values(), self.canal)):
            tool.toggled.connect(self._update_remove_button)
            grid.addWidget(tool, *divmod(number, 2))
        prompt = row(PlainLabel(_("Click to place:"), "strong", wrap=False), None, self._remove_button)
        parts = prompt, grid, row(self._forget_walks, None), self.suggest_button
        return make_frame(column(*parts, spacing=4, margins=(10, 6)), "card")

    def _build_map_area(self) -> QWidget:
        self._zoom_button = button(_("Zoom"), self._toggle_zoom, "link", toolTip=_("To the layout or the catchment."))
        links = (
            self._zoom_button,
            button(_("Add files…"), self._browse, "link"),
            button(_("Export…"), self._export_shapes, "link"),
            button(_("Remove the map"), lambda: self._start_edit(lambda: MapEdit(Terrain())), "link"),
        )
        self._text_area = scroll_area(self.summary, self.notices, self.description, spacing=0)
        self._text_area.setFixedHeight(5 * self.fontMetrics().lineSpacing())
        below = row((self._pointer_label, 1), *links), self._text_area, (self.suggestions, 1)
        return make_frame(column((self._view_holder, 1), *below, spacing=2))

    @property
    def _selected_point(self) -> str:
        return next((key for key, tool in self.tools.items() if tool.isChecked()), "intake")

    @property
    def _terrain(self) -> Terrain:
        return self.session.study.terrain or Terrain()

    def _update_remove_button(self) -> None:
        self._remove_button.setVisible(bool(getattr(self._terrain, self._selected_point, None)))

    def _browse(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in (*DEM_SUFFIXES, *ARCHIVE_SUFFIXES, *SHAPE_SUFFIXES))
        self.load_files(files_to_open(self, _("Choose map files…"), _("Map") + f" ({patterns});;* (*)"))

    def load_files(self, paths: Sequence[str | Path], crs: str | None = None, take_track: bool = False) -> None:
        """Add these elevation models, outlines or GPS points to the map in the background, in the projection `crs`."""
        if paths:
            self._paths = list(map(Path, paths))
            for link in (self.track_button, *self.walk_buttons):
                link.hide()
            self.track_note.set_text("")
            self._start_edit(partial(add_map_files, self.session.study, self._paths, crs, take_track), "files")

    def _read_again(self, take_track: bool = False) -> None:
        """Read the last files again, in the typed projection. With `take_track`, a GPS track becomes the outline."""
        self.load_files(self._paths, self.crs.text().strip() or None, take_track)

    def place(self, key: str, position: Position | None) -> None:
        with_canal = starts_with_canal(self.session.study, self.session.new_plant)
        self._start_edit(partial(place_point, self.session.study, key, position, with_canal))

    def _change_layout(self, **keys: object) -> None:
        self._start_edit(partial(change_layout, self.session.study, **keys))

    def _use_walk(self, key: str) -> None:
        self._change_layout(**{key: self._walked}, **({"canal": True, "forebay": None} if key == "canal_track" else {}))

    def _suggest(self) -> None:
        self.problem.set_text("")
        self.suggestions.search()

    def _show_suggestions(self) -> None:
        self._text_area.setVisible(not self.suggestions.layouts)
        self.refresh()
        if self.view and self.suggestions.layouts:
            self.view.zoom_to_points(map_views.route_degrees(self.suggestions.studies.values()))

    def _toggle_zoom(self) -> None:
        if self.view and self._shown_map and self._shown_map.outline:
            if self.view.shows_well(np.vstack(self._shown_map.outline.rings)):
                self.view.zoom_to_points(map_views.route_degrees([self.session.study]))
            else:
                self.view.show_relief(self._shown_map.relief)
                self.view.zoom_to(self._shown_map.relief.grid)

    def _use_point(self, index: int) -> None:
        """Move the selected marker to the imported point at this index of the list. Index 0 is only the prompt."""
        if index:
            self.place(self._selected_point, self._points[index - 1][1])

    def follow_study(self) -> None:
        """Lay the map out again if the site's position or the canal's slope is no longer the one that it used."""
        study, terrain = self.session.study, self._terrain
        position, site_map = study.site.position, study.site_map
        is_current = site_map and site_map.catchment and site_map.catchment.asked == position
        if site_map and site_map.route and site_map.route.forebay_station:
            is_current = is_current and site_map.route.canal_slope == terrain.waypoints(study.plant).canal_slope
        if site_map and site_map.delineator and position and not is_current:
            self._start_edit(lambda: MapEdit(redelineate(study, terrain, position)))

    def _start_edit(self, work: Callable[[], MapEdit], kind: str = "points") -> None:
        """Run an edit in the background. A move of a point is ignored while files are read, as they would undo it."""
        if kind == "files" or (self, "files") not in self.session.runner.tasks:
            self.session.runner.drop((self, "points"))
            title = _("Working on the map…")
            self.session.runner.start((self, kind), title, lambda progress: work(), self._apply_edit, self._show_error)

    def _apply_edit(self, edit: MapEdit) -> None:
        """Store the edit's terrain and intake in the study, and show its problem, track and points to choose from."""
        study = self.session.study
        if edit.intake:
            study = study.changed(site=study.site.changed(**edit.intake._asdict()))
        self.problem.set_text(edit.problem)
        self._projection_row.hide()
        self.commit(with_terrain(study, edit.terrain, self.session.new_plant))
        if edit.track_note:
            self.track_note.set_text(edit.track_note)
        if edit.walked:
            self._walked = edit.walked
            for link in self.walk_buttons:
                link.show()
        if edit.track_km2:
            self.track_button.setText(_("Use the track as the outline ({area:.3g} km²)").format(area=edit.track_km2))
            self.track_button.show()
        if edit.points:
            self._points = edit.points
            self.points.clear()
            self.points.addItem(_("Use a point from the file…"))
            self.points.addItems([f"{name} ({position})".strip() for name, position in edit.points])
            self.points.show()
        if len(edit.points) == 1 and (self._selected_point != "intake" or not study.site.position):
            self._use_point(1)
        elif not edit.problem:
            self.follow_study()

    def commit(self, study: Study) -> None:
        """Store and show this study. An action on the map may also change the plant and the measured flows."""
        self.session.edit(**{name: getattr(study, name) for name in {"terrain", *self.session.changed_tables(study)}})
        self.refresh()
        self.edited.emit()

    def _show_error(self, error: InputError) -> None:
        self.problem.set_text(str(error))
        self._projection_row.setVisible(error.key == CRS_KEY)
        self.refresh()

    def refresh(self) -> None:
        """Bring the map, its sentences and the advice on tiles up to date with the study."""
        study, site_map = self.session.study, self.session.study.site_map
        position = study.site.position
        has_position_warning = any(notice.key == "site.latitude" for notice in site_notices(study))
        self.tile_advice.set_text(map_views.tile_advice(position) if position and not has_position_warning else "")
        self.moves.refresh()
        shown, hidden = (self._map_area, self._drop_zone) if site_map else (self._drop_zone, self._map_area)
        hidden.hide()
        shown.show()
        if self.controls.parentWidget():  # With no parent yet, it would open as a window.
            self.controls.setVisible(bool(site_map))
        if site_map is not self._shown_map:
            self._show_map(site_map)
        if not (site_map and self.view):
            return
        self.view.show_study(study, self.suggestions.studies or map_views.other_options(study))
        terrain = self._terrain
        has_canal = (
            site_map.route.forebay_station if site_map.route else starts_with_canal(study, self.session.new_plant)
        )
        self.canal.setChecked(bool(has_canal))
        self.suggest_button.setEnabled(bool(site_map.catchment))
        self._forget_walks.setVisible(bool(terrain.canal_track or terrain.penstock_track))
        self._zoom_button.setVisible(bool(site_map.route))
        description = " ".join([*map_views.map_sentences(study), map_views.unused_head_sentence(study)]).strip()
        self.summary.set_text(map_views.route_summary(study))
        self.description.set_text(description or _("Click the intake. Drag to move the map, and scroll to zoom."))
        notices = *(site_map.route.notices if site_map.route else ()), *area_notices(study)
        self.notices.set_text("\n".join(notice.text for notice in notices))
        self._update_remove_button()

    def _show_map(self, site_map: SiteMap | None) -> None:
        """Show this map, building a new view if its elevation model has changed, or clear the view."""
        self._shown_map = site_map
        if not site_map:
            self.view = None
            self._view_holder.set_widget(None)
            return
        ground = site_map.delineator.grid if site_map.delineator else site_map.relief.grid
        if not (self.view and self.view.ground is ground):
            self.view = self._build_view(ground)
        elif not (degrees := self._subject()).size or self.view.shows_well(degrees):
            return
        self.view.show_relief(site_map.relief)
        if site_map.route:
            self.view.zoom_to_points(self._subject())
        else:
            self.view.zoom_to(site_map.relief.grid)

    def _subject(self) -> Array:
        """Return the latitudes and longitudes that the map must show: the layouts, or else the catchment."""
        study, site_map = self.session.study, self._shown_map
        if site_map and site_map.route:
            return map_views.route_degrees([study, *self.suggestions.studies.values()])
        return np.vstack(site_map.outline.rings) if site_map and site_map.outline else np.empty((0, 2))

    def _build_view(self, ground: DemGrid) -> "MapView":
        from .map_view import MapView  # pyqtgraph is slow to import, and only a site with a map needs it

        view = MapView(ground)
        view.clicked.connect(lambda position: self.place(self._selected_point, position))
        view.dragged.connect(self.place)
        view.hovered.connect(self._pointer_label.setText)
        view.view_settled.connect(self._refine_relief)
        self._view_holder.set_widget(view)
        return view

    def _refine_relief(self) -> None:
        """Shade the part of the grid that is in view, as finely as the screen can show."""
        view, site_map = self.view, self._shown_map
        if not (view and site_map and site_map.delineator and view.visible_window.cell_count):
            return
        window = view.visible_window
        work = partial(make_relief, view.ground, window, site_map.delineator.cached_routing(window))

        def show_relief(relief: Relief) -> None:
            if view is self.view:
                view.show_relief(relief)

        title = _("Working on the map…")
        self.session.runner.start((self, "relief"), title, lambda progress: work(), show_relief, self._show_error)

    def _export_shapes(self) -> None:
        study = self.session.study
        others = map_views.other_options(study) | self.suggestions.studies
        shapes = map_views.shapes_with_layouts(map_views.map_shapes(study), others)
        write = partial(write_shapes, shapes, name=study.site.name)
        save_file(self, _("Export…"), study.site.name or _("Catchment"), EXPORT_FORMATS, write)
