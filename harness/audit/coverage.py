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

from harness.audit.baseline import Baseline, using_build
from harness.audit.jobs import map_shared
from harness.audit.report import Finding
from harness.checking.checks import fortran_side
from harness.checking.pair import Pair
from harness.fortran import toolchain
from harness.runtime.jobs import Lost
from harness.runtime.ledger import Ledger
from harness.studies.restored import Restored
from legacy_fortran import sources

TARGET = 0.98

_TRANSFER = re.compile(r"^.{6}.*\b(READ|WRITE|PRINT|OPEN)\b", re.M)
_ARITHMETIC = re.compile(r"^ {5}[ &](?! *(?:DO|PARAMETER) ).*=.*[\w)] *[-+*/]", re.M)


@dataclass(frozen=True)
class Execution:
    """How often each line of each file ran, and the (module, routine) that pairs call directly."""

    counts: Mapping[Path, Mapping[int, int]]
    called: set[tuple[str, str]]
    problems: Sequence[str] = ()


def execute(baselines: Sequence[Baseline], build: Path) -> Execution:
    """Run the cases of ``verify`` on a build for gcov."""
    with using_build(build):
        results = map_shared(lambda each: used(each.pair, each), baselines)
    called, problems = set(), []
    for baseline, result in zip(baselines, results, strict=True):
        if isinstance(result, Lost):
            problems.append(f"{baseline.label} {result}")
        elif isinstance(source := baseline.pair.source, Restored):
            called |= {(source.module, name.upper()) for name in result}
    return Execution(line_counts(build), called, problems)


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
    share = 1 - len(missed) / total if total else 0.0
    return Finding(
        "coverage",
        share >= TARGET and not execution.problems,
        f"the pairs run {total - len(missed)} of {total} Fortran lines, {share:.2%} "
        f"(target {TARGET:.0%})",
        [*execution.problems, *stretches],
        {"fortran_line_coverage": share, "fortran_lines": total, "fortran_lines_missed": missed},
    )


def completeness(execution: Execution, modules: Sequence[str]) -> Finding:
    """Demand a pair for each numerical routine and program, and that all the rest are run."""
    own = [(m, each) for m in modules for each in sources.routines(m).values() if each.module == m]
    exposed = [(module, each) for module in modules for each in sources.wrapped(module)]
    paired = {each.path for module, each in exposed if (module, each.name) in execution.called}
    routines = {each.path: (module, each) for module, each in exposed + own}
    gaps = []
    for path, (module, routine) in routines.items():
        if routine.wrapped and path not in paired:
            gaps.append(f"{module} {routine.name}: no pair calls it")
        elif not any(execution.counts.get(path, {}).values()):
            gaps.append(f"{module} {routine.name}: no pair runs it")
        elif not routine.wrapped and _only_computes(module, routine):
            gaps.append(f"{module} {routine.name}: numerical, but not exposed to any pair")
    programs = sum(routine.is_program for _, routine in routines.values())
    summary = (
        f"{len(routines) - len(gaps)} of {len(routines)} routines and programs are checked "
        f"({len(paired)} routines called directly, {programs} programs)"
    )
    figures = {"fortran_routines": len(routines), "unpaired": gaps}
    return Finding("completeness", not gaps, summary, gaps, figures)


def _only_computes(module: str, routine: sources.Routine) -> bool:
    """Tell whether it does arithmetic, and neither it nor what it calls reads, writes or draws."""
    texts = [
        "\n".join(line for line in each.path.read_text().splitlines() if line.startswith(" "))
        for each in sources.reached(module, routine.name)
    ]
    return bool(_ARITHMETIC.search(texts[0])) and not any(map(_TRANSFER.search, texts))


def used(pair: Pair, baseline: Baseline) -> set[str]:
    """Run a baseline's cases on a pair's Fortran, and return what they call directly."""
    with fortran_side(pair, ledger := Ledger()) as fortran:
        for case in baseline.cases:
            fortran(case.inputs)
    return ledger.used


def line_counts(build: Path, units: Collection[str] | None = None) -> dict[Path, Counter[int]]:
    """Return how often each line ran in the builds under a folder: all, or those of some units."""
    counts: dict[Path, Counter[int]] = {}
    for folder in {path.parent for path in build.rglob("*.gcno")}:
        toolchain.run(["gcov", "--json-format", *folder.glob("*.gcno")], folder)
    # A file that several modules link has a record in each.
    for record in build.rglob("*.gcov.json.gz"):
        for file in json.loads(gzip.decompress(record.read_bytes()))["files"]:
            for each in file["lines"]:
                if units is None or _unit(each.get("function_name", "")) in units:
                    lines = counts.setdefault(Path(file["file"]), Counter())
                    lines[each["line_number"]] += each["count"]
    return counts


def _unit(link_name: str) -> str:
    """Undo what the compiler adds to the name of a routine, in a module or in another routine."""
    name = re.sub(r"^__\w+?_MOD_|\.\d+$", "", link_name)
    return name.removesuffix("_") if name == link_name != "MAIN__" else name


@functools.cache
def _lines(path: Path) -> list[str]:
    return path.read_text("latin-1").split("\n")
