"""Compares a pair's cases one by one, and keeps the worst errors."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from harness.cases.case import ALLOWED, REFUSED, Case, Inputs, Outputs
from harness.checking.doubts import Doubts
from harness.checking.judging import Judged, exceeding, judge_outputs
from harness.checking.pair import Pair
from harness.checking.routine_pair import RoutinePair
from harness.checking.sides import UNSEEN_STDERR, call_python
from harness.checking.verdicts import Check, describe
from harness.compare import compare
from harness.compare.structures import general_name
from harness.compare.tolerance import Tolerance
from harness.fortran.errors import FortranError, FortranTimeoutError
from harness.fortran.toolchain import BuildError
from harness.runtime.activity import STDERR
from harness.runtime.jobs import OutOfTime, watched


class Abandoned(BaseException):  # Not an Exception, which Hypothesis would shrink for hours.
    """A side hung or could not be built, so that no further case is worth trying."""


@dataclass
class Tally:
    """The worst errors so far, and the latest failure.

    With ``doubts`` it makes a full check, which also holds the port to the pair's time limit.
    """

    pair: Pair
    cases: int = 0
    samples: int = 0
    failure: str = ""
    outputs: dict[str, tuple[float, Tolerance]] = field(default_factory=dict)
    doubts: Doubts | None = None
    notes: list[str] = field(default_factory=list)
    failed_inputs: Inputs | None = None
    # The largest error of the latest case, as a multiple of its tolerance.
    excess: float = 0.0
    _failed: set[str] = field(default_factory=set)

    def replay(self, cases: Iterable[Case]) -> bool:
        """Compare cases whose Fortran outputs are known, up to the first that fails."""
        return all(self.judge(case.name, case.inputs, case.outputs) for case in cases)

    def judge(
        self, name: str, inputs: Inputs, fortran: Outputs | Callable[[Inputs], Outputs]
    ) -> bool:
        """Compare one case with the Fortran's outputs, or with a function that gives them."""
        self.cases += not self.failure
        side, self.excess = "Fortran", 0.0
        try:
            expected = fortran(inputs) if callable(fortran) else fortran
            side = "Python"
            problem = self.differences(expected, self._port(name, inputs))
        except (FortranTimeoutError, BuildError, OutOfTime) as error:
            late = f"the port did not return within {self.pair.timeout:g} s (see Pair's timeout)"
            cause = str(error) or late
            self.failure = f"{cause}\n{describe(name, inputs)}"
            raise Abandoned from None
        except FortranError as error:
            problem = str(error) if side == "Fortran" else f"the port, {error}"
        except MemoryError:
            raise  # The machine's limit is no verdict on the port.
        except (Exception, SystemExit) as error:
            problem = f"the {side} side raised {type(error).__name__}: {error}"
        if problem:
            self.failure = f"{problem}\n{describe(name, inputs, shrunk=True)}"
            self.failed_inputs = inputs
        return not problem

    def _port(self, name: str, inputs: Inputs) -> Outputs:
        if self.doubts is None:
            return call_python(self.pair, inputs)
        with watched(describe(name, inputs), self.pair.timeout):
            return call_python(self.pair, inputs)

    def differences(
        self, expected: Outputs, actual: Outputs, sides: tuple[str, str] = ("Fortran", "Python")
    ) -> str:
        """Compare every output, and describe the first that fails."""
        if (REFUSED in expected) != (REFUSED in actual):
            return f"only the {sides[REFUSED in actual]} side refused this input"
        if isinstance(self.pair, RoutinePair):
            return self._routine_differences(self.pair, expected, actual)
        if STDERR in expected and STDERR not in actual:
            # Ports were not asked for it at first, so they are not failed for it.
            expected = {name: value for name, value in expected.items() if name != STDERR}
            if UNSEEN_STDERR not in self.notes:
                self.notes.append(UNSEEN_STDERR)
        elif STDERR in actual:
            expected = {STDERR: "", **expected}
        if expected.keys() != actual.keys():
            return f"outputs: {sides[0]} has {sorted(expected)}, {sides[1]} {sorted(actual)}"
        problems = []
        for output, value in expected.items():
            tolerance = self.pair.tolerance_for(general_name(output))
            if tolerance is None:
                return f"output {output!r} has no tolerance"
            found = compare(value, actual[output], tolerance, sides)
            self.samples += len(value) if isinstance(value, str) else np.size(value)
            if self.doubts and not found.failure and output != REFUSED:
                self.doubts.see(output, value, tolerance, found.error, found.notes)
            before = self.outputs.get(output, (0.0, tolerance))[0]
            self.outputs[output] = max(before, found.error), tolerance
            if found.failure:
                self.excess = max(self.excess, _nearness((found.error, tolerance))[0])
                problems.append(
                    f"{output}: {exceeding(found.error, tolerance.limit)}{found.failure}"
                )
        return problems[0] if problems else ""

    def _routine_differences(self, pair: RoutinePair, expected: Outputs, actual: Outputs) -> str:
        judged = judge_outputs(pair, expected, actual, expected.get(ALLOWED, {}))
        self.take(judged)
        return next((each.failure for each in judged if each.failure), "")

    def take(self, judged: Iterable[Judged]) -> None:
        """Take in the outputs of one case of ``source.pair``."""
        for each in judged:
            self.samples += each.size
            name = general_name(each.output)
            if name not in self.outputs or _rank(each.error, each.failure) > _rank(
                self.outputs[name][0], name in self._failed
            ):
                self.outputs[name] = each.error, each.stated_tolerance()
            if each.failure:
                self._failed.add(name)

    def check(self, oracle: str, seconds: float) -> Check:
        """Return the verdict."""
        failure = self.failure or ("" if self.samples else "nothing was compared")
        failed = [self.outputs[name] for name in self._failed]
        worst = max(failed or self.outputs.values(), key=_nearness, default=(math.inf, None))
        error = math.inf if failure and worst[1] and worst[0] <= worst[1].limit else worst[0]
        provenance, reconstructed = self.pair.source.provenance(self.pair.routine)
        notes = [*self.notes, *(self.doubts.notes() if self.doubts and not failure else ())]
        if self.outputs.keys() == {REFUSED}:
            notes.append("both sides refused every case, so no result was compared")
        return Check(
            name=self.pair.name,
            provenance=provenance,
            reconstructed=reconstructed,
            oracle=oracle,
            cases=self.cases,
            error=error,
            tolerance=worst[1],
            outputs=self.outputs,
            failure=failure,
            seconds=seconds,
            notes=tuple(notes),
        )


def _nearness(result: tuple[float, Tolerance | None]) -> tuple[float, float]:
    error, limit = result[0], result[1].limit if result[1] else 0.0
    return (error / limit if limit else math.inf if error else 0.0), limit


def _rank(error: float, failed: object) -> tuple[bool, float]:
    """A measured tolerance differs by case, so a failure counts for more than a larger error."""
    return bool(failed), error
