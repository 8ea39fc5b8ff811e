"""Runs a pair and judges it."""

import contextlib
import copy
import math
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from harness.cases import recordings
from harness.cases.case import Case, Inputs, Outputs
from harness.cases.generation import search
from harness.checking.doubts import Doubts
from harness.checking.pair import REFUSED, Pair
from harness.compare.tolerance import Tolerance
from harness.compare.values import compare
from harness.fortran.errors import FortranError, FortranStopError, FortranTimeoutError
from harness.fortran.toolchain import BuildError
from harness.runtime.jobs import Lost, OutOfTime, watched
from harness.runtime.ledger import Ledger
from pyport.errors import InputError

DEFAULT_EXAMPLES = 30
GENERATED = "generated"
_RECORDED_EXAMPLES = 6
_NO_FORTRAN = "the Fortran side ran no Fortran, so there is nothing to agree with"


@dataclass(frozen=True)
class Check:
    """The result of one pair.

    Attributes
    ----------
    name, provenance
        The pair's name, and its routine's provenance.
    reconstructed
        The reconstructed routines that it calls.
    oracle
        ``"live"`` or ``"recorded"``.
    cases
        How many inputs were compared.
    error, tolerance
        Those of the output that came nearest to its tolerance, or went furthest past it.
    outputs
        The worst error and the tolerance of each output.
    failure
        What went wrong, and on which input. It is empty for a pass.
    notes
        What could hide a wrong port, such as an output that never varied.
    """

    name: str
    provenance: str
    reconstructed: tuple[str, ...]
    oracle: str
    cases: int
    error: float
    tolerance: Tolerance | None
    outputs: Mapping[str, tuple[float, Tolerance]]
    failure: str
    seconds: float
    notes: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether every sample of every case agreed."""
        return not self.failure


def check_pair(
    pair: Pair, *, seed: int = 0, examples: int = DEFAULT_EXAMPLES, recorded: Path | None = None
) -> Check:
    """Compare a pair on its published inputs and on ``examples`` generated ones.

    With ``recorded``, a folder of recordings, those stand in for the Fortran.
    """
    started, tally = time.perf_counter(), Tally(pair, doubts=Doubts())
    try:
        if recorded is None:
            _check_live(tally, seed, examples)
        else:
            _check_recorded(tally, recordings.recording_path(Path(recorded), pair.name))
    except _Abandoned:
        pass
    except InputError as error:
        tally.failure = str(error)
    return tally.check("live" if recorded is None else "recorded", time.perf_counter() - started)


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
                print(*pair.source.prepare(), sep="\n")
        raise AssertionError(f"{check.name} ({check.oracle} Fortran, seed {seed}): {check.failure}")
    for note in check.notes:
        warnings.warn(f"{check.name}: {note}", stacklevel=2)


def failed_check(pair: Pair, oracle: str, lost: Lost) -> Check:
    """Return the result of a pair whose worker was lost."""
    failure = f"the port {lost}\n{lost.during}" if lost.during else f"the check {lost}"
    return Tally(pair, failure=failure).check(oracle, 0.0)


@contextlib.contextmanager
def fortran_side(pair: Pair, ledger: Ledger | None = None) -> Iterator[Callable[[Inputs], Outputs]]:
    """Yield a function that gives the Fortran's outputs by name.

    Its calls share one process, so that state left by one case shows up in the next. ``ledger``
    learns what ran, and for how long.
    """
    kept = ledger or Ledger()

    def outputs(inputs: Inputs) -> Outputs:
        with kept.kept():
            try:
                found = _named(pair, pair.fortran(f, **copy.deepcopy(dict(inputs))))
            except FortranStopError:
                if pair.stop_matches:
                    return {REFUSED: True}
                raise
        for call in kept.calls:
            if unread := sorted(name for name in call.unread if not pair.ignores(name)):
                raise FortranError(
                    f"{call.routine} changed {', '.join(unread)}, which the pair does not read: "
                    f"compare it, or declare Pair(ignore={unread})"
                )
        # An output may be an array in COMMON, which the next case would change.
        return copy.deepcopy(found)

    # Opening builds it, so that a compiler's complaint is not taken for a failing input.
    with pair.source.open(pair.timeout) as f:
        yield outputs


def call_python(pair: Pair, inputs: Inputs) -> Outputs:
    """Return the port's outputs by name, refusing a port that changes its input arrays."""
    given = copy.deepcopy(dict(inputs))
    try:
        outputs = _named(pair, pair.python(**given))
    except pair.stop_matches:
        return {REFUSED: True}
    for name, value in inputs.items():
        if isinstance(value, np.ndarray) and value.tobytes() != given[name].tobytes():
            raise ValueError(f"it modified its input {name!r}")
    return outputs


