import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from engine.study.options import option_names
from engine.terrain.positions import Position
from engine.terrain.shape_files import Shapes, read_shapes, write_shapes
from engine.views.site_map import map_points
from tests import made_up_ground as made


def click_cell(user, view, cell):
    user.let_lay_out()
    x, y = view.to_metres(np.array([made.position_of(cell)]))
    pixel = view.mapFromScene(view.box.mapViewToScene(QPointF(x[0], y[0])))
    user.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=pixel)
    user.wait()


def test_from_a_grid_to_an_area_and_a_head(opened, tmp_path):
    wizard, page = opened.wizard, opened.go_to("site")
    wizard.session.edit(plant=None)
    opened.type(page.form, "area_km2", "")
    opened.type(page.form, "longitude", "10")
    opened.type(page.form, "latitude", "10")
    opened.choose("Choose map files…", made.write_geotiff(tmp_path / "a.tif", made.walled_valley()))
    assert "outside the elevation model" in page.map.problem.text()
    click_cell(opened, page.map.view, made.INTAKE)
    assert float(page.form.editors["area_km2"].box.text()) == pytest.approx(made.BASIN_KM2, rel=0.03)
    page.map.tools["powerhouse"].click()
    click_cell(opened, page.map.view, (152, 100))
    assert wizard.session.study.plant.gross_head_m > 100
    assert wizard.session.study.plant.residual_rule == "mean"  # as in any new plant
    opened.save("Export…", tmp_path / "a.kml")
    assert [name for name, _point in read_shapes(tmp_path / "a.kml").points] == ["Intake", "Powerhouse", "Forebay"]

    opened.type(page.form, "area_km2", "3")
    assert "the map gives" in page.map.notices.text()
    opened.click("Use the map's area")
    assert wizard.session.study.site.area_km2 == pytest.approx(made.BASIN_KM2, rel=0.03)

    plant = opened.go_to("scheme")
    assert "head is from the map" in plant.map_notes.label.text()
    opened.type(plant.form, "gross_head_m", "99")
    assert "head is from the map" not in plant.map_notes.label.text()
    opened.type(plant.form, "gross_head_m", "40")
    assert "but the map gives" in plant.map_notes.label.text()
    opened.click("Confirm the head as surveyed")
    opened.wait()
    assert "but the map gives" not in plant.map_notes.label.text()
    assert not any("but the map gives 1" in notice.text for notice in wizard.session.assessment.notices)


def test_gaugings_stay_behind_a_typed_position_with_no_map(opened):
    session, page = opened.wizard.session, opened.go_to("site")
    opened.type(page.form, "latitude", "13.136")
    opened.type(page.form, "longitude", "-85.736")
    assert session.study.gaugings.area_km2 is None
    first_km2 = session.study.site.area_km2
    opened.go_to("flows")
    opened.go_to("site")
    opened.type(page.form, "area_km2", "4.5")
    opened.type(page.form, "latitude", "13.15")
    opened.type(page.form, "longitude", "-85.73")
    assert "scaled from there to the intake's 4.5" in page.map.moves.places[0].label.text()
    opened.go_to("flows").model.edited.emit()  # as after any edit of the table
    assert session.study.gaugings.area_km2 == first_km2
    opened.go_to("site")
    opened.click("The first point was a mistake")
    assert (session.study.gaugings.area_km2, page.map.moves.places[0].isVisible()) == (None, False)


def test_gaugings_stay_behind_a_moved_intake_unless_that_was_a_mistake(opened, tmp_path):
    session, page = opened.wizard.session, opened.go_to("site")
    opened.type(page.form, "area_km2", "")
    opened.choose("Choose map files…", made.write_geotiff(tmp_path / "a.tif", made.walled_valley()))
    click_cell(opened, page.map.view, (139, 100))
    first_km2 = session.study.site.area_km2
    assert session.study.gaugings.area_km2 is None
    opened.go_to("flows")
    click_cell(opened, opened.go_to("site").map.view, made.UPSTREAM)
    assert session.study.site.area_km2 < 0.6 * first_km2
    assert "before the intake was moved" in page.map.moves.places[0].label.text()
    opened.go_to("flows").model.edited.emit()  # as after any edit of the table
    assert session.study.gaugings.area_km2 == first_km2
    opened.go_to("site")
    opened.click("Confirm the head as surveyed")
    assert (session.study.gaugings.area_km2, page.map.moves.head.isVisible()) == (first_km2, False)
    opened.click("The first point was a mistake")
    assert (session.study.gaugings.area_km2, page.map.moves.places[0].isVisible()) == (None, False)
    opened.wizard.undo.undo()
    assert session.study.gaugings.area_km2 == first_km2


