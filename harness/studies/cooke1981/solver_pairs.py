"""Pairs of the default solver with its second statement, ``restated``."""

from collections.abc import Callable
from typing import Any

import numpy as np

from harness.pair import EXACT, PRINTED, Pair, Tolerance, rounding
from harness.strategies import SEEDS
from harness.studies.cooke1981 import FORTRAN, chosen
from harness.studies.cooke1981.restated.fitting import Run
from harness.studies.cooke1981.restated.picking import Picking
from harness.studies.cooke1981.restated.planning import Request, chosen_scale
from harness.studies.cooke1981.restated.survey import Survey, split
from harness.studies.cooke1981.solver_cases import (
    Case,
    guessed,
    line,
    picks,
    probed,
    source_of,
    spikes,
    unguessed,
)
from pyport._checks import Doubles
from pyport.inversion._objective import Objective, Prior
from pyport.inversion._problem import Problem
from pyport.inversion._record import Record
from pyport.inversion._unknowns import Constraints, Estimate
from pyport.inversion.blocky import invert_line, invert_trace
from pyport.inversion.guess import Picker, first_guess
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Trapezoid

_UNSEEN = "a clean trace fixes the level of impedance only through a ridge of 1e-10"
_DIFFERENCES = "the second statement's derivatives are differences, and each step carries that on"


