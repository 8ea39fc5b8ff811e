"""Comparison of output files and folders as numbers."""

import contextlib
import math
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.compare import unformatted
from harness.compare.array_files import compare_array_files, holds_arrays
from harness.compare.lines import Text, blocks
from harness.compare.plain_files import compare_bytes, open_text
from harness.compare.scales import Difference
from harness.compare.texts import compare_texts
from harness.compare.tolerance import Tolerance
from pyport.errors import InputError

_SIDES = ("A", "B")
# Enough to tell that a file is unformatted, where only that is to be said of it.
_TELLING_RECORDS = 1000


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
        with _rereadable(first) as ours, _rereadable(second) as theirs:
            return {second.name: _compare_files(ours, theirs, rules)}
    return _compare_folders(first, second, rules)


@contextlib.contextmanager
def _rereadable(path: Path) -> Iterator[Path]:
    """Give a file as it is, and a pipe as a temporary copy, since files are read more than once."""
    if path.is_file():
        yield path
        return
    with tempfile.NamedTemporaryFile(suffix=f"-{path.name}") as copy, path.open("rb") as pipe:
        shutil.copyfileobj(pipe, copy)
        copy.flush()
        yield Path(copy.name)


def _compare_folders(first: Path, second: Path, rules: Rules) -> dict[str, Difference]:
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
    paths = first, second
    if all(map(holds_arrays, paths)):
        return compare_array_files(first, second, _for_arrays(first, rules), _SIDES)
    most_records = None if rules.layouts else _TELLING_RECORDS
    markers = [each for path in paths if (each := unformatted.marker_of(path, most_records))]
    if len(markers) == 2 and rules.layouts:
        tolerance = _for_arrays(first, rules)
        return unformatted.compare_records(paths, markers, rules.layouts, tolerance, _SIDES)
    if not markers and (expected := open_text(first)) and (actual := open_text(second)):
        if (
            rules.texts.ignore
            and _is_blank(expected, rules.texts.ignore)
            and not _is_blank(expected)
        ):
            raise InputError(f"the patterns to ignore leave nothing to compare in {first}")
        return compare_texts(expected, actual, rules.texts, _SIDES)
    found = compare_bytes(first, second)
    if not found.failure:
        return found
    if len(markers) == 2:
        advice = "to compare numbers, give the types of its records, as in --unformatted f8"
    elif rules.layouts:
        advice = "the two are not both sequential files, whose records stand between their lengths"
    else:
        advice = "the two cannot both be read as numbers"
    return Difference(math.inf, f"{found.failure}; {advice}")


def _for_arrays(path: Path, rules: Rules) -> Tolerance:
    if rules.arrays.scale == "digit":
        raise InputError(f"{path} holds arrays, which have no printed digits")
    return rules.arrays


def _is_blank(text: Text, ignore: Sequence[str] = ()) -> bool:
    return not any(block.text.strip() for block in blocks(text, ignore))
