import threading
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox
import engine.assess
import engine.storage.sources
from engine.runtime.language import language, set_language
from gui.shell.wizard import Wizard
from gui.state.preferences import chosen_language


def cancel_button():
    box = QMessageBox(QMessageBox.Icon.NoIcon, "", "", QMessageBox.StandardButton.Cancel)
    return box.buttons()[0].text().replace("&", "")


def test_a_switch_keeps_the_work_and_remakes_every_sentence(opened, wizard):
    opened.type(wizard.page.form, "name", "Quebrada")
    opened.go_to("curve").tabs.setCurrentIndex(2)
    study, english = wizard.session.study, wizard.session.assessment
    english_texts = {notice.text for notice in english.notices}
    wizard.menus.languages["es"].trigger()
    opened.wait()
    spanish = wizard.session.assessment
    assert (wizard.step, wizard.page.tabs.currentIndex(), wizard.session.study) == ("curve", 2, study)
    assert (wizard.isWindowModified(), cancel_button()) == (True, "Cancelar")
    assert "Siguiente" in wizard.frame.next.text().replace("&", "")
    assert spanish.estimate.mean_flow_m3s == english.estimate.mean_flow_m3s
    assert english_texts
    assert not {notice.text for notice in spanish.notices} & english_texts
    assert spanish.study.rain[0].data.origin != english.study.rain[0].data.origin
    opened.press(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert wizard.session.study.site.name != "Quebrada"
    wizard.menus.languages[None].trigger()
    assert (language(), cancel_button(), wizard.frame.next.text()) == ("en", "Cancel", "&Next")


@pytest.fixture
def calls(monkeypatch):
    """The thread of each call of the flow model, of the planning of a plant, and of the importer for its notes."""
    threads = {"assess": [], "plan": [], "read": []}

    def count(module, name):
        original = getattr(module, name)

        def counted(*arguments):
            threads[name].append(threading.current_thread())
            return original(*arguments)

        monkeypatch.setattr(module, name, counted)

    count(engine.assess, "assess")
    count(engine.assess, "plan")
    count(engine.storage.sources, "read")
    return threads


@pytest.mark.parametrize("step", ["curve", "scheme", "costs", "report"])
def test_a_switch_runs_neither_the_flow_model_nor_the_plant_search(calls, opened, wizard, step):
    opened.go_to(step)
    english, plans = wizard.session.assessment, len(calls["plan"])
    for code in ("es", "en"):
        wizard.switch_language(code)
        assert (wizard.page.shown is not None, wizard.page.overlay.isVisible()) == (True, False)
        opened.wait()
        kept = wizard.session.assessment
        assert (kept.estimate is english.estimate, kept.plan is english.plan) == (True, True)
        assert kept.study.plant == english.study.plant
        assert (kept.study.rain[0].data.origin == english.study.rain[0].data.origin) == (code == "en")
    assert (len(calls["assess"]), len(calls["plan"])) == (1, plans)
    assert calls["read"]
    assert threading.main_thread() not in calls["read"]


def test_a_switch_during_a_run_lets_it_finish_and_then_translates_the_notes(calls, opened, wizard, quick_study):
    wizard.go_to("curve")
    wizard.switch_language("es")
    opened.wait()
    assert len(calls["assess"]) == 1
    assert wizard.session.assessment.study.rain[0].data.origin != quick_study.rain[0].data.origin


def test_an_edit_just_after_a_switch_does_not_bring_back_the_old_results(opened, wizard):
    opened.go_to("curve")
    opened.go_to("site")
    wizard.switch_language("es")
    wizard.session.edit_site({"area_km2": 4.5})
    opened.wait()
    assert wizard.session.answer is None


def test_a_failure_is_worded_again(opened, wizard):
    opened.type(wizard.page.form, "area_km2", "")
    opened.go_to("curve")
    english = str(wizard.session.failure)
    wizard.switch_language("es")
    opened.wait()
    assert str(wizard.session.failure) not in (english, "None")


def test_the_choice_is_remembered(wizard, qtbot):
    wizard.menus.languages["es"].trigger()
    set_language("en")
    qtbot.addWidget(later := Wizard())
    assert language() == "es"
    assert later.menus.languages["es"].isChecked()


def test_a_switch_waits_for_an_unusable_field(opened, wizard):
    opened.type(wizard.page.form, "area_km2", "1,234")
    wizard.menus.languages["es"].trigger()
    assert (language(), chosen_language(), wizard.menus.languages[None].isChecked()) == ("en", None, True)
    assert wizard.page.form.editors["area_km2"].box.text() == "1,234"


def test_values_that_are_set_aside_outlast_a_switch(opened, wizard, quick_study):
    opened.go_to("rain").evaporation.options.buttons[2].click()
    wizard.menus.languages["es"].trigger()
    assert wizard.session.study.pet is None
    wizard.page.evaporation.options.buttons[0].click()
    assert wizard.session.study.pet == quick_study.pet
