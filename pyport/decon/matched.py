"""Li's (1987) wavelet processing, which band-limits with the source's own spectrum."""

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_series, as_traces, lag_in_samples, require_between, require_count
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise
from pyport.decon.phase import phase_compensator
from pyport.decon.wiener import wiener_deconvolution
from pyport.filtering import correlate

# A ghost notch is a cusp in the amplitude spectrum, whose tails need room not to wrap round.
_OVERSAMPLING = 16


def matched_filter(signature: ArrayLike, *, fft_size: int | None = None) -> Doubles:
    """Return the zero-phase wavelet with a signature's amplitude spectrum (WAVPRO, job 4).

    This is Li's sense of the term, not the time-reversed signature. The spectrum is scaled to a
    largest gain of 1, so the signature's size, timing and polarity do not matter.

    Parameters
    ----------
    signature
        The source wavelet after the instruments, shape (points,).
    fft_size
        The transform's length. The default is the power of two that is at least 16 times the
        signature's.

    Returns
    -------
    Shape (2 points - 1,), with time zero in the middle.

    Examples
    --------
    >>> matched_filter([1.0, 2.0, 1.0]).round(3).tolist()[1:4]
    [0.25, 0.5, 0.25]
    """
    source = as_series(signature, "signature")
    if not source.any():
        raise ValueError("signature is zero throughout")
    points = len(source)
    size = 1 << (_OVERSAMPLING * points - 1).bit_length() if fft_size is None else fft_size
    require_count("fft_size", size, points)
    amplitude = np.abs(np.fft.rfft(source, size))
    half = np.fft.irfft(amplitude / amplitude.max(), size)[:points]
    return np.concatenate([half[:0:-1], half])


@tracewise
def apply_matched_filter(traces: ArrayLike, signature: ArrayLike) -> Floats:
    """Band-limit traces with a signature's ``matched_filter``, keeping their length and times.

    The traces have shape (..., samples), and the signature has their sample interval.

    Examples
    --------
    >>> apply_matched_filter([0.0, 4.0, 0.0], [1.0, 2.0, 1.0]).round(3).tolist()
    [1.0, 2.0, 1.0]
    """
    operator = matched_filter(signature)
    return correlate(as_traces(traces), operator, len(operator) // 2)


@tracewise
def wavelet_processing(
    traces: ArrayLike,
    dt: float,
    length: float,
    signature: ArrayLike,
    *,
    white_noise: float = 0.1,
    compensator_noise: float | None = None,
    window: tuple[float, float] | None = None,
) -> Floats:
    """Spike, correlate with the phase compensator, and apply the matched filter (WAVPRO).

    These are steps 4 to 8 of Li's method; apply ``mute`` and ``gain`` first. Each reflection
    becomes the zero-phase ``matched_filter`` at its onset time. For a pass band of your own in
    place of the matched filter, use ``sengbush_hato_deconvolution``.

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds, of the traces and of the signature.
    length
        The last lag in seconds, of the spiking filter and of the compensator's inverse.
    signature
        The source wavelet after the instruments, from its time zero on, such as
        ``SignatureFit.signature``. Its scale does not matter, but its polarity does.
    white_noise
        The percentage added to the zero lag of each trace's autocorrelation.
    compensator_noise
        The same for the signature's. Li advises the data's own noise, as a percentage of their
        energy. The default is ``white_noise``.
    window
        The design window in seconds from the first sample. The default is the whole trace.

    Examples
    --------
    >>> trace = np.zeros(100)
    >>> trace[40:43] = signature = [-1.0, 3.0, 1.0]
    >>> int(wavelet_processing(trace, 0.004, 0.08, signature).argmax())
    40
    """
    spiked = wiener_deconvolution(traces, dt, length, white_noise=white_noise, window=window)
    noise = white_noise if compensator_noise is None else compensator_noise
    require_between("compensator_noise", noise, 0.0)
    points = lag_in_samples("length", length, dt, spiked.shape[-1]) + 1
    band = matched_filter(signature)
    operator = np.convolve(phase_compensator(signature, points, white_noise=noise), band)
    return correlate(spiked, operator, len(band) // 2)
