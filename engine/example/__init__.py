"""The made-up example, whose study and spreadsheets are in a folder for each language."""

from pathlib import Path
from ..core import InputError, _, language, write_atomically


def write_example(folder: Path) -> Path:
    """Copy the example into this folder and return the study's path. A file that differs is never overwritten."""
    shipped = Path(__file__).with_name(language())
    files = {folder / name: (shipped / name).read_bytes() for name in ("study.toml", "rain.xlsx", "gaugings.xlsx")}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, content in files.items():
            if path.exists() and path.read_bytes() != content:
                message = _("{file} is already there, and would be lost. Choose an empty folder for the example.")
                raise InputError(message.format(file=path))
    except OSError as error:
        message = _("The example cannot be written to {folder} ({reason}). Choose another folder.")
        raise InputError(message.format(folder=folder, reason=error.strerror)) from error
    for path, content in files.items():
        write_atomically(path, content)
    return folder / "study.toml"
