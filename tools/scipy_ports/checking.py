"""Checks a pair under the SciPy that this process has, and judges each fault that is reported."""

import functools
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from harness.checking import routine_cases, routine_checks
from harness.checking.doubts import Doubts
from harness.checking.faults import Outcome
from harness.checking.routine_pair import RoutinePair
from harness.checking.tally import Tally
from scipy_ports import verdicts
from scipy_ports.results import Alarm, Result


@functools.cache
def _pairs() -> dict[str, Any]:
    # These import SciPy, which the parent process must leave to each release's own.
    from scipy_ports import amos, solvers, specfun

    return {each.name: each for module in (amos, specfun, solvers) for each in module.PAIRS}


def special_functions() -> list[str]:
    """Return the names of the pairs of AMOS and specfun."""
    return [name for name in _pairs() if name not in verdicts.SOLVERS]


def check(name: str, seed: int, guidance: Sequence[str] = routine_cases.GUIDANCE) -> Result:
    """Check a pair as ``seisport verify`` does when it is given no option."""
    pair: RoutinePair = _pairs()[name]
    tally = Tally(pair, doubts=Doubts())
    found: Any = routine_checks.check_live(pair, tally, seed, None, guidance=guidance)
    if tally.failure and not found["faults"]:
        raise RuntimeError(f"{name} could not be checked: {tally.failure}")
    alarms = judged(name, [(each.inputs, each.message) for each in found["faults"]])
    is_cut_short = any("took over" in each for each in tally.notes)
    return Result(name, tally.cases, found["branches"], is_cut_short, alarms)


def judged(name: str, faults: Sequence[tuple[Mapping[str, Any], str]]) -> list[Alarm]:
    """Run some inputs again, and judge on each the element that its message names.

    Without a message, that is the element which the tool now finds most wrong.
    """
    if not faults:
        return []
    with routine_cases.opened(_pairs()[name], 0) as cases:
        runs = cases.observer.stated([("alarm", inputs) for inputs, _ in faults])
        outcomes = routine_checks.Judge(cases).outcomes(runs)
    return [
        _alarm(name, inputs, message or outcome.failure, outcome)
        for (inputs, message), outcome in zip(faults, outcomes, strict=True)
    ]


def _alarm(name: str, inputs: Mapping[str, Any], message: str, outcome: Outcome) -> Alarm:
    output = message.partition(":")[0]
    place = re.search(r"at index \[(.*?)\]", message)
    index = tuple(int(each) for each in place[1].split(",")) if place else ()
    sides = outcome.expected, outcome.actual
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
    right, verdict = verdicts.judge(name, inputs, output, index, *values)
    return Alarm(name, inputs, message, output, index, *values, right, verdict, outcome.failure)


def _holds(value: Any, index: tuple[int, ...]) -> bool:
    return np.asarray(value).dtype.kind in "ifc" and np.ndim(value) == len(index)


def _amos_value(name: str, outputs: Mapping[str, Any]) -> complex:
    if outputs["ierr"]:
        return complex("inf")
    return complex(*(np.asarray(outputs[name + part]).item() for part in "ri"))
