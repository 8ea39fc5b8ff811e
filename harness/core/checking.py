"""Runs a pair and judges it."""

import contextlib
import copy
import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from harness.core import recordings
from harness.core.compare import compare
from harness.core.generation import search
from harness.core.pair import Inputs, Outputs, Pair, Tolerance
from harness.core.recordings import Case
from harness.fortran.isolation import FortranError, FortranTimeoutError, isolated
from pyport.errors import InputError

DEFAULT_EXAMPLES = 30
GENERATED = "generated"
_RECORDED_EXAMPLES = 6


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
    started, tally = time.perf_counter(), Tally(pair)
    try:
        if recorded is not None:
            tally.replay(recordings.load(recordings.recording_path(Path(recorded), pair.name)))
        else:
            with fortran_side(pair) as live:
                if all(tally.judge(*case, live) for case in pair.published_cases().items()):
                    _generate(pair, lambda new: tally.judge(GENERATED, new, live), examples, seed)
    except _Endless:
        pass
    except InputError as error:
        tally.failure = str(error)
    return tally.check("live" if recorded is None else "recorded", time.perf_counter() - started)


def assert_pair(
    pair: Pair, *, seed: int = 0, examples: int = DEFAULT_EXAMPLES, recorded: Path | None = None
) -> None:
    """For pytest: fail with the report unless a pair agrees.

    It uses the live Fortran if it can, and otherwise the ``recorded`` folder.
    """
    __tracebackhide__ = True
    fallback = None if pair.source.available() else recorded
    check = check_pair(pair, seed=seed, examples=examples, recorded=fallback)
    if not check.passed:
        raise AssertionError(f"{check.name} ({check.oracle} Fortran, seed {seed}): {check.failure}")


def failed_check(pair: Pair, oracle: str, failure: str) -> Check:
    """Return the result of a pair whose check could not be finished."""
    return Tally(pair, failure=failure).check(oracle, 0.0)


@contextlib.contextmanager
def fortran_side(pair: Pair) -> Iterator[Callable[[Inputs], Outputs]]:
    """Yield a function that gives the Fortran's outputs by name.

    Its calls share one process, so that state left by one case shows up in the next.
    """
    # Built first, so that a compiler's complaint is not taken for a failing input and shrunk.
    extension = pair.source.extension()
    with isolated(lambda: extension, pair.timeout) as module:
        yield lambda inputs: _named(pair.fortran(module, **copy.deepcopy(dict(inputs))))


def call_python(pair: Pair, inputs: Inputs) -> Outputs:
    """Return the port's outputs by name, refusing a port that changes its input arrays."""
    given = copy.deepcopy(dict(inputs))
    outputs = _named(pair.python(**given))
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
    with fortran_side(pair) as live:
        return [Case(name, given, live(given)) for name, given in inputs]


class _Endless(BaseException):  # Passes through Hypothesis, which would shrink for hours.
    pass


@dataclass
class Tally:
    """The worst errors so far, and the latest failure."""

    pair: Pair
    cases: int = 0
    samples: int = 0
    failure: str = ""
    outputs: dict[str, tuple[float, Tolerance]] = field(default_factory=dict)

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
            problem = self.differences(expected, call_python(self.pair, inputs))
        except FortranTimeoutError as error:
            self.failure = f"{error}\n{_describe(name, inputs)}"
            raise _Endless from None
        except FortranError as error:
            problem = str(error)
        except (Exception, SystemExit) as error:
            problem = f"the {side} side raised {type(error).__name__}: {error}"
        if problem:
            self.failure = f"{problem}\n{_describe(name, inputs)}"
        return not problem

    def differences(
        self, expected: Outputs, actual: Outputs, sides: tuple[str, str] = ("Fortran", "Python")
    ) -> str:
        """Compare every output, and describe the first that fails."""
        if expected.keys() != actual.keys():
            return f"outputs: {sides[0]} has {sorted(expected)}, {sides[1]} {sorted(actual)}"
        problems = []
        for output, value in expected.items():
            tolerance = self.pair.tolerance_for(output)
            if tolerance is None:
                return f"output {output!r} has no tolerance"
            found = compare(value, actual[output], tolerance, sides)
            self.samples += len(value) if isinstance(value, str) else np.size(value)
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
        )


def _nearness(result: tuple[float, Tolerance | None]) -> tuple[float, float]:
    error, limit = result[0], result[1].limit if result[1] else 0.0
    return (error / limit if limit else math.inf if error else 0.0), limit


def _generate(pair: Pair, passes: Callable[[Inputs], bool], examples: int, seed: int) -> None:
    if pair.strategy is not None and examples:
        # Hypothesis always starts with the simplest input, so one example would show little.
        search(pair.strategy, passes, max(round(examples * pair.share), min(examples, 2)), seed)


def _named(result: Any) -> Outputs:
    if isinstance(result, tuple):
        return {f"output {number}": value for number, value in enumerate(result, 1)}
    return result if isinstance(result, Mapping) else {"result": result}


def _describe(name: str, inputs: Inputs) -> str:
    with np.printoptions(threshold=40, precision=17, floatmode="unique", linewidth=100):
        lines = [f"  {key} = {_shortened(repr(value))}" for key, value in inputs.items()]
    return "\n".join(["shrunk input:" if name == GENERATED else f"input ({name}):", *lines])


def _shortened(text: str) -> str:
    return text if len(text) <= 1600 else f"{text[:600]} ... {text[-1000:]}"
