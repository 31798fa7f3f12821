"""Kinds of file, bad files, the limits, and what the wizard is given. The data are made up unless they are shared."""

import datetime as dt
import io
import json
import runpy
import zipfile
import pytest
from openpyxl import Workbook, load_workbook
from engine.core.errors import InputError
from engine.importing.blank_sheets import template_bytes
from engine.importing.common.grid import MAX_BYTES, MAX_ROWS
from engine.importing.common.options import ReadOptions
from engine.importing.common.reading import Kind, Mark
from engine.importing.read import interpret, pasted_document, read
from engine.views.preview import reading_summary

TEXT = "Estación;Día;Precipitación\nCañas;13/03/2020;1,5\nPeñón;13/03/2020;7\n"
ROWS = [["Date", "Rain"], ["2020-03-13", 1.5]]
OFFICE = "urn:oasis:names:tc:opendocument:xmlns"


def ods(rows):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content xmlns:office="{OFFICE}:office:1.0" xmlns:table="{OFFICE}:table:1.0">'
            f'<table:table table:name="A">{rows}</table:table></office:document-content>',
        )
    return stream.getvalue()


def test_real_field_files(shared):
    faults = runpy.run_path(str(shared / "tools" / "check_files.py"))["faults"]
    cases = json.loads((shared / "field-files" / "cases.json").read_text(encoding="utf-8"))
    assert len(cases) >= 18
    for case in cases:
        flags = case["options"]
        options = {flag[2:].replace("-", "_"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
        series = read([shared / "field-files" / case["file"]], Kind(case["kind"]), ReadOptions(**options)).series
        found = dict(zip(map(str, series.times[series.present]), series.values[series.present], strict=True))
        assert faults(case["expect"], {"step": series.step, "values": found}) == [], case["file"]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850", "mac_roman"]
)
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings(values, encoding, newline):
    assert values(TEXT.replace("\n", newline).encode(encoding), station="Cañas") == {"2020-03-13": 1.5}


def test_an_open_document_spreadsheet(values):
    row = (
        '<table:table-row><table:table-cell office:value-type="date" office:date-value="2020-03-13"/>'
        '<table:table-cell office:value-type="float" office:value="1.5"/></table:table-row>'
    )
    assert values(ods(row)) == {"2020-03-13": 1.5}


def test_an_open_document_formula_with_no_result(load):
    row = (
        '<table:table-row><table:table-cell table:formula="of:=1" table:number-columns-repeated="2"/></table:table-row>'
    )
    with pytest.raises(InputError, match=r"no stored result.*: A1, B1\."):
        load(ods(row))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \r\n\r\n", "empty"),
        (b"%PDF-1.7 a report", "neither a spreadsheet"),
        (bytes(range(256)) * 9, "neither a spreadsheet"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        (b"Dear Sir,\nit rained.", "No table"),
        (b"Date,Rain\n2020-03-13,\n", "no numbers"),
    ],
)
def test_files_that_cannot_be_used(load, content, cause):
    with pytest.raises(InputError, match=f"made-up.dat: .*{cause}"):
        load(content)


def test_a_workbook_cut_short(load, save):
    with pytest.raises(InputError, match="cut short"):
        load(save(ROWS).read_bytes()[:-300])


def test_a_file_that_is_not_there(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read([tmp_path / "rain.csv"], Kind.RAIN)


def test_files_past_the_limits(load, save):
    with pytest.raises(InputError, match="limit of 3,000,000 rows"):
        load(b"1\n" * (MAX_ROWS + 1))
    book, stream = Workbook(), io.BytesIO()
    for step in range(1, 100):
        book.active.cell(step * 100, step * 100, 1)
    book.save(stream)
    vast = (
        '<table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell table:number-columns-repeated="9000" office:value-type="float" office:value="1"/>'
        "</table:table-row>"
    )
    for content in (stream.getvalue(), ods(vast)):
        with pytest.raises(InputError, match="stray entr"):
            load(content)
    path = save(ROWS)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/large.xml", "")
        archive.getinfo("xl/large.xml").file_size = 4 * MAX_BYTES
    with pytest.raises(InputError, match="2,001 MB"):
        read([path], Kind.RAIN)


def test_several_files_make_one_record_unless_they_disagree(save):
    def file(name, month, rain):
        return save("Date,Rain\n" + "".join(f"2020-{month}-{day},{rain}\n" for day in range(20, 30)), name)

    series = read([file("b", "04", 2), file("a", "03", 1)], Kind.RAIN).series
    assert (len(series), series.values[series.present].sum()) == (41, 30)
    with pytest.raises(InputError, match="different values"):
        read([file("a", "03", 1), file("b", "03", 2)], Kind.RAIN)


def test_pasted_cells_with_their_marks_and_choices():
    found = interpret(pasted_document("Date\tTmax\tRain\n13/03/2020\t30\t1,5\n14/03/2020\t31\t0\n"), Kind.RAIN)
    assert [found.mark("", 1, column) for column in range(3)] == [Mark.DATE, Mark.UNUSED, Mark.VALUE]
    assert found.mark("", 0, 2) is Mark.UNUSED
    chosen = {key: choice.chosen for key, choice in found.choices.items()}
    assert chosen == {"column": "Rain", "unit": "mm", "date_order": "dmy", "decimal": "comma"}
    assert list(found.choices["column"].alternatives) == ["Tmax", "Rain"]


def test_the_sentence(load):
    days = [dt.date(2019, 1, 1) + dt.timedelta(day) for day in range(731)]
    rain = "Date,Rain\n" + "".join(f"{day},{'NA' if 100 <= n < 151 else 4}\n" for n, day in enumerate(days))
    assert reading_summary(load(rain)) == "Daily rain in mm, 2019 to 2020, 7% missing, 1,460 mm a year"
    gaugings = load("Date,Q (L/s)\n2020-03-13,12\n2020-05-01,340\n", "gaugings")
    assert reading_summary(gaugings) == "2 gaugings, 2020, from 12.0 L/s to 340 L/s"


@pytest.mark.parametrize(
    ("kind", "typed", "expected"),
    [
        ("rain", {"B3": "Farm", "B4": 2024, "C36": 12.5, "D8": 0}, {"2024-02-29": 12.5, "2024-03-01": 0}),
        (
            "gaugings",
            {"A8": dt.date(2024, 3, 1), "B8": dt.time(9, 30), "C8": 85, "E8": "after rain"},
            {"2024-03-01T09:30": 0.085},
        ),
    ],
)
def test_templates_read_back(values, kind, typed, expected):
    with pytest.raises(InputError):
        values(template_bytes(Kind(kind)), kind)
    book, stream = load_workbook(io.BytesIO(template_bytes(Kind(kind)))), io.BytesIO()
    for address, value in typed.items():
        book.active[address] = value
    book.save(stream)
    assert values(stream.getvalue(), kind) == expected
