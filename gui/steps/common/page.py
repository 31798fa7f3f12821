"""The base class of every step's page."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget
from ...state.session import Session
from ...widgets.editors import Editor
from ...widgets.input import InputWidget, reveal_and_focus
from ...widgets.view_state import ViewState


class Page(QWidget):
    """A step's page. It belongs to one session, fills its fields from the study once, and then edits the study."""

    step_requested = Signal(str)  # the name of the step to go to
    field_requested = Signal(str)  # the study key of a field to show, on any step
    save_requested = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def enter(self) -> None:
        """Bring the page up to date. The window calls this each time that it shows the page."""

    def restore_view(self, view: ViewState) -> None:
        view.restore_in(self)

    def widget_for_key(self, key: str) -> QWidget | None:
        """Return the part of the page that edits this study key, or None to search the whole page."""
        return None

    def show_field(self, key: str) -> None:
        """Put the cursor in the field of a study key, such as "site.area_km2", or else show the part that edits it."""
        part = self.widget_for_key(key)
        name = key.rpartition(".")[2].partition("[")[0]
        editors = (part or self).findChildren(Editor)
        if field := next((editor for editor in editors if editor.field.key == name and editor.isEnabled()), part):
            reveal_and_focus(field)
            QTimer.singleShot(0, field, lambda: reveal_and_focus(field))  # again, once the opened fold is laid out

    def faulty_input(self) -> InputWidget | None:
        return next((part for part in self.findChildren(InputWidget) if part.isEnabled() and part.problem()), None)
