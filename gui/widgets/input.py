"""The base of the widgets whose invalid input, while they are enabled, blocks later steps, saving and exporting."""

from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget
from .containers import CollapsibleSection


class InputWidget(QWidget):
    gesture: object = None  # of the user's last change, if the study may not have taken it

    def problem(self) -> str:
        """Return the message that says why the input is invalid, or nothing if it is valid."""
        raise NotImplementedError

    def reveal(self) -> None:
        """Bring the input into view by selecting its tabs and scrolling to it, and give it the focus."""
        reveal_and_focus(self)


def ensure_visible(widget: QWidget) -> None:
    """Select the tabs and open the folds that hold the widget, and scroll to it."""
    outer = widget.parentWidget()
    while outer:
        if isinstance(outer, QTabWidget):
            tabs = [outer.widget(index) for index in range(outer.count())]
            outer.setCurrentWidget(next(tab for tab in tabs if tab is widget or tab.isAncestorOf(widget)))
        elif isinstance(outer, CollapsibleSection):
            outer.set_expanded(True)
        elif isinstance(outer, QScrollArea):
            outer.ensureWidgetVisible(widget)
        outer = outer.parentWidget()


def reveal_and_focus(widget: QWidget) -> None:
    ensure_visible(widget)
    widget.setFocus()
