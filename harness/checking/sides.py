"""The two sides of a pair, each as a function from inputs to outputs by name."""

import contextlib
import copy
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from harness.cases.case import REFUSED, Inputs, Outputs
from harness.checking import routine_calls
from harness.checking.pair import Pair
from harness.checking.ports import call_port
from harness.checking.routine_pair import RoutinePair
from harness.compare.structures import flattened, general_name
from harness.fortran.errors import FortranError, FortranStopError
from harness.fortran.signature import listed
from harness.runtime.activity import STDERR, Activity, Results

UNSEEN_STDERR = (
    'the Fortran wrote to standard error, which is compared only if the port returns "stderr"'
)


@contextlib.contextmanager
def fortran_side(
    pair: Pair, activity: Activity | None = None
) -> Iterator[Callable[[Inputs], Outputs]]:
    """Yield a function that gives the Fortran's outputs by name.

    The calls of a pair written by hand share one process, so that state left by one case shows up
    in the next. ``activity`` learns what ran, and for how long.
    """
    kept = activity or Activity()
    # Opening builds it, so that a compiler's complaint is not taken for a failing input.
    opened = (
        routine_calls.repeating(pair) if isinstance(pair, RoutinePair) else _by_hand(pair, kept)
    )

    def outputs(inputs: Inputs) -> Outputs:
        with kept.kept():
            try:
                return answer(inputs)
            except FortranStopError:
                if pair.stop_matches:
                    return {REFUSED: True}
                raise

    with opened as answer:
        yield outputs


def call_python(pair: Pair, inputs: Inputs) -> Outputs:
    """Return the port's outputs by name, refusing a port that changes its input arrays."""
    try:
        if isinstance(pair, RoutinePair):
            return call_port(pair, inputs)
        given = copy.deepcopy(dict(inputs))
        outputs = _named(pair, pair.python(**given))
    except pair.stop_matches:
        return {REFUSED: True}
    for name, value in inputs.items():
        if isinstance(value, np.ndarray) and value.tobytes() != given[name].tobytes():
            raise ValueError(f"it modified its input {name!r}")
    return outputs


def overlooked(pair: Pair, activity: Activity) -> list[str]:
    """Say what state and which OPTIONAL arguments a pair written by hand has left out."""
    notes = []
    for routine, arguments in activity.optional.items():
        if absent := [
            name.upper() for name, given in arguments.items() if not (given or pair.ignores(name))
        ]:
            notes.append(f"{routine} was never given its OPTIONAL {', '.join(absent)}")
    touched = activity.given | {each.address for each in activity.changed}
    for routine, zeros in activity.unset.items():
        unset = [
            each for each in zeros if each.address not in touched and not pair.ignores(each.name)
        ]
        if unset:
            notes.append(f"{routine} can read {listed(unset)}, which the pair left at zero")
    unread: dict[str, list[Any]] = {}
    for variable, routine in activity.changed.items():
        if variable.address not in activity.read and not pair.ignores(variable.name):
            unread.setdefault(routine, []).append(variable)
    for routine, variables in unread.items():
        notes.append(f"{routine} changed {listed(variables)}, which the pair does not compare")
    return notes


@contextlib.contextmanager
def _by_hand(pair: Pair, kept: Activity) -> Iterator[Callable[[Inputs], Outputs]]:
    def answer(inputs: Inputs) -> Outputs:
        found = _named(pair, pair.fortran(f, **copy.deepcopy(dict(inputs))))
        for call in kept.calls:
            if unread := sorted(name for name in call.unread if not pair.ignores(name)):
                raise FortranError(
                    f"{call.routine} changed {', '.join(unread)}, which the pair does not read: "
                    f"compare it, or declare Pair(ignore={unread})"
                )
            if call.stderr_unread and not pair.ignores(STDERR):
                kept.note(UNSEEN_STDERR)
        # An output may be an array in COMMON, which the next case would change.
        return copy.deepcopy(found)

    with pair.source.open(pair.timeout) as f:
        yield answer


def _named(pair: Pair, result: Any) -> Outputs:
    if isinstance(result, tuple):
        result = {f"output {number}": value for number, value in enumerate(result, 1)}
    if isinstance(result, Results) and result.stderr:
        result = {**result, STDERR: result[STDERR]}
    named = flattened(result if isinstance(result, Mapping) else {"result": result})
    # f2py gives a CHARACTER variable as padded bytes.
    return {
        name: value.decode("latin-1") if isinstance(value, bytes) and b"\0" not in value else value
        for name, value in named.items()
        if not (pair.ignore and pair.ignores(general_name(name)))
    }
