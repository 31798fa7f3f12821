"""The user's place within a page, so that a rebuilt page can open there."""

from dataclasses import dataclass, field
from typing import Self, TypeVar
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget
from .containers import CollapsibleSection
from .editors import Editor
from .table import BaseTableView

_Widget = TypeVar("_Widget", bound=QWidget)


def _visible_children(page: QWidget, kind: type[_Widget]) -> list[_Widget]:
    return [widget for widget in page.findChildren(kind) if widget.isVisibleTo(page)]


def _depth(widget: QWidget | None) -> int:
    return 1 + _depth(widget.parentWidget()) if widget else 0


@dataclass(frozen=True)
class ViewState:
    tabs: tuple[int, ...] = ()  # from the outermost inwards
    folds: tuple[bool, ...] = ()
    scrolled: tuple[int, ...] = ()
    cells: dict[int, tuple[int, int]] = field(default_factory=dict)  # the current one, by the number of its grid
    key: str = ""  # of the field that has the focus

    @classmethod
    def of(cls, page: QWidget) -> Self:
        """Return the page's current tabs, open sections, scroll positions, current cells and focused field."""
        focus = page.focusWidget()
        editor = focus.parentWidget() if focus else None
        cells = {number: grid.currentIndex() for number, grid in enumerate(_visible_children(page, BaseTableView))}
        return cls(
            tabs=tuple(tabs.currentIndex() for tabs in sorted(_visible_children(page, QTabWidget), key=_depth)),
            folds=tuple(fold.is_expanded for fold in _visible_children(page, CollapsibleSection)),
            scrolled=tuple(area.verticalScrollBar().value() for area in _visible_children(page, QScrollArea)),
            cells={number: (cell.row(), cell.column()) for number, cell in cells.items() if cell.isValid()},
            key=editor.field.key if isinstance(editor, Editor) else "",
        )

    def restore_in(self, page: QWidget) -> None:
        """Restore this state in a page, as far as the page still has these widgets."""
        for level, index in enumerate(self.tabs):
            for tabs in sorted(_visible_children(page, QTabWidget), key=_depth)[level : level + 1]:
                if index < tabs.count() and tabs.isTabVisible(index):
                    tabs.setCurrentIndex(index)
        for fold, unfolded in zip(_visible_children(page, CollapsibleSection), self.folds, strict=False):
            fold.set_expanded(unfolded)
        for number, grid in enumerate(_visible_children(page, BaseTableView)):
            if number in self.cells:
                row, column = self.cells[number]
                grid.setCurrentIndex(grid.model().index(min(row, grid.model().rowCount() - 1), column))
                grid.setFocus()
        for editor in _visible_children(page, Editor):
            if editor.field.key == self.key:
                editor.setFocus()
        QTimer.singleShot(0, page, lambda: self._restore_scrolling(page))  # once the page is laid out

    def _restore_scrolling(self, page: QWidget) -> None:
        for area, value in zip(_visible_children(page, QScrollArea), self.scrolled, strict=False):
            area.verticalScrollBar().setValue(value)
