"""Minimum-entropy deconvolution (Wiggins 1978; Huang et al. 1980, section 2.4)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_traces, lag_in_samples, require_between, require_count, window_slice
from pyport._jit import summing_kernel
from pyport._lanes import new_series
from pyport._simd import LANES, load, spread, store, total
from pyport.arrays import Doubles, Floats
from pyport.filtering import (
    MARGIN,
    autocorrelate_traces,
    convolve,
    convolve_into,
    copy_into,
    correlate_into,
)

# A trace weighs in eq. 2-24 as its norm does, so a lone spike outweighs dozens of good traces.
_OUTLYING_NORM = 4.0
_PIECE_LENGTHS = 5


@dataclass(frozen=True)
class EntropyFilter:
    """A minimum-entropy filter.

    Attributes
    ----------
    coefficients
        The filter, whose largest point is 1 in size.
    delay
        The lag in samples of the starting spike, which is about the delay of the output.
    varimax
        The mean norm of the live traces (eq. 2-21) at the start and after each iteration.
        It is 1 for a lone spike.
    left_out
        The traces, by their indices in storage order, that a robust design left out of the
        filter and of ``varimax``.
    """

    coefficients: Doubles
    delay: int
    varimax: Doubles
    left_out: tuple[int, ...] = ()

    def apply(self, traces: ArrayLike) -> Floats:
        """Filter traces and take out ``delay``, so that events stay near their times."""
        return convolve(as_traces(traces), self.coefficients, self.delay)


def minimum_entropy_filter(
    traces: ArrayLike,
    dt: float,
    length: float,
    *,
    iterations: int = 6,
    white_noise: float = 0.1,
    window: tuple[float, float] | None = None,
    robust: bool = False,
) -> EntropyFilter:
    """Design the one filter that makes a set of traces spikiest (WVINV; eqs. 2-19 to 2-24).

    It assumes nothing about the wavelet's phase, and so cannot fix the output's polarity.

    Parameters
    ----------
    traces
        Shape (..., samples). Means are removed, and dead traces are ignored.
    dt
        The sample interval in seconds.
    length
        The filter's last lag in seconds. It starts as a spike in the middle.
    iterations
        How often to solve eq. 2-24.
    white_noise
        The percentage added to the zero lag. THYSS uses 10.
    window
        The design window in seconds from the first sample. The default is the whole trace.
    robust
        Leave out a trace from the iteration at which its norm is four times the median, so that
        a few glitches cannot decide the filter. The paper's method keeps every trace.

    Examples
    --------
    >>> trace = np.convolve(np.arange(200) % 67 == 30, [0.5, 1.0, 0.6], "same")
    >>> norm = minimum_entropy_filter(trace, 0.004, 0.08).varimax
    >>> bool(norm[-1] > 1.5 * norm[0])
    True
    """
    data = as_traces(traces)
    gate = data[..., window_slice("window", window, dt, data.shape[-1])]
    points = lag_in_samples("length", length, dt, gate.shape[-1]) + 1
    require_count("iterations", iterations)
    require_between("white_noise", white_noise, 0.0)
    rows = gate.reshape(-1, gate.shape[-1]).astype(np.float64)
    live = np.flatnonzero(np.ptp(rows, axis=1) > 0)
    rows = rows[live]
    delay = (points - 1) // 2
    operator = np.eye(points)[delay]
    if not len(rows):
        return EntropyFilter(operator, delay, np.zeros(iterations + 1))
    # The equations do not depend on each trace's scale, but fourth powers can overflow.
    rows -= rows.mean(axis=1, keepdims=True)
    rows /= np.abs(rows).max(axis=1, keepdims=True)
    lagged = autocorrelate_traces(rows, points)
    lagged[:, 0] *= 1 + white_noise / 100
    separations = np.abs(np.arange(points) - np.arange(points)[:, None])
    norms, kept = np.empty((iterations + 1, len(rows))), np.ones(len(rows), bool)
    for iteration, norm in enumerate(norms):
        energy, fourth, cubed = output_moments(rows, operator)
        norm[:] = fourth / energy**2
        # Unported: WVINV keeps every trace.
        if robust:
            kept &= norm <= _OUTLYING_NORM * np.median(norm[kept])
        if iteration < iterations:
            pooled = (kept * norm / energy) @ lagged
            operator = np.linalg.solve(pooled[separations], (kept / energy**2) @ cubed)
            operator /= np.abs(operator).max()
    return EntropyFilter(operator, delay, norms[:, kept].mean(axis=1), tuple(live[~kept].tolist()))


# Unported: WVINV takes its segments as they come.
def short_pieces(traces: Floats, points: int) -> Doubles:
    """Cut (traces, samples) into tapered, overlapping rows, each a few times a filter's ``points``.

    A whole trace's norm rises when a filter keeps only a burst and silences the rest. A piece's
    norm does not depend on its size beside the others, so that gains nothing.
    """
    size = min(_PIECE_LENGTHS * points, traces.shape[1])
    ends = np.minimum(np.arange(size) + 0.5, np.arange(size, 0, -1) - 0.5)
    taper = np.sin(np.pi / 2 * np.minimum(4 * ends / size, 1.0)) ** 2
    pieces = np.lib.stride_tricks.sliding_window_view(traces, size, axis=1)[:, :: size // 2]
    return np.asarray(pieces.reshape(-1, size) * taper)


@summing_kernel
def output_moments(rows: Doubles, operator: Doubles) -> tuple[Doubles, Doubles, Doubles]:
    """Return, for each filtered trace y, the sums of y**2 and y**4, and y**3 correlated with it."""
    count, samples = rows.shape
    energy, fourth, cubed = np.empty(count), np.empty(count), np.empty((count, len(operator)))
    # The whole convolution is longer than the trace, and zero beyond that.
    length, lead = samples + len(operator) - 1, (len(operator) // LANES + 1) * LANES
    padded, output = new_series(lead + MARGIN + length + MARGIN), new_series(length + 2 * MARGIN)
    for row in range(count):
        copy_into(padded[lead + MARGIN :], rows[row])
        convolve_into(output[MARGIN:], padded, operator, length)
        squares = fourths = spread(0.0)
        for i in range(MARGIN, MARGIN + length, LANES):
            value = load(output, i)
            square = value * value
            squares, fourths = squares + square, fourths + square * square
            store(output, i, square * value)
        energy[row], fourth[row] = total(squares), total(fourths)
        correlate_into(cubed[row], padded[lead:], output, samples)
    return energy, fourth, cubed
