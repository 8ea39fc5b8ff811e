"""The analytic signal as the listings compute it: with a short pi, and Nyquist doubled.

Where the envelope is small, those two details decide which way the phase unwraps.
"""

import numpy as np

from pyport.arrays import Complexes, Doubles

SHORT_PI = 3.14159265


def fork(values: Complexes | Doubles, sign: int) -> Complexes:
    """Return FORK's transform along the last axis; the forward one (-1) divides by the length."""
    length = values.shape[-1]
    # Each row is one frequency of the transforms of the interleaved subseries, its columns.
    table = values[..., None, :].astype(np.complex128)
    while (done := table.shape[-2]) < length:
        even, odd = np.split(table, 2, axis=-1)
        odd = odd * np.exp(1j * (SHORT_PI * sign * np.arange(done) / done))[:, None]
        table = np.concatenate([even + odd, even - odd], axis=-2)
    transform: Complexes = table[..., 0] / (length if sign < 0 else 1)
    return transform


def one_sided(spectrum: Complexes) -> Complexes:
    """Double the positive frequencies, Nyquist included, and drop the rest (ANALSPE)."""
    length = spectrum.shape[-1]
    gains = np.repeat([1.0, 2.0, 0.0], [1, length // 2, length - length // 2 - 1])
    return np.asarray(spectrum * gains)


def centred(traces: Doubles) -> Doubles:
    """Subtract each trace's mean (REMAV)."""
    result: Doubles = traces - traces.mean(axis=-1, keepdims=True)
    return result


def complex_trace(traces: Doubles) -> Complexes:
    """Return the analytic signal of traces less their means. The length is a power of two."""
    return fork(one_sided(fork(centred(traces), -1)), 1)
