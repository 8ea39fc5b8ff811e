"""Arguments for the default solver, each made from a seed. A guess is rows, a trapezoid a dict."""

from typing import Any

import numpy as np

from harness.studies.cooke1981.models import stepped
from pyport._checks import Doubles
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Trapezoid, trapezoid_samples

Case = dict[str, Any]
Random = np.random.Generator

_UNKNOWNS = (
    *[("top", "impedance")] * 4,
    ("impedance",),
    ("top", "impedance", "gradient[1]"),
    ("impedance[1]", "scale"),
    ("top", "impedance", "phase"),
    ("impedance", "wavelet"),
    ("top[1]", "impedance", "f1", "high_gain"),
    ("top", "impedance", "f4"),
)


def source_of(wavelet: Doubles | dict[str, Any]) -> Doubles | Trapezoid:
    """Return the library's form of a case's wavelet."""
    return Trapezoid(**wavelet) if isinstance(wavelet, dict) else wavelet


def _one_of(random: Random, *choices: Any) -> Any:
    return choices[random.integers(len(choices))]


def _survey(random: Random, *, sampled: bool) -> Case:
    dt = _one_of(random, 0.002, 0.004)
    top = _one_of(random, 0.07, 0.15, 0.25, 0.25, 0.47) * random.uniform(0.85, 1.05)
    corners = top / dt * np.array([0.04, 0.2, 0.7, 1.0]) * [*random.uniform(0.8, 1.2, 3), 1.0]
    phase, gain = random.uniform([-30, 0.6], [30, 1.3]).tolist()
    wavelet: Any = {"corners": corners.tolist(), "phase": phase, "high_gain": gain}
    if sampled:
        points = trapezoid_samples(Trapezoid(**wavelet), dt, 31)
        wavelet = _one_of(random, 1.0, 40.0) * points * np.hanning(31)
    return {"dt": dt, "wavelet": wavelet, **_one_of(random, {}, {"start_time": 0.7})}


def _earth(random: Random, survey: Case, count: int, strength: float) -> tuple[Doubles, int]:
    """Return rows of layers, and a number of samples that holds them."""
    edges = np.cumsum(random.uniform(9, 24, count + 1))
    changes = strength * random.uniform(0.4, 1.0, count) * (-1) ** np.arange(count)
    tops = survey.get("start_time", 0.0) + survey["dt"] * np.append(
        random.uniform(-2, 2), edges[:-1]
    )
    return np.array([tops, stepped(_one_of(random, 1, -1) * changes), 0 * tops]), int(edges[-1])


def _trace(random: Random, survey: Case, earth: Doubles, samples: int, noise: float) -> Doubles:
    source, start = source_of(survey["wavelet"]), survey.get("start_time", 0.0)
    clean = blocky_synthetic(BlockyModel(*earth), source, survey["dt"], samples, start_time=start)
    return np.asarray(clean + noise * clean.std() * random.standard_normal(samples))


def _missing(random: Random, earth: Doubles, dt: float) -> Doubles:
    """Return a guess with each top up to two samples off, and weaker contrasts."""
    guess = earth.copy()
    guess[0, 1:] += dt * random.uniform(-2, 2, earth.shape[1] - 1)
    guess[1] = earth[1, 0] * (earth[1] / earth[1, 0]) ** random.uniform(0.4, 0.9, earth.shape[1])
    return guess


def _sometimes(random: Random, **options: Any) -> Case:
    """Keep about a third of the options, so that the defaults are used too."""
    return {name: value for name, value in options.items() if random.random() < 0.35}


def _misshapen(random: Random, wavelet: dict[str, Any]) -> dict[str, Any]:
    corners = np.multiply(wavelet["corners"], random.uniform(0.93, 1.0, 4)).tolist()
    return {"corners": corners, "phase": wavelet["phase"] + 10.0, "high_gain": 1.0}


def _background(random: Random, samples: int) -> Any:
    return _one_of(random, 16000.0, 16000.0 * np.exp(np.linspace(0.0, 0.2, samples)))


