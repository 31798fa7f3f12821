"""The opening of a file as a `Document`. Its format is told from its content, never from its extension."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from ...core import InputError, _
from ..common.grid import Document, Sheet, Unreadable, cell_text, check_bytes
from .markup import is_markup, read_markup
from .text import decode, split_text
from .workbooks import WORKBOOK_SIGNATURES, read_workbook

_GRID_SIGNATURES = {"NetCDF": rb"CDF[\x01\x02\x05]", "NetCDF-4 (HDF5)": rb"\x89HDF\r\n", "HDF4": rb"\x0e\x03\x13\x01"}
_GRID_SIGNATURES |= {"GRIB": rb"GRIB[\s\S]{3}[\x01\x02]", "GeoTIFF": rb"II[*+]\x00|MM\x00[*+]"}
_ARCHIVE_SIGNATURES = {"gzip": rb"\x1f\x8b\x08", "RAR": rb"Rar!\x1a", "7-Zip": rb"7z\xbc\xaf"}
_JSON_START = rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{\s*"[^"]*"\s*:'  # {"type": or [{"date":
_SIGNATURE_BYTES = 1000


def open_document(path: Path) -> Document:
    """Return the sheets of a workbook, or a text file as one sheet. Raise `InputError` if it cannot be read."""
    return _document(path.name or str(path), lambda: _read_file(path))


def pasted_document(text: str) -> Document:
    """Return the document in cells copied from a spreadsheet, or in any text that could have been a file."""
    return _document(_("Pasted cells"), lambda: _read_text(text))


def _document(name: str, read_sheets: Callable[[], list[Sheet]]) -> Document:
    """Return the sheets as a document, or raise an `InputError` under its name if they are unreadable or empty."""
    try:
        sheets = read_sheets()
        if not any((sheet.cells != "").any() for sheet in sheets):
            raise Unreadable(_("It is empty. Choose a file with dates and values."))
    except Unreadable as error:
        raise InputError(_("{place}: {message}").format(place=name, message=error), "file") from error
    return Document(name, tuple(sheets))


def _read_file(path: Path) -> list[Sheet]:
    """Return the sheets of a workbook or text file. Raise `Unreadable` if it is missing, too large or neither."""
    try:
        if not path.exists():
            raise Unreadable(_("There is no such file in {folder}. Check its name.").format(folder=path.parent))
        if not path.is_file():
            raise Unreadable(_("It is a folder or a device. Choose a file."))
        check_bytes(path.stat().st_size)
        content = path.read_bytes()
    except OSError as error:
        message = _("It could not be opened ({reason}). Close it in other programs, or copy it to another folder.")
        raise Unreadable(message.format(reason=error.strerror)) from error
    start = content[:_SIGNATURE_BYTES]
    for name, signature in _GRID_SIGNATURES.items():
        if re.match(signature, start):
            message = _(
                "It is a {format} file of gridded data, which Headrace does not read. Download the series for your "
                "site as CSV, or export it as CSV with a program such as Panoply or QGIS."
            )
            raise Unreadable(message.format(format=name))
    for name, signature in _ARCHIVE_SIGNATURES.items():
        if re.match(signature, start):
            raise Unreadable(_("It is a {format} archive. Unpack it, and choose the table inside.").format(format=name))
    if re.match(_JSON_START, start):
        raise Unreadable(_("It is a JSON file, which Headrace does not read. Download the same data as CSV."))
    if content.startswith(WORKBOOK_SIGNATURES):
        return [_split_single_column(sheet) for sheet in read_workbook(content)]
    return _read_text(decode(content))


def _read_text(text: str) -> list[Sheet]:
    check_bytes(len(text))
    return read_markup(text) if is_markup(text) else [_split_single_column(split_text(text))]


def _split_single_column(sheet: Sheet) -> Sheet:
    """Return the sheet with its lines split into cells, if a spreadsheet took each line for one cell."""
    if sheet.column_count != 1:
        return sheet
    split = split_text("\n".join(map(cell_text, sheet.cells[:, 0])))
    return replace(sheet, cells=split.cells, separator=split.separator) if split.column_count > 1 else sheet
