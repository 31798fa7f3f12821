"""The unit of a column, in the order of authority: the user, then the file, then its source's convention."""

import re
from collections.abc import Sequence
import numpy as np
from ...core import _
from ..cells import Unit, find_units, unit_choices, unit_labels, unit_phrases
from ..cells.unit_phrases import UnitPhrase, find_unit_phrases, scale_unit
from ..cells.units import CELSIUS, METRES, MILLIMETRES, TENTHS_OF_MM, depth_in_metres, to_standard_unit
from ..cells.vocabulary import UNIT_WORDS, Meaning, any_of, fold, known_words, plain_words, title_meanings
from ..common import Kind, Question, Request, abridged_list, cell_text, sample_cells
from ..sources.products import product_in
from ..sources.profile import UnitQuestion
from . import unit_checks
from .column_choice import MEANING_BY_KIND
from .columns import ValueColumn
from .values import cell_unit_phrases

_OTHER_QUANTITY = known_words("headings.other_measure")
# "Units: m of water equivalent".
_IN_METRES = re.compile(r"\b(?:units?|unidad(?:es)?|satuan)\W+(?:m|met(?:er|re|ro)s)(?: of water.*)?\W*$")
_DMM_INITIALS = re.compile(r"(?<![Ii][Nn] )DMM")  # in a title, a station's code or degrees and decimal minutes
# A line such as "Trace < 0.1 mm" or "Resolution 0.1 mm".
_LIMIT_WORDS = re.compile(rf"[<>≥≤]|{any_of('legends.limit')}")
_MULTIPLE = re.compile(r"(?!\d+\.000 )(\d{1,10}(?:\.\d{1,12})?(?:e[-+]?\d\d?)?) (.{1,40})")  # "0.1 Mm3"
_BRITISH_GALLONS = re.compile(r"\b(?:imp\.?|imperial|uk|british) gal\w*")  # "imp. gallons"
# Energy, mass or volume for an area, micrometres, and anything in brackets that is per unit of time: "MJ/m2".
_UNKNOWN_UNIT = re.compile(
    r"(?<![a-z])(?:(?:[mk]?j|w|k?g|m3|l|cal)[ /_.]?(?:c?m\^?-?2|ha(?![a-z]))[^\s)\]]*|μm)"
    r"|(?<=[(\[])[^()\[\]]{1,12}/(?:s|min|h|hr|d|day|dia|month|mes|yr|year)(?=[)\]])"
)
_RESCALED = re.compile(  # "Scale factor: 0.1", "divided by 10" or "in thousands"
    r"(?:scal(?:e|ing)[ _]factor|factor de escala|(?:multipl|divid)\w+ (?:by|por|par))"
    r"\W*(?!1(?:\.0*)?(?![\d.,]))(?P<number>\d+(?:[.,]\d+)?)"
    r"|in (?P<word>thousands|hundreds|millions)\W*$"
)
_TIP_WORDS = known_words("units.tips")
_TIP_SIZE = re.compile(r"(0[.,]\d+) ?(mm|in)")  # "0.2 mm" in a heading
_SIZE_PER_TIP = re.compile(_TIP_SIZE.pattern + r"\w* ?(?:/|per|por) ?(?:tip|puls|count)")  # "0.01 inch per tip"
_BRACKETED_WORDS = re.compile(r"[(\[]([a-z][a-z./ ]*)[)\]]")  # "(points)"; a name would have a capital


def tip_size_mm(column: ValueColumn, request: Request) -> float | None:
    """Return the rain in mm for each tip, if the values count the tips of a bucket, and else None."""
    if request.kind is not Kind.RAIN:
        return None
    size = request.options.tip_mm
    if request.options.unit and size is None:
        return None
    counts = column.meaning is Meaning.TIPS or _TIP_WORDS.search(plain_words(column.heading))
    stated = _TIP_SIZE.search(fold(column.heading)) or _SIZE_PER_TIP.search(fold(" ".join(column.legend)))
    if size is None and counts and stated:
        size = float(stated[1].replace(",", ".")) * (25.4 if stated[2] == "in" else 1)
    elif find_units(column.heading, Kind.RAIN):
        return None
    if size is None and counts:
        raise request.question("tip_mm", _("The file counts the tips of a bucket. How many mm of rain is one tip?"))
    if size is not None:
        request.record_choice("tip_mm", f"{size:g}")
    return size


