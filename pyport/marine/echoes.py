"""Delayed copies of a wavelet: ray arrivals, ghosts and reverberations.

Delays need not be whole samples. They are made by band-limited interpolation, and nothing wraps
round from the end of a trace.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import SAMPLE_SLACK, as_traces, require_between, require_count, require_positive
from pyport._fourier import fast_length
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise
from pyport.marine.rays import Arrival

SEA_WATER = 1520.0
_SPIKES_AT_ONCE = 64


@tracewise
def marine_trace(
    wavelet: ArrayLike,
    dt: float,
    arrivals: Sequence[Arrival],
    samples: int,
    *,
    start_time: float = 0.0,
) -> Floats:
    """Stack a copy of the wavelet for each arrival (Li's eq. 2; COMPOS).

    Parameters
    ----------
    wavelet
        The source's pulse without its ghost, from its time zero on. Shape (..., points).
    dt
        The sample interval in seconds.
    arrivals
        From ``trace_rays``. A complex amplitude rotates the wavelet's phase.
    samples, start_time
        The length of the trace, and the time in seconds from the shot to its first sample.

    Examples
    --------
    >>> ray = Arrival("direct", time=0.002, amplitude=0.5, distance=2.0, angle=90.0)
    >>> abs(marine_trace([2.0, 1.0], 0.001, [ray], 4)).round(9).tolist()
    [0.0, 0.0, 1.0, 0.5]
    """
    require_positive(dt=dt)
    require_count("samples", samples)
    times, amplitudes = arrival_table(arrivals)
    if not math.isfinite(start_time):
        raise ValueError(f"start_time must be finite, not {start_time}")
    return echo(as_traces(wavelet, "wavelet"), (times - start_time) / dt, amplitudes, samples)


@tracewise
def add_ghost(
    traces: ArrayLike,
    dt: float,
    depth: float,
    *,
    velocity: float = SEA_WATER,
    reflection: float = -1.0,
) -> Floats:
    """Add the sea surface's echo of a vertical wave, ``2 depth / velocity`` later (GHOST).

    ``traces`` have shape (..., samples) and keep it. ``depth`` is the source's or the
    receiver's in metres, ``velocity`` the water's in m/s, and ``reflection`` the surface's
    coefficient.

    Examples
    --------
    >>> add_ghost([1.0, 0.5, 0.25], 0.004, 3.0, velocity=1500.0).round(9).tolist()
    [1.0, -0.5, -0.25]
    """
    data = as_traces(traces)
    require_positive(dt=dt, depth=depth, velocity=velocity)
    require_between("reflection", reflection, -1.0, 1.0)
    return echo(data, [0.0, 2 * depth / velocity / dt], [1.0, reflection], data.shape[-1])


@tracewise
def add_reverberation(
    traces: ArrayLike, dt: float, water_time: float, reflection: float, *, order: int = 2
) -> Floats:
    """Divide the spectrum by ``(1 + r exp(-i w T)) ** order``, the water's ringing (REVERB).

    ``dereverberate`` takes the same arguments and undoes it.

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds.
    water_time
        The two-way time T through the water in seconds, at least ``dt``.
    reflection
        The sea floor's coefficient r, positive for a hard floor.
    order
        1 for ringing at one end of the path, 2 for both source and receiver.

    Examples
    --------
    >>> add_reverberation([1.0, 0.0, 0.0, 0.0], 0.004, 0.004, 0.5).round(9).tolist()
    [1.0, -1.0, 0.75, -0.5]
    """
    data = as_traces(traces)
    require_positive(dt=dt)
    require_between("water_time", water_time, dt)
    require_between("reflection", reflection, -1.0, 1.0)
    if order not in (1, 2):
        raise ValueError(f"order must be 1 or 2, not {order}")
    samples, delay = data.shape[-1], water_time / dt
    trips = np.arange(math.floor((samples - 1) / delay + SAMPLE_SLACK) + 1)
    return echo(data, delay * trips, (trips + 1) ** (order - 1) * (-reflection) ** trips, samples)


def arrival_table(arrivals: Sequence[Arrival]) -> tuple[Doubles, ArrayLike]:
    """Return the times and amplitudes of one or more finite arrivals."""
    times = np.array([arrival.time for arrival in arrivals], np.float64)
    amplitudes = np.array([arrival.amplitude for arrival in arrivals], np.complex128)
    if not (len(times) and np.isfinite(times).all() and np.isfinite(amplitudes).all()):
        raise ValueError("arrivals must be one or more, with finite times and amplitudes")
    return times, amplitudes


def echo(wavelets: Floats, delays: ArrayLike, amplitudes: ArrayLike, samples: int) -> Floats:
    """Return the first ``samples`` of a sum of copies, each delayed by a number of samples."""
    points = wavelets.shape[-1]
    return convolve_valid(wavelets, spikes(delays, amplitudes, 1 - points, samples))


def spikes(delays: ArrayLike, amplitudes: ArrayLike, first: int, end: int) -> Doubles:
    """Return band-limited spikes with complex amplitudes, from sample ``first`` up to ``end``."""
    times, weights = np.ravel(delays)[:, None], np.ravel(amplitudes)[:, None]
    lags, response = np.arange(first, end), np.zeros(end - first)
    # The analytic spike is (exp(i pi x) - 1) / (i pi x). Along the samples, its numerator only
    # alternates between two values.
    nearest = np.rint(times)
    step = np.expm1(-1j * np.pi * (times - nearest))
    even, odd = (weights * step).imag / np.pi, (weights * (-2 - step)).imag / np.pi
    for start in range(0, len(times), _SPIKES_AT_ONCE):
        some = slice(start, start + _SPIKES_AT_ONCE)
        distance = lags - times[some]
        numerator = np.where(lags % 2 == nearest[some] % 2, even[some], odd[some])
        centred = weights[some].real * np.ones(len(lags))
        response += np.divide(numerator, distance, out=centred, where=distance != 0).sum(axis=0)
    return response


def convolve_valid(wavelets: Floats, response: Doubles) -> Floats:
    """Convolve each wavelet with a longer response, where the two overlap fully."""
    size = fast_length(len(response))
    spectrum = np.fft.rfft(wavelets.astype(np.float64, copy=False), size)
    whole = np.fft.irfft(spectrum * np.fft.rfft(response, size), size)
    return whole[..., wavelets.shape[-1] - 1 : len(response)].astype(wavelets.dtype)
