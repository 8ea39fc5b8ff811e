"""Builds what the chosen parts of the audit need, and runs them in turn."""

import shutil
import tempfile
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import pyport
from harness.audit import coverage
from harness.audit.baseline import build_in, establish, failing, using_build
from harness.audit.bounds import kernel_bounds
from harness.audit.memory import memory_safety
from harness.audit.mutation import Reasons, mutation
from harness.audit.precision import precision
from harness.audit.reloading import Port
from harness.audit.report import Finding, say
from harness.fortran import scratch, toolchain
from harness.studies.catalogue import study_suite
from legacy_fortran import sources
from pyport.errors import InputError

# No listing has these methods. A pair may check their final answer, but cannot judge their route.
_UNPORTED = (
    "inversion._fitting",
    "inversion._objective",
    "inversion._plan",
    "inversion._problem",
    "inversion._unknowns",
    "inversion.blocky",
    "inversion.forward.quiet_period",
    "inversion.forward.shortest_period",
    "inversion.guess",
    "inversion.record",
    "inversion.trend",
    "marine._search",
    "marine.signature",
    "wavelets.minimum_phase._reflect_zeros",
    "wavelets.minimum_phase.minimum_phase_hilbert",
    "wavelets.minimum_phase.minimum_phase_roots",
)
PORT = Port(
    package="pyport",
    folder=Path(pyport.__file__).parent,
    pairs=lambda study: study_suite(study).pairs,
    users=("harness.studies",),
    unported=_UNPORTED,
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
    targets = sources.targets(studies)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        say(f"Building the Fortran: {', '.join(each.name for each in variants)}")
        scratch.build(targets, variants, sources.FLAGS, folder)
        with using_build(folder / scratch.DOUBLE.name):
            say(f"Running {len(pairs)} pairs")
            baselines = establish(pairs, further="precision" in parts or "mutation" in parts)
            if finding := failing(baselines):
                yield finding
                return
            if scratch.COVERAGE in variants:
                execution = coverage.execute(baselines, folder / scratch.COVERAGE.name)
                if "completeness" in parts:
                    yield coverage.completeness(execution, [each.module for each in targets])
                if "coverage" in parts:
                    yield coverage.line_coverage(execution)
            if "memory" in parts:
                yield memory_safety(baselines, build_in(folder / scratch.CHECKED.name))
            if "bounds" in parts:
                yield kernel_bounds(PORT, baselines)
            if "precision" in parts:
                single, widest = (build_in(folder / each.name) for each in _BUILDS["precision"])
                yield precision(baselines, single, widest)
            if "mutation" in parts:
                say(f"Planting up to {mutants} faults")
                yield mutation(PORT, baselines, Reasons.read(), mutants, seed, only)
