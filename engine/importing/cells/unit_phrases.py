"""A unit together with the words beside it. Each word is understood or else reported: none is ignored."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from ...core import DAYS_PER_YEAR, SECONDS_PER_DAY
from ..common import Kind
from .units import MILLIMETRES, PER_MONTH, TENTHS_OF_MM, Unit, to_standard_unit, unit_spans
from .vocabulary import SUMMARY, UNIT_WORDS, WORDS, alternation, any_of, fold, heading_meaning, known_words, plain_words

MEAN_MONTH_DAYS = DAYS_PER_YEAR / 12

_PREFIXES: dict[str, float] = {alternation(words): factor for factor, words in WORDS["multiples"]["prefixes"]}
_SCALE_WORDS: dict[str, float] = {alternation(words): factor for factor, words in WORDS["multiples"]["words"]}
_SCALE_WORD = rf"(?<![a-z])(?:{'|'.join(_SCALE_WORDS)})(?![a-z])"
_POWER_OF_TEN = r"10 ?(?:\^|\*\*) ?[-+]?\d\d?|1e[-+]?\d\d?"  # 10^3, 10**-3 or 1e6
_POWER_BEFORE_UNIT = rf"{_POWER_OF_TEN}|10-\d"  # 10-3 is a power only just before a unit
_ROUND_NUMBER = r"1(?:[, ]000)+|10+|0[.,]0*1|1/10+"  # 1,000, 100, 0.01 or 1/10
_SCALE_BEFORE = re.compile(  # "thousands of ", "10^3 " or "x 100 ", just before a unit
    rf"(?:(?P<times>(?<![a-z])x|[×*]) ?|(?<![\d.,/^-]))"
    rf"(?:(?P<plain>{_SCALE_WORD}|{_POWER_BEFORE_UNIT})|(?P<figures>{_ROUND_NUMBER})s?)"
    r"(?:[ _](?:of|de)(?: an?)?)?[ _x×*]*$"
)
_ANY_SCALE = re.compile(  # thousands, 1e3, x10, /100 or log, anywhere
    rf"{_SCALE_WORD}|(?<![\w./-])(?:{_POWER_OF_TEN}|1/10+)(?![\w/-])"
    rf"|(?:(?<![a-z])x|[×*÷]|(?<!\d)/) ?(?:{_POWER_BEFORE_UNIT}|{_ROUND_NUMBER})(?![\d/]| ?(?:min|d))"
    r"|(?<![a-z])(?:scaled?|factor|log(?:10)?|ln|sqrt)(?![a-z])"
)
_NUMBER_NOT_ONE = r"(?!1(?![\d.,]))\d+(?:[.,]\d+)?"
_PREFIX = rf"(?<![a-z])(?:{'|'.join(_PREFIXES)})(?![a-z])"
_FACTOR_BEFORE = re.compile(  # "kilo ", "x 2.5 " or "2.5 x ", just before a unit
    rf"({_PREFIX}|(?:(?<![a-z])x(?= |\d+[.,])|[×÷]|(?<!\*)\*) ?{_NUMBER_NOT_ONE}"
    rf"|(?<![\w.,^*-]){_NUMBER_NOT_ONE} ?[x×*])[ _.(\[-]*$"
)
_FACTOR_AFTER = re.compile(  # " x 2.5" or " (kilo)", just after a unit
    rf"[ _)\](\[]*({_PREFIX}(?=[)\]]|$)|[x×*÷] ?(?:{_POWER_BEFORE_UNIT}|{_NUMBER_NOT_ONE}(?![\w^*-]|[.,]\d)))"
)
# -days in cfs-days
_TIMES_DAYS = re.compile(r"(?:[-.·*×](?:d|days?|dias?|jours?)|[ _](?:x )?(?:days|dias|jours))(?![a-z])")
_TIMES_TEN = re.compile(r"[x*] ?10$")  # x10 in mm x10
# "in " or "units: " just before a unit
_STATES_UNIT = re.compile(r"\b(?:in|en|em|dalam|(?:units?|unidad\w*|satuan)(?: of| de| ?[:=])) ?$")
_PHRASE_START = re.compile(r"(?:^|[(\[,]) ?$")  # nothing, a bracket or a comma comes just before
# " gauge" in "100 mm gauge"
_NOUN_AFTER = re.compile(r"[ -](?!(?:at|for|from|by|in|en|em|di|per|por|par|units?)\b)[^\W\d_]{2}")
_PERIOD = re.compile(r"[ _]?(?:/|(?:per|por|par)[ _])(?: ?calendar)? ?(\d*) ?-?([^\W\d_]*)")  # "/15 min" or " per week"
_PERIOD_SECONDS = {any_of("periods.minute"): 60, any_of("periods.hour"): 3600, any_of("periods.day"): SECONDS_PER_DAY}
_DAYS_BY_NAME = {"pentad": 5, "week": 7, "fortnight": 14, "dekad": 10, "month": MEAN_MONTH_DAYS}
_PERIOD_DAYS = {any_of(f"periods.{name}"): days for name, days in _DAYS_BY_NAME.items()}
_TIME_STEP_WORDS = known_words("periods.time_step")
_NEUTRAL_WORDS = known_words("beside_units.neutral")
_LOCAL_UNITS = known_words("units.local_depths")
_BEFORE_A_NAME = known_words("beside_units.before_a_name")
_DESCRIPTION = re.compile(any_of("beside_units.description"))
_WORD_GAP = r"(?:[ _.-]|\b(?:of|de)\b)*"  # a space, or " of "
_WORD = r"[^\W_]+(?:[.,]\d+)?"  # pipe or 2.5
_CLOCK_OR_YEAR = re.compile(r"\d\d? ?(?:h|hrs?|[ap]m)|24|0\d00|(?:19|20)\d\d")  # 7h, 9 am, 24, 0700 or 2021
_WORD_BEFORE, _WORD_AFTER = re.compile(rf"({_WORD}){_WORD_GAP}$"), re.compile(rf"{_WORD_GAP}({_WORD})")
_NUMBER_BEFORE = re.compile(r"(\d[\d.,]*) ?$")  # "250 " in "250 L/s"
_COMPARISON_BEFORE = re.compile(r"[<>≤≥] ?$")  # "< " in "< 0.1 mm"
_LONG_WORD_AFTER = re.compile(r" ([^\W\d_]{3,})")  # " oaks" in "thousand oaks"
_OPEN_BRACKET = re.compile(r"[(\[][^)\]]*$")  # "(daily " in "rain (daily mm)"
_BRACKETED_LAST_WORD = re.compile(r"[(\[]\w+[)\]]\W*$")  # (points)
_UNIT_LABEL = re.compile(r"\b(units?|unidad\w*|satuan) ?[:=][^:=]{0,20}$")  # "unit: daily " in "unit: daily mm"
_NUMBER_OR_RATE = re.compile(r"\d|^(?:/|p[eoa]r\b|log|ln\b)")  # x 2.5, per week or log
_PLAIN_FACTOR = re.compile(r"[x×*÷] ?(\d{1,6}(?:\.\d{1,6})?)")  # x 2.5
_BRITISH = re.compile(rf"(?<![a-z])(?:{any_of('beside_units.british')})(?![a-z])")
_MAX_TEXT_LENGTH = 5000
_CONTEXT_LENGTH = 120  # characters to each side of a unit
_PROSE_CONTEXT_BEFORE, _PROSE_CONTEXT_AFTER = 12, 16  # the same, in a sentence
_SUPERSCRIPT_START = re.compile(r"(?<=10)(?=[⁻⁰¹²³⁴-⁹])")  # where a ^ belongs in 10³


@dataclass(frozen=True)
class UnitPhrase:
    unit: Unit  # with every word that was understood
    unclear: str = ""  # the words that were not
    is_measure: bool = False  # it gives the size of something else, as in "design flow 100 L/s"

    @property
    def may_rescale(self) -> bool:
        """Whether the words beside the unit that were not understood hold a number, a multiple or a period."""
        return bool(parse_scale(self.unclear) or _NUMBER_OR_RATE.search(self.unclear))


@lru_cache(maxsize=1 << 12)
def find_unit_phrases(text: str, kind: Kind, prose: bool = False, alone: bool = False) -> tuple[UnitPhrase, ...]:
    """Return each unit of this quantity that a text names, with any words beside it that were not understood.

    In `prose`, such as a title, a number before a unit is usually a measure. A text that stands `alone` for a unit is
    read as closely as what is in brackets. Elsewhere an unknown word may be the name of a station.
    """
    folded = _fold_with_powers(text[:_MAX_TEXT_LENGTH])
    spans = unit_spans(folded, kind)
    masked = folded
    for _unit, start, end in spans:
        masked = masked[:start] + "§" * (end - start) + masked[end:]
    phrases = []
    for unit, start, end in spans:
        if unit == TENTHS_OF_MM and (times := _TIMES_TEN.search(folded[start:end])):
            phrases.append(UnitPhrase(MILLIMETRES, times[0]))
            continue
        if re.search(f"{PER_MONTH}$", folded[start:end]):
            unit = replace(unit, period_days=MEAN_MONTH_DAYS)
        before, after = masked[:start][-_CONTEXT_LENGTH:], masked[end : end + _CONTEXT_LENGTH]
        phrases.append(_read_phrase(unit, before, after, kind, prose=prose, alone=alone))
    phrases = [phrase for phrase in phrases if not phrase.is_measure] or phrases
    return tuple(dict.fromkeys(replace(phrase, unit=to_standard_unit(phrase.unit, kind)) for phrase in phrases))


def unit_multiplier(text: str, unit: re.Pattern[str]) -> float | None:
    """Return the multiplier of a unit such as km² in a heading: 1000 for "1000 km²", 1 for none, None if unclear."""
    folded = _fold_with_powers(text)
    match = unit.search(folded)
    if not match:
        return None if find_scale_words(folded) else 1.0
    before, after = folded[: match.start()], folded[match.end() :]
    phrase = _read_phrase(Unit("", 1.0), before, after, Kind.FLOW, prose=False, alone=False)
    return None if phrase.may_rescale else phrase.unit.factor


def find_scale_words(text: str) -> str:
    """Return the first words, such as "x 10" or "thousands", that may rescale the numbers, or else ""."""
    folded = _fold_with_powers(text)
    for match in _ANY_SCALE.finditer(folded):
        following = _LONG_WORD_AFTER.match(folded, match.end())
        is_name = match[0].isalpha() and following and not is_understood(following[1])  # as in Thousand Oaks
        if not is_name:
            return match[0]
    return ""


def parse_scale(words: str) -> float | None:
    """Return the factor in words such as "thousands", "10^-3" or "x 100", or None."""
    for pattern, scale in (_SCALE_WORDS | _PREFIXES).items():
        if re.fullmatch(pattern, words):
            return scale
    if power := re.search(_POWER_BEFORE_UNIT, words):
        return 10.0 ** int(power[0][2:].lstrip(" ^*"))  # what follows 10 or 1e
    if round_number := re.fullmatch(rf"(?:[x×*÷/] ?)?({_ROUND_NUMBER})", words):
        digits = round_number[1]
        if digits.startswith("1/"):
            return 1 / int(digits[2:])
        return float(digits.replace(",", "." if digits[0] == "0" else "").replace(" ", ""))
    factor = _PLAIN_FACTOR.fullmatch(words)
    return float(factor[1]) if factor else None


def scale_unit(unit: Unit, scale: float) -> Unit:
    symbol = f"{scale:g} {unit.symbol}"
    return replace(unit, symbol=symbol, factor=unit.factor * scale, offset=unit.offset / scale, scale=scale)


def is_understood(word: str) -> bool:
    """Return whether a word says what was measured, or how, and so leaves the unit as it is."""
    words = plain_words(word)
    known = (_NEUTRAL_WORDS, SUMMARY, UNIT_WORDS, _TIME_STEP_WORDS, *map(re.compile, _PERIOD_DAYS))
    is_known = any(pattern.fullmatch(words) for pattern in known) or _CLOCK_OR_YEAR.fullmatch(word)
    return bool(is_known or (len(word) > 1 and heading_meaning(word)))


def find_local_unit(text: str) -> str:
    """Return the old or local unit of depth, such as "points", that ends a text, or "". "Five Points" is a name."""
    *before, last = plain_words(text).split() or [""]
    in_place = not before or is_understood(before[-1]) or _BRACKETED_LAST_WORD.search(text)
    return last if in_place and _LOCAL_UNITS.fullmatch(last) else ""


def find_unknown_word(heading: str, kind: Kind) -> str:
    """Return a word outside brackets that stands just before a heading's unit and may change it, or else ""."""
    words = heading.split()
    if heading.islower() or "(" in heading or "[" in heading:
        return ""
    for previous, word, following in zip(words, words[1:], words[2:], strict=False):
        is_before_unit = unit_spans(fold(following), kind) and not unit_spans(fold(word), kind)
        if not (is_before_unit and word.isalpha() and word.islower()):  # a name has a capital
            continue
        is_name = not is_understood(previous) or _BEFORE_A_NAME.fullmatch(plain_words(previous))
        is_in_unit = find_unit_phrases(heading, kind) != find_unit_phrases(heading.replace(f" {word}", ""), kind)
        is_known = is_understood(word) or heading_meaning(word) or _DESCRIPTION.fullmatch(plain_words(word))
        if not (is_name or is_in_unit or is_known):
            return word
    return ""


