"""Convolution and autocorrelation of many traces with short operators."""

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_doubles, as_traces, require_count
from pyport._jit import summing_kernel
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise

# The inner loops take four lags at a time, and so read up to three samples past the last.
OVERRUN = 3


@tracewise
def apply_filter(traces: ArrayLike, filters: ArrayLike) -> Floats:
    """Convolve traces with a causal filter, keeping their length (FOLD).

    Parameters
    ----------
    traces
        Shape (..., samples).
    filters
        Shape (points,), or (..., points) for one filter a trace. The first point is lag zero.

    Examples
    --------
    >>> apply_filter([1.0, 0.0, 2.0], [1.0, -0.5]).tolist()
    [1.0, -0.5, 2.0]
    """
    data = as_traces(traces)
    operators = as_doubles(filters, "filters")
    if operators.ndim > 1 and operators.shape[:-1] != data.shape[:-1]:
        raise ValueError(
            f"filters of shape {operators.shape} do not pair with traces of shape {data.shape}"
        )
    return filter_traces(data, operators)


@tracewise
def autocorrelation(traces: ArrayLike, lags: int) -> Doubles:
    """Return the raw, untapered sums of lagged products, for lags 0 to ``lags - 1`` samples.

    Examples
    --------
    >>> autocorrelation([1.0, 2.0, 3.0], 2).tolist()
    [14.0, 8.0]
    """
    require_count("lags", lags)
    return autocorrelate_traces(as_traces(traces), lags)


def filter_traces(traces: Floats, filters: Doubles) -> Floats:
    """``apply_filter`` for arguments that are already checked."""
    result = np.empty(traces.shape, traces.dtype)
    samples = traces.shape[-1]
    operators = np.ascontiguousarray(filters).reshape(-1, filters.shape[-1])
    _filter_rows(traces.reshape(-1, samples), operators, result.reshape(-1, samples))
    return result


def convolve(traces: Floats, operator: Doubles, origin: int) -> Floats:
    """Convolve with an operator whose time zero is sample ``origin``, keeping the times."""
    tail = np.zeros((*traces.shape[:-1], origin), traces.dtype)
    filtered = filter_traces(np.concatenate([traces, tail], axis=-1), operator)
    return np.ascontiguousarray(filtered[..., origin:])


def correlate(traces: Floats, operator: Doubles, origin: int) -> Floats:
    """Correlate with an operator whose time zero is sample ``origin``, keeping the times."""
    return convolve(traces, operator[::-1], len(operator) - 1 - origin)


def autocorrelate_traces(traces: Floats, lags: int) -> Doubles:
    """``autocorrelation`` for arguments that are already checked."""
    result = np.empty((*traces.shape[:-1], lags))
    rows = np.ascontiguousarray(traces).reshape(-1, traces.shape[-1])
    _autocorrelate_rows(rows, result.reshape(-1, lags))
    return result


@summing_kernel
def convolve_into(result: Doubles, padded: Doubles, operator: Doubles) -> None:
    """Filter a series that ``padded`` holds after ``len(operator) - 1`` earlier samples."""
    points = len(operator)
    whole = points - points % 4
    result[:] = 0.0
    for lag in range(0, whole, 4):
        a, b, c, d = operator[lag], operator[lag + 1], operator[lag + 2], operator[lag + 3]
        past = padded[points - 4 - lag :]
        for i in range(len(result)):
            result[i] += a * past[i + 3] + b * past[i + 2] + c * past[i + 1] + d * past[i]
    for lag in range(whole, points):
        weight = operator[lag]
        past = padded[points - 1 - lag :]
        for i in range(len(result)):
            result[i] += weight * past[i]


@summing_kernel
def correlate_into(result: Doubles, series: Doubles, padded: Doubles) -> None:
    """Set ``result[lag]`` to the sum of ``series[i] * padded[i + lag]``."""
    for lag in range(0, len(result), 4):
        later = padded[lag:]
        a = b = c = d = 0.0
        for i in range(len(series)):
            a += series[i] * later[i]
            b += series[i] * later[i + 1]
            c += series[i] * later[i + 2]
            d += series[i] * later[i + 3]
        sums = (a, b, c, d)
        for offset in range(min(4, len(result) - lag)):
            result[lag + offset] = sums[offset]


@summing_kernel
def copy_into(target: Floats, source: Floats) -> None:
    """Copy ``source`` to the start of ``target``; Numba's slice assignment is far slower."""
    for i in range(len(source)):
        target[i] = source[i]


@summing_kernel
def _filter_rows(rows: Floats, filters: Doubles, result: Floats) -> None:
    lead = filters.shape[1] - 1
    padded = np.zeros(lead + rows.shape[1])
    filtered = np.empty(rows.shape[1])
    for row in range(len(rows)):
        copy_into(padded[lead:], rows[row])
        convolve_into(filtered, padded, filters[row % len(filters)])
        copy_into(result[row], filtered)


@summing_kernel
def _autocorrelate_rows(rows: Floats, result: Doubles) -> None:
    samples = rows.shape[1]
    padded = np.zeros(samples + result.shape[1] + OVERRUN)
    for row in range(len(rows)):
        copy_into(padded, rows[row])
        correlate_into(result[row], padded[:samples], padded)
