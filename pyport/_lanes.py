"""Recursions on eight traces side by side.

A recursion cannot be vectorised along time, but it can across traces. A tile holds eight traces
as columns ("lanes"), so that each of its rows is a pack.
"""

import numpy as np

from pyport._jit import kernel
from pyport._simd import LANES
from pyport.arrays import Doubles, Floats


@kernel
def new_series(samples: int) -> Doubles:
    """Return zeros that start on a cache line, since a pack that straddles two is slower."""
    room = np.zeros(samples + LANES)
    skip = (LANES - np.intp(room.ctypes.data) // room.itemsize % LANES) % LANES
    return room[skip : skip + samples]


@kernel
def new_tile(samples: int) -> Doubles:
    """Return a tile of zeros."""
    return new_series(samples * LANES).reshape(samples, LANES)


@kernel
def fill_tile(tile: Doubles, rows: Floats, first: int) -> None:
    """Copy the rows from ``first`` on into the lanes. The last row also fills any spare lanes."""
    last = len(rows) - 1
    for i in range(rows.shape[1]):
        for lane in range(LANES):
            tile[i, lane] = rows[np.uintp(min(first + lane, last)), i]


@kernel
def empty_tile(tile: Doubles, rows: Floats, first: int) -> None:
    """Copy the lanes back into the rows from ``first`` on."""
    for lane in range(min(LANES, len(rows) - first)):
        row = rows[first + lane]
        for i in range(len(row)):
            row[i] = tile[i, lane]
