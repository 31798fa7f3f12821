"""Options in the wizard: adding, editing, choosing, comparing and reporting them."""

import pytest
from PySide6.QtWidgets import QLineEdit, QMessageBox, QTableView
from engine import assess as pipeline
from engine.storage import make_study
from engine.study.options import option_names
from engine.terrain.positions import Position
from engine.views.options import options_table
from tests import made_up_ground as made
from tests.gui.shell.test_changes import panel_text

FLOW = {"monthly_m3s": [0.2, 0.15, 0.1, 0.08, 0.12, 0.3, 0.5, 0.6, 0.5, 0.4, 0.3, 0.25]}  # made up
PLANT = {"gross_head_m": 68, "penstock_length_m": 410, "supply": "grid"}
UPPER = {"name": "Upper", "site": {"area_km2": 6}, "plant": {"gross_head_m": 90}}


def open_with(user, *options):
    study = make_study({"site": {"area_km2": 8}, "flow": FLOW, "plant": PLANT, "option": options})
    user.wizard.load(study, None, "scheme")
    user.wait()
    return user.wizard.session


def choose(user, index):
    user.wizard.page.option_bar.names.activated.emit(index)


def compared(user, heading):
    """The cells under this heading in the table that the page shows."""
    [grid] = (grid for grid in user.wizard.page.findChildren(QTableView) if grid.isVisible())
    table = grid.model().table
    return [row[[column.title for column in table.columns].index(heading)] for row in table.rows]


def test_a_copy_is_edited_compared_renamed_and_removed_and_all_is_undone(user):
    session = open_with(user)
    first, mean_m3s = session.study, session.answer.estimate.mean_flow_m3s
    assert not user.wizard.page.option_bar.isVisible()
    user.click("Add an option")
    user.fill(gross_head_m="90")
    user.go_to("site")
    user.fill(area_km2="6", latitude="13.1", longitude="-85.7")
    user.go_to("scheme")
    assert session.answer.estimate.mean_flow_m3s == pytest.approx(mean_m3s * 6 / 8)
    user.click("Rename…")
    user.qtbot.keyClicks(user.window.findChild(QLineEdit), "<b>Upper</b>\r")
    user.click("Compare the options")
    assert compared(user, "Option") == ["1. Main scheme", "2. <b>Upper</b> (chosen)"]
    assert (compared(user, "Gross head"), compared(user, "Area")) == ([68, 90], [8, 6])
    user.click("Remove")
    assert session.study.changed(chosen={}) == first
    assert user.wizard.page.form.editors["gross_head_m"].isVisible()
    user.undo()
    assert (user.wizard.step, option_names(session.study)) == ("scheme", ["Main scheme", "<b>Upper</b>"])
    assert user.wizard.page.form.editors["gross_head_m"].value() == 90
    while user.wizard.undo.history.undo_stack:
        user.undo()
    assert session.study == first


def test_switching_works_nothing_out_again_and_a_drag_leaves_the_options_alone(user, monkeypatch):
    session = open_with(user, UPPER)
    first = session.assessment.plant
    user.qtbot.waitUntil(lambda: bool(session.options))  # after a pause, unasked
    plans, plan = [], pipeline.plan
    monkeypatch.setattr(pipeline, "plan", lambda settings, *args: plans.append(settings) or plan(settings, *args))
    for index, head_m in ((1, 90), (0, 68)):
        choose(user, index)
        assert not user.wizard.runner.tasks
        assert user.wizard.page.form.editors["gross_head_m"].value() == head_m
    assert (session.assessment.plant, plans) == (first, [])
    user.wizard.page.form.enter("design_flow_m3s", 0.1)
    user.click("Compare the options")
    assert [settings.gross_head_m for settings in plans] == [68]


