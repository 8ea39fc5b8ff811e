"""Pairs for all that ``invert_stepwise`` returns."""

import dataclasses
from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance
from harness.studies.cooke1981 import FORTRAN
from harness.studies.cooke1981.inputs import DT, WAVELET, stepped
from harness.studies.cooke1981.pairs.generated import fortran_run, packed, sampled_setup, state_of
from harness.studies.pairing import EXACT, Inputs
from harness.studies.strategies import SEEDS
from pyport.arrays import Doubles
from pyport.inversion import listing
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Trapezoid, trapezoid_samples
from pyport.inversion.stepwise import invert_stepwise

_START = 0.3
# A typical layer, in samples.
_THICKNESS = 24
_CAUSE = (
    "finite differences magnify rounding; a gradient, which trades against its layer's impedance, "
    "is compared as the impedance that it gives at the base"
)
_IMPEDANCES = stepped(np.array([0.25, -0.15, 0.2]))
_UNKNOWNS = (("top", "impedance"), ("impedance", "gradient"), ("impedance", "scale"))


def _problem(seed: int, solve: tuple[str, ...], unit: float, scale: float, most: int) -> Inputs:
    """Return a trace of graded layers, and a guess whose tops are off the samples."""
    random = np.random.default_rng(seed)
    edges = np.cumsum(random.integers(18, 30, 4))
    tops = np.append(0.0, edges[:-1])
    gradients = unit * random.uniform(5, 40, (2, 4))
    earth = BlockyModel(
        _START + DT * tops, unit * stepped(np.array([0.4, -0.3, 0.35])), gradients[0] / DT
    )
    wavelet = trapezoid_samples(WAVELET, DT, 41) * np.hanning(41)
    trace = blocky_synthetic(earth, wavelet, DT, int(edges[-1]), scale=scale, start_time=_START)
    misses = random.integers(-1, 2, 4) * ("top" in solve) + random.uniform(-0.49, 0.49, 4)
    return {
        "trace": trace,
        "wavelet": wavelet,
        "solve": solve,
        "unit": unit,
        "scale": scale,
        "tops": tops + np.append(random.uniform(-3, 0), misses[1:]),
        "layers": np.array([unit * stepped(np.array([0.2, -0.2, 0.2])), gradients[1]]),
        "most": most,
    }


def _fixed_problems() -> dict[str, Inputs]:
    cases = {" and ".join(each): _problem(1, each, 0.5, -2.5, 3) for each in _UNKNOWNS}
    thin = _problem(1, ("impedance",), 1.0, 1.0, 1)
    thin["tops"][:2] = 1.9, 2.3
    return cases | {"a first layer thinner than a sample": thin}


def _in_fortran(
    f: Any, trace: Doubles, tops: Doubles, layers: Doubles, unit: float, **given: Any
) -> dict[str, Any]:
    wavelet, scale, solve = given["wavelet"], given["scale"], given["solve"]
    setup = sampled_setup(trace / scale, wavelet, np.arange(len(tops)) == 0, solve)
    # The listing's impedance runs a sample late, so its first sample lies at -1.
    listed = layers / unit
    listed[0, 0] += listed[1, 0] * (-1 - tops[0])
    bases = np.append(np.rint(tops[1:]) + 1, len(trace)).astype(np.intp)
    case = packed(setup, listing.State(bases, listed, np.eye(8)[6], np.zeros(len(tops) - 1)))
    history = fortran_run(f, case | {"lbound": int("top" in solve)}, given["most"])
    rest = [case[name] for name in ("obsdat", "npm", "wave", "isw", "sets")]
    errors = [f.model(case["p"], *rest)[5], *(each[2] for each in history)]
    state = state_of(history[-1][0], case["sets"])
    return {
        "tops": np.append(tops[0], state.bases[:-1] - 1),
        "impedances": np.append(layers[0, 0], unit * state.layers[0, 1:]),
        "bases": unit * (state.layers[0] + _THICKNESS * state.layers[1])[1:],
        "first gradient": unit * state.layers[1, 0],
        "scale": scale * state.shape[listing.SCALE],
        "synthetic": scale * f.model(history[-1][0], *rest)[2],
        "misfits": errors / np.sqrt(np.mean(setup.trace**2)),
        "converged": history[-1][3] > 0,
    }


