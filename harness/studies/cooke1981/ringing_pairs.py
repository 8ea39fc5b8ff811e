"""Pairs for what long reverberations decide: FFT lengths, and the effect of a free surface."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness.pair import EXACT, Inputs, Pair, rounding
from harness.strategies import SEEDS, noise
from harness.studies.cooke1981 import FORTRAN, chosen
from harness.studies.cooke1981.models import DT, stepped
from harness.studies.cooke1981.restated.survey import Survey, ringing
from pyport._checks import Doubles
from pyport.inversion._problem import Problem
from pyport.inversion._propagator import Response, cut
from pyport.inversion._record import Record
from pyport.inversion._unknowns import Constraints, Estimate
from pyport.inversion.forward import blocky_synthetic, in_samples, quiet_period, shortest_period
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Trapezoid
from pyport.synthetics import layered_response

_CORNERS = (5.0, 12.0, 70.0, 110.0)


def _under_surface(f: Any, reflectivity: Doubles, surface: float) -> Any:
    """Each upcoming wave is sent down again, so the response R becomes R / (1 - surface R)."""
    count, impedance = len(reflectivity), stepped(2 * np.arctanh(reflectivity))
    plain = f.fwrd(impedance, count, np.ones(1), 1.0, 0.0)[0][:count]
    return f.polydv(np.eye(count)[0] - surface * plain, plain, count)


def _bed(seed: int) -> Inputs:
    """Return a ringing bed, and levels just each side of what its multiples fall to."""
    random = np.random.default_rng(seed)
    # A thin bed rings smoothly. A thick one's first multiple comes near the end of the period.
    thickness = (random.uniform(0.3, 4), random.uniform(5, 90), random.uniform(236, 244))[seed % 3]
    first = (random.uniform(-30, 30), random.uniform(-30, 30), random.uniform(0, 3))[seed % 3]
    tops = DT * np.array([-40.0, first, first + thickness, first + thickness + 0.6])
    contrast = np.log(1 + 100 / thickness)
    layers = np.array([tops, stepped(np.array([contrast, -contrast, 0.1])), 0 * tops])
    layers[2, 2] = random.choice([0.0, 900.0 / DT])
    case: dict[str, Any] = {"layers": layers, "samples": int(random.integers(20, 260))}
    case["points"] = noise(seed, 2 * int(random.integers(5, 20)) + 1) if seed % 2 else None
    stack, source = _stack(**case)
    span = max(case["samples"], stack.times[-1]) - min(stack.times[1], 0)
    periods = [shortest_period(source, span) * times for times in (1, 2, 4)]
    spectra = [Response(stack, period, period // 2 + 1).spectrum for period in periods]
    left = [ringing(np.fft.irfft(each), int(min(stack.times[1], 0))) for each in spectra]
    return case | {"levels": np.outer(left, [1 - 1e-6, 1 + 1e-6]).ravel().clip(1e-7)}


def _stack(layers: Doubles, samples: int, points: Doubles | None) -> tuple[Any, Any]:
    stack = cut(in_samples(BlockyModel(*layers), DT, 0.0), layers[2] != 0, samples)
    return stack, Trapezoid(_CORNERS) if points is None else points


def _misfits(levels: Doubles) -> list[float]:
    return [*levels[:2] / 0.3, 0.0, 0.01, 0.012]


def _restated_periods(f: Any, layers: Doubles, samples: int, points: Any, levels: Doubles) -> Any:
    shape = np.array([0.0, *_CORNERS, 1.0])
    survey, ramped = Survey(f, DT, samples, 0.0, points, shape), layers[2] != 0
    model = np.concatenate([*layers, [1.0], shape])
    period = survey.quiet_period(model, ramped, max(2 * samples, 4096), 1e-13)
    return {
        "periods": [survey.quiet_period(model, ramped, samples, level) for level in levels],
        "periods of fits": [
            survey.fitting_period(model, ramped, each) for each in _misfits(levels)
        ],
        "trace": survey.traces(model[None], ramped, period)[0],
    }


def _periods(layers: Doubles, samples: int, points: Doubles | None, levels: Doubles) -> Any:
    stack, source = _stack(layers, samples, points)

    def lengthened(misfit: float) -> int:
        record, start = Record(DT, samples, 0.0, source), Estimate(BlockyModel(*layers), source, 1)
        problem = Problem(np.zeros(samples), record, start, Constraints((), (), {}))
        problem.lengthen(np.empty(0), misfit)
        return problem.period

    return {
        "periods": [quiet_period(stack, source, samples, level) for level in levels],
        "periods of fits": [lengthened(misfit) for misfit in _misfits(levels)],
        "trace": blocky_synthetic(BlockyModel(*layers), source, DT, samples),
    }


def _extremes() -> dict[str, Inputs]:
    def case(tops: list[float], samples: int, levels: list[float]) -> dict[str, Any]:
        late = 9.0 * (tops[-1] > samples)
        layers = np.array([DT * np.array(tops), [1e4, 3e4, 1e4][: len(tops)], [late] * len(tops)])
        layers[2, :-1] = 0.0
        return {"layers": layers, "samples": samples, "points": None, "levels": np.array(levels)}

    return {
        "never quiet": case([0.0, 5.5, 9.2], 20, [0.0]),
        "silent": case([0.0], 20, [0.5]),
        "a long record": case([0.0, 5.5, 9.2], 2200, [1.0]),
        "a record that just needs more room": case([-9.0, 0.7, 9.2], 257, [1.0]),
        "reflections before the record": case([-90.0, -70.0, 9.2], 200, [1.0]),
        "a ramp after it": case([0.0, 300.0, 320.0], 20, [1.0]),
        "one reflection after it": case([0.0, 256.3], 20, [1.0]),
        "a wavelet that just needs more room": case([0.0, 5.5], 20, [1.0]) | {"points": np.ones(1)},
    } | {f"seed {seed}": _bed(seed) for seed in chosen.BEDS}


def _series(seed: int, size: int) -> Doubles:
    return np.tanh(0.2 * noise(seed, size))


PAIRS = [
    Pair(
        "POLYDV, as a free surface",
        *(FORTRAN, _under_surface, layered_response, rounding()),
        {"one sample": {"reflectivity": np.array([0.3]), "surface": -1.0}},
        st.fixed_dictionaries(
            {
                "reflectivity": st.builds(_series, SEEDS, st.integers(2, 40)),
                "surface": st.sampled_from([-1.0, 0.4, 1.0]),
            }
        ),
        share=0.3,
    ),
    Pair(
        "IPDRC, in the restated choice of an FFT's length",
        *(FORTRAN, _restated_periods, _periods, {"periods*": EXACT, "trace": rounding(1e-13, 0.1)}),
        *(_extremes, SEEDS.map(_bed), 0.3),
    ),
]
