"""The first page, which starts or opens a study and offers blank field sheets."""

from functools import partial
from pathlib import Path
from typing import Protocol
from PySide6.QtWidgets import QGridLayout, QMenu, QPushButton, QWidget
from engine.core import _
from engine.importing.common.reading import Kind
from engine.study.flows import GAUGING_TECHNIQUES
from ...state.preferences import recent_studies
from ...state.session import Session
from ...widgets.primitives import PlainLabel, WidgetSlot, button, column, escape_mnemonics, make_frame, row, scroll_area
from ...widgets.sketch import Sketch
from ..common.blank_sheets import save_readings_sheet, save_record_sheet
from ..common.drawings import SITE_DRAWING
from ..common.page import Page

MIN_WIDTH_FOR_FOUR_CARDS = 900
_link = partial(button, role="link", minimumWidth=80)  # a long name is cut short, and does not widen the window


class FileActions(Protocol):
    def new(self) -> None: ...
    def new_with_known_flow(self) -> None: ...
    def browse(self) -> None: ...
    def open(self, path: Path) -> None: ...
    def open_example(self) -> None: ...


class StartPage(Page):
    def __init__(self, session: Session, files: FileActions) -> None:
        super().__init__(session)
        self._files, self._recent = files, WidgetSlot()
        self.new_button = button(_("New study"), files.new, "primary")
        self.example_button = button(_("Open the example"), files.open_example)
        known_flow_button = button(_("I already know the flow"), files.new_with_known_flow)
        self._cards = (
            _card(_("Assess a site"), _("From your rain sheets and flow measurements to a report."), self.new_button),
            _card(_("Size a plant"), _("From one flow, twelve monthly means or a duration curve."), known_flow_button),
            _card(_("Continue"), _("A saved study holds all its data."), button(_("Open a study…"), files.browse)),
            _card(_("See how it works"), _("A finished study of a made-up tropical creek."), self.example_button),
        )
        self._card_grid = QGridLayout()
        self._card_grid.setSpacing(16)
        needs = (
            _("The catchment area that drains to the intake."),
            _("Rain, if you have it: a file, or monthly means."),
            _("A few gaugings (measurements of the flow)."),
            _("The gross head and the length of the penstock."),
        )
        techniques = QMenu(self)
        for key, technique in GAUGING_TECHNIQUES.items():
            techniques.addAction(f"{_(technique.title)}…", partial(save_readings_sheet, self, key))
        readings = _link(_("Save a sheet for readings…"), lambda: None)
        readings.clicked.connect(lambda: techniques.popup(readings.mapToGlobal(readings.rect().bottomLeft())))
        field_sheets = (
            PlainLabel(_("Blank sheets to print or fill in. Headrace reads them back."), "quiet"),
            _link(_("Save a rain sheet…"), partial(save_record_sheet, self, Kind.RAIN)),
            _link(_("Save a gaugings sheet…"), partial(save_record_sheet, self, Kind.GAUGINGS)),
            _link(_("Save a water-level sheet…"), partial(save_record_sheet, self, Kind.STAGE)),
        )
        lists = row(
            _section(_("What you will need"), *map(PlainLabel, needs)),
            _section(_("Recent studies"), self._recent),
            _section(_("For the field"), *field_sheets, readings),
            spacing=16,
        )
        lead = _(
            "Headrace estimates the flow of an ungauged stream from rain and a few measurements. It then "
            "sizes a small hydropower plant and says how reliable the result is. It needs no internet."
        )
        content = scroll_area(PlainLabel(lead, "lead"), self._card_grid, lists, (Sketch(SITE_DRAWING), 99), spacing=16)
        self.setLayout(column(content))
        self.resizeEvent(None)

    def resizeEvent(self, event: object) -> None:
        columns = 4 if self.width() >= MIN_WIDTH_FOR_FOUR_CARDS else 2
        for number, card in enumerate(self._cards):
            self._card_grid.addWidget(card, *divmod(number, columns))
            self._card_grid.setColumnStretch(number, 1 if number < columns else 0)

    def enter(self) -> None:
        links = [_link(escape_mnemonics(path.name), partial(self._files.open, path)) for path in recent_studies()]
        self._recent.set_widget(make_frame(column(*links, spacing=0)) if links else PlainLabel(_("None yet."), "quiet"))


def _card(title: str, text: str, action_button: QPushButton) -> QWidget:
    parts = (PlainLabel(title, "figure"), PlainLabel(text), None, row(action_button, None))
    return make_frame(column(*parts, margins=(20, 14)), "card")


def _section(title: str, *parts: QWidget) -> tuple[QWidget, int]:
    """Return a titled column of widgets, and its stretch factor in a row."""
    return make_frame(column(PlainLabel(title, "strong"), *parts, None, margins=(20, 0))), 1
