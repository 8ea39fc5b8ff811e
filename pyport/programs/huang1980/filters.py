"""The listings' versions of the three adaptive filters, on the library's kernels."""

import math

import numpy as np

from pyport._lanes import by_lanes
from pyport.arrays import Doubles, Floats
from pyport.decon.burg import stage_coefficients, stage_powers
from pyport.decon.entropy import output_moments
from pyport.decon.lattice import adapt, replay
from pyport.decon.lms import Descent, Output
from pyport.filtering import autocorrelate_traces
from pyport.programs.huang1980.complex_trace import centred


def bafl(
    traces: Doubles,
    order: int,
    relaxation: float,
    *,
    stride: int = 1,
    idle: int = 0,
    gate: tuple[int, int] = (50, 40),
) -> Floats:
    """Return BAFL's output. ``relaxation`` is in steps, and ``gate`` is (start, points).

    Unlike the library it starts from summed powers and a faulty backward state, leaves the first
    samples unfiltered, and carries the state from the end of one phase to the start of the next.
    """
    rows = traces.reshape(-1, traces.shape[-1])
    warm = rows[:, gate[0] + stride - 1 :: stride][:, : gate[1]]
    lead = order * stride
    decay = math.exp(-1 / relaxation)

    def process(tile: Doubles, chosen: slice) -> Doubles:
        cross, power = (np.ascontiguousarray(sums.T) for sums in stage_powers(warm[chosen], order))
        backward = _first_state(tile[lead - stride :: -stride], stage_coefficients(cross, power))
        history = np.empty((len(tile[lead::stride]) if stride > 1 else 1, *cross.shape))
        for phase in range(stride):
            series = np.ascontiguousarray(tile[lead + phase :: stride])
            if phase == 0:
                adapt(series, backward, cross, power, history, idle, decay, 0.0, history)
            else:
                replay(series, backward, history, idle)
            tile[lead + phase :: stride] = series
        return tile

    return by_lanes(process, traces)


def adecon(
    traces: Doubles, points: int, rate: float, distance: int = 1, output: Output = "mean"
) -> Floats:
    """Return ADECON's output: an alternating first filter, and its own running power."""
    last = points + distance - 1
    descent = Descent(last, rate / points, math.exp(-1 / points), False, (1e-5, 1e-4))

    def process(tile: Doubles, _: slice) -> Doubles:
        power = np.sum(tile[-last - 1 :][:points] ** 2, axis=0)
        power[power < 1e-6] = 0.001
        filters = np.outer(-((-1.0) ** np.arange(points)), np.ones_like(power))
        return descent.run(tile, filters, power, output)

    return by_lanes(process, traces)


def wllsef(lagged: Doubles, wanted: Doubles, record: int, shortest: int) -> Doubles:
    """Solve Toeplitz equations as WLLSEF does, freezing the predictor once it stops paying."""
    lagged = np.pad(lagged, (0, len(wanted)))
    predictor, error, growing = np.ones(1), lagged[0], True
    solution = np.zeros(len(wanted))
    solution[0] = wanted[0] / error
    for size in range(1, len(wanted)):
        behind = lagged[size:0:-1]
        if growing:
            coefficient = -(predictor @ behind) / error
            predictor = np.append(predictor, 0.0)
            predictor = predictor + coefficient * predictor[::-1]
            error *= 1 - coefficient**2
            growing = size < shortest or coefficient**2 * (record - size) > 1
        step = (wanted[size] - solution[:size] @ behind) / error
        solution[size + 1 - len(predictor) : size + 1] += step * predictor[::-1]
    return solution


def wvinv(
    traces: Doubles,
    start: Doubles,
    zero_lag: float,
    iterations: int,
    *,
    taper: int = 0,
    shortest: int = 1,
) -> tuple[Doubles, float]:
    """Return WVINV's filter and norm. Its weights for the traces are not those of eq. 2-23."""
    rows = np.atleast_2d(centred(traces))
    _weight_ends(rows, np.arange(1, taper + 1) / (taper + 1))
    lagged = autocorrelate_traces(rows, len(start))
    pooled = np.sum(lagged / lagged[:, :1], axis=0)
    pooled[0] *= zero_lag
    edge = max(len(start) // 10, 1)
    operator = start
    for _ in range(iterations):
        _, fourth, cubed = output_moments(rows, operator)
        wanted = (1 / fourth) @ cubed
        _weight_ends(wanted, np.sin(1.57 * np.arange(1, edge + 1) / edge))
        operator = wllsef(pooled, wanted, 8 * rows.shape[1], shortest)
        operator /= np.abs(operator).max()
    energy, fourth, _ = output_moments(rows, operator)
    return operator, float(fourth.sum() / energy.sum() ** 2)


def wavelet_estimate(operator: Doubles, zero_lag: float, smoothing: int = 1) -> Doubles:
    """Return WVINV's inverse of its filter, smoothed three times by a box."""
    points = len(operator)
    lagged = autocorrelate_traces(operator, points)
    lagged[0] *= zero_lag
    wanted = np.pad(operator[::-1], (points // 2, points - points // 2))
    inverse = wllsef(lagged, wanted, 4 * points, 2 * points)
    for _ in range(3):
        inverse = np.convolve(inverse, np.ones(smoothing))
    return inverse


def _weight_ends(values: Doubles, ramp: Doubles) -> None:
    values[..., : len(ramp)] *= ramp
    values[..., ::-1][..., : len(ramp)] *= ramp


def _first_state(recent: Doubles, coefficients: Doubles) -> Doubles:
    """Return BAFL's first backward errors, whose filter reuses points it has just updated."""
    operator = np.ones_like(coefficients)
    state = recent.copy()
    for stage in range(1, len(coefficients)):
        operator[stage] = coefficients[stage]
        for point in range(1, stage + 1):
            operator[point] += coefficients[stage] * operator[stage - point]
        state[stage] = np.sum(operator[: stage + 1] * recent[stage::-1], axis=0)
    return state
