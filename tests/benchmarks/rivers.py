"""The real rivers in the folder `shared` beside the project, for the ensemble's benchmarks."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

PROJECT = Path(__file__).resolve().parents[2]
SHARED = PROJECT.parent / "shared"
sys.path[:0] = [str(PROJECT), str(SHARED / "tools")]

from engine.series import Series, Step  # noqa: E402


def index():
    return pd.read_csv(SHARED / "catchments" / "index.csv", index_col="id")


def river(name):
    """Its series by column. Evaporation is its monthly means, which is all that a user has."""
    data = pd.read_csv(SHARED / "catchments" / "data" / f"{name}.csv")
    data["pet_mm"] = data.pet_mm.groupby(data.date.str[5:7]).transform("mean")
    days = np.array(data.date, dtype="datetime64[D]")
    return {column: Series.of(Step.DAY, days, data[column].to_numpy()) for column in data.columns[1:]}
