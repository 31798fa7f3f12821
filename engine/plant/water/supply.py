"""The stream's flow, the part that is reserved for the environment and other users, and the available flow."""

from dataclasses import dataclass, replace
from functools import cached_property
import numpy as np
from ...core import DAYS_PER_YEAR, MONTH_DAYS, Array, Indices, InputError, Message, Series, Step
from ...curves.duration import EXCEEDANCE_PCT, UNEVEN_SEASONS_SHARE, DurationCurve, equal_time_flows_m3s
from ...records.seasons import monthly_means
from ...study.plant import Plant

MONTH_SHARES = MONTH_DAYS / MONTH_DAYS.sum()
SEASONAL_SAMPLE_SIZE = 180


@dataclass(frozen=True, eq=False)
class Hydrology:
    """The stream's flows, as the plant's design needs them."""

    curve: DurationCurve
    flows: Series | None = None  # used in place of the curve where there are any
    likely_curves: Array | None = None  # equally likely duration curves, one in each row
    first_month: int = 1  # of the water year
    mean_m3s: float | None = None  # the method's own, which counts the floods beyond the curve's end
    dated_step: Step | None = Step.DAY  # the finest at which the dates of `flows` are real; None in synthetic years
    warmest_air_c: float | None = None  # the mean air temperature of the warmest month, or else of the year
    air_height_m: float | None = None  # at which that temperature holds
    rests_on_site_flows: bool = True  # measured or known on this stream, which may already lack what others take
    weir_width_m: float | None = None
    flood_wall_m: float | None = None  # the height of the walls above the weir's crest

    @property
    def is_synthetic(self) -> bool:
        """Whether the flows are those of synthetic years, and not of a record or of one typical year."""
        return self.dated_step is None and len(self.flows or ()) > 366


