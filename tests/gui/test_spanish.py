"""No English that went round gettext shows anywhere in the wizard."""

import re
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QGraphicsTextItem,
    QGraphicsView,
    QLabel,
    QLineEdit,
    QMenu,
    QTableView,
    QTabWidget,
    QWidget,
)
from engine.example import write_example
from engine.runtime.language import set_language
from engine.storage import open_study
from engine.study.line import CONDUCTOR_TITLES
from gui.plots.chart import ChartView
from gui.plots.gallery import ViewChooser
from gui.state.step_order import STEP_NAMES
from gui.steps.flows.readings_dialog import ReadingsDialog
from gui.widgets.scheme_view import SchemeView
from tests.spanish import untranslated

ROWS_READ = 40
QT_WORDS = "desplazar izquierda derecha"  # from Qt's own catalogue


@pytest.fixture(autouse=True)
def spanish():
    set_language("es")


def texts_of(one):
    yield from (one.toolTip(), one.accessibleName(), one.windowTitle(), *(action.text() for action in one.actions()))
    if isinstance(one, QLabel | QAbstractButton):
        yield QTextDocumentFragment.fromHtml(one.text()).toPlainText() if "</" in one.text() else one.text()
    elif isinstance(one, QLineEdit):
        yield from (one.text(), one.placeholderText())
    elif isinstance(one, QComboBox):
        yield from map(one.itemText, range(one.count()))
    elif isinstance(one, QTabWidget):
        yield from map(one.tabText, range(one.count()))
    elif isinstance(one, QTableView) and (model := one.model()):
        for column in range(model.columnCount()):
            yield model.headerData(column, Qt.Orientation.Horizontal)
            yield from (model.index(row, column).data() for row in range(min(model.rowCount(), ROWS_READ)))
    elif isinstance(one, SchemeView):
        yield from (text for part in one.parts for text in (part.title, *part.sizes))
    elif isinstance(one, ChartView):
        yield from (one.chart.title, *(trace.name for trace in one.chart.traces))
        axis = one.plot.getAxis("bottom")
        axis.fontMetrics = one.fontMetrics()  # otherwise known only once it is painted
        for spacing, places in axis.tickValues(*axis.range, 800):
            yield from axis.tickStrings(places, 1, spacing)
    elif isinstance(one, QGraphicsView):
        yield from (item.toPlainText() for item in one.scene().items() if isinstance(item, QGraphicsTextItem))


def shown_in(window):
    return {str(text) for one in (window, *window.findChildren(QWidget)) for text in texts_of(one) if text}


def under_every_tab(user):
    page = user.wizard.page
    texts = shown_in(user.wizard)
    for part in page.drawing.parts if user.wizard.step == "scheme" else ():
        user.click_part(part.key)
        texts |= shown_in(page.tabs)
    for tabs in page.findChildren(QTabWidget):
        for index in range(tabs.count()):
            tabs.setCurrentIndex(index)
            user.wait()
            texts |= shown_in(tabs.currentWidget())
            for chooser in tabs.currentWidget().findChildren(ViewChooser):
                for number in range(chooser.titles.count()):
                    chooser.titles.setCurrentIndex(number)
                    texts |= shown_in(chooser)
    return texts


def keys_of(things):
    return [key.lower() for one in things for key in re.findall(r"&(\w)", one.text())]


def test_every_step_is_spanish_and_no_accelerator_is_used_twice(user, quick_study, tmp_path):
    wizard, texts = user.wizard, set()
    wizard.load(open_study(write_example(tmp_path)).changed(method=quick_study.method), None, "site")
    for step in STEP_NAMES:
        wizard.go_to(step)
        user.wait()
        assert wizard.step == step
        texts |= under_every_tab(user)
        keys = keys_of([*wizard.menus.actions(), *filter(QWidget.isVisible, wizard.findChildren(QAbstractButton))])
        assert len(keys) == len(set(keys)), step
    for menu in wizard.menus.findChildren(QMenu):
        keys = keys_of(menu.actions())
        assert len(keys) == len(set(keys)), menu.title()
    assert {"Salto bruto", "Fijar este diseño", "&Archivo", "Curva de duración de caudales"} <= texts
    assert untranslated(texts, " ".join([QT_WORDS, "English Español", *CONDUCTOR_TITLES])) == {}
    assert [text for text in texts if re.search(r"\d,\d{3}", text)] == []


def test_the_ways_of_gauging_are_spanish(user):
    dialog = ReadingsDialog(user.wizard, user.wizard.runner, {})
    dialog.show()
    texts = set()
    for panel in dialog.panels.values():
        dialog.tabs.setCurrentWidget(panel)
        texts |= shown_in(dialog)
    dialog.reject()
    assert "Masa de sal" in texts
    assert untranslated(texts, QT_WORDS) == {}
