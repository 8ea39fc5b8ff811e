"""Named sets of pairs, and the upkeep of their recordings."""

import importlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from harness import recordings
from harness.checking import GENERATED, Tally, collect_cases, fortran_side
from harness.compare import compare
from harness.fixtures import FIXTURES
from harness.pair import Pair, Tolerance
from pyport.errors import InputError

_SAME_INPUT = Tolerance(1e-9, "computed inputs can round differently on another machine")


@dataclass(frozen=True)
class Suite:
    """The pairs of one study or file, and the folder of their recordings."""

    name: str
    pairs: Sequence[Pair]
    recorded: Path


def study_suite(study: str) -> Suite:
    """Return a study's pairs."""
    pairs = importlib.import_module(f"harness.studies.{study}.pairs").PAIRS
    return Suite(study, pairs, FIXTURES / study / "recorded")


def record(suite: Suite) -> list[str]:
    """Record the pairs whose recordings are missing or stale, and return their names."""
    renewed = [pair for pair in suite.pairs if staleness(pair, suite.recorded)]
    for pair in renewed:
        recordings.save(recordings.recording_path(suite.recorded, pair.name), collect_cases(pair))
    return [pair.name for pair in renewed]


def staleness(pair: Pair, folder: Path) -> str:
    """Say why a recording no longer stands for the pair's Fortran; empty if it does."""
    try:
        cases = recordings.load(recordings.recording_path(folder, pair.name))
    except InputError as error:
        return str(error)
    published = {case.name: case.inputs for case in cases if case.name != GENERATED}
    if not _same(published, pair.published_cases()):
        return "the published inputs have changed"
    try:
        # In reverse, so that a result which depends on earlier calls comes out differently.
        with fortran_side(pair) as live:
            results = [(live(case.inputs), case.outputs) for case in reversed(cases)]
    except Exception as error:
        return f"the Fortran no longer takes the recorded inputs: {error}"
    problems = (Tally(pair).differences(*each, ("Fortran", "recorded")) for each in results)
    return next(filter(None, problems), "")


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, dict):
        return old.keys() == dict(new).keys() and all(_same(old[key], new[key]) for key in old)
    if isinstance(old, list | tuple):
        return len(old) == len(new) and all(map(_same, old, new))
    if isinstance(old, np.ndarray | float | str):
        return not compare(old, new, _SAME_INPUT).failure
    return bool(old == new)
