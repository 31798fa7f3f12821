"""The preview of the report's first page, drawn by the code that prints it, and the dialog that edits its title."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QSizePolicy, QWidget
from engine.core import _
from engine.study.site import Site
from engine.views.first_page import FirstPage
from ...pdf.first_page import first_page
from ...pdf.paper import Paper
from ...state.session import Session
from ...widgets.fields import form_fields
from ...widgets.form import Form, Values
from ...widgets.primitives import column
from ...widgets.theme import colours

MAX_WIDTH = 900


class FirstPagePreview(QWidget):
    def __init__(self, page: FirstPage, paper: Paper) -> None:
        super().__init__(accessibleName=_("The report's first page"), accessibleDescription=" ".join(page.build))
        self.page = page
        policy = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.set_paper(paper)

    def set_paper(self, paper: Paper) -> None:
        self.paper, self._pages = paper, first_page(self.page, paper)
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(300, self.heightForWidth(300))

    def heightForWidth(self, width: int) -> int:
        return round(min(width, MAX_WIDTH) * self.paper.height / self.paper.width)

    def paintEvent(self, event: object) -> None:
        width = min(self.width(), MAX_WIDTH)
        with QPainter(self) as painter:
            painter.translate((self.width() - width) // 2, 0)
            painter.setPen(QColor(colours().line))
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawRect(0, 0, width - 1, self.heightForWidth(width) - 1)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(width / self.paper.width, width / self.paper.width)
            self._pages.paint(painter, 1)


class TitleDialog(QDialog):
    """The dialog for the site's name and the author, for users who skipped the Site step."""

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Site name and author"))
        self.setMinimumWidth(480)
        self._session, self._site = session, session.study.site
        self.form = Form(form_fields(Site, "name", "author"), self._site, self._on_form_edited)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)
        self.setLayout(column(self.form, buttons, margins=(16, 12)))

    def _on_form_edited(self, values: Values) -> None:
        self._site = self._site.changed(**values)

    def accept(self) -> None:
        """Save the site's name and the author to the study and close, unless a field has an error."""
        if self.form.problem():
            self.form.reveal()
            return
        self._session.edit(site=self._site)
        super().accept()
