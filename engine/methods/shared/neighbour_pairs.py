"""The flows measured here, paired with the neighbouring gauge's of the same dates, and their chart and warnings."""

from collections.abc import Iterator
import numpy as np
from ...core import FLOW, Array, Axis, Chart, Mask, Message, Notice, Series, Severity, Style, Trace, _, coarsest
from ...curves.duration import DurationCurve
from ...curves.fit import pearson_r
from ...importing.common.reading import Kind
from ...records.records import DAYS_BETWEEN_INDEPENDENT_FLOWS
from ...records.series_checks import drop_impossible_values
from ...study import Donor, FlowRecord, Study
from . import needs
from .observations import log_floor_m3s

GOOD_R, UNFIT_R = 0.7, 0.4  # both limits on a correlation are rules of thumb
ENOUGH_VISITS = 5  # from here on, the stream's own flows say more than its area does


class Pairs:
    """The site's gaugings and recorded flows, paired with the donor's flows of the same dates, in m3/s.

    A gauging is paired with the donor's step in which it falls. Two records are paired at the coarser of their steps.
    A pair's `weight` is the share of one independent measurement that it counts for.
    """

    def __init__(self, donor: Series, gaugings: Series | None, flow: Series | None) -> None:
        parts = [np.empty((4, 0))]
        if gaugings:
            ones = np.ones(len(gaugings))
            parts.append(np.array([gaugings.values, donor.at(gaugings.times), ones, ones]))
        if flow:
            site, other = align_records(flow, donor)
            weight = np.minimum(site.days / DAYS_BETWEEN_INDEPENDENT_FLOWS, 1)
            parts.append(np.array([site.values, other.values, np.zeros(len(site)), weight]))
        table = np.concatenate(parts, axis=1)
        self.site_m3s, self.donor_m3s, is_gauging, self.weight = table[:, np.all(table[:2] >= 0, axis=0)]
        self.is_gauging: Mask = is_gauging > 0
        logs = (np.log(flows + log_floor_m3s(flows)) for flows in (self.site_m3s, self.donor_m3s))
        self.log_r = pearson_r(*logs) if self else np.nan  # of the flows plus 2% of their means; NaN if undefined

    def __len__(self) -> int:
        return len(self.site_m3s)


def cleaned_record(source: FlowRecord | Donor | None) -> Series | None:
    """Return a source's flows in m3/s, as gauged and without impossible values, or None if it has no data."""
    return drop_impossible_values(source.data.series, Kind.FLOW, "", []) if source and source.data else None


def study_pairs(study: Study) -> Pairs | None:
    """Return the flows at the intake paired by date with the neighbouring gauge's, in m3/s, or None without one."""
    if (donor := cleaned_record(study.donor)) is None:
        return None
    gaugings = flow = None
    if study.gaugings and (spot := study.gaugings.series):
        gaugings = spot.with_values(spot.values * study.site.to_intake(study.gaugings.area_km2))
    if study.flow_record and (record := cleaned_record(study.flow_record)):
        flow = record.with_values(record.values * study.site.to_intake(study.flow_record.area_km2))
    return Pairs(donor, gaugings, flow)


def align_records(first: Series, second: Series) -> tuple[Series, Series]:
    """Return both records at the coarser of their steps, from the first date of either to the last."""
    step = coarsest(first.step, second.step)
    left, right = first.means(step).to_pandas().align(second.means(step).to_pandas())
    times = left.index.to_numpy()
    return Series.of(step, times, np.asarray(left)), Series.of(step, times, np.asarray(right))


def needs_long_donor(study: Study) -> Message | None:
    """Return what to add if the neighbouring gauge's record has too few flows to rank, or else None."""
    donor = cleaned_record(study.donor)
    if needs.donor_record(study) or (donor and donor.present.sum() >= needs.MIN_CURVE_VALUES):
        return None
    return Message("at least {count} usable flows in the neighbouring gauge's record", count=needs.MIN_CURVE_VALUES)


def correlation_notices(r: float) -> Iterator[Notice]:
    """Yield a warning if the correlation r with the neighbouring gauge is under 0.7, and a serious one under 0.4."""
    if r < GOOD_R:
        yield Notice.of(
            "poor_neighbour_correlation", Severity.SERIOUS if r < UNFIT_R else Severity.CAUTION, r=r, good=GOOD_R
        )


def dissimilarity_notices(study: Study, donor: Series) -> Iterator[Notice]:
    """Yield warnings where the two rivers may differ: a dry donor, or snow or a lake on this stream."""
    if dry_pct := DurationCurve.of(donor.values).dry_pct:
        yield Notice.caution("neighbour_dries_up", share=dry_pct)
    if study.site.snow_fed:
        yield Notice.caution("neighbour_may_lack_snow")
    if study.site.large_lakes:
        yield Notice.caution("neighbour_may_lack_lake")


def scatter_chart(pairs: Pairs, method: str, donor_m3s: Array, site_m3s: Array) -> Chart:
    """Return the chart of the paired flows, with their correlation and the method's line through the given flows."""
    kinds = ((_("Flow record"), ~pairs.is_gauging), (_("Gaugings"), pairs.is_gauging))
    x, y = pairs.donor_m3s, pairs.site_m3s
    points = [Trace(name, x[mask], y[mask], Style.POINTS) for name, mask in kinds if mask.any()]
    log = bool(min(x.min(), y.min(), site_m3s.min()) > 0)
    caption = _("The flows are too few, or too much alike, to have a correlation.")
    if not np.isnan(pairs.log_r):
        caption = _(
            "The correlation of the logarithms is r = {r:.2f}, from {count:,} pairs of flows. At 1 the two rivers "
            "rise and fall exactly together; under {good} the neighbour is a poor guide."
        ).format(r=pairs.log_r, count=len(pairs), good=GOOD_R)
    axes = Axis(_("Flow at the neighbouring gauge"), FLOW, log=log), Axis(_("Flow at the intake"), FLOW, log=log)
    return Chart(_("This stream against its neighbour"), *axes, (*points, Trace(method, donor_m3s, site_m3s)), caption)
