"""Normal-incidence seismograms of layered media, with all multiples, and their inversion.

Element ``k`` of a reflectivity is the interface at two-way time ``k * dt``. A coefficient is
positive where impedance rises with depth (Huang et al. 1980, eq. 1-1).
"""

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import (
    as_doubles,
    as_series,
    as_traces,
    require_between,
    require_count,
    require_positive,
)
from pyport._jit import kernel
from pyport._lanes import new_series
from pyport._simd import LANES, load, store
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise
from pyport.polynomials import step_down, step_up


def reflection_coefficients(impedance: ArrayLike) -> Doubles:
    """Return the coefficient at the top of each layer or sample; the first is zero (eq. 1-1).

    Examples
    --------
    >>> reflection_coefficients([2.0, 6.0, 6.0]).tolist()
    [0.0, 0.5, 0.0]
    """
    values = as_doubles(impedance, "impedance")
    require_positive(impedance=values)
    result = np.zeros_like(values)
    result[..., 1:] = np.diff(values) / (values[..., 1:] + values[..., :-1])
    return result


def layer_reflectivity(
    velocity: ArrayLike, density: ArrayLike, thickness: ArrayLike, dt: float, samples: int
) -> Doubles:
    """Sample a stack of layers in two-way time (SYNTH).

    Each interface goes to the nearest sample, and those that share a sample act as one. The last
    layer is a half-space, so its thickness is ignored and may be left out. Lengths can be in any
    one unit, with velocity in that unit per second.

    Examples
    --------
    >>> layer_reflectivity([1000, 3000], [2.0, 2.0], [4.0], dt=0.004, samples=4).tolist()
    [0.0, 0.0, 0.5, 0.0]
    """
    speed, mass = as_series(velocity, "velocity"), as_series(density, "density")
    depth = as_series(thickness, "thickness", min_samples=0)
    if len(mass) != len(speed) or len(depth) not in (len(speed) - 1, len(speed)):
        raise ValueError(
            "velocity, density and thickness need one value a layer; "
            f"they have {len(speed)}, {len(mass)} and {len(depth)}"
        )
    depth = depth[: len(speed) - 1]
    require_positive(velocity=speed, density=mass, thickness=depth, dt=dt)
    require_count("samples", samples)
    tops = np.floor(np.cumsum(2.0 * depth / speed[:-1]) / dt + 0.5)
    layer = np.searchsorted(tops, np.arange(-1, samples), side="right")
    return reflection_coefficients((speed * mass)[layer])[1:]


@tracewise
def layered_response(reflectivity: ArrayLike, *, surface: float = 0.0) -> Floats:
    """Return the upgoing wave at the surface for a unit downgoing impulse (WIFLE, mode 1).

    It includes every multiple and transmission loss.

    Parameters
    ----------
    reflectivity
        Shape (..., samples), each below 1 in size.
    surface
        The surface's coefficient for upgoing waves: 0 for no surface multiples and -1 for a
        free surface. WIFLE has +1.

    Examples
    --------
    >>> layered_response([0.0, 0.5, 0.0, 0.0], surface=-1.0).tolist()
    [0.0, 0.5, -0.25, 0.125]
    """
    coefficients = as_traces(reflectivity, "reflectivity")
    _require_passive(coefficients, "reflectivity must be below 1 in size")
    require_between("surface", surface, -1.0, 1.0)
    rows = coefficients.reshape(-1, coefficients.shape[-1])
    return _propagate(rows, float(surface)).reshape(coefficients.shape)


@tracewise
def reflectivity_from_response(response: ArrayLike, *, surface: float = 0.0) -> Doubles:
    """Invert ``layered_response`` by stripping one layer at a time (WIFLE, mode 2).

    Examples
    --------
    >>> reflectivity_from_response([0.0, 0.5, -0.25], surface=-1.0).tolist()
    [0.0, 0.5, 0.0]
    """
    up = as_doubles(response, "response")
    require_between("surface", surface, -1.0, 1.0)
    down = surface * up
    down[..., 0] += 1.0
    result = np.empty_like(up)
    with np.errstate(all="ignore"):
        for sample in range(result.shape[-1]):
            coefficient = up[..., :1] / down[..., :1]
            result[..., sample] = coefficient[..., 0]
            up, down = (up - coefficient * down)[..., 1:], (down - coefficient * up)[..., :-1]
    _require_passive(result, "response is not that of a layered medium with this surface")
    return result


@tracewise
def transmission_inverse(reflectivity: ArrayLike, *, surface: float = -1.0) -> Doubles:
    """Return the filter that turns the transmitted wave back into a spike (WIFLE's A).

    It starts with 1. ``surface`` is -1 or +1, and ``reflectivity[..., 0]`` is ignored.
    """
    coefficients = as_doubles(reflectivity, "reflectivity")[..., 1:]
    _require_passive(coefficients, "reflectivity must be below 1 in size")
    return step_up(-_perfect(surface) * coefficients)


def reflectivity_from_transmission(inverse: ArrayLike, *, surface: float = -1.0) -> Doubles:
    """Invert ``transmission_inverse`` (WIFLE, mode 3)."""
    polynomial = as_doubles(inverse, "inverse")
    result = np.zeros_like(polynomial)
    with np.errstate(all="ignore"):
        result[..., 1:] = -_perfect(surface) * step_down(polynomial)
    _require_passive(result, "inverse must be minimum phase")
    return result


def _perfect(surface: float) -> float:
    if abs(surface) != 1:
        raise ValueError(f"surface must be -1 or +1, not {surface}")
    return surface


def _require_passive(coefficients: Floats, complaint: str) -> None:
    if coefficients.size and not (coefficients.max() < 1 and coefficients.min() > -1):
        index = np.argwhere(~(np.abs(coefficients) < 1))[0].tolist()
        value = coefficients[tuple(index)]
        raise ValueError(f"{complaint}: the coefficient at index {index} is {value:g}")


@kernel
def _propagate(reflectivity: Floats, surface: float) -> Floats:
    """Step through time by samples, scattering at the even interfaces and then at the odd.

    ``up[q]`` and ``down[q]`` are the waves about to meet the interface of sample 2q. Where a wave
    going down is stored stays the same, so ``down`` starts one place earlier at each step.
    """
    samples = reflectivity.shape[1]
    response = np.empty_like(reflectivity)
    size = samples // 2 + 2 * LANES
    even, odd = new_series(size), new_series(size)
    up, sinking = new_series(size), new_series(samples + size)
    for row in range(len(reflectivity)):
        up[:], sinking[:], deepest = 0.0, 0.0, 0
        for k in range(1, samples):
            (odd if k % 2 else even)[k // 2] = reflectivity[row, k]
            deepest = k if reflectivity[row, k] else deepest
        top = reflectivity[row, 0]
        for now in range(samples):
            down = sinking[samples - now :]
            source = 1.0 if now == 0 else 0.0
            leaving = (top * source + (1.0 - top) * up[0]) / (1.0 - top * surface)
            response[row, now] = leaving
            down[0] = source + surface * leaving + leaving - up[0]
            # No wave is deeper yet, or none from deeper can return in time.
            for q in range(0, min(now + 1, samples - now, deepest // 2 + 1), LANES):
                falling, rising = load(down, q), load(up, q + 1)
                falling = falling + load(even, q) * (falling - load(up, q))
                rising = rising + load(even, q + 1) * (load(down, q + 1) - rising)
                scattered = load(odd, q) * (falling - rising)
                store(up, q, rising + scattered)
                store(down, q, falling + scattered)
    return response
