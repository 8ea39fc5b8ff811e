"""The default solver's iterations: SciPy's trust-region least squares."""

import contextlib
import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from pyport.arrays import Doubles
from pyport.inversion._objective import Objective, Prior
from pyport.inversion._problem import Problem
from pyport.inversion._unknowns import Estimate

# Smoothing by this many half lobes about doubles the reach of a top.
_BLUR = 1.0
# A misfit this small is an exact fit: what is left is wrap-around in the FFT.
_EXACT = 1e-6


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
        smooth = Objective(problem, prior, _BLUR * problem.record.lobe)
        near, _ = _minimise(smooth, x, misfits, min(iterations // 2, 8), 0.1)
        if objective.cost(near) < objective.cost(x):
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


class _Finished(Exception):  # noqa: N818
    pass


def _minimise(
    objective: Objective, start: Doubles, misfits: list[float], iterations: int, tolerance: float
) -> tuple[Doubles, bool]:
    """Add to ``misfits`` until it holds ``iterations``; return the point and whether it settled."""
    points: list[Doubles] = []
    costs: list[float] = []
    settled = False

    # SciPy asks for derivatives once at each accepted point. Its callback needs version 1.16.
    def jacobian(x: Doubles) -> Doubles:
        nonlocal settled
        points.append(x.copy())
        costs.append(objective.cost(x))
        misfit = objective.misfit(x)
        misfits.extend([misfit] if len(points) > 1 else [])
        # One small gain may only mean that the trust region is still growing.
        settled = misfit < _EXACT or (len(costs) > 2 and costs[-1] > (1 - tolerance) * costs[-3])
        if settled or len(misfits) > iterations:
            raise _Finished
        return _compressed(objective.residuals(x), objective.jacobian(x))

    def residuals(x: Doubles) -> Doubles:
        rows = np.zeros(len(x) + 1)
        rows[0] = math.sqrt(objective.cost(x))
        return rows

    with contextlib.suppress(_Finished):
        found = optimize.least_squares(
            residuals,
            start,
            jacobian,
            bounds=objective.problem.bounds,
            x_scale=1.0,
            ftol=tolerance / 5,
            xtol=1e-9,
            gtol=1e-15,
            max_nfev=20 * (iterations + 1),
        )
        settled = found.status > 0
    return points[-1], settled


def _compressed(residuals: Doubles, jacobian: Doubles) -> Doubles:
    """Return the Jacobian in a rotated frame whose first axis lies along the residuals.

    The steps are the same, but SciPy decomposes a square matrix and not a row for each sample.
    """
    columns = np.column_stack([residuals, jacobian])
    products = columns.T @ columns
    # The ridge keeps the factor defined where an unknown has no effect.
    products.flat[:: len(products) + 1] += 1e-11 * products.diagonal() + 1e-200
    return np.asarray(np.linalg.cholesky(products).T[:, 1:], np.float64)
