"""The choice of the column that holds the wanted quantity."""

import re
from collections import Counter
from ...core import N_, InputError, _
from ..cells import Meaning, heading_meaning, is_number, known_words, lenient_numbers, plain_words
from ..cells.units import find_units, without_units
from ..cells.vocabulary import MAXIMUM, MEAN, MINIMUM, RUNNING, SUMMARY, TOTAL, title_meanings
from ..common import Kind, Request, abridged_list, cell_text, sample_cells
from .columns import ValueColumn, has_length_unit
from .labels import are_consecutive

MEANING_BY_KIND = {
    Kind.RAIN: Meaning.RAIN,
    Kind.PET: Meaning.EVAPORATION,
    Kind.FLOW: Meaning.FLOW,
    Kind.GAUGINGS: Meaning.FLOW,
    Kind.TEMPERATURE: Meaning.TEMPERATURE,
    Kind.STAGE: Meaning.LEVEL,
}
_PROMPTS = {
    Meaning.RAIN: N_("Which column holds the rain?"),
    Meaning.EVAPORATION: N_("Which column holds the evaporation?"),
    Meaning.FLOW: N_("Which column holds the flow?"),
    Meaning.TEMPERATURE: N_("Which column holds the temperature?"),
    Meaning.LEVEL: N_("Which column holds the water level?"),
}
STATISTICS = {"min": MINIMUM, "max": MAXIMUM, "mean": MEAN}
_VALUE_WORDS = known_words("headings.value")
_DERIVED_WORDS = known_words("headings.derived")
_POTENTIAL_EVAPORATION = known_words("headings.potential_evaporation")
_LEVEL_FILLER = known_words("headings.level_filler")
_ROUNDING_ERROR = 1e-3
NAMED, LIKELY, POSSIBLE, RULED_OUT = 3, 2, 1, 0  # the values of `fitness`


def fitness(column: ValueColumn, kind: Kind) -> int:
    """Return how surely a column holds this kind of value, from `RULED_OUT` (0) to `NAMED` (3)."""
    wanted = MEANING_BY_KIND[kind]
    if column.is_label:
        return RULED_OUT
    if wanted is Meaning.FLOW and is_level(column):
        return POSSIBLE if _is_flow_by_given_unit(column) else RULED_OUT
    flow_units = find_units(column.heading, Kind.FLOW)
    if kind is Kind.STAGE and flow_units:
        return RULED_OUT
    if column.meaning is Meaning.TIPS and kind is Kind.RAIN:
        return LIKELY
    if column.meaning is wanted and flow_units and flow_units[0].per_step and not heading_meaning(column.heading):
        return POSSIBLE  # a bare volume may be a store or a demand
    if column.meaning is not None:
        return NAMED if column.meaning is wanted else RULED_OUT
    if wanted in (Meaning.FLOW, Meaning.TEMPERATURE) and find_units(column.heading, Kind.RAIN):
        return RULED_OUT
    titled = _titled_quantities(column)
    if titled and wanted not in titled:
        return RULED_OUT
    return LIKELY if find_units(column.heading, kind) or _VALUE_WORDS.search(plain_words(column.heading)) else POSSIBLE


def _is_flow_by_given_unit(column: ValueColumn) -> bool:
    """Return whether the user's unit makes a column flow: not if it is headed with a length, or only as "level"."""
    words = _LEVEL_FILLER.sub("", SUMMARY.sub("", plain_words(column.heading))).split()
    only_level = all(Meaning.LEVEL in title_meanings(word) for word in words) and title_meanings(column.heading)
    return bool(column.block.scan.request.options.unit) and not has_length_unit(column.heading) and not only_level


def ask_if_negative(column: ValueColumn, offered: list[ValueColumn], request: Request) -> None:
    """Raise `Question` if a column has too many different negative values for codes, as a balance or anomaly has."""
    values = lenient_numbers(sample_cells(column.cells))
    negative = values[values < -_ROUNDING_ERROR]
    if len(set(negative.tolist())) > 3 and len(negative) > len(values) / 10:
        prompt = _("Column {name} is often below zero, as a balance or an anomaly is. {question}")
        question = _(_PROMPTS[MEANING_BY_KIND[request.kind]])
        raise request.question("column", prompt.format(name=column.name, question=question), column_choices(offered))


def _titled_quantities(column: ValueColumn) -> set[Meaning]:
    """Return the quantities that a column's title names, or else those that its sheet's name does."""
    for text in (" ".join(column.block.title), column.sheet):
        if meanings := title_meanings(text) or ({Meaning.FLOW} if find_units(text, Kind.FLOW) else set()):
            return meanings
    return set()


def is_level(column: ValueColumn) -> bool:
    """Return whether a column holds water levels, by its heading, its unit, its title or the file's name."""
    if find_units(column.heading, Kind.FLOW):
        return False
    if column.meaning is None:
        named = _titled_quantities(column) or title_meanings(column.block.scan.request.document.name)
        return named == {Meaning.LEVEL} or has_length_unit(column.heading)
    names_both = column.meaning is Meaning.FLOW and Meaning.LEVEL in title_meanings(column.heading)
    return column.meaning is Meaning.LEVEL or names_both


def column_choices(columns: list[ValueColumn]) -> dict[str, str]:
    """Return the text to show for each column of values, keyed by its heading, or by its letter if that repeats."""
    columns = [column for column in columns if not column.is_label]
    names = Counter(name for name, _letter in {(column.name, column.letter) for column in columns if column.width == 1})
    return dict(
        (column.letter, f"{column.letter}: {column.name}") if names[column.name] > 1 else (column.name, column.name)
        for column in columns
    )


