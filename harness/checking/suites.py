"""Named sets of pairs, and the upkeep of their recordings."""

import sys
import traceback
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from harness.cases import recordings
from harness.cases.case import GENERATED, Case
from harness.checking.checks import collect_cases, fingerprint, replayed_difference
from harness.checking.pair import Pair
from harness.checking.routine_pair import RoutinePair
from harness.compare.tolerance import Tolerance
from harness.compare.values import compare
from harness.fortran.errors import FortranError
from pyport.errors import InputError

_SAME_INPUT = Tolerance(
    1e-9, "computed inputs can round differently on another machine", equal_nan=True
)


@dataclass(frozen=True)
class Suite:
    """The pairs of one study or file, and the folder of their recordings."""

    name: str
    pairs: Sequence[Pair]
    recorded: Path
    is_file: bool = False

    def failures(self, pair: Pair) -> Path | None:
        """Return the file that keeps a pair's failing inputs. Only a user's pairs have one."""
        folder = self.recorded.parents[1] / "failed" / self.recorded.name if self.is_file else None
        return folder and recordings.recording_path(folder, pair.name)

    @property
    def arguments(self) -> list[str]:
        """What selects it on the command line."""
        return ["--pairs", self.name] if self.is_file else [self.name]


def file_suite(path: Path, code: CodeType | None = None) -> Suite:
    """Run a user's file, and return its list ``PAIRS``, or else every pair that it names.

    ``code`` is run in place of the file's own.
    """
    names = vars(_run_file(path, code))
    pairs = names.get("PAIRS", [each for each in names.values() if isinstance(each, Pair)])
    if not isinstance(pairs, list | tuple) or not all(isinstance(each, Pair) for each in pairs):
        raise InputError(f"PAIRS in {path} must be a list of harness.Pair")
    if not pairs:
        raise InputError(f"{path} declares no pairs: it needs a list PAIRS of harness.Pair")
    folder = path.parent / "recorded" / path.stem
    files = Counter(recordings.recording_path(folder, pair.name) for pair in pairs)
    for pair in pairs:
        if files[recordings.recording_path(folder, pair.name)] > 1:
            raise InputError(f"{path} has two pairs named like {pair.name!r}")
    return Suite(str(path), pairs, folder, is_file=True)


def _run_file(path: Path, code: CodeType | None) -> ModuleType:
    source, place = path.read_bytes(), path.resolve()
    module = ModuleType(f"_pairs_{path.stem}")
    module.__file__ = str(place)
    sys.modules[module.__name__] = module
    # As when Python runs a script, so that it finds the port beside it.
    sys.path.insert(0, str(place.parent))
    try:
        exec(code or compile(source, place, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(place)]
        raise InputError(f"{path}{''.join(lines[-1:])}: {type(error).__name__}: {error}") from None
    return module


def record(suite: Suite) -> list[str]:
    """Record the pairs whose recordings are missing or stale, and return their names."""
    renewed = []
    for pair in suite.pairs:
        path = recordings.recording_path(suite.recorded, pair.name)
        source = fingerprint(pair)
        cases = _cases(pair) if _outdated_cases(pair, path) else None
        if cases or recordings.load_with_source(path)[1] != source:
            recordings.save(path, cases or recordings.load(path), source)
            renewed.append(pair.name)
    return renewed


def staleness(pair: Pair, folder: Path) -> str:
    """Say why a recording no longer stands for the pair's Fortran; empty if it does."""
    path = recordings.recording_path(folder, pair.name)
    if reason := _outdated_cases(pair, path):
        return reason
    current = recordings.load_with_source(path)[1] in (None, fingerprint(pair))
    return "" if current else "it was made from other source text"


def _outdated_cases(pair: Pair, path: Path) -> str:
    try:
        cases = recordings.load(path)
    except InputError as error:
        return str(error)
    published = {case.name: case.inputs for case in cases if case.name != GENERATED}
    wanted = pair.published_cases()
    if isinstance(pair, RoutinePair):
        # Its recorded inputs also hold what the Fortran's process filled in.
        wanted = {
            name: {key.lower(): each for key, each in inputs.items()}
            for name, inputs in wanted.items()
            if name in published or not pair.stop_matches
        }
        published = {
            name: _as_stated(inputs, wanted.get(name, {})) for name, inputs in published.items()
        }
        if recordings.load_with_source(path)[1] != fingerprint(pair):
            return "it was made from other source text, or for another domain"
    if not _same(published, wanted):
        return "the published inputs have changed"
    return replayed_difference(pair, cases)


def _as_stated(recorded: Any, stated: Any) -> Any:
    """Return recorded inputs in the form in which they were stated."""
    if isinstance(recorded, dict) and isinstance(stated, dict):
        return {key: _as_stated(recorded.get(key.lower()), stated[key]) for key in stated}
    if isinstance(recorded, list) and isinstance(stated, list) and len(recorded) == len(stated):
        return list(map(_as_stated, recorded, stated))
    is_single = (
        np.asarray(recorded).dtype.kind in "fc"
        and np.shape(recorded) == np.shape(stated)
        and np.array_equal(np.complex64(stated), recorded)
    )
    return stated if is_single else recorded


def _cases(pair: Pair) -> list[Case]:
    try:
        cases = collect_cases(pair)
    except Exception as error:
        raise FortranError(f"cannot record {pair.name}: {error}") from error
    if not cases:
        raise InputError(f"cannot record {pair.name}: it has no published inputs and no strategy")
    return cases


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, dict):
        return old.keys() == dict(new).keys() and all(_same(old[key], new[key]) for key in old)
    if isinstance(old, list | tuple):
        return len(old) == len(new) and all(map(_same, old, new))
    if isinstance(old, np.ndarray | float | str):
        return not compare(old, new, _SAME_INPUT).failure
    return bool(old == new)
