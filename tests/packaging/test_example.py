"""The example's shipped files against the script that makes them, and against each other."""

import importlib
import io
import tomllib
import openpyxl
import pytest
from engine.example import write_example
from engine.runtime.language import LANGUAGES, set_language
from engine.study import FORMAT
from tests.made_up import river


def cells_in(file):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(file)}


@pytest.mark.parametrize("code", LANGUAGES)
def test_the_seeded_stream_gives_the_shipped_spreadsheets(code, tmp_path):
    set_language(code)
    write_example(tmp_path)
    made = importlib.import_module("write_sheets").workbooks()
    assert set(made) == {path.name for path in tmp_path.glob("*.xlsx")}
    for name, workbook in made.items():
        workbook.save(content := io.BytesIO())
        assert cells_in(tmp_path / name) == cells_in(content), "run python packaging/example/write_sheets.py"


def test_every_language_has_the_same_study_of_that_stream_under_a_name_of_its_own(tmp_path):
    studies = []
    for code in LANGUAGES:
        set_language(code)
        studies.append(tomllib.loads(write_example(tmp_path / code).read_text(encoding="utf-8")))
    assert len({study["site"].pop("name") for study in studies}) == len(LANGUAGES)
    first = studies[0]
    assert studies == [first] * len(LANGUAGES)
    assert (first["format"], first["site"]["area_km2"]) == (FORMAT, river.AREA_KM2)
    assert first["pet"]["monthly_mm_per_day"] == list(river.PET_MM_PER_DAY)
