"""The bar that chooses, adds, renames and removes options, and the view that compares them."""

from collections.abc import Callable, Sequence
from PySide6.QtWidgets import QHeaderView, QInputDialog, QSizePolicy, QWidget
from engine.assess import OptionResult
from engine.core import InputError, _
from engine.study import Study, options
from engine.views.options import options_chart, options_table
from ...plots.chart import ChartView
from ...state.session import Session
from ...widgets.combo_boxes import ComboBox
from ...widgets.dialogs import Button, ask, show_warning
from ...widgets.primitives import PlainLabel, button, message_panel, row, scroll_area
from ...widgets.table import TablePanel, wrap_headings

MAX_TEXT_WIDTH, MIN_VIEW_HEIGHT = 160, 230  # in pixels; a longer name wraps
MAX_ROWS, ROW_LINES = 8, 2


class OptionBar(QWidget):
    """The bar that names the option being edited. It is hidden with no options; a switch rebuilds every page."""

    def __init__(self, session: Session, *at_right: QWidget) -> None:
        super().__init__()
        self._session = session
        self.names = ComboBox(accessibleName=_("Chosen option"), activated=self._choose)
        actions = {_("Add an option"): self.add, _("Rename…"): self._rename, _("Remove"): self._remove}
        links = [button(text, action, "link") for text, action in actions.items()]
        label = PlainLabel(_("Chosen option"), "strong", wrap=False)
        self.setLayout(row(label, (self.names, 9), *links, None, *at_right))
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        study = self._session.study
        if (names := options.option_names(study)) != list(map(self.names.itemText, range(self.names.count()))):
            self.names.clear()
            self.names.addItems(names)
        self.names.setCurrentIndex(min(study.chosen.place, len(names)) - 1)
        if self.parentWidget() or not study.option:  # with no parent yet, it would open as a window
            self.setVisible(bool(study.option))

    def add(self) -> None:
        """Add a copy of the chosen scheme, and choose the copy so that it can be edited."""

        def with_copy(study: Study) -> Study:
            study = options.with_option(study, _("Option {number}").format(number=len(study.option) + 2), study)
            return options.with_option_chosen(study, study.option[-1].name)

        self._switch(with_copy)

    def _choose(self, index: int) -> None:
        """Choose the option at this index of the list, or offer to remove it if its keys make no study."""
        study, name = self._session.study, self.names.itemText(index)
        try:
            study = options.with_option_chosen(study, name)
        except InputError as error:
            question = _("This option cannot be chosen. {reason} Remove it?").format(reason=error)
            if ask(self, question, Button.Yes | Button.No) == Button.Yes:
                study = options.without_option(study, name)
        self._refresh()
        self._session.switch_option(study)

    def _remove(self) -> None:
        self._switch(lambda study: options.without_option(study, options.chosen_name(study)))

    def _rename(self) -> None:
        dialog = QInputDialog(self)
        dialog.setLabelText(_("Name"))
        dialog.setTextValue(self.names.currentText())
        dialog.textValueSelected.connect(lambda name: self._switch(lambda old: options.with_chosen_renamed(old, name)))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _switch(self, change: Callable[[Study], Study]) -> None:
        try:
            self._session.switch_option(change(self._session.study))
        except InputError as error:
            show_warning(self, error)


def comparison_view(results: Sequence[OptionResult]) -> QWidget:
    """Return the table of the options above their chart, with its texts wrapped so that every column is in view."""
    table, chart = options_table(results), options_chart(results)
    if not table:
        return message_panel(_("Comparing the options…"))
    grid = (panel := TablePanel(table)).grid
    grid.setWordWrap(True)
    wrap_headings(grid, 3)
    grid.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    for section, heading in enumerate(table.columns):
        whole, *words = map(grid.fontMetrics().horizontalAdvance, (heading.heading, *heading.heading.split()))
        cells = min(grid.sizeHintForColumn(section), MAX_TEXT_WIDTH)
        panel.widths[section] = max(*words, cells, whole * 2 // 5) + 16  # for a heading of three lines
    views = [panel, ChartView(chart)] if chart else [panel]
    grid.setFixedHeight((min(len(results), MAX_ROWS) + 2) * ROW_LINES * grid.fontMetrics().height())
    views[-1].setMinimumHeight(MIN_VIEW_HEIGHT)
    views[-1].setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)  # no scrolling while both fit
    return scroll_area(*views[:-1], (views[-1], 1000), spacing=4)
