"""Hold the suggested layouts against an exhaustive search, and time them on a tile resampled to 3601 x 3601 cells.

python tests/benchmarks/layouts.py N44W072.hgt 44.585,-71.4725 44.26867,-71.63036
"""

import resource
import sys
import tempfile
import time
from pathlib import Path
import numpy as np
from scipy.ndimage import zoom

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))
from engine.api import InputError, make_study
from engine.layouts import suggest_layouts
from engine.terrain.dem_files import read_dem
from tests.exhaustive_layouts import costs_of_every_pair

tile, positions = Path(sys.argv[1]), [tuple(map(float, text.split(","))) for text in sys.argv[2:]]


def search(grid, position):
    """Return the study at a position, its suggestions, and the CPU seconds from reading the grid to having them."""
    start = time.process_time()
    study = make_study({"site": {"latitude": position[0], "longitude": position[1]}, "terrain": {"file": str(grid)}})
    try:
        layouts = suggest_layouts(study)
    except InputError:
        layouts = []
    return study, layouts, time.process_time() - start


with tempfile.TemporaryDirectory() as folder:
    fine, heights = Path(folder, tile.name.partition(".")[0] + ".hgt"), np.nan_to_num(read_dem([tile]).heights_m)
    zoom(heights, 3601 / len(heights), np.int16, order=1).astype(">i2").tofile(fine)
    for position in positions:
        _study, layouts, cpu_s = search(fine, position)
        peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
        print(
            f"3601 x 3601, {position}: {len(layouts)} layouts in {cpu_s:.1f} s; the process's peak is {peak_mb:.0f} MB"
        )
for position in positions:
    study, layouts, cpu_s = search(tile, position)
    start, costs = time.process_time(), costs_of_every_pair(study)
    if layouts:
        first = costs.get((layouts[0].study.site.position, layouts[0].study.terrain.powerhouse), np.nan)
        print(
            f"{position}: the first suggestion, in {cpu_s:.1f} s, costs {first / min(costs.values()):.3f} of the best "
            f"of {len(costs)} pairs, in {time.process_time() - start:.0f} s"
        )
