"""The weather that drives a model."""

from dataclasses import dataclass
import numpy as np
from ..core import Array, Indices
from ..records.records import Climate

SPIN_UP_YEARS = 2


@dataclass(frozen=True, eq=False)
class Forcing:
    """Rain and potential evaporation in mm per step, with each step's length in days."""

    rain_mm: Array
    pet_mm: Array
    days: Array

    @classmethod
    def of(cls, climate: Climate) -> "Forcing":
        """Return the forcing of a climate record, which must have evaporation."""
        assert climate.pet_mm is not None, "a method that runs a model declares its need of evaporation"
        return cls(climate.rain.values, climate.pet_mm, climate.rain.days)

    def __len__(self) -> int:
        return len(self.days)

    def __getitem__(self, steps: slice | Indices) -> "Forcing":
        return Forcing(self.rain_mm[steps], self.pet_mm[steps], self.days[steps])

    def first_years(self) -> "Forcing":
        """Return the first whole years, two at most, that are repeated for spin-up, or all of a record under a year."""
        elapsed = np.cumsum(self.days)
        years = min(elapsed[-1] // 365, SPIN_UP_YEARS)
        return self[: int(np.searchsorted(elapsed, 365 * years)) + 1] if years else self

    def warm_up_steps(self, rounds: int) -> Indices:
        """Return the indices of the first years, repeated so many times, on which a model fills its stores."""
        return np.tile(np.arange(len(self.first_years())), rounds)

    def water_mm(self, rain_factor: Array) -> Array:
        """Return the catchment's rain in mm per step, with a column for each factor and in the factors' precision."""
        return np.outer(self.rain_mm.astype(rain_factor.dtype), rain_factor)
