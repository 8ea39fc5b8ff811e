"""The report's experiments on its printed decks, and measures for its visual conclusions."""

import functools

import numpy as np
import scipy.integrate
import scipy.ndimage

from harness.studies.huang1980 import inputs
from pyport import attributes
from pyport.arrays import Doubles, Floats
from pyport.decon.dereverberation import dereverberate
from pyport.programs.huang1980 import filters, huang, mcgil, thyss
from pyport.programs.huang1980.complex_trace import centred, complex_trace
from pyport.programs.huang1980.model import INTERVAL, NOISE_SCALE, SAMPLES
from pyport.synthetics import reflection_coefficients
from pyport.wavelets.pulses import lobed_wavelet

TIMES = INTERVAL * np.arange(SAMPLES)
METHODS = ("Burg", "adaptive lattice", "minimum entropy", "gradient descent")
# How far a curve of unit size may lie from a formula that the report gives as approximate.
NEAR = 0.05
# The three windows of section 2.2, and the ratio that it gives for the printed noise.
_SIGNAL_WINDOWS = np.r_[75:82, 240:247, 277:284]
_PRINTED_RATIO = 4.44


@functools.cache
def stations(noise_scale: float = NOISE_SCALE) -> Doubles:
    """Return stations 1 to 7."""
    return mcgil.stations(inputs.mcgil_cards(), noise_scale)


@functools.cache
def lattice(
    order: int = 7, relaxation: float = 0.16, scale: float = NOISE_SCALE, equation: bool = False
) -> Floats:
    """Return BAFL's output, with the listing's decay or with that of eq. 2-9."""
    output = filters.bafl(stations(scale), order, relaxation / INTERVAL if equation else relaxation)
    output[:, :order] = 0.0
    return output


@functools.cache
def compared(equation: bool = False) -> dict[str, Floats]:
    """Return THYSS's four outputs for station 7."""
    trace = inputs.station_seven()
    outputs = dict(zip(METHODS, thyss.deconvolve(trace)[0], strict=True))
    if equation:
        outputs["adaptive lattice"] = filters.bafl(trace, 10, 0.16 / INTERVAL)
    return outputs


@functools.cache
def process(number: int) -> dict[str, Floats]:
    """Return the attributes of the clean (1), noisy (2) or deconvolved (3) stations."""
    traces = (stations(0.0), stations(), lattice())[number - 1].astype(np.float64)
    signal = complex_trace(traces)
    envelope = attributes.envelope(signal)
    return {
        "traces": traces,
        "envelope": envelope,
        "polarity": attributes.hold_peaks(centred(traces), envelope, 2),
        "phase": attributes.instantaneous_phase(signal),
        "continuous": attributes.continuous_phase(signal),
        "residual": attributes.residual_phase(signal, INTERVAL),
        "frequency": attributes.instantaneous_frequency(signal, INTERVAL),
    }


def rms(values: Floats) -> float:
    """Return the root mean square."""
    return float(np.sqrt(np.mean(np.square(values))))


def signal_to_noise() -> Doubles:
    """Return the ratio of section 2.2 at each station."""
    clean, noisy = stations(0.0)[:, _SIGNAL_WINDOWS], stations()[:, _SIGNAL_WINDOWS]
    return np.asarray(np.linalg.norm(clean, axis=1) / np.linalg.norm(noisy - clean, axis=1))


def noise_scale(ratio: float) -> float:
    """Return the scale of the noise that the report would call this signal-to-noise ratio."""
    return NOISE_SCALE * _PRINTED_RATIO / ratio


@functools.cache
def quiet() -> np.ndarray[tuple[int, ...], np.dtype[np.bool_]]:
    """Mark the samples that no event above 0.01, nor its 12-sample filter tail, reaches."""
    loud = scipy.ndimage.maximum_filter1d(np.abs(stations(0.0)) > 0.01, 15, origin=5)
    loud[:, :12] = True
    return np.asarray(~loud)


