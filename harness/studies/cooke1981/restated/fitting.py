"""One least-squares run: the objective, the iterations and the standard errors."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from harness.studies.cooke1981.restated.survey import Survey, split
from pyport._checks import Doubles

_NUDGE = 1e-6
_EXACT = 1e-6


@dataclass
class Run:
    """A trace and what is believed of its model. ``x`` is 1 at the start, in typical steps.

    Attributes
    ----------
    free, limits
        Which values of the model ``start`` may change, and rows of lower and upper limits.
    expected, spread
        The prior's impedances, and the deviation of their logarithms.
    """

    survey: Survey
    trace: Doubles
    start: Doubles
    free: Any
    limits: Doubles
    expected: Doubles
    spread: Doubles
    misfits: list[float] = field(default_factory=list)
    converged: bool = True
    _known: dict[tuple[bytes, int], Doubles] = field(default_factory=dict)

    def __post_init__(self) -> None:
        survey, (tops, impedances, gradients, shared) = self.survey, split(self.start)
        lobe, end = survey.lobe * survey.dt, survey.start + survey.dt * survey.samples
        ones, thickness = np.ones(len(tops)), np.diff(tops, append=end).clip(4 * lobe)
        self.typical = np.concatenate(
            [
                *(0.4 * lobe * ones, 0.2 * ones, 0.2 * impedances / thickness),
                [0.2 * abs(shared[0]), 15.0, *np.full(4, 0.01 / lobe), 0.2],
            ]
        )
        self.logarithmic = np.append(np.repeat([False, True, False], len(tops)), [False] * 7)
        self.ramped = split(self.free)[2] | (gradients != 0)
        self.size = float(np.linalg.norm(self.trace)) or abs(shared[0])
        self.period = survey.period_for(survey.samples)
        self.x = np.ones(np.count_nonzero(self.free))

    def models(self, points: Doubles) -> Doubles:
        """Return the model at each row of ``points``."""
        moves = np.zeros((len(points), len(self.start)))
        moves[:, self.free] = (points - 1) * self.typical[self.free]
        grown = self.start * np.exp(moves * self.logarithmic)
        return np.where(self.logarithmic, grown, self.start + moves)

    def model(self) -> Doubles:
        """Return the best model so far."""
        return np.asarray(self.models(self.x[None])[0])

    def layers(self) -> Doubles:
        """Return the best model's rows of tops, impedances and gradients."""
        return np.array(split(self.model())[:3])

    def synthetic(self) -> Doubles:
        """Return the best model's trace."""
        return np.asarray(self.traces(self.x[None])[0])

    def traces(self, points: Doubles) -> Doubles:
        """Return the trace at each row of ``points``."""
        if (key := (points.tobytes(), self.period)) not in self._known:
            self._known[key] = self.survey.traces(self.models(points), self.ramped, self.period)
        return self._known[key]

    def misfit(self, x: Doubles) -> float:
        """Return ERMS's error as a share of the trace's rms."""
        error = self.survey.f.erms(self.trace, self.traces(x[None])[0])[1]
        return float(error * np.sqrt(len(self.trace)) / self.size)

    def minimise(self, iterations: int, rough: bool) -> "Run":
        """Fit the smoothed trace first if the tops are ``rough``, and then the trace itself."""
        survey, plain = self.survey, np.eye(len(self.trace))
        self.misfits = [self.misfit(self.x)]
        if rough and split(self.free)[0].any() and self.misfits[0] > _EXACT:
            start = self.x
            self._descend(self._smoother(), min(iterations // 2, 8), 0.1)
            if self._cost(self.x, plain) >= self._cost(start, plain):
                self.x, self.misfits = start, self.misfits[:1]
        while len(self.x):
            self._descend(plain, iterations, min(len(self.x) / survey.freedom / 20, 0.03))
            period = survey.fitting_period(self.model(), self.ramped, self.misfits[-1])
            if not self.converged or period <= self.period:
                break
            self.period = period
        self.misfits[-1] = self.misfit(self.x)
        return self

    def objective(self, x: Doubles) -> float:
        """Return what is minimised, or infinity where there is no such model."""
        return self._cost(x, np.eye(len(self.trace))) if self._possible(x) else np.inf

    def uncertainty(self) -> tuple[Doubles, Doubles]:
        """Return the standard error of each unknown, and the resolution matrix."""
        survey, count = self.survey, len(self.x)
        if not count:
            return np.empty(0), np.empty((0, 0))
        unspent = max(1 - count / survey.freedom, 0.1)
        variance = survey.noise_power(self.synthetic() - self.trace) / unspent
        weighted = _slopes(self.traces, self.x) / max(np.sqrt(variance), 1e-7 * self.size)
        data = survey.f.timu(weighted, self.trace)[1][:-1]
        prior = _slopes(self._deviations, self.x)
        whole = data + prior.T @ prior + 1e-12 * np.eye(count)
        covariance = np.array(
            [survey.f.gauss(np.vstack([whole, one]))[-1] for one in np.eye(count)]
        )
        units = self.typical * np.where(self.logarithmic, self.model(), 1.0)
        return np.sqrt(covariance.diagonal()) * units[self.free], covariance @ data

    def _thicknesses(self, models: Doubles) -> Doubles:
        """Return, in samples, how much of each layer lies within half a sample of the record."""
        tops = self.survey.positions(split(models)[0])
        tops[..., 0] = tops[..., 0].clip(-0.5)
        return np.diff(tops, append=self.survey.samples - 0.5)

    def _deviations(self, points: Doubles) -> Doubles:
        """Return how far each model is from the prior, in its standard deviations."""
        models = self.models(points)
        _, _, gradients, shared = split((models - self.start) / self.typical)
        impedances = np.log(split(models)[1] / self.expected) / self.spread
        loose = np.hstack([0 * impedances, impedances, 0.2 * gradients / self.spread, shared / 8])
        now, before = self._thicknesses(models), self._thicknesses(self.start)
        thickness = np.log(now / before) + (now - before) / (8 * 0.4 * self.survey.lobe)
        return np.hstack([loose[:, self.free], thickness])

    def _possible(self, x: Doubles) -> bool:
        """Tell whether tops and corners are in order, and each ramp is a step clear of zero."""
        models = self.models(x[None])
        if (self._thicknesses(models) <= 0).any():
            return False
        tops, impedances, gradients, shared = split(models[0])
        lengths = np.diff(self.survey.positions(tops), append=self.survey.samples).clip(1.0)
        ordered = self.survey.points is not None or (np.diff(shared[2:6]) > 0).all()
        return bool(ordered and (impedances + self.survey.dt * gradients * lengths > 0).all())

    def _residuals(self, points: Doubles, smoother: Doubles) -> Doubles:
        """Return rows whose squares sum to the squared misfit times 1 + chi-square / freedom."""
        misfits = (self.traces(points) - self.trace) @ smoother / self.size
        noise = np.linalg.norm(misfits, axis=1, keepdims=True) / np.sqrt(self.survey.freedom)
        return np.hstack([misfits, noise * self._deviations(points)])

    def _jacobian(self, x: Doubles, smoother: Doubles) -> Doubles:
        """Use the product rule, since differences of a misfit's size fail where it nears zero."""
        misfit = self._residuals(x[None], smoother)[0, : len(self.trace)]
        by_misfit = smoother @ _slopes(self.traces, x) / self.size
        size = np.linalg.norm(misfit)
        growth = np.outer(self._deviations(x[None]), misfit @ by_misfit / size)
        by_prior = (growth + size * _slopes(self._deviations, x)) / np.sqrt(self.survey.freedom)
        return np.vstack([by_misfit, by_prior])

    def _cost(self, x: Doubles, smoother: Doubles) -> float:
        return float(np.sum(self._residuals(x[None], smoother) ** 2))

    def _smoother(self) -> Doubles:
        """Return a Gaussian of half a lobe's deviation, cut off at four of them, as a matrix."""
        lobe, index = self.survey.lobe, np.arange(len(self.trace))
        reach, lags = int(4 * lobe + 0.5), np.abs(index - index[:, None])
        area = np.exp(-0.5 * (np.arange(-reach, reach + 1) / lobe) ** 2).sum()
        return np.asarray(np.exp(-0.5 * (lags / lobe) ** 2) * (lags <= reach) / area)

    def _bounds(self) -> Doubles:
        moves, logs = self.limits - self.start, self.logarithmic
        with np.errstate(divide="ignore"):
            moves[:, logs] = np.log(self.limits[:, logs].clip(0.0) / self.start[logs])
        return np.asarray(1 + moves / self.typical)[:, self.free]

    def _descend(self, smoother: Doubles, iterations: int, gain: float) -> None:
        """Iterate until two steps together lower the objective by less than the share ``gain``."""
        costs: list[float] = []
        rows = self._residuals(self.x[None], smoother).size + len(self.x)

        def residuals(x: Doubles) -> Doubles:
            if not self._possible(x):
                return np.full(rows, np.inf)
            return np.append(self._residuals(x[None], smoother), 0 * x)

        def accept(x: Doubles) -> Doubles:
            self.x, misfit = x.copy(), self.misfit(x)
            self.misfits += [misfit] * bool(costs)
            costs.append(self._cost(x, smoother))
            slow = len(costs) >= 3 and costs[-3] - costs[-1] < gain * costs[-3]
            self.converged = slow or misfit < _EXACT
            if self.converged or len(self.misfits) > iterations:
                raise _Ended
            slopes = self._jacobian(x, smoother)
            # The last rows are a faint ridge.
            return np.vstack([slopes, np.diag(np.sqrt(1e-11 * np.sum(slopes**2, axis=0)))])

        low, high = self._bounds()
        stops: dict[str, Any] = {"ftol": gain / 5, "xtol": 1e-9, "gtol": 1e-15}
        stops["max_nfev"] = 20 * (iterations + 1)
        with contextlib.suppress(_Ended):
            found = least_squares(residuals, self.x, accept, (low, high), x_scale=1.0, **stops)
            self.converged = found.success


class _Ended(Exception):  # noqa: N818
    pass


def _slopes(function: Callable[[Doubles], Doubles], x: Doubles) -> Doubles:
    """Return central differences, a column for each unknown."""
    nudges = _NUDGE * np.eye(len(x))
    after, before = np.split(function(np.vstack([x + nudges, x - nudges])), 2)
    return np.asarray((after - before).T / (2 * _NUDGE))
