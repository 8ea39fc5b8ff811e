"""Measuring water-layer ringing, to choose and to check the arguments of ``dereverberate``.

Ringing is predictable, so the filter that removes it leaves the least energy. The wavelet is
predictable too, and would be mistaken for ringing; its spectrum is flattened first.
"""

# Unported module: no listing has this.

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_traces, lag_in_samples, require_positive
from pyport._fourier import fast_length
from pyport.arrays import Doubles
from pyport.decon.dereverberation import dereverberate, require_order

# Shorter lags, in seconds, are taken to be the wavelet's and its ghosts'. This is 45 m of water.
SHORTEST_WATER_TIME = 0.06
# The spectrum is flattened down to this fraction of its peak power; below lies mostly noise.
_FLOOR = 0.03
# A trough of the autocorrelation counts if it is this deep, and this many times its scatter.
_LEAST_DEPTH, _LEAST_DEVIATIONS = 0.15, 5.0
_LARGEST_REFLECTION = 0.95


@dataclass(frozen=True)
class Reverberation:
    """The two-way time through the water in seconds, and the sea floor's coefficient."""

    water_time: float
    reflection: float


def estimate_reverberation(
    traces: ArrayLike, dt: float, *, water_time: float | None = None, order: int = 2
) -> Reverberation | None:
    """Find the ringing that traces share, as arguments for ``dereverberate``.

    It assumes a level sea floor, near-vertical paths and random reflectivity. Noise lowers the
    coefficient, as it lowers the one that works best.

    Parameters
    ----------
    traces
        Shape (..., samples). Each live trace has the same weight.
    dt
        The sample interval in seconds.
    water_time
        In seconds, if it is known. Otherwise the echo of a hard floor is sought from 0.06 s to
        half of the traces' length.
    order
        As for ``dereverberate``.

    Returns
    -------
    None if the traces are dead, or if no echo stands out where one is sought.

    Examples
    --------
    >>> from pyport import add_reverberation
    >>> earth = np.random.default_rng(0).standard_normal((50, 1000))
    >>> found = estimate_reverberation(add_reverberation(earth, 0.004, 0.13, 0.4), 0.004)
    >>> round(found.water_time, 3), round(found.reflection, 1)
    (0.13, 0.4)
    """
    require_order(order)
    rows = _flattened(traces, dt, water_time)

    def left(period: float, reflection: float) -> float:
        return _energy(dereverberate(rows, dt, period, reflection, order=order))

    if not len(rows):
        return None
    if water_time is None:
        if (lag := _deepest_trough(rows, dt)) is None:
            return None
        # The best time hardly depends on the coefficient.
        water_time = _least(lambda period: left(period, 0.1), (lag - 1) * dt, (lag + 1) * dt)
    reflection = _least(lambda r: left(water_time, r), -_LARGEST_REFLECTION, _LARGEST_REFLECTION)
    return Reverberation(water_time, reflection)


def energy_ratio(traces: ArrayLike, dt: float, ringing: Reverberation, order: int) -> float:
    """Return the flattened traces' energy after ``dereverberate`` over that before.

    It is below 1 where the filter removes ringing, and above 1 where it adds some.
    """
    rows = _flattened(traces, dt, ringing.water_time)
    if not len(rows):
        return 1.0
    filtered = dereverberate(rows, dt, ringing.water_time, ringing.reflection, order=order)
    return _energy(filtered) / _energy(rows)


def _flattened(traces: ArrayLike, dt: float, water_time: float | None) -> Doubles:
    """Return the live traces at equal energy, flattened by a filter shorter than the ringing."""
    data = as_traces(traces)
    samples = data.shape[-1]
    require_positive(dt=dt)
    reach = SHORTEST_WATER_TIME
    if water_time is not None:
        lag_in_samples("water_time", water_time, dt, samples)
        reach = min(reach, water_time)
    rows: Doubles = data[np.ptp(data, axis=-1) > 0].reshape(-1, samples).astype(np.float64)
    if not len(rows):
        return rows
    rows /= np.abs(rows).max(axis=1, keepdims=True)
    rows -= rows.mean(axis=1, keepdims=True)
    size = fast_length(2 * samples)
    spectra = np.fft.rfft(rows / np.linalg.norm(rows, axis=1, keepdims=True), size)
    lags = dt * np.minimum(np.arange(size), size - np.arange(size))
    taper = np.cos(np.pi / 2 * np.minimum(lags / reach, 1.0)) ** 2
    smooth = np.abs(np.fft.rfft(taper * np.fft.irfft(_mean_power(spectra), size)))
    flat = np.fft.irfft(spectra * np.sqrt(smooth) / (smooth + _FLOOR * smooth.max()), size)
    result: Doubles = flat[:, :samples] / np.linalg.norm(flat, axis=1, keepdims=True)
    return result


def _deepest_trough(rows: Doubles, dt: float) -> int | None:
    """Return the lag of the mean autocorrelation's deepest trough, if it stands out."""
    samples = rows.shape[1]
    first, size = max(math.ceil(SHORTEST_WATER_TIME / dt), 2), fast_length(2 * samples)
    if samples < 4 * first:
        raise ValueError(
            f"traces of {samples} samples are too short to find water_time in; "
            f"they need {4 * first}"
        )
    correlation = np.fft.irfft(_mean_power(np.fft.rfft(rows, size)), size)
    correlation /= correlation[0]
    lag = first + int(correlation[first : samples // 2].argmin())
    depth = -correlation[lag]
    # The median of a normal variable's size is 0.6745 of its standard deviation.
    scatter = np.median(np.abs(correlation[first : samples // 2])) / 0.6745
    # A trough beside something larger is a side lobe, of the wavelet or of its bubble.
    beside = np.abs(correlation[lag - first // 2 : lag + first // 2 + 1]).max()
    return lag if depth >= max(_LEAST_DEPTH, _LEAST_DEVIATIONS * scatter, beside) else None


def _mean_power(spectra: ArrayLike) -> Doubles:
    power: Doubles = np.mean(np.abs(spectra) ** 2, axis=0)
    return power


def _energy(rows: ArrayLike) -> float:
    return float(np.sum(np.square(rows)))


def _least(function: Callable[[float], float], low: float, high: float) -> float:
    # Checking a filter needs no search, and should not wait for this import.
    from scipy.optimize import fminbound

    return float(fminbound(function, low, high, xtol=1e-4 * (high - low)))
