"""Reading and writing a region's equations as a small TOML file, which users can pass around."""

from pathlib import Path
import tomli_w
from pydantic import ValidationError
from ..core import InputError, _, write_atomically
from ..study import PUBLISHED, Region, Study, to_input_error
from .study_toml import decode, parse_toml, with_location

REGION_SUFFIX = ".region"
MAX_REGION_BYTES = 2_000_000


def dump_region(region: Region) -> str:
    return tomli_w.dumps({"format": region.format} | region.model_dump(exclude_defaults=True))


def parse_region(content: bytes) -> Region:
    """Return the region in the bytes of a `.region` file, or raise `InputError`."""
    try:
        keys = parse_toml(decode(content)) if len(content) <= MAX_REGION_BYTES else {}
    except (InputError, ValueError, RecursionError):
        keys = {}
    if isinstance(keys.get("format"), int) and keys["format"] > 1:
        raise InputError(_("This region was made by a newer Headrace. Install that version to open it."))
    if "equations" not in keys:
        message = _(
            "This is not a region's file, or it is damaged. A table of basins must first be built into a region, "
            "on the Method step or with `headrace region`."
        )
        raise InputError(message)
    try:
        return Region.model_validate(keys)
    except ValidationError as error:
        raise to_input_error(error, Region) from error


def open_region(path: Path) -> Region:
    """Return the region in this file, or raise an `InputError` that names the file."""
    try:
        if not path.is_file():
            message = _("There is no such file, and it is none of the regions {names}. Check its name and folder.")
            raise InputError(message.format(names=", ".join(PUBLISHED)))
        with path.open("rb") as stream:
            return parse_region(stream.read(MAX_REGION_BYTES + 1))
    except OSError as error:
        message = _("{file} cannot be read ({reason}). Copy it to another folder, and open the copy.")
        raise InputError(message.format(file=path, reason=error.strerror)) from error
    except InputError as error:
        raise with_location(error, path) from error


def save_region(region: Region, path: Path) -> None:
    write_atomically(path, dump_region(region).encode(errors="replace"))


def with_region(folder: Path, study: Study) -> Study:
    """Return the study with its region's file read. A region that no method would use is refused."""
    choice = study.method
    if choice.region is not None and not choice.chosen_region:
        try:
            choice = choice.changed(own_region=open_region(folder / choice.region.replace("\\", "/")))
        except InputError as error:
            raise InputError(str(error), "method.region") from error
    if (region := choice.chosen_region) and region.method != choice.name and not choice.compare:
        message = _('This region is for the method "{own}", not for "{method}". Change the name, or remove the region.')
        raise InputError(message.format(own=region.method, method=choice.name), "method.region")
    return study.changed(method=choice)
