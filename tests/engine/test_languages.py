import ctypes
import datetime as dt
import html
import io
import json
import os
import plistlib
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from types import SimpleNamespace
import openpyxl
import pytest
from engine.cli import run_command
from engine.core.units import format_number
from engine.example import write_example
from engine.gauging.blank_sheets import blank_sheet_bytes
from engine.gauging.field_sheets import read_sheet
from engine.importing.blank_sheets import template_bytes
from engine.importing.common.options import ReadOptions
from engine.importing.common.reading import Kind
from engine.importing.read import open_document, read
from engine.regions.basins import blank_table, heading_key
from engine.runtime import language as i18n
from engine.runtime.language import language, set_language
from engine.study.flows import GAUGING_TECHNIQUES
from tests.spanish import untranslated

ROOT = Path(__file__).resolve().parents[2]
FIXED = '\n[method]\nname = "nreca"\nparameters = { nominal_mm = 250.0, psub = 0.8, gwf = 0.02, rain_factor = 1.0 }\n'


@pytest.fixture
def silent_system(monkeypatch):
    monkeypatch.setattr(i18n, "_asked_at_start", "")
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)


def default_on(platform):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        set_language(None)
    return language()


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, "en"),
        ({"LANG": "es_BO.UTF-8"}, "es"),
        ({"LANG": "et_EE.UTF-8"}, "en"),
        ({"LANG": "es_BO.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "en_US.UTF-8", "LANGUAGE": "qu:es:en"}, "es"),
    ],
)
def test_linux_is_followed(silent_system, monkeypatch, variables, expected):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert default_on("linux") == expected


@pytest.mark.parametrize(("identifier", "expected"), [(0x0C0A, "es"), (0x580A, "es"), (0x0809, "en"), (0x0416, "en")])
def test_windows_is_asked(silent_system, monkeypatch, identifier, expected):
    kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: identifier)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    assert default_on("win32") == expected


def test_macos_is_asked(silent_system, monkeypatch, tmp_path):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    assert default_on("darwin") == "en"
    (folder := tmp_path / "Library/Preferences").mkdir(parents=True)
    (folder / ".GlobalPreferences.plist").write_bytes(plistlib.dumps({"AppleLanguages": ["ca-ES", "es-419", "en"]}))
    assert default_on("darwin") == "es"


def test_the_variable_beats_the_system_and_a_worker_inherits_the_choice():
    set_language("es")
    code = "from engine.runtime.language import _; print(_('Rain'))"
    worker = subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=os.environ | {"LANGUAGE": "en"}, stdout=-1)
    assert worker.stdout.strip() == b"Lluvia"
    set_language(None)
    assert language() == "en"


def test_an_unknown_language_changes_nothing():
    with pytest.raises(ValueError, match="en, es"):
        set_language("xx")
    assert language() == "en"


def test_thousands_cannot_be_taken_for_decimals():
    assert format_number(1430) == "1,430"
    set_language("es")
    assert [format_number(value) for value in (1430, 1.43, -2.5e6)] == ["1\xa0430", "1.43", "-2\xa0500\xa0000"]


def test_english_is_noticed():
    assert set(untranslated(["Caudal medio: 3 L/s", "Mean flow (m³/s)", "3 años and 2 días"])) == {
        "mean",
        "flow",
        "and",
    }


def texts_of(book):
    cells = (cell.value for sheet in book for line in sheet.iter_rows() for cell in line if cell.data_type == "s")
    return [*book.sheetnames, *cells]


def filled(content, path, typed):
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert untranslated(texts_of(book)) == {}
    sheet = book.active
    top = max(cell.row for cell in sheet["A"] if cell.value)
    lines = {re.sub(r" \(.*|:$", "", cell.value): cell.row for cell in sheet["A"] if str(cell.value).endswith(":")}
    for place, value in typed.items():
        if isinstance(value, list):
            for row, one in enumerate(value, top + 1):
                sheet[f"{place}{row}"] = one
        else:
            sheet[f"D{lines[place]}" if place in lines else place] = value
    book.save(path)
    return path


