"""The cells of a text file in any encoding: between separators, or in columns set apart by spaces alone."""

import csv
import re
from bisect import bisect_right
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE, BOM_UTF32_BE, BOM_UTF32_LE
from collections import Counter
from itertools import pairwise
from ...core import _
from ..cells import clock_seconds, is_number, parse_date, parse_month_name
from ..common.grid import MAX_HEADING_LINES, Sheet, Unreadable, cells_of, check_extent
from ..sources.agencies import climwat_rows, ghcn_rows

_BYTE_ORDER_MARKS = {"utf-32": (BOM_UTF32_LE, BOM_UTF32_BE), "utf-16": (BOM_UTF16_LE, BOM_UTF16_BE)}
_LATIN_CODE_PAGES = ("cp1252", "cp850", "mac_roman")  # Windows, DOS and old Macs
_EXPECTED_ACCENTS = re.compile(  # parts of usual headings, such as "Precipitación"
    r"ción|ção|ções|año|mês|día|média|máx|mín|vazã|março|débit|préc|année|févr|août|déc|m³|[°º][cf]"
)
_NON_LATIN_WORD = re.compile(rb"[\x80-\xff]{4}")  # four bytes in a row outside ASCII, as in Cyrillic
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_MAX_CONTROL_SHARE = 0.02  # a file with more is binary
_INVISIBLE_CHARACTERS = "\ufeff\u200b\u200e\u200f\x00\x1a"
_ENCODING_SAMPLE_LENGTH = 100_000
_SEPARATORS = ("\t", ";", "|", ",")
_CARRIAGE_RETURN = re.compile(r"\r+\n|\r")  # the line ends of Windows and of old Macs
_QUOTED_LINE = re.compile(r'"([^"]|"")*"|')  # "2020-01-05 4.5", or an empty line
_SAMPLE_LINES, _SAMPLE_LINE_LENGTH, _SAMPLE_COLUMNS = 150, 20_000, 100
_MIN_ALIGNED_ADVANTAGE = 1.2  # splitting at spaces must explain this many times the digits that a separator does
_TOKEN = re.compile(
    r'"[^"]*"'  # anything in quotes
    r"|\d{1,2} [^\W\d]{3,10}\.? \d{4}(?!\S)|[^\W\d]{3,10}\.? \d{1,2}, \d{4}(?!\S)"  # 5 Jan 2020, or Jan 5, 2020
    r"|-?\d{1,9}\.?\d{0,9}(?=-99[9.])"  # 4.5 in 4.5-999.9, where a missing-value code leaves no gap
    r"|\S+(?: [(\[][^)\]]*[)\]]| [AaPp][Mm](?!\S))?"  # any other word, or Rain (mm), or 7:30 PM
)
_PHRASE = re.compile(r"\S+(?: \S+)*")  # words with single spaces between them: Daily rain total
_RULING = re.compile(r"^#|\|")  # a comment sign, or a bar between columns
_LETTERS, _DIGITS = re.compile(r"[^\W\d]+"), re.compile(r"\d+")
_ALIGNED_SAMPLE_LINES = 2000
_MAX_MISALIGNED_SHARE = 0.05  # of the lines of data; with more, the text does not keep to columns
_MIN_RULER_MONTHS = 6
_Span = tuple[int, int]  # the first character of a column, and the one after its last


def decode(content: bytes) -> str:
    """Return the text of a file, without invisible characters. Raise `Unreadable` if it is not plain text."""
    text = _decode_by_guess(content)
    sample = text[:_ENCODING_SAMPLE_LENGTH].rstrip("\x00")
    is_binary = len(_CONTROL_CHARACTER.findall(sample)) > _MAX_CONTROL_SHARE * len(sample)
    if is_binary or sample.startswith(("%PDF", "{\\rtf")):
        raise Unreadable(_("It is neither a spreadsheet nor a table in text. Save the table as xlsx or CSV."))
    for character in _INVISIBLE_CHARACTERS:
        text = text.replace(character, "")
    return text


