"""The trapezoid pass band that Hato, Li and Cooke all use."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_traces, require_positive
from pyport._fourier import fast_length
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise


def trapezoid_wavelet(
    corners: Sequence[float], dt: float, length: float, *, phase: float = 0.0
) -> Doubles:
    """Return the wavelet whose amplitude spectrum is a trapezoid (FILT86; Hato's d-filter).

    Parameters
    ----------
    corners
        Low cut, low pass, high pass and high cut, in hertz.
    dt
        The sample interval in seconds.
    length
        The time from the first sample to the last, in seconds. The wavelet is not tapered.
    phase
        In degrees, added to the phase of every positive frequency: the result is
        ``cos(phase) w - sin(phase) H[w]``, where ``H`` is the Hilbert transform.

    Returns
    -------
    ``2 round(length / (2 dt)) + 1`` samples with time zero in the middle, where the zero-phase
    wavelet is 1.

    Examples
    --------
    >>> wavelet = trapezoid_wavelet((5, 6, 60, 65), 0.004, 0.176)
    >>> len(wavelet), wavelet[21:24].round(2).tolist()
    (45, [0.6, 1.0, 0.6])
    """
    require_band("corners", corners, dt)
    require_positive(length=length)
    if not math.isfinite(phase):
        raise ValueError(f"phase must be finite, not {phase}")
    half = math.floor(length / (2.0 * dt) + 0.5)
    return _response(corners, dt, half, phase) / float(_response(corners, dt, 0)[0])


@tracewise
def bandpass(traces: ArrayLike, dt: float, corners: Sequence[float]) -> Floats:
    """Apply a zero-phase trapezoid filter, with a gain of 1 in its pass band.

    ``corners`` are the low cut, low pass, high pass and high cut in hertz. The traces, shape
    (..., samples), count as zero beyond their ends, and nothing wraps around.

    Examples
    --------
    >>> hum = np.sin(2 * np.pi * 60 * 0.004 * np.arange(500))
    >>> bool(abs(bandpass(hum, 0.004, (5, 10, 40, 50))[100:400]).max() < 0.01)
    True
    """
    require_band("corners", corners, dt)
    data = as_traces(traces)
    samples = data.shape[-1]
    size = fast_length(2 * samples - 1)
    spectra = np.fft.rfft(data.astype(np.float64, copy=False), size)
    spectra *= np.fft.rfft(_response(corners, dt, samples - 1), size)
    return np.fft.irfft(spectra, size)[..., samples - 1 : 2 * samples - 1].astype(data.dtype)


def trapezoid_gain(frequencies: ArrayLike, corners: Sequence[float]) -> Doubles:
    """Return a gain that rises from ``corners[0]`` to 1 at ``corners[1]``, and falls likewise."""
    low_cut, low_pass, high_pass, high_cut = corners
    size = np.abs(np.asarray(frequencies, dtype=np.float64))
    rise = (size - low_cut) / (low_pass - low_cut) if low_pass > low_cut else size >= low_cut
    fall = (high_cut - size) / (high_cut - high_pass) if high_cut > high_pass else size <= high_cut
    return np.clip(np.minimum(rise, fall).astype(np.float64), 0.0, 1.0)


def require_band(name: str, corners: Sequence[float], dt: float) -> None:
    """Refuse anything but four frequencies in rising order from 0 Hz to Nyquist."""
    require_positive(dt=dt)
    ordered = len(corners) == 4 and bool((np.diff([0.0, *corners, 0.5 / dt + 1e-9]) >= 0).all())
    if not ordered or corners[0] == corners[3]:
        raise ValueError(
            f"{name} must be four frequencies in rising order from 0 to {0.5 / dt:g} Hz (Nyquist), "
            f"not {', '.join(f'{corner:g}' for corner in corners)}"
        )


def _response(corners: Sequence[float], dt: float, half: int, phase: float = 0.0) -> Doubles:
    """Return the unit-gain impulse response at lags ``-half`` to ``half``, in closed form."""
    lags = np.arange(-half, half + 1)
    turn = math.radians(phase)

    def ramp(start: float, end: float) -> Doubles:
        angle = np.pi * (start + end) * dt * lags + turn
        return np.asarray(np.sinc((end - start) * dt * lags) * np.sin(angle))

    low_cut, low_pass, high_pass, high_cut = corners
    response = ramp(high_pass, high_cut) - ramp(low_cut, low_pass)
    response /= np.pi * np.where(lags == 0, 1, lags)
    response[half] = (high_cut + high_pass - low_pass - low_cut) * dt * math.cos(turn)
    return response
