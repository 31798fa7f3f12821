"""A daily soil bucket of the HBV kind: the fuller it is, the more of the rain passes and the more it evaporates."""

import numpy as np

from ...arrays import Array

START_SHARE = 0.6
DRIEST_SHARE = 1e-3  # keeps the power clear of numbers so small that processors slow down


def excess_moisture(
    water_mm: Array, pet_mm: Array, capacity_mm: Array, exponent: Array, stress_share: Array, direct_share: Array
) -> Array:
    """The water that passes the soil each day. It overwrites `water_mm`, and `pet_mm` is spent.

    With s the store over its capacity, the share direct + (1 - direct) s^exponent of the water passes, and all that
    overflows. Evaporation falls off in proportion once s is under `stress_share`. Series have a column for each set.
    """
    water_mm /= capacity_mm
    pet_mm /= capacity_mm
    soil, held_share, per_stress = np.full_like(capacity_mm, START_SHARE), 1 - direct_share, 1 / stress_share
    for row, pet, wet in zip(water_mm, pet_mm, water_mm.max(axis=1) > 0, strict=True):
        if wet:
            held = np.minimum(row * held_share * (1 - soil**exponent), 1 - soil)
            soil += held
            row -= held
        soil -= np.minimum(soil * per_stress, 1) * pet
        np.maximum(soil, DRIEST_SHARE, out=soil)
    water_mm *= capacity_mm
    return water_mm
