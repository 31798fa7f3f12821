"""Interpretation of missing-value codes, traces, dashes and empty cells, by the legend or by their pattern."""

import re
from collections.abc import Iterator
import numpy as np
from ...core import Array, Indices, Mask, Times, _
from ..cells import Token, Unit, any_of, are_month_boundaries, fold, gaps_days
from ..common import Kind, Request, abridged_list
from .columns import FILL_VALUE_MIN, ValueColumn

# The usual missing-value codes, such as -99, -9.99, -32768, 999.9 and 8888.
_USUAL_CODE = re.compile(r"-(9{2,}(\.9+)?|9\.9{2,}|8{3,}(\.8+)?|7{3,}|32768|6999|7999)|9{4,}(\.9+)?|999\.9+|8888(\.8)?")
# The start of a legend's entry for a dash, such as "- =" or "(-) means".
_DASH_DEFINITION = r"""(?:^|[\s("'])[-–—]{1,3}["')]?\s*(?:[=:]|means|indica\w*|significa|berarti)\s*(?:\w+ )?"""
_DRY_WORDS, _MISSING_WORDS, _TRACE_WORDS = any_of("legends.dry"), any_of("legends.missing"), any_of("legends.trace")
# A number that may be a code: any negative one, or one such as 99.9, 8888 or 777.
_CODE = r"(?<![\w.-])(?:-\d+(?:\.\d+)?|9{2,}(?:\.9+)?|8{3,}(?:\.8+)?|7{3,})(?![\w-]|\.\d)"
_TERM = re.compile(  # a code, or words for what one means: "trace", "<0.1" or "= T"; "missing" or "= NaN"
    rf"(?P<code>{_CODE})|(?P<trace>{_TRACE_WORDS}|< ?(?:0?[.,]\d|1\b)|(?<=\d) ?[=:] ?tr?\W*$)"
    rf"|(?P<missing>{_MISSING_WORDS}|(?<=\d) ?[=:] ?(?:m|na|nan|null|gaps?)\W*$)"
)
_CLAUSE_END = re.compile(r"[;,.] (?=\S)|;| (?=-?[\d.]+ ?[=:])")  # "; " or the space before "-1 ="
# A bare list, such as "-99 and -999".
_ONLY_CODES = re.compile(rf"(?:{_CODE}|\b(?:{any_of('legends.conjunctions')})\b|[ ,./\"'()])+")
# As in "T = trace (<0.1 mm)", which says nothing of any number near it. "-1 or T = trace" does.
_TRACE_BY_LETTER = re.compile(
    rf"(?<!\bor )(?<!\bo )(?<!/)\btr?\b\W+(?:\w+ ){{0,2}}(?:{_TRACE_WORDS})\w*(?: ?\(?<[^)]{{0,10}}\))?"
    rf"|(?:{_TRACE_WORDS})\w* ?[=:] ?tr?\b(?! or?\b| ?/)"
)


def resolve_codes(
    values: Array, tokens: Indices, times: Times, column: ValueColumn, unit: Unit, request: Request
) -> Array:
    """Return the numbers in the file's unit, with 0 for a trace or a dry mark, and NaN for all that is missing."""
    values = values.copy()
    legend = fold("\n".join(column.legend))
    traces, missing = declared_codes(legend)
    if request.kind is Kind.RAIN:
        traces |= column.provenance.trace_codes
        negative = set(values[values < 0].tolist()) - {-1}
        if (values == -1).sum() > 1 and negative and all(_USUAL_CODE.fullmatch(f"{code:.10g}") for code in negative):
            traces.add(-1)  # since another code stands for missing values
        trace = (tokens == Token.TRACE) | np.isin(values, list(traces - missing))
        if trace.any():
            request.note(_("A trace of rain, too little to measure, was read as 0 mm."))
            tokens = np.where(trace, Token.TRACE, tokens)
        if ((values == -1) & ~trace).sum() > 2 and -1 not in missing:
            request.note(_("-1 was read as missing. If it marks a trace of rain, write “-1 = trace” above the table."))
            values[values == -1] = np.nan
    if codes := _missing_codes(values[tokens == Token.NUMBER], missing, times, unit, request.kind):
        values[np.isin(values, codes)] = np.nan
        request.note_list(_("These codes were read as missing: {codes}."), codes=[f"{code:.10g}" for code in codes])
    zeros = int(((values == 0) | (tokens == Token.DRY)).sum())
    if request.kind is not Kind.TEMPERATURE:
        values[(tokens == Token.DRY) | ((tokens == Token.TRACE) & request.kind.adds_up)] = 0
    dashes, blanks = tokens == Token.DASH, tokens == Token.BLANK
    if dashes.any() and _dash_is_zero(dashes, zeros, values, times, legend, request):
        months = times.astype("datetime64[M]")
        if len(only_dashes := np.setdiff1d(months[dashes], months[~dashes])):
            message = _("Months of only dashes were read as dry. Empty them if nobody read the gauge: {months}.")
            request.note(message.format(months=abridged_list(only_dashes, 12)))
        values[dashes] = 0
        zeros += int(dashes.sum())
    if blanks.any() and request.kind is not Kind.GAUGINGS:
        values[_dry_blanks(blanks, zeros, times, column, request)] = 0
    return values


