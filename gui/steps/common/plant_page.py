"""What the Scheme and Costs steps share. Each edit sizes the plant again, without recalculating the flows."""

from functools import partial
from typing import cast
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QWidget
from engine.assess import Assessment
from engine.core import Model, Table, TableOrChart, _
from engine.plant.result import PlantResult
from engine.study.plant import Plant
from engine.verdict.grade import Grade
from engine.views.plant.topics import View, shown
from ...plots.gallery import LazyTabs, create_view
from ...state.session import Session
from ...state.step_order import step_for_key
from ...state.tasks import TaskCancelled
from ...widgets.form import Form, Values, without_empty
from ...widgets.input import InputWidget
from ...widgets.notices import first_serious_text, title_with_count
from ...widgets.primitives import PlainLabel, WidgetSlot, button, column, make_frame, message_panel, row, scroll_area
from ...widgets.table import TablePanel, copy_button, copy_rows
from .options import OptionBar, comparison_view
from .results_page import ResultsPage
from .verdict import VerdictBar, go_to_field_button, notice_list_with_links

MIN_FULL_HEIGHT = 480  # on a shorter page, secondary text is hidden to leave room for the results
STACKED_CHART_HEIGHT = 280


def changed_values(model: type[Model], values: Values) -> Values:
    """Return those of a form's values that are keys of this table and differ from their defaults."""
    fields = model.model_fields
    return without_empty({key: values[key] for key in values if key in fields and values[key] != fields[key].default})


def _whole_view(item: TableOrChart) -> QWidget:
    """Return a view that needs no scrolling down. A table of sentences becomes text, since a grid would cut them."""
    if isinstance(item, Table) and len(item.columns) == 2 and all(isinstance(cells[1], str) for cells in item.rows):
        lines = [row((PlainLabel(item.title, "strong"), 1), copy_button(partial(copy_rows, item.rows)))]
        lines += [row((PlainLabel(str(name)), 1), (PlainLabel(str(text)), 5)) for name, text in item.rows]
        return make_frame(column(*lines, spacing=4))
    view = create_view(item)
    if isinstance(view, TablePanel):
        headers = view.grid.verticalHeader().length() + view.grid.horizontalHeader().sizeHint().height()
        view.grid.setFixedHeight(headers + view.grid.horizontalScrollBar().sizeHint().height() + 4)
    else:
        view.setFixedHeight(STACKED_CHART_HEIGHT)
    return view


class KeyFiguresBar(WidgetSlot):
    def __init__(self) -> None:
        super().__init__()
        self.figures: list[PlainLabel] = []
        self._built_for: tuple[object, ...] = ()

    def refresh(self, figures: list[tuple[str, str]], needs_check: bool) -> None:
        """Show these names and figures, in the alarm style under a `check` verdict."""
        names = [name for name, _figure in figures]
        if self._built_for != (needs_check, names):
            self._built_for = needs_check, names
            self.figures = [PlainLabel("", "alarm" if needs_check else "figure", wrap=False) for _name in names]
            pairs = zip((PlainLabel(name, "quiet") for name in names), self.figures, strict=True)
            tiles = (make_frame(column(name, figure, spacing=0, margins=(10, 3)), "card") for name, figure in pairs)
            self.set_widget(make_frame(row(*((tile, 1) for tile in tiles), spacing=6)))
        for label, (_name, figure) in zip(self.figures, figures, strict=True):
            label.setText(figure)


