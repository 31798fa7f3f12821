"""The Scheme step, worked with the mouse and the keys."""

from itertools import pairwise
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QLabel, QPushButton
from engine.study.canal import Canal
from engine.study.demand import Demand
from engine.study.line import Line
from engine.study.money import Money
from engine.study.plant import Plant
from engine.views.plant.drawing import PART_TITLES
from engine.views.plant.quotation import quotation
from gui.steps.scheme.fields import KEYS_BY_PART, MAIN_KEYS
from gui.widgets.editors import Editor
from gui.widgets.table import TablePanel

Key = Qt.Key
PARTS = ["intake", "canal", "basin", "forebay", "penstock", "powerhouse", "line", "demand"]


@pytest.fixture
def page(user):
    return user.open_plant("scheme", design_flow_m3s=0.1)


def in_view(page):
    return {key for key, editor in page.form.editors.items() if editor.isVisible()}


def sizes(page, key):
    return next(part.sizes for part in page.drawing.parts if part.key == key)


def test_head_and_length_alone_give_a_plant(user, wizard):
    page = user.open_plant("scheme")
    assert "Type the gross head" in user.words()
    for text in ("68", "410"):  # the cursor starts in the head, and Enter leads to the length
        user.qtbot.keyClicks(wizard.focusWidget(), text)
        user.press(Key.Key_Return)
    scheme = wizard.session.assessment.plant.scheme
    assert (scheme.settings.gross_head_m, scheme.settings.penstock_length_m) == (68, 410)
    assert 0.5 < scheme.rated_kw / (9.81 * scheme.design_flow_m3s * 68) < 0.9
    assert page.chart.isVisible()
    assert [part.key for part in page.drawing.parts if part.sizes] == ["penstock", "powerhouse"]
    assert len(in_view(page)) <= 12


def test_off_the_grid_the_households_are_asked_for_and_size_the_plant(user, wizard):
    page = user.open_plant("scheme", supply=None)
    user.pick("supply", "isolated")
    user.fill(households="100", watts_per_household="250")
    assert 25 <= wizard.session.assessment.plant.scheme.rated_kw < 30  # 100 times 250 W, and the losses
    assert all(sizes(page, key) for key in ("intake", "basin", "forebay", "demand"))
    user.pick("supply", "grid")
    assert (wizard.session.study.plant.supply, page.drawing.parts[-1].title) == ("grid", "Grid")


def test_a_click_on_a_part_shows_its_fields_and_its_sizes(user, wizard):
    keys = {"canal": {"length_m": 500.0}, "line": {"length_km": 1.0}, "demand": {"households": 100}}
    page = user.open_plant("scheme", supply="isolated", **keys)
    assert [part.key for part in page.drawing.parts] == PARTS
    for part in page.drawing.parts:
        user.click_part(part.key)
        assert in_view(page) == set(f"{MAIN_KEYS} {KEYS_BY_PART[part.key]['']}".split()) - {"line_loss_pct"}
        assert (page.drawing.current, page.tabs.tabText(page.tabs.currentIndex())) == (part.key, part.title)
        assert any(table.isVisible() for table in page.findChildren(TablePanel)), part.key
    assert not wizard.has_unsaved_work()


def test_the_keyboard_goes_round_the_drawing_and_on_through_the_chosen_parts_fields(page, user, wizard):
    page.drawing.setFocus()
    for key, part in (Key.Key_Right, "line"), (Key.Key_Right, "demand"), (Key.Key_Right, "intake"):
        user.press(key)
        assert page.drawing.current == page.form.part == part
    for _press in range(2):
        user.press(Key.Key_Left)
    reached = []
    for _press in range(5):
        user.press(Key.Key_Tab)
        reached.append(wizard.focusWidget().parentWidget().field.key)
    assert reached == [*MAIN_KEYS.split(), "length_km", "line_loss_pct"]