def resolve_unit(column: ValueColumn, other_text: list[str], request: Request) -> Unit:
    """Return a column's unit, and record the choice. `other_text`, the rest of the file, may name it."""
    if (text := request.options.unit) is None:
        unit = _unit_from_file(column, other_text, request) or _assumed_unit(column, request)
    elif given := _parse_unit(text, request.kind):
        unit = given
        written = [phrase.unit for phrase in find_unit_phrases(column.heading, request.kind) if not phrase.unclear]
        if written and unit not in written:
            message = _("The heading says {written}, but the values were read in {unit}, as was asked.")
            request.note(message.format(written=written[0].symbol, unit=unit.symbol))
    else:
        message = _("{unit} is not a unit for these values. Use one of: {units}.")
        raise request.error(message.format(unit=text, units=abridged_list(unit_choices(request.kind), 20)), "unit")
    record_unit(unit, request)
    for profile in column.provenance.profiles:
        if note := profile.note(column.sample):
            request.note(note)
    return unit


def record_unit(unit: Unit, request: Request) -> None:
    request.record_choice("unit", unit.symbol, unit_choices(request.kind) | unit_labels([unit]))


def _parse_unit(text: str, kind: Kind) -> Unit | None:
    """Return the unit that a whole text spells, or None unless every word of it is understood."""
    multiple = _MULTIPLE.fullmatch(text.strip())
    if multiple and float(multiple[1]) and (unit := _parse_unit(multiple[2], kind)):
        return to_standard_unit(scale_unit(unit, float(multiple[1])), kind)
    if kind.adds_up and re.fullmatch(r"mm ?[x*] ?10", fold(text)):
        return TENTHS_OF_MM  # as an option, "mm x 10" means tenths
    if phrases := find_unit_phrases(text, kind, alone=True):
        return None if phrases[0].unclear else phrases[0].unit
    return depth_in_metres(text) if kind.adds_up else None


def _unit_from_file(column: ValueColumn, other_text: list[str], request: Request) -> Unit | None:
    """Return the unit from the nearest text that names one (heading, cells, title, legend), or None."""
    for line in column.legend:
        if (rescaled := _RESCALED.search(fold(line))) and _relevant_lines([line], request.kind):
            unit = next((stated for text in (column.heading, line) for stated in find_units(text, request.kind)), None)
            raise _unclear_unit_question(rescaled["number"] or rescaled["word"], unit, request)
    unit = _unit_in_heading(column, column.heading.split("\n")[::-1], request) or _unit_in_cells(column, request)
    unit = unit or _unit_in_heading(column, [column.description], request, prose=True)
    for lines in (column.block.title, column.legend, [column.sheet], other_text):
        unit = unit or _unit_in_prose(column, lines, request)
    if unit:
        if "US" in unit.symbol and (british := _BRITISH_GALLONS.search(fold("\n".join(column.legend)))):
            raise _unclear_unit_question(british[0], None, request)
        _ask_unit_if(unit_checks.reason_against_written_unit(column.sample, unit), request)
        if unit.scale != 1 or unit.symbol[0].isdecimal():
            message = _("The file gives a multiple of a unit, so the values were read in {unit}.")
            request.note(message.format(unit=unit.symbol))
    return unit


