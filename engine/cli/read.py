"""The command `headrace read`, which shows how a file is imported."""

import json
from argparse import Namespace
from pydantic import ValidationError
from ..core import InputError
from ..importing.common.options import ReadOptions
from ..importing.common.reading import Kind
from ..importing.read import read
from ..study.validation_errors import to_input_error
from ..views.preview import reading_data, reading_summary
from .errors import show

SHOWN_AT_EACH_END = 5
UNITS = {Kind.FLOW: "m³/s", Kind.GAUGINGS: "m³/s", Kind.TEMPERATURE: "°C", Kind.STAGE: "m"}  # the others are in mm


def show_reading(args: Namespace) -> None:
    """Print the values and notes that the command's files give with its reading options."""
    given = {key: value for key in ReadOptions.model_fields if (value := getattr(args, key)) is not None}
    try:
        options = ReadOptions(**given)
    except ValidationError as error:
        plain = to_input_error(error, ReadOptions)
        raise InputError(f"--{(plain.key or '').replace('_', '-')}: {plain}") from error
    reading = read(args.files, Kind(args.kind), options)
    data = reading_data(reading)
    if args.json:
        show(json.dumps(data))
        return
    lines = [f"  {date}  {value:.6g} {UNITS.get(Kind(args.kind), 'mm')}" for date, value in data["values"].items()]
    if len(lines) > 4 * SHOWN_AT_EACH_END:
        lines[SHOWN_AT_EACH_END:-SHOWN_AT_EACH_END] = ["  ..."]
    show("\n".join([reading_summary(reading), *data["notes"], *lines]))
