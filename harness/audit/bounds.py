"""Runs the pairs with bounds checks in the port's Numba kernels, which normally have none."""

import functools
from collections.abc import Sequence

from harness.audit.baseline import Baseline
from harness.audit.jobs import map_fresh
from harness.audit.reloading import Port, reload_with
from harness.audit.report import Finding
from harness.checking.checks import Tally


def kernel_bounds(port: Port, baselines: Sequence[Baseline]) -> Finding:
    """Demand that no kernel steps outside an array, and that the port still agrees."""
    studies = list(dict.fromkeys(each.study for each in baselines))
    results = map_fresh(functools.partial(_faults, port, baselines), studies)
    faults = [
        fault
        for study, found in zip(studies, results, strict=True)
        for fault in (found if isinstance(found, list) else [f"{study} {found}"])
    ]
    summary = f"{len(faults)} of {len(baselines)} pairs fail with bounds checks in the kernels"
    return Finding("bounds", not faults, summary, faults, {"bounds_faults": faults})


def _faults(port: Port, baselines: Sequence[Baseline], study: str) -> list[str]:
    reload_with(port, {}, checked=True)
    faults = []
    for baseline in (each for each in baselines if each.study == study):
        tally = Tally(port.pair(study, baseline.pair.name))
        if not tally.replay(baseline.cases + baseline.further):
            faults.append(f"{baseline.label}: {tally.failure.splitlines()[0]}")
    return faults