def _missing_codes(values: Array, declared: set[float], times: Times, unit: Unit, kind: Kind) -> list[float]:
    """Return the numbers among the values that stand for a missing value: those declared, and the usual codes."""
    distinct = np.unique(values)
    fill_values = distinct[np.abs(distinct) >= FILL_VALUE_MIN].tolist()
    extreme = distinct[(distinct < -9) | (distinct > 999)].tolist()
    codes = [value for value in extreme if _USUAL_CODE.fullmatch(f"{value:.10g}")]
    others = distinct[~np.isin(distinct, codes)]
    daily = _is_daily(times)
    if kind is Kind.TEMPERATURE:
        codes += [99.9, 999] if not unit.offset and unit.factor == 1 else [999]
    elif kind.adds_up and unit.factor >= 1:
        codes += [99.99] if unit.factor > 10 else []  # in inches
        codes += [999] if daily else []
    if kind in (Kind.FLOW, Kind.GAUGINGS) or not daily or unit.factor < 1:
        # A number such as 9999 may be a real value, unless it is far from all others, or frequent.
        isolated = [code for code in codes if not (np.abs(others - code) < code / 4).any()]
        frequent = [code for code in codes if len(values) > 50 and (values == code).mean() > 0.02]
        codes = [code for code in codes if code < 0] + isolated + frequent
    return sorted({*codes, *declared, *fill_values} & set(distinct.tolist()))


def _is_daily(times: Times) -> bool:
    """Return whether the times are daily or finer: their days are usually under five apart."""
    days = np.unique(times.astype("datetime64[D]"))
    return len(days) < 2 or float(np.median(gaps_days(days))) < 5


def _dash_is_zero(dashes: Mask, zeros: int, values: Array, times: Times, legend: str, request: Request) -> bool:
    """Return whether a dash means zero and not missing: by the option, the legend or the pattern of dashes."""
    if request.options.dash:
        is_dry, note = request.options.dash == "zero", ""
    elif request.kind is not Kind.RAIN or np.isnan(values).all():
        is_dry, note = False, _("A dash was read as missing.")
    elif re.search(rf"{_DASH_DEFINITION}(?:{_MISSING_WORDS})", legend):
        is_dry, note = False, _("A dash was read as missing, as the legend says.")
    elif re.search(rf"{_DASH_DEFINITION}(?:{_DRY_WORDS})", legend):
        is_dry, note = True, _("A dash was read as dry, as the legend says.")
    elif zeros > dashes.sum() / 10:
        is_dry, note = False, _("A dash was read as missing, because the table writes 0 where it was dry.")
    elif Token.DASH in request.dry_marks or _fall_as_dry_spells(dashes, values, times):
        is_dry, note = True, _("A dash was read as dry, because the table has dashes where zeros would be.")
    else:
        is_dry, note = False, _("A dash was read as missing, because the dashes do not fall as dry spells do.")
    if note:
        request.note(note)
    request.record_choice("dash", "zero" if is_dry else "missing")
    return is_dry


