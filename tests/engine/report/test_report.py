import datetime as dt
import hashlib
import io
import zipfile
from pathlib import Path
from xml.etree import ElementTree
import numpy as np
import openpyxl
import pytest
from engine.assess import assess
from engine.core.errors import InputError
from engine.core.tables_and_charts import FLOW, Axis, Chart, Column, Style, Table, Trace, downsample, in_unit
from engine.core.units import LITRES
from engine.importing.common.reading import Kind, Reading
from engine.report import write_report
from engine.report.cells import round_large_number, write_cell
from engine.report.charts import ChartData, excel_chart
from engine.report.layout import Sheet
from engine.report.style import new_sheet
from engine.report.workbook import build_workbook
from engine.views.duration_curves import curve_table
from engine.views.inputs import checksum
from engine.views.json_data import assessment_data
from engine.views.text import cell_text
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


def test_the_sheets_come_in_order_and_the_contents_lead_to_each(workbook):
    wanted = ["Summary", "Contents", "Water", "Plant", "Quotation", "What if", "Appendix", "Daily flows"]
    assert [sheet.title for sheet in workbook if sheet.sheet_state == "visible"] == wanted
    assert workbook.active.title == "Summary"
    links = [(cell.value, cell.hyperlink.location) for row in workbook["Contents"] for cell in row if cell.hyperlink]
    assert links[:7] == [(name, f"'{name}'!A1") for name in wanted if name != "Contents"]
    assert len(links) > 12
    for text, location in links[7:]:
        name, cell = location.split("!")
        sheet = workbook[name.strip("'")]
        assert sheet[cell].value == text
        assert sheet[cell].row > int(sheet.print_area.rpartition("$")[2])


def test_every_chart_stores_the_values_of_the_cells_that_it_names(workbook):
    columns = {column[0].column_letter: column[2:] for column in workbook["Chart data"].columns}
    series = [one for sheet in workbook for chart in sheet._charts for one in chart.series]
    assert len(series) > 40
    for source in (source for one in series for source in (one.xVal, one.yVal, one.cat, one.val) if source):
        reference = source.numRef or source.strRef
        cells = {at: cell.value for at, cell in enumerate(columns[reference.f.split("$")[1]]) if cell.value is not None}
        if source.numRef:
            assert {point.idx: float(point.v) for point in reference.numCache.pt} == pytest.approx(cells)
        else:
            assert {point.idx: point.v for point in reference.strCache.pt} == cells


def test_the_numbers_are_those_of_the_json(workbook, assessment):
    data = assessment_data(assessment)
    figures = {row[0]: row[1] for row in workbook["Summary"].values}
    assert figures["Annual energy"] == pytest.approx(data["plant"]["energy_mwh"])
    assert figures["Design flow"] == pytest.approx(1000 * data["plant"]["design_flow_m3s"])
    head, rows = rows_under(workbook["Water"], curve_table(assessment).columns[0].heading)
    assert head[1] == "Flow (L/s)"
    assert [row[1] / 1000 for row in rows[:99]] == pytest.approx(data["curve"]["flow_m3s"])
    assert set(data["warnings"]) < {row[1] for row in workbook["Appendix"].values}


def test_key_figures_stand_in_one_row_with_their_ranges(workbook, assessment):
    data, rows = assessment_data(assessment), {row[0]: row[1:4] for row in workbook["Summary"].values}
    plant, curve = data["plant"], data["curve"]
    assert rows["Annual energy"] == pytest.approx([plant[f"energy{end}_mwh"] for end in ("", "_low", "_high")])
    wanted = [1000 * curve[key][94] for key in ("flow_m3s", "low_m3s", "high_m3s")]
    assert rows["Q95 (exceeded 95% of the time)"] == pytest.approx(wanted)


