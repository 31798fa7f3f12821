"""The three things that are written straight into the workbook's XML, after openpyxl has saved the rest.

- Long columns: openpyxl is about six times slower, even in its write-only mode.
- The values that charts draw, for viewers that do not recalculate: openpyxl would make an object of every point.
- The results of formulas, for the same viewers: openpyxl cannot store them.
"""

import datetime as dt
import io
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from xml.etree import ElementTree
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile
import numpy as np
from openpyxl.cell import Cell as ExcelCell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from ..core.tables_and_charts import AS_GIVEN, Cell
from . import style
from .cells import DATE_FORMAT, EXCEL_DAY_ZERO, FIRST_EXCEL_DAY, MAX_DECIMALS, clean_text, number_format

ROWS_PER_CHUNK = 2000
LongColumn = tuple[Sequence[Cell], int]  # the values, and the significant digits that their floats show
XmlEdit = Callable[[str], Iterable[str]]  # turns the XML of one part of the file into the chunks that replace it


class LongRows:
    """The rows that close a sheet. Make them before the workbook is saved, since they add styles to it."""

    def __init__(self, sheet: Worksheet, first_row: int, columns: list[LongColumn]) -> None:
        """Keep the columns, each its values and significant digits, and register their styles in the workbook."""
        self.sheet, self.first_row, self.columns = sheet, first_row, columns

        def style_id(excel_format: str, is_number: bool = True) -> int:
            cell = ExcelCell(sheet, 1, 1)
            cell.font, cell.alignment = style.PLAIN_FONT, style.NUMBER if is_number else style.LEFT
            cell.number_format = excel_format + style.NUMBER_MARGIN if is_number else excel_format
            return cell.style_id

        self.style_by_decimals = np.array([style_id(number_format(count)) for count in range(MAX_DECIMALS + 1)])
        self.general_style = style_id("General")
        self.date_style, self.text_style = style_id(DATE_FORMAT, is_number=False), style_id("@", is_number=False)

    def append_to(self, sheet_xml: str) -> Iterator[str]:
        """Yield the sheet's XML in chunks, with these rows after its own and its stated extent enlarged to match."""
        row_count = max((len(values) for values, _digits in self.columns), default=0)
        corner = f"{get_column_letter(max(len(self.columns), self.sheet.max_column))}{self.first_row + row_count - 1}"
        head, end, tail = sheet_xml.partition("</sheetData>")
        yield head.replace(f'<dimension ref="{self.sheet.dimensions}"', f'<dimension ref="A1:{corner}"', 1)
        for start in range(0, row_count, ROWS_PER_CHUNK):
            columns = (self._cells_xml(index, start) for index in range(len(self.columns)))
            rows = enumerate(zip_longest(*columns, fillvalue=""), self.first_row + start)
            yield "".join(f'<row r="{row}">{"".join(cells)}</row>' for row, cells in rows)
        yield end + tail

    def _cells_xml(self, index: int, start: int) -> Iterator[str]:
        """Yield the XML of each cell in one chunk of a column, or an empty text for a blank cell."""
        column, digits = self.columns[index]
        values, letter = column[start : start + ROWS_PER_CHUNK], get_column_letter(index + 1)
        styles = [self.general_style] * len(values)
        if digits != AS_GIVEN:
            sizes = np.abs([value if isinstance(value, float) else 0.0 for value in values])
            exponents = np.floor(np.log10(np.where(np.isfinite(sizes) & (sizes > 0), sizes, 1e99)))
            styles = self.style_by_decimals[(digits - 1 - exponents).clip(0, MAX_DECIMALS).astype(int)].tolist()
        day_zero, date_style, text_style = EXCEL_DAY_ZERO.toordinal(), self.date_style, self.text_style
        for row, (value, number_style) in enumerate(zip(values, styles, strict=True), self.first_row + start):
            if isinstance(value, float | int):
                yield f'<c r="{letter}{row}" s="{number_style}"><v>{value:.15g}</v></c>' if math.isfinite(value) else ""
            elif isinstance(value, dt.date) and value.isoformat() >= FIRST_EXCEL_DAY:
                yield f'<c r="{letter}{row}" s="{date_style}"><v>{value.toordinal() - day_zero}</v></c>'
            elif value:
                yield f'<c r="{letter}{row}" s="{text_style}" t="inlineStr"><is><t>{_xml_escape(value)}</t></is></c>'
            else:
                yield ""


def _xml_escape(value: Cell) -> str:
    return escape(clean_text(str(value)))


def add_chart_caches(columns: Mapping[str, Sequence[Cell]], chart_xml: str) -> Iterator[str]:
    """Yield a chart's XML in chunks, with the values of each column that it refers to. Columns are keyed by letter."""
    head, *references = chart_xml.split("<numRef>")
    yield head
    for reference in references:
        formula_xml, rest = reference.split("</numRef>")  # such as <f>'Chart data'!$B$3:$B$14</f>
        values = columns[formula_xml.split("$")[-2]]
        if values and isinstance(values[0], str):
            kind, code, texts = "str", "", {index: _xml_escape(value) for index, value in enumerate(values)}
        else:
            kind, code = "num", "<formatCode>General</formatCode>"
            texts = {i: f"{y:.10g}" for i, y in enumerate(values) if isinstance(y, float | int) and math.isfinite(y)}
        points = "".join(f'<pt idx="{index}"><v>{text}</v></pt>' for index, text in texts.items())
        cache = f'<{kind}Cache>{code}<ptCount val="{max(len(values), 1)}"/>{points}</{kind}Cache>'
        yield f"<{kind}Ref>{formula_xml}{cache}</{kind}Ref>{rest}"


def add_formula_results(results: Mapping[str, float | str], sheet_xml: str) -> list[str]:
    """Return a sheet's XML in chunks, with the result of each formula stored in its cell."""
    start, end = sheet_xml.index("<sheetData>"), sheet_xml.index("</sheetData>") + len("</sheetData>")
    rows = ElementTree.fromstring(sheet_xml[start:end])  # the whole sheet would come back with namespace prefixes
    for cell in rows.iterfind("row/c[f]"):
        result, stored = results[cell.attrib["r"]], cell.findall("v")[0]
        if isinstance(result, str):
            cell.attrib["t"], stored.text = "str", result
        elif math.isfinite(result):
            stored.text = repr(float(result))
    return [sheet_xml[:start], ElementTree.tostring(rows, "unicode"), sheet_xml[end:]]


def apply_edits(workbook: io.BytesIO, edits: Mapping[str, XmlEdit]) -> bytes:
    """Return the saved workbook's bytes with these edits made, each keyed by the path of a part or of its folder."""
    packed = io.BytesIO()
    with ZipFile(workbook) as old, ZipFile(packed, "w", ZIP_DEFLATED, compresslevel=3) as new:
        for name in old.namelist():
            if edit := edits.get(name) or edits.get(name.rpartition("/")[0]):
                with new.open(name, "w") as part:
                    part.writelines(chunk.encode() for chunk in edit(old.read(name).decode()))
            else:
                new.writestr(name, old.read(name))
    return packed.getvalue()