def test_a_track_that_comes_with_waypoints_is_the_outline_only_if_the_user_says_so(user, tmp_path):
    page, corners = user.go_to("site"), [(0, 0), (0, 0.02), (0.02, 0.02), (0.02, 0), (0.001, 0)]
    track = "".join('<trkpt lat="{}" lon="{}"/>'.format(*corner) for corner in corners)
    (tmp_path / "a.gpx").write_text(f'<gpx><wpt lat="0.001" lon="0"/><trk><trkseg>{track}</trkseg></trk></gpx>')
    user.choose("Choose map files…", tmp_path / "a.gpx")
    assert (page.session.study.site.position, page.session.study.site.area_km2) == ((0.001, 0), None)
    user.click("Use the track as the outline (4.92 km²)")
    assert page.session.study.site.area_km2 == pytest.approx(2.2264 * 2.2115, rel=1e-3)


def test_positions_are_typed_as_a_gps_shows_them(opened):
    page = opened.go_to("site")
    opened.type(page.form, "latitude", "13.136 N")
    opened.type(page.form, "longitude", "85 44.16 O")
    assert opened.wizard.session.study.site.position == pytest.approx((13.136, -85.736))
    assert "N13W086" in page.map.tile_advice.text()
    opened.type(page.form, "latitude", "31N 500000 0")
    page.form.editors["latitude"].box.editingFinished.emit()
    assert (opened.wizard.session.study.site.position, page.form.problem()) == ((0, 3), "")


def test_a_point_from_a_file_places_the_intake_and_undo_takes_it_back(user, tmp_path):
    page = user.go_to("site")
    (tmp_path / "a.gpx").write_text('<gpx><wpt lat="{}" lon="{}"/></gpx>'.format(*made.position_of(made.INTAKE)))
    user.choose("Choose map files…", tmp_path / "a.gpx", made.write_geotiff(tmp_path / "a.tif", made.walled_valley()))
    assert page.session.study.site.area_km2 == pytest.approx(made.BASIN_KM2, rel=0.03)
    user.wizard.undo.undo()
    assert (user.wizard.session.study.site.area_km2, user.wizard.page.map.view is None) == (None, False)


def test_a_position_at_sea_is_pointed_out_where_it_is_typed(user):
    page, step = user.go_to("site"), user.wizard.step_list.buttons["site"]
    for key, text in (("area_km2", "7"), ("latitude", "-28.2"), ("longitude", "83.9")):
        user.type(page.form, key, text)
    assert not page.position_warning.isVisible()  # while it may be unfinished
    user.qtbot.waitUntil(page.position_warning.isVisible)
    assert "is at sea" in page.position_warning.text()
    assert ("is at sea" in step.accessibleDescription(), page.map.tile_advice.text()) == (True, "")
    user.type(page.form, "latitude", "28.2")
    assert (page.position_warning.text(), step.accessibleDescription()) == ("", "")
    assert "N28E083" in page.map.tile_advice.text()


def test_a_line_that_makes_no_outline_is_not_passed_over_in_silence(user, tmp_path):
    track = '<trk><trkseg><trkpt lat="0" lon="0"/><trkpt lat="0" lon="0.1"/></trkseg></trk>'
    (tmp_path / "a.gpx").write_text(f'<gpx><wpt lat="0.001" lon="0"/>{track}</gpx>')
    page = user.go_to("site")
    user.choose("Choose map files…", tmp_path / "a.gpx")
    assert page.map.track_note.isVisible()
    assert "does not go round" in page.map.track_note.text()


def steep_valley_page(opened, tmp_path):
    """Return the Site step of a study with no plant, on the made-up valley, with an intake above its steep reach."""
    page = opened.go_to("site")
    opened.wizard.session.edit(plant=None)
    opened.type(page.form, "area_km2", "")
    opened.choose("Choose map files…", made.write_geotiff(tmp_path / "a.tif", made.valley_with_steep_reach()))
    page.map.place("intake", Position(*made.position_of((138, 60))))
    opened.wait()
    return page


def test_the_map_lays_out_a_canal_a_line_and_a_walked_route(opened, tmp_path):
    page, session = steep_valley_page(opened, tmp_path), opened.wizard.session
    for tool, cell in (("powerhouse", made.STEEP_FOOT), ("line_end", (161, 55))):
        page.map.tools[tool].click()
        click_cell(opened, page.map.view, cell)
    assert session.study.plant.canal.length_m > 400
    assert session.study.plant.line.length_km == pytest.approx(0.18, abs=0.05)
    for column in (50, 70):
        page.map.view.dragged.emit("forebay", Position(*made.position_of((160, column))))
        opened.wait()
        assert map_points(session.study)["forebay"].metres_to(Position(*made.position_of((160, column)))) < 60
    page.map.canal.click()
    opened.wait()
    assert session.study.plant.canal is None
    assert session.study.plant.penstock_length_m > 600

    walk = np.array([made.position_of(cell) for cell in ((139, 60), (150, 65), (155, 68))])
    write_shapes(Shapes(None, (), (("Walk", walk),)), tmp_path / "walk.kml")
    opened.choose("Add files…", tmp_path / "walk.kml")
    opened.click("Use the track as the canal")
    opened.wait()
    assert map_points(session.study)["forebay"] == pytest.approx(walk[-1], abs=1e-5)
    assert opened.go_to("scheme").plant.scheme.settings.canal.length_m == session.study.plant.canal.length_m


