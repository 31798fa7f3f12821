"""Model 1 of Machhkhand: a regression for each season of whole months, on other pairs where its own are poor."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import combinations
import numpy as np
from ...core import Array, Indices, LazyText, Mask, Message, MonthText, Series, Step, format_number
from ...curves.fit import pearson_r, rmse
from ...records.seasons import fill_missing_months, monthly_means
from ..shared import UNFIT_R, log_floor_m3s

SUGGESTED_SEASONS = 4  # as in the paper
MIN_SEASON_MONTHS = 2  # of a suggested season
MAX_EXPONENT = 4.0  # beyond it, one flood outside the fitted range would swamp the whole record
MIN_PAIRS = 6


@dataclass(frozen=True)
class Seasons:
    """Seasons numbered from 0, each of which runs up to the start of the next."""

    starts: tuple[int, ...]  # months from 1 to 12, rising

    def __len__(self) -> int:
        return len(self.starts)

    def of(self, months: Indices) -> Indices:
        """Return the season's number, from 0, for each calendar month from 1 to 12."""
        return (np.searchsorted(self.starts, months, side="right") - 1) % len(self)

    def length_months(self, season: int) -> int:
        return (self.starts[(season + 1) % len(self)] - self.starts[season] - 1) % 12 + 1

    def name(self, season: int) -> LazyText:
        """Return the months of a season, such as "March to May"."""
        first, length = self.starts[season], self.length_months(season)
        if length == 1:
            return MonthText(first)
        return Message("{first} to {last}", first=MonthText(first), last=MonthText((first + length - 2) % 12 + 1))

    def earlier(self, flows: Series, season: int, other: int) -> Array:
        """Return, for each step of `season`, the flow in m3/s at the same point of the previous `other` season.

        The values at the steps of the remaining seasons have no meaning.
        """
        import pandas as pd

        dates = pd.DatetimeIndex(flows.times)
        now = Step.MONTH.number_of(flows.times) + (dates.day.values - 1 + flows.days / 2) / dates.days_in_month.values
        into = (now - (self.starts[season] - 1)) % 12  # like `now`, `began` and `then`, it is in months
        began = now - into - (self.starts[season] - self.starts[other]) % 12
        then = began + into * self.length_months(other) / self.length_months(season)
        then_month = np.floor(then).astype(np.int64)
        first_day, next_first = Step.MONTH.start_of(then_month), Step.MONTH.start_of(then_month + 1)
        days_in = ((then - then_month) * (next_first - first_day).astype(float)).astype(np.int64)
        return flows.at(first_day + days_in.astype("timedelta64[D]"))


def suggested_seasons(flows: Series) -> Seasons:
    """Return the four seasons of two months or more within which the log monthly mean flows vary least."""
    means = fill_missing_months(monthly_means(flows))
    logs = np.log(means + log_floor_m3s(means))

    def within_sum_of_squares(seasons: Seasons) -> float:
        """Return the sum of squares of the log monthly mean flows about the means of their seasons."""
        member = seasons.of(np.arange(1, 13))
        return float(np.sum((logs - (np.bincount(member, logs) / np.bincount(member))[member]) ** 2))

    candidates = (Seasons(starts) for starts in combinations(range(1, 13), SUGGESTED_SEASONS))
    allowed = (split for split in candidates if min(map(split.length_months, range(len(split)))) >= MIN_SEASON_MONTHS)
    return min(allowed, key=within_sum_of_squares)


@dataclass(frozen=True)
class Line:
    """The line Y = intercept + slope X, cut off at zero. Called with flows X, it returns Y, both in m3/s."""

    intercept_m3s: float
    slope: float

    def __call__(self, x_m3s: Array) -> Array:
        """Return the record's flow in m3/s, never below zero, for each flow at the neighbouring gauge."""
        return np.maximum(self.intercept_m3s + self.slope * x_m3s, 0)

    def __str__(self) -> str:
        """Return the equation as text, such as "Y = 0.2 + 1.5 X"."""
        return f"Y = {format_number(self.intercept_m3s)} + {format_number(self.slope)} X"


@dataclass(frozen=True)
class PowerLaw:
    """The power law Y = factor X^exponent. Called with flows X, it returns Y, both in m3/s."""

    factor: float
    exponent: float

    def __call__(self, x_m3s: Array) -> Array:
        """Return the record's flow in m3/s for each flow at the neighbouring gauge."""
        return self.factor * x_m3s**self.exponent

    def __str__(self) -> str:
        """Return the equation as text, such as "Y = 0.8 X^1.1"."""
        return f"Y = {format_number(self.factor)} X^{format_number(self.exponent)}"


def fit_line(x_m3s: Array, y_m3s: Array) -> Line:
    """Return the least-squares line of Y on X. It is level where Y falls with X, so that a flood cannot dry it up."""
    slope = max(_slope(x_m3s, y_m3s), 0.0)
    return Line(float(y_m3s.mean() - slope * x_m3s.mean()), slope)


def fit_power_law(x_m3s: Array, y_m3s: Array) -> PowerLaw | None:
    """Return the power law of Y on X, or None unless its exponent is above 0 and at most `MAX_EXPONENT`.

    The exponent comes from least squares on the logs of the flows above zero, and the factor keeps the mean of Y.
    """
    wet = (x_m3s > 0) & (y_m3s > 0)
    exponent = _slope(np.log(x_m3s[wet]), np.log(y_m3s[wet])) if wet.sum() >= 3 else 0.0
    return PowerLaw(float(y_m3s.sum() / np.sum(x_m3s**exponent)), exponent) if 0 < exponent <= MAX_EXPONENT else None


