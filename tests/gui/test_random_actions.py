"""HEADRACE_TEST_SEEDS=2,3 runs other seeds."""

import gc
import os
import runpy
from pathlib import Path
import numpy as np
import pytest
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QMessageBox
from engine.core import _
from engine.methods.ensemble import members, weather
from engine.storage import open_study, save_study
from engine.views.plant.drawing import PART_TITLES
from gui.shell import recovery
from gui.state import tasks
from gui.state.step_order import STEP_NAMES
from gui.steps.common import records_page
from gui.steps.common.results_page import ResultsPage
from gui.widgets import form
from tests.pauses import NEVER_MS, end_pauses

ACTIONS = 2000
MONKEY = runpy.run_path(str(Path(__file__).with_name("monkey.py")))
STUDY = """
site = {name = "Made-up creek", area_km2 = 4.0}
rain = [{file = "rain.csv"}]
pet = {monthly_mm_per_day = [3, 3, 4, 4, 4, 3, 3, 3, 3, 3, 3, 3]}
gaugings = {file = "gaugings.csv"}
method = {name = "nreca", parameters = {nominal_mm = 250, psub = 0.8, gwf = 0.02, rain_factor = 1}}
plant = {gross_head_m = 60, penstock_length_m = 300}
"""


def write_files(folder):
    days = np.arange("2021-01-01", "2022-02-01", dtype="datetime64[D]")
    chance = np.random.default_rng(1)
    rain = chance.gamma(0.5, 12, len(days)).round(1)
    flow = (0.02 * np.convolve(rain, 0.1 * 0.9 ** np.arange(30))[: len(days)]).round(4)
    files = {"nonsense.xlsx": "PK not a workbook", "empty.csv": "", "study.toml": STUDY}
    for name, heading, values, every in (
        ("rain.csv", "rain (mm)", rain, 1),
        ("flow.csv", "flow (m3/s)", flow[:70], 1),
        ("levels.csv", "level (m)", flow[:70] ** 0.4, 1),
        ("gaugings.csv", "flow (m3/s)", flow, 50),
        ("unnamed.csv", "value", rain, 30),
    ):
        lines = (f"{day},{value:.4f}\n" for day, value in zip(days[::every], values[::every], strict=False))
        files[name] = f"date,{heading}\n" + "".join(lines)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return [*(folder / name for name in files), folder / "missing.csv"]


def check(wizard):
    session, page = wizard.session, wizard.page
    if session.assessment:
        used = session.assessment.study
        assert used == session.study or used.model_dump() == session.study.model_dump(), "stale results are held"
    if isinstance(page, ResultsPage) and page.shown:
        assert page.shown in (session.flows, session.assessment), "stale results are shown"
    if wizard.step == "report":
        faults = {name: part.problem() for name, one in wizard.pages.items() if (part := one.faulty_input())}
        assert not faults, "an unusable input can be exported"
    if wizard.step == "scheme" and page.shown and page.comparison.isHidden():
        assert page.form.folds[_(PART_TITLES[page.drawing.current])].isVisible(), "the chosen part's fields are hidden"
    if wizard.step == "costs" and page.shown and page.results.isVisible():
        assert page.bill.grid.plant is session.assessment.plant, "a stale bill is shown"
    if flows := wizard.pages.get("flows"):
        assert flows.model.gaugings == (session.study.gaugings.rows if session.study.gaugings else ())
    if rain := wizard.pages.get("rain"):
        assert rain.selected_gauges == session.study.rain


@pytest.fixture
def threads(monkeypatch):
    made = MONKEY["Threads"]()
    monkeypatch.setattr(tasks, "_THREADS", made)
    monkeypatch.setattr(tasks, "_RUNNING", set())
    monkeypatch.setattr(tasks, "POLL_MS", NEVER_MS)  # the monkey polls
    for module, name in ((records_page, "SETTLE_MS"), (form, "ERROR_DELAY_MS"), (recovery, "DELAY_MS")):
        monkeypatch.setattr(module, name, 0)
    monkeypatch.setattr(members, "MAX_MEMBER_DAYS", 0)  # a small ensemble is as good a test of the wizard
    monkeypatch.setattr(weather, "SYNTHETIC_YEARS", 4)
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda address: True)
    yield made
    gc.enable()


@pytest.mark.parametrize("seed", os.environ.get("HEADRACE_TEST_SEEDS", "1").split(","))
def test_random_actions_raise_nothing_and_show_nothing_stale(threads, wizard, dialogs, qtbot, tmp_path, seed):
    files, study = write_files(tmp_path), tmp_path / "study.toml"
    monkey = MONKEY["Monkey"](wizard, dialogs, threads, int(seed), files, [study, study, files[0]], tmp_path)
    wizard.load(open_study(study), None, "site")
    visited, studies = set(), {}
    with qtbot.captureExceptions() as raised:
        for number in range(ACTIONS):
            try:
                monkey.act()
                if number % 50 == 0:
                    end_pauses()
                if raised:
                    raise raised[0][1]
                check(wizard)
                if number % 100 == 0:
                    save_study(wizard.session.study, tmp_path / "any.headrace")
                    assert open_study(tmp_path / "any.headrace") == wizard.session.study
            except Exception as error:
                error.add_note("\n".join([f"action {number}, after:", *monkey.log[-12:]]))
                raise
            visited.add((wizard.step, bool(getattr(wizard.page, "shown", True))))
            studies[id(wizard.session.study)] = wizard.session.study
    dialogs.answer = QMessageBox.StandardButton.Discard
    if dialog := QApplication.activeModalWidget():
        dialog.close()
    assert len({step for step, has_results in visited if has_results}) == len(STEP_NAMES)
    assert len(studies) > 100
