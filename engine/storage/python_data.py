"""Keys and pandas series from a Python caller, turned into what a study's file and spreadsheets would give."""

from collections.abc import Mapping
from os import PathLike, fspath
from typing import Any, TypeVar
import numpy as np
from ..core import InputError, _
from ..importing.common.grid import Cell, Document, Sheet, Unreadable, cells_of
from ..importing.common.options import Source
from ..importing.read import combine, interpret
from ..study import FlowRecord, Gaugings, RainGauge, Study

_Source = TypeVar("_Source", bound=Source)


def plain_keys(keys: Mapping[str, Any]) -> dict[str, Any]:
    """Return the keys with lists, numbers and strings in place of NumPy arrays, NumPy numbers and paths."""
    if not isinstance(keys, Mapping):
        raise InputError(_("Give the study's keys as a dict, with a dict for each table."), "keys")
    return {key: _plain_value(value) for key, value in keys.items() if value is not None}


def _plain_value(value: Any) -> Any:
    """Return the value, however nested, with plain Python in place of NumPy arrays, NumPy numbers, tuples and paths."""
    if isinstance(value, Mapping):
        return plain_keys(value)
    if isinstance(value, list | tuple):
        return [_plain_value(item) for item in value]
    if isinstance(value, PathLike):
        return fspath(value)
    return value.tolist() if hasattr(value, "tolist") else value


def with_series(study: Study, rain_mm: object, gaugings_m3s: object, flow_m3s: object) -> Study:
    """Return the study with each series given as its table's data. Rain takes the first empty table, or a new one."""
    if rain_mm is not None:
        gauges = (*study.rain, RainGauge())
        place = next(place for place, gauge in enumerate(gauges) if not (gauge.files or gauge.monthly_mm))
        gauge = _with_data(gauges[place], "rain_mm", rain_mm)
        study = study.changed(rain=(*study.rain[:place], gauge, *study.rain[place + 1 :]))
    if gaugings_m3s is not None:
        study = study.changed(gaugings=_with_data(study.gaugings or Gaugings(), "gaugings_m3s", gaugings_m3s))
    if flow_m3s is not None:
        study = study.changed(flow=_with_data(study.flow or FlowRecord(), "flow_m3s", flow_m3s))
    return study


def _with_data(table: _Source, argument: str, series: object) -> _Source:
    """Return the table with the series as its data, read by the importer as a sheet of two columns."""
    if table.files:
        raise InputError(_("The keys name a file for these data too. Give the file or the series."), argument)
    if table.unit:
        raise InputError(_("A series is in the unit that its name gives. Convert it, and remove the unit."), argument)
    rows: list[list[Cell]] = [["Date", "Rain (mm)" if table.kind.adds_up else "Flow (m3/s)"]]
    try:
        document = Document(argument, (Sheet("", cells_of(rows + _dated_rows(argument, series))),))
        return table.model_copy(update={"data": combine([interpret(document, table.kind, table.options).reading])})
    except (InputError, Unreadable) as error:
        raise InputError(str(error).removeprefix(f"{argument}: "), argument) from error


def _dated_rows(argument: str, series: object) -> list[list[Cell]]:
    """Return a row of the local time and the value for each entry, with an empty cell for a missing value."""
    import pandas as pd

    if not (isinstance(series, pd.Series) and isinstance(series.index, pd.DatetimeIndex)):
        raise InputError(_("This must be a pandas Series with a DatetimeIndex."), argument)
    if series.index.hasnans:
        raise InputError(_("Some of its dates are missing (NaT). Correct them, or drop those rows."), argument)
    if series.dtype.kind not in "fiu" or np.isinf(values := series.to_numpy(float, na_value=np.nan)).any():
        raise InputError(_("Its values must be finite numbers, with NaN for a gap."), argument)
    if (values < 0).any():
        raise InputError(_("Some of its values are negative. Correct them, or put NaN for a gap."), argument)
    if np.isnan(values).all():
        raise InputError(_("It has no values. Leave it out."), argument)
    times = series.index.tz_localize(None).to_numpy("datetime64[ms]").tolist()
    return [[time, "" if np.isnan(value) else value] for time, value in zip(times, values.tolist(), strict=True)]
