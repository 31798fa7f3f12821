"""The tables of a web page or an "XML Spreadsheet 2003" file, both of which agencies hand out as .xls."""

import html
import re
from collections import defaultdict
from dataclasses import dataclass, field
from html.parser import HTMLParser
from ...core import _
from ..common.grid import UNCALCULATED, Position, Sheet, Unreadable
from .survey import Survey

_MAX_FROZEN_COLUMNS, _MIN_PANE_ROWS = 4, 3  # of a table with frozen columns beside a scrolling pane
_TABLE_TAG = re.compile(r"<(\w+:)?table", re.IGNORECASE)  # <table or <ss:Table
_CHARACTER_DATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)  # <![CDATA[<0.1]]>
_HIDDEN_STYLE = re.compile(r"display: ?none")
_MAX_COLUMN_SPAN = 1000
_MAX_MERGED_CELLS = 2_000_000  # that a cell from a row above covers


@dataclass
class _HtmlTable:
    """A table element. Those nested in it are its panes, such as frozen first columns and a scrolling body."""

    first_sheet_row: int
    row: int = 0  # the element's own current row and column
    column: int = 0
    panes: dict[int, dict[int, list[range]]] = field(default_factory=dict)  # sheet rows, by its own row and column


def _join_panes(texts: dict[Position, str], outer_tables: list[_HtmlTable]) -> dict[Position, str]:
    """Return the texts by (row, column), with each scrolling HTML table moved up beside its frozen columns."""
    row_widths = {row: column + 1 for row, column in sorted(texts)}
    shifts: dict[int, tuple[int, int]] = {}  # how far each row of the sheet moves down and across
    for table in outer_tables:
        pairs = [list(cells.values()) for cells in table.panes.values() if len(cells) == 2]
        spans = [[range(panes[0].start, panes[-1].stop) for panes in pair] for pair in pairs]
        frozen_width = max((row_widths.get(row, 0) for left, _right in spans for row in left), default=0)
        heights_match = any(len(left[-1]) == len(right[-1]) >= _MIN_PANE_ROWS for left, right in pairs)
        if frozen_width > _MAX_FROZEN_COLUMNS or not heights_match:
            continue
        for left, right in spans:
            bottom = left.start + max(len(left), len(right))
            shifts |= dict.fromkeys(left, (bottom - left.stop, 0))
            shifts |= dict.fromkeys(right, (bottom - right.stop, frozen_width))
    if not shifts:
        return texts
    moved = {}
    for (row, column), text in texts.items():
        down, across = shifts.get(row, (0, 0))
        moved[row + down, column + across] = text
    return dict(sorted(moved.items()))


def is_markup(text: str) -> bool:
    return text[:1000].lstrip().startswith("<") and _TABLE_TAG.search(text) is not None


def read_markup(text: str) -> list[Sheet]:
    """Return a sheet for each worksheet, or one for a whole web page with its headings and tables in order."""
    parser = _TableParser()
    # The parser would drop character data, and fails on any other section that it does not know.
    parser.feed(_CHARACTER_DATA.sub(lambda section: html.escape(section[1]), text).replace("<![", "<! ["))
    surveys: list[Survey] = []
    sheets = []
    for name, draft in parser.drafts.items():
        if draft.row >= 0 and (name or len(parser.drafts) == 1):
            texts = {position: " ".join("".join(pieces).split()) for position, pieces in draft.texts.items()}
            filled = {position: text for position, text in texts.items() if text}
            for position, cell in _join_panes(filled, parser.outer_tables).items():
                draft.survey.add(*position, cell)
            draft.survey.finish(surveys)
            sheets.append(draft.survey.to_sheet(name))
    return sheets


@dataclass
class _SheetDraft:
    survey: Survey = field(default_factory=Survey)
    texts: dict[Position, list[str]] = field(default_factory=dict)  # the pieces of each cell's text
    merged_to_row: dict[int, int] = field(default_factory=dict)  # by column: the last row that a cell above covers
    row: int = -1
    next_column: int = 0


