"""Stand-ins for the series that the thesis gives only as plots. None is fitted to its scores."""

import numpy as np

from pyport._checks import Doubles, Floats
from pyport.programs.vax import ran
from pyport.wavelets.sweeps import klauder_wavelet

DT = 0.004
SAMPLES = 256
# The minimum-phase wavelet of figures 1 to 7 has spectra that run well past 100 Hz.
FINE_DT = 0.002
SIGNATURE_POINTS = 64
# The thesis marks two strong events, E1 and E2, at 0.45 and 0.7 s.
EVENTS = (112, 175)
# Table 7's shift of -155 samples suggests that the two reflectors were that far apart.
SPIKES = (50, 205)


def watergun() -> Doubles:
    """Return a weak precursor, then an implosion that peaks at 52 ms, the shift in table 4."""
    times = DT * np.arange(SIGNATURE_POINTS)
    precursor = 0.3 * np.sin(2 * np.pi * times / 0.048) * (np.arange(SIGNATURE_POINTS) < 12)
    return precursor + _ringing(times - 0.048, 50.0, 0.010)


def vaporchoc() -> Doubles:
    """Return a forerunner of a fifth the size, 40 ms ahead of the collapse of the steam."""
    times = DT * np.arange(SIGNATURE_POINTS)
    return 0.2 * _ringing(times, 60.0, 0.006) + _ringing(times - 0.040, 60.0, 0.006)


def klauder() -> Doubles:
    """Return 101 points of the autocorrelation of a 10 s sweep from 5 to 65 Hz."""
    return klauder_wavelet(5.0, 65.0, DT, 0.4)


def minimum_phase_wavelet() -> Doubles:
    """Return a damped 35 Hz sinusoid at ``FINE_DT``. It has two poles and no zeros."""
    return _ringing(FINE_DT * np.arange(1, 101), 35.0, 0.012)


def dense_reflectivity() -> Doubles:
    """Return white Laplace noise of scale 0.03 from RAN's seed 1986, with events of 0.2."""
    centred = ran(1986, SAMPLES) - 0.5
    series: Doubles = -0.03 * np.sign(centred) * np.log1p(-2.0 * np.abs(centred))
    series[list(EVENTS)] = 0.2, -0.2
    return series


def sparse_reflectivity() -> Doubles:
    """Return two equal spikes."""
    return np.isin(np.arange(SAMPLES), SPIKES).astype(np.float64)


def _ringing(times: Floats, frequency: float, decay: float) -> Doubles:
    after = np.maximum(times, 0.0)
    result: Doubles = np.exp(-after / decay) * np.sin(2 * np.pi * frequency * after)
    return result
