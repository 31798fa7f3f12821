"""The sheet What if: the plant in live formulas, for a reviewer who has no Headrace."""

from dataclasses import dataclass
from typing import Any
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet
from ...core import FlowUnit, _, decimals_for
from ...plant.result import PlantResult
from .. import style
from ..cells import number_format, write_cell
from ..layout import SheetWriter
from .grid import IF, Formula, Grid, Section
from .money import add_money
from .power import add_power

# The widths of each panel's name, what-if value, study's value and unit. With rows so high, they fit 1366 x 768.
PANEL_WIDTHS, PANEL_ROW_HEIGHT, HEADING_ROW_HEIGHT = [31.0, 10, 11, 13, 27, 10, 11, 10, 33, 12, 11, 8], 13.5, 66
NAME = Alignment("left", "center", shrink_to_fit=True, indent=1)
NUMBER = Alignment("right", "center", shrink_to_fit=True)
INPUT_FONT, INPUT_FILL = Font("Calibri", size=10, color="0000FF"), PatternFill("solid", fgColor="FFF6CC")


@dataclass(frozen=True)
class WhatIf:
    name: str
    plant: PlantResult
    unit: FlowUnit


def write_what_if(excel: Worksheet, plant: PlantResult, unit: FlowUnit) -> dict[str, Any]:
    """Write the sheet, and return the result of each formula by its cell, such as "B7"."""
    grid = Grid()
    add_money(grid, plant, add_power(grid, plant, unit))
    column_count = max(len(section.rows[0]) for section in grid.sections)
    widths = PANEL_WIDTHS + [12.0] * (column_count - len(PANEL_WIDTHS))
    writer = SheetWriter(excel, widths, _("What if"), len(PANEL_WIDTHS))
    writer.text(_("Type in the yellow cells, and the results follow. The other sheets do not change."))
    warnings = [IF(test, text + " ", "") for text, test in grid.warnings.items()]
    joined = Formula("&".join(warning.text for warning in warnings), "".join(warning.value for warning in warnings))
    formulas = {(writer.row, 1): joined}  # by row and column, held back until every row's number is known
    writer.text("\n\n", style.ALARM_FONT)  # room for three lines
    rows = [_write_section(excel, panel, writer.row) for panel in (grid.plant, grid.prices, grid.results)]
    writer.advance(PANEL_ROW_HEIGHT, max(map(len, rows)) + 1)
    fixed = _("The environmental flow, the demand, the type of turbine and the number of units stay as in the study.")
    writer.text(" ".join([fixed, *dict.fromkeys(grid.notes)]), style.CAPTION_FONT)
    writer.finish(one_page=True)
    for section in grid.sections[len(rows) :]:
        writer.text(section.title, style.HEADING_FONT)
        rows.append(_write_section(excel, section, writer.row))
        writer.advance(HEADING_ROW_HEIGHT)
        writer.row = rows[-1].stop
    for section, numbers in zip(grid.sections, rows, strict=True):
        for row, contents in zip(numbers, section.rows, strict=True):
            cells = enumerate(contents, section.first_column)
            formulas |= {(row, column): content for column, content in cells if isinstance(content, Formula)}
    return {
        excel.cell(row, column, "=" + formula.text.format(*rows)).coordinate: formula.value
        for (row, column), formula in formulas.items()
    }


def _write_section(excel: Worksheet, section: Section, first_row: int) -> range:
    """Write a section from this row down, with its formulas' results in their place, and return its rows' numbers."""
    for row, contents in enumerate(section.rows, first_row):
        values = [content.value if isinstance(content, Formula) else content for content in contents]
        for index, value in enumerate(values):
            cell = write_cell(excel, row, section.first_column + index, value)
            alignment = NUMBER if index in (1, 2) else NAME
            if row == first_row:
                cell.font, cell.border, cell.fill = style.HEAD_FONT, style.HEAD_RULE, style.HEAD_FILL
                cell.alignment = style.RIGHT if section.title else alignment
            elif not section.title:
                cell.font, cell.border, cell.alignment = style.PLAIN_FONT, style.RULE, alignment
                cell.number_format = _figure_format(values[1], is_input=bool(section.limits)) + style.NUMBER_MARGIN
            elif isinstance(value, float) and 0 < abs(value) < 1e6:  # The general format fits any larger one in.
                cell.number_format = number_format(decimals_for(value, 4), value)
    for row, (low, high) in enumerate(section.limits, first_row + 1):
        typed, is_years = excel.cell(row, section.first_column + 1), section.rows[row - first_row][-1] == _("years")
        typed.font, typed.fill = INPUT_FONT, INPUT_FILL
        rule = DataValidation("whole" if is_years else "decimal", f"{low:f}", f"{high:f}", showErrorMessage=True)
        rule.add(typed.coordinate)
        rule.operator, rule.error = "between", _("Type a number in the unit shown, within what is possible.")
        excel.add_data_validation(rule)
    return range(first_row, first_row + len(section.rows))


def _figure_format(value: float | str | None, is_input: bool) -> str:
    """Return the number format for a figure that starts at this value: mostly four digits, or a short input's own."""
    if not isinstance(value, float | int) or (is_input and value == round(value, 3) and value < 1000):
        return "General" if is_input else number_format(2)
    return number_format(decimals_for(value, 4), value)
