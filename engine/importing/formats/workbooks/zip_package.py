"""The zip that holds a workbook's parts, which are read in chunks so that a large sheet takes little memory."""

import io
import posixpath
import zipfile
from collections.abc import Iterable, Iterator
from functools import partial
from xml.etree import ElementTree

_CHUNK_BYTES = 1 << 20
_MAX_CHUNK_BYTES = 32 << 20  # for one row, or for the list of sheets


class ZipPackage:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in archive.infolist()}
        self.patches: dict[str, Iterable[bytes | bytearray]] = {}  # the new content of some parts

    def has(self, part: str) -> bool:
        return part in self._entries

    def read(self, part: str, max_bytes: int = _MAX_CHUNK_BYTES) -> bytes:
        """Return the unpacked content of a file in the zip, cut off at `max_bytes`."""
        with self._archive.open(self._entries[part]) as stream:
            return stream.read(min(max_bytes, self._entries[part].file_size))

    def chunks(self, part: str, row_end: bytes) -> Iterator[bytes]:
        """Yield the unpacked bytes of a file in the zip, in chunks of whole rows that end with `row_end`."""
        rest = b""
        with self._archive.open(self._entries[part]) as stream:
            while more := stream.read(_CHUNK_BYTES):
                rows, end, rest = (rest + more).rpartition(row_end)
                if len(rest) > _MAX_CHUNK_BYTES:
                    raise ValueError("a row with no end")
                yield rows + end
        yield rest

    def linked_parts(self, part: str) -> dict[str, str]:
        """Return the paths of the parts that this one in `xl/` refers to, by their relationship ids."""
        links = ElementTree.fromstring(self.read(f"xl/_rels/{posixpath.basename(part)}.rels").lstrip())
        paths = {link.get("Id", ""): link.get("Target", "").lower() for link in links}
        return {key: path.lstrip("/") if path.startswith(("/", "xl/")) else f"xl/{path}" for key, path in paths.items()}

    def patched_copy(self) -> bytes:
        """Return a new zip file in which `patches` replace their parts."""
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for part, entry in self._entries.items():
                with copy.open(entry.filename, "w") as target, self._archive.open(entry) as source:
                    target.writelines(self.patches.get(part, iter(partial(source.read, _CHUNK_BYTES), b"")))
        return content.getvalue()