def test_every_sheet_is_set_up_for_paper_and_screen(workbook):
    for sheet in workbook.worksheets[:-1]:  # the last is hidden
        assert all((sheet.freeze_panes, sheet.print_area, sheet.page_setup.paperSize == 9)), sheet.title
        assert all(chart.x_axis.title and chart.y_axis.title for chart in sheet._charts)
    assert (workbook["Summary"].page_setup.fitToHeight, len(workbook["Summary"]._charts)) == (1, 1)
    head_row = int(workbook["Daily flows"].freeze_panes[1:]) - 1
    assert workbook["Daily flows"].cell(head_row, 1).value == "Date"
    assert int(workbook["Daily flows"].print_area.rpartition("$")[2]) < 50


def test_the_checksum_follows_its_recipe_and_is_in_the_report(workbook):
    wanted = hashlib.sha256(b"2001-01-01,0\n2001-01-03,12.5\n").hexdigest()[:16]
    assert checksum(Reading(Kind.RAIN, daily([0, float("nan"), 12.5]))) == wanted
    assert checksum(Reading(Kind.RAIN, rain())) in [row[1] for row in workbook["Appendix"].values]


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [(0.9961, 2, "0.996"), (1.0, 2, "1.0"), (107.2, 2, "107"), (0.04123, 3, "0.0412"), (-143217.0, 3, "-143,000")],
)
def test_a_number_reads_the_same_in_the_wizard_and_on_the_first_sheet(value, digits, text):
    cell = write_cell(openpyxl.Workbook().active, 1, 1, round_large_number(value, digits), digits)
    decimals = len(cell.number_format.partition(".")[2])
    assert cell_text(value, Column("", digits=digits)) == f"{cell.value:,.{decimals}f}" == text


@pytest.mark.parametrize(("value", "shown"), [(-12.0, "0"), (-2584.0, r"#\ ##0"), (-1.2e6, r"#\ ###\ ##0")])
def test_spaces_between_thousands_need_no_conditions_which_would_drop_the_minus(value, shown, monkeypatch):
    monkeypatch.setattr("engine.report.cells.thousands_mark", lambda: " ")
    assert write_cell(openpyxl.Workbook().active, 1, 1, value, 2).number_format == shown


def test_a_band_on_a_log_axis_reaches_its_lowest_value():
    band = Trace("range", np.arange(2.0), np.array([10.0, 0.1]), Style.BAND, np.array([20.0, 3.0]))
    data = ChartData(openpyxl.Workbook().active)
    excel_chart(Chart("", Axis("x"), Axis("y", log=True), (band,)), data)
    assert min(data.columns["B"]) == pytest.approx(0.1)


def test_what_rounding_leaves_of_a_dry_stream_does_not_stretch_a_log_axis():
    line = Trace("flow", np.arange(3.0), np.array([0.5, 0.02, 1e-16]))
    chart = in_unit(Chart("", Axis("x"), Axis("y", FLOW, log=True), (line,)), LITRES)
    scaling = excel_chart(chart, ChartData(openpyxl.Workbook().active)).y_axis.scaling
    assert (scaling.min, scaling.max) == (10, 1000)


def test_a_long_line_keeps_its_flood_its_drought_and_its_gap():
    record = daily(np.random.default_rng(1).uniform(1, 2, 40_000))
    values = record.values.copy()
    values[[777, 30_001]], values[10_000:11_000] = (90, 0.1), np.nan
    thin = downsample(Trace("flow", record.times, values))
    assert len(thin.y) < 2100
    assert (thin.x[np.nanargmax(thin.y)], thin.x[np.nanargmin(thin.y)]) == tuple(record.times[[777, 30_001]])
    assert np.isnan(thin.y[(thin.x >= record.times[10_000]) & (thin.x < record.times[11_000])]).sum() >= 20


def test_any_translation_makes_a_name_that_excel_accepts():
    workbook = openpyxl.Workbook()
    names = [new_sheet(workbook, "¿Qué pasaría si? Caudal/altura de la central").title for _again in range(2)]
    assert len(set(names)) == 2
    assert all(len(name) <= 31 and not set(name) & set("?/") for name in names)


def test_every_day_is_there_with_a_real_date(workbook):
    rows = rows_under(workbook["Daily flows"], "Date")[1]
    assert (len(rows), rows[0][0]) == (len(rain()), dt.datetime(2019, 1, 1))