def _request(f: Any, data: Doubles, dt: float, wavelet: Any, **given: Any) -> Request:
    points, shape = wavelet, np.zeros(6)
    if isinstance(wavelet, dict):
        points, shape = (
            None,
            np.array([wavelet["phase"], *wavelet["corners"], wavelet["high_gain"]]),
        )
    survey = Survey(f, dt, data.shape[-1], given.pop("start_time", 0.0), points, shape)
    layers = given.pop("max_layers", min(max(int(survey.freedom / 4), 2), 150))
    picking = Picking(survey, given.pop("background", 1.0), min(layers - 1, survey.samples // 2))
    return Request(picking, given.pop("scale", chosen_scale(survey, data)), **given)


def _model(layers: Doubles, fixed: Any) -> BlockyModel:
    return BlockyModel(layers[0], layers[1], layers[2], fixed)


def _called(function: Callable[..., Any], data: Doubles, wavelet: Any, **given: Any) -> Any:
    if "guess" in given:
        given["guess"] = _model(given["guess"], given.pop("fixed", None))
    return function(data, wavelet=source_of(wavelet), **given)


def _described(layers: Doubles, dt: float, name: str = "") -> dict[str, Any]:
    """Give tops in samples, and a gradient as the impedance that it gives ten samples down."""
    tops, impedances, gradients = layers
    return {
        f"tops{name}": (tops - tops[0]) / dt + 10.0,
        f"first top{name}": 1.0 + tops[0],
        f"impedances{name}": [impedances, impedances + 10 * dt * gradients],
    }


def _rows(model: BlockyModel) -> Doubles:
    return np.array([model.tops, model.impedances, model.gradients])


def _shared(scale: float, wavelet: Any) -> Doubles:
    shaped = isinstance(wavelet, Trapezoid)
    shape = [wavelet.phase, *wavelet.corners, wavelet.high_gain] if shaped else np.zeros(6)
    return np.array([scale, *shape])


def _restated_guess(f: Any, trace: Doubles, near: Any = None, **case: Any) -> dict[str, Any]:
    request, dt = _request(f, trace, **case), case["dt"]
    if near is None:
        return _described(request.picked(trace), dt)
    tops, impedances = request.picking.guess(trace, list(near / dt), 0.1)
    return _described(np.array([dt * tops, impedances, 0 * tops]), dt)


def _guess(trace: Doubles, near: Any = None, **case: Any) -> dict[str, Any]:
    if near is None:
        return _described(_rows(_called(first_guess, trace, **case)), case["dt"])
    record = Record(case["dt"], len(trace), 0.0, case["wavelet"])
    picker = Picker(record, case.get("background", 1.0), case.get("max_layers"))
    return _described(_rows(picker.guess(trace, near)), case["dt"])


def _restated_objective(f: Any, trace: Doubles, moves: Doubles, **case: Any) -> Any:
    """Return the objective's reciprocal, which is 0 where a move leaves no earth or wavelet."""
    run = _request(f, trace, **case).begun(trace, case["guess"])
    return [1 / (1 + run.objective(1 + move[run.free])) for move in moves]


def _objective(trace: Doubles, moves: Doubles, guess: Doubles, **case: Any) -> Any:
    record = Record(case["dt"], len(trace), case.get("start_time", 0.0), source_of(case["wavelet"]))
    start = Estimate(_model(guess, case.get("fixed")), record.source, case["scale"])
    problem = Problem(trace, record, start, Constraints(case["solve"], case.get("fix", ()), {}))
    objective = Objective(problem, Prior(guess[1], 0.5))
    return [1 / (1 + objective.cost(1 + move[problem.free])) for move in moves]


def _message(run: Run) -> str:
    if not run.trace.any():
        return "the trace is dead, so nothing was solved for"
    verdict = "converged" if run.converged else "did not converge"
    percent = 100 * run.misfits[-1]
    return f"{verdict} in {len(run.misfits[1:])} iterations, with a misfit of {percent:.2f}%"


def _restated_trace(f: Any, trace: Doubles, **case: Any) -> dict[str, Any]:
    run = _request(f, trace, **case).alone(trace)
    shared = split(run.model())[3]
    errors, resolution = run.uncertainty()
    return _described(run.layers(), case["dt"]) | {
        **{"scale": shared[0], "wavelet": shared[1:], "synthetic": run.synthetic()},
        **{"misfits": [*run.misfits, run.misfits[-1]], "converged": run.converged},
        "impedances at the samples": run.survey.sampled(run.model()),
        "message": _message(run),
        **{"log of standard errors": np.log(errors), "resolution": resolution},
    }


def _trace(trace: Doubles, **case: Any) -> dict[str, Any]:
    found = _called(invert_trace, trace, **case)
    scale, *wavelet = _shared(found.scale, found.wavelet)
    return _described(_rows(found.model), case["dt"]) | {
        **{"scale": scale, "wavelet": wavelet, "synthetic": found.synthetic},
        **{"misfits": [*found.misfits, found.misfit], "converged": found.converged},
        **{"impedances at the samples": found.impedance, "message": found.message},
        "log of standard errors": np.log([*found.standard_errors.values()]),
        "resolution": found.resolution,
    }


def _restated_line(f: Any, traces: Doubles, first_trace: int = 0, **case: Any) -> dict[str, Any]:
    request, rows = _request(f, traces, **case), range(len(traces))
    runs = request.line(traces, first_trace)
    fallback = request.picked(0 * traces[0]) if request.guess is None else request.guess
    shared = np.append(request.scale, request.survey.shape)
    outputs: dict[str, Any] = {
        "shared": split(next(iter(runs.values())).model())[3] if runs else shared,
        "synthetic": [runs[row].synthetic() if row in runs else traces[row] for row in rows],
        "misfits": [runs[row].misfits[-1] if row in runs else 0.0 for row in rows],
        "converged": [row not in runs or runs[row].converged for row in rows],
        "dead": [row not in runs for row in rows],
        "progress": [row + 1 for row in rows],
    }
    for row in rows:
        layers = runs[row].layers() if row in runs else fallback
        outputs |= _described(layers, case["dt"], f" {row}")
    return outputs


def _line(traces: Doubles, **case: Any) -> dict[str, Any]:
    progress: list[int] = []
    found = _called(invert_line, traces, progress=progress.append, **case)
    outputs = {
        **{"shared": _shared(found.scale, found.wavelet), "synthetic": found.synthetic},
        **{"misfits": found.misfit, "converged": found.converged, "dead": found.dead},
        "progress": progress,
    }
    for row, model in enumerate(found.models):
        outputs |= _described(_rows(model), case["dt"], f" {row}")
    return outputs


def _uncounted(side: Callable[..., dict[str, Any]]) -> Callable[..., dict[str, Any]]:
    """Leave out what hangs on the count of steps: rounding decides if one at the minimum counts."""

    def call(*fortran: Any, **case: Any) -> dict[str, Any]:
        outputs = side(*fortran, **case)
        del outputs["converged"]
        if outputs.pop("message", None):
            misfits = outputs["misfits"]
            outputs["misfits"] = [misfits[0], misfits[-1], np.abs(np.diff(misfits)).sum()]
        return outputs

    return call


def _tolerances(limit: float) -> dict[str, Tolerance]:
    exact = dict.fromkeys(("converged", "dead", "progress"), EXACT)
    return exact | {"message": PRINTED, "*": Tolerance(limit, _DIFFERENCES, floor=1.0)}


def _seeded(make: Callable[[int], Case], *seeds: int) -> Callable[[], dict[str, Case]]:
    return lambda: {f"{make.__name__} {seed}": make(seed) for seed in seeds}


# Generated problems may be ill conditioned, so each pair's fixed case is the worst of about 1,000.
# The chosen cases are well conditioned, and hold the library far more closely.
PAIRS = [
    Pair(
        "GAUSS, in the restated first guess",
        *(FORTRAN, _restated_guess, _guess),
        {"impedances": Tolerance(2e-3, _UNSEEN), "*": rounding(2e-14)},
        *(_seeded(picks, 616), SEEDS.map(picks) | SEEDS.map(spikes)),
    ),
    Pair(
        "IPDRC, in the restated objective",
        *(FORTRAN, _restated_objective, _objective),
        rounding(5e-12, floor=1.0),
        *(chosen.probes, SEEDS.map(probed), 0.3),
    ),
    Pair(
        "IPDRC, in the restated solver",
        *(FORTRAN, _uncounted(_restated_trace), _uncounted(_trace)),
        _tolerances(1e-3),
        *(_seeded(unguessed, 1592), SEEDS.map(guessed) | SEEDS.map(unguessed), 0.3),
    ),
    Pair(
        "IPDRC, in the restated solver of a line",
        *(FORTRAN, _uncounted(_restated_line), _uncounted(_line), _tolerances(5e-4)),
        *(_seeded(line, 1155), SEEDS.map(line), 0.07),
    ),
    Pair(
        "GAUSS, in the restated first guess of chosen traces",
        *(FORTRAN, _restated_guess, _guess, rounding(1e-11), chosen.guesses),
    ),
    Pair(
        "IPDRC, in the restated solver of chosen traces",
        *(FORTRAN, _restated_trace, _trace, _tolerances(1e-7), chosen.traces),
    ),
    Pair(
        "IPDRC, in the restated solver of chosen lines",
        *(FORTRAN, _restated_line, _line, _tolerances(1e-7), chosen.lines),
    ),
]
