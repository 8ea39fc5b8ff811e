"""How one trace is inverted: from a guess, from a neighbour, or from nothing."""

# Unported module: part of the default solver, which is not INVER's.

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyport._checks import require_count
from pyport.arrays import Doubles
from pyport.inversion._fitting import Fit, fit
from pyport.inversion._objective import Prior
from pyport.inversion._problem import Problem
from pyport.inversion._unknowns import Constraints, Estimate
from pyport.inversion.guess import BACKGROUND_SPREAD, Picker
from pyport.inversion.model import BlockyModel
from pyport.inversion.record import Record
from pyport.inversion.trend import with_trend
from pyport.synthetics import reflection_coefficients

_GUESS_SPREAD = 0.5
# Other starts are tried where a trace fits this much worse than those before it.
_LOST = 1.25
_REPICKS = 3


@dataclass(frozen=True)
class Plan:
    """The checked arguments of an inversion."""

    picker: Picker
    guess: BlockyModel | None
    scale: float
    constraints: Constraints
    spread: float | None
    iterations: int

    def __post_init__(self) -> None:
        require_count("max_iterations", self.iterations)
        if self.spread is not None and not self.spread > 0:
            raise ValueError(f"spread must be positive, not {self.spread:g}")
        limits = self.constraints
        if self.guess is None:
            if any("[" in name for name in (*limits.solve, *limits.fix, *limits.bounds)):
                raise ValueError("solve, fix and bounds can name single layers only with a guess")
            limits.free(Estimate(self.fallback(), self.record.source, self.scale))
        else:
            self.record.require_inside(self.guess)

    @property
    def record(self) -> Record:
        """The sampling and the wavelet."""
        return self.picker.record

    def fallback(self) -> BlockyModel:
        """Return the model for a dead trace."""
        return self.guess or self.trended(self.picker.guess(np.zeros(self.record.samples)))

    def from_scratch(self, trace: Doubles) -> Fit:
        """Invert a trace that has no neighbour."""
        if self.guess is not None:
            return self._fit(trace, self.guess, rough=True)
        best = self._fit(trace, self._picked(trace), rough=False)
        # Once the picks are refined, those that only made up for others can go.
        for _ in range(_REPICKS):
            plan = self.adopting(best.estimate)
            model = plan._picked(trace, best)
            tops = best.estimate.model.tops
            if len(model.tops) == len(tops) and np.allclose(model.tops[1:], tops[1:], 0.0, 1e-12):
                break
            again = plan._fit(trace, model, rough=False)
            if self._score(again) >= self._score(best):
                break
            gained = again.misfits[-1] < 0.9 * best.misfits[-1]
            best = dataclasses.replace(again, misfits=best.misfits + again.misfits)
            if not gained:
                break
        return best

    def from_neighbours(self, trace: Doubles, recent: Sequence[Fit]) -> Fit:
        """Invert a trace from the last of the ``recent`` solutions. The prior does not move."""
        if self.guess is None:
            return self._fit(trace, self._picked(trace, recent[-1]), rough=False)
        fits = [self._fit(trace, recent[-1].estimate.model, rough=False)]
        # The neighbour may itself have been a bad trace.
        best = min(recent, key=lambda each: each.misfits[-1])
        if fits[0].misfits[-1] > _LOST * max(best.misfits[-1], 1e-3):
            starts = (best.estimate.model, self.guess)
            fits += [self._fit(trace, model, rough=True) for model in starts]
        return min(fits, key=lambda each: each.misfits[-1])

    def adopting(self, estimate: Estimate) -> "Plan":
        """Return the plan with a solution's wavelet and scale."""
        if estimate.source is self.record.source and estimate.scale == self.scale:
            return self
        picker = self.picker.using(estimate.source)
        return dataclasses.replace(self, picker=picker, scale=estimate.scale)

    def trended(self, model: BlockyModel) -> BlockyModel:
        """Return picked layers with what they lack of the background's trend."""
        if self.guess is not None or not self.picker.has_trend:
            return model
        limits = self.constraints.bounds.get("impedance", (0.0, np.inf))
        return with_trend(model, self.picker.trend, self.record, self.picker.most_layers, limits)

    def _picked(self, trace: Doubles, near: Fit | None = None) -> BlockyModel:
        spread = self.spread or BACKGROUND_SPREAD
        if near is None:
            model = self.picker.guess(trace / self.scale, spread=spread)
        else:
            # The multiples and losses of the last solution are taken out of the trace first.
            last, record = near.estimate.model, self.record
            rows = self.picker.arrivals((last.tops[1:] - record.start_time) / record.dt)
            primaries = reflection_coefficients(last.impedances)[1:] @ rows
            if not last.gradients.any():
                trace = trace - near.synthetic + self.scale * primaries
            model = self.picker.guess(trace / self.scale, last.tops[1:], spread)
        low, high = self.constraints.bounds.get("impedance", (0.0, np.inf))
        impedances = np.where(model.fixed, model.impedances, model.impedances.clip(low, high))
        return BlockyModel(model.tops, impedances, fixed=model.fixed)

    def problem(self, trace: Doubles, model: BlockyModel) -> Problem:
        """Pose the problem for a trace and a start, which must lie within the bounds."""
        start = Estimate(model, self.record.source, self.scale)
        return Problem(trace, self.record, start, self.constraints)

    def _fit(self, trace: Doubles, model: BlockyModel, *, rough: bool) -> Fit:
        if self.guess is None:
            spreads = self.picker.spreads(model.tops, self.spread or BACKGROUND_SPREAD)
            prior = Prior(self.picker.expected(model.tops), spreads)
        else:
            prior = Prior(self.guess.impedances, self.spread or _GUESS_SPREAD)
        return fit(self.problem(trace, model), prior, self.iterations, rough=rough)

    def _score(self, found: Fit) -> float:
        """Return Schwarz's criterion, counting all very close fits as equal."""
        data = self.record.freedom
        return float(2 * data * np.log(found.misfits[-1] + 1e-3) + len(found.x) * np.log(data))
