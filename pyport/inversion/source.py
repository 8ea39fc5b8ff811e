"""The source wavelet of an inversion (Cooke 1981, figure 8)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import fft

from pyport._checks import as_series, require_between
from pyport.arrays import Doubles
from pyport.wavelets.trapezoid import require_band, trapezoid_gain

Spectrum = NDArray[np.complex128]


@dataclass(frozen=True)
class Trapezoid:
    """A wavelet of six parameters that an inversion can solve for. At zero phase it peaks at 1.

    Attributes
    ----------
    corners
        Hertz. The spectrum rises from the first to the second, and falls from third to fourth.
    phase
        Degrees added to the phase of every frequency.
    high_gain
        The spectrum at the third corner over that at the second (AF3).
    """

    corners: tuple[float, float, float, float]
    phase: float = 0.0
    high_gain: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "corners", tuple(as_series(self.corners, "corners").tolist()))
        require_between("phase", self.phase, -np.inf)
        require_between("high_gain", self.high_gain, 0.0)


Source = Trapezoid | Doubles


def as_source(wavelet: Trapezoid | ArrayLike, dt: float) -> Source:
    """Check a wavelet: a ``Trapezoid``, four corners, or an odd number of centred samples."""
    if not isinstance(wavelet, Trapezoid):
        values = as_series(wavelet, "wavelet")
        if len(values) != 4:
            if len(values) % 2 == 0 or not values.any():
                raise ValueError(
                    "wavelet must be four corner frequencies, or an odd number of samples that "
                    f"are not all zero, with time zero in the middle; it has {len(values)} values"
                )
            return values
        wavelet = Trapezoid(tuple(values))
    require_band("wavelet", wavelet.corners, dt)
    return wavelet


def spectrum(source: Source, dt: float, period: int) -> Spectrum:
    """Return the real FFT of the wavelet over an even ``period``, with time zero first."""
    if not isinstance(source, Trapezoid):
        lags = (np.arange(len(source)) - len(source) // 2) % period
        return np.asarray(np.fft.rfft(np.bincount(lags, source, period)))
    gain = _gain(source, fft.rfftfreq(period, dt))
    if not gain.any():
        raise ValueError(f"wavelet has too narrow a band, {source.corners} Hz")
    return np.asarray(gain * (np.exp(1j * np.radians(source.phase)) / _peak(gain)))


# Unported: INVER takes differences, which `listing` ports.
def spectrum_derivatives(source: Trapezoid, dt: float, period: int) -> Spectrum:
    """Return the spectrum's derivatives by the phase, the four corners and ``high_gain``."""
    frequencies = fft.rfftfreq(period, dt)
    # Each corner's share of the gain is a hat function, and moving it shears its two sides.
    hats = np.array([np.interp(frequencies, source.corners, row, 0.0, 0.0) for row in np.eye(4)])
    slopes = np.diff([0.0, 1.0, source.high_gain, 0.0]) / np.diff(source.corners)
    slope = np.pad(slopes, 1)[np.searchsorted(source.corners, frequencies)]
    changes, gain = np.vstack([-slope * hats, hats[2]]), _gain(source, frequencies)
    changes = (changes - np.outer(_peak(changes), gain) / _peak(gain)) / _peak(gain)
    by_phase = 1j * np.radians(1.0) * gain / _peak(gain)
    return np.asarray(np.vstack([by_phase, changes]) * np.exp(1j * np.radians(source.phase)))


def trapezoid_samples(source: Trapezoid, dt: float, points: int) -> Doubles:
    """Return the wavelet around time zero, in closed form. Its corners must differ (WAVGEN)."""
    corners, gains = np.array(source.corners), np.array([0.0, 1.0, source.high_gain, 0.0])
    widths = np.diff(corners)
    area = widths @ (gains[1:] + gains[:-1]) / 2.0
    bends = np.diff(np.diff(gains) / widths, prepend=0.0, append=0.0)
    angles = 2.0 * np.pi * dt * (np.arange(points) - (points - 1) // 2)
    phase = np.radians(source.phase)
    sums = np.cos(np.outer(angles, corners) + phase) @ bends
    centre = np.full(points, np.cos(phase))
    return np.asarray(np.divide(-sums, area * angles**2, out=centre, where=angles != 0))


def _gain(source: Trapezoid, frequencies: Doubles) -> Doubles:
    tilt = np.interp(frequencies, source.corners[1:3], [1.0, source.high_gain])
    return np.asarray(trapezoid_gain(frequencies, source.corners) * tilt)


def _peak(gain: Doubles) -> Doubles:
    """Return the zero-phase wavelet at time zero."""
    return np.asarray(np.trapezoid(gain) / (gain.shape[-1] - 1))
