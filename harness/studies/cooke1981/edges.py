"""Fixed inputs on ties and limits, by the name of their pair."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from harness.pair import Inputs
from harness.strategies import noise
from harness.studies.cooke1981.cases import packed, random_problem
from harness.studies.edges import Cases


def _boundaries() -> Cases:
    pulls = {
        "pulls": np.array([0.5, -0.75, 0.0, 0.6]),
        "last_pulls": np.array([0.0, 0.75, 1.0, 0.0]),
    }
    return {
        "pulls that only equal what is needed": {"bases": 5 * np.arange(1, 6), "trip": 0.5} | pulls
    }


def _corners() -> Cases:
    shape, changes = np.array([5, 6, 30, 40, 0, 1, 1, 0.0]), np.eye(8)[0]
    return {"corners that meet": {"shape": shape, "changes": changes, "band": [1.0, 50.0]}}


def _models() -> Cases:
    setup, state = random_problem(2, frozenset(), 0.0)
    crossing = np.append(state.shape[:6], [-1.5, 1.0])
    return {
        "impedances under 1": packed(setup, replace(state, layers=state.layers / 1e5)),
        "a scale that passes zero at once": packed(setup, replace(state, shape=crossing)),
    }


def _run(seed: int, size: float | None = None) -> Inputs:
    """Scale a problem's trace, and so its errors, which the listing compares with constants."""
    setup, state = random_problem(seed, frozenset({"wavelet"} if seed % 2 else ()), 0.0)
    decades = np.random.default_rng(seed).uniform(-16, 0) if seed % 3 else seed % 50 / -10
    size = size or 10**decades
    shape = state.shape * [1, 1, 1, 1, 1, 1, size, size]
    case = packed(replace(setup, trace=size * setup.trace), replace(state, shape=shape))
    return case | {"lbound": 0, "most": 4}


def _thresholds() -> Cases:
    """In each of these, some quantity passes just beside one of the listing's thresholds."""
    runs = {f"seed {seed}": _run(seed) for seed in (14, 21, 28, 115)}
    return runs | {"derivatives barely large enough to use": _run(2, 1e-11)}


def _full_band() -> Cases:
    layers = np.array([[16000.0, 25000.0, 12000.0], [0.0, 0.0, 0.0]])
    earth = {"tops": np.array([0.0, 3.0, 7.0]), "layers": layers, "samples": 20}
    return {"a trapezoid that passes everything": earth | {"wavelet": np.ones(1), "scale": 1.0}}


EDGES: dict[str, Callable[[], Cases]] = {
    "DIFADB": _boundaries,
    "DIFADW": _corners,
    "MODEL": _models,
    "ITERAT, every iteration": _thresholds,
    "FWRD, library": _full_band,
    "FOLD, as the doublet": lambda: {"the usual length": {"wavelet": noise(1, 41)}},
}
