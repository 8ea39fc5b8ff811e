"""The cases that every part of the audit works on, with what both sides made of them."""

import dataclasses
import itertools
import time
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.audit.jobs import map_shared
from harness.audit.report import Finding
from harness.audit.shelf import Shelf
from harness.cases.case import GENERATED, Case, Outputs
from harness.checking.checks import DEFAULT_EXAMPLES, each_case
from harness.checking.pair import Pair
from harness.checking.sides import call_python
from harness.checking.tally import Tally
from harness.fortran.files import GivenSource, varied
from harness.runtime.jobs import Lost

FURTHER_EXAMPLES = 150
_FURTHER_SEED = 1


@dataclass
class Baseline:
    """A pair before any fault is planted.

    Attributes
    ----------
    cases, port
        What a plain ``seisport verify`` compares, and the port's outputs for each. Of a
        ``source.pair`` it keeps those cases that reach something new, and 200 more.
    seconds
        The port's processor time on those.
    further, further_port
        The same for more inputs from another seed.
    failure
        Why the pair cannot be audited, if so.
    """

    study: str
    pair: Pair
    cases: Shelf[Case]
    port: Shelf[Outputs]
    further: Shelf[Case]
    further_port: Shelf[Outputs]
    seconds: float = 0.0
    failure: str = ""

    @property
    def label(self) -> str:
        """The study and the pair's name."""
        return f"{self.study} {self.pair.name}"

    @property
    def source(self) -> GivenSource:
        """Its Fortran."""
        assert isinstance(self.pair.source, GivenSource), "the audit refuses other sources"
        return self.pair.source

    def on_build(self, **changes: Any) -> Pair:
        """Return its pair on another build, with these fields of the recipe changed."""
        source: Any = varied(self.source, **changes)
        return dataclasses.replace(self.pair, source=source)

    def everything(self) -> Iterator[tuple[Case, Outputs]]:
        """Yield every case with the port's outputs."""
        cases, port = (
            itertools.chain(self.cases, self.further),
            itertools.chain(self.port, self.further_port),
        )
        return zip(cases, port, strict=True)


def failing(baselines: Sequence[Baseline]) -> Finding | None:
    """Report the pairs that cannot be audited, if there are any."""
    lines = [f"{each.label}: {each.failure}" for each in baselines if each.failure]
    return Finding("baseline", False, "these pairs fail as they are", lines) if lines else None


def establish(pairs: Collection[tuple[str, Pair]], further: bool, folder: Path) -> list[Baseline]:
    """Run both sides of each pair. The port runs here, so that later forks find it compiled."""
    baselines = [
        Baseline(*each, Shelf(folder), Shelf(folder), Shelf(folder), Shelf(folder))
        for each in pairs
    ]
    for baseline, cases in zip(baselines, map_shared(_cases, baselines), strict=True):
        if isinstance(cases, Lost):
            baseline.failure = f"its Fortran side {cases}"
            continue
        baseline.cases = cases
        try:
            for case in itertools.islice(cases, 1):
                call_python(baseline.pair, case.inputs)
            started = time.process_time()
            for case in cases:
                baseline.port.append(call_python(baseline.pair, case.inputs))
            baseline.seconds = time.process_time() - started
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


def _cases(baseline: Baseline) -> Shelf[Case]:
    each_case(baseline.pair, DEFAULT_EXAMPLES, 0, baseline.cases.append)
    return baseline.cases


def _further(baseline: Baseline) -> tuple[Shelf[Case], Shelf[Outputs]]:
    def keep(case: Case) -> None:
        if case.name == GENERATED:
            baseline.further_port.append(call_python(baseline.pair, case.inputs))
            baseline.further.append(case)

    each_case(baseline.pair, FURTHER_EXAMPLES, _FURTHER_SEED, keep)
    return baseline.further, baseline.further_port


def _disagreement(baseline: Baseline) -> str:
    tally = Tally(baseline.pair)
    problems = (tally.differences(case.outputs, port) for case, port in baseline.everything())
    return next(filter(None, problems), "") or tally.check("live", 0.0).failure
