"""Convolution and autocorrelation of many traces with short operators."""

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_doubles, as_traces, require_count
from pyport._jit import summing_kernel
from pyport._lanes import new_series
from pyport._simd import LANES, Pack, load, spread, store, total
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise

# The kernels work on whole packs, so a series needs this many zeros on both sides to run into.
MARGIN = 4 * LANES
Four = tuple[Pack, Pack, Pack, Pack]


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
    result = np.empty(traces.size + MARGIN, traces.dtype)
    operators = np.ascontiguousarray(filters).reshape(-1, filters.shape[-1])
    _filter_rows(traces.reshape(-1, traces.shape[-1]), operators, result)
    return result[: traces.size].reshape(traces.shape)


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
def convolve_into(result: Floats, padded: Doubles, operator: Doubles, samples: int) -> None:
    """Make ``samples`` of filtered output, and up to ``MARGIN`` more.

    ``padded`` ends with the series and a margin, and has ``len(operator)`` zeros before them.
    """
    start = len(padded) - samples - MARGIN
    for i in range(0, samples, 4 * LANES):
        a = b = c = d = spread(0.0)
        # Lags a pack apart need the same packs, moved along by one: one load serves four sums.
        for shortest in range(min(LANES, len(operator))):
            at = start + i - shortest
            x, y, z = (
                load(padded, at + LANES),
                load(padded, at + 2 * LANES),
                load(padded, at + 3 * LANES),
            )
            for lag in range(shortest, len(operator), LANES):
                w, weight = load(padded, start + i - lag), operator[np.uintp(lag)]
                a, b, c, d = a + weight * w, b + weight * x, c + weight * y, d + weight * z
                x, y, z = w, x, y
        for n, pack in enumerate((a, b, c, d)):
            store(result, i + n * LANES, pack)


@summing_kernel
def correlate_into(result: Doubles, series: Doubles, other: Doubles, samples: int) -> None:
    """Set ``result[lag]`` to the sum of ``series[i] * other[i + lag]``.

    Both start after a margin. ``series`` has ``samples`` and then another margin, and ``other``
    is longer by the lags.
    """

    def add(sums: Four, packs: Four, factor: Pack) -> Four:
        a, b, c, d = sums
        return (
            a + packs[0] * factor,
            b + packs[1] * factor,
            c + packs[2] * factor,
            d + packs[3] * factor,
        )

    # Four shifts of one series against three of the other give twelve lags from seven loads.
    for lag in range(0, len(result), 12):
        zero = spread(0.0)
        near = middle = far = (zero, zero, zero, zero)
        for i in range(MARGIN, MARGIN + samples + 3, LANES):
            past = load(series, i), load(series, i - 1), load(series, i - 2), load(series, i - 3)
            near = add(near, past, load(other, i + lag))
            middle = add(middle, past, load(other, i + lag + 4))
            far = add(far, past, load(other, i + lag + 8))
        sums = near + middle + far
        for n in range(min(12, len(result) - lag)):
            result[lag + n] = total(sums[n])


@summing_kernel
def copy_into(target: Floats, source: Floats) -> None:
    """Copy ``source`` to the start of ``target``; Numba's slice assignment is far slower."""
    for i in range(len(source)):
        target[i] = source[i]


@summing_kernel
def _filter_rows(rows: Floats, filters: Doubles, result: Floats) -> None:
    """Write the filtered rows end to end: each runs on into the next, or into a margin."""
    samples = rows.shape[1]
    lead = (filters.shape[1] // LANES + 1) * LANES
    padded = new_series(lead + samples + MARGIN)
    for row in range(len(rows)):
        copy_into(padded[lead:], rows[row])
        convolve_into(result[row * samples :], padded, filters[row % len(filters)], samples)


@summing_kernel
def _autocorrelate_rows(rows: Floats, result: Doubles) -> None:
    samples = rows.shape[1]
    padded = new_series(MARGIN + samples + result.shape[1] + MARGIN)
    for row in range(len(rows)):
        copy_into(padded[MARGIN:], rows[row])
        correlate_into(result[row], padded, padded, samples)
