"""Time and memory of a 20-year NRECA calibration, beside SciPy's optimiser on a plain loop of the same model.

python tests/benchmarks/calibration.py
"""

import sys
import time
import tracemalloc
from pathlib import Path
import numpy as np
from scipy.optimize import differential_evolution

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from engine.assess import assess
from engine.core.series import Series, Step
from tests.made_up import daily, river, study_of


def peer(rain_mm, pet_mm, measured_m3s, days):
    def cost(parameters):
        nominal, psub, gwf, factor = parameters
        soil, groundwater, runoff = nominal, 100.0, []
        for rain, pet in zip(rain_mm, pet_mm, strict=True):
            s, balance = min(soil / nominal, 2), rain * factor - pet
            excess = max(balance, 0) * (s * s / 2 if s <= 1 else 1 - (2 - s) ** 2 / 2)
            soil += balance - excess if balance > 0 else balance * s / 2
            groundwater += psub * excess
            runoff.append(gwf * groundwater + (1 - psub) * excess)
            groundwater *= 1 - gwf
        return np.mean(np.log(np.array(runoff)[days] * river.AREA_KM2 / 86.4 / measured_m3s) ** 2)

    differential_evolution(cost, [(50, 3000), (0.02, 0.99), (0.0005, 0.5), (0.4, 2.5)], rng=1)


def measure(name, work, memory=True):
    began = time.process_time()
    work()
    line = f"{name:<44}{time.process_time() - began:6.2f} s"
    if memory:
        tracemalloc.start()
        work()
        line += f"{tracemalloc.get_traced_memory()[1] / 1e6:7.0f} MB"
        tracemalloc.stop()
    print(line)


def main():
    rain = daily(np.resize(river.made_up_rain().values, 7305))
    flow = rain.with_values(river.made_up_flow_m3s(rain))
    days = np.arange(7305 - 360, 7305, 24)  # in the last year, so that every pass runs all twenty
    gaugings = Series.of(Step.SPOT, flow.times[days], flow.values[days])
    method = {"name": "nreca"}
    measure("Headrace, 15 gaugings", lambda: assess(study_of(rain, gaugings, method=method)))
    measure("Headrace, 20 years of daily flows", lambda: assess(study_of(rain, flow=flow, method=method)))
    pet_mm = np.array(river.PET_MM_PER_DAY)[rain.months - 1].tolist()
    measure(
        "SciPy differential evolution, 15 gaugings",
        lambda: peer(rain.values.tolist(), pet_mm, gaugings.values, days),
        False,
    )


if __name__ == "__main__":
    main()
