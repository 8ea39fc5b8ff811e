"""A procedural earth of thin beds, and a noisy survey of it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import ndimage, signal

from pyport.arrays import Doubles
from pyport.synthetics import layered_response, reflection_coefficients
from pyport.wavelets.trapezoid import trapezoid_wavelet

# The earth is modelled at this interval, so no inversion's grid holds its beds.
FINE = 0.001
CORNERS = (5.0, 10.0, 50.0, 70.0)
_WAVELET_SECONDS = 0.4
_WELL_SMOOTHING = 0.04


@dataclass(frozen=True)
class Survey:
    """What an inversion is given, and the impedance that it should find."""

    traces: Doubles
    dt: float
    wavelet: Doubles
    background: Doubles
    impedance: Doubles

    def error(self, found: Doubles) -> float:
        """Return the rms relative error of an impedance section."""
        return float(np.sqrt(np.mean((found / self.impedance - 1.0) ** 2)))

    def stripes(self, found: Doubles) -> float:
        """Return the rms change from trace to trace of the error in ln Z, smoothed over 40 ms."""
        error = ndimage.gaussian_filter1d(np.log(found / self.impedance), 0.04 / self.dt)
        return float(np.sqrt(np.mean(np.diff(error, axis=0) ** 2)))


def bedded_earth(
    seed: int, traces: int = 60, seconds: float = 1.6, beds: int = 200, contrast: float = 0.11
) -> Doubles:
    """Return ln impedance every millisecond, with a trend, dip, a fold, a fault and pinch-outs.

    ``contrast`` is the deviation of ln impedance from the trend.
    """
    random = np.random.default_rng(seed)
    times, across = FINE * np.arange(round(seconds / FINE)), np.arange(traces)

    def swell(count: int) -> Doubles:
        """Return waves of unit size along the line, 60 to 200 traces long."""
        lengths, phases = random.uniform([60, 0], [200, 2 * np.pi], (count, 2)).T
        return np.asarray(np.sin(2 * np.pi * across[:, None] / lengths + phases))

    # One bed in eight swells so much that it also pinches out.
    variation = np.where(random.random(beds) < 0.125, 2.0, 0.2)
    thickness = random.gamma(1.5, size=beds) * np.maximum(1 + variation * swell(beds), 0.0)
    bases = np.cumsum(thickness, axis=1) * (1.2 * seconds / thickness.sum(axis=1).mean())
    rocks = signal.lfilter([np.sqrt(1 - 0.3**2)], [1, -0.3], random.standard_normal(beds + 1))
    logs = contrast * (rocks + 0.1 * swell(beds + 1))

    dip = random.choice([-1, 1]) * random.uniform(3e-4, 1e-3) * (across - traces / 2)
    fold = 0.02 * swell(1)[:, 0]
    fault = traces * random.uniform(0.6, 0.75) + 8 * (times / seconds - 0.5)
    throw = random.uniform(0.012, 0.03) * (across[:, None] > fault)
    ages = times + 0.1 * seconds - (dip + fold)[:, None] * (0.5 + times / seconds) - throw
    rows = [
        log[np.searchsorted(base, age)] for log, base, age in zip(logs, bases, ages, strict=True)
    ]
    return np.asarray(np.log(4e6) + 0.35 * (times + ages) / 2 + np.array(rows))


def survey(
    earth: Doubles,
    multiples: Literal["none", "internal"],
    *,
    dt: float = 0.004,
    wavelet: Doubles | None = None,
    noise: float = 0.2,
    seed: int = 0,
) -> Survey:
    """Record an earth, with white ``noise`` as a share of the signal's rms.

    ``wavelet`` is centred, and sampled like the earth. The background is one smoothed well, in the
    middle of the line.
    """
    every = round(dt / FINE)
    wavelet = trapezoid_wavelet(CORNERS, FINE, _WAVELET_SECONDS) if wavelet is None else wavelet
    response = reflection_coefficients(np.exp(earth))
    if multiples == "internal":
        response = np.asarray(layered_response(response), np.float64)
    traces = signal.fftconvolve(response, wavelet[None], "same")[:, ::every]
    traces += noise * traces.std() * np.random.default_rng(seed).standard_normal(traces.shape)
    logs = earth.reshape(len(earth), -1, every).mean(axis=2)
    well = ndimage.gaussian_filter1d(logs[len(logs) // 2], _WELL_SMOOTHING / dt, mode="nearest")
    sampled = wavelet[len(wavelet) // 2 % every :: every]
    return Survey(traces, dt, sampled, np.exp(well), np.exp(logs))


def folded_earth(seed: int, traces: int = 200, seconds: float = 1.6) -> Doubles:
    """Return ln impedance every millisecond, for beds that move by 0.1 to 0.3 s along the line.

    Thin beds make up formations of some 0.15 s. They thicken and thin, and are tilted, folded and
    cut by a fault of 20 to 60 ms.
    """
    random = np.random.default_rng([seed, 2])
    times, across = FINE * np.arange(round(seconds / FINE)), np.linspace(-0.5, 0.5, traces)[:, None]

    def wave(low: float, high: float) -> Doubles:
        return np.sin(2 * np.pi * (random.uniform(low, high) * across + random.random()))

    relief = random.normal() * across + wave(0.5, 1.5)
    relief *= random.uniform(0.1, 0.25) / np.ptp(relief)
    fault = random.choice([-1, 1]) * random.uniform(0.15, 0.35) + 0.04 * (times / seconds - 0.5)
    ages = times - relief * (0.7 + 0.6 * times / seconds)
    ages -= random.choice([-1, 1]) * random.uniform(0.02, 0.06) * (across > fault)
    ages += 0.01 * wave(0.5, 2) * np.sin(2 * np.pi * ages / random.uniform(0.3, 0.6))
    earth = np.log(4e6) + 0.35 * (0.25 * times + 0.75 * ages)
    for thickness, contrast in ((0.01, 0.06), (0.15, 0.12)):
        count = round(3 * seconds / thickness)
        bases = np.cumsum(random.gamma(2.0, thickness / 2, count)) - 0.5
        rocks = contrast * (
            random.standard_normal(count + 1)
            + 0.1 * np.hstack([wave(0.5, 2) for _ in range(count + 1)])
        )
        earth += np.take_along_axis(rocks, np.searchsorted(bases, ages), axis=1)
    return np.asarray(earth)
