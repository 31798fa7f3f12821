"""Regions of one's own: from a spreadsheet, through a file, into a study. The basins are made up unless said."""

import io
import json
import math
import re
from pathlib import Path
import numpy as np
import openpyxl
import pytest
from engine.assess import assess
from engine.cli import run_command
from engine.core.errors import InputError
from engine.importing.common.reading import Question
from engine.methods.shared.regional.diagnostics import validation_summary
from engine.regions.basins import blank_table
from engine.regions.own_region import build_region, fit_equation
from engine.storage import open_study, save_study
from engine.storage.regions import open_region, save_region
from engine.study.published_regions import BRAZOS_A, BRAZOS_B, PUBLISHED, published_region

AREAS, RAINS = [12, 30, 55, 80, 140, 260, 410, 900], [900, 520, 1100, 640, 780, 560, 1000, 700]
HEADINGS = ["Basin", "Area (km²)", "Rain (mm)", "Dw", "a", "b"]


def law(area, rain):
    return {"dw": 0.3 + rain / 2000, "a": 0.004 * area**0.9, "b": 0.5 + 0.05 * math.log(area)}


ROWS = [[f"Creek {area}", area, rain, *law(area, rain).values()] for area, rain in zip(AREAS, RAINS, strict=True)]


def table(folder, rows, separator=","):
    path = folder / "Hills.csv"
    path.write_text("\n".join(separator.join(map(str, row)) for row in rows), encoding="utf-8")
    return path


def at_100_km2(region):
    return {name: one.value({"area_km2": 100, "mean_rain_mm": 800}) for name, one in region.equations.items()}


def test_known_equations_are_recovered_and_predict_the_basins_left_out(tmp_path):
    region = build_region(table(tmp_path, [HEADINGS, *ROWS]), "power-law").region
    assert at_100_km2(region) == pytest.approx(law(100, 800))
    assert max(trial.curve_error_pct for trial in region.trials) < 0.1


def test_a_basin_left_out_has_no_say_in_its_own_prediction(tmp_path):
    odd = ["Odd", 100, 800, 0.2, 9.0, 2.0]
    region = build_region(table(tmp_path, [HEADINGS, *ROWS, odd]), "power-law").region
    assert region.trials[-1].predicted == pytest.approx(law(100, 800))


def test_a_variable_that_explains_under_five_per_cent_is_left_out():
    area, rain = np.random.default_rng(0).uniform(1, 2, (2, 200))
    for weight, used in ((0.15, {"area_km2"}), (0.4, {"area_km2", "mean_rain_mm"})):  # 2% and 14% of the variance
        equation = fit_equation("b", area + weight * rain, {"area_km2": area, "mean_rain_mm": rain})
        assert {term.attribute for term in equation.terms} == used


def test_a_variable_that_later_ones_make_needless_is_dropped():
    area, rain, noise = np.random.default_rng(0).uniform(1, 2, (3, 200))
    attributes = {"area_km2": area, "mean_rain_mm": rain, "curve_number": area + rain + 0.9 * noise}
    assert {term.attribute for term in fit_equation("b", area + rain, attributes).terms} == {"area_km2", "mean_rain_mm"}


def test_a_sloppy_table_gives_the_same_region(tmp_path):
    headings = ["No", "b", "Cuenca", "Superficie (ha)", "Lluvia [mm]", "DW (%)", "a (L/s)", "RMSE"]
    rows = [
        [str(cell).replace(".", ",") for cell in (1, b, name, area * 100, f"{rain} mm", dw * 100, a * 1000, "?")]
        for name, area, rain, dw, a, b in ROWS
    ]
    extra = [[9, "-", "Ungauged", 500, 700, "-", "n/a", ""], ["", 1, "Mean", 9, 9, 9, 9, ""], ["From the yearbook"]]
    built = build_region(
        table(tmp_path, [["Basins"], [], headings, *rows[:4], [], *rows[4:], *extra], ";"), "power-law"
    )
    assert at_100_km2(built.region) == pytest.approx(law(100, 800))
    assert re.search("not used: No, RMSE.*Left out.*Ungauged", " ".join(built.notes))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["X", "big", 800, 1, 1, 1], 'Cell B10: "big"'),
        (["X", "300 ha", 800, 1, 1, 1], "Cell B10.*unit of its heading"),
        (["X", -3, 800, 1, 1, 1], "Cell B10.*at least"),
        (["X", 3, 800, 76, 1, 1], "X: dw must be a number from"),
        (["X", 3, 800, 1, 1, ""], "X: b must be"),
        (["X", "", "", 1, 1, 1], "no attribute is given for every basin"),
    ],
)
def test_a_bad_cell_is_named(tmp_path, row, message):
    with pytest.raises(InputError, match=message):
        build_region(table(tmp_path, [HEADINGS, *ROWS, row]), "power-law")


def test_a_doubtful_decimal_mark_is_asked_about(tmp_path):
    path = table(tmp_path, [["Area", "M"], *([f"1,{n}00", 10 + n] for n in range(1, 7))], ";")
    with pytest.raises(Question):
        build_region(path, "entropy")
    assert build_region(path, "entropy", decimal="point").region.ranges["area_km2"] == (1100, 1600)


