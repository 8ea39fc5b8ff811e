"""An automatic first guess: peaks are picked, and blocked by recursive inversion."""

# Unported module: INVER is given its first guess.

import dataclasses

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, linalg

from pyport._checks import as_series, require_count
from pyport.arrays import Doubles
from pyport.inversion.model import BlockyModel
from pyport.inversion.record import Record
from pyport.inversion.recursive import recursive_inversion
from pyport.inversion.source import Source, Trapezoid
from pyport.inversion.trend import as_background

# A pick must reach this share of the strongest, and this many deviations of the noise.
_WEAKEST, _CLEAR_OF_NOISE = 0.02, 3.5
_LARGEST_COEFFICIENT = 0.6
_MOST_LAYERS = 150
BACKGROUND_SPREAD = 0.1


def first_guess(
    trace: ArrayLike,
    dt: float,
    wavelet: Trapezoid | ArrayLike,
    *,
    background: ArrayLike = 1.0,
    max_layers: int | None = None,
    scale: float | None = None,
    start_time: float = 0.0,
) -> BlockyModel:
    """Put a boundary at each arrival, strongest first, taking its wavelet out before the next.

    Multiples are picked too; an inversion then removes their contrasts. The arguments are those
    of ``invert_trace``.

    Examples
    --------
    >>> guess = first_guess([0.0, 0.0, 0.5, 0.0], 0.004, [1.0], background=2.0)
    >>> guess.tops.round(6).tolist(), guess.impedances.round(6).tolist()
    ([0.0, 0.008], [2.0, 6.0])
    """
    data = as_series(trace, "trace", min_samples=2)
    record = Record.checked(dt, len(data), start_time, wavelet)
    return Picker(record, background, max_layers).guess(data / record.scale_for(data, scale))


