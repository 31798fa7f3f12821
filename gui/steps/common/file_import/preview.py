"""The state of one import, and its preview: a summary, a plot, the sheet, and the options with which it was read."""

from collections import ChainMap
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any, Self
import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget
from engine.core import InputError, Label, Progress, _
from engine.importing.common.grid import Document, Sheet, column_letter
from engine.importing.common.options import ReadOptions
from engine.importing.common.reading import Choice, Interpretation, Kind, Mark, Question, Reading
from engine.importing.read import combine, interpret, open_document, pasted_document
from engine.views.preview import reading_chart, reading_summary, reading_table
from ....plots.chart import ChartView
from ....widgets.combo_boxes import ComboBox
from ....widgets.fields import Field, form_fields
from ....widgets.form import Commit, Form
from ....widgets.primitives import PlainLabel, WidgetSlot, button, column, make_frame, row, scroll_area
from ....widgets.table import LEFT, RIGHT, BaseTableView, GridModel, Index, Role, TablePanel
from ....widgets.theme import colours

MIN_COLUMN_WIDTH, MAX_COLUMN_WIDTH = 48, 160
MAX_FITTED = 200  # rows or columns whose layout is fitted to their text


@dataclass(frozen=True, eq=False)
class SheetImport:
    files: tuple[str, ...] = ()
    pasted: str = ""
    options: ReadOptions = field(default_factory=ReadOptions)
    documents: tuple[Document, ...] = ()  # one for each file, up to the first that cannot be opened
    interpretations: tuple[Interpretation, ...] = ()  # one for each document, up to the first that fails
    reading: Reading | None = None
    error: InputError | None = None

    @property
    def study_keys(self) -> dict[str, Any]:
        """The options, the file names and the data, as the keys of a study table."""
        file = self.files[0] if len(self.files) == 1 else self.files or None
        return {**dict(self.options), "file": file, "data": self.reading}

    @property
    def choices(self) -> dict[str, Choice]:
        """What the importer chose for each option, by key. Where files differ, the first one counts."""
        return dict(ChainMap(*(interpretation.choices for interpretation in self.interpretations)))

    def read(self, kind: Kind, progress: Progress) -> Self:
        """Return a copy that holds the record or the error. Files that are already open are not opened again."""
        documents, interpretations = list(self.documents), []
        try:
            if self.pasted and not documents:
                documents.append(pasted_document(self.pasted))
            for name in self.files[len(documents) :]:
                if documents:
                    progress(len(documents) / len(self.files))
                documents.append(open_document(Path(name)))
            for document in documents:
                interpretations.append(interpret(document, kind, self.options))
            reading, error = combine([interpretation.reading for interpretation in interpretations]), None
        except InputError as caught:
            reading, error = None, caught
        opened = replace(self, documents=tuple(documents), interpretations=tuple(interpretations))
        return replace(opened, reading=reading, error=error)


class _SheetModel(GridModel):
    def __init__(self, sheet: Sheet, interpretation: Interpretation | None, parent: QWidget) -> None:
        super().__init__(range(sheet.row_count), list(map(column_letter, range(sheet.column_count))), parent)
        self._sheet, self._interpretation = sheet, interpretation

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        """Return a sheet cell's text, alignment or colour as a date or a value, by `role`."""
        cell = index.row(), index.column()
        if role == Role.DisplayRole:
            return self._sheet.text(*cell)
        mark = self._interpretation.mark(self._sheet.name, *cell) if self._interpretation else Mark.UNUSED
        if role == Role.TextAlignmentRole:
            return RIGHT if mark or isinstance(self._sheet.cells[cell], float | int) else LEFT
        if role == Role.BackgroundRole and mark:
            return QColor(colours().warm if mark is Mark.DATE else colours().tint)
        return None


