"""What the default solver minimises, and the uncertainty that is left at its minimum."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from pyport.arrays import Doubles
from pyport.inversion._problem import LOG_STEP, TOP_STEP, Problem

# The prior's deviation of a top, a scale or a wavelet parameter, in typical steps.
_LOOSE = 8.0


@dataclass(frozen=True)
class Prior:
    """The expected impedance of each layer, and the deviation of its logarithm."""

    impedances: Doubles
    spread: float | Doubles


class Objective:
    """The squared misfit times ``1 + P / N``, for a prior's chi-square P and N independent data.

    Its minimum is near the most probable model when the noise level is unknown. The prior fades
    with the misfit, so exact data give the exact model. It acts on the logarithm of each
    thickness, which keeps the tops from meeting.
    """

    def __init__(self, problem: Problem, prior: Prior, blur: float = 0.0) -> None:
        self.problem, self._blur = problem, blur
        self._size = float(np.linalg.norm(problem.trace)) or abs(problem.start.scale)
        layers, record, values = problem.layers, problem.record, problem.start.vector()
        values[layers : 2 * layers] = prior.impedances
        self._centre = problem.point(values)
        weights = np.full(len(values), 1.0 / _LOOSE)
        weights[layers : 3 * layers].reshape(2, -1)[:] = LOG_STEP / prior.spread
        self._weights = np.diag(weights[problem.free])[problem.kinds > 0]
        moving = np.flatnonzero(problem.free[:layers])
        by_top = np.zeros((layers + 1, len(problem.kinds)))
        by_top[moving, np.arange(len(moving))] = problem.steps[: len(moving)] / record.dt
        positions = (values[:layers] - record.start_time) / record.dt
        positions[0] = max(positions[0], -0.5)
        # A guess may have a top on the very edge of the record.
        self._gaps = np.maximum(np.diff(positions, append=record.samples - 0.5), 1e-9)
        self._by_gap = np.diff(by_top, axis=0)
        self._key, self._rows = (b"", 0), np.empty(0)
        self._stiffness = 1.0 / (_LOOSE * TOP_STEP * record.lobe)

    def residuals(self, x: Doubles) -> Doubles:
        """Return the rows whose squares sum to the objective; infinite where ``x`` is no earth."""
        if (key := (x.tobytes(), self.problem.period)) != self._key:
            self._key, self._rows = key, self._residuals(x)
        return self._rows

    def jacobian(self, x: Doubles) -> Doubles:
        """Return the derivatives of ``residuals``."""
        misfit = self.residuals(x)[: len(self.problem.trace)]
        rows = self._blurred(self.problem.sensitivity(x)) / self._size
        noise = self._noise(misfit)
        by_noise = rows @ misfit / (noise * self.problem.record.freedom or 1.0)
        prior = np.outer(self._deviations(x), by_noise) + noise * self._by_deviation(x)
        return np.vstack([rows.T, prior])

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
        return float(np.linalg.norm(self.synthetic(x) - self.problem.trace) / self._size)

    def uncertainty(self, x: Doubles) -> tuple[dict[str, float], Doubles]:
        """Return standard errors by name, and the resolution matrix (Backus and Gilbert)."""
        problem, record = self.problem, self.problem.record
        if not len(x):
            return {}, np.zeros((0, 0))
        # The fit has absorbed part of the noise.
        left = max(1.0 - len(x) / record.freedom, 0.1)
        variance = record.noise_power(self.synthetic(x) - problem.trace) / left
        variance = max(variance, 1e-14 * self._size**2)
        rows, prior = problem.sensitivity(x), self._by_deviation(x)
        known = rows @ rows.T / variance
        covariance = np.linalg.inv(known + prior.T @ prior + 1e-12 * np.eye(len(x)))
        errors = np.sqrt(np.abs(np.diag(covariance))) * problem.steps
        errors *= np.where(problem.kinds == 1, problem.values(x)[problem.free], 1.0)
        return dict(zip(problem.names(), errors.tolist(), strict=True)), covariance @ known

    def _residuals(self, x: Doubles) -> Doubles:
        changes = self._by_gap @ (x - 1.0)
        synthetic = self.problem.synthetic(x) if (changes > -self._gaps).all() else None
        if synthetic is None:
            return np.full(len(self.problem.trace) + len(self._weights) + len(changes), np.inf)
        misfit = self._blurred((synthetic - self.problem.trace) / self._size)
        return np.concatenate([misfit, self._noise(misfit) * self._deviations(x)])

    def _deviations(self, x: Doubles) -> Doubles:
        changes = self._by_gap @ (x - 1.0)
        thickness = np.log1p(changes / self._gaps) + self._stiffness * changes
        return np.concatenate([self._weights @ (x - self._centre), thickness])

    def _by_deviation(self, x: Doubles) -> Doubles:
        slopes = 1.0 / (self._gaps + self._by_gap @ (x - 1.0)) + self._stiffness
        return np.vstack([self._weights, slopes[:, None] * self._by_gap])

    def _noise(self, misfit: Doubles) -> float:
        return math.sqrt(misfit @ misfit / self.problem.record.freedom)

    def _blurred(self, rows: Doubles) -> Doubles:
        if not self._blur:
            return rows
        return np.asarray(ndimage.gaussian_filter1d(rows, self._blur, mode="constant"))
