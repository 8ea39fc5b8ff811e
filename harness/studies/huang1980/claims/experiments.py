"""The report's experiments on its printed decks."""

import copy
import functools

import numpy as np
import scipy.ndimage
from numpy.typing import NDArray

from harness.studies.huang1980 import inputs
from pyport import attributes
from pyport.arrays import Doubles, Floats
from pyport.programs.huang1980 import filters, huang, mcgil, thyss
from pyport.programs.huang1980.complex_trace import centred, complex_trace
from pyport.programs.huang1980.model import INTERVAL, NOISE_SCALE, SAMPLES
from pyport.synthetics import reflection_coefficients

TIMES = INTERVAL * np.arange(SAMPLES)
METHODS = ("Burg", "adaptive lattice", "minimum entropy", "gradient descent")
EQUATION = "With the decay of eq. 2-9"
# A threshold, with its origin.
NEAR = (9.02e-4**0.5, "the root of the share of energy that section 3.3 neglects")
# The layers of the two sands at stations 5 to 7.
_GAS, _OIL = 3, 4

Echoes = tuple[tuple[int, float], ...]


def _cards(gas: bool) -> mcgil.McgilDeck:
    """Return MCGIL's deck, as printed or with oil in place of the gas."""
    cards = copy.deepcopy(inputs.mcgil_cards())
    for model in [] if gas else cards.models[4:]:
        model.layers[_GAS, :2] = model.layers[_OIL, :2]
    return cards


@functools.cache
def primaries(station: int, gas: bool = True) -> tuple[NDArray[np.intp], Doubles]:
    """Return the samples at which SYNTH starts a station's reflections, and their coefficients."""
    velocity, density, thickness = _cards(gas).models[station - 1].layers.T
    onsets = (np.cumsum(2 * thickness / velocity)[:-1] / INTERVAL).astype(np.intp) - 1
    return onsets, reflection_coefficients(velocity * density)[1:]


@functools.cache
def stations(noise_scale: float = NOISE_SCALE, gas: bool = True) -> Doubles:
    """Return stations 1 to 7."""
    return mcgil.stations(_cards(gas), noise_scale)


@functools.cache
def lattice(
    order: int = 7,
    relaxation: float = 0.16,
    scale: float = NOISE_SCALE,
    equation: bool = False,
    gas: bool = True,
) -> Floats:
    """Return BAFL's output, with the listing's decay or with that of eq. 2-9."""
    output = filters.bafl(
        stations(scale, gas), order, relaxation / INTERVAL if equation else relaxation
    )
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
def process(number: int, gas: bool = True) -> dict[str, Floats]:
    """Return the attributes of the clean (1), noisy (2) or deconvolved (3) stations."""
    traces = np.asarray(
        (stations(0.0, gas), stations(gas=gas), lattice(gas=gas))[number - 1], float
    )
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


def noise_scale(ratio: float) -> float:
    """Return the scale of the noise that the report would call this signal-to-noise ratio."""
    return NOISE_SCALE * 4.44 / ratio


@functools.cache
def quiet() -> NDArray[np.bool_]:
    """Mark the samples that no event above 0.01, nor its 12-sample filter tail, reaches."""
    loud = scipy.ndimage.maximum_filter1d(np.abs(stations(0.0)) > 0.01, 15, origin=5)
    loud[:, :12] = True
    return np.asarray(~loud)


def berlage_shape(time: Floats) -> Floats:
    """Return the envelope of eq. 3-16."""
    return np.asarray(time**2 * np.exp(2 - 2 * time))


def strong_part(echoes: Echoes) -> tuple[Floats, dict[str, Floats]]:
    """Return the times from 0.5 to 3 s, and HUANG's curves there."""
    curves = huang.curves(echoes)
    strong = (curves["t"] >= 0.5) & (curves["t"] <= 3.0)
    return curves["t"][strong], {name: each[strong] for name, each in curves.items()}


def arrival_times(echoes: Echoes) -> Doubles:
    """Return the times at which the later pulses arrive."""
    return huang.INTERVAL * np.array([delay for delay, _ in echoes], np.float64)
