"""Parameter sets, drawn from what real rivers have shown to be likely.

`learnt.json` holds, for each structure, the mean and covariance of its parameters' scores under their wide priors.
tests/benchmarks/ensemble_priors.py writes it.
"""

import json
from functools import cache
from pathlib import Path

import numpy as np

from ...arrays import Array
from ..calibration import ParameterSets
from .structures import SITE_PRIORS, Structure

LEARNT_FILE = Path(__file__).with_name("learnt.json")
SEED = 2003


@cache
def learnt() -> dict[str, dict[str, list[float]]]:
    content: dict[str, dict[str, list[float]]] = json.loads(LEARNT_FILE.read_text(encoding="utf-8"))
    return content


def draw(structure: Structure, count: int) -> ParameterSets:
    """The same sets every time."""
    size, known = len(structure.priors), learnt()[structure.name]
    scores = np.random.default_rng(SEED).standard_normal((count, size + len(SITE_PRIORS)))
    scores[:, :size] = known["mean"] + scores[:, :size] @ np.linalg.cholesky(known["covariance"]).T
    return sets_at(structure, scores)


def sets_at(structure: Structure, scores: Array) -> ParameterSets:
    """The sets with these scores, a row for each, in single precision, which is twice as fast and ample."""
    priors = structure.priors | SITE_PRIORS
    return {
        name: np.clip(prior.value_at(column), prior.low, prior.high).astype(np.float32)
        for (name, prior), column in zip(priors.items(), scores.T, strict=True)
    }
