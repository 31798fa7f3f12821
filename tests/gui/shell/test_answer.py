"""The verdict comes first, leads to the field at fault, and is never shown as fresh when it is not."""

import re
import pytest
from PySide6.QtWidgets import QLabel, QTabWidget
from engine.study import Study


def words_on(widget):
    return [label.text() for label in widget.findChildren(QLabel) if label.isVisible()]


def marked(wizard):
    return [name for name, one in wizard.step_list.buttons.items() if one.accessibleDescription()]


@pytest.fixture
def slipped(user, quick_study):
    """The area of 4.2 km² was typed in hectares."""
    user.wizard.load(quick_study.changed(site=quick_study.site.changed(area_km2=420.0)), None, "site")
    return user


def test_a_slip_marks_every_figure_and_leads_to_its_field(slipped, wizard, qtbot):
    page, panel = slipped.go_to("scheme"), wizard.step_list.answer
    figures = re.findall("<b>(.*?)</b>", panel.figures.text()) + [label.text() for label in page.key_figures.figures]
    assert len(figures) >= 7
    assert all(figure.endswith("?") for figure in figures)
    assert ("Check" in words_on(panel), "site" in marked(wizard)) == (True, True)
    slipped.click("Show the cause")
    assert (wizard.step, wizard.focusWidget()) == ("site", wizard.page.form.editors["area_km2"].box)
    assert wizard.session.answer.verdict.text in words_on(wizard.frame)
    slipped.type(wizard.page.form, "area_km2", "4.2")
    assert "Out of date" in words_on(panel)
    qtbot.waitUntil(lambda: wizard.session.answer is not None)  # with no click
    assert "site" not in marked(wizard)
    assert not any("?" in figure for figure in re.findall("<b>(.*?)</b>", panel.figures.text()))


def test_a_field_in_a_closed_fold_is_reached(opened, wizard):
    wizard.show_field("site.curve_number")
    box = wizard.page.form.editors["curve_number"].box
    assert (box.isVisible(), wizard.focusWidget()) == (True, box)


def test_the_prices_are_reached(opened, wizard):
    opened.go_to("curve")
    wizard.show_field("plant.money")
    assert (wizard.step, wizard.focusWidget()) == ("costs", wizard.page.form.editors["price_per_kwh"].box)


@pytest.mark.parametrize("step", ["curve", "scheme", "costs"])
def test_results_stay_greyed_until_the_new_ones_come(opened, wizard, step):
    assert opened.go_to(step).findChild(QTabWidget).count() <= 4
    wizard.session.edit_site({"area_km2": 4.5})
    page = wizard.page
    [tabs] = [one for one in page.findChildren(QTabWidget) if one.isVisible()]
    assert (page.shown, page.overlay.isVisible(), tabs.isEnabled()) == (None, True, False)
    opened.wait()
    assert (page.shown is not None, page.overlay.isVisible(), page.content.isEnabled()) == (True, False, True)


def test_inputs_that_give_no_answer_leave_no_figures(opened, wizard):
    opened.go_to("curve")
    opened.type(opened.go_to("site").form, "area_km2", "")
    opened.go_to("curve")
    assert words_on(wizard.step_list.answer) == ["No answer"]
    assert not any("L/s" in text for text in words_on(wizard))


def test_no_figure_is_clipped_in_spanish_at_150_percent(user, wizard):
    """A large river with several machines has the longest figures."""
    wizard.switch_language("es")
    plant = {"gross_head_m": 60.0, "turbine": "crossflow", "units": 2}
    wizard.load(Study(flow={"constant_m3s": 12.5}, plant=plant), None, "site")
    wizard.resize(910, 450)
    page = user.go_to("scheme")
    user.let_lay_out()
    assert page.key_figures.figures[0].text().strip("¿?") == "2 × Michell-Banki"
    assert wizard.width() == 910
    for label in page.key_figures.figures:
        assert label.visibleRegion().boundingRect().width() >= label.sizeHint().width(), label.text()
    panel = wizard.step_list.answer
    assert (panel.horizontalScrollBar().maximum(), panel.verticalScrollBar().maximum()) == (0, 0)
