"""Minimum-phase equivalents: the same amplitude spectrum, with the energy as early as it can be.

Each ``minimum_phase`` method takes wavelets of shape (..., samples) and returns that shape in
float64. The first sample of a result is positive, and a dead wavelet stays dead.
"""

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_doubles, as_traces, require_count
from pyport._levinson import whitening_filters
from pyport.arrays import Doubles
from pyport.blocks import tracewise
from pyport.filtering import autocorrelate_traces

# The logarithm of a spectral zero is held at this fraction of the peak.
_SPECTRAL_FLOOR = 1e-12
_OVERSAMPLING = 64


@tracewise
def wiener_transform(
    wavelets: ArrayLike, points: int | None = None, *, white_noise: float = 0.0
) -> Doubles:
    """Return the least-squares inverse of a wavelet's minimum-phase equivalent (WTRAN86; eq. 8).

    Its first sample is positive, and the wavelet convolved with it has unit energy (less the
    white noise's share). A dead wavelet gets a unit spike.

    Parameters
    ----------
    wavelets
        Shape (..., samples). The complete autocorrelation of each is used.
    points
        The number of samples in the inverse. The default is the wavelet's.
    white_noise
        The percentage added to the zero lag. Hato's definition has none.

    Examples
    --------
    >>> wiener_transform([1.0, 2.0], 30)[:3].round(3).tolist()
    [0.5, -0.25, 0.125]
    """
    data = as_traces(wavelets, "wavelets")
    points = data.shape[-1] if points is None else points
    require_count("points", points)
    return whitening_filters(autocorrelate_traces(data, points), white_noise)


@tracewise
def minimum_phase_wiener(
    wavelets: ArrayLike, *, inverse_points: int | None = None, white_noise: float = 0.0
) -> Doubles:
    """Apply the Wiener transform twice (Hato's eq. 10).

    Parameters
    ----------
    wavelets
        Shape (..., samples).
    inverse_points
        The number of samples in the inverse between the two transforms. The default is the
        wavelet's, as in HODCON. The result converges on the exact one as this grows.
    white_noise
        The percentage added to the zero lag in both transforms.

    Examples
    --------
    >>> minimum_phase_wiener([1.0, 2.0], inverse_points=30).round(6).tolist()
    [2.0, 1.0]
    """
    data = as_doubles(wavelets, "wavelets")
    if inverse_points is not None:
        require_count("inverse_points", inverse_points)
    inverse = wiener_transform(data, inverse_points, white_noise=white_noise)
    result = wiener_transform(inverse, data.shape[-1], white_noise=white_noise)
    return np.where(data.any(axis=-1, keepdims=True), result, 0.0)


# Unported: the thesis gives the equations, but no listing.
@tracewise
def minimum_phase_hilbert(wavelets: ArrayLike, *, fft_size: int | None = None) -> Doubles:
    """Take the phase from the Hilbert transform of the log amplitude (Hato's appendix A).

    Parameters
    ----------
    wavelets
        Shape (..., samples).
    fft_size
        The transform's length. The default is the power of two that is at least 64 times the
        wavelet's. Deep notches in the spectrum need more.

    Examples
    --------
    >>> minimum_phase_hilbert([1.0, 2.0]).round(6).tolist()
    [2.0, 1.0]
    """
    data = as_doubles(wavelets, "wavelets")
    samples = data.shape[-1]
    size = 1 << (_OVERSAMPLING * samples - 1).bit_length() if fft_size is None else fft_size
    require_count("fft_size", size, samples)
    amplitude = np.abs(np.fft.rfft(data, size))
    peak = amplitude.max(axis=-1, keepdims=True)
    relative = np.maximum(amplitude / np.where(peak > 0.0, peak, 1.0), _SPECTRAL_FLOOR)
    cepstrum = np.fft.irfft(np.log(relative), size)
    cepstrum[..., 1 : (size + 1) // 2] *= 2.0
    cepstrum[..., size // 2 + 1 :] = 0.0
    result: Doubles = peak * np.fft.irfft(np.exp(np.fft.rfft(cepstrum)), size)[..., :samples]
    return result


# Unported: the thesis gives the equations, but no listing.
@tracewise
def minimum_phase_roots(wavelets: ArrayLike) -> Doubles:
    """Reflect the zeros of the z-transform that lie inside the unit circle (Hato's appendix B).

    This is exact even with zeros on the circle, but its cost grows as the cube of the length.

    Examples
    --------
    >>> minimum_phase_roots([1.0, 2.0]).round(6).tolist()
    [2.0, 1.0]
    """
    data = as_doubles(wavelets, "wavelets")
    rows = [_reflect_zeros(row) for row in data.reshape(-1, data.shape[-1])]
    return np.array(rows).reshape(data.shape)


def _reflect_zeros(wavelet: Doubles) -> Doubles:
    size = np.abs(wavelet)
    # End samples at rounding level would put zeros near infinity and spoil the others.
    live = np.flatnonzero(size > np.finfo(float).eps * size.max())
    if not len(live):
        return np.zeros_like(wavelet)
    core = wavelet[live[0] : live[-1] + 1]
    delay = np.exp(-2j * np.pi * np.fft.rfftfreq(len(wavelet)))
    spectrum = np.fft.rfft(core, len(wavelet))
    # Each reflection is an all-pass factor. Multiplying out the roots instead loses every digit.
    for zero in np.roots(core[::-1]):
        if abs(zero) < 1.0 - 1e-12:
            spectrum *= (1.0 - np.conj(zero) * delay) / (delay - zero)
    result = np.fft.irfft(spectrum, len(wavelet))
    return result if result[0] > 0.0 else -result
