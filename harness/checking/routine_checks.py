"""Checks a ``source.pair`` against the live Fortran. It goes on after a failure."""

import contextlib
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from harness.cases import rounding
from harness.cases.case import GENERATED, STARTS
from harness.cases.observed import Run, elements_in
from harness.checking import faults, routine_cases, routine_notes, saved_failures
from harness.checking.faults import Outcome
from harness.checking.judging import NO_NUMBER, Judged, judge_outputs, within_allowance
from harness.checking.ports import PortError, ask_port, completed, without_ignored
from harness.checking.routine_cases import Cases
from harness.checking.routine_pair import RoutinePair
from harness.checking.tally import Abandoned, Tally
from harness.checking.verdicts import describe
from harness.compare.tolerance import EXACT
from harness.fortran.errors import FortranError, FortranStopError
from harness.runtime.jobs import OutOfTime, watched
from harness.runtime.values import same
from pyport.errors import InputError

# What a worker is said to be doing while the port answers many cases in a row.
IN_A_BATCH = "on one of several inputs"
BY_A_BRANCH = "rounding decides a branch"
BEYOND_TOLERANCE = "the Fortran's own rounding exceeds the tolerance"
_INDEX_ERROR = "the Fortran indexes outside an array"

_WATCH_SECONDS = 0.25
# An error this far beyond what a few runs explain will not be explained by many.
_HOPELESS = 1e4
_FAMILIAR = 8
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
        except _PortHungError as error:
            tally.failure = str(error)
            raise Abandoned from None
        return progress.finish(failures)


class _PortHungError(Exception):
    """The port did not return."""


