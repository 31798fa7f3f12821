"""Type aliases for the NumPy arrays that the engine passes around."""

from typing import Any, TypeVar
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Numbers = Array | float  # one value, or many at once
Mask = NDArray[np.bool_]
Indices = NDArray[np.int64]
Times = NDArray[np.datetime64]
_Record = TypeVar("_Record")


def select_each(record: _Record, index: Any) -> _Record:
    """Return a like dataclass of arrays, with each of its arrays taken at this index, slice or mask."""
    return type(record)(**{name: values[index] for name, values in vars(record).items()})