def guessed(seed: int) -> Case:
    """Return a trace and a guess, with any choice of unknowns, limits and prior."""
    random = np.random.default_rng(seed)
    solve = _one_of(random, *_UNKNOWNS)
    shaping = not {"phase", "wavelet", "f1", "f4"}.isdisjoint(solve)
    case = _survey(random, sampled=not shaping and random.random() < 0.6)
    earth, samples = _earth(
        random, case, int(random.integers(1, 5)), _one_of(random, 0.4, 0.4, 1.5)
    )
    earth[2, 1] = _one_of(random, 0, 0, 0, 0, -30, 60) / case["dt"]
    scale = _one_of(random, 1.0, -2.5, 300.0)
    trace = scale * _trace(random, case, earth, samples, _one_of(random, 0.0, 0.004, 0.05, 0.4))
    guess = _missing(random, earth, case["dt"])
    if shaping:
        case["wavelet"] = _misshapen(random, case["wavelet"])
    near = {"top[1]": guess[0, 1] + case["dt"] * np.array([-0.7, 0.9])}
    bounds = {**near, "top": [-5.0, 5.0], "impedance": [0.8 * guess[1].min(), 1.1 * guess[1].max()]}
    loose = {"impedance": [-1.0, 1e6], "high_gain": [0.95, 1.05]}
    case |= _sometimes(
        random,
        bounds=_one_of(random, bounds, {"impedance[1]": [guess[1, 1]] * 2}, loose),
        fix=_one_of(random, ("top[1]",), ("impedance[0]", "f2")),
        fixed=np.arange(guess.shape[1]) % 3 == 0,
        spread=_one_of(random, 0.05, 2.0),
    )
    if shaping or random.random() < 0.3:
        case["max_iterations"] = int(random.integers(1, 7))
    scale *= 0.8 if "scale" in solve else 1.0
    return case | {"trace": trace, "guess": guess, "solve": solve, "scale": scale}


def picks(seed: int) -> Case:
    """Return a trace of thin and thick layers in any unit, for the automatic guess."""
    random = np.random.default_rng(seed)
    case = _survey(random, sampled=random.random() < 0.5)
    earth, samples = _earth(random, case, int(random.integers(1, 14)), _one_of(random, 0.3, 1.8))
    # Some layers are too thin to resolve, some reflect faintly, and some end outside the record.
    earth[0, 1:] = np.sort(random.uniform(earth[0, 0], earth[0, -1] + 0.03, earth.shape[1] - 1))
    earth[1] = stepped(np.diff(np.log(earth[1])) * random.uniform(0.1, 1, earth.shape[1] - 1) ** 2)
    trace = _trace(random, case, earth, samples, _one_of(random, 0.0, 0.02, 0.3))
    case |= _sometimes(
        random, background=_background(random, samples), max_layers=int(random.integers(1, 12))
    )
    return case | {"trace": trace * 10.0 ** _one_of(random, 0, 0, 0, -2, -2.5, 1, 3)}


