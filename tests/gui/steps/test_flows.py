"""From field readings and water levels to a calibrated curve, by keyboard and mouse."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox
from engine.assess import assess
from engine.core.units import CUBIC_METRES, LITRES
from engine.storage import open_study, save_study
from gui.steps.flows.gaugings_table import COLUMN_KEYS
from gui.steps.flows.readings_dialog import ReadingsDialog
from gui.widgets.form import Form
from gui.widgets.input import ensure_visible

TYPED = {  # the settings, the tables as pasted, and the flow by hand
    "bucket": ({"volume_l": "400"}, {"fills": "9,5\n10\n10,5"}, "40.0 L/s"),
    "floats": ({"length_m": "4", "factor": "0,8"}, {"soundings": "0\t0\n1\t0,25\n2\t0", "runs": "19\n21"}, "40.0 L/s"),
    "weir": ({"head_m": "0,2"}, {}, "24.7 L/s"),
    "meter": ({}, {"verticals": "0\t0\n1\t0,2\t0,2\n2\t0"}, "40.0 L/s"),
    "salt": ({"salt_kg": "0,486"}, {"samples": "0\t100\n125\t300\n250\t100"}, "40.0 L/s"),
}


def shown_dialog(user):
    [dialog] = [one for one in user.wizard.findChildren(ReadingsDialog) if one.isVisible()]
    return dialog


def start(user, way):
    user.go_to("flows")
    user.click("Calculate from readings…")
    dialog = shown_dialog(user)
    dialog.tabs.setCurrentWidget(dialog.panels[way])
    return dialog


def paste(user, grid, text):
    QApplication.clipboard().setText(text)
    user.qtbot.keyClick(grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    user.wait()


def fill(user, way):
    dialog, (settings, tables, _flow) = start(user, way), TYPED[way]
    user.type(dialog.date_form, "date", "2023-04-26")
    if way == "weir":
        user.qtbot.keyClick(dialog.panel.form.editors["shape"].box, Qt.Key.Key_Down)
    for key, text in settings.items():
        user.type(dialog.panel.form, key, text)
    for key, text in tables.items():
        paste(user, dialog.panel.grids[key], text)
    return dialog


@pytest.mark.parametrize("way", TYPED)
def test_each_form_reaches_a_calibrated_curve_and_a_saved_study(user, quick_study, tmp_path, way):
    free = {key: value for key, value in quick_study.method.parameters.items() if key != "rain_factor"}
    few = {"rows": quick_study.gaugings.rows[::3]}
    user.wizard.load(quick_study.changed(gaugings=few, method={"name": "nreca", "parameters": free}), None, "site")
    before = assess(user.wizard.session.study.changed(plant=None)).estimate.mean_flow_m3s
    dialog = fill(user, way)
    assert dialog.panel.result.text().startswith(f"{TYPED[way][2]} ±")
    assert dialog.minimumSizeHint().width() < 1280
    assert dialog.minimumSizeHint().height() < 650
    error_pct = dialog.panel.discharge.error_pct
    user.click(dialog.use_button)
    user.go_to("curve")
    session = user.wizard.session
    assert error_pct / 100 in session.flows.records.gauging_error
    assert session.flows.estimate.mean_flow_m3s != before

    save_study(session.study, tmp_path / "site.headrace")
    user.wizard.load(open_study(tmp_path / "site.headrace"), None, "site")
    page = user.go_to("flows")
    page.table.grid.selectRow(5)
    user.click("Edit its readings…")
    assert shown_dialog(user).panel.result.text().startswith(TYPED[way][2])
    user.click(shown_dialog(user).use_button)
    assert user.wizard.session.study.gaugings == session.study.gaugings


def test_readings_are_edited_later_and_the_flow_cannot_be_typed_over(opened):
    opened.click(fill(opened, "bucket").use_button)
    model, grid = opened.wizard.page.model, opened.wizard.page.table.grid
    last = model.rowCount() - 2
    model.type_in({(last, COLUMN_KEYS.index("flow_m3s")): "1"})
    model.setData(model.index(last, COLUMN_KEYS.index("left_out")), "leaked")
    grid.setCurrentIndex(model.index(last, COLUMN_KEYS.index("readings")))
    opened.qtbot.keyClick(grid, Qt.Key.Key_Return)
    dialog = shown_dialog(opened)
    opened.type(dialog.panel.form, "volume_l", "200")
    opened.click(dialog.use_button)
    rows = opened.wizard.session.study.gaugings.rows
    assert (len(rows), rows[-1].flow_m3s, rows[-1].left_out) == (last + 1, pytest.approx(0.02), "leaked")


def test_enter_goes_down_a_table_and_a_fault_holds_the_form_open(opened, dialogs):
    dialog = start(opened, "bucket")
    opened.type(dialog.panel.form, "volume_l", "20")
    grid = dialog.panel.grids["fills"]
    grid.setCurrentIndex(grid.rows.index(0, 0))
    for text in ("10", "1O"):
        opened.qtbot.keyClick(grid, text[0])
        editor = grid.indexWidget(grid.currentIndex())
        opened.qtbot.keyClicks(editor, text[1:])
        opened.qtbot.keyClick(editor, Qt.Key.Key_Return)
        QApplication.processEvents()
    opened.click(dialog.use_button)
    assert "date" in dialog.error.text()
    opened.type(dialog.date_form, "date", "2023-04-26")
    opened.click(dialog.use_button)
    assert "Row 2, Time" in dialog.error.text()
    dialogs.answer = QMessageBox.StandardButton.Cancel
    opened.qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert dialog.isVisible()


def type_keys(user, text):
    for letter in text:
        key = {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab, ">": Qt.Key.Key_Right}.get(letter, letter)
        user.qtbot.keyClick(user.wizard.focusWidget(), key)


def new_table(user):
    user.click("New study")
    page = user.go_to("flows")
    page.model.set_unit(LITRES)
    page.table.grid.setFocus()
    page.table.grid.setCurrentIndex(page.model.index(0, 0))
    return page


def gauged(user):
    return [(str(row.date)[:10], round(1000 * row.flow_m3s, 6)) for row in user.wizard.session.study.gaugings.rows]


@pytest.mark.parametrize("between", ["\t", ">"])
def test_gaugings_are_typed_row_after_row(user, between):
    new_table(user)
    type_keys(user, f"30 April 2015{between}20,5\n31/5/2015{between}0.03 m3/s\n")
    assert gauged(user) == [("2015-04-30", 20.5), ("2015-05-31", 30)]


def test_pasted_columns_fill_from_the_cursor(user):
    page = new_table(user)
    paste(user, page.table.grid, "2015-04-30\n2015-05-31\n")
    type_keys(user, ">")
    paste(user, page.table.grid, "20,5\r\n30\r\n")
    assert gauged(user) == [("2015-04-30", 20.5), ("2015-05-31", 30)]
    type_keys(user, "7\n8\n")
    assert gauged(user) == [("2015-04-30", 7), ("2015-05-31", 8)]
    paste(user, page.table.grid, "2015-06-30\n3/7/2015")
    assert page.model.index(3, 0).data() == "3/7/2015"
    assert page.table.problem()


def test_the_gaugings_stand_over_the_rain_of_their_days(opened):
    page = opened.go_to("flows")
    flows, rain = page.table.plot.flows.current_widget, page.table.plot.rain.current_widget
    dates, days = flows.chart.traces[0].x, rain.chart.traces[0].x
    assert rain.isVisible()
    assert days[0] < dates.min() < dates.max() < days[-1]
    assert rain.box.viewRange()[0] == pytest.approx(flows.box.viewRange()[0])
    assert page.tabs.count() == 4


def test_flows_typed_under_the_wrong_unit_are_mended_at_once(user):
    table = new_table(user).table
    type_keys(user, "2015-04-30\t0,02\n")
    assert gauged(user) == [("2015-04-30", 0.02)]
    user.click(table.relabel_button)
    assert gauged(user) == [("2015-04-30", 20)]
    assert table.units.unit == CUBIC_METRES


def test_a_doubt_leads_to_the_part_that_holds_its_input(opened):
    page = opened.go_to("flows")
    for key, part in (("donor", page.donor), ("stage.zero_m", page.rating), ("gaugings", page.table.grid)):
        assert key == "gaugings" or not part.isVisible()
        page.show_field(key)
        assert part.isVisible()
    page = opened.go_to("rain")
    page.show_field("temperature")
    assert page.temperature.isVisible()


def test_enter_moves_on_in_a_form(user):
    user.click("New study")
    user.wizard.page.form.editors["name"].setFocus()
    type_keys(user, "Creek\n2,5 km2\n13.136 N\n85.736 W\n")
    site = user.wizard.session.study.site
    assert (site.name, site.area_km2, site.latitude, site.longitude) == ("Creek", 2.5, 13.136, -85.736)


def test_the_real_files_give_their_results(opened, shared):
    files = shared / "field-files"
    dialog = start(opened, "meter")
    opened.choose(dialog.browse_button, files / "current-meter-flowmate.csv")
    dialog.question.findChild(Form).enter("station", "HPB, 2021-04-19 13:00:00")
    opened.wait()
    opened.click(dialog.use_button)
    dialog = start(opened, "salt")
    opened.choose(dialog.browse_button, files / "salt-dilution-civl418.xls")
    opened.click(dialog.use_button)
    meter, salt = opened.wizard.session.study.gaugings.rows[-2:]
    assert (str(meter.date), round(1000 * meter.flow_m3s, 1)) == ("2021-04-19 13:00:00", 29.1)
    assert (str(salt.date), round(salt.flow_m3s, 1)) == ("2010-09-26 16:10:00", 11.9)

    dialog = start(opened, "salt")
    opened.choose(dialog.browse_button, files / "salt-hobo-conductivity.csv")
    lines = dialog.panel.plot.current_widget.lines
    assert "Mass of salt" in dialog.panel.remark.text()
    assert 700 < lines["start_s"].value() < 1830 < 2450 < lines["end_s"].value() < 2950  # in the stream: 700 to 2950
    lines["end_s"].setValue(2600)
    lines["end_s"].sigPositionChangeFinished.emit(lines["end_s"])
    assert dialog.panel.readings.end_s == 2600


def test_water_levels_become_a_flow_record(user, tmp_path):
    levels = tmp_path / "levels.csv"
    levels.write_text("Date;Nivel (cm)\n" + "".join(f"2024-03-{day:02};{20 + day}\n" for day in range(1, 31)))
    user.click("New study")
    page = user.go_to("flows")
    ensure_visible(page.levels)
    user.choose(page.levels.browse_button, levels)
    assert user.wizard.session.study.flow_record is None
    for row, level in enumerate((0.2, 0.3, 0.4, 0.45)):
        cells = {"date": f"2024-03-1{row}", "flow_m3s": f"{1000 * (level - 0.1) ** 2:g}", "stage_m": str(level)}
        for key, text in cells.items():
            page.model.setData(page.model.index(row, COLUMN_KEYS.index(key)), text)
    ensure_visible(page.rating)
    assert user.wizard.session.study.flow_record.data.series.values[-1] == pytest.approx(0.16, rel=0.01)
    page.rating.form.enter("shape", "v-notch")
    user.type(page.rating.form, "zero_m", "0,3")
    assert user.wizard.session.study.flow_record.data.series.values[-1] == pytest.approx(0.024689, rel=0.001)
    user.go_to("curve")
    assert user.wizard.session.flows.records.flow.present.sum() == 30


def test_the_caption_follows_what_is_typed_below_an_import(opened):
    page = opened.go_to("flows")
    assert page.table.origin.text().startswith("15 gaugings")
    page.model.type_in({(15, 0): "2031-03-01", (15, 1): "9000"})
    assert page.table.origin.text().startswith("16 gaugings")
    assert "to 2031" in page.table.origin.text()
    assert "As imported: 15. Typed, changed or imported earlier: 1." in page.table.origin.text()


def test_the_caption_follows_the_language(opened, wizard):
    opened.go_to("curve")
    assert "a list of dates" in opened.go_to("flows").table.origin.text()
    wizard.menus.languages["es"].trigger()
    opened.go_to("curve")
    assert "una lista de fechas" in opened.go_to("flows").table.origin.text()


def test_a_fault_between_two_readings_names_its_row_and_is_undone(opened):
    dialog = fill(opened, "meter")
    panel, grid = dialog.panel, dialog.panel.grids["verticals"]
    grid.rows.setData(grid.rows.index(1, 3), "0,3")  # a velocity at 0.2 of the depth, with none at 0.8
    assert (panel.discharge, "Row 2: The velocities" in panel.remark.text()) == (None, True)
    opened.click(dialog.undo_button)
    assert panel.discharge.flow_m3s == pytest.approx(0.04)
    assert (grid.currentIndex().row(), grid.currentIndex().column()) == (1, 3)
