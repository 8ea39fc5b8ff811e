"""Inversion of a trace or a line for blocky impedance."""

# Unported module: part of the default solver, which is not INVER's.

import dataclasses
import re
from collections.abc import Callable, Collection

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_doubles, as_series, require_between, require_count
from pyport.inversion._fitting import Fit
from pyport.inversion._plan import Plan
from pyport.inversion._unknowns import DEFAULT_SOLVE, SHARED, Bounds, Constraints, as_names
from pyport.inversion.forward import Multiples
from pyport.inversion.guess import Picker
from pyport.inversion.model import BlockyModel
from pyport.inversion.record import Record
from pyport.inversion.result import Inversion, LineInversion, ending
from pyport.inversion.source import Trapezoid
from pyport.inversion.trend import as_background

# A line can find its way back after nearly this many bad traces.
_REMEMBERED = 5


def invert_trace(
    trace: ArrayLike,
    dt: float,
    wavelet: Trapezoid | ArrayLike,
    guess: BlockyModel | None = None,
    *,
    solve: Collection[str] = DEFAULT_SOLVE,
    fix: Collection[str] = (),
    bounds: Bounds | None = None,
    scale: float | None = None,
    background: ArrayLike = 1.0,
    spread: float | None = None,
    max_layers: int | None = None,
    max_iterations: int = 100,
    start_time: float = 0.0,
    multiples: Multiples = "internal",
) -> Inversion:
    """Find the layers whose ``blocky_synthetic`` fits a trace (INVER; Cooke 1981).

    All unknowns are refined together by trust-region least squares with exact derivatives.
    A run that does not converge says so in its result, which holds the best model found.

    Parameters
    ----------
    trace, dt, start_time
        Sample ``k`` is at ``start_time + k * dt`` seconds.
    wavelet
        A ``Trapezoid``, its four corners in hertz, or an odd number of samples with time zero
        in the middle.
    guess
        Each top should be within half the wavelet's central lobe, and each contrast of the
        right sign. Without one, layers are picked from the trace.
    solve
        The unknowns: ``"top"``, ``"impedance"``, ``"gradient"``, one layer's such as
        ``"top[2]"``, ``"scale"``, ``"phase"``, and ``"wavelet"`` or its parts ``"f1"`` to
        ``"f4"`` and ``"high_gain"``. The scale needs strong multiples or two fixed layers.
    fix, bounds
        By the same names: exceptions to ``solve``, and (low, high) limits.
    scale
        The amplitude of a reflection coefficient of 1; negative for reversed polarity. By
        default it is 1 if the trace peaks between 0.001 and 1 of the wavelet's peak. Otherwise
        it makes the peak a coefficient of 0.2, and the size of the contrasts is arbitrary.
    background, max_layers
        Used without a guess. One impedance, at which the first layer is fixed, or a smooth
        trend with a value for each sample, which the layers follow by their gradients where
        their contrasts do not. By default there is at most one layer for every four independent
        values in the band, and at most 150.
    spread
        How far the logarithm of impedance is expected to stray from the guess (default 0.5) or
        the background (default 0.1). It supplies the low frequencies that noise hides, and has
        no effect on data that can be fitted exactly. Infinity turns it off.
    multiples
        ``"none"`` for primaries alone; ``"internal"`` for a trace that keeps its internal
        multiples and transmission losses.

    Examples
    --------
    >>> from pyport.inversion.forward import blocky_synthetic
    >>> earth = BlockyModel([0.0, 0.101], [5000.0, 7000.0])
    >>> trace = blocky_synthetic(earth, (5, 10, 60, 80), 0.002, 100)
    >>> found = invert_trace(trace, 0.002, (5, 10, 60, 80), background=5000.0)
    >>> found.model.tops.round(4).tolist(), found.model.impedances.round().tolist()
    ([0.0, 0.101], [5000.0, 7000.0])
    """
    data = as_series(trace, "trace", min_samples=2)
    record = Record.checked(dt, len(data), start_time, wavelet, multiples)
    constraints = Constraints(as_names(solve), as_names(fix), bounds or {})
    picker, factor = Picker(record, background, max_layers), record.scale_for(data, scale)
    if not data.any():
        constraints = dataclasses.replace(constraints, fix=(*constraints.fix, *constraints.solve))
    plan = Plan(picker, guess, factor, constraints, spread, max_iterations)
    found = plan.from_scratch(data)
    errors, resolution = found.objective.uncertainty(found.x)
    model, message = plan.trended(found.estimate.model), ending(found.converged, found.misfits)
    return Inversion(
        model=model,
        wavelet=found.estimate.source,
        scale=found.estimate.scale,
        impedance=record.sample(model),
        synthetic=found.synthetic,
        misfits=np.array(found.misfits),
        converged=found.converged,
        message=message if data.any() else "the trace is dead, so nothing was solved for",
        standard_errors=_renumbered(errors, found.estimate.model, model),
        resolution=resolution,
    )