def spikes(seed: int) -> Case:
    """Return a few samples of any size, with arrivals at the ends, and tops to start from."""
    random = np.random.default_rng(seed)
    samples = int(random.integers(2, 40))
    # From a spike to lobes that outlast the shortest records; the last is in very small units.
    wavelets = [1.0], [0.3, 1.0, 0.2], [0.5, 1.0, 0.5], np.hanning(25), 1e-7 * np.hanning(9)
    wavelet = np.array(_one_of(random, *wavelets))
    sizes = random.uniform(-0.9, 0.9, samples) * (random.random(samples) < random.uniform(0.1, 1))
    trace = np.convolve(sizes, wavelet)[len(wavelet) // 2 :][:samples]
    trace += _one_of(random, 0.0, 0.1) * wavelet.max() * random.standard_normal(samples)
    case = {"trace": _one_of(random, 1, 1, 1.5) * trace, "dt": 0.004, "wavelet": wavelet}
    near = 0.004 * np.sort(random.uniform(-0.4, samples - 0.6, random.integers(1, samples)))
    trend = 16000.0 * np.exp(0.2 * random.standard_normal(samples))
    return case | _sometimes(
        random, near=near, background=trend, max_layers=int(random.integers(1, 30))
    )


def probed(seed: int) -> Case:
    """Return a ``guessed`` case with thin layers, and points from near its start to far off."""
    random, case = np.random.default_rng([seed, 1]), guessed(seed)
    guess, dt = case["guess"], case["dt"]
    end = case.get("start_time", 0.0) + dt * (len(case["trace"]) - 0.5)
    if guess.shape[1] > 2:
        guess[0, 2] = guess[0, 1] + dt * _one_of(random, 0.4, 1.5, 5.0 + 1e-12, 7.3)
        guess[0, -1] = _one_of(random, guess[0, -1], end - 1.2 * dt)
    guess[1:] /= _one_of(random, 1.0, 16000.0)
    kept = {name: case[name] for name in case.keys() - {"bounds", "max_iterations", "spread"}}
    moves = np.geomspace(0.02, 60, 12)[:, None] * random.standard_normal((12, guess.size + 7))
    # The solver's bounds keep the high gain from falling below zero.
    moves[:, -1] = np.abs(moves[:, -1])
    # Beyond this a reflection coefficient can round to 1, and eq. 16 becomes 0/0 on both sides.
    impedances = slice(guess.shape[1], 2 * guess.shape[1])
    moves[:, impedances] = moves[:, impedances].clip(-10, 10)
    return kept | {"moves": moves}


def unguessed(seed: int) -> Case:
    """Return a trace whose multiples the first picks mistake for layers."""
    random = np.random.default_rng(seed)
    case = _survey(random, sampled=random.random() < 0.5)
    earth, samples = _earth(random, case, int(random.integers(1, 5)), _one_of(random, 0.4, 1.0))
    earth[0, 1:] -= case["dt"] * _one_of(random, 0, 6) * np.arange(1, earth.shape[1])
    samples += 25
    trace = _trace(random, case, earth, samples, _one_of(random, 0.0005, 0.004, 0.03, 0.2))
    extra = "phase" if isinstance(case["wavelet"], dict) else "impedance"
    case |= _sometimes(
        random,
        background=_background(random, samples),
        max_layers=int(random.integers(2, 7)),
        spread=_one_of(random, 0.05, 1.0),
        solve=("top", "impedance", extra),
    )
    if "background" in case and random.random() < 0.3:
        case["bounds"] = {"impedance": [11000.0, 24000.0]}
    scale = _one_of(random, 1.0, -2.5)
    return case | {"trace": scale * trace, "scale": scale, "max_iterations": 4}


def line(seed: int) -> Case:
    """Return dipping layers, in which some traces are dead, noisy or faulted."""
    random = np.random.default_rng(seed)
    case = _survey(random, sampled=random.random() < 0.5)
    earth, samples = _earth(random, case, int(random.integers(1, 4)), 0.5)
    noise, count = _one_of(random, 0.0004, 0.02, 0.1), int(random.integers(2, 10))
    traces, first = [], int(random.integers(count))
    for row in range(count):
        moved = earth.copy()
        moved[0, 1:] += case["dt"] * (0.4 * (row - first) + _one_of(random, 0, 0, 0, 0, 3.5))
        trace = _trace(random, case, moved, samples, noise * _one_of(random, 1, 1, 1.5, 6))
        traces.append(-2.0 * trace * (random.random() > 0.12))
    if random.random() < 0.65:
        case["guess"] = _missing(random, earth, case["dt"])
    extra = "phase" if isinstance(case["wavelet"], dict) else "scale"
    case |= _sometimes(random, solve=("top", "impedance", extra), background=16000.0)
    case |= {"first_trace": first} if first else {}
    return case | {"traces": np.array(traces), "scale": -2.0, "max_iterations": 4}
