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
# The windows of section 2.2, each without its end point.
_SIGNAL_WINDOWS = np.r_[75:81, 240:246, 277:283]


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


def signal_to_noise(scale: float) -> float:
    """Return the ratio of section 2.2 at station 1."""
    clean = stations(0.0)[0, _SIGNAL_WINDOWS]
    return rms(clean) / rms(stations(scale)[0, _SIGNAL_WINDOWS] - clean)


@functools.cache
def quiet() -> np.ndarray[tuple[int, ...], np.dtype[np.bool_]]:
    """Mark the samples that no event above 0.01, nor its 12-sample filter tail, reaches."""
    loud = scipy.ndimage.maximum_filter1d(np.abs(stations(0.0)) > 0.01, 15, origin=5)
    loud[:, :12] = True
    return np.asarray(~loud)


def interfaces(station: int) -> tuple[Doubles, Doubles]:
    """Return the two-way times and coefficients at a station, counted from 1."""
    velocity, density, thickness = inputs.mcgil_cards().models[station - 1].layers.T
    times = np.cumsum(2 * thickness / velocity)[:-1]
    return times, reflection_coefficients(velocity * density)[1:]


def noise_by_length(equation: bool) -> dict[str, float]:
    """Return the noise between events for each filter length."""
    return {f"{n} stages": rms(lattice(n, equation=equation)[quiet()]) for n in (3, 7, 9, 12)}


def noise_by_relaxation(equation: bool) -> dict[str, float]:
    """Return the level at station 7 from 1.1 to 1.2 s for each relaxation time."""
    outputs = {time: lattice(9, time, equation=equation) for time in (0.08, 0.16, 0.32)}
    return {f"{time} s": rms(output[6, 275:301]) for time, output in outputs.items()}


def scores(equation: bool) -> dict[str, dict[str, float]]:
    """Return each method's spikiness (varimax) and its peak over the noise between events."""
    return {
        name: {
            "varimax": float(np.sum(output**4) / np.sum(output**2) ** 2),
            "peak over noise": float(np.abs(output).max()) / rms(output[quiet()[6]]),
        }
        for name, output in compared(equation).items()
    }


def shared_energy(scale: float) -> float:
    """Return the squared correlation, on the events, with the output at the lowest noise."""
    events = np.abs(stations(0.0)) > 0.01
    return float(np.corrcoef(lattice(scale=scale)[events], lattice()[events])[0, 1] ** 2)


def berlage_energy() -> tuple[float, float]:
    """Return the integrals of section 3.3: above the carrier, and over all frequencies."""
    tail, whole = (
        scipy.integrate.quad(lambda w: (w**2 + 4) ** -3, start, np.inf, epsabs=0)[0]
        for start in (2 * np.pi, 0)
    )
    return tail, whole


def berlage_errors() -> dict[str, float]:
    """Compare HUANG's curves with eqs. 3-14 to 3-18, from 0.5 to 3 s."""
    curves = huang.curves(())
    strong = (curves["t"] >= 0.5) & (curves["t"] <= 3.0)
    time = curves["t"][strong]
    shape = time**2 * np.exp(2 - 2 * time)
    cosine, quadrature = shape * np.cos(2 * np.pi * time), curves["quadrature"][strong]
    return {
        "envelope": float(np.abs(curves["envelope"][strong] - shape).max()),
        "frequency": float(np.abs(curves["freq_drum"][strong] - 1).max()),
        "with +cos": float(np.abs(quadrature - cosine).max()),
        "with -cos": float(np.abs(quadrature + cosine).max()),
    }


def dereverberation_errors() -> dict[str, float]:
    """Return what is left of eq. 3-26's ringing after the three-point filter, and its inverse."""
    reflection, delay = 0.5, 25
    wavelet, bounce = np.pad(lobed_wavelet(0.024, INTERVAL), (0, 2041)), np.arange(80)
    train = np.zeros(len(wavelet))
    train[bounce * delay] = (bounce + 1) * (-reflection) ** bounce
    ringing = np.convolve(wavelet, train)[: len(wavelet)]
    results = {
        "three-point filter": dereverberate(ringing, INTERVAL, delay * INTERVAL, reflection),
        "factor as printed": np.convolve(ringing, train)[: len(wavelet)],
    }
    return {name: float(np.abs(result - wavelet).max()) for name, result in results.items()}


def parabola_fits(number: int) -> list[float]:
    """Return the share of each station's residual phase that one parabola explains."""
    residual = process(number)["residual"].T
    fitted = np.polynomial.polynomial.polyval(
        TIMES, np.polynomial.polynomial.polyfit(TIMES, residual, 2)
    )
    return [float(share) for share in fitted.var(axis=1) / residual.var(axis=0)]
