"""Notices: the warnings and notes that are part of a result, and reach the screen, the JSON and the report."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from pathlib import Path
from typing import Any, Self
from ..runtime.language import _
from .lazy_text import LazyText, Message

SENTENCES: dict[str, str] = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


class Severity(IntEnum):
    NOTE = 1  # something was assumed or done that the user should know
    CAUTION = 2  # the answer is weaker than it looks
    SERIOUS = 3  # the answer may be plain wrong

    @property
    def label(self) -> str:
        return {Severity.NOTE: _("Note"), Severity.CAUTION: _("Caution"), Severity.SERIOUS: _("Serious")}[self]


@dataclass(frozen=True)
class Notice:
    """A warning or a note, which says what is doubtful, where, and what to do about it."""

    code: str  # such as "stream_dries_up", which is the same in every language and every release
    severity: Severity
    message: LazyText  # the sentences, with the values that fill them
    key: str | None = None  # the study key that is probably wrong, such as "site.area_km2", if an input is to blame

    @classmethod
    def of(cls, code: str, severity: Severity, key: str | None = None, /, **values: Any) -> Self:
        """Return the notice whose sentence stands under this code in notices.toml, filled with these values."""
        return cls(code, severity, Message(SENTENCES[code], **values), key)

    @classmethod
    def note(cls, code: str, key: str | None = None, /, **values: Any) -> Self:
        return cls.of(code, Severity.NOTE, key, **values)

    @classmethod
    def caution(cls, code: str, key: str | None = None, /, **values: Any) -> Self:
        return cls.of(code, Severity.CAUTION, key, **values)

    @classmethod
    def serious(cls, code: str, key: str | None = None, /, **values: Any) -> Self:
        return cls.of(code, Severity.SERIOUS, key, **values)

    @property
    def text(self) -> str:
        return str(self.message)


class Diagnosis(Notice):
    """A notice that names the input error, such as a wrong unit, that explains why the inputs do not agree."""


class Symptom(Notice):
    """A notice of something that an input error would cause. It is dropped where there is a diagnosis."""


class Weakness(Notice):
    """A notice of a flaw in the evidence, which rules out the grade `firm` and is named in the verdict."""


def severity_above(value: float, caution_limit: float, serious_limit: float) -> Severity | None:
    """Return the severity of the higher limit that the value exceeds, or None if it exceeds neither."""
    if value > serious_limit:
        return Severity.SERIOUS
    return Severity.CAUTION if value > caution_limit else None


def with_default_key(key: str, notices: Iterable[Notice]) -> list[Notice]:
    """Return the notices, with this study key on each that blames no other input."""
    return [replace(notice, key=notice.key or key) for notice in notices]


def as_symptoms(notices: Iterable[Notice]) -> list[Notice]:
    """Return the same notices as `Symptom`s, which are not shown where a diagnosis names their cause."""
    return [Symptom(notice.code, notice.severity, notice.message, notice.key) for notice in notices]


def by_severity(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Return each notice once, the most serious first, and otherwise in the order given."""
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: -notice.severity))


def in_display_order(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Return the notices by severity, except that any diagnoses come first and take the place of the symptoms."""
    ranked = by_severity(notices)
    diagnoses = [notice for notice in ranked if isinstance(notice, Diagnosis)]
    others = [notice for notice in ranked if not isinstance(notice, Diagnosis | Symptom)]
    return (*diagnoses, *others) if diagnoses else ranked
