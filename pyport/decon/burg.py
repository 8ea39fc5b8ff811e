"""Burg's prediction-error deconvolution."""

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_traces, lag_in_samples, require_between, window_slice
from pyport._jit import summing_kernel
from pyport._lanes import new_series
from pyport._simd import LANES, load, spread, store, total
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise
from pyport.filtering import copy_into, filter_traces
from pyport.polynomials import step_up


@tracewise
def burg_filter(
    traces: ArrayLike,
    dt: float,
    length: float,
    *,
    window: tuple[float, float] | None = None,
    white_noise: float = 0.0,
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
    white_noise
        Design as if the trace had this percentage of its power in white noise too. The paper has
        none; on field data 0.1 keeps the filter from raising an empty part of the spectrum.

    Returns
    -------
    Shape (..., round(length / dt) + 1), starting with 1. A dead trace gets a unit spike.

    Examples
    --------
    >>> burg_filter(0.5 ** np.arange(50), 0.004, 0.004).round(2).tolist()
    [1.0, -0.8]
    """
    return _design(as_traces(traces), dt, length, window, white_noise)


@tracewise
def burg_deconvolution(
    traces: ArrayLike,
    dt: float,
    length: float,
    *,
    window: tuple[float, float] | None = None,
    white_noise: float = 0.0,
) -> Floats:
    """Apply to each trace its own ``burg_filter``, without rescaling."""
    data = as_traces(traces)
    return filter_traces(data, _design(data, dt, length, window, white_noise))


def stage_powers(rows: Floats, order: int) -> tuple[Doubles, Doubles]:
    """Return each stage's summed cross-power and power (eq. 2-8), as (traces, order)."""
    cross, power, _ = noisy_stage_powers(rows, order, 0.0)
    return cross, power


def noisy_stage_powers(
    rows: Floats, order: int, white_noise: float
) -> tuple[Doubles, Doubles, Doubles]:
    """Return the sums of ``stage_powers``, in a lattice that expects a percentage of white noise.

    The third array, (2, traces, order), is what that noise would add to each sum, as a share of the
    first stage's power.
    """
    require_between("white_noise", white_noise, 0.0)
    cross, power = np.empty((len(rows), order)), np.empty((len(rows), order))
    added = np.zeros((2, len(rows), order))
    _stage_powers(np.ascontiguousarray(rows), white_noise / 100, cross, power, added)
    return cross, power, added


def stage_coefficients(cross: Doubles, power: Doubles) -> Doubles:
    """Return the lattice coefficients of eq. 2-8, and zero where there is no power."""
    return np.divide(-2.0 * cross, power, out=np.zeros(power.shape), where=power > 0)


def _design(
    data: Floats, dt: float, length: float, window: tuple[float, float] | None, white_noise: float
) -> Doubles:
    gate = data[..., window_slice("window", window, dt, data.shape[-1])]
    order = lag_in_samples("length", length, dt, gate.shape[-1])
    cross, power, added = noisy_stage_powers(gate.reshape(-1, gate.shape[-1]), order, white_noise)
    # Unported: DECON has no white noise.
    if white_noise:
        cross, power = np.array([cross, power]) + added * power[:, :1]
    return step_up(stage_coefficients(cross, power)).reshape(*data.shape[:-1], order + 1)


@summing_kernel
def _stage_powers(
    rows: Floats, noise: float, cross: Doubles, power: Doubles, added: Doubles
) -> None:
    """Each stage's sums share a loop with the update by the stage before it."""
    samples = rows.shape[1]
    # The errors are held so that each meets the other at the same index, and zeros follow them.
    size = samples + LANES + 1
    forward, backward, paired = new_series(size), new_series(size), new_series(size)
    # Unported: only the white noise passes through this filter.
    operator = np.zeros(cross.shape[1] + 1)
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
            # Unported: DECON has no white noise.
            if noise:
                added[:, row, stage] = _through_stage(operator, stage, coefficient, noise)
                product += added[0, row, stage] * power[row, 0]
                square += added[1, row, stage] * power[row, 0]
            coefficient = -2.0 * product / square if square > 0.0 else 0.0


@summing_kernel
def _through_stage(
    operator: Doubles, stage: int, coefficient: float, noise: float
) -> tuple[float, float]:
    """Step the filter up to ``stage``, and return the cross-power and power of noise through it.

    The backward filter is the forward one reversed and a sample late.
    """
    operator[0], operator[stage + 1] = 1.0, 0.0
    for i in range((stage + 2) // 2 if stage else 0):
        early, late = operator[i], operator[stage - i]
        operator[i], operator[stage - i] = early + coefficient * late, late + coefficient * early
    product = square = 0.0
    for i in range(stage + 1):
        product += operator[i] * operator[stage + 1 - i]
        square += operator[i] * operator[i]
    return noise * product / 2, noise * square