@pytest.mark.parametrize("method", ["power-law", "entropy"])
def test_the_blank_table_filled_with_flow_files_is_read_back(tmp_path, method):
    book = openpyxl.load_workbook(io.BytesIO(blank_table(method)))
    shares = np.random.default_rng(0).permutation(np.arange(1, 366) / 366)
    for name, area, rain, dw, a, b in ROWS:
        flows = np.tile(a * np.maximum(dw / shares - 1, 0) ** b, 2)
        lines = (f"{np.datetime64('2001-01-01') + day},{flow:.6f}" for day, flow in enumerate(flows))
        (tmp_path / f"{name}.csv").write_text("\n".join(["Date,Flow (m3/s)", *lines]), encoding="utf-8")
        book.active.append([name, area, rain, None, None, f"{name}.csv"])
    book.save(tmp_path / "basins.xlsx")
    region = build_region(tmp_path / "basins.xlsx", method).region
    assert len(region.trials) == len(ROWS)
    if method == "power-law":
        assert at_100_km2(region) == pytest.approx(law(100, 800), rel=0.02)
    (tmp_path / "Creek 12.csv").unlink()
    with pytest.raises(InputError, match=r"Creek 12: .*no such file"):
        build_region(tmp_path / "basins.xlsx", method)


def test_an_entropy_region_refits_the_parabola(tmp_path):
    rows = [[10**size, 10 ** (-0.1 * size**2 + 0.5 * size + 1), 1.05, 0.8] for size in np.linspace(1, 5, 10)]
    region = build_region(table(tmp_path, [["Area", "M", "a", "b"], *rows]), "entropy").region
    assert at_100_km2(region) == pytest.approx({"m": 10**1.6, "a": 1.05, "b": 0.8})


def test_the_papers_tables_make_a_region_that_predicts_its_hidden_basins(shared, tmp_path):
    text = (shared / "papers" / "viola-2011-regional-power-law.txt").read_text(encoding="utf-8")
    first, second = (
        {int(found[1]): line.split("\t") for line in part.splitlines() if (found := re.match(r"(\d+)[^\t]*\t", line))}
        for part in re.split(r"\nTable [123]\. ", text)[1:3]
    )
    rows = [first[n][1:6] + second[n][2:5] for n in range(1, 44) if n not in (18, 25, 33)]
    headings = ["Catchment", "Ar [Km ²]", "R [mm]", "%perm", "CN", "Dw", "a", "b"]
    region = build_region(table(tmp_path, [headings, *rows], "\t"), "power-law").region
    print(validation_summary(region))  # the figure in docs/methods/regions.md
    for name in ("dw", "a", "b"):
        own, predicted = np.array([(trial.own[name], trial.predicted[name]) for trial in region.trials]).T
        assert np.mean((predicted - own) ** 2) < np.var(own), "no better than the mean of the basins"
    assert {term.attribute for term in region.equations["dw"].terms} >= {"area_km2", "mean_rain_mm"}  # as in Eq. 5a
    for number, dw, a in ((33, 0.76, 0.157), (25, 0.96, 0.595)):
        site = dict(
            zip(
                ("area_km2", "mean_rain_mm", "permeable_pct", "curve_number"),
                map(float, first[number][2:6]),
                strict=True,
            )
        )
        assert region.equations["dw"].value(site) == pytest.approx(dw, abs=0.1)
        assert region.equations["a"].value(site) == pytest.approx(a, rel=0.3)


def study_file(folder, method):
    path = folder / "study.toml"
    path.write_text(f"[site]\narea_km2 = 100\nmean_rain_mm = 800\n[method]\n{method}", encoding="utf-8")
    return path


def test_a_region_goes_from_the_command_line_into_a_study_that_opens_without_it(tmp_path, capsys):
    source, saved = table(tmp_path, [HEADINGS, *ROWS]), tmp_path / "hills.region"
    assert run_command(["region", str(source), "--method", "power-law", "--save", str(saved)]) == 0
    assert "Each basin left out in turn" in capsys.readouterr().out
    path = study_file(tmp_path, 'region = "hills.region"')
    assert run_command(["run", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["parameters"] == pytest.approx(law(100, 800))
    save_study(study := open_study(path), tmp_path / "study.headrace")
    saved.unlink()
    assert open_study(tmp_path / "study.headrace") == study
    assert assess(open_study(tmp_path / "study.headrace")).estimate.parameters == pytest.approx(law(100, 800))


def test_the_blank_table_never_replaces_a_file(tmp_path, capsys):
    words = ["region", str(tmp_path / "basins.xlsx"), "--blank", "--method", "entropy"]
    assert [run_command(words), run_command(words), run_command(["region", "brazos"])] == [0, 2, 0]
    assert "needs a new name" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("method", "message"),
    [
        ('region = "sicily"', "none of the regions sicily-1"),
        ('region = "study.toml"', "not a region's file"),
        ('name = "entropy"\nregion = "sicily-1"', 'is for the method "power-law"'),
        ('name = "nreca"\nregion = "brazos"', 'is for the method "entropy"'),
    ],
)
def test_a_region_that_cannot_be_used_is_refused(tmp_path, method, message):
    with pytest.raises(InputError, match=f"method.region: .*{message}"):
        open_study(study_file(tmp_path, method))


def test_a_damaged_region_file_gets_a_message(tmp_path):
    save_region(build_region(table(tmp_path, [HEADINGS, *ROWS]), "power-law").region, path := tmp_path / "a.region")
    whole = path.read_text(encoding="utf-8")
    for text in (whole[:60], whole.replace("equations.dw", "equations.x"), whole.replace("format = 1", "format = 2")):
        path.write_text(text, encoding="utf-8")
        with pytest.raises(InputError, match=r"a\.region: "):
            open_region(path)


def test_each_published_region_is_listed_and_opens_as_a_users_file_does():
    files = (Path(__file__).resolve().parents[3] / "engine" / "study" / "regions").iterdir()
    opened = {path.stem: open_region(path).model_dump() for path in files}
    assert opened == {key: published_region(key).model_dump() for key in PUBLISHED}
    assert [opened["brazos"]["equations"][name]["constant"] for name in "ab"] == [BRAZOS_A, BRAZOS_B]