class SheetView(QWidget):
    """The view of the user's own sheet, in which the cells that were read are highlighted."""

    def __init__(self, imported: SheetImport, change_options: Commit) -> None:
        super().__init__()
        self._change_options = change_options
        files = zip_longest(imported.documents, imported.interpretations)  # None from the first that failed
        self._sheets = [(document, sheet, found) for document, found in files for sheet in document.sheets]
        self.sheet_combo = ComboBox(accessibleName=_("Sheet"), minimumWidth=70)
        ranks = []  # a sheet of a file that failed is shown first, or else the first that was read
        for document, sheet, interpretation in self._sheets:
            self.sheet_combo.addItem(" – ".join(filter(None, (document.name or _("Pasted cells"), sheet.name))))
            is_used = sheet.name in interpretation.marks if interpretation else sheet.name == imported.options.sheet
            ranks.append((interpretation is None, is_used))
        self.grid = BaseTableView(selectionMode=BaseTableView.SelectionMode.ContiguousSelection, minimumHeight=44)
        self._read_button = button(_("Read only the selection"), self._read_selection, "link", minimumWidth=110)
        self._read_button.setToolTip(_("First select the table, with its dates and headings."))
        legend = (PlainLabel(_("dates"), "dates", wrap=False), PlainLabel(_("values"), "values", wrap=False))
        self.setLayout(column(row((self.sheet_combo, 1), *legend, self._read_button), (self.grid, 1), spacing=4))
        if self._sheets:
            self.sheet_combo.setCurrentIndex(ranks.index(max(ranks)))
            self._show_sheet(self.sheet_combo.currentIndex())
        self.sheet_combo.currentIndexChanged.connect(self._show_sheet)

    def _show_sheet(self, number: int) -> None:
        _document, sheet, interpretation = self._sheets[number]
        self.grid.setModel(_SheetModel(sheet, interpretation, self))
        self.grid.selectionModel().selectionChanged.connect(self._on_selection_changed)
        self._on_selection_changed()
        self._span_titles(sheet)
        marks = interpretation.marks.get(sheet.name) if interpretation else None
        first_value = 0 if marks is None else int(np.argmax(marks == Mark.VALUE))
        top, left = divmod(first_value, max(sheet.column_count, 1))
        rows = range(max(top - 3, 0), min(top + 30, sheet.row_count))  # the headings and the first values
        for section in range(min(sheet.column_count, MAX_FITTED)):
            texts = [sheet.text(line, section) for line in rows if self.grid.columnSpan(line, section) == 1]
            widest = max(map(self.fontMetrics().horizontalAdvance, texts), default=0)
            self.grid.setColumnWidth(section, min(max(widest + 14, MIN_COLUMN_WIDTH), MAX_COLUMN_WIDTH))
        self.grid.scrollTo(self.grid.model().index(rows.start, 0), BaseTableView.ScrollHint.PositionAtTop)
        cell = top, min(left + 1, sheet.column_count - 1)
        # The sideways scroll must wait until the grid has its width.
        QTimer.singleShot(0, self, lambda: self.grid.scrollTo(self.grid.model().index(*cell)))

    def _span_titles(self, sheet: Sheet) -> None:
        """Let a long text that is alone in its row span the empty cells, since it may name the unit."""
        self.grid.clearSpans()
        for line in range(min(sheet.row_count, MAX_FITTED)):
            filled = np.flatnonzero(sheet.cells[line] != "").tolist()
            if len(filled) == 1 and len(sheet.text(line, filled[0])) > 20 and filled[0] < sheet.column_count - 1:
                self.grid.setSpan(line, filled[0], 1, sheet.column_count - filled[0])

    def _on_selection_changed(self) -> None:
        rows, columns = self.grid.selected_block()
        self._read_button.setEnabled(len(rows) * len(columns) > 1)

    def _read_selection(self) -> None:
        rows, columns = self.grid.selected_block()
        document, sheet, _interpretation = self._sheets[self.sheet_combo.currentIndex()]
        cells = f"{column_letter(columns[0])}{rows[0] + 1}:{column_letter(columns[-1])}{rows[-1] + 1}"
        self._change_options({"cells": cells, "sheet": sheet.name if len(document.sheets) > 1 else None})


