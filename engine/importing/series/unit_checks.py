"""Checks of values against their unit: by their size, and by the totals and means that the table itself gives."""

from dataclasses import dataclass, replace
import numpy as np
from ...core import SECONDS_PER_DAY, Array, Step, _
from ..cells import CELSIUS, METRES, MILLIMETRES, MM_PER_DAY, Unit, is_reading, parse_numbers, unit_choices, unit_labels
from ..cells.vocabulary import MAXIMUM, MEAN, MINIMUM, TOTAL, known_words, plain_words
from ..common import Kind, Question, Request, cell_address
from ..layouts.date_parts import YEAR_WORDS
from ..sources.profile import TOTAL_OR_DAILY_MEAN, Sample, have_excess_decimals
from .columns import ValueColumn
from .sheet_notes import sheet_prefix
from .time_step import days_in_month

_RATE_WORDS = known_words("headings.rate")
# These limits are judgements.
_MAX_METRES = 3  # of rain in a month
_MIN_VALUES = 10
_NEARLY_A_YEAR_DAYS = 330
_MIN_LARGEST_MM = 0.3  # a record that never reaches this is likelier in metres
_MAX_RATE_MM_PER_DAY = 150  # as the mean of four weeks or more
_WETTEST_MM_PER_DAY = 40  # 14,600 mm a year
_MIN_MM_PER_YEAR = 200  # below this, mm/h, mm/day and inches are likelier than a desert
_MIN_ASSUMED_MM_PER_YEAR = 300  # where nothing names the unit: as many inches are 7,600 mm
_MAX_EVAPORATION_MM_PER_DAY = 15  # as the mean of a record
_AIR_CELSIUS = (-60, 45)

_ANNUAL_WORDS = known_words("statistics.annual")
_PARTIAL_WORDS = known_words("statistics.partial")
_ROWS_BELOW = 8  # that are searched for a row of totals
_UNIT_ERROR_FACTORS = (0.1, 10, 25.4, 1 / 25.4, 1000)
_TOTAL_TOLERANCE = 0.02  # relative
_MAX_DAILY_MEAN_MM = 30  # as the mean of all a record's months

_Place = tuple[int, int, tuple[int | slice, int | slice]]  # a total's row and column, and the values that it covers


def reason_against_assumed_unit(sample: Sample) -> str | None:
    """Return a sentence on why values with no unit are unlikely to be in mm or °C, or None if they are plausible."""
    if sample.kind is Kind.TEMPERATURE:
        is_plausible = _is_air_temperature(sample, CELSIUS)
        return None if is_plausible else _("No unit is written, and the values are too high for °C.")
    if not sample.largest:
        return None
    if _RATE_WORDS.search(plain_words(sample.heading)) and round(24 * sample.step_days, 2) not in (1, 24):
        return _("No unit is written, and the heading names a rate.")
    if sample.kind is Kind.PET and len(sample.values) >= 12 and sample.largest < 15 and sample.monthly:
        return _("No unit is written, and the values are too small for a month's evaporation in mm.")
    too_large = sample.step_days >= 5 and sample.mean > _MAX_EVAPORATION_MM_PER_DAY * sample.step_days
    if sample.kind is Kind.PET and too_large:
        return _("The values are too large for {unit}.").format(unit=MILLIMETRES.symbol)
    tiny = len(sample.values) >= _MIN_VALUES and sample.largest < _MIN_LARGEST_MM
    if (tiny and have_excess_decimals(sample.values)) or _is_too_dry(sample, MILLIMETRES, _MIN_ASSUMED_MM_PER_YEAR):
        return _("No unit is written, and the values are too small for mm.")
    return None


def reason_against_source_unit(sample: Sample, unit: Unit) -> str | None:
    """Return a sentence on why values are unlikely to be in their source's usual unit, or None if they may be."""
    if sample.kind.adds_up and unit.factor == METRES.factor and _is_too_dry(sample, unit):
        return _("The values are too small for {unit}.").format(unit=unit.symbol)
    return reason_against_written_unit(sample, unit) if unit != METRES else None


