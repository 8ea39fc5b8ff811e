"""Gradient-descent deconvolution (Griffiths et al. 1977; Huang et al. 1980, section 2.3)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import Doubles, Floats, as_traces, lag_in_samples
from pyport._jit import kernel
from pyport._lanes import by_lanes
from pyport.blocks import tracewise

Output = Literal["reverse", "forward", "mean"]


@tracewise
def lms_deconvolution(
    traces: ArrayLike,
    dt: float,
    length: float,
    rate: float = 0.1,
    *,
    gap: float | None = None,
    output: Output = "mean",
) -> Floats:
    """Subtract a prediction whose filter adapts by gradient descent (ADECON; eqs. 2-13 to 2-18).

    The filter starts at zero, runs up the trace and then runs down it. A step never exceeds the
    one that would cancel the present error, which keeps it stable at first breaks.

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds.
    length, gap
        The last and first lags of the prediction, in seconds. The default gap is one sample.
    rate
        The fraction of noise power that adaptation adds (alpha): above 0 and below 2. Values
        of 0.01 to 0.4 are useful; larger ones follow changes faster.
    output
        The errors of the upward pass, of the downward pass, or their mean (eq. 2-15).

    Examples
    --------
    >>> tone = np.sin(0.5 * np.arange(500))
    >>> bool(abs(lms_deconvolution(tone, 0.004, 0.04, output="forward")[20:]).max() < 0.01)
    True
    """
    data = as_traces(traces)
    last = lag_in_samples("length", length, dt, data.shape[-1])
    first = 1 if gap is None else lag_in_samples("gap", gap, dt, data.shape[-1])
    points = last - first + 1
    if points < 1:
        raise ValueError(f"gap of {gap:g} s must not exceed length of {length:g} s")
    if not 0 < rate < 2:
        raise ValueError(f"rate must be above 0 and below 2, not {rate:g}")
    if output not in ("reverse", "forward", "mean"):
        raise ValueError(f"output must be 'reverse', 'forward' or 'mean', not {output!r}")
    decay = max(1.0 - rate / points, 0.0)

    def process(tile: Doubles, _: slice) -> Doubles:
        # Leading zeros let the first samples be predicted like the rest.
        padded = np.vstack([np.zeros((last, tile.shape[1])), tile])
        energy = np.cumsum(np.vstack([padded[:1], padded]) ** 2, axis=0)
        power = energy[-1] / len(tile)
        # The floor lies above the rounding of the running sum.
        limit = (energy[points:] - energy[:-points])[: len(tile)] + 1e-12 * energy[-1]
        upward = running_power(padded[len(tile) - 1 :: -1], power, decay, 0.0)[::-1]
        downward = running_power(tile, power, decay, 0.0)
        divisors = [np.maximum(each * (points / rate), limit) for each in (upward, downward)]
        steps = [np.divide(1.0, each, out=each, where=each > 0) for each in divisors]
        filters = np.zeros((points, tile.shape[1]))
        return both_passes(padded, filters, steps[0], steps[1], output)[last:]

    return by_lanes(process, data)


def both_passes(
    tile: Doubles, filters: Doubles, upward: Doubles, downward: Doubles, output: Output
) -> Doubles:
    """Run up and then down a tile with the given step sizes, one for each predicted sample.

    ``filters`` is (points, lanes), oldest lag first. Samples too early to predict become zero.
    """
    errors = np.zeros_like(tile)
    weights = {"reverse": (1.0, 0.0), "forward": (0.0, 1.0), "mean": (0.5, 0.5)}[output]
    _descend(tile, filters, np.ascontiguousarray(upward), True, weights[0], errors)
    _descend(tile, filters, downward, False, weights[1], errors)
    return errors


def running_power(series: Doubles, power: Doubles, decay: float, quiet: float) -> Doubles:
    """Return the power of eq. 2-17 before each sample, and leave the last in ``power``.

    Samples smaller than ``quiet`` do not count.
    """
    return _running_power(np.ascontiguousarray(series), power, decay, quiet)


@kernel
def _running_power(series: Doubles, power: Doubles, decay: float, quiet: float) -> Doubles:
    result = np.empty_like(series)
    for step in range(len(series)):
        for lane in range(len(power)):
            value, before = series[step, lane], power[lane]
            result[step, lane] = before
            after = (1.0 - decay) * value * value + decay * before
            power[lane] = after if abs(value) >= quiet else before
    return result


@kernel
def _descend(
    tile: Doubles, filters: Doubles, steps: Doubles, upward: bool, weight: float, errors: Doubles
) -> None:
    points, lanes = filters.shape
    lag = len(tile) - len(steps)
    work = np.empty(lanes)
    for count in range(len(steps)):
        start = len(steps) - 1 - count if upward else count
        for lane in range(lanes):
            work[lane] = 0.0
        for point in range(points):
            taps, past = filters[point], tile[start + point]
            for lane in range(lanes):
                work[lane] += taps[lane] * past[lane]
        actual, size, total = tile[start + lag], steps[start], errors[start + lag]
        for lane in range(lanes):
            error = actual[lane] - work[lane]
            total[lane] += weight * error
            work[lane] = size[lane] * error
        for point in range(points):
            taps, past = filters[point], tile[start + point]
            for lane in range(lanes):
                taps[lane] += work[lane] * past[lane]
