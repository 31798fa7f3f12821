"""The spellings of units in headings and titles, and their conversion to mm, m³/s, °C or m."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from ...core import SECONDS_PER_DAY
from ..common import Kind
from .vocabulary import any_of, fold, plain_words

_FOOT_M = 0.3048
_US_GALLON_M3 = 231 * 0.0254**3
_IMPERIAL_GALLON_M3 = 4.54609e-3


@dataclass(frozen=True)
class Unit:
    """A unit in a file. The value in mm, m³/s, °C or m is `(written + offset) * factor`."""

    symbol: str
    factor: float
    offset: float = 0.0
    per_seconds: int = 0  # for a rate of rain or evaporation
    per_step: bool = False  # a volume of water: the factor gives m³ in each step
    scale: float = field(default=1.0, compare=False)  # a multiplier such as 1000; it is included in `factor`
    period_days: float = field(default=0.0, compare=False)  # of a total such as mm/week, to check against the time step


_PER = r" ?(?:/|per|por|par|p|\.|_| )? ?"  # "/", " per ", "." or nothing, as in m3/s and lps
_PER_SECOND = rf"{_PER}(?:{any_of('units.second')})(?: ?\^?-1)?"  # /s, per second, /dtk or s-1
_PER_HOUR = rf"{_PER}(?:{any_of('units.hour')})(?: ?\^?-1)?"
_PER_DAY = rf"{_PER}(?:{any_of('units.day')})(?: ?\^?-1)?"
_CUBIC_METRE = rf"(?:m ?\^?(?:3|\?|\ufffd|a3|\*\*3)|{any_of('units.cubic_metre')})"  # or garbled
_LITRE = rf"(?:{any_of('units.litre')})"
_GPM = r"(?:gpm|gal(?:lons?|s)?(?: ?/ ?| per )min(?:ute)?)"  # gallons per minute
_IMPERIAL = r"(?:imp|imperial|uk)"
_KG_PER_M2 = r"kg[ /._]?m(?:\^|\*\*)?-?2"  # kg/m2 or kg m**-2
_MILLIMETRE = rf"(?:{any_of('units.millimetre')})"
_INCH = (  # inches; or "in" where it is not the English word: (in), rain_in, or alone on a line
    rf"(?:{any_of('units.inch')}|(?<=\d )in(?=[)\]])"
    r"|(?<=[(\[_,])in(?=[)\]_/]|$)|(?<![^\n])in(?![^\n/])|(?<=[\w,] )in$)"
)
_DEGREES = (  # for a letter {0} and a name {1}: °c, deg c, (c), temp_c or celsius
    r"(?:(?:°|deg\w*|grados?|graus?)[ _.]?{0}|(?<=[(\[_])(?!(?<=_)of)o?{0}(?= ?[)\]_]|$)|(?<![^\n]){0}(?![^\n])|{1})"
)


def _compile_spellings(*rows: tuple[Unit, str]) -> dict[Unit, re.Pattern[str]]:
    """Return each unit with a pattern that finds its spelling as a whole word, unless /km or /ha follows."""
    return {unit: re.compile(rf"(?<![a-z])(?:{spelling})(?![a-z]|/ ?(?:km|ha))") for unit, spelling in rows}


MILLIMETRES, CELSIUS = Unit("mm", 1.0), Unit("°C", 1.0)
TENTHS_OF_MM, _TENTHS_OF_CELSIUS = Unit("0.1 mm", 0.1), Unit("0.1 °C", 0.1)
MM_PER_DAY = Unit("mm/day", 1.0, per_seconds=SECONDS_PER_DAY)
METRES, _METRES_PER_DAY = Unit("m", 1000.0), Unit("m/day", 1000.0, per_seconds=SECONDS_PER_DAY)
_METRES_PER_HOUR = Unit("m/h", 1000.0, per_seconds=3600)
PER_MONTH = rf" ?(?:/|per|por) ?(?:{any_of('units.month')})"  # /month or por mes
_BEFORE_PERIOD = (  # a unit is followed by "/week", "per 10 days" or the like
    r"(?=[ _]?(?:/|p[eoa]r[ _]) ?\d* ?-?"
    r"(?:(?:d|wk|yr|ano)(?![a-z])|day|dia|jour|week|sema[ni]|minggu|fortn|pentad|de[ck]ad|dasar|year))"
)
# Mm3, hm3, MCM or millones de m3
_MILLION_M3 = rf"(?<!\d )(?:[mh]m ?\^?3|mcm|mmc|(?:{any_of('units.millions')}|10\^6)(?: de| of)? ?{_CUBIC_METRE})"
# The patterns match folded text. A longer spelling stands before any that is part of it.
_DEPTHS = _compile_spellings(
    (
        TENTHS_OF_MM,
        rf"(?<!<)(?:0[.,]1|1/10|{any_of('units.tenths_of')}) ?{_MILLIMETRE}"
        r"|(?<!\d)dmm|mm ?[x*/] ?10(?![\d.,^]|-\d| ?(?:min|d))",
    ),
    (Unit("mm/s", 1.0, per_seconds=1), rf"mm/s(?:ec)?|mm s\^?-1|{_KG_PER_M2}[ /._]?s(?:(?:\^|\*\*)?-1)?"),
    (Unit("0.01 in", 0.254), r"hundredths of(?: an)? inch(?:es)?"),
    (Unit("mm/h", 1.0, per_seconds=3600), _MILLIMETRE + _PER_HOUR),
    (MM_PER_DAY, _MILLIMETRE + _PER_DAY),
    (Unit("in/h", 25.4, per_seconds=3600), rf"(?:in/h|in/hr|inch(?:es)?{_PER_HOUR})"),
    (Unit("in/day", 25.4, per_seconds=SECONDS_PER_DAY), rf"(?:in/d|in/day|inch(?:es)?{_PER_DAY})"),
    (MILLIMETRES, rf"{_MILLIMETRE}(?:{PER_MONTH})?|l/m2|{_KG_PER_M2}"),
    (Unit("cm", 10.0), r"cm|centimet\w+"),
    (Unit("in", 25.4), _INCH + r'|\("\)'),
)
_FLOWS = _compile_spellings(
    (Unit("m3/s", 1.0), rf"{_CUBIC_METRE}{_PER_SECOND}|cumecs?|cms|mc/s|м3/с"),
    (Unit("L/s", 1e-3), rf"(?!lit(?:re|er|ro)s ?(?:/|p[eo]r) ?(?:h|d[ai]|min)){_LITRE}{_PER_SECOND}"),
    (Unit("ft3/s", _FOOT_M**3), rf"(?:ft ?\^?3|cubic f[eo]+t|cu\.? ?ft|pies3){_PER_SECOND}|cfs|cusecs?"),
    (Unit("m3/min", 1 / 60), rf"{_CUBIC_METRE}(?: ?/ ?| per | por )min(?:ut[eo])?"),
    (Unit("m3/h", 1 / 3600), _CUBIC_METRE + _PER_HOUR),
    (Unit("m3/day", 1 / SECONDS_PER_DAY), _CUBIC_METRE + _PER_DAY),
    (Unit("L/min", 1e-3 / 60), rf"{_LITRE} ?/ ?min\w*|lit\w+ per minute|lpm"),
    (Unit("L/h", 1e-3 / 3600), rf"{_LITRE} ?(?:/|per|por){_PER_HOUR}"),
    (Unit("L/day", 1e-3 / SECONDS_PER_DAY), rf"{_LITRE} ?(?:/|per|por){_PER_DAY}"),
    (Unit("ML/day", 1000 / SECONDS_PER_DAY), rf"(?:ml|megalit\w+){_PER_DAY}"),
    (Unit("imperial gal/min", _IMPERIAL_GALLON_M3 / 60), rf"igpm|{_IMPERIAL}[ ._]*{_GPM}|{_GPM},? {_IMPERIAL}"),
    (Unit("US gal/min", _US_GALLON_M3 / 60), rf"(?:us )?{_GPM}"),
    (Unit("US Mgal/day", 1e6 * _US_GALLON_M3 / SECONDS_PER_DAY), rf"(?:us )?(?:mgd|mgal{_PER_DAY})"),
    (Unit("1000 ft3/s", 1000 * _FOOT_M**3), "kcfs"),
)
_VOLUMES = _compile_spellings(
    (Unit("Mm3/day", 1e6 / SECONDS_PER_DAY), _MILLION_M3 + _PER_DAY),
    (Unit("Mm3", 1e6, per_step=True), _MILLION_M3),
    (Unit("1000 m3", 1e3, per_step=True), rf"dam3|(?:1000|10\^3|{any_of('units.thousands_of')}) ?{_CUBIC_METRE}"),
    (Unit("ML", 1e3, per_step=True), rf"(?<=\()ml(?=\))|^ml$|megalit\w+|ml(?:{PER_MONTH}|{_BEFORE_PERIOD})"),
    (Unit("m3", 1.0, per_step=True), rf"{_CUBIC_METRE}(?:{PER_MONTH}|{_BEFORE_PERIOD})|^m3$"),
    (Unit("acre-ft", 43_560 * _FOOT_M**3, per_step=True), r"(?<!\d )ac(?:re)?[- ]?f(?:ee|oo)?t"),
)
_METRES_OF_WATER = re.compile(  # (m), [m/day], _m/h or in metres of water
    r"(?:[(\[_,\n] ?|\bin |^)(?:m|met(?:er|re|ro)s?)"
    r"(?:(?P<day>/d(?:ay|ia)?| d(?:ay)?-1)|(?P<hour>/hr?))?(?: of water.*| ?[)\]]|$)"
)
_TEMPERATURES = _compile_spellings(
    (CELSIUS, _DEGREES.format("c", r"celsius|centigrad\w+")),
    (Unit("°F", 5 / 9, offset=-32.0), _DEGREES.format("f", "fahrenheit")),
    (Unit("K", 1.0, offset=-273.15), _DEGREES.format("k", "kelvin")),
)
_TENTHS_CELSIUS = _compile_spellings((_TENTHS_OF_CELSIUS, r"(?:0[.,]1|1/10|tenths of) ?(?:°|deg\w* ?|&#176;)c\w*"))
_LEVELS = _compile_spellings(
    (Unit("m", 1.0), r"(?<![ap]\.)m(?![\d/^])|met(?:er|re|ro)s?|msnm|masl"),
    (Unit("cm", 0.01), r"(?<!/)cm(?!/)|centimet\w+"),
    (Unit("mm", 0.001), _MILLIMETRE),
    (Unit("ft", _FOOT_M), r"(?<!cubic )(?:ft|feet)(?![\d/^])"),
)
_UNITS = {
    Kind.RAIN: _DEPTHS,
    Kind.PET: _DEPTHS,
    Kind.FLOW: _FLOWS | _VOLUMES,
    Kind.GAUGINGS: _FLOWS,
    Kind.TEMPERATURE: _TENTHS_CELSIUS | _TEMPERATURES,
    Kind.STAGE: _LEVELS,
}
# The mm in dd/mm/yyyy, hh:mm or <0.1 mm.
_MM_THAT_IS_NO_UNIT = re.compile(r"(?:dd|jj|hh|y+|a{2,})[-/.: ]?mm|mm[-/.: ]?(?:dd|yy|aa|ss)|< ?[\d.,]+ ?mm")
# A length as the unit of a heading: (m), level_cm or [msnm].
LENGTH_UNIT = re.compile(r"(?:[(\[_,\n] ?|^)(?:m|cm|ft|feet|met(?:er|re|ro)s?|msnm|masl|m\.?s\.?n\.?m\.?)(?: ?[)\]]|$)")
OTHER_QUANTITY_UNIT = re.compile(  # the units of quantities that are not read, such as %, m/s or hPa
    r"%|(?<![a-z0-9])(?:m/s|km/h|mph|hpa|kpa|mbar|[wj]/m|mj|/km|hm3|mcm|[um]s/cm|mg/l)|s/km"
)


@lru_cache(maxsize=1 << 12)
def find_units(text: str, kind: Kind) -> tuple[Unit, ...]:
    return tuple(dict.fromkeys(unit for unit, _start, _end in unit_spans(fold(text), kind)))


def unit_spans(folded: str, kind: Kind) -> list[tuple[Unit, int, int]]:
    """Return (unit, start index, end index) for each unit of this quantity in a lower-case text without accents."""
    spans = []
    rest = _MM_THAT_IS_NO_UNIT.sub(lambda match: " " * len(match[0]), folded)
    for unit, pattern in _UNITS[kind].items():
        spans += [(unit, *match.span()) for match in pattern.finditer(rest)]
        rest = pattern.sub(lambda match: " " * len(match[0]), rest)
    return spans


def to_standard_unit(unit: Unit, kind: Kind) -> Unit:
    """Return the standard unit of the same size, if there is one: L/s for 0.001 m3/s."""
    if unit in _UNITS[kind]:
        return unit
    size = (unit.offset, unit.per_seconds, unit.per_step)
    alike = (other for other in _UNITS[kind] if (other.offset, other.per_seconds, other.per_step) == size)
    listed = next((other for other in alike if math.isclose(other.factor, unit.factor)), unit)
    return replace(listed, scale=unit.scale, period_days=unit.period_days)


def depth_in_metres(heading: str) -> Unit | None:
    """Return m, m/day or m/h if a column's heading gives a depth of water so. In a title, metres are a height."""
    match = _METRES_OF_WATER.search(fold(heading))
    return {"day": _METRES_PER_DAY, "hour": _METRES_PER_HOUR, None: METRES}[match.lastgroup] if match else None


def unit_choices(kind: Kind) -> dict[str, str]:
    """Return the label of each unit of a quantity, by its symbol, with the usual units first."""
    units = sorted(_UNITS[kind], key=lambda unit: (unit.symbol[0] == "0", unit.per_seconds))
    return unit_labels([*units, METRES, _METRES_PER_DAY, _METRES_PER_HOUR] if kind.adds_up else units)


def unit_labels(units: Iterable[Unit]) -> dict[str, str]:
    """Return the label of each unit, such as m³/s, by its symbol, such as m3/s."""
    return {unit.symbol: unit.symbol.replace("m3", "m³").replace("t3", "t³") for unit in units}


def without_units(text: str, kind: Kind) -> str:
    """Return the words of a heading apart from its unit, in lower case and without accents or punctuation."""
    rest = fold(text)
    for pattern in _UNITS[kind].values():
        rest = pattern.sub(" ", rest)
    return plain_words(rest)
