"""The base of the pages that show results. They start the calculation, and grey the old results while it runs."""

from PySide6.QtWidgets import QWidget
from engine.assess import Assessment
from engine.core import _
from ...state.session import Session
from ...widgets.primitives import PlainLabel, WidgetSlot, button, column, make_frame, message_panel, row
from ...widgets.view_state import ViewState
from .page import Page
from .verdict import go_to_field_button


class ResultsPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.shown: Assessment | None = None  # None while the content is out of date
        self.content = WidgetSlot()
        self._pending_view: ViewState | None = None  # to restore when the new results arrive
        self.setLayout(column(self.content))
        label = PlainLabel(_("Calculating the flows…"), "lead", wrap=False)
        banner = make_frame(row(label, margins=(20, 10)), "question")
        self.overlay = make_frame(column(None, row(None, banner, None), None), "busy", parent=self, visible=False)
        session.changed.connect(self._on_session_changed)

    def current_assessment(self) -> Assessment | None:
        """Return the up-to-date assessment that this page should show, or None while there is none."""
        return self.session.flows

    def build_content(self, assessment: Assessment) -> QWidget:
        """Return the widget that shows this assessment. A subclass provides it."""
        raise NotImplementedError

    def enter(self) -> None:
        self.session.calculate()
        self.refresh()

    def restore_view(self, view: ViewState) -> None:
        """Restore the view. If the results are not ready, as after an undo, show the earlier ones greyed."""
        if not self.shown:
            self._pending_view = view
            if self.session.last_answer and not self.session.failure:
                self.content.set_widget(self.build_content(self.session.last_answer))
                self._set_stale(True)
        view.restore_in(self)

    def resizeEvent(self, event: object) -> None:
        self.overlay.setGeometry(self.rect())

    def _on_session_changed(self) -> None:
        if self.isVisible():
            if not self.session.failure:
                self.session.calculate()
            self.refresh()

    def refresh(self) -> None:
        """Rebuild the content if there is a new assessment, or grey it while one is being calculated."""
        assessment, previous = self.current_assessment(), self.shown
        if assessment and assessment is previous:
            return
        if previous and not self._pending_view:
            self._pending_view = ViewState.of(self)
        self.shown = assessment
        has_old_results = previous is not None or not self.overlay.isHidden()
        if has_old_results and not assessment and not self.session.failure:
            self._set_stale(True)
            return
        self._set_stale(False)
        self.content.set_widget(self.build_content(assessment) if assessment else self._build_placeholder())
        if assessment and self._pending_view:
            view, self._pending_view = self._pending_view, None
            view.restore_in(self)

    def _set_stale(self, is_stale: bool) -> None:
        self.content.setEnabled(not is_stale)
        self.overlay.setVisible(is_stale)

    def _build_placeholder(self) -> QWidget:
        failure = self.session.failure
        if not failure:
            return message_panel(_("Calculating the flows…"))
        go_to_button = go_to_field_button(failure.key, self.field_requested.emit, "primary")
        return message_panel(str(failure), go_to_button or button(_("Try again"), self.session.calculate, "primary"))
