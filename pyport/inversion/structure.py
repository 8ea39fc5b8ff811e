"""A background that follows the structure: wells carried along the data's dips, or horizons."""

# Unported module: no listing has this.

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from pyport._checks import as_doubles, as_series, require_between, require_count, require_positive
from pyport.arrays import Doubles
from pyport.inversion.record import Record
from pyport.inversion.source import Trapezoid
from pyport.inversion.tracking import Tracker

# Past the ends of its log a well counts for this much, so that one which has the beds prevails.
_UNLOGGED = 1e-9


def well_background(
    logs: Mapping[int, ArrayLike],
    traces: ArrayLike,
    dt: float,
    wavelet: Trapezoid | ArrayLike,
    *,
    smoothing: float = 0.04,
    horizons: ArrayLike | None = None,
) -> Doubles:
    """Return a background for ``invert_section``, in which each well's beds keep their impedance.

    Where several wells have logged a bed, their logarithms are averaged, each weighted by one over
    the square of its distance.

    Parameters
    ----------
    logs
        By the index of its trace, each well's impedance at the samples of the traces, as
        ``tie_well`` returns it.
    traces
        Shape (traces, samples), in their order along one line.
    wavelet
        As in ``invert_trace``. Only its band matters.
    smoothing
        The Gaussian that smooths the result, in seconds.
    horizons
        Shape (horizons, traces), in seconds from the first sample. Beds divide the time between
        two horizons in proportion, and are parallel to the outer ones. By default they follow the
        dips and faults of the traces.

    Examples
    --------
    >>> log, line = np.repeat([4.0, 6.0], 3), np.ones((2, 6))
    >>> well_background({0: log}, line, 1.0, [1.0], smoothing=0, horizons=[[3, 4]])[1].round(6)
    array([4., 4., 4., 4., 6., 6.])
    """
    data = as_doubles(traces, "traces", min_samples=2)
    if data.ndim != 2 or not len(data):
        raise ValueError(f"traces must have the shape (traces, samples), not {data.shape}")
    record = Record.checked(dt, data.shape[1], 0.0, wavelet)
    require_between("smoothing", smoothing, 0.0)
    if not isinstance(logs, Mapping) or not logs:
        raise ValueError("logs must map the index of each well's trace to its impedance")
    picks = None if horizons is None else np.atleast_2d(as_doubles(horizons, "horizons")) / dt
    if picks is not None and picks.shape[1:] != (len(data),):
        raise ValueError(f"horizons must have a time for each of the {len(data)} traces")
    samples, rows = np.arange(record.samples, dtype=np.float64), np.arange(len(data))
    carried = []
    for index, given in logs.items():
        require_count("logs' trace", index, 0)
        require_between("logs' trace", index, 0, len(data) - 1)
        log = as_series(given, "logs")
        require_positive(logs=log)
        if len(log) != record.samples:
            raise ValueError(f"logs must have the traces' {record.samples} samples, not {len(log)}")
        if picks is None:
            tracker = Tracker(lambda first, stop: data[first:stop], index, samples, record)
            beds = np.array([tracker.times(row) for row in range(len(data))])
        else:
            beds = between_horizons(samples, picks[:, index], picks.T)
        carried.append(carry(log, beds, np.broadcast_to(samples, data.shape), rows - index))
    return blended(carried, smoothing / dt)


def carry(log: Doubles, beds: Doubles, times: Doubles, distances: ArrayLike) -> Doubles:
    """Return a well's ln impedance and its weight, shape (2, traces, samples).

    For each trace, ``beds`` are the times there of the log's samples, ``times`` those of the
    trace's own samples, and ``distances`` its distance from the well.
    """
    logged = np.full(len(log), _UNLOGGED)
    logged[logged_part(log)] = 1.0
    pairs = list(zip(times, beds, strict=True))
    both = np.array(
        [[np.interp(*pair, curve) for pair in pairs] for curve in (np.log(log), logged)]
    )
    both[1] /= np.square(distances, dtype=np.float64)[:, None] + 1e-4
    return both


def logged_part(log: Doubles) -> slice:
    """Return the samples between the constant ends with which a log is padded."""
    changes = np.flatnonzero(np.abs(np.diff(np.log(log))) > 1e-7)
    return slice(int(changes[0]), int(changes[-1]) + 2) if len(changes) else slice(0, len(log))


def blended(carried: Sequence[Doubles], width: float) -> Doubles:
    """Return the impedance of carried wells together, under a Gaussian of ``width`` samples."""
    values, weights = np.swapaxes(carried, 0, 1)
    logs = np.average(values, axis=0, weights=weights)
    if width:
        logs = ndimage.gaussian_filter1d(logs, min(width, logs.shape[-1]), mode="nearest")
    return np.asarray(np.exp(logs))


def between_horizons(times: Doubles, at_well: Doubles, picks: Doubles) -> Doubles:
    """Move a well's times to other traces, given its horizons and theirs, (traces, horizons).

    A horizon that rises above the one before it is taken to end against it.
    """
    order = np.argsort(at_well)
    moves = np.maximum.accumulate(picks[:, order], axis=1) - at_well[order]
    return np.array([times + np.interp(times, at_well[order], move) for move in moves])
