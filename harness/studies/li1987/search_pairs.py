"""Pairs of the library with the second statement of its methods, ``restated``."""

import math
from typing import Any

import numpy as np

from harness.pair import Inputs, Pair, Tolerance, rounding
from harness.strategies import SEEDS, noise
from harness.studies.li1987 import AIRGUN
from harness.studies.li1987.inputs import SURVEY, Random, model_of
from harness.studies.li1987.restated import Window, band_limited
from pyport._checks import Doubles
from pyport.marine.echoes import add_ghost, add_reverberation
from pyport.marine.rays import Arrival
from pyport.marine.signature import SignatureFit, estimate_far_field, estimate_near_trace
from pyport.wavelets.damped_sine import damped_sine

_WATER = SURVEY[5]


def _recording(
    random: Random, dt: float, times: Doubles, amplitudes: Any, shape: Any = None
) -> dict[str, Any]:
    """Return 0.32 s of noisy data, and some of the options. ``times`` count from its start."""
    samples, options = round(0.32 / dt), {"start_time": 0.4, "instrument": [0.4, -3.0, 0.0, 1.1]}
    case: dict[str, Any] = {name: each for name, each in options.items() if random.random() < 0.6}
    shape = shape or random.uniform([25, 900, -180], [60, 3000, 180])
    earth = band_limited(np.arange(samples), times / dt, amplitudes)
    data = np.convolve(earth, damped_sine(dt * np.arange(samples), *shape))
    data = np.convolve(data, case.get("instrument", [1.0]))[:samples]
    data += random.choice([0.005, 0.04]) * np.abs(data).max() * random.standard_normal(samples)
    if random.random() < 0.4:
        opens = case.get("start_time", 0.0) + times.min()
        case["window"] = tuple(opens + random.uniform([-0.11, 0.05], [-0.01, 0.09]))
    return case | {"data": 7.0 * data, "dt": dt}


def _far(seed: int) -> Inputs:
    random = np.random.default_rng(seed)
    depth, onset, velocity = random.uniform([5, 0.004, 1450], [10, 0.26, 1550]).tolist()
    given = {"velocity": velocity} if seed % 2 else {}
    times = onset + np.array([0.0, 2 * depth / given.get("velocity", _WATER)])
    dt = float(random.choice([0.0041, 0.0041, 0.0023]))
    return _recording(random, dt, times, [1.0, -1.0]) | given | {"source_depth": depth}


def _near(seed: int, shape: Any = None, late: float | None = None) -> Inputs:
    random = np.random.default_rng(seed)
    times = random.uniform(0.005, 0.24) + np.append(0.0, random.uniform(0.005, 0.05, 3))
    amplitudes = np.append(1.0, [0.3, 0.3j] @ random.standard_normal((2, 3)))
    given = {"max_shift": float(random.choice([0.0, 0.004, 0.009]))} if seed % 2 else {}
    late = late or random.uniform(-0.6, 0.6) * given.get("max_shift", 0.02)
    case = _recording(random, 0.004, (times + late).clip(0.0), amplitudes, shape) | given
    return case | {"times": times + case.get("start_time", 0.0), "amplitudes": amplitudes}


def _far_edges() -> dict[str, Inputs]:
    """Return onsets so far from the peak that not every sample between can be tried."""
    case = _recording(np.random.default_rng(1), 0.0041, np.array([0.02, 0.03]), [1.0, -1.0])
    late = {"data": np.pad(case["data"], (52, 0)), "dt": 0.0041, "source_depth": 7.5}
    slow = damped_sine(0.0041 * np.arange(-21.3, 80), 1.5, 4.0, 0.0) + 0.002 * noise(1, 102)
    ramp = {"data": add_ghost(slow, 0.0041, 190.0), "dt": 0.0041, "source_depth": 190.0}
    return {
        "the flattest valley of 900": _far(813),
        "a slow instrument": late | {"instrument": np.eye(53)[-1]},
        "a window that opens early": late | {"window": (0.0, 0.3)},
        "a peak long after the onset": ramp | {"window": (0.0, 0.4)},
    }


def _near_edges() -> dict[str, Inputs]:
    """Return pulses whose best fit lies on each limit of the search."""
    return {
        "the flattest valley of 1,200": _near(688),
        "slow and lasting": _near(2, (0.3, 0.0, 90.0)),
        "fast and lasting": _near(2, (118.0, 300.0, 20.0)),
        "brief": _near(2, (60.0, 1e6, 90.0)),
        "later than allowed": {**_near(2, None, 0.006), "max_shift": 0.004},
        "more shifts than are tried": {**_near(2), "max_shift": 0.3},
    }


def _samples(window: Any, start_time: float, dt: float, count: int) -> list[int]:
    first, last = (round((time - start_time) / dt) for time in window)
    return [sample for sample in range(count) if first <= sample <= last]


def _restated_far(f: Any, data: Doubles, dt: float, source_depth: float, **given: Any) -> Any:
    """Fit from 60 ms before the peak, and the instrument's own delay, to 70 ms after it."""
    start, instrument = given.get("start_time", 0.0), np.array(given.get("instrument", [1.0]))
    rise = math.ceil(0.06 / dt) + int(np.argmax(instrument**2))
    gate = _samples(given.get("window", (-1.0, 9.0)), start, dt, len(data))
    peak = max(gate, key=lambda sample: abs(data[sample]))
    if "window" not in given:
        gate = [sample for sample in gate if -rise <= sample - peak <= math.ceil(0.07 / dt)]
    shifts = {*np.rint(np.linspace(-rise, 0, 64)), *np.rint(np.linspace(gate[0] - peak, 0, 32))}
    ghost = 2 * source_depth / given.get("velocity", _WATER) / dt
    delays = peak - gate[0] + np.array([0.0, ghost])
    window = Window(f, data[gate], delays, [1.0, -1.0], instrument, sorted(map(int, shifts)))
    return _searched(window, dt, start + dt * gate[0], ghost)


