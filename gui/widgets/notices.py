"""The verdict's banner and the list of notices, each with its severity in words as well as in colour."""

from collections.abc import Callable, Sequence
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QWidget
from engine.core import Notice, Severity, _
from engine.verdict.grade import Grade, Verdict
from .primitives import LayoutItem, PlainLabel, column, make_frame, row, scroll_area

CauseLink = Callable[[Notice], QWidget | None]  # returns the link to the cause of a notice
_ROLES = {Severity.SERIOUS: "error", Severity.CAUTION: "caution", Severity.NOTE: "quiet"}


def verdict_banner(verdict: Verdict) -> QFrame:
    heading = PlainLabel(verdict.grade.label, "alarm" if verdict.grade is Grade.CHECK else "strong")
    return make_frame(column(heading, PlainLabel(verdict.text), spacing=0, margins=(12, 5)), verdict.grade.value)


def notice_list(notices: Sequence[Notice], link_for: CauseLink = lambda notice: None) -> QWidget:
    lines: list[LayoutItem] = []
    top = Qt.AlignmentFlag.AlignTop
    for notice in notices:
        severity = PlainLabel(notice.severity.label, _ROLES[notice.severity], wrap=False, alignment=top)
        severity.setMinimumWidth(max(severity.fontMetrics().horizontalAdvance(level.label) for level in Severity) + 6)
        text = PlainLabel(notice.text, alignment=top, textInteractionFlags=Qt.TextInteractionFlag.TextSelectableByMouse)
        link = link_for(notice)
        lines.append(row(severity, (column(text, row(link, None), spacing=0) if link else text, 1)))
    lines = lines or [PlainLabel(_("There are no warnings."), "quiet")]
    return scroll_area(*lines, spacing=10, focusPolicy=Qt.FocusPolicy.TabFocus)


def title_with_count(title: str, notices: Sequence[Notice]) -> str:
    return f"{title} ({len(notices)})" if notices else title


def first_serious_text(notices: Sequence[Notice]) -> str:
    serious = (notice for notice in notices if notice.severity is Severity.SERIOUS)
    return next((f"{notice.severity.label}: {notice.text}" for notice in serious), "")
