"""The `[[option]]` and `[chosen]` tables."""

from typing import Annotated, Any
from pydantic import Field, InstanceOf, StrictInt, StringConstraints
from ..core import Message, Model
from ..terrain.site_map import SiteMap

MAX_OPTIONS, MAX_NAME_LENGTH = 30, 80  # the options are counted without the chosen scheme
TOO_MANY = Message("A study holds at most {count} options beside the chosen scheme. Remove some.", count=MAX_OPTIONS)
LAYOUT_TABLES = ("site", "terrain", "plant")
OptionName = Annotated[str, StringConstraints(strip_whitespace=True, max_length=MAX_NAME_LENGTH)]


class Option(Model):
    """Another layout of the study, as the keys in which it differs from the chosen scheme."""

    name: Annotated[OptionName, Field(min_length=1)]
    site: dict[str, Any] = Field(default_factory=dict)
    terrain: dict[str, Any] = Field(default_factory=dict)
    plant: dict[str, Any] = Field(default_factory=dict)
    without: tuple[str, ...] = ()  # dotted keys or tables of the chosen scheme that it does not take
    map_error: str = ""  # why its points could not be placed on the map
    data: Annotated[InstanceOf[SiteMap] | None, Field(exclude=True, repr=False)] = None  # if it has a map of its own


class Chosen(Model):
    """The name of the study's own scheme, and its place in the list of options."""

    name: OptionName = ""
    place: Annotated[StrictInt, Field(ge=1)] = 1