class Picker:
    """Orthogonal matching pursuit of the wavelet, with arrivals between samples."""

    def __init__(self, record: Record, background: ArrayLike, max_layers: int | None) -> None:
        self.record, self.has_trend = record, np.ndim(background) > 0
        self.trend = as_background(background, (1, record.samples))[0]
        if max_layers is None:
            # Two unknowns a layer then take half of what the band can tell.
            max_layers = min(max(int(record.freedom / 4), 2), _MOST_LAYERS)
        require_count("max_layers", max_layers)
        self.most_layers = min(max_layers, record.samples // 2 + 1)
        self._band = record.spectrum[: record.spectrum.nonzero()[0][-1] + 1]

    def guess(
        self, trace: Doubles, near: Doubles | None = None, spread: float = BACKGROUND_SPREAD
    ) -> BlockyModel:
        """Block a trace of unit scale, starting from those of the tops ``near`` that it needs."""
        record = self.record
        seeds = np.empty(0) if near is None else (near - record.start_time) / record.dt
        times, rows = self._pursue(trace, seeds)
        tops = record.start_time + record.dt * np.append((times - 0.5).min(initial=0.0), times)
        sizes, expected = _sizes(rows, trace), np.log(self.expected(tops))
        coefficients = np.append(0.0, sizes).clip(-_LARGEST_COEFFICIENT, _LARGEST_COEFFICIENT)
        logs = np.log(recursive_inversion(coefficients)) + expected[0]
        # Recursion adds up the errors of the picks, so it is drawn back as far as the noise allows.
        fixed = np.arange(len(tops)) < (not self.has_trend)
        by_log = -0.5 * np.diff(rows, axis=0, prepend=0.0, append=0.0)[~fixed]
        noise = record.noise_power(trace - sizes @ rows)
        weights = noise / self.spreads(tops, spread)[~fixed] ** 2 + 1e-10 * self.record.energy
        normal = by_log @ by_log.T + np.diag(weights)
        logs[~fixed] += np.linalg.solve(normal, weights * (expected - logs)[~fixed])
        impedances = np.where(fixed, self.trend[0], np.exp(logs))
        return BlockyModel(tops, impedances, fixed=fixed)

    def using(self, source: Source) -> "Picker":
        """Return the same picker for another wavelet."""
        background = self.trend if self.has_trend else self.trend[0]
        return Picker(dataclasses.replace(self.record, source=source), background, self.most_layers)

    def over(self, trend: Doubles) -> "Picker":
        """Return the same picker for another trace's background."""
        return Picker(self.record, trend, self.most_layers)

    def expected(self, tops: Doubles) -> Doubles:
        """Return the background's geometric mean in each layer."""
        record = self.record
        firsts = np.rint((tops - record.start_time) / record.dt).clip(0, record.samples - 1)
        counts = np.maximum(np.diff(firsts, append=record.samples), 1)
        return np.exp(np.add.reduceat(np.log(self.trend), firsts.astype(np.intp)) / counts)

    def spreads(self, tops: Doubles, spread: float) -> Doubles:
        """Share out a spread: the thicker a layer, the nearer it should be to the background."""
        record = self.record
        thickness = np.diff((tops - record.start_time) / record.dt, append=record.samples)
        return np.asarray(spread * np.sqrt(thickness.mean() / thickness).clip(0.5, 2.0))

    def arrivals(self, times: Doubles) -> Doubles:
        """Return the wavelet at each of ``times``, which are in samples."""
        record = self.record
        angles = np.outer(times, np.arange(len(self._band)) * (2.0 * np.pi / record.period))
        shifted = self._band * (np.cos(angles) - 1j * np.sin(angles))
        return np.asarray(fft.irfft(shifted, record.period)[:, : record.samples])

    def _pursue(self, trace: Doubles, seeds: Doubles) -> tuple[Doubles, Doubles]:
        """Return the times of the picks, in order, and their wavelets."""
        most = self.most_layers - 1
        apart = max(0.5 * self.record.lobe, 0.75)
        floor = max(
            _WEAKEST * np.abs(self._match(trace)).max(),
            _CLEAR_OF_NOISE * self._noise(trace) / np.sqrt(self.record.energy),
        )
        times = seeds[np.diff(seeds, prepend=-np.inf) > apart]
        rows = self.arrivals(times)
        sizes = np.abs(_sizes(rows, trace))
        # The weakest of a full set must win their places again, so that new layers can appear.
        kept = np.argsort(-sizes)[: most - most // 8]
        kept = kept[sizes[kept] > floor]
        times, rows = times[kept], rows[kept]
        index = np.arange(len(trace))
        while len(times) < most:
            match = np.abs(self._match(trace - _sizes(rows, trace) @ rows))
            room = np.abs(index - times[:, None]).min(axis=0, initial=np.inf) > apart + 0.5
            peak = int(np.argmax(match * room))
            if not (room[peak] and match[peak] > floor):
                break
            times = np.append(times, peak + _vertex(match, peak))
            rows = np.vstack([rows, self.arrivals(times[-1:])])
        needed = np.flatnonzero(np.abs(_sizes(rows, trace)) > floor)
        needed = needed[np.argsort(times[needed])]
        return times[needed], rows[needed]

    def _match(self, trace: Doubles) -> Doubles:
        """Return the size of the lone arrival that would fit best at each sample."""
        record = self.record
        product = fft.rfft(trace, record.period) * record.spectrum.conj()
        return np.asarray(fft.irfft(product)[: record.samples] / self.record.energy)

    def _noise(self, trace: Doubles) -> float:
        """Return the deviation of white noise, from the frequencies that the wavelet lacks."""
        gain, window = np.abs(self.record.spectrum), np.hanning(len(trace) + 2)[1:-1]
        power = np.abs(fft.rfft(trace * window, self.record.period)[gain < 0.01 * gain.max()]) ** 2
        if len(power) < len(gain) // 10:
            return 0.0
        return float(np.sqrt(np.median(power) / np.log(2.0) / (window @ window)))


def _sizes(rows: Doubles, trace: Doubles) -> Doubles:
    if not len(rows):
        return np.empty(0)
    normal = rows @ rows.T
    # The ridge keeps the equations definite when the picks outnumber what the band resolves.
    normal.flat[:: len(rows) + 1] *= 1.0 + 1e-9
    return np.asarray(linalg.lapack.dposv(normal, rows @ trace)[1])


def _vertex(values: Doubles, peak: int) -> float:
    """Return how far from ``peak`` a parabola through its neighbours culminates."""
    if not 0 < peak < len(values) - 1:
        return 0.0
    before, here, after = values[peak - 1 : peak + 2]
    bend = 2.0 * here - before - after
    return float(min(max(0.5 * (after - before) / bend, -0.5), 0.5)) if bend > 0 else 0.0
