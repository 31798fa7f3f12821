"""Learns the ensemble's priors from the real rain-fed rivers, and writes engine/methods/members/learnt.json.

    python tests/benchmarks/ensemble_priors.py

Sets from the wide priors are scored on each river's whole record. The prior is the normal distribution through the
good sets of all the rivers, each river counting alike, drawn a little towards the wide one.
"""

import json
import pickle
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import rivers

from engine.methods.members.drawing import LEARNT_FILE, sets_at
from engine.methods.members.structures import SITE_PRIORS, structures_for
from engine.methods.models.forcing import Forcing
from engine.series import Step

SETS = 4096
SHARPNESS = 12  # a set with 10% more error than another weighs a third as much
WIDE_SHARE = 0.15
CACHE = Path(tempfile.gettempdir()) / "headrace-ensemble-moments.pickle"


def moments_of(name):
    """For each structure: its share of this river's weight, and the weighted sums of its scores and their products."""
    series, area_km2, moments = rivers.river(name), rivers.index().area_km2[name], {}
    for step in (Step.DAY, Step.MONTH):
        rain, pet = (series[column].totals(step) for column in ("rain_mm", "pet_mm"))
        forcing = Forcing(np.nan_to_num(rain.values), np.nan_to_num(pet.values), rain.days)
        observed = series["flow_m3s"].means(step).values * 86.4 / area_km2
        compared = np.flatnonzero(~np.isnan(observed))[:: 5 if step is Step.DAY else 1]
        floor = 0.02 * np.nanmean(observed)
        truth, scores, errors = np.log(observed[compared] + floor), {}, {}
        for structure in structures_for(step):
            own = np.random.default_rng(list(name.encode())).standard_normal((SETS, len(structure.priors)))
            sets = sets_at(structure, np.hstack([own, np.zeros((SETS, len(SITE_PRIORS)))]))
            logs = np.log(structure.runoff_mm(forcing, sets)[compared].T / rain.days[compared] + floor)
            curve_error = np.mean((np.sort(logs) - np.sort(truth)) ** 2, axis=1)
            scores[structure.name], errors[structure.name] = own, np.var(logs - truth, axis=1) + 2 * curve_error
        least = min(error.min() for error in errors.values())
        weights = {key: (least / error) ** SHARPNESS for key, error in errors.items()}
        total = sum(weight.sum() for weight in weights.values())
        for key, own in scores.items():
            weight = weights[key] / total
            moments[key] = weight.sum(), weight @ own, (own.T * weight) @ own
    return moments


def all_moments(fresh=False):
    if fresh or not CACHE.exists():
        names = list(rivers.index().query("snowy == 'no'").index)
        with ProcessPoolExecutor() as pool:
            CACHE.write_bytes(pickle.dumps(dict(zip(names, pool.map(moments_of, names), strict=True))))
    return pickle.loads(CACHE.read_bytes())


def priors_from(moments, without=()):
    priors = {}
    for key in next(iter(moments.values())):
        parts = [own[key] for name, own in moments.items() if name not in without]
        weight, first, second = (sum(column) for column in zip(*parts, strict=True))
        mean = first / weight
        covariance = (1 - WIDE_SHARE) * (second / weight - np.outer(mean, mean)) + WIDE_SHARE * np.eye(len(mean))
        priors[key] = {"mean": mean.round(2).tolist(), "covariance": covariance.round(2).tolist()}
    return priors


if __name__ == "__main__":
    text = json.dumps(priors_from(all_moments(fresh=True))).replace("], ", "],\n  ").replace("}, ", "},\n ")
    LEARNT_FILE.write_text(text + "\n", encoding="utf-8")
