"""What the VAX programs took from their system: RAN, and list-directed output."""

import numpy as np

from pyport.arrays import Doubles

_MULTIPLIER = 69069
_SIGNIFICANT = 17


def ran(seed: int, count: int) -> Doubles:
    """Return ``count`` successive values of RAN, uniform on [0, 1).

    The state becomes 69069 x state + 1 modulo 2**32, and its top 24 bits give each value. This
    is a reconstruction that has not been compared with a VAX.
    """
    # State n is a**n seed + (1 + a + ... + a**(n-1)); unsigned integers wrap as required.
    powers = np.cumprod(np.r_[1, np.full(count, _MULTIPLIER)], dtype=np.uint32)
    states = powers[1:] * np.uint32(seed % 2**32) + np.cumsum(powers[:-1], dtype=np.uint32)
    return np.asarray((states >> 8) / 2.0**24, np.float64)


def listed(*items: str | float) -> str:
    """Return the line that ``WRITE (unit, *)`` gives for texts and 8-byte reals, in gfortran."""
    return "".join(f" {item}" if isinstance(item, str) else _real(item) for item in items) + "\n"


def _real(value: float) -> str:
    mantissa, exponent = f"{value:.{_SIGNIFICANT - 1}E}".split("E")
    if -1 <= (power := int(exponent)) < _SIGNIFICANT:
        return f"{value:#21.{_SIGNIFICANT - 1 - power}f}     "
    return f"{mantissa}E{power:+04d}".rjust(26)
