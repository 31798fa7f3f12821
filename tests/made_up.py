"""Studies built in memory from the example's made-up stream."""

import importlib
import sys
from functools import cache
from pathlib import Path
import numpy as np
from engine.core.series import Series, Step
from engine.importing.common.reading import Kind, Reading
from engine.study import Study
from engine.study.flows import gaugings_in

sys.path.append(str(Path(__file__).resolve().parents[1] / "packaging" / "example"))
river = importlib.import_module("river")


def daily(values, first="2001-01-01"):
    return Series.of(Step.DAY, np.datetime64(first) + np.arange(len(values)), np.array(values, dtype=float))


def between(series, first, end):
    inside = (series.times >= np.datetime64(first)) & (series.times < np.datetime64(end))
    return Series.of(series.step, series.times[inside], series.values[inside])


@cache
def rain():
    """Six years, 2019 to 2024."""
    return between(river.made_up_rain(), "2019-01-01", "2025-01-01")


@cache
def true_flow():
    whole = river.made_up_rain()
    return between(whole.with_values(river.made_up_flow_m3s(whole)), "2019-01-01", "2025-01-01")


def visits(flows):
    """Exact gaugings of these flows on the example's fifteen days."""
    times = np.array(river.VISITS, dtype="datetime64[m]")
    return Series.of(Step.SPOT, times, flows.at(times))


def study_of(rain=None, gaugings=None, flow=None, donor=None, **tables):
    keys = {"site": {"area_km2": river.AREA_KM2}}
    if rain is not None:
        keys["rain"] = [{"data": Reading(Kind.RAIN, rain)}]
        keys["pet"] = {"monthly_mm_per_day": river.PET_MM_PER_DAY}
    if gaugings is not None:
        keys["gaugings"] = {"rows": gaugings_in(Reading(Kind.GAUGINGS, gaugings))}
    if flow is not None:
        keys["flow"] = {"data": Reading(Kind.FLOW, flow)}
    if donor is not None:
        keys["donor"] = {"data": Reading(Kind.FLOW, donor), "area_km2": 3 * river.AREA_KM2}
    return Study.model_validate(keys | tables)


def warned(assessment, words):
    return [notice for notice in assessment.notices if words in notice.text]
