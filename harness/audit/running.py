"""Builds what the chosen parts of the audit need, and runs them in turn."""

import shutil
import sys
import tempfile
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import pyport
from harness.audit import coverage
from harness.audit.baseline import establish, using_build
from harness.audit.bounds import kernel_bounds
from harness.audit.memory import memory_safety
from harness.audit.mutation import Reasons, mutation
from harness.audit.precision import precision
from harness.audit.reloading import Port
from harness.audit.report import Finding
from harness.suites import study_suite
from legacy_fortran import scratch, toolchain
from pyport.errors import InputError

PORT = Port(
    "pyport",
    Path(pyport.__file__).parent,
    lambda study: study_suite(study).pairs,
    ("harness.studies", "harness.engines", "harness.restored", "harness.fixtures"),
)
_BUILDS = {
    "completeness": (scratch.COVERAGE,),
    "coverage": (scratch.COVERAGE,),
    "memory": (scratch.CHECKED,),
    "bounds": (),
    "precision": (scratch.SINGLE, scratch.QUADRUPLE),
    "mutation": (),
}


def run_audit(
    studies: Sequence[str], parts: Collection[str], mutants: int, seed: int, only: str
) -> Iterator[Finding]:
    """Yield the finding of each part, or only that some pairs fail as they are."""
    variants = [scratch.DOUBLE, *dict.fromkeys(each for part in parts for each in _BUILDS[part])]
    for tool in (toolchain.COMPILER, *["gcov"] * (scratch.COVERAGE in variants)):
        if shutil.which(tool) is None:
            raise InputError(f"the audit needs {tool}, which is not installed")
    pairs = [(study, pair) for study in studies for pair in PORT.pairs(study)]
    targets = scratch.targets(studies)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        _say(f"Building the Fortran: {', '.join(each.name for each in variants)}")
        scratch.build(targets, variants, folder)
        with using_build(folder / scratch.DOUBLE.name):
            _say(f"Running {len(pairs)} pairs")
            baselines = establish(pairs, further="precision" in parts or "mutation" in parts)
            if failing := [f"{each.label}: {each.failure}" for each in baselines if each.failure]:
                yield Finding("baseline", False, "these pairs fail as they are", failing)
                return
            if scratch.COVERAGE in variants:
                execution = coverage.execute(baselines, folder / scratch.COVERAGE.name)
                if "completeness" in parts:
                    yield coverage.completeness(execution, [each.module for each in targets])
                if "coverage" in parts:
                    yield coverage.line_coverage(execution)
            if "memory" in parts:
                yield memory_safety(baselines, folder / scratch.CHECKED.name)
            if "bounds" in parts:
                yield kernel_bounds(PORT, baselines)
            if "precision" in parts:
                yield precision(baselines, *(folder / each.name for each in _BUILDS["precision"]))
            if "mutation" in parts:
                _say(f"Planting up to {mutants} faults")
                yield mutation(PORT, baselines, Reasons.read(), mutants, seed, only)


def _say(message: str) -> None:
    print(f"{message} ...", file=sys.stderr, flush=True)