def test_every_key_has_one_field_that_a_link_brings_into_view(user, wizard):
    user.open_plant("scheme", design_flow_m3s=0.1, canal={"length_m": 500.0}, line={"length_km": 1.0})
    tables = {"plant": Plant, "plant.canal": Canal, "plant.line": Line, "plant.demand": Demand, "plant.money": Money}
    keys = {f"{table}.{key}" for table, model in tables.items() for key in model.model_fields} - set(tables)
    keys -= {"plant.money.extra_costs", "plant.money.omitted_items"}  # edited in the bill
    keys -= {"plant.weir_width_m", "plant.flood_wall_m"}  # which come from the flood
    keys -= {"plant.fixed_keys"}  # which the links beside the steps set
    for key in sorted(keys - {"plant.line_loss_pct"}):  # in this order the links jump between parts and open folds
        wizard.show_field(key)
        editor = wizard.page.form.editors[key.rpartition(".")[2]]
        assert (editor.isVisible(), editor.isAncestorOf(wizard.focusWidget())) == (True, True), key
    fields = [editor.field.key for step in ("scheme", "costs") for editor in wizard.pages[step].findChildren(Editor)]
    assert sorted(fields) == sorted(key.rpartition(".")[2] for key in keys)


def test_a_warnings_link_opens_its_part(user, wizard):
    page = user.open_plant("scheme", design_flow_m3s=0.1, supply="grid")
    [notice] = [notice for notice in wizard.session.assessment.notices if notice.code == "line_missing"]
    page.tabs.setCurrentIndex(page.tabs.count() - 1)
    shown = page.tabs.currentWidget().findChildren(QLabel) + page.tabs.currentWidget().findChildren(QPushButton)
    user.let_lay_out()
    text = next(one for one in shown if one.text() == notice.text)
    user.click(min((one for one in shown if isinstance(one, QPushButton) and one.y() > text.y()), key=QPushButton.y))
    assert (page.drawing.current, wizard.focusWidget()) == ("line", page.form.editors["length_km"].box)


@pytest.mark.parametrize(
    ("part", "key", "text", "stored", "brings"),
    [
        (
            "canal",
            "length_m",
            "800",
            {"canal": Canal(length_m=800.0)},
            {"lining", "slope", "hillside_deg", "crossings"},
        ),
        ("line", "length_km", "1,5", {"line": Line(length_km=1.5)}, {"voltage_v", "conductor", "power_factor"}),
        ("demand", "households", "90", {"demand": Demand(households=90)}, set()),
        ("forebay", "pond_m3", "300", {"pond_m3": 300.0}, set()),
    ],
)
def test_a_part_is_typed_cleared_and_brought_back_by_undo(page, user, wizard, part, key, text, stored, brings):
    before = wizard.session.study.plant
    user.click_part(part)
    fields = in_view(page)
    user.fill(**{key: text})
    assert (wizard.session.study.plant, in_view(page) - fields) == (before.changed(**stored), brings)
    assert any(sizes(page, part))
    user.fill(**{key: ""})
    assert (wizard.session.study.plant, in_view(page), sizes(page, part)) == (before, fields, ())
    user.click_part("basin")
    user.undo()
    assert (wizard.session.study.plant, wizard.page.drawing.current) == (before.changed(**stored), part)
    assert key in in_view(wizard.page)


def test_pasted_hours_and_months_reach_the_study_in_its_units(page, wizard):
    for key, text in (("hourly_kw", "2,5\t" * 24), ("abstraction_monthly_m3s", "5\n" * 12)):
        QApplication.clipboard().setText(text)
        page.form.editors[key].boxes[0].paste()
    plant = wizard.session.study.plant
    marked = [title for title, fold in page.form.folds.items() if "filled in" in fold.link.text()]
    assert [title for title in marked if title not in PART_TITLES.values()] == [
        "By month, and other users",
        "Or the demand in kW",
    ]
    assert (plant.demand.hourly_kw, plant.abstraction_monthly_m3s) == ((2.5,) * 24, (0.005,) * 12)


def test_a_fault_in_a_fold_of_another_part_is_brought_into_view(page, user, wizard):
    user.click("Turbine")
    user.fill(units="7")
    user.click_part("canal")
    user.click("Next")
    assert (wizard.step, page.drawing.current) == ("scheme", "powerhouse")
    assert page.form.errors["units"].isVisible()


def test_the_part_being_read_stays_while_the_plant_changes(page, user):
    user.click_part("penstock")
    before = sizes(page, "penstock")
    user.fill(gross_head_m="90")
    assert sizes(page, "penstock") != before
    assert "Other penstock sizes" in user.words()


def test_the_frequency_is_in_view_and_said_to_be_assumed_until_60_is_chosen(page, user, wizard):
    for times in (1, 0):
        assessment = wizard.session.assessment
        for said in (quotation(assessment), assessment.notices):
            assert str(said).count("50 Hz is assumed") == times
        user.pick("frequency_hz", 60)


