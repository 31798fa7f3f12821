"""`run --since` and `--fix`, on a made-up spring whose flow doubles. 1 m3/s gives 9.81 x 100 m x 0.5 = 490.5 kW."""

import json
import re
import openpyxl
import pytest
from engine.cli import run_command

PLANT = "plant = {gross_head_m = 100, efficiency = 0.5, head_loss_pct = 0}"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, flow_m3s, plant in (("old", 0.6, PLANT), ("new", 1.2, PLANT), ("bare", 0.6, "")):
        (tmp_path / f"{name}.toml").write_text(f"flow = {{constant_m3s = {flow_m3s}}}\n{plant}")

    def output(words, status=0):
        assert run_command(["run", *words.split()]) == status
        return re.sub(" +", " ", "".join(capsys.readouterr()))

    return output


def test_the_changes_are_in_one_unit(run):
    changes = run("new.toml --since old.toml").partition("Resized since the earlier study\n")[2].splitlines()
    assert {"Mean flow 0.600 m³/s 1.20 m³/s", "Rated power 294 kW 589 kW"} <= set(changes)
    assert "Rated power – 589 kW" in run("new.toml --since bare.toml")
    assert "Rated power 589 kW –" in run("bare.toml --since new.toml")


def test_what_has_not_changed_is_not_listed(run):
    changes = run("old.toml --since old.toml").partition("Changes since the earlier study\n")[2]
    assert ("Rated power the same 294 kW" in changes, "Q95" in changes) == (True, False)


def test_the_earlier_design_is_fixed_saved_and_reported(run):
    result = json.loads(run("new.toml --since old.toml --fix --json --save fixed.headrace --report fixed.xlsx"))
    assert [one["plant"]["rated_kw"] for one in (result, result["earlier"])] == pytest.approx([294.3, 294.3])
    assert (result["plant"]["fixed"], result["earlier"]["plant"]["fixed"]) == (True, False)
    assert json.loads(run("fixed.headrace --json"))["plant"] == result["plant"]
    assert any(
        "The design is fixed." in str(cell)
        for row in openpyxl.load_workbook("fixed.xlsx").active.values
        for cell in row
    )


@pytest.mark.parametrize("words", ["bare.toml", "bare.toml --since old.toml", "old.toml --since bare.toml"])
def test_with_no_plant_there_is_nothing_to_fix(run, words):
    assert "bare.toml has no plant" in run(f"{words} --fix", status=2)


def test_a_missing_earlier_study_is_named(run):
    assert "lost.toml" in run("new.toml --since lost.toml", status=2)


def test_each_option_is_fixed_and_compared_by_itself(run, tmp_path):
    old, new = ((tmp_path / f"{name}.toml").read_text() for name in ("old", "new"))
    option = '\noption = [{name = "High", plant = {gross_head_m = 200}}]'
    (tmp_path / "both.toml").write_text(old + option)
    (tmp_path / "later.toml").write_text(new + option)
    (tmp_path / "high.toml").write_text(new.replace("= 100", "= 200") + '\nchosen = {name = "High"}')
    assert "Rated power 589 kW 1,177 kW" in run("high.toml --since both.toml")
    assert 'no option named "High"' in run("high.toml --since old.toml", status=2)
    assert "1. Main scheme (chosen) 100 0.600 294" in run("later.toml --since both.toml --fix --save a.headrace")
    assert json.loads(run("a.headrace --json"))["options"][0]["plant"]["rated_kw"] == pytest.approx(1177.2)


def test_one_earlier_design_is_not_forced_on_several_studies(run):
    assert "takes one study" in run("old.toml new.toml --since old.toml --fix", status=2)
