"""Runs the chosen parts of the audit in turn, on the studies' pairs or on a user's."""

import tempfile
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.audit import coverage
from harness.audit.baseline import establish, failing
from harness.audit.memory import memory_safety
from harness.audit.mutation import Port, kernel_bounds, mutation
from harness.audit.precision import precision
from harness.audit.report import Finding, say
from harness.checking.suites import Suite
from harness.fortran import toolchain
from harness.fortran.files import GivenSource
from pyport.errors import InputError


@dataclass(frozen=True)
class Subject:
    """What is audited: pairs, their port, and for a set that must be whole the test of that."""

    suites: Sequence[Suite]
    port: Port
    completeness: Callable[[coverage.Execution], Finding] | None = None


def run_audit(
    subject: Subject, parts: Collection[str], mutants: int, seed: int, only: str
) -> Iterator[Finding]:
    """Yield the finding of each part, or only that some pairs fail as they are."""
    pairs = [(suite.name, pair) for suite in subject.suites for pair in suite.pairs]
    for _, pair in pairs:
        if not isinstance(pair.source, GivenSource):
            raise InputError(
                f"{pair.name} must have FortranFiles or a FortranProgram as its source"
            )
    if not toolchain.available():
        raise InputError("the audit needs gfortran, which is not installed")
    counts_lines = "coverage" in parts or "completeness" in parts
    if counts_lines:
        toolchain.gcov()
    with tempfile.TemporaryDirectory() as name:
        say(f"Running {len(pairs)} pairs")
        folder = Path(name).resolve()
        baselines = establish(pairs, "precision" in parts or "mutation" in parts, folder)
        if finding := failing(baselines):
            yield finding
            return
        if counts_lines:
            execution = coverage.execute(baselines, folder)
            if "completeness" in parts and subject.completeness:
                yield subject.completeness(execution)
            if "coverage" in parts:
                yield coverage.line_coverage(execution)
        if "memory" in parts:
            yield memory_safety(baselines, subject.port.unseen(baselines))
        if "bounds" in parts:
            yield kernel_bounds(subject.port, baselines)
        if "precision" in parts:
            yield precision(baselines)
        if "mutation" in parts:
            say(f"Planting up to {mutants} faults")
            yield mutation(subject.port, baselines, mutants, seed, only)
