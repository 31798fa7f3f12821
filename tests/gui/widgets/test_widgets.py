import datetime as dt
import math
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication
from engine.core.errors import InputError
from engine.core.tables_and_charts import Column, Table
from engine.core.units import LITRES
from engine.study.climate import Evaporation
from engine.study.plant import Plant
from gui.widgets.fields import form_fields
from gui.widgets.form import Form
from gui.widgets.table import TablePanel
from gui.widgets.typed_values import editable_number, parse_date, parse_flow_m3s, parse_number


@pytest.fixture(autouse=True)
def locale():
    QLocale.setDefault(QLocale("en_GB"))
    yield
    QLocale.setDefault(QLocale.system())


@pytest.mark.parametrize(
    ("text", "number"),
    {"12,5": 12.5, "0,125": 0.125, "1.234": 1.234, "1 234": 1234, "1,234.5": 1234.5, "1.234,5": 1234.5}.items(),
)
def test_numbers_as_people_type_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["1,234", "-12,500", "12 m", "nan", "inf", "1,2,3", "1 2", "1_000", ""])
def test_what_is_not_one_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_where_points_group_thousands_they_are_in_doubt_too():
    QLocale.setDefault(QLocale("pt_BR"))
    with pytest.raises(InputError, match="two ways"):
        parse_number("1.234")
    assert parse_number(editable_number(1.234)) == 1.234


@given(st.floats(-1e9, 1e9))
def test_a_number_that_is_shown_reads_back(number):
    assert parse_number(editable_number(number)) == pytest.approx(number, rel=1e-11)


def test_dates_are_read_only_where_they_can_mean_one_thing():
    assert parse_date("2024/3/4 9:05") == dt.datetime(2024, 3, 4, 9, 5)
    assert parse_date("31.3.2024") == parse_date("3/31/2024") == dt.datetime(2024, 3, 31)
    with pytest.raises(InputError, match="3 April 2024 or 4 March 2024"):
        parse_date("3/4/2024")
    for text in ("15-04-21", "2023-02-29", "soon", "April 2015", "30 April", "2500", "201504"):
        with pytest.raises(InputError):
            parse_date(text)


@pytest.mark.parametrize(
    "text", ["30 April 2015", "30 de abril de 2015", "Apr 30, 2015", "30-Apr-15", "30/4/15", "20150430", "42124"]
)
def test_a_date_may_be_typed_as_a_sheet_holds_it(text):
    assert parse_date(text) == dt.datetime(2015, 4, 30)


def test_a_nepali_date_is_converted():
    assert parse_date("2072-01-12") == dt.datetime(2015, 4, 25)  # the Gorkha earthquake


def test_a_unit_may_be_typed_and_is_never_ignored():
    flows = [parse_flow_m3s(text, LITRES) for text in ("20", "20 l/s", "0,02 m³/s", "72m3/h", "2e1")]
    assert flows == pytest.approx([0.02] * 5)
    assert (parse_flow_m3s("seco", LITRES), parse_number("2,5 km2", "km²"), parse_number("45m", "m")) == (0, 2.5, 45)
    for text in ("20 m", "20 l/s/km2", "20 l/s or so", "1.400", "1.400 L/s"):
        with pytest.raises(InputError):
            parse_flow_m3s(text, LITRES)
    with pytest.raises(InputError):
        parse_number("45 cm", "m")


def test_a_form_shows_flows_in_the_rivers_unit_and_errors_beside_their_field(qtbot):
    plants = []
    plant = Plant(gross_head_m=50, residual_flow_m3s=0.02)
    form = Form(form_fields(Plant), plant, lambda values: plants.append(Plant(**values)), flow_unit=LITRES)
    design, jets = form.editors["design_flow_m3s"].box, form.editors["jets"].box
    assert (form.editors["residual_flow_m3s"].box.text(), design.placeholderText()) == ("20", "recommended")
    qtbot.keyClicks(design, "62,5")
    assert plants[-1] == plant.changed(design_flow_m3s=0.0625)
    qtbot.keyClicks(jets, "2.5")
    assert not form.is_expanded
    form.reveal()
    assert form.is_expanded
    assert form.errors["jets"].text() == "This must be a whole number."


def test_a_table_copies_as_numbers_and_never_as_formulas(qtbot):
    rows = (("=1+1", 1234.5678), ("two\tparts", math.nan))
    view = TablePanel(Table("", (Column("Name"), Column("Flow", "L/s")), rows))
    assert view.grid.model().index(0, 1).data() == "1,235"
    QLocale.setDefault(QLocale("es_ES"))
    view.copy.click()
    assert QApplication.clipboard().text() == 'Name\tFlow (L/s)\n\'=1+1\t1234,5678\n"two\tparts"\t\n'


def test_a_row_pasted_into_a_filled_month_replaces_all_twelve(qtbot):
    given = []
    form = Form(
        form_fields(Evaporation, "monthly_mm_per_day"), Evaporation(monthly_mm_per_day=[1.0] * 12), given.append
    )
    qtbot.addWidget(form)
    QApplication.clipboard().setText("\t".join(["3.9"] * 12))
    months = form.editors["monthly_mm_per_day"]
    months.boxes[0].paste()
    assert months.value() == (3.9,) * 12