def _fold_with_powers(text: str) -> str:
    """Return the text in lower case and without accents, with 10³ as 10^3 and every dash as a hyphen."""
    return fold(_SUPERSCRIPT_START.sub("^", text)).replace("−", "-").replace("–", "-")


def _read_phrase(unit: Unit, before: str, after: str, kind: Kind, prose: bool, alone: bool) -> UnitPhrase:
    """Return a unit with the multiplier in the text before it and the period after it, and any words left unclear."""
    is_bracketed = alone or bool(_OPEN_BRACKET.search(before))
    is_unit_field = is_bracketed or bool(_UNIT_LABEL.search(before))  # then every word in it is about the unit
    scale = _SCALE_BEFORE.search(before)
    if scale and not _COMPARISON_BEFORE.search(before[: scale.start()]):
        if scale["figures"] and (phrase := _phrase_unless_multiplier(unit, scale, after, kind, prose, is_unit_field)):
            return phrase
        unit = scale_unit(unit, parse_scale(scale["plain"] or scale["figures"]) or 1)
        before = before[: scale.start()]
    if factor := _FACTOR_BEFORE.search(before) or _FACTOR_AFTER.match(after):
        return UnitPhrase(unit, unclear=factor[1])
    number = _NUMBER_BEFORE.search(before)
    is_measure = bool(number and not _CLOCK_OR_YEAR.fullmatch(number[1]))
    if prose and number:
        return UnitPhrase(replace(unit, period_days=0), is_measure=is_measure)
    if kind is Kind.FLOW and not unit.per_step and (times_days := _TIMES_DAYS.match(after)):
        unit = replace(unit, symbol=f"{unit.symbol}-days", factor=unit.factor * SECONDS_PER_DAY, per_step=True)
        after = after[times_days.end() :]
    if period := _PERIOD.match(after):
        if (rate := _unit_per_period(unit, period, kind)) is None:
            return UnitPhrase(unit, unclear=period[0].strip(" _"))
        unit = rate
        after = after[period.end() :]
    context = f"{before[-_PROSE_CONTEXT_BEFORE:]}§{after[:_PROSE_CONTEXT_AFTER]}" if prose else f"{before}§{after}"
    if scale_words := find_scale_words(context):
        return UnitPhrase(unit, unclear=scale_words)
    if "gal" in unit.symbol and (british := _BRITISH.search(context)):
        return UnitPhrase(unit, unclear=british[0])
    neighbours = _WORD_BEFORE.search(before), _WORD_AFTER.match(after) if is_bracketed else None
    unknown = [word[1] for word in neighbours if word and is_unit_field and not is_understood(word[1])]
    return UnitPhrase(unit, unclear=" ".join(unknown), is_measure=is_measure and bool(unknown))


