"""MOVE.1: a neighbour's long record, transformed to the mean and variance of the flows measured here."""

from collections.abc import Iterator
import numpy as np
from ..core import N_, Array, Message, Notice, Progress, Series, Severity, Step, coarsest, spliced
from ..curves.duration import DurationCurve
from ..records.records import DAYS_BETWEEN_INDEPENDENT_FLOWS, Records
from ..study import Study
from .shared import FlowEstimate, Input, Method, Parameter, calibration_inputs, log_floor_m3s, needs, neighbour_pairs
from .shared.neighbour_pairs import ENOUGH_VISITS, GOOD_R, Pairs, scatter_chart

# These limits are judgements.
MIN_PAIRS, FEW_PAIRS = 3, 10
MIN_SPAN_PCT = 50
USUAL_SLOPES, MAX_SLOPE = (0.4, 2.5), 10


class Move1:
    """The line y = mean(y) + slope (x - mean(x)) between the logs of two rivers' flows in m3/s, each plus its floor.

    The slope is sd(y) / sd(x) of the weighted pairs, unless one is given. Above their highest x it is at most 1: a
    steeper line, fitted to low flows, would raise the neighbour's floods to a power that nothing measured supports.
    Source: Hirsch (1982), Water Resour. Res. 18(4).
    """

    def __init__(self, pairs: Pairs, slope: float | None = None) -> None:
        """Fit the line between the logs of the paired flows by their weighted means and standard deviations."""
        self.site_floor_m3s, self.donor_floor_m3s = log_floor_m3s(pairs.site_m3s), log_floor_m3s(pairs.donor_m3s)
        logs = np.log([pairs.site_m3s + self.site_floor_m3s, pairs.donor_m3s + self.donor_floor_m3s])
        means = np.average(logs, axis=1, weights=pairs.weight)
        site_sd, donor_sd = np.sqrt(np.average((logs - means[:, None]) ** 2, axis=1, weights=pairs.weight))
        self.site_mean, self.donor_mean = means
        self.slope = slope or float(site_sd / donor_sd)
        self.donor_highest = float(logs[1].max())

    def __call__(self, donor_m3s: Array) -> Array:
        """Return the site's flow for each of the neighbour's flows, in m3/s."""
        donor_logs = np.log(donor_m3s + self.donor_floor_m3s)
        beyond = np.maximum(donor_logs - self.donor_highest, 0)
        logs = self.site_mean + self.slope * (donor_logs - beyond - self.donor_mean) + min(self.slope, 1) * beyond
        flows: Array = np.exp(logs) - self.site_floor_m3s
        return np.where(flows < 1e-9 * self.site_floor_m3s, 0.0, flows)  # rounding must not wet a dry day


def _needs_overlap(study: Study) -> Message | None:
    """Return what to add if the paired flows are too few or too uniform for a line, or else None."""
    pairs = neighbour_pairs.study_pairs(study)
    if pairs is None or needs.site_flows(study):
        return None
    if len(pairs) < MIN_PAIRS:
        template = N_("at least {minimum} flows measured on dates that the neighbouring gauge covers (it has {count})")
        return Message(template, minimum=MIN_PAIRS, count=len(pairs))
    if np.isnan(pairs.log_r) or Move1(pairs).slope > MAX_SLOPE:
        return Message("flows measured at both high and low water, here and at the neighbouring gauge alike")
    return None


def _suits(study: Study) -> bool:
    pairs = neighbour_pairs.study_pairs(study)
    return pairs is not None and pairs.weight.sum() >= ENOUGH_VISITS and pairs.log_r >= GOOD_R


def _notices(pairs: Pairs, donor: Series, slope: float) -> Iterator[Notice]:
    """Yield warnings where the pairs are few, narrow in range or poorly correlated, or the line's slope is unusual."""
    yield from neighbour_pairs.correlation_notices(pairs.log_r)
    if pairs.weight.sum() < FEW_PAIRS:
        severity = Severity.SERIOUS if pairs.weight.sum() < ENOUGH_VISITS else Severity.CAUTION
        yield Notice.of("few_paired_flows", severity, count=FEW_PAIRS, days=DAYS_BETWEEN_INDEPENDENT_FLOWS)
    span_pct = np.ptp(DurationCurve.of(donor.values).exceedance_pct_at(pairs.donor_m3s))
    if span_pct < MIN_SPAN_PCT:
        yield Notice.caution("paired_flows_narrow_range", share=span_pct)
    if not USUAL_SLOPES[0] <= slope <= USUAL_SLOPES[1]:
        yield Notice.serious("unusual_move1_slope", slope=slope)
    if pairs.is_gauging.any() and donor.step is not Step.DAY:
        yield Notice.caution("gaugings_compared_with_neighbour_means", step=donor.step.label)


def run(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the neighbour's record transformed to this stream by MOVE.1."""
    donor = records.donor
    assert donor
    pairs = Pairs(donor, records.gaugings, records.flow)
    line = Move1(pairs, study.method.parameters.get("slope"))
    modelled = donor.with_values(line(donor.values))
    flows = modelled  # the record's own flows take their place, unless its step is the coarser
    if records.flow and coarsest(records.flow.step, donor.step) is donor.step:
        flows = spliced([records.flow.means(donor.step), modelled], donor.step)
    line_m3s = np.unique(np.quantile(pairs.donor_m3s, np.linspace(0, 1, 60)))
    template = N_("The neighbour's record was scaled to {count:,} flows measured here; their correlation is {r:.2f}.")
    basis = Message(template, count=len(pairs), r=pairs.log_r)
    return FlowEstimate.of(
        flows,
        modelled=modelled,
        parameters={"slope": line.slope, "r": pairs.log_r},
        basis=basis,
        diagnostics=lambda: (scatter_chart(pairs, "MOVE.1", line_m3s, line(line_m3s)),),
        notices=(*_notices(pairs, donor, line.slope), *neighbour_pairs.dissimilarity_notices(study, donor)),
        inputs_used=Input.NEIGHBOUR | calibration_inputs(records.flow, modelled),
    )


METHOD = Method(
    name="move1",
    title=N_("A neighbouring gauge, tied to your flows (MOVE.1)"),
    summary=N_("Scales a neighbouring river's long record so that it matches the flows measured on this stream."),
    source=N_("Maintenance of variance extension, type 1, after Hirsch (1982)."),
    needs=(needs.donor_record, needs.site_flows, neighbour_pairs.needs_long_donor, _needs_overlap),
    run=run,
    parameters=(Parameter("slope", N_("Slope between the logarithms of the flows"), "", low=0.05, high=MAX_SLOPE),),
    suits=_suits,
)
