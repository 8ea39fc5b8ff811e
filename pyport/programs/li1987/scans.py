"""AIRGUN's two scans, which stop at the first acceptable trial rather than the best."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import toeplitz

from pyport.arrays import Doubles
from pyport.marine.rays import MarineModel
from pyport.programs.li1987.composite import SAMPLES, ghost_pair, listed_arrivals, stack, weighted

FAR_ONSETS = np.arange(14, 28)
NEAR_ONSETS = np.arange(184, 190)

_PHASE_STEPS = np.arange(2.0)
_FREQUENCY_STEPS = 0.5 * np.arange(30)
_DAMPING_STEPS = np.arange(15.0)
_LARGEST_ERROR = 2.0


@dataclass(frozen=True)
class Start:
    """Where a scan begins (Hz, degrees and 1/s**2), and the error that ends it."""

    frequency: float
    phase: float
    damping: float
    threshold: float

    def grid(self) -> tuple[Doubles, Doubles, Doubles]:
        """Return the phases, frequencies and dampings, from the outermost loop inwards."""
        return (
            self.phase + _PHASE_STEPS,
            self.frequency + _FREQUENCY_STEPS,
            self.damping + _DAMPING_STEPS,
        )


@dataclass(frozen=True)
class Trial:
    """A pulse, its onset in samples, and its model from that onset on."""

    frequency: float
    phase: float
    damping: float
    onset: int
    model: Doubles


@dataclass(frozen=True)
class Outcome:
    """The accepted trial and its error or, if there is none, the least error."""

    error: float
    trial: Trial | None


def scan_far_field(
    recording: Doubles, instrument: Doubles, depth: float, velocity: float, start: Start
) -> Outcome:
    """Try 900 ghosted pulses at 14 onsets, each to the end of the 85 samples (FARSCN)."""
    return _scan(recording, instrument, ghost_pair(depth, velocity), FAR_ONSETS, start)


def scan_near_trace(
    trace: Doubles, instrument: Doubles, model: MarineModel, start: Start
) -> Outcome:
    """Try the first arrivals of 900 pulses at 6 onsets (NERSCN)."""
    return _scan(trace, instrument, weighted(listed_arrivals(model)), NEAR_ONSETS, start)


def _scan(
    data: Doubles,
    instrument: Doubles,
    arrivals: tuple[ArrayLike, ArrayLike],
    onsets: ArrayLike,
    start: Start,
) -> Outcome:
    grid = start.grid()
    models = toeplitz(instrument, np.zeros(SAMPLES)) @ stack(*arrivals, *grid)
    samples = np.add.outer(onsets, np.arange(SAMPLES))
    inside = (samples < len(data)).astype(np.float64)
    windows = np.take(data, samples, mode="clip") * inside
    # A dead window gives NaN, which fails every test here as it does in the listing.
    with np.errstate(invalid="ignore", divide="ignore"):
        windows /= np.linalg.norm(windows, axis=1, keepdims=True)
        errors = (1 - windows @ models / np.sqrt(inside @ (models * models))).T
    accepted = errors <= start.threshold
    if not accepted.any():
        return Outcome(float(np.fmin.reduce(errors, axis=None, initial=_LARGEST_ERROR)), None)
    pulse, onset = divmod(int(accepted.argmax()), len(samples))
    place = np.unravel_index(pulse, [len(axis) for axis in grid])
    phase, frequency, damping = (float(axis[i]) for axis, i in zip(grid, place, strict=True))
    trial = Trial(frequency, phase, damping, int(samples[onset, 0]), models[:, pulse])
    return Outcome(float(errors[pulse, onset]), trial)
