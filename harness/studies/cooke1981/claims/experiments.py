"""Cooke's synthetic experiments, on stand-in earths, with both solvers."""

import functools
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from harness.studies.cooke1981 import inputs
from harness.studies.cooke1981.inputs import DT, SEED, WAVELET
from harness.studies.strategies import noise
from pyport.arrays import Doubles
from pyport.inversion.blocky import invert_trace
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.model import BlockyModel
from pyport.inversion.recursive import recursive_inversion
from pyport.inversion.result import Inversion
from pyport.inversion.source import Trapezoid, trapezoid_samples
from pyport.inversion.stepwise import invert_stepwise
from pyport.synthetics import reflectivity_from_response

LAYERS = ("top", "impedance")
SHAPED = (*LAYERS, "phase", "wavelet")
SLOPED = (*LAYERS, "gradient")

# Published for figures 7 and 14.
BROAD = Trapezoid((5.0, 10.0, 115.0, 120.0))
ROTATED = Trapezoid(BROAD.corners, 22.5)
UNKNOWN = Trapezoid((8.0, 16.0, 52.0, 74.0), 15.0, 0.7)
GAS_SAMPLES, GAS_SIGNAL_TO_NOISE = 150, 4.0


@dataclass(frozen=True, eq=False)
class Experiment:
    """An earth with its true wavelet, scale and noise, and what the solvers are told."""

    earth: BlockyModel
    guess: BlockyModel
    samples: int = 100
    solve: tuple[str, ...] = LAYERS
    true_wavelet: Trapezoid = WAVELET
    wavelet: Trapezoid = WAVELET
    scale: float = 1.0
    noise: Doubles | float = 0.0
    options: dict[str, Any] = field(default_factory=dict)

    @functools.cached_property
    def trace(self) -> Doubles:
        """The data."""
        clean = blocky_synthetic(self.earth, self.true_wavelet, DT, self.samples, scale=self.scale)
        return clean + self.noise

    @functools.cached_property
    def true(self) -> Doubles:
        """The earth's impedance at each sample."""
        return self.earth.sample(DT, self.samples)

    @functools.cached_property
    def default(self) -> Inversion:
        """The default solver's result."""
        return invert_trace(
            self.trace, DT, self.wavelet, self.guess, solve=self.solve, scale=1.0, **self.options
        )

    @functools.cached_property
    def cooke(self) -> Inversion:
        """The result of Cooke's iteration."""
        return self.stepwise(100)

    def stepwise(self, most: int) -> Inversion:
        """Run Cooke's iteration at most so often."""
        return invert_stepwise(
            self.trace, DT, self.wavelet, self.guess, solve=self.solve, max_iterations=most
        )

    def error(self, impedance: Doubles) -> float:
        """Return the rms error of an impedance profile in percent."""
        return 100.0 * float(np.sqrt(np.mean((impedance / self.true - 1.0) ** 2)))


def _with_noise(ratio: float) -> Experiment:
    earth, guess = inputs.ONE_REFLECTOR, inputs.layers([104], [16, 20])
    white = noise(SEED, 100)
    added = white * _rms(blocky_synthetic(earth, UNKNOWN, DT, 100)) / (ratio * _rms(white))
    return Experiment(earth, guess, solve=SHAPED, true_wavelet=UNKNOWN, noise=added)


def _rms(values: Doubles) -> float:
    return float(np.sqrt(np.mean(values**2)))


def gas_noise() -> Doubles:
    """Return noise filtered by the wavelet, turned so that it peaks at the top of the gas sand."""
    wavelet = trapezoid_samples(WAVELET, DT, GAS_SAMPLES)
    series = np.fft.irfft(np.fft.rfft(noise(SEED, GAS_SAMPLES)) * np.fft.rfft(wavelet))
    series = np.roll(series, round(inputs.WITH_GAS.tops[3] / DT) - int(np.abs(series).argmax()))
    signal = blocky_synthetic(inputs.WITH_GAS, WAVELET, DT, GAS_SAMPLES)
    return series * _rms(signal) / (GAS_SIGNAL_TO_NOISE * _rms(series))


