from engine.study import Study
from gui.widgets.primitives import PlainLabel


def test_typing_a_weirs_width_gives_the_walls_with_no_new_run_and_can_be_undone(opened):
    page, session = opened.go_to("curve"), opened.wizard.session
    form, estimate = page.flood_panel.form, session.answer.estimate
    form.set_expanded(True)
    opened.type(form, "design_peak_m3s", "124")
    opened.type(form, "weir_width_m", "10,0")
    assert page.flood_panel.form is form
    assert session.answer.estimate is estimate
    assert "4.0 m above the crest, and the walls 4.5 m" in page.flood_panel.answer.text()
    session.restore(session.study.changed(flood={}), None)
    assert session.answer.flood.wall_height_m is None
    assert page.flood_panel.form.editors["weir_width_m"].value() is None


def test_a_flood_warning_reaches_a_warnings_tab_that_was_already_seen(opened):
    page = opened.go_to("curve")
    for index in (3, 0):
        page.tabs.setCurrentIndex(index)
    page.flood_panel.form.set_expanded(True)
    opened.type(page.flood_panel.form, "marks_slope", "0.02")
    [notice] = opened.wizard.session.answer.flood.notices
    page.tabs.setCurrentIndex(3)
    assert any(notice.text in label.text() for label in page.tabs.currentWidget().findChildren(PlainLabel))


def test_the_weirs_width_can_be_typed_with_no_area(user, wizard):
    wizard.load(Study(flow={"constant_m3s": 0.1}, flood={"return_years": 50}), None, "curve")
    user.type(user.go_to("curve").flood_panel.form, "weir_width_m", "8")
    assert (wizard.session.study.flood.weir_width_m, wizard.session.study.flood.return_years) == (8, 50)


def test_with_no_area_a_flood_of_ones_own_gives_the_walls(user, wizard):
    wizard.load(Study(flow={"constant_m3s": 0.1}, flood={"weir_width_m": 10.0}), None, "curve")
    panel = user.go_to("curve").flood_panel
    user.type(panel.form, "design_peak_m3s", "124")
    assert "the walls 4.5 m" in panel.answer.text()
    user.type(panel.form, "design_peak_m3s", "")
    assert (panel.answer.text(), "Give the catchment area" in panel.basis.text()) == ("", True)
