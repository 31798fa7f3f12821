"""The gain methods calibrated on the first half of each Brazilian record and validated on the second, and their time.

python tests/benchmarks/gain.py RIVERS
"""

import os
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the product does

import numpy as np
import pandas as pd

PROJECT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(PROJECT))

from engine.assess import assess  # noqa: E402
from tests.made_up import daily, river, study_of  # noqa: E402

METHODS = ("sigmoid-gain", "linear-gain")
CRITERIA = ["Nash-Sutcliffe", "RMS / mean flow", "Q95 error %", "Q5 to Q95 error %"]


def halves(folder, name, method):
    data = pd.read_csv(folder / "data" / f"{name}.csv")
    rain, flow = (daily(data[column], data.date[0]) for column in ("rain_mm", "flow_m3s"))
    table, *_others = assess(study_of(rain, flow=flow, site={}, method={"name": method})).estimate.diagnostics()
    return [(method, period, name, nse, rms / flow.mean(), *errors) for period, nse, rms, *errors in table.rows]


def main():
    folder = Path(sys.argv[1])
    names = pd.read_csv(folder / "index.csv").query("country == 'BR'").id
    rows = [row for method in METHODS for name in names for row in halves(folder, name, method)]
    table = pd.DataFrame(rows, columns=["method", "period", "river", *CRITERIA]).set_index(["method", "period"])
    print(table.sort_index().round(2).to_string())
    print(f"\nMedians of {len(names)} rivers\n{table.groupby(level=[0, 1])[CRITERIA].median().round(2).to_string()}\n")

    rain = daily(np.resize(river.made_up_rain().values, 7305))
    flow = rain.with_values(river.made_up_flow_m3s(rain))
    for method in (*METHODS, "nreca"):
        began = time.process_time()
        assess(study_of(rain, flow=flow, method={"name": method}))
        print(f"{method:<14}20 years of daily flows {time.process_time() - began:6.2f} s")


if __name__ == "__main__":
    main()
