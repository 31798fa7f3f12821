"""Charts and tables side by side, one at a time, or under tabs."""

from collections.abc import Callable, Sequence
from functools import partial
from PySide6.QtWidgets import QGraphicsView, QScrollArea, QSizePolicy, QTabWidget, QWidget
from engine.core import Chart, Table, TableOrChart, _
from ..widgets.combo_boxes import ComboBox
from ..widgets.primitives import PlainLabel, WidgetSlot, column, make_frame, row, scroll_area
from ..widgets.table import BaseTableView, TablePanel
from .chart import ChartView

MAX_TABLE_WIDTH = 520
MIN_VIEW_HEIGHT = 170
TitledView = tuple[str, Callable[[], QWidget]]  # its title, and the function that creates it


def create_view(item: TableOrChart) -> QWidget:
    return ChartView(item) if isinstance(item, Chart) else TablePanel(item)


def side_by_side(*items: TableOrChart | None) -> QWidget:
    """Return a row of views of the items. A table beside a chart takes only the width that it needs."""
    views = [create_view(item) for item in items if item]
    for view in views:
        if isinstance(view, TablePanel) and any(isinstance(other, ChartView) for other in views):
            view.setFixedWidth(min(max(view.natural_width, 240), MAX_TABLE_WIDTH))
    if not views:
        return make_frame(row(PlainLabel(_("There is nothing to show here for this study."), "quiet")))
    return make_frame(row(*((view, 1) for view in views), spacing=20))


def titled_views(*items: TableOrChart | None) -> list[TitledView]:
    """Return a title and a function that creates the widget, for each table or chart that is not None."""
    titles = {Chart: _("{title} (chart)"), Table: _("{title} (table)")}
    return [(titles[type(item)].format(title=item.title), partial(create_view, item)) for item in items if item]


class ViewChooser(QWidget):
    """A combo box of titles above the chosen view, which is created when it is chosen."""

    def __init__(self, views: Sequence[TitledView], first: str = "", beside: QWidget | None = None) -> None:
        """Show the view titled `first`. `beside` is a widget to put before the combo box, in place of its label."""
        super().__init__()
        self._views, self._holder = views, WidgetSlot()
        titles = [title for title, _make in views]
        self.titles = ComboBox(*titles, accessibleName=_("Show"), maximumWidth=460, maxVisibleItems=24)
        self.titles.setCurrentText(first)
        lead = (beside, 4) if beside else PlainLabel(_("Show"), wrap=False)
        chooser = make_frame(row(lead, (self.titles, 8), None))
        self.setLayout(column(chooser, (self._holder, 1), spacing=4))
        chooser.setVisible(len(views) > 1 or beside is not None)
        self.titles.currentIndexChanged.connect(self._show)
        if views:
            self._show(self.titles.currentIndex())

    def _show(self, index: int) -> None:
        """Create and show the chart or table with this index, in a scroll area so that it keeps its height."""
        view = self._views[index][1]()
        for part in (*view.findChildren(BaseTableView), *view.findChildren(QGraphicsView)):
            part.setMinimumHeight(MIN_VIEW_HEIGHT)
        for plot in view.findChildren(QGraphicsView):
            plot.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)  # no scrolling while it fits
        self._holder.set_widget(view if isinstance(view, QScrollArea) else scroll_area((view, 1000), spacing=0))


class Gallery(ViewChooser):
    def __init__(self, *offered: TableOrChart | None) -> None:
        super().__init__(titled_views(*offered))


class LazyTabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self._makers: dict[QWidget, Callable[[], QWidget]] = {}
        self._fresh: set[QWidget] = set()
        self.currentChanged.connect(self._make_current)

    def add(self, title: str, make: Callable[[], QWidget]) -> int:
        holder = WidgetSlot()
        self._makers[holder] = make
        return self.addTab(holder, title)

    def renew(self) -> None:
        self._fresh.clear()
        self._make_current()

    def renew_others(self) -> None:
        self._fresh &= {self.currentWidget()}

    def _make_current(self) -> None:
        holder = self.currentWidget()
        if isinstance(holder, WidgetSlot) and holder not in self._fresh:
            self._fresh.add(holder)
            holder.set_widget(self._makers[holder]())
