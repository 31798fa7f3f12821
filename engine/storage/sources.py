"""Visiting the tables of a study that name files, reading those files, and retranslating their import notes.

A file that is gone, changed or only named in a saved study keeps its old notes.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar
from pydantic import ValidationError
from ..core import InputError, Model, _
from ..gauging.field_sheets import read_sheet
from ..gauging.readings import Readings, Row
from ..importing.common.options import Source
from ..importing.common.reading import Reading
from ..importing.read import open_document, read
from ..study import Gauging, Gaugings, Study, gaugings_in, to_input_error
from ..study.climate import HighestTemperature, LowestTemperature, RainGauge, Temperature
from .study_toml import with_location

_Model = TypeVar("_Model", bound=Model)
Change = Callable[[str, Source], Source]


def with_sources(table: _Model, change: Change, key: str = "") -> _Model:
    """Return a copy in which each nested table that can name a file is replaced by `change(dotted key, table)`."""

    def visit(value: Any, key: str) -> Any:
        if isinstance(value, tuple) and value and not isinstance(value[0], Row):  # a logger's many rows name no file
            return tuple(visit(item, f"{key}[{number}]") for number, item in enumerate(value, 1))
        if not isinstance(value, Model):
            return value
        value = with_sources(value, change, f"{key}.")
        return change(key, value) if isinstance(value, Source) else value

    visited = {name: visit(value, key + name) for name, value in table if isinstance(value, Model | tuple) and value}
    return table.model_copy(update=visited)


def sources_of(study: Study) -> dict[str, Source]:
    """Return each table that can name a file, by its dotted key."""
    sources: dict[str, Source] = {}
    with_sources(study, sources.setdefault)
    return sources


def with_paths_from(folder: Path, study: Study) -> Study:
    return _with_paths(study, lambda name: os.path.normpath(folder.absolute() / name.replace("\\", "/")))


def with_paths_relative_to(folder: Path, study: Study) -> Study:
    """Return the study with every path made relative to this folder, unless it is on another drive."""

    def relative(name: str) -> str:
        try:
            return Path(os.path.relpath(name, folder)).as_posix()
        except ValueError:  # on another drive
            return name

    return _with_paths(study, relative)


def _with_paths(study: Study, move: Callable[[str], str]) -> Study:

    def change(key: str, source: Source) -> Source:
        moved = move(source.file) if isinstance(source.file, str) else tuple(map(move, source.files))
        return source if source.file is None else source.model_copy(update={"file": moved})

    return with_sources(study, change)


def read_files(study: Study) -> Study:
    return with_sources(study, _with_data)


def temperatures_beside(rain: RainGauge) -> Temperature:
    """Return the mean, lowest and highest temperatures that a file of rain also holds, as far as they can be read."""
    place = {key: getattr(rain, key) for key in ("file", "sheet", "station", "date_order", "decimal")}
    tables = {"mean": Temperature(**place), "min": LowestTemperature(**place), "max": HighestTemperature(**place)}
    readable, errors = {}, []
    for key, table in tables.items():
        try:
            readable[key] = _with_data("temperature", table)
        except InputError as error:
            errors.append(error)
    mean = readable.pop("mean", None)
    if mean is None and len(readable) < 2:
        raise errors[0]
    return Temperature(**dict(mean or ()) | (readable if len(readable) == 2 else {}))


def _with_data(key: str, source: Source) -> Source:
    """Return the table with its files read, or raise an `InputError` under its key."""
    if isinstance(source, Readings):
        return source  # read along with its gauging, whose date may be needed
    try:
        if source.files:
            reading = read([Path(name) for name in source.files], source.kind, source.options)
            source = source.model_copy(update={"data": reading})
        return _with_all_rows(source) if isinstance(source, Gaugings) else source
    except ValidationError as error:
        raise InputError(str(to_input_error(error, Gauging)), key) from error
    except InputError as error:
        raise InputError(str(error), f"{key}.{error.key}" if str(error.key).startswith("rows[") else key) from error


def _with_field_sheet(row: Gauging, key: str) -> Gauging:
    """Return the gauging with its field sheet read. A key in the study overrides the sheet's."""
    if (readings := row.readings) is None or not readings.unread:
        return row
    try:
        if len(readings.files) > 1:
            raise InputError(_("The readings of one gauging come from one file."))
        sheet = read_sheet(open_document(Path(readings.files[0])), type(readings), readings.options, row.date.date())
        own = {name: getattr(readings, name) for name in readings.model_fields_set - {"origin"}}
        merged = type(readings).model_validate(sheet.keys | own).trimmed_for_saving()
        stage_m = sheet.stage_m if row.stage_m is None else row.stage_m
        return row.changed(stage_m=stage_m, **{str(row.technique): merged})
    except ValidationError as error:
        raise InputError(str(with_location(to_input_error(error, Gauging))), key) from error
    except InputError as error:
        raise InputError(str(error), key) from error


def _with_all_rows(gaugings: Gaugings) -> Gaugings:
    """Return the table with the file's gaugings and the typed ones in `rows`, and `leave_out` applied."""
    typed = (_with_field_sheet(row, f"rows[{number}]") for number, row in enumerate(gaugings.rows, 1))
    rows = (*(gaugings_in(gaugings.data) if gaugings.data else ()), *typed)
    reasons = {entry.date: entry.reason for entry in gaugings.leave_out}
    if unknown := sorted(set(reasons) - {row.date.date() for row in rows}):
        message = _("leave_out names {date}, and there is no gauging on that day. Correct the date.")
        raise InputError(message.format(date=unknown[0]))
    rows = tuple(row.changed(left_out=reasons.get(row.date.date(), row.left_out)) for row in rows)
    return gaugings.changed(rows=rows, leave_out=())


class Rewording:
    """A cache that reads each file again once, to get its notes in the language now in use. No value changes."""

    def __init__(self) -> None:
        self._old_and_new: list[tuple[Reading, Reading]] = []

    def of(self, study: Study) -> Study:
        """Return the study with its import notes in the language now in use."""
        return with_sources(study, self._with_new_notes)

    def _with_new_notes(self, key: str, source: Source) -> Source:
        """Return the table with its import notes in the present language, if its file still gives the same values."""
        if (old := source.data) is None or old.from_saved_study or not source.files:
            return source
        if (worded := next((new for earlier, new in self._old_and_new if earlier is old), None)) is None:
            worded = old
            with suppress(InputError):
                new = read([Path(name) for name in source.files], source.kind, source.options)
                worded = replace(old, origin=new.origin, notes=new.notes) if new.series == old.series else old
            self._old_and_new.append((old, worded))
        return source.model_copy(update={"data": worded})
