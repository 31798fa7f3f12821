"""The PDF as Poppler reads it."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontDatabase, QImage, QPainter, QPdfWriter
from engine.assess import assess
from engine.core.errors import InputError
from engine.core.tables_and_charts import Axis, Chart, Column, Style, Table, Trace
from engine.storage import save_study
from engine.views.report_parts import Heading, Part, build_first_page
from gui.pdf.charts import paint_plot
from gui.pdf.document import render_pdf, write_pdf
from gui.pdf.paper import PIXELS_PER_INCH
from gui.pdf.text import font_warning

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler's tools are not installed")
MAIN = Path(__file__).parents[3] / "main.py"


@pytest.fixture(scope="module")
def assessment(quick_study):
    return assess(quick_study)


@pytest.fixture
def printed(qapp, assessment, tmp_path):
    def write(*items, **first):
        path = tmp_path / "made-up.pdf"
        page = replace(build_first_page(assessment), **first)
        path.write_bytes(render_pdf(page, [Part("Name", "Title", "Line", items or ("A paragraph.",))], "a4"))
        return path

    return write


def poppler(*words):
    return subprocess.run(words, capture_output=True, check=True).stdout


def pages_of(path):
    return poppler("pdftotext", "-layout", "-enc", "UTF-8", path, "-").decode().split("\f")[:-1]


def test_the_command_needs_no_screen_and_its_contents_give_the_true_pages(quick_study, assessment, tmp_path):
    study, report = tmp_path / "creek.headrace", tmp_path / "creek.PDF"
    save_study(quick_study, study)
    no_screen = {name: value for name, value in os.environ.items() if not re.search("DISPLAY|QT_", name)}
    words = [sys.executable, MAIN, "run", study, "--report", report, "--paper", "Letter"]
    subprocess.run(words, env=no_screen, check=True, capture_output=True)
    pages = pages_of(report)
    assert 5 <= len(pages) <= 12
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages, 1))
    assert assessment.verdict.grade.label in pages[0]
    assert re.search(rf"Rated power +{assessment.plant.scheme.rated_kw:.1f} +kW", pages[0])
    for name, title in (("Water", "How much water"), ("Quotation", "Request for quotation"), ("Money", "Does it pay")):
        assert title in pages[int(re.search(rf"^ *{name} .* (\d+)$", pages[1], re.MULTILINE)[1]) - 1]
    assert b"612 x 792" in poppler("pdfinfo", report)
    assert len(poppler("pdfimages", "-list", report).splitlines()) == 2  # only the list's own heading


def test_only_an_earlier_report_is_replaced(qapp, assessment, tmp_path):
    path = tmp_path / "report.pdf"
    for paper in ("letter", "a4"):
        write_pdf(assessment, path, paper)
    assert b"(A4)" in poppler("pdfinfo", path)
    other = path.read_bytes().replace("Headrace report".encode("utf-16-be"), "Somebody else's".encode("utf-16-be"))
    path.write_bytes(other)
    with pytest.raises(InputError, match="was kept"):
        write_pdf(assessment, path, "a4")
    assert path.read_bytes() == other


def test_a_name_stays_text_and_a_long_one_spoils_nothing(printed):
    name = "<b>Río</b> &amp; (Річка) Ποτάμι"
    assert name in pages_of(printed(site=name))[0]
    first, second = pages_of(printed(site="Long\x00 name " * 5000, next_steps=("Measure it. " * 30,) * 12 + ("Last",)))
    assert "Last" in first
    assert "Page 2 of 2" in second


def test_markup_stays_text_wherever_it_stands(printed):
    tag = "<i>&lt;</td>"
    chart = Chart(tag, Axis("x"), Axis("y"), (Trace(f"{tag}!", np.arange(2.0), np.arange(2.0)),), tag)
    path = printed(Heading(f"{tag}?"), tag, Table(tag, (Column(tag),), ((tag,),), tag), chart, facts=((tag, tag),))
    assert [page.count(tag) for page in pages_of(path)] == [2, 9]


def test_a_long_paragraph_runs_on_to_the_next_page_and_loses_no_word(printed):
    words = [f"w{number}" for number in range(1500)]
    pages = pages_of(printed(" ".join(words[:600]), " ".join(words[600:])))[1:]
    assert ("w600" in pages[0], "w1499" in pages[0]) == (True, False)
    assert re.findall(r"\bw\d+", " ".join(pages)) == words


def test_a_long_and_wide_table_loses_no_cell_and_has_its_headings_on_every_page(printed):
    columns = (Column("Row"), *(Column(f"Column{number}") for number in range(16)))
    rows = tuple((f"r{row}", *(100_000 + 16 * row + column for column in range(16))) for row in range(90))
    pages = pages_of(printed(Table("Made up", columns, rows)))[1:]
    assert len(pages) > 2
    assert sorted(map(int, re.findall(r"\b1\d{5}\b", " ".join(pages)))) == list(range(100_000, 100_000 + 90 * 16))
    assert all(-1 < page.find("Column") < re.search(r"\br\d", page).start() for page in pages)


def test_a_long_line_is_thinned_but_keeps_its_one_peak(printed):
    days = np.arange("1820-01-01", "2020-01-01", dtype="datetime64[D]")
    flows = np.random.default_rng(1).uniform(0, 1, len(days))
    flows[len(days) // 4] = 10
    path = printed(Chart("", Axis("Date"), Axis("Flow"), (Trace("Flow", days, flows),)))
    assert path.stat().st_size < 150_000
    assert "1900" in pages_of(path)[1]
    image = QImage.fromData(poppler("pdftoppm", "-f", "2", "-gray", "-scale-to", "1684", "-png", path))
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    grey = np.array(image.constBits()).reshape(image.height(), image.width(), 4)[..., 0]
    is_line = np.abs(grey.astype(int) - np.median(grey[grey < 160])) < 12
    tallest = is_line.sum(axis=0)[200:1000]
    assert tallest.max() > 4 * np.median(tallest)


@pytest.mark.parametrize("style", Style)
def test_a_chart_with_little_to_draw_still_has_its_words(printed, style):
    values = map(np.array, ([], [0.0], [np.nan, np.nan], [0.0, 0.0], [3.0, np.nan, 1e12]))
    traces = [Trace("One", np.arange(len(y)) * 1.0, y, style) for y in values]
    charts = (Chart("Odd", Axis("Across"), Axis("Up", log=True), (trace,)) for trace in traces)
    assert "".join(pages_of(printed(*charts))).count("Across") == len(traces)


@pytest.mark.parametrize(("name", "warned"), [("Río Cañas \u200b\u00a0Ω", False), ("Creek \U0010fffd", True)])
def test_a_letter_that_no_font_has_is_warned_of(qapp, quick_study, tmp_path, capsys, name, warned):
    """No font has the last code point for private use."""
    write_pdf(assess(quick_study.changed(site=quick_study.site.changed(author=name))), tmp_path / "report.pdf", "a4")
    said = capsys.readouterr()
    assert ("no font" in said.err, "U+10FFFD" in said.err, said.out) == (warned, warned, "")


@pytest.mark.parametrize(("script", "name"), [("Devanagari", "खोला"), ("Thai", "ห้วย"), ("Bengali", "নদী")])
def test_a_script_is_warned_of_unless_this_computer_has_a_font_for_it(qapp, script, name):
    has_font = bool(QFontDatabase.families(QFontDatabase.WritingSystem[script]))
    assert (script.upper() in font_warning(Table("", (Column(name),), ()))) is not has_font


@pytest.mark.parametrize("width", range(130, 290, 20))
def test_a_narrow_chart_labels_every_month_or_evenly_spaced_ones(qapp, tmp_path, width):
    months = ("Ene", "Feb", "Mar", "Abr", "May", "Jun", "Jul", "Ago", "Sep", "Oct", "Nov", "Dic")
    bars = Trace("Energy", np.arange(12.0), np.arange(12.0) + 100, Style.BARS)
    chart = Chart("Energy", Axis("Month", categories=months), Axis("Energy", "MWh"), (bars,))
    writer = QPdfWriter(str(tmp_path / "a.pdf"))
    writer.setResolution(PIXELS_PER_INCH)
    with QPainter(writer) as painter:
        paint_plot(chart, painter, QRectF(0, 0, width * PIXELS_PER_INCH / 72, 230))
    text = poppler("pdftotext", tmp_path / "a.pdf", "-").decode()
    shown = tuple(month for month in months if month in text)
    assert shown in ([months] if width >= 250 else [months, months[::2], months[::3]])
