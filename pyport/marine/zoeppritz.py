"""Reflection and transmission of a plane P wave between fluids and solids."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyport._checks import require_positive
from pyport.arrays import Complexes, Doubles

# Coefficients worked on at once, so that the temporaries stay in the processor's cache.
_BLOCK = 8192


@dataclass(frozen=True)
class Medium:
    """An elastic medium, or many as arrays that broadcast. A fluid has no S velocity.

    Velocities are in m/s. Only ratios of density matter, so any one unit will do.

    Examples
    --------
    >>> round(float(Medium.from_poisson(1850.0, 0.3, 1400.0).s_velocity))
    989
    """

    p_velocity: ArrayLike
    s_velocity: ArrayLike
    density: ArrayLike

    def __post_init__(self) -> None:
        require_positive(p_velocity=self.p_velocity, density=self.density)
        p, s, _ = _properties(self)
        # Beyond this ratio the bulk modulus would be negative.
        bad = ~((s >= 0) & (4 * s * s < 3 * p * p))
        if bad.any():
            raise ValueError(
                "s_velocity must be from 0 to 0.866 times p_velocity, "
                f"not {s[bad].flat[0]:g} with {p[bad].flat[0]:g}"
            )

    @classmethod
    def from_poisson(cls, p_velocity: ArrayLike, poisson: ArrayLike, density: ArrayLike) -> Self:
        """Make a medium from Poisson's ratio, which is 0.5 for a fluid."""
        ratio = np.asarray(poisson, np.float64)
        bad = ~((ratio > -1) & (ratio <= 0.5))
        if bad.any():
            raise ValueError(f"poisson must be above -1 and at most 0.5, not {ratio[bad][0]:g}")
        shear = np.multiply(p_velocity, np.sqrt((0.5 - ratio) / (1 - ratio)))
        return cls(p_velocity, shear, density)


@dataclass(frozen=True)
class Scattering:
    """Complex displacement coefficients, each of shape (*interfaces, *angles)."""

    reflected_p: Complexes
    reflected_s: Complexes
    transmitted_p: Complexes
    transmitted_s: Complexes


def zoeppritz(upper: Medium, lower: Medium, angles: ArrayLike) -> Scattering:
    """Solve Zoeppritz's equations for a P wave that comes down on to each interface (AI).

    At normal incidence ``reflected_p`` is ``(Z2 - Z1) / (Z2 + Z1)``; the other signs are those
    of bruges. A coefficient multiplies the positive frequencies of ``numpy.fft.rfft``, so past a
    critical angle it rotates the phase. An evanescent wave keeps its amplitude at the
    interface, though it carries no energy away. The S wave in a fluid is zero.

    Parameters
    ----------
    upper, lower
        The media above and below. Their properties broadcast to the shape of the interfaces.
    angles
        Angles of incidence in degrees, from 0 to 90. Every interface is taken at every angle.

    Examples
    --------
    >>> water, mud = Medium(1520, 0, 1020), Medium.from_poisson(1850, 0.3, 1400)
    >>> zoeppritz(water, mud, [0, 70]).reflected_p.round(2).tolist()
    [(0.25+0j), (-0.47+0.07j)]
    """
    degrees = np.asarray(angles, np.float64)
    bad = ~((degrees >= 0) & (degrees <= 90))
    if bad.any():
        raise ValueError(f"angles must be from 0 to 90 degrees, not {degrees[bad].flat[0]:g}")
    above, below = _properties(upper), _properties(lower)
    try:
        media = np.array(np.broadcast_arrays(*above, *below))
    except ValueError:
        raise ValueError(
            f"upper of shape {above[0].shape} does not pair with lower of shape {below[0].shape}"
        ) from None
    vp1, vs1, rho1, vp2, vs2, rho2 = media.reshape(6, -1)
    ratios = np.array([vs1 / vp1, vp2 / vp1, vs2 / vp1, rho2 / rho1])
    radians = np.radians(degrees).ravel()
    sine, cosine = np.sin(radians), np.cos(radians)
    result = np.empty((4, len(vp1), len(radians)), np.complex128)
    step = max(1, _BLOCK // max(len(radians), 1))
    for first in range(0, len(vp1), step):
        block = slice(first, first + step)
        _scatter(ratios[:, block], sine, cosine, result[:, block])
    return Scattering(*result.reshape(4, *media.shape[1:], *degrees.shape))


def _properties(medium: Medium) -> tuple[Doubles, ...]:
    given = (medium.p_velocity, medium.s_velocity, medium.density)
    arrays = [np.asarray(each, np.float64) for each in given]
    try:
        return np.broadcast_arrays(*arrays)
    except ValueError:
        shapes = ", ".join(str(each.shape) for each in arrays)
        raise ValueError(f"p_velocity, s_velocity and density do not broadcast: {shapes}") from None


def _scatter(ratios: Doubles, sine: Doubles, cosine: Doubles, out: Complexes) -> None:
    """Fill ``out`` in real arithmetic, then redo the post-critical cases in complex."""
    _, vp2, vs2, _ = columns = ratios[..., None]
    # The transmitted P wave's vertical slowness squared, exact when the velocities are equal.
    down = cosine * cosine + (1 / (vp2 * vp2) - 1)
    cos_s2 = 1 - (vs2 * vs2) * (sine * sine)
    with np.errstate(invalid="ignore"):
        real = _solve(columns, sine, cosine, np.sqrt(down), np.sqrt(cos_s2))
    rows, angles = late = np.nonzero(down < 0)
    roots = _decaying_root(down[late]), _decaying_root(cos_s2[late])
    rotated = _solve(ratios[:, rows], sine[angles], cosine[angles], *roots)
    for wave, before, after in zip(out, real, rotated, strict=True):
        wave[...] = before
        wave[late] = after


def _solve(
    ratios: Doubles, sine: Doubles, cosine: Doubles, down: NDArray[Any], cos_s2: NDArray[Any]
) -> tuple[NDArray[Any], ...]:
    """Return the closed solution, in units of the upper P velocity and density.

    The usual terms f, g and h are multiplied through by the S velocities, so that fluids need
    no division by zero.
    """
    vs1, vp2, vs2, rho2 = ratios
    p2 = sine * sine
    cos_s1 = np.sqrt(1 - (vs1 * vs1) * p2)
    d = 2 * (rho2 * vs2 * vs2 - vs1 * vs1)
    c = 1 + d * p2
    a, b = rho2 - c, (rho2 + 1) - c
    a_vs2, c_down, d_cos = a * vs2, c * down, d * cos_s2
    # Between two fluids f cancels, so any value but zero will do.
    f = (b * vs2 * cos_s1 + (vs1 + vs2 == 0).astype(np.float64)) + c * vs1 * cos_s2
    h = a * vs1 - d * cos_s1 * down
    hp2 = h * p2
    even = c_down * f + a_vs2 * hp2
    odd = (b * f - d_cos * hp2) * cosine
    inverse = 1 / (odd + even)
    scale = inverse * (2 * cosine)
    converted = scale * sine
    return (
        (odd - even) * inverse,
        (b * a_vs2 + c_down * d_cos) * converted * -np.sign(vs1),
        f * scale * (1 / vp2),
        h * converted * np.sign(vs2),
    )


def _decaying_root(square: Doubles) -> Complexes:
    """Return the square root for which an evanescent wave decays with depth."""
    return np.sqrt(np.abs(square)) * np.where(square < 0, -1j, 1.0)
