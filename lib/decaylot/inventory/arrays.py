"""Types and input checks for numbers that may be arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decaylot.validation import require

Array = NDArray[np.float64]
# A number, or anything that NumPy reads as an array of numbers.
Numbers = Any
Function = Callable[[Array], Numbers]


def require_all(name: str, values: Numbers, **bounds: Any) -> None:
    """Raise ValueError unless every one of `values` is finite and within the bounds."""
    array = np.asarray(values)
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{name} must be a number or an array of them; got {values!r}")
    if array.size:
        require(name, array.min(), **bounds)
        require(name, array.max(), **bounds)


def sample(function: Function | Numbers, times: Array) -> Array:
    """Return a number, or a function's values, in the shape of `times`."""
    if callable(function):
        function = np.asarray(function(times), dtype=float)
    return np.broadcast_to(function, times.shape)
