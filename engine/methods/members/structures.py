"""The model structures, and the wide ranges of their parameters before anything is learnt from real rivers."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...i18n import N_
from ...series import Step
from ..calibration import ParameterSets, Prior
from ..models import bucket, gr4j, nreca
from ..models.forcing import Forcing
from ..models.snow import rain_and_melt
from ..models.stores import delayed, through_linear_store, through_quadratic_store

SNOW_POSSIBLE_C = 8.0  # at a thermometer that may stand far below the catchment's top

_COMMON = {
    "rain_bias": Prior(1.0, 0.2, 0.4, 2.5),  # what the structure needs even with the catchment's true rain
    "slow_share": Prior(0.23, 1.4, 0.001, 0.99, "odds"),
    "slow_rate": Prior(0.006, 1.1, 0.0003, 0.1),
    "bank_share": Prior(0.001, 1.6, 1e-6, 0.1),  # of the catchment, which evaporates straight from the stream
}
_QUICK = {"quick_share": Prior(0.27, 1.3, 0.005, 0.98, "odds"), "quick_rate": Prior(0.57, 1.2, 0.03, 0.99, "odds")}

# These belong to the user's instruments and mountains, so no other river can teach them.
SITE_PRIORS = {
    "rain_factor": Prior(1.0, 0.18, 0.4, 2.5),
    "melt_rate": Prior(3.5, 0.4, 1, 10),
    "shift_c": Prior(-0.5, 2.0, -8, 6, "linear"),
    "range_c": Prior(4.0, 0.5, 0.5, 15),
}


@dataclass(frozen=True, eq=False)
class Structure:
    name: str
    title: str
    priors: dict[str, Prior]
    route: Callable[[Array, Forcing, ParameterSets], Array]  # from the water that reaches the ground to runoff

    def runoff_mm(self, forcing: Forcing, sets: ParameterSets) -> Array:
        """A row for each step and a column for each set. The first years are run once beforehand, to warm up."""
        warmed = forcing.after_warm_up()
        water = warmed.water_mm(sets["rain_factor"] * sets["rain_bias"])
        if warmed.temperature_c is not None and has_snow(forcing):
            rain_and_melt(water, warmed.temperature_c, warmed.days, sets["melt_rate"], sets["shift_c"], sets["range_c"])
        runoff = self.route(water, warmed, sets)[-len(forcing) :]
        runoff -= np.outer(forcing.pet_mm.astype(runoff.dtype), sets["bank_share"])
        return np.maximum(runoff, 0, out=runoff)


def has_snow(forcing: Forcing) -> bool:
    return forcing.temperature_c is not None and bool(forcing.temperature_c.min() < SNOW_POSSIBLE_C)


def _taken(series: Array, share: Array) -> Array:
    """Take this share out of the series, and give it."""
    part = series * share
    series -= part
    return part


def _slow_flow(water_mm: Array, forcing: Forcing, sets: ParameterSets) -> Array:
    return through_linear_store(_taken(water_mm, sets["slow_share"]), sets["slow_rate"], forcing.days)


def _gr4j(water_mm: Array, forcing: Forcing, sets: ParameterSets) -> Array:
    runoff = gr4j.simulate(water_mm, forcing.pet_mm, sets["x1"], np.sinh(sets["x2"]), sets["x3"], 0.5 + sets["x4"])
    runoff += _slow_flow(runoff, forcing, sets)
    return runoff


def _bucket(water_mm: Array, forcing: Forcing, sets: ParameterSets) -> Array:
    pet_mm = np.outer(forcing.pet_mm.astype(water_mm.dtype), sets["pet_factor"])
    caught = np.minimum(water_mm, pet_mm * sets["caught_share"])
    water_mm -= caught
    pet_mm -= caught
    soil = (sets[name] for name in ("capacity_mm", "exponent", "stress_share", "direct_share"))
    runoff = bucket.excess_moisture(water_mm, pet_mm, *soil)
    slow = _slow_flow(runoff, forcing, sets)
    runoff += through_quadratic_store(_taken(runoff, 1 - sets["quick_share"]), sets["recession_mm"])
    through_linear_store(runoff, sets["quick_rate"], forcing.days)
    runoff += slow
    return delayed(runoff, sets["late_share"])


def _nreca(water_mm: Array, forcing: Forcing, sets: ParameterSets) -> Array:
    runoff = nreca.excess_moisture(water_mm, forcing.pet_mm, sets["nominal_mm"], sets["nominal_mm"])[0]
    slow = _slow_flow(runoff, forcing, sets)
    base = through_linear_store(_taken(runoff, 1 - sets["quick_share"]), sets["base_rate"], forcing.days)
    return through_linear_store(runoff, sets["quick_rate"], forcing.days) + base + slow


GR4J = Structure(
    "gr4j",
    N_("GR4J with a slow groundwater store"),
    _COMMON
    | {
        "x1": Prior(400, 1.0, 20, 8000),
        "x2": Prior(-0.2, 0.8, -3, 2.2, "linear"),
        "x3": Prior(60, 1.2, 2, 2500),
        "x4": Prior(1.1, 0.7, 0.1, 5.5),
    },
    _gr4j,
)
BUCKET = Structure(
    "bucket",
    N_("Soil bucket with three outflows"),
    _COMMON
    | _QUICK
    | {
        "capacity_mm": Prior(350, 0.9, 25, 5000),
        "exponent": Prior(3, 0.6, 0.5, 10),
        "stress_share": Prior(0.73, 1.0, 0.1, 0.99, "odds"),
        "direct_share": Prior(0.03, 1.2, 0.0005, 0.5, "odds"),
        "caught_share": Prior(0.5, 1.5, 0.01, 0.99, "odds"),
        "pet_factor": Prior(1.0, 0.15, 0.6, 1.6),
        "recession_mm": Prior(1500, 1.5, 15, 150_000),
        "late_share": Prior(0.5, 1.3, 0.02, 0.98, "odds"),
    },
    _bucket,
)
NRECA = Structure(
    "nreca",
    N_("NRECA with two groundwater stores"),
    _COMMON | _QUICK | {"nominal_mm": Prior(280, 1.0, 15, 5000), "base_rate": Prior(0.03, 0.8, 0.003, 0.4)},
    _nreca,
)


def structures_for(step: Step) -> tuple[Structure, ...]:
    return (GR4J, BUCKET) if step is Step.DAY else (NRECA,)
