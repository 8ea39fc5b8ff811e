"""Stand-ins for a real well: a log, and a stack that it explains only in part.

A real tie fails for reasons that neighbouring traces share, so that no average removes them. Each
stand-in has its own amounts of these: events that the log lacks, a wavelet whose phase and band
change, times that drift from the log's, and errors in the log itself.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft, ndimage, signal

from harness.studies.cooke1981.benchmarks.earth import FINE, bedded_earth
from pyport.arrays import Doubles
from pyport.synthetics import reflection_coefficients
from pyport.wavelets.trapezoid import trapezoid_gain

DT, TRACES, WELL = 0.004, 15, 7
_SECONDS = 1.6
_HIGHEST = 60.0


@dataclass(frozen=True)
class FieldWell:
    """A log from time 0, traces with the well in the middle, and the window to tie and invert."""

    log: Doubles
    traces: Doubles
    window: tuple[float, float]


def field_well(seed: int) -> FieldWell:
    """Return a stand-in. Most tie with a correlation between 0.6 and 0.9."""
    random = np.random.default_rng([seed, 1])
    beds, contrast = round(np.exp(random.uniform(4.4, 6.4))), random.uniform(0.04, 0.12)
    earth, other = (bedded_earth(2 * seed + n, 120, _SECONDS, beds)[:TRACES] for n in (0, 1))
    trend = np.log(4e6) + 0.35 * FINE * np.arange(earth.shape[1])
    earth = trend + (earth - trend) * contrast / 0.11

    low, high = random.uniform(3, 8), random.uniform(35, 70)
    corners = np.array([low, low * random.uniform(1.6, 3), 0.65 * high, 1.2 * high])
    phase, bend = random.uniform(-np.pi, np.pi), random.normal(0, 0.4)
    shallow = _filtered(earth, corners, phase, bend)
    deep = _filtered(earth, corners * [1, 1, 0.75, 0.8], phase + random.normal(0, 0.4), bend)
    depth = np.linspace(0, 1, earth.shape[1])
    traces = (shallow + depth * (deep - shallow)) * np.exp(0.15 * _wander(random, 0.3))
    coherent = _filtered(other, corners * random.uniform(0.6, 1.1), 0.0, 0.0)
    traces += random.uniform(0.2, 1.0) * traces.std() * coherent / coherent.std()
    traces = traces[:, :: round(DT / FINE)]
    traces += random.uniform(0.05, 0.2) * traces.std() * random.standard_normal(traces.shape)

    times = FINE * np.arange(earth.shape[1])
    drift = random.uniform(-0.02, 0.02) + random.uniform(0, 0.005) * _wander(random, 0.15)
    log = np.interp(times + drift, times, earth[WELL])
    log += random.uniform(0, 0.3) * contrast * _wander(random, 0.003)
    log = log.reshape(traces.shape[1], -1).mean(axis=1)
    return FieldWell(np.exp(log), 1e4 * traces, (0.3, round(random.uniform(0.75, 1.4), 1)))


def band_error(found: Doubles, log: Doubles, dt: float = DT) -> float:
    """Return the rms error of ln impedance from 0 to 60 Hz."""
    sections = signal.butter(6, _HIGHEST, fs=1 / dt, output="sos")
    error = signal.sosfiltfilt(sections, np.log(found / log), padtype="even")
    return float(np.sqrt(np.mean(error**2)))


def _filtered(earth: Doubles, corners: Doubles, phase: float, bend: float) -> Doubles:
    """Return the primaries under a wavelet whose phase bends by ``bend`` radians in its band."""
    period = 2 * earth.shape[1]
    frequencies = fft.rfftfreq(period, FINE)
    across = 2 * frequencies / corners[3] - 1
    wavelet = trapezoid_gain(frequencies, tuple(corners)) * np.exp(1j * (phase + bend * across**2))
    spectra = fft.rfft(reflection_coefficients(np.exp(earth)), period) * wavelet
    return np.asarray(fft.irfft(spectra)[:, : earth.shape[1]])


def _wander(random: np.random.Generator, seconds: float) -> Doubles:
    """Return a random curve of unit rms, smooth over ``seconds``."""
    curve = ndimage.gaussian_filter1d(
        random.standard_normal(round(_SECONDS / FINE)), seconds / FINE
    )
    return np.asarray((curve - curve.mean()) / curve.std())