def interfaces(layers: Doubles) -> tuple[Doubles, Doubles]:
    """Return the two-way times and coefficients of rows of velocity, density and thickness."""
    velocity, density, thickness = layers.T
    times = np.cumsum(2 * thickness / velocity)[:-1]
    return times, reflection_coefficients(velocity * density)[1:]


def scores(equation: bool) -> dict[str, tuple[float, float]]:
    """Return each method's spikiness (varimax) and its peak over the noise between events."""
    return {
        name: (
            float(np.sum(output**4) / np.sum(output**2) ** 2),
            float(np.abs(output).max()) / rms(output[quiet()[6]]),
        )
        for name, output in compared(equation).items()
    }


def shared_energy(ratio: float, seed: int) -> float:
    """Return the squared correlation of BAFL's events at this ratio with those at 4.44."""
    clean = stations(0.0)
    noise = np.random.default_rng(seed).uniform(-1.0, 1.0, clean.shape)
    outputs = [filters.bafl(clean + s * noise, 7, 0.16) for s in (NOISE_SCALE, noise_scale(ratio))]
    faint, strong = (each[np.abs(clean) > 0.01] for each in outputs)
    return float(np.corrcoef(faint, strong)[0, 1] ** 2)


def berlage_energy() -> tuple[float, float]:
    """Return the integrals of section 3.3: above the carrier, and over all frequencies."""
    tail, whole = (
        scipy.integrate.quad(lambda w: (w**2 + 4) ** -3, start, np.inf, epsabs=0)[0]
        for start in (2 * np.pi, 0)
    )
    return tail, whole


def berlage_shape(time: Floats) -> Floats:
    """Return the envelope of eq. 3-16."""
    return np.asarray(time**2 * np.exp(2 - 2 * time))


def strong_part(echoes: tuple[tuple[int, float], ...]) -> tuple[Floats, dict[str, Floats]]:
    """Return the times from 0.5 to 3 s, and HUANG's curves there."""
    curves = huang.curves(echoes)
    strong = (curves["t"] >= 0.5) & (curves["t"] <= 3.0)
    return curves["t"][strong], {name: each[strong] for name, each in curves.items()}


def arrival_times(echoes: tuple[tuple[int, float], ...]) -> Doubles:
    """Return the times at which the later pulses arrive."""
    return huang.INTERVAL * np.array([delay for delay, _ in echoes], np.float64)


def quadrature_errors() -> dict[str, float]:
    """Compare HUANG's quadrature with eq. 3-14, and with its negative."""
    time, curves = strong_part(())
    cosine = berlage_shape(time) * np.cos(2 * np.pi * time)
    return {
        "largest error with +cos": float(np.abs(curves["quadrature"] - cosine).max()),
        "with -cos": float(np.abs(curves["quadrature"] + cosine).max()),
    }


def dereverberation_errors() -> dict[str, float]:
    """Return what is left of eq. 3-26's ringing after the three-point filter, and its inverse."""
    reflection, delay = 0.5, 25
    wavelet, bounce = np.pad(lobed_wavelet(0.024, INTERVAL), (0, 2041)), np.arange(80)
    train = np.zeros(len(wavelet))
    train[bounce * delay] = (bounce + 1) * (-reflection) ** bounce
    ringing = np.convolve(wavelet, train)[: len(wavelet)]
    results = {
        "largest error after dividing": dereverberate(
            ringing, INTERVAL, delay * INTERVAL, reflection
        ),
        "after multiplying": np.convolve(ringing, train)[: len(wavelet)],
    }
    return {name: float(np.abs(result - wavelet).max()) for name, result in results.items()}


def parabola_fits(number: int) -> list[float]:
    """Return the share of each station's residual phase that one parabola explains."""
    residual = process(number)["residual"].T
    fitted = np.polynomial.polynomial.polyval(
        TIMES, np.polynomial.polynomial.polyfit(TIMES, residual, 2)
    )
    return [float(share) for share in fitted.var(axis=1) / residual.var(axis=0)]