def _phrase_unless_multiplier(
    unit: Unit, scale: re.Match[str], after: str, kind: Kind, prose: bool, is_unit_field: bool
) -> UnitPhrase | None:
    """Return None if the round number before a unit plainly multiplies it, as in "(1000 cfs)".

    Otherwise return the unscaled unit, with the number marked as unclear, as the size of something else, or both.
    """
    digits, before = scale["figures"], scale.string[: scale.start()]
    if scale["times"]:  # "x10 mm" is written both for tenths and for tens
        return UnitPhrase(unit, unclear=scale.string[scale.start() : scale.end("figures")])
    factor = parse_scale(digits) or 1
    is_flow = kind in (Kind.FLOW, Kind.GAUGINGS)
    is_stated, starts_phrase = bool(_STATES_UNIT.search(before)), bool(_PHRASE_START.search(before))
    ends_phrase = not _NOUN_AFTER.match(after)
    is_usual_for_flow = is_flow and (is_stated or (factor >= 1000 and not prose))
    is_usual = factor < 1 or f"{digits}s" in scale[0] or is_usual_for_flow
    if (is_stated or starts_phrase) and ends_phrase and is_usual:
        return None
    if is_stated and ends_phrase:
        return UnitPhrase(unit, unclear=digits)
    may_multiply = is_stated or starts_phrase or len(digits) > 3
    is_unclear = (may_multiply and is_flow) if prose else (may_multiply or is_unit_field)
    return UnitPhrase(replace(unit, period_days=0), unclear=digits if is_unclear else "", is_measure=True)


def _unit_per_period(unit: Unit, period: re.Match[str], kind: Kind) -> Unit | None:
    """Return the unit with a period such as "/15 min" or "per week" applied, or None if that period is unclear."""
    count, word = int(period[1][:6] or 1), period[2]
    days = next((count * length for pattern, length in _PERIOD_DAYS.items() if re.fullmatch(pattern, word)), 0)
    if not period[1] and not days and (not word or heading_meaning(word) or word in ("station", "estacion")):
        return unit  # the slash only separates two languages, or two parts of a title
    is_total = unit.per_step or (kind.adds_up and not unit.per_seconds)
    if not is_total or not count:
        return None
    seconds = next((count * length for pattern, length in _PERIOD_SECONDS.items() if re.fullmatch(pattern, word)), 0)
    if 0 < seconds <= SECONDS_PER_DAY:
        symbol = f"{unit.symbol}/{period[1]}{word}"
        if unit.per_step:
            return Unit(symbol, unit.factor / seconds)
        return replace(unit, symbol=symbol, per_seconds=seconds)
    days = days or seconds / SECONDS_PER_DAY
    return replace(unit, period_days=days) if days or _TIME_STEP_WORDS.fullmatch(word) else None
