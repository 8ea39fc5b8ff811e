"""Cooke's recursion (eq. 16) frequency by frequency, with its exact derivatives.

A delay is then a phase, so an interface can lie between samples. Times here are in samples.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyport._checks import SAMPLE_SLACK
from pyport._jit import summing_kernel
from pyport.arrays import Doubles
from pyport.inversion.source import Spectrum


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


def cut(layers: Doubles, ramped: NDArray[np.bool_], end: float) -> Stack:
    """Cut the ``ramped`` layers into steps. ``layers`` has rows of tops, values and gradients."""
    tops, impedances, gradients = layers
    if not ramped.any():
        flat = np.zeros(len(tops))
        return Stack(tops, impedances, flat, np.arange(len(tops)), flat)
    thickness = np.diff(tops, append=end)
    counts = np.where(ramped, np.maximum(np.ceil(thickness - SAMPLE_SLACK), 1), 1).astype(np.intp)
    layer, firsts = np.repeat(np.arange(len(tops)), counts), np.cumsum(counts) - counts
    step = np.arange(len(layer)) - firsts[layer]
    rises = np.clip(thickness[layer] - 1.0, 0.0, step)
    growing = (step > 0) & (step == counts[layer] - 1)
    values = impedances[layer] + gradients[layer] * rises
    return Stack(tops[layer] + step, values, rises, firsts, growing * gradients[layer])


class Response:
    """A stack's response at the lowest ``count`` frequencies of an FFT of ``period`` samples.

    Without ``multiples`` the interfaces reflect only downgoing waves, and transmit everything.
    """

    def __init__(self, stack: Stack, period: int, count: int, multiples: bool = True) -> None:
        self._stack, self._coefficients, self._multiples = stack, stack.coefficients, multiples
        self._spacing = 2.0 * np.pi / period
        angles = self._spacing * np.diff(stack.times[1:], prepend=0.0)
        self._delays = np.empty((len(angles), count), np.complex128)
        self._echoes = np.zeros((len(angles) + 1, count), np.complex128)
        _climb(self._coefficients, multiples, angles, self._delays, self._echoes)
        self.spectrum: Spectrum = self._echoes[0]

    def derivatives(self, wavelet: Spectrum) -> tuple[Spectrum, Spectrum, Spectrum | None]:
        """Return the spectrum's derivatives by each top, log impedance and gradient.

        The last is None if no layer was cut. The first top counts as immovable.
        """
        stack = self._stack
        by_time, by_log = np.zeros((2, *self._echoes.shape), np.complex128)
        _descend(
            self._coefficients,
            self._multiples,
            self._spacing,
            self._delays,
            self._echoes,
            wavelet.copy(),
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
    coefficients: Doubles, multiples: bool, angles: Doubles, delays: Spectrum, echoes: Spectrum
) -> None:
    """Fill ``echoes[i]`` with the response of everything under step ``i``, seen from its top."""
    for i in range(len(coefficients) - 1, -1, -1):
        c, delay, below, here = coefficients[i], delays[i], echoes[i + 1], echoes[i]
        back = c if multiples else 0.0
        # Doubling the table needs few sines, and rounding does not pile up as in a running product.
        delay[0], filled = 1.0, 1
        while filled < len(delay):
            turn, rest = np.exp(-1j * angles[i] * filled), delay[filled:]
            for k in range(min(filled, len(rest))):
                rest[k] = delay[k] * turn
            filled *= 2
        for k in range(len(delay)):
            ring = complex(1.0 + back * below[k].real, -back * below[k].imag)
            size = 1.0 / (ring.real**2 + ring.imag**2)
            here[k] = (c + below[k]) * complex(ring.real * size, ring.imag * size) * delay[k]


@summing_kernel
def _descend(
    coefficients: Doubles,
    multiples: bool,
    spacing: float,
    delays: Spectrum,
    echoes: Spectrum,
    reach: Spectrum,
    by_time: Spectrum,
    by_log: Spectrum,
) -> None:
    """Apply the chain rule downward. ``reach`` is the trace's derivative by ``echoes[i]``."""
    for i in range(len(coefficients)):
        c, delay, below, here = coefficients[i], delays[i], echoes[i + 1], echoes[i]
        back = c if multiples else 0.0
        upper, lower, shift = by_log[i], by_log[i + 1], by_time[i + 1]
        for k in range(len(delay)):
            ring = complex(1.0 + back * below[k].real, -back * below[k].imag)
            size = (1.0 - back * back) / (ring.real**2 + ring.imag**2) ** 2
            passed = reach[k] * delay[k] * ring * ring * size
            # Moving an interface thickens the step above it and thins the one below.
            shift[k] = (reach[k] * here[k] - passed * below[k]) * complex(0.0, -spacing * k)
            lower[k] = 0.5 * passed * (1.0 - (below[k] * below[k] if multiples else c * c))
            reach[k] = passed
        for k in range(len(delay)):
            upper[k] -= lower[k]