def _renumbered(
    errors: dict[str, float], before: BlockyModel, after: BlockyModel
) -> dict[str, float]:
    """Name each unknown by its layer's place once a trend has divided some."""
    if after is before:
        return errors
    places = np.searchsorted(after.tops, before.tops)
    return {
        re.sub(r"(?<=\[)\d+", lambda layer: str(places[int(layer[0])]), name): error
        for name, error in errors.items()
    }


def invert_line(
    traces: ArrayLike,
    dt: float,
    wavelet: Trapezoid | ArrayLike,
    guess: BlockyModel | None = None,
    *,
    solve: Collection[str] = DEFAULT_SOLVE,
    fix: Collection[str] = (),
    bounds: Bounds | None = None,
    scale: float | None = None,
    background: ArrayLike = 1.0,
    spread: float | None = None,
    max_layers: int | None = None,
    max_iterations: int = 100,
    start_time: float = 0.0,
    multiples: Multiples = "internal",
    first_trace: int = 0,
    progress: Callable[[int], object] | None = None,
) -> LineInversion:
    """Invert each trace of a line, shape (traces, samples), from its neighbour's solution.

    The arguments are those of ``invert_trace``, and ``background`` may have a trace for each. Work
    starts at ``first_trace``, where the guess applies, and goes both ways. A scale or wavelet is
    solved for there and then kept. The prior never comes from a neighbour, so errors do not build
    up along the line, and without a guess layers can appear and pinch out. ``progress`` is given
    the number of traces done, after each.
    """
    data = as_doubles(traces, "traces", min_samples=2)
    if data.ndim != 2 or not len(data):
        raise ValueError(f"traces must have the shape (traces, samples), not {data.shape}")
    require_count("first_trace", first_trace, 0)
    require_between("first_trace", first_trace, 0, len(data) - 1)
    record = Record.checked(dt, data.shape[1], start_time, wavelet, multiples)
    constraints = Constraints(as_names(solve), as_names(fix), bounds or {})
    trends, varies = as_background(background, data.shape), np.ndim(background) == 2
    picker = Picker(record, trends[0] if varies else background, max_layers)
    plan = Plan(picker, guess, record.scale_for(data, scale), constraints, spread, max_iterations)

    if guess is not None:
        # Bad bounds are reported even if every trace is dead.
        plan.problem(data[0], guess)

    dead, models = np.asarray(~data.any(axis=1)), [plan.fallback()] * len(data)
    synthetic, misfit, converged = np.zeros_like(data), np.zeros(len(data)), dead.copy()
    first: Fit | None = None
    recent: list[Fit] = []
    order = [*range(first_trace, len(data)), *range(first_trace - 1, -1, -1)]
    for done, row in enumerate(order, 1):
        if row == first_trace - 1 and first:
            recent = [first]
        if varies:
            plan = dataclasses.replace(plan, picker=plan.picker.over(trends[row]))
            models[row] = plan.fallback()
        if not dead[row]:
            last = (
                plan.from_neighbours(data[row], recent) if recent else plan.from_scratch(data[row])
            )
            recent = [*recent, last][-_REMEMBERED:]
            if first is None:
                held = dataclasses.replace(constraints, fix=(*constraints.fix, *SHARED))
                first = last
                plan = dataclasses.replace(plan.adopting(first.estimate), constraints=held)
            models[row], synthetic[row] = plan.trended(last.estimate.model), last.synthetic
            misfit[row], converged[row] = last.misfits[-1], last.converged
        if progress:
            progress(done)
    impedance = np.array([record.sample(model) for model in models])
    return LineInversion(
        tuple(models), plan.record.source, plan.scale, impedance, synthetic, misfit, converged, dead
    )
