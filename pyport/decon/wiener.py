"""Wiener-Levinson deconvolution, spiking and gapped."""

from numpy.typing import ArrayLike

from pyport._checks import as_traces, lag_in_samples, window_slice
from pyport._levinson import error_filters
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise
from pyport.filtering import autocorrelate_traces, filter_traces


@tracewise
def wiener_filter(
    traces: ArrayLike,
    dt: float,
    length: float,
    *,
    gap: float | None = None,
    white_noise: float = 0.1,
    window: tuple[float, float] | None = None,
) -> Doubles:
    """Design a prediction-error filter for each trace (PDCON86; Hato's eq. 3).

    The lags follow Seismic Unix's ``supef``: both are rounded to samples and inclusive, and the
    autocorrelation is a raw, untapered sum.

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds.
    length
        The filter's last lag in seconds.
    gap
        The first predicted lag in seconds. The default, one sample, is spiking deconvolution.
    white_noise
        The percentage added to the autocorrelation's zero lag.
    window
        The design window in seconds from the first sample. The default is the whole trace.

    Returns
    -------
    Shape (..., round(length / dt) + 1), starting with 1. A dead trace gets a unit spike.

    Examples
    --------
    >>> wiener_filter([0.5**n for n in range(50)], 0.004, 0.004).round(2).tolist()
    [1.0, -0.5]
    """
    return _design(as_traces(traces), dt, length, gap, white_noise, window)


@tracewise
def wiener_deconvolution(
    traces: ArrayLike,
    dt: float,
    length: float,
    *,
    gap: float | None = None,
    white_noise: float = 0.1,
    window: tuple[float, float] | None = None,
) -> Floats:
    """Apply to each trace its own ``wiener_filter``, without rescaling.

    Examples
    --------
    >>> spike = wiener_deconvolution([0.5**n for n in range(50)], 0.004, 0.02)
    >>> abs(spike[:3]).round(2).tolist()
    [1.0, 0.0, 0.0]
    """
    data = as_traces(traces)
    return filter_traces(data, _design(data, dt, length, gap, white_noise, window))


def _design(
    data: Floats,
    dt: float,
    length: float,
    gap: float | None,
    white_noise: float,
    window: tuple[float, float] | None,
) -> Doubles:
    gate = data[..., window_slice("window", window, dt, data.shape[-1])]
    last = lag_in_samples("length", length, dt, data.shape[-1])
    first = 1 if gap is None else lag_in_samples("gap", gap, dt, data.shape[-1])
    if first > last:
        raise ValueError(f"gap of {gap:g} s must not exceed length, the last lag, of {length:g} s")
    if last >= gate.shape[-1]:
        raise ValueError(
            f"window holds {gate.shape[-1]} samples, but length of {length:g} s needs {last + 1}"
        )
    return error_filters(autocorrelate_traces(gate, last + 1), first, white_noise)
