"""The ensemble on the snow-fed rivers, from 15 gaugings, with and without air temperatures.

python tests/benchmarks/ensemble_snow.py
"""

import numpy as np
import rivers
import score_curves

from engine.assess import assess
from engine.importing.reading import Kind, Reading
from engine.series import Series, Step
from tests.made_up import study_of, warned

TRIALS = 8


def trial(name, number, with_temperature):
    series, random = rivers.river(name), np.random.default_rng(number)
    flow, rain = series["flow_m3s"], series["rain_mm"]
    days = score_curves.visit(flow.values, 15, 365, random)[1]
    gaugings = Series.of(Step.SPOT, flow.times[days], flow.values[days] * random.lognormal(0, 0.1, len(days)))
    result = assess(
        study_of(
            rain.with_values(rain.values * random.lognormal(0, 0.15)),
            gaugings,
            site={"area_km2": float(rivers.index().area_km2[name])},
            pet={"data": Reading(Kind.PET, series["pet_mm"])},
            temperature={"data": Reading(Kind.TEMPERATURE, series["tmean_c"])} if with_temperature else None,
        )
    )
    truth, curve, at = score_curves.curve_of(flow.values), result.estimate.curve, score_curves.SCORED_PCT - 1
    return (
        np.mean(abs(curve.flow_m3s[at] / truth - 1)),
        np.nanmedian(abs(result.estimate.flows.values / flow.values - 1)),
        np.mean((curve.low_m3s[at] <= truth) & (truth <= curve.high_m3s[at])),
        bool(warned(result, "do not follow the rain")),
    )


if __name__ == "__main__":
    for name in rivers.index().query("snowy == 'yes'").index:
        for with_temperature in (False, True):
            curve, daily, inside, warnings = np.array([trial(name, n, with_temperature) for n in range(TRIALS)]).T
            print(
                f"{name}, {'with' if with_temperature else 'no'} temperature: curve error {np.median(curve):.1%}, "
                f"daily error {np.median(daily):.0%}, band holds {inside.mean():.0%}, warned {warnings.mean():.0%}"
            )
