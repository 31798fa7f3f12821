"""Containers that show part of their content: a collapsible section, and stacked pages."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from PySide6.QtCore import QPointF, Signal
from PySide6.QtGui import QColor, QIcon, QPainter
from PySide6.QtWidgets import QButtonGroup, QRadioButton, QStackedWidget, QTabWidget, QWidget
from engine.core import _
from .primitives import button, column, painted_icon, row
from .theme import colours


@cache
def _arrow_icon(points_down: bool, colour: str) -> QIcon:
    """Return a triangle that points down or right. It is painted, since not every font has these signs."""

    def draw(painter: QPainter) -> None:
        painter.setBrush(QColor(colour))
        corners = (12, 16), (36, 16), (24, 34)
        painter.drawPolygon([QPointF(x, y) if points_down else QPointF(y, x) for x, y in corners])

    return painted_icon(48, draw)


class CollapsibleSection(QWidget):
    opened = Signal()

    def __init__(self, title: str, content: QWidget) -> None:
        super().__init__()
        self._title, self._content = title, content
        self._in_use = False
        self.link = button("", lambda: self.set_expanded(not self.is_expanded), "link")
        self.setLayout(column(row(self.link, None), content, spacing=4))
        self.set_expanded(False)

    @property
    def is_expanded(self) -> bool:
        return not self._content.isHidden()

    def set_expanded(self, shown: bool) -> None:
        was_shown = self.is_expanded
        self._content.setVisible(shown)
        self.link.setText(_("{title} (filled in)").format(title=self._title) if self._in_use else self._title)
        self.link.setIcon(_arrow_icon(shown, colours().accent))
        if shown and not was_shown:
            self.opened.emit()

    def mark(self, in_use: bool) -> None:
        """Add "(filled in)" to the title while a hidden setting is in use, so that it is not forgotten."""
        if in_use != self._in_use:
            self._in_use = in_use
            self.set_expanded(self.is_expanded)


class PageStack(QTabWidget):
    """A tab widget with no tab bar, so that the code that reveals errors and restores views can turn its pages."""

    def __init__(self, *pages: QWidget) -> None:
        super().__init__()
        self.tabBar().hide()
        self.setObjectName("stack")
        self.setStyleSheet("QTabWidget#stack::pane { border: 0; top: 0; padding: 0; }")
        for page in pages:
            self.addTab(page, "")


def radio_buttons(parent: QWidget, titles: Iterable[str], on_clicked: Callable[[int], None]) -> list[QRadioButton]:
    group, buttons = QButtonGroup(parent), [QRadioButton(title) for title in titles]
    for index, radio_button in enumerate(buttons):
        group.addButton(radio_button, index)
    group.idClicked.connect(on_clicked)
    return buttons


class RadioStack(QWidget):
    """Stacked pages with a radio button for each. The input on hidden pages still counts."""

    def __init__(self, pages: Mapping[str, QWidget]) -> None:
        super().__init__()
        self.stack = PageStack(*pages.values())
        self.buttons = radio_buttons(self, pages, self.stack.setCurrentIndex)
        self.setLayout(column(row(*self.buttons, None, spacing=20, margins=(0, 6)), (self.stack, 1)))
        self.buttons[0].setChecked(True)
        self.stack.currentChanged.connect(self._check_button)

    def _check_button(self, index: int) -> None:
        if index >= 0:
            self.buttons[index].setChecked(True)


class OptionStack(QStackedWidget):
    """Pages of which one counts. The owner lays out their radio buttons, `buttons`, and calls `select` on a click."""

    def __init__(self, pages: Mapping[str, QWidget], on_clicked: Callable[[int], None]) -> None:
        super().__init__()
        self.buttons, self._pages = radio_buttons(self, pages, on_clicked), list(pages.values())
        for page in self._pages:
            self.addWidget(page)

    def select(self, index: int) -> None:
        """Show the page with this index, tick its radio button, and disable the other pages."""
        self.buttons[index].setChecked(True)
        self.setCurrentIndex(index)
        for page in self._pages:
            page.setEnabled(page is self.currentWidget())  # so that invalid input on a hidden page blocks nothing
