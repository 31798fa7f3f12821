"""The runoff that a catchment should roughly yield on the dates of some flows, from a monthly water balance.

Nothing here is fitted to the flows, so it can tell when they are in a wrong unit. The spreads were set on gauged
rivers, and tests/benchmarks/unit_errors.py checks them.
"""

import math
from dataclasses import dataclass
import numpy as np
from ..core import MONTH_DAYS, Array, Series, Step
from .seasons import fill_missing_months, monthly_means

SOIL_MM = 200.0
QUICK_SHARE, DRAINED_SHARE = 0.4, 0.3  # of a month's surplus, and of the groundwater
MIN_CATCHMENT_FACTOR, MAX_CATCHMENT_FACTOR = 0.8, 1.7  # its rain over that of a gauge, often in a valley
TYPICAL_RUNOFF_MM_PER_DAY, MAX_RUNOFF_MM_PER_DAY = 1.0, 20.0  # of runoff, where the rain is not known
MEASURED_SHARE = 0.75  # of what the balance gives, on the median river
BED_LOSS_MM_PER_DAY = 0.3  # a stream with less may vanish into its bed


@dataclass(frozen=True)
class SplitLogNormal:
    """A log-normal distribution with its own standard deviation of the log below and above its mode."""

    mode: float
    below: float
    above: float

    def misfit(self, value: float) -> float:
        """Return a positive value's negative log-likelihood less a constant: (ln(value / mode) / sd)² / 2."""
        residual = math.log(value / self.mode)
        return (residual / (self.above if residual > 0 else self.below)) ** 2 / 2


@dataclass(frozen=True, eq=False)
class MonthlyClimate:
    """The monthly rain and potential evaporation that drive the rough water balance."""

    rain: Series  # mm a day, month by month with no gaps
    pet_mm_per_day: Array  # monthly normals
    sets_the_seasons: bool  # whether the rain sets the flow's seasons; not with an annual total, or snow
    key: str = "rain"  # of the study, where the rain comes from
    catchment_factors: tuple[float, float] = (MIN_CATCHMENT_FACTOR, MAX_CATCHMENT_FACTOR)  # over `rain`

    @property
    def yearly_mm(self) -> float:
        return float(fill_missing_months(monthly_means(self.rain)) @ MONTH_DAYS)

    def runoff(self, rain_factor: float) -> Series:
        """Return each month's runoff in mm a day, with the rain multiplied by this factor."""
        days = self.rain.days
        pet_mm = self.pet_mm_per_day[self.rain.months - 1] * days
        return self.rain.with_values(monthly_runoff_mm(self.rain.values * days * rain_factor, pet_mm) / days + 1e-6)


def monthly_runoff_mm(rain_mm: Array, pet_mm: Array) -> Array:
    """Return the runoff in mm of consecutive months, from a soil bucket over one linear store.

    Of the soil's water plus the rain, W, the soil retains W / (1 + (W / (200 + PET))³)^⅓, which then decays by
    exp(-PET / 200). It is Headrace's own rule of thumb, good only for the order of magnitude.
    """
    months = list(zip(rain_mm.tolist(), pet_mm.tolist(), strict=True))
    soil, groundwater, runoff = SOIL_MM / 2, 0.0, []
    for rain, pet in months[:12] * 2 + months:  # the first year fills the stores
        water = soil + rain
        retained = water / (1 + (water / (SOIL_MM + pet)) ** 3) ** (1 / 3)
        soil = retained * math.exp(-pet / SOIL_MM)
        groundwater += (1 - QUICK_SHARE) * (water - retained)
        runoff.append(QUICK_SHARE * (water - retained) + DRAINED_SHARE * groundwater)
        groundwater *= 1 - DRAINED_SHARE
    return np.array(runoff[-len(months) :])


def expected_runoff(flows: Series, climate: MonthlyClimate | None, rain_factor: float = 1.0) -> SplitLogNormal:
    """Return the distribution of the mean runoff, in mm a day, that the climate predicts for these flows' dates."""
    unmeasured = 1 - len(np.unique(flows.months[flows.present])) / 12  # the share of the calendar months
    sampling_sd = 0.5 / math.sqrt(flows.present.sum()) if flows.step is Step.SPOT else 0.2 * unmeasured
    drying_sd = 0.5 if (flows.values == 0).any() else 0.0  # a stream that stops may carry any share of the rain
    if climate is None:
        above = math.log(MAX_RUNOFF_MM_PER_DAY * (1 + 3 * unmeasured**2) / TYPICAL_RUNOFF_MM_PER_DAY) / 4.2
        return SplitLogNormal(TYPICAL_RUNOFF_MM_PER_DAY, below=1.05 + 0.9 * unmeasured**2 + drying_sd, above=above)
    drier, wetter = climate.catchment_factors
    runoffs = [climate.runoff(rain_factor * factor) for factor in (drier, 1, wetter)]
    if climate.sets_the_seasons:
        low, middle, high = (_concurrent_mean(runoff, flows) for runoff in runoffs)
    else:
        low, middle, high = (runoff.mean() for runoff in runoffs)
        sampling_sd += 0.05 + 0.5 * unmeasured**2
    high = max(high, runoffs[-1].mean())  # springs may keep up the mean flow all year
    below = 0.03 + 0.6 * math.log((middle + BED_LOSS_MM_PER_DAY) / low) + 0.7 * unmeasured**2 + drying_sd
    above = 0.15 + 0.36 * math.log(high / middle) + sampling_sd / 2
    mode = MEASURED_SHARE * middle
    log_rain_ratio = math.log(rain_factor * climate.rain.mean() / mode)  # runoff of all the rain is never absurd
    return SplitLogNormal(mode, below=below + sampling_sd, above=max(above, log_rain_ratio / 3))


def _concurrent_mean(runoff: Series, flows: Series) -> float:
    """Return the mean runoff in mm a day on the dates of the flows, with its monthly normal outside its record."""
    own = runoff.at(flows.times)
    normals = fill_missing_months(monthly_means(runoff))
    return float(np.where(np.isnan(own), normals[flows.months - 1], own)[flows.present].mean())
