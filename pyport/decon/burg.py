"""Burg's prediction-error deconvolution."""

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_traces, lag_in_samples, window_slice
from pyport._jit import summing_kernel
from pyport._lanes import new_series
from pyport._simd import LANES, load, spread, store, total
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise
from pyport.filtering import copy_into, filter_traces
from pyport.polynomials import step_up


@tracewise
def burg_filter(
    traces: ArrayLike, dt: float, length: float, *, window: tuple[float, float] | None = None
) -> Doubles:
    """Design a minimum-phase prediction-error filter for each trace (DECON; eqs. 2-1 to 2-8).

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds.
    length
        The filter's last lag in seconds.
    window
        The design window in seconds from the first sample. The default is the whole trace.

    Returns
    -------
    Shape (..., round(length / dt) + 1), starting with 1. A dead trace gets a unit spike.

    Examples
    --------
    >>> burg_filter(0.5 ** np.arange(50), 0.004, 0.004).round(2).tolist()
    [1.0, -0.8]
    """
    return _design(as_traces(traces), dt, length, window)


@tracewise
def burg_deconvolution(
    traces: ArrayLike, dt: float, length: float, *, window: tuple[float, float] | None = None
) -> Floats:
    """Apply to each trace its own ``burg_filter``, without rescaling."""
    data = as_traces(traces)
    return filter_traces(data, _design(data, dt, length, window))


def stage_powers(rows: Floats, order: int) -> tuple[Doubles, Doubles]:
    """Return each stage's summed cross-power and power (eq. 2-8), as (traces, order)."""
    cross, power = np.empty((len(rows), order)), np.empty((len(rows), order))
    _stage_powers(np.ascontiguousarray(rows), cross, power)
    return cross, power


def stage_coefficients(cross: Doubles, power: Doubles) -> Doubles:
    """Return the lattice coefficients of eq. 2-8, and zero where there is no power."""
    return np.divide(-2.0 * cross, power, out=np.zeros(power.shape), where=power > 0)


def _design(data: Floats, dt: float, length: float, window: tuple[float, float] | None) -> Doubles:
    gate = data[..., window_slice("window", window, dt, data.shape[-1])]
    order = lag_in_samples("length", length, dt, gate.shape[-1])
    powers = stage_powers(gate.reshape(-1, gate.shape[-1]), order)
    return step_up(stage_coefficients(*powers)).reshape(*data.shape[:-1], order + 1)


@summing_kernel
def _stage_powers(rows: Floats, cross: Doubles, power: Doubles) -> None:
    """Each stage's sums share a loop with the update by the stage before it."""
    samples = rows.shape[1]
    # The errors are held so that each meets the other at the same index, and zeros follow them.
    size = samples + LANES + 1
    forward, backward, paired = new_series(size), new_series(size), new_series(size)
    for row in range(len(rows)):
        copy_into(forward, rows[row])
        copy_into(backward, rows[row])
        paired[:samples] = 1.0
        forward[samples:] = backward[samples:] = coefficient = 0.0
        for stage in range(cross.shape[1]):
            pairs = max(samples - stage - 1, 0)
            paired[pairs] = 0.0
            products = late_squares = early_squares = spread(0.0)
            for i in range(0, pairs + 1, LANES):
                late = load(forward, i + 1) + coefficient * load(backward, i + 1)
                early = (load(backward, i) + coefficient * load(forward, i)) * load(paired, i)
                store(forward, i, late)
                store(backward, i, early)
                products = products + late * early
                late_squares, early_squares = (
                    late_squares + late * late,
                    early_squares + early * early,
                )
            product, square = total(products), total(late_squares + early_squares)
            cross[row, stage], power[row, stage] = product, square
            coefficient = -2.0 * product / square if square > 0.0 else 0.0
