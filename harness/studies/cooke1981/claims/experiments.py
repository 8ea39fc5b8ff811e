"""One inversion of a stand-in earth by Cooke's iteration, in the terms of his listing.

As in the thesis, the trace comes from the forward model that the iteration fits. The library's
model differs from it by up to 2% where a layer has a gradient, which would spoil an exact fit.
"""

import functools
from dataclasses import dataclass, replace

import numpy as np

from harness.studies.cooke1981.inputs import DT, WAVELET
from pyport.arrays import Doubles
from pyport.inversion import listing
from pyport.inversion.iteration import Step, first_step, iterate, steps
from pyport.inversion.listing import Setup, State
from pyport.inversion.model import BlockyModel
from pyport.inversion.recursive import recursive_inversion
from pyport.inversion.source import Trapezoid, trapezoid_samples
from pyport.synthetics import reflectivity_from_response

_MOST_ITERATIONS = 100
# INVER's array for the wavelet holds 100 points.
_POINTS = 99


@dataclass(frozen=True, eq=False)
class Experiment:
    """An earth with its true wavelet, scale and noise, and what the iteration is told.

    ``solve`` names the unknowns besides boundaries and impedances. With ``tight``, the tighter of
    the listing's two rules for stopping applies even if the wavelet is not one of them.
    """

    earth: BlockyModel
    guess: BlockyModel
    samples: int = 100
    solve: tuple[str, ...] = ()
    true_wavelet: Trapezoid = WAVELET
    wavelet: Trapezoid = WAVELET
    scale: float = 1.0
    noise: Doubles | float = 0.0
    tight: bool = False

    @functools.cached_property
    def truth(self) -> State:
        """The earth, as the iteration would hold it."""
        return self._state(self.earth, self.true_wavelet, self.scale)

    @property
    def source(self) -> Doubles:
        """The true wavelet's samples."""
        return trapezoid_samples(self.true_wavelet, DT, _POINTS)

    @functools.cached_property
    def setup(self) -> Setup:
        """The data, and all else that stays the same during the run."""
        wavelet = trapezoid_samples(self.wavelet, DT, _POINTS)
        doublet = listing.doublet_for(wavelet)
        blank = Setup(
            trace=np.zeros(self.samples),
            dt=DT,
            interfaces=self.samples - 1,
            wavelet=wavelet,
            doublet=doublet,
            doublet_delay=len(doublet) // 2,
            fixed=self.guess.fixed,
            solve=frozenset(self.solve),
            band=(self.wavelet.corners[0], self.wavelet.corners[3]),
        )
        source = replace(blank, wavelet=self.source)
        return replace(blank, trace=listing.synthetic(source, self.truth) + self.noise)

    @functools.cached_property
    def history(self) -> list[Step]:
        """The guess, and each iteration."""
        history = [first_step(self.setup, self._state(self.guess, self.wavelet, 1.0))]
        history += steps(self.setup, history[0], _MOST_ITERATIONS)
        while self.tight and len(history) <= _MOST_ITERATIONS and history[-1].error > 1e-6:
            history.append(iterate(self.setup, history[-1]))
            if history[-2].error - history[-1].error <= 1e-8:
                break
        return history

    @property
    def solution(self) -> State:
        """Where the iteration ends."""
        return self.history[-1].state

    @property
    def solved(self) -> BlockyModel:
        """The solution's layers, to start another inversion from."""
        return BlockyModel(DT * np.append(0, self.solution.bases[:-1] - 1), self.solution.layers[0])

    @property
    def true(self) -> Doubles:
        """The earth's impedance at each sample."""
        return self.profile(self.truth)

    @property
    def found(self) -> Doubles:
        """The solution's impedance at each sample."""
        return self.profile(self.solution)

    def profile(self, state: State) -> Doubles:
        """Return a state's impedance at each sample."""
        return listing.profile(state.bases, state.layers, self.samples)

    def sample_by_sample(self, damping: float = 1e-3) -> Doubles:
        """Divide out the assumed wavelet within its band, and strip one layer for each sample."""
        size = 1024
        wavelet = trapezoid_samples(self.wavelet, DT, size + 1)[:-1]
        gain = np.fft.rfft(np.fft.ifftshift(wavelet)).real
        inverse = gain / (gain**2 + damping * gain.max() ** 2)
        response = np.fft.irfft(np.fft.rfft(self.setup.trace, size) * inverse)[: self.samples]
        return self._integrated(np.asarray(reflectivity_from_response(response), np.float64))

    def recursive(self, scale: float) -> Doubles:
        """Return the recursive inversion (eq. 23) of the earth's scaled impulse response."""
        return self._integrated(scale * listing.impulse_response(self.true, self.samples - 1))

    def rms_error(self, impedance: Doubles | None = None) -> float:
        """Return the rms error of a profile, by default the solution's, in percent."""
        ratio = (self.found if impedance is None else impedance) / self.true
        return 100.0 * float(np.sqrt(np.mean((ratio - 1.0) ** 2)))

    def largest_error(self) -> float:
        """Return the solution's largest error of impedance, in percent."""
        return 100.0 * float(np.abs(self.found / self.true - 1.0).max())

    def _integrated(self, coefficients: Doubles) -> Doubles:
        # In the listing, the impedance changes a sample after its boundary reflects.
        return np.append(self.true[0], recursive_inversion(coefficients, self.true[0])[:-1])

    def _state(self, model: BlockyModel, wavelet: Trapezoid, scale: float) -> State:
        bases = np.append(np.rint(model.tops[1:] / DT) + 1, self.samples).astype(np.intp)
        shape = np.array([*wavelet.corners, wavelet.phase, wavelet.high_gain, scale, 0.0])
        layers = np.array([model.impedances, model.gradients * DT])
        return State(bases, layers, shape, np.zeros(len(bases) - 1))
