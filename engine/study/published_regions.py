"""The published regions that come with the program. None is applied unless the study names it."""

import tomllib
from functools import cache
from pathlib import Path
from ..core import Message
from .region import Region

BRAZOS_A, BRAZOS_B = 1.02, 0.89  # the shape of the entropy curve in Zhang, Singh and Byrd (2017)
PUBLISHED = ("sicily-1", "sicily-2", "sicily-3", "brazos")  # each is a `.region` file in `regions`


class PublishedRegion(Region):
    """A region from a paper, whose name and validity are translated when they are shown."""

    @property
    def title(self) -> Message:
        return Message(self.name)

    @property
    def validity(self) -> Message:
        return Message(self.holds_for)


@cache
def published_region(key: str) -> Region:
    """Return the built-in regional equations with this key, such as "sicily-1" or "brazos"."""
    path = Path(__file__).with_name("regions") / f"{key}.region"
    return PublishedRegion.model_validate(tomllib.loads(path.read_text(encoding="utf-8")))
