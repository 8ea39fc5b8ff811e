"""The experiments on single wavelets (figures 1 to 22 and table 1), and their measures."""

import numpy as np

from pyport.arrays import Doubles, Floats
from pyport.decon.phase import phase_compensator
from pyport.similarity import correlation_coefficient

SPECTRUM_POINTS = 1024
SHARP = (0.934, "the least correlation in table 1 that the thesis calls a sharp spike")


def spiked(wavelet: Floats, white_noise: float = 0.0) -> Doubles:
    """Deconvolve a wavelet by its own Wiener transform, and cut to its length as HODCON does."""
    return phase_compensator(wavelet, white_noise=white_noise)[: len(wavelet)]


def compensated(wavelet: Floats, spiking_noise: float = 0.0, phase_noise: float = 0.0) -> Doubles:
    """Correlate the spiked wavelet with its compensator. Time zero is in the middle."""
    return np.correlate(spiked(wavelet, spiking_noise), spiked(wavelet, phase_noise), "full")


def likeness(first: Floats, second: Floats) -> float:
    """Return the size of the correlation coefficient."""
    return abs(float(correlation_coefficient(first, second, 1.0).coefficient))


def spikiness(wavelet: Floats) -> float:
    """Return the size of the correlation coefficient with a spike."""
    return likeness(wavelet, np.ones(1))


def frequencies(dt: float) -> Doubles:
    """Return the frequencies of ``decibels`` and ``degrees``."""
    return np.asarray(np.fft.rfftfreq(SPECTRUM_POINTS, dt), np.float64)


def decibels(wavelet: Floats) -> Doubles:
    """Return the amplitude spectrum."""
    level: Doubles = 20 * np.log10(np.abs(np.fft.rfft(wavelet, SPECTRUM_POINTS)))
    return level


def degrees(wavelet: Floats) -> Doubles:
    """Return the unwrapped phase spectrum."""
    phase: Doubles = np.degrees(np.unwrap(np.angle(np.fft.rfft(wavelet, SPECTRUM_POINTS))))
    return phase
