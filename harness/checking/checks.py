"""Runs a pair and judges it."""

import contextlib
import dataclasses
import math
import time
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from harness.cases import recordings
from harness.cases.case import GENERATED, Case, Inputs, Outputs
from harness.checking import routine_cases, routine_checks, routine_records
from harness.checking.doubts import Doubts
from harness.checking.pair import Pair
from harness.checking.ports import parameters_of
from harness.checking.routine_pair import RoutinePair
from harness.checking.sides import fortran_side, overlooked
from harness.checking.tally import Abandoned, Tally
from harness.checking.verdicts import Check
from harness.fortran.cache import digest
from harness.fortran.errors import FortranError
from harness.runtime.activity import Activity
from harness.runtime.jobs import Lost
from harness.runtime.shared_library import SharedLibrary
from pyport.errors import InputError


class _Unstated(int):
    """A count that the caller did not choose. ``source.pair`` then chooses a larger one."""


DEFAULT_EXAMPLES: int = _Unstated(30)
_RECORDED_EXAMPLES = 6
# An error this many times its tolerance needs no larger one beside it.
_GROSS = 1e4
_NO_FORTRAN = "the Fortran side ran no Fortran, so there is nothing to agree with"


def check_pair(
    pair: Pair, *, seed: int = 0, examples: int = DEFAULT_EXAMPLES, recorded: Path | None = None
) -> Check:
    """Compare a pair on its published inputs and on ``examples`` generated ones.

    Without ``examples``, a pair from ``source.pair`` gets some thousands. With ``recorded``, a
    folder of recordings, those stand in for the Fortran.
    """
    return run_check(pair, seed, examples, recorded)


def run_check(
    pair: Pair,
    seed: int,
    examples: int,
    recorded: Path | None,
    failures: Path | None = None,
    careful: bool = False,
) -> Check:
    """Check a pair. ``failures`` and ``careful`` are as for ``routine_checks.check_live``."""
    started, tally = time.perf_counter(), Tally(pair, doubts=Doubts())
    more: dict[str, object] = {}
    try:
        if recorded is not None:
            _check_recorded(tally, recordings.recording_path(Path(recorded), pair.name))
        elif isinstance(pair, RoutinePair):
            count = None if examples is DEFAULT_EXAMPLES else examples
            more = routine_checks.check_live(pair, tally, seed, count, failures, careful)
        else:
            _check_live(tally, seed, examples)
    except Abandoned:
        pass
    except (InputError, FortranError) as error:
        tally.failure = str(error)
    check = tally.check("live" if recorded is None else "recorded", time.perf_counter() - started)
    return dataclasses.replace(check, **more)  # type: ignore[arg-type]


def prepare(pair: Pair) -> Sequence[str]:
    """Build what a pair runs and refuse a bad domain. Return the notes on the build."""
    return routine_cases.prepare(pair) if isinstance(pair, RoutinePair) else pair.source.prepare()


def fingerprint(pair: Pair) -> str | None:
    """Return a digest of what a pair's recording depends on, if that is at hand."""
    source = pair.source.fingerprint(pair.routine)
    if source is None or not isinstance(pair, RoutinePair):
        return source
    # Which inputs and outputs are recorded follows from these too.
    takes = () if isinstance(pair.python, SharedLibrary) else parameters_of(pair.python)
    names = takes and (sorted(takes.names), sorted(takes.defaults))
    rules = {
        name: (rule.span, [x for x in rule.choices or () if np.isscalar(x)][:99])
        for name, rule in pair.rules.items()
    }
    return digest(repr((source, pair.called.lower(), names, pair.ignore, rules)))


def assert_pair(
    pair: Pair, *, seed: int = 0, examples: int = DEFAULT_EXAMPLES, recorded: Path | None = None
) -> None:
    """For pytest: fail with the report unless a pair agrees.

    It uses the live Fortran if it can, and otherwise the ``recorded`` folder. The check's notes
    become warnings.
    """
    __tracebackhide__ = True
    fallback = None if pair.source.available() else recorded
    check = check_pair(pair, seed=seed, examples=examples, recorded=fallback)
    if not check.passed:
        if fallback is None:
            with contextlib.suppress(InputError):  # Then the failure is the build's own.
                print(*prepare(pair), sep="\n")
        raise AssertionError(f"{check.name} ({check.oracle} Fortran, seed {seed}): {check.failure}")
    for note in check.notes:
        warnings.warn(f"{check.name}: {note}", stacklevel=2)


def failed_check(pair: Pair, oracle: str, lost: Lost) -> Check:
    """Return the result of a pair whose worker was lost."""
    failure = f"the port {lost}\n{lost.during}" if lost.during else f"the check {lost}"
    return Tally(pair, failure=failure).check(oracle, 0.0)


def collect_cases(pair: Pair, examples: int = _RECORDED_EXAMPLES, seed: int = 0) -> list[Case]:
    """Run the Fortran alone on the published inputs and on generated ones."""
    cases: list[Case] = []
    each_case(pair, examples, seed, cases.append)
    return cases


