"""One gap-free series of rain over the catchment, from any number of gauges at any steps."""

from collections.abc import Iterator
import numpy as np
from ..core import MONTH_DAYS, N_, Array, Indices, Mask, Message, Notice, NumberText, Severity
from ..core.series import Series, Step, coarsest, empty_series_over, spliced
from .gauges import Gauge, rain_totals, ratio_of_normals
from .records import Climate
from .seasons import fill_missing_months, missing_months, monthly_means, per_day
from .spans import month_list_text, notices_for_steps, run_days

LONG_RAIN_GAP_DAYS = 15
_STEPS_IN_A_MONTH = {Step.DAY: 31, Step.TEN_DAY: 3, Step.MONTH: 1}


def catchment_rain(gauges: list[Gauge], notices: list[Notice]) -> Climate:
    """Return the catchment's gap-free rain in mm per step, from gauges that fill one another, and add notices."""
    step = _common_step(gauges, notices)
    grid = empty_series_over([part for gauge in gauges for part in gauge.parts], step)
    read_mm = np.empty((len(gauges), len(grid)))  # NaN where a gauge was not read so finely
    for row, gauge in enumerate(gauges):
        parts = [rain_totals(part, step) for part in reversed(gauge.parts) if _resolves(part, step)]
        read_mm[row] = spliced([*parts, grid], step).values
    ratios = np.array([[ratio_of_normals(gauge, other) for other in gauges] for gauge in gauges])
    is_satellite = np.array([gauge.is_satellite for gauge in gauges])

    known_mm = np.empty_like(read_mm)
    for row, gauge in enumerate(gauges):
        nearby_mm = _estimate_from_others(read_mm, ratios[row], is_satellite)
        known_mm[row] = _disaggregate_totals(gauge, grid.with_values(read_mm[row]), nearby_mm, notices)
    on_ground = ~np.isnan(known_mm[~is_satellite]).all(axis=0)
    from_satellite = ~np.isnan(read_mm[is_satellite]).all(axis=0) & np.isnan(read_mm[~is_satellite]).all(axis=0)
    combined_mm = np.zeros(len(grid))
    text = N_("{record}: gaps are filled from the other gauges, scaled by the ratio of their mean rain ({dates}).")
    for gauge, own, ratio in zip(gauges, known_mm, ratios, strict=True):
        if gauge.weight > 0:
            estimate_mm = _estimate_from_others(known_mm, ratio, is_satellite)
            combined_mm += gauge.weight * np.where(np.isnan(own), estimate_mm, own)
            gaps = np.isnan(own) & on_ground
            name = gauge.lazy_name
            notices += notices_for_steps(grid, gaps, "rain_filled_from_gauges", Severity.NOTE, text, record=name)
    if on_ground.any():
        template = N_("Satellite rain supplies the days that no rain gauge has ({dates}).")
        notices += notices_for_steps(grid, from_satellite, "rain_filled_from_satellite", Severity.NOTE, template)

    rain = grid.with_values(combined_mm)
    usable = ~_long_gaps(rain)
    notices += _gap_notices(rain, usable)
    return Climate(_fill_gaps(rain), np.asarray(np.isnan(read_mm).all(axis=0)), usable, from_satellite)


def _resolves(part: Series, step: Step) -> bool:
    """Return whether a series is at this step or a finer one."""
    return coarsest(part.step, step) is step


def _common_step(gauges: list[Gauge], notices: list[Notice]) -> Step:
    """Return the finest step whose readings cover every calendar month that coarser totals do, and note any loss."""
    parts = [part for gauge in gauges for part in gauge.parts]
    steps = [step for step in Step if any(part.step is step for part in parts)]
    months_read = {(part.step, month) for part in parts for month in np.unique(part.months[part.present])}
    covered = {step: {month for own, month in months_read if coarsest(own, step) is step} for step in steps}
    step = next(step for step in steps if covered[step] == covered[steps[-1]])
    text = N_("The {fine} rain readings do not cover every month of the year, so all rain is used as {coarse} totals.")
    if step is not steps[0]:
        message = Message(text, fine=steps[0].label, coarse=step.label)
        notices.append(Notice("rain_step_coarsened", Severity.NOTE, message))
    return step


def _estimate_from_others(rain_mm: Array, ratios: Array, is_satellite: Mask) -> Array:
    """Return one gauge's rain in mm per step by the normal-ratio method: the mean of (N / Ni) Pi over gauges read.

    Pi is another gauge's rain, a row of `rain_mm`, and `ratios` holds the ratios N / Ni of the normals. Satellites
    count only where no ground gauge was read. It suits nearby gauges, and is NaN where none was read.
    Source: Paulhus and Kohler (1952), Monthly Weather Review 80(8), 129-133.
    """
    is_read = ~np.isnan(rain_mm)
    is_read[is_satellite] &= ~is_read[~is_satellite].any(axis=0)
    count = is_read.sum(axis=0)
    return np.asarray(np.sum(rain_mm * ratios[:, None], axis=0, where=is_read) / np.where(count > 0, count, np.nan))


