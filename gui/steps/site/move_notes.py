"""The notes on what a moved point has left behind, each with a button that resolves it."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from PySide6.QtWidgets import QWidget
from engine.core import _
from engine.study import Study
from engine.study.from_map import head_notices
from engine.study.moves import MEASURED_TABLES, left_behind, with_flows_at_intake, with_head_confirmed
from engine.views.site_map import left_behind_sentence
from ...state.session import Session
from ...widgets.primitives import PlainLabel, button, column, row


class MoveNoteBox(QWidget):
    """A note with a button that resolves it. It is hidden while it has no text."""

    def __init__(self, title: str, on_clicked: Callable[[], None]) -> None:
        super().__init__()
        self.label, self.button = PlainLabel(role="caution"), button(title, on_clicked)
        self.setLayout(column(self.label, row(self.button, None), spacing=2))

    def set_text(self, text: str) -> None:
        self.label.set_text(text)
        self.setVisible(bool(text))


class MoveNotesPanel(QWidget):
    """The notes on flows measured at an earlier intake, and on a head that disagrees with the map."""

    def __init__(self, session: Session, commit: Callable[[Study], None]) -> None:
        super().__init__()
        self.session, self._commit = session, commit
        self.places = [MoveNoteBox("", partial(self._keep_flows_at_intake, n)) for n in range(len(MEASURED_TABLES))]
        self.head = MoveNoteBox(_("Confirm the head as surveyed"), lambda: commit(with_head_confirmed(session.study)))
        self.setLayout(column(*self.places, self.head, spacing=4))

    def _keep_flows_at_intake(self, number: int) -> None:
        study = self.session.study
        self._commit(with_flows_at_intake(study, left_behind(study)[number]))

    def refresh(self) -> None:
        study = self.session.study
        for note, place in zip_longest(self.places, left_behind(study)[: len(self.places)]):
            is_area = place and not place.intake
            note.button.setText(_("The first area was a mistake") if is_area else _("The first point was a mistake"))
            note.set_text(left_behind_sentence(study, place) if place else "")
        self.head.set_text(" ".join(notice.text for notice in head_notices(study)))
