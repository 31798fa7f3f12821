"""The `.headrace` file: a zip of `study.toml` and, under `data/`, each record that was read and the user's region."""

import io
import json
import re
import zipfile
from itertools import islice
from typing import Any
import numpy as np
from ..core import InputError, Series, Step, _
from ..core.unpacking import TooLarge, checked_zip
from ..importing.common.options import Source
from ..importing.common.reading import Kind, Reading
from ..study import Study
from .regions import dump_region, parse_region
from .sources import sources_of, with_sources
from .study_toml import TOO_MANY_ENTRIES, check_counts, decode, dump, parse, within_limits
from .terrain import map_from_json, map_to_json

STUDY_NAME, MAP_NAME, REGION_NAME = "study.toml", "data/map.json", "data/method.region"
OPTION_MAP_NAME = "data/option-{}-map.json"
INDEX_NAME = "data/index.json"  # the tables that have data, so that a lost member cannot pass for an empty table
MAX_STUDY_BYTES = 100_000_000  # packed or unpacked
MAX_RECORD_VALUES = 3_000_000  # in all the records together
MAX_RECORD_DAYS = 400_000

_NESTING = re.compile(rb'[\[{]|"\s*+:')
_MAX_NESTING = 100_000
_MAX_NOTE_LENGTH = 30_000  # characters in a note, and notes on a record
_TIME = re.compile(r"\d{4}-\d\d(?:-\d\d(?:T\d\d:\d\d)?)?")
_FLAGS = ("normals", "satellite", "has_temperatures")  # of a `Reading`