def test_a_long_table_under_the_print_area_is_whole_and_its_text_stays_text():
    rows = tuple((dt.date(2000, 1, 1) + dt.timedelta(day), day / 8, "=1<2" * (day == 2500)) for day in range(3000))
    table = Table("Day by day", (Column("Date"), Column("Flow"), Column("Remark")), rows)
    content = build_workbook("", [Sheet("Rating", "Rating", ("Printed",), unprinted=(table,))], "")
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    assert [(day.date(), flow, remark or "") for day, flow, remark in rows_under(sheet, "Date")[1]] == list(rows)
    assert sheet.print_area.endswith("$2")
    assert openpyxl.load_workbook(io.BytesIO(content), read_only=True).active.max_row == sheet.max_row  # as stated
    assert not [cell for cell in sheet["C"] if cell.data_type == "f"]


def test_users_text_stays_text(workbook):
    assert workbook["Summary"]["A1"].value == "=1+1"
    live = {sheet.title for sheet in workbook for row in sheet.iter_rows() for cell in row if cell.data_type in "fe"}
    assert live == {"What if"}
    assert any("@SUM(A1)" in str(value) for row in workbook["Water"].values for value in row)


def test_sheets_that_do_not_apply_are_left_out_and_early_dates_stay_right(tmp_path):
    write_report(assess(study_of(flow=daily(range(40), "1899-12-20"), method={"name": "record"})), tmp_path / "a.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert not {"Plant", "What if", "Quotation", "Money"} & set(workbook.sheetnames)
    assert rows_under(workbook["Daily flows"], "Date")[1][0][0] == "1899-12-20"
    [chart] = workbook["Appendix"]._charts
    years = [float(point.v) for point in chart.series[0].xVal.numRef.numCache.pt]
    assert (years[0], years[12]) == pytest.approx((1900 - 12 / 365, 1900), abs=1e-3)
    assert chart.x_axis.scaling.min <= years[0] < years[-1] <= chart.x_axis.scaling.max


def test_a_report_that_is_open_in_excel_gets_a_plain_message_and_stays(tmp_path, monkeypatch):
    path = tmp_path / "a.xlsx"
    write_report(assessment := assess(study_of(flow=daily(range(40)))), path)
    old = path.read_bytes()

    def locked(source, target):
        raise PermissionError(13, "The process cannot access the file")

    monkeypatch.setattr(Path, "replace", locked)
    monkeypatch.setattr("engine.core.safe_writing.RETRY_PAUSES_S", ())
    with pytest.raises(InputError, match="open in another program"):
        write_report(assessment, path)
    assert path.read_bytes() == old


def test_bars_start_from_zero_and_a_running_total_is_a_line():
    years, amounts = np.arange(3.0), np.array([-100.0, 60, 60])
    traces = Trace("To the owner", years, amounts, Style.BARS), Trace("Cumulative", years, amounts.cumsum())
    chart = Chart("Cash flow", Axis("Year", categories=("0", "1", "2")), Axis("Amount"), traces)
    with zipfile.ZipFile(io.BytesIO(build_workbook("", [Sheet("Money", "Money", (chart,))], ""))) as book:
        area = ElementTree.fromstring(book.read("xl/charts/chart1.xml")).find(".//{*}plotArea")
    assert [axis.find("{*}crosses").get("val") for axis in area.findall("{*}catAx")] == ["autoZero"]
    assert area.find("{*}barChart/{*}ser/{*}invertIfNegative").get("val") == "0"
    drawn = [[float(v.text) for v in area.findall(f"{{*}}{kind}Chart//{{*}}val//{{*}}v")] for kind in ("bar", "line")]
    assert drawn == [[-100, 60, 60], [-100, -40, 20]]


@pytest.mark.parametrize("name", ["x.pdf", "x.PDF", "x.csv", "x.xls", "x.docx"])
def test_no_workbook_is_written_under_another_kinds_name(assessment, tmp_path, name):
    with pytest.raises(InputError, match=r"must end in \.xlsx"):
        write_report(assessment, tmp_path / name)
    assert list(tmp_path.iterdir()) == []
