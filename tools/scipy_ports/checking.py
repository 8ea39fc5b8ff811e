"""Checks a pair under the SciPy that this process has, and judges each fault that is reported."""

import ast
import functools
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from harness.checking import routine_cases, routine_checks
from harness.checking.doubts import Doubts
from harness.checking.faults import Outcome
from harness.checking.outcomes import Judge
from harness.checking.routine_pair import RoutinePair
from harness.checking.tally import Tally
from harness.runtime.jobs import Lost, in_workers
from scipy_ports import verdicts
from scipy_ports.results import CRASH, Alarm, Result

Found = TypeVar("Found")


@functools.cache
def _pairs() -> dict[str, Any]:
    # These import SciPy, which the parent process must leave to each release's own.
    from scipy_ports import amos, solvers, specfun

    return {each.name: each for module in (amos, specfun, solvers) for each in module.PAIRS}


def special_functions() -> list[str]:
    """Return the names of the pairs of AMOS and specfun."""
    return [name for name in _pairs() if name not in verdicts.SOLVERS]


def check(name: str, seed: int, examples: int | None, guidance: Sequence[str]) -> Result:
    """Check a pair as ``seisport verify`` does, and judge its alarms."""
    pair: RoutinePair = _pairs()[name]

    def job(careful: bool) -> Result:
        tally = Tally(pair, doubts=Doubts())
        found: Any = routine_checks.check_live(pair, tally, seed, examples, None, careful, guidance)
        if tally.failure and not found["faults"]:
            raise RuntimeError(tally.failure)
        alarms = _judged(pair, [(each.inputs, each.message) for each in found["faults"]])
        is_cut_short = any("took over" in each for each in tally.notes)
        return Result(name, tally.cases, found["branches"], is_cut_short, alarms)

    result = _in_a_worker(pair, job, False)
    if isinstance(result, Lost):
        result = _in_a_worker(pair, job, True)
    if not isinstance(result, Lost):
        return result
    lines = (each.strip().partition(" = ") for each in result.during.splitlines()[1:])
    inputs = {key: ast.literal_eval(value) for key, _, value in lines}
    return Result(name, 0, (0, 0), False, [_crash(name, inputs, result)])


def try_input(name: str, inputs: Mapping[str, Any]) -> Alarm:
    """Run one input, and judge the element that the tool finds most wrong, if it finds any."""
    pair = _pairs()[name]
    found = _in_a_worker(pair, lambda _: _judged(pair, [(inputs, "")])[0], False)
    return _crash(name, inputs, found) if isinstance(found, Lost) else found


def _in_a_worker(pair: RoutinePair, job: Callable[[bool], Found], careful: bool) -> Found | Lost:
    """Run a job where a port can crash. Any other loss is the benchmark's own error."""
    routine_cases.prepare(pair)  # Later workers then inherit the build.
    (found,) = in_workers(job, [careful], fresh=True, quiet=True)
    if isinstance(found, Lost) and not found.during:
        raise RuntimeError(f"the check of {pair.name} {found}")
    return found


def _crash(name: str, inputs: Mapping[str, Any], lost: Lost) -> Alarm:
    message = f"the port {lost}"
    return Alarm(name, inputs, message, CRASH, (), None, None, None, verdicts.SCIPY_WRONG, message)


def _judged(pair: RoutinePair, faults: Sequence[tuple[Mapping[str, Any], str]]) -> list[Alarm]:
    """Run some inputs again, and judge on each the element that its message names."""
    if not faults:
        return []
    with routine_cases.opened(pair, 0) as cases:
        cases.observer.explore()
        runs = cases.observer.stated([("alarm", inputs) for inputs, _ in faults])
        outcomes = Judge(cases).outcomes(runs)
    return [
        _alarm(pair.name, inputs, message or outcome.failure, outcome)
        for (inputs, message), outcome in zip(faults, outcomes, strict=True)
    ]


def _alarm(name: str, inputs: Mapping[str, Any], message: str, outcome: Outcome) -> Alarm:
    output = message.partition(":")[0]
    place = re.search(r"at index \[(.*?)\]", message)
    index = tuple(int(each) for each in place[1].split(",")) if place else ()
    sides = outcome.expected, outcome.actual
    values: list[Any]
    if name == "NNLS":
        output, index = "residual", ()
        values = [verdicts.residual(inputs, each) for each in sides]
    elif "ierr" in outcome.expected:
        output, index = {"ZAIRY": "ai", "ZBIRY": "bi"}.get(name, "cy"), ()
        values = [_amos_value(output, each) for each in sides]
    elif all(_holds(each.get(output), index) for each in sides):
        values = [np.asarray(each[output])[index].item() for each in sides]
    else:
        values = [None, None]
    fortran, port = values
    right, verdict = verdicts.judge(name, inputs, output, index, fortran, port)
    return Alarm(
        name, inputs, message, output, index, fortran, port, right, verdict, outcome.failure
    )


def _holds(value: Any, index: tuple[int, ...]) -> bool:
    return np.asarray(value).dtype.kind in "ifc" and np.ndim(value) == len(index)


def _amos_value(name: str, outputs: Mapping[str, Any]) -> complex:
    if outputs["ierr"]:
        return complex("inf")
    return complex(*(np.asarray(outputs[name + part]).item() for part in "ri"))