def each_case(pair: Pair, examples: int, seed: int, keep: Callable[[Case], object]) -> None:
    """Give ``keep`` the cases of ``collect_cases`` one at a time, to save memory."""
    if isinstance(pair, RoutinePair):
        for case in routine_records.collect(pair, seed, for_audit=examples >= DEFAULT_EXAMPLES):
            keep(case)
        return
    errors: list[Exception] = []
    with fortran_side(pair, activity := Activity()) as live:

        def run(inputs: Inputs, name: str = GENERATED) -> bool:
            # Hypothesis would take an exception for a failure, and shrink it.
            try:
                if not errors:
                    keep(Case(name, inputs, live(inputs)))
                    if not activity.used:
                        raise FortranError(_NO_FORTRAN)
            except Exception as error:
                errors.append(error)
            return True

        for name, inputs in pair.published_cases().items():
            run(inputs, name)
        _generate(pair, run, examples, seed)
    if errors:
        raise errors[0]


def replayed_difference(pair: Pair, cases: Sequence[Case]) -> str:
    """Say how the Fortran now differs from recorded cases; empty if it does not."""
    try:
        # In reverse, so that a result which depends on earlier calls comes out differently.
        with fortran_side(pair) as live:
            results = [(live(case.inputs), case.outputs) for case in reversed(cases)]
    except Exception as error:
        return f"the Fortran no longer takes the recorded inputs: {error}"
    problems = (_replay_problem(pair, *each) for each in results)
    return next(filter(None, problems), "")


def _replay_problem(pair: Pair, live: Outputs, recorded: Outputs) -> str:
    if isinstance(pair, RoutinePair):
        return Tally(pair).differences(recorded, live)
    return Tally(pair).differences(live, recorded, ("Fortran", "recorded"))


def _check_live(tally: Tally, seed: int, examples: int) -> None:
    pair, activity = tally.pair, Activity(notes=tally.notes, probes=Counter())
    with fortran_side(pair, activity) as live:
        if all(tally.judge(*case, live) for case in pair.published_cases().items()):
            _check_generated(tally, live, seed, examples)
    tally.notes += overlooked(pair, activity)
    if tally.failed_inputs is not None and tally.cases > 1:
        with fortran_side(pair) as fresh:
            if Tally(pair, doubts=Doubts()).judge("", tally.failed_inputs, fresh):
                tally.failure += (
                    "\nThis input passes in a fresh Fortran process, so the failure depends on "
                    "state that earlier calls left behind."
                )
    if tally.samples and not (tally.failure or activity.used):
        tally.failure = _NO_FORTRAN


def _check_generated(
    tally: Tally, live: Callable[[Inputs], Outputs], seed: int, examples: int
) -> None:
    """Try the strategy's inputs. A failure is shrunk, and the largest error is sought as well."""
    pair, before = tally.pair, tally.cases
    worst, least = (0.0, ""), 0.0

    def passes(inputs: Inputs) -> bool:
        nonlocal worst, least
        agreed = tally.judge(GENERATED, inputs, live)
        least = least if agreed else tally.excess
        if math.isfinite(tally.excess) and tally.excess > worst[0]:
            worst = tally.excess, tally.failure.replace("shrunk input:", "input:")
        return agreed

    asked = _generate(pair, passes, examples, seed)
    if not tally.failure:
        if (made := tally.cases - before) < asked:
            tally.notes.append(
                f"its strategy gave only {made} of the {asked} inputs asked for: it has no more, "
                "or they are too large (source.pair draws long arrays quickly)"
            )
        return
    # Shrinking ends just past the tolerance, where a gross error looks like a tight limit.
    shrunk = tally.failure, tally.failed_inputs, least
    if 0 < least < _GROSS:
        _generate(pair, lambda inputs: passes(inputs) or True, examples, seed)
    tally.failure, tally.failed_inputs, least = shrunk
    if 0 < least < min(_GROSS, worst[0] / 10):
        tally.failure = f"{worst[1]}\nOn a simpler input, {tally.failure}"


def _check_recorded(tally: Tally, path: Path) -> None:
    pair = tally.pair
    cases, then = recordings.load_with_source(path)
    now, stale = fingerprint(pair), ""
    if then and now:
        stale = (
            ""
            if then == now
            else "it was made from other source text"
            + ", or for another pair" * isinstance(pair, RoutinePair)
        )
    elif now and pair.source.available():
        # Older recordings have no fingerprint, so only the Fortran itself can tell.
        stale = replayed_difference(pair, cases)
    else:
        tally.notes.append("cannot tell whether the recording was made from today's source text")
    if stale:
        raise InputError(f"the recording {path} is stale: {stale}; run 'seisport record'")
    tally.replay(cases)


def _generate(pair: Pair, passes: Callable[[Inputs], bool], examples: int, seed: int) -> int:
    """Run a pair's strategy, and return how many inputs were asked of it."""
    if pair.strategy is None or not examples:
        return 0
    from harness.cases.generation import search

    # Hypothesis always starts with the simplest input, so one example would show little.
    asked = max(round(examples * pair.share), min(examples, 2))
    search(pair.strategy, passes, asked, seed)
    return asked
