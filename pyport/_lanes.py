"""Recursions on many traces side by side.

A recursion cannot be vectorised along time, but it can across traces. A tile holds a few
traces as columns ("lanes"), so that a kernel's innermost loop runs over contiguous memory.
"""

from collections.abc import Callable

import numpy as np

from pyport.arrays import Doubles, Floats

LANES = 64


def by_lanes(process: Callable[[Doubles, slice], Doubles], traces: Floats) -> Floats:
    """Call ``process(tile, rows)`` on each (samples, lanes) tile, which it may overwrite."""
    rows = traces.reshape(-1, traces.shape[-1])
    result = np.empty_like(rows)
    for first in range(0, len(rows), LANES):
        chosen = slice(first, min(first + LANES, len(rows)))
        tile = np.ascontiguousarray(rows[chosen].T, dtype=np.float64)
        if np.shares_memory(tile, rows):
            tile = tile.copy()
        result[chosen] = process(tile, chosen).T
    return result.reshape(traces.shape)
