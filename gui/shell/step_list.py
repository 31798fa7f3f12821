"""The side of the window: the steps, each with its number, a tick or a warning, and the answer so far."""

import html
from collections.abc import Callable
from functools import cache, partial
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QKeySequence, QPainter, QPen
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy
from engine.core import _
from ..state.session import Session
from ..state.step_order import STEPS, serious_notices
from ..widgets.primitives import Action, PlainLabel, button, column, make_frame, painted_icon, row
from ..widgets.theme import ICON, Theme, colours
from .answer_panel import AnswerPanel

MIN_WIDTH, MAX_WIDTH = 200, 240
MIN_HEIGHT_FOR_LOGO = 520
_step_button = partial(button, role="step", checkable=True, iconSize=QSize(22, 22), minimumHeight=24, maximumHeight=38)


class StepList(QFrame):
    def __init__(self, go_to: Callable[[str], None], answer: AnswerPanel, show_help: Action) -> None:
        super().__init__()
        self.setObjectName("side")
        self.buttons = {step.name: _step_button(f" {_(step.title)}", partial(go_to, step.name)) for step in STEPS}
        for number, step_button in enumerate(self.buttons.values(), 1):
            step_button.setShortcut(QKeySequence(f"Ctrl+{number}"))
            step_button.setStyleSheet("QPushButton { padding: 0 6px; }")  # so that it can shrink on a short screen
            step_button.setSizePolicy(QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Ignored)
        logo = QLabel(pixmap=QIcon(str(ICON)).pixmap(30, 30))
        self._logo_row = make_frame(row(logo, PlainLabel("Headrace", "figure", wrap=False), None, margins=(6, 4)))
        self.answer = answer
        self.help = button(_("Help (F1)"), show_help)
        self.help.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        steps = column(*((step_button, 1) for step_button in self.buttons.values()), spacing=0)
        self.setLayout(column(self._logo_row, (steps, 100), self.answer, None, self.help, spacing=6, margins=(8, 6)))
        widest = max(step_button.sizeHint().width() for step_button in self.buttons.values())
        self.setMinimumWidth(max(MIN_WIDTH, widest + 16))
        self.setMaximumWidth(max(MAX_WIDTH, widest + 16))

    def resizeEvent(self, event: object) -> None:
        self._logo_row.setVisible(self.height() >= MIN_HEIGHT_FOR_LOGO)
        self.answer.updateGeometry()  # its height depends on its width

    def show_state(self, session: Session, current: str) -> None:
        """Update each step's icon and tooltip, and highlight the current step."""
        notices = serious_notices(session)
        for number, step in enumerate(STEPS, 1):
            step_button, notice = self.buttons[step.name], notices.get(step.name)
            step_button.setChecked(step.name == current)
            step_button.setIcon(_step_icon(number, bool(step.is_done(session)), bool(notice), colours()))
            step_button.setAccessibleDescription(notice.text if notice else "")
            keys = step_button.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            step_button.setToolTip(f"<p>{html.escape(notice.text)}</p>" if notice else keys)


@cache
def _step_icon(number: int, is_done: bool, has_warning: bool, theme: Theme) -> QIcon:
    """Return a step's icon: a warning triangle, or else a tick if it is done, or else its number in a circle."""

    def draw(painter: QPainter) -> None:
        if has_warning:
            painter.setBrush(QColor(theme.error))
            painter.drawPolygon([QPointF(33, 2), QPointF(66, 62), QPointF(0, 62)])
            painter.setBrush(QColor(theme.page))
            painter.drawRects([QRectF(29, 22, 8, 22), QRectF(29, 49, 8, 8)])
        elif is_done:
            painter.setPen(QPen(QColor(theme.accent), 3))
            painter.setBrush(QColor(theme.accent))
            painter.drawEllipse(3, 3, 60, 60)
            painter.setPen(QPen(QColor(theme.on_accent), 6))
            painter.drawPolyline([QPointF(19, 34), QPointF(29, 44), QPointF(47, 23)])
        else:
            painter.setPen(QPen(QColor(theme.quiet), 3))
            painter.drawEllipse(3, 3, 60, 60)
            font = painter.font()
            font.setPixelSize(36)
            painter.setFont(font)
            painter.drawText(QRectF(0, 0, 66, 66), Qt.AlignmentFlag.AlignCenter, str(number))

    return painted_icon(66, draw)