@pytest.mark.parametrize("reader", ["es", "en"])
@pytest.mark.parametrize(
    ("kind", "typed", "expected"),
    [
        (Kind.RAIN, {"B4": 2023, "B8": 0, "B9": 4.5, "M38": 7}, {"2023-01-01": 0, "2023-01-02": 4.5, "2023-12-31": 7}),
        (Kind.STAGE, {"B4": 2023, "B8": 30, "C9": 45}, {"2023-01-01": 0.3, "2023-02-02": 0.45}),
        (Kind.GAUGINGS, {"A8": dt.date(2024, 3, 1), "B8": dt.time(9, 30), "C8": 85}, {"2024-03-01T09:30": 0.085}),
    ],
)
def test_spanish_templates_read_back(tmp_path, kind, typed, expected, reader):
    set_language("es")
    path = filled(template_bytes(kind), tmp_path / "hoja.xlsx", typed)
    set_language(reader)
    series = read([path], kind, ReadOptions()).series
    times = [str(time)[: len(next(iter(expected)))] for time in series.times[series.present]]
    assert dict(zip(times, series.values[series.present], strict=True)) == pytest.approx(expected)


READINGS = {  # with the flow by hand
    "bucket": (
        {"Volumen del recipiente": 20, "Fugas, como caudal": "0,5", "A": [10, 10, 10, 20, 20], "B": [1, 1, 1, 2, 2]},
        20 / 10e3 + 20 / 20e3 + 0.0005,
    ),
    "floats": (
        {"Longitud del tramo": 10, "Tipo de lecho": "liso", "A": [0, 1, 2], "B": [0, 0.5, 0], "E": [19, 21, 20]},
        0.85 * 0.5 * 0.5,
    ),
    "weir": (
        {"Forma del vertedero": "triangular", "Ángulo de la escotadura": 60, "Carga sobre la cresta, h": "20 cm"},
        0.014266,
    ),
    "meter": ({"A": [0, 1, 2], "B": [0, 0.5, 0], "D": [None, 0.6], "E": [None, 0.2]}, 0.5 * 0.4),
    "salt": (
        {"Masa de sal": 1, "Volumen de calibración": 1000, "Solución de calibración": 100}
        | {"A": [0, 100, 200], "B": [100, 300, 100], "D": [0, 1, 2], "E": [100, 299.8, 499.2]},
        1 / (0.5 * 200 * 100) * 1000,
    ),
}


@pytest.mark.parametrize("reader", ["es", "en"])
@pytest.mark.parametrize("way", GAUGING_TECHNIQUES)
def test_spanish_field_sheets_read_back(tmp_path, way, reader):
    set_language("es")
    typed, flow = READINGS[way]
    head = {"Fecha y hora": "2024-03-14 09:30", "Nivel del agua": 0.31, "Río": "Quebrada Alta"}
    path = filled(blank_sheet_bytes(GAUGING_TECHNIQUES[way]), tmp_path / "hoja.xlsx", typed | head)
    set_language(reader)
    sheet = read_sheet(open_document(path), GAUGING_TECHNIQUES[way], ReadOptions())
    assert (sheet.date, sheet.stage_m) == (dt.datetime(2024, 3, 14, 9, 30), 0.31)
    assert GAUGING_TECHNIQUES[way](**sheet.keys).compute_discharge().flow_m3s == pytest.approx(flow, rel=1e-3)


def test_the_spanish_table_of_basins_is_understood_in_english():
    set_language("es")
    headings = list(openpyxl.load_workbook(io.BytesIO(blank_table("entropy"))).active.values)[-1]
    set_language("en")
    keys = ["name", "area_km2", "mean_rain_mm", "curve_number", "permeable_pct", "file", "m", "a", "b"]
    assert list(map(heading_key, headings)) == keys


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """The example as a Spanish user gets it, with nothing left to fit."""
    set_language("es")
    path = write_example(tmp_path_factory.mktemp("ejemplo"))
    set_language("en")
    path.write_text(path.read_text(encoding="utf-8") + FIXED, encoding="utf-8")
    return path


