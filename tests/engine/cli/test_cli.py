import json
import os
import subprocess
import sys
from pathlib import Path
import numpy as np
import openpyxl
import pytest
from engine.cli import run_command
from engine.example import write_example
from tests.made_up import river

MAIN = Path(__file__).resolve().parents[3] / "main.py"


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return write_example(tmp_path_factory.mktemp("example") / "Río arriba")


@pytest.fixture
def headrace(capsys):
    def run(*words):
        return run_command([str(word) for word in words]), *capsys.readouterr()

    return run


def test_the_example_finds_its_made_up_stream_and_says_that_it_is_made_up(example, headrace):
    status, out, _ = headrace("run", example, "--json")
    result, truth = json.loads(out), river.made_up_flow_m3s(river.made_up_rain())
    assert status == 0
    assert result["curve"]["exceedance_pct"] == list(range(1, 100))
    assert result["mean_flow_m3s"] == pytest.approx(truth.mean(), rel=0.15)
    assert result["curve"]["flow_m3s"][89] == pytest.approx(np.quantile(truth, 0.1), rel=0.2)
    assert {"turbine", "design_flow_m3s", "net_head_m", "rated_kw", "energy_mwh", "energy_low_mwh"} < set(
        result["plant"]
    )
    assert "Made-up" in example.read_text(encoding="utf-8")
    assert "Made-up" in openpyxl.load_workbook(example.parent / "rain.xlsx").active["A1"].value


def test_a_saved_study_gives_the_same_numbers(example, headrace, tmp_path):
    first = headrace("run", example, "--json", "--save", tmp_path / "a.headrace", "--report", tmp_path / "a.xlsx")
    assert headrace("run", tmp_path / "a.headrace", "--json") == first
    assert "Summary" in openpyxl.load_workbook(tmp_path / "a.xlsx", read_only=True).sheetnames


def test_one_failure_among_several_keeps_its_line_and_qt_is_never_imported(example, tmp_path):
    command = [sys.executable, "-X", "importtime", MAIN, "run", example, tmp_path / "lost.toml", example, "--json"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    first, second, third = map(json.loads, done.stdout.splitlines())
    assert done.returncode == 2
    assert first == third
    assert "lost.toml" in second["error"]
    assert "numpy" in done.stderr
    assert "PySide6" not in done.stderr
    assert "Traceback" not in done.stderr


def test_read_gives_flows_in_cubic_metres_by_the_minute(example, headrace):
    read = json.loads(headrace("read", example.parent / "gaugings.xlsx", "--kind", "gaugings", "--json")[1])
    expected = river.made_up_gaugings(river.made_up_rain()).values[0]
    assert (read["kind"], read["step"], len(read["values"])) == ("gaugings", "spot", 15)
    assert read["values"]["2023-01-17T00:00"] == pytest.approx(expected)


def test_the_example_can_be_written_again_but_never_over_the_users_work(tmp_path, headrace):
    assert headrace("example", tmp_path)[0] == headrace("example", tmp_path)[0] == 0
    (tmp_path / "study.toml").write_text("mine", encoding="utf-8")
    assert headrace("example", tmp_path)[0] == 2
    assert (tmp_path / "study.toml").read_text(encoding="utf-8") == "mine"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("rnu a.toml", "neither a study file nor one of the commands"),
        ("run", "--help"),
        ("run lost.toml", "no such file"),
        ("run rain.xlsx", "not a study"),
        ("run study.toml study.toml --report a.xlsx", "one study"),
        ("run study.toml --save study.toml", "must end in .headrace"),
        ("run study.toml --report a.doc", ".pdf / .xlsx"),
        ("run study.toml --report a.xlsx --paper letter", "--paper is for a PDF"),
        ("run study.toml --report rain.xlsx", "holds this study's data"),
        ("read rain.xlsx --kind rain --tip-mm -1", "--tip-mm: This must be more than 0"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(example, headrace, monkeypatch, words, message):
    monkeypatch.chdir(example.parent)
    status, out, err = headrace(*words.split())
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["--help"], 0),
        (["read", "rain.xlsx", "--kind", "rain"], 0),
        (["read", "absent.csv", "--kind", "rain"], 2),
        (["run", "study.toml", "--ranking", "piped.xlsx"], 0),
    ],
)
def test_a_closed_pipe_is_no_fault(example, tmp_path, words, status):
    reader, writer = os.pipe()
    os.close(reader)
    variables = os.environ | {"HEADRACE_LOGS": str(tmp_path), "PYTHONUNBUFFERED": ""}
    command = [sys.executable, MAIN, *words]
    done = subprocess.run(command, stdout=writer, stderr=writer, cwd=example.parent, env=variables, check=False)
    os.close(writer)
    assert done.returncode == status
    assert not (tmp_path / "faults.log").exists()
    assert "--ranking" not in words or (example.parent / "piped.xlsx").exists()
