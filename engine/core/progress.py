"""Progress callbacks, through which long work reports on itself and is cancelled."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

_Item = TypeVar("_Item")

Progress = Callable[[float], None]
"""A callback that takes the share done, from 0 to 1, several times a second. It may raise `Cancelled`."""


def no_progress(share: float) -> None:
    """Ignore a report of progress."""


def sub_progress(progress: Progress, start: float, end: float) -> Progress:
    """Return a callback for one stage, whose 0 to 1 maps to `start` to `end` of the whole."""
    return lambda share: progress(start + share * (end - start))


def with_progress(items: Collection[_Item], progress: Progress) -> Iterator[_Item]:
    """Yield each item, after reporting the share of them that is done."""
    for done, item in enumerate(items):
        progress(done / len(items))
        yield item
