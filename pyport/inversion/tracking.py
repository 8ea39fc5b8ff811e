"""Following every bed of a well's trace along a line.

A bed is named by its sample at the well. Its time at the next trace is first predicted from the
local dip. Dips cannot see a throw of more than half a period, so the trace is then flattened and
matched with a running mean of those before it, and parts that clearly fit elsewhere are moved.
"""

# Unported module: no listing has this.

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from pyport._jit import summing_kernel
from pyport.arrays import Doubles, Floats
from pyport.inversion._dips import measure_dips
from pyport.inversion.record import Record

# A line is followed this many traces at a time, so that its length costs little memory.
_STRIDE = 128
# In resolution cells: the longest throw, and the window over which amplitudes are evened out.
_THROW, _GAIN_WINDOW = 12.0, 30.0
# Unrelated traces differ by 2 a sample. Moving a sample costs the first of these, and each change
# of throw the second for every sample in a cell, so that noise alone seldom moves anything.
_MOVE, _CHANGE = 0.6, 6.0
# The weight of the latest trace in the running mean.
_RENEWAL = 0.3


class _Front(NamedTuple):
    """The beds' times in samples at the last trace reached, and the mean flattened trace there."""

    times: Doubles
    mean: Doubles | None


class Tracker:
    """The times of the beds along a line, given their ``times`` at the trace ``seed``.

    ``read(first, stop)`` returns traces of the line, with zeros for dead ones.
    """

    def __init__(
        self, read: Callable[[int, int], Floats], seed: int, times: Doubles, record: Record
    ) -> None:
        self._read, self._seed, self._record = read, seed, record
        # Where each stride begins, going back along the line and going on.
        self._fronts = {way: [_Front(times, None)] for way in (-1, 1)}
        self._stride = functools.lru_cache(4)(self._follow)

    def times(self, index: int) -> Doubles:
        """Return the time of each bed at a trace, in samples."""
        way = 1 if index >= self._seed else -1
        number, row = divmod(abs(index - self._seed), _STRIDE)
        for earlier in range(len(self._fronts[way]) - 1, number):
            self._stride(way, earlier)
        return np.asarray(self._stride(way, number)[row])

    def _follow(self, way: int, number: int) -> Doubles:
        start = self._seed + way * number * _STRIDE
        if way > 0:
            traces = self._read(start, start + _STRIDE + 1)
        else:
            traces = self._read(max(start - _STRIDE, 0), start + 1)[::-1]
        times, front = _follow(traces, self._fronts[way][number], self._record)
        if len(self._fronts[way]) == number + 1:
            self._fronts[way].append(front)
        return times


def _follow(traces: Floats, front: _Front, record: Record) -> tuple[Doubles, _Front]:
    """Return the beds' times at each trace, from ``front`` at the first. Dead ones move nothing."""
    times, mean = front
    result = np.tile(times, (len(traces), 1))
    live = np.flatnonzero(traces.any(axis=1))
    if not len(live):
        return result, front
    section = (traces[live] / np.abs(traces).max()).astype(np.float32)
    delays = np.pad(measure_dips(section, record).delays, ((1, 0), (0, 0)))
    power = ndimage.uniform_filter1d(section**2, int(_GAIN_WINDOW * record.cell) | 1)
    even = section / np.sqrt(np.abs(power) + 1e-3 * power.mean())
    samples, longest = np.arange(record.samples), int(_THROW * record.cell)
    for row, delay, trace in zip(live, delays, even, strict=True):
        times = times + np.interp(times + np.interp(times, samples, delay) / 2, samples, delay)
        if mean is not None:
            throws = _throws(trace, times, mean, longest, _CHANGE * record.cell)
            if throws.any():
                times = times + ndimage.gaussian_filter1d(throws, record.cell, mode="nearest")
        times = np.maximum.accumulate(times)
        flattened = np.interp(times, samples, trace, 0.0, 0.0)
        mean = flattened if mean is None else mean + _RENEWAL * (flattened - mean)
        result[row:] = times
    return result, _Front(times, mean)


@summing_kernel
def _throws(trace: Floats, times: Doubles, mean: Doubles, longest: int, change: float) -> Doubles:
    """Return the whole samples to add to each time so that the trace best matches ``mean``.

    Dynamic programming finds the cheapest sequence, where each change of throw costs ``change``.
    """
    count, last = 2 * longest + 1, len(trace) - 1
    # Beyond the record and in a mute there is nothing to match, and so nothing to gain.
    padded = np.zeros(len(trace) + 2 * longest + 1)
    padded[longest : longest + len(trace)] = trace
    moving = np.full(count, _MOVE)
    moving[longest] = 0.0
    costs, changed = np.zeros(count), np.zeros((len(times), count), np.bool_)
    cheapest = np.empty(len(times), np.intp)
    for bed in range(len(times)):
        cheapest[bed] = costs.argmin()
        afresh = costs[cheapest[bed]] + change
        time = min(max(times[bed], 0.0), last)
        near, past = padded[int(time) :], time - int(time)
        seen = 1.0 if time == times[bed] and near[longest] != 0 and mean[bed] != 0 else 0.0
        unmoved = near[longest] + past * (near[longest + 1] - near[longest]) - mean[bed]
        for k in range(count):
            changed[bed, k] = afresh < costs[k]
            error = near[k] + past * (near[k + 1] - near[k]) - mean[bed] if near[k] else unmoved
            costs[k] = min(afresh, costs[k]) + seen * error * error + moving[k]
    throws, k = np.empty(len(times)), int(costs.argmin())
    for bed in range(len(times) - 1, -1, -1):
        throws[bed] = k - longest
        k = cheapest[bed] if changed[bed, k] else k
    return throws
