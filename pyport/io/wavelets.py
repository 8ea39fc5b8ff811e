"""A signature, pilot or wavelet from a file, at the interval of the traces."""

import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.reading import open_traces


def read_wavelet(path: Path, dt: float) -> tuple[Doubles, int]:
    """Read one trace at the interval ``dt``; return it and the index of its time zero.

    A file with no interval is taken to have ``dt``. Time zero is the first sample unless the
    file starts before 0.
    """
    source = open_traces(path)
    if source.count != 1:
        raise InputError(f"{path} holds {source.count} traces; expected one, as time and amplitude")
    block = source.read(0, 1)
    if bad := block.first_bad_sample():
        raise InputError(f"{path}: {bad}")
    values, step = block.data[0].astype(np.float64), source.dt or dt
    if source.dt is None:
        warnings.warn(f"{path} states no interval in seconds; {dt:g} s is used", stacklevel=2)
    if source.start_time > 0:
        message = f"{path} starts at {source.start_time:g} s; its first sample counts as time zero"
        warnings.warn(message, stacklevel=2)
    before = max(round(-source.start_time / step), 0)
    values = np.pad(values, (0, max(before + 1 - len(values), 0)))
    if abs(step / dt - 1) < 1e-6:
        return values, before
    from scipy.signal import resample_poly  # Slow to import, and seldom needed.

    ratio = Fraction(step / dt).limit_denominator(1000)
    if not 1e-3 <= step / dt <= 1e3:
        raise InputError(f"{path} has an interval of {step:g} s, too far from the traces' {dt:g} s")
    # Zeros in front put time zero on a sample of both grids.
    lead = -before % ratio.denominator
    resampled = resample_poly(np.pad(values, (lead, 0)), ratio.numerator, ratio.denominator)
    return np.asarray(resampled), int((before + lead) * ratio)
