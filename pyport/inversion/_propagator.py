"""Cooke's recursion (eq. 16) frequency by frequency, with its exact derivatives.

A delay is then a phase, so an interface can lie between samples. Times here are in samples.

The kernels work on packs of frequencies, so they keep a spectrum as two rows, real and imaginary,
and a pack of complex numbers as a pair.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyport._checks import SAMPLE_SLACK
from pyport._jit import summing_kernel
from pyport._simd import LANES, Pack, load, store
from pyport.arrays import Doubles
from pyport.inversion.source import Spectrum

Pair = tuple[Pack, Pack]


@dataclass(frozen=True)
class Stack:
    """Layers cut into uniform steps, since a gradient rises once a sample (CRTRMP).

    Step ``k`` of a layer of thickness ``h`` has risen ``min(k, h - 1)`` gradients. That is
    Cooke's staircase for a whole ``h``, and is continuous in between.
    """

    times: Doubles
    values: Doubles
    rises: Doubles
    # The first step of each layer, and the change of each step with its layer's thickness.
    firsts: NDArray[np.intp]
    by_thickness: Doubles

    @property
    def coefficients(self) -> Doubles:
        """The reflection coefficient at the top of every step but the first (eq. 12)."""
        return (self.values[1:] - self.values[:-1]) / (self.values[1:] + self.values[:-1])


def uniform(tops: Doubles, impedances: Doubles) -> Stack:
    """Return layers without gradients, each one step."""
    flat = np.zeros(len(tops))
    return Stack(tops, impedances, flat, np.arange(len(tops)), flat)


def cut(layers: Doubles, ramped: NDArray[np.bool_], end: float) -> Stack:
    """Cut the ``ramped`` layers into steps. ``layers`` has rows of tops, values and gradients."""
    tops, impedances, gradients = layers
    if not ramped.any():
        return uniform(tops, impedances)
    thickness = np.diff(tops, append=end)
    counts = np.where(ramped, np.maximum(np.ceil(thickness - SAMPLE_SLACK), 1), 1).astype(np.intp)
    layer, firsts = np.repeat(np.arange(len(tops)), counts), np.cumsum(counts) - counts
    step = np.arange(len(layer)) - firsts[layer]
    rises = np.clip(thickness[layer] - 1.0, 0.0, step)
    # Unported: only the derivatives use it.
    growing = (step > 0) & (step == counts[layer] - 1)
    values = impedances[layer] + gradients[layer] * rises
    return Stack(tops[layer] + step, values, rises, firsts, growing * gradients[layer])


class Response:
    """A stack's response at the lowest ``count`` frequencies of an FFT of ``period`` samples.

    Without ``multiples`` the interfaces reflect only downgoing waves, and transmit everything.
    """

    def __init__(self, stack: Stack, period: int, count: int, multiples: bool = True) -> None:
        self.stack, self.multiples, self._coefficients = stack, multiples, stack.coefficients
        self.period, self._spacing = period, 2.0 * np.pi / period
        shape = (2, len(stack.times), 2, -(-count // LANES) * LANES)
        self._delays, self._echoes = np.empty(shape)
        self.spectrum: Spectrum = np.empty(count, np.complex128)
        _climb(
            self._coefficients,
            multiples,
            self._spacing * stack.times,
            self._delays,
            self._echoes,
            self.spectrum,
        )

    # Unported: INVER takes differences, which `listing` ports.
    def derivatives(self, wavelet: Spectrum) -> tuple[Spectrum, Spectrum, Spectrum | None]:
        """Return the spectrum's derivatives by each top, log impedance and gradient.

        The last is None if no layer was cut. The first top counts as immovable.
        """
        stack = self.stack
        by_time, by_log = np.empty((2, len(stack.times), len(wavelet)), np.complex128)
        _descend(
            self._coefficients,
            self.multiples,
            self._spacing,
            self._delays,
            self._echoes,
            wavelet,
            by_time,
            by_log,
        )
        if len(stack.firsts) == len(stack.times):
            return by_time, by_log, None

        def by_layer(rows: Spectrum, weights: Doubles) -> Spectrum:
            return np.add.reduceat(rows * (weights / stack.values)[:, None], stack.firsts)

        by_thickness = by_layer(by_log, stack.by_thickness)
        by_top = np.add.reduceat(by_time, stack.firsts) - by_thickness
        by_top[1:] += by_thickness[:-1]
        by_impedance = np.add.reduceat(by_log / stack.values[:, None], stack.firsts)
        by_impedance *= stack.values[stack.firsts, None]
        return by_top, by_impedance, by_layer(by_log, stack.rises)


@summing_kernel
def _climb(
    coefficients: Doubles,
    multiples: bool,
    angles: Doubles,
    delays: Doubles,
    echoes: Doubles,
    response: Spectrum,
) -> None:
    """Fill ``echoes[i]`` with the response of everything under step ``i``, seen from its top.

    ``angles`` are the phases of the steps' times at the lowest frequency.
    """
    echoes[-1] = 0.0
    for i in range(len(coefficients) - 1, -1, -1):
        c, delay, below, here = coefficients[i], delays[i], echoes[i + 1], echoes[i]
        back = c if multiples else 0.0
        _fill_delays(delay, angles[i + 1] - (angles[i] if i else 0.0))
        for k in range(0, delay.shape[1], LANES):
            real, imaginary = _load(below, k)
            ring = (1.0 + back * real, -back * imaginary)
            size = 1.0 / (ring[0] * ring[0] + ring[1] * ring[1])
            echo = _times(_times((c + real, imaginary), ring), _load(delay, k))
            _store(here, k, (echo[0] * size, echo[1] * size))
    _interleave(echoes[0], response)


@summing_kernel
def _fill_delays(delay: Doubles, angle: float) -> None:
    """Fill in ``exp(-i k angle)``.

    Doubling the table needs few sines, and rounding does not pile up as in a running product.
    """
    turn, value = np.exp(-1j * angle), 1.0 + 0.0j
    for k in range(LANES):
        delay[0, k], delay[1, k], value = value.real, value.imag, value * turn
    filled = LANES
    while filled < delay.shape[1]:
        turn = np.exp(-1j * angle * filled)
        for k in range(0, min(filled, delay.shape[1] - filled), LANES):
            _store(delay, filled + k, _times(_load(delay, k), (turn.real, turn.imag)))
        filled *= 2


@summing_kernel
def _descend(
    coefficients: Doubles,
    multiples: bool,
    spacing: float,
    delays: Doubles,
    echoes: Doubles,
    wavelet: Spectrum,
    by_time: Spectrum,
    by_log: Spectrum,
) -> None:
    """Apply the chain rule downward. ``reach`` is the trace's derivative by ``echoes[i]``."""
    count, size = len(wavelet), echoes.shape[2]
    work, angles = np.zeros((4, 2, size)), spacing * np.arange(size).astype(np.float64)
    reach, shift, change, above = work[0], work[1], work[2], work[3]
    for k in range(count):
        reach[0, k], reach[1, k] = wavelet[k].real, wavelet[k].imag
    by_time[0] = 0.0
    for i in range(len(coefficients)):
        c, delay, lower, upper = coefficients[i], delays[i], echoes[i + 1], echoes[i]
        back = c if multiples else 0.0
        for k in range(0, size, LANES):
            below, reached = _load(lower, k), _load(reach, k)
            ring = (1.0 + back * below[0], -back * below[1])
            square = ring[0] * ring[0] + ring[1] * ring[1]
            gain = (1.0 - back * back) / (square * square)
            passed = _times(_times(reached, _load(delay, k)), _times(ring, ring))
            passed = (passed[0] * gain, passed[1] * gain)
            _store(reach, k, passed)
            # Moving an interface thickens the step above it and thins the one below.
            whole, deeper = _times(reached, _load(upper, k)), _times(passed, below)
            angle = load(angles, k)
            _store(shift, k, ((whole[1] - deeper[1]) * angle, (deeper[0] - whole[0]) * angle))
            # A step's impedance raises the reflection at its top, and lowers that at its base.
            lost = _times(deeper, below) if multiples else (passed[0] * c * c, passed[1] * c * c)
            by_base, by_top = (
                (0.5 * (passed[0] - lost[0]), 0.5 * (passed[1] - lost[1])),
                _load(above, k),
            )
            _store(change, k, (by_top[0] - by_base[0], by_top[1] - by_base[1]))
            _store(above, k, by_base)
        _interleave(shift, by_time[i + 1])
        _interleave(change, by_log[i])
    _interleave(above, by_log[-1])


@summing_kernel
def _load(rows: Doubles, k: int) -> Pair:
    return load(rows[0], k), load(rows[1], k)


@summing_kernel
def _store(rows: Doubles, k: int, pair: Pair) -> None:
    store(rows[0], k, pair[0])
    store(rows[1], k, pair[1])


@summing_kernel
def _times(left: Pair, right: Pair | tuple[float, float]) -> Pair:
    return left[0] * right[0] - left[1] * right[1], left[0] * right[1] + left[1] * right[0]


@summing_kernel
def _interleave(rows: Doubles, spectrum: Spectrum) -> None:
    real, imaginary = rows[0], rows[1]
    for k in range(len(spectrum)):
        spectrum[k] = complex(real[k], imaginary[k])
