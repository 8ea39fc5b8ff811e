"""Cooke's iteration: boundaries a sample at a time, then the rest, with a search for damping."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pyport.arrays import Doubles
from pyport.inversion.listing import (
    CORNERS,
    HIGH_GAIN,
    PHASE,
    Setup,
    State,
    Whole,
    by_boundary,
    rms_error,
    sensitivity,
    synthetic,
)

Ending = Literal["fitted", "settled"] | None

LARGEST_CORRECTION = 5000.0
GRADIENT_LIMITS = (0.1, 500.0)
_LARGEST_CORNER_STEP, _LEAST_HIGH_GAIN = 2.0, 0.01
_FLAT_ERRORS, _NARROW_DAMPINGS, _REFINEMENTS = 1.05, 3.0, 8


@dataclass(frozen=True)
class Step:
    """A state, its rms error, whether boundaries are still to move, and why the run ends here."""

    state: State
    error: float
    placing: bool
    ending: Ending = None


def first_step(setup: Setup, state: State, *, placing: bool = True) -> Step:
    """Move unknowns off zero, where a relative difference fails, and find the error."""
    layers, shape = state.layers.copy(), state.shape.copy()
    if "gradient" in setup.solve:
        layers[1, 1:] = layers[1, 1:].clip(*GRADIENT_LIMITS)
    if "phase" in setup.solve and shape[PHASE] == 0:
        shape[PHASE] = 0.1
    state = replace(state, layers=layers, shape=shape)
    return Step(state, rms_error(setup, state), placing)


def steps(setup: Setup, step: Step, most: int) -> Iterator[Step]:
    """Yield each iteration after ``step``, up to the end or ``most`` of them."""
    for _ in range(most):
        step = iterate(setup, step)
        yield step
        if step.ending:
            return


def iterate(setup: Setup, step: Step) -> Step:
    """Go once round Cooke's figure 1 (ITERAT)."""
    state, trace = step.state, synthetic(setup, step.state)
    if step.placing:
        rows = by_boundary(trace, state.bases[:-1], setup.doublet, setup.doublet_delay)
    else:
        rows = sensitivity(setup, state)
    normal, pull = normal_equations(rows, setup.trace - trace)
    best, strengths = step, normal.diagonal()
    if (total := strengths.sum()) > 1e-30:
        weakest = strengths[strengths > 1e-20 * total].min()
        best = search(setup, step, normal, pull, (total, 1e-6 * weakest))
    fitted, settled = (1e-6, 1e-8) if "wavelet" in setup.solve else (1e-4, 1e-5)
    gain = step.error - best.error
    ending: Ending = "settled" if gain <= settled and not step.placing else None
    ending = "fitted" if best.error <= fitted else ending
    return Step(best.state, best.error, step.placing and gain > 0, ending)


def normal_equations(rows: Doubles, difference: Doubles) -> tuple[Doubles, Doubles]:
    """Return both sides of eq. 9 (TIMU)."""
    return rows @ rows.T, rows @ difference


def damped_solution(normal: Doubles, pull: Doubles, damping: float) -> Doubles:
    """Return the corrections of eq. 11."""
    # Equal diagonals keep pivoting from being misled by the unknowns' units.
    units = 1.0 / np.sqrt(normal.diagonal() + damping)
    matrix = (normal + damping * np.eye(len(pull))) * np.outer(units, units)
    return np.asarray(units * np.linalg.solve(matrix, units * pull))


def attempt(setup: Setup, step: Step, normal: Doubles, pull: Doubles, damping: float) -> Step:
    """Return where one damping leads (EERMS)."""
    state = corrected(setup, step, damped_solution(normal, pull, damping))
    return Step(state, rms_error(setup, state), step.placing)


def search(
    setup: Setup, step: Step, normal: Doubles, pull: Doubles, span: tuple[float, float]
) -> Step:
    """Return the best of ``step`` and of attempts with dampings down ``span`` (SEARCH)."""
    tried = [step]

    def point(damping: float) -> tuple[float, float]:
        tried.append(attempt(setup, step, normal, pull, damping))
        return damping, tried[-1].error

    window = [point(damping) for damping in np.geomspace(*span, 4)]
    for _ in range(_REFINEMENTS):
        dampings, errors = zip(*window, strict=True)
        if max(errors) <= _FLAT_ERRORS * min(errors):
            break
        if dampings[0] < _NARROW_DAMPINGS * dampings[-1]:
            break
        window = window[:3] if errors.index(min(errors)) < 2 else window[1:]
        # The new value goes between the middle one and the better of its neighbours.
        place = 1 if window[0][1] <= window[2][1] else 2
        window.insert(place, point(math.sqrt(window[place - 1][0] * window[place][0])))
    return min(tried, key=lambda each: each.error)


def corrected(setup: Setup, step: Step, corrections: Doubles) -> State:
    """Apply corrections within Cooke's limits (APCORR)."""
    state = step.state
    if step.placing:
        bases = moved(state.bases, corrections, state.pulls, setup.trip)
        return replace(state, bases=bases, pulls=corrections)
    places = setup.shape_unknowns
    count, changes = len(corrections) - len(places), np.zeros(len(state.shape))
    changes[places] = corrections[count:]
    if "wavelet" in setup.solve:
        shape = reshaped(state.shape, changes, setup.band)
    else:
        shape = state.shape + changes
    return replace(state, layers=adjusted(state.layers, corrections[:count]), shape=shape)


def moved(bases: Whole, pulls: Doubles, last_pulls: Doubles, trip: float) -> Whole:
    """Move each boundary a sample if it is pulled hard enough and has room (DIFADB)."""
    # A boundary turns back only for a stronger pull than the one that brought it.
    needed = np.maximum(trip, np.abs(last_pulls) * (pulls * last_pulls < 0))
    edges = np.append(0, bases)
    for edge in np.flatnonzero(np.abs(pulls) > needed) + 1:
        target = edges[edge] + (1 if pulls[edge - 1] > 0 else -1)
        if edges[edge - 1] < target < edges[edge + 1]:
            edges[edge] = target
    return edges[1:]


def adjusted(layers: Doubles, corrections: Doubles) -> Doubles:
    """Correct the later layers' impedances, and their gradients if more are given (DIFADI)."""
    changes = corrections.clip(-LARGEST_CORRECTION, LARGEST_CORRECTION)
    changes, result = changes.reshape(-1, layers.shape[1] - 1), layers.copy()
    result[: len(changes), 1:] += changes
    if len(changes) > 1:
        result[1, 1:] = result[1, 1:].clip(*GRADIENT_LIMITS)
    return result


def reshaped(shape: Doubles, changes: Doubles, band: tuple[float, float]) -> Doubles:
    """Correct a wavelet, keeping its corners in order and inside ``band`` (DIFADW)."""
    result = shape + changes
    result[CORNERS] = shape[CORNERS] + changes[CORNERS].clip(
        -_LARGEST_CORNER_STEP, _LARGEST_CORNER_STEP
    )
    result[0], result[3] = max(result[0], band[0]), min(result[3], band[1])
    for corner in (1, 2, 3):
        if result[corner] <= result[corner - 1]:
            result[corner] = result[corner - 1] + 1.0
    result[HIGH_GAIN] = max(result[HIGH_GAIN], _LEAST_HIGH_GAIN)
    return result