def reason_against_written_unit(sample: Sample, unit: Unit) -> str | None:
    """Return a sentence on why values are unlikely to be in the unit that the file gives, or None if they may be."""
    if sample.kind is Kind.TEMPERATURE and not _is_air_temperature(sample, unit, margin=15):
        return _("The values are not those of the air in {unit}.").format(unit=unit.symbol)
    if not sample.kind.adds_up or not len(sample.values):
        return None
    if unit.factor == METRES.factor and sample.largest > _MAX_METRES:
        return _("The heading says metres, but the values are too large for that.")
    spans_a_year = sample.span_days >= _NEARLY_A_YEAR_DAYS and sample.step_days >= 1
    if unit == MILLIMETRES and spans_a_year and 0 < sample.largest < _MIN_LARGEST_MM:
        return _("The values are too small for {unit}.").format(unit=unit.symbol)
    if unit == METRES and sample.monthly and sample.mean < 0.02:
        return _(TOTAL_OR_DAILY_MEAN.cause)
    rate = unit.per_seconds and unit != MM_PER_DAY  # mm/day is held against a table's own totals
    if rate and sample.span_days >= 28 and _mean_mm_per_day(sample, unit) > _MAX_RATE_MM_PER_DAY:
        return _("The values are too large for {unit}.").format(unit=unit.symbol)
    return None


def are_surely_tenths(sample: Sample) -> bool:
    """Return whether values headed "mm x 10" are whole numbers that, as tens of mm, no climate could give."""
    too_wet_as_tens = sample.span_days >= 28 and 10 * sample.mean > _WETTEST_MM_PER_DAY * sample.step_days
    return sample.kind.adds_up and sample.all_integers and too_wet_as_tens


def _is_air_temperature(sample: Sample, unit: Unit, margin: float = 0) -> bool:
    """Return whether most values in this unit lie in the range of air temperature, widened by `margin` in °C."""
    celsius = (sample.values[sample.values != 99.9] + unit.offset) * unit.factor
    outside = (celsius < _AIR_CELSIUS[0] - margin) | (celsius > _AIR_CELSIUS[1] + margin)
    return bool(outside.sum() <= len(celsius) / (2 if margin else 5))


def _mean_mm_per_day(sample: Sample, unit: Unit) -> float:
    return sample.mean * unit.factor / (unit.per_seconds / SECONDS_PER_DAY or sample.step_days)


def _is_too_dry(sample: Sample, unit: Unit, min_mm_per_year: float = _MIN_MM_PER_YEAR) -> bool:
    """Return whether about a year or more of values gives under this much rain in the unit, and is no gauge's.

    A gauge in a desert is known by whole numbers, or by a single decimal and months with no rain at all.
    """
    one_decimal = np.allclose(sample.values, sample.values.round(1))
    from_gauge = sample.all_integers or (one_decimal and not (sample.monthly and sample.values.all()))
    spans_a_year = sample.span_days >= _NEARLY_A_YEAR_DAYS
    return not from_gauge and spans_a_year and 365 * _mean_mm_per_day(sample, unit) < min_mm_per_year


@dataclass(frozen=True, eq=False)
class _StatedTotal:
    """A total or a mean that is written in the table, in the file's unit."""

    address: str
    value: float
    parts: Array  # the values that it stands for, as they are written
    days: Array  # in the month of each

    def is_near(self, computed: float) -> bool:
        """Return whether a computed figure agrees with this one, within 2% and its rounding."""
        rounding = 0.5 if self.value.is_integer() else 0.05
        return abs(computed - self.value) <= _TOTAL_TOLERANCE * self.value + rounding


def unit_by_totals(column: ValueColumn, values: Array, unit: Unit, request: Request) -> Unit:
    """Return mm or mm/day for a table of months, as its yearly figures show. `values` are as written, by cell."""
    if not request.kind.adds_up or request.options.unit or unit not in (MILLIMETRES, MM_PER_DAY):
        return unit
    stated = [total for total in _stated_totals(column, values, request) if len(total.parts) == 12]
    figures = [(total, (total.parts.sum(), float(total.parts @ total.days), total.parts.mean())) for total in stated]
    votes = [list(map(total.is_near, ours)) for total, ours in figures]
    sums, rates, means = np.reshape(votes, (-1, 3)).sum(axis=0) > len(stated) / 2
    large = np.nanmean(values) > _MAX_DAILY_MEAN_MM
    if unit == MM_PER_DAY and sums and large:
        request.note(_("The file says mm/day, but the months add up to its yearly totals. They were read as totals."))
        return MILLIMETRES
    if unit == MILLIMETRES and rates and not sums:
        request.note(_("The yearly totals show that the values are means for a day, and they were read so."))
        return MM_PER_DAY
    like_totals = not rates and (large or (sums and request.kind is Kind.RAIN))
    like_daily_means = means and not sums and not large
    if like_totals if unit == MM_PER_DAY else like_daily_means:
        prompt = _("The values or their yearly figure do not fit the unit. Are they monthly totals or mm a day?")
        raise request.question("unit", prompt, unit_labels([MILLIMETRES, MM_PER_DAY]))
    return unit


