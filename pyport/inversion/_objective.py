"""What the default solver minimises, and the uncertainty that is left at its minimum."""

# Unported module: part of the default solver, which is not INVER's.

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyport._jit import summing_kernel
from pyport.arrays import Doubles
from pyport.inversion._problem import LOG_STEP, TOP_STEP, Problem

# The prior's deviation of a top, a scale or a wavelet parameter, in typical steps.
_LOOSE = 8.0


@dataclass(frozen=True)
class Prior:
    """The expected impedance of each layer, and the deviation of its logarithm."""

    impedances: Doubles
    spread: float | Doubles


class _Terms(NamedTuple):
    """What the kernels need of an objective. Lengths are in samples.

    ``blur`` also divides by the size of the trace. ``centre`` and ``weights`` are the prior's, for
    each unknown. The first unknowns are the tops of the layers ``moving``, and ``gaps`` are the
    thicknesses at the start.
    """

    blur: Doubles
    freedom: float
    centre: Doubles
    weights: Doubles
    moving: NDArray[np.intp]
    top_step: float
    gaps: Doubles
    stiffness: float


class Objective:
    """The squared misfit times ``1 + P / N``, for a prior's chi-square P and N independent data.

    Its minimum is near the most probable model when the noise level is unknown. The prior fades
    with the misfit, so exact data give the exact model. It acts on the logarithm of each
    thickness, which keeps the tops from meeting.
    """

    def __init__(self, problem: Problem, prior: Prior, blur: float = 0.0) -> None:
        self.problem, self._key, self._rows = problem, (b"", 0), np.empty(0)
        self._size = math.sqrt(problem.trace @ problem.trace) or abs(problem.start.scale)
        layers, record, values = problem.layers, problem.record, problem.start.vector()
        values[layers : 2 * layers] = prior.impedances
        weights = np.full(len(values), 1.0 / _LOOSE)
        weights[layers : 3 * layers].reshape(2, -1)[:] = LOG_STEP / prior.spread
        edges = np.append((values[:layers] - record.start_time) / record.dt, record.samples - 0.5)
        edges[0], reach = max(edges[0], -0.5), int(4 * blur + 0.5)
        gaussian = np.exp(-0.5 * (np.arange(-reach, reach + 1) / (blur or 1.0)) ** 2)
        self._terms = _Terms(
            blur=gaussian / (gaussian.sum() * self._size),
            freedom=record.freedom,
            centre=problem.point(values),
            weights=weights[problem.free],
            moving=problem.free[:layers].nonzero()[0],
            top_step=TOP_STEP * record.lobe,
            # A guess may have a top on the very edge of the record.
            gaps=np.maximum(edges[1:] - edges[:-1], 1e-9),
            stiffness=1.0 / (_LOOSE * TOP_STEP * record.lobe),
        )

    def residuals(self, x: Doubles) -> Doubles:
        """Return the rows whose squares sum to the objective; infinite where ``x`` is no earth."""
        if (key := (x.tobytes(), self.problem.period)) != self._key:
            self._key, self._rows = key, self._residuals(x)
        return self._rows

    def jacobian(self, x: Doubles) -> Doubles:
        """Return the derivatives of ``residuals``."""
        problem = self.problem
        return _jacobian(problem.sensitivity(x), self.residuals(x), x, self._terms).T

    def cost(self, x: Doubles) -> float:
        """Return the objective."""
        rows = self.residuals(x)
        return float(rows @ rows)

    def synthetic(self, x: Doubles) -> Doubles:
        """Return the trace at a point that the solver has accepted."""
        synthetic = self.problem.synthetic(x)
        if synthetic is None:
            raise ValueError("guess has a gradient that takes the impedance to zero")
        return synthetic

    def misfit(self, x: Doubles) -> float:
        """Return the rms misfit over the rms of the trace."""
        difference = self.synthetic(x) - self.problem.trace
        return math.sqrt(difference @ difference) / self._size

    def uncertainty(self, x: Doubles) -> tuple[dict[str, float], Doubles]:
        """Return standard errors by name, and the resolution matrix (Backus and Gilbert)."""
        problem, record = self.problem, self.problem.record
        if not len(x):
            return {}, np.zeros((0, 0))
        # The fit has absorbed part of the noise.
        left = max(1.0 - len(x) / record.freedom, 0.1)
        variance = record.noise_power(self.synthetic(x) - problem.trace) / left
        variance = max(variance, 1e-14 * self._size**2)
        rows, prior = problem.sensitivity(x), _by_deviation(x, self._terms)
        known = rows @ rows.T / variance
        covariance = np.linalg.inv(known + prior @ prior.T + 1e-12 * np.eye(len(x)))
        errors = np.sqrt(np.abs(np.diag(covariance))) * problem.steps
        errors *= np.where(problem.kinds == 1, problem.values(x)[problem.free], 1.0)
        return dict(zip(problem.names(), errors.tolist(), strict=True)), covariance @ known

    def _residuals(self, x: Doubles) -> Doubles:
        deviations = _deviations(x, self._terms)
        synthetic = self.problem.synthetic(x) if math.isfinite(deviations @ deviations) else None
        if synthetic is None:
            return np.full(len(self.problem.trace) + len(deviations), np.inf)
        return _residuals(synthetic - self.problem.trace, deviations, self._terms)


