"""The numerical steps of the three programs, where they are not plain library calls."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles, Floats
from pyport.attenuation import filter_by_sample, q_from_attenuation, zero_phase_filters
from pyport.decon.phase import phase_compensator
from pyport.decon.wiener import wiener_deconvolution
from pyport.filtering import apply_filter, correlate
from pyport.programs.vax import ran
from pyport.wavelets.minimum_phase import minimum_phase_wiener, wiener_transform
from pyport.wavelets.trapezoid import trapezoid_wavelet

_NOISE_SEED = 1985


def root_mean_square(trace: Floats) -> float:
    """Return the size of a trace, or of a difference (DEVI85)."""
    return float(np.sqrt(np.mean(trace**2)))


def unit_rms(trace: Floats) -> Doubles:
    """Scale a live trace to a root mean square of 1 (NORM85)."""
    return np.asarray(trace / (root_mean_square(trace) or 1.0), np.float64)


def gaussian_noise(samples: int) -> Doubles:
    """Return sums of twelve uniform numbers, with mean 0 and variance 1 (RAND85)."""
    noise: Doubles = ran(_NOISE_SEED, 12 * samples).reshape(samples, 12).sum(axis=1) - 6.0
    return noise


def d_filter(points: int, dt: float, corners: Sequence[float], tapered: bool) -> Doubles:
    """Return the desired pulse, with its peak of 1 at sample ``points // 2`` (FILT86)."""
    wavelet = trapezoid_wavelet(corners, dt, 2 * (points // 2) * dt)
    return (wavelet * np.hamming(len(wavelet)) if tapered else wavelet)[:points]


def with_wavelet(trace: Floats, wavelet: Doubles, zero_phase: bool = True) -> Doubles:
    """Apply a wavelet and normalise. One said to be zero phase is centred, and correlated."""
    if zero_phase:
        return unit_rms(correlate(trace, wavelet, len(wavelet) // 2))
    return unit_rms(apply_filter(trace, wavelet))


@dataclass(frozen=True)
class Attenuation:
    """Filters of ``points`` samples for ``exp(-alpha f velocity tau)``.

    ``tau`` is ``reference_time`` in seconds, or each sample's own time if that is zero.
    """

    points: int
    alpha: float
    velocity: float = 1.0
    reference_time: float = 0.0

    def zero_phase(self, samples: int, dt: float) -> Doubles:
        """Return the cut-off zero-phase filter of each sample (ATTEN86, mode 0)."""
        times = np.full(samples, self.reference_time or dt * np.arange(samples))
        lags = np.arange(self.points, dtype=np.float64) - self.points // 2
        return zero_phase_filters(times, dt, q_from_attenuation(self.alpha, self.velocity), lags)

    def filters(self, samples: int, dt: float) -> Doubles:
        """Return the minimum-phase filter of each sample (ATTEN86, mode 1)."""
        return minimum_phase_wiener(self.zero_phase(samples, dt))

    def inverses(self, samples: int, dt: float) -> Doubles:
        """Return the inverse filter of each sample (WTRAN86 and MNORM86)."""
        return wiener_transform(self.filters(samples, dt))

    def apply(self, traces: Floats, dt: float) -> Floats:
        """Attenuate traces, as HOPREP does."""
        return filter_by_sample(traces, self.filters(traces.shape[-1], dt))

    def undo(self, traces: Floats, dt: float) -> Floats:
        """Apply the inverse filters, as HOAFIL does."""
        return filter_by_sample(traces, self.inverses(traces.shape[-1], dt))


@dataclass(frozen=True)
class Gate:
    """``order`` normal equations from ``samples`` samples, the ``first`` counted from 1."""

    first: int
    samples: int
    order: int

    def deconvolve(self, traces: Floats, distance: int = 1, white_noise: float = 0.0) -> Floats:
        """Predict ``distance`` samples ahead, with white noise in percent (PDCON86)."""
        last_lag = self.order + distance - 1
        window = (self.first - 1, self.first + self.samples - 2)
        return wiener_deconvolution(
            traces, 1.0, last_lag, gap=distance, white_noise=white_noise, window=window
        )


def ristow_jurczyk(spiked: Floats, source: Doubles, white_noise: float = 0.0) -> Doubles:
    """Put the minimum-phase equivalent of the source on a spiked trace."""
    return unit_rms(apply_filter(spiked, minimum_phase_wiener(source, white_noise=white_noise)))


def sengbush_hato(
    spiked: Floats, source: Doubles, zero_phase: bool, white_noise: float = 0.0
) -> Floats:
    """Correlate a spiked trace with the compensator, which HODCON cuts to the source's length."""
    compensator = phase_compensator(source, white_noise=white_noise)[: len(source)]
    return correlate(spiked, compensator, len(source) // 2 if zero_phase else 0)
