import datetime as dt
from pathlib import Path

import openpyxl
import pytest

from engine.assess import assess
from engine.errors import InputError
from engine.report import write_report
from engine.views.data import assessment_data
from tests.made_up import daily, rain, study_of, true_flow, visits


@pytest.fixture(scope="module")
def assessment():
    study = study_of(rain(), visits(true_flow()), site={"name": "=1+1", "area_km2": 4.2}, plant={"gross_head_m": 60.0})
    rows = (study.gaugings.rows[0].changed(left_out="@SUM(A1)\x07"), *study.gaugings.rows[1:])
    return assess(study.changed(gaugings={"rows": rows}))


@pytest.fixture(scope="module")
def workbook(assessment, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.xlsx"
    write_report(assessment, path)
    return openpyxl.load_workbook(path)


def rows_under(sheet, heading):
    rows = list(sheet.values)
    start = next(number for number, row in enumerate(rows) if row[0] == heading)
    return rows[start], rows[start + 1 :]


def test_the_sheets_come_in_order_and_the_charts_are_native(workbook):
    wanted = ["Summary", "Curve", "Fit", "Plant", "Daily flows", "Inputs", "Warnings"]
    assert [name for name in workbook.sheetnames if name in wanted] == wanted
    assert all(workbook[name]._charts for name in ("Summary", "Curve", "Fit", "Plant"))
    assert workbook.active.title == "Summary"


def test_the_numbers_are_those_of_the_json(workbook, assessment):
    data = assessment_data(assessment)
    figures = {row[0]: row[1] for row in workbook["Summary"].values}
    assert figures["Mean yearly energy"] == pytest.approx(data["plant"]["energy_mwh"])
    assert figures["Design flow"] == pytest.approx(1000 * data["plant"]["design_flow_m3s"])
    head, rows = rows_under(workbook["Curve"], "Time (%)")
    assert head[1] == "Flow (L/s)"
    assert [row[1] / 1000 for row in rows[:99]] == pytest.approx(data["curve"]["flow_m3s"])
    assert [row[1] for row in rows_under(workbook["Warnings"], "Weight")[1]] == data["warnings"]


def test_every_day_is_there_with_a_real_date(workbook):
    rows = rows_under(workbook["Daily flows"], "Date")[1]
    assert (len(rows), rows[0][0]) == (len(rain()), dt.datetime(2019, 1, 1))


def test_users_text_stays_text(workbook):
    assert workbook["Summary"]["A1"].value == "=1+1"
    assert not [cell for sheet in workbook for row in sheet.iter_rows() for cell in row if cell.data_type in "fe"]
    assert any("@SUM(A1)" in str(value) for row in workbook["Fit"].values for value in row)


def test_sheets_that_do_not_apply_are_left_out_and_early_dates_stay_right(tmp_path):
    write_report(assess(study_of(flow=daily(range(40), "1899-12-20"))), tmp_path / "a.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert not {"Plant", "Fit", "Years"} & set(workbook.sheetnames)
    assert rows_under(workbook["Daily flows"], "Date")[1][0][0] == "1899-12-20"


def test_a_report_that_is_open_in_excel_gets_a_plain_message_and_stays(tmp_path, monkeypatch):
    path = tmp_path / "a.xlsx"
    path.write_bytes(b"old")

    def locked(source, target):
        raise PermissionError(13, "The process cannot access the file")

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="open in another program"):
        write_report(assess(study_of(flow=daily(range(40)))), path)
    assert path.read_bytes() == b"old"
