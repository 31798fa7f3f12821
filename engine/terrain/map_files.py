"""Opening DEM and shape files, plain or in an archive, with their sidecar files and a limit on their size."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from ..core import InputError, Message, _
from ..core.unpacking import TooLarge, UnusualPacking, is_packed, is_zip, unpacked, zip_names

SIDECARS = (".prj", ".msk", ".aux.xml")  # each describes the file whose name it shares
UNREAD_SIDECARS = (".dbf", ".shx", ".cpg", ".sbn", ".sbx", ".qix", ".qmd", ".xml", ".tfw", ".ovr")
ARCHIVE_SUFFIXES = (".zip", ".tar", ".gz", ".tgz")
MAX_PRJ_BYTES = 10_000
DAMAGED_FILE = Message("This file is cut off, damaged or locked. Copy or download it again.")
NOT_A_DEM = Message(
    "This is a picture or some other file, not an elevation model. Choose a GeoTIFF of heights, an "
    "SRTM .hgt file or an ESRI .asc file."
)


@dataclass(frozen=True)
class MapFile:
    name: PurePosixPath  # in lower case
    content: bytes
    sidecar: Callable[[str], bytes | None]  # returns the bytes of the file beside it that has this ending

    @property
    def prj(self) -> str | None:
        """The text of the file's `.prj` sidecar, which names its projection, or None."""
        return (self.sidecar(".prj") or b"")[:MAX_PRJ_BYTES].decode("utf-8-sig", "replace") or None


@contextmanager
def naming_file_in_errors(path: Path, max_bytes: int) -> Iterator[None]:
    """Turn any failure within the block into an `InputError` that begins with the file's name."""
    try:
        if not path.is_file():
            raise InputError(_("There is no such file. Check its name and folder."))
        yield
    except InputError as error:
        raise InputError(f"{path.name}: {error}", error.key) from error
    except TooLarge as error:
        message = _("This file holds over {most} MB. Clip it to the catchment in a GIS.")
        raise InputError(f"{path.name}: {message.format(most=max_bytes // 10**6)}") from error
    except UnusualPacking as error:
        message = _("This zip is packed in an unusual way. Unzip it, and choose the file inside.")
        raise InputError(f"{path.name}: {message}") from error
    except Exception as error:  # the libraries fail on a damaged file in ways that they do not list
        raise InputError(f"{path.name}: {DAMAGED_FILE}") from error


def read_limited(path: Path, max_bytes: int) -> bytes:
    """Return the file's bytes, or raise `TooLarge` if it has more than `max_bytes`."""
    if (size := path.stat().st_size) > max_bytes:
        raise TooLarge(size)
    return path.read_bytes()


def has_suffix(suffixes: tuple[str, ...], name: str) -> bool:
    """Return whether a file name has one of these suffixes, and is not a `._` file that macOS adds to archives."""
    return name.lower().endswith(suffixes) and not PurePosixPath(name).name.startswith("._")


def read_map_files(path: Path, suffixes: tuple[str, ...], max_bytes: int) -> list[MapFile]:
    """Return the file itself or, if it is an archive, the members that have these suffixes."""
    content, name = read_limited(path, max_bytes), path.name.lower()
    if not is_packed(content):
        return [MapFile(PurePosixPath(name), content, partial(_sidecar_on_disk, path, max_bytes))]
    members = unpacked(content, name, max_bytes, partial(has_suffix, (*suffixes, *SIDECARS)))
    by_name = {PurePosixPath(member.lower()): data for member, data in members.items()}
    owners = [member_path for member_path in by_name if not member_path.name.endswith(SIDECARS)]
    unpacked_path = path
    while unpacked_path.suffix.lower() in ARCHIVE_SUFFIXES:  # g.asc.gz has the sidecars of g.asc
        unpacked_path = unpacked_path.with_suffix("")

    def read_sidecar(owner: PurePosixPath, ending: str) -> bytes | None:
        data = by_name.get(owner.with_name(owner.name + ending)) or by_name.get(owner.with_suffix(ending))
        if data or not (ending == ".prj" or len(owners) == 1):  # only a projection holds for several files
            return data
        return _sidecar_on_disk(unpacked_path, max_bytes, ending)

    return [MapFile(member_path, by_name[member_path], partial(read_sidecar, member_path)) for member_path in owners]


def member_names(path: Path, max_bytes: int, max_zip_bytes: int) -> list[str]:
    """Return the names in a zip, or in another archive that unpacks to at most `max_bytes`. Other files have none."""
    with path.open("rb") as file:
        if is_zip(file.read(4)):
            return zip_names(read_limited(path, max_zip_bytes))
    names: list[str] = []
    if is_packed(content := read_limited(path, max_bytes)):
        unpacked(content, path.name, max_bytes, wanted=names.append)  # it notes each name, and wants no member
    return names


def _sidecar_on_disk(owner: Path, max_bytes: int, ending: str) -> bytes | None:
    names = (start + end for start in (owner.name, owner.stem) for end in (ending, ending.upper()))
    return next((read_limited(path, max_bytes) for path in map(owner.with_name, names) if path.is_file()), None)
