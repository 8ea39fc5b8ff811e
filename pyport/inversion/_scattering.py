"""Cooke's response with a layer to each sample, and its exact gradient.

Equal layers let the waves be stepped through time, which needs no FFT and wraps nothing around.
Each wave keeps its name as it travels: ``up[t]`` is the one that reaches the surface at sample
``t``, and ``down[j]`` the one that would have left it at sample ``j``. The two meet at interface
``t - j``, which adds the same amount to both. Their difference survives it, so the meetings can be
undone, and the gradient stores no history.

Eight traces go side by side in a pack. Four downgoing waves at a time stay in registers while all
the upgoing ones pass them, since loads and stores would otherwise take longer than the sums. A
trace or two would leave most of a pack idle, and are three times as quick with vectors along time.
"""

# Unported module: no listing has this.

import numpy as np

from pyport._jit import summing_kernel
from pyport._lanes import empty_tile, fill_tile, new_tile
from pyport._simd import LANES, Pack, load, spread, store
from pyport.arrays import Doubles, Floats

_HELD = 4
_FEWEST_PACKED = 4


def scatter(coefficients: Floats) -> tuple[Floats, Floats]:
    """Return the waves that leave each row's stack, up and down. The first is its response."""
    return (_scatter_singly if len(coefficients) < _FEWEST_PACKED else _scatter_packed)(
        coefficients
    )


def unscatter(coefficients: Floats, ups: Floats, downs: Floats, by_response: Floats) -> Floats:
    """Turn a gradient by the response into one by the coefficients, undoing ``scatter``."""
    undo = _unscatter_singly if len(coefficients) < _FEWEST_PACKED else _unscatter_packed
    return undo(coefficients, ups, downs, by_response)


@summing_kernel
def _scatter_singly(coefficients: Floats) -> tuple[Floats, Floats]:
    """Step a trace at a time. ``downs`` is in reverse, so both waves run one way in memory."""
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
def _unscatter_singly(
    coefficients: Floats, ups: Floats, downs: Floats, by_response: Floats
) -> Floats:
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


@summing_kernel
def _scatter_packed(coefficients: Floats) -> tuple[Floats, Floats]:
    ups, downs = np.empty_like(coefficients), np.empty_like(coefficients)
    samples = coefficients.shape[1]
    stack, up, down = new_tile(samples), new_tile(samples), new_tile(samples + _HELD)
    for first in range(0, len(coefficients), LANES):
        fill_tile(stack, coefficients, first)
        up[:] = 0.0
        for j in range(0, samples, _HELD):
            d0, d1, d2, d3 = spread(0.0 if j else 1.0), spread(0.0), spread(0.0), spread(0.0)
            # Each wave is one interface behind the one before it. Above the stack there are none.
            c0 = c1 = c2 = spread(0.0)
            for t in range(j, samples):
                c0, c1, c2, c3 = load(stack, t - j), c0, c1, c2
                wave, d0 = _meet(c0, load(up, t), d0)
                wave, d1 = _meet(c1, wave, d1)
                wave, d2 = _meet(c2, wave, d2)
                wave, d3 = _meet(c3, wave, d3)
                store(up, t, wave)
            for n, left in enumerate((d0, d1, d2, d3)):
                store(down, j + n, left)
        empty_tile(up, ups, first)
        empty_tile(down[:samples], downs, first)
    return ups, downs


@summing_kernel
def _unscatter_packed(
    coefficients: Floats, ups: Floats, downs: Floats, by_response: Floats
) -> Floats:
    gradient, samples = np.empty_like(coefficients), coefficients.shape[1]
    stack, sums, down = (
        new_tile(_HELD + samples),
        new_tile(_HELD + samples),
        new_tile(samples + _HELD),
    )
    up, by_up = new_tile(samples), new_tile(samples)
    stack[:_HELD] = down[samples:] = 0.0
    for first in range(0, len(coefficients), LANES):
        fill_tile(stack[_HELD:], coefficients, first)
        fill_tile(up, ups, first)
        fill_tile(down[:samples], downs, first)
        fill_tile(by_up, by_response, first)
        sums[:] = 0.0
        for j in range((samples - 1) // _HELD * _HELD, -1, -_HELD):
            _take_back(stack, down[j:], up[j:], by_up[j:], sums)
        empty_tile(sums[_HELD:], gradient, first)
    return gradient


@summing_kernel
def _take_back(stack: Doubles, down: Doubles, up: Doubles, by_up: Doubles, sums: Doubles) -> None:
    """Undo all meetings of the first four downgoing waves, and add up the gradient in ``sums``.

    ``stack`` and ``sums`` begin with ``_HELD`` rows for the interfaces above the first.
    """
    zero = spread(0.0)
    # Each wave goes with the gradient by it.
    d0, d1, d2, d3 = (
        (load(down, 0), zero),
        (load(down, 1), zero),
        (load(down, 2), zero),
        (load(down, 3), zero),
    )
    s0 = s1 = s2 = zero
    for t in range(len(up) - 1, -1, -1):
        wave, i = (load(up, t), load(by_up, t)), _HELD + t
        wave, d3, s3 = _unmeet(load(stack, i - 3), wave, d3, zero)
        wave, d2, s2 = _unmeet(load(stack, i - 2), wave, d2, s2)
        wave, d1, s1 = _unmeet(load(stack, i - 1), wave, d1, s1)
        wave, d0, s0 = _unmeet(load(stack, i), wave, d0, s0)
        store(up, t, wave[0])
        store(by_up, t, wave[1])
        store(sums, i, load(sums, i) + s0)
        s0, s1, s2 = s1, s2, s3


@summing_kernel
def _meet(coefficient: Pack, up: Pack, down: Pack) -> tuple[Pack, Pack]:
    meeting = down - up
    return up + coefficient * meeting, down + coefficient * meeting


@summing_kernel
def _unmeet(
    coefficient: Pack, up: tuple[Pack, Pack], down: tuple[Pack, Pack], total: Pack
) -> tuple[tuple[Pack, Pack], tuple[Pack, Pack], Pack]:
    meeting, by_scattered = down[0] - up[0], up[1] + down[1]
    return (
        (up[0] - coefficient * meeting, up[1] - coefficient * by_scattered),
        (down[0] - coefficient * meeting, down[1] + coefficient * by_scattered),
        total + by_scattered * meeting,
    )