def _restated_near(f: Any, data: Doubles, dt: float, times: Doubles, **given: Any) -> Any:
    """Fit from the earliest that the rays may arrive to 85 ms after the first."""
    start, instrument = given.get("start_time", 0.0), np.array(given.get("instrument", [1.0]))
    most = given.get("max_shift", 0.02)
    span = given.get("window", (times.min() - most, times.min() + 0.085))
    gate, reach = _samples(span, start, dt, len(data)), math.ceil(round(most / dt, 6))
    delays = (times - start) / dt - gate[0]
    shifts = sorted({round(reach * step / 64) for step in range(-64, 65)})
    window = Window(f, data[gate], delays, given["amplitudes"], instrument, shifts)
    return _searched(window, dt, start + dt * gate[0], 2 * SURVEY[0] / _WATER / dt)


def _searched(window: Window, dt: float, opens: float, ghost: float) -> dict[str, Any]:
    f, grid, (frequencies, dampings) = window.f, window.grid(), window.axes()
    frequency, damping, shift = window.best(grid)
    weights, fitted = window.fit(frequency, damping, shift)
    pulse = weights @ [window.source(frequency, phase, damping) for phase in (0.0, 90.0)]
    echo = band_limited(np.arange(-len(pulse), len(pulse)), [0.0, ghost], [1.0, -1.0])
    ghosted = f.convo1(echo, pulse, len(echo))[len(pulse) :]
    return {
        **{"times": opens + dt * np.arange(len(fitted)), "observed": window.observed},
        **{"frequencies": frequencies / dt, "dampings": dampings / dt**2},
        **{"surface": grid.min(axis=0), "misfit": f.error(window.observed, fitted)},
        **{"frequency": frequency / dt, "damping": damping / dt**2, "weights": weights},
        "onset": 1.0 + opens + dt * (window.delays.min() + shift),
        **{"pulse": pulse, "fitted": fitted},
        "signature": f.convo1(ghosted, window.instrument, len(pulse)),
    }


def _described(fit: SignatureFit) -> dict[str, Any]:
    names = ("times", "observed", "misfit", "frequency", "damping", "pulse", "fitted", "signature")
    turn = math.radians(fit.phase)
    return {name: getattr(fit, name) for name in names} | {
        **{"frequencies": fit.surface.frequencies, "dampings": fit.surface.dampings},
        **{"surface": fit.surface.misfit, "onset": 1.0 + fit.onset},
        "weights": fit.amplitude * np.array([math.cos(turn), math.sin(turn)]),
    }


def _far_field(data: Doubles, **given: Any) -> dict[str, Any]:
    return _described(estimate_far_field(data, **given))


def _near_trace(data: Doubles, times: Doubles, amplitudes: Any, **given: Any) -> dict[str, Any]:
    rays = [Arrival("bottom", *ray, 1.0, 0.0) for ray in zip(times, amplitudes, strict=True)]
    return _described(estimate_near_trace(data, model=model_of(SURVEY), arrivals=rays, **given))


def _tolerances(limit: float) -> dict[str, Tolerance]:
    direct = ("times", "observed", "frequencies", "dampings", "surface", "misfit")
    flat = Tolerance(2e-5, "the least misfit lies in a flat valley, so rounding moves its place")
    return dict.fromkeys(direct, rounding(limit, floor=1.0)) | {"*": flat}


def _ringing(seed: int) -> Inputs:
    random = np.random.default_rng(seed)
    data, (lag, reflection) = random.standard_normal(40), random.uniform([1.0, -0.9], [12.0, 0.9])
    return {"data": data, "lag": float(lag), "reflection": float(reflection)}


def _restated_ringing(f: Any, data: Doubles, lag: float, reflection: float) -> Any:
    """Add each echo that arrives within the trace, between samples if need be."""
    trips = np.array([n for n in range(len(data)) if round(n * lag, 9) <= len(data) - 1])
    operator = band_limited(np.arange(-len(data), len(data)), lag * trips, (-reflection) ** trips)
    return f.convo1(operator, data, len(operator))[len(data) :]


PAIRS = [
    Pair(
        "SOURCE, in the restated far-field search",
        *(AIRGUN, _restated_far, _far_field, _tolerances(1e-12), _far_edges, SEEDS.map(_far), 0.07),
    ),
    Pair(
        "SOURCE, in the restated near-trace search",
        *(
            AIRGUN,
            _restated_near,
            _near_trace,
            _tolerances(2e-11),
            _near_edges,
            SEEDS.map(_near),
            0.07,
        ),
    ),
    Pair(
        "CONVO1, in the restated ringing between samples",
        AIRGUN,
        _restated_ringing,
        lambda data, lag, reflection: add_reverberation(data, 1.0, lag, reflection, order=1),
        rounding(),
        {
            name: {**_ringing(1), "lag": lag}
            for name, lag in (("an echo on the last sample", 13.0), ("one just after it", 13.1))
        },
        SEEDS.map(_ringing),
        share=0.3,
    ),
]
