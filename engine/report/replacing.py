"""The check that a report or a ranking overwrites only an earlier file of its own kind."""

import re
from pathlib import Path
from ..core import N_, InputError, _, reporting_write_errors, retry_while_locked
from ..core.unpacking import checked_zip

PROPERTIES = "docProps/core.xml"
MAX_PROPERTIES_BYTES, MAX_REPORT_BYTES = 100_000, 200_000_000
REPORT, RANKING = "Headrace report", "Headrace ranking"  # the kinds, as a file's properties name them
_REFUSALS = {
    REPORT: N_(
        "{file} exists, and is not an earlier report of Headrace's, so it was kept. Give the report another name."
    ),
    RANKING: N_("{file} exists, and is not an earlier ranking. Give the ranking another name."),
}


def check_replaceable(path: Path, kind: str) -> None:
    """Raise `InputError` if the path holds a file that is neither empty nor of this kind, `REPORT` or `RANKING`."""
    with reporting_write_errors(path):
        if path.is_file() and path.stat().st_size and retry_while_locked(lambda: _read_kind(path)) != kind:
            raise InputError(_(_REFUSALS[kind]).format(file=path))


def _read_kind(path: Path) -> str | None:
    """Return the kind that a PDF's or a workbook's properties name, such as `REPORT`, or None if they name none."""
    with path.open("rb") as stream:
        if (start := stream.read(10_000)).startswith(b"%PDF-"):
            return REPORT if b"\n/Creator (\xfe\xff" + REPORT.encode("utf-16-be") + b")" in start else None
    if path.stat().st_size > MAX_REPORT_BYTES:
        return None
    try:
        with checked_zip(path.read_bytes(), MAX_PROPERTIES_BYTES, lambda name: name == PROPERTIES) as archive:
            category = re.search(rb"<(?:\w+:)?category\b[^<>]*>([^<]*)", archive.read(PROPERTIES))
    except (KeyError, ValueError):
        return None
    return category[1].decode(errors="replace") if category else None