def said(capsys, *words):
    try:
        status = run_command(list(map(str, words)))
    except SystemExit as stop:
        status = stop.code
    return status, "".join(capsys.readouterr())


def test_programs_get_the_same_data_in_any_language(study, capsys):
    english, spanish = (json.loads(said(capsys, "run", "--json", study, "--language", one)[1]) for one in ("en", "es"))
    for data in (english, spanish):
        plant, data["verdict"] = data["plant"], data["verdict"]["grade"]
        data["warning_details"] = [detail | {"text": None} for detail in data["warning_details"]]
        plant["money"]["bill"] = [row | {"name": None} for row in plant["money"]["bill"]]
        data["sentences"] = len(data.pop("warnings")), len(plant.pop("reasons")), list(plant.pop("turbine_verdicts"))
    assert spanish == english


def test_the_report_and_the_summary_are_all_spanish(study, tmp_path, capsys):
    report, ranking = tmp_path / "informe.xlsx", tmp_path / "sitios.xlsx"
    status, text = said(capsys, "--language", "es", "run", study, "--report", report, "--ranking", ranking)
    assert status == 0
    texts = text.splitlines()
    for path in (report, ranking):
        with zipfile.ZipFile(path) as archive:  # cells, the charts' titles, footers, and the words inside formulas
            parts = [name for name in archive.namelist() if not re.search("theme|media", name)]
            xml = "".join(archive.read(name).decode() for name in parts)
        names = re.findall(r'<sheet [^>]*?name="([^"]*)"', xml)
        assert names
        assert all(len(name) <= 31 and not name[-1].isdigit() for name in names)
        assert "#,#" not in xml
        xml = re.sub(r'&amp;("[^"]*"|\w)', " ", xml)  # a footer's codes
        texts += names + re.findall(r"<(?:t|a:t|oddFooter|oddHeader)(?: [^>]*)?>([^<]*)", xml)
        texts += re.findall(r'"([^"]*)"', " ".join(re.findall(r"<f>([^<]*)", xml)))
    texts = set(map(html.unescape, texts))
    assert {"Resumen", "Qué pasa si", "Curva de duración de caudales", "Salto bruto"} <= texts
    texts = [re.sub(r"^[0-9a-f]{16}$", "", text) for text in texts]  # a checksum
    assert untranslated(texts, "squirrel") == {}  # the name of a conductor
    assert [text for text in texts if re.search(r"\d,\d{3}", text)] == []


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("--help", 0),
        ("run --help", 0),
        ("read --help", 0),
        ("region --help", 0),
        ("read rain.xlsx --kind rain", 0),
        ("read rain.xlsx --kind flow", 2),
        ("read rain.xlsx --kind lluvia", 2),
        ("read rain.xlsx --kind rain --year nunca", 2),
        ("read rain.xlsx --kind", 2),
        ("run", 2),
        ("run study.toml --nada", 2),
        ("run nada.toml", 2),
        ("region sicily-1", 0),
    ],
)
def test_the_commands_speak_spanish(study, capsys, monkeypatch, words, status):
    monkeypatch.chdir(study.parent)
    monkeypatch.setenv("COLUMNS", "500")
    answer = said(capsys, *words.split(), "--language=es")
    text = re.sub(r"\b[A-Z_]{3,}\b|'[\w-]+'|" + re.escape(str(study.parent)), "", answer[1])  # what is typed
    assert answer[0] == status
    choices = "catchment example layouts read run region rain pet flow gaugings temperature stage"
    assert untranslated(text.splitlines(), f"{choices} int column") == {}
