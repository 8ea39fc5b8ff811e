"""Checks a ``source.pair`` against the live Fortran. It goes on after a failure."""

import contextlib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from harness.cases.case import GENERATED
from harness.cases.observed import Run, elements_in
from harness.checking import faults, routine_calls, routine_cases, routine_notes, saved_failures
from harness.checking.faults import Outcome
from harness.checking.outcomes import Judge, PortHungError
from harness.checking.routine_cases import Cases
from harness.checking.routine_pair import RoutinePair
from harness.checking.tally import Abandoned, Tally
from harness.checking.verdicts import describe
from harness.compare.tolerance import EXACT
from harness.runtime.values import same

_INDEX_ERROR = "the Fortran indexes outside an array"

_CONTROLS = 30
_KEPT_ELEMENTS = 20_000_000
_DOUBTED_CASES, _DOUBTED_ELEMENTS = 200, 10_000


def check_live(
    pair: RoutinePair,
    tally: Tally,
    seed: int,
    examples: int | None,
    failures: Path | None = None,
    careful: bool = False,
    guidance: Sequence[str] = routine_cases.GUIDANCE,
) -> dict[str, object]:
    """Fill in a tally, and return the further fields of the ``Check``.

    Parameters
    ----------
    failures
        The file in which failing inputs are kept, to be tried first the next time.
    careful
        Announce each case before the port gets it. That is slow, but names one that crashes it.
    guidance
        The kinds of search to use.
    """
    with routine_cases.opened(pair, seed) as cases:
        progress = _Progress(cases, tally, Judge(cases, careful))
        try:
            cases.run(examples, progress.take, saved_failures.load(failures, cases), guidance)
        except PortHungError as error:
            tally.failure = str(error)
            raise Abandoned from None
        return progress.finish(failures)


class _Progress:
    """Keeps what the outcomes so far have shown."""

    def __init__(self, cases: Cases, tally: Tally, judge: Judge) -> None:
        self._cases, self._tally, self._judge = cases, tally, judge
        self._failed: list[Outcome] = []
        self._passing: Counter[bytes] = Counter()
        self._controls: list[Run] = []
        self._apart: Counter[str] = Counter()
        self._refusals: dict[str, Outcome] = {}
        self._points: list[tuple[dict[str, float], float, str]] = []
        self._even, self._room = 0, _KEPT_ELEMENTS
        self._firsts: dict[str, Any] = {}
        self._varied: set[str] = set()

    def take(self, runs: list[Run]) -> bool:
        """Judge a batch, and tell whether to go on."""
        tally = self._tally
        for outcome in self._judge.outcomes(runs, presume=True):
            run = outcome.run
            self._even += bool(run.draw and run.draw.is_even and not outcome.refusal)
            if not outcome.refusal:
                self._points.append(outcome.point())
            if outcome.apart:
                self._apart[outcome.apart] += 1
                if outcome.refusal:
                    self._refusals.setdefault(outcome.apart, outcome)
                continue
            tally.cases += 1
            if outcome.failure:
                self._failed.append(outcome)
                self._room -= elements_in(run)
            else:
                self._passing[run.seen.blocks] += 1
                if len(self._controls) < _CONTROLS and run.seen.is_valid:
                    self._controls.append(run)
                tally.take(outcome.judged)
                tally.samples += not run.seen.is_valid
                self._doubt(outcome)
        # A port that cannot answer at all need not be asked a thousand times.
        is_broken = (
            len(self._failed) >= 30
            and not self._passing
            and not any(each.is_numerical for each in self._failed)
        )
        return self._room > 0 and not is_broken

    def finish(self, saved: Path | None) -> dict[str, object]:
        """Complete the tally, and return the further fields of the ``Check``."""
        cases, tally = self._cases, self._tally
        failed = self._without_index_errors()
        for outcome in failed:
            tally.take(outcome.judged)
        found = faults.grouped(cases, failed, self._passing, self._even, self._judge.outcomes)
        if found:
            tally.failure = faults.report(cases, found, len(failed), tally.cases)
        elif not tally.cases and self._refusals:
            first = next(iter(self._refusals.values()))
            tally.failure = (
                "the Fortran accepted none of the drawn inputs: give the pair a domain, a set-up "
                f"or published cases\n{first.refusal}\n{describe(GENERATED, first.run.inputs)}"
            )
        elif tally.cases:
            tally.failure = routine_notes.broken_bound(
                cases, self._refusals.values()
            ) or routine_notes.never_returned(cases, self._judge.returned)
        with contextlib.suppress(
            OSError
        ):  # A folder that cannot be written must not hide the verdict.
            if saved_failures.save(saved, [each for _, each in found]):
                tally.failure += f"\nThese inputs are saved in {saved}, and will be tried first."
        tally.notes += routine_notes.notes(
            cases, self._apart, self._refusals, failed=bool(tally.failure)
        )
        reachable = cases.reachable()
        return {
            "branches": (len(cases.search.blocks & reachable), len(reachable)),
            "apart": dict(self._apart),
            "faults": tuple(fault for fault, _ in found),
            "points": self._points,
        }

    def _without_index_errors(self) -> list[Outcome]:
        """Set apart the failures on inputs that no domain chose, and that overrun an array."""
        drawn = [each for each in self._failed if each.run.name == GENERATED]
        if not (drawn and self._passing and routine_cases.unstated_indices(self._cases)):
            return self._failed
        errors = routine_calls.index_errors(
            self._cases.pair, [*(x.run for x in drawn), *self._controls]
        )
        # An overrun that most agreeing cases have too is the code's habit, and excuses nothing.
        places = Counter(map(_place, errors[len(drawn) :]))
        habits = {place for place, count in places.items() if 2 * count > len(self._controls)}
        for outcome, error in zip(drawn, errors, strict=False):
            if error and _place(error) not in habits:
                outcome.failure, outcome.refusal = "", error
                self._apart[_INDEX_ERROR] += 1
                self._tally.cases -= 1
                self._refusals.setdefault(_INDEX_ERROR, outcome)
        return [each for each in self._failed if each.failure]

    def _doubt(self, outcome: Outcome) -> None:
        """Show ``Doubts`` the first cases and each output's first change. All would be slow."""
        doubts = self._tally.doubts
        is_early = self._tally.cases <= _DOUBTED_CASES
        if doubts is None or not (is_early or len(self._varied) < len(self._firsts)):
            return
        for each in outcome.judged:
            name, value = each.output, outcome.expected[each.output]
            if "[" in name or not isinstance(value, int | float | complex | np.ndarray):
                continue
            changes = name not in self._varied and not same(
                self._firsts.setdefault(name, value), value
            )
            if changes:
                self._varied.add(name)
            if (
                changes
                or self._tally.cases <= 2
                or (is_early and np.size(value) <= _DOUBTED_ELEMENTS)
            ):
                doubts.see(name, value, each.tolerance or EXACT, each.error)


def _place(index_error: str) -> str:
    """Return the line and the file with which libgfortran begins its message."""
    return index_error.partition("Fortran runtime error")[0]
