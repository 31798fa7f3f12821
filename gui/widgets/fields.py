"""The description of each study key that a form edits."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, get_args, get_origin
from engine.core import Label, Model, labels_of
from engine.importing.common.options import ReadOptions
from engine.study.flows import KnownFlow


@dataclass(frozen=True)
class Field:
    key: str
    label: Label
    annotation: Any = float
    default: Any = None  # what an empty editor gives
    length: int | None = None  # of a tuple
    fold: str = ""  # the title of the fold that holds it, in a form that has several
    per_row: int = 12  # of the boxes for months or hours
    wide: bool = False  # its editor stands under its title, across the form's whole width
    editor: Callable[..., Any] | None = None  # makes a custom editor from the field and the unit of flow


def form_fields(model: type[Model], *keys: str) -> list[Field]:
    """Return the model's fields with these keys, or else all its labelled fields that are not nested tables."""
    labels, fields = labels_of(model), []
    for key in keys or labels:
        info = model.model_fields[key]
        is_table = any(isinstance(inner, type) and issubclass(inner, Model) for inner in nested_types(info.annotation))
        default = None if info.is_required() else info.get_default(call_default_factory=True)
        length = next((rule.max_length for rule in info.metadata if hasattr(rule, "max_length")), None)
        if keys or not is_table:
            fields.append(Field(key, labels[key], annotation=info.annotation, default=default, length=length))
    return fields


def setting_keys(source: type[Model]) -> list[str]:
    """Return the keys of a record's own settings: its labelled keys, less the import options and known flows."""
    return [key for key in labels_of(source) if key not in ReadOptions.model_fields | KnownFlow.model_fields]


def nested_types(annotation: Any) -> Iterator[Any]:
    """Yield the annotation's own type, and every type or literal value within it."""
    yield get_origin(annotation) or annotation
    for inner in get_args(annotation):
        yield from nested_types(inner)


def with_label(field: Field, **changes: Any) -> Field:
    return replace(field, label=replace(field.label, **changes))
