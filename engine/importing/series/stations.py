"""Selection of one station's rows from a file that holds several."""

import re
from dataclasses import replace
from itertools import islice
import numpy as np
from ...core import Indices, _
from ..cells import Token, classify_cell, date_in_label, lenient_numbers, parse_date
from ..cells.vocabulary import heading_meaning, known_words, plain_words
from ..common import Cells, Kind, Question, Request, abridged_list, sample_cells
from ..layouts.block import Block
from .column_choice import columns_named
from .columns import STATION_WORDS, ValueColumn, filled_names, station_columns
from .labels import coordinate_axis, is_label_heading
from .values import quality_column

ALL_CHOICE = "*"  # all sheets, or all stations
MAX_SEARCHED_COLUMNS = 30  # for names under an unknown heading: every value column repeats the search
_MAX_NAME_LENGTH = 80
# A pair of coordinates, such as "9.5, -83.75" or "lat 9.5 lon -83.75".
_POINT = re.compile(r"(?:(?:lat|y) ?)?(-?\d+(?:\.\d*)?)(?: ?[,;] ?| )(?:(?:lon|x) ?)?(-?\d+(?:\.\d*)?)")
_CODE_WORDS = known_words("stations.code")
_NEXT_LABEL = re.compile(r"\s+\S+\s*:")  # " Year:" in "Station: Upper farm Year: 2020"
_PLACE_WORDS = known_words("stations.place")
_NOT_A_PLACE = known_words("stations.not_a_place")


def titled_station(block: Block) -> str:
    """Return the name in a line of the title such as "Station: Upper farm", or "" if there is none."""
    for line in block.title:
        label, colon, name = line.partition(":")
        if colon and len(label) < 30 and STATION_WORDS.search(plain_words(label)) and plain_words(name):
            return _NEXT_LABEL.split(name.strip(" :"))[0]
    return ""


def station_question(names: dict[str, str], request: Request) -> Question:
    """Return the question of which station to read, for the caller to raise. `names` has the label of each choice."""
    return request.question("station", _("The file holds several stations. Which one is wanted?"), names)


def select_station(columns: list[ValueColumn], request: Request) -> list[ValueColumn]:
    """Return the columns cut down to one station, by rows, headings, titles or sheets. Ask if it is unclear which."""
    wanted = request.options.station
    row_names = [_station_names(column, request) for column in columns]
    choices = [_station_choices(named) for named in row_names]
    names = {name: words for own in choices for name, words in own.items()}
    if request.kind is Kind.GAUGINGS and len(names) > 1:
        names[ALL_CHOICE] = _("all of them, as one site")
    if wanted is None and any(len(own) > 1 for own in choices):
        raise station_question(names, request)
    if wanted is None or wanted == ALL_CHOICE:
        pairs = zip(columns, choices, strict=True)
        return [replace(column, station=next(iter(own), titled_station(column.block))) for column, own in pairs]
    selected = _filter_rows(wanted, columns, row_names, request) or _columns_titled(wanted, columns)
    if not selected:  # the name may stand in a column under any heading
        others = ((*_other_label_columns(column), *_coordinate_names(column)) for column in columns)
        key = _canonical_name(wanted)
        holding = [[names for names in labels if key in map(_canonical_name, set(names))][:1] for labels in others]
        selected = _filter_rows(wanted, columns, holding, request)
    if not selected:
        message = _("There is no station called {name}. These are there: {stations}.")
        known = names or dict.fromkeys(titled_station(column.block) or column.name for column in columns)
        raise request.error(message.format(name=wanted, stations=abridged_list(known, 40)), "station")
    names = names or {name: name for column in columns if (name := titled_station(column.block))}
    request.record_choice("station", selected[0].station or wanted, names or {wanted: wanted})
    return selected


def _station_choices(columns: list[Cells]) -> dict[str, str]:
    """Return a label for each station, of all its names, keyed by its name in the column with most distinct names."""
    labels: dict[str, str] = {}
    for row, name in enumerate(max(columns, key=lambda names: len(set(names)), default=())):
        if name and name not in labels:
            labels[name] = ", ".join(dict.fromkeys(names[row][:_MAX_NAME_LENGTH] for names in columns))
    return labels


def _canonical_name(name: str) -> str:
    """Return a name as plain lower-case words without leading zeros, or coordinates as "9.5 -83.75", for comparison."""
    if point := _POINT.fullmatch(name.strip()):
        return f"{float(point[1])} {float(point[2])}"
    return plain_words(name).lstrip("0") or name


def _filter_rows(
    wanted: str, columns: list[ValueColumn], row_names: list[list[Cells]], request: Request
) -> list[ValueColumn]:
    """Return the columns that have rows of the wanted station, cut down to those rows."""
    known = {name for named in row_names for names in named for name in set(names)}
    matches = [name for name in known if _canonical_name(name) == _canonical_name(wanted)]
    if not matches and not _POINT.fullmatch(wanted.strip()):
        matches = [name for name in known if f" {plain_words(wanted)} " in f" {plain_words(name)} "]
    selected = []
    for column, named in zip(columns, row_names, strict=True):
        rows = np.flatnonzero(np.any([np.isin(names, matches) for names in named], axis=0))
        if len(rows):
            main = max(named, key=lambda names: len(set(names)))
            if len(stations := dict.fromkeys(main[rows])) > 1 and len({_canonical_name(name) for name in matches}) > 1:
                raise station_question({name: name for name in stations}, request)
            selected.append(replace(column, row_indices=column.row_indices[rows], station=main[rows[0]]))
    return selected