def test_a_canal_that_eats_the_head_says_so_on_both_steps_and_can_be_put_right(page, user, wizard):
    user.click_part("canal")
    user.fill(length_m="5000", slope="0.05")  # a fall of 250 m
    assert (page.results.isVisible(), "shorter, flatter" in user.words()) == (False, True)
    user.click("Next")
    assert (wizard.step, "shorter, flatter" in user.words()) == ("costs", True)
    user.click("Go to Scheme")
    user.fill(slope="")
    assert user.go_to("costs").bill.isVisible()


def test_a_line_too_long_for_its_voltage_gives_the_remedy(page, user, wizard):
    user.click_part("line")
    user.fill(length_km="40", voltage_v="400")
    page.tabs.setCurrentIndex(page.tabs.count() - 1)
    assert "Clear the voltage" in user.words()
    user.fill(voltage_v="")
    assert (page.results.isVisible(), "Clear the voltage" in user.words()) == (True, False)


@pytest.mark.parametrize("step", ["scheme", "costs"])
def test_a_verdict_that_asks_for_a_check_gives_its_reason(user, wizard, step):
    user.open_plant(step, design_flow_m3s=0.1, money={"sale_price_per_kwh": 12.0})
    assert wizard.session.assessment.verdict.text in user.words()


@pytest.mark.parametrize("step", ["scheme", "costs"])
def test_a_whole_scheme_fits_in_spanish_at_150_percent(user, wizard, step):
    wizard.switch_language("es")
    wizard.resize(910, 450)
    money = {"currency": "COP", "per_usd": 4000.0, "price_per_kwh": 900.0}
    page = user.open_plant(step, supply="isolated", demand={"households": 200}, line={"length_km": 2.0}, money=money)
    for index in range(page.tabs.count()):
        page.tabs.setCurrentIndex(index)
        user.let_lay_out()
        assert wizard.size().toTuple() == (910, 450), index
    for label in page.key_figures.figures:
        assert label.visibleRegion().boundingRect().width() >= label.sizeHint().width(), label.text()


@pytest.mark.parametrize(
    ("text", "slope"),
    [
        ("1:1,000", 0.001),
        ("1:1.000", 0.001),
        ("1 : 62,5", 0.016),
        ("1/800", 0.00125),
        ("1 in 800", 0.00125),
        ("0,1%", 0.001),
    ],
)
def test_a_slope_is_typed_as_one_in_so_many(page, user, wizard, text, slope):
    user.click_part("canal")
    user.fill(length_m="500", slope=text)
    assert wizard.session.study.plant.canal.slope == pytest.approx(slope)


def test_a_thousands_point_is_queried_and_kilovolts_are_read(page, user, wizard):
    user.click_part("canal")
    user.fill(length_m="1.400")
    assert "can be read in two ways" in page.form.problem()
    user.fill(length_m="1400")
    user.click_part("line")
    user.fill(length_km="2.125", voltage_v="11 kV")
    assert (wizard.session.study.plant.line.length_km, wizard.session.study.plant.line.voltage_v) == (2.125, 11_000)


def test_on_the_grid_the_households_stay_in_view_while_they_are_retyped(user, wizard):
    page = user.open_plant("scheme", supply="grid", design_flow_m3s=0.1, demand={"households": 90})
    user.click_part("demand")
    box = page.form.editors["households"].box
    user.click(box)
    box.selectAll()
    user.press(Key.Key_Backspace)
    assert (box.isVisible(), wizard.focusWidget(), wizard.session.study.plant.demand) == (True, box, None)
    user.qtbot.keyClicks(box, "120")
    assert wizard.session.study.plant.demand.households == 120


def test_a_narrow_drawing_has_room_for_each_title_and_a_click_finds_its_part(page, user):
    drawing = page.drawing
    needs = [drawing.fontMetrics().horizontalAdvance(part.title) for part in drawing.parts]
    drawing.setFixedWidth(sum(needs) + 80)
    assert drawing.width() / len(needs) < max(needs)
    for part, need, (left, right) in zip(PARTS, needs, pairwise(drawing.edges()), strict=True):
        assert right - left > need
        user.qtbot.mouseClick(drawing, Qt.MouseButton.LeftButton, pos=QPoint(int(left) + 3, 20))
        assert drawing.current == part
