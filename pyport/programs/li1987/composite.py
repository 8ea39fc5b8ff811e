"""The listing's model of the first arrivals, where it departs from ``pyport.marine``.

It keeps only the magnitudes of the coefficients, finds sub-bottom rays on a grid of angles, and
moves an arrival back by up to 0.2 ms on to a sample.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyport.arrays import Doubles
from pyport.marine.rays import Arrival, MarineModel, sub_bottom_arrivals, trace_rays, water_paths
from pyport.marine.zoeppritz import Medium
from pyport.programs.li1987.series import INTERVAL
from pyport.wavelets.damped_sine import damped_sine

SAMPLES = 85
VELOCITY = 1520.0
# The survey of the thesis, which the listing has as constants.
SURVEY = MarineModel(
    source_depth=7.5,
    receiver_depth=10.0,
    water_depth=50.0,
    offset=298.0,
    water=Medium(VELOCITY, 0.0, 1.02),
    sediment=Medium.from_poisson(1850.0, 0.3, 1.4),
    thickness=30.0,
    substratum=Medium.from_poisson(1750.0, 0.3, 1.4),
)

_MULTIPLES = 2
_NEGLIGIBLE_DELAY = 0.0002
_ANGLE_STEPS = 0.1 * np.arange(150)


def onsets(times: ArrayLike) -> tuple[NDArray[np.intp], Doubles]:
    """Return each arrival's first sample, and the age of its pulse there (TDELAY)."""
    seconds = np.asarray(times, np.float64)
    before = np.floor(seconds / INTERVAL).astype(np.intp)
    late = seconds - INTERVAL * before >= _NEGLIGIBLE_DELAY
    return before + late, np.where(late, INTERVAL * (before + 1) - seconds, 0.0)


def nearest_ray(
    height: float, thickness: float, offset: float, ratio: float, start: float
) -> tuple[float, float]:
    """Return the angles in water and sediment of the best of 150 rays, in degrees (ANGUL).

    ``ratio`` is the water's velocity over the sediment's, and ``start`` the first trial angle.
    """
    below = np.radians(start + _ANGLE_STEPS)
    above = np.arcsin(ratio * np.sin(below))
    best = np.abs(height * np.tan(above) + 2 * thickness * np.tan(below) - offset).argmin()
    return math.degrees(above[best]), math.degrees(below[best])


def listed_arrivals(model: MarineModel) -> list[Arrival]:
    """Return the rays as the listing has them, the first of each kind first."""
    shallow = trace_rays(replace(model, thickness=None, substratum=None), _MULTIPLES)
    arrivals = [_unrotated(ray, 1.0) for ray in shallow]
    if model.thickness is None or model.substratum is None:
        return arrivals
    paths, tangents = water_paths(model, _MULTIPLES), []
    ratio = float(np.divide(model.water.p_velocity, model.sediment.p_velocity))
    for path in paths:
        straight = math.degrees(math.atan(model.offset / (path.height + 2 * model.thickness)))
        angles = nearest_ray(path.height, model.thickness, model.offset, ratio, straight)
        tangents.append(tuple(np.tan(np.radians(angles))))
    upper, lower = (
        np.multiply(m.p_velocity, m.density) for m in (model.sediment, model.substratum)
    )
    sign = -1.0 if lower < upper else 1.0
    return arrivals + [_unrotated(ray, sign) for ray in sub_bottom_arrivals(model, paths, tangents)]


def stack(
    times: ArrayLike, weights: ArrayLike, phases: Doubles, frequencies: Doubles, dampings: Doubles
) -> Doubles:
    """Sum the arrivals of every trial pulse, from the first one's onset (WAVE and MOVE).

    The result has shape (85, phases x frequencies x dampings).
    """
    first, age = onsets(times)
    ages = INTERVAL * (np.arange(SAMPLES)[:, None] - (first - first.min())) + age
    # The carrier and the envelope vary with different parameters, so a product gives all trials.
    carriers = damped_sine(ages[:, None, None], frequencies[:, None], 0.0, phases[:, None, None])
    envelopes = np.exp(-(ages**2)[..., None] * dampings) * np.reshape(weights, (-1, 1))
    return np.reshape(carriers.reshape(SAMPLES, -1, len(first)) @ envelopes, (SAMPLES, -1))


def weighted(arrivals: Sequence[Arrival]) -> tuple[list[float], list[float]]:
    """Return the times, and the real amplitudes with the spreading of the shortest path removed."""
    nearest = min(ray.distance for ray in arrivals)
    return [ray.time for ray in arrivals], [nearest * ray.amplitude.real for ray in arrivals]


def ghost_pair(depth: float, velocity: float) -> tuple[list[float], list[float]]:
    """Return the times and weights of a far-field pulse and its ghost (GHOST)."""
    return [0.0, 2 * depth / velocity], [1.0, -1.0]


def _unrotated(ray: Arrival, sign: float) -> Arrival:
    return replace(ray, amplitude=sign * (-1) ** (ray.multiple + ray.ghosts) * abs(ray.amplitude))