def _in_python(
    trace: Doubles, tops: Doubles, layers: Doubles, unit: float, **given: Any
) -> dict[str, Any]:
    guess = BlockyModel(_START + DT * tops, layers[0], layers[1] / DT)
    found = invert_stepwise(
        trace,
        DT,
        wavelet=given["wavelet"],
        guess=guess,
        solve=given["solve"],
        scale=given["scale"],
        max_correction=5000 * unit,
        max_iterations=given["most"],
        start_time=_START,
    )
    return {
        "tops": (found.model.tops - _START) / DT,
        "impedances": found.model.impedances,
        "bases": (found.model.impedances + _THICKNESS * DT * found.model.gradients)[1:],
        "first gradient": found.model.gradients[0] * DT,
        "scale": found.scale,
        "synthetic": found.synthetic,
        "misfits": found.misfits,
        "converged": found.converged,
    }


def _shaping(seed: int, *solve: str) -> Inputs:
    """Return a trace whose band is wider than the guess's at one end, so that it meets a limit."""
    problem = _problem(seed, ("impedance",), 1.0, 1.0, 1)
    corners = np.array([6.0, 14.0, 55.0, 85.0])
    guess = BlockyModel(DT * np.rint(problem["tops"]), problem["layers"][0])
    wider = Trapezoid(tuple(corners + ([-3, 0, 0, -4], [3, 0, 0, 4])[seed % 2]), 10.0)
    trace = blocky_synthetic(guess, wider, DT, len(problem["trace"]))
    given = {"shape": [*corners.tolist(), 5.0, 0.9], "solve": ("impedance", *solve)}
    # Without the wavelet unknown, a thin last bed rings to the end, which uses the longest lags.
    tops = (
        np.rint(problem["tops"]) if solve else np.array([0.0, 20, len(trace) - 3, len(trace) - 2])
    )
    return {"trace": trace, "tops": tops} | given


def _shaped_in_fortran(f: Any, trace: Doubles, tops: Doubles, shape: Any, solve: Any) -> Any:
    # A trapezoid that is not solved for is sampled from its spectrum, over a long period.
    gain = np.interp(np.fft.rfftfreq(8192, DT), shape[:4], [0.0, 1.0, shape[5], 0.0])
    wavelet = np.fft.irfft(gain * np.exp(1j * np.radians(shape[4]))) / np.fft.irfft(gain)[0]
    lags = np.arange(1 - len(trace), len(trace))
    setup = listing.Setup(
        trace=trace,
        dt=DT,
        interfaces=len(trace) - 1,
        wavelet=wavelet[lags],
        doublet=np.zeros(1),
        doublet_delay=0,
        fixed=np.arange(len(tops)) == 0,
        solve=frozenset(solve),
        band=(shape[0], shape[3]),
    )
    bases, layers = np.append(tops[1:] + 1, len(trace)).astype(np.intp), [_IMPEDANCES, np.zeros(4)]
    case = packed(setup, listing.State(bases, np.array(layers), np.r_[shape, 1, 0], np.zeros(3)))
    state = state_of(fortran_run(f, case | {"lbound": 0}, 2)[-1][0], case["sets"])
    return state.layers[0], state.shape[:6]


def _shaped(trace: Doubles, tops: Doubles, shape: Any, solve: Any) -> Any:
    source, guess = Trapezoid(tuple(shape[:4]), *shape[4:]), BlockyModel(DT * tops, _IMPEDANCES)
    found = invert_stepwise(trace, DT, source, guess, solve=solve, max_iterations=2)
    assert isinstance(found.wavelet, Trapezoid)
    return found.model.impedances, np.hstack(dataclasses.astuple(found.wavelet))


PAIRS = [
    Pair(
        "ITERAT against invert_stepwise, with a trapezoid",
        FORTRAN,
        fortran=_shaped_in_fortran,
        python=_shaped,
        tolerance=Tolerance(2e-12, "finite differences magnify rounding"),
        published=lambda: {
            "wider below": _shaping(0, "wavelet"),
            "wider above": _shaping(1, "wavelet"),
            "held": _shaping(1),
        },
    ),
    Pair(
        "ITERAT against invert_stepwise, every output",
        FORTRAN,
        fortran=_in_fortran,
        python=_in_python,
        tolerance={"converged": EXACT, "*": Tolerance(2e-11, _CAUSE)},
        published=_fixed_problems,
        strategy=st.builds(
            _problem,
            SEEDS,
            st.sampled_from(_UNKNOWNS),
            st.sampled_from([1.0, 300.0, 0.001]),
            st.sampled_from([1.0, -2.5]),
            st.integers(1, 4),
        ),
        share=0.2,
    ),
]
