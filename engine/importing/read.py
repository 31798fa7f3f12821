"""The way in: from files or pasted cells to a `Reading`."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from python_calamine import CalamineWorkbook

from ..errors import InputError
from ..series import Series, Step
from .grid import Document, Sheet, text_of
from .interpretation import Interpretation
from .options import ReadOptions
from .reading import Kind, Reading

_FOUND = ReadOptions()


def read(paths: Sequence[Path], kind: Kind, options: ReadOptions = _FOUND) -> Reading:
    return combine([interpret(open_document(path), kind, options).reading for path in paths])


def open_document(path: Path) -> Document:
    if not path.is_file():
        raise InputError(f"{path} was not found.")
    if path.suffix == ".xlsx":
        book = CalamineWorkbook.from_path(path)
        return Document(path.name, tuple(Sheet.of(n, book.get_sheet_by_name(n).to_python()) for n in book.sheet_names))
    return Document(path.name, pasted_document(path.read_text("utf-8-sig")).sheets)


def pasted_document(text: str) -> Document:
    return Document("", (Sheet.of("", list(csv.reader(text.splitlines(), delimiter="\t" if "\t" in text else ","))),))


def interpret(document: Document, kind: Kind, options: ReadOptions = _FOUND) -> Interpretation:
    sheet = document.sheets[0]
    heads = [text_of(cell) for cell in sheet.cells[0]]
    column = heads.index(options.column) if options.column in heads else 1
    marks = np.zeros(sheet.cells.shape, np.uint8)
    marks[1:, 0], marks[1:, column] = 1, 2
    try:
        times = np.array([text_of(cell) for cell in sheet.cells[1:, 0]], "datetime64[m]")
        values = np.array([float(text_of(cell) or "nan") for cell in sheet.cells[1:, column]])
    except ValueError as error:
        raise InputError(f"{document.name}: {error}") from error
    values /= 1000 if "l/s" in (options.unit or heads[column]).lower() else 1
    series = Series.of(Step.SPOT if kind is Kind.GAUGINGS else Step.DAY, times, values)
    return Interpretation(Reading(kind, series, document.name), {sheet.name: marks}, {})


def combine(readings: Sequence[Reading]) -> Reading:
    return readings[0]