class PlantPage(ResultsPage):
    """A form beside tabs of results, under the verdict and four key figures. A subclass fills in the parts."""

    step_name: str

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form: Form
        self.assessment: Assessment  # the one that the tabs show, with its plant
        self.plant: PlantResult
        self._invalid_form: Form | None = None
        self._plant_in_form = session.study.plant
        self.is_short = False
        self.compare_button, self.comparison = button("", self._toggle_comparison), WidgetSlot(visible=False)
        self.option_bar = OptionBar(session, self.compare_button)
        layout = cast(QBoxLayout, self.layout())
        layout.insertWidget(0, self.option_bar)
        layout.addWidget(self.comparison)

    def _toggle_comparison(self) -> None:
        self.session.page_memory["comparing"] = self.comparison.isHidden() and self.step_name
        self._show_comparison()

    def _show_comparison(self) -> None:
        """Show the table and the chart of the options in place of the plant, while the user asks for them."""
        session = self.session
        is_shown = bool(session.page_memory.get("comparing") == self.step_name and session.study.option and self.shown)
        self.compare_button.setText(_("Back to this option") if is_shown else _("Compare the options"))
        self.compare_button.setEnabled(bool(self.shown))
        if is_shown:
            session.compare_options()
            self.comparison.set_widget(comparison_view(session.options))
        (self.content if is_shown else self.comparison).hide()  # first, since both would heighten the window
        (self.comparison if is_shown else self.content).show()

    def show_field(self, key: str) -> None:
        if key:
            self.session.page_memory["comparing"] = False
            self._show_comparison()
        super().show_field(key)

    def build_form(self, assessment: Assessment) -> Form:
        """Return the step's form, which passes each plant to `store`."""
        raise NotImplementedError

    def build_parts(self) -> tuple[list[QWidget], list[QWidget]]:
        """Add the step's tabs, and return two lists of widgets: those above the tabs, and those beside them."""
        raise NotImplementedError

    def show_plant(self, assessment: Assessment | None) -> list[tuple[str, str]]:
        """Update the step's own widgets, and return the names and texts of its key figures."""
        raise NotImplementedError

    def stacked_views(self, views: tuple[View, ...], if_none: str = "") -> QWidget:
        """Return a column of the tables and charts that these views have for the plant, or the message `if_none`."""
        items = shown(views, self.plant, self.assessment.flow_unit)
        return scroll_area(*map(_whole_view, items), spacing=14) if items else message_panel(if_none)

    def store(self, plant: Plant | None) -> None:
        """Store the plant in the study, and raise `InputError` if this step's fields alone keep it from being sized."""
        self._plant_in_form = plant
        self.session.edit(plant=plant)
        failure = self.session.failure
        step = step_for_key(failure.key) if failure else None
        if failure and (not step or step.name == self.step_name) and failure.key != "plant.aim":
            raise failure  # A criterion may need a price, and so must not bar the way to the Costs step.

    def enter(self) -> None:
        """Bring the results and the errors up to date, since the other step may have changed the plant."""
        super().enter()
        if self.shown:
            self._check_and_refresh()

    def _check_and_refresh(self) -> None:
        (self.form.check if self.session.failure or self.form.problem() else self.refresh_results)()

    def resizeEvent(self, event: object) -> None:
        super().resizeEvent(event)
        was_short, self.is_short = self.is_short, self.height() < MIN_FULL_HEIGHT
        if self.shown and was_short != self.is_short:
            self.refresh_results()

    def refresh(self) -> None:
        """Rebuild the content, but keep a form with invalid input, or its last valid value would seem accepted."""
        is_outdated = self.session.study.plant != self._plant_in_form  # as when the map has given it other lengths
        if self.shown and self.current_assessment() is not self.shown and self.form.problem() and not is_outdated:
            self._invalid_form = self.form
            self.form.setParent(self)
        super().refresh()
        self._show_comparison()

    def faulty_input(self) -> InputWidget | None:
        """Return the first invalid input, or None if the flows failed and so the form cannot be shown to correct it."""
        failure = self.session.failure
        if failure and not self.current_assessment() and not isinstance(failure, TaskCancelled):
            return None
        return super().faulty_input()

    def build_content(self, assessment: Assessment) -> QWidget:
        """Return the verdict and the key figures above the form and its tabs of results."""
        kept_form, self._invalid_form = self._invalid_form, None
        self.form, self._plant_in_form = kept_form or self.build_form(assessment), self.session.study.plant
        if not kept_form:
            self.form.checked.connect(self.refresh_results)
        self.verdict, self.key_figures = VerdictBar(self.session, self.field_requested.emit), KeyFiguresBar()
        self.tabs, self.warning, self._placeholder = LazyTabs(), PlainLabel(role="error"), WidgetSlot()
        self.tabs.setElideMode(Qt.TextElideMode.ElideRight)
        self.results = make_frame(column((self.tabs, 1), self.warning, spacing=4))
        above, beside = self.build_parts()
        self.tabs.add(_("Warnings"), lambda: notice_list_with_links(self.assessment.notices, self.field_requested.emit))
        side = scroll_area(*beside, spacing=4)
        side.setMinimumWidth(330)
        side.setMaximumWidth(360)
        parts = row((side, 2), (self.results, 3), (self._placeholder, 3), spacing=10)
        add_link = [] if self.session.study.option else [button(_("Add an option"), self.option_bar.add, "link")]
        content = make_frame(column(row((self.verdict, 1), *add_link), self.key_figures, *above, (parts, 1), spacing=6))
        self.form.show()
        self._check_and_refresh()
        return content

    def refresh_results(self) -> None:
        """Show the latest verdict, key figures and plant, or a message on why there is no plant."""
        assessment = self.session.assessment if self.session.flows else self.session.last_answer
        if self.form.problem():
            assessment = None
        if answer := assessment or self.session.answer:
            self.verdict.show_verdict(answer.verdict, brief=self.is_short or answer.verdict.grade is not Grade.CHECK)
        filled = [editor for editor in self.form.editors.values() if editor.is_filled]
        for fold in self.form.folds.values():
            fold.mark(any(map(fold.isAncestorOf, filled)))
        if assessment and assessment.plant:
            self.assessment, self.plant = assessment, assessment.plant
            last, warnings = self.tabs.count() - 1, title_with_count(_("Warnings"), assessment.notices)
            if self.tabs.tabText(last) != warnings:  # setting it lays out and paints every tab
                self.tabs.setTabText(last, warnings)
            self.warning.set_text(first_serious_text(assessment.plan.notices))
            self.tabs.renew()
        else:
            self._placeholder.set_widget(self._why_no_plant(assessment))
        self.key_figures.refresh(self.show_plant(assessment), bool(answer and answer.verdict.grade is Grade.CHECK))
        has_plant = assessment and assessment.plant
        (self._placeholder if has_plant else self.results).hide()  # first, since both would widen the window
        (self.results if has_plant else self._placeholder).show()

    def _why_no_plant(self, assessment: Assessment | None) -> QWidget:
        failure = None if self.form.problem() else self.session.failure
        reason = assessment.plan.why_none or _("Type the gross head to see the plant.") if assessment else ""
        key = failure.key if failure else "plant.gross_head_m" if assessment else None
        is_elsewhere = (step := step_for_key(key)) and step.name != self.step_name
        link = go_to_field_button(key if is_elsewhere else None, self.field_requested.emit, "primary")
        return message_panel(reason or self.form.problem() or str(failure or ""), *filter(None, [link]))
