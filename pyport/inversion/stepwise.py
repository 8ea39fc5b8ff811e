"""Cooke's own solver, for comparison with the default one."""

from collections.abc import Collection

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from pyport._checks import as_series, require_count, require_positive
from pyport.arrays import Doubles
from pyport.inversion import listing
from pyport.inversion._objective import Objective, Prior
from pyport.inversion._problem import Problem
from pyport.inversion._unknowns import DEFAULT_SOLVE, LAYER_KINDS, Constraints, Estimate, as_names
from pyport.inversion.iteration import LARGEST_CORRECTION, first_step, steps
from pyport.inversion.model import BlockyModel
from pyport.inversion.record import Record
from pyport.inversion.result import Inversion, ending
from pyport.inversion.source import Trapezoid, spectrum

_UNKNOWNS = (*LAYER_KINDS, "scale", "phase", "wavelet")


def invert_stepwise(
    trace: ArrayLike,
    dt: float,
    wavelet: Trapezoid | ArrayLike,
    guess: BlockyModel,
    *,
    solve: Collection[str] = DEFAULT_SOLVE,
    scale: float = 1.0,
    max_correction: float = LARGEST_CORRECTION,
    max_iterations: int = 100,
    start_time: float = 0.0,
) -> Inversion:
    """Invert a trace as INVER does. ``invert_trace`` takes the same arguments and does better.

    Tops stay on samples and move one sample an iteration. Once they stop, the other unknowns are
    corrected by damped least squares with finite differences (Cooke 1981, eq. 11).

    Parameters
    ----------
    solve
        ``"impedance"``, and any of ``"top"``, ``"gradient"``, ``"scale"``, ``"phase"`` and
        ``"wavelet"``. A wavelet's band cannot widen.
    max_correction
        The most that an impedance changes in one iteration. The default suits g/cm3 times ft/s.
        Gradients that are solved for stay between 1/50,000 and 1/10 of it per sample.

    Examples
    --------
    >>> guess = BlockyModel([0.0, 0.008], [16000.0, 20000.0])
    >>> found = invert_stepwise([0.0, 0.0, 0.2, 0.0], 0.004, [1.0], guess)
    >>> found.model.impedances.round(-2).tolist()
    [16000.0, 24000.0]
    """
    data = as_series(trace, "trace", min_samples=2)
    record = Record.checked(dt, len(data), start_time, wavelet)
    record.require_inside(guess)
    require_positive(max_correction=max_correction)
    require_count("max_iterations", max_iterations)
    constraints = Constraints(as_names(solve), (), {})
    start = Estimate(guess, record.source, record.scale_for(data, scale))
    _require_listed(constraints, start)
    unit = max_correction / LARGEST_CORRECTION
    setup, state = _translated(data, record, start, constraints.solve, unit)
    history = [first_step(setup, state, placing="top" in constraints.solve)]
    if data.any():
        history += steps(setup, history[0], max_iterations)
    found = _estimate(history[-1].state, record, start, unit)
    size = float(np.sqrt(np.mean(setup.trace**2))) or 1.0
    misfits = [step.error / size for step in history]
    converged = history[-1].ending is not None or not data.any()
    problem = Problem(data, record, found, constraints)
    objective = Objective(problem, Prior(found.model.impedances, np.inf))
    return Inversion(
        found.model,
        found.source,
        found.scale,
        record.sample(found.model),
        start.scale * listing.synthetic(setup, history[-1].state),
        np.array(misfits),
        converged,
        ending(converged, misfits),
        *objective.uncertainty(np.ones(len(problem.kinds))),
    )


def _require_listed(constraints: Constraints, start: Estimate) -> None:
    solve, source = set(constraints.solve), start.source
    if "impedance" not in solve or not solve <= set(_UNKNOWNS):
        raise ValueError(f"solve must hold impedance, and may hold only {', '.join(_UNKNOWNS)}")
    constraints.free(start)
    if len(start.model.tops) < 2 or not start.model.fixed[0]:
        raise ValueError("guess must have two layers or more, the first of them fixed")
    if "wavelet" in solve and isinstance(source, Trapezoid):
        require_positive(**{"wavelet's first corner": source.corners[0]})
        require_positive(high_gain=source.high_gain)


def _translated(
    trace: Doubles, record: Record, start: Estimate, solve: Collection[str], unit: float
) -> tuple[listing.Setup, listing.State]:
    """State the problem in the listing's terms, where impedance runs a sample late."""
    model, source, samples = start.model, start.source, record.samples
    positions = (model.tops - record.start_time) / record.dt
    bases = np.append(np.floor(positions[1:] + 1.5), samples).astype(np.intp)
    if (crowded := np.diff(bases) < 1).any():
        raise ValueError(
            f"guess has top[{crowded.argmax() + 1}] on the same sample as the next top, "
            "or on the last sample"
        )
    layers = np.array([model.impedances, model.gradients * record.dt]) / unit
    layers[0, 0] -= layers[1, 0] * (positions[0] + 1.0)
    shape = np.append(np.zeros(6), [1.0, 0.0])
    if isinstance(source, Trapezoid):
        shape[:6] = [*source.corners, source.phase, source.high_gain]
        wavelet = fft.irfft(spectrum(source, record.dt, 16 * record.period))
        source = wavelet[np.arange(1 - samples, samples)]
    doublet = listing.doublet_for(source)
    setup = listing.Setup(
        trace=trace / start.scale,
        dt=record.dt,
        interfaces=samples - 1,
        wavelet=source,
        doublet=doublet,
        doublet_delay=len(doublet) // 2,
        fixed=model.fixed,
        solve=frozenset(solve),
        band=(shape[0], shape[3]),
    )
    return setup, listing.State(bases, layers, shape, np.zeros(len(bases) - 1))


def _estimate(state: listing.State, record: Record, start: Estimate, unit: float) -> Estimate:
    guess, source, shape = start.model, start.source, state.shape.tolist()
    tops = np.append(guess.tops[0], record.start_time + (state.bases[:-1] - 1) * record.dt)
    # Unported: INVER's first layer has no top, which the second could be rounded past.
    tops[0] = min(tops[0], tops[1] - 1e-6 * record.dt)
    impedances = np.where(guess.fixed, guess.impedances, state.layers[0] * unit)
    gradients = np.where(guess.fixed, guess.gradients, state.layers[1] * unit / record.dt)
    if isinstance(source, Trapezoid):
        source = Trapezoid(tuple(shape[:4]), shape[listing.PHASE], shape[listing.HIGH_GAIN])
    model = BlockyModel(tops, impedances, gradients, guess.fixed)
    return Estimate(model, source, start.scale * shape[listing.SCALE])
