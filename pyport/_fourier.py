"""Transform lengths. SciPy has the same, but importing it costs more than a gather's work."""

import functools


@functools.lru_cache(maxsize=64)
def fast_length(least: int) -> int:
    """Return the smallest product of twos, threes and fives that is at least ``least``."""
    bits = range(least.bit_length())
    odd: list[int] = [3**threes * 5**fives for threes in bits for fives in bits]
    return min(each << ((least - 1) // each).bit_length() for each in odd)