def option_fields(imported: SheetImport) -> list[Field]:
    """Return a field for each import option. Only those that are set or have alternatives are not folded away."""
    fields, choices = [], imported.choices
    for option in form_fields(ReadOptions):
        label = replace(option.label, blank=_("automatic"), advanced=getattr(imported.options, option.key) is None)
        if choice := choices.get(option.key):
            label = replace(label, choices=choice.alternatives or label.choices)
            if choice.chosen is not None and label.advanced:
                detected = _(label.choices.get(choice.chosen, choice.chosen))
                label = replace(label, blank=_("{choice} (detected)").format(choice=detected))
            label = replace(label, advanced=label.advanced and len(choice.alternatives) == 1)
        fields.append(replace(option, label=label))
    return fields


def problem_box(error: InputError, on_answer: Commit | None) -> QWidget:
    """Return a box that shows an import's error. A question has a form, which passes the answer to `on_answer`."""
    parts: list[QWidget] = [PlainLabel(str(error))]
    if isinstance(error, Question) and on_answer:
        [field] = form_fields(ReadOptions, str(error.key))
        blank = _("Choose…") if error.choices else ""
        label = Label(field.label.title, field.label.unit, blank=blank, choices=error.choices)
        form = Form([replace(field, label=label)], None, on_answer, as_typed=False)
        parts = [PlainLabel(error.prompt or str(error), "lead"), form]
    box = make_frame(column(*parts, margins=(12, 10)), "question")
    box.setFocusProxy(parts[-1])
    return box


class ImportPreview(QWidget):
    def __init__(self, settings: Form, change_options: Commit) -> None:
        super().__init__()
        self._change_options = change_options
        self.sentence, self.notes = PlainLabel(role="strong"), PlainLabel(role="quiet")
        self.error_box, self.cells, self.options, self._plot = WidgetSlot(), WidgetSlot(), WidgetSlot(), WidgetSlot()
        side = scroll_area(self.options, settings, self.notes, width=290, spacing=4)
        self.side_chart = WidgetSlot(visible=False)  # for a chart that the step adds
        main = column(self.error_box, (row((self._plot, 1), (self.side_chart, 1)), 5), (self.cells, 4))
        self.setLayout(row((main, 1), side, spacing=16))

    def show_import(self, imported: SheetImport, remark: str) -> None:
        """Show the import's summary, plot, sheet and options, or its error. `remark` goes above a record's notes."""
        reading = imported.reading
        no_summary = _("One question") if isinstance(imported.error, Question) else _("The data could not be read")
        self.sentence.setText(reading_summary(reading) if reading else no_summary)
        self.notes.set_text("\n\n".join(filter(None, (remark, reading.origin, *reading.notes))) if reading else "")
        self.error_box.show_or_hide(problem_box(imported.error, self._change_options) if imported.error else None)
        self._plot.show_or_hide(ChartView(reading_chart(reading)) if reading else None)
        self.options.show_or_hide(self._build_options_form(imported) if imported.documents else None)
        if imported.documents:
            self.cells.set_widget(SheetView(imported, self._change_options))
        else:
            self.cells.set_widget(TablePanel(reading_table(reading)) if reading else None)

    def clear(self) -> None:
        """Remove the contents, since invalid input in a hidden form would block the user and could not be corrected."""
        for holder in (self.error_box, self.cells, self.options, self._plot):
            holder.set_widget(None)

    def _build_options_form(self, imported: SheetImport) -> Form:
        side_form = partial(Form, label_width=110, with_help=False, fold_title=_("More import options"), as_typed=False)
        form = side_form(option_fields(imported), imported.options, self._change_options)
        form.set_expanded(isinstance(self.options.current_widget, Form) and self.options.current_widget.is_expanded)
        return form
