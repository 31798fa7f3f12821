"""The one place where packed data are opened: zip, tar, gzip and Deflate.

The size that an archive states may be false. So each member is first unpacked in small pieces, which are counted and
thrown away. Whatever reads it afterwards, in Python or not, can get no more than was counted.
"""

import copy
import gzip
import io
import shutil
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable
from typing import IO

MAX_ARCHIVE_MEMBERS = 5000
_PIECE_BYTES = 1 << 20
_ZIP, _ZIP_MEMBER, _GZIP = b"PK\3\4", b"PK\1\2", b"\x1f\x8b"
_TAR, _TAR_MARK = b"ustar", slice(257, 262)
_DAMAGE_ERRORS = (zipfile.BadZipFile, tarfile.TarError, zlib.error, EOFError, OSError, RuntimeError)
Wanted = Callable[[str], object]  # of a member's name


class BadArchive(ValueError):
    """An error for an archive that is damaged or locked, or is not what it says."""


class UnusualPacking(BadArchive):
    """An error for a zip packed with bzip2, LZMA or the like, which cannot be unpacked a little at a time."""


class TooLarge(BadArchive):
    """An error for an archive that holds at least `size` bytes, which is more than its reader takes."""

    def __init__(self, size: int) -> None:
        super().__init__(f"it unpacks to {size} bytes or more")
        self.size = size


def is_zip(content: bytes) -> bool:
    return content.startswith(_ZIP)


def is_packed(content: bytes) -> bool:
    """Return whether `unpacked` can open a file, judging by its first 512 bytes."""
    return content.startswith((_ZIP, _GZIP)) or content[_TAR_MARK] == _TAR


def checked_zip(content: bytes, most_bytes: int, wanted: Wanted = lambda name: True) -> zipfile.ZipFile:
    """Return the zip, whose wanted members are proved to unpack to no more than this. Raises `BadArchive`."""
    if content.count(_ZIP_MEMBER) > MAX_ARCHIVE_MEMBERS:
        raise BadArchive("too many members")
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        members = [member for member in archive.infolist() if wanted(member.filename)]
        _check_size(sum(member.file_size for member in members), most_bytes)
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise UnusualPacking(member.filename)
            longer = copy.copy(member)
            longer.file_size += 1  # zipfile stops at the stated size, and would hide what follows
            with archive.open(longer) as stream:
                if _counted_bytes(stream.read, member.file_size) != member.file_size:
                    raise BadArchive("a member is not of its stated size")
    except _DAMAGE_ERRORS as error:
        raise BadArchive(str(error)) from error
    return archive


def zip_names(content: bytes) -> list[str]:
    return checked_zip(content, 0, lambda name: False).namelist()


def unpacked(content: bytes, name: str, most_bytes: int, wanted: Wanted) -> dict[str, bytes]:
    """Return the wanted members of a zip, a tar or a gzipped tar, by their names. Raises `BadArchive`.

    Any other gzipped file is one member, whose name is the file's without `.gz`.
    """
    if is_zip(content):
        with checked_zip(content, most_bytes, wanted) as archive:
            return {one.filename: _read_all(archive.open(one)) for one in archive.infolist() if wanted(one.filename)}
    try:
        if content.startswith(_GZIP):
            with gzip.open(io.BytesIO(content)) as stream:
                _check_size(_counted_bytes(stream.read, most_bytes), most_bytes)
                stream.seek(0)
                content = _read_all(stream)
        if content[_TAR_MARK] == _TAR:
            return _tar_members(content, most_bytes, wanted)
    except _DAMAGE_ERRORS as error:
        raise BadArchive(str(error)) from error
    return {name.removesuffix(".gz"): content}


def check_deflated(blocks: Iterable[bytes], most_bytes: int) -> None:
    """Raise `BadArchive` if one of these zlib streams, such as a TIFF's tiles, unpacks to more than this."""
    for block in blocks:
        inflater, size = zlib.decompressobj(), 0
        try:
            while not inflater.eof and (piece := inflater.decompress(block, _PIECE_BYTES)):
                block, size = inflater.unconsumed_tail, size + len(piece)
                if size > most_bytes:
                    raise BadArchive("a block is larger than it says")
        except zlib.error as error:
            raise BadArchive(str(error)) from error


def _check_size(size: int, most_bytes: int) -> None:
    if size > most_bytes:
        raise TooLarge(size)


def _read_all(stream: IO[bytes] | gzip.GzipFile) -> bytes:
    """Return all of a stream. One `read` would take twice the room."""
    content = io.BytesIO()
    shutil.copyfileobj(stream, content)
    return content.getvalue()


def _counted_bytes(read: Callable[[int], bytes], most_bytes: int) -> int:
    """Read a stream and return its length in bytes, but stop counting once that is past the limit."""
    size = 0
    while size <= most_bytes and (piece := read(_PIECE_BYTES)):
        size += len(piece)
    return size


def _tar_members(content: bytes, most_bytes: int, wanted: Wanted) -> dict[str, bytes]:
    """Return the bytes of a tar's wanted files by name, or raise `BadArchive` if they are too many or too large."""
    found, size = {}, 0
    with tarfile.open(fileobj=io.BytesIO(content), mode="r:") as archive:
        for count, member in enumerate(archive):
            if count >= MAX_ARCHIVE_MEMBERS:
                raise BadArchive("too many members")
            if member.isfile() and wanted(member.name) and (stream := archive.extractfile(member)):
                size += member.size  # a sparse member is larger than its room in the archive
                _check_size(size, most_bytes)
                found[member.name] = _read_all(stream)
    return found
