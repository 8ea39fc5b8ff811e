"""Whether a filter has kept the band in which traces had their energy."""

# Unported module: no listing has this.

import numpy as np

from pyport.arrays import Floats

# The band changes with time, so traces are judged in up to this many parts of these many samples.
_PARTS, _FEWEST_SAMPLES = 4, 64
# A part's band leaves out this share of its energy on either side.
_TAILS = 0.1
# Whitening leaves that band as strong as any other. It is lost at this share of their power.
_LOST = 0.1


def lost_band(before: Floats, after: Floats, dt: float) -> tuple[float, float] | None:
    """Return the input's band in hertz, if the output is faint there in half of the record or more.

    Both are (traces, samples).
    """
    parts = min(_PARTS, before.shape[1] // _FEWEST_SAMPLES)
    size = before.shape[1] // max(parts, 1)
    judged, lost = 0, []
    for first in range(0, parts * size, size):
        old, new = (_power(each[:, first : first + size]) for each in (before, after))
        if not (old.any() and new.any()):
            continue
        low, high = np.searchsorted(np.cumsum(old) / old.sum(), [_TAILS, 1 - _TAILS])
        judged += 1
        inside = new[low : high + 1]
        is_faint = inside.mean() < _LOST * np.average(new, weights=new)
        # A band of a few lines is hum or ringing, which a filter should remove.
        if high - low > 4 and is_faint and inside.sum() < 0.5 * new.sum():
            lost.append((low, high))
    if not lost or 2 * len(lost) < judged:
        return None
    lowest, highest = np.median(lost, axis=0) / (size * dt)
    return float(lowest), float(highest)


def _power(traces: Floats) -> Floats:
    """Return the mean spectrum, in which each trace counts alike, smoothed over a few lines."""
    rows = traces.astype(np.float64) - traces.mean(axis=1, keepdims=True, dtype=np.float64)
    peaks = np.abs(rows).max(axis=1, keepdims=True)
    rows *= np.hanning(rows.shape[1]) / np.where(peaks > 0, peaks, 1.0)
    power = np.square(np.abs(np.fft.rfft(rows))).sum(axis=0)
    return np.asarray(np.convolve(power, np.ones(3), "same"))
