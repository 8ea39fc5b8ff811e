"""The sampling, the wavelet, and the traces that layers give.

A model is one vector: tops (s), impedances, gradients (per s), the scale, and the wavelet's
phase, four corners and high gain.
"""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import fft

from pyport._checks import Doubles


def split(values: Doubles) -> tuple[Doubles, Doubles, Doubles, Doubles]:
    """Return the tops, impedances, gradients and the last seven, of one model or of rows."""
    count = (values.shape[-1] - 7) // 3
    tops, impedances, gradients, shared = np.split(values, count * np.arange(1, 4), axis=-1)
    return tops, impedances, gradients, shared


def solved(f: Any, rows: Doubles, wanted: Doubles, added: Doubles) -> Doubles:
    """Return the least-squares weights of rows, with ``added`` on the diagonal (TIMU, GAUSS)."""
    equations = f.timu(rows.T, wanted)[1]
    equations[:-1] += np.diag(added)
    return np.asarray(f.gauss(equations)[-1])


@dataclass(frozen=True, eq=False)
class Survey:
    """The Fortran, the time axis and the wavelet: its ``points``, or else its ``shape``."""

    f: Any
    dt: float
    samples: int
    start: float
    points: Doubles | None
    shape: Doubles

    def period_for(self, span: float) -> int:
        """Return a fast multiple of 8 that holds the span twice and the wavelet once."""
        least = max(512, 2 * span + (0 if self.points is None else len(self.points)))
        return 8 * int(fft.next_fast_len(math.ceil(least / 8), real=True))

    def spectrum(self, period: int, shape: Doubles) -> Any:
        """Return the wavelet's Fourier sums. A zero-phase trapezoid peaks at 1."""
        cycles = np.arange(period // 2 + 1) / period
        if self.points is not None:
            centred = np.pad(self.points, (0, period - len(self.points)))
            return np.fft.rfft(np.roll(centred, -(len(self.points) // 2)))
        gain = np.interp(cycles / self.dt, shape[1:5], [0.0, 1.0, shape[5], 0.0])
        return gain / np.fft.irfft(gain)[0] * np.exp(1j * math.radians(shape[0]))

    @functools.cached_property
    def band(self) -> Any:
        """The spectrum over the shortest period."""
        return self.spectrum(self.period_for(self.samples), self.shape)

    @functools.cached_property
    def lobe(self) -> float:
        """The samples from the zero-phase wavelet's peak to its first zero, if it has one."""
        even = np.fft.irfft(np.abs(self.band))
        for lag in range(1, self.samples):
            if even[lag] <= 1e-12 * even[0]:
                return float(lag - 1 + even[lag - 1] / (even[lag - 1] - even[lag]))
        return self.samples

    @functools.cached_property
    def freedom(self) -> float:
        """The independent values in a trace: its samples times the band's effective width."""
        power = np.abs(self.band) ** 2
        return float(self.samples * power.sum() ** 2 / (power @ power) / len(power))

    def noise_power(self, residual: Doubles) -> float:
        """Return the residual's power per sample, averaged with the wavelet's as the weight."""
        power = np.abs(np.fft.rfft(residual, self.period_for(self.samples))) ** 2
        return float(np.average(power, weights=np.abs(self.band) ** 2) / self.samples)

    def positions(self, times: Doubles) -> Doubles:
        """Turn seconds into samples."""
        return (times - self.start) / self.dt

    def sampled(self, model: Doubles) -> Doubles:
        """Return the impedance at each sample. A layer starts at the sample nearest its top."""
        tops, impedances, gradients, _ = split(model)
        tops, values = self.positions(tops), []
        for sample in range(self.samples):
            layer = np.count_nonzero(tops[1:] < sample + 0.5)
            rise = gradients[layer] * self.dt * max(sample - tops[layer], 0.0)
            values.append(impedances[layer] + rise)
        return np.array(values)

    def steps(self, models: Doubles, ramped: Any) -> tuple[Doubles, Doubles]:
        """Return the times in samples and the impedances of each model's uniform steps.

        A ramp rises once a sample, and by part of that where its layer ends within a sample.
        """
        tops, impedances, gradients, _ = split(models)
        tops = self.positions(tops)
        thickness = np.diff(tops, append=self.samples)
        times, values = [], []
        for layer, ramp in enumerate(ramped):
            steps = np.arange(max(math.ceil(thickness[0, layer] - 1e-9), 1) if ramp else 1)
            rises = np.minimum(steps, np.maximum(thickness[:, [layer]] - 1, 0))
            times.append(tops[:, [layer]] + steps)
            values.append(impedances[:, [layer]] + self.dt * gradients[:, [layer]] * rises)
        return np.hstack(times), np.hstack(values)

    def responses(self, times: Doubles, values: Doubles, period: int, count: int) -> Any:
        """Return each model's spectrum with all multiples: eq. 16 on IPDRC's coefficients."""
        coefficients = self.f.ipdrc(values.ravel()).reshape(values.shape)
        radians = 2 * np.pi * np.arange(count) / period
        above = np.diff(times[:, 1:], prepend=0.0)
        response = np.zeros((len(values), count), complex)
        for step in reversed(range(above.shape[1])):
            c = coefficients[:, [step]]
            delays, which = np.unique(above[:, step], return_inverse=True)
            delay = np.exp(-1j * np.outer(delays, radians))[which]
            response = delay * (c + response) / (1 + c * response)
        return response

    def traces(self, models: Doubles, ramped: Any, period: int) -> Doubles:
        """Return a trace for each row of ``models``."""
        shared = split(models)[3]
        spectra = {
            key: self.spectrum(period, np.array(key)) for key in {*map(tuple, shared[:, 1:])}
        }
        wavelets = np.array([spectra[tuple(row)] for row in shared[:, 1:]])
        count = np.flatnonzero(wavelets.any(axis=0))[-1] + 1
        responses = self.responses(*self.steps(models, ramped), period, count)
        traces = np.fft.irfft(wavelets[:, :count] * responses, period)[:, : self.samples]
        return np.asarray(shared[:, :1] * traces)

    def quiet_period(self, model: Doubles, ramped: Any, span: int, level: float) -> int:
        """Double the period until the multiples in its last eighth are down to ``level``."""
        times, values = self.steps(model[None], ramped)
        first = min([0.0, *times[0, 1:]])
        period = self.period_for(max([span, *times[0, 1:]]) - first)
        while period < 2**17:
            response = self.responses(times, values, period, period // 2 + 1)[0]
            if ringing(np.fft.irfft(response), int(first)) <= level:
                break
            period *= 2
        return period

    def fitting_period(self, model: Doubles, ramped: Any, misfit: float) -> int:
        """Return a period whose wrap-around is small beside a misfit. A close fit needs more."""
        span = max(self.samples, 1024 * (misfit <= 0.01))
        return self.quiet_period(model, ramped, span, max(0.3 * misfit, 1e-4))


def ringing(response: Doubles, first: int) -> float:
    """Return the share of a periodic response's peak that is left in its last eighth.

    A binomial filter smooths it first, and the 32 samples before the ``first`` are left out.
    """
    smooth = sum(math.comb(8, k) * np.roll(response, k - 4 - first) for k in range(9))
    size = np.abs(smooth)
    return float(size[7 * len(size) // 8 : -32].max() / (size.max() or 1.0))
