"""INVER's model and its approximate derivatives, in whole samples and the listing's units.

Samples count from 1, and the interface under sample ``j`` reflects at sample ``j``.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Doubles
from pyport.filtering import convolve
from pyport.inversion.source import Trapezoid, trapezoid_samples
from pyport.synthetics import layered_response, reflection_coefficients

Whole = NDArray[np.intp]

# Places in ``State.shape``.
CORNERS, PHASE, HIGH_GAIN, SCALE, SCALE_SLOPE = slice(0, 4), 4, 5, 6, 7
IMPOSSIBLE = 1e30
_LAYER_FACTOR, _WAVELET_FACTOR = 1.1, 1.005678


@dataclass(frozen=True)
class State:
    """The unknowns.

    Attributes
    ----------
    bases
        Each layer's last sample (DTOB).
    layers
        Rows of impedances and of gradients per sample (FIMPV).
    shape
        The wavelet's corners, phase and high gain; the scale, and its change per sample.
    pulls
        The corrections that last moved the boundaries (DIFSAV).
    """

    bases: Whole
    layers: Doubles
    shape: Doubles
    pulls: Doubles


@dataclass(frozen=True)
class Setup:
    """What stays the same during a run.

    Attributes
    ----------
    interfaces
        How many reflect, from the top (NPM).
    doublet, doublet_delay
        The derivative of an arrival by its time, and the index of its time zero.
    fixed
        The layers to leave alone, apart from the first.
    solve
        Any of ``phase``, ``scale``, ``scale_slope``, ``wavelet`` and ``gradient``.
    band, trip
        The limits of the wavelet's corners, and the correction that moves a boundary.
    """

    trace: Doubles
    dt: float
    interfaces: int
    wavelet: Doubles
    doublet: Doubles
    doublet_delay: int
    fixed: NDArray[np.bool_]
    solve: frozenset[str]
    band: tuple[float, float]
    trip: float = 0.2

    @property
    def shape_unknowns(self) -> list[int]:
        """The places in ``State.shape`` to solve for, in the order of the columns."""
        places = {"phase": [PHASE], "scale": [SCALE], "scale_slope": [SCALE_SLOPE]}
        places["wavelet"] = [0, 1, 2, 3, HIGH_GAIN]
        return [place for name in places if name in self.solve for place in places[name]]

    def wavelet_of(self, shape: Doubles) -> Doubles:
        """Return the wavelet as given, or made from ``shape`` if it is an unknown (WAVGEN)."""
        if self.solve.isdisjoint(("phase", "wavelet")):
            return self.wavelet
        source = Trapezoid(tuple(shape[CORNERS]), shape[PHASE], shape[HIGH_GAIN])
        return trapezoid_samples(source, self.dt, len(self.wavelet))

    def gain_of(self, shape: Doubles) -> Doubles:
        """Return the scale at each sample."""
        return np.asarray(shape[SCALE] + shape[SCALE_SLOPE] * np.arange(1, len(self.trace) + 1))


def profile(bases: Whole, layers: Doubles, samples: int) -> Doubles:
    """Sample layers of shape (..., 2, layers); the last reaches the end (CRTRMP)."""
    index = np.arange(samples)
    layer = np.searchsorted(bases[:-1], index, side="right")
    depth = index - np.append(0, bases)[layer]
    return np.asarray(layers[..., 0, layer] + layers[..., 1, layer] * depth)


def impulse_response(profiles: Doubles, interfaces: int) -> Doubles:
    """Return each profile's reflections with all multiples (IPDRC, eq. 21 and POLYDV)."""
    coefficients = np.zeros(profiles.shape)
    coefficients[..., :interfaces] = reflection_coefficients(profiles)[..., 1 : interfaces + 1]
    return np.asarray(layered_response(coefficients))


def fold(series: Doubles, wavelet: Doubles) -> Doubles:
    """Convolve with a wavelet whose time zero is its middle, or just before it (FOLD)."""
    return np.asarray(convolve(series, wavelet, (len(wavelet) - 1) // 2))


def synthetic(setup: Setup, state: State) -> Doubles:
    """Return the trace of a state, whose ``layers`` may hold several models (FWRD)."""
    profiles = profile(state.bases, state.layers, len(setup.trace))
    response = impulse_response(profiles, setup.interfaces)
    return fold(response, setup.wavelet_of(state.shape)) * setup.gain_of(state.shape)


def rms_error(setup: Setup, state: State) -> float:
    """Return the misfit (ERMS), or ``IMPOSSIBLE`` if an impedance or the scale passes zero."""
    gain = setup.gain_of(state.shape)
    if profile(state.bases, state.layers, len(gain)).min() <= 0 or gain[0] * gain[-1] <= 0:
        return IMPOSSIBLE
    return float(np.sqrt(np.mean((setup.trace - synthetic(setup, state)) ** 2)))


def by_boundary(trace: Doubles, bases: Whole, doublet: Doubles, delay: int) -> Doubles:
    """Return for each boundary a doublet as large as ``trace`` is there (PRTBND and NTD)."""
    lags = np.arange(1, len(trace) + 1) - bases[:, None] + delay
    inside = (lags >= 0) & (lags < len(doublet))
    return np.asarray(inside * doublet.take(lags, mode="clip") * trace[bases - 1, None])


def by_layer(setup: Setup, state: State) -> Doubles:
    """Return derivatives by each later layer's impedance, then gradient, from 10% differences."""
    kinds, count = 1 + ("gradient" in setup.solve), len(state.bases) - 1
    kind, layer = np.divmod(np.arange(kinds * count), count)
    # The unchanged model goes last, so that a change without effect gives exactly zero.
    trials = np.repeat(state.layers[None], len(kind) + 1, axis=0)
    changed = (np.arange(len(kind)), kind, layer + 1)
    trials[changed] *= _LAYER_FACTOR
    traces = synthetic(setup, replace(state, layers=trials))
    steps = trials[changed] - state.layers[changed[1:]]
    return np.asarray((traces[:-1] - traces[-1]) * (~setup.fixed[layer + 1] / steps)[:, None])


def by_shape(setup: Setup, state: State, place: int) -> Doubles:
    """Return the derivative by one element of ``State.shape`` (PRTIMP and WAVPAR)."""
    samples, wavelet = len(setup.trace), setup.wavelet_of(state.shape)
    response = impulse_response(profile(state.bases, state.layers, samples), setup.interfaces)
    if place in (SCALE, SCALE_SLOPE):
        return fold(response, wavelet) * (1.0 if place == SCALE else np.arange(1, samples + 1))
    shape = state.shape.copy()
    shape[place] *= _WAVELET_FACTOR
    change = (setup.wavelet_of(shape) - wavelet) / (shape[place] - state.shape[place])
    return fold(response * setup.gain_of(state.shape), change)


def sensitivity(setup: Setup, state: State) -> Doubles:
    """Return a row for each unknown but the boundaries (PRTIMP)."""
    rows = [by_shape(setup, state, place) for place in setup.shape_unknowns]
    return np.vstack([by_layer(setup, state), *rows])


# Unported: INVER reads its doublet from a file.
def doublet_for(wavelet: Doubles, points: int = 29) -> Doubles:
    """Return the change of a wavelet as it is delayed, by the Gaussian doublet of figure 11.

    The doublet is ``t exp(-t**2)`` in samples, scaled to differentiate a straight line exactly.
    """
    lags = np.arange(-4.0, 5.0)
    doublet = lags * np.exp(-(lags**2))
    change = fold(np.pad(wavelet, points), doublet / (doublet @ lags))
    return change[(len(change) - 1) // 2 - points // 2 :][:points]
