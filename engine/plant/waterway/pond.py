"""The water balance of a daily pond, hour by hour. The inflow is steady, and one day is like the next."""

import numpy as np
from ...core import SECONDS_PER_HOUR, Array

_HOURS = np.arange(1, 25)


def _run_totals_m3s(wanted_m3s: Array) -> Array:
    """Return the greatest sums of the day's hourly flows over runs of 1 to 24 hours, which may pass midnight."""
    totals = np.concatenate([wanted_m3s, wanted_m3s], axis=-1).cumsum(axis=-1)
    return np.asarray((totals[..., _HOURS[:, None] + _HOURS - 1] - totals[..., None, :24]).max(axis=-1))


def required_inflow_m3s(wanted_m3s: Array, pond_m3: float) -> Array:
    """Return the least steady inflow with which this pond gives the 24 hourly flows, and refills within the day."""
    by_run = (_run_totals_m3s(wanted_m3s) - pond_m3 / SECONDS_PER_HOUR) / _HOURS
    return np.asarray(np.maximum(by_run.max(axis=-1), wanted_m3s.mean(axis=-1)))


def required_pond_m3(wanted_m3s: Array, inflow_m3s: Array) -> Array:
    """Return the live storage that gives the 24 hourly flows from this inflow: the largest cumulative deficit.

    Valid for an inflow of at least the day's mean use, since the pond cannot refill on less.
    """
    deficits = _run_totals_m3s(wanted_m3s) - inflow_m3s[..., None] * _HOURS
    return np.asarray(SECONDS_PER_HOUR * deficits.max(axis=-1, initial=0))


def outflows_m3s(inflow_m3s: Array, wanted_m3s: Array, pond_m3: float) -> Array:
    """Return the pond's outflow in each hour, on a last axis: what is wanted while there is water, and any overflow.

    It is the second day from empty, on which the pond ends at least as full as it began, so no water is made.
    """
    capacity = pond_m3 / SECONDS_PER_HOUR  # in m3/s for one hour, like `stored`
    stored, outflows = np.zeros_like(inflow_m3s), []
    for hour in range(48):
        at_hand = stored + inflow_m3s
        stored = np.minimum(np.maximum(at_hand - wanted_m3s[..., hour % 24], 0), capacity)
        outflows.append(at_hand - stored)
    return np.stack(outflows[24:], axis=-1)