def _decode_by_guess(content: bytes) -> str:
    """Return the bytes as text, by their byte order mark, or else as UTF-16, UTF-8 or a legacy code page."""
    for encoding, marks in _BYTE_ORDER_MARKS.items():
        if content.startswith(marks):
            return content.decode(encoding, "replace")
    sample = content[:_ENCODING_SAMPLE_LENGTH]
    even_zeros, odd_zeros = sample[::2].count(0), sample[1::2].count(0)
    if abs(even_zeros - odd_zeros) > len(sample) / 4:  # in UTF-16, every other byte of Latin text is zero
        return content.decode("utf-16-be" if even_zeros > odd_zeros else "utf-16-le", "replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        content = content.removeprefix(BOM_UTF8)
    # Digits are the same in all code pages, so a wrong one can only spoil names.
    if _NON_LATIN_WORD.search(sample):
        from charset_normalizer import from_bytes

        if best := from_bytes(b"\n".join(line for line in sample.splitlines() if not line.isascii())).best():
            return content.decode(best.encoding, "replace")
    # A few accents among digits are too little for a statistical guess, but the words to expect are known.
    texts = {page: sample.decode(page, "replace").lower() for page in _LATIN_CODE_PAGES}
    return content.decode(max(texts, key=lambda page: len(_EXPECTED_ACCENTS.findall(texts[page]))), "replace")


def split_text(text: str) -> Sheet:
    """Return the one sheet of a text whose cells are separated by a character or aligned in columns."""
    check_extent(max(text.count("\n"), text.count("\r")), 1)
    lines = (_CARRIAGE_RETURN.sub("\n", text) if "\r" in text else text).rstrip().split("\n")
    if agency_rows := ghcn_rows(lines) or climwat_rows(lines):
        return Sheet("", cells_of(agency_rows), separator=" ")
    sample = [line[:_SAMPLE_LINE_LENGTH] for line in lines[:: len(lines) // _SAMPLE_LINES + 1]]
    present = [separator for separator in _SEPARATORS if any(separator in line for line in sample)]
    scores = dict.fromkeys(_SEPARATORS, 0) | {mark: _count_parsed_digits(_split(sample, mark)) for mark in present}
    separator = max(scores, key=lambda separator: scores[separator])
    is_aligned = _count_parsed_digits(_split_aligned(sample)) > _MIN_ALIGNED_ADVANTAGE * scores[separator]
    if is_aligned and not all(map(_QUOTED_LINE.fullmatch, sample)):
        check_extent(len(lines), max(len(line.split()) for line in sample))
        return Sheet("", cells_of(_split_aligned(lines)), separator=" ")
    check_extent(1, text.count(separator))
    rows = _split(lines, separator)
    _align_headings(rows, separator)
    return Sheet("", cells_of(rows), separator)


def _split(lines: list[str], separator: str) -> list[list[str]]:
    """Return the stripped cells of each row, by the rules of CSV. A line's stray quotation marks are ignored."""
    stripped: dict[str, str] = {}  # most cells repeat, and one copy of each saves memory
    try:
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
        return [[stripped.setdefault(cell, cell.strip()) for cell in row] for row in rows]
    except csv.Error:
        if len(lines) > 1:  # a stray quotation mark must not swallow the lines after it
            return [[stripped.setdefault(cell, cell) for cell in _split([line], separator)[0]] for line in lines]
        return [[cell.strip() for cell in lines[0].replace('"', "").split(separator)]]


def _is_data(cell: str) -> bool:
    """Return whether a cell is a number, a date or a time."""
    return is_number(cell) or parse_date(cell) is not None or clock_seconds(cell) is not None


def _count_parsed_digits(rows: list[list[str]]) -> int:
    """Return how many digits lie in cells that are numbers, dates or times, in rows of several cells."""
    cells = (cell for row in rows if len(row) > 1 for cell in row[:_SAMPLE_COLUMNS])
    return sum(sum(map(str.isdigit, cell)) for cell in cells if _is_data(cell))


def _align_headings(rows: list[list[str]], separator: str) -> None:
    """Put headings over their columns where tabs pad them, or where R left out the heading of its row numbers."""
    width = max(map(len, rows[len(rows) // 2 :]), default=0)
    for row, below in pairwise(rows[:MAX_HEADING_LINES]):
        if any(map(_is_data, row)):
            continue
        while separator == "\t" and len(row) > width and row[-1] and "" in row:
            row.remove("")
        is_one_short = row is rows[0] and len(row) == len(below) - 1
        has_row_numbers = is_one_short and below[0] == "1" and rows[-1][:1] == [str(len(rows) - 1)]
        if has_row_numbers and rows[-1][-1] and any(map(parse_date, below[1:2])):
            row.insert(0, "")


def _split_aligned(lines: list[str]) -> list[list[str]]:
    """Return the cells of each line: by their position if the lines keep to columns, and otherwise by their order."""
    lines = [_RULING.sub(" ", line).expandtabs() for line in lines]
    sample = lines[:: len(lines) // _ALIGNED_SAMPLE_LINES + 1]
    numeric_lines = [line for line in sample if _is_numeric(line)]
    if not numeric_lines:
        return [[line.strip()] for line in lines]
    usual_shape = Counter(map(_first_word_shape, numeric_lines)).most_common(1)[0][0]
    body = [line for line in numeric_lines if _first_word_shape(line) == usual_shape]
    # A line that lists months or days shows where even the empty columns are.
    month_lists = [line for line in sample if sum(map(bool, map(parse_month_name, line.split()))) >= _MIN_RULER_MONTHS]
    spans = _column_spans(body + month_lists + [line for line in sample if "26 27 28" in " ".join(line.split())])
    typical = _tokens(body[len(body) // 2])
    time_column = next((column for column, token in enumerate(typical) if clock_seconds(token) is not None), None)
    numbers = ([token for token in _TOKEN.finditer(line) if token[0][-1].isdigit()] for line in body)
    misaligned = sum(len({_nearest_column(number, spans) for number in row}) < len(row) for row in numbers)
    if misaligned > _MAX_MISALIGNED_SHARE * len(body):  # on those lines, two numbers fall in the same column
        return _split_by_order(lines, len(typical), time_column)
    return [_split_by_position(line, spans, time_column) for line in lines]


def _tokens(line: str) -> list[str]:
    return [token.strip('"') for token in _TOKEN.findall(line)]


def _first_word_shape(line: str) -> str:
    """Return a line's first word with 9 for each run of digits and a for each run of letters: 9-a-9 for 5-Jan-20."""
    return _LETTERS.sub("a", _DIGITS.sub("9", line.split(maxsplit=1)[0]))


def _is_numeric(line: str) -> bool:
    """Return whether there are digits in a line's first word, or in a third of its words and at least two."""
    has_digits = [any(map(str.isdigit, word)) for word in line.split()]
    return bool(has_digits) and (has_digits[0] or sum(has_digits) >= max(2, len(has_digits) / 3))


def _column_spans(lines: list[str]) -> list[_Span]:
    """Return (start, end) in characters for each column, by merging the words that overlap between lines."""
    spans: list[_Span] = []
    for start, end in sorted({token.span() for line in lines for token in _TOKEN.finditer(line)}):
        if spans and start < spans[-1][1]:
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return spans


def _nearest_column(token: re.Match[str], spans: list[_Span]) -> int:
    """Return the index of the column, among these ranges of characters, that a word overlaps most or is nearest."""
    after = bisect_right(spans, token.span())
    near = range(max(after - 1, 0), min(after + 2, len(spans)))
    return max(near, key=lambda index: min(token.end(), spans[index][1]) - max(token.start(), spans[index][0]))


def _split_by_position(line: str, spans: list[_Span], time_column: int | None) -> list[str]:
    """Return the text of a line in each column. `spans` gives the range of characters that each column takes."""
    if len(tokens := _tokens(line)) == len(spans) and (_is_numeric(line) or "  " not in line.strip()):
        return tokens
    if len(phrases := _PHRASE.findall(line)) == len(spans):
        return phrases
    if time_column and len(phrases) == 1 and len(tokens) == len(spans) - 1 and not _is_numeric(line):
        return [*tokens[:time_column], "", *tokens[time_column:]]  # one heading stands over the date and the time
    cells = [""] * len(spans)
    for token in _TOKEN.finditer(line):
        column = _nearest_column(token, spans)
        cells[column] = " ".join((cells[column], token[0].strip('"'))).strip()
    return cells


def _split_by_order(lines: list[str], width: int, time_column: int | None) -> list[list[str]]:
    """Return each line's words, numbers and dates as its cells, with headings fitted to `width` columns if possible."""
    rows = [_tokens(line) for line in lines]
    for row, line in zip(rows[:MAX_HEADING_LINES], lines, strict=False):
        if len(row) == width or _is_numeric(line):
            continue
        if len(phrases := _PHRASE.findall(line)) == width:
            row[:] = phrases
        elif time_column is not None and len(row) == width - 1:
            row.insert(time_column, "")  # one heading stands over the date and the time
        elif len(row) > width:
            row[:] = [line.strip()]  # a title, or headings of several words that cannot be told apart
    return rows
