"""The cases that every part of the audit works on, with what both sides made of them."""

import contextlib
import os
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from unittest import mock

from harness.audit.jobs import map_shared
from harness.audit.report import Finding
from harness.cases.case import Case, Inputs, Outputs
from harness.checking.checks import (
    DEFAULT_EXAMPLES,
    GENERATED,
    Tally,
    call_python,
    collect_cases,
    fortran_side,
)
from harness.checking.pair import Pair
from harness.runtime.jobs import Lost
from legacy_fortran import BUILD_VARIABLE

FURTHER_EXAMPLES = 150
_FURTHER_SEED = 1

FortranSide = Callable[[Inputs], Outputs]
# Gives a pair's Fortran side on a build that is not its usual one.
OtherBuild = Callable[[Pair], contextlib.AbstractContextManager[FortranSide]]


@dataclass
class Baseline:
    """A pair before any fault is planted.

    Attributes
    ----------
    cases, port
        What a plain ``seisport verify`` compares, and the port's outputs for each.
    seconds
        The port's processor time on those.
    further, further_port
        The same for more inputs from another seed.
    failure
        Why the pair cannot be audited, if so.
    """

    study: str
    pair: Pair
    cases: list[Case] = field(default_factory=list)
    port: list[Outputs] = field(default_factory=list)
    seconds: float = 0.0
    further: list[Case] = field(default_factory=list)
    further_port: list[Outputs] = field(default_factory=list)
    failure: str = ""

    @property
    def label(self) -> str:
        """The study and the pair's name."""
        return f"{self.study} {self.pair.name}"

    def everything(self) -> list[tuple[Case, Outputs]]:
        """Return every case with the port's outputs."""
        return list(zip(self.cases + self.further, self.port + self.further_port, strict=True))


@contextlib.contextmanager
def using_build(folder: Path) -> Iterator[None]:
    """Point the project's pairs at another build of the Fortran."""
    with mock.patch.dict(os.environ, {BUILD_VARIABLE: str(folder)}):
        yield


def build_in(folder: Path) -> OtherBuild:
    """Return the build of the project's Fortran that lies in a folder."""

    @contextlib.contextmanager
    def side(pair: Pair) -> Iterator[FortranSide]:
        with using_build(folder), fortran_side(pair) as fortran:
            yield fortran

    return side


def failing(baselines: Sequence[Baseline]) -> Finding | None:
    """Report the pairs that cannot be audited, if there are any."""
    lines = [f"{each.label}: {each.failure}" for each in baselines if each.failure]
    return Finding("baseline", False, "these pairs fail as they are", lines) if lines else None


def establish(pairs: Sequence[tuple[str, Pair]], further: bool) -> list[Baseline]:
    """Run both sides of each pair. The port runs here, so that later forks find it compiled."""
    baselines = [Baseline(study, pair) for study, pair in pairs]
    found = map_shared(lambda each: collect_cases(each.pair, DEFAULT_EXAMPLES), baselines)
    for baseline, cases in zip(baselines, found, strict=True):
        if isinstance(cases, Lost):
            baseline.failure = f"its Fortran side {cases}"
            continue
        try:
            for case in cases[:1]:
                call_python(baseline.pair, case.inputs)
            started = time.process_time()
            baseline.port = [call_python(baseline.pair, case.inputs) for case in cases]
            baseline.cases, baseline.seconds = cases, time.process_time() - started
        except Exception as error:
            baseline.failure = f"its Python side raised {type(error).__name__}: {error}"
    if further:
        for baseline, more in zip(baselines, map_shared(_further, baselines), strict=True):
            if isinstance(more, Lost):
                baseline.failure = baseline.failure or f"on further inputs it {more}"
            else:
                baseline.further, baseline.further_port = more
    for baseline in baselines:
        baseline.failure = baseline.failure or _disagreement(baseline)
    return baselines


def _further(baseline: Baseline) -> tuple[list[Case], list[Outputs]]:
    cases = collect_cases(baseline.pair, FURTHER_EXAMPLES, _FURTHER_SEED)
    cases = [case for case in cases if case.name == GENERATED]
    return cases, [call_python(baseline.pair, case.inputs) for case in cases]


def _disagreement(baseline: Baseline) -> str:
    tally = Tally(baseline.pair)
    problems = (tally.differences(case.outputs, port) for case, port in baseline.everything())
    return next(filter(None, problems), "") or tally.check("live", 0.0).failure
