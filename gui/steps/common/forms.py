"""What the steps' forms share: relabelled fields, and options chosen by radio buttons."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any
from PySide6.QtWidgets import QButtonGroup, QRadioButton, QStackedWidget, QWidget
from ...widgets.fields import Field


def with_label(field: Field, **changes: Any) -> Field:
    """Return a copy of the form field with these attributes of its label changed."""
    return replace(field, label=replace(field.label, **changes))


def radio_buttons(parent: QWidget, titles: Iterable[str], on_clicked: Callable[[int], None]) -> list[QRadioButton]:
    """Return a group of radio buttons, each of which calls `on_clicked` with its index."""
    group, buttons = QButtonGroup(parent), [QRadioButton(title) for title in titles]
    for index, radio_button in enumerate(buttons):
        group.addButton(radio_button, index)
    group.idClicked.connect(on_clicked)
    return buttons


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