class _TableParser(HTMLParser):
    """A parser that collects the text of the cells in `drafts`, by the name of the worksheet."""

    def __init__(self) -> None:
        super().__init__()
        self.drafts: dict[str, _SheetDraft] = defaultdict(_SheetDraft)
        self.draft = self.drafts[""]
        self.cell_text: list[str] = []
        self.in_cell = False
        self.merged_cells = 0
        self.open_tables: list[_HtmlTable] = []  # from the outermost in
        self.outer_tables: list[_HtmlTable] = []  # the closed ones that have panes

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Start the worksheet, row or cell that a tag opens. A heading or paragraph outside a cell gets a row."""
        attributes = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        numbers = {name: int(text) for name, text in attributes.items() if text.isdecimal() and len(text) < 10}
        tag = tag.rpartition(":")[2]
        self._track_nesting(tag)
        if tag == "worksheet":
            self.draft = self.drafts[attributes.get("name", "")]
            self.in_cell = False
        elif tag in ("tr", "row"):
            self._start_row(max(self.draft.row + 1, numbers.get("index", 0) - 1))
            if attributes.get("hidden", "0") != "0" or _HIDDEN_STYLE.search(attributes.get("style", "")):
                self.draft.survey.hidden_rows.append(slice(self.draft.row, self.draft.row + 1))
        elif tag in ("td", "th", "cell") and self.draft.row >= 0:
            self._start_cell(numbers)
            if "formula" in attributes:
                self.cell_text.append(UNCALCULATED)
        elif tag == "data" and self.in_cell:
            self.cell_text.clear()  # the formula has a result
        elif tag in ("p", "h1", "h2", "h3", "h4", "caption") and not self.in_cell:
            self._start_row(self.draft.row + 1)
            self._start_cell({})
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        """Close the current cell or table, and record the rows of a nested table on the table around it."""
        if tag.rpartition(":")[2] in ("td", "th", "cell", "data", "table"):
            self.in_cell = False
        if tag == "table" and self.open_tables:
            table = self.open_tables.pop()
            if table.panes:
                self.outer_tables.append(table)
            elif self.open_tables:
                outer = self.open_tables[-1]
                sheet_rows = range(table.first_sheet_row, self.draft.row + 1)
                outer.panes.setdefault(outer.row, {}).setdefault(outer.column, []).append(sheet_rows)

    def handle_data(self, data: str) -> None:
        if self.in_cell:
            self.cell_text.append(data)

    def _track_nesting(self, tag: str) -> None:
        """Open a table, or count a row or a cell of the innermost one, as a start tag requires."""
        if tag == "table":
            self.open_tables.append(_HtmlTable(first_sheet_row=self.draft.row + 1))
        elif tag == "tr" and self.open_tables:
            self.open_tables[-1].row += 1
        elif tag in ("td", "th") and self.open_tables:
            self.open_tables[-1].column += 1

    def _start_row(self, row: int) -> None:
        """Move to the first column of this row, counted from 0, with no cell open."""
        self.draft.row, self.draft.next_column = row, 0
        self.in_cell = False

    def _start_cell(self, numbers: dict[str, int]) -> None:
        """Open a cell in the next column that no merged cell covers. `numbers` are the tag's numeric attributes."""
        draft = self.draft
        column = max(draft.next_column, numbers.get("index", 0) - 1)
        while draft.merged_to_row.get(column, -1) >= draft.row:
            column += 1
            self.merged_cells += 1
        self.cell_text = draft.texts.setdefault((draft.row, column), [])
        self.in_cell = True
        width = min(max(numbers.get("colspan", 1), numbers.get("mergeacross", 0) + 1), _MAX_COLUMN_SPAN)
        draft.next_column = column + width
        if numbers.get("rowspan", 1) > 1:
            draft.merged_to_row |= dict.fromkeys(range(column, column + width), draft.row + numbers["rowspan"] - 1)
            self.merged_cells += width
        if self.merged_cells > _MAX_MERGED_CELLS:
            raise Unreadable(_("It has too many merged cells. Copy the dates and values that you need to a new file."))
