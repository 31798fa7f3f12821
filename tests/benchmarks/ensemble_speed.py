"""GR4J beside hydrogr, and the time, memory and readiness to stop of a whole ensemble assessment.

python tests/benchmarks/ensemble_speed.py [another checkout, whose ensemble is timed in the same run]
"""

import subprocess
import sys
import time
import tracemalloc
from pathlib import Path
import numpy as np
import pandas as pd
from hydrogr import ModelGr4j

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from engine.assess import assess
from engine.core.series import Series, Step
from engine.models import gr4j
from tests.made_up import daily, river, study_of

MEMBERS, PEER_MEMBERS = 4000, 40


def stream(years):
    rain = daily(np.resize(river.made_up_rain().values, round(365.25 * years)), "1941-01-01")
    return rain, rain.with_values(river.made_up_flow_m3s(rain))


def beside_hydrogr():
    rain = stream(20)[0]
    pet_mm = np.array(river.PET_MM_PER_DAY)[rain.months - 1]
    sets = np.random.default_rng(1).uniform([100, -3, 20, 0.6], [1200, 2, 300, 3], (MEMBERS, 4)).T.astype(np.float32)
    began = time.process_time()
    ours = gr4j.simulate(np.outer(rain.values.astype(np.float32), np.ones(MEMBERS, np.float32)), pet_mm, *sets.copy())
    ours_ns = (time.process_time() - began) / ours.size * 1e9
    inputs = pd.DataFrame(
        {"precipitation": rain.values, "evapotranspiration": pet_mm},
        pd.DatetimeIndex(rain.times.astype("datetime64[ns]")),
    )
    began = time.process_time()
    names = ("X1", "X2", "X3", "X4")
    theirs = np.array(
        [
            ModelGr4j(dict(zip(names, parameters, strict=True))).run(inputs).flow
            for parameters in sets.T[:PEER_MEMBERS].tolist()
        ]
    ).T
    theirs_ns = (time.process_time() - began) / theirs.size * 1e9
    worst = abs(ours[:, :PEER_MEMBERS] / theirs - 1).max()
    print(f"GR4J: {ours_ns:.0f} ns per member-day, hydrogr {theirs_ns:.0f} ns; worst day differs by {worst:.3%}")


def assessment(years, case):
    rain, flow = stream(years)
    days = np.arange(len(rain) - 360, len(rain), 24)
    given = {"gaugings": Series.of(Step.SPOT, flow.times[days], flow.values[days])}
    if case != "15 gaugings":
        given |= {"flow": flow, "donor": flow}
    study = study_of(rain, **given, method={"name": "ensemble"}, plant={"gross_head_m": 60.0})
    assess(study)  # loads the libraries
    calls = [time.process_time()]
    assess(study, lambda share: calls.append(time.process_time()))
    tracemalloc.start()
    assess(study)
    peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    wait_s = np.diff(calls).max()
    print(f"{years} years, {case}: {calls[-1] - calls[0]:.2f} s, {peak_mb:.0f} MB, cancel waits {wait_s:.2f} s")


def another_checkout(folder):
    """Its own benchmark, whose second round has the libraries loaded."""
    code = "from tests.benchmarks.ensemble_speed import assessment as a; a(20, '15 gaugings'); a(20, '15 gaugings')"
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True, check=True)
    print(f"{folder}: {done.stdout.splitlines()[-1]}")


if __name__ == "__main__":
    beside_hydrogr()
    for years, case in ((20, "15 gaugings"), (80, "15 gaugings"), (20, "a whole record and a neighbour too")):
        assessment(years, case)
    for folder in sys.argv[1:]:
        another_checkout(folder)
