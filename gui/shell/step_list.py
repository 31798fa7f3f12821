"""The side of the window: the steps with their ticks and warnings, and the answer so far with its changes."""

import html
import re
from collections.abc import Callable
from functools import cache, partial
from itertools import starmap
from typing import TYPE_CHECKING
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QKeySequence, QPainter, QPen
from PySide6.QtWidgets import QFrame, QLabel, QScrollArea, QSizePolicy, QWidget
from engine.core import _
from engine.study.plant import Plant
from ..state.session import Session
from ..state.step_order import STEPS, serious_notices, step_for_key
from ..widgets.primitives import Action, PlainLabel, WidgetSlot, button, column, make_frame, painted_icon, row
from ..widgets.theme import ICON, Theme, colours

if TYPE_CHECKING:
    from engine.assess import Assessment
    from engine.verdict.grade import Verdict

MAX_CHARACTERS_IN_LINE = 22
PlantEdit = Callable[[Plant], Plant]
MIN_WIDTH, MAX_WIDTH = 200, 240
MIN_HEIGHT_FOR_LOGO = 520
_step_button = partial(button, role="step", checkable=True, iconSize=QSize(22, 22), minimumHeight=24, maximumHeight=38)


class AnswerPanel(QScrollArea):
    """A card that scrolls only where the window is too short for it."""

    def __init__(self, show_field: Callable[[str], None], edit_plant: Callable[[PlantEdit], None]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._show_field, self._edit_plant = show_field, edit_plant
        self._edits: dict[str, PlantEdit] = {}  # those that are on offer, by the text of their links
        self._card_key: object = None  # the card is rebuilt when this changes, and otherwise only updated
        self._slot = WidgetSlot(accessibleName=_("The answer so far"))
        self.setWidget(self._slot)
        self._slot.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)

    def sizeHint(self) -> QSize:
        card = self._slot.current_widget
        return QSize(0, card.heightForWidth(self.width()) if card else 0)

    def follow(self, session: Session, opened: "Assessment | None") -> None:
        """Show the session's answer against the one as opened, greyed if stale, or the failure that replaced it."""
        card = None
        if answer := session.answer_to_show:
            self._show_answer(session, answer, opened)
        else:
            if session.last_answer and session.failure:
                link = self._cause_link(session.failure.key) or button(_("Try again"), session.calculate, "link")
                layout = column(PlainLabel(_("No answer"), "strong"), link, spacing=0, margins=(8, 4))
                card = make_frame(layout, "question", toolTip=str(session.failure))
            self._card_key = None
            self._slot.set_widget(card)
        self.updateGeometry()

    def _cause_link(self, key: str | None) -> QWidget | None:
        return button(_("Show the cause"), lambda: self._show_field(key), "link") if key and step_for_key(key) else None

    def _show_answer(self, session: Session, answer: "Assessment", opened: "Assessment | None") -> None:
        """Show the verdict, the figures with their changes, whether the design is fixed, and the links that apply."""
        from engine.plant.fixing import fixed, freed, is_fixed  # not needed for the first window
        from engine.views.design import answer_changes, is_resized

        grade, *figures = changes = answer_changes(answer, opened)
        notes = [_("Changed since opening")] if any(before for _name, before, _now in changes) else []
        plant, settings, self._edits = answer.plant, session.study.plant, {}
        is_all_fixed = plant and is_fixed(plant.scheme)
        if plant and not is_all_fixed:
            self._edits[_("Keep this design")] = partial(fixed, scheme=plant.scheme)
        if opened and opened.plant and is_resized(answer, opened):
            notes = [_("Resized since opening")]
            self._edits[_("Keep it as it was")] = partial(fixed, scheme=opened.plant.scheme)
        if settings and (is_all_fixed or settings.fixed_keys):
            notes.append(_("The design is fixed.") if is_all_fixed else _("Some sizes are fixed."))
            self._edits[_("Free the design") if settings.fixed_keys else _("Clear the typed sizes")] = freed
        parts = answer.verdict, " → ".join(filter(None, grade[1:])), "\n".join(notes), not session.answer
        if self._card_key != (parts, list(self._edits)):
            self._card_key = parts, list(self._edits)
            self._slot.set_widget(self._answer_card(*parts))
        self.figures.setText("".join(starmap(_row_html, figures)))

    def _answer_card(self, verdict: "Verdict", title: str, note: str, is_stale: bool) -> QFrame:
        from engine.verdict.grade import Grade

        needs_check = verdict.grade is Grade.CHECK
        grade = PlainLabel(title, "alarm" if needs_check else "strong")
        self.figures = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.figures.setProperty("role", "quiet" if is_stale else "error" if needs_check else "")
        heading = PlainLabel(_("Out of date"), "quiet") if is_stale else grade
        items = heading, PlainLabel(note, "caution") if note else None, self.figures, self._cause_link(verdict.key)
        lines = column(*filter(None, items), *map(self._edit_link, self._edits), spacing=0, margins=(6, 4))
        role = "card" if is_stale else verdict.grade.value
        return make_frame(lines, role, toolTip=verdict.grade.label, enabled=not is_stale)

    def _edit_link(self, text: str) -> QWidget:
        return button(text, lambda: self._edit_plant(self._edits[text]), "link", styleSheet="padding: 1px 0;")


def _row_html(name: str, before: str, now: str) -> str:
    """Return a figure's name and its values as a row. A unit stands once, and long values have a line each."""
    unit = now.rpartition(" ")[2].rstrip("?")
    before = re.sub(rf"(?<=\d) {re.escape(unit)}(?=\??$)", "", before)
    gap = "<br>" if len(before + now) > MAX_CHARACTERS_IN_LINE else " "
    name, before, now = map(_unbroken_html, (name, before, now))
    values = f"{before}&nbsp;→{gap}<b>{now}</b>" if before else f"<b>{now}</b>"
    return f'<table width="100%" cellspacing="0"><tr><td>{name}&nbsp;</td><td align="right">{values}</td></tr></table>'


def _unbroken_html(text: str) -> str:
    return "&nbsp;".join(html.escape(text).rsplit(" ", 1)).replace("/", "/\N{WORD JOINER}")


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
