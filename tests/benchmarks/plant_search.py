"""The plant's search and one drag of the design flow on a 20-year ensemble, beside HydroGenerate and a slow search.

python tests/benchmarks/plant_search.py [--exhaustive RIVERS]

RIVERS is a folder of rivers: see docs/accuracy.md.
"""

import os
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path
import numpy as np
from HydroGenerate.hydropower_potential import calculate_hp_potential

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from engine.assess import assess, replan
from engine.core.series import Series, Step
from engine.plant.plan import design_basis
from engine.study.plant import Plant
from tests.benchmarks.ensemble_speed import stream
from tests.engine.plant.exhaustive import every_plant
from tests.engine.plant.sites import hydrology_of, planned, real_river
from tests.made_up import study_of

SITE = {"gross_head_m": 68.0, "penstock_length_m": 410.0, "residual_flow_m3s": 0.02}
VILLAGE_KW = (6, 6, 6, 6, 6, 8, 12, 12, 14, 18, 18, 18, 14, 18, 18, 18, 14, 14, 24, 28, 26, 18, 10, 6)
PRICED = {"demand": {"hourly_kw": VILLAGE_KW}, "money": {"price_per_kwh": 0.25, "sale_price_per_kwh": 0.07}}
PARTS = {"canal": {"length_m": 1200, "lining": "masonry"}, "line": {"length_km": 3}}
VILLAGE = PARTS | {"supply": "isolated", "demand": {"households": 120, "growth_pct": 3}}
WHOLE_SCHEMES = {
    "A village with a canal and a line": VILLAGE,
    "The same with prices and a grant": VILLAGE | {"money": {"price_per_kwh": 0.25, "grant_pct": 40}},
    "The same with a pond": VILLAGE | {"money": {"price_per_kwh": 0.25, "grant_pct": 40}, "pond_m3": 600},
    "For the grid, with seasons and tax": PARTS
    | {"supply": "grid", "money": {"sale_price_monthly_per_kwh": (0.2,) * 4 + (0.12,) * 8, "tax_pct": 20}},
}
DRAGGED_M3S = np.linspace(0.03, 0.3, 40).round(3).tolist()
REAL_SITES = (  # river, mean flow in m3/s, gross head in m, penstock length in m
    ("cr_sarapiqui", 0.115, 61.86, 429),
    ("br_ons_rosal", 20, 8, 30),
    ("gb_73014", 1, 400, 1500),
    ("us_03439000", 5, 35, 150),
    ("au_105105A", 2, 120, 300),
)


def timed_ms(work, values):
    times = []
    for value in values:
        began = time.process_time()
        work(value)
        times.append(1000 * (time.process_time() - began))
    return f"median {np.median(times):.1f} ms, worst {max(times):.1f} ms"


def in_the_wizard(study):
    """From the line's new height to the painted window."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ["HEADRACE_RECOVERY"] = tempfile.mkdtemp()  # or the user would be offered this study as unsaved work
    from PySide6.QtWidgets import QApplication
    from gui.shell.wizard import Wizard

    app = QApplication.instance() or QApplication([])
    window = Wizard()
    window.resize(1366, 697)
    window.show()
    window.load(study, None, "scheme")
    while window.runner.tasks:
        app.processEvents()
        time.sleep(0.01)

    def drag(flow_m3s):
        window.page.chart.line.moving = True
        window.page.chart.dragged.emit(1000 * flow_m3s)
        app.processEvents()

    return timed_ms(drag, DRAGGED_M3S)


def speed(title, assessment, plant):
    tracemalloc.start()
    tried = len(replan(assessment, plant).plant.choice.ranked)
    peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(
        f"{title}: search of {tried:,} plants, {peak_mb:.0f} MB:",
        timed_ms(lambda _: replan(assessment, plant), range(7)),
    )
    print(
        "  drag, engine:", timed_ms(lambda flow: replan(assessment, plant.changed(design_flow_m3s=flow)), DRAGGED_M3S)
    )
    print("  drag, window:", in_the_wizard(assessment.study.changed(plant=plant)))


def beside_the_slow_search(rivers):
    for name, mean_m3s, head_m, length_m in REAL_SITES:
        flows = real_river(rivers, name, mean_m3s)
        site = {"gross_head_m": head_m, "penstock_length_m": length_m, "money": {"sale_price_per_kwh": 0.12}}
        began = time.process_time()
        found = planned(flows, **site).plant.appraisal.expected.npv
        middle = time.process_time()
        values = [npv for _, npv, _ in every_plant(design_basis(Plant(**site), hydrology_of(flows)))]
        print(
            f"{name}: {found / max(values):.4%} of the best value in {middle - began:.2f} s;",
            f"all {len(values):,} plants one by one take {time.process_time() - middle:.0f} s",
        )


if __name__ == "__main__":
    rain, flow = stream(20)
    days = np.arange(len(rain) - 360, len(rain), 24)
    ensemble = assess(
        study_of(rain, Series.of(Step.SPOT, flow.times[days], flow.values[days]), method={"name": "ensemble"})
    )
    speed("With demand and prices", ensemble, Plant(**SITE, **PRICED))
    by_month = {"sale_price_monthly_per_kwh": (0.14,) * 4 + (0.08,) * 8, "loan_pct": 70}
    speed("With monthly tariffs and a loan", ensemble, Plant(**SITE, demand=PRICED["demand"], money=by_month))
    speed("By the technical rule", ensemble, Plant(**SITE))
    for title, keys in WHOLE_SCHEMES.items():
        speed(title, ensemble, Plant(**SITE, **keys))
    peer = {"flow": flow.values, "head": 68, "hydropower_type": "DIVERSION", "units": "SI", "turbine_type": "Pelton"}
    print(
        "HydroGenerate, one plant with no pipe:",
        timed_ms(lambda flow: calculate_hp_potential(**peer, design_flow=flow), DRAGGED_M3S),
    )
    if "--exhaustive" in sys.argv:
        beside_the_slow_search(Path(sys.argv[-1]))