@summing_kernel
def _deviations(x: Doubles, terms: _Terms) -> Doubles:
    """Return the unknowns' deviations from the prior, then the layers', infinite if one closes."""
    own = len(x) - len(terms.moving)
    result = np.empty(own + len(terms.gaps))
    for row in range(own):
        column = len(terms.moving) + row
        result[row] = terms.weights[column] * (x[column] - terms.centre[column])
    for layer, change in enumerate(_thickening(x, terms)):
        ratio = change / terms.gaps[layer]
        result[own + layer] = math.log1p(ratio) + terms.stiffness * change if ratio > -1 else np.inf
    return result


@summing_kernel
def _by_deviation(x: Doubles, terms: _Terms) -> Doubles:
    """Return the derivatives of ``_deviations``, a row for each unknown."""
    own = len(x) - len(terms.moving)
    result, changes = np.zeros((len(x), own + len(terms.gaps))), _thickening(x, terms)
    for row in range(own):
        result[len(terms.moving) + row, row] = terms.weights[len(terms.moving) + row]
    for row, top in enumerate(terms.moving):
        for layer, sign in ((top - 1, 1.0), (top, -1.0)):
            slope = 1.0 / (terms.gaps[layer] + changes[layer]) + terms.stiffness
            result[row, own + layer] = sign * terms.top_step * slope
    return result


@summing_kernel
def _thickening(x: Doubles, terms: _Terms) -> Doubles:
    """Return the samples by which each layer is thicker than at the start."""
    changes = np.zeros(len(terms.gaps))
    for column, top in enumerate(terms.moving):
        changes[top - 1] += terms.top_step * (x[column] - 1.0)
        changes[top] -= terms.top_step * (x[column] - 1.0)
    return changes


@summing_kernel
def _residuals(difference: Doubles, deviations: Doubles, terms: _Terms) -> Doubles:
    rows = np.zeros(len(difference) + len(deviations))
    _add_blurred(rows, difference, terms.blur)
    noise = _noise(rows[: len(difference)], terms)
    for k in range(len(deviations)):
        rows[len(difference) + k] = noise * deviations[k]
    return rows


@summing_kernel
def _jacobian(sensitivity: Doubles, residuals: Doubles, x: Doubles, terms: _Terms) -> Doubles:
    """Return the derivatives of ``_residuals``, a row for each unknown."""
    misfit, rows = residuals[: sensitivity.shape[1]], np.zeros((len(x), len(residuals)))
    noise, deviations, slopes = (
        _noise(misfit, terms),
        _deviations(x, terms),
        _by_deviation(x, terms),
    )
    for unknown in range(len(x)):
        row, prior, product = rows[unknown], rows[unknown, len(misfit) :], 0.0
        _add_blurred(row, sensitivity[unknown], terms.blur)
        for k in range(len(misfit)):
            product += row[k] * misfit[k]
        by_noise = product / (noise * terms.freedom) if noise else 0.0
        for k in range(len(deviations)):
            prior[k] = by_noise * deviations[k] + noise * slopes[unknown, k]
    return rows


@summing_kernel
def _noise(misfit: Doubles, terms: _Terms) -> float:
    total = 0.0
    for k in range(len(misfit)):
        total += misfit[k] * misfit[k]
    return math.sqrt(total / terms.freedom)


@summing_kernel
def _add_blurred(result: Doubles, values: Doubles, blur: Doubles) -> None:
    for tap, weight in enumerate(blur):
        lag = tap - len(blur) // 2
        target, source = result[max(lag, 0) :], values[max(-lag, 0) :]
        for k in range(len(values) - abs(lag)):
            target[k] += weight * source[k]