def _columns_titled(wanted: str, columns: list[ValueColumn]) -> list[ValueColumn]:
    """Return the columns whose title, sheet, heading or legend names the wanted station."""
    words = f" {plain_words(wanted)} "
    names = {column: (titled_station(column.block), column.sheet) for column in columns}
    return (
        [column for column in columns if plain_words(wanted) in map(plain_words, names[column])]
        or [column for column in columns_named(columns, wanted) if words in f" {plain_words(column.name)} "]
        or [column for column in columns if words in f" {plain_words(' '.join(column.block.title))} "]
        or [column for column in columns if words in f" {plain_words(' '.join(column.legend))} " and len(columns) == 1]
    )


def _station_names(column: ValueColumn, request: Request) -> list[Cells]:
    """Return an array of each row's station name for every column that tells stations apart, or [] if none does."""
    headed = [filled_names(column.cells_in(index)) for index in station_columns(column.block)]
    if any(len(set(names)) > 1 for names in headed):
        return headed
    if request.kind is Kind.GAUGINGS:
        return _gauging_site_names(column) or headed
    row_times = column.block.dates.times[column.row_indices, 0].astype(np.int64)
    if len(np.unique(row_times)) > 0.7 * len(row_times):
        return headed
    quality = quality_column(column)
    if quality is not None and _explains_repeats(filled_names(column.cells_in(quality)), row_times, column.width):
        return headed
    labels = (*_other_label_columns(column), *_coordinate_names(column))
    if explaining := [names for names in labels if _explains_repeats(names, row_times, column.width)]:
        fewest = min(len(set(names)) for names in explaining)
        return [names for names in explaining if len(set(names)) == fewest]
    # A place may be numbered after the date, in a label such as 20210601_0.
    dates = column.block.scan.sheet.cells[np.ix_(column.rows, np.array(column.block.date_columns[:1], np.int64))]
    places = np.array([(date_in_label(cell) or ("", ""))[1] for cell in dates.ravel()], object)
    return [places] if len(set(places)) > 1 else headed


def _explains_repeats(names: Cells, row_times: Indices, width: int) -> bool:
    """Return whether a few recurring names make nearly every pair of name and date unique."""
    distinct, codes = np.unique(names.astype(str), return_inverse=True)
    few = len(distinct) <= len(names) / 2 or width > 1
    return few and len(np.unique(row_times * len(distinct) + codes)) > 0.98 * len(row_times)


def _other_label_columns(column: ValueColumn) -> list[Cells]:
    """Return an array of each row's text for every other column that holds neither a quantity nor a coordinate."""
    labels = []
    for index, heading in islice(column.block.labels.items(), MAX_SEARCHED_COLUMNS):
        coded = _CODE_WORDS.search(plain_words(heading)) and is_label_heading(heading)
        is_quantity = column.provenance.meaning_of(heading) or (heading_meaning(heading) and not coded)
        is_known = is_quantity or coordinate_axis(heading) is not None
        if index not in column.field.columns and not is_known and sample_cells(column.cells_in(index)):
            labels.append(filled_names(column.cells_in(index)))
    return labels


def _coordinate_names(column: ValueColumn) -> list[Cells]:
    """Return a list of one array with each row's place, as "lat 9.5 lon -83.75", or [] if there are no coordinates."""
    axes = {coordinate_axis(heading): index for index, heading in reversed(column.block.labels.items())}
    parts = [filled_names(column.cells_in(axes[axis])) for axis in (0, 1) if axis in axes]
    if len(parts) < 2:
        return parts
    in_metres = (np.abs(lenient_numbers(sample_cells(parts[0]))) > 90).any()
    north, east = ("y ", " x ") if in_metres else ("lat ", " lon ")
    return [north + parts[0] + east + parts[1]]


def _gauging_site_names(column: ValueColumn) -> list[Cells]:
    """Return the names in a column of gauging sites under any heading, as a list of one column or none.

    Sites are a few names that recur, and that sound like places, share a day or differ twofold in flow.
    """
    for index, heading in islice(column.block.labels.items(), MAX_SEARCHED_COLUMNS):
        if index in column.field.columns or heading_meaning(heading) or _NOT_A_PLACE.search(plain_words(heading)):
            continue
        names = filled_names(column.cells_in(index))
        distinct = set(names)
        are_words = all(classify_cell(name) is Token.TEXT or name.isalpha() for name in distinct)
        recur = 1 < len(distinct) <= max(2, len(names) / 2)
        if column.width > 1 or not are_words or not recur or any(map(parse_date, distinct)):
            continue
        words = plain_words(" ".join([heading, *distinct]))
        if STATION_WORDS.search(words) or _PLACE_WORDS.search(words):
            return [names]
        if (column.cells_in(index) == "").mean() > 0.1 or len(names) < 4:
            continue
        days = column.times.astype("datetime64[D]").tolist()
        by_site = [column.numbers.values[names == name] for name in distinct]
        medians = [np.median(flows[flows > 0]) for flows in by_site if len(flows) > 1 and (flows > 0).any()]
        share_a_day = len(set(zip(days, names, strict=True))) > len(set(days))
        if share_a_day or (medians and max(medians) > 2 * min(medians)):
            return [names]
    return []
