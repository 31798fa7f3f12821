"""The answer beside the steps shows its change since the study was opened, and its links fix and free the design."""

import pytest
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QLabel
from engine.storage import open_study
from engine.study import Study

# A made-up spring. 0.1 m3/s gives 9.81 x 0.1 x 100 m x 0.5 = 49.05 kW.
SPRING = Study(flow={"constant_m3s": 0.2}, plant={"gross_head_m": 100.0, "efficiency": 0.5, "head_loss_pct": 0.0})


def panel_text(wizard):
    labels = [label for label in wizard.step_list.answer.findChildren(QLabel) if label.isVisible()]
    texts = (QTextDocumentFragment.fromHtml(label.text()).toPlainText() for label in labels)
    return " ".join(" ".join(texts).replace("\N{WORD JOINER}", "").split())


@pytest.fixture
def resized(user, wizard):
    """The flow was doubled before the first run, and no step of results was visited."""
    wizard.load(SPRING, None, "site")
    wizard.session.edit(flow={"constant_m3s": 0.4})
    wizard.session.calculate()
    user.wait()
    return user


def test_the_baseline_outlasts_save_language_and_undo_but_not_another_study(resized, wizard, tmp_path):
    for words in ("Resized since opening", "Mean flow 200 → 400 L/s", "Rated power 98.1 → 196 kW"):
        assert words in panel_text(wizard)
    resized.dialogs.save = tmp_path / "spring.headrace"
    assert wizard.files.save()
    wizard.switch_language("es")
    resized.wait()
    assert "Pot. nominal 98.1 → 196 kW" in panel_text(wizard)
    wizard.switch_language("en")
    resized.undo()
    resized.go_to("curve")
    assert ("98.1 kW" in panel_text(wizard), "→" in panel_text(wizard)) == (True, False)
    wizard.files.open(tmp_path / "spring.headrace")
    resized.wait()
    resized.go_to("curve")
    assert ("196 kW" in panel_text(wizard), "→" in panel_text(wizard)) == (True, False)


def test_a_study_that_had_no_answer_shows_no_change(user, wizard):
    wizard.load(Study(plant=SPRING.plant), None, "site")
    wizard.session.edit(flow=SPRING.flow)
    user.go_to("curve")
    assert ("98.1 kW" in panel_text(wizard), "→" in panel_text(wizard)) == (True, False)


@pytest.mark.parametrize("step", ["site", "scheme", "costs", "report"])
def test_one_click_fixes_the_plant_as_it_was_and_one_frees_it(resized, wizard, step):
    resized.go_to("scheme")
    resized.go_to(step)
    resized.click("Keep it as it was")
    assert all(words in panel_text(wizard) for words in ("Rated power 98.1 kW", "The design is fixed.", "Changed"))
    assert resized.go_to("scheme").form.editors["design_flow_m3s"].value() == 0.2
    resized.click("Free the design")
    assert (wizard.session.study.plant, wizard.page.form.editors["design_flow_m3s"].value()) == (SPRING.plant, None)
    resized.undo()
    assert "The design is fixed." in panel_text(wizard)
    resized.undo()
    assert (wizard.step, wizard.session.study.plant) == (step, SPRING.plant)


def test_what_is_typed_into_a_fixed_design_stays_when_it_is_freed(user, wizard):
    user.open_plant("scheme", penstock_material="hdpe", canal={"length_m": 500.0}, line={"length_km": 1.0})
    settings = wizard.session.study.plant
    user.click("Keep this design")
    user.fill(availability_pct="90")
    assert "The design is fixed." in panel_text(wizard)
    user.click("Recommend the design flow again")
    assert "Some sizes are fixed." in panel_text(wizard)
    user.fill(design_flow_m3s="150")
    user.click_part("canal")
    user.fill(length_m="", gross_head_m="70")
    user.click("Free the design")
    typed = {"availability_pct": 90.0, "design_flow_m3s": 0.15, "canal": None, "gross_head_m": 70.0}
    assert wizard.session.study.plant == settings.changed(**typed)


@pytest.mark.parametrize("language", ["en", "es"])
def test_every_figure_can_change_and_stay_in_view_even_while_out_of_date(user, wizard, example_path, language):
    wizard.switch_language(language)
    study = open_study(example_path)
    wizard.load(study, None, "site")
    wizard.session.edit(plant=study.plant.changed(turbine="crossflow", units=2, demand={"constant_kw": 60.0}))
    wizard.session.edit(gaugings=study.gaugings.changed(rows=study.gaugings.rows[:2]))
    user.go_to("curve")
    panel = wizard.step_list.answer
    for _state in ("up to date", "out of date"):
        user.let_lay_out()
        assert panel.figures.text().count("→") == 13
        assert (panel.horizontalScrollBar().maximum(), panel.verticalScrollBar().maximum()) == (0, 0)
        assert panel.figures.visibleRegion().boundingRect().height() >= panel.figures.heightForWidth(
            panel.figures.width()
        )
        user.go_to("site")
        wizard.session.edit_site({"area_km2": 4.5})


def test_the_link_that_clears_typed_sizes_says_so(user, wizard):
    plant = SPRING.plant.changed(design_flow_m3s=0.1, turbine="crossflow", units=1)
    wizard.load(SPRING.changed(plant=plant), None, "scheme")
    user.wait()
    user.click("Clear the typed sizes")
    assert wizard.session.study.plant == SPRING.plant
