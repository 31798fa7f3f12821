"""Pydantic's validation errors, reworded for the user."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any, get_args, get_origin
from pydantic import BaseModel, ValidationError
from ..core import N_, InputError, _

_DATE = N_("This must be a date, written like 2024-03-31, with no time zone.")
_MESSAGES = {
    "missing": N_("This is needed: give it a value."),
    "greater_than": N_("This must be more than {gt:g}."),
    "greater_than_equal": N_("This must be at least {ge:g}."),
    "less_than": N_("This must be less than {lt:g}."),
    "less_than_equal": N_("This must be at most {le:g}."),
    **dict.fromkeys(("float", "finite_number"), N_("This must be a number, with no unit and no quotation marks.")),
    "int": N_("This must be a whole number."),
    "bool": N_("This must be true or false."),
    "string_type": N_("This must be text, in quotation marks."),
    "string_too_short": N_("This cannot be empty."),
    "string_too_long": N_("This can be at most {max_length} characters long."),
    "too_short": N_("This needs {min_length} values, and has {actual_length}."),
    "too_long": N_("This takes at most {max_length} values."),
    "literal_error": N_("This must be one of: {expected}."),
    "tuple": N_("This must be a list in square brackets, or tables under headings in double square brackets."),
    **dict.fromkeys(("model", "dict"), N_("This must be a table of keys, under a heading in single square brackets.")),
    **dict.fromkeys(("date", "datetime", "timezone"), _DATE),
}


def to_input_error(error: ValidationError, model: type[BaseModel], prefix: str = "") -> InputError:
    """Return the first validation error as an `InputError`, with the place in its `key` and not in its message.

    `prefix` is the place of the model itself in the study, such as "option[2].".
    """
    # A misspelt key also makes the right one missing, and the misspelling is the cause.
    cause = min(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
    kind, context = cause["type"], cause.get("ctx", {})
    key, table = _key_and_table(cause["loc"], model)
    key = prefix + key
    if kind in ("extra_forbidden", "is_instance_of"):
        name = str(cause["loc"][-1])
        for heading, info in model.model_fields.items():  # it may only stand in the wrong table
            home = _model_in(info.annotation)
            if home and name in _study_keys(home) and not get_close_matches(name, _study_keys(table), cutoff=0.8):
                message = _('"{name}" does not belong here. Move it under [{table}].')
                is_of_option = key.startswith("option[") and heading in ("site", "terrain", "plant")
                return InputError(message.format(name=name, table="option." * is_of_option + heading), key)
        return InputError(unknown_name_message(name, _study_keys(table)), key)
    if kind == "value_error":
        return InputError(str(context["error"]), key)
    text = _MESSAGES.get(kind) or _MESSAGES.get(kind.partition("_")[0])
    return InputError(_(text).format(**context) if text else _("This value cannot be used here."), key)


def unknown_name_message(name: str, known: Iterable[str]) -> str:
    """Return the sentence that says that a name is not known, and suggests the nearest that is."""
    nearest = get_close_matches(name.lower(), list(known), n=1, cutoff=0)
    if not nearest:
        return _('"{name}" is not known here. Remove it.').format(name=name)
    return _('"{name}" is not known here. Did you mean "{nearest}"?').format(name=name, nearest=nearest[0])


def is_study_key(key: str, model: type[BaseModel]) -> bool:
    name, _dot, rest = key.partition(".")
    if name not in model.model_fields:
        return False
    inner = _model_in(model.model_fields[name].annotation)
    return not rest or (is_study_key(rest, inner) if inner else get_origin(model.model_fields[name].annotation) is dict)


def _study_keys(model: type[BaseModel]) -> list[str]:
    return [key for key, info in model.model_fields.items() if not info.exclude]


def _key_and_table(location: tuple[int | str, ...], model: type[BaseModel]) -> tuple[str, type[BaseModel]]:
    """Return the dotted key, with lists counted from 1, and the innermost table on the way to it."""
    key, table = "", model
    for part in location:
        if isinstance(part, int):
            key += f"[{part + 1}]"
            continue
        key += f".{part}" if key else part
        info = table.model_fields.get(part)
        if info and (inner := _model_in(info.annotation)):
            table = inner
        elif info and isinstance(location[-1], str) and getattr(info.annotation, "__origin__", None) is not dict:
            break  # what follows names a member of a union, not a key
    return key, table


def _model_in(annotation: Any) -> type[BaseModel] | None:
    """Return the table's class inside a type annotation such as `Plant | None`, if there is one."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)
