"""The Costs step, worked with the mouse and the keys. The design flow is fixed, so that prices move no quantity."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from engine.study.money import ExtraCost, Money
from gui.steps.costs.bill import AMOUNT, NAME, QUANTITY, UNIT_PRICE
from gui.widgets.table import TablePanel

Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier
FIXED = {"design_flow_m3s": 0.1, "turbine": "pelton", "jets": 2, "supply": "grid"}
ROAD = {"extra_costs": [{"name": "Road", "amount": 5000.0}]}
WEIR, GATES, MACHINERY = "Weir and intake, masonry", "Racks and gates", "Turbine, generator and controls"
NEW_LINE = "Type here to add an item"


def money_of(user):
    return user.wizard.page.money


def bill_of(user):
    """The cells of the bill on screen, by the name of each line."""
    return {cells[NAME]: cells for cells in user.wizard.page.bill.grid.model().table.rows}


def click_cell(user, name, column):
    grid = user.wizard.page.bill.grid
    cell = grid.model().index(list(bill_of(user)).index(name), column)
    user.let_lay_out()
    grid.scrollTo(cell)
    user.qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(cell).center())
    assert (grid.currentIndex(), user.wizard.focusWidget()) == (cell, grid)


def edit(user, name, column, action):
    """Click a cell, and then press Delete, click the link to remove it, paste several lines, or type over it."""
    click_cell(user, name, column)
    if action == "Delete":
        user.press(Key.Key_Delete)
    elif action == "Remove the item":
        user.click(action)
    elif "\n" in action:
        QApplication.clipboard().setText(action)
        user.press(Key.Key_V, CTRL)
    else:
        user.press(action[0])
        user.qtbot.keyClicks(user.wizard.focusWidget(), action[1:])
        user.press(Key.Key_Return)


def assert_one_undo_step(user, before):
    after, bill = user.wizard.session.study, bill_of(user)
    user.undo()
    assert (user.wizard.step, user.wizard.session.study) == ("costs", before)
    user.redo()
    assert (user.wizard.session.study, bill_of(user)) == (after, bill)


def own(*lines):
    return {"extra_costs": tuple(ExtraCost(name=name, amount=amount) for name, amount in lines)}


@pytest.mark.parametrize(
    ("name", "column", "action", "changes"),
    [
        (WEIR, UNIT_PRICE, "95,5", {"masonry_per_m3": 95.5}),
        (WEIR, UNIT_PRICE, "0", {"masonry_per_m3": 0.0}),
        (WEIR, UNIT_PRICE, "80\n4\n", {"masonry_per_m3": 80.0, "steelwork_per_kg": 4.0}),
        (GATES, AMOUNT, "Delete", {"steelwork_per_kg": None}),
        (WEIR, NAME, "Remove the item", {"omitted_items": ("weir",)}),
        ("Transport", QUANTITY, "15%", {"transport_pct": 15.0}),
        ("Transport", QUANTITY, "7.125", {"transport_pct": 7.125}),
        (NEW_LINE, NAME, "=Land <b>", own(("Road", 5000.0), ("=Land <b>", 0.0))),
        (NEW_LINE, NAME, "Land\nFees\n", own(("Road", 5000.0), ("Land", 0.0), ("Fees", 0.0))),
        ("Road", NAME, "Track", own(("Track", 5000.0))),
        ("Road", AMOUNT, "7500", own(("Road", 7500.0))),
        ("Road", AMOUNT, "Remove the item", own()),
    ],
)
def test_an_edit_of_the_bill_is_stored_adds_up_and_is_one_undo_step(user, wizard, name, column, action, changes):
    user.open_plant("costs", **FIXED, money=ROAD | {"steelwork_per_kg": 9.0})
    before = wizard.session.study
    edit(user, name, column, action)
    assert money_of(user) == before.plant.money.changed(**changes)
    *lines, total, _new = bill_of(user).values()
    assert sum(cells[AMOUNT] for cells in lines) == total[AMOUNT]
    assert all(editor.value() == getattr(money_of(user), key) for key, editor in wizard.page.form.editors.items())
    assert_one_undo_step(user, before)


@pytest.mark.parametrize(
    ("name", "jets"), [(WEIR, 2), (MACHINERY, 2), (MACHINERY, None), ("Access, tailrace and other works", 2)]
)
def test_a_typed_amount_is_the_lines_amount_until_it_is_deleted(user, wizard, name, jets):
    user.open_plant("costs", **FIXED | {"jets": jets, "units": 2})
    before = wizard.session.study
    edit(user, name, AMOUNT, "24000")
    assert bill_of(user)[name][AMOUNT:] == (pytest.approx(24000, abs=3), "given")  # one line takes up the rounding
    assert_one_undo_step(user, before)
    edit(user, name, AMOUNT, "Delete")
    assert wizard.session.study == before


def test_bad_text_is_refused_with_a_reason_and_changes_nothing(user, wizard):
    page = user.open_plant("costs", **FIXED)
    for name, column, action in (
        (WEIR, UNIT_PRICE, "cheap"),
        (WEIR, UNIT_PRICE, "-5"),
        (GATES, UNIT_PRICE, "500,000"),
        (WEIR, UNIT_PRICE, "80\ndear\n"),
        (MACHINERY, AMOUNT, "0"),
        ("Transport", QUANTITY, "150"),
        (NEW_LINE, NAME, "x" * 81),
        (NEW_LINE, NAME, "Road\t5000\nLand\t200\n"),
        ("Total", NAME, "Remove the item"),
    ):
        page.bill.grid.error.set_text("")
        edit(user, name, column, action)
        assert (page.bill.grid.error.isVisible(), wizard.session.unsaved) == (True, False), action
    edit(user, WEIR, UNIT_PRICE, "80")
    assert not page.bill.grid.error.isVisible()


def test_a_price_that_is_opened_and_left_stays_indicative(user, wizard):
    user.open_plant("costs", **FIXED)
    click_cell(user, MACHINERY, UNIT_PRICE)
    user.press(Key.Key_F2)
    user.press(Key.Key_Return)
    assert not wizard.session.unsaved


def test_removed_lines_and_a_share_of_zero_are_restored(user, wizard):
    page = user.open_plant("costs", **FIXED)
    whole = bill_of(user)
    assert not page.restore_button.isVisible()
    edit(user, "Transport", QUANTITY, "0")
    assert page.restore_button.isVisible()
    while (first := next(iter(bill_of(user)))) != "Total":
        edit(user, first, NAME, "Remove the item")
    emptied = wizard.session.study
    user.click("Restore removed items")
    assert (bill_of(user), wizard.session.unsaved) == (whole, False)
    assert_one_undo_step(user, emptied)


def test_a_study_that_omits_an_unknown_line_can_be_put_right(user):
    page = user.open_plant("costs", **FIXED, money={"omitted_items": ["wier"]})
    user.click("Restore removed items")
    assert page.bill.isVisible()


def test_a_price_list_serves_another_study(user, wizard, dialogs, tmp_path):
    user.open_plant("costs", **FIXED, money={"currency": "NPR", "per_usd": 130.0, "grant_pct": 40.0})
    edit(user, WEIR, UNIT_PRICE, "12000")
    user.save("Save these prices as a list…", tmp_path / "prices")
    user.open_plant("costs", **FIXED, gross_head_m=90.0)
    before = wizard.session.study
    (tmp_path / "other.toml").write_text("not a list", encoding="utf-8")
    user.choose("Use a price list…", tmp_path / "other.toml")
    assert (len(dialogs.said), wizard.session.study) == (1, before)
    user.choose("Use a price list…", tmp_path / "prices.toml")
    assert money_of(user) == Money(currency="NPR", per_usd=130.0, masonry_per_m3=12000.0)
    assert bill_of(user)[WEIR][UNIT_PRICE] == 12000
    assert_one_undo_step(user, before)


def test_a_price_brings_the_returns_and_clearing_it_takes_them_away(user, wizard):
    page = user.open_plant("costs", design_flow_m3s=0.1)
    flows, before = wizard.session.flows, wizard.session.study
    page.tabs.setCurrentIndex(1)
    user.fill(sale_price_per_kwh=",1")
    table = page.tabs.currentWidget().current_widget.findChild(TablePanel).table
    assert table.rows[0][1] == wizard.session.assessment.plant.appraisal.expected.investment
    user.fill(sale_price_per_kwh="")
    assert "Give a price of energy" in user.words()
    assert (wizard.session.study, wizard.session.flows) == (before, flows)


def test_the_scheme_keeps_the_money_and_the_bill_follows_the_scheme(user, wizard):
    user.open_plant("costs", **FIXED)
    edit(user, WEIR, UNIT_PRICE, "80")
    user.go_to("scheme")
    user.click_part("canal")
    user.fill(length_m="500")
    user.click("Next")
    assert (bill_of(user)[WEIR][UNIT_PRICE], "Canal, lining" in bill_of(user)) == (80, True)
    user.undo()
    user.click("Next")
    assert "Canal, lining" not in bill_of(user)


def test_with_no_plant_the_step_leads_to_the_head(user, wizard):
    page = user.open_plant("costs")
    assert not page.form.isEnabled()
    user.click("Go to Scheme")
    user.qtbot.keyClicks(wizard.focusWidget(), "68")
    user.click("Next")
    assert (page.form.isEnabled(), page.bill.isVisible()) == (True, True)


def test_another_currency_asks_for_its_rate_beside_the_field(user, wizard):
    page = user.open_plant("costs", design_flow_m3s=0.1)
    user.fill(currency="NPR")
    assert "Give the exchange rate to see the bill" in user.words()
    user.fill(price_per_kwh="12")
    user.click("Next")
    assert (wizard.step, "exchange rate" in page.form.errors["per_usd"].text()) == ("costs", True)
    user.fill(per_usd="130")
    assert money_of(user) == Money(currency="NPR", per_usd=130.0, price_per_kwh=12.0)
    assert "NPR" in page.bill.grid.model().headerData(AMOUNT, Qt.Orientation.Horizontal)
    assert user.go_to("report").shown


def test_a_part_that_needs_the_exchange_rate_leads_to_it_and_its_error_goes_with_the_part(user, wizard):
    page = user.open_plant("costs", design_flow_m3s=0.1, money={"currency": "NPR"})
    user.go_to("scheme")
    user.pick("supply", "grid")
    user.click("Go to Costs")
    assert (wizard.focusWidget(), bool(page.form.problem())) == (page.form.editors["per_usd"].box, True)
    user.go_to("scheme")
    user.pick("supply", None)
    user.click("Next")
    user.click("Next")
    assert wizard.step == "report"


def test_a_criterion_that_needs_a_price_lets_the_user_go_on_and_give_one(user, wizard):
    scheme = user.open_plant("scheme", supply="grid")
    user.click("Sizing")
    user.pick("aim", "value")
    assert "Give one on the Costs step" in user.words()
    user.click("Next")
    user.fill(sale_price_per_kwh="0.1")
    assert wizard.page.bill.isVisible()
    user.click("Back")
    assert (scheme.results.isVisible(), wizard.session.study.plant.aim) == (True, "value")


def test_a_price_per_kw_beside_unit_prices_shows_the_price_to_clear(user, wizard):
    page = user.open_plant("costs", **FIXED)
    edit(user, WEIR, UNIT_PRICE, "80")
    user.click("Or one price per kW")
    user.fill(investment_low_per_kw="3000")
    user.click("Next")
    assert (wizard.step, wizard.focusWidget()) == ("costs", page.form.editors["masonry_per_m3"].box)
    user.fill(masonry_per_m3="")
    assert list(bill_of(user)) == ["Whole scheme", "Total", NEW_LINE]
    edit(user, "Whole scheme", UNIT_PRICE, "2500")
    assert money_of(user) == Money(investment_low_per_kw=2500.0)
    edit(user, "Whole scheme", NAME, "Remove the item")
    assert WEIR in bill_of(user)


def test_an_edit_says_what_else_it_changes(user):
    page = user.open_plant("costs", supply="grid", design_flow_m3s=0.1, canal={"length_m": 500.0, "lining": "masonry"})
    edit(user, WEIR, AMOUNT, "5000")
    assert money_of(user).masonry_per_m3 is None
    edit(user, WEIR, UNIT_PRICE, "1,200")
    assert money_of(user).masonry_per_m3 == 1200
    assert "Canal, lining" in page.bill.grid.note.text()
    page.edit_money({"sale_price_per_kwh": 0.2})
    edit(user, penstock := next(name for name in bill_of(user) if name.startswith("Penstock")), UNIT_PRICE, "45")
    assert penstock not in bill_of(user)
    assert "another plant is best" in page.bill.grid.note.text()


@pytest.mark.parametrize(("money", "is_said"), [({"masonry_per_m3": 80.0}, True), ({"grant_pct": 40.0}, False)])
def test_a_change_of_currency_says_that_typed_prices_are_not_converted(user, money, is_said):
    page = user.open_plant("costs", **FIXED, money=money)
    assert not page.currency_note.isVisible()
    user.fill(currency="NPR", per_usd="130")
    assert page.currency_note.isVisible() == is_said
    assert money_of(user) == Money(currency="NPR", per_usd=130.0, **money)


def test_a_narrow_bill_shows_its_quantities_with_their_units_and_takes_a_share(user, wizard):
    grid = user.open_plant("costs", **FIXED).bill.grid
    wizard.resize(910, 500)
    edit(user, "Transport", QUANTITY, "15")
    assert grid.width() < 420
    assert (money_of(user).transport_pct, grid.currentIndex().siblingAtRow(0).data().endswith(" m³")) == (15, True)