def test_a_copy_whose_intake_is_moved_on_the_map_leaves_the_first_and_the_flows_in_place(user, tmp_path):
    terrain = {"file": made.write_geotiff(tmp_path / "a.tif", made.walled_valley())}
    terrain["powerhouse"] = made.position_of(made.POWERHOUSE)
    site = Position(*made.position_of(made.INTAKE))._asdict()
    user.wizard.load(make_study({"site": site, "terrain": terrain, "flow": FLOW}), None, "scheme")
    user.wait()
    session = user.wizard.session
    first, first_m3s = session.study, session.answer.estimate.mean_flow_m3s
    user.click("Add an option")
    user.go_to("site").map.place("intake", Position(*made.position_of(made.UPSTREAM)))
    user.wait()
    user.go_to("scheme")
    user.click("Compare the options")
    assert compared(user, "Gross head") == [590 - 460, 600 + 2 * 39 - 460]
    first_km2, upper_km2 = compared(user, "Area")
    assert session.answer.estimate.mean_flow_m3s == pytest.approx(first_m3s * upper_km2 / first_km2)
    choose(user, 0)
    assert session.study.changed(option=(), chosen={}) == first


def test_invalid_input_is_not_carried_into_another_option(user):
    session = open_with(user, UPPER)
    user.fill(penstock_length_m="500", gross_head_m="high")
    choose(user, 1)
    user.wait()
    assert (session.study.plant.gross_head_m, session.study.plant.penstock_length_m) == (90, 410)
    assert not user.wizard.page.faulty_input()


def test_the_report_waits_for_the_options_and_they_follow_a_shared_edit(user):
    open_with(user, UPPER)
    user.go_to("costs")
    user.fill(sale_price_per_kwh="0.2")
    page = user.go_to("report")
    assert [result.plant.terms.money.sale_price_per_kwh for result in page.shown.options] == [0.2, 0.2]


def test_a_cancelled_comparison_says_so_in_its_rows(user):
    open_with(user, UPPER)
    user.wizard.page.compare_button.click()
    user.wizard.runner.cancel()
    assert compared(user, "Verdict")[1].endswith("*")
    assert "No. 2: The work was cancelled" in options_table(user.wizard.session.options).caption


def test_an_option_that_cannot_be_chosen_can_be_removed(user, dialogs):
    session = open_with(user, {"name": "Broken", "plant": {"canal": {"lining": "earth"}}})
    for answer, count in ((QMessageBox.StandardButton.No, 1), (QMessageBox.StandardButton.Yes, 0)):
        dialogs.answer = answer
        choose(user, 1)
        assert (len(session.study.option), user.wizard.page.option_bar.names.currentIndex()) == (count, 0)
    assert "plant.canal.length_m" in dialogs.said[0]


@pytest.mark.parametrize("name", ["Upper", "Option 2"])
def test_a_new_option_does_not_take_the_baseline_of_one_that_was_removed(user, name):
    open_with(user, UPPER | {"name": name})
    choose(user, 1)
    user.click("Remove")
    user.undo()
    user.wait()
    user.fill(gross_head_m="95")
    assert "since opening" in panel_text(user.wizard)
    user.click("Remove")
    user.click("Add an option")
    assert "since opening" not in panel_text(user.wizard)


def test_a_typed_area_leaves_a_note_whose_link_takes_the_flows_along(user):
    session = open_with(user, UPPER)
    mean_m3s, page = session.answer.estimate.mean_flow_m3s, user.go_to("site")
    for area_km2, is_noted in (("4", True), ("8", False), ("16", True)):
        user.fill(area_km2=area_km2)
        assert ("measured where the catchment is 8 km²" in user.words()) == is_noted
    user.fill(latitude="13.1", longitude="-85.7")
    user.click("The first area was a mistake")
    assert not any(note.isVisible() for note in page.map.moves.places)
    user.go_to("scheme")
    assert session.answer.estimate.mean_flow_m3s == pytest.approx(mean_m3s)


def test_a_copy_of_a_fixed_design_is_free_and_its_known_mean_flow_follows_its_area(user):
    session = open_with(user)
    session.edit_site({"mean_flow_m3s": 0.4})
    user.go_to("scheme")
    user.click("Keep this design")
    user.click("Add an option")
    assert session.study.plant.design_flow_m3s is None
    page = user.go_to("site")
    user.fill(area_km2="14", name="Lower")
    assert [session.study.site.mean_flow_m3s, page.form.editors["mean_flow_m3s"].value()] == pytest.approx([0.7] * 2)