def _disaggregate_totals(gauge: Gauge, own: Series, nearby_mm: Array, notices: list[Notice]) -> Array:
    """Return a gauge's rain in mm per step, with each coarser total shared among its unread steps, and add notices."""
    if not (coarse := [part for part in gauge.parts if not _resolves(part, own.step)]):
        return own.values
    values = own.values.copy()
    is_borrowed = False
    fragments = Fragments(own.with_values(np.where(own.present, own.values, nearby_mm)))
    for totals in coarse:
        numbers = totals.step.number_of(totals.times)
        edges = np.searchsorted(totals.step.number_of(own.times), np.append(numbers, numbers[-1] + 1))
        for index in np.flatnonzero(totals.present):
            steps = np.arange(edges[index], edges[index + 1])
            unread = steps[np.isnan(values[steps])]
            rest_mm = max(totals.values[index] - np.nansum(values[steps]), 0.0)
            if rest_mm == 0 or not len(unread):
                values[unread] = 0
            elif nearby_mm[unread].sum() > 0:
                values[unread] = rest_mm * nearby_mm[unread] / nearby_mm[unread].sum()
            else:
                values[unread] = rest_mm * fragments.shares(totals.months[index], fragments.column[unread], rest_mm)
                is_borrowed = True
    split = ~own.present & ~np.isnan(values)
    template = N_("{record}: where only totals are known, they are split as in the other rain records ({dates}).")
    if is_borrowed:
        template = N_(
            "{record}: where only totals are known, they are split as the rain fell at another gauge, or else in the "
            "same month of another year ({dates}). The totals are kept, but the rain of a single day is not real."
        )
    notices += notices_for_steps(own, split, "rain_totals_split", Severity.NOTE, template, record=gauge.lazy_name)
    return values


def _fill_gaps(rain: Series) -> Series:
    """Return the rain in mm with each gap taken from the year whose month is nearest to normal, scaled to normal."""
    if rain.present.all():
        return rain
    values, fragments = rain.values.copy(), Fragments(rain)
    normals = fill_missing_months(monthly_means(per_day(rain)))
    for month in np.unique(rain.months[~rain.present]):
        gaps = ~rain.present & (rain.months == month)
        total_mm = normals[month - 1] * MONTH_DAYS[month - 1]
        steps = int(np.ceil(MONTH_DAYS[month - 1])) if rain.step is Step.DAY else _STEPS_IN_A_MONTH[rain.step]
        values[gaps] = total_mm * fragments.shares(month, np.arange(steps), total_mm)[fragments.column[gaps]]
    return rain.with_values(values)


def _long_gaps(rain: Series) -> Mask:
    """Return a mask of the missing steps that make up over 15 days in a row, or within one month."""
    missing_days = rain.with_values(~rain.present * rain.days).to_pandas()
    in_month = missing_days.groupby(Step.MONTH.number_of(rain.times)).transform("sum")
    return np.asarray(~rain.present & (np.maximum(in_month, run_days(rain, ~rain.present)) > LONG_RAIN_GAP_DAYS))


def _gap_notices(rain: Series, usable: Mask) -> Iterator[Notice]:
    short = N_(
        "No gauge was read in {share}% of the rain record ({dates}). These short gaps are filled with the same days "
        "of an ordinary year, scaled to the month's mean rain."
    )
    long = N_(
        "Long gaps make up {share}% of the rain record ({dates}). They are filled with an ordinary year's rain to "
        "keep a model running, and their flows are left out of the curve."
    )
    for code, gaps, template in (("short_rain_gaps", ~rain.present & usable, short), ("long_rain_gaps", ~usable, long)):
        share_pct = 100 * float(np.average(gaps, weights=rain.days))
        severity = Severity.CAUTION if share_pct > 10 else Severity.NOTE
        yield from notices_for_steps(rain, gaps, code, severity, template, share=NumberText(share_pct, 2))


def unread_months_notices(climate: Climate, stands_alone: bool) -> list[Notice]:
    """Return a notice of the months that no year has, which is serious if the record alone gives the long term."""
    unread = climate.filled & ~climate.usable
    unknown = missing_months(monthly_means(climate.rain.with_values(np.where(unread, np.nan, 0))))
    severity = Severity.SERIOUS if stands_alone else Severity.NOTE
    return [Notice.of("rain_months_missing", severity, months=month_list_text(unknown))] if unknown else []


class Fragments:
    """The method of fragments, which borrows the wet and dry steps of the same month from another year."""

    def __init__(self, rain: Series) -> None:
        """Arrange the rain in mm as a table with a row for each month of the record and a column for each step."""
        months = Step.MONTH.number_of(rain.times)
        self._rain = rain
        row = months - months[0]
        self.column = rain.step.number_of(rain.times) - rain.step.number_of(Step.MONTH.start_of(months))
        self._table = np.full((row[-1] + 1, _STEPS_IN_A_MONTH[rain.step]), np.nan)  # a row for each month
        self._table[row, self.column] = rain.values
        self._months = (np.arange(len(self._table)) + months[0]) % 12 + 1
        if rain.step is Step.DAY:  # so that any February can stand for a leap year's
            short = (self._months == 2) & np.isnan(self._table[:, 28])
            self._table[short, 28] = self._table[short, 0]

    def shares(self, month: int, columns: Indices, total_mm: float) -> Array:
        """Return the fraction of `total_mm` for each of these steps of a month, as in the year of nearest total."""
        years = self._table[self._months == month][:, columns]
        years = years[years.sum(axis=1) > 0]
        wet = self._rain.values > 0
        if len(years):
            pattern = years[np.argmin(np.abs(np.sqrt(years.sum(axis=1)) - np.sqrt(total_mm)))]
        elif wet.any():  # consecutive readings from the nearest months with rain, starting at a wet one
            months_apart = np.abs((self._rain.months - month + 6) % 12 - 6)
            pool = self._rain.values[self._rain.present & (months_apart <= months_apart[wet].min())]
            pattern = np.resize(np.roll(pool, -int(np.argmax(pool > 0))), len(columns))
        else:
            pattern = np.ones(len(columns))
        return np.asarray(pattern / pattern.sum())
