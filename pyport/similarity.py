"""How alike two waveforms are, whatever their amplitude, timing and polarity."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import SAMPLE_SLACK, as_doubles, require_between, require_positive
from pyport.arrays import Doubles


@dataclass(frozen=True)
class Similarity:
    """The best match of each trace to its reference. All is zero where either is dead.

    Attributes
    ----------
    coefficient
        From -1 to 1. It is 1 for the same waveform and -1 for the same waveform reversed.
    shift
        In seconds, positive where the trace is later than the reference.
    """

    coefficient: Doubles
    shift: Doubles

    @property
    def polarity(self) -> Doubles:
        """1 where the best match is upright, and -1 where it is reversed."""
        return np.sign(self.coefficient)


def correlation_coefficient(
    traces: ArrayLike, reference: ArrayLike, dt: float, *, max_shift: float | None = None
) -> Similarity:
    """Find the normalised crosscorrelation that is largest in size (SIMLR86; Hato's appendix C).

    Parameters
    ----------
    traces, reference
        Shape (..., samples). They start at the same time; their lengths may differ, and their
        other axes broadcast. No mean is removed.
    dt
        The sample interval in seconds.
    max_shift
        The largest shift to try, in seconds. The default is every one; 0 compares in place.

    Examples
    --------
    >>> match = correlation_coefficient([0.0, 0.0, -2.0, -1.0], [2.0, 1.0], 0.004)
    >>> round(float(match.coefficient), 6), float(match.shift), float(match.polarity)
    (-1.0, 0.008, -1.0)
    """
    require_positive(dt=dt)
    first = _unit_energy(as_doubles(traces, "traces"))
    second = _unit_energy(as_doubles(reference, "reference"))
    try:
        np.broadcast_shapes(first.shape[:-1], second.shape[:-1])
    except ValueError:
        raise ValueError(
            f"reference of shape {second.shape} does not pair with traces of shape {first.shape}"
        ) from None
    lags = np.arange(1 - second.shape[-1], first.shape[-1])
    size = 1 << len(lags).bit_length()
    if max_shift is not None:
        require_between("max_shift", max_shift, 0.0)
        lags = lags[np.abs(lags) <= math.floor(max_shift / dt + SAMPLE_SLACK)]
    # Smallest shifts first, so that a dead trace reports none.
    lags = lags[np.argsort(np.abs(lags), kind="stable")]
    spectrum = np.fft.rfft(first, size) * np.fft.rfft(second, size).conj()
    correlation = np.fft.irfft(spectrum, size)[..., lags]
    best = np.abs(correlation).argmax(axis=-1)
    peak = np.take_along_axis(correlation, best[..., None], axis=-1)[..., 0]
    return Similarity(np.clip(peak, -1.0, 1.0), lags[best] * float(dt))


def _unit_energy(data: Doubles) -> Doubles:
    norm = np.hypot.reduce(data, axis=-1, keepdims=True, initial=0.0)
    result: Doubles = data / np.where(norm > 0.0, norm, 1.0)
    return result
