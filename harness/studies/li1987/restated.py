"""The signature search stated a second time, slowly and plainly, around the Fortran's routines.

No listing has this search, so its pairs compare the library with this statement of its method.
Agreement shows that the library follows the method, not that the method's constants are the best.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from pyport._checks import Doubles


@dataclass(frozen=True, eq=False)
class Window:
    """The samples to fit, the rays and the instrument. Times are in samples from the first."""

    f: Any
    observed: Doubles
    delays: Doubles
    amplitudes: Any
    instrument: Doubles
    shifts: list[int]

    @property
    def points(self) -> int:
        """The length of a pulse that lasts from the earliest onset to the window's end."""
        return len(self.observed) - min(
            0, math.floor(round(min(self.delays), 9)) + min(self.shifts)
        )

    def axes(self) -> tuple[Doubles, Doubles]:
        """Return the grid's frequencies and dampings, from a quarter cycle in a pulse upward."""
        slowest = 1 / (4 * self.points)
        return np.geomspace(slowest, 0.45, 64), np.geomspace(slowest / self.points, 0.5, 20)

    def source(self, frequency: float, phase: float, damping: float) -> Doubles:
        """Return SOURCE's pulse."""
        return np.asarray(self.f.source(0.0, self.points, 1.0, 1.0, frequency, phase, damping))

    def recorder(self, shift: float) -> Doubles:
        """Return the matrix that takes a pulse to the window, through rays and instrument."""
        lags = np.arange(len(self.observed)) - np.arange(self.points)[:, None]
        early = self.points + len(self.instrument)
        earth = band_limited(
            np.arange(-early, len(self.observed)), self.delays + shift, self.amplitudes
        )
        return np.asarray(self.f.convo1(earth, self.instrument, len(earth))[lags + early])

    def grid(self) -> Doubles:
        """Return ERROR's misfit at the best size and phase, by shift, frequency and damping."""
        frequencies, dampings = self.axes()
        waves = [[self.source(each, phase, 0.0) for phase in (0.0, 90.0)] for each in frequencies]
        envelopes = np.array([self.source(0.0, 90.0, each) for each in dampings])
        pulses = np.array(waves)[:, None] * envelopes[:, None]
        misfits = []
        for shift in self.shifts:
            models = (pulses.reshape(-1, self.points) @ self.recorder(shift)).reshape(64, 20, 2, -1)
            (uu, uv), (_, vv) = np.einsum("fdit,fdjt->ijfd", models, models)
            u, v = np.moveaxis(models @ self.observed, -1, 0)
            determinant = uu * vv - uv**2 + (1e-6 * (uu + vv)) ** 2 + 1e-300
            explained = (u * (vv * u - uv * v) + v * (uu * v - uv * u)) / determinant
            misfits.append(1 - np.sqrt(explained.clip(0.0)) / np.linalg.norm(self.observed))
        return np.array(misfits)

    def fit(self, frequency: float, damping: float, shift: float) -> tuple[Doubles, Doubles]:
        """Return the best weights of the sine and the cosine, and the window that they give."""
        pulses = [self.source(frequency, phase, damping) for phase in (0.0, 90.0)]
        models = pulses @ self.recorder(shift)
        weights = np.linalg.pinv(models.T, 1e-8) @ self.observed
        return weights, weights @ models

    def best(self, grid: Doubles) -> tuple[float, float, float]:
        """Refine the best node of each of the four best shifts, and return the winner."""
        axes = [*map(np.log, self.axes()), *[np.array(self.shifts)] * (len(self.shifts) > 1)]
        bounds = [axis[0] for axis in axes], [axis[-1] for axis in axes]

        def trial(x: Doubles) -> tuple[float, float, float]:
            return math.exp(x[0]), math.exp(x[1]), [*x, self.shifts[0]][2]

        def residual(x: Doubles) -> Doubles:
            return (self.fit(*trial(x))[1] - self.observed) / float(np.abs(self.observed).max())

        runs = []
        for place in sorted(range(len(grid)), key=lambda place: grid[place].min())[:4]:
            node = [*divmod(grid[place].argmin(), 20), place]
            start = [axis[index] for axis, index in zip(axes, node, strict=False)]
            runs.append(least_squares(residual, start, bounds=bounds, gtol=1e-12))
        return trial(min(runs, key=lambda run: run.cost).x)


def band_limited(samples: Any, delays: Any, amplitudes: Any) -> Doubles:
    """Return a sum of sincs. An imaginary amplitude brings in the sinc's Hilbert transform."""
    lags = samples - np.reshape(delays, (-1, 1))
    quadrature = np.sinc(lags / 2) * np.sin(np.pi * lags / 2)
    return np.asarray(np.real(amplitudes) @ np.sinc(lags) - np.imag(amplitudes) @ quadrature)
