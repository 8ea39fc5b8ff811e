"""Which runs are made for a trace and for a line, and which of them is kept."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from harness.studies.cooke1981.restated.fitting import Run
from harness.studies.cooke1981.restated.picking import Picking
from harness.studies.cooke1981.restated.survey import Survey, split
from pyport._checks import Doubles

_SHARED = ("scale", "phase", "f1", "f2", "f3", "f4", "high_gain")


def named(words: Collection[str], layers: int) -> Any:
    """Mark the values of a model that any of ``words`` stands for."""
    kinds = ("top", "impedance", "gradient")
    aliases = [{kind, f"{kind}[{layer}]"} for kind in kinds for layer in range(layers)]
    aliases += [{name} if name in ("scale", "phase") else {name, "wavelet"} for name in _SHARED]
    return np.array([not each.isdisjoint(words) for each in aliases])


def chosen_scale(survey: Survey, traces: Doubles) -> float:
    """Return 1 if a typical live trace could be reflectivity, and else make it peak at 0.2."""
    peaks = [np.abs(trace).max() for trace in np.atleast_2d(traces) if trace.any()]
    typical = np.median(peaks) / np.abs(np.fft.irfft(survey.band)).max() if peaks else 0.5
    return 1.0 if 0.001 < typical < 0.999999 else float(5 * typical)


@dataclass(frozen=True, eq=False)
class Request:
    """The arguments of ``invert_trace``. A guess is rows of tops, impedances and gradients."""

    picking: Picking
    scale: float
    guess: Doubles | None = None
    fixed: Doubles | None = None
    solve: Collection[str] = ("top", "impedance")
    fix: Collection[str] = ()
    bounds: Mapping[str, Sequence[float]] = field(default_factory=dict)
    spread: float | None = None
    max_iterations: int = 100

    @property
    def survey(self) -> Survey:
        """The sampling and the wavelet."""
        return self.picking.survey

    def alone(self, trace: Doubles) -> Run:
        """Fit from the guess, or from picks that are renewed up to three times while it pays."""
        if self.guess is not None:
            return self._run(trace, self.guess, rough=True)
        best = self._run(trace, self.picked(trace), rough=False)
        for _ in range(3):
            request = self._adopting(best)
            layers, tops = request.picked(trace, best), best.layers()[0]
            if layers.shape[1] == len(tops) and (np.abs(layers[0] - tops)[1:] <= 1e-12).all():
                break
            again, before = request._run(trace, layers, rough=False), best
            if self._schwarz(again) >= self._schwarz(before):
                break
            best, again.misfits = again, before.misfits + again.misfits
            if best.misfits[-1] >= 0.9 * before.misfits[-1]:
                break
        return best

    def line(self, traces: Doubles, first_trace: int) -> dict[int, Run]:
        """Fit the live traces outward from one, which also settles the scale and the wavelet."""
        runs: dict[int, Run] = {}
        request = self
        for side in (range(first_trace, len(traces)), reversed(range(first_trace))):
            earlier = list(runs.values())[:1]
            for row in (row for row in side if traces[row].any()):
                if runs:
                    runs[row] = request._beside(traces[row], earlier[-5:])
                else:
                    runs[row] = self.alone(traces[row])
                    request = replace(self._adopting(runs[row]), fix=(*self.fix, *_SHARED))
                earlier.append(runs[row])
        return runs

    def picked(self, trace: Doubles, near: Run | None = None) -> Doubles:
        """Return a guess. What ``near`` says of tops, multiples and losses is used first."""
        survey, times = self.survey, []
        if near is not None:
            tops, impedances, gradients = near.layers()
            times = list(survey.positions(tops[1:]))
            if not gradients.any():
                primaries = survey.f.ipdrc(impedances)[:-1] @ self.picking.arrivals(times)
                trace = trace - (near.synthetic() - self.scale * primaries)
        tops, impedances = self.picking.guess(trace / self.scale, times, self.spread or 0.1)
        low, high = self.bounds.get("impedance", (0.0, np.inf))
        impedances = np.where(self.picking.fixed(len(tops)), impedances, impedances.clip(low, high))
        return np.array([survey.start + survey.dt * tops, impedances, 0 * tops])

    def _beside(self, trace: Doubles, recent: Sequence[Run]) -> Run:
        """Start from the neighbour; if that fits a quarter worse than the best, try others."""
        if self.guess is None:
            return self._run(trace, self.picked(trace, recent[-1]), rough=False)
        runs = [self._run(trace, recent[-1].layers(), rough=False)]
        best = min(recent, key=_last_misfit)
        if _last_misfit(runs[0]) > 1.25 * max(_last_misfit(best), 0.001):
            runs += [self._run(trace, layers, rough=True) for layers in (best.layers(), self.guess)]
        return min(runs, key=_last_misfit)

    def _adopting(self, run: Run) -> "Request":
        scale, *shape = split(run.model())[3]
        survey = replace(self.survey, shape=np.array(shape))
        return replace(self, picking=replace(self.picking, survey=survey), scale=scale)

    def _run(self, trace: Doubles, layers: Doubles, *, rough: bool) -> Run:
        return self.begun(trace, layers).minimise(self.max_iterations, rough)

    def begun(self, trace: Doubles, layers: Doubles) -> Run:
        """Return a run that starts from rows of layers."""
        survey, count = self.survey, layers.shape[1]
        if self.guess is None:
            tops, fixed = survey.positions(layers[0]), self.picking.fixed(count)
            prior = self.picking.expected(tops), self.picking.spreads(tops, self.spread or 0.1)
        else:
            fixed = np.arange(count) == 0 if self.fixed is None else self.fixed
            prior = self.guess[1], np.full(count, self.spread or 0.5)
        limits = self._limits(count)
        held = np.concatenate([np.arange(count) == 0, fixed, fixed, np.zeros(7)]).astype(bool)
        free = named(self.solve, count) & ~named(self.fix, count) & ~held & (limits[0] < limits[1])
        start = np.concatenate([*layers, [self.scale], survey.shape])
        return Run(survey, trace, start, free & trace.any(), limits, *prior)

    def _limits(self, layers: int) -> Doubles:
        """Apply the bounds of kinds, then of single layers, then what any wavelet must obey."""
        limits = np.tile([[-np.inf], [np.inf]], 3 * layers + 7)
        for single in (False, True):
            for name in (name for name in self.bounds if name.endswith("]") == single):
                limits[:, named([name], layers)] = np.reshape(self.bounds[name], (2, 1))
        corners, gain = named(_SHARED[2:6], layers), named(["high_gain"], layers)
        limits[:, corners] = limits[:, corners].clip(0.0, 1 / (2 * self.survey.dt) + 1e-9)
        limits[:, gain] = limits[:, gain].clip(0.0)
        return limits

    def _schwarz(self, run: Run) -> float:
        data = self.survey.freedom
        return float(data * np.log((_last_misfit(run) + 0.001) ** 2) + len(run.x) * np.log(data))


def _last_misfit(run: Run) -> float:
    return run.misfits[-1]
