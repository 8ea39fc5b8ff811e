"""Burg's prediction-error deconvolution."""

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_traces, lag_in_samples, window_slice
from pyport._jit import summing_kernel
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
    cross, power = np.empty((2, len(rows), order))
    _stage_powers(np.ascontiguousarray(rows), cross, power)
    return cross, power


def stage_coefficients(cross: Doubles, power: Doubles) -> Doubles:
    """Return the lattice coefficients of eq. 2-8, and zero where there is no power."""
    return np.divide(-2.0 * cross, power, out=np.zeros_like(power), where=power > 0)


def _design(data: Floats, dt: float, length: float, window: tuple[float, float] | None) -> Doubles:
    gate = data[..., window_slice("window", window, dt, data.shape[-1])]
    order = lag_in_samples("length", length, dt, gate.shape[-1])
    powers = stage_powers(gate.reshape(-1, gate.shape[-1]), order)
    return step_up(stage_coefficients(*powers)).reshape(*data.shape[:-1], order + 1)


@summing_kernel
def _stage_powers(rows: Floats, cross: Doubles, power: Doubles) -> None:
    samples = rows.shape[1]
    forward, backward = np.empty(samples), np.empty(samples)
    for row in range(len(rows)):
        copy_into(forward, rows[row])
        copy_into(backward, rows[row])
        for stage in range(cross.shape[1]):
            ahead = forward[stage + 1 :]
            products = squares = 0.0
            for i in range(len(ahead)):
                products += ahead[i] * backward[i]
                squares += ahead[i] ** 2 + backward[i] ** 2
            cross[row, stage], power[row, stage] = products, squares
            coefficient = -2.0 * products / squares if squares > 0.0 else 0.0
            for i in range(len(ahead)):
                early, late = backward[i], ahead[i]
                ahead[i] = late + coefficient * early
                backward[i] = early + coefficient * late
