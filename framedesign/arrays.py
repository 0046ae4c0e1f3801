"""Array types, and the few array operations that numpy lacks."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def ragged_range(counts: Indices) -> tuple[Indices, Indices]:
    """Return ``(i, j)`` for every ``j in range(counts[i])``, ordered by i and then j."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
