"""The page that shows the verdict and the report's first page as it will print, and exports the report."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QColor, QDesktopServices, QPainter
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QSizePolicy, QWidget
from shiboken6 import isValid
from engine.assess import Assessment
from engine.core import InputError, _, write_atomically
from engine.study.site import Site
from engine.views.first_page import FirstPage, build_first_page, site_name
from engine.views.report_parts import Part, build_parts
from ...pdf.first_page import first_page
from ...pdf.paper import PAPERS, Paper
from ...pdf.text import font_warning
from ...state.preferences import preferences
from ...state.session import Session
from ...widgets import dialogs
from ...widgets.combo_boxes import ComboBox
from ...widgets.fields import form_fields
from ...widgets.form import Form, Values
from ...widgets.notices import title_with_count
from ...widgets.primitives import PlainLabel, WidgetSlot, button, column, make_frame, row, scroll_area, set_shortcuts
from ...widgets.theme import colours
from ..common.results_page import ResultsPage
from ..common.verdict import VerdictBar, notice_list_with_links

MAX_WIDTH = 900
PDF, EXCEL = ".pdf", ".xlsx"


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
        if self.form.problem():
            self.form.reveal()
            return
        self._session.edit(site=self._site)
        super().accept()


class ReportPage(ResultsPage):
    def current_assessment(self) -> Assessment | None:
        """Return the up-to-date assessment with its plant and any options, or None while there is none."""
        self.session.compare_options()
        return self.session.assessment if self.session.options or not self.session.study.option else None

    def build_content(self, assessment: Assessment) -> QWidget:
        """Return the verdict above the first page's preview, the export buttons and the list of warnings."""
        verdict = VerdictBar(self.session, self.field_requested.emit)
        verdict.show_verdict(assessment.verdict, brief=True)  # the preview gives its reasons
        self.paper_combo = ComboBox(accessibleName=_("Paper size"), toolTip=_("Paper size"))
        self.paper_combo.setMinimumContentsLength(5)
        self.paper_combo.addItem("A4", "a4")
        self.paper_combo.addItem(_("Letter"), "letter")
        self.paper_combo.setCurrentIndex(max(self.paper_combo.findData(preferences().value("paper", "a4")), 0))
        self.preview = FirstPagePreview(build_first_page(assessment), PAPERS[self.paper_combo.currentData()])
        self.paper_combo.currentIndexChanged.connect(self._on_paper_changed)
        preview_area = scroll_area(self.preview, focusPolicy=Qt.FocusPolicy.TabFocus)
        preview_area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.pdf_button = button(_("Export to &PDF…"), partial(self._export, assessment, PDF), "primary")
        self.excel_button = button(_("&Export to Excel…"), partial(self._export, assessment, EXCEL))
        self.pdf_button.setToolTip(_("To print, or to send to a phone."))
        set_shortcuts(self.excel_button, ("Ctrl+E",))
        self.written_file, self.font_warning = WidgetSlot(), PlainLabel(role="caution")
        side = column(
            row((self.pdf_button, 1), self.paper_combo),
            self.excel_button,
            button(_("Save the study"), self.save_requested.emit),
            button(_("Site name and author…"), lambda: TitleDialog(self, self.session).open()),
            self.written_file,
            self.font_warning,
            PlainLabel(title_with_count(_("Warnings"), assessment.notices), "strong"),
            (notice_list_with_links(assessment.notices, self.field_requested.emit), 1),
        )
        self.font_warning.set_text(font_warning(self.preview.page))
        return make_frame(column(verdict, (row((preview_area, 2), (side, 1), spacing=14), 1)))

    def _on_paper_changed(self) -> None:
        preferences().setValue("paper", self.paper_combo.currentData())
        self.preview.set_paper(PAPERS[self.paper_combo.currentData()])

    def _export(self, assessment: Assessment, suffix: str) -> None:
        """Ask for a file, and write the report to it. `suffix` is offered first, but the name decides the type."""
        holder, warning_label, paper = self.written_file, self.font_warning, self.paper_combo.currentData()

        def on_written(path: Path, warning: str) -> None:
            if isValid(holder):  # the study may have been changed or closed meanwhile
                written = PlainLabel(_("Written: {file}").format(file=path.name))
                open_button = button(_("Open it"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)), "link")
                holder.set_widget(make_frame(row((written, 1), open_button)))
                warning_label.set_text(warning or warning_label.text())

        kinds = {PDF: _("PDF document"), EXCEL: _("Excel workbook")}
        name = _("{site} report").format(site=site_name(assessment))
        folder = self.session.folder or dialogs.documents_folder()
        if path := dialogs.file_to_save(self, _("Export the report"), name, {suffix: kinds[suffix]} | kinds, folder):
            self._write_report(assessment, path, paper, partial(on_written, path))

    def _write_report(self, assessment: Assessment, path: Path, paper: str, on_written: Callable[[str], None]) -> None:
        runner, show_error = self.session.runner, partial(dialogs.show_warning, self.window())
        start = partial(runner.start, ("export", path), _("Writing the report…"), failed=show_error, stoppable=False)

        def draw_pdf(contents: tuple[FirstPage, list[Part]]) -> None:
            """Draw the PDF in the GUI thread, since background work must not use Qt, and then write it."""
            from ...pdf.document import missing_font_warning, render_pdf

            warning = missing_font_warning(*contents)
            try:
                pdf = render_pdf(*contents, paper)
                start(lambda progress: write_atomically(path, pdf), lambda result: on_written(warning))
            except InputError as error:
                show_error(error)

        if path.suffix.lower() == PDF:
            start(lambda progress: _pdf_contents(assessment, path), draw_pdf)
        else:
            start(lambda progress: _write_workbook(assessment, path), lambda result: on_written(""))


def _pdf_contents(assessment: Assessment, path: Path) -> tuple[FirstPage, list[Part]]:
    """Return the report's first page and its parts. Raise `InputError` if `path` must not be overwritten."""
    from engine.report import check_report_path

    check_report_path(assessment.study, path)
    return build_first_page(assessment), build_parts(assessment)


def _write_workbook(assessment: Assessment, path: Path) -> None:
    from engine.report import write_report  # openpyxl is slow to import, so that happens in the background

    write_report(assessment, path)
