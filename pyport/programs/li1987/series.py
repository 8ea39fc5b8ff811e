"""Series at 1 ms, as both programs scale, shift and write them."""

import numpy as np

from pyport.arrays import Doubles, Floats
from pyport.programs.vax import listed

INTERVAL = 0.001


def unit_peak(series: Floats) -> Doubles:
    """Scale each series to a largest magnitude of 1, leaving a dead one dead (FACTOR)."""
    peak = np.abs(series).max(axis=-1, keepdims=True)
    return np.asarray(series / np.where(peak > 0, peak, 1.0), np.float64)


def unit_energy(series: Doubles) -> Doubles:
    """Scale a live series to unit energy (NORMAL)."""
    return series / float(np.linalg.norm(series))


def moved(series: Doubles, delay: int, samples: int) -> Doubles:
    """Delay a series by whole samples, and cut or pad it to ``samples`` (MOVE)."""
    return np.pad(series, (max(delay, 0), samples + abs(delay)))[max(-delay, 0) :][:samples]


def columns(series: Doubles, first: int = 0) -> str:
    """Return lines of time and value, starting at sample number ``first`` (OUTPUT)."""
    samples = enumerate(series.tolist(), first)
    return "".join(listed(INTERVAL * sample, value) for sample, value in samples)
