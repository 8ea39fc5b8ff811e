"""What a section inversion minimises, and its exact gradient.

The unknown is the departure of ln impedance from the background at every sample. The cost is the
sum of the misfit over the noise, the size of the steps in time, the size of the steps along dips,
and a pull towards the background. A step's size is rounded off near zero, so the cost is smooth.
"""

# Unported module: no listing has this.

from dataclasses import dataclass

import numpy as np
from scipy import fft, ndimage

from pyport._jit import summing_kernel
from pyport.arrays import Doubles, Floats
from pyport.inversion._departures import crossing_steps, pull_to_background, well_share
from pyport.inversion._descent import dot
from pyport.inversion._dips import Dips
from pyport.inversion._levels import Levels
from pyport.inversion._scattering import scatter, unscatter
from pyport.inversion.forward import shortest_period
from pyport.inversion.record import Record
from pyport.inversion.source import Spectrum, Trapezoid, spectrum

# Steps are measured in the section's contrast and lengths in resolution cells, so these numbers
# hold for any units, interval and band. They lie in a broad minimum of the error on generated
# earths of 35 to 400 beds with 5% to 50% noise.
_TIME_WEIGHT, _TIME_ROUNDING = 0.5, 0.03
_DIP_WEIGHT, _DIP_ROUNDING = 10.0, 0.05
# Neighbours are tied by this power of their likeness, so a fault all but frees them.
_LIKENESS_POWER = 4
# Reflections this many cells beyond the ends of a trace still reach into it.
_MARGIN = 4
# The share of steps within their rounding, in time and along dips. It affects only the speed.
_SMALL_IN_TIME, _SMALL_ALONG_DIPS = 0.25, 0.3


@dataclass(frozen=True)
class Penalty:
    """A cost of ``weight * hypot(step + offset, rounding)`` on each step of the departure."""

    weight: Floats
    offset: Floats
    rounding: float


class SectionCost:
    """The cost as a function of ``x``, in the precision of the traces.

    ``x`` is the departure's cosine transform in time and across traces. That nearly diagonalises
    the cost's curvature, and each term is scaled to make it 1, so a descent needs few steps.
    """

    def __init__(
        self,
        traces: Floats,
        logs: Doubles,
        record: Record,
        dips: Dips,
        levels: Levels,
        blockiness: float,
        continuity: float,
        smoothing: float | None = None,
    ) -> None:
        self._traces, self._record, self._trust = traces, record, levels.trust
        kind, cell, contrast = traces.dtype, record.cell, levels.contrast
        margin = min(int(_MARGIN * cell), record.samples)
        samples = fft.next_fast_len(record.samples + 2 * margin, real=True)
        self._inside = slice(margin, margin + record.samples)
        margins = ((0, 0), (margin, samples - self._inside.stop))

        wavelet = _convolving_spectrum(record, samples)
        wavelet *= levels.gain(np.linspace(0.0, np.pi, len(wavelet)))
        self._period = 2 * (len(wavelet) - 1)
        self._wavelet = wavelet.astype(np.result_type(kind, np.complex64))
        self._precision = (1 / levels.noise).astype(kind)
        self._background = _steps(np.pad(logs, margins, "edge")).astype(kind)
        self._delays = np.pad(dips.delays, margins, "edge")

        # The trend's own slope is free, or blocks would replace it.
        trend = ndimage.gaussian_filter1d(
            self._background, min(4 / record.low_cut, samples), truncate=3.0
        )
        blockiness *= 1 - well_share(record, levels)
        self._in_time = Penalty(
            weight=np.asarray(blockiness * _TIME_WEIGHT / contrast, kind),
            offset=self._background - trend,
            rounding=_TIME_ROUNDING * contrast / cell,
        )
        likeness = np.pad(dips.likeness, margins, "edge") ** _LIKENESS_POWER
        # Noise that neighbours share hides no change between them, so it must not tighten the ties.
        continuity *= levels.incoherent
        self._along_dips = Penalty(
            weight=likeness * (continuity * _DIP_WEIGHT / contrast / cell),
            offset=np.pad(crossing_steps(logs, dips), margins).astype(kind),
            rounding=_DIP_ROUNDING * contrast,
        )

        pull = pull_to_background(_angles(samples), logs, record, dips, levels, smoothing)
        curvature = pull + self._curvature(samples, levels)
        self._units, self._pull = (curvature**-0.5).astype(kind), (pull / curvature).astype(kind)

    def start(self) -> Floats:
        """Return the background's ``x``."""
        return np.zeros_like(self._units)

    def result(self, x: Floats) -> tuple[Floats, Floats]:
        """Return the departure and the synthetic, at the samples of the traces."""
        departure = self._departure(x)
        response, _ = self._waves(self._coefficients(_steps(departure)))
        return departure[:, self._inside], self._synthetic(response)

    def __call__(self, x: Floats) -> tuple[float, Floats]:
        """Return the cost and its gradient."""
        departure = self._departure(x)
        steps = _steps(departure)
        misfit, by_step = self._misfit(steps)

        penalty = self._in_time
        steps += penalty.offset
        sizes = np.sqrt(steps * steps + penalty.rounding**2)
        roughness = float(penalty.weight * (sizes - penalty.rounding).sum(dtype=np.float64))
        by_step += penalty.weight * steps / sizes
        by_step[:, 0] = 0.0
        gradient = -np.diff(by_step, append=np.zeros_like(by_step[:, :1]))

        penalty = self._along_dips
        roughness += _cost_along_dips(
            departure, self._delays, penalty.weight, penalty.offset, penalty.rounding, gradient
        )
        pulled = self._pull * x
        by_x = fft.dctn(gradient, norm="ortho", overwrite_x=True) * self._units + pulled
        return misfit + roughness + dot(pulled, x) / 2, by_x

    def _misfit(self, steps: Floats) -> tuple[float, Floats]:
        """Return the misfit, and its gradient by the steps."""
        coefficients = self._coefficients(steps)
        up, down = self._waves(coefficients)
        residual = fft.dct((self._synthetic(up) - self._traces) * self._trust, norm="ortho")
        weighted = residual * self._precision
        by_sample = np.zeros((len(steps), self._period), steps.dtype)
        by_sample[:, self._inside] = fft.idct(weighted, norm="ortho") * self._trust
        correlated = fft.irfft(fft.rfft(by_sample) * self._wavelet.conj())
        gradient = np.ascontiguousarray(correlated[:, : steps.shape[1]])
        if self._record.multiples:
            gradient = unscatter(coefficients, up, down, gradient)
        return dot(residual, weighted) / 2, gradient * (1 - coefficients * coefficients) / 2

    def _departure(self, x: Floats) -> Floats:
        return np.asarray(fft.idctn(x * self._units, norm="ortho", overwrite_x=True))

    def _coefficients(self, steps: Floats) -> Floats:
        return np.tanh((self._background + steps) / 2)

    def _waves(self, coefficients: Floats) -> tuple[Floats, Floats]:
        return scatter(coefficients) if self._record.multiples else (coefficients, coefficients)

    def _synthetic(self, response: Floats) -> Floats:
        spectra = fft.rfft(response, self._period) * self._wavelet
        return np.asarray(fft.irfft(spectra)[:, self._inside])

    def _curvature(self, samples: int, levels: Levels) -> Doubles:
        """Return the curvature of the misfit and the penalties, for primaries from flat beds."""
        in_time, along_dips = self._in_time, self._along_dips
        angles, across = _angles(samples), _angles(len(self._traces))[:, None]
        noise = np.interp(angles, _angles(len(levels.noise)), levels.noise)
        by_step = (self._record.cosine_gain(samples) * levels.gain(angles)) ** 2 / 4 / noise
        by_step += _SMALL_IN_TIME * in_time.weight / in_time.rounding
        tie = along_dips.weight.sum(dtype=np.float64) / max(along_dips.weight.size, 1)
        by_dip = _SMALL_ALONG_DIPS * tie / along_dips.rounding
        return np.asarray((2 - 2 * np.cos(angles)) * by_step + (2 - 2 * np.cos(across)) * by_dip)