def _unit_in_heading(column: ValueColumn, lines: list[str], request: Request, prose: bool = False) -> Unit | None:
    """Return the unit in the lines of a heading, which are given from the lowest up, or None.

    A line below the top one that names no quantity is read as a unit alone. With `prose`, the lines are sentences.
    """
    kind = request.kind
    unit_line = next((line for line in lines if find_units(line, kind)), None)
    for line in lines if not prose else ():
        if line is not unit_line and (words := unit_phrases.find_scale_words(line)):
            raise _unclear_unit_question(words, find_units(unit_line or "", kind)[0] if unit_line else None, request)
    if unit_line is None:
        _ask_if_local_unit([" ".join(lines[::-1])], request)
        return depth_in_metres("\n".join(lines[::-1])) if kind.adds_up else None
    alone = unit_line is not lines[-1] and not title_meanings(unit_line)
    units = _clear_units(find_unit_phrases(unit_line, kind, prose, alone), column, request)
    if not prose and (word := unit_phrases.find_unknown_word(unit_line, kind)) and not product_in(word):
        raise _unclear_unit_question(word, None, request)
    return _single_unit({TENTHS_OF_MM} if units == {MILLIMETRES, TENTHS_OF_MM} else units, column, request)


def _unit_in_prose(column: ValueColumn, lines: list[str], request: Request) -> Unit | None:
    """Return the unit that lines of a title or a legend give for this quantity, or None."""
    kind = request.kind
    with_units = [line for line in lines if len(line) > 1 and find_units(_DMM_INITIALS.sub("", line), kind)]
    relevant = _relevant_lines(with_units, kind)
    phrases = [phrase for line in relevant for phrase in find_unit_phrases(line, kind, prose=True)]
    units = _clear_units(phrases, column, request)
    if not units:
        _ask_if_local_unit([line for line in _relevant_lines(lines, kind) if len(line.split()) > 1], request)
        in_metres = kind.adds_up and any(_IN_METRES.search(fold(line)) for line in _relevant_lines(lines, kind))
        return METRES if in_metres else None
    if kind.adds_up and all(unit.factor < 1 for unit in units) and not column.sample.all_integers:
        units.add(MILLIMETRES)  # it may be only the gauge's resolution
    return _single_unit(units, column, request)


def _ask_if_local_unit(lines: list[str], request: Request) -> None:
    """Raise `Question` if a line names an old or local unit of depth, such as "points"."""
    for line in lines if request.kind.adds_up else ():
        if word := unit_phrases.find_local_unit(line):
            raise _unclear_unit_question(word, None, request)


def _clear_units(phrases: Sequence[UnitPhrase], column: ValueColumn, request: Request) -> set[Unit]:
    """Return the units that these phrases name. Raise `Question` if words beside one, such as "x 10", are unclear."""
    units = set()
    for phrase in phrases:
        times_ten = phrase.unit == MILLIMETRES and re.fullmatch(r"[x×*] ?10", phrase.unclear)
        if phrase.unclear and not (times_ten and unit_checks.are_surely_tenths(column.sample)):
            raise _unclear_unit_question(phrase.unclear, phrase.unit, request)
        units.add(TENTHS_OF_MM if times_ten else phrase.unit)
    return units


def _single_unit(units: set[Unit], column: ValueColumn, request: Request) -> Unit:
    """Return the one unit among those named. Raise `Question` if they differ in size."""
    if units == {MILLIMETRES} and column.sample.all_integers:
        lines = [line for line in _relevant_lines(column.legend, request.kind) if not _LIMIT_WORDS.search(fold(line))]
        units |= {TENTHS_OF_MM for line in lines if TENTHS_OF_MM in find_units(line, request.kind)}
    if len(units) > 1 and any(unit.factor != 1 for unit in units):
        prompt = _("Several units are named. In which are the values?")
        raise request.question("unit", prompt, unit_choices(request.kind))
    return min(units, key=lambda unit: (unit.per_seconds, unit.symbol))


