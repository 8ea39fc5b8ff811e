"""Which Fortran lines and routines the pairs run."""

import functools
import gzip
import itertools
import json
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.audit.baseline import Baseline
from harness.audit.jobs import map_shared
from harness.audit.report import Finding
from harness.checking.pair import Pair
from harness.checking.sides import fortran_side
from harness.fortran import reading, toolchain
from harness.fortran.blocks import unit_name
from harness.fortran.files import GivenSource, recipe_of
from harness.runtime.activity import Activity
from harness.runtime.jobs import Lost

TARGET = 0.98

_IF = re.compile(r"\b(?:else *)?if *\(", re.I)


@dataclass(frozen=True)
class Execution:
    """What the cases ran.

    Attributes
    ----------
    counts
        How often each line ran, in the routines that the pairs call and all that those can call.
    called
        The sources and the routines that pairs call directly.
    one_sided
        The lines that ran, but whose test always came out the same way.
    """

    counts: Mapping[Path, Mapping[int, int]]
    called: Collection[tuple[GivenSource, str]]
    one_sided: Sequence[tuple[Path, int]] = ()
    problems: Sequence[str] = ()


def execute(baselines: Sequence[Baseline], folder: Path) -> Execution:
    """Run the cases of ``verify`` on builds for gcov, which are made in a folder."""

    def job(baseline: Baseline) -> set[str]:
        return _used(baseline.on_build(instruments=("-O0", "--coverage"), scratch=folder), baseline)

    called: dict[GivenSource, set[str]] = {}
    problems = []
    for baseline, names in zip(baselines, map_shared(job, baselines), strict=True):
        if isinstance(names, Lost):
            problems.append(f"{baseline.label} {names}")
        else:
            called.setdefault(baseline.source, set()).update(names)
    units = {name for source, names in called.items() for name in _reachable(source, names)}
    counts, one_sided = _line_counts(folder, units)
    return Execution(
        counts,
        [(source, name) for source in called for name in called[source]],
        one_sided,
        problems,
    )


def line_coverage(execution: Execution) -> Finding:
    """Judge the share of lines that ran, and list the others."""
    missed, stretches = [], []
    for path, lines in sorted(execution.counts.items()):
        for ran, group in itertools.groupby(sorted(lines.items()), key=lambda each: each[1] > 0):
            numbers = [] if ran else [number for number, _ in group]
            quoted = [
                f"{'/'.join(path.parts[-2:])}:{n}: {_lines(path)[n - 1].strip()}" for n in numbers
            ]
            missed += quoted
            stretches += [f"{quoted[0]} ... to line {numbers[-1]}"] if quoted[1:] else quoted
    total = sum(map(len, execution.counts.values()))
    if not (total or execution.problems):
        return Finding.unmeasured("coverage", "the pairs call no routine")
    share = 1 - len(missed) / total if total else 0.0
    if sided := [f"{path.name}:{number}" for path, number in execution.one_sided]:
        more = f" and {len(sided) - 8} more" if sided[8:] else ""
        stretches.append(f"Tests that always came out the same way: {', '.join(sided[:8])}{more}")
    return Finding(
        "coverage",
        share >= TARGET and not execution.problems,
        f"the pairs run {total - len(missed)} of {total} Fortran lines, {share:.2%} "
        f"(target {TARGET:.0%})",
        [*execution.problems, *stretches],
        {"fortran_line_coverage": share, "fortran_lines": total, "fortran_lines_missed": missed},
    )


def _used(pair: Pair, baseline: Baseline) -> set[str]:
    """Run a baseline's cases on a pair's Fortran, and return what they call directly."""
    with fortran_side(pair, activity := Activity()) as fortran:
        for case in baseline.cases:
            fortran(case.inputs)
    return activity.used


def _reachable(source: GivenSource, used: Collection[str]) -> set[str]:
    interface = reading.declared(recipe_of(source))
    starts = [routine.unit for routine in interface.routines if routine.name in used]
    starts += [unit for unit in interface.programs if unit.title.lower() in used]
    return {"MAIN__" if unit.is_a("PROGRAM") else unit.name for unit in interface.reached(starts)}


def _line_counts(
    folder: Path, units: Collection[str]
) -> tuple[dict[Path, Counter[int]], list[tuple[Path, int]]]:
    """Return how often each line of some units ran, and the IF statements that never branched."""
    counts: dict[Path, Counter[int]] = {}
    branches: dict[tuple[Path, int], Counter[int]] = {}
    for notes in folder.rglob("*.gcno"):
        toolchain.run(
            [toolchain.gcov(), "--json-format", "--branch-probabilities", notes], notes.parent
        )
    # A file that is built with two sets of flags has a record for each.
    for record in folder.rglob("*.gcov.json.gz"):
        for file in json.loads(gzip.decompress(record.read_bytes()))["files"]:
            path = Path(file["file"])
            for each in file["lines"]:
                if unit_name(each.get("function_name", "")) in units:
                    counts.setdefault(path, Counter())[each["line_number"]] += each["count"]
                    taken = branches.setdefault((path, each["line_number"]), Counter())
                    taken.update(dict(enumerate(branch["count"] for branch in each["branches"])))
    one_sided = [
        (path, number)
        for (path, number), taken in sorted(branches.items())
        if counts[path][number] and 0 in taken.values() and _IF.search(_lines(path)[number - 1])
    ]
    return counts, one_sided


@functools.cache
def _lines(path: Path) -> list[str]:
    return path.read_text("latin-1").split("\n")
