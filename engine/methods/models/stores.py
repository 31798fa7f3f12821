"""Stores and delays between the soil and the stream.

Series are in mm per step, with a row for each step and a column for each parameter set. Each function overwrites
its inflow with its outflow.
"""

import numpy as np

from ...arrays import Array


def drain(inflow_mm: Array, share_per_day: Array, days: Array, store_mm: Array) -> Array:
    """Pass water through a store that releases a fixed share of itself, and give the store at the end.

    The outflow overwrites `inflow_mm`. A share g for a day is 1 - (1 - g)^days for a longer step.
    """
    store = store_mm.astype(inflow_mm.dtype)
    shares = {length: 1 - (1 - share_per_day) ** length for length in np.unique(days).tolist()}
    for row, length in zip(inflow_mm, days.tolist(), strict=True):
        store += row
        np.multiply(store, shares[length], out=row)
        store -= row
    return store


def through_linear_store(inflow_mm: Array, share_per_day: Array, days: Array) -> Array:
    """As `drain`, from the store that the mean inflow would keep steady."""
    drain(inflow_mm, share_per_day, days, inflow_mm.sum(axis=0) / float(days.sum()) * (1 / share_per_day - 1))
    return inflow_mm


def through_quadratic_store(inflow_mm: Array, scale_mm: Array) -> Array:
    """A daily store S that releases S² / scale, so that it empties fast when full and ever more slowly after."""
    inflow_mm /= scale_mm
    store = np.sqrt(inflow_mm.mean(axis=0))
    for row in inflow_mm:
        row += store
        store = row / (1 + row)
        row -= store
    inflow_mm *= scale_mm
    return inflow_mm


def delayed(inflow_mm: Array, share: Array) -> Array:
    """With this share arriving one step late."""
    late = inflow_mm * share
    inflow_mm[1:] += late[:-1] - late[1:]
    return inflow_mm
