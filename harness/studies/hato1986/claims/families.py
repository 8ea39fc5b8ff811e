"""Families of stand-ins for the series that the thesis gives only as plots. A seed picks one."""

import functools
from collections.abc import Mapping

import numpy as np
from numpy.random import default_rng

from harness.studies.hato1986 import inputs
from harness.studies.hato1986.inputs import DT, FINE_DT, SAMPLES, Model
from pyport.arrays import Doubles
from pyport.programs.hato1986.routines import root_mean_square, unit_rms
from pyport.wavelets.sweeps import klauder_wavelet

_WAVELET_POINTS = 100
# The samples that a Klauder wavelet may have on each side of its peak.
KLAUDER_HALVES = range(40, 61)


def minimum_phase_wavelet(seed: int, natural_noise: float = 0.0, sines: int = 0) -> Doubles:
    """Convolve damped sines, by default two or three, and add noise as a share of their RMS."""
    random, wavelet = default_rng(seed), np.ones(1)
    times = FINE_DT * np.arange(1, _WAVELET_POINTS + 1)
    for _ in range(sines or 2 + seed % 2):
        section = inputs.ringing(times, *random.uniform([25.0, 0.008], [45.0, 0.014]))
        wavelet = np.convolve(wavelet, section)[:_WAVELET_POINTS]
    noise = unit_rms(random.standard_normal(_WAVELET_POINTS))
    noisy = wavelet + natural_noise * root_mean_square(wavelet) * noise
    return noisy / float(np.abs(wavelet).max())


@functools.cache
def sources(seed: int) -> Mapping[str, Doubles]:
    """Return the three kinds of source, in the order of table 1."""
    random = default_rng(seed)
    low, high, duration = random.uniform([4.0, 60.0, 8.0], [8.0, 70.0, 12.0])
    length = 2 * DT * random.choice(KLAUDER_HALVES)
    return {
        "Klauder": klauder_wavelet(low, high, DT, length, duration=duration),
        "Vaporchoc": inputs.vaporchoc(*random.uniform([0.1, 50.0, 0.005], [0.4, 70.0, 0.008])),
        "watergun": inputs.watergun(*random.uniform([0.2, 40.0, 0.008], [0.4, 60.0, 0.012])),
    }


def model(
    seed: int, source: str = "watergun", sparse: bool = False, halves: range = KLAUDER_HALVES
) -> Model:
    """Return a source on a dense reflectivity, or on two reflectors."""
    random = default_rng([1, seed])
    reflectivity = random.laplace(0.0, 0.03, SAMPLES)
    reflectivity[list(inputs.EVENTS)] = inputs.EVENT_SIZES
    if sparse:
        reflectivity = np.roll(inputs.sparse_reflectivity(), random.integers(-5, 6))
    if source != "Klauder":
        return Model(sources(seed)[source], reflectivity, zero_phase=False)
    length, duration = 2 * DT * random.choice(halves), random.uniform(8.0, 12.0)
    wavelet = klauder_wavelet(inputs.BAND[0], inputs.BAND[-1], DT, length, duration=duration)
    return Model(wavelet, reflectivity, zero_phase=True)
