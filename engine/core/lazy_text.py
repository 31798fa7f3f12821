"""Text that is kept as a template and its values, and is translated only when it is shown.

Results hold these in place of strings, so that a change of language needs no new calculation. `str` gives the words.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from ..runtime.language import _, month_name, ngettext
from .units import FlowUnit, flow_unit_for, format_number


class LazyText(ABC):
    """Words that follow the language in use. They may stand as a value in a `Message`, or in `str.format`."""

    @abstractmethod
    def __str__(self) -> str: ...

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)


@dataclass(frozen=True, init=False)
class Message(LazyText):
    """An English template for `str.format`, with its values: `Message("Dry on {days} days.", days=12)`.

    A literal template is picked up for the translators. One that comes from a constant is marked there with `N_`.
    """

    template: str
    values: dict[str, Any]

    def __init__(self, template: str, /, **values: Any) -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", values)

    def __hash__(self) -> int:
        return hash(self.template)

    def __str__(self) -> str:
        return _(self.template).format(**self.values)


class PluralMessage(Message):
    plural: str

    def __init__(self, singular: str, plural: str, count: int, /, **values: Any) -> None:
        super().__init__(singular, count=count, **values)
        object.__setattr__(self, "plural", plural)

    def __str__(self) -> str:
        return ngettext(self.template, self.plural, self.values["count"]).format(**self.values)


@dataclass(frozen=True, init=False)
class Joined(LazyText):
    """Sentences or items, one after another. Those that are None are left out, and a plain string stays as it is."""

    parts: tuple[LazyText | str, ...]
    separator: str

    def __init__(self, parts: Iterable[LazyText | str | None], separator: str = " ") -> None:
        object.__setattr__(self, "parts", tuple(part for part in parts if part))
        object.__setattr__(self, "separator", separator)

    def __str__(self) -> str:
        return self.separator.join(map(str, self.parts))


@dataclass(frozen=True)
class NumberText(LazyText):
    """A number to so many significant digits, with the language's mark between thousands."""

    value: float
    digits: int = 3

    def __str__(self) -> str:
        return format_number(self.value, self.digits)


@dataclass(frozen=True)
class FlowText(LazyText):
    """A flow with its unit, which is the one that suits its size unless another is given."""

    flow_m3s: float
    unit: FlowUnit | None = None

    def __str__(self) -> str:
        return (self.unit or flow_unit_for(self.flow_m3s)).text(self.flow_m3s)


@dataclass(frozen=True)
class MonthText(LazyText):
    month: int

    def __str__(self) -> str:
        return month_name(self.month)
