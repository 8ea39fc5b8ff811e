"""The search for the damped sine that best explains a window of data.

A damped sine of any size and phase is a sum of two fixed ones, so least squares gives those two
parameters outright. Only the frequency, the damping and the onset are searched for.
"""

# Unported module: FARSCN and NERSCN only scan a fixed grid; `programs` has their port.

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import least_squares

from pyport._checks import SAMPLE_SLACK
from pyport.arrays import Doubles
from pyport.marine.echoes import convolve_valid, spikes
from pyport.wavelets.damped_sine import damped_sine

_FREQUENCIES = 64
_DAMPINGS = 20
# Onset trades against phase, which leaves several minima of nearly equal depth.
_STARTS = 4
# A bounded search only nears its limit: within this many samples, or this share of the value.
_AT_LIMIT = 0.01


@dataclass(frozen=True)
class Pulse:
    """A trial pulse and its model of the data. The sample is the unit of time."""

    frequency: float
    damping: float
    shift: float
    weights: Doubles
    fitted: Doubles


class Search:
    """The data and what lies between them and the source. The sample is the unit of time.

    ``delays`` and ``amplitudes`` are the arrivals', from the first sample of ``observed``.
    ``shifts`` are the whole numbers of samples by which all of them may be later, in rising order.
    """

    def __init__(
        self,
        observed: Doubles,
        delays: Doubles,
        amplitudes: ArrayLike,
        instrument: Doubles,
        shifts: NDArray[np.intp],
    ) -> None:
        self._observed, self._instrument, self._shifts = observed, instrument, shifts
        self._delays, self._amplitudes = delays, amplitudes
        # An onset on a sample must not lengthen the pulse by a rounding error.
        earliest = math.floor(delays.min() + shifts[0] + SAMPLE_SLACK)
        self.points = len(observed) + max(0, -earliest)
        self.frequencies = np.geomspace(0.25 / self.points, 0.45, _FREQUENCIES)
        self.dampings = np.geomspace(0.25 / self.points**2, 0.5, _DAMPINGS)
        # The derivatives by frequency and damping share the response of their base point.
        self._response = functools.lru_cache(2)(self._respond)

    def grid(self) -> Doubles:
        """Return the misfit by frequency, damping and shift, at the best size and phase."""
        samples, latest = len(self._observed), int(self._shifts[-1])
        span = samples + latest - int(self._shifts[0])
        # One model at the latest shift holds every other as a window further along it.
        response = self._respond(latest, span)
        rows = (latest - self._shifts) + np.arange(samples)[:, None]
        data, inside = np.zeros((2, span, len(self._shifts)))
        np.put_along_axis(data, rows, self._observed[:, None], axis=0)
        np.put_along_axis(inside, rows, 1.0, axis=0)
        explained = []
        for damping in self.dampings:
            u, v = convolve_valid(self._bases(self.frequencies[:, None], damping), response)
            du, dv = u @ data, v @ data
            uu, uv, vv = (u * u) @ inside, (u * v) @ inside, (v * v) @ inside
            # The last term steadies a pair of bases that are all but parallel.
            determinant = uu * vv - uv * uv + 1e-12 * (uu + vv) ** 2 + np.finfo(float).tiny
            explained.append((vv * du * du - 2 * uv * du * dv + uu * dv * dv) / determinant)
        share = np.stack(explained, axis=1) / (self._observed @ self._observed)
        misfit: Doubles = 1 - np.sqrt(np.clip(share, 0.0, 1.0))
        return misfit

    def best(self, grid: Doubles) -> Pulse:
        """Refine the best node of each of the most promising shifts, and return the winner."""
        found = []
        for place in np.argsort(grid.min(axis=(0, 1)))[:_STARTS]:
            row, column = np.unravel_index(grid[..., place].argmin(), grid.shape[:2])
            start = (np.log(self.frequencies[row]), np.log(self.dampings[column]))
            found.append(self._refine([*start, self._shifts[place]]))
        return min(found, key=lambda pulse: float(np.sum((pulse.fitted - self._observed) ** 2)))

    def at_limits(self, pulse: Pulse) -> list[str]:
        """Name the parameters of a pulse that lie at either end of what is searched."""
        distances = {
            "frequency": np.log(self.frequencies[[0, -1]] / pulse.frequency),
            "damping": np.log(self.dampings[[0, -1]] / pulse.damping),
        }
        if len(self._shifts) > 1:
            distances["onset"] = self._shifts[[0, -1]] - pulse.shift
        return [name for name, each in distances.items() if np.abs(each).min() < _AT_LIMIT]

    def _refine(self, start: list[float]) -> Pulse:
        limits = [np.log(self.frequencies[[0, -1]]), np.log(self.dampings[[0, -1]])]
        if len(self._shifts) > 1:
            limits.append(self._shifts[[0, -1]])
        free = len(limits)

        def trial(values: Doubles) -> Pulse:
            frequency, damping = np.exp(values[:2])
            return self._solve(frequency, damping, values[2] if free == 3 else start[2])

        def residual(values: Doubles) -> Doubles:
            return trial(values).fitted - self._observed

        low, high = np.transpose(limits)
        inside = np.clip(start[:free], low, high)
        return trial(least_squares(residual, inside, bounds=(low, high), gtol=1e-12).x)

    def _solve(self, frequency: float, damping: float, shift: float) -> Pulse:
        response = self._response(shift, len(self._observed))
        models = convolve_valid(self._bases(frequency, damping), response)[:, 0]
        weights = np.asarray(np.linalg.lstsq(models.T, self._observed, rcond=1e-8)[0], np.float64)
        return Pulse(frequency, damping, shift, weights, weights @ models)

    def _bases(self, frequency: ArrayLike, damping: float) -> Doubles:
        """Return the damped sines and cosines, shape (2, frequencies, points)."""
        return damped_sine(np.arange(self.points), frequency, damping, [[[0.0]], [[90.0]]])

    def _respond(self, shift: float, samples: int) -> Doubles:
        first = 2 - self.points - len(self._instrument)
        earth = spikes(self._delays + shift, self._amplitudes, first, samples)
        return np.convolve(earth, self._instrument, "valid")
