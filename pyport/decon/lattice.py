"""Time-and-space adaptive lattice deconvolution (Riley 1973; Huang et al. 1980, section 2.2)."""

import math
from typing import NamedTuple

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
from pyport._lanes import empty_tile, fill_tile, new_tile
from pyport._simd import LANES, load, store, where_less
from pyport.arrays import Doubles, Floats
from pyport.blocks import is_dask, tracewise
from pyport.decon.burg import noisy_stage_powers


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
    white_noise: float = 0.0,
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
    white_noise
        As in ``burg_filter``, as a percentage of the power in the filter's memory.

    Examples
    --------
    >>> tone = np.sin(0.5 * np.arange(500))
    >>> bool(abs(lattice_deconvolution(tone, 0.004, 0.016)[100:]).max() < 0.01)
    True
    """
    require_between("relaxation_traces", relaxation_traces, 0.0)
    if relaxation_traces and is_dask(traces):
        raise ValueError("relaxation_traces couples the traces, so they cannot be a Dask array")
    return _deconvolve(
        traces, dt, length, relaxation_time, relaxation_traces, gap, stride, warm_up, white_noise
    )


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
    white_noise: float,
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
    lattice = Lattice(
        stride=int(stride),
        idle=idle,
        decay=math.exp(-dt * stride / relaxation_time),
        coupling=math.exp(-1.0 / relaxation_traces) if relaxation_traces else 0.0,
        fixed=order,
    )
    cross, power, added = noisy_stage_powers(gate, order, white_noise)
    # Unported: BAFL starts from the sums themselves.
    means = cross / gate.shape[1], power / gate.shape[1]
    noise = added if white_noise else None
    return lattice.run(rows, *means, np.zeros_like(cross), noise).reshape(data.shape)


class Lattice(NamedTuple):
    """How the lattice adapts.

    Attributes
    ----------
    stride
        Samples in a step. The interleaved series ("phases") share the first one's coefficients.
    idle
        The number of first stages that only delay.
    decay, coupling
        The weights in the running sums of the step before, and of the trace before.
    fixed
        The number of first steps that keep the starting coefficients.
    skipped
        The number of first samples that are copied unfiltered.
    carried
        Whether a phase starts from the state in which the one before it ended.
    """

    stride: int
    idle: int
    decay: float
    coupling: float = 0.0
    fixed: int = 0
    skipped: int = 0
    carried: bool = False

    def run(
        self,
        rows: Floats,
        cross: Doubles,
        power: Doubles,
        state: Doubles,
        noise: Doubles | None = None,
    ) -> Floats:
        """Filter (traces, samples), from (traces, stages) of running sums and backward errors.

        ``noise`` is what ``noisy_stage_powers`` adds to the sums.
        """
        result = np.empty(rows.shape, rows.dtype)
        # Unported: BAFL has no white noise.
        noise = np.zeros((2, 0, 0)) if noise is None else noise
        _filter_rows(self, rows, cross, power, state, noise, result)
        return result


@kernel
def _filter_rows(
    lattice: Lattice,
    rows: Floats,
    cross: Doubles,
    power: Doubles,
    state: Doubles,
    noise: Doubles,
    result: Floats,
) -> None:
    """A stage needs only the one before it, so each runs down the whole trace in turn."""
    stages, tile = cross.shape[1], new_tile(rows.shape[1])
    forward = tile[lattice.skipped :]
    backward = new_tile(len(forward))
    coefficients = new_tile(len(range(0, len(forward), lattice.stride)))
    starts = new_tile(stages), new_tile(stages), new_tile(stages)
    # Unported: BAFL has no white noise.
    added, level = (
        (new_tile(stages), new_tile(stages)),
        new_tile(len(coefficients) if noise.size else 0),
    )
    # Unported: BAFL gives the trace before no weight.
    neighbours = np.zeros((stages, len(coefficients) if lattice.coupling else 0, 2))
    for first in range(0, len(rows), LANES):
        fill_tile(tile, rows, first)
        for kind, values in enumerate((cross, power, state)):
            fill_tile(starts[kind], values, first)
        for i in range(len(forward)):
            store(backward, i, load(forward, i))
        # Unported: BAFL has no white noise.
        if noise.size:
            fill_tile(added[0], noise[0], first)
            fill_tile(added[1], noise[1], first)
            _running_power(lattice, forward, starts[1], level)
        for stage in range(stages):
            if stage < lattice.idle:
                coefficients[:] = 0.0
            else:
                # Unported: BAFL has no white noise.
                shares = (added[0][stage], added[1][stage], level)
                _adapt(
                    lattice,
                    forward,
                    backward,
                    starts,
                    shares,
                    stage,
                    neighbours[stage],
                    coefficients,
                )
            _apply(lattice, forward, backward, starts[2][stage], coefficients)
        empty_tile(tile, result, first)


@kernel
def _running_power(lattice: Lattice, trace: Doubles, starts: Doubles, level: Doubles) -> None:
    """Fill ``level`` with the input's power at each step, weighted as the stages' sums are."""
    power = load(starts, 0)
    for step in range(len(level)):
        value = load(trace, step * lattice.stride)
        if step >= lattice.fixed:
            power = value * value * (2.0 - 2.0 * lattice.decay) + power * lattice.decay
        store(level, step, power)


@kernel
def _adapt(
    lattice: Lattice,
    forward: Doubles,
    backward: Doubles,
    starts: tuple[Doubles, Doubles, Doubles],
    noise: tuple[Doubles, Doubles, Doubles],
    stage: int,
    neighbours: Doubles,
    coefficients: Doubles,
) -> None:
    """Find a stage's coefficient at every step (eq. 2-9).

    ``neighbours`` carries the sums over earlier traces from one tile to the next. ``noise`` holds
    the shares of the running power to add to the two sums, and that power, which is empty for none.
    """
    cross, power, early = load(starts[0], stage), load(starts[1], stage), load(starts[2], stage)
    gain, sums = 1.0 - lattice.decay, new_tile(2)
    for step in range(len(coefficients)):
        late = load(forward, step * lattice.stride)
        adapting = step >= lattice.fixed
        if adapting:
            cross = late * early * gain + cross * lattice.decay
            power = (late * late + early * early) * gain + power * lattice.decay
        product, square = cross, power
        # Unported: BAFL has no white noise.
        if len(noise[2]):
            level = load(noise[2], step)
            product, square = cross + load(noise[0], 0) * level, power + load(noise[1], 0) * level
        # Unported: BAFL gives the trace before no weight.
        if adapting and lattice.coupling:
            store(sums, 0, product)
            store(sums, 1, square)
            for lane in range(LANES):
                for kind in range(2):
                    sums[kind, lane] += lattice.coupling * neighbours[step, kind]
                    neighbours[step, kind] = sums[kind, lane]
            product, square = load(sums, 0), load(sums, 1)
        store(coefficients, step, where_less(0.0, square, -2.0 * product / square, 0.0))
        early = load(backward, step * lattice.stride)


@kernel
def _apply(
    lattice: Lattice, forward: Doubles, backward: Doubles, state: Doubles, coefficients: Doubles
) -> None:
    """Turn the errors that enter a stage into those that leave it (eq. 2-6)."""
    early = load(state, 0)
    for phase in range(lattice.stride):
        if not lattice.carried:
            early = load(state, 0)
        for step, i in enumerate(range(phase, len(forward), lattice.stride)):
            late, coefficient, incoming = (
                load(forward, i),
                load(coefficients, step),
                load(backward, i),
            )
            store(forward, i, late + coefficient * early)
            store(backward, i, early + coefficient * late)
            early = incoming
