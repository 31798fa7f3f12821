"""The study's rain gauges: their cleaned records, their weights, and the ratios between them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
import numpy as np
from ..core import N_, Array, Joined, LazyText, Message, Notice, Series, Severity, Step, spliced
from ..importing.common.reading import Kind
from ..study.climate import RainGauge
from .seasons import monthly_normals_mm, per_day
from .series_checks import drop_impossible_values

MIN_GAUGE_DISTANCE_KM = 1.0  # a gauge nearer than this does not stand for the catchment any better
MIN_COMMON_MONTHS, MIN_COMMON_MM = 6, 100.0  # a ratio of smaller totals is mostly chance


class ScaledTo(Enum):
    """The user's figures that set the amounts of satellite rain. Each value is their name."""

    NORMALS = Message("monthly normals of rain")
    ANNUAL_RAIN = Message("the mean annual rain")
    GAUGE = Message("a rain gauge's totals")


@dataclass(frozen=True, eq=False)
class Gauge:
    """A cleaned record of rain in mm, from a gauge or a satellite, and its weight in the catchment's rain."""

    lazy_name: LazyText | str
    parts: tuple[Series, ...]  # its readings, and then any months that are known only by their total
    weight: float = 1.0
    is_satellite: bool = False
    scaled_to: ScaledTo | None = None

    @property
    def name(self) -> str:
        return str(self.lazy_name)

    @cached_property
    def monthly(self) -> Series:
        """The total in mm of each month that is known."""
        return spliced([rain_totals(part, Step.MONTH) for part in reversed(self.parts)], Step.MONTH)


def rain_totals(rain: Series, step: Step) -> Series:
    """Return rain totals in mm at the same or a coarser step, scaling up any that lacks up to 10% of its days."""
    if rain.step is step:
        return rain
    rates = per_day(rain).means(step, least_share=0.9)
    return rates.with_values(rates.values * rates.days)


def gauge_names(given: Sequence[RainGauge]) -> list[str]:
    """Return the name of each rain gauge or satellite record, its own or a default, in the language now in use."""
    return [str(name) for name in lazy_names(given)]


def lazy_names(tables: Sequence[RainGauge]) -> list[LazyText | str]:
    """Return each rain source's own name, or a default such as "Rain gauge 2" that is translated when it is shown."""
    names: list[LazyText | str] = []
    for index, table in enumerate(tables):
        same_kind = [other.is_satellite is table.is_satellite for other in tables]
        if sum(same_kind) > 1:
            template = N_("Satellite rain {number}") if table.is_satellite else N_("Rain gauge {number}")
        elif table.is_satellite:
            template = N_("Satellite rain")
        else:
            template = N_("Rain gauge") if len(tables) > 1 else N_("Rain")
        names.append(table.name or Message(template, number=sum(same_kind[: index + 1])))
    return names


def prepare_gauges(tables: Sequence[RainGauge], notices: list[Notice]) -> list[Gauge]:
    """Return the gauges that have data, cleaned and with weights that add up to 1, and add notices."""
    gauges = {}
    for table, name in zip(tables, lazy_names(tables), strict=True):
        if table.data is None or table.data.normals:
            continue
        series = drop_impossible_values(table.data.series, Kind.RAIN, name, notices)
        totals = table.data.month_totals and drop_impossible_values(table.data.month_totals, Kind.RAIN, name, notices)
        if series and table.morning_readings and series.step is Step.DAY:
            series = Series(Step.DAY, series.times - np.timedelta64(1, "D"), series.values)
            notices.append(Notice.note("morning_readings_shifted", record=name))
        if parts := tuple(part for part in (series, totals) if part):
            gauges[Gauge(name, parts, weight=0, is_satellite=table.is_satellite)] = table
    # Beside a rain gauge, satellite rain has no weight unless the user gave it one, and so only fills gaps.
    has_ground = any(not table.is_satellite and table.weight != 0 for table in gauges.values())
    weighted = [gauge for gauge, table in gauges.items() if table.weight or not (has_ground and table.is_satellite)]
    weights = _normalised_weights([(gauges[gauge], gauge.lazy_name) for gauge in weighted], notices)
    weight_by_gauge = dict(zip(weighted, weights.tolist(), strict=True))
    return [replace(gauge, weight=weight_by_gauge.get(gauge, 0.0)) for gauge in gauges]


def combined_normals_mm(tables: Sequence[RainGauge], notices: list[Notice]) -> Array | None:
    """Return the weighted mean of the gauges' twelve monthly normals in mm, or None if none has any."""
    named = [(table, name) for table, name in zip(tables, lazy_names(tables), strict=True) if table.normals_mm]
    normals_mm = np.array([table.normals_mm for table, _name in named])
    return _normalised_weights(named, notices) @ normals_mm if named else None


def _normalised_weights(named: Sequence[tuple[RainGauge, LazyText | str]], notices: list[Notice]) -> Array:
    """Return the gauges' weights, which add up to 1: as given, by 1 / distance², or equal. A notice says which."""
    if len(named) < 2:
        return np.ones(len(named))
    weights = np.array([table.weight for table, _name in named], dtype=np.float64)
    distances_km = np.array([table.distance_km for table, _name in named], dtype=np.float64)
    counted = weights != 0  # a weight of 0 sets a gauge aside for filling gaps, and the others then need none
    has_no_weights = counted.any() and np.isnan(weights[counted]).all()
    code, severity = "rain_gauges_weighted", Severity.NOTE
    if weights.sum() > 0:
        template = N_("The rain gauges are combined by the weights given: {shares}.")
    elif has_no_weights and not np.isnan(distances_km[counted]).any():
        weights = np.where(counted, np.maximum(distances_km, MIN_GAUGE_DISTANCE_KM) ** -2.0, 0)
        template = N_("The rain gauges are weighted by 1 / distance²: {shares}.")
    elif has_no_weights and np.isnan(distances_km[counted]).all():
        weights = counted.astype(np.float64)
        template = N_("The rain gauges count equally: {shares}. Give weights or distances to change that.")
    else:
        weights = counted.astype(np.float64) if counted.any() else np.ones(len(named))
        code, severity = "rain_gauge_weights_incomplete", Severity.CAUTION
        template = N_(
            "The weights or distances of the rain gauges are incomplete and were not used: {shares}. "
            "Give every gauge a weight, not all of them 0, or give every gauge a distance."
        )
    weights = weights / weights.sum()
    shares = (Joined([name, f"{weight:.0%}"]) for (_table, name), weight in zip(named, weights, strict=True))
    notices.append(Notice(code, severity, Message(template, shares=Joined(shares, ", "))))
    return np.asarray(weights)


def ratio_of_normals(gauge: Gauge, other: Gauge) -> float:
    """Return the ratio of a gauge's mean rain to another's, or 1 if they have too little rain in common."""
    if (gauge.is_satellite and not gauge.weight) or (other.is_satellite and not other.weight):
        return 1.0  # satellite rain with no weight has already been scaled as far as it can be
    both_mm = np.array(gauge.monthly.to_pandas().dropna().align(other.monthly.to_pandas().dropna(), join="inner"))
    if both_mm.shape[1] < MIN_COMMON_MONTHS:  # too few months were read at both, so each one's own normals serve
        both_mm = np.array([monthly_normals_mm(gauge.monthly), monthly_normals_mm(other.monthly)])
    gauge_mm, other_mm = both_mm[:, ~np.isnan(both_mm).any(axis=0)].sum(axis=1)
    return float(gauge_mm / other_mm) if min(gauge_mm, other_mm) >= MIN_COMMON_MM else 1.0
