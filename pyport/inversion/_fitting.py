"""The default solver's iterations: least squares within a trust region."""

# Unported module: part of the default solver, which is not INVER's.

import math
from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.inversion._objective import Objective, Prior
from pyport.inversion._problem import Problem
from pyport.inversion._trust_region import bounded_step
from pyport.inversion._unknowns import Estimate

# Smoothing by this many half lobes about doubles the reach of a top.
_BLUR = 1.0
# A misfit this small is an exact fit: what is left is wrap-around in the FFT.
_EXACT = 1e-6
# In typical steps of the unknowns: no move at all, and one after which smoothing has done its job.
_SHORTEST_STEP, _IN_REACH = 1e-9, 0.5


@dataclass(frozen=True)
class Fit:
    """The end of a run."""

    objective: Objective
    x: Doubles
    estimate: Estimate
    synthetic: Doubles
    misfits: list[float]
    converged: bool


def fit(problem: Problem, prior: Prior, iterations: int, *, rough: bool) -> Fit:
    """Minimise the objective. A ``rough`` start is first fitted to the smoothed trace."""
    objective, x = Objective(problem, prior), np.ones(len(problem.kinds))
    misfits, converged = [objective.misfit(x)], True
    if rough and (problem.kinds == 0).any() and misfits[0] > _EXACT:
        smooth, before = Objective(problem, prior, _BLUR * problem.record.lobe), objective.cost(x)
        near, _ = _minimise(smooth, x, misfits, min(iterations // 2, 8), 0.1, _IN_REACH)
        if objective.cost(near) < before:
            x = near
        else:
            del misfits[1:]
    # A smaller gain moves the unknowns by under a quarter of their standard errors.
    tolerance = min(0.05 * len(x) / problem.record.freedom, 0.03)
    while len(x):
        x, converged = _minimise(objective, x, misfits, iterations, tolerance)
        if not (converged and problem.lengthen(x, misfits[-1])):
            break
    misfits[-1] = objective.misfit(x)
    return Fit(objective, x, problem.estimate(x), objective.synthetic(x), misfits, converged)


def _minimise(
    objective: Objective,
    x: Doubles,
    misfits: list[float],
    iterations: int,
    tolerance: float,
    enough: float = 0.0,
) -> tuple[Doubles, bool]:
    """Add to ``misfits`` until it holds ``iterations``; return the point and whether it settled.

    It settles when it gains less than ``tolerance`` of the cost, or when a full step moves no
    unknown by ``enough``.
    """
    bounds = objective.problem.bounds
    costs, radius = [objective.cost(x)], math.sqrt(len(x))
    if objective.misfit(x) < _EXACT:
        return x, True
    while len(misfits) <= iterations:
        jacobian = objective.jacobian(x)
        gradient, curvature = objective.residuals(x) @ jacobian, jacobian.T @ jacobian
        gain = agreement = 0.0
        while not gain > 0:
            step = bounded_step(x, gradient, curvature, radius, bounds)
            length = math.sqrt(step @ step)
            expected, is_full = (
                -float(step @ (2 * gradient + curvature @ step)),
                length < 0.9 * radius,
            )
            is_level = is_full and 0 <= expected < tolerance / 5 * costs[-1]
            if is_level or min(length, radius) < _SHORTEST_STEP:
                return x, True
            gain = costs[-1] - objective.cost(x + step)
            agreement = gain / expected if expected > 0 else 0.0
            if not agreement > 0.25:
                radius = min(length, radius) / 4
            elif agreement > 0.75 and not is_full:
                radius *= 2
        x = x + step
        costs.append(objective.cost(x))
        misfits.append(objective.misfit(x))
        # One small gain may only mean that the trust region is still growing.
        is_slow = len(costs) > 2 and costs[-1] > (1 - tolerance) * costs[-3]
        is_level = gain < tolerance / 5 * costs[-2] and agreement > 0.25
        is_near = is_full and np.abs(step).max() < enough
        if misfits[-1] < _EXACT or is_slow or is_level or is_near:
            return x, True
    return x, False