@dataclass(frozen=True, eq=False)
class WeightedFlows:
    """Flows, each with the share of all time for which it stands, and its month from 0 to 11."""

    flow_m3s: Array
    shares: Array
    months: Indices

    def exceeded(self, values: Array, exceedance_pct: Array = EXCEEDANCE_PCT) -> Array:
        """Return the duration curve of values that go with these flows: the value at each exceedance, in their unit."""
        # Equal values have unequal shares, so their order counts: neither rounding nor the machine may decide it.
        shares = self.shares[np.argsort(values.round(9), kind="stable")]
        return np.asarray(np.interp(1 - exceedance_pct / 100, np.cumsum(shares) - shares / 2, np.sort(values)))

    def by_month(self, values: Array) -> Array:
        """Return twelve time-weighted monthly means of values that go with these flows, NaN for a month with none."""
        shares = np.bincount(self.months, self.shares, 12)
        sums = np.bincount(self.months, self.shares * values, 12)
        return np.asarray(np.divide(sums, shares, out=np.full(12, np.nan), where=shares > 0))

    def month_totals(self, daily_values: Array) -> Array:
        """Return the twelve monthly totals in a mean year of a daily amount at each flow, scaled to the year's total.

        They would otherwise miss it slightly, where leap days or gaps put some months in the flows more than others.
        """
        totals = self.by_month(daily_values) * MONTH_DAYS
        if totals.sum() > 0:
            totals = totals * DAYS_PER_YEAR * (daily_values @ self.shares) / totals.sum()
        return np.asarray(totals)

    def balanced_by_month(self) -> "WeightedFlows":
        """Return the flows with each month weighted by its length, if uneven coverage would bias the mean flow."""
        balanced_m3s = self.by_month(self.flow_m3s) @ MONTH_SHARES
        if not abs(self.flow_m3s @ self.shares - balanced_m3s) > UNEVEN_SEASONS_SHARE * balanced_m3s:
            return self
        return replace(self, shares=self.shares * (MONTH_SHARES / np.bincount(self.months, self.shares))[self.months])

    def condensed(self, count: int, keep_months: bool) -> "WeightedFlows":
        """Return about `count` weighted flows with the same distribution, within each month if `keep_months`."""
        groups = self.months if keep_months else np.zeros_like(self.months)
        months = np.unique(groups)
        masks = groups == months[:, None]
        parts = [_condense(self.flow_m3s[mask], self.shares[mask], count // len(months)) for mask in masks]
        flows, shares = zip(*parts, strict=True)
        return WeightedFlows(np.concatenate(flows), np.concatenate(shares), np.repeat(months, list(map(len, flows))))


def _condense(flows_m3s: Array, shares: Array, count: int) -> tuple[Array, Array]:
    """Return flows in m3/s and their shares of time: 0 for the dry time, and the means of equal parts of the rest."""
    wet = np.flatnonzero(flows_m3s > 0)
    if not len(wet):
        return np.zeros(1), shares.sum(keepdims=True)
    rising = wet[np.argsort(flows_m3s[wet])]
    times, volumes = np.zeros((2, len(rising) + 1))  # np.r_ is too slow for a drag, which may come here 36 times.
    times[1:] = shares[rising].cumsum()
    volumes[1:] = (shares * flows_m3s)[rising].cumsum()
    part_share = times[-1] / count
    edge_volumes = np.interp(part_share * np.arange(count + 1), times, volumes)
    means_m3s, part_shares = np.zeros(count + 1), np.full(count + 1, part_share)
    means_m3s[1:] = (edge_volumes[1:] - edge_volumes[:-1]) / part_share
    part_shares[0] = shares[flows_m3s <= 0].sum()
    return means_m3s, part_shares


@dataclass(frozen=True, eq=False)
class Supply:
    """A stream's flows, and the flows that the plant must leave."""

    hydrology: Hydrology
    residual_m3s: Array  # the environmental flow, by month
    abstraction_m3s: Array  # by month, of other users, unless the flows already lack it

    @property
    def reserved_m3s(self) -> Array:
        """The environmental flow plus the other users' abstraction, by month."""
        return self.residual_m3s + self.abstraction_m3s

    @property
    def mean_residual_m3s(self) -> float:
        return _annual_mean(self.residual_m3s)

    @property
    def mean_reserved_m3s(self) -> float:
        """The environmental flow plus the other users' abstraction, averaged over the year."""
        return _annual_mean(self.reserved_m3s)

    @property
    def seasonal(self) -> bool:
        """Whether the environmental flow plus the other users' abstraction differs between months."""
        return bool(np.ptp(self.reserved_m3s) > 0)

    @cached_property
    def stream(self) -> WeightedFlows:
        """The stream's flows in m3/s, with their shares of time and months. A curve's occur in every month alike."""
        if flows := self.hydrology.flows:
            days, months = flows.days[flows.present], flows.months[flows.present] - 1
            return WeightedFlows(flows.values[flows.present], days / days.sum(), months).balanced_by_month()
        sample_m3s = equal_time_flows_m3s(self.hydrology.curve.flow_m3s)
        months = np.repeat(np.arange(12), len(sample_m3s))
        return WeightedFlows(np.tile(sample_m3s, 12), MONTH_SHARES[months] / len(sample_m3s), months)

    @cached_property
    def available(self) -> WeightedFlows:
        """The stream's flows less the environmental flow and abstraction, in m3/s, with shares of time and months."""
        return replace(self.stream, flow_m3s=self.available_m3s(self.stream.flow_m3s, self.stream.months))

    def available_m3s(self, stream_m3s: Array, months: Indices) -> Array:
        """Return these stream flows less the environmental flow and abstraction of their months (0 to 11), or 0."""
        return np.maximum(stream_m3s - self.reserved_m3s[months], 0)

    def available_on_curves(self, curves_m3s: Array, by_season: bool) -> WeightedFlows:
        """Return a row of time-weighted flows left for the plant, in m3/s, for each duration curve.

        With `by_season`, each month keeps the exceedances that it has in the stream's own flows.
        """
        if not by_season:
            flows_m3s = equal_time_flows_m3s(curves_m3s)
            months = np.zeros(flows_m3s.shape[1], np.int64)
            return WeightedFlows(self.available_m3s(flows_m3s, months), np.full(len(months), 1 / len(months)), months)
        stream, falling = self.stream, np.argsort(-self.stream.flow_m3s, kind="stable")
        exceedance = np.empty(len(falling))
        exceedance[falling] = np.cumsum(stream.shares[falling]) - stream.shares[falling] / 2
        # The exceedances are condensed as if they were flows, and then looked up on each curve.
        sample = replace(stream, flow_m3s=100 * exceedance).condensed(SEASONAL_SAMPLE_SIZE, keep_months=True)
        columns = np.clip(np.rint(sample.flow_m3s).astype(np.int64), 1, len(EXCEEDANCE_PCT)) - 1
        return replace(sample, flow_m3s=self.available_m3s(curves_m3s[:, columns], sample.months))


def _annual_mean(values: Array) -> float:
    return float(values @ MONTH_SHARES if np.ptp(values) else values[0])


def build_supply(settings: Plant, hydrology: Hydrology) -> Supply:
    """Return the stream's flows with the environmental flow and the abstraction that the settings give."""
    residual_m3s = np.array(settings.residual_monthly_m3s or [_environmental_flow_m3s(settings, hydrology)] * 12)
    is_in_flows = settings.abstraction_in_flows and hydrology.rests_on_site_flows
    abstraction_m3s = None if is_in_flows else settings.abstraction_monthly_m3s
    return Supply(hydrology, residual_m3s, np.array(abstraction_m3s or [0.0] * 12))


def _environmental_flow_m3s(settings: Plant, hydrology: Hydrology) -> float:
    """Return the constant environmental flow, in m3/s: by the user's rule, or as given, or else 0."""
    share = settings.residual_share_pct / 100
    if settings.residual_rule == "q95":
        return hydrology.curve.at(95)
    if settings.residual_rule == "mean":
        flows = hydrology.flows or equal_time_flows_m3s(hydrology.curve.flow_m3s)
        return share * (hydrology.mean_m3s or float(flows.mean()))
    if settings.residual_rule == "driest-month":
        if not hydrology.flows:
            message = Message("This method gives only a curve, so the driest month is not known. Choose another rule.")
            raise InputError(message, "plant.residual_rule")
        return share * float(np.nanmin(monthly_means(hydrology.flows)))
    return settings.residual_flow_m3s or 0.0
