"""Time-and-space adaptive lattice deconvolution (Riley 1973; Huang et al. 1980, section 2.2)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import (
    as_traces,
    lag_in_samples,
    require_between,
    require_count,
    require_positive,
    window_slice,
)
from pyport._jit import kernel
from pyport._lanes import by_lanes
from pyport.arrays import Doubles, Floats
from pyport.blocks import is_dask, tracewise
from pyport.decon.burg import stage_coefficients, stage_powers


def lattice_deconvolution(
    traces: ArrayLike,
    dt: float,
    length: float,
    relaxation_time: float = 0.16,
    *,
    relaxation_traces: float = 0.0,
    gap: float | None = None,
    stride: int = 1,
    warm_up: tuple[float, float] | None = None,
) -> Floats:
    """Whiten traces with a Burg filter that is redesigned at every sample (BAFL; eq. 2-9).

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds.
    length
        The filter's last lag in seconds.
    relaxation_time
        The time in seconds over which the weight of past samples falls to 1/e.
    relaxation_traces
        The same for the preceding traces, in storage order. With 0 each trace stands alone;
        otherwise the whole line must come in one call, and not as a Dask array.
    gap
        The first lag in seconds. The default, one stride, spikes the wavelet.
    stride
        Samples between filter points. The filter whitens up to Nyquist over ``stride``.
    warm_up
        The window, in seconds from the first sample, whose mean powers start the filter.
        The default is the whole trace.

    Examples
    --------
    >>> tone = np.sin(0.5 * np.arange(500))
    >>> bool(abs(lattice_deconvolution(tone, 0.004, 0.016)[100:]).max() < 0.01)
    True
    """
    require_between("relaxation_traces", relaxation_traces, 0.0)
    if relaxation_traces and is_dask(traces):
        raise ValueError("relaxation_traces couples the traces, so they cannot be a Dask array")
    return _deconvolve(traces, dt, length, relaxation_time, relaxation_traces, gap, stride, warm_up)


@tracewise
def _deconvolve(
    traces: ArrayLike,
    dt: float,
    length: float,
    relaxation_time: float,
    relaxation_traces: float,
    gap: float | None,
    stride: int,
    warm_up: tuple[float, float] | None,
) -> Floats:
    data = as_traces(traces)
    rows = data.reshape(-1, data.shape[-1])
    require_count("stride", stride)
    require_positive(relaxation_time=relaxation_time)
    gate = rows[:, window_slice("warm_up", warm_up, dt, rows.shape[1])][:, ::stride]
    order = lag_in_samples("length", length, dt * stride, gate.shape[1])
    idle = 0 if gap is None else lag_in_samples("gap", gap, dt * stride, rows.shape[1]) - 1
    if idle >= order:
        raise ValueError(f"gap of {gap:g} s must not exceed length of {length:g} s")
    decay = math.exp(-dt * stride / relaxation_time)
    spread = math.exp(-1.0 / relaxation_traces) if relaxation_traces else 0.0
    steps = len(range(order * stride, rows.shape[1], stride))
    neighbours = np.zeros((steps, order, 2))

    def process(tile: Doubles, chosen: slice) -> Doubles:
        cross, power = (
            np.ascontiguousarray(sums.T) / gate.shape[1]
            for sums in stage_powers(gate[chosen], order)
        )
        start = np.repeat(stage_coefficients(cross, power)[None], order, axis=0)
        history = np.empty((steps if stride > 1 else 1, *cross.shape))
        for phase in range(stride):
            series, backward = np.ascontiguousarray(tile[phase::stride]), np.zeros_like(cross)
            replay(series[:order], backward, start, idle)
            if phase == 0:
                rest = series[order:]
                adapt(rest, backward, cross, power, history, idle, decay, spread, neighbours)
            else:
                replay(series[order:], backward, history, idle)
            tile[phase::stride] = series
        return tile

    return by_lanes(process, data)


@kernel
def adapt(
    series: Doubles,
    backward: Doubles,
    cross: Doubles,
    power: Doubles,
    history: Doubles,
    idle: int,
    decay: float,
    spread: float,
    neighbours: Doubles,
) -> None:
    """Filter (steps, lanes) in place, updating the (stages, lanes) state at every step.

    The first ``idle`` stages only delay. ``history`` keeps the coefficients of as many steps as
    it has room for. ``neighbours`` carries the spatial sums from one tile to the next.
    """
    stages, lanes = backward.shape
    gain = 1.0 - decay
    incoming = np.empty(lanes)
    for step in range(len(series)):
        slot = step % len(history)
        _enter(series[step], incoming, backward, idle)
        for stage in range(idle, stages):
            for lane in range(lanes):
                late, early = series[step, lane], backward[stage, lane]
                square = (late**2 + early**2) * gain + power[stage, lane] * decay
                product = late * early * gain + cross[stage, lane] * decay
                power[stage, lane], cross[stage, lane] = square, product
                history[slot, stage, lane] = -2.0 * product / square if square > 0.0 else 0.0
            if spread > 0.0:
                product, square = neighbours[step, stage, 0], neighbours[step, stage, 1]
                for lane in range(lanes):
                    product = cross[stage, lane] + spread * product
                    square = power[stage, lane] + spread * square
                    history[slot, stage, lane] = -2.0 * product / square if square > 0.0 else 0.0
                neighbours[step, stage, 0], neighbours[step, stage, 1] = product, square
            for lane in range(lanes):
                series[step, lane], backward[stage, lane], incoming[lane] = _stage(
                    series[step, lane],
                    backward[stage, lane],
                    incoming[lane],
                    history[slot, stage, lane],
                )


@kernel
def replay(series: Doubles, backward: Doubles, history: Doubles, idle: int) -> None:
    """Filter (steps, lanes) in place with the given (steps, stages, lanes) coefficients."""
    stages, lanes = backward.shape
    incoming = np.empty(lanes)
    for step in range(len(series)):
        _enter(series[step], incoming, backward, idle)
        for stage in range(idle, stages):
            for lane in range(lanes):
                series[step, lane], backward[stage, lane], incoming[lane] = _stage(
                    series[step, lane],
                    backward[stage, lane],
                    incoming[lane],
                    history[step, stage, lane],
                )


@kernel
def _enter(sample: Doubles, incoming: Doubles, backward: Doubles, idle: int) -> None:
    for lane in range(len(sample)):
        incoming[lane] = sample[lane]
    for stage in range(idle):
        for lane in range(len(sample)):
            backward[stage, lane], incoming[lane] = incoming[lane], backward[stage, lane]


@kernel
def _stage(
    forward: float, held: float, incoming: float, coefficient: float
) -> tuple[float, float, float]:
    """Return the next forward error, the error to hold, and the next backward error (eq. 2-6)."""
    return forward + coefficient * held, incoming, held + coefficient * forward