def column_question(columns: list[ValueColumn], request: Request, none_fits: bool = False) -> InputError:
    """Return the question of which column to read, or an error if all hold only indices, codes or the like."""
    if all(column.is_label for column in columns):
        message = _("Beside the dates there are only labels, such as {names}, and no values. Choose another file.")
        return request.error(message.format(names=abridged_list(column.name for column in columns)))
    prompt = _(_PROMPTS[MEANING_BY_KIND[request.kind]])
    if none_fits:
        message = _("By their headings or their title, all the columns hold something else. {question}")
        prompt = message.format(question=prompt)
    return request.question("column", prompt, column_choices(columns))


def columns_named(columns: list[ValueColumn], name: str) -> list[ValueColumn]:
    """Return the columns with this heading, or else this letter, or else these words in their heading."""
    words = plain_words(name)
    lines = {column: column.heading.split("\n") for column in columns}
    return (
        [column for column in columns if column.name == name]
        or [column for column in columns if words and words in map(plain_words, (column.name, *lines[column]))]
        or [column for column in columns if column.letter == name.strip().upper()]
        or [column for column in columns if words and f" {words} " in f" {plain_words(column.name)} "]
    )


def select_named_columns(columns: list[ValueColumn], name: str, request: Request) -> list[ValueColumn]:
    """Return the columns that the option `column` names. Raise `InputError` if there is none that can be used."""
    if request.kind is Kind.TEMPERATURE and name.lower() in STATISTICS:
        candidates = [column for column in columns if fitness(column, request.kind)]
        unlabelled = [column for column in candidates if not _named_statistics(column)]
        matches = with_statistic(candidates, name.lower()) or (candidates if candidates == unlabelled else [])
    else:
        matches = columns_named(columns, name)
    if not matches:
        message = _("There is no column of numbers called {name}. These are there: {columns}.")
        raise request.error(message.format(name=name, columns=abridged_list(column_choices(columns), 40)), "column")
    if MEANING_BY_KIND[request.kind] is Meaning.FLOW:
        refuse_levels(matches, request)
    return matches


def refuse_levels(columns: list[ValueColumn], request: Request) -> None:
    """Raise `InputError` if all these columns hold water levels, where flows are wanted."""
    if all(is_level(column) and not _is_flow_by_given_unit(column) for column in columns):
        message = _(
            "Column {name} holds water levels, not flows. Give the file under Water levels ([stage] in a study), "
            "where a rating curve turns them into flows. {otherwise}"
        )
        otherwise = _("If it does hold flows, give their unit, or a heading such as Flow (m3/s).")
        if request.options.unit:
            otherwise = _("If it does hold flows, a unit is not enough: change its heading to one such as Flow.")
        raise request.error(message.format(name=columns[0].name, otherwise=otherwise), "column")


def with_statistic(columns: list[ValueColumn], statistic: str) -> list[ValueColumn]:
    """Return the columns of this statistic: "min", "max" or "mean". One that names none counts as a mean."""
    return [column for column in columns if (_named_statistics(column) or ["mean"])[0] == statistic]


def _named_statistics(column: ValueColumn) -> list[str]:
    """Return which of "min", "max" and "mean" a column's heading names, or else its sheet or title."""
    texts = (column.heading, column.sheet, " ".join(column.block.title) if len(column.block.fields) == 1 else "")
    by_text = ([name for name, pattern in STATISTICS.items() if pattern.search(plain_words(text))] for text in texts)
    return next((names for names in by_text if names), [])


def likeliest_columns(columns: list[ValueColumn], kind: Kind) -> list[ValueColumn]:
    """Return the likeliest column of one table, or several if nothing decides between them."""
    best = max(fitness(column, kind) for column in columns)
    drawbacks = {column: _drawbacks(column, kind) for column in columns if fitness(column, kind) == best}
    fewest = min(drawbacks.values())
    words = {column: plain_words(column.heading) for column in drawbacks if drawbacks[column] == fewest}
    columns = list(words)
    differ_only_by_mean = len({MEAN.sub("", text).strip() for text in words.values()}) == 1
    if kind is Kind.GAUGINGS or (not kind.adds_up and differ_only_by_mean):
        columns = [column for column in columns if MEAN.search(words[column])] or columns
    stems = {re.sub(r"precip\w*|rain\w*", "", words[column]) for column in columns}
    precipitation = [column for column in columns if "precip" in words[column]]
    if len(stems) == len(precipitation) == 1:  # it includes the rain beside it
        return precipitation
    units = {find_units(column.heading, kind) for column in columns}
    one_quantity = len({without_units(column.heading, kind) for column in columns}) == 1
    return columns[:1] if one_quantity and len(units) == len(columns) and all(units) else columns


def is_empty(column: ValueColumn) -> bool:
    """Return whether a sample of a column has no number other than a missing-value code such as -999."""
    return all(not is_number(cell) or cell_text(cell).startswith("-99") for cell in sample_cells(column.cells))


def _drawbacks(column: ValueColumn, kind: Kind) -> list[bool]:
    """Return six flags against a column: empty, counter, extreme, derived, cumulative, not potential evaporation."""
    cells, words = column.cells, plain_words(column.heading)
    described = plain_words(f"{column.heading} {column.description}")
    constant = len(cells) > 2 and len(set(sample_cells(cells))) == 1 and cell_text(cells[0]).strip("0.,")
    counter = fitness(column, kind) < NAMED and (constant or are_consecutive(cells))
    extreme = MINIMUM.search(described) or MAXIMUM.search(described)
    derived = column.provenance.is_redundant(column.heading) or _DERIVED_WORDS.search(words) or TOTAL.fullmatch(words)
    not_potential = kind is Kind.PET and not _POTENTIAL_EVAPORATION.search(words)
    return list(map(bool, (is_empty(column), counter, extreme, derived, RUNNING.search(words), not_potential)))
