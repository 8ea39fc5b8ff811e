"""What the word length does to each output, and which tolerances are looser than they need be."""

import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from harness.audit.baseline import Baseline, OtherBuild
from harness.audit.jobs import map_shared
from harness.audit.report import Finding
from harness.cases.case import Outputs
from harness.compare.tolerance import Tolerance
from harness.compare.values import compare
from harness.fortran.errors import FortranError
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
        The Fortran with 8-byte and with 4-byte reals against that with 16-byte reals.
    resolution
        The smallest error that there can be: one bit, or one printed digit.
    knife_edges
        Cases left out of ``rounding`` because 8 and 16 bytes differ by more than the tolerance.
        Rounding decided a branch or a count there, and that must excuse no loose tolerance.
    single_breaks
        Cases left out of ``single`` because 4 bytes crashed, overflowed or changed the layout.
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


def precision(
    baselines: Sequence[Baseline],
    single: OtherBuild,
    widest: OtherBuild,
    headings: tuple[str, str, str] = ("8 bytes", "4 bytes", "16-byte"),
) -> Finding:
    """Compare three word lengths, and flag each tolerance that none of its outputs needs.

    ``headings`` name the usual build, ``single`` and ``widest``.
    """
    results = map_shared(lambda each: _measure(each, single, widest), baselines)
    table = [f"{'':50}{'tolerance':>16}{'port':>9}{headings[0]:>9}{headings[1]:>9}"]
    flagged, measured = [], []
    for baseline, outputs in zip(baselines, results, strict=True):
        if isinstance(outputs, Lost):
            flagged.append(f"{baseline.label} {outputs}")
            continue
        measured += outputs
        for tolerance in dict.fromkeys(each.tolerance for each in outputs):
            group = [each for each in outputs if each.tolerance == tolerance]
            name = baseline.label + (f": {group[0].output}" if group != outputs else "")
            table.append(_row(name, group))
            needed = max(each.needed for each in group)
            if tolerance.limit > SLACK * needed:
                flagged.append(f"{name}: {tolerance.limit:g} is loose; {needed:.2g} was needed")
    summary = (
        f"{len(flagged)} of {len(table) - 1} tolerances exceed {SLACK:g} times both the worst "
        f"error and the rounding level (the last two columns are against {headings[2]} reals)"
    )
    figures = {"loose_tolerances": flagged, "precision": [asdict(each) for each in measured]}
    return Finding("precision", not flagged, summary, [*table, *flagged], figures)


def _row(name: str, group: Sequence[Conditioning]) -> str:
    tolerance = group[0].tolerance
    errors = np.max([(each.error, each.rounding, each.single) for each in group], axis=0)
    edges, breaks = np.max([(each.knife_edges, each.single_breaks) for each in group], axis=0)
    return (
        f"{name[:50]:50}{f'{tolerance.limit:.2g} {tolerance.scale}':>16}"
        + "".join(f"{error:9.1e}" for error in errors)
        + f"  branched by rounding: {edges}" * bool(edges)
        + f"  broken by 4 bytes: {breaks}" * bool(breaks)
    )


def _measure(baseline: Baseline, single: OtherBuild, widest: OtherBuild) -> list[Conditioning]:
    found: dict[str, Conditioning] = {}
    for case, port in baseline.everything():
        for name, value in case.outputs.items():
            tolerance = baseline.pair.tolerance_for(name)
            assert tolerance is not None, "the baseline agreed, so every output has a tolerance"
            each = found.setdefault(name, Conditioning(baseline.label, name, tolerance))
            each.error = max(each.error, compare(value, port[name], tolerance).error)
            each.resolution = max(each.resolution, _resolution(value, tolerance))
    if not any(precise := _rerun(baseline, widest)):
        raise FortranError("no case ran with wider reals")
    runs = zip(baseline.cases, precise, _rerun(baseline, single), strict=True)
    for case, exact, rough in runs:
        for name, value in case.outputs.items():
            each = found[name]
            rounding = _error(exact, case.outputs, name, each.tolerance)
            edge = rounding > max(each.tolerance.limit, SLACK * each.resolution)
            each.knife_edges += edge
            each.rounding = max(each.rounding, 0.0 if edge else rounding)
            error = _error({name: value} if edge else exact, rough, name, each.tolerance)
            each.single_breaks += math.isinf(error)
            each.single = max(each.single, 0.0 if math.isinf(error) else error)
    return list(found.values())


def _rerun(baseline: Baseline, build: OtherBuild) -> list[Outputs]:
    results: list[Outputs] = []
    with build(baseline.pair) as fortran:
        for case in baseline.cases:
            try:
                results.append(fortran(case.inputs))
            except (FortranError, ValueError, LookupError):
                results.append({})
    return results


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
