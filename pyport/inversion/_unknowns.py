"""Which parameters an inversion may change, and how far."""

# Unported module: part of the default solver, which is not INVER's.

import functools
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Doubles
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Source, Trapezoid

LAYER_KINDS = ("top", "impedance", "gradient")
# After the layers' parameters come these, in this order.
SHARED = ("scale", "phase", "f1", "f2", "f3", "f4", "high_gain")
DEFAULT_SOLVE = ("top", "impedance")

Bounds = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class Estimate:
    """Everything that decides a synthetic trace."""

    model: BlockyModel
    source: Source
    scale: float

    def vector(self) -> Doubles:
        """Return the parameters in the order of ``names``; a sampled wavelet's are zero."""
        model, source = self.model, self.source
        wavelet = [0.0] * 6
        if isinstance(source, Trapezoid):
            wavelet = [source.phase, *source.corners, source.high_gain]
        return np.concatenate(
            [model.tops, model.impedances, model.gradients, [self.scale], wavelet]
        )


@dataclass(frozen=True)
class Constraints:
    """The arguments ``solve``, ``fix`` and ``bounds`` of ``invert_trace``."""

    solve: tuple[str, ...]
    fix: tuple[str, ...]
    bounds: Bounds

    def free(self, start: Estimate) -> NDArray[np.bool_]:
        """Mark the parameters to solve for."""
        layers = len(start.model.tops)
        free = _chosen("solve", self.solve, layers) & ~_chosen("fix", self.fix, layers)
        free[0] = False
        free[layers : 3 * layers].reshape(2, -1)[:] &= ~start.model.fixed
        if not free[-6:].any():
            return free
        if not isinstance(start.source, Trapezoid):
            raise ValueError("solve names the phase or the wavelet, so wavelet must be a Trapezoid")
        if (np.diff(start.vector()[-5:-1]) <= 0).any():
            raise ValueError("solve names the phase or the wavelet, so its corners must all differ")
        return free

    def limits(self, start: Estimate) -> Doubles:
        """Return rows of lower and upper limits. A name for one layer overrides its kind."""
        layers = len(start.model.tops)
        limits = np.full((2, 3 * layers + len(SHARED)), np.inf)
        limits[0] = -np.inf
        for name in sorted(self.bounds, key=lambda name: "[" in name):
            pair = np.asarray(self.bounds[name], dtype=np.float64)
            if pair.shape != (2,) or not pair[0] <= pair[1]:
                raise ValueError(f"bounds for {name} must be (low, high), not {self.bounds[name]}")
            limits[:, _chosen("bounds", [name], layers)] = pair[:, None]
        return limits


def as_names(words: Collection[str]) -> tuple[str, ...]:
    """Let one name stand for a collection of one."""
    return (words,) if isinstance(words, str) else tuple(words)


@functools.lru_cache(8)
def names(layers: int) -> tuple[str, ...]:
    """Return the name of every parameter."""
    return (*(f"{kind}[{layer}]" for kind in LAYER_KINDS for layer in range(layers)), *SHARED)


def _chosen(argument: str, words: Collection[str], layers: int) -> NDArray[np.bool_]:
    chosen = np.zeros(3 * layers + len(SHARED), np.bool_)
    for word in words:
        if word in LAYER_KINDS:
            first = LAYER_KINDS.index(word) * layers
            chosen[first : first + layers] = True
        elif word == "wavelet":
            chosen[-5:] = True
        elif word in (known := names(layers)):
            chosen[known.index(word)] = True
        else:
            raise ValueError(
                f"{argument} names {word!r}; choose from {', '.join(LAYER_KINDS)}, one layer's "
                f"such as top[{layers - 1}] (the last), wavelet, {', '.join(SHARED)}"
            )
    return chosen
