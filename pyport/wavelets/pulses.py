"""The two pulses of Huang, McGillem and Anuta (1980)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import SAMPLE_SLACK, require_count, require_finite, require_positive
from pyport.arrays import Doubles


def lobed_wavelet(
    duration: float, dt: float, extrema: int = 2, *, half_life: float | None = None
) -> Doubles:
    """Return a smooth causal pulse with a given number of lobes (SIGNAL).

    With ``x = pi t / duration`` and ``n = extrema`` it is ``sin(n x) - n sin((n + 2) x) / (n + 2)``
    from 0 to ``duration`` seconds. The first lobe is positive and the largest sample is 1 in
    size. ``half_life``, in seconds, adds an exponential decay.

    Examples
    --------
    >>> lobed_wavelet(0.024, 0.004).round(2)[1:3].tolist()
    [0.33, 1.0]
    """
    require_positive(duration=duration, dt=dt)
    require_count("extrema", extrema)
    times = dt * np.arange(math.floor(duration / dt + SAMPLE_SLACK) + 1)
    angle = np.pi * times / duration
    wavelet: Doubles = np.sin(extrema * angle)
    wavelet -= np.sin((extrema + 2) * angle) * extrema / (extrema + 2)
    if half_life is not None:
        require_positive(half_life=half_life)
        wavelet *= np.exp2(-times / half_life)
    peak = float(np.abs(wavelet).max())
    if peak < 1e-6:
        raise ValueError(f"dt of {dt:g} s samples this {duration:g} s wavelet only where it is 0")
    return wavelet / peak


def berlage_pulse(times: ArrayLike, frequency: float = 1.0, rise_time: float = 1.0) -> Doubles:
    """Return ``u**2 exp(2 - 2u) sin(2 pi frequency t)`` with ``u = t / rise_time`` (DATAIN1).

    It is zero before time 0, and its envelope peaks at 1 at ``rise_time`` seconds. The defaults
    give eq. 3-12.

    Examples
    --------
    >>> berlage_pulse([-1.0, 1.25]).round(3).tolist()
    [0.0, 0.948]
    """
    require_positive(frequency=frequency, rise_time=rise_time)
    given = np.asarray(times, dtype=np.float64)
    require_finite(given, "times")
    elapsed = np.maximum(given, 0.0)
    rise = elapsed / rise_time
    pulse: Doubles = rise**2 * np.exp(2 - 2 * rise) * np.sin(2 * np.pi * frequency * elapsed)
    return pulse
