"""Mathieu and spheroidal functions in mpmath's precision, since mpmath has none of its own.

Each is a series whose coefficients are an eigenvector of a tridiagonal matrix. The matrices and the
series are those of the DLMF, sections 28.4, 28.24, 30.8 and 30.11.
"""

from collections.abc import Callable, Sequence
from typing import Any

import mpmath as mp
import numpy as np

_TERMS = 260


def mathieu_kind(kf: int, m: int) -> int:
    """Return specfun's code KD for an even (1) or odd (2) function of some order."""
    return 1 + m % 2 if kf == 1 else 4 - m % 2


def mathieu(kd: int, m: int, q: Any) -> tuple[Any, dict[int, Any]]:
    """Return the characteristic value, and the Fourier coefficients by their frequency."""
    first = {1: 0, 2: 1, 3: 1, 4: 2}[kd]
    frequencies = range(first, first + 2 * _TERMS, 2)
    diagonal = [mp.mpf(each) ** 2 for each in frequencies]
    diagonal[0] += {2: q, 3: -q}.get(kd, 0)
    above, below = [q] * _TERMS, [q] * _TERMS
    below[1] *= 2 if kd == 1 else 1
    value, vector = _eigenpair(below, diagonal, above, (m - first) // 2)
    norm = mp.sqrt(mp.fdot(vector, vector) + (vector[0] ** 2 if kd == 1 else 0))
    sign = -1 if vector[0] < 0 else 1
    return value, {k: sign * each / norm for k, each in zip(frequencies, vector, strict=True)}


def angular_mathieu(kf: int, m: int, q: Any) -> Callable[[Any], Any]:
    """Return ce or se, as a function of radians."""
    _, coefficients = mathieu(mathieu_kind(kf, m), m, q)
    wave = mp.cos if kf == 1 else mp.sin
    return lambda x: mp.fsum(each * wave(k * x) for k, each in coefficients.items())


def radial_mathieu(kf: int, kc: int, m: int, q: Any) -> Callable[[Any], Any]:
    """Return Mc or Ms of the first or second kind, as a series of products of Bessel functions."""
    _, coefficients = mathieu(mathieu_kind(kf, m), m, q)
    largest = max(coefficients, key=lambda k: abs(coefficients[k]))
    outer = mp.besselj if kc == 1 else mp.bessely

    def function(x: Any) -> Any:
        small, large = mp.sqrt(q) * mp.exp(-x), mp.sqrt(q) * mp.exp(x)

        def term(k: int) -> Any:
            low, high = (k - largest) // 2, (k + largest) // 2
            one = mp.besselj(low, small) * outer(high, large)
            other = mp.besselj(high, small) * outer(low, large)
            return (-1) ** ((k - m) // 2 % 2) * coefficients[k] * (one + (3 - 2 * kf) * other)

        total = _converged([term(k) for k in coefficients if k < m + 120])
        return total / coefficients[largest] / (1 if largest else 2)

    return function


def spheroidal(m: int, n: int, c: Any, kd: int) -> tuple[Any, dict[int, Any]]:
    """Return the characteristic value, and the coefficients by the degree of P that they go with.

    ``kd`` is 1 for prolate functions and -1 for oblate ones.
    """
    square = kd * c * c
    degrees = range(m + (n - m) % 2, m + 2 * _TERMS, 2)
    below = [square * (k - m) * (k - m - 1) / ((2 * k - 3) * (2 * k - 1)) for k in degrees]
    above = [square * (k + m + 2) * (k + m + 1) / ((2 * k + 3) * (2 * k + 5)) for k in degrees]
    diagonal = [
        k * (k + 1) + square * (2 * k * (k + 1) - 2 * m * m - 1) / ((2 * k - 1) * (2 * k + 3))
        for k in degrees
    ]
    value, vector = _eigenpair(below, diagonal, above, (n - m) // 2)
    return value, dict(zip(degrees, vector, strict=True))


def angular_spheroidal(m: int, n: int, c: Any, kd: int) -> Callable[[Any], Any]:
    """Return the angular function in Flammer's norm: at 0 it has P's value, or else P's slope."""
    _, coefficients = spheroidal(m, n, c, kd)

    def series(weights: dict[int, Any], x: Any) -> Any:
        before, legendre, total = 0, mp.fac2(2 * m - 1) * (1 - x * x) ** (mp.mpf(m) / 2), 0
        for k in range(m, max(weights) + 1):
            total += weights.get(k, 0) * legendre
            following = ((2 * k + 1) * x * legendre - (k + m) * before) / (k - m + 1)
            before, legendre = legendre, following
        return total

    scale = series({n: 1}, mp.eps) / series(coefficients, mp.eps)
    return lambda x: scale * series(coefficients, x)


def radial_spheroidal(m: int, n: int, c: Any, kd: int, kf: int) -> Callable[[Any], Any]:
    """Return a radial function. The series for the second kind serves only well above 1."""
    _, coefficients = spheroidal(m, n, c, kd)
    weights = {k: each * mp.fac(k + m) / mp.fac(k - m) for k, each in coefficients.items()}
    bessel = mp.besselj if kf == 1 else mp.bessely

    def function(x: Any) -> Any:
        # Each spherical function follows from those above it (j) or below it (y) without loss.
        z, top = c * x, max(weights)
        orders = range(top, m - 1, -1) if kf == 1 else range(m, top + 1)
        values = {k: bessel(k + 0.5, z) for k in orders[:2]}
        for before, last, k in zip(orders, orders[1:], orders[2:], strict=False):
            values[k] = (2 * last + 1) / z * values[last] - values[before]
        terms = [(-1) ** ((k - n) // 2 % 2) * each * values[k] for k, each in weights.items()]
        factor = (1 - kd / x**2) ** (mp.mpf(m) / 2) * mp.sqrt(mp.pi / (2 * z))
        return factor * _converged(terms) / mp.fsum(weights.values())

    return function


def _converged(terms: Sequence[Any]) -> Any:
    total = mp.fsum(terms)
    if max(map(abs, terms[-3:])) > 1e-20 * abs(total):
        raise ArithmeticError("the series does not converge")
    return total


def _eigenpair(
    below: Sequence[Any], diagonal: Sequence[Any], above: Sequence[Any], number: int
) -> tuple[Any, list[Any]]:
    """Return an eigenvalue of a tridiagonal matrix, counted from the least, and its vector.

    NumPy gives it in double precision. It is then refined as the root of one row's equation, with
    the elements on either side of that row taken from continued fractions.
    """
    size = len(diagonal)
    beside = [float(mp.sqrt(above[k] * below[k + 1])) for k in range(size - 1)]
    values, vectors = np.linalg.eigh(np.diag(np.array(diagonal, float)) + np.diag(beside, -1))
    peak = int(np.abs(vectors[:, number]).argmax())

    def vector(value: Any) -> list[Any]:
        # Each element as a multiple of its neighbour on the side of the peak. One more stays 0.
        found = [mp.mpf(0)] * (size + 1)
        for k in range(peak):
            found[k] = above[k] / (value - diagonal[k] - below[k] * found[k - 1])
        for k in range(size - 1, peak, -1):
            found[k] = below[k] / (value - diagonal[k] - above[k] * found[k + 1])
        found[peak] = mp.mpf(1)
        for k in (*range(peak - 1, -1, -1), *range(peak + 1, size)):
            found[k] *= found[k + 1 if k < peak else k - 1]
        return found

    def residual(value: Any) -> Any:
        found = vector(value)
        neighbours = below[peak] * found[peak - 1] + above[peak] * found[peak + 1]
        return diagonal[peak] - value + neighbours

    guess = mp.mpf(values[number])
    value = mp.findroot(residual, (guess + 1e-11, guess - 1e-11))
    return value, vector(value)[:-1]
