"""Headrace's entry point: no command opens the wizard, and a command goes to the command line."""

import multiprocessing
import os
import sys
from pathlib import Path

# Installed, this file is headrace/main.py, and its neighbours are still imported as `engine` and `gui`.
sys.path.insert(0, str(Path(__file__).resolve().parent))


def main() -> int:
    multiprocessing.freeze_support()
    # The matrices here are small: more threads only slow the start and fight the studies that run side by side.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = sys.argv[1:]
    if not words or (len(words) == 1 and Path(words[0]).is_file()):
        from gui.app import open_wizard

        return open_wizard(Path(words[0]) if words else None)
    from engine.cli import run_command

    return run_command(words)


if __name__ == "__main__":
    sys.exit(main())
