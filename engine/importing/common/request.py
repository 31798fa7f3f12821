"""The request to read a document, which collects what is decided on the way."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from ...core import InputError, _, labels_of
from .grid import Document
from .options import ReadOptions
from .reading import Choice, Kind, Question

_MAX_CHOICES = 40  # that a question lists


def abridged_list(items: Iterable[object], max_items: int = 6) -> str:
    texts = [str(item) for item in items]
    return ", ".join(texts if len(texts) <= max_items else [*texts[:max_items], "…"])


@dataclass(eq=False)
class Request:
    """The document, quantity and options to read, with the notes and choices that every stage adds to."""

    document: Document
    kind: Kind
    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    choices: dict[str, Choice] = field(default_factory=dict)
    tables_dated_by_title: int = 0
    calendar_converted: bool = False  # from Nepal's calendar
    dry_marks: set[int] = field(default_factory=set)  # the tokens that stand for a dry day in some of the tables

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def note_list(self, message: str, **lists: Collection[object]) -> None:
        """Add a note with each of these lists, abridged, in the field of its name; or none if one is empty."""
        if all(map(len, lists.values())):
            self.note(message.format(**{name: abridged_list(items) for name, items in lists.items()}))

    def record_choice(self, key: str, value: str | None, alternatives: dict[str, str] | None = None) -> None:
        """Record the value that a reading option took, and the labels of the values that it could take."""
        self.choices[key] = Choice(value, alternatives or _fixed_choices(key))

    def error(self, message: str, key: str = "file") -> InputError:
        return InputError(_("{place}: {message}").format(place=self.document.name, message=message), key)

    def question(self, key: str, prompt: str, choices: dict[str, str] | None = None) -> Question:
        """Return a question that the reading option `key` answers, for the caller to raise."""
        choices = choices or _fixed_choices(key)
        labelled = [value if label == value else f"{value} ({label})" for value, label in choices.items()]
        listed = abridged_list(labelled, _MAX_CHOICES)
        if choices:
            message = _("{prompt} Set {key} (--{flag}) to one of: {choices}.")
        else:
            message = _("{prompt} Give it as {key} (--{flag}).")
        message = message.format(prompt=prompt, key=key, flag=key.replace("_", "-"), choices=listed)
        return Question(str(self.error(message)), key, prompt, choices)


def _fixed_choices(key: str) -> dict[str, str]:
    return {value: _(label) for value, label in labels_of(ReadOptions)[key].choices.items()}
