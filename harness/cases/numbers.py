"""Draws numbers and arrays that are likely to expose a mistake in numerical code.

No one distribution serves. Uniform values find what is wrong over much of a range, log-uniform ones
what goes wrong near zero or at one scale, and whole numbers, zeros and limits the special cases.
"""

import cmath
import math
import random
from typing import Any

import numpy as np
from numpy.typing import NDArray

# How far below a range's limit the log-uniform values go: usually, and now and then.
_DECADES, _EXTREME_DECADES = 7, 300


def real(rng: random.Random, low: float, high: float) -> float:
    """Draw from a range."""
    kind = rng.random()
    if kind < 0.30:
        return uniform(rng, low, high)
    if kind < 0.37:
        return rng.choice((low, high, min(max(0.0, low), high), min(max(0.0, low), high)))
    if kind < 0.40:
        return _log_uniform(rng, low, high, _EXTREME_DECADES)
    if kind < 0.55 and low < 10 and high > -10:
        return uniform(rng, max(low, -10.0), min(high, 10.0))
    if kind < 0.78:
        return _log_uniform(rng, low, high, _DECADES)
    step = 1 if kind < 0.93 else 2
    near = _log_uniform(rng, low, high, math.log10(max(-low, high, 1.0)) + 0.5)
    whole = round(near * step) / step if abs(near) < 1e15 else near
    return whole if low <= whole <= high else near


def uniform(rng: random.Random, low: float, high: float) -> float:
    """Draw evenly from a range, which may be wider than the largest number."""
    share = rng.random()
    return min(max(low * (1 - share) + high * share, low), high)


def whole(rng: random.Random, low: int, high: int) -> int:
    """Draw a whole number, often a small one or a limit."""
    kind = rng.random()
    if kind < 0.35:
        return rng.randint(low, high)
    nearest_zero = min(max(0, low), high)
    if kind < 0.45:
        return rng.choice((low, high, nearest_zero))
    if kind < 0.75:
        return rng.randint(max(nearest_zero - 2, low), min(nearest_zero + 4, high))
    return min(
        max(round(_log_uniform(rng, low, high, math.log10(max(-low, high, 1)) + 0.3)), low), high
    )


def complex_number(rng: random.Random, low: complex, high: complex) -> complex:
    """Draw from a rectangle: by parts, by modulus and angle, or near an axis or a diagonal."""
    value = complex(real(rng, low.real, high.real), real(rng, low.imag, high.imag))
    kind = rng.random()
    if kind < 0.5:
        return value
    angle = rng.uniform(-math.pi, math.pi)
    if kind < 0.7:
        angle = rng.randrange(8) * math.pi / 4 + rng.gauss(0, 10 ** rng.uniform(-4, -1))
    turned = cmath.rect(max(abs(value.real), abs(value.imag)), angle)
    inside = low.real <= turned.real <= high.real and low.imag <= turned.imag <= high.imag
    return turned if inside else value


def reals(
    rng: random.Random, shape: tuple[int, ...], low: float, high: float, even: bool = False
) -> NDArray[np.float64]:
    """Draw an array: plain, scaled, of mixed sizes, whole, tied, sparse, sorted or of low rank."""
    source = np.random.default_rng(rng.getrandbits(64))
    share = source.random(shape)
    values = np.clip(low * (1 - share) + high * share, low, high)
    if even or not values.size:
        return values
    # Scaling is about the point of the range that is nearest to zero, so that it stays inside.
    centre, size = min(max(0.0, low), high), max(-low, high, 1e-300)
    spread = values - centre
    kind = rng.random()
    if kind < 0.45:
        spread *= min(1.0, rng.choice((1.0, 10.0)) / size)
    elif kind < 0.70:
        spread *= 10.0 ** -rng.uniform(0, rng.choice((6, 12, 18, 40)))
    elif kind < 0.80:
        spread *= 10.0 ** -source.uniform(0, 12, shape)
    kind = rng.random()
    if kind < 0.10:
        spread = np.rint(spread * min(1.0, 4 / float(np.abs(spread).max() or 1.0)))
    elif kind < 0.20:
        spread = source.choice(spread.ravel()[: rng.randint(1, 3)], shape)
    elif kind < 0.30:
        spread *= source.random(shape) < rng.choice((0.0, 0.1, 0.3, 0.7))
    elif kind < 0.36:
        spread = np.sort(spread, axis=0)[:: rng.choice((1, -1))]
    elif kind < 0.55 and len(shape) == 2:
        spread = _structured(rng, source, spread)
    return np.asarray(np.clip(centre + spread, low, high) + 0.0)


def wholes(rng: random.Random, shape: tuple[int, ...], low: int, high: int) -> NDArray[np.int64]:
    """Draw an array of whole numbers, from all of a range or from a part of it."""
    if rng.random() < 0.6:
        low, high = sorted((whole(rng, low, high), whole(rng, low, high)))
    return np.random.default_rng(rng.getrandbits(64)).integers(low, high, shape, endpoint=True)


def _structured(
    rng: random.Random, source: np.random.Generator, matrix: NDArray[Any]
) -> NDArray[Any]:
    """Return a matrix of low rank, or a diagonal, triangular or symmetric one."""
    rows, columns = matrix.shape
    kind = rng.randrange(5)
    if kind == 0:
        return np.asarray(matrix[:, source.integers(0, max(columns // 2, 1), columns)])
    if kind == 1:
        return np.outer(matrix[:, 0], source.random(columns))
    if kind == 2:
        return np.asarray(np.eye(rows, columns) * (matrix if rng.random() < 0.5 else matrix[0, 0]))
    return matrix / 2 + matrix.T / 2 if kind == 3 and rows == columns else np.triu(matrix)


def _log_uniform(rng: random.Random, low: float, high: float, decades: float) -> float:
    negative = high <= 0 or (low < 0 and rng.random() < 0.5)
    least, most = (max(-high, 0.0), -low) if negative else (max(low, 0.0), high)
    if most <= 0:
        return 0.0
    top = math.log10(most)
    bottom = math.log10(least) if least else max(min(top - decades, -0.4 * decades), -307)
    size = min(max(10 ** rng.uniform(min(bottom, top), min(top, 308.2)), least), most)
    return -size if negative else size
