"""Bytes 181-212 of a trace header, where Seismic Unix and SEG-Y keep different things.

SU has six floats (d1, f1, d2, f2, ungpow, unscale), the number of traces and a mark. SEG-Y has
integers: coordinates, inline, crossline and shot point. ``segyread`` leaves those in SU files, so
each word is judged by its value.
"""

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Doubles
from pyport.io.segy_su.headers import DELAY, INTERVAL, get
from pyport.io.segy_su.samples import Bytes

_D1, _F1, _TRACES = (181, ">f4"), (185, ">f4"), (205, ">i4")


def _words(headers: Bytes) -> NDArray[np.int32]:
    return headers[:, 180:204].view(">i4")


def _are_floats(headers: Bytes) -> NDArray[np.bool_]:
    """Tell which of the six words are SU's. As floats, integers below 8e8 are below 1e-9."""
    with np.errstate(invalid="ignore"):
        sizes = np.abs(_words(headers).view(">f4"))
        floats: NDArray[np.bool_] = (sizes > 1e-9) & (sizes < 1e12)
    # A large northing passes for a float, but it comes with an easting.
    floats[:, 1] &= floats[:, 0] | (_words(headers)[:, 0] == 0)
    return floats


def _hold_integers(headers: Bytes) -> NDArray[np.bool_]:
    return np.asarray(((_words(headers) != 0) & ~_are_floats(headers)).any(axis=1))


def are_set(headers: Bytes) -> bool:
    """Tell whether any trace has anything in these bytes."""
    return bool(headers[:, 180:212].any())


def clear(headers: Bytes) -> bool:
    """Zero SU's own fields, which SEG-Y would take for coordinates; tell whether any was set."""
    before = np.count_nonzero(headers[:, 180:212])
    headers[~_hold_integers(headers), 204:212] = 0
    _words(headers)[_are_floats(headers)] = 0
    return bool(np.count_nonzero(headers[:, 180:212]) < before)


def update(headers: Bytes, interval: int, starts: Doubles, count: int | None) -> None:
    """Make d1, f1 and ntr, where they are set, follow a new interval, start or number of traces.

    The headers must still state the old interval and delay. ``count`` is None if unchanged.
    """
    resampled = get(headers, INTERVAL) != interval
    moved = np.abs(get(headers, DELAY) - 1000 * starts) > 1e-6
    if resampled.any() or moved.any():
        floats = _are_floats(headers)
        get(headers, _D1)[floats[:, 0] & resampled] = interval / 1e6
        get(headers, _F1)[floats[:, 1] & moved] = starts[floats[:, 1] & moved]
    if count is not None:
        get(headers, _TRACES)[(get(headers, _TRACES) != 0) & ~_hold_integers(headers)] = count
