"""Families of stand-ins for the series that the thesis gives only as plots. A seed picks one."""

import functools
from collections.abc import Mapping

import numpy as np
from numpy.random import default_rng

from harness.studies.hato1986 import inputs
from harness.studies.hato1986.inputs import DT, FINE_DT, SAMPLES, SPIKES, Model
from pyport.arrays import Doubles
from pyport.programs.hato1986.routines import root_mean_square, unit_rms
from pyport.wavelets.sweeps import klauder_wavelet

# The minimum-phase wavelets have each of these numbers of poles in turn.
POLES = (2, 4, 6)
_WAVELET_POINTS = 100


def minimum_phase_wavelet(seed: int, natural_noise: float = 0.0) -> Doubles:
    """Return damped sines convolved together, with noise of that share of their RMS."""
    random, wavelet = default_rng(seed), np.ones(1)
    times = FINE_DT * np.arange(1, _WAVELET_POINTS + 1)
    for _ in range(POLES[seed % len(POLES)] // 2):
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
    length = 2 * DT * random.integers(40, 61)
    return {
        "Klauder": klauder_wavelet(low, high, DT, length, duration=duration),
        "Vaporchoc": inputs.vaporchoc(*random.uniform([0.1, 50.0, 0.005], [0.4, 70.0, 0.008])),
        "watergun": inputs.watergun(*random.uniform([0.2, 40.0, 0.008], [0.4, 60.0, 0.012])),
    }


def model(seed: int, sparse: bool) -> Model:
    """Return a watergun on a dense reflectivity, or a Klauder wavelet on two reflectors."""
    random = default_rng([1, seed])
    if sparse:
        spikes = np.isin(np.arange(SAMPLES), np.add(SPIKES, random.integers(-5, 6)))
        return Model(sources(seed)["Klauder"], spikes.astype(np.float64), zero_phase=True)
    reflectivity = random.laplace(0.0, 0.03, SAMPLES)
    reflectivity[list(inputs.EVENTS)] = inputs.EVENT_SIZES
    return Model(sources(seed)["watergun"], reflectivity, zero_phase=False)