def test_one_click_makes_a_suggestion_the_scheme_and_the_next_an_option(opened, tmp_path):
    page, session = steep_valley_page(opened, tmp_path), opened.wizard.session
    opened.click("Suggest layouts")
    opened.wait()
    first = page.map.suggestions.layouts[0]
    for add_button in page.map.suggestions.add_buttons[:2]:
        add_button.click()
    assert option_names(session.study) == ["Suggestion 1", "Suggestion 2"]
    assert page.map.suggestions.layouts
    opened.type(page.form, "name", "Another name")
    assert not page.map.suggestions.layouts  # They would bring the old name back.
    assert opened.go_to("scheme").plant.energy.mean_mwh == pytest.approx(first.plant.energy.mean_mwh)


def test_a_clicked_intake_stays_beside_the_click_and_leaves_a_walked_route_behind(opened, tmp_path):
    page, session = steep_valley_page(opened, tmp_path), opened.wizard.session
    page.map.place("powerhouse", Position(*made.position_of((170, 60))))
    opened.wait()
    walk = tuple(made.position_of(cell) for cell in ((138, 60), (150, 65), (158, 69)))
    session.edit(terrain=session.study.terrain.changed(canal_track=walk))
    page.map.place("intake", Position(*made.position_of((159, 61))))  # Snapping would take the tributary below it.
    opened.wait()
    assert map_points(session.study)["intake"].metres_to(Position(*made.position_of((159, 60)))) < 1
    assert session.study.terrain.canal_track == ()
    assert "is dropped" in page.map.track_note.text()


@pytest.mark.parametrize("by_suggestion", [False, True])
def test_a_village_that_is_typed_before_the_head_reaches_the_maps_plant(opened, tmp_path, by_suggestion):
    page, session = steep_valley_page(opened, tmp_path), opened.wizard.session
    opened.type(opened.go_to("scheme").form, "households", "60")
    opened.go_to("site")
    if by_suggestion:
        opened.click("Suggest layouts")
        opened.wait()
        page.map.suggestions.add_buttons[0].click()
    else:
        page.map.place("powerhouse", Position(*made.position_of(made.STEEP_FOOT)))
    opened.wait()
    mapped, scheme = session.study.plant, opened.go_to("scheme")
    assert not scheme.form.problem()
    assert scheme.form.editors["length_m"].value() == mapped.canal.length_m
    assert 12 <= scheme.plant.scheme.rated_kw < 13.5


def place_powerhouse(opened):
    opened.go_to("site").map.place("powerhouse", Position(*made.position_of(made.STEEP_FOOT)))
    opened.wait()
    return opened.wizard.session.study.plant


def test_only_what_was_accepted_before_the_head_reaches_the_maps_plant(opened, tmp_path):
    steep_valley_page(opened, tmp_path)
    form = opened.go_to("scheme").form
    for key, text in {"households": "60", "penstock_length_m": "620", "line_loss_pct": "7"}.items():
        opened.type(form, key, text)
    assert "gross head" in form.problem()
    usual_watts = form.editors["watts_per_household"].value()
    opened.type(form, "watts_per_household", "1,200")
    plant = place_powerhouse(opened)
    assert (plant.demand.households, plant.demand.watts_per_household) == (60, usual_watts)
    assert (plant.penstock_length_m, plant.canal, plant.line_loss_pct) == (620, None, 7)


def test_a_village_typed_before_the_head_outdates_suggestions_and_shows_after_undo(opened, tmp_path):
    page = steep_valley_page(opened, tmp_path)
    opened.click("Suggest layouts")
    opened.wait()
    assert page.map.suggestions.layouts
    form = opened.go_to("scheme").form
    opened.type(form, "households", "60")
    assert not page.map.suggestions.layouts
    opened.type(form, "gross_head_m", "50")
    opened.undo()
    editors = opened.go_to("scheme").form.editors
    assert (editors["households"].value(), editors["gross_head_m"].value()) == (60, None)
    opened.undo()
    form = opened.go_to("scheme").form
    assert (form.editors["households"].value(), form.problem()) == (None, "")
    assert place_powerhouse(opened).demand is None


def test_a_refused_head_gives_way_to_the_maps(opened, tmp_path):
    steep_valley_page(opened, tmp_path)
    form = opened.go_to("scheme").form
    opened.type(form, "households", "60")
    form.reveal()
    opened.wait()
    assert form.editors["gross_head_m"].isAncestorOf(form.focusWidget())
    opened.type(form, "gross_head_m", "1,200")
    plant = place_powerhouse(opened)
    assert (plant.gross_head_m, plant.demand.households) == (pytest.approx(120, abs=13), 60)
