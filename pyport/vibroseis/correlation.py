"""Uncorrelated vibrator records, and their correlation with the pilot sweep."""

import math

import numpy as np
import scipy.fft
from numpy.typing import ArrayLike

from pyport._checks import SAMPLE_SLACK, as_series, as_traces, require_between, require_positive
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise
from pyport.wavelets.sweeps import Sweep, in_samples, snap, sum_echoes


def vibrogram(
    times: ArrayLike, coefficients: ArrayLike, sweep: Sweep, dt: float, *, listen: float = 0.0
) -> Doubles:
    """Return the uncorrelated trace ``sum(coefficient * sweep(t - time))`` (VIB10, section 6).

    Parameters
    ----------
    times, coefficients
        Any number of reflections. Times are in seconds and need not fall on samples.
    sweep
        What the vibrator sends, from time 0.
    dt
        The sample interval in seconds.
    listen
        Seconds recorded after the sweep ends. The Vibrolokator needs none.

    Examples
    --------
    >>> len(vibrogram([0.5, 1.2], [1.0, -0.4], Sweep(10.0, 50.0, 12.0), 0.004, listen=5.0))
    4251
    """
    delays = as_series(times, "times", min_samples=0)
    sizes = as_series(coefficients, "coefficients", min_samples=0)
    if len(delays) != len(sizes):
        raise ValueError(f"there are {len(delays)} times but {len(sizes)} coefficients")
    require_between("times", delays.min(initial=0.0), 0.0)
    require_between("listen", listen, 0.0)
    unit = in_samples(sweep, dt)
    samples = math.floor(snap(unit.duration + listen / dt)) + 1
    return sum_echoes(unit, snap(delays / dt), sizes, samples)


@tracewise
def correlate_sweep(
    traces: ArrayLike, pilot: ArrayLike | Sweep, dt: float, length: float | None = None
) -> Floats:
    """Correlate traces with the pilot, which turns each reflection into a Klauder wavelet.

    The result is ``sum(trace[t + lag] * pilot[t]) / sum(pilot**2)`` from lag 0, so that a
    reflection peaks at its own time with the size of its coefficient.

    Parameters
    ----------
    traces
        Shape (..., samples), starting when the sweep does.
    pilot
        The recorded sweep, sampled like the traces, or its description. Zeros that pad the end
        of a recorded sweep are ignored.
    dt
        The sample interval in seconds.
    length
        The last lag in seconds. The default is the listening time: what the traces hold after
        the pilot ends. Later reflections lack the end of the sweep, and come out weaker.

    Examples
    --------
    >>> sweep = Sweep(10.0, 50.0, 12.0, taper=0.5)
    >>> record = correlate_sweep(vibrogram([1.0], [0.3], sweep, 0.004, listen=2.0), sweep, 0.004)
    >>> len(record), int(record.argmax()), round(float(record.max()), 6)
    (501, 250, 0.3)
    """
    data = as_traces(traces)
    require_positive(dt=dt)
    if isinstance(pilot, Sweep):
        reference = pilot.sample(dt)
    else:
        reference = np.trim_zeros(as_series(pilot, "pilot"), "b")
    if not reference.any():
        raise ValueError("pilot is zero throughout")
    samples = data.shape[-1]
    lags = _lag_count(length, dt, samples, len(reference))
    size = scipy.fft.next_fast_len(len(reference) + lags - 1, real=True)
    matched = scipy.fft.rfft(reference, size).conj() / (reference @ reference)
    spectra = scipy.fft.rfft(data, size)
    spectra *= matched.astype(spectra.dtype)
    return np.ascontiguousarray(scipy.fft.irfft(spectra, size, overwrite_x=True)[..., :lags])


def _lag_count(length: float | None, dt: float, samples: int, pilot_samples: int) -> int:
    span = (samples - 1) * dt
    if length is None:
        if samples <= pilot_samples + 1:
            raise ValueError(
                f"traces of {span:g} s leave no listening time after a pilot of "
                f"{(pilot_samples - 1) * dt:g} s; give the length of the record"
            )
        return samples - pilot_samples + 1
    require_positive(length=length)
    lags = math.floor(length / dt + SAMPLE_SLACK) + 1
    if lags > samples:
        raise ValueError(f"length of {length:g} s is more than the traces' {span:g} s")
    return lags
