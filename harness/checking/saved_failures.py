"""Failing inputs, kept in a recording beside the pairs file and tried first the next time."""

from collections.abc import Sequence
from pathlib import Path

from harness.cases import recordings
from harness.cases.case import GENERATED, Case
from harness.cases.sampling import Draw
from harness.checking.faults import Outcome
from harness.checking.routine_cases import Cases
from pyport.errors import InputError


def load(path: Path | None, cases: Cases) -> list[Draw]:
    """Return the saved draws that still lie within the pair's domain."""
    if path is None or not path.is_file():
        return []
    try:
        saved = [Draw(**case.outputs["draw"]) for case in recordings.load(path)]
    except (InputError, LookupError, TypeError):
        return []  # They are only a shortcut, and the search will find them again.
    sampler = cases.observer.sampler
    return [each for each in saved if all(sampler.allows(*item) for item in each.raw.items())]


def save(path: Path | None, outcomes: Sequence[Outcome]) -> bool:
    """Keep the inputs of some failures in place of the old ones, and tell whether any are kept."""
    if path is None or (path.exists() and not recordings.is_recording(path)):
        return False
    kept = []
    for outcome in outcomes:
        if draw := outcome.run.draw:
            inputs = {name: value for name, value in draw.values.items() if not callable(value)}
            raw = {name: value for name, value in draw.raw.items() if not callable(value)}
            kept.append(
                Case(
                    GENERATED,
                    inputs,
                    {"draw": {"raw": raw, "extent": draw.extent, "seed": draw.seed}},
                )
            )
    if not kept:
        path.unlink(missing_ok=True)
        return False
    try:
        recordings.save(path, kept)
    except InputError:
        return False  # A function in the domain made something that a recording cannot hold.
    return True