def collect_cases(pair: Pair, examples: int = _RECORDED_EXAMPLES, seed: int = 0) -> list[Case]:
    """Run the Fortran alone on the published inputs and on generated ones."""
    inputs = list(pair.published_cases().items())

    def keep(generated: Inputs) -> bool:
        inputs.append((GENERATED, generated))
        return True

    _generate(pair, keep, examples, seed)
    with fortran_side(pair, ledger := Ledger()) as live:
        cases = [Case(name, given, live(given)) for name, given in inputs]
    if cases and not ledger.used:
        raise FortranError(_NO_FORTRAN)
    return cases


def replayed_difference(pair: Pair, cases: Sequence[Case]) -> str:
    """Say how the Fortran now differs from recorded cases; empty if it does not."""
    try:
        # In reverse, so that a result which depends on earlier calls comes out differently.
        with fortran_side(pair) as live:
            results = [(live(case.inputs), case.outputs) for case in reversed(cases)]
    except Exception as error:
        return f"the Fortran no longer takes the recorded inputs: {error}"
    problems = (Tally(pair).differences(*each, ("Fortran", "recorded")) for each in results)
    return next(filter(None, problems), "")


def _check_live(tally: "Tally", seed: int, examples: int) -> None:
    pair, ledger = tally.pair, Ledger(notes=tally.notes)
    with fortran_side(pair, ledger) as live:
        if all(tally.judge(*case, live) for case in pair.published_cases().items()):
            _generate(pair, lambda new: tally.judge(GENERATED, new, live), examples, seed)
    if tally.failed_inputs is not None and tally.cases > 1:
        with fortran_side(pair) as fresh:
            if Tally(pair, doubts=Doubts()).judge("", tally.failed_inputs, fresh):
                tally.failure += (
                    "\nThis input passes in a fresh Fortran process, so the failure depends on "
                    "state that earlier calls left behind."
                )
    if tally.samples and not (tally.failure or ledger.used):
        tally.failure = _NO_FORTRAN


def _check_recorded(tally: "Tally", path: Path) -> None:
    pair = tally.pair
    cases, then = recordings.load_with_source(path)
    now, stale = pair.source.fingerprint(pair.routine), ""
    if then and now:
        stale = "" if then == now else "it was made from other source text"
    elif now and pair.source.available():
        # Older recordings have no fingerprint, so only the Fortran itself can tell.
        stale = replayed_difference(pair, cases)
    else:
        tally.notes.append("cannot tell whether the recording was made from today's source text")
    if stale:
        raise InputError(f"the recording {path} is stale: {stale}; run 'seisport record'")
    tally.replay(cases)


