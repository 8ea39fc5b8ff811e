"""Constant-Q attenuation as a time-variant minimum-phase filter, and its inverse.

After ``tau`` seconds of travel the amplitude spectrum is ``exp(-pi f tau / q)``. Hato writes it
``exp(-alpha f V tau)``; ``q_from_attenuation`` converts. Each output sample has the filter of
its own record time. The filters are designed once for all traces, and the last few designs are
kept, so that the blocks of a long file share one.
"""

import functools
import math

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_traces, require_between, require_positive
from pyport._jit import kernel
from pyport._lanes import empty_tile, fill_tile, new_tile
from pyport._levinson import whitening_filters
from pyport._simd import LANES, load, spread, store
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise

# The normal equations' condition number is the square of the gain: 1e12 at this limit.
_LARGEST_GAIN_DB = 120.0


def q_from_attenuation(alpha: float, velocity: float = 1.0) -> float:
    """Return ``pi / (alpha velocity)``, the Q of Hato's attenuation constant.

    ``alpha`` is in nepers per hertz per unit of distance, and ``velocity`` in that unit per
    second. No attenuation gives an infinite Q, which the filters accept.

    Examples
    --------
    >>> round(q_from_attenuation(0.05), 1)
    62.8
    """
    require_between("alpha", alpha, 0.0)
    require_positive(velocity=velocity)
    return math.pi / (alpha * velocity) if alpha * velocity > 0.0 else math.inf


def attenuation_filter(travel_times: ArrayLike, dt: float, q: float, length: float) -> Doubles:
    """Return the causal, minimum-phase response of the earth after some travel (ATTEN86).

    The samples are exact; only the tail beyond ``length`` seconds is missing, and its area is
    about ``tau / (pi q length)``. The shape is that of ``travel_times``, in seconds, followed by
    ``round(length / dt) + 1``.

    Examples
    --------
    >>> attenuation_filter(0.5, 0.004, 100.0, 0.012).round(2).tolist()
    [0.37, 0.3, 0.12, 0.06]
    """
    times = np.asarray(travel_times, dtype=np.float64)
    if not (np.isfinite(times) & (times >= 0.0)).all():
        raise ValueError("travel_times must be finite and not negative")
    points = _points(dt, length)
    return _minimum_phase(_widths(times.ravel(), dt, q), points).reshape(*times.shape, points)


@tracewise
def attenuate(
    traces: ArrayLike, dt: float, q: float, *, start_time: float = 0.0, length: float = 0.512
) -> Floats:
    """Attenuate traces by the ``attenuation_filter`` of each sample's time (HOPREP).

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds.
    q
        The quality factor.
    start_time
        The time of the first sample in seconds. Nothing is attenuated before time zero, so under
        deep water count it from the sea floor's reflection.
    length
        The filters' last lag in seconds. It is cut to the length of the traces.

    Examples
    --------
    >>> attenuate(np.eye(200)[125], 0.004, 100.0)[124:128].round(2).tolist()
    [0.0, 0.37, 0.3, 0.12]
    """
    data = as_traces(traces)
    filters = _forward(data.shape[-1], float(dt), float(q), float(start_time), float(length))
    return filter_by_sample(data, filters)


@tracewise
def inverse_q(
    traces: ArrayLike,
    dt: float,
    q: float,
    *,
    gain_limit: float = 40.0,
    start_time: float = 0.0,
    length: float = 0.256,
) -> Floats:
    """Undo attenuation with the Wiener transform of each sample's attenuation filter (HOAFIL).

    The gain is ``1 / sqrt((1 - e) A**2 + e)``, where ``A`` is the attenuation's amplitude and
    ``e = 10**(-gain_limit / 10)``. The filters are minimum phase, so minimum-phase data stay so
    and suit spiking deconvolution. Where the limit binds, some of the delay remains too.

    Parameters
    ----------
    traces, dt, q, start_time, length
        As for ``attenuate``.
    gain_limit
        The level in decibels, 0 to 120, at which the gain flattens.

    Examples
    --------
    >>> faded = attenuate(np.eye(200)[125], 0.004, 100.0)
    >>> inverse_q(faded, 0.004, 100.0)[125].round(1).item()
    1.0
    """
    require_between("gain_limit", gain_limit, 0.0, _LARGEST_GAIN_DB)
    data = as_traces(traces)
    design = map(float, (dt, q, start_time, length, gain_limit))
    return filter_by_sample(data, _inverse(data.shape[-1], *design))


