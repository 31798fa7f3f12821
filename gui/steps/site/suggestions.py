"""The table of suggested layouts under the map, in which one click makes a suggestion an option."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout
from engine.core import InputError, Message, _
from engine.study import Study
from engine.study.options import with_layout_added
from engine.views.text import cell_text
from ...state.session import Session
from ...widgets.primitives import PlainLabel, WidgetSlot, button, scroll_area

if TYPE_CHECKING:
    from engine.assess import Assessment

RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CAPTION_LINES = 4


class SuggestionsPanel(WidgetSlot):
    changed = Signal()

    def __init__(self, session: Session, commit: Callable[[Study], None], fail: Callable[[InputError], None]) -> None:
        super().__init__()
        self.session, self._commit, self._fail = session, commit, fail
        self.layouts: list[Assessment] = []
        self._study, self._new_plant = session.study, session.new_plant  # for which they hold, with any of them added
        session.changed.connect(self._follow_study)
        self.hide()

    @property
    def studies(self) -> dict[str, Study]:
        return {str(number): layout.study for number, layout in enumerate(self.layouts, 1)}

    def search(self) -> None:
        from engine.layouts import suggest_layouts

        work = partial(suggest_layouts, self._study, new_plant=self._new_plant)
        self.session.runner.start((self, "search"), Message("Looking for layouts…"), work, self._show, self._fail)

    def _follow_study(self) -> None:
        """Take the suggestions away after any edit of the study, since they would undo it if they were added."""
        if (self.session.study, self.session.new_plant) != (self._study, self._new_plant):
            self._study, self._new_plant = self.session.study, self.session.new_plant
            self.clear()

    def clear(self) -> None:
        self.session.runner.drop((self, "search"))
        if self.layouts:
            self.layouts = []
            self.show_or_hide(None)
            self.changed.emit()

    def _show(self, layouts: "list[Assessment]") -> None:
        from engine.views.layouts import layouts_table

        self.layouts, table, grid = layouts, layouts_table(layouts), QGridLayout()
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(16)
        for place, heading in enumerate(table.columns, 1):
            grid.addWidget(PlainLabel(f"{heading.title}\n{heading.unit}", "quiet", False, alignment=RIGHT), 0, place)
            for number, cells in enumerate(table.rows, 1):
                grid.addWidget(PlainLabel(cell_text(cells[place - 1], heading), wrap=False), number, place, RIGHT)
        adders = (partial(self._add, index) for index in range(len(layouts)))
        self.add_buttons = [button(_("Add"), add, "link", toolTip=_("Add as an option")) for add in adders]
        for number, link in enumerate([button(_("Close"), self.clear, "link"), *self.add_buttons]):
            grid.addWidget(link, number, 0)
        self.show_or_hide(scroll_area(grid, PlainLabel(table.caption, "caution"), spacing=2))
        self.setMaximumHeight(grid.sizeHint().height() + CAPTION_LINES * self.fontMetrics().lineSpacing())
        self.changed.emit()

    def _add(self, index: int) -> None:
        name = _("Suggestion {number}").format(number=index + 1)
        try:
            self._study = with_layout_added(self.session.study, name, self.layouts[index].study)
            self._commit(self._study)
        except InputError as error:
            self._fail(error)
        else:
            self.add_buttons[index].setText(_("Added"))
            self.add_buttons[index].setEnabled(False)
