"""What the word length does to each output, and which tolerances are looser than they need be."""

import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from harness.audit.baseline import Baseline
from harness.audit.jobs import map_shared
from harness.audit.report import Finding
from harness.cases.case import ALLOWED, Outputs
from harness.cases.rounding import is_floating
from harness.checking.pair import Pair
from harness.checking.ports import LeftOut
from harness.checking.routine_pair import RoutinePair
from harness.checking.sides import fortran_side
from harness.compare import compare
from harness.compare.structures import general_name
from harness.compare.tolerance import Tolerance
from harness.fortran.errors import FortranError
from harness.fortran.recipe import WIDEST
from harness.fortran.signature import WIDEST_KIND
from harness.fortran.toolchain import BuildError
from harness.runtime.jobs import Lost

SLACK = 100.0


@dataclass
class Conditioning:
    """One output of one pair. Errors are the worst over the cases, in the tolerance's scale.

    Attributes
    ----------
    error
        The port against the Fortran.
    rounding, single
        The Fortran as built, and as given without ``double=True``, against the widest reals.
    resolution
        The smallest error that there can be: one bit, or one printed digit.
    knife_edges
        Cases left out of ``rounding`` because the widest reals differ by more than the tolerance.
        Rounding decided a branch or a count there, and that must excuse no loose tolerance.
    single_breaks
        Cases left out of ``single`` because the given reals crashed or overflowed.
    """

    pair: str
    output: str
    tolerance: Tolerance
    error: float = 0.0
    rounding: float = 0.0
    single: float = 0.0
    resolution: float = 0.0
    knife_edges: int = 0
    single_breaks: int = 0

    @property
    def needed(self) -> float:
        """The level that a tolerance is judged against."""
        return max(self.error, self.rounding, self.resolution)


def precision(baselines: Sequence[Baseline]) -> Finding:
    """Compare three word lengths, and flag each tolerance that none of its outputs needs."""
    table = [f"{'':50}{'tolerance':>16}{'port':>9}{'as built':>9}{'as given':>9}"]
    flagged, measured, unseen = [], [], []
    for baseline, outputs in zip(baselines, map_shared(_measure, baselines), strict=True):
        if isinstance(outputs, Lost):
            flagged.append(f"{baseline.label} {outputs}")
            continue
        if isinstance(outputs, str):
            unseen.append(f"{baseline.label}: {outputs}")
            continue
        measured += outputs
        for tolerance in dict.fromkeys(each.tolerance for each in outputs):
            group = [each for each in outputs if each.tolerance == tolerance]
            name = baseline.label + (f": {group[0].output}" if group != outputs else "")
            table.append(_row(name, group))
            needed = max(each.needed for each in group)
            if tolerance.limit > SLACK * needed:
                flagged.append(f"{name}: {tolerance.limit:g} is loose; {needed:.2g} was needed")
    if not (measured or flagged):
        why = (
            "no pair could be run with wider reals"
            if unseen
            else "no pair states a tolerance for its reals; verify measures one for each case"
        )
        return Finding.unmeasured("precision", why, unseen)
    summary = (
        f"{len(flagged)} of {len(table) - 1} tolerances exceed {SLACK:g} times both the worst "
        f"error and the rounding level (the last two columns are against {WIDEST_KIND}-byte reals)"
    )
    figures = {"loose_tolerances": flagged, "precision": [asdict(each) for each in measured]}
    return Finding("precision", not flagged, summary, [*table, *flagged], figures, unseen)


def _row(name: str, group: Sequence[Conditioning]) -> str:
    tolerance = group[0].tolerance
    errors = np.max([(each.error, each.rounding, each.single) for each in group], axis=0)
    edges, breaks = np.max([(each.knife_edges, each.single_breaks) for each in group], axis=0)
    return (
        f"{name[:50]:50}{f'{tolerance.limit:.2g} {tolerance.scale}':>16}"
        + "".join(f"{error:9.1e}" for error in errors)
        + f"  branched by rounding: {edges}" * bool(edges)
        + f"  broken as given: {breaks}" * bool(breaks)
    )


def _measure(baseline: Baseline) -> list[Conditioning] | str:
    """Return the conditioning of each output with a stated tolerance, or why it is unknown."""
    found: dict[str, Conditioning] = {}
    for case, port in baseline.everything():
        for name, value, tolerance in _stated(baseline.pair, case.outputs):
            each = found.setdefault(
                general_name(name), Conditioning(baseline.label, general_name(name), tolerance)
            )
            if name in port and not isinstance(port[name], LeftOut):
                each.error = max(each.error, compare(value, port[name], tolerance).error)
            each.resolution = max(each.resolution, _resolution(value, tolerance))
    if not found:
        return []
    precise = _rerun(baseline, baseline.on_build(widening=WIDEST))
    rough = _rerun(baseline, baseline.on_build(widening=()))
    has_run = False
    try:
        for case, exact, given in zip(baseline.cases, precise, rough, strict=True):
            for name, value, tolerance in _stated(baseline.pair, case.outputs):
                each = found[general_name(name)]
                rounding = _error(exact, case.outputs, name, tolerance)
                has_run |= math.isfinite(rounding)
                edge = rounding > max(tolerance.limit, SLACK * each.resolution)
                each.knife_edges += edge
                each.rounding = max(each.rounding, 0.0 if edge else rounding)
                error = _error({name: value} if edge else exact, given, name, tolerance)
                each.single_breaks += math.isinf(error)
                each.single = max(each.single, 0.0 if math.isinf(error) else error)
    except BuildError as error:
        return str(error).splitlines()[0]
    return list(found.values()) if has_run else "no case ran with wider reals"


def _stated(pair: Pair, outputs: Outputs) -> Iterator[tuple[str, Any, Tolerance]]:
    """Yield the outputs for which a pair states a tolerance."""
    for name, value in outputs.items():
        if isinstance(pair, RoutinePair):
            is_real = name != ALLOWED and is_floating(value)
            tolerance = pair.stated_tolerance(general_name(name), True) if is_real else None
        else:
            tolerance = pair.tolerance_for(general_name(name))
        if tolerance:
            yield name, value, tolerance


def _rerun(baseline: Baseline, pair: Pair) -> Iterator[Outputs]:
    with fortran_side(pair) as fortran:
        for case in baseline.cases:
            try:
                yield fortran(case.inputs)
            except BuildError:
                raise
            except (FortranError, ValueError, LookupError):
                yield {}


def _error(
    reference: Mapping[str, Any], other: Mapping[str, Any], name: str, tolerance: Tolerance
) -> float:
    if name not in reference or name not in other:
        return math.inf
    return compare(reference[name], other[name], tolerance).error


def _resolution(value: Any, tolerance: Tolerance) -> float:
    if tolerance.scale == "digit":
        return 1.0
    relative = tolerance.scale in ("peak", "relative") or isinstance(value, str)
    size = 1.0 if relative else float(np.abs(np.asarray(value) * 1.0).max(initial=0.0))
    return sys.float_info.epsilon * size
