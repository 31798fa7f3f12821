"""Opening a study from a TOML file, a saved `.headrace` file or a dict of keys, and saving one."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any
from ..core import InputError, _, write_atomically
from ..study import Study
from ..study.from_map import check_map_gave_keys
from .archive import MAX_STUDY_BYTES, pack, unpack
from .options import with_options_placed
from .python_data import plain_keys, with_series
from .regions import with_region
from .sources import read_files, with_paths_from, with_paths_relative_to
from .study_toml import decode, parse, study_from_keys, with_location
from .terrain import with_map

if TYPE_CHECKING:
    import pandas as pd

SUFFIX = ".headrace"


def open_study(path: Path | str) -> Study:
    """Return the study in this TOML or `.headrace` file, with its data read, or raise an `InputError` naming it."""
    study = open_unfinished_study(Path(path))
    try:
        return check_map_gave_keys(study)
    except InputError as error:
        raise with_location(error, Path(path)) from error


def open_unfinished_study(path: Path) -> Study:
    """Return the study as `open_study` does, but with a stand-in for a head or length that its map has yet to give."""
    try:
        content = _read_study_file(path)
        if content.startswith(b"PK") or path.suffix.lower() == SUFFIX:
            return with_paths_from(path.parent, unpack(content))
        return _with_files_read(path.parent, parse(decode(content)))
    except InputError as error:
        raise with_location(error, path) from error


def make_study(
    keys: Mapping[str, Any],
    *,
    rain_mm: "pd.Series[float] | None" = None,
    gaugings_m3s: "pd.Series[float] | None" = None,
    flow_m3s: "pd.Series[float] | None" = None,
) -> Study:
    """Return the study that has these keys of the TOML file, and these pandas series in place of files.

    Each series has a `DatetimeIndex`, and is read and checked as a file's column would be. A file that the keys name
    is found from the current folder. Raises `InputError`, whose message names the key or the argument.
    """
    try:
        study = with_series(study_from_keys(plain_keys(keys)), rain_mm, gaugings_m3s, flow_m3s)
        return check_map_gave_keys(_with_files_read(Path(), study))
    except InputError as error:
        raise with_location(error) from error


def save_study(study: Study, path: Path | str) -> None:
    """Write the study and its data as one `.headrace` file. If that fails, any older file is left whole."""
    path = Path(path)
    write_atomically(path, pack(with_paths_relative_to(path.parent, study)))


def _with_files_read(folder: Path, study: Study) -> Study:
    study = with_options_placed(folder, study, with_map(folder, with_region(folder, study)))
    return read_files(with_paths_from(folder, study))


def _read_study_file(path: Path) -> bytes:
    """Return the file's bytes, or raise `InputError` if it is missing, unreadable or too large for a study."""
    try:
        if not path.is_file():
            raise InputError(_("There is no such file. Check its name and folder."))
        if path.stat().st_size > MAX_STUDY_BYTES:
            raise InputError(_("This file is far too large to be a study. Choose a .toml or .headrace file."))
        return path.read_bytes()
    except OSError as error:
        message = _("This file cannot be read ({reason}). Close it in other programs, or copy it and open the copy.")
        raise InputError(message.format(reason=error.strerror)) from error
