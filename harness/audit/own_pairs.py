"""The audit of a user's own pairs."""

import dataclasses
import re
import shutil
import tempfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

from harness.audit import coverage
from harness.audit.baseline import Baseline, FortranSide, establish, failing
from harness.audit.jobs import map_shared
from harness.audit.memory import memory_safety
from harness.audit.own_port import missed_faults
from harness.audit.precision import precision
from harness.audit.report import Finding, say
from harness.checking.checks import fortran_side
from harness.checking.pair import Pair
from harness.checking.suites import Suite
from harness.fortran import scratch
from harness.fortran.declarations import WIDEST_KIND
from harness.fortran.files import GivenSource, built, varied
from harness.fortran.interface import Interface
from harness.fortran.toolchain import BuildError
from harness.runtime.jobs import Lost
from pyport.errors import InputError

PARTS = ("coverage", "memory", "precision", "mutation")

_WIDER = (f"-freal-4-real-{WIDEST_KIND}", f"-freal-8-real-{WIDEST_KIND}")


@dataclass(frozen=True)
class _Variant:
    """Another build of each pair's source, with these fields of its recipe changed."""

    changes: Mapping[str, object]

    def source(self, pair: Pair) -> GivenSource:
        assert isinstance(pair.source, GivenSource), "the audit refuses other sources at the start"
        return varied(pair.source, **self.changes)

    def __call__(self, pair: Pair) -> AbstractContextManager[FortranSide]:
        return fortran_side(self.pair(pair))

    def pair(self, pair: Pair) -> Pair:
        return dataclasses.replace(pair, source=self.source(pair))


def audit_pairs(
    suites: Sequence[Suite], parts: Collection[str], mutants: int, seed: int, only: str
) -> Iterator[Finding]:
    """Yield the finding of each part, or only that some pairs fail as they are."""
    pairs = [(suite.name, pair) for suite in suites for pair in suite.pairs]
    for _, pair in pairs:
        if not isinstance(pair.source, GivenSource):
            raise InputError(
                f"{pair.name} must have FortranFiles or a FortranProgram as its source"
            )
    if "coverage" in parts and shutil.which("gcov") is None:
        raise InputError("the audit needs gcov, which is not installed")
    say(f"Running {len(pairs)} pairs")
    baselines = establish(pairs, further="precision" in parts or "mutation" in parts)
    if finding := failing(baselines):
        yield finding
        return
    if "coverage" in parts:
        yield _coverage(baselines)
    if "memory" in parts:
        yield _memory(baselines)
    if "precision" in parts:
        yield _precision(baselines)
    if "mutation" in parts:
        say(f"Planting up to {mutants} faults")
        yield missed_faults(baselines, mutants, seed, only)


def _coverage(baselines: Sequence[Baseline]) -> Finding:
    """Count the lines of the routines that the pairs call, and of all that those can call."""
    with tempfile.TemporaryDirectory() as name:
        counted = _Variant({"instruments": ("-O0", "--coverage"), "cache": Path(name).resolve()})
        interfaces = [built(counted.source(each.pair)).interface for each in baselines]
        results = map_shared(lambda each: coverage.used(counted.pair(each.pair), each), baselines)
        within: set[str] = set()
        problems = []
        for baseline, interface, used in zip(baselines, interfaces, results, strict=True):
            if isinstance(used, Lost):
                problems.append(f"{baseline.label} {used}")
            else:
                within |= _reachable(interface, used)
        counts = coverage.line_counts(Path(name), within)
    return coverage.line_coverage(coverage.Execution(counts, set(), problems))


def _reachable(interface: Interface, used: Collection[str]) -> set[str]:
    starts = [routine.unit for routine in interface.routines if routine.name in used]
    starts += [unit for unit in interface.programs if unit.title.lower() in used]
    return {"MAIN__" if unit.is_a("PROGRAM") else unit.name for unit in interface.reached(starts)}


def _memory(baselines: Sequence[Baseline]) -> Finding:
    checks = scratch.CHECKS
    old = [
        f"{symbol.declaration()} in {unit.title}"
        for each in baselines
        for unit in built(_Variant({}).source(each.pair)).interface.units
        for symbol in unit.symbols.values()
        if symbol.ends_in_one and symbol.has("DUMMY")
    ]
    finding = memory_safety(baselines, _Variant({"instruments": checks}))
    if not (old and any(re.search(r"above upper bound of 1\b", line) for line in finding.details)):
        return finding
    # The compiler takes X(1) at its word, which would hide every real fault behind a false one.
    finding = memory_safety(baselines, _Variant({"instruments": (*checks, "-fcheck=no-bounds")}))
    note = f"Indices were not checked, since {old[0]} means any size. Arguments were still guarded."
    summary = finding.summary.replace("bounds checks, ", "")
    return dataclasses.replace(finding, summary=summary, details=[*finding.details, note])


def _precision(baselines: Sequence[Baseline]) -> Finding:
    as_written, wider = _Variant({"widening": ()}), _Variant({"widening": _WIDER})
    measurable, notes = [], []
    for baseline in baselines:
        try:
            built(wider.source(baseline.pair))
            measurable.append(baseline)
        except BuildError as error:
            notes.append(f"{baseline.label} is not measured: {str(error).splitlines()[0]}")
    if not measurable:
        return Finding("precision", True, "no pair could be measured", notes)
    headings = ("as built", "as given", f"{WIDEST_KIND}-byte")
    finding = precision(measurable, as_written, wider, headings)
    return dataclasses.replace(finding, details=[*finding.details, *notes])