def _fall_as_dry_spells(marks: Mask, values: Array, times: Times) -> bool:
    """Return whether the cells in `marks` seem to mean no rain: a tenth of the days or more, or dry-season months."""
    if _is_daily(times):
        return bool(marks.mean() >= 0.1)
    months = times.astype("datetime64[M]").astype(np.int64) % 12
    same_season = values[np.isin(months, months[marks]) & ~np.isnan(values)]
    return bool(np.median(same_season) < np.nanmean(values) / 4) if len(same_season) else bool(marks.mean() < 0.6)


def _blanks_fall_as_dry_spells(blanks: Mask, times: Times) -> bool:
    """Return whether empty cells look like dry days: many, in several spells, in months that have entries."""
    months = times.astype("datetime64[M]")
    dry = blanks & np.isin(months, months[~blanks])
    spells = (np.diff(dry[np.argsort(times)].astype(np.int64)) == 1).sum()
    return bool(spells >= 5 and dry.sum() > (~blanks).sum() / 3) and not are_month_boundaries(times[~blanks])


def dry_day_tokens(columns: list[ValueColumn]) -> set[int]:
    """Return which of `Token.DASH` and `Token.BLANK` mean a dry day in any table. One wet year has too few to tell."""
    marks: set[int] = set()
    for column in columns:
        dated = ~np.isnat(column.times)
        tokens, values, times = column.numbers.tokens[dated], column.numbers.values[dated], column.times[dated]
        if np.isnan(values).all() or (values == 0).any() or not _is_daily(times):
            continue
        if _fall_as_dry_spells(tokens == Token.DASH, values, times):
            marks.add(Token.DASH)
        if _blanks_fall_as_dry_spells(tokens == Token.BLANK, times):
            marks.add(Token.BLANK)
    return marks


def _dry_blanks(blanks: Mask, zeros: int, times: Times, column: ValueColumn, request: Request) -> Mask:
    """Return which empty cells are dry days, as where only rain is written. An empty month stays missing."""
    months = times.astype("datetime64[M]")
    daily = _is_daily(times)
    zero = request.options.blank == "zero"
    may_be_dry = request.options.blank is None and request.kind is Kind.RAIN and daily and not column.block.dates.clock
    if may_be_dry and not zeros and (Token.BLANK in request.dry_marks or _blanks_fall_as_dry_spells(blanks, times)):
        zero = True
        note = _("An empty cell was read as dry, because the table has no zeros. A month with no entry is missing.")
        request.note(note)
    request.record_choice("blank", "zero" if zero else "missing")
    return (blanks & np.isin(months, months[~blanks]) if daily else blanks) & zero


def declared_codes(legend: str) -> tuple[set[float], set[float]]:
    """Return the numbers that a legend, in lower case, gives for a trace, and those for a missing value."""
    clauses = (_TRACE_BY_LETTER.sub(" ", clause) for line in legend.split("\n") for clause in _split_clauses(line))
    pairs = [pair for clause in clauses for pair in _codes_with_meanings(clause)]
    missing = {code for code, meaning in pairs if meaning == "missing"}
    return {code for code, meaning in pairs if meaning == "trace"} - missing, missing


def _split_clauses(line: str) -> list[str]:
    """Split a line of a legend into clauses. A list of codes stays with the words after it, or else before it."""
    clauses = [""]
    pending_codes = ""
    for part in _CLAUSE_END.split(line):
        if _ONLY_CODES.fullmatch(part):
            pending_codes += f" {part}"
            continue
        if pending_codes and re.match(_CODE, part):
            clauses.append(f"{pending_codes} {part}")
        else:
            clauses[-1] += pending_codes
            clauses.append(part)
        pending_codes = ""
    clauses[-1] += pending_codes
    return clauses


def _codes_with_meanings(clause: str) -> Iterator[tuple[float, str]]:
    """Yield each code in a clause with the meaning beside it, "trace" or "missing". An unclear one means missing."""
    terms = list(_TERM.finditer(clause))
    meanings = {str(term.lastgroup) for term in terms} - {"code"}
    if not meanings:
        return
    in_pairs = len(meanings) > 1 and bool(terms[0]["code"]) != bool(terms[-1]["code"])
    meaning = meanings.pop() if len(meanings) == 1 else "missing"
    for term in terms[::-1] if terms[0]["code"] else terms:
        if term["code"]:
            yield float(term["code"]), meaning
        elif in_pairs:
            meaning = str(term.lastgroup)
