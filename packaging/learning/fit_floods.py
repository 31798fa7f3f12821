"""The fit of the flood regressions on the `learn` rivers. It is seeded, and takes about ten minutes on two cores.

python packaging/learning/fit_floods.py DATA_FOLDER

It prints the tables of engine/flood/sources.py, and their errors on rivers left out. Run it after the ensemble is
trained again. These terms gained nothing: the model runs' own annual maxima, those of the rain, the wettest month.
The yearly range of temperature gained a point, but only by lowering the floods of all the tropics to those of Brazil.
"""

import argparse
import multiprocessing
import os
import pickle
import sys
import zlib
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each core has a river of its own
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import compiled
import numpy as np
import pandas as pd
import rivers
from campaigns import Campaigns
from scenarios import draw_scenario
from engine.core import Array, InputError, no_progress
from engine.core.units import flow_to_runoff_mm
from engine.flood.frequency import LONG_RECORD_YEARS, annual_maxima, l_moments
from engine.flood.sources import error_factor, regression_terms
from engine.methods import ensemble
from engine.methods.ensemble.members import run_members
from engine.study import Study

SCENARIOS_PER_RIVER = 6
SMALL_KM2, SMALL_WEIGHT = 100, 2  # the users' streams are small, and few of the gauged ones are
Z_90 = 1.645


def simulate_river(data_folder: Path, name: str) -> list[dict[str, Any]]:
    """Return a row for each simulated study of a river: the regressions' terms, and the logs that they should give."""
    river = rivers.read_river(data_folder, name)
    maxima_mm = annual_maxima(river.flow) * flow_to_runoff_mm(1, river.area_km2, 1)
    truth, random = l_moments(maxima_mm) if len(maxima_mm) else None, np.random.default_rng(zlib.crc32(name.encode()))
    if not (truth and truth.l_cv):
        return []
    known = {"river": name, "fold": river.fold, "area_km2": river.area_km2, "years": len(maxima_mm)}
    known |= {"log_mean": np.log(truth.mean), "log_l_cv": np.log(truth.l_cv), "l_skewness": truth.l_skewness}
    campaigns, rows = Campaigns(river, random), []
    for _ in range(SCENARIOS_PER_RIVER):
        scenario = draw_scenario(river, random)
        records = campaigns.draw(scenario)[0]
        try:
            with patch.object(ensemble, "run_members", partial(run_members, simulate=compiled.simulate)):
                estimate = ensemble.run(Study(site=scenario.site), records, no_progress)
        except InputError:
            continue
        terms = regression_terms(river.area_km2, records, estimate.curve, estimate.mean_flow_m3s)
        rows.append(known | terms | {"error_factor": error_factor(estimate.curve)})
    return rows


def median_regression(terms: Array, target: Array, weights: Array) -> Array:
    """Return the coefficients with the least weighted absolute error, by iteratively reweighted least squares."""
    errors = np.ones(len(target))
    for _ in range(50):
        roots = np.sqrt(weights / np.maximum(abs(errors), 0.05))
        coefficients = np.linalg.lstsq(terms * roots[:, None], target * roots)[0]
        errors = terms @ coefficients - target
    return np.asarray(coefficients)


def fit(table: pd.DataFrame, name: str, target: str) -> tuple[list[float], float]:
    """Return one regression's coefficients, and the standard error that holds nine in ten of the rivers left out."""
    terms, logs = np.array(table[name].tolist()), table[target].to_numpy()
    weights = np.minimum(table.years.to_numpy() / LONG_RECORD_YEARS, 1)
    weights *= np.where(table.area_km2 <= SMALL_KM2, SMALL_WEIGHT, 1)
    errors = np.zeros(len(logs))
    for fold in range(rivers.FOLDS):
        out = table.fold.to_numpy() == fold
        errors[out] = terms[out] @ median_regression(terms[~out], logs[~out], weights[~out]) - logs[out]
    if (name, target) == ("curve", "log_mean"):
        errors /= table.error_factor.to_numpy()
    limit = np.quantile(abs(errors), 0.9, weights=weights, method="inverted_cdf")
    return median_regression(terms, logs, weights).round(2).tolist(), round(float(limit) / Z_90, 2)


def main() -> None:
    """Print the coefficients and the standard errors of the flood regressions."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data_folder", type=Path, help="the folder that holds rivers/ and catchments/")
    parser.add_argument("--keep", type=Path, help="a file in which the studies are kept, to try other fits on")
    options = parser.parse_args()
    if options.keep and options.keep.exists():
        table = pickle.loads(options.keep.read_bytes())
    else:
        index = rivers.training_index(options.data_folder)
        names = index.index[(index.years >= LONG_RECORD_YEARS) | index.climate.str.contains("tropical_")]
        with multiprocessing.Pool() as pool:
            by_river = pool.map(partial(simulate_river, options.data_folder), list(names), chunksize=10)
        table = pd.DataFrame([row for rows in by_river for row in rows])
        if options.keep:
            options.keep.write_bytes(pickle.dumps(table))
    long = table[table.years >= LONG_RECORD_YEARS]
    means = {name: fit(table, name, "log_mean") for name in ("curve", "mean", "rain")}
    spreads = {name: fit(long, name, "log_l_cv") for name in means}
    print(f"# {len(table):,} studies of {table.river.nunique():,} rivers")
    print("COEFFICIENTS =", {name: (means[name][0], spreads[name][0]) for name in means})
    print("LOG_ERRORS =", {name: (means[name][1], spreads[name][1]) for name in means})
    print(f"SKEWNESS_PER_L_CV = {long.l_skewness.mean() / np.exp(long.log_l_cv).mean():.2f}")


if __name__ == "__main__":
    main()
