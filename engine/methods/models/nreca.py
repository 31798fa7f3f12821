"""The NRECA water balance of Crawford and Thurin (1981), as Reichl and Hack (2017) give it in Eqs. 4 to 14.

Depths are in mm per step. Inputs have one value for each step, parameters and stores one for each set, and outputs
a row for each step and a column for each set. Not valid for snow, large lakes or large basins.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array

SPIN_UP_YEARS = 2
MOST_SPIN_UP_ROUNDS = 8
SETTLED_SHARE = 0.002


@dataclass(frozen=True, eq=False)
class Forcing:
    rain_mm: Array
    pet_mm: Array
    days: Array

    def first(self, steps: int) -> "Forcing":
        return Forcing(self.rain_mm[:steps], self.pet_mm[:steps], self.days[:steps])

    def first_years(self) -> "Forcing":
        """The whole years at the start that are repeated to settle the stores, or all there is of a shorter record."""
        elapsed = np.cumsum(self.days)
        years = min(elapsed[-1] // 365, SPIN_UP_YEARS)
        return self.first(int(np.searchsorted(elapsed, 365 * years)) + 1) if years else self


@dataclass(frozen=True, eq=False)
class Sets:
    nominal_mm: Array
    psub: Array
    gwf: Array  # per day
    rain_factor: Array


@dataclass(frozen=True, eq=False)
class Stores:
    soil_mm: Array
    groundwater_mm: Array


def excess_moisture(forcing: Forcing, nominal_mm: Array, rain_factor: Array, soil_mm: Array) -> tuple[Array, Array]:
    """The water that the soil lets through in each step, and the soil store at the end.

    With s = min(soil / nominal, 2), a shortfall of rain draws s/2 of itself from the soil, and a surplus passes in
    the share s²/2 up to s = 1 and 1 - (2 - s)²/2 above: the paper's two charts, in the form that hidrokit uses.
    """
    soil = soil_mm.astype(nominal_mm.dtype)
    excess = np.zeros((len(forcing.days), len(soil)), soil.dtype)
    per_nominal = 1 / nominal_mm
    least, most = float(rain_factor.min()), float(rain_factor.max())
    for row, rain, pet in zip(excess, forcing.rain_mm.tolist(), forcing.pet_mm.tolist(), strict=True):
        ratio = np.minimum(soil * per_nominal, 2)
        balance = rain * rain_factor - pet if rain else -pet
        # Most steps are wet for every set or dry for every set, and skip the other branch.
        if rain * least < pet:
            shortfall = balance if rain * most <= pet else np.minimum(balance, 0)
            soil += ratio * (shortfall / 2)
            np.maximum(soil, 0, out=soil)
        if rain * most > pet:
            surplus = balance if rain * least >= pet else np.maximum(balance, 0)
            above_one = np.maximum(ratio - 1, 0)
            np.multiply(ratio * ratio / 2 - above_one * above_one, surplus, out=row)
            soil += surplus - row
    return excess, soil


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


def simulate(forcing: Forcing, sets: Sets, start: Stores) -> tuple[Array, Stores]:
    """The runoff of each step, and the stores at the end."""
    runoff, soil = excess_moisture(forcing, sets.nominal_mm, sets.rain_factor, start.soil_mm)
    base = runoff * sets.psub
    runoff -= base
    groundwater = drain(base, sets.gwf, forcing.days, start.groundwater_mm)
    runoff += base
    return runoff, Stores(soil, groundwater)


def settled_stores(forcing: Forcing, sets: Sets) -> Stores:
    """The stores to which the first years lead when they are repeated, so that no data are spent on warming up."""
    cycle = forcing.first_years()
    soil = sets.nominal_mm
    for _ in range(MOST_SPIN_UP_ROUNDS):
        before = soil
        excess, soil = excess_moisture(cycle, sets.nominal_mm, sets.rain_factor, soil)
        if np.all(abs(soil - before) <= SETTLED_SHARE * sets.nominal_mm):
            break
    # The groundwater store is linear, so endless repeats are a geometric series.
    gained = drain(excess * sets.psub, sets.gwf, cycle.days, np.zeros_like(soil))
    return Stores(soil, gained / (1 - (1 - sets.gwf) ** float(cycle.days.sum())))
