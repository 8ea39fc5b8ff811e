"""The listings' versions of the three adaptive filters, on the library's kernels."""

import math

import numpy as np

from pyport._jit import kernel
from pyport.arrays import Doubles, Floats
from pyport.decon.burg import stage_coefficients, stage_powers
from pyport.decon.entropy import output_moments
from pyport.decon.lattice import Lattice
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
    cross, power = stage_powers(warm, order)
    recent = rows[:, lead - stride :: -stride]
    state = _first_state(recent.T.copy(), stage_coefficients(cross, power).T.copy()).T.copy()
    lattice = Lattice(stride, idle, math.exp(-1 / relaxation), skipped=lead, carried=True)
    return lattice.run(np.ascontiguousarray(rows), cross, power, state).reshape(traces.shape)


def adecon(
    traces: Doubles, points: int, rate: float, distance: int = 1, output: Output = "mean"
) -> Floats:
    """Return ADECON's output: an alternating first filter, and its own running power."""
    last = points + distance - 1
    descent = Descent(last, rate / points, math.exp(-1 / points), False, (1e-5, 1e-4))
    rows = np.ascontiguousarray(traces).reshape(-1, traces.shape[-1])
    power = np.square(rows[:, -last - 1 :][:, :points]).sum(axis=1, keepdims=True)
    power[power < 1e-6] = 0.001
    filters = np.ones((len(rows), points))
    filters[:, ::2] = -1.0
    return descent.run(rows, filters, power, output).reshape(traces.shape)


@kernel
def wllsef(lagged: Doubles, wanted: Doubles, record: int, shortest: int) -> Doubles:
    """Solve Toeplitz equations as WLLSEF does, freezing the predictor once it stops paying.

    Lags beyond the end of ``lagged`` count as zeros.
    """
    predictor, solution = np.zeros(len(wanted)), np.zeros(len(wanted))
    predictor[0], order, error, growing = 1.0, 0, lagged[0], True
    solution[0] = wanted[0] / error
    for size in range(1, len(wanted)):
        predicted = solved = 0.0
        for i in range(max(size + 1 - len(lagged), 0), size):
            predicted += predictor[i] * lagged[size - i]
            solved += solution[i] * lagged[size - i]
        if growing:
            coefficient, order = -predicted / error, size
            for i in range(order // 2 + 1):
                early, late = predictor[i], predictor[order - i]
                predictor[i] = early + coefficient * late
                predictor[order - i] = late + coefficient * early
            error *= 1 - coefficient**2
            growing = size < shortest or coefficient**2 * (record - size) > 1
        step = (wanted[size] - solved) / error
        for i in range(order + 1):
            solution[size - i] += step * predictor[i]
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
    rows = np.ascontiguousarray(np.atleast_2d(centred(traces)))
    if taper:
        ramp = np.arange(1, taper + 1) / (taper + 1)
        rows[:, :taper] *= ramp
        rows[:, ::-1][:, :taper] *= ramp
    lagged = autocorrelate_traces(rows, len(start))
    pooled = (1 / lagged[:, 0]) @ lagged
    pooled[0] *= zero_lag
    edge, weights = max(len(start) // 10, 1), np.ones(len(start))
    for point in range(edge):
        for end in (point, -1 - point):
            weights[end] *= math.sin(1.57 * (point + 1) / edge)
    operator = start
    for _ in range(iterations):
        operator = _improved(rows, operator, pooled, weights, shortest)
    energy, fourth, _ = output_moments(rows, operator)
    return operator, float(fourth.sum() / energy.sum() ** 2)


@kernel
def _improved(
    rows: Doubles, operator: Doubles, pooled: Doubles, weights: Doubles, shortest: int
) -> Doubles:
    """Make one of WVINV's iterations."""
    _, fourth, cubed = output_moments(rows, operator)
    wanted = np.zeros(len(operator))
    for row in range(len(rows)):
        for point in range(len(wanted)):
            wanted[point] += weights[point] * cubed[row, point] / fourth[row]
    solution = wllsef(pooled, wanted, 8 * rows.shape[1], shortest)
    return solution / float(np.abs(solution).max())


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


@kernel
def _first_state(recent: Doubles, coefficients: Doubles) -> Doubles:
    """Return BAFL's first backward errors, whose filter reuses points it has just updated.

    All three arrays are (stages, traces).
    """
    state, operator = recent.copy(), np.ones(len(recent))
    for trace in range(recent.shape[1]):
        for stage in range(1, len(operator)):
            operator[stage] = coefficients[stage, trace]
            for point in range(1, stage + 1):
                operator[point] += coefficients[stage, trace] * operator[stage - point]
            state[stage, trace] = 0.0
            for point in range(stage + 1):
                state[stage, trace] += operator[point] * recent[stage - point, trace]
    return state
