"""The smooth stretch and squeeze of a well's synthetic that best matches a trace.

The shift varies along the window. Its slope is the relative change of velocity, and is bounded.
Dynamic programming finds the best broken line through a grid of shifts, so no cycle is skipped
for want of a good start. A descent then turns that line into a smooth curve. The first step is
quick enough to repeat on hundreds of made-up traces, which tells what it would find by chance.
"""

# Unported module: no listing has this.

import math

import numpy as np
from numpy.typing import NDArray
from scipy import optimize
from scipy.integrate import cumulative_trapezoid

from pyport._jit import summing_kernel
from pyport.arrays import Doubles
from pyport.inversion._tie_search import Search, with_random_phases

# Each straight piece spans this many resolution cells: about 0.2 s for a band of 10 to 60 Hz.
_PIECE_CELLS = 20
_PHASES = 12
_BATCH = 128
_TRIALS, _PERCENTILE = 100, 95


class Stretch:
    """The shifts whose slope is within ``limit``, in the gate of a search."""

    def __init__(self, search: Search, limit: float) -> None:
        self._search, self._limit = search, limit
        times = search.times
        length = max(_PIECE_CELLS * search.record.cell * search.record.dt, search.step / limit)
        pieces = max(round((times[-1] - times[0]) / length), 1)
        self._knots = np.linspace(times[0], times[-1], pieces + 1)
        rise = limit * (self._knots[1] - self._knots[0])
        self._most_steps = round(rise / search.step)
        step = rise / self._most_steps if self._most_steps else search.step
        count = math.floor(search.max_shift / step)
        self._shifts = step * np.arange(-count, count + 1)
        self._rises = step * np.arange(-self._most_steps, self._most_steps + 1)

    def best_correlations(self, trials: Doubles) -> Doubles:
        """Return what the best broken line reaches on each of many gates."""
        # A few trials at a time keep the scan's arrays in the processor's cache.
        parts = np.array_split(trials, math.ceil(len(trials) / _BATCH))
        return np.concatenate([self._scan(part)[0].max(axis=(0, 1)) for part in parts])

    def is_needed(self, values: Doubles, rigid: Doubles) -> bool:
        """Tell whether stretching gains more than it would if the ``rigid`` synthetic were right.

        Any freedom raises a correlation, so the gain is set against that on traces made of the
        synthetic and of noise like its residual.
        """
        fitted = rigid * (rigid @ values) / (rigid @ rigid)
        trials = np.vstack([values, fitted + with_random_phases(values - fitted, _TRIALS)])
        before = trials @ rigid / np.linalg.norm(trials, axis=1) / np.linalg.norm(rigid)
        before = np.maximum(before, self._search.best_correlations(trials))
        gains = self.best_correlations(trials) - before
        return bool(gains[0] > max(np.percentile(gains[1:], _PERCENTILE), 0.0))

    def best_shifts(self, values: Doubles) -> Doubles:
        """Return the smooth shift at each sample of the gate."""
        search, broken = self._search, self._broken_line(values)
        middles = (self._knots[1:] + self._knots[:-1]) / 2
        freedom = len(values) / search.record.cell

        # The unknowns are the mean shift in steps, and each piece's slope over the limit.
        def shifts(x: Doubles) -> Doubles:
            slopes = self._limit * np.interp(search.times, middles, x[1:])
            curve = cumulative_trapezoid(slopes, search.times, initial=0)
            curve += x[0] * search.step - curve.mean()
            return np.asarray(curve.clip(-search.max_shift, search.max_shift))

        # The limit counts as two deviations, which keeps a piece without reflections straight.
        def cost(x: Doubles) -> float:
            unexplained = 1.001 - search.correlation(values, shifts(x)) ** 2
            return freedom * math.log(unexplained) + 4 * float(x[1:] @ x[1:])

        slopes = np.diff(broken) / np.diff(self._knots) / self._limit
        mean = np.interp(search.times, self._knots, broken).mean()
        found = optimize.minimize(
            cost,
            np.append(mean / search.step, slopes.clip(-1, 1)),
            method="L-BFGS-B",
            bounds=[(None, None), *[(-1, 1)] * len(slopes)],
            options={"eps": 1e-4, "ftol": 1e-6},
        )
        return shifts(found.x)

    def _broken_line(self, values: Doubles) -> Doubles:
        """Return the shift at each knot."""
        correlations, choices = self._scan(values[None])
        phase, place = np.unravel_index(correlations.argmax(), correlations.shape[:2])
        places = [int(place)]
        for chosen in reversed(choices):
            places.append(places[-1] - (int(chosen[phase, places[-1]]) - self._most_steps))
        return np.asarray(self._shifts[places[::-1]])

    def _scan(self, trials: Doubles) -> tuple[Doubles, NDArray[np.intp]]:
        """Return the best correlation by phase, last shift and trial, and the rises chosen."""
        search, knots = self._search, self._knots
        phases = (
            np.arange(_PHASES) * 2 * np.pi / _PHASES if search.phase is None else [search.phase]
        )
        rotations = np.exp(1j * np.asarray(phases))
        sums, energies = np.zeros((2, len(rotations), len(self._shifts), len(trials)))
        choices = np.zeros((len(knots) - 1, *sums.shape[:2]), np.intp)
        pieces = np.searchsorted(knots[1:-1], search.times, side="right")
        for piece, chosen in enumerate(choices):
            times, gates = search.times[pieces == piece], trials[:, pieces == piece]
            # By the rise over the piece, the shift at its end, and the sample.
            to_go = (knots[piece + 1] - times) / (knots[1] - knots[0])
            shifts = self._shifts[:, None] - self._rises[:, None, None] * to_go
            analytic = search.analytic_at(times - shifts)
            power, square = np.square(np.abs(analytic)).sum(-1), np.square(analytic).sum(-1)
            real, imaginary = (np.tensordot(x, gates.T, 1) for x in (analytic.real, analytic.imag))
            for n, rotation in enumerate(rotations):
                energy = (power + (rotation**2 * square).real) / 2
                _extend(real, imaginary, rotation, energy, sums[n], energies[n], chosen[n])
        sizes = np.linalg.norm(trials, axis=1) * np.sqrt(np.maximum(energies, search.least_energy))
        return sums / sizes, choices


@summing_kernel
def _extend(
    real: Doubles,
    imaginary: Doubles,
    rotation: complex,
    energy: Doubles,
    sums: Doubles,
    energies: Doubles,
    chosen: NDArray[np.intp],
) -> None:
    """Lengthen by one piece the best line to each shift, with its sum of products and its energy.

    The piece's products are by rise, shift and trial; the lines' totals by shift and trial.
    ``chosen`` gets the first trial's rise at each shift.
    """
    rises, count, trials = real.shape
    old_sums, old_energies = sums.copy(), energies.copy()
    for k in range(count):
        best, spent = sums[k], energies[k]
        best[:] = -np.inf
        for rise in range(max(k + rises // 2 - count + 1, 0), min(k + rises // 2 + 1, rises)):
            earlier, used = old_sums[k - rise + rises // 2], old_energies[k - rise + rises // 2]
            cosines, sines, more, first = (
                real[rise, k],
                imaginary[rise, k],
                energy[rise, k],
                best[0],
            )
            for n in range(trials):
                total = earlier[n] + rotation.real * cosines[n] - rotation.imag * sines[n]
                leading, kept, replaced = best[n], spent[n], used[n] + more
                best[n] = total if total > leading else leading
                spent[n] = replaced if total > leading else kept
            if best[0] > first:
                chosen[k] = rise
