"""Muting and gain, which prepare field records for deconvolution and for display."""

# Unported module: no listing has this.

import math

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import SAMPLE_SLACK, as_traces, require_between, require_positive
from pyport.arrays import Doubles, Floats
from pyport.blocks import is_dask, tracewise


def mute(
    traces: ArrayLike,
    dt: float,
    above: ArrayLike | None = None,
    *,
    below: ArrayLike | None = None,
    taper: float = 0.0,
    start_time: float = 0.0,
) -> Floats:
    """Zero the samples before one time, or after another.

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds.
    above, below
        The first and last record times to keep, in seconds: one for all traces, or shape (...)
        for one each. A Dask array takes only the former.
    taper
        The length in seconds of a half-cosine ramp, which lies on the side that is kept.
    start_time
        The time of the first sample in seconds.

    Examples
    --------
    >>> mute(np.ones((2, 4)), 0.004, [0.004, 0.008]).tolist()
    [[0.0, 1.0, 1.0, 1.0], [0.0, 0.0, 1.0, 1.0]]
    """
    if above is None and below is None:
        raise ValueError("give above or below: the first or the last time to keep")
    if is_dask(traces) and any(np.ndim(times) for times in (above, below) if times is not None):
        raise ValueError("above and below must be single times for a Dask array")
    return _mute(traces, dt, above, below, taper, start_time)


@tracewise
def gain(
    traces: ArrayLike,
    dt: float,
    *,
    power: float = 0.0,
    exponential: float = 0.0,
    start_time: float = 0.0,
) -> Floats:
    """Multiply each sample by ``t ** power * exp(exponential * t)``, at its record time t.

    The same call with the opposite signs takes the gain off again.

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds.
    power
        1 undoes spherical spreading at constant velocity, and 2 suits most raw records. Unless
        it is 0, the samples at and before time zero become zeros.
    exponential
        The rate of growth in nepers a second; 1 is 8.7 dB a second.
    start_time
        The time of the first sample in seconds.

    Examples
    --------
    >>> gain([1.0, 1.0, 1.0], 0.5, power=2.0, start_time=1.0).tolist()
    [1.0, 2.25, 4.0]
    """
    data = as_traces(traces)
    for name, value in (("power", power), ("exponential", exponential)):
        if not math.isfinite(value):
            raise ValueError(f"{name} must be finite, not {value}")
    times = _record_times(data, dt, start_time)
    with np.errstate(all="ignore"):
        curve = np.exp(exponential * times)
        if power:
            curve *= np.where(times > SAMPLE_SLACK * dt, times**power, 0.0)
        result = (data * curve).astype(data.dtype, copy=False)
    if not np.isfinite(result).all():
        raise ValueError(
            f"power of {power:g} and exponential of {exponential:g} overflow {data.dtype} "
            f"between {times[0]:g} and {times[-1]:g} s; lower them"
        )
    return result


@tracewise
def automatic_gain(traces: ArrayLike, dt: float, length: float = 0.5) -> Floats:
    """Divide each sample by the root mean square of the ``length`` seconds around it (AGC).

    Zeros do not count, so the edge of a mute is not raised, and they stay zeros. The window is
    cut at the ends of the traces, which have shape (..., samples). Relative amplitudes are lost:
    use it for pictures, or after all that needs them.

    Examples
    --------
    >>> automatic_gain([0.0, 0.0, 5.0, -5.0, 5.0], 0.004, 0.016).tolist()
    [0.0, 0.0, 1.0, -1.0, 1.0]
    """
    data = as_traces(traces)
    require_positive(dt=dt, length=length)
    reach = min(math.floor(length / (2.0 * dt) + 0.5), data.shape[-1])
    if reach < 1:
        raise ValueError(f"length of {length:g} s must span at least two intervals of {dt:g} s")
    # Dividing by the peak keeps the squares in range.
    peak = np.abs(data).max(axis=-1, keepdims=True).astype(np.float64)
    scaled = data / np.where(peak > 0.0, peak, 1.0)
    energy = _window_sums(scaled**2, reach)
    live = _window_sums((scaled != 0.0).astype(np.float64), reach)
    weight = np.divide(np.sqrt(live), np.sqrt(energy), out=np.zeros_like(live), where=energy > 0.0)
    balanced: Floats = (scaled * weight).astype(data.dtype, copy=False)
    return balanced


@tracewise
def _mute(
    traces: ArrayLike,
    dt: float,
    above: ArrayLike | None,
    below: ArrayLike | None,
    taper: float,
    start_time: float,
) -> Floats:
    data = as_traces(traces)
    require_between("taper", taper, 0.0)
    times = _record_times(data, dt, start_time)
    result = data
    for name, edge, inward in (("above", above, 1.0), ("below", below, -1.0)):
        if edge is not None:
            depth = inward * (times - _edge_times(name, edge, data))
            if taper:
                weight = np.sin(np.pi / 2.0 * np.clip(depth / taper, 0.0, 1.0)) ** 2
            else:
                weight = depth > -SAMPLE_SLACK * dt
            # Adding zero turns -0.0 into 0.0.
            result = result * weight.astype(data.dtype) + 0.0
    return result


def _edge_times(name: str, edge: ArrayLike, data: Floats) -> Doubles:
    times = np.asarray(edge, dtype=np.float64)
    if not np.isfinite(times).all():
        raise ValueError(f"{name} must be finite")
    if times.shape not in ((), data.shape[:-1]):
        raise ValueError(
            f"{name} must be one time, or one for each trace, shape {data.shape[:-1]}; "
            f"its shape is {times.shape}"
        )
    return times[..., None]


def _record_times(data: Floats, dt: float, start_time: float) -> Doubles:
    require_positive(dt=dt)
    if not math.isfinite(start_time):
        raise ValueError(f"start_time must be finite, not {start_time}")
    return start_time + dt * np.arange(data.shape[-1], dtype=np.float64)


def _window_sums(values: Doubles, reach: int) -> Doubles:
    """Sum from ``reach`` samples before each sample to ``reach`` after it.

    Differences of one running sum would lose a faint tail after a loud first break. So the axis
    is cut into pieces of a window's length: any window is the end of one and the start of the next.
    """
    samples, width = values.shape[-1], 2 * reach + 1
    padded = np.zeros((*values.shape[:-1], (samples // width + 2) * width))
    padded[..., reach : reach + samples] = values
    pieces = padded.reshape(*values.shape[:-1], padded.shape[-1] // width, width)
    sums = np.cumsum(pieces[..., :-1, ::-1], axis=-1)[..., ::-1]
    sums[..., 1:] += np.cumsum(pieces[..., 1:, :-1], axis=-1)
    return sums.reshape(*values.shape[:-1], padded.shape[-1] - width)[..., :samples]
