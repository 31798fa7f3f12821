"""Time series at a daily, ten-day or monthly step, or of spot readings."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, reduce
from typing import TYPE_CHECKING, Self
import numpy as np
from ..runtime.language import N_
from .arrays import Array, Indices, Mask, Times
from .lazy_text import Message

if TYPE_CHECKING:
    import pandas as pd


class Step(StrEnum):
    """The time step of a series: three regular steps from the finest to the coarsest, and spot readings."""

    DAY = "day"
    TEN_DAY = "ten-day"  # days 1 to 10, 11 to 20, and the rest of the month
    MONTH = "month"
    SPOT = "spot"

    @property
    def label(self) -> Message:
        names = {Step.DAY: N_("daily"), Step.TEN_DAY: N_("ten-day"), Step.MONTH: N_("monthly"), Step.SPOT: N_("spot")}
        return Message(names[self])

    def number_of(self, times: Times) -> Indices:
        """Return the number of the step in which each time falls, counted from the start of 1970."""
        days = times.astype("datetime64[D]")  # pandas periods cannot serve, since it has no ten-day period
        if self in (Step.DAY, Step.SPOT):
            return days.astype(np.int64)
        months = days.astype("datetime64[M]")
        if self is Step.MONTH:
            return months.astype(np.int64)
        third: Indices = np.minimum((days - months).astype(np.int64) // 10, 2)
        return 3 * months.astype(np.int64) + third

    def start_of(self, numbers: Indices) -> Times:
        """Return the date of the first day of each step, given its number counted from the start of 1970."""
        if self in (Step.DAY, Step.SPOT):
            return numbers.astype("datetime64[D]")
        if self is Step.MONTH:
            return numbers.astype("datetime64[M]").astype("datetime64[D]")
        return Step.DAY.start_of(Step.MONTH.start_of(numbers // 3).astype(np.int64) + 10 * (numbers % 3))


def coarsest(*steps: Step) -> Step:
    return max(steps, key=list(Step).index)


@dataclass(frozen=True, eq=False)
class Series:
    """An immutable time series: rain or evaporation in mm per step, flow in m3/s, stage in m or temperature in °C.

    A regular series holds every step from its first to its last, dated by the step's first day, with NaN where a
    value is missing. A spot series holds its readings in order of time, to the minute. Build one with `Series.of`.
    """

    step: Step
    times: Times
    values: Array

    def __post_init__(self) -> None:
        self.times.flags.writeable = self.values.flags.writeable = False

    @classmethod
    def of(cls, step: Step, times: Times, values: Array) -> Self:
        """Return the values as a series, sorted and with NaN in the gaps. A regular step may occur only once."""
        values = np.asarray(values, dtype=np.float64)
        if step is Step.SPOT:
            order = np.argsort(times, kind="stable")
            return cls(step, times[order].astype("datetime64[m]"), values[order])
        numbers = step.number_of(times)
        if len(np.unique(numbers)) < len(numbers):
            raise ValueError("a step occurs more than once")
        every = np.arange(numbers.min(), numbers.max() + 1) if len(numbers) else numbers
        spread = np.full(len(every), np.nan)
        spread[numbers - every[:1]] = values
        return cls(step, step.start_of(every), spread)

    def to_pandas(self) -> "pd.Series[float]":
        """Return the values as a pandas series, with an index in seconds so that it reaches any year."""
        import pandas as pd  # only now, so that the first window opens quickly

        return pd.Series(self.values, pd.DatetimeIndex(self.times.astype("datetime64[s]"), name="date"))

    def __len__(self) -> int:
        return len(self.values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Series) or self.step is not other.step:
            return False
        return np.array_equal(self.times, other.times) and np.array_equal(self.values, other.values, equal_nan=True)

    @cached_property
    def present(self) -> Mask:
        """A mask of the steps that have a value."""
        return ~np.isnan(self.values)

    @cached_property
    def days(self) -> Array:
        """The length of each step, in days."""
        numbers = self.step.number_of(self.times)
        return (self.step.start_of(numbers + 1) - self.step.start_of(numbers)).astype(np.float64)

    @cached_property
    def _month_numbers(self) -> Indices:
        return Step.MONTH.number_of(self.times)

    @cached_property
    def months(self) -> Indices:
        """The calendar month of each step, from 1 to 12."""
        return self._month_numbers % 12 + 1

    def years(self, first_month: int = 1) -> Indices:
        """Return the calendar year in which each step's water year begins."""
        return 1970 + self._month_numbers // 12 - (self.months < first_month)

    def mean(self) -> float:
        """Return the mean of the values that are present, each weighted by the length of its step."""
        return float(np.average(self.values[self.present], weights=self.days[self.present]))

    def with_values(self, values: Array) -> Self:
        other = type(self)(self.step, self.times, np.array(values, dtype=np.float64))
        vars(other).update({key: vars(self)[key] for key in ("days", "_month_numbers", "months") if key in vars(self)})
        return other

    def index_of(self, times: Times) -> Indices:
        """Return the position of the step in which each time falls, or -1 outside this regular series."""
        index = self.step.number_of(times) - self.step.number_of(self.times[:1])
        return np.where((index >= 0) & (index < len(self)), index, -1)

    def at(self, times: Times) -> Array:
        """Return the value of the step in which each time falls, or NaN outside this regular series."""
        index = self.index_of(times)
        return np.where(index >= 0, self.values[index], np.nan)

    def grouped_by(self, groups: Indices) -> "pd.DataFrame":
        """Return a row for each group of steps: the `days` that have a value, their `total` and their `mean`."""
        import pandas as pd

        days = self.present * self.days
        steps = pd.DataFrame({"days": days, "total": self.values, "mean": self.values * days}, groups)
        sums = steps.groupby(level=0).sum()
        sums["mean"] /= sums["days"]  # NaN where no day has a value
        return sums

    def totals(self, step: Step) -> "Series":
        """Return the sums over a step no finer than this one. A step with any part missing is missing."""
        return self._resampled(step, "total", 1)

    def means(self, step: Step, least_share: float = 0.8) -> "Series":
        """Return the means over a step no finer than this one, missing where too few of its days have values."""
        return self._resampled(step, "mean", least_share)

    def _resampled(self, step: Step, column: str, least_share: float) -> "Series":
        """Return the "total" or "mean" over each coarser step, NaN where under `least_share` of its days have data."""
        if step is self.step:
            return self
        table = self.grouped_by(step.number_of(self.times))
        coarse = Series.of(step, step.start_of(table.index.to_numpy()), table[column].to_numpy())
        covered_share = table["days"].to_numpy() / coarse.days
        return coarse.with_values(np.where(covered_share >= least_share, coarse.values, np.nan))


def empty_series_over(parts: Sequence[Series], step: Step) -> Series:
    """Return a series of NaN at this step, from the first day of these series to the last."""
    first = min(part.times[0] for part in parts)
    last = max(part.times[-1] + np.timedelta64(int(part.days[-1]) - 1, "D") for part in parts)
    start, end = step.number_of(np.array([first, last]))
    return Series(step, step.start_of(np.arange(start, end + 1)), np.full(end + 1 - start, np.nan))


def spliced(parts: Sequence[Series], step: Step) -> Series:
    """Return a series that has, at each step, the value of the first of these that has one. None may be finer."""
    grid = empty_series_over(parts, step)
    aligned = (grid.with_values(part.at(grid.times)).to_pandas() for part in parts)
    return grid.with_values(np.asarray(reduce(lambda first, other: first.fillna(other), aligned)))


def at_dated_step(series: Series | None, step: Step | None) -> Series | None:
    """Return the series averaged to `step` if that is coarser, else unchanged; None if either argument is None."""
    if series is None or step is None:
        return None
    return series if coarsest(series.step, step) is series.step else series.means(step)