def phase_velocity(
    frequencies: ArrayLike, dt: float, q: float, distance: float, onset_time: float
) -> Doubles:
    """Return the velocity of each frequency under minimum-phase attenuation (Hato's eq. 12).

    It is ``2 pi f distance / (lag + 2 pi f onset_time)``, where ``lag`` is the phase lag of the
    ``attenuation_filter`` for ``onset_time``, the seconds that the onset takes to travel
    ``distance``. The frequencies, in hertz, lie above 0 and up to Nyquist, which travels with
    the onset. The result is in the unit of ``distance`` per second.

    Examples
    --------
    >>> phase_velocity([10.0, 100.0, 500.0], 0.001, 30.0, 100.0, 0.05).round().tolist()
    [1910.0, 1955.0, 2000.0]
    """
    # Only this function needs SciPy, whose import would slow every run of the filters.
    from scipy.special import spence

    require_positive(frequencies=frequencies, dt=dt, distance=distance, onset_time=onset_time)
    angle = 2.0 * np.pi * dt * np.asarray(frequencies, dtype=np.float64)
    if (angle > np.pi * (1.0 + 1e-9)).any():
        raise ValueError(f"frequencies must not exceed {0.5 / dt:g} Hz (Nyquist)")
    # The cepstrum's sine series sums to a difference of dilogarithms.
    turn = np.exp(1j * angle)
    series = (spence(1.0 - turn) - spence(1.0 + turn)).imag
    lag = 2.0 / np.pi * _widths(np.array(onset_time), dt, q) * series
    velocity: Doubles = angle * distance / (lag * dt + angle * onset_time)
    return velocity


def zero_phase_filters(travel_times: Doubles, dt: float, q: float, lags: Doubles) -> Doubles:
    """Return the inverse Fourier transform of the amplitude spectrum, (times, whole ``lags``)."""
    width = _widths(travel_times, dt, q)[:, None]
    decay = np.expm1(-np.pi * width)
    edge = np.where(lags % 2 == 0, -decay, 2.0 + decay)
    spread = np.pi * (width**2 + lags**2)
    # Below this the square loses digits to underflow, and the filter is a spike to rounding.
    result: Doubles = np.divide(width * edge, spread, out=np.ones_like(edge), where=spread > 1e-100)
    return result


def filter_by_sample(traces: Floats, filters: Doubles) -> Floats:
    """Make each output sample with its own row of causal ``filters`` (PCONV86)."""
    rows = np.ascontiguousarray(traces).reshape(-1, traces.shape[-1])
    result = np.empty(rows.shape, rows.dtype)
    _filter_rows(rows, filters, result)
    return result.reshape(traces.shape)


def _points(dt: float, length: float) -> int:
    require_positive(dt=dt, length=length)
    if length < dt / 2.0:
        raise ValueError(f"length of {length:g} s is less than a sample of {dt:g} s")
    return math.floor(length / dt + 0.5) + 1


def _widths(travel_times: Doubles, dt: float, q: float) -> Doubles:
    """Return ``b`` in the spectrum ``exp(-b w)``, with ``w`` in radians per sample."""
    if not q > 0.0:
        raise ValueError(f"q must be positive, not {q:g}")
    return travel_times / (2.0 * q * dt)


def _record_times(samples: int, dt: float, start_time: float) -> Doubles:
    if not math.isfinite(start_time):
        raise ValueError(f"start_time must be finite, not {start_time}")
    return np.maximum(start_time + dt * np.arange(samples), 0.0)


def _minimum_phase(widths: Doubles, points: int) -> Doubles:
    """Exponentiate the cepstrum: ``-pi b / 2`` at lag 0, and ``4 b / (pi n**2)`` at odd lags."""
    filters = np.empty((points, len(widths)))
    filters[0] = np.exp(-np.pi / 2.0 * widths)
    weights = 4.0 / (np.pi * np.arange(1, points, 2))
    for lag in range(1, points):
        earlier = filters[(lag - 1) % 2 : lag : 2]
        filters[lag] = widths / lag * (weights[: len(earlier)][::-1].copy() @ earlier)
    return np.ascontiguousarray(filters.T)


@functools.lru_cache(maxsize=2)
def _forward(samples: int, dt: float, q: float, start_time: float, length: float) -> Doubles:
    points = min(_points(dt, length), samples)
    times = _record_times(samples, dt, start_time)
    filters = _minimum_phase(_widths(times, dt, q), points)
    if points < samples and filters[-1].sum() < 0.5:
        raise ValueError(
            f"length of {length:g} s holds less than half of the pulse that q of {q:g} gives "
            f"at {times[-1]:g} s; lengthen it"
        )
    return filters


@functools.lru_cache(maxsize=2)
def _inverse(
    samples: int, dt: float, q: float, start_time: float, length: float, gain_limit: float
) -> Doubles:
    lags = np.arange(min(_points(dt, length), samples), dtype=np.float64)
    floor = 10.0 ** (-gain_limit / 10.0)
    # Squaring the spectrum doubles the travel time, and gives the complete autocorrelation.
    correlations = zero_phase_filters(2.0 * _record_times(samples, dt, start_time), dt, q, lags)
    correlations *= 1.0 - floor
    correlations[:, 0] += floor
    return whitening_filters(correlations)


@kernel
def _filter_rows(rows: Floats, filters: Doubles, result: Floats) -> None:
    tile, filtered = new_tile(rows.shape[1]), new_tile(rows.shape[1])
    for first in range(0, len(rows), LANES):
        fill_tile(tile, rows, first)
        for i in range(len(tile)):
            output = spread(0.0)
            for lag in range(min(i + 1, filters.shape[1])):
                output = output + filters[i, lag] * load(tile, i - lag)
            store(filtered, i, output)
        empty_tile(filtered, result, first)
