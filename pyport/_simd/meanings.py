"""What each operation on packs means, in NumPy."""

import numpy as np

from pyport.arrays import Doubles, Floats

LANES = 8
Pack = Doubles


def load(array: Doubles, index: int) -> Pack:
    """Return the eight values from ``array[index]`` on: part of a series, or a tile's row."""
    return array[index:].reshape(-1)[:LANES].astype(np.float64)


def store(array: Floats, index: int, pack: Pack) -> None:
    """Write the eight values from ``array[index]`` on, in the array's precision."""
    array[index:].reshape(-1)[:LANES] = pack


def spread(value: float) -> Pack:
    """Return a pack with one value in every lane."""
    return np.full(LANES, value)


def total(pack: Pack) -> float:
    """Return the sum of the lanes."""
    return float(pack.sum())


def maximum(first: Pack | float, second: Pack | float) -> Pack:
    """Return the larger in each lane."""
    return np.where(np.less(first, second), second, first)


def where_less(
    left: Pack | float, right: Pack | float, then: Pack | float, otherwise: Pack | float
) -> Pack:
    """Return ``then`` in the lanes where ``left < right``, and ``otherwise`` in the rest."""
    return np.where(np.less(left, right), then, otherwise)