def _slope(x: Array, y: Array) -> float:
    """Return the least-squares slope of y on x, cov(x, y) / var(x), or 0 if either is constant.

    SciPy's `linregress` measured ten times slower on 400 pairs, and takes 0.45 s to load.
    """
    return float(np.mean((x - x.mean()) * (y - y.mean())) / x.var()) if np.ptp(x) and np.ptp(y) else 0.0


@dataclass(eq=False)
class Gauges:
    """The record Y, which has gaps, and the reference X, both in m3/s as gauged and on the same steps."""

    y: Series  # without the impossible values
    x: Series
    seasons: Seasons
    upstream: bool  # Y can never exceed X

    def __post_init__(self) -> None:
        self.paired = self.y.present & self.x.present
        self.season = self.seasons.of(self.x.months)  # of each step, numbered from 0
        wettest = self.seasons.of(np.arange(1, 13))[np.nanargmax(monthly_means(self.x))]
        self.year = self.x.years(self.seasons.starts[wettest])  # a water year begins with the wettest season

    @cached_property
    def x_of_other_seasons(self) -> list[dict[int, Array]]:
        """For each season, by each other season's number, the neighbour's flow in m3/s then, for every time step."""
        every = range(len(self.seasons))
        return [{other: self.seasons.earlier(self.x, own, other) for other in every if other != own} for own in every]

    def cap_at_downstream_flow(self, y_m3s: Array) -> Array:
        """Return the predicted flows in m3/s, capped at the neighbouring gauge's if the record lies upstream."""
        return np.fmin(y_m3s, np.where(np.isnan(y_m3s), np.nan, self.x.values)) if self.upstream else y_m3s


class Basis(Enum):
    """The pairs on which a season's regression rests."""

    OWN = auto()
    OTHER_SEASON = auto()
    LEADING_PART = auto()  # the paper's option 1
    UNFIT = auto()  # the paper's option 2: all its own pairs, for want of better
    WHOLE_YEAR = auto()  # the season has too few of its own


class PairSelection:
    """The pairs selected for a regression: a mask of steps, and the reference flows `x_m3s` at every step."""

    def __init__(self, gauges: Gauges, basis: Basis, used: Mask, x_m3s: Array, other_season: int | None = None) -> None:
        self.basis, self.used, self.x_m3s, self.other_season = basis, used, x_m3s, other_season
        self.r = pearson_r(x_m3s[used], gauges.y.values[used]) if used.sum() >= MIN_PAIRS else np.nan


class SeasonFit:
    """One season's regression on the `known` steps: a line or a power law, whichever has the lower RMS error."""

    def __init__(self, gauges: Gauges, known: Mask, season: int) -> None:
        """Choose one season's pairs of flows among the `known` steps, and fit the better of a line and a power law."""
        self.name = gauges.seasons.name(season)
        self.steps = gauges.season == season
        own = PairSelection(gauges, Basis.OWN, known & self.steps, gauges.x.values)
        self.own_r = own.r
        if own.used.sum() < MIN_PAIRS:
            self.choice = PairSelection(gauges, Basis.WHOLE_YEAR, known, own.x_m3s)
        elif self.own_r >= UNFIT_R:
            self.choice = own
        else:
            self.choice = _better_pairs(gauges, own, season)
        x, y = self.choice.x_m3s[self.choice.used], gauges.y.values[self.choice.used]
        line, power = fit_line(x, y), fit_power_law(x, y)
        self.line_rmse_m3s = rmse(y, line(x))
        self.power_rmse_m3s = rmse(y, power(x)) if power else np.nan
        self.relation = power if power and self.power_rmse_m3s < self.line_rmse_m3s else line


class SeasonalModel:
    """Model 1, fitted to the pairs that `known` marks, with its prediction `y_m3s` for every step."""

    def __init__(self, gauges: Gauges, known: Mask) -> None:
        """Fit each season's regression to the `known` steps, and predict the record's flow in m3/s at every step."""
        self.fits = [SeasonFit(gauges, known, season) for season in range(len(gauges.seasons))]
        predicted = np.empty(len(gauges.x))
        for fit in self.fits:
            predicted[fit.steps] = fit.relation(fit.choice.x_m3s[fit.steps])
        self.y_m3s = gauges.cap_at_downstream_flow(predicted)


def _better_pairs(gauges: Gauges, own: PairSelection, season: int) -> PairSelection:
    """Return other pairs whose r is 0.4 or more or, if there are none, the season's own, marked as unfit.

    The neighbour's earlier seasons are tried first, and then ever shorter runs of the first years.
    """
    others = gauges.x_of_other_seasons[season].items()
    earlier = (PairSelection(gauges, Basis.OTHER_SEASON, own.used & ~np.isnan(x), x, other) for other, x in others)
    if acceptable := [pairs for pairs in earlier if pairs.r >= UNFIT_R]:
        return max(acceptable, key=lambda pairs: pairs.r)
    for end in np.unique(gauges.year[own.used])[::-1]:
        first_years = PairSelection(gauges, Basis.LEADING_PART, own.used & (gauges.year < end), own.x_m3s)
        if first_years.r >= UNFIT_R:
            return first_years
    return PairSelection(gauges, Basis.UNFIT, own.used, own.x_m3s)