@functools.cache
def gas(figure: int) -> tuple[Experiment, Experiment]:
    """Return traces A (no gas) and B (gas) under the conditions of figure 22, 25, 26 or 27."""
    guess = inputs.GAS_GUESS
    if figure == 27:
        guess = BlockyModel(guess.tops, guess.impedances, fixed=[1, 0, 0, 0, 0, 1])
    without, with_gas = (
        Experiment(
            earth=earth,
            guess=guess,
            samples=GAS_SAMPLES,
            solve=LAYERS if figure == 26 else SLOPED,
            noise=0.0 if figure == 22 else gas_noise(),
            options={"spread": np.inf},
        )
        for earth in (inputs.WITHOUT_GAS, inputs.WITH_GAS)
    )
    return without, with_gas


def sand_contrast(impedance: Doubles) -> float:
    """Return the change of impedance, in percent, from just above the sand to its middle."""
    top, base = np.rint(inputs.WITH_GAS.tops[3:5] / DT).astype(int)
    return 100.0 * float(impedance[(top + base) // 2] / impedance[top - 4] - 1.0)


@functools.cache
def experiment(figure: int) -> Experiment:
    """Return the stand-in for one of figures 2, 9 and 12 to 18."""
    one, three, guess = inputs.ONE_REFLECTOR, inputs.THREE_LAYERS, inputs.THREE_LAYER_GUESS
    return {
        2: lambda: Experiment(three, inputs.layers([70, 130], [16, 17, 16])),
        12: lambda: Experiment(one, inputs.layers([106], [16, 18])),
        13: lambda: Experiment(
            one, inputs.layers([104], [16, 20]), solve=SHAPED, true_wavelet=UNKNOWN
        ),
        14: lambda: Experiment(
            three, inputs.layers([72, 128], [16, 20, 17]), true_wavelet=ROTATED, wavelet=BROAD
        ),
        15: lambda: _with_noise(2.0),
        16: lambda: Experiment(inputs.GRADED, inputs.GRADED_GUESS, 130, SLOPED),
        17: lambda: Experiment(inputs.RINGING, inputs.RINGING_GUESS, 150),
        18: lambda: Experiment(
            inputs.STRONG_LAYER, inputs.layers([42, 88], [16, 30, 16]), 100, (*LAYERS, "scale"),
            scale=2.0,
        ),
        9: lambda: Experiment(three, guess, scale=2.0),
    }[figure]()  # fmt: skip


@functools.cache
def sample_by_sample() -> Doubles:
    """Return figure 7: one impedance for each sample, from the trace with the rotated wavelet.

    The trace is divided by the zero-phase wavelet within its band, and its layers are stripped.
    """
    trial, size = experiment(14), 1024
    gain = np.fft.rfft(np.fft.ifftshift(trapezoid_samples(BROAD, DT, size + 1)[:-1])).real
    inverse = gain / (gain**2 + 1e-3 * gain.max() ** 2)
    response = np.fft.irfft(np.fft.rfft(trial.trace, size) * inverse)[: trial.samples]
    return np.asarray(recursive_inversion(reflectivity_from_response(response), trial.true[0]))


def wrongly_scaled(scale: float) -> Doubles:
    """Return figure 9: recursive inversion of a scaled impulse response."""
    trial = experiment(9)
    response = blocky_synthetic(trial.earth, [1.0], DT, trial.samples, scale=scale)
    return np.asarray(recursive_inversion(response, trial.true[0]))


@functools.cache
def successes(count: int) -> dict[str, int]:
    """Count the random earths, seeds 0 onward, that each solver recovers."""
    trials = [Experiment(*inputs.random_case(seed), 220) for seed in range(count)]
    return {
        "default": sum(inputs.recovered(each.default.model, each.earth) for each in trials),
        "cooke": sum(inputs.recovered(each.cooke.model, each.earth) for each in trials),
    }
