"""Fixed inputs on ties, limits and dead data, by the name of their pair."""

from collections.abc import Callable

import numpy as np

from harness.strategies import noise
from harness.studies.edges import Cases
from pyport.io.cards import fixed_rows


def _sections() -> Cases:
    def section(linear_gain: int, values: list[float]) -> dict[str, str]:
        # One unit is an inch, so the samples -3 and 8.5 lie on the limits of the pen.
        axes = "".join(f"{0:10.3f}{last:10.3f}{8:10.3f}{4:5d}\n" for last in (8, 2))
        switches = "".join(f"{each:5d}" for each in (2, 0, 0, 2, 0, 0, 0, linear_gain, 2))
        gains = fixed_rows([0, 0.2, 0.9, 1, 0, 0, 0], 7, 10, 3)
        trace = f"{len(values):5d}{1:10.4f}{0.125:10.4f}{0.25:10.4f}{1:20.10f}\n"
        traces = 2 * (trace + fixed_rows(values, 8, 10, 3))
        return {"text": f"{'LONG TITLE' * 6}\n{axes}{switches}\n{gains}{traces}"}

    return {
        "on the limits": section(0, [0.5, 0.0, -3.0, 8.5, -0.25]),
        "linear gain": section(1, [0.5, -0.4, 0.3, -0.2, 0.1]),
    }


def _models() -> Cases:
    def cards(bases: list[float], duration: float = 0.5, dt: float = 0.0625) -> dict[str, str]:
        """At a velocity of 2, a layer is as thick as its two-way time."""
        text = f"{len(bases) + 1:5d}{20:5d}{2:5d}{duration:10.5f}{dt:10.5f}\n"
        for layer, thickness in enumerate(np.diff([0, *bases, 40]) * dt):
            text += f"{2:10.3f}{0.001 * (1 + layer):10.3f}{thickness:10.5f}\n"
        return {"cards": text}

    return {
        "bases on the first and last samples": cards([2, 20.5]),
        "bases just outside the record": cards([1.5, 7, 21, 21.5]),
        "a wavelet that rounds a sample short": cards([5.5], 0.172, 0.004),
    }


def _reflectivities() -> Cases:
    return {"two samples": {"reflectivity": np.array([0.0, 0.5])}}


def _lattices() -> Cases:
    def case(samples: int, stride: int) -> dict[str, object]:
        rows = np.pad(noise(1, (1, samples)), ((0, 0), (170, 4 * stride)))
        return {"rows": rows, "order": 4, "relaxation": 20.0, "stride": stride, "idle": 0}

    return {f"{samples} samples in threes": case(samples, 3) for samples in (100, 101, 102)}


def _descents() -> Cases:
    """Return samples on both thresholds of the running power, and a tail on that of the first."""
    rows = 0.1 * noise(1, (1, 60))
    rows[0, [20, 30]], rows[0, -4:] = (1e-5, 1e-4), (0.0, 0.001, 0.0, 0.0)
    return {
        "on its thresholds": {"rows": rows, "points": 3, "rate": 0.01, "distance": 1, "option": 3}
    }


def _entropies() -> Cases:
    """Return noise whose first lag does not pay for a longer predictor, or only just does."""
    given = {"points": 5, "spike": 2, "smoothing": 1, "taper": 0, "zero_lag": 1.1, "iterations": 1}
    seeds = {"no gain from the first lag": 1, "just enough gain": 30}
    return {name: {"rows": noise(seed, (1, 80))} | given for name, seed in seeds.items()}


EDGES: dict[str, Callable[[], Cases]] = {
    "SECTION": _sections,
    "SYNTH": _models,
    "WIFLE mode 1": _reflectivities,
    "BAFL, library": _lattices,
    "ADECON": _descents,
    "WVINV": _entropies,
    "WLLSEF": lambda: {
        "a gain equal to its cost": {"lagged": np.array([1.0, 0.5, 0.1]), "wanted": np.ones(3)}
        | {"record": 5, "shortest": 1}
    },
    "CMPTRC, library": lambda: {"dead": {"trace": np.zeros(8)}},
    "POLAR": lambda: {"minus zero": {"signal": np.array([complex(-0.0, 0.0), 1.0])}},
    "POLATY": lambda: {"a peak in quadrature": {"signal": np.array([1, 2j, 1, 0.5, 0.2])}},
    "DRUM, with DERIVA2 and FLEAST": lambda: {
        "half turns": {"signal": np.array([1j, -1j, 1j, 1, -1j, 1j, -1j, 1]), "first": 0}
    },
}
