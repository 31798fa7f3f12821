"""Bring each language's catalogue up to date with the source, compile it, and list what is still wrong.

python packaging/translations.py [CODE of a new language]
"""

import difflib
import io
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from string import Formatter
from xml.etree import ElementTree
from babel.messages.catalog import Catalog, Message
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_file
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
LOCALE = ROOT / "engine" / "locale"
ACCELERATOR = re.compile(r"(?<!\bO)&\w")  # but not in "O&M"
KEYWORDS = {**DEFAULT_KEYWORDS, "Message": (1,), "PluralMessage": (1, 2)}  # and which arguments are English


def source_messages() -> Catalog:
    """Return every message that the product's source marks for translation, and those in its data files."""
    found = Catalog()
    sources = ("main.py", "gui/**/*.py", "engine/**/*.py", "packaging/example/*.py")
    for path in (path for pattern in sources for path in sorted(ROOT.glob(pattern))):
        for _line, text, comments, context in extract_from_file("python", path, KEYWORDS, ["Translators:"]):
            place = (path.relative_to(ROOT).as_posix(), 0)
            found.add(text, locations=[place], auto_comments=comments, context=context)
    for path, text in _data_messages():
        found.add(text, locations=[(path.relative_to(ROOT).as_posix(), 0)])
    return found


def _data_messages() -> Iterator[tuple[Path, str]]:
    """Yield each message that is kept outside Python, after the path of its file."""
    notices = ROOT / "engine" / "core" / "notices.toml"
    yield from ((notices, text) for text in tomllib.loads(notices.read_text(encoding="utf-8")).values())
    for path in sorted(ROOT.glob("gui/help/steps/*.txt")):
        yield path, path.read_text(encoding="utf-8").strip()
    for path in sorted(ROOT.glob("engine/study/regions/*.region")):
        region = tomllib.loads(path.read_text(encoding="utf-8"))
        yield from ((path, region[key]) for key in ("name", "holds_for"))
    for path in sorted(ROOT.glob("icons/sketches/*.svg")):
        for label in ElementTree.parse(path).iterfind(".//{*}text"):
            if label.text and label.get("class") != "symbol":
                yield path, label.text


def po_path(code: str) -> Path:
    return LOCALE / code / "LC_MESSAGES" / "headrace.po"


def read_catalogue(code: str) -> Catalog:
    if not po_path(code).exists():
        return Catalog(code, header_comment="# Headrace's messages. Say here how they were translated.")
    with po_path(code).open("rb") as file:
        return read_po(file, code)


def updated(old: Catalog, source: Catalog) -> Catalog:
    """Return the source's messages with their translations. A reworded one keeps its old one, marked fuzzy."""
    new = Catalog(old.locale, header_comment=old.header_comment, fuzzy=False)
    new.mime_headers = old.mime_headers
    dead = {one.id: one for one in old if one.id and isinstance(one.id, str) and not source.get(one.id, one.context)}
    for message in filter(lambda one: one.id, source):
        entry = message.clone()
        entry.flags.clear()  # Babel takes "5% of" for a %-format
        if (known := old.get(message.id, message.context)) and known.id == message.id:
            entry.string, entry.user_comments = known.string, known.user_comments
            entry.flags |= known.flags & {"fuzzy"}
        elif isinstance(entry.id, str) and (near := difflib.get_close_matches(entry.id, dead, 1, 0.7)):
            entry.string, entry.flags = dead[near[0]].string, {"fuzzy"}
        new[entry.id] = entry
    return new


def faults(catalogue: Catalog, source: Catalog) -> Iterator[str]:
    """Yield a line for each message that is missing, fuzzy or dead, or has other fields than the English."""
    for message in filter(lambda one: one.id, source):
        entry = catalogue.get(message.id, message.context)
        if fault := _fault(entry) if entry and entry.id == message.id else "missing":
            yield f"{fault}: {message.id!r}"
    for message in (*catalogue, *catalogue.obsolete.values()):
        if message.id and not source.get(message.id, message.context):
            yield f"dead: {message.id!r}"


def _fault(message: Message) -> str | None:
    """Return a few words on what is wrong with a translation, or None."""
    english, translated = _forms(message.id), _forms(message.string or "")
    if not all(translated):
        return "missing"
    if message.fuzzy:
        return "fuzzy"
    for place, text in enumerate(translated):
        original = english[min(place, len(english) - 1)]
        try:
            if _fields(text) != _fields(original):
                return "other fields"
        except ValueError:
            return "unmatched brace"
        if re.search(r"\{\w+:[^}]*,|\d,\d{3}\b", text):
            return "comma between thousands"
        if len(ACCELERATOR.findall(text)) != len(ACCELERATOR.findall(original)):
            return "other accelerators"
    return None


def _forms(text: str | tuple[str, ...] | list[str]) -> list[str]:
    """Return a message's singular and plural forms as a list."""
    return [text] if isinstance(text, str) else list(text)


def _fields(text: str) -> set[str]:
    """Return the text's format fields, without any comma for thousands, which most languages take as decimal."""
    named = {f"{name}:{spec}".replace(",", "") for _, name, spec, _ in Formatter().parse(text) if name is not None}
    return named | set(re.findall(r"%(?:\(\w+\))?[sr]\b", text))


def compiled(catalogue: Catalog) -> bytes:
    """Return the bytes of the catalogue's .mo file."""
    stream = io.BytesIO()
    write_mo(stream, catalogue)
    return stream.getvalue()


def save(code: str, catalogue: Catalog) -> None:
    path = po_path(code)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        write_po(file, catalogue, width=120, include_lineno=False)
    path.with_suffix(".mo").write_bytes(compiled(read_catalogue(code)))


def main(new_codes: list[str]) -> int:
    source, status = source_messages(), 0
    for code in sorted({*new_codes, *(path.parents[1].name for path in LOCALE.glob("*/LC_MESSAGES/headrace.po"))}):
        catalogue = updated(read_catalogue(code), source)
        save(code, catalogue)
        found = list(faults(catalogue, source))
        print(*found, f"{po_path(code).relative_to(ROOT)}: {len(source)} messages, {len(found)} to put right", sep="\n")
        status |= bool(found)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
