"""The declaration of a benchmark, and its timing."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from threadpoolctl import threadpool_limits

from harness.bench.report import Row
from harness.compare.tolerance import Tolerance
from harness.compare.values import compare

Baseline = Literal["fortran", "scipy", "bruges", "pylops"]
Work = Callable[[], Any]

_ROUNDS = 5
_SHORTEST_TIMING = 0.03


@dataclass(frozen=True)
class Race:
    """The same work done two ways, with the input already in memory.

    Attributes
    ----------
    theirs, ours
        The baseline and the port, each on one thread.
    judge
        The tolerance within which their results must agree. Or a function of (theirs, ours)
        that returns whether they pass, and a sentence with the measured figures.
    threaded
        The port on two threads, for a batch method.
    """

    theirs: Work
    ours: Work
    judge: Tolerance | Callable[[Any, Any], tuple[bool, str]]
    threaded: Work | None = None


@dataclass(frozen=True)
class Benchmark:
    """A timed comparison.

    Attributes
    ----------
    size
        The work, such as "2,000 traces of 512 samples, 10 points".
    gain
        Where the gain comes from, above all a better algorithm or a filter designed once.
    race, single
        Build the main case, and the one case of the published size.
    """

    name: str
    baseline: Baseline
    target: float
    size: str
    gain: str
    race: Callable[[], Race]
    single: Callable[[], Race] | None = None


@dataclass(frozen=True)
class Timing:
    """Medians over alternating rounds. ``ratio`` is their time over ours."""

    ratio: float
    their_seconds: float
    our_seconds: float
    first_call_seconds: float
    two_thread_gain: float | None
    agrees: bool
    agreement: str


def judge_race(race: Race, theirs: Any, ours: Any) -> tuple[bool, str]:
    """Return whether two results agree, and by how much."""
    if not isinstance(race.judge, Tolerance):
        return race.judge(theirs, ours)
    found = compare(theirs, ours, race.judge, ("baseline", "ours"))
    return not found.failure, found.failure or f"within {found.error:.1g} of peak"


def time_benchmark(benchmark: Benchmark) -> Row:
    """Time the main case, and the single one if there is any."""
    timing = _time_race(benchmark.race())
    single = _time_race(benchmark.single()) if benchmark.single else None
    if single and not single.agrees:
        timing = replace(timing, agrees=False, agreement=f"in the single case, {single.agreement}")
    return Row(
        name=benchmark.name,
        baseline=benchmark.baseline,
        target=benchmark.target,
        size=benchmark.size,
        gain=benchmark.gain,
        single_case_ratio=single.ratio if single else None,
        **vars(timing),
    )


def _time_race(race: Race) -> Timing:
    """Check that the two sides agree, then time them in turn."""
    with threadpool_limits(1):
        started = time.perf_counter()
        ours = race.ours()
        first_call = time.perf_counter() - started
        agrees, agreement = judge_race(race, race.theirs(), ours)
        sides = [race.theirs, race.ours]
        if race.threaded:
            sides.append(race.threaded)
            if (found := judge_race(race, race.theirs(), race.threaded()))[0] is False:
                agrees, agreement = False, f"on two threads, {found[1]}"
        rounds = [[_seconds(side) for side in sides] for _ in range(_ROUNDS)]
    return Timing(
        statistics.median(times[0] / times[1] for times in rounds),
        statistics.median(times[0] for times in rounds),
        statistics.median(times[1] for times in rounds),
        first_call,
        statistics.median(times[1] / times[2] for times in rounds) if race.threaded else None,
        agrees,
        agreement,
    )


def _seconds(work: Work) -> float:
    calls, started = 0, time.perf_counter()
    while (elapsed := time.perf_counter() - started) < _SHORTEST_TIMING or not calls:
        work()
        calls += 1
    return elapsed / calls
