"""Gauss-Newton steps within a trust region (Moré and Sorensen 1983), and within bounds.

SciPy's ``least_squares`` takes such steps too, but on a few dozen unknowns its checks and its
singular value decompositions cost several times as much as the derivatives.
"""

# Unported module: part of the default solver, which is not INVER's.

import math

import numpy as np
from scipy.linalg import lapack

from pyport.arrays import Doubles

# A step may miss the radius by this share.
_NEAR_ENOUGH = 0.1
_MOST_FACTORINGS = 12


def bounded_step(
    x: Doubles,
    gradient: Doubles,
    curvature: Doubles,
    radius: float,
    bounds: tuple[Doubles, Doubles] | None,
) -> Doubles:
    """Return a step that lowers ``gradient @ s + s @ curvature @ s / 2``, as far as is allowed.

    An unknown that would pass its bound stops there, and the others are solved for again.
    """
    step = _step(gradient, curvature, radius)
    if bounds is None:
        return step
    least, most = bounds[0] - x, bounds[1] - x
    held = ((least >= 0) & (gradient > 0)) | ((most <= 0) & (gradient < 0))
    while (passing := (step < least) | (step > most)).any():
        held |= passing
        step = step.clip(least, most)
        if (free := ~held).any():
            pushed = gradient[free] + curvature[np.ix_(free, held)] @ step[held]
            step[free] = _step(pushed, curvature[np.ix_(free, free)], radius)
    return step


def _step(gradient: Doubles, curvature: Doubles, radius: float) -> Doubles:
    """Find by Newton's method the damping at which the step is no longer than ``radius``."""
    # The ridge keeps the factor defined where an unknown has no effect.
    diagonal, damping = curvature.diagonal() * (1 + 1e-11) + 1e-200, 0.0
    damped, step = curvature.copy(), np.zeros(len(gradient))
    for _ in range(_MOST_FACTORINGS):
        damped.flat[:: len(gradient) + 1] = diagonal + damping
        factor, step, failed = lapack.dposv(damped, -gradient)
        if failed:
            damping, step = max(10 * damping, 1e-9 * diagonal.max()), np.zeros(len(gradient))
            continue
        length = math.sqrt(step @ step)
        if length <= (1 + _NEAR_ENOUGH) * radius:
            break
        turned = lapack.dtrtrs(factor, step / length, trans=1)[0]
        damping += (length / radius - 1) / (turned @ turned)
    return step