def check_totals(column: ValueColumn, values: Array, unit: Unit, request: Request) -> None:
    """Note the table's totals that differ from its values. Raise `Question` if a wrong unit explains them."""
    amounts = (request.kind.adds_up and not unit.per_seconds) or unit.per_step
    if not amounts and request.kind is not Kind.FLOW:
        return
    stated = _stated_totals(column, values, request, means=not amounts)
    pairs = [(total, float(total.parts.sum() if amounts else total.parts.mean())) for total in stated]
    # A figure that equals the number of values, and not their sum, is a count.
    pairs = [(total, ours) for total, ours in pairs if total.is_near(ours) or total.value != len(total.parts)]
    for factor in _UNIT_ERROR_FACTORS if amounts and not request.options.unit else ():
        explained = sum(ours > 0 and total.value > 5 and total.is_near(ours * factor) for total, ours in pairs)
        if explained > max(len(pairs) / 2, 1):
            prompt = _("The file's totals are {factor:.3g} times the sums of its values. In which unit are the values?")
            raise request.question("unit", prompt.format(factor=factor), unit_choices(request.kind))
    wrong = [f"{total.address} ({total.value:g} ≠ {ours:.5g})" for total, ours in pairs if not total.is_near(ours)]
    message = _("These totals or means differ from those of the values read: {cells}. Look there for a mistyped value.")
    request.note_list(message, cells=wrong)


def _stated_totals(column: ValueColumn, values: Array, request: Request, means: bool = False) -> list[_StatedTotal]:
    """Return the totals (or means) written for complete rows and columns, with their values, in the file's unit."""
    scan = column.block.scan
    places = [*_places_beside_rows(column, means), *_places_below_columns(column, means)]
    places = [place for place in places if is_reading(scan.cells[place[:2]])]
    if not places:
        return []
    cells = np.array([scan.cells[place[:2]] for place in places], object)
    try:
        numbers = parse_numbers(np.append(cells, column.cells), list, replace(request, choices={})).values
    except Question:
        return []  # a total such as 1,234 is not worth a question
    grid, times = values.reshape(-1, column.width), column.times.reshape(-1, column.width)
    stated = []
    for (row, index, part), number in zip(places, numbers.tolist(), strict=False):
        real = ~np.isnat(times[part])
        if real.any() and not np.isnan(grid[part][real]).any():
            address = sheet_prefix(scan.sheet, request) + cell_address(row, index)
            stated.append(_StatedTotal(address, number, grid[part][real], days_in_month(times[part][real])))
    return stated


def _places_beside_rows(column: ValueColumn, means: bool) -> list[_Place]:
    """Return (row, column, index into the grid of values) for each total or mean beside a cross table's rows."""
    block, columns = column.block, column.field.columns
    if column.width == 1 or not block.dated_heading_cells or len(block.fields) != 1:
        return []
    beside = (*range(columns[-1] + 1, columns[-1] + 4), columns[0] - 1)
    free = [index for index in beside if 0 <= index < block.scan.cells.shape[1] and index not in block.date_columns]
    headings = {index: plain_words(block.scan.heading(block.dated_heading_cells[0][0], index)) for index in free}
    headed = [index for index, words in headings.items() if _is_total_heading(words, means)]
    yearly = [index for index, words in headings.items() if index > columns[-1] and YEAR_WORDS.fullmatch(words)]
    return [(row, index, (at, slice(None))) for index in (headed or yearly)[:1] for at, row in enumerate(column.rows)]


def _places_below_columns(column: ValueColumn, means: bool) -> list[_Place]:
    """Return (row, column, index into the grid of values) for each total or mean written under a year's table."""
    block, is_list = column.block, column.width == 1
    one_year = len(column.rows) == len(block.rows) <= (366 if is_list else 31)
    has_columns_to_add = np.ptp(block.rows) < len(block.rows) if is_list else block.dates.step is not Step.MONTH
    if not (one_year and block.date_columns and has_columns_to_add):
        return []
    for row in range(block.rows[-1] + 1, len(block.scan.cells))[:_ROWS_BELOW]:
        if _is_total_heading(plain_words(block.scan.heading(row, block.date_columns[0])), means):
            return [(row, index, (slice(None), at)) for at, index in enumerate(column.field.columns)]
    return []


def _is_total_heading(words: str, means: bool) -> bool:
    """Return whether these words head the total of a whole row or column, or with `means`, its mean."""
    if _PARTIAL_WORDS.search(words) or MAXIMUM.search(words) or MINIMUM.search(words):
        return False
    if MEAN.search(words):
        return means
    return not means and bool(TOTAL.search(words) or _ANNUAL_WORDS.search(words))
