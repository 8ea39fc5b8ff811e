"""Comparison of output files and folders as numbers."""

import math
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from harness.compare import unformatted
from harness.compare.texts import kept_lines
from harness.compare.tolerance import Tolerance
from harness.compare.values import Difference, compare
from pyport.errors import InputError
from pyport.io.reading import SUFFIXES
from pyport.io.text import decode
from pyport.io.traces import read_traces

_SIDES = ("A", "B")


@dataclass(frozen=True)
class Rules:
    """The tolerance for texts, that for arrays, and the layouts of unformatted records."""

    texts: Tolerance
    arrays: Tolerance
    layouts: Sequence[unformatted.Layout] = ()


def compare_paths(first: Path, second: Path, rules: Rules) -> dict[str, Difference]:
    """Compare two files, or two folders file by file, and return the results by file name."""
    for path in (first, second):
        if not path.exists():
            raise InputError(f"{path} does not exist")
    if first.is_dir() != second.is_dir():
        raise InputError(f"give two files or two folders, not {first} and {second}")
    if not first.is_dir():
        return {second.name: _compare_files(first, second, rules)}
    ours, theirs = _files_in(first), _files_in(second)
    if not ours | theirs:
        raise InputError(f"there are no files to compare in {first} or {second}")
    return {
        name: _compare_files(first / name, second / name, rules)
        if name in ours & theirs
        else Difference(math.inf, f"only in {first if name in ours else second}")
        for name in sorted(ours | theirs)
    }


def _files_in(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def _compare_files(first: Path, second: Path, rules: Rules) -> Difference:
    expected, actual = _read(first, rules), _read(second, rules)
    if isinstance(expected, str) and isinstance(actual, str):
        if expected.strip() and not kept_lines(expected, rules.texts):
            raise InputError(f"the patterns to ignore leave nothing to compare in {first}")
        return compare(expected, actual, rules.texts, _SIDES)
    if isinstance(expected, dict) and isinstance(actual, dict):
        if rules.arrays.scale == "digit":
            raise InputError(f"{first} holds arrays, which have no printed digits")
        return _compare_arrays(expected, actual, rules.arrays)
    if expected == actual:
        return Difference(0.0)
    if all(isinstance(raw, bytes) and unformatted.split_records(raw) for raw in (expected, actual)):
        advice = "give the types of its unformatted records, as in --unformatted f8"
        return Difference(math.inf, f"the bytes differ; to compare numbers, {advice}")
    return Difference(math.inf, "the bytes differ, and the two cannot both be read as numbers")


def _compare_arrays(
    expected: dict[str, Any], actual: dict[str, Any], tolerance: Tolerance
) -> Difference:
    if expected.keys() != actual.keys():
        name = next(name for name in [*expected, *actual] if (name in expected) != (name in actual))
        return Difference(math.inf, f"only {_SIDES[name in actual]} has {name}")
    worst, failure = 0.0, ""
    for name, values in expected.items():
        if np.asarray(values).dtype.kind in "SU" and np.array_equal(values, actual[name]):
            continue
        found = compare(values, actual[name], tolerance, _SIDES)
        worst = max(worst, found.error)
        failure = failure or (found.failure and f"{name}, {found.failure}")
    return Difference(worst, failure)


def _read(path: Path, rules: Rules) -> str | bytes | dict[str, Any]:
    """Return a text, arrays by name, or the bytes of any other file."""
    if path.suffix.lower() in (".npy", ".npz"):
        try:
            stored = np.load(path)
            if isinstance(stored, np.ndarray):
                return {"array": stored}
            with stored:
                return dict(stored)
        except (ValueError, EOFError, zipfile.BadZipFile) as error:
            raise InputError(f"cannot read {path} as NumPy arrays: {error}") from None
    if SUFFIXES.get(path.suffix.lower()) in ("segy", "su"):
        traces = read_traces(path)
        return {"traces": traces.data, "dt": traces.dt or 0.0, "start time": traces.start_time}
    content = path.read_bytes()
    if records := unformatted.split_records(content):
        if not rules.layouts:
            return content
        return unformatted.read_records(*records, rules.layouts, str(path))
    try:
        return decode(content, str(path))
    except InputError:
        return content
