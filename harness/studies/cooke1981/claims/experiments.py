"""One inversion of a stand-in earth, by Cooke's iteration and by our solver."""

import functools
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from harness.studies.cooke1981 import inputs
from harness.studies.cooke1981.inputs import DT, WAVELET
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
        """The result of our solver, ``invert_trace``."""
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

    def sample_by_sample(self) -> Doubles:
        """Divide out the assumed wavelet within its band, and strip one layer for each sample."""
        size = 1024
        wavelet = trapezoid_samples(self.wavelet, DT, size + 1)[:-1]
        gain = np.fft.rfft(np.fft.ifftshift(wavelet)).real
        inverse = gain / (gain**2 + 1e-3 * gain.max() ** 2)
        response = np.fft.irfft(np.fft.rfft(self.trace, size) * inverse)[: self.samples]
        return np.asarray(recursive_inversion(reflectivity_from_response(response), self.true[0]))

    def recursive(self, scale: float) -> Doubles:
        """Return the recursive inversion (eq. 23) of the earth's scaled impulse response."""
        response = blocky_synthetic(self.earth, [1.0], DT, self.samples, scale=scale)
        return np.asarray(recursive_inversion(response, self.true[0]))

    def rms_error(self, impedance: Doubles) -> float:
        """Return the rms error of an impedance profile in percent."""
        return 100.0 * float(np.sqrt(np.mean((impedance / self.true - 1.0) ** 2)))

    def largest_error(self, impedance: Doubles) -> float:
        """Return the largest error of an impedance profile in percent."""
        return 100.0 * float(np.abs(impedance / self.true - 1.0).max())


def successes(count: int) -> dict[str, int]:
    """Count the random earths, seeds 0 onward, that each solver recovers."""
    trials = [Experiment(*inputs.random_case(seed), 220) for seed in range(count)]
    return {
        "default": sum(inputs.recovered(each.default.model, each.earth) for each in trials),
        "cooke": sum(inputs.recovered(each.cooke.model, each.earth) for each in trials),
    }
