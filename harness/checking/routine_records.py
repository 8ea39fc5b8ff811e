"""The cases of ``source.pair`` that a recording and the audit keep, with their allowances."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from harness.cases import rounding
from harness.cases.case import ALLOWED, GENERATED, Case, Outputs
from harness.cases.observed import Run, elements_in
from harness.checking.ports import without_ignored
from harness.checking.routine_calls import index_errors
from harness.checking.routine_cases import exceeds_tolerance, opened, unstated_indices
from harness.checking.routine_pair import RoutinePair
from harness.compare.structures import general_name

# Beside those that reach something new, a recording and the audit take this many drawn cases.
_RECORDED, _AUDITED, _KEPT_ELEMENTS = 60, 200, 2_000_000


def collect(pair: RoutinePair, seed: int, for_audit: bool) -> list[Case]:
    """Return the published cases, those that reach something new, and some more, with allowances.

    Drawn cases that could not be judged by their outputs alone are left out.
    """
    kept: list[Run] = []
    with opened(pair, seed) as cases:
        spare, room = _AUDITED if for_audit else _RECORDED, _KEPT_ELEMENTS

        def take(runs: list[Run]) -> bool:
            nonlocal spare, room
            for run in runs:
                if run.name != GENERATED and not run.seen.is_valid and not pair.stop_matches:
                    raise cases.observer.caller.error(run.seen)
                wanted = run.name != GENERATED or (
                    room > 0 and (id(run) in cases.novel or spare > 0)
                )
                if run.seen.is_valid and wanted:
                    kept.append(run)
                    spare, room = spare - 1, room - elements_in(run)
            return room > 0

        cases.run(None, take)
        outside = index_errors(pair, kept) if unstated_indices(cases) else [""] * len(kept)
        # Code that overruns an array on every input means to, and the audit must get to say so.
        outside = [""] * len(kept) if all(outside) else outside
        found = []
        for run, spread, error in zip(
            kept, cases.spreads(kept, rounding.MANY), outside, strict=True
        ):
            outputs = without_ignored(pair, run.seen.values)
            allowed = cases.allowances(outputs, spread.reach)
            if run.name != GENERATED or not (error or _is_unsteady(pair, outputs, spread, allowed)):
                found.append(Case(run.name, run.inputs, {**outputs, ALLOWED: allowed}))
    return found


def _is_unsteady(
    pair: RoutinePair, outputs: Outputs, spread: rounding.Spread, allowed: Mapping[str, Any]
) -> bool:
    if not all(
        np.isfinite(outputs[name]).all() and np.isfinite(allowed[name]).all() for name in allowed
    ):
        return True
    if any(
        exceeds_tolerance(pair, name, outputs[name], 4 * spread.reach[name])
        for name in allowed
        if _limit(pair, name)
    ):
        return True
    for other in spread.others:
        for name, value in outputs.items():
            alike = np.shape(other.get(name, ())) == np.shape(value) and (
                np.all(np.abs(other[name] - value) <= allowed[name])
                if name in allowed
                else np.array_equal(other[name], value)
            )
            if not alike:
                return True
    return False


def _limit(pair: RoutinePair, name: str) -> float:
    tolerance = pair.stated_tolerance(general_name(name), True)
    return tolerance.limit if tolerance and tolerance.limit > 1e-14 else 0.0
