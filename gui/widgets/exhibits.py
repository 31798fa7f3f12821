"""Charts and tables side by side, one at a time, or under tabs."""

from collections.abc import Callable

from PySide6.QtWidgets import QTabWidget, QWidget

from engine.exhibits import Chart, Exhibit
from engine.i18n import _

from ..plots.chart import ChartView
from .drop_downs import Choices
from .parts import Holder, Part, Text, column, framed, row
from .table import TableView

WIDEST_BESIDE_CHART = 520


def view_of(exhibit: Exhibit) -> QWidget:
    return ChartView(exhibit) if isinstance(exhibit, Chart) else TableView(exhibit)


def side_by_side(*exhibits: Exhibit | None) -> QWidget:
    """A table beside a chart takes only the width that it needs."""
    views = [view_of(exhibit) for exhibit in exhibits if exhibit]
    parts: list[Part] = []
    for view in views:
        if isinstance(view, TableView) and any(isinstance(other, ChartView) for other in views):
            view.setFixedWidth(min(max(view.natural_width, 240), WIDEST_BESIDE_CHART))
        parts.append((view, 1))
    return framed(row(*parts or [Text(_("There is nothing to show here for this study."), "quiet")], spacing=20))


class Gallery(QWidget):
    """Any number of exhibits, chosen by title."""

    def __init__(self, *offered: Exhibit | None) -> None:
        super().__init__()
        exhibits = [exhibit for exhibit in offered if exhibit]
        self._exhibits, self._holder, self.titles = exhibits, Holder(), Choices()
        for exhibit in exhibits:
            words = _("{title} (chart)") if isinstance(exhibit, Chart) else _("{title} (table)")
            self.titles.addItem(words.format(title=exhibit.title))
        self.titles.setFixedWidth(400)
        self.titles.setAccessibleName(_("Show"))
        chooser = framed(row(Text(_("Show"), wrap=False), self.titles, None))
        self.setLayout(column(chooser, (self._holder, 1)))
        chooser.setVisible(len(exhibits) > 1)
        self.titles.currentIndexChanged.connect(self._show)
        if exhibits:
            self._show(0)

    def _show(self, index: int) -> None:
        self._holder.hold(view_of(self._exhibits[index]))


class LazyTabs(QTabWidget):
    """Each tab is made when it is first looked at."""

    def __init__(self) -> None:
        super().__init__()
        self._makers: dict[QWidget, Callable[[], QWidget]] = {}
        self._fresh: set[QWidget] = set()
        self.currentChanged.connect(self._make_current)

    def add(self, title: str, make: Callable[[], QWidget]) -> int:
        holder = Holder()
        self._makers[holder] = make
        return self.addTab(holder, title)

    def renew(self) -> None:
        self._fresh.clear()
        self._make_current()

    def _make_current(self) -> None:
        holder = self.currentWidget()
        if isinstance(holder, Holder) and holder not in self._fresh:
            self._fresh.add(holder)
            holder.hold(self._makers[holder]())
