"""Stands in for `headrace run --json` in the scorer, with priors that never saw the river being scored.

python ../shared/tools/score_curves.py --method ensemble --command "python tests/benchmarks/ensemble_left_out.py"
"""

import json
import os
import sys
from concurrent.futures import ProcessPoolExecutor

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import ensemble_priors
import rivers

from engine.api import InputError, assess, assessment_data, open_study
from engine.methods.members import drawing


def run(path):
    try:
        study = open_study(path)
        index = rivers.index()
        priors = ensemble_priors.priors_from(
            ensemble_priors.all_moments(), index.index[index.area_km2 == study.site.area_km2]
        )
        drawing.learnt = lambda: priors
        return json.dumps(assessment_data(assess(study)))
    except InputError as error:
        return json.dumps({"error": str(error)})


if __name__ == "__main__":
    ensemble_priors.all_moments()
    with ProcessPoolExecutor() as pool:
        print(*pool.map(run, [word for word in sys.argv[1:] if word.endswith(".toml")]), sep="\n")
