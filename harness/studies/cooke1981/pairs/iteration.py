"""Pairs for the corrections, the damping search and whole iterations."""

from dataclasses import replace
from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.cooke1981 import FORTRAN
from harness.studies.cooke1981.inputs import example
from harness.studies.cooke1981.pairs.generated import (
    CASES,
    STAGED_CASES,
    SWITCHES,
    described,
    fortran_run,
    packed,
    random_problem,
    state_of,
    step_of,
    unpacked,
)
from harness.studies.pairing import EXACT, Cases, Inputs
from harness.studies.strategies import SEEDS, noise
from pyport.arrays import Doubles
from pyport.inversion import iteration, listing

_CAUSE = "finite differences and nearly singular normal equations magnify rounding"
SOLVED = {
    **dict.fromkeys(("bases", "placing", "ending"), EXACT),
    "*": Tolerance(2e-7, _CAUSE, floor=1.0),
}
_TRIED = Tolerance(
    1e-13,
    "rounding, as a share of the peak times the equations' condition number; a gradient, which "
    "trades against its layer's impedance, is compared as the impedance that it gives at the base",
    "absolute",
)
_ENDINGS = (None, "fitted", "settled")


def _layer_unknowns(case: Inputs) -> int:
    return int(len(case["ifix"]) // 2 * (1 if case["lbound"] else 1 + case["isw"][4]))


def _with_corrections(case: Inputs, seed: int) -> Inputs:
    """Add corrections large enough to meet every limit."""
    setup, state = unpacked(case)
    count = len(state.bases) - 1
    sizes = [4000.0] * count + [300.0] * count * ("gradient" in setup.solve)
    sizes = [0.5] * count if case["lbound"] else sizes + [2.0] * len(setup.shape_unknowns)
    state = replace(state, pulls=0.5 * noise(seed + 1, count))
    return dict(case) | packed(setup, state) | {"diff": sizes * noise(seed, len(sizes))}


def _apcorr(f: Any, diff: Doubles, **case: Any) -> dict[str, Any]:
    p = f.apcorr(diff, _layer_unknowns(case), case["lbound"], case["p"], case["isw"], case["sets"])
    state = state_of(p, case["sets"])
    return described(state) | {"pulls": state.pulls}


def _corrected(diff: Doubles, **case: Any) -> dict[str, Any]:
    state = iteration.corrected(*step_of(case), diff)
    return described(state) | {"pulls": state.pulls}


def _phase_only(case: Inputs, seed: int) -> Inputs:
    switches = {"isw": np.array([1, 0, 0, 0, 0], np.int32), "lbound": 0}
    return _with_corrections(dict(case) | switches, seed)


def _with_equations(case: Inputs, decades: float) -> Inputs:
    """Add the normal equations as GAUSS takes them, and a damping that far under their trace."""
    setup, state = unpacked(case)
    trace = listing.synthetic(setup, state)
    rows = listing.sensitivity(setup, state)
    if case["lbound"]:
        rows = listing.by_boundary(trace, state.bases[:-1], setup.doublet, setup.doublet_delay)
    normal, pull = iteration.normal_equations(rows, setup.trace - trace)
    start = float(normal.trace()) or 1.0
    return dict(case) | {"a": np.vstack([normal, pull]), "span": [start, start / 10**decades]}


def _trial_arguments(case: Inputs) -> list[Any]:
    names = ("lbound", "p", "obsdat", "npm", "wave", "isw", "sets")
    return [case["a"], _layer_unknowns(case), *(case[name] for name in names)]


def _condition(a: Doubles, damping: float) -> float:
    """Return how far the damped equations magnify rounding, whatever their unknowns' units."""
    matrix = a[:-1] + damping * np.eye(a.shape[1])
    units = np.sqrt(np.diag(matrix))
    return float(np.linalg.cond(matrix / np.outer(units, units)))


def _outcome(state: listing.State, error: float, condition: float) -> dict[str, Any]:
    """Give each part as its shape and the logarithm of its size, over ``condition``."""
    parts = described(state)
    rise = parts.pop("gradients")[0] * np.diff(state.bases, prepend=0)
    parts |= {"impedances at the bases": state.layers[0] + rise, "error": error}
    sizes = {name: max(np.abs(part).max(), 1.0) for name, part in parts.items()}
    return {
        name: np.append(np.divide(part, sizes[name]), np.log(sizes[name])) / condition
        for name, part in parts.items()
    }


def _eerms(f: Any, **case: Any) -> dict[str, Any]:
    _, error, p = f.eerms(2e30, case["span"][1], case["p"], *_trial_arguments(case))
    return _outcome(state_of(p, case["sets"]), error, _condition(case["a"], case["span"][1]))


def _attempt(a: Doubles, span: list[float], **case: Any) -> dict[str, Any]:
    step = iteration.attempt(*step_of(case), a[:-1], a[-1], span[1])
    return _outcome(step.state, step.error, _condition(a, span[1]))


def _search(f: Any, **case: Any) -> dict[str, Any]:
    error, p = f.search(*case["span"][::-1], 2e30, *_trial_arguments(case))
    return _outcome(state_of(p, case["sets"]), error, _condition(case["a"], case["span"][1]))


def _searched(a: Doubles, span: list[float], **case: Any) -> dict[str, Any]:
    setup, step = step_of(case)
    step = iteration.search(setup, replace(step, error=2e30), a[:-1], a[-1], (span[0], span[1]))
    return _outcome(step.state, step.error, _condition(a, span[1]))


def _iterat(f: Any, most: int, **case: Any) -> dict[str, Any]:
    states, placing, errors, endings = zip(*fortran_run(f, case, most), strict=True)
    parts = described(*(state_of(p, case["sets"]) for p in states))
    return parts | {"placing": placing, "error": errors, "ending": endings}


def _steps(most: int, **case: Any) -> dict[str, Any]:
    history = list(iteration.steps(*step_of(case), most))
    return described(*(step.state for step in history)) | {
        "placing": [int(step.placing) for step in history],
        "error": [step.error for step in history],
        "ending": [_ENDINGS.index(step.ending) for step in history],
    }


def _gauss(f: Any, rows: Doubles, damping: float) -> Any:
    a = f.timu(rows[1:].T, rows[0])[1]
    return f.gauss(a + damping * np.eye(*a.shape))[-1]


def _timu(f: Any, rows: Doubles) -> dict[str, Any]:
    trace, a = f.timu(rows[1:].T, rows[0])
    return {"matrix": a[:-1], "right side": a[-1], "trace": trace}


def _normal_equations(rows: Doubles) -> dict[str, Any]:
    normal, pull = iteration.normal_equations(rows[1:], rows[0])
    return {"matrix": normal, "right side": pull, "trace": normal.trace()}


def _boundaries(seed: int, count: int, trip: float) -> Inputs:
    # Layers of one or two samples leave the boundaries little room.
    bases = np.cumsum(np.random.default_rng(seed).integers(1, 3, count + 1))
    pulls, last_pulls = noise(seed, (2, count))
    return {"bases": bases, "pulls": pulls, "last_pulls": last_pulls, "trip": trip}


def _layers(seed: int, count: int, kinds: int) -> Inputs:
    layers = np.abs(noise(seed, (2, count + 1))) * [[2e4], [300.0]]
    corrections = noise(seed + 1, (kinds, count)) * np.array([[5000.0], [300.0]])[:kinds]
    return {"layers": layers, "corrections": corrections.ravel()}


def _difadi(f: Any, layers: Doubles, corrections: Doubles) -> Any:
    count, fimpv = len(corrections), np.delete(layers, layers.shape[1])
    fimpv[: count + 1] = f.difadi(corrections, fimpv[: count + 1], count >= layers.shape[1])
    return np.insert(fimpv, layers.shape[1], layers[1, 0]).reshape(2, -1)


def _corners(seed: int) -> Inputs:
    random = np.random.default_rng(seed)
    shape = np.append(5 + np.cumsum(random.uniform(0.5, 4, 4)), [10, 0.5, 1, 0])
    changes = noise(seed, 8) * [2, 2, 2, 2, 0, 0.5, 0, 0]
    return {"shape": shape, "changes": changes, "band": [shape[0] - 1, shape[3] + 1]}


_ROWS = st.builds(lambda seed, count: noise(seed, (count, 80)), SEEDS, st.integers(2, 25))
_EQUATIONS = st.builds(_with_equations, STAGED_CASES, st.floats(0.3, 12.0))


def _equal_pulls() -> Cases:
    pulls = {
        "pulls": np.array([0.5, -0.75, 0.0, 0.6]),
        "last_pulls": np.array([0.0, 0.75, 1.0, 0.0]),
    }
    return {
        "pulls that only equal what is needed": {"bases": 5 * np.arange(1, 6), "trip": 0.5} | pulls
    }


def _meeting_corners() -> Cases:
    shape, changes = np.array([5, 6, 30, 40, 0, 1, 1, 0.0]), np.eye(8)[0]
    return {"corners that meet": {"shape": shape, "changes": changes, "band": [1.0, 50.0]}}


def _scaled(size: float, most: int, *solve: str) -> Inputs:
    setup, state = random_problem(2, frozenset(solve), 0.0)
    guess = replace(state, shape=state.shape * [1, 1, 1, 1, 1, 1, size, size])
    return packed(replace(setup, trace=size * setup.trace), guess) | {"lbound": 0, "most": most}


def _faint_traces() -> Cases:
    """Return one problem in ever smaller units, since the listing's thresholds are absolute."""
    cases = {f"in units of {size:g}": _scaled(size, 4) for size in (1e-3, 1e-7, 1e-11, 1e-15)}
    # Solving for the wavelet lowers the error that counts as a fit to 1e-6.
    (error,) = _steps(**_scaled(1.0, 1, "wavelet"))["error"]
    for left in (0.9e-6, 1.1e-6):
        # Three digits are the same on every machine, so the recording stays current.
        size = float(f"{left / error:.3g}")
        cases[f"a wavelet that leaves {left:g}"] = _scaled(size, 1, "wavelet")
    return cases


PAIRS = [
    Pair(
        "VMXU",
        FORTRAN,
        fortran=lambda f, rows: f.vmxu(rows[0], rows[1, 0], rows[1]),
        python=lambda rows: rows[0] - rows[1, 0] * rows[1],
        tolerance=EXACT,
        strategy=st.fixed_dictionaries({"rows": _ROWS}),
        share=0.2,
    ),
    Pair(
        "TIMU",
        FORTRAN,
        fortran=_timu,
        python=_normal_equations,
        tolerance=rounding(5e-14, 10.0),
        strategy=st.fixed_dictionaries({"rows": _ROWS}),
        share=0.3,
    ),
    Pair(
        "GAUSS",
        FORTRAN,
        fortran=_gauss,
        python=lambda rows, damping: iteration.damped_solution(
            *iteration.normal_equations(rows[1:], rows[0]), damping
        ),
        tolerance=rounding(floor=0.1),
        strategy=st.fixed_dictionaries({"rows": _ROWS, "damping": st.floats(0.0, 100.0)}),
        share=0.5,
    ),
    Pair(
        "DIFADB",
        FORTRAN,
        fortran=lambda f, bases, pulls, last_pulls, trip: f.difadb(pulls, bases, last_pulls, trip)[
            0
        ],
        python=iteration.moved,
        tolerance=EXACT,
        published=_equal_pulls,
        strategy=st.builds(_boundaries, SEEDS, st.integers(1, 40), st.floats(0.05, 1.0)),
    ),
    Pair(
        "DIFADI",
        FORTRAN,
        fortran=_difadi,
        python=iteration.adjusted,
        tolerance=rounding(1e-15),
        strategy=st.builds(_layers, SEEDS, st.integers(1, 20), st.integers(1, 2)),
        share=0.5,
    ),
    Pair(
        "DIFADW",
        FORTRAN,
        fortran=lambda f, shape, changes, band: f.difadw(changes[[0, 1, 2, 3, 5]], shape, *band),
        python=iteration.reshaped,
        tolerance=rounding(1e-15),
        published=_meeting_corners,
        strategy=st.builds(_corners, SEEDS),
    ),
    Pair(
        "DIFPHZ",
        FORTRAN,
        fortran=lambda f, diff, p, **_: f.difphz(diff, p[-4]),
        python=lambda **case: _corrected(**case)["phase"][0],
        tolerance=EXACT,
        strategy=st.builds(_phase_only, CASES, SEEDS),
        share=0.15,
    ),
    Pair(
        "APCORR",
        FORTRAN,
        fortran=_apcorr,
        python=_corrected,
        tolerance=rounding(1e-15),
        strategy=st.builds(_with_corrections, STAGED_CASES, SEEDS),
        share=0.5,
    ),
    Pair(
        "EERMS",
        FORTRAN,
        fortran=_eerms,
        python=_attempt,
        tolerance=_TRIED,
        strategy=_EQUATIONS,
        share=0.4,
    ),
    Pair(
        "SEARCH",
        FORTRAN,
        fortran=_search,
        python=_searched,
        tolerance=_TRIED,
        strategy=_EQUATIONS,
        share=0.5,
    ),
    Pair(
        "ITERAT, every iteration",
        FORTRAN,
        fortran=_iterat,
        python=_steps,
        tolerance=SOLVED,
        published=lambda: (
            ({"stand-in example": packed(*_started()) | {"lbound": 1, "most": 40}} | _hardest())
            | _faint_traces()
        ),
        strategy=STAGED_CASES.map(lambda case: case | {"most": 15}),
        share=0.25,
    ),
]


def _started() -> tuple[listing.Setup, listing.State]:
    setup, guess = example()
    return setup, iteration.first_step(setup, guess).state


def _hardest() -> dict[str, Inputs]:
    """Return the worst conditioned of 40 problems with every unknown. Few inputs are as bad."""
    case = packed(*random_problem(33, frozenset(SWITCHES), 0.0))
    return {"ill conditioned": case | {"lbound": 1, "most": 15}}
