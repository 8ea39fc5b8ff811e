"""A wavelet's amplitude spectrum, from a trace and the reflections that should have made it."""

# Unported module: no listing has this.

import numpy as np
from scipy import fft, ndimage

from pyport.arrays import Doubles

# The spectrum is resolved to this share of its mean frequency, or to this many cycles a window.
_DETAIL, _LEAST_CYCLES = 0.1, 1.5
# Each round takes back some of the blur that smoothing gives to the edges of the band.
_ROUNDS = 3
# The band ends where the trace's power falls to this many times that of its white noise.
_ABOVE_NOISE = 3.0
_HALF_LENGTH_PERIODS = 6


def zero_phase_wavelet(trace: Doubles, reflections: Doubles, half: int | None = None) -> Doubles:
    """Return an odd number of centred samples that peak at 1. The inputs span the same times.

    The trace's smoothed spectrum is divided by the reflections', since rocks are seldom white.
    ``half`` is the number of samples on either side of time zero; by default, six periods' worth.
    """
    period = 2 * fft.next_fast_len(max(2 * len(trace), 256, (half or 0) + 1), real=True)
    frequencies = fft.rfftfreq(period)
    taper = end_taper(len(trace))
    data, earth = (
        np.abs(fft.rfft(each * taper, period)) ** 2 for each in (trace - trace.mean(), reflections)
    )
    centre = float(np.average(frequencies, weights=ndimage.gaussian_filter1d(data, 8) ** 2))
    width = max(_DETAIL * centre, _LEAST_CYCLES / len(trace))

    def smoothed(power: Doubles) -> Doubles:
        return np.asarray(ndimage.gaussian_filter1d(power, width * period, mode="mirror"))

    signal, power = _without_white_noise(smoothed(data)), np.ones(len(data))
    earth += 1e-3 * earth.mean()
    for _ in range(_ROUNDS):
        power *= signal / (smoothed(power * earth) + 1e-12 * signal.max() * earth.mean())
    # No survey records 0 Hz. Gain there would let an inversion take the trend for data.
    gain = np.sqrt(power) * np.sin(np.pi / 2 * np.minimum(frequencies / (2 * width), 1.0)) ** 2
    half = half or min(round(_HALF_LENGTH_PERIODS / max(centre, width)), period // 2 - 1)
    window = np.hanning(2 * half + 3)[1:-1]
    wavelet = np.roll(fft.irfft(gain), half)[: 2 * half + 1] * np.minimum(2 * window, 1.0)
    wavelet -= window * (wavelet.sum() / window.sum())
    return np.asarray(wavelet / wavelet[half])


def end_taper(samples: int) -> Doubles:
    """Return a short taper at each end, which keeps most of a window at full weight."""
    ends = np.minimum(np.arange(samples) + 0.5, np.arange(samples, 0, -1) - 0.5)
    return np.asarray(np.sin(np.pi / 2 * np.minimum(ends / (0.1 * samples), 1.0)) ** 2)


def _without_white_noise(power: Doubles) -> Doubles:
    """Take off the floor of a spectrum, and all that lies outside the band that clears it."""
    quiet = power[power <= _ABOVE_NOISE * np.percentile(power, 10)]
    # A spectrum that fills every frequency has no floor to read.
    floor = min(float(np.median(quiet)), 0.1 * power.max())
    clear = np.flatnonzero(power > _ABOVE_NOISE * floor)
    signal = np.maximum(power - floor, 0.0)
    signal[: clear[0]] = signal[clear[-1] + 1 :] = 0.0
    return signal
