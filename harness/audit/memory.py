"""Runs the pairs on Fortran with bounds checks, poisoned locals and floating-point traps."""

import re
from collections.abc import Sequence

from harness.audit.baseline import Baseline
from harness.audit.jobs import map_shared
from harness.audit.report import Finding
from harness.cases.case import ALLOWED
from harness.checking.sides import fortran_side
from harness.checking.tally import Tally
from harness.fortran import reading
from harness.fortran.errors import FortranError
from harness.fortran.files import recipe_of

_CHECKS = (
    "-O0",
    "-fcheck=all",
    "-ffpe-trap=invalid,zero,overflow",
    "-finit-real=snan",
    "-finit-integer=-2000000000",
)


def memory_safety(baselines: Sequence[Baseline], unseen_ports: Sequence[str] = ()) -> Finding:
    """Demand that the checked build runs every case, and still agrees with the port."""
    faults = _faults(baselines, _CHECKS)
    unseen = [f"{each}, whose own use of memory is not checked" for each in unseen_ports]
    checks = "bounds checks, poisoned locals and floating-point traps"
    if any(re.search(r"above upper bound of 1\b", each) for each in faults) and (
        old := _of_length_one(baselines)
    ):
        # The compiler takes X(1) at its word, which would hide every real fault behind a false one.
        faults = _faults(baselines, (*_CHECKS, "-fcheck=no-bounds"))
        checks = checks.removeprefix("bounds checks, ")
        unseen.append(f"indices, since {old} means any size (arguments were still guarded)")
    cases = sum(len(each.cases) + len(each.further) for each in baselines)
    passing = len(baselines) - len(faults)
    summary = f"{passing} of {len(baselines)} pairs pass on {cases} cases with {checks}"
    return Finding("memory", not faults, summary, faults, {"memory_faults": faults}, unseen)


def _faults(baselines: Sequence[Baseline], instruments: tuple[str, ...]) -> list[str]:
    results = map_shared(lambda each: _fault(each, instruments), baselines)
    return [
        f"{each.label}: {fault}" for each, fault in zip(baselines, results, strict=True) if fault
    ]


def _fault(baseline: Baseline, instruments: tuple[str, ...]) -> str:
    tally = Tally(baseline.pair)
    with fortran_side(baseline.on_build(instruments=instruments)) as checked:
        for number, (case, port) in enumerate(baseline.everything(), 1):
            try:
                allowed = {ALLOWED: case.outputs[ALLOWED]} if ALLOWED in case.outputs else {}
                problem = tally.differences({**checked(case.inputs), **allowed}, port)
            except FortranError as error:
                problem = str(error)
            if problem:
                return f"case {number} ({case.name}): {problem}"
    return ""


def _of_length_one(baselines: Sequence[Baseline]) -> str:
    """Name an argument that is declared like X(1), if there is one."""
    units = (unit for each in baselines for unit in reading.declared(recipe_of(each.source)).units)
    old = (
        f"{x.declaration()} in {unit.title}"
        for unit in units
        for x in unit.symbols.values()
        if x.ends_in_one and x.has("DUMMY")
    )
    return next(old, "")
