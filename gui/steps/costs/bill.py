"""The bill of quantities as a table in which prices are typed, and lines are added and removed."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any
from pydantic import ValidationError
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QWidget
from engine.core import InputError, Table, _
from engine.plant.money.bill import BillLine, add_line, remove_line, rename_line, set_price
from engine.plant.result import PlantResult
from engine.study import Money, to_input_error
from engine.views.plant.investment import bill_caption, bill_table
from engine.views.plant.overview import plant_name
from ...widgets.editable_table import CellTexts, EditableTableView
from ...widgets.form import Values
from ...widgets.primitives import PlainLabel, button, column, row
from ...widgets.table import Index, Role, TableModel, wrap_headings
from ...widgets.theme import colours
from ...widgets.typed_values import editable_number, parse_number, resolve_by_range

NAME, QUANTITY, UNIT, UNIT_PRICE, AMOUNT, SOURCE = range(6)  # the columns
MIN_FULL_WIDTH = 640  # of the table, in pixels, to show the units and the sources of the prices in columns
MIN_NAME_WIDTH, MIN_COLUMN_WIDTH = 135, 100
PLAUSIBLE_RATIO = 30  # to the present figure, which tells 12,000 from 12


class BillModel(TableModel):
    def __init__(self, view: "BillView") -> None:
        super().__init__(Table("", (), ()), view)
        self._view = view

    def is_editable(self, row_number: int, column_number: int) -> bool:
        """Return whether this cell takes a price or an amount, a share, or the name of a line of the user's own."""
        lines = self._view.lines
        if row_number >= len(lines):
            return row_number > len(lines) and column_number == NAME
        if lines[row_number].unit == "%":
            return column_number == QUANTITY
        if column_number == AMOUNT:  # An amount would set the price of the other items of the same material.
            return not self._view.sharing_price(lines[row_number])
        return column_number == UNIT_PRICE or (column_number == NAME and not lines[row_number].key)

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_editable = self.is_editable(index.row(), index.column())
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if is_editable else Qt.ItemFlag.NoItemFlags)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        """Return what the base class does, but colour the cells that can be edited, and give their text to edit."""
        if role == Role.ForegroundRole and self.is_editable(index.row(), index.column()):
            return QColor(colours().accent)
        if role == Role.EditRole and index.row() < len(self._view.lines):
            cell = self.table.rows[index.row()][index.column()]
            return editable_number(cell) if isinstance(cell, float) else cell
        if role == Role.DisplayRole and index.column() == QUANTITY and self._view.isColumnHidden(UNIT):
            return f"{super().data(index, role)} {self.table.rows[index.row()][UNIT] or ''}".strip()
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != (self.data(index, Role.EditRole) or ""):
            self._view.set_cells({(index.row(), index.column()): value})
        return True