def pack(study: Study) -> bytes:
    """Return the bytes of the study's `.headrace` file, or raise `InputError` if it is too large to open again."""
    readings = {key: source.data for key, source in sources_of(study).items() if source.data}
    maps = {OPTION_MAP_NAME.format(number): one.data for number, one in enumerate(study.option, 1) if one.data}
    members = {STUDY_NAME: dump(study), INDEX_NAME: json.dumps([*readings, *maps])}
    members |= {_member_name(key): json.dumps(_reading_to_json(reading)) for key, reading in readings.items()}
    if study.site_map:
        members[MAP_NAME] = json.dumps(map_to_json(study.site_map))
    members |= {name: json.dumps(map_to_json(site_map)) for name, site_map in maps.items()}
    if study.method.own_region:
        members[REGION_NAME] = dump_region(study.method.own_region)
    check_counts(study.rain, study.gaugings and study.gaugings.rows)
    within_limits(decode(members[STUDY_NAME].encode(errors="replace")))
    value_count = sum(len(reading.series) for reading in readings.values())
    if sum(map(len, members.values())) > MAX_STUDY_BYTES or value_count > MAX_RECORD_VALUES:
        raise InputError(TOO_MANY_ENTRIES)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(zipfile.ZipInfo(name), text.encode(errors="replace"), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def unpack(content: bytes) -> Study:
    """Return the study in the bytes of a `.headrace` file, or raise `InputError`."""
    try:
        with checked_zip(content, MAX_STUDY_BYTES) as archive:
            if "[Content_Types].xml" in archive.namelist():
                raise InputError(_("This is a spreadsheet or a document, not a study. Import it into a study."))
            return _read_study(archive)
    except TooLarge as error:
        raise InputError(_("This file unpacks to far more than any study holds, so it was not opened.")) from error
    except (ArithmeticError, EOFError, OSError, RuntimeError, LookupError, TypeError, ValueError) as error:
        message = _("This file is damaged, or is not a Headrace study. Open an earlier copy, or copy it over again.")
        raise InputError(message) from error


def _read_study(archive: zipfile.ZipFile) -> Study:
    """Return the study in an open `.headrace` zip, with its saved records, map and region."""
    study = parse(decode(archive.read(STUDY_NAME)))
    with_data = set(_read_json(archive, INDEX_NAME))
    count = 0
    if REGION_NAME in archive.namelist() or (study.method.region and not study.method.chosen_region):
        study = study.changed(method=study.method.changed(own_region=parse_region(archive.read(REGION_NAME))))
    if study.terrain and (study.terrain.file or study.terrain.outline):  # which are names only, and never opened
        study = study.changed(terrain=study.terrain.changed(data=map_from_json(_read_json(archive, MAP_NAME))))
    options = list(study.option)
    for index, option in enumerate(options):
        if (name := OPTION_MAP_NAME.format(index + 1)) in with_data:
            options[index] = option.changed(data=map_from_json(_read_json(archive, name)))

    def read(key: str, source: Source) -> Source:
        nonlocal count
        if key not in with_data:
            return source
        reading = _reading_from_json(_read_json(archive, _member_name(key)), source)
        count += max(len(reading.series), len(reading.month_totals or ()))
        if count > MAX_RECORD_VALUES:
            raise InputError(TOO_MANY_ENTRIES)
        return source.model_copy(update={"data": reading})

    return with_sources(study.changed(option=tuple(options)), read)


def _read_json(archive: zipfile.ZipFile, name: str) -> Any:
    """Return a member's JSON data. Its entries are counted first, since each takes far more memory than text."""
    content = archive.read(name)
    if content.count(b",") > 2 * MAX_RECORD_VALUES + _MAX_NESTING:
        raise InputError(TOO_MANY_ENTRIES)
    if next(islice(_NESTING.finditer(content), _MAX_NESTING, None), None):
        raise ValueError("not a record that Headrace wrote")
    text = content.decode("ascii")
    del content
    return json.loads(text)


def _member_name(key: str) -> str:
    """Return the name in the zip of a table's data: "data/rain-1.json" for the key "rain[1]"."""
    return f"data/{key.replace('[', '-').replace(']', '')}.json"


def _reading_to_json(reading: Reading) -> dict[str, Any]:
    totals = _series_to_json(reading.month_totals) if reading.month_totals else None
    keys = {"origin": reading.origin, "notes": reading.notes, "series": _series_to_json(reading.series)}
    return {**keys, "month_totals": totals, **{name: getattr(reading, name) for name in (*_FLAGS, "position")}}


def _reading_from_json(keys: dict[str, Any], source: Source) -> Reading:
    """Return this table's imported record from its saved JSON data, or raise `ValueError` if that is implausible."""
    totals = _series_from_json(keys["month_totals"]) if keys["month_totals"] else None
    series = _series_from_json(keys["series"])
    flags: dict[str, Any] = {name: bool(keys.get(name)) for name in _FLAGS}
    if flags["normals"] and source.kind is Kind.RAIN and not (len(series) == 12 and (series.values >= 0).all()):
        raise ValueError("not twelve means")
    position = None
    if keys.get("position"):
        latitude, longitude = keys["position"]
        if not (-90 <= latitude <= 90 and -180 <= longitude <= 180):
            raise ValueError("not a position that Headrace wrote")
        position = float(latitude), float(longitude)
    texts = (keys["origin"], *keys["notes"][:_MAX_NOTE_LENGTH])
    origin, *notes = (str.encode(text[:_MAX_NOTE_LENGTH], errors="replace").decode() for text in texts)  # valid UTF-8
    return Reading(source.kind, series, origin, tuple(notes), totals, from_saved_study=True, position=position, **flags)


def _series_to_json(series: Series) -> dict[str, Any]:
    values = [value if present else None for value, present in zip(series.values.tolist(), series.present, strict=True)]
    return {"step": series.step, "times": series.times.astype(str).tolist(), "values": values}


def _series_from_json(keys: dict[str, Any]) -> Series:
    if not all(isinstance(time, str) and _TIME.fullmatch(time) for time in keys["times"]):
        raise ValueError("not times that Headrace wrote")
    times, values = np.array(keys["times"], dtype="datetime64[m]"), np.array(keys["values"], dtype=np.float64)
    max_span = np.timedelta64(MAX_RECORD_DAYS, "D")
    if values.shape != times.shape or np.isinf(values).any() or not np.ptp(times) < max_span:
        raise ValueError("not a series that Headrace wrote")
    return Series.of(Step(keys["step"]), times, values)
