"""The experiments on single wavelets (figures 1 to 22 and table 1), and their measures."""

import numpy as np

from pyport.arrays import Doubles
from pyport.decon.phase import phase_compensator
from pyport.similarity import correlation_coefficient

SPECTRUM_POINTS = 1024
# The one threshold for a correlation. Table 1 compensates 0.877, and calls 0.934 a sharp spike.
ALIKE = 0.9


def spiked(wavelet: Doubles, white_noise: float = 0.0) -> Doubles:
    """Deconvolve a wavelet by its own Wiener transform, and cut to its length as HODCON does."""
    return phase_compensator(wavelet, white_noise=white_noise)[: len(wavelet)]


def compensated(wavelet: Doubles, spiking_noise: float = 0.0, phase_noise: float = 0.0) -> Doubles:
    """Correlate the spiked wavelet with its compensator. Time zero is in the middle."""
    return np.correlate(spiked(wavelet, spiking_noise), spiked(wavelet, phase_noise), "full")


def likeness(first: Doubles, second: Doubles) -> float:
    """Return the size of the correlation coefficient."""
    return abs(float(correlation_coefficient(first, second, 1.0).coefficient))


def spikiness(wavelet: Doubles) -> float:
    """Return the size of the correlation coefficient with a spike."""
    return likeness(wavelet, np.ones(1))


def symmetry(wavelet: Doubles) -> float:
    """Correlate a wavelet with its reverse about its middle; zero phase gives 1."""
    return float(wavelet @ wavelet[::-1] / (wavelet @ wavelet))


def frequencies(dt: float) -> Doubles:
    """Return the frequencies of ``decibels`` and ``degrees``."""
    return np.asarray(np.fft.rfftfreq(SPECTRUM_POINTS, dt), np.float64)


def decibels(wavelet: Doubles) -> Doubles:
    """Return the amplitude spectrum."""
    level: Doubles = 20 * np.log10(np.abs(np.fft.rfft(wavelet, SPECTRUM_POINTS)))
    return level


def degrees(wavelet: Doubles) -> Doubles:
    """Return the unwrapped phase spectrum."""
    phase: Doubles = np.degrees(np.unwrap(np.angle(np.fft.rfft(wavelet, SPECTRUM_POINTS))))
    return phase


def largest_phase(wavelet: Doubles) -> float:
    """Return the largest departure from zero phase, in degrees."""
    return float(np.abs(degrees(wavelet)).max())
