"""Runs thousands of members over the measured years, and the likeliest of them over the whole record."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...progress import Progress
from ..calibration import ParameterSets
from .drawing import draw
from .site import Site
from .structures import Structure, structures_for
from .weighing import Evidence, with_outliers_discounted

MOST_MEMBERS, LEAST_MEMBERS = 4096, 1024  # of each structure
MOST_MEMBER_STEPS = 11_000_000  # of each structure, which holds the trial to about a second
BATCH_STEPS = 5_000_000  # member-steps held at once
KEPT_MEMBERS = 256


@dataclass(frozen=True, eq=False)
class Selection:
    evidence: Evidence  # of every member that was tried, with outliers discounted
    sets: dict[Structure, ParameterSets]  # the members kept, some more than once, and now equally likely
    flows_m3s: Array  # theirs, a column for each


def select(site: Site, rain_factor: float | None, progress: Progress) -> Selection:
    """`rain_factor` is the catchment's rain over the gauge's, if the user knows it."""
    structures, steps = structures_for(site.climate.rain.step), site.trial_steps
    length = len(site.forcing[steps].after_warm_up())
    count = int(np.clip(MOST_MEMBER_STEPS // length, LEAST_MEMBERS, MOST_MEMBERS))
    drawn = {structure: draw(structure, count) for structure in structures}
    for sets in drawn.values() if rain_factor else ():
        sets["rain_factor"][:], sets["rain_bias"][:] = rain_factor, 1
    batches = np.array_split(np.arange(count), -(-count * length // BATCH_STEPS))
    logs: list[Array] = []
    departures: list[Array] = []
    for structure, sets in drawn.items():
        for batch in batches:
            progress(0.6 * len(logs) / (len(batches) * len(structures)))
            own, neighbour = site.at_measurements(site.run(structure, _some(sets, batch), steps), steps)
            logs.append(own)
            departures += [] if neighbour is None else [neighbour]
    evidence, corrections = with_outliers_discounted(
        site.evidence(np.hstack(logs), np.hstack(departures) if departures else None)
    )
    number, member = np.divmod(corrections.resampled(KEPT_MEMBERS), count)
    kept = {one: _some(drawn[one], member[number == i]) for i, one in enumerate(structures) if (number == i).any()}
    flows: list[Array] = []
    for structure, sets in kept.items():
        progress(0.6 + 0.4 * len(flows) / len(kept))
        flows.append(site.run(structure, sets))
    return Selection(evidence, kept, np.hstack(flows))


def _some(sets: ParameterSets, members: np.ndarray) -> ParameterSets:
    return {name: values[members] for name, values in sets.items()}
