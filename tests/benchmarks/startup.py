"""Time to the wizard's first window, beside an empty pyqtgraph plot. Each is a fresh process, and they take turns.

python tests/benchmarks/startup.py
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RUNS = 7
MOST_RATIO = 1.5

# In place of the event loop: wait until the window has been drawn, and leave at once.
_UNTIL_DRAWN = """
import os, sys
from PySide6.QtWidgets import QApplication
def until_drawn(*unused):
    [window] = [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
    while not window.windowHandle().isExposed():
        QApplication.processEvents()
    window.repaint()
    os._exit(0)
QApplication.exec = until_drawn
"""
PROGRAMS = {
    "empty plot": "import pyqtgraph; app = QApplication([]); plot = pyqtgraph.PlotWidget(); plot.show(); app.exec()",
    "wizard": "import main; sys.exit(main.main())",
}


def seconds(program):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", _UNTIL_DRAWN + program], cwd=ROOT, check=True, timeout=120)
    return time.perf_counter() - start


def main():
    rounds = [[seconds(program) for program in PROGRAMS.values()] for _run in range(RUNS + 1)]
    peer, wizard = map(statistics.median, zip(*rounds[1:], strict=True))  # the first round fills the caches
    print(f"Median of {RUNS}: empty plot {peer:.2f} s, wizard {wizard:.2f} s, ratio {wizard / peer:.2f}")
    return int(wizard / peer > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