class BillView(EditableTableView):
    def __init__(self, edit_money: Callable[[Values], None]) -> None:
        super().__init__()
        self._edit_money, self.error = edit_money, PlainLabel(role="error")
        self.note = PlainLabel(role="caution")  # on what else an edit changed
        self.plant: PlantResult
        self.lines: list[BillLine] = []
        self.bill_model = BillModel(self)
        self.setModel(self.bill_model)
        self.setAccessibleName(_("Bill of quantities"))
        self.verticalHeader().hide()
        self.sheet_pasted.connect(lambda: self.error.set_text(_("Paste one column at a time: names, or prices.")))

    def sharing_price(self, line: BillLine) -> list[BillLine]:
        """Return the other lines of the design that have this one's unit price."""
        return [other for other in self.lines if line.key and other is not line and other.price_key == line.price_key]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_columns()

    def fit_columns(self) -> None:
        """Give the names the width that is left. A narrow table puts the units with the quantities, and may scroll."""
        is_narrow = self.width() < MIN_FULL_WIDTH
        wrap_headings(self, 2 if is_narrow else 1)
        for number in (UNIT, SOURCE):
            self.setColumnHidden(number, is_narrow)
        self.resizeColumnsToContents()
        for number in (UNIT_PRICE, AMOUNT) if is_narrow else ():
            self.setColumnWidth(number, max(self.sizeHintForColumn(number), MIN_COLUMN_WIDTH))
        others = self.horizontalHeader().length() - self.columnWidth(NAME)
        self.setColumnWidth(NAME, max(self.viewport().width() - others, MIN_NAME_WIDTH))

    def fits(self, texts: CellTexts) -> bool:
        """Return whether each number of a pasted block has a line, since a new line takes only its name."""
        return not any(text for (number, column), text in texts.items() if number > len(self.lines) and column != NAME)

    def set_cells(self, texts: CellTexts) -> None:
        """Apply the texts typed or pasted into these cells as one edit, or say why they cannot be used."""

        def with_texts(money: Money) -> Money:
            for (row_number, column_number), text in texts.items():
                if self.bill_model.is_editable(row_number, column_number):
                    money = self._with_text(money, row_number, column_number, text.strip())
            return money

        edited = [self.lines[row_number] for row_number, _column in texts if row_number < len(self.lines)]
        others = dict.fromkeys(str(other.name) for line in edited for other in self.sharing_price(line))
        self.change(with_texts)
        if others and not self.error.text():
            also = _("That price also holds for: {names}.").format(names="; ".join(others))
            self.note.set_text(f"{self.note.text()} {also}")

    def _with_text(self, money: Money, row_number: int, column_number: int, text: str) -> Money:
        """Return the money with this text in one cell. An empty price or share becomes the indicative one again."""
        if row_number > len(self.lines):
            return add_line(money, text) if text else money
        line = self.lines[row_number]
        if column_number == NAME:
            return rename_line(money, line, text) if text else money
        unit = "%" if column_number == QUANTITY else money.currency
        present = float(line.amount if column_number == AMOUNT else line.unit_price)
        limits = (0, 100) if column_number == QUANTITY else (present / PLAUSIBLE_RATIO, present * PLAUSIBLE_RATIO)
        plausible = resolve_by_range(text, unit, *limits)
        number = (plausible or parse_number(text, unit)) if text else None
        price = number / float(line.quantity) if number and column_number == AMOUNT else number
        return set_price(money, line, price, self.plant.scheme)

    def change(self, edit: Callable[[Money], Money]) -> None:
        """Store the study's money as this function changes it, or show the error and change nothing."""
        before = plant_name(self.plant)
        try:
            self._edit_money(dict(edit(self.plant.scheme.settings.money or Money())))
            if (after := plant_name(self.plant)) != before:
                text = _("Now another plant is best: {plant}. Any quote is scaled to it, unless you fix the design.")
                self.note.set_text(text.format(plant=after))
        except (InputError, ValidationError) as error:
            self.error.set_text(str(error if isinstance(error, InputError) else to_input_error(error, Money)))


class BillPanel(QWidget):
    def __init__(self, edit_money: Callable[[Values], None]) -> None:
        super().__init__()
        self.grid, self._caption = BillView(edit_money), PlainLabel(role="quiet")
        add_button = button(_("Add an item"), self._add_line, "link")
        remove_button = button(_("Remove the item"), self._remove_line, "link")
        actions = row(add_button, remove_button, None, self.grid.copy_button())
        self.setLayout(column((self.grid, 1), self.grid.error, self.grid.note, actions, self._caption, spacing=2))

    def refresh(self, plant: PlantResult, is_short: bool) -> None:
        """Show this plant's bill, keeping the current cell, or say that it needs the exchange rate."""
        bill, grid = plant.bill, self.grid
        grid.plant, grid.lines = plant, bill.lines if bill else []
        table = bill_table(bill) if bill else Table("", (), ())
        new_row = (_("Type here to add an item"), *[None] * (len(table.columns) - 1))
        grid.bill_model.set_table(replace(table, rows=(*table.rows, new_row)) if bill else table)
        self._caption.setText(bill_caption(plant, bill) if bill else _("Give the exchange rate to see the bill."))
        self._caption.setHidden(is_short and bool(bill))
        grid.fit_columns()
        for label in (grid.error, grid.note):
            label.set_text("")

    def _add_line(self) -> None:
        index = self.grid.bill_model.index(len(self.grid.lines) + 1, NAME)
        self.grid.setCurrentIndex(index)
        self.grid.edit(index)

    def _remove_line(self) -> None:
        number, lines = self.grid.currentIndex().row(), self.grid.lines
        if 0 <= number < len(lines):
            self.grid.change(lambda money: remove_line(money, lines[number]))
        else:
            self.grid.error.set_text(_("Click the item first."))
