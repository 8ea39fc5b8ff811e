"""The model cards of THYSS and MCGIL, and the seismogram that SYNTH makes of them."""

from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.programs.cards import Card, Deck, fixed, fixed_rows
from pyport.programs.huang1980.complex_trace import SHORT_PI
from pyport.synthetics import layered_response, reflection_coefficients
from pyport.wavelets.pulses import lobed_wavelet

SAMPLES = 512
INTERVAL = 0.004
NOISE_SCALE = 0.03
MAX_LAYERS = 50
_MAX_RECORD = 520
_MAX_WAVELET = 50


@dataclass(frozen=True)
class Model:
    """A control card and its layers, whose columns are velocity, density and thickness."""

    samples: int
    extrema: int
    duration: float
    dt: float
    layers: Doubles

    def echo(self) -> str:
        """Return the cards as the programs print them."""
        counts = f"{len(self.layers):5d}{self.samples:5d}{self.extrema:5d}"
        times = fixed(self.duration, 10, 5) + fixed(self.dt, 10, 5)
        return f"{counts}{times}\n{fixed_rows(self.layers.flat, 3, 10, 3)}"


def read_noise(deck: Deck, count: int) -> Doubles:
    """Read the noise cards."""
    return np.array(deck.reals(count, 16, 5, 3, "noise value"))


def read_titles(deck: Deck, count: int) -> list[str]:
    """Read one title card for each output file."""
    return [deck.card(f"title {n + 1} of {count}", 50).text[:50] for n in range(count)]


def read_model(deck: Deck) -> Model:
    """Read a control card and its layers, refusing what would overrun the listing's arrays."""
    card = deck.card("a control card (layers, samples, extrema, wavelet length, interval)", 35)
    count = card.integer(5, "the number of layers", 1, MAX_LAYERS)
    samples = card.integer(5, "the number of samples", 1, _MAX_RECORD)
    extrema = card.integer(5, "the wavelet's extrema", -_MAX_WAVELET, _MAX_WAVELET)
    if extrema == 0:
        raise card.refuse("a number of extrema other than 0")
    duration = card.positive(10, 5, "the wavelet's length")
    dt = card.positive(10, 5, "the sample interval")
    _check_wavelet(card, samples, extrema, duration, dt)
    card.finish()
    layers = [_read_layer(deck, number, count, dt) for number in range(1, count + 1)]
    return Model(samples, extrema, duration, dt, np.array(layers))


def signal(duration: float, dt: float, extrema: int, half_life: float | None = None) -> Doubles:
    """Return SIGNAL's wavelet. Its short pi stretches it, and it takes ln 2 as 0.696."""
    decay = None if half_life is None else half_life * np.log(2) / 0.696
    wavelet = lobed_wavelet(duration * np.pi / SHORT_PI, dt, abs(extrema), half_life=decay)
    result: Doubles = np.sign(extrema) * wavelet[: int(duration / dt + 1)]
    return result


def synthesize(model: Model, coefficients: Doubles) -> Doubles:
    """Return SYNTH's seismogram, and update the caller's table of coefficients.

    The base of the last layer takes whatever an earlier model left in that table.
    """
    velocity, density, thickness = model.layers.T
    coefficients[: len(velocity) - 1] = reflection_coefficients(velocity * density)[1:]
    bases = np.cumsum(2 * (thickness / velocity)) / model.dt
    reflectivity = np.zeros(model.samples)
    for base, coefficient in zip(bases, coefficients, strict=False):
        # Truncated and counted from one, so that each arrives one to two samples early.
        if 2 <= base < model.samples + 1:
            reflectivity[int(base) - 1] = coefficient
    response = layered_response(reflectivity, surface=1.0)
    return np.convolve(response, signal(model.duration, model.dt, model.extrema))


def _check_wavelet(card: Card, samples: int, extrema: int, duration: float, dt: float) -> None:
    room = min(_MAX_WAVELET, _MAX_RECORD + 1 - samples)
    if duration / dt + 1 >= room + 1:
        raise card.refuse(
            f"an interval that gives the {duration:g} s wavelet at most {room} points "
            f"(the arrays hold {_MAX_WAVELET}, and {_MAX_RECORD} for wavelet and record together)"
        )
    try:
        sampled = signal(duration, dt, abs(extrema)).max() > 1e-6
    except ValueError:
        sampled = False
    if not sampled:
        raise card.refuse(f"an interval fine enough to sample the {duration:g} s wavelet")


def _read_layer(deck: Deck, number: int, count: int, dt: float) -> tuple[float, float, float]:
    card = deck.card(f"layer {number} of {count} (velocity, density, thickness)", 30)
    velocity = card.positive(10, 3, f"the velocity of layer {number}")
    density = card.real(10, 3, f"the density of layer {number}")
    if density < 0:
        raise card.refuse("a positive density, or blanks to estimate it from the velocity")
    thickness = card.real(10, 3, f"the thickness of layer {number}")
    if thickness < 0:
        raise card.refuse("a thickness that is not negative")
    if number == 1 and 2 * (thickness / velocity) / dt < 1:
        raise card.refuse(f"a first layer at least one sample ({velocity * dt / 2:g}) thick")
    card.finish()
    return velocity, density if density >= 0.001 else 0.252 + 0.3788 * velocity, thickness
