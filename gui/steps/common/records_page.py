"""The base of the Rain and Flow measurements pages, which have a tab for each record and one for the checks."""

from collections.abc import Callable, Mapping
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTabWidget, QWidget
from engine.core import InputError, Joined, Notice, Severity, _
from engine.records.records import Records
from engine.study import Study
from engine.views.preview import measured_flow_unit
from engine.views.records import record_diagnostics
from ...plots.gallery import Gallery
from ...state.session import Session
from ...widgets.notices import first_serious_text, notice_list, title_with_count
from ...widgets.primitives import PlainLabel, WidgetSlot, column, make_frame, row
from .page import Page

SETTLE_MS = 400  # the pause after an edit before the records are checked again


class RecordsPage(Page):
    def __init__(self, session: Session, prepare: Callable[[Study], Records]) -> None:
        super().__init__(session)
        self._prepare = prepare
        self._checked_study: Study | None = None
        self._records: Records | None = None
        self.tabs, self.checks = QTabWidget(), WidgetSlot()
        self.warning = PlainLabel(role="error", visible=False)
        self.tabs.addTab(self.checks, _("Checks"))
        self.page_layout = column((self.tabs, 1), self.warning)
        self.setLayout(self.page_layout)
        self._check_timer = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._check_timer.timeout.connect(self._check_if_visible)
        self.tabs.currentChanged.connect(self._check_if_visible)
        session.changed.connect(self._check_timer.start)

    def insert_tabs(self, tabs: Mapping[str, QWidget]) -> None:
        for index, (title, tab) in enumerate(tabs.items()):
            self.tabs.insertTab(index, tab, title)

    def enter(self) -> None:
        self.check()

    def check(self) -> None:
        study, runner = self.session.study, self.session.runner
        if study is not self._checked_study:
            self._checked_study, self._records = study, None
            self.checks.set_widget(None)
            runner.start(self, _("Checking…"), lambda progress: self._prepare(study), self.show_checks, self._fail)
        self._fill_checks_tab()

    def _check_if_visible(self) -> None:
        if self.isVisible():
            self.check()

    def _fail(self, error: InputError) -> None:
        self._checked_study = None
        self.show_checks(Records(notices=(Notice("records_unusable", Severity.SERIOUS, Joined([error.message])),)))

    def show_checks(self, records: Records) -> None:
        self._records = records
        self.tabs.setTabText(self.tabs.indexOf(self.checks), title_with_count(_("Checks"), records.notices))
        self.warning.set_text(first_serious_text(records.notices))
        self._fill_checks_tab()

    def _fill_checks_tab(self) -> None:
        if self._records and self.tabs.currentWidget() is self.checks and not self.checks.current_widget:
            items = record_diagnostics(self._records, measured_flow_unit(self.session.study))
            gallery = [(Gallery(*items), 2)] if items else []
            self.checks.set_widget(make_frame(row(*gallery, (notice_list(self._records.notices), 1), spacing=20)))
