"""The wizard's combo boxes."""

from typing import Any
from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox
from engine.core import _
from engine.core.units import CUBIC_METRES, LITRES, FlowUnit


class ComboBox(QComboBox):
    """A combo box that can shrink below its longest item, and ignores the wheel so that the form scrolls."""

    def __init__(self, *items: str, **properties: Any) -> None:
        super().__init__(minimumContentsLength=4, **properties)
        self.addItems(items)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def showPopup(self) -> None:
        """Open the list wide enough for its longest choice."""
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 40)
        super().showPopup()


class FlowUnitComboBox(ComboBox):
    UNITS = (LITRES, CUBIC_METRES)

    def __init__(self, unit: FlowUnit, **properties: Any) -> None:
        super().__init__(*(choice.symbol for choice in self.UNITS), accessibleName=_("Unit of flow"), **properties)
        self.setCurrentIndex(self.UNITS.index(unit))

    @property
    def unit(self) -> FlowUnit:
        return self.UNITS[self.currentIndex()]
