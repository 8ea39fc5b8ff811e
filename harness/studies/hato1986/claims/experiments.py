"""The experiments on single wavelets (figures 1 to 22 and table 1), and their measures."""

import functools
from collections.abc import Mapping

import numpy as np

from harness.studies.hato1986 import inputs
from pyport.arrays import Doubles
from pyport.decon.phase import phase_compensator
from pyport.polynomials import step_down
from pyport.programs.hato1986.routines import gaussian_noise, root_mean_square, unit_rms
from pyport.similarity import correlation_coefficient
from pyport.wavelets.minimum_phase import wiener_transform

SPECTRUM_POINTS = 1024


@functools.cache
def sources() -> Mapping[str, Doubles]:
    """Return the three stand-in sources in the order of table 1."""
    return {
        "Klauder": inputs.klauder(),
        "Vaporchoc": inputs.vaporchoc(),
        "watergun": inputs.watergun(),
    }


def noisy_wavelet() -> Doubles:
    """Return the minimum-phase wavelet with noise of 3% of its root mean square."""
    clean = inputs.minimum_phase_wavelet()
    return clean + 0.03 * root_mean_square(clean) * unit_rms(gaussian_noise(len(clean)))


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


def energy_centre(wavelet: Doubles, dt: float) -> float:
    """Return the mean time of the energy, in seconds."""
    return float(np.average(dt * np.arange(len(wavelet)), weights=wavelet**2))


def largest_reflection(wavelet: Doubles) -> float:
    """Return the Wiener transform's largest lattice coefficient; below 1, it is minimum phase."""
    return float(np.abs(step_down(wiener_transform(wavelet))).max())