def _unclear_unit_question(words: str, unit: Unit | None, request: Request) -> Question:
    """Return the question about words beside a unit. A factor is offered both as a multiplier and as a divisor."""
    unit = unit or (MILLIMETRES if request.kind.adds_up else None)
    scale = unit_phrases.parse_scale(words)
    scaled_choices = {}
    if unit and scale:
        for factor in (scale, 1 / scale):
            symbol = to_standard_unit(scale_unit(unit, factor), request.kind).symbol
            scaled_choices[symbol] = _("1 in the file is {size:g} {unit}").format(size=factor, unit=unit.symbol)
    prompt = _("It is not clear what “{words}” does to the unit. In which unit are the values?").format(words=words)
    return request.question("unit", prompt, scaled_choices | unit_choices(request.kind) | scaled_choices)


def _ask_unit_if(reason: str | None, request: Request) -> None:
    if reason:
        prompt = _("{cause} In which unit are they?").format(cause=reason)
        raise request.question("unit", prompt, unit_choices(request.kind))


def _relevant_lines(lines: list[str], kind: Kind) -> list[str]:
    """Return the lines that may give this quantity's unit: those with a word such as "unit", if there are any."""
    wanted = MEANING_BY_KIND[kind]
    own = [line for line in lines if wanted in title_meanings(line)]
    neutral = [line for line in lines if not title_meanings(line) and not _OTHER_QUANTITY.search(plain_words(line))]
    return [line for line in own + neutral if UNIT_WORDS.search(plain_words(line))] or own or neutral


def _unit_in_cells(column: ValueColumn, request: Request) -> Unit | None:
    """Return the unit written in or beside the cells, or None if that leaves some numbers without one."""
    values = column.numbers.values
    phrases = cell_unit_phrases(column, request)
    _clear_units([phrase for phrase in dict.fromkeys(phrases) if phrase], column, request)
    units = [phrase and phrase.unit for phrase in phrases]
    named = [unit for unit in units if unit]
    if not named:
        return None
    some_lack_one = any(unit is None and not np.isnan(value) for unit, value in zip(units, values, strict=True))
    has_unit_column = any(UNIT_WORDS.search(plain_words(heading)) for heading in column.block.labels.values())
    return None if some_lack_one and (len(set(named)) > 1 or has_unit_column) else named[0]


def _assumed_unit(column: ValueColumn, request: Request) -> Unit:
    """Return the source's usual unit, or else mm or °C. Raise `Question` if neither applies or fits the values."""
    for profile in column.provenance.profiles:
        usual = profile.unit(column.sample)
        if isinstance(usual, UnitQuestion):
            _ask_unit_if(_(usual.cause), request)
        elif usual:
            if (unit := _parse_unit(usual, request.kind)) is None:
                raise _unclear_unit_question(usual, None, request)
            _ask_unit_if(unit_checks.reason_against_source_unit(column.sample, unit), request)
            message = _("The heading has no unit. The values were taken as {unit}, as {source} gives them.")
            request.note(message.format(unit=unit.symbol, source=profile.name))
            return unit
    if unknown := _UNKNOWN_UNIT.search(fold(f"{column.heading} {column.description}")):
        reason = _("“{words}” is not a unit in which these values can be read.")
        _ask_unit_if(reason.format(words=unknown[0]), request)
    if not request.kind.adds_up and request.kind is not Kind.TEMPERATURE:
        prompt = _("No unit is written in the file. In which unit are the values?")
        raise request.question("unit", prompt, unit_choices(request.kind))
    for words in _BRACKETED_WORDS.findall(column.heading):
        if not all(map(unit_phrases.is_understood, words.split())) and not product_in(words):
            raise _unclear_unit_question(words, None, request)
    for index, heading in column.block.labels.items():
        if UNIT_WORDS.fullmatch(plain_words(heading)):
            _ask_if_local_unit(list(map(cell_text, sample_cells(column.cells_in(index)))), request)
    _ask_unit_if(unit_checks.reason_against_assumed_unit(column.sample), request)
    if request.kind.adds_up:
        request.note(_("No unit is written, so the values were taken as mm."))
        return MILLIMETRES
    request.note(_("No unit is written, so the temperatures were taken as °C."))
    return CELSIUS
