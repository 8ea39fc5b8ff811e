"""Cooke's response with a layer to each sample, and its exact gradient.

Equal layers let the waves be stepped through time, which needs no FFT and wraps nothing around.
Each wave keeps its place in its array as it travels: ``up[t]`` is the one that reaches the surface
at sample ``t``, and ``down[-1 - t]`` the one that would have left it then. An interface adds the
same amount to both, so their difference survives it and the steps can be undone. The gradient
therefore stores no history.
"""

import numpy as np

from pyport._jit import summing_kernel
from pyport.arrays import Floats


@summing_kernel
def scatter(coefficients: Floats) -> tuple[Floats, Floats]:
    """Return the waves that leave each row's stack, up and down. The first is its response."""
    ups, downs = np.zeros_like(coefficients), np.zeros_like(coefficients)
    last = coefficients.shape[1] - 1
    for row in range(len(coefficients)):
        by_parity = (coefficients[row, ::2].copy(), coefficients[row, 1::2].copy())
        downs[row, last] = 1.0
        # At each half sample, waves meet every other interface.
        for step in range(2 * last + 1):
            interfaces = by_parity[step % 2]
            up, down = ups[row, (step + 1) // 2 :], downs[row, last - step // 2 :]
            for k in range(min(len(up), len(down))):
                scattered = interfaces[k] * (down[k] - up[k])
                up[k] += scattered
                down[k] += scattered
    return ups, downs


@summing_kernel
def unscatter(coefficients: Floats, ups: Floats, downs: Floats, by_response: Floats) -> Floats:
    """Turn a gradient by the response into one by the coefficients, undoing ``scatter``."""
    gradient = np.empty_like(coefficients)
    last = coefficients.shape[1] - 1
    for row in range(len(coefficients)):
        by_parity = (coefficients[row, ::2].copy(), coefficients[row, 1::2].copy())
        sums = (np.zeros_like(by_parity[0]), np.zeros_like(by_parity[1]))
        by_ups, by_downs = by_response[row].copy(), np.zeros_like(by_response[row])
        for step in range(2 * last, -1, -1):
            interfaces, total = by_parity[step % 2], sums[step % 2]
            first_up, first_down = (step + 1) // 2, last - step // 2
            up, down = ups[row, first_up:], downs[row, first_down:]
            by_up, by_down = by_ups[first_up:], by_downs[first_down:]
            for k in range(min(len(up), len(down))):
                coefficient, meeting, by_scattered = (
                    interfaces[k],
                    down[k] - up[k],
                    by_up[k] + by_down[k],
                )
                total[k] += by_scattered * meeting
                up[k] -= coefficient * meeting
                down[k] -= coefficient * meeting
                by_up[k] -= coefficient * by_scattered
                by_down[k] += coefficient * by_scattered
        gradient[row, ::2], gradient[row, 1::2] = sums
    return gradient
