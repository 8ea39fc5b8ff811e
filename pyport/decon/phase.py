"""Deconvolution of data whose source is known and is not minimum phase.

Spiking deconvolution removes the minimum-phase equivalent of the source, and so leaves an
all-pass filter in the data. These methods take that filter out.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import SAMPLE_SLACK, as_series, require_between
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise
from pyport.decon.wiener import wiener_deconvolution
from pyport.filtering import correlate, filter_traces
from pyport.wavelets.minimum_phase import minimum_phase_wiener, wiener_transform
from pyport.wavelets.trapezoid import bandpass, require_band


def phase_compensator(
    signature: ArrayLike, points: int | None = None, *, white_noise: float = 0.0
) -> Doubles:
    """Return ``g = y * W(y)``, what spiking deconvolution leaves of a signature (Hato's eq. 11).

    Correlating deconvolved data with it removes that phase. It tends to an all-pass filter of
    unit gain as ``points`` grows.

    Parameters
    ----------
    signature
        Shape (samples,).
    points
        The number of samples in the Wiener transform ``W``. The default is the signature's.
    white_noise
        In percent. Use what the deconvolution used.

    Returns
    -------
    The whole convolution, shape (samples + points - 1,).

    Examples
    --------
    >>> phase_compensator([1.0, 2.0], 30)[:3].round(3).tolist()
    [0.5, 0.75, -0.375]
    """
    source = _live_signature(signature)
    return np.convolve(source, wiener_transform(source, points, white_noise=white_noise))


@tracewise
def sengbush_hato_deconvolution(
    traces: ArrayLike,
    dt: float,
    length: float,
    signature: ArrayLike,
    *,
    origin: float = 0.0,
    band: Sequence[float] | None = None,
    white_noise: float = 0.1,
    window: tuple[float, float] | None = None,
) -> Floats:
    """Spike, correlate with the phase compensator, and band-limit (HODCON; eqs. 16 to 18).

    The result is zero phase for a source of any phase. Hato's whole process applies
    ``inverse_q`` first and sets ``white_noise`` to 0.

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds, of the traces and of the signature.
    length
        The last lag in seconds, of the spiking filter and of the compensator's inverse.
    signature
        The source wavelet, shape (points,). Its scale does not matter, but its polarity does.
    origin
        The signature's time zero in seconds from its first sample: 0 for a recorded signature,
        the middle for a Klauder wavelet.
    band
        The four corners in hertz of the d-filter, as for ``bandpass``. The default is none.
    white_noise
        In percent, added for the spiking filter and for the compensator alike.
    window
        The design window in seconds from the first sample. The default is the whole trace.

    Examples
    --------
    >>> trace = np.zeros(100)
    >>> trace[40:42] = signature = [1.0, -2.0]
    >>> sengbush_hato_deconvolution(trace, 0.004, 0.08, signature)[40].round(1).item()
    2.0
    """
    source = _live_signature(signature)
    spiked = wiener_deconvolution(traces, dt, length, white_noise=white_noise, window=window)
    require_between("origin", origin, 0.0, (len(source) - 1 + SAMPLE_SLACK) * dt)
    points = math.floor(length / dt + 0.5) + 1
    compensator = phase_compensator(source, points, white_noise=white_noise)
    return _band_limited(correlate(spiked, compensator, math.floor(origin / dt + 0.5)), dt, band)


@tracewise
def ristow_jurczyk_deconvolution(
    traces: ArrayLike,
    dt: float,
    length: float,
    signature: ArrayLike,
    *,
    band: Sequence[float] | None = None,
    white_noise: float = 0.1,
    window: tuple[float, float] | None = None,
) -> Floats:
    """Spike, then put back the minimum-phase equivalent of the source (HODCON).

    The earth's minimum-phase filters go and the source wavelet stays, so this suits correlated
    Vibroseis data, whose ``signature`` is the zero-phase Klauder wavelet. The equivalent is
    scaled to start with 1, as the spiking filter does, so that the source keeps its amplitude.
    The arguments are those of ``sengbush_hato_deconvolution``.

    Examples
    --------
    >>> trace = np.zeros(100)
    >>> trace[39:42] = signature = [0.2, 1.0, 0.2]
    >>> ristow_jurczyk_deconvolution(trace, 0.004, 0.08, signature)[39:42].round(2).tolist()
    [0.2, 1.0, 0.2]
    """
    source = _live_signature(signature)
    spiked = wiener_deconvolution(traces, dt, length, white_noise=white_noise, window=window)
    equivalent = minimum_phase_wiener(source, white_noise=white_noise)
    return _band_limited(filter_traces(spiked, equivalent / equivalent[0]), dt, band)


def _live_signature(signature: ArrayLike) -> Doubles:
    source = as_series(signature, "signature")
    if not source.any():
        raise ValueError("signature is zero throughout")
    return source


def _band_limited(traces: Floats, dt: float, band: Sequence[float] | None) -> Floats:
    if band is None:
        return traces
    require_band("band", band, dt)
    return bandpass(traces, dt, band)
