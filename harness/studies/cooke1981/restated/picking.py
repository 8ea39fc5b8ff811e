"""The automatic guess: arrivals picked one at a time, and turned into impedances."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from harness.studies.cooke1981.restated.survey import Survey, solved
from pyport._checks import Doubles


@dataclass(frozen=True, eq=False)
class Picking:
    """A survey, one impedance or a trend, and the most boundaries. Times are in samples."""

    survey: Survey
    background: Doubles
    most: int

    @property
    def trend(self) -> Doubles:
        """The background at each sample."""
        return self.background * np.ones(self.survey.samples)

    @property
    def energy(self) -> float:
        """The wavelet's sum of squares."""
        return float(np.sum(np.fft.irfft(self.survey.band) ** 2))

    def arrivals(self, times: Sequence[float]) -> Doubles:
        """Return a row for the wavelet at each time."""
        band = self.survey.band
        delays = np.exp(-1j * np.outer(times, np.linspace(0.0, np.pi, len(band))))
        return np.fft.irfft(band * delays)[:, : self.survey.samples]

    def fixed(self, layers: int) -> Any:
        """Without a trend, the first layer sets the level."""
        return np.append(np.ndim(self.background) == 0, np.zeros(layers - 1, bool))

    def expected(self, tops: Doubles) -> Doubles:
        """Return the trend's geometric mean over each layer's samples, at least one."""
        firsts = [min(max(round(top), 0), len(self.trend) - 1) for top in tops]
        spans = zip(firsts, [*firsts[1:], len(self.trend)], strict=True)
        return np.exp([np.log(self.trend[top : max(end, top + 1)]).mean() for top, end in spans])

    def spreads(self, tops: Doubles, spread: float) -> Doubles:
        """Return a spread that goes as thickness to the power -1/2, within a factor of 2."""
        thickness = np.diff(tops, append=self.survey.samples)
        return np.asarray(spread * np.clip(thickness / thickness.mean(), 0.25, 4.0) ** -0.5)

    def guess(
        self, trace: Doubles, near: Sequence[float], spread: float
    ) -> tuple[Doubles, Doubles]:
        """Return tops and impedances for a trace of unit scale, starting from the tops ``near``."""
        times = self._picks(trace, near)
        tops = np.array([min([0.5, *times]) - 0.5, *times])
        rows, sizes = self.arrivals(times), self._sizes(times, trace)
        expected = np.log(self.expected(tops))
        logs = expected[0] + np.cumsum([0.0, *2 * np.arctanh(sizes.clip(-0.6, 0.6))])
        # A log impedance adds half of itself to the reflection above it, and takes it from below.
        halves = 0.5 * (np.eye(len(tops), len(times), -1) - np.eye(len(tops), len(times)))
        noise, free = self.survey.noise_power(trace - sizes @ rows), ~self.fixed(len(tops))
        if free.any():
            pulls = (noise / self.spreads(tops, spread) ** 2 + 1e-10 * self.energy)[free]
            design = np.hstack([(halves @ rows)[free], np.diag(np.sqrt(pulls))])
            wanted = np.append(0 * trace, np.sqrt(pulls) * (expected - logs)[free])
            logs[free] += solved(self.survey.f, design, wanted, 0 * pulls)
        return tops, np.exp(logs)

    def _picks(self, trace: Doubles, near: Sequence[float]) -> list[float]:
        apart = max(self.survey.lobe / 2, 0.75)
        clear = 3.5 * self._noise(trace) / np.sqrt(self.energy)
        floor = max(self._matches(trace).max() / 50, clear)
        times = [time for k, time in enumerate(near) if k == 0 or time - near[k - 1] > apart]
        ranked = sorted(zip(np.abs(self._sizes(times, trace)), times, strict=True), reverse=True)
        times = [time for size, time in ranked[: self.most - self.most // 8] if size > floor]
        while len(times) < self.most:
            match = self._matches(trace - self._sizes(times, trace) @ self.arrivals(times))
            room = [k for k in range(len(trace)) if all(abs(k - t) > apart + 0.5 for t in times)]
            if not room or match[room].max() <= floor:
                break
            times.append(_culmination(match, room[match[room].argmax()]))
        sizes = np.abs(self._sizes(times, trace))
        return sorted(time for size, time in zip(sizes, times, strict=True) if size > floor)

    def _matches(self, trace: Doubles) -> Doubles:
        """Return the size of a lone arrival at each sample: FOLD with the wavelet reversed."""
        last = len(trace) - 1
        backwards = np.fft.irfft(self.survey.band)[np.arange(last, -last - 1, -1)]
        products: Doubles = self.survey.f.fold(trace, backwards, last)[1][: last + 1]
        return np.abs(products) / self.energy

    def _sizes(self, times: Sequence[float], trace: Doubles) -> Doubles:
        rows = self.arrivals(times)
        ridge = 1e-9 * np.sum(rows**2, axis=1)
        return solved(self.survey.f, rows, trace, ridge) if times else np.empty(0)

    def _noise(self, trace: Doubles) -> float:
        """Return white noise's deviation from its median power where the wavelet is under 1%."""
        gain = np.abs(self.survey.band)
        empty = gain < gain.max() / 100
        if np.count_nonzero(empty) < len(gain) // 10:
            return 0.0
        window = np.sin(np.pi * np.arange(1, len(trace) + 1) / (len(trace) + 1)) ** 2
        power = np.abs(np.fft.rfft(window * trace, 2 * len(gain) - 2)) ** 2
        # Such power is exponentially distributed, so its median is ln 2 of its mean.
        return float(np.sqrt(np.median(power[empty]) / np.log(2) / np.sum(window**2)))


def _culmination(values: Doubles, peak: int) -> float:
    """Return the top of the parabola through a sample and its neighbours, within half a sample."""
    if peak in (0, len(values) - 1):
        return peak
    bend, slope, _ = np.polyfit([-1, 0, 1], values[peak - 1 : peak + 2], 2)
    return peak + (float(np.clip(-slope / bend / 2, -0.5, 0.5)) if bend < 0 else 0.0)
