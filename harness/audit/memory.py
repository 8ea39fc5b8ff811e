"""Runs the pairs on Fortran with bounds checks, poisoned locals and floating-point traps."""

from collections.abc import Sequence

from harness.audit.baseline import Baseline, OtherBuild
from harness.audit.jobs import map_shared
from harness.audit.report import Finding
from harness.checking.checks import Tally
from harness.fortran.errors import FortranError


def memory_safety(baselines: Sequence[Baseline], build: OtherBuild) -> Finding:
    """Demand that the checked build runs every case, and still agrees with the port."""
    results = map_shared(lambda each: _fault(each, build), baselines)
    faults = [f"{b.label}: {fault}" for b, fault in zip(baselines, results, strict=True) if fault]
    cases = sum(len(each.everything()) for each in baselines)
    summary = (
        f"{len(baselines) - len(faults)} of {len(baselines)} pairs pass on {cases} cases with "
        "bounds checks, poisoned locals and floating-point traps"
    )
    return Finding("memory", not faults, summary, faults, {"memory_faults": faults})


def _fault(baseline: Baseline, build: OtherBuild) -> str:
    tally = Tally(baseline.pair)
    with build(baseline.pair) as checked:
        for number, (case, port) in enumerate(baseline.everything(), 1):
            try:
                problem = tally.differences(checked(case.inputs), port)
            except FortranError as error:
                problem = str(error)
            if problem:
                return f"case {number} ({case.name}): {problem}"
    return ""
