"""The year of a table that has none in its rows, and the calendar years of a water year's months."""

import datetime as dt
import re
import numpy as np
from ...core import Indices, _
from ..cells import MIN_RESTART_DROP
from ..cells.vocabulary import NORMALS, TOTAL, fold, known_words, parse_month_name, plain_words
from ..common import Cells, Kind, fill_down
from ..sources.agencies import dhm_year
from .block import Scan
from .date_parts import ABSENT, SPAN_FLAG, YEAR_WORDS, DatePart, PartColumns, part_values

NORMALS_YEAR = 1699  # dates monthly normals until they are told apart from any record beside them
KINDS_WITH_NORMALS = (Kind.RAIN, Kind.PET, Kind.TEMPERATURE)

_YEAR = re.compile(  # 1990, 1990/91 or 1990-2020, but not 5/1/1990, 1990.5 or 1990 mm
    r"(?<![\d/.,:])(?<!\d-)(1[789]\d\d|2[01]\d\d)(?: ?[-/–] ?(\d{4}|\d\d))?"
    r"(?!\d|[.,/-]\d| ?(?:mm?|km2?|msnm|ft|mdpl)\b)"
)
_YEAR_RANGE = re.compile(r"\b((?:19|20)\d\d) ?(?:[-–/]|to|a) ?((?:19|20)\d\d)\b")  # 1981-2010 or 1981 to 2010
_NUMBERED_MONTH = re.compile(  # 2020-03 or 3/2020
    r"(?<![\d/-])(?:\d{4}[-_](0[1-9]|1[0-2])|(0?[1-9]|1[0-2])[-_/]\d{4})(?![\d/-])"
)
# "printed on 5 may 2021" or "© 2021"
_PRINTING_DATE = re.compile(r"(print|retriev|updat|copyright|impres|imprim|dicetak|©)\D*(\d\d?\D+){0,2}\d{4}")
_OTHER_NUMBER_WORDS = known_words("dates.not_the_year")
_MAX_BARE_YEAR_LENGTH = 9  # of a line that is only a year, such as 1990/1991


def year_in_line(line: str) -> int | None:
    """Return the one year that a line names, or None. For 1990/91, return 1990 plus `SPAN_FLAG` (10,000)."""
    years: set[int] = set()
    text = _PRINTING_DATE.sub("", fold(line))
    for match in _YEAR.finditer(text):
        before = " ".join(plain_words(text[: match.start()]).split()[-2:])
        is_other_number = _OTHER_NUMBER_WORDS.search(before) or TOTAL.fullmatch(before)
        if is_other_number and not YEAR_WORDS.fullmatch(before.rpartition(" ")[2]):
            continue
        first, last = int(match[1]), match[2] or ""
        years.add(first)
        if len(last) == 4:
            years.add(int(last))
        elif last and int(last) == (first + 1) % 100:
            years.add(first + 1)
    years = {year for year in years if year <= dt.date.today().year + 1}
    if len(years) == 2 and max(years) - min(years) == 1:
        return min(years) + SPAN_FLAG
    return years.pop() if len(years) == 1 else None


def _year_in_title(title: list[str]) -> int | None:
    """Return the year nearest the table that is called one or stands alone, or else the title's only year, or None."""
    years = set()
    for line in reversed(title):
        if year := year_in_line(line):
            if YEAR_WORDS.search(plain_words(line)) or len(line) <= _MAX_BARE_YEAR_LENGTH:
                return year
            years.add(year)
    return years.pop() if len(years) == 1 else None


def table_month(title: list[str], scan: Scan) -> int | None:
    """Return the month, from 1 to 12, that a table's title, its sheet's name or its file's name gives, or None."""
    for line in [*reversed(title), scan.sheet.name, scan.request.document.name]:
        if numbered := _NUMBERED_MONTH.search(line):
            return int(numbered[1] or numbered[2])
        months = {month for word in plain_words(line).split() if (month := parse_month_name(word))}
        if len(months) == 1:
            return months.pop()
    return None


