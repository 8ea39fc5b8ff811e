"""Timing of both sides of a pair, on its own cases."""

import copy
import functools
import statistics
import time
from collections.abc import Sequence
from dataclasses import replace

from threadpoolctl import threadpool_limits

from harness.bench.report import Row
from harness.cases.case import Case, Inputs
from harness.checking.checks import check_pair, collect_cases
from harness.checking.pair import Pair
from harness.checking.ports import ask_port, port_arguments
from harness.checking.routine_pair import RoutinePair
from harness.checking.sides import fortran_side
from harness.runtime.activity import Activity
from harness.runtime.jobs import Lost, in_workers
from harness.runtime.programs import Command
from harness.runtime.shared_library import SharedLibrary

_GENERATED_CASES = 10
_LEAST_ROUNDS, _SECONDS = 5, 1.0
# Entering the Fortran from Python takes some microseconds, which its time includes.
_SHORTEST_CALL = 50e-6


def time_pair(pair: Pair) -> Row:
    """Check a pair and time it, in a process of its own in case the port crashes or hangs."""
    (result,) = in_workers(_time_pair, [pair])
    return _untimed(pair, f"the run {result}") if isinstance(result, Lost) else result


def _time_pair(pair: Pair) -> Row:
    with threadpool_limits(1):
        # This also compiles whatever the port compiles on its first call.
        if failure := check_pair(pair, examples=_GENERATED_CASES).failure:
            return _untimed(pair, failure.partition("\n")[0])
        cases = collect_cases(pair, _GENERATED_CASES)
        rounds = _alternate(pair, cases)
    theirs, ours = (statistics.median(side) for side in zip(*rounds, strict=True))
    size = f"the sum over {len(cases)} cases, as the median of {len(rounds)} rounds"
    if theirs < _SHORTEST_CALL * len(cases):
        size += (
            ". The cases are so small that this mostly times the calls themselves; add a "
            "published case of the size that you run"
        )
    return replace(
        _untimed(pair, "every case is within the pair's tolerance"),
        size=size,
        agrees=True,
        ratio=theirs / ours,
        their_seconds=theirs,
        our_seconds=ours,
    )


def _alternate(pair: Pair, cases: Sequence[Case]) -> list[tuple[float, float]]:
    """Return each round's seconds in the Fortran and in the port, which take each case in turn."""
    rounds: list[tuple[float, float]] = []
    with fortran_side(pair, activity := Activity()) as live:
        # The first call loads the Fortran.
        live(cases[0].inputs)
        end = time.perf_counter() + _SECONDS
        while len(rounds) < _LEAST_ROUNDS or time.perf_counter() < end:
            activity.seconds = ours = 0.0
            for case in cases:
                live(case.inputs)
                ours += _port_seconds(pair, case.inputs)
            rounds.append((activity.seconds, ours))
    return rounds


def _port_seconds(pair: Pair, inputs: Inputs) -> float:
    activity, port = Activity(), pair.python
    if isinstance(pair, RoutinePair) and isinstance(port, SharedLibrary):
        given, port = {}, functools.partial(ask_port, pair, inputs)
    else:
        given = (
            port_arguments(pair, inputs)
            if isinstance(pair, RoutinePair)
            else copy.deepcopy(dict(inputs))
        )
    with activity.kept():
        started = time.perf_counter()
        try:  # noqa: SIM105
            port(**given)
        except pair.stop_matches:
            pass
        seconds = time.perf_counter() - started
    # Like a Fortran program, a command is timed without the making of its folder.
    return activity.seconds if isinstance(pair.python, Command | SharedLibrary) else seconds


def _untimed(pair: Pair, agreement: str) -> Row:
    return Row(
        name=pair.name,
        baseline="fortran",
        target=0.0,
        size="not timed",
        gain="",
        ratio=0.0,
        their_seconds=0.0,
        our_seconds=0.0,
        first_call_seconds=0.0,
        two_thread_gain=None,
        agrees=False,
        agreement=agreement,
    )