def _convolving_spectrum(record: Record, samples: int) -> Spectrum:
    """Return the wavelet's spectrum over the shortest even period in which nothing wraps."""
    source = record.source
    half = samples if isinstance(source, Trapezoid) else min(len(source) // 2, samples)
    whole = fft.irfft(spectrum(source, record.dt, shortest_period(source, samples + 1)))
    period = 2 * fft.next_fast_len((samples + half + 1) // 2, real=True)
    return spectrum(np.roll(whole, half)[: 2 * half + 1], record.dt, period)


def _steps(logs: Floats) -> Floats:
    """Return the change at the top of each sample."""
    return np.diff(logs, prepend=logs[:, :1])


def _angles(count: int) -> Doubles:
    """Return the frequencies of a cosine transform, in radians a sample."""
    return np.linspace(0.0, np.pi, count, endpoint=False)


@summing_kernel
def _cost_along_dips(
    departure: Floats,
    delays: Floats,
    weights: Floats,
    offsets: Floats,
    rounding: float,
    gradient: Floats,
) -> float:
    """Return the penalty on steps from each trace to the next, and add to ``gradient``.

    Each trace is read half the delay away, so that interpolation dulls both alike.
    """
    total, last = 0.0, departure.shape[1] - 1
    for row in range(len(delays)):
        here, there = departure[row], departure[row + 1]
        for k in range(last + 1):
            early = min(max(k - delays[row, k] / 2, 0.0), last)
            late = min(max(k + delays[row, k] / 2, 0.0), last)
            i, j = min(int(early), last - 1), min(int(late), last - 1)
            past_i, past_j = early - i, late - j
            step = there[j] + past_j * (there[j + 1] - there[j]) + offsets[row, k]
            step -= here[i] + past_i * (here[i + 1] - here[i])
            size = np.sqrt(step * step + rounding * rounding)
            total += weights[row, k] * (size - rounding)
            slope = weights[row, k] * step / size
            gradient[row + 1, j] += (1 - past_j) * slope
            gradient[row + 1, j + 1] += past_j * slope
            gradient[row, i] -= (1 - past_i) * slope
            gradient[row, i + 1] -= past_i * slope
    return total