class Judge:
    """Has the port answer runs, and judges it. Rounding is measured only where the two differ."""

    def __init__(self, cases: Cases, careful: bool = False) -> None:
        self._cases, self._pair, self._careful = cases, cases.pair, careful
        self.returned: set[str] = set()
        # The errors of the failures so far, by the output and the blocks that ran.
        self._failures: dict[tuple[str, bytes], list[float]] = {}

    def outcomes(self, runs: Sequence[Run], presume: bool = False) -> list[Outcome]:
        """Return the outcome of each run. With ``presume``, a known fault is not measured again."""
        found = [Outcome(run) for run in runs]
        for outcome in found:
            if not outcome.run.seen.is_valid:
                self._refused(outcome)
        asked = [each for each in found if not (each.apart or each.failure)]
        for outcome, answer in zip(asked, self._answers(asked), strict=True):
            self._first_look(outcome, answer)
        for outcome in asked if presume else ():
            outcome.is_presumed = self._is_familiar(outcome)
        for count in (rounding.DIRECTED, rounding.FEW, rounding.MANY):
            differing = [
                each for each in asked if each.failure and self._may_be_rounding(each, count)
            ]
            spreads = self._cases.spreads([each.run for each in differing], count)
            for outcome, spread in zip(differing, spreads, strict=True):
                self._second_look(outcome, spread)
        for each in asked:
            if each.failure and not each.is_presumed:
                self._failures.setdefault((each.output, each.run.seen.blocks), []).append(
                    each.error
                )
        return found

    def _is_familiar(self, outcome: Outcome) -> bool:
        """Tell whether its error lies within those of many failures that went the same way."""
        errors = (
            self._failures.get((outcome.output, outcome.run.seen.blocks), [])
            if outcome.failure
            else []
        )
        return len(errors) >= _FAMILIAR and min(errors) <= outcome.error <= max(errors)

    def _refused(self, outcome: Outcome) -> None:
        """A drawn input that the Fortran does not accept says nothing of the port."""
        run = outcome.run
        error = self._cases.observer.caller.error(run.seen)
        run.inputs = dict(run.draw.values if run.draw else run.given)
        if self._pair.stop_matches and isinstance(error, FortranStopError):
            return
        if run.name == GENERATED:
            outcome.apart, outcome.refusal = routine_notes.kind_of(error, run), str(error)
        else:
            outcome.fail("", str(error))

    def _answers(self, outcomes: Sequence[Outcome]) -> Iterator[Any]:
        """Yield what the port returned or raised for each case."""
        answers: list[Any] = []
        while len(answers) < len(outcomes):
            run = outcomes[len(answers)].run
            step = describe(run.name, run.inputs) if self._careful else IN_A_BATCH
            until = time.monotonic() + _WATCH_SECONDS * (not self._careful)
            try:
                with watched(step, self._pair.timeout + _WATCH_SECONDS):
                    for outcome in outcomes[len(answers) :]:
                        run = outcome.run
                        answers.append(self._answer(run))
                        if time.monotonic() >= until:
                            break
            except OutOfTime:
                late = f"the port did not return within {self._pair.timeout:g} s (see timeout)"
                raise _PortHungError(f"{late}\n{describe(run.name, run.inputs)}") from None
        yield from answers

    def _answer(self, run: Run) -> Any:
        try:
            return ask_port(self._pair, run.inputs)
        except (MemoryError, InputError):
            raise  # Neither is a verdict on the port.
        except (Exception, SystemExit) as error:
            return error

    def _first_look(self, outcome: Outcome, answer: Any) -> None:
        pair, run = self._pair, outcome.run
        refused = isinstance(answer, pair.stop_matches) and not isinstance(answer, PortError)
        if not run.seen.is_valid:
            if not refused:
                outcome.fail("", "only the Fortran side refused this input")
            return
        expected = outcome.expected = without_ignored(pair, run.seen.values)
        if isinstance(answer, BaseException):
            overflowed = any(
                rounding.is_floating(x) and not np.isfinite(x).all() for x in expected.values()
            )
            if (
                overflowed
                and run.name == GENERATED
                and isinstance(answer, ArithmeticError | ValueError)
            ):
                outcome.apart = NO_NUMBER
            elif refused:
                outcome.fail("", f"only the port refused this input: {answer}")
            else:
                outcome.fail("", _raised(answer))
            return
        if news := answer.keys() - self.returned:
            if unknown := self._unknown(news, run):
                outcome.fail(
                    unknown,
                    f"the port returns {unknown}, "
                    f"which is no argument of {pair.routine} and none of its state",
                )
                return
            self.returned |= news
        try:
            outcome.actual = completed(pair, run.inputs, answer)
        except PortError as error:
            outcome.fail(str(error).partition(":")[0], str(error))
            return
        outcome.take(
            judge_outputs(pair, expected, outcome.actual, self._cases.allowances(expected, {}))
        )

    def _unknown(self, names: set[str], run: Run) -> str:
        """Return a name that the routine lacks. Others become outputs, which must stay put."""
        known = self._cases.observer.sampler.types
        strange = [
            name
            for name in sorted(names)
            if name not in known and name not in run.inputs[STARTS] and not self._pair.ignores(name)
        ]
        unwritten = [
            name
            for name in names
            if name in known and name not in run.inputs and name not in run.inputs[STARTS]
        ]
        if unwritten:
            self._cases.observer.expect(unwritten)
        return strange[0] if strange else ""

    def _may_be_rounding(self, outcome: Outcome, count: int) -> bool:
        wrong = [each for each in outcome.judged if each.failure]
        if outcome.is_presumed or not wrong or not all(each.is_numerical for each in wrong):
            return False
        if any(
            each.tolerance
            and each.tolerance.reason != "measured"
            and self._is_binding(outcome, each)
            for each in wrong
        ):
            return False
        return (
            count <= rounding.FEW
            or outcome.is_unsteady
            or max(each.beyond for each in wrong) < _HOPELESS
        )

    def _is_binding(self, outcome: Outcome, judged: Judged) -> bool:
        """A stated tolerance holds on a published case, and anywhere if it is the last bits."""
        if not rounding.is_floating(outcome.expected[judged.output]):
            return False
        return outcome.run.name != GENERATED or (
            judged.limit < 4 * self._cases.precision(judged.output)[0]
            and judged.tolerance is not None
            and (judged.tolerance.scale != "absolute" or not judged.limit)
        )

    def _second_look(self, outcome: Outcome, spread: rounding.Spread) -> None:
        pair, expected, actual = self._pair, outcome.expected, outcome.actual
        allowed = self._cases.allowances(expected, spread.reach)
        outcome.take(judge_outputs(pair, expected, actual, allowed))
        outcome.is_unsteady = spread.is_unsteady
        wrong = [each.output for each in outcome.judged if each.failure]

        def is_beyond_tolerance(name: str) -> bool:
            return (
                name in allowed
                and routine_cases.exceeds_tolerance(
                    pair, name, expected[name], 4 * spread.reach[name]
                )
                and not within_allowance(name, expected[name], actual[name], allowed[name]).failure
            )

        def matches(other: Mapping[str, Any]) -> bool:
            outputs = {name: other.get(name, ()) for name in expected}
            if any(np.shape(outputs[name]) != np.shape(expected[name]) for name in expected):
                return False
            # Rounding was measured on the usual path only, so the other gets the same share.
            room = self._cases.allowances(outputs, spread.reach)
            return not any(
                each.failure
                for each in judge_outputs(
                    pair, outputs, actual, {name: 8 * room[name] for name in room}
                )
            )

        if wrong and all(map(is_beyond_tolerance, wrong)):
            outcome.failure, outcome.apart = "", BEYOND_TOLERANCE
        elif wrong and any(map(matches, spread.others)):
            outcome.failure, outcome.apart = "", BY_A_BRANCH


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
        errors = routine_cases.index_errors(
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


def _raised(error: BaseException) -> str:
    if isinstance(error, PortError):
        return str(error)
    if isinstance(error, FortranError):
        return f"the port, {error}"
    return f"the port raised {type(error).__name__}: {error}"
