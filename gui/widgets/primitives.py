"""Small widgets, buttons and layouts, each built in one line. Any `properties` are Qt's, such as `toolTip`."""

from collections.abc import Callable
from typing import Any
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QIcon, QKeyEvent, QKeySequence, QPainter, QPixmap
from PySide6.QtWidgets import QBoxLayout, QFrame, QLabel, QLayout, QLineEdit, QPushButton, QScrollArea, QWidget

LayoutItem = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""A widget or a layout, alone or with its stretch factor. None is a stretchable space."""
Action = Callable[[], object]
HELP_KEYS, UNDO_KEYS, REDO_KEYS = ("F1",), ("Ctrl+Z",), ("Ctrl+Y", "Ctrl+Shift+Z")
ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class LineEdit(QLineEdit):
    """A line edit in which Enter moves the focus on, and which leaves undo and redo to the window."""

    own_undo = False

    def event(self, event: QEvent) -> bool:
        """Let the Undo and Redo shortcuts reach the window, unless this field has its own undo."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and not self.own_undo:
            keys = QKeySequence(event.keyCombination()).toString()
            if keys in (*UNDO_KEYS, *REDO_KEYS):
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in ENTER_KEYS:
            event.accept()
            self.focusNextChild()


class PlainLabel(QLabel):
    """A label that never reads its text as markup. The theme styles it by its role."""

    def __init__(self, text: str = "", role: str = "", wrap: bool = True, **properties: Any) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap, **properties)
        self.setProperty("role", role)

    def set_text(self, text: str) -> None:
        """Set the text, and hide the label while it is empty."""
        self.setText(text)
        if self.parentWidget() or not text:  # with no parent yet, it would open as a window
            self.setVisible(bool(text))


def button(text: str, action: Action, role: str = "", **properties: Any) -> QPushButton:
    """Return a push button that calls `action`. The theme styles it by its role."""
    push_button = QPushButton(text, autoDefault=True, **properties)  # so that Enter presses it
    push_button.setProperty("role", role)
    push_button.setFocusPolicy(Qt.FocusPolicy.TabFocus if role in ("link", "step") else Qt.FocusPolicy.StrongFocus)
    push_button.clicked.connect(lambda: action())
    return push_button


def set_shortcuts(target: QPushButton, keys: tuple[str, ...]) -> None:
    """Make each of these shortcuts click the button, and show the first as its tooltip."""
    for key in keys:
        target.addAction("", QKeySequence(key), target.click)
    target.setToolTip(QKeySequence(keys[0]).toString(QKeySequence.SequenceFormat.NativeText))


def painted_icon(side_px: int, draw: Callable[[QPainter], None]) -> QIcon:
    """Return a square icon that `draw` paints on a transparent ground, starting with no pen."""
    pixmap = QPixmap(side_px, side_px)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        draw(painter)
    return QIcon(pixmap)


def escape_mnemonics(text: str) -> str:
    """Return the text with each & doubled, so that a button or a tab does not take it for a mnemonic."""
    return text.replace("&", "&&")


def row(*items: LayoutItem, spacing: int = 8, margins: tuple[int, int] = (0, 0)) -> QBoxLayout:
    """Return a horizontal layout of the items. The margins are horizontal and vertical, in pixels."""
    layout = column(*items, spacing=spacing, margins=margins)
    layout.setDirection(QBoxLayout.Direction.LeftToRight)
    return layout


def column(*items: LayoutItem, spacing: int = 8, margins: tuple[int, int] = (0, 0)) -> QBoxLayout:
    """Return a vertical layout of the items. The margins are horizontal and vertical, in pixels."""
    layout = QBoxLayout(QBoxLayout.Direction.TopToBottom)
    layout.setSpacing(spacing)
    layout.setContentsMargins(*margins, *margins)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout


def make_frame(layout: QLayout, role: str = "", **properties: Any) -> QFrame:
    """Return a frame that holds the layout. The theme styles it by its role."""
    frame = QFrame(**properties)
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def scroll_area(*items: LayoutItem, width: int | None = None, spacing: int = 8, **properties: Any) -> QScrollArea:
    """Return a frameless scrolling column of the items. The fixed `width` and the spacing are in pixels."""
    frameless: dict[str, Any] = {"frameShape": QFrame.Shape.NoFrame, "focusPolicy": Qt.FocusPolicy.NoFocus}
    area, layout = QScrollArea(widgetResizable=True, **frameless | properties), column(*items, None, spacing=spacing)
    layout.setContentsMargins(0, 0, 8, 0)
    area.setWidget(make_frame(layout))
    if width:
        area.setFixedWidth(width)
    return area


def message_panel(message: str, *buttons: QWidget) -> QWidget:
    """Return a placeholder card with a centred message and these buttons under it."""
    text = PlainLabel(message, "lead", alignment=Qt.AlignmentFlag.AlignCenter)
    return make_frame(column(None, text, row(None, *buttons, None), None, spacing=14, margins=(60, 20)), "card")


def dispose_widget(widget: QWidget) -> None:
    """Hide and disable the widget now, and delete it once the current event is over."""
    widget.hide()
    widget.setEnabled(False)
    widget.deleteLater()


class WidgetSlot(QWidget):
    def __init__(self, **properties: Any) -> None:
        super().__init__(**properties)
        self._layout = column()
        self.setLayout(self._layout)
        self.current_widget: QWidget | None = None

    def set_widget(self, widget: QWidget | None) -> None:
        """Show this widget, or none, and delete the one that it replaces."""
        if self.current_widget:
            self._layout.removeWidget(self.current_widget)
            dispose_widget(self.current_widget)
        self.current_widget = widget
        if widget:
            self._layout.addWidget(widget)
            widget.show()

    def show_or_hide(self, widget: QWidget | None) -> None:
        self.set_widget(widget)
        self.setVisible(widget is not None)
