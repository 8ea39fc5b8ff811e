"""Has the port of ``source.pair`` answer a batch of cases, and finds the outcome of each."""

import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from harness.cases import rounding
from harness.cases.case import GENERATED, STARTS
from harness.cases.observed import Run
from harness.checking import routine_cases, routine_notes
from harness.checking.faults import Outcome
from harness.checking.judging import MEASURED, NO_NUMBER, Judged, judge_outputs, within_allowance
from harness.checking.ports import PortError, ask_port, completed, without_ignored
from harness.checking.routine_cases import Cases
from harness.checking.verdicts import describe
from harness.fortran.errors import FortranError, FortranStopError
from harness.runtime.jobs import OutOfTime, watched
from pyport.errors import InputError

# What a worker is said to be doing while the port answers many cases in a row.
IN_A_BATCH = "on one of several inputs"
BY_A_BRANCH = "rounding decides a branch"
BEYOND_TOLERANCE = "the Fortran's own rounding exceeds the tolerance"

_WATCH_SECONDS = 0.25
# An error this far beyond what a few runs explain will not be explained by many.
_HOPELESS = 1e4
_FAMILIAR, _OFTEN = 8, 16


class PortHungError(Exception):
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
            if presume and count == rounding.MANY:
                self._presume_gross(asked)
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

    def _presume_gross(self, outcomes: Sequence[Outcome]) -> None:
        """Once a port has failed often, spare its gross errors the longest measurement."""
        if sum(map(len, self._failures.values())) >= _OFTEN:
            for each in outcomes:
                wrong = (judged.beyond for judged in each.judged if judged.failure)
                each.is_presumed |= max(wrong, default=0.0) >= _HOPELESS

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
                raise PortHungError(f"{late}\n{describe(run.name, run.inputs)}") from None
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
            each.tolerance and each.tolerance.reason != MEASURED and self._is_binding(outcome, each)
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


def _raised(error: BaseException) -> str:
    if isinstance(error, PortError):
        return str(error)
    if isinstance(error, FortranError):
        return f"the port, {error}"
    return f"the port raised {type(error).__name__}: {error}"