def table_year(title: list[str], scan: Scan, may_be_normals: bool = False) -> int:
    """Return a table's year: the user's, or that in its title or its sheet's or file's name. Ask if there is none.

    It has `SPAN_FLAG` added if the table is known to start in it. Monthly normals have `NORMALS_YEAR` plus `SPAN_FLAG`.
    """
    request, given = scan.request, scan.request.options.year
    title_year, sheet_year = _year_in_title(title), year_in_line(scan.sheet.name)
    own_year = title_year or sheet_year
    file_year = year_in_line(request.document.name.rpartition(".")[0]) or dhm_year(request.document.name)
    if may_be_normals and request.kind in KINDS_WITH_NORMALS and not given:
        spans_years = any(int(last) - int(first) > 1 for first, last in _YEAR_RANGE.findall(" ".join(title)))
        says_normals = NORMALS.search(plain_words(" ".join([*title, scan.sheet.name, request.document.name])))
        are_normals = (spans_years and says_normals) if own_year else (spans_years or says_normals or not file_year)
        if are_normals:
            return NORMALS_YEAR + SPAN_FLAG
    if title_year and sheet_year and title_year % SPAN_FLAG != sheet_year % SPAN_FLAG and not given:
        message = _("The sheet {sheet} has {year} in its title, and was read as that year.")
        request.note(message.format(sheet=scan.sheet.name, year=title_year % SPAN_FLAG))
    year = own_year or file_year
    earlier_tables = request.tables_dated_by_title
    request.tables_dated_by_title += 1
    if given and not (earlier_tables and own_year):
        year = given + earlier_tables + SPAN_FLAG
        if earlier_tables:
            request.note(_("The tables with no year were taken to follow one another, a year each."))
    elif year and not own_year:
        request.note(_("The year, {year}, was taken from the name of the file.").format(year=year % SPAN_FLAG))
    if not year:
        raise request.question("year", _("In which year does the table begin? No single year is written on it."))
    if not earlier_tables:
        request.record_choice("year", str(year % SPAN_FLAG))
    return year


def new_years_passed(months: Indices) -> Indices:
    """Return for each of a sequence of months (1 to 12) how many times the year has turned since the first."""
    return np.cumsum(np.diff(months, prepend=months[:1]) <= -MIN_RESTART_DROP)


def calendar_years(labels: Indices, new_years: Indices, scan: Scan) -> Indices:
    """Return each cell's calendar year, from its water year's label and the number of new years passed in it."""
    first = labels % SPAN_FLAG
    is_ambiguous = (labels != ABSENT) & (labels < SPAN_FLAG)
    if new_years.any() and is_ambiguous.any():
        prompt = _("The months run over the new year. Is {year} the year in which they start, or in which they end?")
        if (naming := scan.request.options.water_year) is None:
            raise scan.request.question("water_year", prompt.format(year=first[labels != ABSENT].flat[0]))
        scan.request.record_choice("water_year", naming)
        first = np.where(is_ambiguous & (naming == "ends"), first - 1, first)
    return np.where(labels == ABSENT, ABSENT, np.where(first == NORMALS_YEAR, first, first + new_years))


def row_years(body: Cells, parts: PartColumns, months: Indices, title: list[str], scan: Scan) -> Indices:
    """Return the calendar year of each row, from the column of years or else from the title."""
    if DatePart.YEAR not in parts:
        label = table_year(title, scan, may_be_normals=len(months) == len(set(months.tolist())) == 12)
        return calendar_years(np.full(len(months), label), new_years_passed(months), scan)
    labels = part_values(body[:, parts[DatePart.YEAR]], DatePart.YEAR, filled_down=True)
    is_first = np.diff(labels, prepend=ABSENT - 1) != 0
    passed = new_years_passed(months)
    within = passed - fill_down(passed, is_first)  # the new years passed since the label last changed
    are_in_order = np.isin(np.diff(months)[~is_first[1:]], (0, 1, -11)).all()
    start_alike = len(set(months[is_first].tolist())) == 1
    are_water_years = are_in_order and within.max() == 1 and (labels.max() > SPAN_FLAG or start_alike)
    return calendar_years(labels, within if are_water_years else np.zeros_like(within), scan)