class _Abandoned(BaseException):  # Passes through Hypothesis, which would shrink for hours.
    pass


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

    def replay(self, cases: Iterable[Case]) -> bool:
        """Compare cases whose Fortran outputs are known, up to the first that fails."""
        return all(self.judge(case.name, case.inputs, case.outputs) for case in cases)

    def judge(
        self, name: str, inputs: Inputs, fortran: Outputs | Callable[[Inputs], Outputs]
    ) -> bool:
        """Compare one case with the Fortran's outputs, or with a function that gives them."""
        self.cases += not self.failure
        side = "Fortran"
        try:
            expected = fortran(inputs) if callable(fortran) else fortran
            side = "Python"
            problem = self.differences(expected, self._port(name, inputs))
        except (FortranTimeoutError, BuildError, OutOfTime) as error:
            late = f"the port did not return within {self.pair.timeout:g} s (see Pair's timeout)"
            cause = str(error) or late
            self.failure = f"{cause}\n{_describe(name, inputs, shrunk=False)}"
            raise _Abandoned from None
        except FortranError as error:
            problem = str(error) if side == "Fortran" else f"the port, {error}"
        except MemoryError:
            raise  # The machine's limit is no verdict on the port.
        except (Exception, SystemExit) as error:
            problem = f"the {side} side raised {type(error).__name__}: {error}"
        if problem:
            self.failure = f"{problem}\n{_describe(name, inputs)}"
            self.failed_inputs = inputs
        return not problem

    def _port(self, name: str, inputs: Inputs) -> Outputs:
        if self.doubts is None:
            return call_python(self.pair, inputs)
        with watched(_describe(name, inputs, shrunk=False), self.pair.timeout):
            return call_python(self.pair, inputs)

    def differences(
        self, expected: Outputs, actual: Outputs, sides: tuple[str, str] = ("Fortran", "Python")
    ) -> str:
        """Compare every output, and describe the first that fails."""
        if (REFUSED in expected) != (REFUSED in actual):
            return f"only the {sides[REFUSED in actual]} side refused this input"
        if expected.keys() != actual.keys():
            return f"outputs: {sides[0]} has {sorted(expected)}, {sides[1]} {sorted(actual)}"
        problems = []
        for output, value in expected.items():
            tolerance = self.pair.tolerance_for(output)
            if tolerance is None:
                return f"output {output!r} has no tolerance"
            found = compare(value, actual[output], tolerance, sides)
            self.samples += len(value) if isinstance(value, str) else np.size(value)
            if self.doubts and not found.failure and output != REFUSED:
                self.doubts.see(output, value, tolerance, found.error, found.notes)
            before = self.outputs.get(output, (0.0, tolerance))[0]
            self.outputs[output] = max(before, found.error), tolerance
            if found.failure:
                excess = f"error {found.error:.3g} exceeds {tolerance.limit:g}; "
                problems.append(f"{output}: {excess * math.isfinite(found.error)}{found.failure}")
        return problems[0] if problems else ""

    def check(self, oracle: str, seconds: float) -> Check:
        """Return the verdict."""
        failure = self.failure or ("" if self.samples else "nothing was compared")
        worst = max(self.outputs.values(), key=_nearness, default=(math.inf, None))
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


def _generate(pair: Pair, passes: Callable[[Inputs], bool], examples: int, seed: int) -> None:
    if pair.strategy is not None and examples:
        # Hypothesis always starts with the simplest input, so one example would show little.
        search(pair.strategy, passes, max(round(examples * pair.share), min(examples, 2)), seed)


def _named(pair: Pair, result: Any) -> Outputs:
    if isinstance(result, tuple):
        result = {f"output {number}": value for number, value in enumerate(result, 1)}
    named = result if isinstance(result, Mapping) else {"result": result}
    # f2py gives a CHARACTER variable as padded bytes.
    return {
        name: value.decode("latin-1") if isinstance(value, bytes) and b"\0" not in value else value
        for name, value in named.items()
        if not (pair.ignore and pair.ignores(name))
    }


def _describe(name: str, inputs: Inputs, shrunk: bool = True) -> str:
    with np.printoptions(threshold=40, precision=17, floatmode="unique", linewidth=100):
        lines = [f"  {key} = {_shortened(repr(value))}" for key, value in inputs.items()]
    heading = "shrunk input:" if shrunk and name == GENERATED else f"input ({name}):"
    return "\n".join([heading, *lines])


def _shortened(text: str) -> str:
    return text if len(text) <= 1600 else f"{text[:600]} ... {text[-1000:]}"
